//! Builds a table from a list of labelled cells, for the long form and for adjacency lists.

use crate::input::{Error, Row, any_number};
use crate::scene::{COLUMNS, ROWS};
use crate::util::Map;
use crate::views::matrix::periods;
use crate::wording::{format_integer, match_key};

/// A cell takes 8 bytes, so this is 3.2 GB.
const MAX_CELLS: usize = 400_000_000;
/// The column of an entry that only declares its row, so that a node without links is still shown.
const NO_COLUMN: u32 = u32::MAX;

/// A value for one cell.
#[derive(Clone, Copy)]
pub struct Entry {
    /// The ids of its column's and its row's label.
    pub cell: [u32; 2],
    pub value: f64,
    /// The row of the input that it is from.
    pub line: Row,
}

impl Entry {
    pub fn has_cell(&self) -> bool {
        self.cell[COLUMNS] != NO_COLUMN
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum ValueKind {
    /// From a column of the input. A cell without an entry is missing.
    Given,
    /// The number of entries for the cell, which is 0 if it has none.
    LinkCount,
}

impl ValueKind {
    /// The value of a cell that has no entry.
    pub fn empty(self) -> f64 {
        if self == Self::LinkCount { 0.0 } else { f64::NAN }
    }
}

/// Collects entries, and gives their labels ids.
#[derive(Default)]
pub struct EntryList<'a> {
    pub entries: Vec<Entry>,
    labels: [Labels; 2],
    /// Saves folding the case of a spelling more than once.
    ids_by_spelling: [Map<&'a str, u32>; 2],
}

impl<'a> EntryList<'a> {
    pub fn add(&mut self, line: Row, row: &'a str, column: &'a str, value: f64) {
        let cell = [self.id(COLUMNS, column), self.id(ROWS, row)];
        self.entries.push(Entry { cell, value, line });
    }

    /// Adds a node, and its link to each neighbour.
    pub fn add_links(&mut self, line: Row, node: &'a str, others: impl Iterator<Item = &'a str>) {
        let cell = [NO_COLUMN, self.id(ROWS, node)];
        self.entries.push(Entry { cell, value: f64::NAN, line });
        for neighbour in others {
            self.add(line, node, neighbour, 1.0);
        }
    }

    fn id(&mut self, axis: usize, label: &'a str) -> u32 {
        let labels = &mut self.labels[axis];
        *self.ids_by_spelling[axis].entry(label).or_insert_with(|| labels.intern(label) as u32)
    }

    /// The labels of the columns and of the rows, by id.
    pub fn names(&self) -> [Vec<String>; 2] {
        self.labels.each_ref().map(|labels| labels.names.clone())
    }
}

pub struct Pivoted {
    pub labels: [Vec<String>; 2],
    pub rows: Vec<Box<[f64]>>,
    /// How many entries were added to a cell that already had a value.
    pub repeats: u64,
    /// For each id, its index in `labels`.
    indices: [Vec<usize>; 2],
}

impl Pivoted {
    /// Entries for the same cell are added up. `names` has the labels by id.
    pub fn new(
        names: &[Vec<String>; 2],
        entries: &[Entry],
        kind: ValueKind,
    ) -> Result<Self, Error> {
        let labels = collect_labels(names, entries, kind);
        let [width, height] = labels.each_ref().map(|labels| labels.names.len());
        if !(1..=MAX_CELLS).contains(&height.saturating_mul(width)) {
            let [height, width, max] =
                [height, width, MAX_CELLS].map(|count| format_integer(count as u64));
            return Err(Error::Settings(format!(
                "{height} rows by {width} columns is no matrix of 1 to {max} cells. \
                 Check --rows and --columns, or narrow it with --where."
            )));
        }
        let indices = [COLUMNS, ROWS].map(|axis| {
            let index = |name: &String| labels[axis].indices.get(&match_key(name)).copied();
            names[axis].iter().map(|name| index(name).unwrap_or(usize::MAX)).collect()
        });
        let mut pivoted = Self {
            labels: labels.map(|labels| labels.names),
            rows: vec![vec![kind.empty(); width].into_boxed_slice(); height],
            repeats: 0,
            indices,
        };
        for entry in entries.iter().filter(|entry| !entry.value.is_nan()) {
            let [column, row] = pivoted.place(entry);
            let cell = &mut pivoted.rows[row][column];
            if cell.is_nan() {
                *cell = entry.value;
            } else {
                *cell = (*cell + entry.value).clamp(f64::MIN, f64::MAX);
                pivoted.repeats += 1;
            }
        }
        Ok(pivoted)
    }

    /// The column and the row of one of its entries that has a cell.
    pub fn place(&self, entry: &Entry) -> [usize; 2] {
        [COLUMNS, ROWS].map(|axis| self.indices[axis][entry.cell[axis] as usize])
    }
}

/// The labels of the columns and of the rows that a table of these entries has.
pub fn labels(names: &[Vec<String>; 2], entries: &[Entry], kind: ValueKind) -> [Vec<String>; 2] {
    collect_labels(names, entries, kind).map(|labels| labels.names)
}

fn collect_labels(names: &[Vec<String>; 2], entries: &[Entry], kind: ValueKind) -> [Labels; 2] {
    let [mut columns, mut rows] = [COLUMNS, ROWS].map(|axis| {
        let mut labels = Labels::default();
        let mut is_seen = vec![false; names[axis].len()];
        for id in entries.iter().map(|entry| entry.cell[axis]).filter(|id| *id != NO_COLUMN) {
            if !std::mem::replace(&mut is_seen[id as usize], true) {
                labels.intern(&names[axis][id as usize]);
            }
        }
        labels
    });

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

/// Labels in order of first appearance. Those that differ only in case are one.
#[derive(Clone, Default)]
pub struct Labels {
    pub names: Vec<String>,
    /// By case-folded label.
    pub indices: Map<String, usize>,
}

impl Labels {
    /// The index of a label, which is added if it is new.
    pub fn intern(&mut self, label: &str) -> usize {
        *self.indices.entry(match_key(label)).or_insert_with(|| {
            self.names.push(label.into());
            self.names.len() - 1
        })
    }

    pub fn extend<'a>(&mut self, labels: impl Iterator<Item = &'a str>) {
        for label in labels {
            self.intern(label);
        }
    }

    /// In ascending order if all are numbers or periods, and otherwise unchanged.
    pub fn sorted(self) -> Self {
        let Some(keys) = periods::sort_keys(&self.names) else { return self };
        let mut keyed: Vec<(f64, &String)> = keys.into_iter().zip(&self.names).collect();
        keyed.sort_by(|(a, _), (b, _)| a.total_cmp(b));
        let mut sorted = Self::default();
        sorted.extend(keyed.into_iter().map(|(_, name)| name.as_str()));
        sorted
    }
}
