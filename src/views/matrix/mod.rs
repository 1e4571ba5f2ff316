//! The matrix view: a table of numbers as a heat map or a table lens.
//!
//! This is the simplest view to draw, and the one to copy when adding another. Data passes through its
//! modules in this order:
//!
//! | Module | Its job | Trait |
//! |---|---|---|
//! | `settings` | Declares the options, and the actions that change them | `ViewSettings` |
//! | `read` | Turns the input into a `NumberTable` | |
//! | `model` | Holds that table, with its labels and its range | |
//! | `cube` | Holds the lines of the long form, and cuts a table for each year or other choice | |
//! | `coloring` | Finds totals and units, and the range of each colour scale | |
//! | `layout` | Puts the rows and columns in order, as a `Layout` | |
//! | `draw` | Turns the visible cells into marks, and writes the caption | `Draw` |
//! | `interact` | Turns points into tooltips, and gestures into actions | `Interact` |
//! | `compare` | Offers the cells to sheets | `Compare` |
//! | `report` | Exports the numbers | `Report` |
//!
//! A gesture never changes the settings itself. It returns an `Action`, the workspace applies that
//! to the settings, and they come back through `View::set_target`.
//!
//! Every array of two is indexed by `COLUMNS` and `ROWS`, in that order, like x and y.

mod coloring;
mod compare;
mod cube;
mod draw;
mod interact;
mod layout;
mod model;
mod periods;
mod read;
mod report;
mod settings;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use draw::{DrawState, FrameState};
pub use interact::Stepper;
use layout::Layout;
pub use settings::{Action, ColorBy, Order, Settings};

use crate::guess::Shape;
use crate::input::{Diagnostics, Error, Source};
use crate::scene::{Camera, Grid, GridWindow, GridZoom, Pace, Seconds};
use crate::views::{Guide, Info, Status, View};
use crate::work::{Progress, Task, Workers};

/// What the library exports as `twinriver::matrix`.
pub mod api {
    pub use super::settings::{ColorBy, Options};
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
    layout: Layout,
    /// The job that cuts and sorts for the latest settings. `layout` stays until it is done.
    layout_task: Option<Task<Result<Layout, Error>>>,
    /// Why the last such job failed.
    error: Option<String>,

    /// One for each axis, in fractions of the table.
    cameras: [Camera; 2],
    /// What was in view when the current drag began.
    drag_start: Option<GridWindow>,

    drawing: DrawState,
    last_frame: FrameState,
}

impl Matrix {
    fn new(source: &Source, layout: Layout, settings: &Settings) -> Self {
        let window = GridZoom::window_from_saved(settings.window);
        Self {
            source: source.clone(),
            settings: settings.clone(),
            diagnostics: layout.diagnostics(),
            layout_task: None,
            error: None,
            cameras: window.map(Camera::at_rest),
            drag_start: None,
            drawing: DrawState::new(&layout, settings),
            last_frame: FrameState::new(&layout, window),
            layout,
        }
    }

    /// Whether the numbers in memory are enough for these settings.
    fn has_data_for(&self, settings: &Settings) -> bool {
        match &self.layout.table.numbers.slice {
            Some(slice) => {
                settings.form_options() == self.settings.form_options()
                    && slice.cube.selection(settings).is_some()
            }
            None => settings.read_options() == self.settings.read_options(),
        }
    }

    /// Whether the layout is, or will be, the one for these settings.
    fn has_layout_for(&self, settings: &Settings) -> bool {
        settings.read_options() == self.settings.read_options()
            && settings.layout_options() == self.settings.layout_options()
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
        Ok(Self::new(source, read_layout(source, settings, progress)?, settings))
    }

    fn with_settings(&self, settings: &mut Settings) -> Option<Result<Self, Error>> {
        if !self.has_data_for(settings) {
            return None;
        }
        let layout = if self.has_layout_for(settings) && self.layout_task.is_none() {
            Ok(self.layout.clone())
        } else {
            self.layout.changed(&self.source, settings)
        };
        Some(layout.map(|layout| Self::new(&self.source, layout, settings)))
    }

    fn set_target(&mut self, settings: &Settings, pace: Pace, now: Seconds, workers: &Workers) {
        if !self.has_layout_for(settings) {
            // Sorting can be slow and a frame never waits, so `prepare` collects the result.
            let source = self.source.clone();
            let known = self.has_data_for(settings).then(|| self.layout.clone());
            let mut settings = settings.clone();
            self.layout_task = Some(workers.start(move |progress| match known {
                Some(layout) => layout.changed(&source, &settings),
                None => read_layout(&source, &mut settings, progress),
            }));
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
            GridZoom::new(old_lens.viewport, fresh.layout.table.extent(), old_lens.max_cell_px());
        self.source = fresh.source.clone();
        self.layout_task = None;
        self.set_layout(fresh.layout.clone(), now);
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
            waiting: self.layout_task.as_ref().map(Task::progress),
        }
    }

    fn take_error(&mut self) -> Option<String> {
        self.error.take()
    }
}

fn read_layout(
    source: &Source,
    settings: &mut Settings,
    progress: &Progress,
) -> Result<Layout, Error> {
    let numbers = Arc::new(read::read_numbers(source, settings, progress)?);
    Layout::new(source, numbers, settings, None)
}
