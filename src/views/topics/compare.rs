//! The river as cells for sheets: a row for each period, and a key for each topic.

use std::ops::Range;
use std::sync::Arc;

use glam::{dvec2, vec2};

use super::model::Model;
use super::plot::Plot;
use super::river::River;
use super::strips::Strips;
use crate::analysis::Bins;
use crate::scene::{AxisMap, CellLayout, CellOutline, Cells, Keyed, ROWS, Values, identity_of};

struct Periods {
    model: Arc<Model>,
    /// Without it, the values are volumes.
    river: Option<Arc<River>>,
    bins: Bins,
}

pub fn cells(model: &Arc<Model>, river: Option<Arc<River>>, bins: Bins) -> Cells {
    let identity = identity_of((
        model.identity,
        river.as_ref().map(|river| (river.stride, river.steps.len())),
        bins.unit,
    ));
    Cells {
        identity,
        values: Values::Keyed(Arc::new(Periods { model: model.clone(), river, bins })),
    }
}

impl Keyed for Periods {
    fn rows(&self) -> Range<i64> {
        self.bins.covering(&self.model.posts.extent())
    }

    fn row(&self, row: i64) -> Vec<(Arc<str>, f64)> {
        let (posts, period) = (&self.model.posts, self.bins.period(row));
        let values = match &self.river {
            None => posts.count(posts.within(&period).iter().copied()),
            Some(river) => {
                let middle = self.bins.time_at(row as f64 + 0.5);
                let mut steps: Vec<_> =
                    river.steps.iter().filter(|step| period.contains(&step.middle)).collect();
                steps.extend(
                    (steps.is_empty() && river.course.span.contains(&middle))
                        .then(|| &river.steps[river.course.nearest(middle)]),
                );
                let mean = |topic: usize| {
                    steps.iter().map(|step| step.fits[topic].powers.net()).sum::<f64>()
                        / steps.len() as f64
                };
                (0..posts.topics.len()).filter(|_| !steps.is_empty()).map(mean).collect()
            }
        };
        posts.topics.iter().cloned().zip(values).collect()
    }

    fn describe(&self, rows: Range<i64>) -> String {
        self.bins.describe(&(self.bins.start(rows.start)..self.bins.start(rows.end)))
    }

    fn meaning(&self) -> String {
        if self.river.is_some() { "power" } else { "posts" }.into()
    }
}

pub fn board(plot: &Plot, bins: &Bins) -> CellLayout {
    let visible = bins.covering(&(plot.period.start as i64..plot.period.end as i64 + 1));
    let stride = ((visible.end - visible.start) / 1000 + 1) as usize;
    let knot = |row: i64| dvec2(row as f64, plot.x(bins.start(row) as f64).into());
    let across =
        [(0.0, plot.river.min.y), (1.0, plot.river.max.y)].map(|(place, y)| dvec2(place, y.into()));
    CellLayout {
        viewport: plot.river,
        axes: [
            AxisMap(across.into()),
            AxisMap(visible.clone().step_by(stride).chain([visible.end]).map(knot).collect()),
        ],
        is_turned: true,
    }
}

/// Each strip in short slanting pieces, which know their period.
pub fn patches(strips: &Strips, board: &CellLayout, names: &[Arc<str>]) -> Vec<CellOutline> {
    const PLACES: usize = 5;
    let mut patches = Vec::new();
    for (sections, name) in strips.sections.iter().zip(names) {
        for (from, to) in (0..strips.xs.len().saturating_sub(1))
            .step_by(PLACES)
            .map(|from| (from, (from + PLACES).min(strips.xs.len() - 1)))
        {
            let ([left, right], [a, b]) =
                ([from, to].map(|at| strips.xs[at]), [from, to].map(|at| sections[at]));
            let corners = [
                vec2(left, a.top),
                vec2(right, b.top),
                vec2(right, b.bottom),
                vec2(left, a.bottom),
            ];
            let row = board.cell(corners[0].midpoint(corners[2]))[ROWS];
            patches.extend(
                (a.presence > 0.5 && a.side.abs().max(1.0 - a.power_mode) > 0.5)
                    .then(|| CellOutline { corners, row, key: name.clone() }),
            );
        }
    }
    patches
}
