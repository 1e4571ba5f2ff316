//! Step 5, interact: finds what is under the pointer, and turns gestures into actions.

pub mod gestures;
pub mod picking;
mod tooltip;

use std::sync::Arc;

use glam::Vec2;

use super::Bridges;
use super::explore::RecordSet;
use super::layout::timeline::round_period;
use super::settings::Action;
use crate::analysis::Bins;
use crate::scene::{Cursor, Gesture, Pace, Pick, Tooltip};
use crate::views::Interact;
use gestures::{Drag, Navigator};
use picking::{Hit, Target};

const BANK_HINT: &str = "Drag along the bank to zoom to a period.";
const BRIDGE_HINT: &str = "Click for its records. Scroll to zoom, drag to pan.";
const BLOCK_HINT: &str =
    "Click to narrow. Ctrl+click for a river beside. Right-click for records and more.";
const BRUSH_HINT: &str = "Release to zoom to this period. Esc cancels.";

impl Interact for Bridges {
    fn pick(&self, at: Vec2) -> Pick {
        let Some(state) = &self.frame_state else { return Pick::default() };
        match self.drag {
            Some(Drag::Pan { .. }) => Pick { cursor: Cursor::Grabbing, ..Pick::default() },
            Some(Drag::Brush(period)) => {
                let bins = Bins::new(&self.timeline.axis, state.shared_scale.bank_unit);
                let title = bins.describe(&round_period(period));
                let tooltip = Some(Tooltip { title, rows: Vec::new() });
                Pick { cursor: Cursor::Crosshair, hint: BRUSH_HINT, tooltip }
            }
            None => {
                let Some(hit) = self.hit_test(at) else { return Pick::default() };
                let tooltip = Some(tooltip::tooltip(state, &hit));
                match hit.target {
                    Target::Bank { .. } => {
                        Pick { cursor: Cursor::Crosshair, hint: BANK_HINT, tooltip }
                    }
                    Target::Bridge { .. } => {
                        Pick { cursor: Cursor::Grab, hint: BRIDGE_HINT, tooltip }
                    }
                    Target::Block(_) => Pick { cursor: Cursor::Hand, hint: BLOCK_HINT, tooltip },
                }
            }
        }
    }

    fn item_at(&self, at: Vec2) -> Option<Arc<str>> {
        match self.hit_test(at)?.target {
            Target::Block(hit) if self.drag.is_none() => Some(hit.block.label.clone()),
            _ => None,
        }
    }

    fn respond(&mut self, gesture: Gesture) -> Option<(Action, Pace)> {
        let origin = match gesture {
            Gesture::Click { position: at, opens_beside: beside } => {
                let records = self.records_at(at)?;
                let action =
                    if beside { records.open_beside_action() } else { records.narrow_action() };
                return Some((action?, Pace::Eased));
            }
            Gesture::Zoom { position: at, .. } => at,
            Gesture::Drag { from, .. } => Some(from),
            Gesture::PanStep(_) | Gesture::Key(_) => None,
        };
        let state = self.frame_state.as_ref()?;
        let river = match origin.and_then(|point| picking::hit_test(&self.rivers, state, point)) {
            Some(hit) => hit.river,
            None => self.rivers.main()?,
        };
        let navigator =
            Navigator { timeline: &self.timeline, viewpoint: &self.settings.camera, state, river };
        let (viewpoint, pace) = navigator.respond(gesture, &mut self.drag)?;
        Some((Action::Look(viewpoint), pace))
    }
}

impl Bridges {
    fn hit_test(&self, point: Vec2) -> Option<Hit<'_>> {
        picking::hit_test(&self.rivers, self.frame_state.as_ref()?, point)
    }

    /// The records of the block or the bridge at a screen point.
    pub fn records_at(&self, point: Vec2) -> Option<RecordSet> {
        let Hit { river, target } = self.hit_test(point)?;
        let shared_scale = &self.frame_state.as_ref()?.shared_scale;
        let index = target.bin_index(&shared_scale.bins);
        let mut records = RecordSet {
            model: shared_scale.model.clone(),
            river_index: river.index,
            bins: shared_scale.bins.clone(),
            indices: index..index + 1,
            lane: None,
            item: None,
        };
        if let Target::Block(hit) = target {
            // A river that is not split into lanes is still laid out as one lane.
            records.lane = Some(hit.lane_index).filter(|&lane| lane < river.data().lanes.len());
            records.item = Some(hit.block.label.clone());
        }
        Some(records)
    }
}
