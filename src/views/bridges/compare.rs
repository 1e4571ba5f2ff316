//! The main river as cells for sheets: a row for each period, and a key for each item.

use std::ops::Range;
use std::sync::Arc;

use glam::dvec2;

use crate::analysis::Bins;
use crate::scene::{AxisMap, CellLayout, Cells, Interval, Keyed, Values, identity_of};
use crate::views::bridges::layout::river::RiverPicture;
use crate::views::bridges::layout::timeline::whole;
use crate::views::bridges::model::Model;
use crate::views::bridges::model::tally::Counts;
use crate::views::bridges::read::streams::{LEFT, RIGHT};

struct Periods {
    model: Arc<Model>,
    bins: Bins,
}

pub fn cells(model: &Arc<Model>, bins: Bins) -> Cells {
    Cells {
        identity: identity_of((model.identity, bins.unit)),
        values: Values::Keyed(Arc::new(Periods { model: model.clone(), bins })),
    }
}

impl Keyed for Periods {
    fn rows(&self) -> Range<i64> {
        self.bins.covering(&self.model.streams.extent(&self.bins))
    }

    fn row(&self, row: i64) -> Vec<(Arc<str>, f64)> {
        let (model, river) = (&self.model, &self.model.rivers[0]);
        let counts =
            Counts::unranked(model, &river.sides, &model.ranges(&river.sides, &self.bins, row));
        let shown = counts.not_hidden(model);
        shown
            .map(|(item, [left, right])| {
                (model.items.label(item).clone(), left as f64 - right as f64)
            })
            .collect()
    }

    fn describe(&self, rows: Range<i64>) -> String {
        self.bins.describe(&(self.bins.start(rows.start)..self.bins.start(rows.end)))
    }

    fn meaning(&self) -> String {
        "left count minus right".into()
    }
}

/// A sheet takes the bridges with their landings. The banks run on another scale, and stay.
pub fn board(picture: &RiverPicture, bins: &Bins, period: Interval) -> CellLayout {
    const MOST_KNOTS: i64 = 1000;
    let (plot, visible) = (&picture.plot, bins.covering(&whole(period)));
    let stride = ((visible.end - visible.start) / MOST_KNOTS + 1) as usize;
    let knot = |index: i64| {
        dvec2(index as f64, plot.along(picture.fraction_of(bins.start(index) as f64)).into())
    };
    let rows = visible.clone().step_by(stride).chain([visible.end]).map(knot).collect();
    let columns =
        [(0.0, LEFT), (1.0, RIGHT)].map(|(place, side)| dvec2(place, plot.sheet_edge(side).into()));
    CellLayout {
        viewport: plot.on_screen(),
        axes: [AxisMap(columns.into()), AxisMap(rows)],
        is_turned: plot.flow == super::Flow::Right,
    }
}
