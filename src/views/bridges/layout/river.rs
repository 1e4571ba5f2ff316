//! The layout of one river: its banks, and its bridges at each level in view.

use std::sync::Arc;

use super::banks::Banks;
use super::blocks::RowSpace;
use super::bridge::Bridge;
use super::frame_state::FrameState;
use super::levels::Level;
use super::metrics::BridgeMetrics;
use super::peers::PairedBridge;
use super::plot::Plot;
use super::shared_scale::MainRiverLayout;
use super::time_warp::TimeWarp;
use super::timeline::with_margin;
use crate::analysis::BinUnit;
use crate::scene::{CellOutline, Seconds, Tween, round_up_to_nice};
use crate::util::Map;
use crate::views::bridges::model::river::River;
use crate::views::bridges::model::tally_cache::TallyCache;
use crate::views::bridges::model::{MAIN_RIVER, Model};

pub struct RiverLayout {
    /// Among the model's rivers.
    pub index: usize,
    pub plot: Plot,
    pub banks: Banks,
    pub previous_banks: Option<FadingBanks>,
    /// By unit and bin index.
    pub bridges: Map<(BinUnit, i64), Bridge>,
    /// The value of a bar of full length.
    pub bar_maxima: Map<BinUnit, Tween>,
    /// One for each level.
    warps: Vec<LevelWarp>,
}

/// The banks of the previous selection, while they fade out.
pub struct FadingBanks {
    pub banks: Banks,
    /// From 0 to 1, when they are gone.
    pub progress: Tween,
}

struct LevelWarp {
    warp: TimeWarp,
    share: f64,
}

impl RiverLayout {
    pub fn new(model: &Arc<Model>, index: usize, plot: Plot) -> Self {
        Self {
            index,
            plot,
            banks: Banks::new(model, &model.rivers[index]),
            previous_banks: None,
            bridges: Map::default(),
            bar_maxima: Map::default(),
            warps: Vec::new(),
        }
    }

    /// The model's river that it shows.
    pub fn data(&self) -> &Arc<River> {
        &self.banks.river
    }

    /// Shows a river of another model, cross-fading the banks if its records differ.
    pub fn set_model(&mut self, model: &Arc<Model>, index: usize, now: Seconds) {
        self.index = index;
        let river = &model.rivers[index];
        if !Arc::ptr_eq(self.data(), river) {
            let banks = std::mem::replace(&mut self.banks, Banks::new(model, river));
            self.previous_banks = Some(FadingBanks { banks, progress: Tween::zero_to_one(now) });
        }
    }

    /// Where the blocks of the target level lie on screen.
    pub fn cell_outlines(&self, state: &FrameState) -> Vec<CellOutline> {
        let Some(level) = state.levels.last() else { return Vec::new() };
        let mut outlines = Vec::new();
        for index in level.visible.clone() {
            if let Some(bridge) = self.bridges.get(&(level.bins.unit, index)) {
                outlines.extend(bridge.cell_outlines(&self.plot, state.across, index));
            }
        }
        outlines
    }

    /// Where a time lies among the bridges, as a fraction of the river's length. During a
    /// cross-fade it is a blend of the levels' positions.
    pub fn fraction_of(&self, time: f64) -> f64 {
        self.warps.iter().map(|level| level.share * level.warp.fraction_of(time)).sum()
    }

    /// The inverse of `fraction_of`, for the target level.
    pub fn time_at(&self, fraction: f64) -> Option<f64> {
        self.warps.last().map(|level| level.warp.time_at(fraction))
    }

