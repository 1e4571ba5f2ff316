//! Reads an adjacency list: each line has a node, and then its neighbours.

use super::LINKS_UNIT;
use crate::analysis::split_list_cell;
use crate::input::{Diagnostics, Error, Row, Table};
use crate::views::matrix::cube::{EntryList, Pivoted, ValueKind};
use crate::views::matrix::model::NumberTable;

/// Cells that only separate a node from its neighbours.
const SEPARATORS: [&str; 3] = ["", ":", "->"];

pub fn read(table: &Table) -> Result<NumberTable, Error> {
    let mut list = EntryList::default();
    for row in 0..table.len() as Row {
        let cells = table
            .columns()
            .map(|column| table.cell(row, column))
            .filter(|cell| !SEPARATORS.contains(cell));
        // In "a: b, c" the node and its first neighbour share a cell.
        let mut names = cells
            .flat_map(|cell| cell.split(": "))
            .map(|name| name.trim_end_matches([':', ',']).trim());
        if let Some(node) = names.next() {
            list.add_links(row, node, names.flat_map(split_list_cell));
        }
    }

    // Lines of different lengths and no header are normal here, so those notes are dropped.
    let mut diagnostics = Diagnostics::default();
    for note in table.diagnostics.iter() {
        if !note.text().contains("fewer cells") && !note.text().contains("no header") {
            diagnostics.add(note.clone());
        }
    }
    let Pivoted { labels, rows, .. } =
        Pivoted::new(&list.names(), &list.entries, ValueKind::LinkCount)?;
    let mut numbers = NumberTable::new(labels, rows, table.files.clone(), diagnostics);
    numbers.is_long = true;
    numbers.coverage.read = table.len() as u64;
    numbers.coverage.shown = list.entries.chunk_by(|a, b| a.line == b.line).count() as u64;
    numbers.unit = Some(LINKS_UNIT.into());
    Ok(numbers)
}
