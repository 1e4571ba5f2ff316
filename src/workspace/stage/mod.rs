//! A stage is an open workspace: its views and undo history, kept in step with every change to it.

mod opening;
mod pointing;
mod scene;

use super::history::History;
use super::sheet_views::{OpenPicture, SheetViews};
use super::{Action, Layer, Workspace};
use crate::compare::SheetStack;
use crate::input::{Diagnostics, Error};
use crate::scene::{Pace, Page, Seconds, Theme, ThemeName, Tween};
use crate::views::AnyView;
use crate::work::{Progress, Workers};

pub struct Stage {
    workspace: Workspace,
    history: History,
    workers: Workers,
    picture: OpenPicture,
    sheet_views: SheetViews,
    pub stack: SheetStack,
    /// From 0, where a whole sheet lies over the picture, to 1, where it lies beside it.
    separation: Tween,
    /// From 0 for the light theme to 1 for the dark one.
    darkness: Tween,
    /// Why a sheet could not be opened after the last change.
    error: Option<String>,
    /// How and when the workspace last changed.
    pub last_change: Change,

    // The remaining fields are from the last frame.
    page: Page,
    title: String,
    theme: Theme,
    scale: f32,
    is_moving: bool,
}

impl Stage {
    /// The title of the last scene.
    pub fn title(&self) -> &str {
        &self.title
    }

    pub fn set_workers(&mut self, workers: Workers) {
        self.workers = workers;
    }

    pub fn workers(&self) -> &Workers {
        &self.workers
    }

    pub fn workspace(&self) -> &Workspace {
        &self.workspace
    }

    pub fn diagnostics(&self) -> Diagnostics {
        let mut diagnostics = Diagnostics::default();
        for warning in self.workspace.warnings.iter().chain(&self.workspace.doubt) {
            diagnostics.warn(warning);
        }
        diagnostics.extend(self.picture.view.status().diagnostics);
        if let Some(sheet) = self.sheet_views.whole(&self.workspace) {
            diagnostics.extend(sheet.view.status().diagnostics);
        }
        diagnostics
    }

    /// Without a whole sheet, both layers give the picture's view.
    pub fn view(&self, layer: Layer) -> &AnyView {
        match (layer, self.sheet_views.whole(&self.workspace)) {
            (Layer::Sheet, Some(sheet)) => &sheet.view,
            _ => &self.picture.view,
        }
    }

    /// The numbers behind the last scene.
    pub fn numbers(&self) -> Result<serde_json::Value, Error> {
        let mut numbers = self.picture.view.numbers()?;
        numbers["warnings"] = self.diagnostics().warnings().collect();
        if !self.workspace.sheets.is_empty() {
            let mut sheets = Vec::new();
            for sheet in self.stack.active_sheets() {
                let mut sheet_numbers = sheet.numbers();
                if sheet.pose.lifted.is_none() {
                    sheet_numbers["picture"] = self.view(Layer::Sheet).numbers()?;
                }
                sheets.push(sheet_numbers);
            }
            numbers["sheets"] = sheets.into();
        }
        Ok(numbers)
    }

    /// Applies an action, records it for undo, and starts to animate the change.
    pub fn act(&mut self, action: &Action, pace: Pace, now: Seconds) {
        let before = self.workspace.clone();
        self.workspace.apply(action);
        if self.workspace != before {
            self.history.record(before, &self.workspace, action, pace, now);
            self.sync_views(pace, now);
        }
    }

    /// Whether it can animate to a workspace as it does after an action, with no file to read.
    pub fn can_switch_to(&self, workspace: &Workspace) -> bool {
        self.picture.has_data_for(&workspace.picture)
            && workspace.sheets.iter().all(|sheet| {
                let own_view = self.sheet_views.by_id.get(&sheet.id);
                own_view.is_some_and(|open| open.has_data_for(&sheet.picture))
                    || self.picture.has_data_for(&sheet.picture)
            })
    }

