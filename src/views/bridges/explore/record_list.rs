//! The records behind a block or a period, in order of time.

use super::Subject;
use crate::analysis::{Entries, Entry, ItemId};
use crate::host::threads::prelude::*;
use crate::input::{Column, Row};

const BETWEEN: &str = "  ·  ";

pub struct Listing {
    pub subject: Subject,
    /// Each with its side. Only the entries on screen are ever worded.
    rows: Vec<(Row, u8)>,
    pub counts: [u64; 2],
    marked: Vec<ItemId>,
}

impl Subject {
    pub fn list(&self) -> Listing {
        let model = &*self.model;
        let item = self.item.as_ref().map(|label| model.items.find(label));
        let has_item = |&row: &Row| {
            item.is_none_or(|item| item.is_some_and(|item| model.items.of_row(row).contains(&item)))
        };
        let (mut rows, mut counts) = (Vec::new(), [0; 2]);
        for ((stream, places), side) in self.sides().iter().zip(self.places()).zip(0_u8..) {
            let first = rows.len();
            rows.par_extend(
                stream.rows[places].par_iter().copied().filter(has_item).map(|row| (row, side)),
            );
            counts[usize::from(side)] =
                rows[first..].iter().map(|&(row, _)| model.records.weight(row)).sum();
        }
        let shift = model.streams.starts.map_or(0, |[left, right]| right - left);
        // Two sorted runs, which a stable sort merges in one pass.
        rows.sort_by_key(|&(row, side)| model.records.time(row) - shift * i64::from(side));
        let marked = self.river().selected_items.iter().copied().chain(item.flatten()).collect();
        Listing { subject: self.clone(), rows, counts, marked }
    }
}

impl Entries for Listing {
    fn len(&self) -> usize {
        self.rows.len()
    }

    fn entry(&self, index: usize) -> Entry {
        let (row, side) = self.rows[index];
        let model = &*self.subject.model;
        let (table, columns) = (&model.table, &model.columns);
        let (mut text, mut marks) = (String::new(), Vec::new());
        for cell in columns.items.iter().map(|&column| table.cell(row, column)) {
            for item in crate::analysis::listed_items(cell) {
                text += if text.is_empty() { "" } else { BETWEEN };
                let is_marked =
                    model.items.find(item).is_some_and(|item| self.marked.contains(&item));
                marks.extend(is_marked.then_some(text.len()..text.len() + item.len()));
                text += item;
            }
        }
        if let Some(column) = columns.text {
            let words = Entry::plain_text(table.cell(row, column));
            text += if text.is_empty() { "" } else { BETWEEN };
            marks.extend(
                model
                    .items
                    .places_in(&words, &self.marked)
                    .into_iter()
                    .map(|place| text.len() + place.start..text.len() + place.end),
            );
            text += &words;
        }

        let is_other = |column: &Column| {
            ![Some(columns.time), columns.stream, columns.text].contains(&Some(*column))
                && !columns.items.contains(column)
        };
        let others = columns
            .bar
            .into_iter()
            .chain(table.columns().filter(|column| Some(*column) != columns.bar))
            .filter(is_other);
        let said = others
            .map(|column| (table.name(column), table.cell(row, column)))
            .filter(|(_, cell)| !cell.is_empty() && cell.len() < 40);
        Entry {
            side: Some(side.into()),
            stream: model.streams.names[usize::from(side)].clone(),
            time: self.subject.bins.moment(model.records.time(row)),
            text,
            marks,
            attributes: said
                .take(8)
                .map(|(name, cell)| format!("{}: {cell}", name.replace('_', " ")))
                .collect::<Vec<_>>()
                .join(BETWEEN),
        }
    }
}
