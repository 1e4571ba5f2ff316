//! What one picture of bridges tells another, so that the two share a scale and line up.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use super::blocks::RowSpace;
use super::plot::Plot;
use crate::analysis::{BinUnit, Bins};
use crate::scene::Interval;
use crate::util::Map;
use crate::views::bridges::model::Model;
use crate::views::bridges::model::tally::Tally;
use crate::views::bridges::model::tally_cache::TallyCache;

pub struct SharedScale {
    pub model: Arc<Model>,
    /// Of the bridges.
    pub bins: Bins,
    /// The visible period.
    pub period: Interval,
    /// The same as fractional bin indices.
    pub period_in_bins: Interval,
    pub bank_unit: BinUnit,
    pub rivers: Vec<RiverScale>,
    /// Set if the picture is some bridges that were lifted as a sheet.
    pub lifted: Option<LiftedRange>,
    /// Set once the main river is laid out, for the sheets that lie on it.
    pub main_river: OnceLock<MainRiverLayout>,
}

pub struct LiftedRange {
    pub indices: Range<i64>,
    /// By how many bins the sheet has been moved. None where it lies beside the river.
    pub shift: Option<i64>,
}

pub struct MainRiverLayout {
    pub plot: Plot,
    pub row_space: RowSpace,
    pub across: Interval,
    /// The value of a bar of full length.
    pub bar_max: f64,
}

pub struct RiverScale {
    /// By bin index.
    pub tallies: Map<i64, Arc<Tally>>,
    pub peaks: Peaks,
}

/// The largest values in view.
#[derive(Clone, Copy, Default)]
pub struct Peaks {
    pub bank: f64,
    /// Without its sign.
    pub bar: f64,
}

impl SharedScale {
    /// By how many bins its bridges have been moved. None if they lie beside the river.
    pub fn shift(&self) -> Option<i64> {
        self.lifted.as_ref().map_or(Some(0), |lifted| lifted.shift)
    }
}

impl RiverScale {
    /// Takes the tallies that are ready among `nearby`, and the longest bar among `visible`.
    pub fn new(
        cache: &TallyCache,
        river_index: usize,
        unit: BinUnit,
        nearby: Range<i64>,
        visible: Range<i64>,
        bank_peak: f64,
    ) -> Self {
        let tallies: Map<i64, Arc<Tally>> = nearby
            .filter_map(|index| Some((index, cache.get(river_index, unit, index)?.clone())))
            .collect();
        let bars =
            visible.filter_map(|index| tallies.get(&index)).flat_map(|tally| tally.bars).flatten();
        let peaks = Peaks { bank: bank_peak, bar: bars.map(f64::abs).fold(0.0, f64::max) };
        Self { tallies, peaks }
    }
}
