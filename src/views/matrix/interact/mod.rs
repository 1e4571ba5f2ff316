//! Finds what the pointer is over, and turns gestures into actions.
//!
//! Both work from the last frame, since that is what the user sees.

mod search;
mod steps;

use glam::Vec2;
pub use steps::Stepper;

use super::Matrix;
use super::draw::Section;
use super::model::axis_noun;
use super::settings::{Action, Order};
use crate::scene::{
    COLUMNS, CellEncoding, Cursor, Gesture, Grid, Key, LineStyle, Pace, Pick, ROWS, Rect, Tooltip,
    TooltipRow,
};
use crate::views::Interact;
use crate::wording::{format_compact, format_exact};

/// For the help. `click_action` and `key_action` implement them.
pub const KEYS: &[(&str, &str)] = &[
    ("Click a label", "Sort by that row or column"),
    ("E", "Colours or bars"),
    ("C", "Put similar rows and columns together, or back"),
    ("[ and ]", "The previous or next year, or value of another further dimension"),
    ("{ }, ( ), < >", "The same for a second, third and fourth dimension"),
];

/// This many presses of an arrow key pan by the whole viewport.
const STEPS_PER_VIEWPORT: f32 = 5.0;
const MAX_TOOLTIP_LABEL_CHARS: usize = 60;

impl Interact for Matrix {
    fn pick(&self, point: Vec2) -> Pick {
        if self.drag_start.is_some() {
            return Pick { cursor: Cursor::Grabbing, ..Pick::default() };
        }
        match self.indices_at(point) {
            [Some(column), Some(row)] if self.last_frame.is_wrapped() => Pick {
                cursor: Cursor::Arrow,
                hint: "Scroll to zoom. Shift+drag lifts cells as a sheet.",
                tooltip: Some(self.tooltip([column, row])),
            },
            [Some(column), Some(row)] => Pick {
                cursor: Cursor::Grab,
                hint: "Scroll to zoom, drag to pan. Shift+drag lifts cells as a sheet.",
                tooltip: Some(self.tooltip([column, row])),
            },
            [Some(_), None] | [None, Some(_)] => Pick {
                cursor: Cursor::Hand,
                hint: "Click to sort by it. Shift+drag lifts whole rows or columns.",
                tooltip: None,
            },
            [None, None] => Pick::default(),
        }
    }

    fn respond(&mut self, gesture: Gesture) -> Option<(Action, Pace)> {
        let grid_zoom = self.last_frame.grid_zoom;
        // Zooms and steps start from the target, so that several in quick succession add up.
        let target = self.target_window();
        let action = match gesture {
            Gesture::Zoom { position, factor, .. }
                if self.last_frame.is_wrapped()
                    && self.settings.window.is_none()
                    && factor > 1.0 =>
            {
                // The sections fade into the zoomed table, so the camera need not travel.
                return Some((self.zoom_into_section(position, factor)?, Pace::Direct));
            }
            Gesture::PanStep(_) | Gesture::Drag { .. } if self.last_frame.is_wrapped() => {
                return None;
            }
            Gesture::Zoom { position: at, factor, .. } => {
                Action::show_window(grid_zoom.zoomed(target, at, factor))
            }
            Gesture::PanStep(direction) => {
                let offset = -direction * grid_zoom.viewport.size() / STEPS_PER_VIEWPORT;
                Action::show_window(grid_zoom.panned(target, offset))
            }
            Gesture::Drag { from, to, phase } => {
                let start = phase.value_at_start(&mut self.drag_start, self.last_frame.window)?;
                let (window, pace) = grid_zoom.dragged(start, to - from, phase);
                return Some((Action::show_window(window), pace));
            }
            Gesture::Click { position: at, .. } => self.click_action(at)?,
            Gesture::Key(key) => self.key_action(key)?,
        };
        Some((action, Pace::Eased))
    }
}

