//! The parts of one river on screen, measured across it and along it.
//!
//! From the outside in, each side has a bank, the curves that tie a bridge to its period, and a
//! landing with the bridge's label and bar. The bridges' decks lie between the landings.

use glam::{Vec2, vec2};

use crate::scene::Rect;
use crate::views::bridges::settings::Flow;

const BANK: f32 = 124.0;
const CURVES: f32 = 72.0;
const BAR: f32 = 46.0;
const NAME: f32 = 62.0;
const SLANT: f32 = 22.0;
/// The room for the dates of a time axis, beside a river and above one.
const AXIS: Vec2 = vec2(88.0, 26.0);
/// The room at the river's head for the banks' scales, above a river and before one.
const HEAD: Vec2 = vec2(40.0, 150.0);
/// A river this wide has room to write on both landings.
const ROOMY: f32 = 780.0;
const HEADING: f32 = 26.0;
const GAP_BETWEEN_RIVERS: f32 = 22.0;
/// The main river counts as this many of the others.
const MAIN_WEIGHT: f32 = 2.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Plot {
    pub flow: Flow,
    /// In river coordinates: x across, y along.
    pub river: Rect,
    pub scale: f32,
    pub bank: f32,
    pub curves: f32,
    pub landings: [f32; 2],
    /// The part of each landing, next to the deck, that is for its bar.
    pub bar: f32,
    /// How far a corner can move when an end slants.
    pub slant: f32,
}

impl Flow {
    /// From river coordinates to the screen's, and back.
    pub(crate) fn turn(self, point: Vec2) -> Vec2 {
        if self == Self::Down { point } else { vec2(point.y, point.x) }
    }

    pub(crate) fn turn_rect(self, rect: Rect) -> Rect {
        Rect { min: self.turn(rect.min), max: self.turn(rect.max) }
    }

    fn pick(self, sizes: Vec2) -> f32 {
        self.turn(sizes).x
    }
}

impl Plot {
    /// `labelled` says which landings must have room for the periods' names.
    pub fn new(flow: Flow, river: Rect, scale: f32, labelled: [bool; 2], has_bars: bool) -> Self {
        let width = river.width();
        let part = |points: f32, share: f32| (points * scale).min(width * share);
        let bar = f32::from(has_bars) * part(flow.pick(vec2(BAR, 24.0)), 0.035);
        let landing = |is_labelled: bool| match flow {
            _ if !is_labelled && width < ROOMY * scale => bar,
            Flow::Down => bar + part(NAME, 0.13),
            Flow::Right => bar + 18.0 * scale,
        };
        let (bank, curves, slant) = (part(BANK, 0.075), part(CURVES, 0.045), part(SLANT, 0.016));
        Self { flow, river, scale, bank, curves, landings: labelled.map(landing), bar, slant }
    }

    /// Shares an area out among rivers, leaving room for a time axis on the sides asked for.
    pub fn share_out(
        flow: Flow,
        area: Rect,
        scale: f32,
        count: usize,
        axes: [bool; 2],
    ) -> Vec<Rect> {
        let area = flow.turn_rect(area);
        let [before, after] = axes.map(|has_axis| f32::from(has_axis) * flow.pick(AXIS) * scale);
        let heading = if count > 1 && flow == Flow::Down { HEADING } else { 0.0 };
        let all = Rect::new(
            area.min.x + before,
            area.min.y + (flow.pick(HEAD) + heading) * scale,
            area.max.x - after,
            area.max.y,
        );
        let others = (count - 1) as f32;
        let gap = (GAP_BETWEEN_RIVERS * scale).min(all.width() / (4.0 * count as f32));
        let each = (all.width() - gap * others) / (MAIN_WEIGHT + others);
        let mut left = all.min.x;
        let widths = (0..count).map(|place| if place == 0 { MAIN_WEIGHT * each } else { each });
        widths
            .map(|width| {
                left += width + gap;
                Rect::new(left - width - gap, all.min.y, left - gap, all.max.y).rounded()
            })
            .collect()
    }

    pub fn axis_room(&self) -> f32 {
        self.flow.pick(AXIS) * self.scale
    }

    pub fn head_room(&self) -> f32 {
        self.flow.pick(HEAD) * self.scale
    }

