//! One bridge on screen: its approaches, its lanes of blocks, its bars and its period's name.

use std::ops::Range;
use std::sync::Arc;

use glam::{Vec2, vec2};

use crate::scene::{
    Align, CellOutline, Color, Frame, Interval, Mark, Quad, Rect, Ribbon, Seconds, Tween, Weight,
};
use crate::views::bridges::layout::block_row::{Deck, Shown};
use crate::views::bridges::layout::plot::{Footprint, Plot};
use crate::views::bridges::model::tally::Tally;
use crate::views::bridges::read::streams::{LEFT, RIGHT};
use crate::views::bridges::settings::Flow;

/// The gap between bridges, and between lanes, in points.
const GAP: f32 = 9.0;
const LANE_GAP: f32 = 1.5;
const BAR: f32 = 8.0;

/// What a bridge is heading for.
#[derive(Clone, Copy)]
pub struct Figures {
    pub volumes: [u64; 2],
    /// The share of the river's records that sets the thickness.
    pub weight: f64,
    /// From -1, where a side's volume falls through the period, to 1.
    pub trends: [f64; 2],
}

pub struct Bridge {
    pub volumes: [u64; 2],
    pub tally: Option<Arc<Tally>>,
    pub lanes: Vec<Lane>,
    weight: Tween,
    trends: [Tween; 2],
    bars: [Tween; 2],
    /// What the landings say, with what it was worded for.
    pub names: Option<(NameKey, [Option<Name>; 2])>,
    name_opacity: Option<Tween>,
    /// As last laid out.
    pub footprint: Footprint,
    /// The period's ends on the banks.
    pub on_bank: [f32; 2],
}

pub struct Lane {
    pub deck: Deck,
    weight: Tween,
    pub footprint: Footprint,
}

/// The marks of a river by kind, so that each kind is one draw.
#[derive(Default)]
pub struct Layers {
    pub ground: Vec<Mark>,
    blocks: Vec<Mark>,
    outlines: Vec<Mark>,
    pub text: Vec<Mark>,
}

impl Layers {
    pub fn into_marks(mut self) -> Vec<Mark> {
        self.text.sort_by_key(|mark| match mark {
            Mark::Line(_) => 0,
            Mark::Label(_) => 2,
            _ => 1,
        });
        [self.ground, self.blocks, self.outlines, self.text].into_iter().flatten().collect()
    }
}

/// How all bridges of one unit are drawn in a frame.
pub struct Style<'a> {
    pub across: Interval,
    pub bar_top: f64,
    pub opacity: f32,
    pub text_opacity: f32,
    pub highlight: Option<&'a str>,
}

/// Two files can spell one item differently.
fn same_item(a: &str, b: &str) -> bool {
    if a.is_ascii() {
        a.eq_ignore_ascii_case(b)
    } else {
        a.chars().flat_map(char::to_lowercase).eq(b.chars().flat_map(char::to_lowercase))
    }
}

const NOWHERE: Footprint = Footprint { start: 0.0, end: 0.0, ends: [[0.0; 2]; 2] };

impl Bridge {
    pub fn new(figures: Figures) -> Self {
        Self {
            volumes: figures.volumes,
            tally: None,
            lanes: Vec::new(),
            weight: Tween::at_rest(figures.weight),
            trends: figures.trends.map(Tween::at_rest),
            bars: [Tween::at_rest(0.0); 2],
            names: None,
            name_opacity: None,
            footprint: NOWHERE,
            on_bank: [0.0; 2],
        }
    }

    pub fn set_target(&mut self, figures: Figures, now: Seconds) {
        self.volumes = figures.volumes;
        self.weight.set_target(figures.weight, now);
        self.trends
            .iter_mut()
            .zip(figures.trends)
            .for_each(|(trend, to)| trend.set_target(to, now));
    }

