//! Finds the columns of 0 and 1, or TRUE and FALSE, that each say whether the gaze hit one area.

use super::headers::{Headers, name_key};
use super::synonyms::{IS_LOST, IS_ON_SURFACE, IS_TRACKED, MAY_BE_LOST, STIMULUS, TRIAL};
use super::{have_same_cells, is_any_of};
use crate::input::{Column, Row, Table, is_missing};

/// Columns are judged by this many rows from the start.
const MAX_ROWS: usize = 20_000;
/// What the name of such a column adds to its area's, as in `TargetHit` or `AOI_target`.
const AFFIXES: [&str; 8] = ["aoihit", "aoi", "hit", "roi", "ia", "look", "looking", "looks"];
/// Flags that say what the eye did, and not where it was.
const MOVEMENT_WORDS: [&str; 5] = ["fixation", "saccade", "blink", "valid", "loss"];

pub struct HitColumn {
    pub column: Column,
    pub label: String,
    pub notation: Notation,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Notation {
    /// `AOI hit [stimulus - area]`. A cell is empty while another stimulus is shown.
    ProLab,
    /// `AOI[area]Hit`, likewise.
    Studio,
    /// Any other name. All of a row's cells are missing where tracking was lost.
    Plain,
}

/// None if the cell is neither true nor false.
pub fn flag(cell: &str) -> Option<bool> {
    if is_any_of(cell, &["1", "1.0", "1,0", "true", "t", "yes", "wahr", "vrai"]) {
        Some(true)
    } else if is_any_of(cell, &["0", "0.0", "0,0", "false", "f", "no", "falsch", "faux"]) {
        Some(false)
    } else {
        None
    }
}

pub fn tobii(table: &Table) -> Vec<HitColumn> {
    let hit_column = |column| {
        let (before, rest) = table.name_as_written(column).split_once('[')?;
        let (label, after) = rest.rsplit_once(']')?;
        let notation = match [&*name_key(before), &*name_key(after)] {
            ["aoihit", ""] => Notation::ProLab,
            ["aoi", "hit"] => Notation::Studio,
            _ => return None,
        };
        Some(HitColumn { column, label: label.into(), notation })
    };
    table.columns().filter_map(hit_column).collect()
}

/// Tobii's columns, or else flags that are named as hits. With `by_values`, flags of any name will
/// do if they behave as areas: they take turns within a trial.
pub fn find(table: &Table, headers: &Headers, by_values: bool) -> Vec<HitColumn> {
    let tobii = tobii(table);
    if !tobii.is_empty() {
        return tobii;
    }
    let quality = headers.find_all(&[IS_LOST, MAY_BE_LOST, IS_TRACKED, IS_ON_SURFACE].concat());
    let is_about_place = |&column: &Column| {
        let key = name_key(table.name(column));
        quality.iter().all(|other| other.column != column)
            && !MOVEMENT_WORDS.iter().any(|word| key.contains(word))
    };
    let mut flags: Vec<Column> =
        table.columns().filter(|&column| is_flag(table, column)).filter(is_about_place).collect();
    let named: Vec<Column> = flags
        .iter()
        .copied()
        .filter(|&column| without_affix(table.name(column)).is_some())
        .collect();
    let says_aoi = |&column: &Column| name_key(table.name(column)).contains("aoi");

    let changes = |&column: &Column| changes_in_runs(table, headers, column);
    if named.iter().any(says_aoi) || (named.len() > 1 && named.iter().any(changes)) {
        return from_columns(table, &named);
    }
    flags.retain(changes);
    if by_values && flags.len() > 1 && are_exclusive(table, &flags) {
        return from_columns(table, &flags);
    }
    Vec::new()
}

pub fn from_columns(table: &Table, columns: &[Column]) -> Vec<HitColumn> {
    let hit_column = |&column: &Column| {
        let name = table.name(column);
        // `AOI1` is a better name than `1`.
        let label = without_affix(name).filter(|label| label.contains(char::is_alphabetic));
        HitColumn { column, label: label.unwrap_or(name).into(), notation: Notation::Plain }
    };
    columns.iter().map(hit_column).collect()
}

/// None unless the name starts or ends with one of [`AFFIXES`] as a word of its own.
fn without_affix(name: &str) -> Option<&str> {
    let is_mark = |c: char| !c.is_alphanumeric();
    let is_affix = |part: &str| AFFIXES.contains(&&*name_key(part));
    let is_boundary = |&index: &usize| {
        let (before, after) = name.split_at(index);
        let starts_word = after.starts_with(char::is_uppercase)
            && (before.ends_with(char::is_lowercase)
                || after.chars().nth(1).is_some_and(char::is_lowercase));
        starts_word
            || after.eq_ignore_ascii_case("hit")
            || !after.starts_with(char::is_alphabetic)
            || before.ends_with(is_mark)
    };
    let cuts: Vec<usize> =
        name.char_indices().skip(1).map(|(index, _)| index).filter(is_boundary).collect();
    let start = cuts.iter().copied().rfind(|&cut| is_affix(&name[..cut])).unwrap_or(0);
    let end = cuts
        .iter()
        .copied()
        .find(|&cut| cut > start && is_affix(&name[cut..]))
        .unwrap_or(name.len());
    (end - start < name.len()).then(|| name[start..end].trim_matches(is_mark))
}

fn first_rows(table: &Table) -> std::ops::Range<Row> {
    0..table.len().min(MAX_ROWS) as Row
}

pub fn is_flag(table: &Table, column: Column) -> bool {
    // The last row may hold totals.
    let is_last = |row: Row| row as usize + 1 == table.len();
    table.sample(column).all(|(row, cell)| flag(cell).is_some() || is_missing(cell) || is_last(row))
        && table.sample(column).any(|(_, cell)| flag(cell).is_some())
}

/// Whether the flag changes within trials, though in fewer than half of the rows. A condition
/// never does, and the answers to questions do all the time.
pub fn changes_in_runs(table: &Table, headers: &Headers, column: Column) -> bool {
    let trial = &[headers.participant(), headers.find(STIMULUS), headers.find(TRIAL)];
    let is_set = |row| flag(table.cell(row, column)) == Some(true);
    let mut pairs = 0;
    let mut changes = 0;
    for row in first_rows(table).skip(1).filter(|&row| have_same_cells(table, row - 1, row, trial))
    {
        pairs += 1;
        changes += usize::from(is_set(row - 1) != is_set(row));
    }
    changes > 0 && changes * 2 <= pairs
}

/// Whether at most a twentieth of the rows have several of the flags set.
fn are_exclusive(table: &Table, flags: &[Column]) -> bool {
    let has_several = |&row: &Row| {
        flags.iter().filter(|&&column| flag(table.cell(row, column)) == Some(true)).count() > 1
    };
    first_rows(table).filter(has_several).count() * 20 <= first_rows(table).len()
}
