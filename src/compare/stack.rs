//! All sheets on one picture, from the lowest to the top, and the order in which their parts are drawn.

use std::sync::Arc;

use glam::{Vec2, vec2};

use super::picking::Held;
use super::sheet_state::{Content, SheetState};
use super::similar::{self, Match};
use super::tab::Tab;
use super::thumbnails::Thumbnails;
use super::{Action, Back, Lifted, Play, Pose, Settings, SheetId, indicators};
use crate::scene::{
    Align, Block, COLUMNS, Caption, Cells, Frame, LegendEntry, Mark, Pace, Page, ROWS, Rect,
    Seconds, Tween, Values, Weight,
};
use crate::wording::compact;
use crate::work::{Query, Workers};

#[derive(Default)]
pub struct SheetStack {
    pub sheet_states: Vec<SheetState>,
    pub settings: Settings,
    /// By finger.
    pub(super) held: crate::util::Map<Option<u64>, Held>,
    /// Whether controls are sized for fingers.
    pub is_touched: bool,
    pub(super) thumbnails: Thumbnails,

    search: Query<(Cells, Block, Cells), Vec<Match>>,
    /// None while the search runs.
    pub matches: Option<Arc<Vec<Match>>>,
    pub(super) scale: f32,
}

impl SheetStack {
    /// Starts towards these poses. Without a time, they are there at once.
    pub fn follow<'a>(
        &mut self,
        poses: impl Iterator<Item = (SheetId, &'a Pose)>,
        settings: Settings,
        pace: Pace,
        now: Option<Seconds>,
    ) {
        let (mut old, time) = (std::mem::take(&mut self.sheet_states), now.unwrap_or(0.0));
        for (id, pose) in poses {
            let is_it = |sheet_state: &SheetState| {
                sheet_state.id == id && sheet_state.pose.lifted.is_some() == pose.lifted.is_some()
            };
            let mut sheet_state = match old.iter().position(is_it) {
                Some(at) => old.remove(at),
                None => {
                    SheetState::new(id, pose, now.map_or(Tween::at_rest(1.0), Tween::rising), time)
                }
            };
            old.retain(|sheet_state| sheet_state.id != id);
            sheet_state.presence.set_target(1.0, time);
            sheet_state.set_target(pose, pace, time);
            self.sheet_states.push(sheet_state);
        }
        old.iter_mut().for_each(|sheet_state| sheet_state.presence.set_target(0.0, time));

        self.sheet_states.extend(old);
        self.settings = settings;
    }

    /// Forgets the sheets that have faded away.
    pub fn sweep(&mut self, now: Seconds) {
        self.sheet_states
            .retain(|sheet_state| !sheet_state.is_leaving() || sheet_state.presence.is_moving(now));
    }

    pub fn present(&self) -> impl DoubleEndedIterator<Item = &SheetState> {
        self.sheet_states.iter().filter(|sheet_state| !sheet_state.is_leaving())
    }

    /// The one that keys and buttons act on.
    pub fn top(&self) -> Option<&SheetState> {
        self.present().next_back()
    }

    pub fn is_moving(&self, now: Seconds) -> bool {
        self.sheet_states.iter().any(|sheet_state| sheet_state.is_moving(now))
    }

