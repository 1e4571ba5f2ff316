//! The labels of one deck's blocks. They never overlap, and fade when they change places.
//!
//! A label that fits sits in the middle of its block. One that is too wide moves off the middle
//! line and is pinned to its block by a stem; where there is no room for that, it is cut short.

use std::sync::Arc;

use glam::{Vec2, vec2};

use crate::scene::{Font, Frame, Label, Mark, Rect, Tween, Weight};
use crate::views::bridges::layout::plot::{Footprint, Plot};
use crate::views::bridges::settings::Flow;

/// Sizes in points, each with the least block that earns it.
const SIZES: [(f32, f32); 4] = [(21.0, 210.0), (17.0, 120.0), (14.0, 0.0), (12.0, 0.0)];
const SMALLEST: f32 = 12.0;
/// The last resort, in a thin deck or a narrow block.
const TINY: f32 = 10.5;
const ROW_PITCH: f32 = 18.0;
/// The rows to try, from the middle line outwards.
const ROWS: [i8; 5] = [0, 1, -1, 2, -2];
const PADDING: f32 = 3.0;
/// A block narrower than this could not be told from its neighbours by a stem.
const NARROWEST_LABELLED: f32 = 9.0;
const FADE_SECONDS: f64 = 0.15;

#[derive(Clone, PartialEq)]
struct Setting {
    text: Arc<str>,
    font: Font,
    width: f32,
    row: i8,
}

/// What a block's label keeps between frames.
#[derive(Default)]
pub struct Tag {
    width_em: Option<f32>,
    /// The text as last cut, with the room that it was cut for.
    cut: Option<(f32, Arc<str>)>,
    shown: Option<(Setting, Tween)>,
}

pub struct Wish<'a> {
    pub text: &'a Arc<str>,
    /// The block's ends, as fractions of the deck.
    pub place: [f32; 2],
    pub is_wanted: bool,
    pub is_faint: bool,
    pub tag: &'a mut Tag,
}

#[derive(Default)]
pub struct Tags {
    /// How many rows the middle line is raised, to make room for a second row in a thin deck.
    lift: Option<Tween>,
}

struct Placer<'a> {
    frame: &'a Frame<'a>,
    plot: &'a Plot,
    deck: &'a Footprint,
    lift: f32,
    taken: Vec<Rect>,
}

impl Tags {
    pub fn draw(
        &mut self,
        frame: &Frame,
        plot: &Plot,
        deck: &Footprint,
        mut wishes: Vec<Wish>,
        opacity: f32,
        marks: &mut Vec<Mark>,
    ) -> bool {
        let now = frame.now;
        wishes.retain(|wish| {
            wish.tag.shown.is_some()
                || (wish.place[1] - wish.place[0]) * plot.deck_length()
                    >= NARROWEST_LABELLED * frame.scale
        });
        wishes.sort_by(|a, b| (b.place[1] - b.place[0]).total_cmp(&(a.place[1] - a.place[0])));
        let mut placer = Placer { frame, plot, deck, lift: 0.0, taken: Vec::new() };
        let (settings, lift) = placer.plan(&mut wishes);
        let is_new = self.lift.is_none();
        let tween = self.lift.get_or_insert(Tween::at_rest(lift.into()).taking(FADE_SECONDS));
        placer.lift = tween.follow(lift.into(), now) as f32;
        let mut is_moving = tween.is_moving(now);

        placer.taken.clear();
        for (wish, setting) in wishes.iter_mut().zip(settings) {
            wish.tag.follow(setting, is_new, now);
        }
        // Labels that stay have the first claim; those on their way out yield to them.
        wishes.sort_by_key(|wish| {
            wish.tag.shown.as_ref().is_none_or(|(_, fade)| fade.target() == 0.0)
        });
        let mut labels = Vec::new();
        for wish in &wishes {
            let Some((setting, fade)) = &wish.tag.shown else { continue };
            is_moving |= fade.is_moving(now) || fade.target() == 0.0;
            let Some(rect) = placer.claim(wish.place, setting) else { continue };
            let color = frame
                .theme
                .ink
                .faded(opacity * fade.value(now) as f32 * if wish.is_faint { 0.45 } else { 1.0 });
            if setting.row != 0 {
                let pin = placer.centre(wish.place, 0);
                let foot = vec2(placer.centre(wish.place, setting.row).x, rect.centre().y);
                let foot = foot.move_towards(pin, 0.45 * rect.height());
                marks.push(Mark::line([foot, pin], frame.scale, color.faded(0.6)));
                labels.push(Mark::rounded(
                    Rect::centred(pin, Vec2::splat(4.0 * frame.scale)),
                    9.0 * frame.scale,
                    color.faded(0.8),
                ));
            }
            labels.push(
                Label { text: setting.text.clone(), rect, font: setting.font, color, turn: 0 }
                    .into(),
            );
        }
        marks.extend(labels);
        is_moving
    }
}

