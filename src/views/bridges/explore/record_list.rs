//! Lists the records behind a block or a period, in order of time.

use std::ops::Range;

use super::RecordSet;
use crate::analysis::{ItemId, RecordEntry, RecordSource, split_list_cell};
use crate::host::threads::prelude::*;
use crate::input::{Column, Row, Table};
use crate::views::bridges::model::Model;
use crate::views::bridges::read::stream_column::names_authors;

const SEPARATOR: &str = "  ·  ";
const MAX_ATTRIBUTES: usize = 8;
/// In bytes. Cells of this length or more are left out of the attributes.
const ATTRIBUTE_LENGTH_LIMIT: usize = 40;

/// It holds only row numbers. An entry's text is made when it comes on screen.
pub struct MatchingRecords {
    pub record_set: RecordSet,
    rows: Vec<ListedRow>,
    /// The number of records on each side.
    pub counts: [u64; 2],
    /// The items to highlight in the text.
    highlighted: Vec<ItemId>,
    author_column: Option<Column>,
}

#[derive(Clone, Copy)]
struct ListedRow {
    row: Row,
    side: u8,
}

impl RecordSet {
    pub fn list(&self) -> MatchingRecords {
        let model = &*self.model;
        // A block that comes from a compared picture can have an item that this data lacks.
        let item = self.item.as_ref().and_then(|label| model.items.find(label));
        let is_listed = |&row: &Row| match item {
            Some(item) => model.items.in_row(row).contains(&item),
            None => self.item.is_none(),
        };
        let mut rows = Vec::new();
        let mut counts = [0; 2];
        for ((substream, range), side) in self.sides().iter().zip(self.ranges()).zip(0_u8..) {
            let first = rows.len();
            let listed = substream.rows[range].par_iter().copied().filter(is_listed);
            rows.par_extend(listed.map(|row| ListedRow { row, side }));
            counts[usize::from(side)] =
                rows[first..].iter().map(|listed| model.records.weight(listed.row)).sum();
        }
        let right_shift = model.streams.starts.map_or(0, |[left, right]| right - left);
        // Each side is sorted already, and a stable sort merges the two in one pass.
        rows.sort_by_key(|&ListedRow { row, side }| {
            model.records.time(row) - right_shift * i64::from(side)
        });
        let highlighted = self.river().selected_items.iter().copied().chain(item).collect();
        MatchingRecords {
            record_set: self.clone(),
            rows,
            counts,
            highlighted,
            author_column: author_column(&model.table),
        }
    }
}

impl RecordSource for MatchingRecords {
    fn len(&self) -> usize {
        self.rows.len()
    }

    fn entry(&self, index: usize) -> RecordEntry {
        let ListedRow { row, side } = self.rows[index];
        let model = &*self.record_set.model;
        let HighlightedText { text, highlights } = self.text_of(row);
        RecordEntry {
            side: Some(side.into()),
            stream: self.heading(row, side),
            time: self.record_set.bins.describe_time(model.records.time(row)),
            text,
            highlights,
            attributes: attributes(model, row),
        }
    }
}

impl MatchingRecords {
    /// The stream's name, or the row's own value in a stream of many.
    fn heading(&self, row: Row, side: u8) -> String {
        let Model { table, streams, columns, settings, .. } = &*self.record_set.model;
        let side = usize::from(side);
        let is_rest = [&settings.left, &settings.right][side].is_rest;
        if !is_rest && !streams.is_everything() {
            return streams.names[side].clone();
        }
        let column = columns.stream.or(self.author_column);
        column.map_or("", |column| table.cell(row, column)).into()
    }

    /// The row's items, and then its text.
    fn text_of(&self, row: Row) -> HighlightedText {
        let Model { table, columns, items, .. } = &*self.record_set.model;
        let mut result = HighlightedText::default();
        for &column in &columns.items {
            for label in split_list_cell(table.cell(row, column)) {
                let start = result.append(label);
                if items.find(label).is_some_and(|item| self.highlighted.contains(&item)) {
                    result.highlights.push(start..start + label.len());
                }
            }
        }
        if let Some(column) = columns.text {
            let words = RecordEntry::plain_text(table.cell(row, column));
            let start = result.append(&words);
            for range in items.ranges_in(&words, &self.highlighted) {
                result.highlights.push(start + range.start..start + range.end);
            }
        }
        result
    }
}

#[derive(Default)]
struct HighlightedText {
    text: String,
    /// In bytes.
    highlights: Vec<Range<usize>>,
}

impl HighlightedText {
    /// Returns where the piece starts.
    fn append(&mut self, piece: &str) -> usize {
        if !self.text.is_empty() {
            self.text += SEPARATOR;
        }
        let start = self.text.len();
        self.text += piece;
        start
    }
}

fn author_column(table: &Table) -> Option<Column> {
    let of_format = table.hints.stream.as_deref().and_then(|name| table.find(name));
    of_format.or_else(|| table.columns().find(|&column| names_authors(table.name(column))))
}

/// The row's short cells that the entry shows nowhere else, the bars' column first.
fn attributes(model: &Model, row: Row) -> String {
    let Model { table, columns, .. } = model;
    let is_shown_elsewhere = |column: Column| {
        [Some(columns.time), columns.stream, columns.text].contains(&Some(column))
            || columns.items.contains(&column)
    };
    let other_columns = table.columns().filter(|&column| Some(column) != columns.bar);
    let attributes: Vec<String> = columns
        .bar
        .into_iter()
        .chain(other_columns)
        .filter(|&column| !is_shown_elsewhere(column))
        .map(|column| (table.name(column), table.cell(row, column)))
        .filter(|(_, cell)| !cell.is_empty() && cell.len() < ATTRIBUTE_LENGTH_LIMIT)
        .take(MAX_ATTRIBUTES)
        .map(|(name, cell)| format!("{}: {cell}", name.replace('_', " ")))
        .collect();
    attributes.join(SEPARATOR)
}
