//! Builds a table from a list of labelled cells, for the long form and for adjacency lists.

use crate::input::times::Axis;
use crate::input::{Diagnostics, Error, Table, any_number};
use crate::util::Map;
use crate::views::matrix::model::NumberTable;
use crate::wording::{format_count, format_integer, match_key};

/// A cell takes 8 bytes, so this is 3.2 GB.
const MAX_CELLS: usize = 400_000_000;
/// The unit of a table whose cells count links.
pub const LINKS_UNIT: &str = "Links";

/// A value for one cell.
pub struct Entry<'a> {
    pub row: &'a str,
    /// None only declares the row, so that a node without links is still shown.
    pub column: Option<&'a str>,
    pub value: f64,
}

impl<'a> Entry<'a> {
    /// The entries for a node, and for its link to each neighbour.
    pub fn links(
        node: &'a str,
        neighbours: impl Iterator<Item = &'a str>,
    ) -> impl Iterator<Item = Self> {
        let columns = std::iter::once(None).chain(neighbours.map(Some));
        columns.map(move |column| Self { row: node, column, value: 1.0 })
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum ValueKind {
    /// From a column of the input. A cell without an entry is missing.
    Given,
    /// The number of entries for the cell, which is 0 if it has none.
    LinkCount,
}

/// Entries for the same cell are added up.
pub fn pivot(
    table: &Table,
    entries: &[Entry],
    kind: ValueKind,
    mut diagnostics: Diagnostics,
) -> Result<NumberTable, Error> {
    let [mut columns, mut rows] = collect_labels(entries, kind);
    let height = rows.names.len();
    let width = columns.names.len();
    if !(1..=MAX_CELLS).contains(&height.saturating_mul(width)) {
        let [height, width, max] =
            [height, width, MAX_CELLS].map(|count| format_integer(count as u64));
        return Err(Error::Settings(format!(
            "{height} rows by {width} columns is no matrix of 1 to {max} cells. \
             Check --rows and --columns, or narrow it with --where."
        )));
    }

    let empty = if kind == ValueKind::LinkCount { 0.0 } else { f64::NAN };
    let mut values = vec![vec![empty; width].into_boxed_slice(); height];
    let mut repeats = 0;
    for entry in entries.iter().filter(|entry| !entry.value.is_nan()) {
        let Some(column) = entry.column else { continue };
        let cell = &mut values[rows.intern(entry.row)][columns.intern(column)];
        if cell.is_nan() {
            *cell = entry.value;
        } else {
            *cell = (*cell + entry.value).clamp(f64::MIN, f64::MAX);
            repeats += 1;
        }
    }
    if repeats > 0 && kind == ValueKind::Given {
        diagnostics.warn(format!(
            "Added up, as being for a cell that already had a value: {}. --where picks among them.",
            format_count(repeats, "line")
        ));
    }
    Ok(NumberTable::new([columns.names, rows.names], values, table.files.clone(), diagnostics))
}

/// The labels of the columns and of the rows.
fn collect_labels(entries: &[Entry], kind: ValueKind) -> [Labels; 2] {
    let mut rows = Labels::default();
    rows.extend(entries.iter().map(|entry| entry.row));
    let mut columns = Labels::default();
    columns.extend(entries.iter().filter_map(|entry| entry.column));

    // A network gets the same nodes in the same order on both axes. Numeric labels with values
    // can overlap without being nodes.
    let shared = columns.indices.keys().filter(|key| rows.indices.contains_key(*key)).count();
    let half_are_shared = shared * 2 >= columns.names.len().min(rows.names.len()).max(1);
    let are_numbers = rows.names.iter().all(|name| any_number(name).is_some());
    if half_are_shared && (kind == ValueKind::LinkCount || !are_numbers) {
        rows.extend(columns.names.iter().map(String::as_str));
        columns = rows.clone();
    }
    [columns.sorted(), rows.sorted()]
}

/// The labels of one axis, in order of first appearance.
#[derive(Clone, Default)]
struct Labels {
    names: Vec<String>,
    /// By case-folded label.
    indices: Map<String, usize>,
}

impl Labels {
    /// The index of a label, which is added if it is new.
    fn intern(&mut self, label: &str) -> usize {
        *self.indices.entry(match_key(label)).or_insert_with(|| {
            self.names.push(label.into());
            self.names.len() - 1
        })
    }

    fn extend<'a>(&mut self, labels: impl Iterator<Item = &'a str>) {
        for label in labels {
            self.intern(label);
        }
    }

    /// In ascending order if all are numbers or dates, and otherwise unchanged.
    fn sorted(self) -> Self {
        let calendar = Axis::Calendar(jiff::tz::TimeZone::UTC);
        let key = |name: &String| {
            any_number(name).or_else(|| calendar.parse("", name).ok().map(|time| time as f64))
        };
        let keyed: Option<Vec<(f64, &String)>> =
            self.names.iter().map(|name| Some((key(name)?, name))).collect();
        let Some(mut keyed) = keyed else { return self };
        keyed.sort_by(|(a, _), (b, _)| a.total_cmp(b));
        let mut sorted = Self::default();
        sorted.extend(keyed.into_iter().map(|(_, name)| name.as_str()));
        sorted
    }
}