impl Tag {
    pub fn is_measured(&self) -> bool {
        self.width_em.is_some()
    }

    pub fn width_em(&mut self, frame: &Frame, text: &str) -> f32 {
        *self.width_em.get_or_insert_with(|| frame.measure.width_em(text, Weight::Regular))
    }

    fn follow(&mut self, wanted: Option<Setting>, at_once: bool, now: f64) {
        self.shown.take_if(|(_, fade)| fade.target() == 0.0 && !fade.is_moving(now));
        match (&mut self.shown, wanted) {
            (Some((shown, fade)), Some(wanted)) if shown.row == wanted.row => {
                *shown = wanted;
                fade.set_target(1.0, now);
            }
            (Some((_, fade)), _) => fade.set_target(0.0, now),
            (None, wanted) => {
                let fade = if at_once { Tween::at_rest(1.0) } else { Tween::rising(now) };
                self.shown = wanted.map(|wanted| (wanted, fade.taking(FADE_SECONDS)));
            }
        }
    }
}

impl Placer<'_> {
    /// Where each label should be, and how far the middle line must be raised for that.
    fn plan(&mut self, wishes: &mut [Wish]) -> (Vec<Option<Setting>>, f32) {
        let fitting: Vec<Option<Setting>> =
            wishes.iter_mut().map(|wish| self.inside(wish)).collect();
        let pitch = ROW_PITCH * self.frame.scale;
        let has_overhang =
            wishes.iter().zip(&fitting).any(|(wish, setting)| wish.is_wanted && setting.is_none());
        let rows = self.deck.thickness() / pitch;
        self.lift = if has_overhang && self.plot.flow == Flow::Down && (2.0..3.0).contains(&rows) {
            0.5
        } else {
            0.0
        };
        let mut settings: Vec<Option<Setting>> = wishes
            .iter()
            .zip(fitting)
            .map(|(wish, setting)| setting.filter(|s| self.claim(wish.place, s).is_some()))
            .collect();
        for (wish, setting) in wishes.iter_mut().zip(&mut settings) {
            if setting.is_none() && wish.is_wanted {
                *setting = self.overhanging(wish).or_else(|| self.cut(wish));
            }
        }
        let is_staggered = settings.iter().flatten().any(|setting| setting.row != 0);
        (settings, if is_staggered { self.lift } else { 0.0 })
    }

    /// The block's size on screen.
    fn room(&self, [from, to]: [f32; 2]) -> Vec2 {
        self.plot.flow.turn(vec2((to - from) * self.plot.deck_length(), self.deck.thickness()))
    }

    fn setting(&self, wish: &mut Wish, points: f32, row: i8) -> Setting {
        let font = self.frame.font(points, Weight::Regular);
        let width_em = wish.tag.width_em(self.frame, wish.text);
        Setting { text: wish.text.clone(), font, width: width_em * font.size_px, row }
    }

    fn inside(&self, wish: &mut Wish) -> Option<Setting> {
        let (room, scale) = (self.room(wish.place), self.frame.scale);
        let earned =
            self.plot.flow.turn(room).x * if self.plot.flow == Flow::Down { 1.0 } else { 2.5 };
        if !wish.is_wanted || room.y < self.frame.font(SMALLEST, Weight::Regular).line_height() {
            return None;
        }
        SIZES.iter().find_map(|&(points, least)| {
            let headroom = if least > 0.0 { 2.6 } else { 1.2 };
            let may_fit = earned >= least * scale && room.y >= headroom * points * scale
                || points == SMALLEST;
            let setting = may_fit.then(|| self.setting(wish, points, 0))?;
            (setting.width + 2.5 * PADDING * scale <= room.x).then_some(setting)
        })
    }

    fn overhanging(&mut self, wish: &mut Wish) -> Option<Setting> {
        let (room, scale) = (self.room(wish.place), self.frame.scale);
        if self.plot.flow != Flow::Down || room.x < NARROWEST_LABELLED * scale {
            return None;
        }
        ROWS.into_iter().find_map(|row| {
            let setting = self.setting(wish, SMALLEST, row);
            // On the middle line there is no stem, so the label must lie on its block.
            let is_plain = row != 0 || setting.width <= room.x - 1.5 * PADDING * scale;
            (is_plain && self.claim(wish.place, &setting).is_some()).then_some(setting)
        })
    }

    fn cut(&mut self, wish: &mut Wish) -> Option<Setting> {
        let (room, scale) = (self.room(wish.place), self.frame.scale);
        let (font, step) = (self.frame.font(TINY, Weight::Regular), 3.0 * scale);
        let width = ((room.x - 1.5 * PADDING * scale) / step).floor() * step;
        if width < 2.0 * font.size_px || room.y < font.line_height() {
            return None;
        }
        wish.tag.cut.take_if(|(cut_for, _)| *cut_for != width);
        let (_, text) = wish.tag.cut.get_or_insert_with(|| {
            // Of two words, as in a name, the second says more.
            let pair = wish.text.split_once(' ').filter(|(_, second)| {
                !second.contains(' ') && self.frame.width(wish.text, font) > width
            });
            let initialled = pair.map(|(first, second)| format!("{:.1}. {second}", first));
            (
                width,
                self.frame.fitted(initialled.as_deref().unwrap_or(wish.text), font, width).into(),
            )
        });
        let setting =
            Setting { text: text.clone(), font, width: self.frame.width(text, font), row: 0 };
        self.claim(wish.place, &setting).map(|_| setting)
    }

    fn centre(&self, [from, to]: [f32; 2], row: i8) -> Vec2 {
        let along = (self.deck.start + self.deck.end) / 2.0
            + (f32::from(row) - self.lift) * ROW_PITCH * self.frame.scale;
        self.plot.point(self.deck.across((from + to) / 2.0, along), along)
    }

    /// Takes the label's rectangle if it is free and on the deck.
    fn claim(&mut self, place: [f32; 2], setting: &Setting) -> Option<Rect> {
        let centre = self.centre(place, setting.row);
        let along = self.plot.flow.turn(centre).y;
        let deck = Rect::new(
            self.deck.across(0.0, along),
            self.deck.start,
            self.deck.across(1.0, along),
            self.deck.end,
        );
        let deck = self.plot.flow.turn_rect(deck);
        let natural = Rect::centred(centre, vec2(setting.width, setting.font.line_height()));
        let rect = natural.kept_inside(deck.grown(vec2(-PADDING * self.frame.scale, 0.0)));
        let is_on_deck = rect.size().cmple(deck.size() + 0.01).all()
            && (rect.min.y - natural.min.y).abs() < 0.01;
        let padded = rect.grown(vec2(0.9 * PADDING * self.frame.scale, -0.01));
        let pin = Rect::centred(self.centre(place, 0), Vec2::splat(4.0 * self.frame.scale));
        let stem =
            (setting.row != 0).then(|| Rect { min: pin.min.min(centre), max: pin.max.max(centre) });
        let is_free = !self
            .taken
            .iter()
            .any(|taken| taken.overlaps(padded) || stem.is_some_and(|stem| taken.overlaps(stem)));
        (is_on_deck && is_free).then(|| {
            self.taken.extend([padded].into_iter().chain(stem));
            rect
        })
    }
}