impl Matrix {
    /// The column and the row at a point. A point on a header has only one of them.
    pub(super) fn indices_at(&self, point: Vec2) -> [Option<i64>; 2] {
        let has_point = |Section { area, layout }: &Section| {
            Rect { max: layout.viewport.max, ..*area }.contains(point)
        };
        let Some(section) = self.last_frame.sections().into_iter().find(has_point) else {
            return [None; 2];
        };
        let viewport = section.layout.viewport;
        let cell = section.layout.cell_at(point);
        let mut indices = [None; 2];
        for axis in [COLUMNS, ROWS] {
            let is_on_header = point[axis] < viewport.min[axis];
            if is_on_header {
                continue;
            }
            if !self.layout.table.extent().range(axis).contains(&cell[axis]) {
                return [None; 2];
            }
            indices[axis] = Some(cell[axis]);
        }
        indices
    }

    /// Shows the rows of the section at a point in one piece, with that row still at its height.
    fn zoom_into_section(&self, position: Option<Vec2>, factor: f64) -> Option<Action> {
        let sections = self.last_frame.sections();
        let anchor = position.unwrap_or(sections.first()?.layout.viewport.min);
        let section = sections.iter().rfind(|section| section.area.min.x <= anchor.x);
        let layout = &section.or(sections.first())?.layout;
        let count = layout.cells_in(layout.viewport).size[ROWS] as f64 / factor;
        let row = layout.to_cell_coordinates(anchor).y;
        Some(Action::show_window(self.last_frame.grid_zoom.showing_rows(count, row, anchor)))
    }

    fn tooltip(&self, cell: [i64; 2]) -> Tooltip {
        let numbers = &self.layout.table.numbers;
        let value = self.layout.table.value(cell);
        let title = if value.is_nan() {
            "Missing".into()
        } else {
            format!("{}: {}", numbers.unit_label(&self.settings), format_exact(value))
        };
        let row = |name: &str, value: &str| TooltipRow::Figure {
            side: None,
            name: name.into(),
            value: value.chars().take(MAX_TOOLTIP_LABEL_CHARS).collect(),
            remark: String::new(),
        };
        let mut rows = Vec::new();
        for (axis, default_name) in [(ROWS, "Row"), (COLUMNS, "Column")] {
            let name = numbers.axis_names[axis].as_deref().unwrap_or(default_name);
            rows.push(row(name, &self.layout.table.label(axis, cell[axis])));
        }
        for (dimension, value) in numbers.slice.iter().flat_map(|slice| slice.chosen()) {
            rows.push(row(&dimension.name, dimension.label(value)));
        }
        if let Some(note) = self.layout.table.note(cell) {
            rows.push(row("Note", note));
        }
        for axis in [ROWS, COLUMNS] {
            if let LineStyle::Own(scale) = LineStyle::of(&*self.styled_grid(), axis, cell[axis]) {
                let [low, high] = scale.domain().map(format_compact);
                let name = format!("Scale of this {}", axis_noun(axis));
                rows.push(row(&name, &format!("{low} to {high}")));
            }
        }
        Tooltip { title, rows }
    }

    /// Clicks on a label cycle through descending, ascending and the file's order.
    fn click_action(&self, point: Vec2) -> Option<Action> {
        let (axis, index) = match self.indices_at(point) {
            [Some(column), None] => (COLUMNS, column),
            [None, Some(row)] => (ROWS, row),
            _ => return None,
        };
        let label = self.layout.table.label(axis, index).into_owned();
        // A column's label sorts the rows, and a row's label sorts the columns.
        let sorted_axis = 1 - axis;
        let mut orders = self.settings.orders();
        orders[sorted_axis] = match &orders[sorted_axis] {
            Order::Descending(current) if *current == label => Order::Ascending(label),
            Order::Ascending(current) if *current == label => Order::File,
            _ => Order::Descending(label),
        };
        Some(Action::Sort(orders))
    }

    fn key_action(&self, key: Key) -> Option<Action> {
        match key {
            Key::Home => Some(Action::Look(None)),
            Key::Character('e') => Some(Action::Encode(match self.settings.cells {
                CellEncoding::Color => CellEncoding::Bars,
                CellEncoding::Bars => CellEncoding::Color,
            })),
            Key::Character('c') => {
                let is_clustered = self.settings.sort_rows == Order::Cluster;
                let order = if is_clustered { Order::File } else { Order::Cluster };
                Some(Action::Sort([order.clone(), order]))
            }
            Key::Character(key) => self.step_action(key),
            _ => None,
        }
    }
}
