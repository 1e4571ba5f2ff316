//! Draws one bridge: its connectors to the banks, its lanes and its corner bars.

use glam::Vec2;

use crate::scene::{Color, Frame, Interval, Mark, Quad, Rect, Ribbon};
use crate::views::bridges::layout::bridge::Bridge;
use crate::views::bridges::layout::footprint::Footprint;
use crate::views::bridges::layout::plot::{OUTWARD, Plot};
use crate::views::bridges::read::streams::{LEFT, RIGHT};

/// In points.
const MAX_BAR_THICKNESS: f32 = 8.0;
/// Of the theme's ink.
pub const BAR_OPACITY: f32 = 0.78;

/// The marks of a river from back to front, grouped by kind so that each kind is one draw call.
#[derive(Default)]
pub struct Layers {
    /// Connectors and banks.
    pub background: Vec<Mark>,
    /// Blocks and bars.
    blocks: Vec<Mark>,
    highlights: Vec<Mark>,
    pub text: Vec<Mark>,
}

impl Layers {
    pub fn into_marks(mut self) -> Vec<Mark> {
        // Leader lines, then their dots, then the labels.
        self.text.sort_by_key(|mark| match mark {
            Mark::Line(_) => 0,
            Mark::Label(_) => 2,
            _ => 1,
        });
        [self.background, self.blocks, self.highlights, self.text].into_iter().flatten().collect()
    }
}

/// How all bridges of one level are drawn in a frame.
pub struct BridgeStyle<'a> {
    /// The visible part of each bridge, as fractions of its length.
    pub across: Interval,
    /// The value of a bar of full length.
    pub bar_max: f64,
    pub opacity: f32,
    pub text_opacity: f32,
    /// The item to outline.
    pub highlight: Option<&'a str>,
}

impl Bridge {
    /// Draws all but the connectors and the lanes' names. Returns whether any text is still fading.
    pub(super) fn draw(
        &mut self,
        frame: &Frame,
        plot: &Plot,
        style: &BridgeStyle,
        layers: &mut Layers,
    ) -> bool {
        self.draw_lanes(frame, plot, style, &mut layers.blocks);
        self.draw_bars(frame, plot, style, &mut layers.blocks);
        if style.text_opacity == 0.0 {
            return false;
        }
        let mut is_moving =
            self.draw_gutter_texts(frame, plot, style.text_opacity, &mut layers.text);
        for lane in &mut self.lanes {
            lane.draw_highlight(frame, plot, style, &mut layers.highlights);
            is_moving |= lane.draw_labels(frame, plot, style, &mut layers.text);
        }
        is_moving
    }

    /// On each side, a band between two curves, from the period on the bank to the bridge.
    pub(super) fn draw_connectors(
        &self,
        frame: &Frame,
        plot: &Plot,
        fill: Color,
        opacity: f32,
        marks: &mut Vec<Mark>,
    ) {
        let Self { footprint, on_bank, .. } = self;
        // The lines fade where the periods are so short that they would run together.
        let line_opacity = ((on_bank.end - on_bank.start) / (8.0 * frame.scale)).min(1.0);
        let line_color = frame.theme.rule.faded(opacity * line_opacity);
        // Enough steps to keep the chords within half a pixel of the curve.
        let rise = (footprint.start - on_bank.start).abs().max((footprint.end - on_bank.end).abs());
        let steps =
            (1.1 * rise.min(plot.connector_widths[LEFT] * 2.0).sqrt()).ceil().max(1.0) as usize;
        for side in [LEFT, RIGHT] {
            // Without a bank, the band runs level through the gutter.
            let on_bank =
                if plot.has_bank(side) { on_bank.clone() } else { footprint.start..footprint.end };
            let start_corner = Vec2::new(footprint.start_corners[side], footprint.start);
            let end_corner = Vec2::new(footprint.end_corners[side], footprint.end);
            let start_curve = connector_curve(plot, side, on_bank.start, start_corner, steps);
            let end_curve = connector_curve(plot, side, on_bank.end, end_corner, steps);
            let pairs = start_curve.iter().zip(&end_curve).map(|(a, b)| [*a, *b]).collect();
            marks.push(Mark::Ribbon(Ribbon::new(pairs, fill.faded(opacity))));
            marks.push(Mark::line(start_curve, frame.scale.max(1.0), line_color));
            marks.push(Mark::line(end_curve, frame.scale.max(1.0), line_color));
        }
    }

