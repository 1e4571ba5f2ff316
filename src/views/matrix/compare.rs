//! Offers the cells to sheets, and lines up two tables by their labels.
//!
//! The cells of a matrix have one size, so the grain is ignored.

use std::sync::Arc;

use super::Matrix;
use super::model::axis_noun;
use super::settings::{Action, Order};
use crate::input::Error;
use crate::scene::{COLUMNS, CellBlock, CellLayout, CellValues, Cells, ROWS};
use crate::views::Compare;
use crate::wording::format_list;

impl Compare for Matrix {
    fn cells(&self, _grain: &str) -> Option<Cells> {
        Some(Cells {
            identity: self.layout.identity,
            values: CellValues::Grid(self.styled_grid(), self.drawing.style),
        })
    }

    fn cell_layout(&self, _grain: &str) -> Option<CellLayout> {
        Some(self.last_frame.cell_layout())
    }

    fn look_at(&self, _grain: &str, block: CellBlock) -> Option<Action> {
        Some(Action::show_window(self.last_frame.grid_zoom.focused_on(self.target_window(), block)))
    }

    /// Both get this table's labels in their order on screen, and then those that only the other
    /// table has.
    fn align_with(&self, other: &Self) -> Result<[Vec<Action>; 2], Error> {
        let [ours, theirs] = [self, other].map(|matrix| &matrix.layout.table);
        if ours.labels == theirs.labels && !ours.has_absent() && !theirs.has_absent() {
            return Ok([Vec::new(), Vec::new()]);
        }
        let rows = self.merged_labels(other, ROWS)?;
        let columns = self.merged_labels(other, COLUMNS)?;
        let set_labels = Action::Label([columns, rows]);
        let own_actions = vec![set_labels.clone()];
        let other_actions = vec![set_labels, Action::Sort([Order::File, Order::File])];
        Ok([own_actions, other_actions])
    }
}

impl Matrix {
    /// The union of both tables' labels on one axis. It is an error if they share none.
    fn merged_labels(&self, other: &Self, axis: usize) -> Result<Vec<String>, Error> {
        let ours = &self.layout.table.labels[axis];
        let theirs = &other.layout.table.labels[axis];
        let only_theirs: Vec<&Arc<str>> =
            theirs.iter().filter(|label| self.layout.table.find(axis, label).is_none()).collect();
        if only_theirs.len() == theirs.len() {
            return Err(Error::Settings(format!(
                "the two tables have no {} label in common ({}, against {}). \
                 They are matched by label: spell those alike, or name their column with --rows.",
                axis_noun(axis),
                format_list(ours, 3),
                format_list(theirs, 3)
            )));
        }
        Ok(ours.iter().chain(only_theirs).map(ToString::to_string).collect())
    }
}