    /// `contents` has one entry for each leaf. Flaps come apart, to go over the page's text too.
    pub fn draw(
        &mut self,
        frame: &Frame,
        page: &Page,
        contents: Vec<Content>,
        is_live: bool,
        workers: &Workers,
        marks: &mut Vec<Mark>,
    ) -> Vec<Mark> {
        self.scale = frame.scale;
        let mut faces = Vec::new();
        for (index, content) in contents.into_iter().enumerate() {
            let (lower, sheet_state) = (&self.sheet_states[..index], &self.sheet_states[index]);
            let grain = |sheet_state: &SheetState| {
                sheet_state.pose.lifted.as_ref().map(|lifted| lifted.grain.clone())
            };
            let lies_under = |other: &&SheetState| {
                !other.is_leaving()
                    && (grain(other) == grain(sheet_state)
                        || grain(other).or(grain(sheet_state)) == Some(String::new()))
                    && !other.pose.beside
            };
            let lower = lower
                .iter()
                .filter(lies_under)
                .filter_map(|other| other.placed.as_ref())
                .map(|placed| placed.moved())
                .collect();
            faces.push(self.sheet_states[index].place(content, lower, workers, frame.now));
        }
        self.sheet_states.iter().for_each(|sheet_state| sheet_state.draw_ghost(frame, marks));
        self.seek(workers);
        self.draw_matches(frame, marks);

        for (sheet_state, face) in self
            .sheet_states
            .iter_mut()
            .zip(faces)
            .filter(|(sheet_state, _)| sheet_state.is_on_screen())
        {
            let mut own = Vec::new();
            sheet_state.draw_front(frame, face, workers, &mut own);
            sheet_state.draw_row_labels(frame, &mut own);
            let shown = sheet_state.difference().zip(sheet_state.placed.as_ref()).filter(|_| {
                self.settings.indicators && !sheet_state.is_leaving() && !sheet_state.pose.beside
            });
            if let Some((difference, placed)) = shown {
                let has_room = sheet_state.paper.max.x < page.body.max.x - 50.0 * frame.scale;
                indicators::draw(frame, difference, placed, sheet_state.paper, has_room, &mut own);
            }
            marks.extend(sheet_state.turning().marks(own));
        }
        self.draw_tabs(frame, page, is_live, marks);
        self.thumbnails.places.clear();
        if is_live {
            let corner = vec2(page.body.max.x, page.bounds.min.y + 16.0 * frame.scale);
            self.thumbnails.draw(frame, &self.sheet_states, corner, 0.4 * page.body.width(), marks);
        }
        // Folded together, the lowest sheet's flap comes to lie on top.
        let mut flaps = Vec::new();
        for sheet_state in
            self.sheet_states.iter_mut().rev().filter(|sheet_state| sheet_state.is_on_screen())
        {
            let (mut flap, turning) = (Vec::new(), sheet_state.turning());
            sheet_state.draw_flap(
                frame,
                self.settings.back,
                turning.inverse().rect(page.bounds),
                workers,
                &mut flap,
            );
            flaps.extend(turning.marks(flap));
        }
        flaps
    }

    /// The widths that the title and the subtitle must leave free.
    pub fn reserved(&self) -> [f32; 2] {
        let strip = self
            .thumbnails
            .places
            .first()
            .zip(self.thumbnails.places.last())
            .map_or(0.0, |(first, last)| first.1.max.x - last.1.min.x + 16.0 * self.scale);
        let whole = self
            .sheet_states
            .iter()
            .filter(|sheet_state| sheet_state.pose.lifted.is_none())
            .filter_map(|sheet_state| sheet_state.tab.as_ref());
        [strip, whole.map(|tab| tab.rect.width()).fold(0.0, f32::max)]
    }

