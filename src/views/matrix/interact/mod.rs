//! What the pointer is over, and what a gesture does there.

use glam::Vec2;

use super::{Action, Matrix, Order, caption};
use crate::scene::{
    COLUMNS, CellEncoding, Cursor, Gesture, Grid, Key, Lens, Pace, Pick, ROWS, Rect,
};

pub const KEYS: &[(&str, &str)] = &[
    ("Click a label", "Sort by that row or column"),
    ("E", "Colours or bars"),
    ("C", "Put similar rows and columns together, or back"),
];

impl Matrix {
    /// The column and the row at a point. On a header, there is only one of them.
    pub(super) fn pointed(&self, at: Vec2) -> [Option<i64>; 2] {
        let (viewport, cell) = (self.lens.viewport, self.lens.board(self.window).cell(at));
        let found = [COLUMNS, ROWS].map(|axis| {
            Some(cell[axis]).filter(|index| {
                at[axis] >= viewport.min[axis] && self.arranged.extent().range(axis).contains(index)
            })
        });
        let is_on_header = |axis: usize| at[axis] < viewport.min[axis];
        let is_on_picture = Rect { max: viewport.max, ..self.area }.contains(at)
            && [COLUMNS, ROWS].into_iter().all(|axis| found[axis].is_some() || is_on_header(axis));
        if is_on_picture { found } else { [None; 2] }
    }

    /// A click on a label sorts by it, then the other way, then not at all.
    fn sorting(&self, at: Vec2) -> Option<Action> {
        let (axis, index) = match self.pointed(at) {
            [Some(column), None] => (COLUMNS, column),
            [None, Some(row)] => (ROWS, row),
            _ => return None,
        };
        let (label, mut orders) =
            (self.arranged.label(axis, index).into_owned(), self.settings.orders());
        orders[1 - axis] = match &orders[1 - axis] {
            Order::Descending(by) if *by == label => Order::Ascending(label),
            Order::Ascending(by) if *by == label => Order::File,
            _ => Order::Descending(label),
        };
        Some(Action::Sort(orders))
    }

    pub(super) fn pick_at(&self, at: Vec2) -> Pick {
        match self.pointed(at) {
            _ if self.dragged.is_some() => Pick { cursor: Cursor::Grabbing, ..Pick::default() },
            [Some(column), Some(row)] => Pick {
                cursor: Cursor::Grab,
                hint: "Scroll to zoom, drag to pan. Shift+drag lifts cells as a sheet.",
                tooltip: Some(caption::tooltip(&self.arranged, &self.settings, [column, row])),
            },
            [None, None] => Pick::default(),
            _ => Pick {
                cursor: Cursor::Hand,
                hint: "Click to sort by it. Shift+drag lifts whole rows or columns.",
                tooltip: None,
            },
        }
    }

    pub(super) fn answer(&mut self, gesture: Gesture) -> Option<(Action, Pace)> {
        let (lens, target) = (self.lens, self.target());
        let look = |window| Action::Look(Lens::written(window));
        let (action, pace) = match gesture {
            Gesture::Zoom { at, factor, .. } => {
                (look(lens.zoomed(target, at, factor)), Pace::Eased)
            }
            Gesture::Step(direction) => {
                (look(lens.panned(target, -direction * lens.viewport.size() / 5.0)), Pace::Eased)
            }
            Gesture::Click { at, .. } => (self.sorting(at)?, Pace::Eased),
            Gesture::Key(Key::Home) => (Action::Look(None), Pace::Eased),
            Gesture::Key(Key::Character('e')) => (
                Action::Encode(if self.settings.cells == CellEncoding::Color {
                    CellEncoding::Bars
                } else {
                    CellEncoding::Color
                }),
                Pace::Eased,
            ),
            Gesture::Key(Key::Character('c')) => {
                let order = if self.settings.sort_rows == Order::Cluster {
                    Order::File
                } else {
                    Order::Cluster
                };
                (Action::Sort([order.clone(), order]), Pace::Eased)
            }
            Gesture::Key(_) => return None,
            Gesture::Drag { from, to, phase } => {
                let start = phase.track(&mut self.dragged, self.window)?;
                let (window, pace) = lens.dragged(start, to - from, phase);
                (look(window), pace)
            }
        };
        Some((action, pace))
    }
}
