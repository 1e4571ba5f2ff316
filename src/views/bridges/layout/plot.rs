//! The regions of one river, and the conversions between river coordinates and the screen.
//!
//! ```text
//! time axis | bank | connector | gutter | bridge | gutter | connector | bank
//! ```
//!
//! A connector is the curve that ties a bridge to its period on the bank. A gutter holds the
//! bridge's text and its corner bar. The header lies before all of these. A single stream has no
//! bank, connector or bar on the right.

use glam::{Vec2, vec2};

use crate::scene::Rect;
use crate::views::bridges::model::MAIN_RIVER;
use crate::views::bridges::read::streams::{LEFT, RIGHT};
use crate::views::bridges::settings::Flow;

/// By side: the sign of x towards the middle of the river, and away from it.
pub const INWARD: [f32; 2] = [1.0, -1.0];
pub const OUTWARD: [f32; 2] = [-1.0, 1.0];

// Sizes are in points.
const MAX_BANK_WIDTH: f32 = 124.0;
/// The bank of a single stream is wider by this share.
const SINGLE_BANK_GROWTH: f32 = 0.4;
const MAX_CONNECTOR_WIDTH: f32 = 72.0;
const MAX_BAR_LENGTH: ByFlow = ByFlow { down: 46.0, right: 24.0 };
const MAX_GUTTER_TEXT_WIDTH: f32 = 62.0;
const MAX_SLANT: f32 = 22.0;
const TIME_AXIS_WIDTH: ByFlow = ByFlow { down: 88.0, right: 26.0 };
const HEADER_LENGTH: ByFlow = ByFlow { down: 40.0, right: 150.0 };
/// Added to the header where there are several rivers and time runs down.
const RIVER_NAME_HEIGHT: f32 = 26.0;
/// What a bridge needs for a line of text.
const MIN_BRIDGE_THICKNESS: ByFlow = ByFlow { down: 24.0, right: 60.0 };
/// A river this wide has room for text in both gutters.
const MIN_WIDTH_FOR_TWO_GUTTERS: f32 = 780.0;
const GAP_BETWEEN_RIVERS: f32 = 22.0;
/// The main river is as wide as this many of the others.
const MAIN_RIVER_WEIGHT: f32 = 2.0;

/// A size that depends on the way that time runs.
struct ByFlow {
    down: f32,
    right: f32,
}

impl ByFlow {
    fn get(&self, flow: Flow) -> f32 {
        match flow {
            Flow::Down => self.down,
            Flow::Right => self.right,
        }
    }
}

impl Flow {
    /// From river coordinates to the screen's, or back: it swaps x and y where time runs right.
    pub(crate) fn orient(self, point: Vec2) -> Vec2 {
        if self == Self::Down { point } else { vec2(point.y, point.x) }
    }

    pub(crate) fn orient_rect(self, rect: Rect) -> Rect {
        Rect { min: self.orient(rect.min), max: self.orient(rect.max) }
    }
}

/// What a river leaves room for.
#[derive(Clone, Copy, Default)]
pub struct Parts {
    /// Which sides' gutters must have room for text, however narrow the river.
    pub needs_text: [bool; 2],
    pub has_bars: bool,
    /// From 0 for a single stream to 1 for two.
    pub right_bank: f32,
}

/// Sizes are in pixels.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Plot {
    pub flow: Flow,
    /// From bank to bank, in river coordinates: x across, y along.
    pub rect: Rect,
    pub scale: f32,
    pub bank_widths: [f32; 2],
    pub connector_widths: [f32; 2],
    pub gutter_widths: [f32; 2],
    /// The part of each gutter, next to the bridge, that is for its bar.
    pub bar_lengths: [f32; 2],
    /// How far a corner can move when the end of a bridge slants.
    pub max_slant: f32,
}

impl Plot {
    pub fn new(flow: Flow, rect: Rect, scale: f32, parts: Parts) -> Self {
        let Parts { needs_text, has_bars, right_bank } = parts;
        let width = rect.width();
        let size = |max_points: f32, max_share: f32| (max_points * scale).min(width * max_share);
        let by_side = |size: f32| [size, size * right_bank];
        let bar_lengths = by_side(f32::from(has_bars) * size(MAX_BAR_LENGTH.get(flow), 0.035));
        let connector_widths = by_side(size(MAX_CONNECTOR_WIDTH, 0.045));
        let mut bank_widths = by_side(size(MAX_BANK_WIDTH, 0.075));
        bank_widths[LEFT] *= 1.0 + SINGLE_BANK_GROWTH * (1.0 - right_bank);
        let gutter_width = |side: usize| {
            if !needs_text[side] && width < MIN_WIDTH_FOR_TWO_GUTTERS * scale {
                return bar_lengths[side];
            }
            // Text may run into the connector. Where there is none, the gutter makes up for it.
            let extra = 0.4 * (connector_widths[LEFT] - connector_widths[side]);
            match flow {
                Flow::Down => bar_lengths[side] + size(MAX_GUTTER_TEXT_WIDTH, 0.13) + extra,
                Flow::Right => bar_lengths[side] + 18.0 * scale + 0.25 * extra,
            }
        };
        Self {
            flow,
            rect,
            scale,
            bank_widths,
            connector_widths,
            gutter_widths: [LEFT, RIGHT].map(gutter_width),
            bar_lengths,
            max_slant: size(MAX_SLANT, 0.016),
        }
    }

