//! Decides which cells share a colour scale, and which rows and columns are set apart from it.

mod ranges;
mod totals;
mod units;

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::input::names::is_total_label;
pub use ranges::Ranges;
use totals::Evidence;
use units::Units;
pub use units::is_measure_name;

use super::model::NumberTable;
use super::settings::ColorBy;
use crate::scene::{COLUMNS, ROWS};
use crate::wording::match_key;

/// A row or a column is judged by at most this many of its cells.
const MAX_CROSSINGS: usize = 200;

/// A row or a column that stays in the table, but sets no scale.
#[derive(Clone, Debug, PartialEq)]
pub struct Apart {
    pub label: Arc<str>,
    /// Otherwise it is in another unit.
    pub is_total: bool,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Plan {
    /// Of the columns and of the rows, by case-folded label.
    pub apart: [BTreeMap<String, Apart>; 2],
    /// The axis whose lines have a scale each.
    pub split_axis: Option<usize>,
}

/// A table's plan, with the ranges that follow from it.
pub struct Coloring {
    /// Changes whenever anything else here may have.
    pub identity: u64,
    pub color_by: Option<ColorBy>,
    pub plan: Plan,
    pub ranges: Ranges,
}

/// The rows or the columns that are not set apart, to be judged.
struct Lines<'a> {
    numbers: &'a NumberTable,
    axis: usize,
    indices: Vec<usize>,
    /// An even sample of the other axis.
    crossings: Vec<usize>,
}

impl Lines<'_> {
    fn label(&self, line: usize) -> &str {
        &self.numbers.labels[self.axis][line]
    }

    fn value(&self, line: usize, across: usize) -> f64 {
        let rows = &self.numbers.rows;
        if self.axis == ROWS { rows[line][across] } else { rows[across][line] }
    }
}

impl Plan {
    pub fn new(numbers: &NumberTable, color_by: Option<ColorBy>) -> Self {
        let mut plan = Self::default();
        plan.set_totals_apart(numbers, ROWS, Evidence::Size);
        plan.set_totals_apart(numbers, COLUMNS, Evidence::Sum);
        for axis in [COLUMNS, ROWS] {
            // Columns that add up to a total are in one unit.
            let has_total = axis == COLUMNS && !plan.apart[COLUMNS].is_empty();
            match units::judge(&plan.lines(numbers, axis)) {
                _ if plan.split_axis.is_some() => {}
                Units::Mixed if has_total => {}
                Units::Mixed => plan.split_axis = Some(axis),
                Units::Shared { .. } if color_by == Some(ColorBy::Table) => {}
                Units::Shared { odd } => plan.set_apart(numbers, axis, &odd, false),
            }
        }
        if plan.split_axis != Some(COLUMNS) {
            plan.set_totals_apart(numbers, COLUMNS, Evidence::Size);
        }
        match color_by {
            Some(ColorBy::Column) => plan.split(Some(COLUMNS)),
            Some(ColorBy::Row) => plan.split(Some(ROWS)),
            Some(ColorBy::Table) => plan.split(None),
            None => plan.split(plan.split_axis),
        }
        plan
    }

    /// One plan for tables that are compared. The first that the user has set decides the split.
    pub fn joint(colorings: &[&Coloring]) -> Self {
        let mut joint = Self::default();
        for coloring in colorings {
            for axis in [COLUMNS, ROWS] {
                joint.apart[axis].extend(coloring.plan.apart[axis].clone());
            }
        }
        let chosen = colorings.iter().find(|coloring| coloring.color_by.is_some());
        let guessed = colorings.iter().filter_map(|coloring| coloring.plan.split_axis).min();
        joint.split(chosen.map_or(guessed, |coloring| coloring.plan.split_axis));
        joint
    }

    /// A line with a scale of its own swamps no other, so it need not be set apart.
    fn split(&mut self, axis: Option<usize>) {
        self.split_axis = axis;
        if let Some(axis) = axis {
            self.apart[axis].clear();
        }
    }

    fn set_totals_apart(&mut self, numbers: &NumberTable, axis: usize, evidence: Evidence) {
        let totals = totals::find(&self.lines(numbers, axis), evidence);
        self.set_apart(numbers, axis, &totals, true);
    }

    fn set_apart(&mut self, numbers: &NumberTable, axis: usize, lines: &[usize], is_total: bool) {
        for label in lines.iter().map(|&line| numbers.labels[axis][line].clone()) {
            let is_total = is_total || is_total_label(&label);
            self.apart[axis].insert(match_key(&label), Apart { label, is_total });
        }
    }

    fn lines<'a>(&self, numbers: &'a NumberTable, axis: usize) -> Lines<'a> {
        let remaining = |axis: usize| -> Vec<usize> {
            let apart = &self.apart[axis];
            let labels = &numbers.labels[axis];
            let remains =
                |&line: &usize| apart.is_empty() || !apart.contains_key(&match_key(&labels[line]));
            (0..labels.len()).filter(remains).collect()
        };
        let across = remaining(1 - axis);
        let count = across.len().min(MAX_CROSSINGS);
        let crossings = (0..count).map(|step| across[step * across.len() / count]).collect();
        Lines { numbers, axis, indices: remaining(axis), crossings }
    }
}
