//! Chooses one value of each further dimension, such as a year, so that no numbers are added up.

use super::name::{self, is_total};
use super::profile::Profile;
use crate::input::times::Axis;
use crate::input::{Categories, Column, Filter, Relation, Row, Table, any_number};
use crate::util::Map;

/// The rows of a table that are left, and the cell of the picture that each belongs to.
pub struct Slicer<'a> {
    table: &'a Table,
    rows: Vec<Row>,
    /// By row.
    cells: Vec<u64>,
}

impl<'a> Slicer<'a> {
    /// `axes` locate a cell. `passes` says which rows the user's own filters keep.
    pub fn new(
        table: &'a Table,
        axes: [Column; 2],
        value: Column,
        passes: Option<&[bool]>,
    ) -> Self {
        let [first, second] = axes.map(|column| table.categories(column).by_row);
        let cells = first.into_iter().zip(second).map(|(a, b)| u64::from(a) << 32 | u64::from(b));
        let has_value = table.map(value, |cell| cell.contains(|c: char| c.is_ascii_digit()));
        let is_kept = |row: &Row| {
            has_value[*row as usize] && passes.is_none_or(|passes| passes[*row as usize])
        };
        Self {
            table,
            rows: (0..table.len() as Row).filter(is_kept).collect(),
            cells: cells.collect(),
        }
    }

    /// Keeps one value of a dimension, if it tells apart rows of the same cell. `accepts` can refuse
    /// that value, which leaves the dimension to be summed.
    pub fn slice(&mut self, dimension: &Profile, accepts: impl Fn(&str) -> bool) -> Option<Filter> {
        let categories = self.table.categories(dimension.column);
        if !self.splits_cells(&categories) {
            return None;
        }
        let id = self.likeliest_value(dimension, &categories)?;
        let value = categories.values[id].0.clone();
        if !accepts(&value) {
            return None;
        }
        self.rows.retain(|&row| categories.by_row[row as usize] as usize == id);
        let column = self.table.name(dimension.column).into();
        Some(Filter { column, relation: Relation::Is, value })
    }

    fn splits_cells(&self, categories: &Categories) -> bool {
        let mut value_of_cell: Map<u64, u32> = Map::default();
        self.rows.iter().any(|&row| {
            let value = categories.by_row[row as usize];
            *value_of_cell.entry(self.cells[row as usize]).or_insert(value) != value
        })
    }

    /// Among the values with many rows: the latest time, or else a total, or else the fullest.
    fn likeliest_value(&self, dimension: &Profile, categories: &Categories) -> Option<usize> {
        let mut row_counts = vec![0_usize; categories.values.len()];
        for &row in &self.rows {
            row_counts[categories.by_row[row as usize] as usize] += 1;
        }
        let label = |id: usize| categories.values[id].0.as_str();
        let ids = (0..row_counts.len()).filter(|&id| !label(id).is_empty());
        let most = ids.clone().map(|id| row_counts[id]).max()?;
        let with_share = |share: f64| {
            let row_counts = &row_counts;
            ids.clone().filter(move |&id| row_counts[id] as f64 >= share * most as f64)
        };
        if dimension.is_time() {
            let calendar = Axis::Calendar(jiff::tz::TimeZone::UTC);
            let time = |id: usize| {
                let date = || calendar.parse("", label(id)).ok().map(|time| time as f64);
                any_number(label(id)).or_else(date).unwrap_or(f64::MIN)
            };
            return with_share(0.7).max_by(|&a, &b| time(a).total_cmp(&time(b)));
        }
        let is_indicator = dimension.name.has(name::INDICATOR);
        let totals = with_share(0.5).filter(|&id| is_total(label(id)));
        // "Total" is the whole, and "Total, 15 to 24 years" a part.
        let total = totals.min_by_key(|&id| if is_indicator { id } else { label(id).len() });
        total.or_else(|| with_share(0.9).next())
    }
}