    /// Animates to another workspace, as one step that can be undone.
    pub fn switch_to(&mut self, workspace: &Workspace, now: Seconds) {
        if *workspace != self.workspace {
            let before = std::mem::replace(&mut self.workspace, workspace.clone());
            self.history.record_separate(before);
            self.sync_views(Pace::Eased, now);
        }
    }

    /// Animates to another workspace, and clears the undo history.
    pub fn reset_to(&mut self, workspace: &Workspace, pace: Pace, now: Seconds) {
        if *workspace != self.workspace {
            self.workspace = workspace.clone();
            self.history = History::default();
            self.sync_views(pace, now);
        }
    }

    /// Takes the data of a view that has read the picture's files again. Sheets keep their data.
    pub fn reload(&mut self, reloaded: &AnyView, now: Seconds) -> Result<(), Error> {
        // The settings may have changed while it was reading.
        let mut settings = self.workspace.picture.view.clone();
        let view = reloaded.with_settings(&mut settings).unwrap_or(Err(Error::Cancelled))?;
        if let Some(action) = self.picture.view.reload(&view, now) {
            self.workspace.apply(&Action::View(Layer::Picture, action));
            self.sync_views(Pace::Direct, now);
        }
        Ok(())
    }

    pub fn can_undo(&self) -> bool {
        self.history.can_undo()
    }

    pub fn can_redo(&self) -> bool {
        self.history.can_redo()
    }

    pub fn undo(&mut self, now: Seconds) {
        self.history.undo(&mut self.workspace);
        self.sync_views(Pace::Eased, now);
    }

    pub fn redo(&mut self, now: Seconds) {
        self.history.redo(&mut self.workspace);
        self.sync_views(Pace::Eased, now);
    }

    /// If a view could not show the last change, reverts it and returns why. So a saved workspace
    /// can always be opened again.
    pub fn take_error(&mut self, now: Seconds) -> Option<String> {
        let error = self.error.take().or_else(|| self.picture.view.take_error()).or_else(|| {
            self.sheet_views.by_id.values_mut().find_map(|open| open.view.take_error())
        })?;
        self.history.discard_last(&mut self.workspace);
        self.sync_views(Pace::Eased, now);
        Some(error)
    }

    pub fn is_moving(&self) -> bool {
        self.is_moving
    }

    /// The progress of a job that a view is waiting for.
    pub fn pending_progress(&self) -> Option<f32> {
        self.open_pictures().find_map(|open| open.view.status().waiting)
    }

    fn open_pictures(&self) -> impl Iterator<Item = &OpenPicture> {
        [&self.picture].into_iter().chain(self.sheet_views.by_id.values())
    }

    /// Starts to move the views, the sheets and the theme towards the current workspace.
    fn sync_views(&mut self, pace: Pace, now: Seconds) {
        self.last_change = Change { pace, time: now };
        self.picture.picture.clone_from(&self.workspace.picture);
        self.picture.view.set_target(&self.workspace.picture.view, pace, now, &self.workers);
        let opened =
            self.sheet_views.open(&mut self.workspace.sheets, &self.picture, &Progress::default());
        self.error = opened.err().map(|error| error.to_string());
        if let Some(sheet) = self.workspace.whole_sheet()
            && let Some(open) = self.sheet_views.by_id.get_mut(&sheet.id)
        {
            open.picture.clone_from(&sheet.picture);
            open.view.set_target(&sheet.picture.view, pace, now, &self.workers);
        }
        self.stack.set_target(self.workspace.poses(), self.workspace.compare, pace, Some(now));
        self.separation.set_target(target_separation(&self.workspace), now);
        self.darkness.set_target(target_darkness(&self.workspace), now);
    }
}

fn target_separation(workspace: &Workspace) -> f64 {
    f64::from(workspace.whole_sheet().is_some_and(|sheet| sheet.pose.beside))
}

fn target_darkness(workspace: &Workspace) -> f64 {
    f64::from(workspace.theme == ThemeName::Dark)
}

#[derive(Clone, Copy)]
pub struct Change {
    pub pace: Pace,
    pub time: Seconds,
}
