//! The colour scales of a table, made to cover the tables that it is compared with.

use std::sync::Arc;

use crate::scene::{ColorScale, LineStyles, ScaleType, identity_hash};
use crate::views::matrix::coloring::{Coloring, Plan, Ranges};
use crate::views::matrix::model::NumberTable;

/// What compared matrices tell each other, so that a colour means the same in all of them.
#[derive(Clone)]
pub struct SharedScale {
    pub(super) numbers: Arc<NumberTable>,
    pub(super) coloring: Arc<Coloring>,
    /// The type of scale that the user chose, if any.
    pub(super) scale_type: Option<ScaleType>,
    /// A lifted sheet widens the scales, but has no say in their kind.
    pub(super) is_lifted: bool,
}

pub struct Scales {
    pub identity: u64,
    pub plan: Plan,
    pub shared: ColorScale,
    /// None if every cell is on the shared scale.
    pub line_styles: Option<Arc<LineStyles>>,
}

impl Scales {
    /// Changes whenever the scales of these tables would.
    pub fn identity_of(tables: &[&SharedScale]) -> u64 {
        let key = |table: &&SharedScale| {
            (table.coloring.identity, table.coloring.ranges.table, table.scale_type)
        };
        identity_hash(tables.iter().map(key).collect::<Vec<_>>())
    }

    /// The first of the tables is the one that they are for.
    pub fn new(tables: &[&SharedScale]) -> Self {
        let whole = || tables.iter().filter(|table| !table.is_lifted);
        let plan = Plan::joint(&whole().map(|table| &*table.coloring).collect::<Vec<_>>());
        let scale_type = whole().find_map(|table| table.scale_type);
        let ranges_of = |table: &SharedScale| {
            if table.coloring.plan == plan {
                table.coloring.ranges.clone()
            } else {
                Ranges::new(&table.numbers, &plan)
            }
        };
        let mut ranges = ranges_of(tables[0]);
        for table in &tables[1..] {
            ranges.merge(&ranges_of(table));
        }

        let identity = Self::identity_of(tables);
        let shared = match plan.split_axis {
            Some(_) => ColorScale::sequential(ranges.table, scale_type),
            None => ColorScale::new(ranges.table, scale_type),
        };
        let line_scale = |(key, stats)| (key, ColorScale::sequential(stats, scale_type));
        let line_styles = (plan != Plan::default()).then(|| {
            Arc::new(LineStyles {
                identity,
                apart: plan.apart.each_ref().map(|apart| apart.keys().cloned().collect()),
                split_axis: plan.split_axis,
                scales: ranges.lines.into_iter().map(line_scale).collect(),
            })
        });
        Self { identity, plan, shared, line_styles }
    }
}