    /// `all` has this bridge's tally first, then those that it is compared with.
    pub fn load(
        &mut self,
        all: &[&Arc<Tally>],
        room: crate::views::bridges::layout::blocks::Room,
        now: Seconds,
    ) {
        let is_new = self.footprint == NOWHERE;
        let start = |to: f64| Tween::at_rest(if is_new { to } else { 0.0 });
        let tally = all[0];
        for (bar, value) in self.bars.iter_mut().zip(tally.bars.map(|bar| bar.unwrap_or(0.0))) {
            *bar = if is_new { start(value) } else { *bar };
            bar.set_target(value, now);
        }
        let alike = all.iter().filter(|other| other.lanes.len() == tally.lanes.len());
        let records = |lane: usize| {
            alike.clone().map(|t| t.lanes[lane].records.iter().sum::<u64>()).sum::<u64>() as f64
        };
        let total = (0..tally.lanes.len()).map(records).sum::<f64>().max(1.0);
        for lane in 0..tally.lanes.len().max(self.lanes.len()) {
            if lane >= tally.lanes.len() {
                self.lanes[lane].weight.set_target(0.0, now);
                continue;
            }
            // As with bridges, a least share keeps a small lane thick enough to read.
            let weight = if records(lane) > 0.0 { 0.7 + records(lane) / total } else { 0.0 };
            if lane == self.lanes.len() {
                self.lanes.push(Lane {
                    deck: Deck::default(),
                    weight: start(weight),
                    footprint: NOWHERE,
                });
            }
            self.lanes[lane].weight.set_target(weight, now);
            self.lanes[lane].deck.set_target(
                alike.clone().map(|t| t.lanes[lane].clone()).collect(),
                room,
                is_new,
                now,
            );
        }
        while self.lanes.len() > tally.lanes.len()
            && self.lanes.pop_if(|lane| !lane.weight.is_moving(now)).is_some()
        {}
        self.tally = Some(tally.clone());
    }

    pub fn weight(&self, now: Seconds) -> f64 {
        self.weight.value(now)
    }

    /// Puts the bridge in `slot`, and says whether any part of it is still moving.
    pub fn lay_out(
        &mut self,
        plot: &Plot,
        slot: Range<f32>,
        on_bank: [f32; 2],
        now: Seconds,
    ) -> bool {
        let gap = (GAP * plot.scale).min(0.17 * (slot.end - slot.start));
        let (start, end) = (slot.start + gap / 2.0, slot.end - gap / 2.0);
        let reach = plot.slant.min(0.24 * (end - start));
        let ends = [LEFT, RIGHT].map(|side| {
            let inward = reach * self.trends[side].value(now) as f32 * [1.0, -1.0][side];
            [plot.deck_end(side) - inward, plot.deck_end(side) + inward]
        });
        (self.footprint, self.on_bank) = (Footprint { start, end, ends }, on_bank);

        let total: f64 = self.lanes.iter().map(|lane| lane.weight.value(now)).sum();
        let lane_gap = self.lane_gap(plot);
        let mut at = start;
        let mut is_moving = [self.weight]
            .iter()
            .chain(&self.trends)
            .chain(&self.bars)
            .any(|tween| tween.is_moving(now));
        for lane in &mut self.lanes {
            let thickness =
                (end - start + lane_gap) * (lane.weight.value(now) / total.max(1e-9)) as f32;
            lane.footprint = self.footprint.between(at, at + (thickness - lane_gap).max(0.0));
            at += thickness;
            is_moving |= lane.deck.advance(now) | lane.weight.is_moving(now);
        }
        is_moving
    }

    fn lane_gap(&self, plot: &Plot) -> f32 {
        (LANE_GAP * plot.scale).min(0.05 * (self.footprint.end - self.footprint.start))
    }

    /// The way from each bank to the deck, between the two grey curves.
    pub fn draw_approaches(
        &self,
        frame: &Frame,
        plot: &Plot,
        fill: Color,
        opacity: f32,
        marks: &mut Vec<Mark>,
    ) {
        let Footprint { start, end, ends } = self.footprint;
        let thinness = ((self.on_bank[1] - self.on_bank[0]) / (8.0 * frame.scale)).min(1.0);
        let line = frame.theme.rule.faded(opacity * thinness);
        // Enough to keep the chords within half a pixel of the curve.
        let rise = (start - self.on_bank[0]).abs().max((end - self.on_bank[1]).abs());
        let steps = (1.1 * rise.min(plot.curves * 2.0).sqrt()).ceil().max(1.0) as usize;
        for side in [LEFT, RIGHT] {
            let (from, to) = (plot.inward(side, plot.bank), plot.landing_start(side));
            let curve = |on_bank: f32, on_bridge: f32, corner: f32| {
                let bend = (0..=steps).map(move |step| {
                    let t = step as f32 / steps as f32;
                    // A cubic Bézier curve that is level at both ends.
                    let across = t * (1.5 + t * (t - 1.5));
                    plot.point(
                        from + (to - from) * across,
                        on_bank + (on_bridge - on_bank) * t * t * (3.0 - 2.0 * t),
                    )
                });
                let outer = plot.point(plot.inward(side, 0.0), on_bank);
                [outer]
                    .into_iter()
                    .chain(bend)
                    .chain([plot.point(corner, on_bridge)])
                    .collect::<Vec<Vec2>>()
            };
            let curves = [
                curve(self.on_bank[0], start, ends[side][0]),
                curve(self.on_bank[1], end, ends[side][1]),
            ];
            let rungs =
                curves[0].iter().zip(&curves[1]).map(|(first, last)| [*first, *last]).collect();
            marks.push(Mark::Ribbon(Ribbon::new(rungs, fill.faded(opacity))));
            marks.extend(curves.map(|points| Mark::line(points, frame.scale.max(1.0), line)));
        }
    }