    /// Lays out everything in view for this frame. Returns whether anything is still moving.
    pub fn lay_out(
        &mut self,
        state: &FrameState,
        tallies: &TallyCache,
        row_space: RowSpace,
        now: Seconds,
    ) -> bool {
        self.drop_distant_bridges(state);
        self.warps.clear();
        for level in &state.levels {
            let warp = self.update_metrics(state, level, now);
            self.warps.push(LevelWarp { warp, share: level.share });
        }
        let mut is_moving = false;
        for level in &state.levels {
            is_moving |= self.lay_out_bridges(state, level, tallies, row_space, now);
        }

        let peaks = state.peers.peaks(&state.shared_scale, self.index);
        self.banks.set_peak(&state.bank_levels, peaks.bank, now);
        self.previous_banks.take_if(|previous| !previous.progress.is_moving(now));
        let bar_max = self.set_bar_peak(state, peaks.bar, now);
        if self.index == MAIN_RIVER {
            state.shared_scale.main_river.get_or_init(|| MainRiverLayout {
                plot: self.plot,
                row_space,
                across: state.across,
                bar_max: bar_max.value(now),
            });
        }
        is_moving || bar_max.is_moving(now) || self.previous_banks.is_some()
    }

    fn drop_distant_bridges(&mut self, state: &FrameState) {
        self.bridges.retain(|(unit, index), _| {
            let is_near = |level: &Level| {
                level.bins.unit == *unit && with_margin(&level.visible, 2).contains(index)
            };
            state.levels.iter().any(is_near)
        });
    }

    /// Creates or updates the bridges of one level. Returns the warp that their weights give.
    fn update_metrics(&mut self, state: &FrameState, level: &Level, now: Seconds) -> TimeWarp {
        let bins = &level.bins;
        let is_target = state.is_target(level);
        TimeWarp::new(bins, state.shared_scale.period, self.plot.min_bridge_share(), |index| {
            let metrics = || {
                let paired = paired_bridges(state, is_target, self.index, index);
                BridgeMetrics::new(state.model(), &self.banks.river, bins, index, &paired)
            };
            let bridge = self
                .bridges
                .entry((bins.unit, index))
                .and_modify(|bridge| {
                    // A level that is fading out keeps its shape.
                    if is_target {
                        bridge.set_metrics(metrics(), now);
                    }
                })
                .or_insert_with(|| Bridge::new(metrics()));
            bridge.weight(now)
        })
    }

    /// Returns whether any of the level's bridges is still moving.
    fn lay_out_bridges(
        &mut self,
        state: &FrameState,
        level: &Level,
        tallies: &TallyCache,
        row_space: RowSpace,
        now: Seconds,
    ) -> bool {
        let plot = self.plot;
        let unit = level.bins.unit;
        let is_target = state.is_target(level);
        let on_bank = |time: f64| plot.along(state.shared_scale.period.fraction_of(time));
        let mut is_moving = false;
        for index in level.visible.clone() {
            let start = level.bins.start(index) as f64;
            let end = level.bins.start(index + 1) as f64;
            let slot = plot.along(self.fraction_of(start))..plot.along(self.fraction_of(end));
            let Some(bridge) = self.bridges.get_mut(&(unit, index)) else { continue };
            if let Some(tally) = tallies.get(self.index, unit, index)
                && (is_target || bridge.tally.is_none())
            {
                let paired = paired_bridges(state, is_target, self.index, index);
                let compared = paired.iter().filter_map(PairedBridge::tally);
                bridge.set_tally(tally, compared, row_space, now);
            }
            is_moving |= bridge.lay_out(&plot, slot, on_bank(start)..on_bank(end), now);
        }
        is_moving
    }

    /// Starts towards a scale that holds `peak`. Returns the target level's maximum.
    fn set_bar_peak(&mut self, state: &FrameState, peak: f64, now: Seconds) -> Tween {
        self.bar_maxima.retain(|unit, _| state.levels.iter().any(|level| level.bins.unit == *unit));
        let target = round_up_to_nice(peak);
        let unit = state.shared_scale.bins.unit;
        let max = self.bar_maxima.entry(unit).or_insert(Tween::at_rest(target));
        max.set_target(target, now);
        *max
    }
}

/// Only the target level is compared with other pictures.
fn paired_bridges(
    state: &FrameState,
    is_target_level: bool,
    river_index: usize,
    bin_index: i64,
) -> Vec<PairedBridge<'_>> {
    if !is_target_level {
        return Vec::new();
    }
    state.peers.paired(&state.shared_scale, river_index, bin_index).collect()
}
