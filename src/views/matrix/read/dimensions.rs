//! Finds the further dimensions of a table in long form: the columns that tell apart lines for the
//! same cell.

use crate::input::names::name_has_word;
use crate::input::{Column, Row, Table, any_number};
use crate::util::{Map, Set};
use crate::views::matrix::cube::{Entry, ValueKind};
use crate::views::matrix::periods;
use crate::wording::match_key;

/// About this many lines are looked at: all the lines of some cells.
const SAMPLE_SIZE: usize = 30_000;
const MAX_CANDIDATES: usize = 64;
const MAX_DIMENSIONS: usize = 8;
/// A column with more values is an identifier or a timestamp.
pub const MAX_VALUES: usize = 20_000;
/// A column of numbers with more values is another measure, unless they are years.
const MAX_NUMERIC_VALUES: usize = 130;
/// A column of numbers is a dimension, as age can be, only if a cell has this share of its values.
const MIN_NUMERIC_FULLNESS: f64 = 0.25;

/// Whether a column's name says that it holds remarks on the values.
pub fn is_flag_name(name: &str) -> bool {
    name_has_word(name, &["flag", "flags", "footnote", "footnotes"])
        || name_has_word(name, &["obs", "observation"]) && name_has_word(name, &["status"])
        || ["note", "notes", "STATUS", "SYMBOL", "Note", "Notes"].contains(&name)
}

/// Some of the lines, in groups that nothing has told apart yet.
pub struct Sample<'a> {
    table: &'a Table,
    lines: Vec<Row>,
    groups: Groups,
}

/// A number for each sampled line, from 0 to below `count`.
#[derive(Clone)]
struct Groups {
    ids: Vec<u32>,
    count: usize,
}

impl Groups {
    fn from_keys<K: std::hash::Hash + Eq>(keys: impl Iterator<Item = K>) -> Self {
        let mut known = Map::default();
        let mut ids = Vec::new();
        for key in keys {
            let next = known.len() as u32;
            ids.push(*known.entry(key).or_insert(next));
        }
        Self { ids, count: known.len() }
    }

    fn split_by(&self, other: &Self) -> Self {
        Self::from_keys(self.ids.iter().zip(&other.ids))
    }
}

struct Candidate {
    column: Column,
    values: Groups,
    is_time: bool,
    is_flag: bool,
    is_numeric: bool,
    /// The bytes of its distinct values. Of a code and its label, the label has more.
    text_length: usize,
}

impl<'a> Sample<'a> {
    pub fn new(table: &'a Table, entries: &[Entry]) -> Self {
        let stride = (entries.len() / SAMPLE_SIZE + 1) as u64;
        let is_sampled = |entry: &&Entry| {
            let [column, row] = entry.cell.map(u64::from);
            ((row << 32 | column).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32).is_multiple_of(stride)
        };
        let cells = entries.iter().filter(|entry| entry.has_cell());
        let sampled: Vec<&Entry> = cells.filter(is_sampled).take(4 * SAMPLE_SIZE).collect();
        Self {
            table,
            lines: sampled.iter().map(|entry| entry.line).collect(),
            groups: Groups::from_keys(sampled.iter().map(|entry| entry.cell)),
        }
    }

    /// Splits the groups by a column. Returns whether it told any lines apart.
    pub fn split_by(&mut self, column: Column) -> bool {
        let before = self.groups.count;
        self.groups = self.groups.split_by(&Groups::from_keys(self.cells(column).map(match_key)));
        self.groups.count > before
    }

    /// The fewest columns, of those not `taken`, that tell the remaining lines apart. If none do,
    /// the lines are records and not statistics, and only a time is a dimension of theirs.
    pub fn find_more(&self, taken: &[Column], kind: ValueKind) -> Vec<Column> {
        if self.groups.count == self.lines.len() {
            return Vec::new();
        }
        let columns = self.table.columns().take(MAX_CANDIDATES).chain([self.table.file_column()]);
        let free = columns.filter(|column| !taken.contains(column));
        let mut candidates: Vec<Candidate> = free.filter_map(|free| self.candidate(free)).collect();
        let mut found = Vec::new();
        let mut groups = self.groups.clone();
        while groups.count < self.lines.len()
            && found.len() < MAX_DIMENSIONS
            && let Some(index) = best_candidate(&groups, &candidates)
        {
            let candidate = candidates.remove(index);
            groups = groups.split_by(&candidate.values);
            found.push(candidate);
        }
        // An early choice may only have followed from a later one, as a decade does from its years.
        let mut index = 0;
        while index < found.len() {
            let others = found.iter().enumerate().filter(|(other, _)| *other != index);
            let without =
                others.fold(self.groups.clone(), |all, (_, other)| all.split_by(&other.values));
            if without.count == groups.count {
                found.remove(index);
            } else {
                index += 1;
            }
        }
        let are_records = kind == ValueKind::LinkCount || groups.count * 10 < self.lines.len() * 9;
        found.retain(|candidate| candidate.is_time || !are_records);
        found.into_iter().map(|candidate| candidate.column).collect()
    }

    fn cells(&self, column: Column) -> impl Iterator<Item = &'a str> {
        self.lines.iter().map(move |&line| self.table.cell(line, column))
    }

    fn candidate(&self, column: Column) -> Option<Candidate> {
        let distinct: Set<&str> = self.cells(column).filter(|cell| !cell.is_empty()).collect();
        let distinct: Vec<&str> = distinct.into_iter().collect();
        if !(1..=MAX_VALUES).contains(&distinct.len()) {
            return None;
        }
        let is_time = periods::are_periods(&distinct);
        let numbers: Option<Vec<f64>> = distinct.iter().map(|cell| any_number(cell)).collect();
        let is_numeric = numbers.is_some();
        let is_measure = numbers.is_some_and(|numbers| {
            numbers.len() > MAX_NUMERIC_VALUES
                || numbers.len() > 12 && numbers.iter().any(|number| number.fract() != 0.0)
        });
        // The values of a dimension recur from cell to cell.
        let recurs = distinct.len() * 2 <= self.lines.len().max(6);
        (is_time || recurs && !is_measure).then(|| Candidate {
            column,
            values: Groups::from_keys(self.cells(column)),
            is_time,
            is_numeric,
            is_flag: is_flag_name(self.table.name(column)),
            text_length: distinct.iter().map(|cell| cell.len()).sum(),
        })
    }
}

/// The one that comes nearest to having each of its values in each group.
fn best_candidate(groups: &Groups, candidates: &[Candidate]) -> Option<usize> {
    let mut best = None;
    for (index, candidate) in candidates.iter().enumerate() {
        let count = groups.split_by(&candidate.values).count;
        let fullness = count as f64 / (groups.count * candidate.values.count) as f64;
        let rank = (!candidate.is_flag, candidate.is_time, fullness, candidate.text_length);
        let is_measure =
            candidate.is_numeric && !candidate.is_time && fullness < MIN_NUMERIC_FULLNESS;
        if count > groups.count && !is_measure && best.is_none_or(|(_, best_rank)| rank > best_rank)
        {
            best = Some((index, rank));
        }
    }
    best.map(|(index, _)| index)
}