    fn draw_tabs(&mut self, frame: &Frame, page: &Page, is_live: bool, marks: &mut Vec<Mark>) {
        let (on_top, s) = (self.top().map(|sheet_state| sheet_state.id), frame.scale);
        // A fingertip needs a tab of 48 points.
        let (is_touched, mut taken) = (self.is_touched, Vec::<Rect>::new());
        let frame = &Frame { scale: if is_touched { 1.5 * s } else { s }, ..*frame };
        for sheet_state in self.sheet_states.iter_mut().rev() {
            let (paper, has_controls) = (
                sheet_state.paper,
                is_live
                    && (is_touched
                        || Some(sheet_state.id) == on_top
                        || sheet_state.pose.lifted.is_none()),
            );
            sheet_state.tab = (sheet_state.is_on_screen() && !sheet_state.pose.beside).then(|| {
                if sheet_state.pose.lifted.is_none() {
                    let corner = super::paper(page.body, s);
                    let mut tab = Tab::new(
                        frame,
                        vec2(corner.max.x + 1.0, corner.min.y),
                        &format!("Sheet: {}", sheet_state.name),
                        0.4 * corner.width(),
                        has_controls,
                    );
                    tab.rect = tab.rect.moved(Vec2::NEG_X * tab.rect.width());
                    return tab;
                }
                let mut tab = Tab::new(
                    frame,
                    paper.min - s.max(1.0) * Vec2::X,
                    &sheet_state.name,
                    paper.width(),
                    has_controls,
                );
                tab.rect = tab.rect.kept_inside(sheet_state.turning().inverse().rect(page.bounds));
                // The tabs of a stack stand behind each other, as in a card index.
                while taken.iter().any(|other| {
                    other.overlaps(sheet_state.turning().rect(tab.rect).grown(-Vec2::ONE))
                }) {
                    tab.rect = tab.rect.moved(Vec2::NEG_Y * tab.rect.height());
                }
                tab
            });
            taken.extend(sheet_state.tab.as_ref().map(|tab| sheet_state.turning().rect(tab.rect)));
        }
        for (sheet_state, tab) in self
            .sheet_states
            .iter()
            .filter_map(|sheet_state| Some((sheet_state, sheet_state.tab.as_ref()?)))
        {
            let mut own = Vec::new();
            tab.draw(
                frame,
                sheet_state.opacity(frame.now),
                sheet_state.presence.value(frame.now) as f32,
                Some(sheet_state.id) == on_top,
                &mut own,
            );
            marks.extend(sheet_state.turning().marks(own));
        }
    }

    /// The sheet whose best matches are shown.
    pub fn seeker(&self) -> Option<&SheetState> {
        self.present().find(|sheet| sheet.pose.find_similar && sheet.pose.lifted.is_some())
    }

    fn seek(&mut self, workers: &Workers) {
        let question = self
            .seeker()
            .and_then(|sheet_state| sheet_state.placed.as_ref())
            .map(|placed| (placed.cells.clone(), placed.from, placed.picture.clone()));
        self.matches = question.and_then(|question| {
            let matches = self.search.ask(&question, workers, |(sheet, from, picture)| {
                similar::find(sheet, *from, picture)
            });
            matches.filter(|_| self.search.has_answered(&question))
        });
    }

    /// Each match's place in words.
    pub fn match_names(&self) -> Vec<String> {
        let picture = self
            .seeker()
            .and_then(|sheet_state| sheet_state.placed.as_ref())
            .map(|placed| &placed.picture);
        self.matches
            .iter()
            .flat_map(|matches| matches.iter())
            .filter_map(|found| Some(picture?.describe(found.block)))
            .collect()
    }

    fn draw_matches(&self, frame: &Frame, marks: &mut Vec<Mark>) {
        let Some((placed, matches)) = self
            .seeker()
            .and_then(|sheet_state| sheet_state.placed.as_ref())
            .zip(self.matches.as_ref())
        else {
            return;
        };
        let (theme, s, viewport) = (frame.theme, frame.scale, placed.picture_board.viewport);
        let (mut outlines, mut badges) = (Vec::new(), Vec::<(Rect, Mark)>::new());
        for (found, rank) in matches.iter().zip(1..) {
            let rect = placed
                .picture_board
                .rect(found.block)
                .intersection(viewport.grown(Vec2::splat(8.0 * s)));
            outlines.extend(
                rect.overlaps(viewport)
                    .then(|| Mark::outline(rect.corners(), 2.5 * s, theme.highlight)),
            );
            let text = format!("{rank}  ·  Δ {}", compact(found.difference));
            let label = frame.label(
                text,
                rect.min.max(viewport.min) + vec2(6.0, 11.0) * s,
                Align::Left,
                frame.font(12.5, Weight::Bold),
                theme.highlight.legible_ink(),
            );
            let badge = label.rect.grown(vec2(6.0, 3.5) * s);
            if rect.overlaps(viewport) && !badges.iter().any(|(other, _)| other.overlaps(badge)) {
                badges.push((badge, label.into()));
            }
        }
        outlines.extend(
            badges
                .into_iter()
                .flat_map(|(badge, label)| [Mark::rect(badge, theme.highlight), label]),
        );
        marks.push(Mark::clipped(viewport.grown(Vec2::splat(2.0 * s)), outlines));
    }

