//! Counts in wide form, with a column for each topic. Each of their cells is read as one record.

use super::assignment::TopicAssignment;
use crate::input::{Column, Error, Table};

/// What may stand between a name and an ending that all names share.
const SUFFIX_STARTS: [char; 6] = [':', '(', '[', ',', '：', '（'];

/// The columns that `--series` names, each once.
pub fn find_columns(table: &Table, names: &[String]) -> Result<Vec<Column>, Error> {
    let mut columns = Vec::new();
    let mut remaining = names;
    while let Some(first) = remaining.first() {
        // A name that holds commas arrives from the command line in pieces.
        let rejoin = |count: usize| {
            let join = |separator| table.find(&remaining[..count].join(separator));
            Some((count, join(", ").or_else(|| join(","))?))
        };
        let (count, column) = match (1..=remaining.len().min(8)).find_map(rejoin) {
            Some(found) => found,
            None => (1, table.column("--series", first)?),
        };
        if !columns.contains(&column) {
            columns.push(column);
        }
        remaining = &remaining[count..];
    }
    Ok(columns)
}

/// The topic of each cell, row by row.
pub fn assign_topics(table: &Table, columns: &[Column]) -> TopicAssignment {
    let names: Vec<&str> = columns.iter().map(|&column| table.name(column)).collect();
    let topics = 0..columns.len() as u32;
    let by_cell: Vec<u32> = topics.clone().cycle().take(table.len() * columns.len()).collect();
    TopicAssignment {
        names: without_shared_suffix(&names),
        sets: topics.map(|topic| vec![topic]).collect(),
        set_of_row: by_cell.into(),
        merged: Vec::new(),
    }
}

/// `ferry: (Worldwide)` and `tram: (Worldwide)` become `ferry` and `tram`.
fn without_shared_suffix(names: &[&str]) -> Vec<String> {
    let first = names[0];
    let is_shared = |suffix: &&str| {
        // A lone name shares every ending with itself, so only this form is one.
        (names.len() > 1 || suffix.starts_with(": ("))
            && names
                .iter()
                .all(|name| name.strip_suffix(suffix).is_some_and(|rest| !rest.is_empty()))
    };
    let mut suffixes = first.match_indices(SUFFIX_STARTS).map(|(start, _)| &first[start..]);
    let length = suffixes.find(is_shared).map_or(0, str::len);
    names.iter().map(|name| name[..name.len() - length].trim_end().to_owned()).collect()
}
