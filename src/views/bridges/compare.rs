//! The main river as cells that sheets compare: a row for each period, and a key for each item.

use std::ops::Range;
use std::sync::Arc;

use glam::dvec2;

use super::Bridges;
use super::layout::timeline::{align_viewpoints, period_of_bins, round_period};
use super::model::tally::Counts;
use super::model::{MAIN_RIVER, Model};
use super::read::streams::{LEFT, RIGHT};
use super::settings::{Action, Flow};
use crate::analysis::Bins;
use crate::input::Error;
use crate::scene::{
    AxisMap, CellBlock, CellLayout, CellOutline, CellValues, Cells, KeyedRows, ROWS, identity_hash,
};
use crate::views::Compare;

/// In the map from rows to pixels.
const MAX_KNOTS: i64 = 1000;

impl Compare for Bridges {
    fn grain(&self) -> String {
        match &self.frame_state {
            Some(state) => state.shared_scale.bins.unit.to_string(),
            None => String::new(),
        }
    }

    fn cells(&self, grain: &str) -> Option<Cells> {
        let bins = self.timeline.parse_bins(grain)?;
        Some(Cells {
            identity: identity_hash((self.model.identity, bins.unit)),
            values: CellValues::Keyed(Arc::new(CountDifferences {
                model: self.model.clone(),
                bins,
            })),
        })
    }

    /// One column, which spans the bridges and their gutters. A sheet leaves the banks behind,
    /// because time runs at another rate on them.
    fn cell_layout(&self, grain: &str) -> Option<CellLayout> {
        let river = self.rivers.main()?;
        let plot = &river.plot;
        let bins = self.timeline.parse_bins(grain)?;
        let visible = bins.covering(&round_period(self.frame_state.as_ref()?.shared_scale.period));
        let stride = ((visible.end - visible.start) / MAX_KNOTS + 1) as usize;
        let row_knot = |index: i64| {
            let along = plot.along(river.fraction_of(bins.start(index) as f64));
            dvec2(index as f64, along.into())
        };
        let rows = visible.clone().step_by(stride).chain([visible.end]).map(row_knot).collect();
        let columns = vec![
            dvec2(0.0, plot.sheet_edge(LEFT).into()),
            dvec2(1.0, plot.sheet_edge(RIGHT).into()),
        ];
        Some(CellLayout {
            viewport: plot.screen_rect(),
            axes: [AxisMap(columns), AxisMap(rows)],
            is_transposed: plot.flow == Flow::Right,
        })
    }

    fn cell_outlines(&self) -> Vec<CellOutline> {
        match (&self.frame_state, self.rivers.main()) {
            (Some(state), Some(river)) => river.cell_outlines(state),
            _ => self.lifted.outlines.clone(),
        }
    }

    fn look_at(&self, grain: &str, block: CellBlock) -> Option<Action> {
        let bins = self.timeline.parse_bins(grain)?;
        let viewpoint =
            self.timeline.viewpoint_around(&bins, block.range(ROWS), &self.settings.camera);
        Some(Action::Look(viewpoint))
    }

    fn align_with(&self, other: &Self) -> Result<[Vec<Action>; 2], Error> {
        let timelines = [&self.timeline, &other.timeline];
        let viewpoints = [&self.settings.camera, &other.settings.camera];
        Ok(match align_viewpoints(timelines, viewpoints) {
            Some(aligned) => aligned.map(|viewpoint| vec![Action::Look(viewpoint)]),
            None => [Vec::new(), Vec::new()],
        })
    }
}

/// Each item's left count minus its right count, counted for a bin when it is asked for.
struct CountDifferences {
    model: Arc<Model>,
    bins: Bins,
}

impl KeyedRows for CountDifferences {
    fn rows(&self) -> Range<i64> {
        self.model.bin_indices(&self.bins)
    }

    fn row(&self, row: i64) -> Vec<(Arc<str>, f64)> {
        let model = &self.model;
        let sides = &model.rivers[MAIN_RIVER].sides;
        Counts::unranked(model, sides, &model.ranges(sides, &self.bins, row))
            .not_hidden(model)
            .map(|(item, [left, right])| {
                (
                    model.items.label(item).clone(),
                    model.records.amount(left) - model.records.amount(right),
                )
            })
            .collect()
    }

    fn describe(&self, rows: Range<i64>) -> String {
        self.bins.describe(&period_of_bins(&self.bins, &rows))
    }

    fn meaning(&self) -> String {
        let measure = self.model.weight_name().unwrap_or_else(|| "count".into());
        if self.model.streams.is_single() { measure } else { format!("left {measure} minus right") }
    }
}