    /// Draws all but the approaches, and says whether any text is still fading.
    pub fn draw(&mut self, frame: &Frame, plot: &Plot, style: &Style, layers: &mut Layers) -> bool {
        let Style { across, text_opacity, .. } = *style;
        self.draw_blocks(frame, plot, across, style.opacity, &mut layers.blocks);
        self.draw_bars(frame, plot, style.bar_top, text_opacity, &mut layers.blocks);
        if text_opacity == 0.0 {
            return false;
        }
        let mut is_moving = self.draw_names(frame, plot, text_opacity, &mut layers.text);
        for lane in &mut self.lanes {
            let is_lit = |shown: &Shown| {
                lane.footprint.thickness() > 0.0
                    && style.highlight.is_some_and(|item| same_item(item, &shown.block.label))
            };
            let corners = lane
                .deck
                .shown(across)
                .filter(is_lit)
                .map(|shown| lane.footprint.corners(plot.flow, shown.place[0], shown.place[1]));
            layers.outlines.extend(corners.map(|corners| {
                Mark::outline(corners, 2.5 * frame.scale, frame.theme.highlight.faded(text_opacity))
            }));
            let (start, end) = (
                lane.footprint.start.max(plot.river.min.y),
                lane.footprint.end.min(plot.river.max.y),
            );
            is_moving |= lane.deck.label(
                frame,
                plot,
                &lane.footprint.between(start, end.max(start)),
                across,
                text_opacity,
                &mut layers.text,
            );
        }
        is_moving
    }

    /// Where its blocks lie, for the back of a sheet.
    pub fn patches(
        &self,
        plot: &Plot,
        across: Interval,
        row: i64,
    ) -> impl Iterator<Item = CellOutline> {
        self.lanes.iter().flat_map(move |lane| {
            let patch = move |shown: Shown| CellOutline {
                corners: lane.footprint.corners(plot.flow, shown.place[0], shown.place[1]),
                row,
                key: shown.block.label.clone(),
            };
            lane.deck.shown(across).map(patch)
        })
    }

    fn draw_blocks(
        &self,
        frame: &Frame,
        plot: &Plot,
        across: Interval,
        opacity: f32,
        marks: &mut Vec<Mark>,
    ) {
        let plain = |footprint: &Footprint, [left, right]: [u64; 2]| {
            let colors = if left + right == 0 {
                [frame.theme.wash.faded(0.5); 2]
            } else {
                frame.theme.pair_fill
            };
            let split = left as f32 / (left + right).max(1) as f32;
            Mark::Quad(Quad {
                corners: footprint.corners(plot.flow, 0.0, 1.0),
                colors: colors.map(|c| c.faded(opacity)),
                split,
            })
        };
        if self.lanes.iter().all(|lane| lane.footprint.thickness() <= 0.0) {
            return marks.push(plain(&self.footprint, self.volumes));
        }
        for lane in self.lanes.iter().filter(|lane| lane.footprint.thickness() > 0.0) {
            match lane.deck.counts() {
                Some(counts) if lane.deck.is_empty() => {
                    marks.push(plain(&lane.footprint, counts.records))
                }
                _ => lane.deck.draw(frame, plot, &lane.footprint, across, opacity, marks),
            }
        }
    }

