//! The layout by volume: the numbers of posts as a streamgraph.

use std::ops::Range;
use std::sync::Arc;

use super::strips::{StripLayout, stack_centred};
use crate::analysis::{BinUnit, Bins};
use crate::scene::Interval;
use crate::views::topics::model::Model;
use crate::views::topics::read::Counted;

/// The unit is the one that would suit this share of the period in view.
const UNIT_SPAN_SHARE: f64 = 0.25;
/// In the full period.
pub const MAX_BINS: f64 = 50_000.0;
/// More bins would be narrower than the strips' samples, so even a unit that the user names gives
/// way to a coarser one.
const MAX_BINS_IN_VIEW: f64 = 400.0;
/// A partly covered bin is scaled up as if it were covered at least this much.
const MIN_COVERAGE: f64 = 0.1;
/// Counted data is drawn step by step while no more than this many are in view.
const MAX_STEPS_IN_VIEW: f64 = 300.0;
/// Heights and their sums must fit into an `f32`.
const HEIGHTS: Range<f64> = 1e-30..1e30;

pub struct Volume {
    pub bins: Bins,
    pub first_bin: i64,
    /// By bin, starting from `first_bin`, and by topic.
    pub counts: Vec<Vec<f64>>,
    pub layout: Arc<StripLayout>,
}

impl Volume {
    pub fn new(model: &Model, bins: Bins) -> Self {
        let posts = &model.posts;
        let indices = bins.covering(&posts.extent());
        let counts: Vec<Vec<f64>> =
            indices.clone().map(|bin| posts.count_in(&bins.period(bin))).collect();

        let heights = match &posts.counted {
            Some(counted) => means_per_step(counted, &bins, indices.clone(), &counts),
            None => rates(model, &bins, indices.clone(), &counts),
        };
        let totals = heights.iter().map(|bin| bin.iter().sum::<f64>());
        let tallest = totals.fold(0.0, f64::max).clamp(HEIGHTS.start, HEIGHTS.end) as f32;

        let order = inside_out_order(posts.topics.len());
        let stack = |heights: &Vec<f64>| {
            let narrow = |height: &f64| height.min(HEIGHTS.end) as f32;
            stack_centred(&heights.iter().map(narrow).collect::<Vec<_>>(), &order)
        };
        let layout = StripLayout {
            times: indices.clone().map(|bin| bins.time_at(bin as f64 + 0.5)).collect(),
            sections: heights.iter().map(stack).collect(),
            reach: [0.52 * tallest; 2],
            span: bins.start(indices.start) as f64..bins.start(indices.end) as f64,
            is_power: false,
            order,
        };
        Self { bins, first_bin: indices.start, counts, layout: Arc::new(layout) }
    }
}

/// A partly covered first or last bin is scaled up, so that the stream does not dip there.
fn rates(model: &Model, bins: &Bins, indices: Range<i64>, counts: &[Vec<f64>]) -> Vec<Vec<f64>> {
    let full_period = model.full_period();
    let scale_up = |(counts, bin): (&Vec<f64>, i64)| {
        let coverage = coverage(bins, bin, full_period);
        counts.iter().map(|count| count / coverage).collect()
    };
    counts.iter().zip(indices).map(scale_up).collect()
}

/// Each topic's mean over those steps of a bin in which its value is known. A bin with none lies on
/// the line between its neighbours, or at 0 before the topic's first value and after its last.
fn means_per_step(
    counted: &Counted,
    bins: &Bins,
    indices: Range<i64>,
    counts: &[Vec<f64>],
) -> Vec<Vec<f64>> {
    let mut means = counts.to_vec();
    let mut last_known = vec![None; counts.first().map_or(0, Vec::len)];
    for (index, bin) in indices.enumerate() {
        let steps = counted.steps.within(&bins.period(bin));
        for (topic, last_known) in last_known.iter_mut().enumerate() {
            let known_count = counted.known_count(topic, &steps);
            if known_count == 0 {
                continue;
            }
            let mean = counts[index][topic] / known_count as f64;
            means[index][topic] = mean;
            let Some(previous) = last_known.replace(index) else { continue };
            let start = means[previous][topic];
            let slope = (mean - start) / (index - previous) as f64;
            for (distance, between) in means[previous..index].iter_mut().enumerate() {
                between[topic] = start + slope * distance as f64;
            }
        }
    }
    means
}

/// The unit for the current zoom: `requested` if it can be drawn, and otherwise an automatic one.
pub fn choose_unit(model: &Model, visible_length: f64, requested: Option<BinUnit>) -> BinUnit {
    let records = &model.posts.records;
    let full_length = model.full_period().length();
    let is_countable = |unit: BinUnit| full_length / (unit.length() as f64) < MAX_BINS;
    if let Some(unit) = requested.map(|unit| records.fit_unit(unit))
        && unit.fits_axis(&records.axis)
        && visible_length / (unit.length() as f64) < MAX_BINS_IN_VIEW
        && is_countable(unit)
    {
        return unit;
    }
    let model_unit = model.bins.unit;
    if model.posts.counted.is_some() {
        let coarser = records.zoom_levels.iter().filter(|unit| unit.length() > model_unit.length());
        let can_draw = |unit: &&BinUnit| {
            visible_length / (unit.length() as f64) <= MAX_STEPS_IN_VIEW && is_countable(**unit)
        };
        if let Some(&unit) = [&model_unit].into_iter().chain(coarser).find(can_draw) {
            return unit;
        }
    }
    let min_span = full_length / MAX_BINS * 25.0;
    let unit =
        BinUnit::for_span(&records.zoom_levels, (UNIT_SPAN_SHARE * visible_length).max(min_span));
    if unit.length() < model_unit.length() && is_countable(model_unit) { model_unit } else { unit }
}

/// The share of a bin that lies in a period.
fn coverage(bins: &Bins, bin: i64, period: Interval) -> f64 {
    let start = bins.start(bin) as f64;
    let end = bins.start(bin + 1) as f64;
    ((end.min(period.end) - start.max(period.start)) / (end - start)).clamp(MIN_COVERAGE, 1.0)
}

/// From the top, such as 3, 1, 0, 2, 4. The largest topics lie in the middle, which bends least.
fn inside_out_order(topic_count: usize) -> Vec<usize> {
    let odd = (1..topic_count).step_by(2);
    let even = (0..topic_count).step_by(2);
    odd.rev().chain(even).collect()
}
