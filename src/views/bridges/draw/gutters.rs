//! Draws the text beside a bridge: its period, its number of records or the names of its lanes.

use std::ops::Range;

use glam::{Vec2, vec2};

use crate::scene::{Align, Frame, Label, Mark, Seconds, Tween, Weight};
use crate::views::bridges::layout::bridge::{Bridge, MAX_BRIDGE_GAP};
use crate::views::bridges::layout::gutter_text::GutterText;
use crate::views::bridges::layout::plot::{OUTWARD, Plot};
use crate::views::bridges::read::streams::{LEFT, RIGHT};
use crate::views::bridges::settings::Flow;

/// In points.
const FONT: f32 = 13.0;
const SMALL_FONT: f32 = 11.5;
const FADE: Seconds = 0.15;

impl Bridge {
    /// Draws each text that fits. Returns whether they are still fading.
    pub(super) fn draw_gutter_texts(
        &mut self,
        frame: &Frame,
        plot: &Plot,
        opacity: f32,
        marks: &mut Vec<Mark>,
    ) -> bool {
        // Text may reach into the gap between bridges, unless the plot's edge cuts this one.
        let extent = self.footprint.visible_extent(plot);
        let is_uncut = extent == (self.footprint.start..self.footprint.end);
        let gap = (MAX_BRIDGE_GAP * frame.scale).min(0.2 * self.footprint.thickness());
        let slack = f32::from(is_uncut) * gap;
        let labels = [LEFT, RIGHT].map(|side| {
            let text = self.gutter_texts.as_ref()?.sides[side].as_ref()?;
            TextBox::new(plot, side, &extent, slack).fit(frame, text)
        });

        let target = f64::from(labels.iter().any(Option::is_some));
        let fade = self.gutter_opacity.get_or_insert(Tween::at_rest(target).with_duration(FADE));
        let opacity = opacity * fade.animate_to(target, frame.now) as f32;
        for label in labels.into_iter().flatten() {
            marks.push(Mark::Label(Label { color: label.color.faded(opacity), ..label }));
        }
        fade.is_moving(frame.now)
    }

    /// In the right gutter, beside each lane that is thick enough.
    pub(super) fn draw_lane_names(
        &self,
        frame: &Frame,
        plot: &Plot,
        names: &[String],
        opacity: f32,
        marks: &mut Vec<Mark>,
    ) {
        let font = frame.font(SMALL_FONT, Weight::Regular);
        let color = frame.theme.muted_ink.faded(opacity);
        for (lane, name) in self.lanes.iter().zip(names) {
            let extent = lane.footprint.visible_extent(plot);
            let TextBox { anchor, align, size } =
                TextBox::new(plot, RIGHT, &extent, self.lane_gap(plot));
            if size.y >= font.line_height() {
                let text = frame.truncate_to_width(name, font, size.x);
                marks.push(frame.label(text, anchor, align, font, color).into());
            }
        }
    }
}

/// The room for text in a gutter, on screen.
struct TextBox {
    anchor: Vec2,
    align: Align,
    size: Vec2,
}

impl TextBox {
    /// Beside the part `along` of the river, which the text may overrun by `slack`.
    fn new(plot: &Plot, side: usize, along: &Range<f32>, slack: f32) -> Self {
        let (margin, align) = match plot.flow {
            Flow::Down => (3.0, [Align::Right, Align::Left][side]),
            Flow::Right => (10.0, Align::Centre),
        };
        let offset = plot.bar_lengths[side] + margin * plot.scale;
        let across = plot.gutter_inner_edge(side) + offset * OUTWARD[side];
        let width =
            plot.gutter_widths[side] - plot.bar_lengths[side] + 0.25 * plot.connector_widths[side];
        // Without a bank, the gutter ends at the river's edge.
        let width =
            if plot.has_bank(side) || plot.flow == Flow::Right { width } else { width - offset };
        Self {
            anchor: plot.screen_point(across, (along.start + along.end) / 2.0),
            align,
            size: plot.flow.orient(vec2(width, along.end - along.start + slack)),
        }
    }

    /// The longest variant that fits in either font.
    fn fit(&self, frame: &Frame, text: &GutterText) -> Option<Label> {
        let weight = if text.is_period { Weight::Bold } else { Weight::Regular };
        let color = if text.is_period { frame.theme.ink } else { frame.theme.muted_ink };
        for variant in &text.variants {
            for points in [FONT, SMALL_FONT] {
                let font = frame.font(points, weight);
                let label = frame.label(variant.clone(), self.anchor, self.align, font, color);
                if label.rect.size().cmple(self.size).all() {
                    return Some(label);
                }
            }
        }
        None
    }
}
