//! Draws each river as one group: its bridges, its banks, its header and its time axes.

use std::sync::Arc;

use glam::Vec2;

use super::bridge::{BridgeStyle, Layers};
use super::header::draw_header;
use super::no_data::draw_missing_stretches;
use super::time_axis::draw_time_axis;
use crate::scene::{Color, Frame, Mark, Rect, Theme};
use crate::views::bridges::layout::frame_state::FrameState;
use crate::views::bridges::layout::levels::Level;
use crate::views::bridges::layout::river::RiverLayout;
use crate::views::bridges::layout::rivers::Rivers;
use crate::views::bridges::read::streams::{LEFT, RIGHT};

/// For each river.
const MAX_LABELS_PREMEASURED_PER_FRAME: usize = 32;

/// What the pointer is over, which every river emphasises.
#[derive(Clone, Copy)]
pub struct Emphasis<'a> {
    pub item: Option<&'a str>,
    pub bin_index: Option<i64>,
}

impl Rivers {
    /// Returns whether anything is still fading.
    pub(super) fn draw(
        &mut self,
        frame: &Frame,
        state: &FrameState,
        area: Rect,
        emphasis: Emphasis,
        marks: &mut Vec<Mark>,
    ) -> bool {
        let bounds = area.grown(Vec2::splat(30.0 * frame.scale));
        for river in &self.removed {
            let opacity = 1.0 - river.progress.value(frame.now) as f32;
            marks.push(Mark::faded_group(bounds, opacity, river.marks.clone()));
        }
        let mut is_moving = false;
        for slot in &mut self.slots {
            let mut river_marks = Vec::new();
            is_moving |= slot.river.draw(frame, state, emphasis, &mut river_marks);
            slot.last_marks = Arc::new(river_marks);
            let opacity = slot.opacity.value(frame.now) as f32;
            marks.push(Mark::faded_group(bounds, opacity, slot.last_marks.clone()));
        }
        is_moving
    }
}

/// Each method returns whether what it drew is still fading.
impl RiverLayout {
    fn draw(
        &mut self,
        frame: &Frame,
        state: &FrameState,
        emphasis: Emphasis,
        marks: &mut Vec<Mark>,
    ) -> bool {
        let mut layers = Layers::default();
        let mut label_budget = MAX_LABELS_PREMEASURED_PER_FRAME;
        let mut is_moving = false;
        for level in &state.levels {
            is_moving |=
                self.draw_level(frame, state, level, emphasis, &mut label_budget, &mut layers);
        }
        is_moving |= self.draw_banks(frame, state, &mut layers.background);
        draw_missing_stretches(frame, state, &self.plot, &mut layers);
        marks.push(Mark::clipped_group(self.plot.screen_rect(), layers.into_marks()));

        draw_header(frame, state, self, marks);
        let has_axis = state.axes_beside(self.index);
        for side in [LEFT, RIGHT] {
            if has_axis[side]
                && let Some(stream) = state.date_streams()[side]
            {
                draw_time_axis(frame, state, &self.plot, side, stream, marks);
            }
        }
        is_moving
    }

    fn draw_level(
        &mut self,
        frame: &Frame,
        state: &FrameState,
        level: &Level,
        emphasis: Emphasis,
        label_budget: &mut usize,
        layers: &mut Layers,
    ) -> bool {
        let plot = &self.plot;
        let model = state.model();
        let style = BridgeStyle {
            across: state.across,
            bar_max: self.bar_maxima.get(&level.bins.unit).map_or(1.0, |max| max.value(frame.now)),
            opacity: level.opacity(),
            text_opacity: level.text_opacity(),
            highlight: emphasis.item,
        };
        let mut is_moving = false;
        for index in level.visible.clone() {
            let Some(bridge) = self.bridges.get_mut(&(level.bins.unit, index)) else { continue };
            let is_hovered = emphasis.bin_index == Some(index) && state.is_target(level);
            let fill = connector_fill(frame.theme, index, is_hovered);
            bridge.draw_connectors(frame, plot, fill, level.share as f32, &mut layers.background);
            if style.text_opacity == 0.0 {
                for lane in &mut bridge.lanes {
                    lane.row.premeasure_labels(frame, label_budget);
                }
            } else {
                let streams = state.date_streams();
                let shows_count = state.shows_record_counts();
                bridge.update_gutter_texts(model, &level.bins, index, streams, shows_count);
                if state.shows_lane_names() {
                    let names = &model.lanes.names;
                    bridge.draw_lane_names(
                        frame,
                        plot,
                        names,
                        style.text_opacity,
                        &mut layers.text,
                    );
                }
            }
            is_moving |= bridge.draw(frame, plot, &style, layers);
        }
        is_moving
    }

    fn draw_banks(&mut self, frame: &Frame, state: &FrameState, marks: &mut Vec<Mark>) -> bool {
        let mut is_moving = false;
        let mut opacity = 1.0;
        if let Some(previous) = &mut self.previous_banks {
            opacity = previous.progress.value(frame.now) as f32;
            is_moving |= previous.banks.draw(frame, state, &self.plot, 1.0 - opacity, marks);
        }
        is_moving |= self.banks.draw(frame, state, &self.plot, opacity, marks);
        is_moving
    }
}

/// Neighbours alternate in shade.
fn connector_fill(theme: &Theme, bin_index: i64, is_hovered: bool) -> Color {
    if is_hovered {
        theme.tint.mix(theme.rule, 0.5)
    } else {
        theme.tint.faded(if bin_index % 2 == 0 { 1.0 } else { 0.55 })
    }
}
