//! Step 4, draw: turns the layout into marks, and writes the caption.
//!
//! `prepare` moves the camera and asks for the counts in view. `draw` then lays the rivers out, on
//! the scale that they share with other pictures, and emits their marks.

mod banks;
mod blocks;
mod bridge;
mod brush;
pub mod caption;
mod gutters;
mod header;
pub mod lifted;
mod no_data;
mod prepare;
mod rivers;
mod time_axis;

use std::sync::Arc;

use super::Bridges;
use super::interact::gestures::Drag;
use super::interact::picking;
use super::layout::peers::Peers;
use super::layout::shared_scale::SharedScale;
use crate::scene::{Caption, CellBlock, CellLayout, Frame, Mark, Rect, Tween};
use crate::views::{Draw, DrawContext};
use crate::work::Workers;

impl Draw for Bridges {
    type SharedScale = Arc<SharedScale>;

    fn prepare(&mut self, frame: &Frame, area: Rect, workers: &Workers) -> Arc<SharedScale> {
        self.take_finished_model(frame.now);
        self.area = area;
        let state = self.next_frame_state(frame.now, workers);
        self.frame_state.insert(state).shared_scale.clone()
    }

    fn draw(
        &mut self,
        frame: &Frame,
        context: &DrawContext<Arc<SharedScale>>,
        marks: &mut Vec<Mark>,
    ) {
        let Some(state) = &mut self.frame_state else { return };
        state.peers = Peers::from_context(context);
        let is_layout_moving = self.rivers.lay_out(frame, state, &self.tallies, self.area);
        let hit = context.pointer.and_then(|point| picking::hit_test(&self.rivers, state, point));
        let emphasis = rivers::Emphasis {
            item: context.highlight,
            bin_index: hit.map(|hit| hit.target.bin_index(&state.shared_scale.bins)),
        };
        let is_fading = self.rivers.draw(frame, state, self.area, emphasis, marks);
        if let Some(Drag::Brush(period)) = self.drag {
            brush::draw_brush(frame, state, &self.rivers, period, marks);
        }
        self.is_moving = is_layout_moving
            || is_fading
            || self.camera_along.is_moving(frame.now)
            || self.camera_across.is_moving(frame.now)
            || self.bridge_levels.is_moving()
            || self.bank_levels.is_moving();
    }

    fn caption(&self, frame: &Frame) -> Caption {
        let Some(state) = &self.frame_state else { return Caption::default() };
        let unit = state.shared_scale.bins.unit;
        let bar_max = self.rivers.main().and_then(|river| river.bar_maxima.get(&unit));
        caption::caption(state, bar_max.map(Tween::target), frame.theme)
    }

    fn prepare_lifted(
        &mut self,
        grain: &str,
        from: CellBlock,
        shift: [i64; 2],
        workers: &Workers,
    ) -> Option<Arc<SharedScale>> {
        let bins = self.timeline.parse_bins(grain)?;
        Some(self.lifted.prepare(&self.model, bins, from, shift, &mut self.tallies, workers))
    }

    fn draw_lifted(
        &mut self,
        frame: &Frame,
        layout: &CellLayout,
        context: &DrawContext<Arc<SharedScale>>,
        marks: &mut Vec<Mark>,
    ) -> bool {
        let peers = Peers::from_context(context);
        self.is_moving = self.lifted.draw(frame, layout, &peers, context.highlight, marks);
        true
    }
}
