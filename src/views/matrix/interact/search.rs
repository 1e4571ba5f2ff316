//! Finds rows and columns by their labels, for the search box.

use std::sync::Arc;

use crate::scene::{COLUMNS, ROWS};
use crate::util::smallest_by_key;
use crate::views::Compare;
use crate::views::matrix::{Action, Matrix};
use crate::wording::match_key;

/// A label that contains the query. Better matches sort first, by the fields in this order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Match<'a> {
    starts_later: bool,
    /// Capped just above the query's length, so that it only puts exact matches first.
    length: usize,
    index: usize,
    is_column: bool,
    label: &'a Arc<str>,
}

impl Matrix {
    /// The axes and labels of up to `limit` rows and columns that contain `query`, best first.
    pub fn search(&self, query: &str, limit: usize) -> Vec<(usize, Arc<str>)> {
        let query = &match_key(query);
        let matches = [ROWS, COLUMNS].into_iter().flat_map(|axis| {
            self.layout.table.labels[axis].iter().enumerate().filter_map(move |(index, label)| {
                Some(Match {
                    starts_later: match_key(label).find(query)? > 0,
                    length: label.len().min(query.len() + 1),
                    index,
                    is_column: axis == COLUMNS,
                    label,
                })
            })
        });
        smallest_by_key(matches, limit, |found| *found)
            .into_iter()
            .map(|found| (if found.is_column { COLUMNS } else { ROWS }, found.label.clone()))
            .collect()
    }

    /// The action that brings a row or a column into view.
    pub fn look_at_label(&self, axis: usize, label: &str) -> Option<Action> {
        let mut indices = [None; 2];
        indices[axis] = Some(self.layout.table.find(axis, label)? as i64);
        self.look_at(&self.grain(), self.layout.table.block(indices))
    }
}
