//! The first pass of a frame: chooses the levels of detail, and asks for the tallies in view.

use std::sync::{Arc, OnceLock};

use crate::analysis::Bins;
use crate::scene::{Interval, Seconds};
use crate::views::bridges::Bridges;
use crate::views::bridges::layout::frame_state::FrameState;
use crate::views::bridges::layout::levels::Level;
use crate::views::bridges::layout::peers::Peers;
use crate::views::bridges::layout::river::RiverLayout;
use crate::views::bridges::layout::shared_scale::{RiverScale, SharedScale};
use crate::views::bridges::layout::timeline::{round_period, with_margin};
use crate::work::Workers;

/// A level that is fading out is gone by the time that it would show this many bins.
const MAX_FADING_BRIDGES: f64 = 120.0;
const MAX_FADING_BANK_POINTS: f64 = 1500.0;

impl Bridges {
    /// Its peers are not known yet, and are left empty.
    pub(super) fn next_frame_state(&mut self, now: Seconds, workers: &Workers) -> FrameState {
        let period = self.camera_along.interval(now);
        self.tallies.begin_frame(workers);
        let levels = self.advance_bridge_levels(period, now);
        self.tallies.end_frame(&self.model, workers);
        self.bank_levels.set_target(&self.timeline.bank_bins(period.length()), now);
        let bank_levels = self.bank_levels.advance(period, MAX_FADING_BANK_POINTS, now);

        let target_level = &levels[levels.len() - 1];
        let target_bank_level = &bank_levels[bank_levels.len() - 1];
        FrameState {
            shared_scale: Arc::new(self.shared_scale(period, target_level, target_bank_level)),
            peers: Peers::default(),
            across: self.camera_across.interval(now),
            across_target: self.camera_across.target(),
            levels,
            bank_levels,
        }
    }

    /// Changes unit only once the new unit's tallies are ready, unless the old bridges have become
    /// too many or too few to keep showing.
    fn advance_bridge_levels(&mut self, period: Interval, now: Seconds) -> Vec<Level> {
        let nearby = |bins: &Bins| with_margin(&bins.covering(&round_period(period)), 1);
        let ideal = self.timeline.bridge_bins(period.length());
        let is_ready = self.tallies.request(&self.model, &ideal, nearby(&ideal));
        let can_wait = self.bridge_levels.target().is_some_and(|current| {
            let bridge_count = period.length() / current.unit.length() as f64;
            current.axis == ideal.axis && (2.0..MAX_FADING_BRIDGES / 2.0).contains(&bridge_count)
        });
        if is_ready || !can_wait {
            self.bridge_levels.set_target(&ideal, now);
        }
        let levels = self.bridge_levels.advance(period, MAX_FADING_BRIDGES, now);
        if let Some(current) = levels.last().filter(|current| current.bins != ideal) {
            self.tallies.request(&self.model, &current.bins, nearby(&current.bins));
        }
        levels
    }

    fn shared_scale(&mut self, period: Interval, level: &Level, bank_level: &Level) -> SharedScale {
        let river_scale = |river: &mut RiverLayout| {
            RiverScale::new(
                &self.tallies,
                river.index,
                level.bins.unit,
                with_margin(&level.visible, 1),
                level.visible.clone(),
                river.banks.peak(bank_level),
            )
        };
        SharedScale {
            rivers: self.rivers.iter_mut().map(river_scale).collect(),
            model: self.model.clone(),
            bins: level.bins.clone(),
            period,
            period_in_bins: Interval {
                start: level.bins.position(period.start),
                end: level.bins.position(period.end),
            },
            bank_unit: bank_level.bins.unit,
            lifted: None,
            main_river: OnceLock::new(),
        }
    }
}