    fn draw_lanes(&self, frame: &Frame, plot: &Plot, style: &BridgeStyle, marks: &mut Vec<Mark>) {
        if self.lanes.iter().all(|lane| lane.footprint.thickness() <= 0.0) {
            marks.push(volume_bar(frame, plot, &self.footprint, self.volumes, style.opacity));
            return;
        }
        for lane in self.lanes.iter().filter(|lane| lane.footprint.thickness() > 0.0) {
            if let Some(counts) = lane.row.counts()
                && lane.row.is_empty()
            {
                marks.push(volume_bar(frame, plot, &lane.footprint, counts.records, style.opacity));
            } else {
                lane.draw_blocks(frame, plot, style, marks);
            }
        }
    }

    /// The bars run outwards from the two corners at the end of the bridge's period.
    fn draw_bars(&self, frame: &Frame, plot: &Plot, style: &BridgeStyle, marks: &mut Vec<Mark>) {
        let thickness = (MAX_BAR_THICKNESS * frame.scale).min(0.4 * self.footprint.thickness());
        let end = self.footprint.end - 0.4 * thickness;
        for (side, bar) in self.bars.iter().enumerate() {
            let value = bar.value(frame.now);
            if value == 0.0 {
                continue;
            }
            let share = (value.abs() / style.bar_max).min(1.0) as f32;
            let length = (share * plot.bar_lengths[side]).max(1.0);
            let base = plot.gutter_inner_edge(side);
            let rect = Rect::from_corners(
                plot.screen_point(base, end - thickness),
                plot.screen_point(base + length * OUTWARD[side], end),
            );
            let color = if value < 0.0 {
                frame.theme.highlight
            } else {
                frame.theme.ink.faded(BAR_OPACITY)
            };
            marks.push(Mark::rect(rect, color.faded(style.text_opacity)));
        }
    }
}

/// Screen points from the river's edge at `on_bank` to a bridge's `corner`, both in river
/// coordinates: straight over the bank, then a bend, then straight through the gutter.
fn connector_curve(
    plot: &Plot,
    side: usize,
    on_bank: f32,
    corner: Vec2,
    steps: usize,
) -> Vec<Vec2> {
    let bend_start = plot.inward(side, plot.bank_widths[side]);
    let bend_end = plot.gutter_outer_edge(side);
    let bend = (0..=steps).map(|step| {
        // A cubic Bézier curve that is level at both ends.
        let t = step as f32 / steps as f32;
        let across = bend_start + (bend_end - bend_start) * (t * (1.5 + t * (t - 1.5)));
        let along = on_bank + (corner.y - on_bank) * t * t * (3.0 - 2.0 * t);
        plot.screen_point(across, along)
    });
    let first = plot.screen_point(plot.inward(side, 0.0), on_bank);
    let last = plot.screen_point(corner.x, corner.y);
    [first].into_iter().chain(bend).chain([last]).collect()
}

/// Stands in for blocks where there are none: the whole footprint, split by the streams' volumes.
fn volume_bar(
    frame: &Frame,
    plot: &Plot,
    footprint: &Footprint,
    [left, right]: [u64; 2],
    opacity: f32,
) -> Mark {
    let is_empty = left + right == 0;
    let colors = if is_empty { [frame.theme.tint.faded(0.5); 2] } else { frame.theme.pair_fill };
    Mark::Quad(Quad {
        corners: footprint.screen_corners(plot.flow, 0.0, 1.0),
        colors: colors.map(|color| color.faded(opacity)),
        split: left as f32 / (left + right).max(1) as f32,
    })
}
