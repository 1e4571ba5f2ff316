//! Sets the rivers side by side. They slide to make room as one is added, removed or reordered.

use std::sync::Arc;

use super::frame_state::FrameState;
use super::plot::{Parts, Plot, river_rects};
use super::river::RiverLayout;
use crate::scene::{Frame, Mark, Rect, Seconds, Tween};
use crate::views::bridges::model::tally_cache::TallyCache;
use crate::views::bridges::model::{MAIN_RIVER, Model};
use crate::views::bridges::read::streams::{LEFT, RIGHT};
use crate::views::bridges::settings::Flow;

#[derive(Default)]
pub struct Rivers {
    /// In the model's order.
    pub slots: Vec<RiverSlot>,
    pub removed: Vec<RemovedRiver>,
    /// See [`Parts::right_bank`]. None before the first layout.
    right_bank: Option<Tween>,
}

pub struct RiverSlot {
    pub river: RiverLayout,
    /// Its two edges as fractions of the area's width, so that resizing needs no animation.
    edges: Option<[Tween; 2]>,
    pub opacity: Tween,
    pub last_marks: Arc<Vec<Mark>>,
}

/// A river that was removed, or replaced when the flow changed. Its last marks fade out.
pub struct RemovedRiver {
    pub marks: Arc<Vec<Mark>>,
    /// From 0 to 1, when it is gone.
    pub progress: Tween,
}

impl Rivers {
    pub fn iter(&self) -> impl Iterator<Item = &RiverLayout> {
        self.slots.iter().map(|slot| &slot.river)
    }

    pub fn iter_mut(&mut self) -> impl Iterator<Item = &mut RiverLayout> {
        self.slots.iter_mut().map(|slot| &mut slot.river)
    }

    pub fn main(&self) -> Option<&RiverLayout> {
        self.iter().next()
    }

    /// Gives each of the model's rivers a slot. The main river keeps its own, and a multiple keeps
    /// the one that shows the same selection.
    pub fn set_model(&mut self, model: &Arc<Model>, flow: Flow, now: Seconds) {
        let opacity =
            if self.slots.is_empty() { Tween::at_rest(1.0) } else { Tween::zero_to_one(now) };
        let mut old = std::mem::take(&mut self.slots);
        for (index, river) in model.rivers.iter().enumerate() {
            let can_reuse = |RiverSlot { river: old, .. }: &RiverSlot| {
                let is_same_river = if index == MAIN_RIVER {
                    old.index == MAIN_RIVER
                } else {
                    old.index != MAIN_RIVER && old.data().selection == river.selection
                };
                is_same_river && old.plot.flow == flow
            };
            let mut slot = match old.iter().position(can_reuse) {
                Some(old_index) => old.remove(old_index),
                None => RiverSlot::new(model, index, flow, opacity),
            };
            slot.river.set_model(model, index, now);
            self.slots.push(slot);
        }
        for slot in old {
            self.removed
                .push(RemovedRiver { marks: slot.last_marks, progress: Tween::zero_to_one(now) });
        }
    }

    /// Returns whether anything is still moving.
    pub fn lay_out(
        &mut self,
        frame: &Frame,
        state: &FrameState,
        tallies: &TallyCache,
        area: Rect,
    ) -> bool {
        let now = frame.now;
        self.removed.retain(|river| river.progress.is_moving(now));
        let mut is_moving = !self.removed.is_empty();

        let flow = self.slots[MAIN_RIVER].river.plot.flow;
        let has_axis = [true, state.has_right_axis()];
        let needs_text = [true, state.has_right_axis() || state.shows_lane_names()];
        let right_bank = f32::from(state.has_right_bank());
        let final_parts = Parts { needs_text, has_bars: state.has_bars(), right_bank };
        let tween = self.right_bank.get_or_insert(Tween::at_rest(right_bank.into()));
        let right_bank = tween.animate_to(right_bank.into(), now) as f32;
        is_moving |= tween.is_moving(now);
        let targets = river_rects(flow, area, frame.scale, self.slots.len(), has_axis);
        for (slot, target) in self.slots.iter_mut().zip(targets) {
            let rect = slot.slide_towards(target, flow.orient_rect(area), now);
            slot.river.plot =
                Plot::new(flow, rect, frame.scale, Parts { right_bank, ..final_parts });
            // Blocks are chosen for the final width, so that they do not change as it slides.
            let row_space = state.row_space(&Plot::new(flow, target, frame.scale, final_parts));
            is_moving |= slot.river.lay_out(state, tallies, row_space, now);
            is_moving |= slot.is_moving(now);
        }
        is_moving
    }
}

impl RiverSlot {
    fn new(model: &Arc<Model>, index: usize, flow: Flow, opacity: Tween) -> Self {
        // The first layout replaces all of this but the flow.
        let plot = Plot::new(flow, Rect::default(), 1.0, Parts::default());
        let river = RiverLayout::new(model, index, plot);
        Self { river, edges: None, opacity, last_marks: Arc::default() }
    }

    /// Returns its rectangle in this frame. All three are in river coordinates.
    fn slide_towards(&mut self, target: Rect, area: Rect, now: Seconds) -> Rect {
        let fractions = [target.min.x, target.max.x]
            .map(|x| f64::from((x - area.min.x) / area.width().max(1.0)));
        let edges = self.edges.get_or_insert(fractions.map(Tween::at_rest));
        let [left, right] = [LEFT, RIGHT].map(|side| {
            area.min.x + area.width() * edges[side].animate_to(fractions[side], now) as f32
        });
        Rect::new(left, target.min.y, right, target.max.y).rounded()
    }

    fn is_moving(&self, now: Seconds) -> bool {
        self.edges.iter().flatten().chain([&self.opacity]).any(|tween| tween.is_moving(now))
    }
}
