//! Offers the river to sheets as cells: a row for each period, and a key for each topic.
//!
//! The grain is the name of the periods' unit, such as `week`.

use std::ops::Range;
use std::sync::Arc;

use glam::{dvec2, vec2};

use super::Topics;
use super::draw::strips::Strips;
use super::layout::river::River;
use super::model::{Model, Step};
use super::settings::Action;
use crate::analysis::{BinUnit, Bins};
use crate::scene::{
    AxisMap, CellBlock, CellLayout, CellOutline, CellValues, Cells, Interval, KeyedRows, ROWS,
    identity_hash,
};
use crate::views::Compare;

/// The map from periods to pixels has at most about this many knots.
const MAX_KNOTS: i64 = 1000;
const SAMPLES_PER_OUTLINE: usize = 5;
/// `look_at` shows at least this many times the length of the periods.
const LOOK_MARGIN: f64 = 1.3;

impl Compare for Topics {
    fn grain(&self) -> String {
        BinUnit::for_span(&self.model.posts.records.zoom_levels, self.camera.target().length())
            .to_string()
    }

    fn cells(&self, grain: &str) -> Option<Cells> {
        let bins = self.bins_for_grain(grain)?;
        let river = self.shown_river().cloned();
        let fitted_steps = river.as_ref().map(|river| (river.stride, river.steps.len()));
        let identity = identity_hash((self.model.identity, fitted_steps, bins.unit));
        let values = PeriodValues { model: self.model.clone(), river, bins };
        Some(Cells { identity, values: CellValues::Keyed(Arc::new(values)) })
    }

    fn cell_layout(&self, grain: &str) -> Option<CellLayout> {
        let bins = self.bins_for_grain(grain)?;
        let plot = &self.last_frame.plot;
        let visible = plot.visible_bins(&bins);
        let stride = ((visible.end - visible.start) / MAX_KNOTS + 1) as usize;
        let knot = |row: i64| dvec2(row as f64, plot.x(bins.start(row) as f64).into());
        let rows =
            AxisMap(visible.clone().step_by(stride).chain([visible.end]).map(knot).collect());
        // The one column is as high as the river.
        let columns =
            AxisMap(vec![dvec2(0.0, plot.river.min.y.into()), dvec2(1.0, plot.river.max.y.into())]);
        Some(CellLayout { viewport: plot.river, axes: [columns, rows], is_transposed: true })
    }

    fn cell_outlines(&self) -> Vec<CellOutline> {
        let lifted_layout = self.last_frame.lifted_layout.clone();
        match lifted_layout.or_else(|| self.cell_layout(&self.grain())) {
            Some(layout) => strip_outlines(&self.last_frame.strips, &layout, self.topic_names()),
            None => Vec::new(),
        }
    }

    fn look_at(&self, grain: &str, block: CellBlock) -> Option<Action> {
        let bins = self.bins_for_grain(grain)?;
        let rows = block.range(ROWS);
        let period =
            Interval { start: bins.start(rows.start) as f64, end: bins.start(rows.end) as f64 };
        let length = self.camera.target().length().max(LOOK_MARGIN * period.length());
        Some(self.show_period(Interval::anchored(period.value_at(0.5), 0.5, length)))
    }
}

impl Topics {
    /// None if the grain is no unit of this data's times.
    pub(super) fn bins_for_grain(&self, grain: &str) -> Option<Bins> {
        let axis = &self.model.bins.axis;
        let unit: BinUnit = grain.parse().ok()?;
        unit.fits_axis(axis).then(|| Bins::new(axis, unit))
    }
}

/// Each topic's net power or number of posts, by period.
struct PeriodValues {
    model: Arc<Model>,
    /// Without a river, the values are numbers of posts.
    river: Option<Arc<River>>,
    bins: Bins,
}

impl PeriodValues {
    /// The mean over the steps in a period. A period between steps takes the nearest one, and one
    /// outside the river has no values.
    fn mean_powers(&self, river: &River, row: i64) -> Vec<f64> {
        let period = self.bins.period(row);
        let mut steps: Vec<&Step> =
            river.steps.iter().filter(|step| period.contains(&step.middle)).collect();
        if steps.is_empty() {
            let middle = self.bins.time_at(row as f64 + 0.5);
            if !river.layout.span.contains(&middle) {
                return Vec::new();
            }
            steps.push(river.nearest_step(middle));
        }
        let mean = |topic: usize| {
            steps.iter().map(|step| step.fits[topic].powers.net()).sum::<f64>() / steps.len() as f64
        };
        (0..self.model.posts.topics.len()).map(mean).collect()
    }
}

impl KeyedRows for PeriodValues {
    fn rows(&self) -> Range<i64> {
        self.bins.covering(&self.model.posts.extent())
    }

    fn row(&self, row: i64) -> Vec<(Arc<str>, f64)> {
        let posts = &self.model.posts;
        let values = match &self.river {
            Some(river) => self.mean_powers(river, row),
            None => posts.count_in(&self.bins.period(row)),
        };
        posts.topics.iter().cloned().zip(values).collect()
    }

    fn describe(&self, rows: Range<i64>) -> String {
        self.bins.describe(&(self.bins.start(rows.start)..self.bins.start(rows.end)))
    }

    fn meaning(&self) -> String {
        if self.river.is_some() { "power".into() } else { self.model.posts.unit().into() }
    }
}

/// Cuts each strip into short quadrilaterals, each assigned to the period at its centre.
fn strip_outlines(strips: &Strips, layout: &CellLayout, names: &[Arc<str>]) -> Vec<CellOutline> {
    let last_sample = strips.xs.len().saturating_sub(1);
    let mut outlines = Vec::new();
    for (sections, name) in strips.sections.iter().zip(names) {
        for start in (0..last_sample).step_by(SAMPLES_PER_OUTLINE) {
            let end = (start + SAMPLES_PER_OUTLINE).min(last_sample);
            let section = sections[start];
            let is_outside_gap = section.side.abs().max(1.0 - section.power_mode) > 0.5;
            if section.presence > 0.5 && is_outside_gap {
                let top = |sample: usize| vec2(strips.xs[sample], sections[sample].top);
                let bottom = |sample: usize| vec2(strips.xs[sample], sections[sample].bottom);
                let corners = [top(start), top(end), bottom(end), bottom(start)];
                let row = layout.cell_at(top(start).midpoint(bottom(end)))[ROWS];
                outlines.push(CellOutline { corners, row, key: name.clone() });
            }
        }
    }
    outlines
}
