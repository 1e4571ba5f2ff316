//! The matrix view: a table of numbers as a heat map or a table lens.
//!
//! This is the smallest view, and the one to copy when adding another. Data passes through its
//! modules in this order:
//!
//! | Module | Its job | Trait |
//! |---|---|---|
//! | `settings` | Declares the options, and the actions that change them | `ViewSettings` |
//! | `read` | Turns the input into a `NumberTable` | |
//! | `model` | Holds that table, with its labels and its range | |
//! | `layout` | Puts its rows and columns in order, as a `SortedTable` | |
//! | `draw` | Turns the visible cells into marks, and writes the caption | `Draw` |
//! | `interact` | Turns points into tooltips, and gestures into actions | `Interact` |
//! | `compare` | Offers the cells to sheets | `Compare` |
//! | `report` | Exports the numbers | `Report` |
//!
//! A gesture never changes the settings itself. It returns an `Action`, the workspace applies that
//! to the settings, and they come back through `View::set_target`.
//!
//! Every array of two is indexed by `COLUMNS` and `ROWS`, in that order, like x and y.

mod compare;
mod draw;
mod interact;
mod layout;
mod model;
mod read;
mod report;
mod settings;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use draw::{DrawState, FrameState};
use layout::SortedTable;
pub use settings::{Action, Order, Settings};

use crate::guess::Shape;
use crate::input::{Diagnostics, Error, Source};
use crate::scene::{Camera, Grid, GridWindow, GridZoom, Pace, Seconds};
use crate::views::{Guide, Info, Status, View};
use crate::work::{Progress, Task, Workers};

/// What the library exports as `twinriver::matrix`.
pub mod api {
    pub use super::settings::Options;
    pub use crate::scene::{CellEncoding, ScaleType};
}

const GUIDE: Guide = Guide {
    title: "A table as colours",
    parts: &[
        (
            "Cells",
            "Each is one number, coloured by the scale in the legend. Hatched ones are missing.",
        ),
        ("Labels", "Click one to sort by it. C puts similar rows and columns together."),
        (
            "Sheets",
            "Shift+drag lifts some cells. Move them over others, and drag a corner to fold them \
             back.",
        ),
        ("Try", "Scroll to zoom in until the numbers show."),
    ],
};

/// One open matrix: its data, and the animation towards its settings.
pub struct Matrix {
    source: Source,
    settings: Settings,
    diagnostics: Diagnostics,

    /// The table on screen.
    table: Arc<SortedTable>,
    /// The job that sorts for the latest settings. `table` stays on screen until it is done.
    sort_task: Option<Task<Result<SortedTable, Error>>>,
    /// Why the last sort failed.
    error: Option<String>,

    /// One for each axis, in fractions of the table.
    cameras: [Camera; 2],
    /// What was in view when the current drag began.
    drag_start: Option<GridWindow>,

    drawing: DrawState,
    last_frame: FrameState,
}

impl Matrix {
    fn new(source: &Source, table: Arc<SortedTable>, settings: &Settings) -> Self {
        let mut diagnostics = table.numbers.diagnostics.clone();
        if let Some(warning) = table.absent_labels_warning() {
            diagnostics.warn(warning);
        }
        let window = GridZoom::window_from_saved(settings.window);
        Self {
            source: source.clone(),
            settings: settings.clone(),
            diagnostics,
            sort_task: None,
            error: None,
            cameras: window.map(Camera::at_rest),
            drag_start: None,
            drawing: DrawState::new(&table, settings),
            last_frame: FrameState::new(&table, window),
            table,
        }
    }

    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// What will be in view once the cameras have stopped.
    fn target_window(&self) -> GridWindow {
        self.cameras.map(|camera| camera.target())
    }
}

impl View for Matrix {
    type Settings = Settings;

    const INFO: Info = Info {
        about: "How parts of a table of numbers differ",
        examples: &[
            "twinriver matrix --sample unemployment --sort-rows cluster",
            "twinriver matrix flows.csv --rows from --columns to --value people -o flows.svg",
        ],
        sample: "unemployment",
        shape: Some(Shape::Numbers),
        guide: GUIDE,
        keys: interact::KEYS,
    };

    fn open(source: &Source, settings: &mut Settings, progress: &Progress) -> Result<Self, Error> {
        let numbers = Arc::new(read::read_numbers(source, settings, progress)?);
        let table = SortedTable::new(source, numbers, settings)?;
        Ok(Self::new(source, Arc::new(table), settings))
    }

    fn with_settings(&self, settings: &mut Settings) -> Option<Result<Self, Error>> {
        if settings.read_options() != self.settings.read_options() {
            return None;
        }
        let is_already_sorted =
            settings.layout_options() == self.settings.layout_options() && self.sort_task.is_none();
        let table = if is_already_sorted {
            Ok(self.table.clone())
        } else {
            SortedTable::new(&self.source, self.table.numbers.clone(), settings).map(Arc::new)
        };
        Some(table.map(|table| Self::new(&self.source, table, settings)))
    }

    fn set_target(&mut self, settings: &Settings, pace: Pace, now: Seconds, workers: &Workers) {
        if settings.layout_options() != self.settings.layout_options() {
            // Sorting can be slow and a frame never waits, so `prepare` collects the result.
            let source = self.source.clone();
            let numbers = self.table.numbers.clone();
            let settings = settings.clone();
            self.sort_task =
                Some(workers.start(move |_| SortedTable::new(&source, numbers, &settings)));
        }
        self.settings.clone_from(settings);
        for (camera, target) in
            self.cameras.iter_mut().zip(GridZoom::window_from_saved(settings.window))
        {
            camera.set_target(target, pace, now);
        }
    }

    fn reload(&mut self, fresh: &Self, now: Seconds) -> Option<Action> {
        let old_lens = self.last_frame.grid_zoom;
        let grid_zoom =
            GridZoom::new(old_lens.viewport, fresh.table.extent(), old_lens.max_cell_px());
        self.source = fresh.source.clone();
        self.diagnostics = fresh.diagnostics.clone();
        self.sort_task = None;
        self.set_table(fresh.table.clone(), now);
        self.last_frame.grid_zoom = grid_zoom;

        // A window is in fractions of the table, so the same cells need a new one when the table
        // has grown. Without a window the whole table stays in view.
        let window = self
            .settings
            .window
            .map(|_| grid_zoom.equivalent_window(&old_lens, self.target_window()))?;
        self.cameras = window.map(Camera::at_rest);
        Some(Action::show_window(window))
    }

    fn status(&self) -> Status<'_> {
        Status {
            diagnostics: &self.diagnostics,
            is_moving: self.last_frame.is_moving,
            waiting: self.sort_task.as_ref().map(Task::progress),
        }
    }

    fn take_error(&mut self) -> Option<String> {
        self.error.take()
    }
}