    /// Bars run outwards from the bridge's later corners, `top` filling the room for them.
    fn draw_bars(&self, frame: &Frame, plot: &Plot, top: f64, opacity: f32, marks: &mut Vec<Mark>) {
        let thickness = (BAR * frame.scale).min(0.4 * self.footprint.thickness());
        let end = self.footprint.end - 0.4 * thickness;
        for (side, bar) in self.bars.iter().enumerate() {
            let value = bar.value(frame.now);
            let length = ((value.abs() / top).min(1.0) as f32 * plot.bar).max(1.0);
            let foot = plot.landing_end(side);
            let rect = Rect::between(
                plot.point(foot, end - thickness),
                plot.point(foot + length * [-1.0, 1.0][side], end),
            );
            let color =
                if value < 0.0 { frame.theme.highlight } else { frame.theme.ink.faded(0.78) };
            marks.extend((value != 0.0).then(|| Mark::rect(rect, color.faded(opacity))));
        }
    }

    /// On the right landing, beside each lane that is thick enough.
    pub fn draw_lane_names(
        &self,
        frame: &Frame,
        plot: &Plot,
        names: &[String],
        opacity: f32,
        marks: &mut Vec<Mark>,
    ) {
        let font = frame.font(11.5, Weight::Regular);
        for (lane, name) in self.lanes.iter().zip(names) {
            let (start, end) = (
                lane.footprint.start.max(plot.river.min.y),
                lane.footprint.end.min(plot.river.max.y),
            );
            let (at, align, room) = landing_place(plot, RIGHT, start..end, self.lane_gap(plot));
            if room.y >= font.line_height() {
                marks.push(
                    frame
                        .label(
                            frame.fitted(name, font, room.x),
                            at,
                            align,
                            font,
                            frame.theme.muted_ink.faded(opacity),
                        )
                        .into(),
                );
            }
        }
    }

    /// Writes on the landings where there is room, and says whether that is still fading.
    fn draw_names(
        &mut self,
        frame: &Frame,
        plot: &Plot,
        opacity: f32,
        marks: &mut Vec<Mark>,
    ) -> bool {
        let (s, river) = (frame.scale, plot.river);
        let (start, end) =
            (self.footprint.start.max(river.min.y), self.footprint.end.min(river.max.y));
        let is_whole = (start, end) == (self.footprint.start, self.footprint.end);
        let gap = f32::from(is_whole) * (GAP * s).min(0.2 * self.footprint.thickness());

        let mut labels = Vec::new();
        for (side, name) in self
            .names
            .iter()
            .flat_map(|(_, names)| names)
            .enumerate()
            .filter_map(|(side, name)| Some((side, name.as_ref()?)))
        {
            let (at, align, room) = landing_place(plot, side, start..end, gap);
            let (weight, color) = if name.is_period {
                (Weight::Bold, frame.theme.ink)
            } else {
                (Weight::Regular, frame.theme.muted_ink)
            };
            let tries =
                name.forms.iter().flat_map(|form| [13.0, 11.5].map(|points| (form, points)));
            let mut fitting = tries.map(|(form, points)| {
                frame.label(form.clone(), at, align, frame.font(points, weight), color)
            });
            labels.extend(fitting.find(|label| label.rect.size().cmple(room).all()));
        }
        let wanted = f64::from(!labels.is_empty());
        let fade = self.name_opacity.get_or_insert(Tween::at_rest(wanted).taking(0.15));
        let opacity = opacity * fade.follow(wanted, frame.now) as f32;
        marks.extend(labels.into_iter().map(|label| {
            Mark::Label(crate::scene::Label { color: label.color.faded(opacity), ..label })
        }));
        fade.is_moving(frame.now)
    }
}

/// Where text goes on a landing beside a stretch of the river, and the room that it has on screen.
fn landing_place(plot: &Plot, side: usize, along: Range<f32>, slack: f32) -> (Vec2, Align, Vec2) {
    let (beyond_bar, align) = match plot.flow {
        Flow::Down => (3.0, [Align::Right, Align::Left][side]),
        Flow::Right => (10.0, Align::Centre),
    };
    let across = plot.landing_end(side) + (plot.bar + beyond_bar * plot.scale) * [-1.0, 1.0][side];
    let room =
        vec2(plot.landings[side] - plot.bar + 0.25 * plot.curves, along.end - along.start + slack);
    (plot.point(across, (along.start + along.end) / 2.0), align, plot.flow.turn(room))
}

/// The starts of the periods to name on each side, and the number of records to give.
pub type NameKey = ([Option<i64>; 2], Option<u64>);

/// Text for a landing, in forms from the longest to the shortest.
pub struct Name {
    pub forms: Vec<Arc<str>>,
    pub is_period: bool,
}
