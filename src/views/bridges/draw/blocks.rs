//! Draws the blocks of one lane, with their labels and the outline of the highlighted item.

use super::bridge::BridgeStyle;
use crate::scene::{Color, Frame, Label, Mark, Quad, Theme};
use crate::views::bridges::layout::block_labels::{PlacedLabel, PlacedLabels};
use crate::views::bridges::layout::block_row::VisibleBlock;
use crate::views::bridges::layout::bridge::Lane;
use crate::views::bridges::layout::plot::Plot;
use crate::views::bridges::read::streams::{LEFT, RIGHT};

/// In points.
const BLOCK_GAP: f32 = 3.0;
const FAINT_LABEL_OPACITY: f32 = 0.45;

/// The part of a slot that only the larger block of another picture fills.
pub fn unfilled_color(theme: &Theme) -> Color {
    theme.tint.mix(theme.rule, 0.3)
}

/// An item that a single stream has no more of in this period than in others.
pub fn usual_color(theme: &Theme) -> Color {
    theme.pair_fill[LEFT].mix(theme.paper, if theme.is_dark() { 0.42 } else { 0.55 })
}

/// Neighbouring blocks, each thinner than a pixel, that are drawn as one in a mix of their colours.
struct ThinBlocks {
    start: f32,
    /// How much of their width has the left stream's colour.
    left_width: f32,
}

impl Lane {
    pub(super) fn draw_blocks(
        &self,
        frame: &Frame,
        plot: &Plot,
        style: &BridgeStyle,
        marks: &mut Vec<Mark>,
    ) {
        let length = plot.bridge_length();
        let colors = frame.theme.pair_fill.map(|color| color.faded(style.opacity));
        let usual = usual_color(frame.theme).faded(style.opacity);
        let corners = |from: f32, to: f32| self.footprint.screen_corners(plot.flow, from, to);
        let gap = BLOCK_GAP * frame.scale / length;
        let is_thin = |block: &VisibleBlock| block.slot.width() * length < 1.0;

        let mut pending: Option<ThinBlocks> = None;
        let mut blocks = self.row.visible_blocks(style.across).peekable();
        while let Some(block) = blocks.next() {
            let VisibleBlock { slot, filled, split, .. } = block;
            if is_thin(&block) && !self.row.is_moving() {
                let thin = pending.get_or_insert(ThinBlocks { start: slot.start, left_width: 0.0 });
                thin.left_width += (split - filled.start) / filled.width().max(1e-9) * slot.width();
                let width = slot.end - thin.start;
                if !blocks.peek().is_some_and(is_thin) || width * length >= 1.0 {
                    let color = colors[RIGHT].mix(colors[LEFT], thin.left_width / width);
                    let half_pixel = 0.5 / length;
                    let corners = corners(thin.start - half_pixel, slot.end + half_pixel);
                    marks.push(Mark::filled_quad(corners, color));
                    pending = None;
                }
                continue;
            }
            if filled.width() < slot.width() - gap {
                let corners = corners(slot.start + gap / 2.0, slot.end - gap / 2.0);
                marks.push(Mark::filled_quad(
                    corners,
                    unfilled_color(frame.theme).faded(style.opacity),
                ));
            }
            // There is no gap at the two ends of the bridge.
            let inset = (gap / 2.0).min(filled.width() / 8.0);
            let start = if filled.start > 0.0 { filled.start + inset } else { filled.start };
            let end = if filled.end < 1.0 { filled.end - inset } else { filled.end };
            if end > start {
                let split = ((split - start) / (end - start)).clamp(0.0, 1.0);
                let colors = if block.block.is_usual { [usual; 2] } else { colors };
                marks.push(Mark::Quad(Quad { corners: corners(start, end), colors, split }));
            }
        }
    }

    pub(super) fn draw_highlight(
        &self,
        frame: &Frame,
        plot: &Plot,
        style: &BridgeStyle,
        marks: &mut Vec<Mark>,
    ) {
        let Some(item) = style.highlight.filter(|_| self.footprint.thickness() > 0.0) else {
            return;
        };
        let color = frame.theme.highlight.faded(style.text_opacity);
        for VisibleBlock { block, slot, .. } in self.row.visible_blocks(style.across) {
            if is_same_item(item, &block.label) {
                let corners = self.footprint.screen_corners(plot.flow, slot.start, slot.end);
                marks.push(Mark::outline(corners, 2.5 * frame.scale, color));
            }
        }
    }

    /// Returns whether any label is still fading.
    pub(super) fn draw_labels(
        &mut self,
        frame: &Frame,
        plot: &Plot,
        style: &BridgeStyle,
        marks: &mut Vec<Mark>,
    ) -> bool {
        let extent = self.footprint.visible_extent(plot);
        let on_screen = self.footprint.slice(extent.start, extent.end.max(extent.start));
        let PlacedLabels { labels, is_moving } =
            self.row.place_labels(frame, plot, &on_screen, style.across);
        for PlacedLabel { text, font, rect, opacity, is_faint, leader } in labels {
            let strength = if is_faint { FAINT_LABEL_OPACITY } else { 1.0 };
            let color = frame.theme.ink.faded(style.text_opacity * opacity * strength);
            if let Some(leader) = leader {
                marks.push(Mark::line(leader.line, frame.scale, color.faded(0.6)));
                marks.push(Mark::rounded_rect(leader.dot, 9.0 * frame.scale, color.faded(0.8)));
            }
            marks.push(Label { text, rect, font, color, quarter_turns: 0 }.into());
        }
        is_moving
    }
}

/// Ignores case, because two files can spell one item differently.
fn is_same_item(a: &str, b: &str) -> bool {
    if a.is_ascii() {
        a.eq_ignore_ascii_case(b)
    } else {
        a.chars().flat_map(char::to_lowercase).eq(b.chars().flat_map(char::to_lowercase))
    }
}