    /// Adds what the sheets need explaining to the picture's legend.
    pub fn explain(&self, frame: &Frame, caption: &mut Caption) {
        let compared = || {
            self.present().filter(|sheet_state| {
                sheet_state.difference().is_some() && !sheet_state.pose.beside
            })
        };
        let of_values = |sheet_state: &SheetState| match &sheet_state.placed.as_ref()?.cells.values
        {
            Values::Keyed(keyed) => Some(keyed.meaning()),
            Values::Grid(..) => None,
        };
        if let Some(sheet_state) = compared().rfind(|sheet_state| {
            sheet_state.pose.fold.is_some() || sheet_state.pose.play == Some(Play::Fold)
        }) {
            let name = match (self.settings.back, of_values(sheet_state)) {
                (Back::Other, Some(meaning)) => format!("Back: {meaning}"),
                _ => "Back: sheet minus beneath".into(),
            };
            caption.ramps.extend(
                sheet_state
                    .back_scale(self.settings.back)
                    .map(|scale| scale.ramp(frame.theme, &name)),
            );
        }
        if let Some(sheet_state) = compared().next_back().filter(|_| self.settings.indicators) {
            let swatch = [(0.0, 0.5), (0.36, 1.0), (0.72, 0.3)].map(|(left, depth)| {
                (Rect::new(left, 0.0, left + 0.28, depth).corners(), frame.theme.indicator)
            });
            let meaning = of_values(sheet_state)
                .map_or("mean difference, by row and column".into(), |meaning| {
                    format!("mean difference in {meaning}")
                });
            caption
                .legend
                .insert(0, LegendEntry { swatch: swatch.into(), term: "Δ".into(), meaning });
        }
    }

    /// Lays the other lifted sheets under the top one.
    pub fn stacking(&self) -> Option<Action> {
        self.arranging(|_, other, top| Lifted { at: top.at, ..other.clone() })
    }

    /// Gives the other lifted sheets as many rows and columns as the top one has.
    pub fn matching_sizes(&self) -> Option<Action> {
        self.arranging(|extent, other, top| {
            let size =
                [COLUMNS, ROWS].map(|axis| top.from.size[axis].min(extent.size[axis]).max(1));
            // One that would reach past the end grows backwards instead.
            let start = [COLUMNS, ROWS]
                .map(|axis| other.from.start[axis].min(extent.range(axis).end - size[axis]));
            let at = [COLUMNS, ROWS]
                .map(|axis| other.at[axis] + (start[axis] - other.from.start[axis]) as f64);
            Lifted { from: Block { start, size }, at, grain: other.grain.clone() }
        })
    }

    fn arranging(&self, arrange: impl Fn(Block, &Lifted, &Lifted) -> Lifted) -> Option<Action> {
        let mut lifted = self.present().filter_map(|sheet_state| {
            Some((
                sheet_state.id,
                sheet_state.placed.as_ref()?.cells.extent(),
                sheet_state.pose.lifted.as_ref()?,
            ))
        });
        let (_, _, top) = lifted.next_back()?;
        let places: Vec<_> = lifted
            .filter(|(_, _, other)| other.grain == top.grain)
            .map(|(id, extent, other)| (id, arrange(extent, other, top)))
            .collect();
        (!places.is_empty()).then_some(Action::Arrange(places))
    }
}
