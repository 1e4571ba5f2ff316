//! The shape of one bridge and of its lanes, animated towards its counts.

use std::ops::Range;
use std::sync::Arc;

use super::block_row::{BlockRow, VisibleBlock};
use super::blocks::RowSpace;
use super::footprint::Footprint;
use super::gutter_text::GutterTexts;
use super::metrics::BridgeMetrics;
use super::plot::{INWARD, Plot};
use crate::scene::{CellOutline, Interval, Seconds, Tween};
use crate::views::bridges::model::tally::Tally;
use crate::views::bridges::read::streams::{LEFT, RIGHT};

/// In points.
pub const MAX_BRIDGE_GAP: f32 = 9.0;
const MAX_LANE_GAP: f32 = 1.5;
/// Added to each lane's share of the records, to keep a small lane thick enough to read.
const MIN_LANE_WEIGHT: f64 = 0.7;

pub struct Bridge {
    pub volumes: [u64; 2],
    /// None until it has been counted.
    pub tally: Option<Arc<Tally>>,
    pub lanes: Vec<Lane>,
    weight: Tween,
    trends: [Tween; 2],
    /// The value of each side's corner bar.
    pub bars: [Tween; 2],
    pub gutter_texts: Option<GutterTexts>,
    pub gutter_opacity: Option<Tween>,
    /// The default until it is first laid out.
    pub footprint: Footprint,
    /// Where its period lies on the banks, along the river.
    pub on_bank: Range<f32>,
}

pub struct Lane {
    pub row: BlockRow,
    /// Sets its thickness, relative to the other lanes.
    weight: Tween,
    pub footprint: Footprint,
}

impl Bridge {
    pub fn new(metrics: BridgeMetrics) -> Self {
        Self {
            volumes: metrics.volumes,
            tally: None,
            lanes: Vec::new(),
            weight: Tween::at_rest(metrics.weight),
            trends: metrics.trends.map(Tween::at_rest),
            bars: [Tween::at_rest(0.0); 2],
            gutter_texts: None,
            gutter_opacity: None,
            footprint: Footprint::default(),
            on_bank: 0.0..0.0,
        }
    }

    pub fn set_metrics(&mut self, metrics: BridgeMetrics, now: Seconds) {
        self.volumes = metrics.volumes;
        self.weight.set_target(metrics.weight, now);
        for (trend, target) in self.trends.iter_mut().zip(metrics.trends) {
            trend.set_target(target, now);
        }
    }

    /// Starts to move the bars and the blocks towards `tally`. `compared` has the tallies of the
    /// bridges that this one is compared with. A bridge that is new on screen jumps there.
    pub fn set_tally<'a>(
        &mut self,
        tally: &'a Arc<Tally>,
        compared: impl Iterator<Item = &'a Arc<Tally>>,
        space: RowSpace,
        now: Seconds,
    ) {
        let is_new = self.footprint == Footprint::default();
        for (bar, value) in self.bars.iter_mut().zip(tally.bars) {
            let value = value.unwrap_or(0.0);
            if is_new {
                *bar = Tween::at_rest(value);
            }
            bar.set_target(value, now);
        }
        let comparable = compared.filter(|other| other.lanes.len() == tally.lanes.len());
        let tallies: Vec<&Arc<Tally>> = std::iter::once(tally).chain(comparable).collect();
        self.set_lanes(&tallies, space, is_new, now);
        self.tally = Some(tally.clone());
    }

    /// `tallies` has this bridge's own first. All have the same number of lanes.
    fn set_lanes(&mut self, tallies: &[&Arc<Tally>], space: RowSpace, is_new: bool, now: Seconds) {
        let lane_count = tallies[0].lanes.len();
        let records_in = |lane: usize| {
            tallies.iter().flat_map(|tally| tally.lanes[lane].records).sum::<u64>() as f64
        };
        let total = (0..lane_count).map(records_in).sum::<f64>().max(1.0);
        for index in 0..lane_count {
            let records = records_in(index);
            let weight = if records > 0.0 { MIN_LANE_WEIGHT + records / total } else { 0.0 };
            if index == self.lanes.len() {
                self.lanes.push(Lane {
                    row: BlockRow::default(),
                    weight: Tween::at_rest(if is_new { weight } else { 0.0 }),
                    footprint: Footprint::default(),
                });
            }
            let counts = tallies.iter().map(|tally| tally.lanes[index].clone()).collect();
            self.lanes[index].weight.set_target(weight, now);
            self.lanes[index].row.set_target(counts, space, is_new, now);
        }

        // Surplus lanes shrink to nothing before they are removed.
        for lane in &mut self.lanes[lane_count..] {
            lane.weight.set_target(0.0, now);
        }
        while self.lanes[lane_count..].last().is_some_and(|lane| !lane.weight.is_moving(now)) {
            self.lanes.pop();
        }
    }

    /// See [`BridgeMetrics::weight`].
    pub fn weight(&self, now: Seconds) -> f64 {
        self.weight.value(now)
    }

    /// Puts the bridge in `slot`, along the river. Returns whether any part of it is still moving.
    pub fn lay_out(
        &mut self,
        plot: &Plot,
        slot: Range<f32>,
        on_bank: Range<f32>,
        now: Seconds,
    ) -> bool {
        let gap = (MAX_BRIDGE_GAP * plot.scale).min(0.17 * (slot.end - slot.start));
        let start = slot.start + gap / 2.0;
        let end = slot.end - gap / 2.0;
        let max_slant = plot.max_slant.min(0.24 * (end - start));
        let slants = [LEFT, RIGHT]
            .map(|side| max_slant * self.trends[side].value(now) as f32 * INWARD[side]);
        self.footprint = Footprint {
            start,
            end,
            start_corners: [LEFT, RIGHT].map(|side| plot.bridge_end(side) - slants[side]),
            end_corners: [LEFT, RIGHT].map(|side| plot.bridge_end(side) + slants[side]),
        };
        self.on_bank = on_bank;
        self.lay_out_lanes(plot, now);

        let mut tweens = [&self.weight].into_iter().chain(&self.trends).chain(&self.bars);
        tweens.any(|tween| tween.is_moving(now))
            || self.lanes.iter().any(|lane| lane.row.is_moving() || lane.weight.is_moving(now))
    }

    fn lay_out_lanes(&mut self, plot: &Plot, now: Seconds) {
        let total_weight: f64 = self.lanes.iter().map(|lane| lane.weight.value(now)).sum();
        let gap = self.lane_gap(plot);
        let mut start = self.footprint.start;
        for lane in &mut self.lanes {
            let share = (lane.weight.value(now) / total_weight.max(1e-9)) as f32;
            let pitch = (self.footprint.thickness() + gap) * share;
            lane.footprint = self.footprint.slice(start, start + (pitch - gap).max(0.0));
            lane.row.advance(now);
            start += pitch;
        }
    }

    pub fn lane_gap(&self, plot: &Plot) -> f32 {
        (MAX_LANE_GAP * plot.scale).min(0.05 * self.footprint.thickness())
    }

    /// Where its blocks lie on screen, for the back of a sheet.
    pub fn cell_outlines(
        &self,
        plot: &Plot,
        across: Interval,
        bin_index: i64,
    ) -> impl Iterator<Item = CellOutline> {
        self.lanes.iter().flat_map(move |lane| {
            let outline = move |VisibleBlock { block, slot, .. }| CellOutline {
                corners: lane.footprint.screen_corners(plot.flow, slot.start, slot.end),
                row: bin_index,
                key: block.label.clone(),
            };
            lane.row.visible_blocks(across).map(outline)
        })
    }
}