    pub fn point(&self, across: f32, along: f32) -> Vec2 {
        self.flow.turn(vec2(across, along))
    }

    pub fn on_screen(&self) -> Rect {
        self.flow.turn_rect(self.river)
    }

    /// The place across the river that lies `depth` in from a side's outer edge.
    pub fn inward(&self, side: usize, depth: f32) -> f32 {
        [self.river.min.x + depth, self.river.max.x - depth][side]
    }

    pub fn landing_start(&self, side: usize) -> f32 {
        self.inward(side, self.bank + self.curves)
    }

    /// A little outside the landing, so that its text is clear of a sheet's border.
    pub fn sheet_edge(&self, side: usize) -> f32 {
        self.inward(side, self.bank + self.curves - 16.0 * self.scale)
    }

    pub fn landing_end(&self, side: usize) -> f32 {
        self.inward(side, self.bank + self.curves + self.landings[side])
    }

    /// The middle of a deck's slanting end.
    pub fn deck_end(&self, side: usize) -> f32 {
        self.inward(side, self.bank + self.curves + self.landings[side] + self.slant)
    }

    pub fn deck_length(&self) -> f32 {
        (self.deck_end(1) - self.deck_end(0)).max(1.0)
    }

    /// Places far outside are brought nearer, where single precision still holds.
    pub fn along(&self, fraction: f64) -> f32 {
        self.river.min.y + fraction.clamp(-2.0, 3.0) as f32 * self.river.height()
    }

    pub fn fraction_along(&self, point: Vec2) -> f64 {
        f64::from((self.flow.turn(point).y - self.river.min.y) / self.river.height().max(1.0))
    }

    pub fn fraction_across(&self, point: Vec2) -> f64 {
        f64::from((self.flow.turn(point).x - self.deck_end(0)) / self.deck_length())
    }

    /// The share of the river's length that a bridge needs for a line of text.
    pub fn least_share(&self) -> f64 {
        f64::from(self.flow.pick(vec2(24.0, 60.0)) * self.scale / self.river.height().max(1.0))
    }

    /// Whether a point is on a bank or on the time axis beside it.
    pub fn is_on_bank(&self, point: Vec2, axes: [bool; 2]) -> bool {
        let Vec2 { x, y } = self.flow.turn(point);
        let on_side = |side: usize| {
            let depth = (x - self.inward(side, 0.0)) * [1.0, -1.0][side];
            (-f32::from(axes[side]) * self.axis_room()..self.bank).contains(&depth)
        };
        (self.river.min.y..self.river.max.y).contains(&y) && (on_side(0) || on_side(1))
    }
}

/// A trapezoid that blocks stand on: a bridge, or one of its lanes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Footprint {
    /// Along the river.
    pub start: f32,
    pub end: f32,
    /// Where each side's end lies across the river, at `start` and at `end`.
    pub ends: [[f32; 2]; 2],
}

impl Footprint {
    pub fn thickness(&self) -> f32 {
        self.end - self.start
    }

    fn ends_at(&self, along: f32) -> [f32; 2] {
        let way = (along - self.start) / self.thickness().max(1e-3);
        self.ends.map(|[first, last]| first + (last - first) * way)
    }

    /// The place across the river that lies `fraction` of the way from the left end.
    pub fn across(&self, fraction: f32, along: f32) -> f32 {
        let [left, right] = self.ends_at(along);
        left + (right - left) * fraction
    }

    pub fn fraction_of(&self, point: Vec2) -> f32 {
        let [left, right] = self.ends_at(point.y);
        (point.x - left) / (right - left).max(1e-3)
    }

    pub fn between(&self, start: f32, end: f32) -> Self {
        let (first, last) = (self.ends_at(start), self.ends_at(end));
        Self { start, end, ends: [0, 1].map(|side| [first[side], last[side]]) }
    }

    /// The screen corners of the stretch between two fractions.
    pub fn corners(&self, flow: Flow, from: f32, to: f32) -> [Vec2; 4] {
        [(from, self.start), (to, self.start), (to, self.end), (from, self.end)]
            .map(|(fraction, along)| flow.turn(vec2(self.across(fraction, along), along)))
    }
}