    pub fn time_axis_width(&self) -> f32 {
        TIME_AXIS_WIDTH.get(self.flow) * self.scale
    }

    pub fn header_length(&self) -> f32 {
        HEADER_LENGTH.get(self.flow) * self.scale
    }

    pub fn screen_point(&self, across: f32, along: f32) -> Vec2 {
        self.flow.orient(vec2(across, along))
    }

    pub fn screen_rect(&self) -> Rect {
        self.flow.orient_rect(self.rect)
    }

    /// The x that lies `depth` in from a side's outer edge.
    pub fn inward(&self, side: usize, depth: f32) -> f32 {
        [self.rect.min.x + depth, self.rect.max.x - depth][side]
    }

    /// How far in from a side's outer edge its gutter starts.
    fn gutter_depth(&self, side: usize) -> f32 {
        self.bank_widths[side] + self.connector_widths[side]
    }

    pub fn has_bank(&self, side: usize) -> bool {
        self.bank_widths[side] > 0.0
    }

    pub fn gutter_outer_edge(&self, side: usize) -> f32 {
        self.inward(side, self.gutter_depth(side))
    }

    pub fn gutter_inner_edge(&self, side: usize) -> f32 {
        self.inward(side, self.gutter_depth(side) + self.gutter_widths[side])
    }

    /// A little outside the gutter, so that its text is clear of a sheet's border.
    pub fn sheet_edge(&self, side: usize) -> f32 {
        self.inward(side, (self.gutter_depth(side) - 16.0 * self.scale).max(0.0))
    }

    /// The middle of a bridge's slanting end.
    pub fn bridge_end(&self, side: usize) -> f32 {
        let to_gutter_inner_edge = self.gutter_depth(side) + self.gutter_widths[side];
        self.inward(side, to_gutter_inner_edge + self.max_slant)
    }

    pub fn bridge_length(&self) -> f32 {
        (self.bridge_end(RIGHT) - self.bridge_end(LEFT)).max(1.0)
    }

    /// The y at a fraction of the river's length. Far outside the river it is clamped, so that
    /// single precision suffices.
    pub fn along(&self, fraction: f64) -> f32 {
        self.rect.min.y + fraction.clamp(-2.0, 3.0) as f32 * self.rect.height()
    }

    /// Where a screen point lies, as a fraction of the river's length.
    pub fn fraction_along(&self, point: Vec2) -> f64 {
        f64::from((self.flow.orient(point).y - self.rect.min.y) / self.rect.height().max(1.0))
    }

    /// Where a screen point lies, as a fraction of a bridge's length.
    pub fn fraction_across(&self, point: Vec2) -> f64 {
        f64::from((self.flow.orient(point).x - self.bridge_end(LEFT)) / self.bridge_length())
    }

    /// The share of the river's length that a bridge needs for a line of text.
    pub fn min_bridge_share(&self) -> f64 {
        f64::from(MIN_BRIDGE_THICKNESS.get(self.flow) * self.scale / self.rect.height().max(1.0))
    }

    /// Whether a screen point is on a bank, or on the time axis of a side that has one.
    pub fn is_on_bank(&self, point: Vec2, has_axis: [bool; 2]) -> bool {
        let Vec2 { x, y } = self.flow.orient(point);
        let is_on_side = |side: usize| {
            let depth = (x - self.inward(side, 0.0)) * INWARD[side];
            let axis_width = f32::from(has_axis[side]) * self.time_axis_width();
            (-axis_width..self.bank_widths[side]).contains(&depth)
        };
        (self.rect.min.y..self.rect.max.y).contains(&y) && (is_on_side(LEFT) || is_on_side(RIGHT))
    }
}

/// Divides a screen area among `count` rivers, leaving room for the header and for a time axis on
/// each side that has one. The results are in river coordinates.
pub fn river_rects(
    flow: Flow,
    area: Rect,
    scale: f32,
    count: usize,
    has_axis: [bool; 2],
) -> Vec<Rect> {
    let area = flow.orient_rect(area);
    let axis_widths = has_axis.map(|has| f32::from(has) * TIME_AXIS_WIDTH.get(flow) * scale);
    let name_height = if count > 1 && flow == Flow::Down { RIVER_NAME_HEIGHT } else { 0.0 };
    let inner = Rect::new(
        area.min.x + axis_widths[LEFT],
        area.min.y + (HEADER_LENGTH.get(flow) + name_height) * scale,
        area.max.x - axis_widths[RIGHT],
        area.max.y,
    );
    let multiples = (count - 1) as f32;
    let gap = (GAP_BETWEEN_RIVERS * scale).min(inner.width() / (4.0 * count as f32));
    let multiple_width = (inner.width() - gap * multiples) / (MAIN_RIVER_WEIGHT + multiples);

    let mut rects = Vec::with_capacity(count);
    let mut next_left = inner.min.x;
    for index in 0..count {
        let width =
            if index == MAIN_RIVER { MAIN_RIVER_WEIGHT * multiple_width } else { multiple_width };
        next_left += width + gap;
        let rect = Rect::new(next_left - width - gap, inner.min.y, next_left - gap, inner.max.y);
        rects.push(rect.rounded());
    }
    rects
}
