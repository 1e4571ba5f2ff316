//! The layout by volume: the numbers of posts as a streamgraph.

use std::sync::Arc;

use super::strips::{Section, StripLayout};
use crate::analysis::{BinUnit, Bins};
use crate::scene::Interval;
use crate::views::topics::model::Model;

/// The unit is the one that would suit this share of the period in view.
const UNIT_SPAN_SHARE: f64 = 0.25;
/// In the full period.
pub const MAX_BINS: f64 = 50_000.0;
/// More bins would be narrower than the strips' samples, so even a unit that the user names gives
/// way to a coarser one.
const MAX_BINS_IN_VIEW: f64 = 400.0;
/// A partly covered bin is scaled up as if it were covered at least this much.
const MIN_COVERAGE: f64 = 0.1;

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

        // A partly covered first or last bin is scaled up, so that the stream does not dip there.
        let full_period = model.full_period();
        let scale_up = |(counts, bin): (&Vec<f64>, i64)| {
            let coverage = coverage(&bins, bin, full_period);
            counts.iter().map(|count| count / coverage).collect()
        };
        let heights: Vec<Vec<f64>> = counts.iter().zip(indices.clone()).map(scale_up).collect();
        let tallest = heights.iter().map(|bin| bin.iter().sum::<f64>()).fold(1.0, f64::max) as f32;

        let order = inside_out_order(posts.topics.len());
        let layout = StripLayout {
            times: indices.clone().map(|bin| bins.time_at(bin as f64 + 0.5)).collect(),
            sections: heights.iter().map(|heights| stack_centred(heights, &order)).collect(),
            reach: [0.52 * tallest; 2],
            span: bins.start(indices.start) as f64..bins.start(indices.end) as f64,
            is_power: false,
        };
        Self { bins, first_bin: indices.start, counts, layout: Arc::new(layout) }
    }
}

/// The unit for the current zoom: `requested` if it can be drawn, and otherwise an automatic one.
pub fn choose_unit(model: &Model, visible_length: f64, requested: Option<BinUnit>) -> BinUnit {
    let records = &model.posts.records;
    let full_length = model.full_period().length();
    let is_countable = |unit: BinUnit| full_length / (unit.length() as f64) < MAX_BINS;
    if let Some(unit) = requested
        && unit.fits_axis(&records.axis)
        && visible_length / (unit.length() as f64) < MAX_BINS_IN_VIEW
        && is_countable(unit)
    {
        return unit;
    }
    let min_span = full_length / MAX_BINS * 25.0;
    let unit =
        BinUnit::for_span(&records.zoom_levels, (UNIT_SPAN_SHARE * visible_length).max(min_span));
    let model_unit = model.bins.unit;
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

/// The sections by topic, stacked symmetrically about the middle line.
fn stack_centred(heights: &[f64], order: &[usize]) -> Vec<Section> {
    let mut sections = vec![Section::default(); heights.len()];
    let mut top = heights.iter().sum::<f64>() as f32 / 2.0;
    for &topic in order {
        let bottom = top - heights[topic] as f32;
        sections[topic] = Section { top, bottom, ..Section::default() };
        top = bottom;
    }
    sections
}
