//! A workspace brought to life: its views, which follow every change to it.

mod pointing;
mod scene;

use super::history::History;
use super::sheet_views::{OpenPicture, Sheets};
use super::{Action, Layer, Workspace};
use crate::compare::{self, SheetStack};
use crate::input::{Diagnostics, Error};
use crate::scene::{Pace, Page, Rect, Seconds, Theme, ThemeName, Tween};
use crate::views::AnyView;
use crate::work::{Progress, Workers};

pub struct Stage {
    workspace: Workspace,
    history: History,
    workers: Workers,
    picture: OpenPicture,
    sheets: Sheets,
    pub stack: SheetStack,
    /// From 0, where a whole sheet lies over the picture, to 1 beside it.
    apart: Tween,
    darkness: Tween,
    error: Option<String>,
    /// How and when the workspace last changed.
    pub changed: (Pace, Seconds),
    /// The rest is as of the last frame.
    page: Page,
    title: String,
    theme: Theme,
    scale: f32,
    is_moving: bool,
}

impl Stage {
    /// Reads the data and counts it. The workspace learns what was guessed.
    pub fn open(mut workspace: Workspace, progress: &Progress) -> Result<Self, Error> {
        let view = workspace.picture.view.open(&workspace.picture.data, progress)?;
        Self::of(OpenPicture::new(&workspace.picture, view), Sheets::default(), workspace, progress)
    }

    /// One stage's picture with another's as its sheet, on one scale. See [`Workspace::compare_with`].
    pub fn comparing(
        beneath: Self,
        over: Self,
        fade: Option<f32>,
        fold: Option<f32>,
    ) -> Result<Self, Error> {
        let mut workspace = beneath.workspace;
        workspace.compare_with(over.workspace, fade, fold);
        let mut sheets = Sheets::default();
        if let Some(sheet) = workspace.whole_sheet() {
            sheets.open_pictures.insert(sheet.id, over.picture);
        }
        let mut stage = Self::of(beneath.picture, sheets, workspace, &Progress::default())?;
        stage.align()?;
        Ok(stage)
    }

    /// Opens another workspace, without reading again what this stage has read.
    pub fn succeeded_by(
        &self,
        mut workspace: Workspace,
        progress: &Progress,
    ) -> Result<Self, Error> {
        let lent = self.open_pictures().find_map(|live| live.lend(&mut workspace.picture));
        match lent {
            Some(picture) => Self::of(picture?, Sheets::default(), workspace, progress),
            None => Self::open(workspace, progress),
        }
    }

    /// Whether it can move to a workspace as it does after an action, with no file to read.
    pub fn can_adopt(&self, workspace: &Workspace) -> bool {
        let is_read = |picture: &super::Picture, live: &OpenPicture| {
            picture.data == live.picture.data && picture.view.reads_like(&live.picture.view)
        };
        is_read(&workspace.picture, &self.picture)
            && workspace.sheets.iter().all(|sheet| {
                is_read(
                    &sheet.picture,
                    self.sheets.open_pictures.get(&sheet.id).unwrap_or(&self.picture),
                ) || is_read(&sheet.picture, &self.picture)
            })
    }

    /// Moves to another workspace as one step that can be undone.
    pub fn turn_to(&mut self, workspace: &Workspace, now: Seconds) {
        if *workspace != self.workspace {
            let before = std::mem::replace(&mut self.workspace, workspace.clone());
            self.history.record(before, workspace, &Action::Pin, Pace::Eased, now);
            self.follow_workspace(Pace::Eased, now);
        }
    }

    pub fn adopt(&mut self, workspace: &Workspace, pace: Pace, now: Seconds) {
        if *workspace != self.workspace {
            (self.workspace, self.history) = (workspace.clone(), History::default());
            self.follow_workspace(pace, now);
        }
    }

    /// The same workspace at rest, on the same data, for an export to draw.
    pub fn twin(&self) -> Result<Self, Error> {
        let lent = |live: &OpenPicture| {
            live.lend(&mut live.picture.clone()).unwrap_or(Err(Error::Cancelled))
        };
        let mut sheets = Sheets::default();
        sheets.open_pictures = self
            .sheets
            .open_pictures
            .iter()
            .map(|(id, live)| Ok((*id, lent(live)?)))
            .collect::<Result<_, Error>>()?;
        Self::of(lent(&self.picture)?, sheets, self.workspace.clone(), &Progress::default())
    }

    /// Moves on to the data of a view that has read the picture's files again. Sheets keep theirs.
    pub fn renew(&mut self, fresh: &AnyView, now: Seconds) -> Result<(), Error> {
        // The settings may have changed while it was reading.
        let current = fresh
            .with_settings(&mut self.workspace.picture.view.clone())
            .unwrap_or(Err(Error::Cancelled))?;
        if let Some(action) = self.picture.view.reload(&current, now) {
            self.workspace.apply(&Action::View(Layer::Picture, action));
            self.follow_workspace(Pace::Direct, now);
        }
        Ok(())
    }

    /// As of the last scene.
    pub fn title(&self) -> &str {
        &self.title
    }

    fn of(
        picture: OpenPicture,
        mut sheets: Sheets,
        mut workspace: Workspace,
        progress: &Progress,
    ) -> Result<Self, Error> {
        let mut stack = SheetStack::default();
        sheets.open(&mut workspace.sheets, &picture, progress)?;
        stack.set_target(workspace.poses(), workspace.compare, Pace::Direct, None);
        let [apart, darkness] = goals(&workspace).map(Tween::at_rest);
        Ok(Self {
            history: History::default(),
            workers: Workers::Blocking,
            error: None,
            changed: (Pace::Direct, 0.0),
            page: Page::new(Rect::default(), 1.0),
            title: String::new(),
            theme: Theme::dimmed(0.0),
            scale: 1.0,
            is_moving: false,
            workspace,
            picture,
            sheets,
            stack,
            apart,
            darkness,
        })
    }

    /// Brings the picture and a whole sheet to one scale, as if they had been opened so.
    pub fn align(&mut self) -> Result<(), Error> {
        let Some(sheet) = self.sheets.whole(&self.workspace) else { return Ok(()) };
        for (layer, actions) in [Layer::Picture, Layer::Sheet]
            .into_iter()
            .zip(self.picture.view.align_with(&sheet.view)?)
        {
            actions
                .into_iter()
                .for_each(|action| self.workspace.apply(&Action::View(layer, action)));
        }
        let sheets = self.workspace.sheets.iter_mut().filter_map(|sheet| {
            Some((sheet.id, &mut sheet.picture)).filter(|_| sheet.pose.lifted.is_none())
        });
        for (id, picture) in [(None, &mut self.workspace.picture)]
            .into_iter()
            .chain(sheets.map(|(id, picture)| (Some(id), picture)))
        {
            let live = id
                .and_then(|id| self.sheets.open_pictures.get_mut(&id))
                .unwrap_or(&mut self.picture);
            if let Some(settled) = live.lend(picture) {
                *live = settled?;
            }
        }
        Ok(())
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
        for warning in &self.workspace.warnings {
            diagnostics.warn(warning);
        }
        diagnostics.extend(self.picture.view.status().diagnostics);
        self.sheets
            .whole(&self.workspace)
            .into_iter()
            .for_each(|sheet| diagnostics.extend(sheet.view.status().diagnostics));
        diagnostics
    }

    pub fn view(&self, layer: Layer) -> &AnyView {
        &self
            .sheets
            .whole(&self.workspace)
            .filter(|_| layer == Layer::Sheet)
            .unwrap_or(&self.picture)
            .view
    }

    /// The numbers behind the last scene.
    pub fn numbers(&self) -> Result<serde_json::Value, Error> {
        let mut numbers = self.picture.view.numbers()?;
        let sheet = |sheet_state: &compare::SheetState| {
            let mut sheet = sheet_state.numbers();
            if sheet_state.pose.lifted.is_none() {
                sheet["picture"] = self.view(Layer::Sheet).numbers()?;
            }
            Ok(sheet)
        };
        if !self.workspace.sheets.is_empty() {
            numbers["sheets"] = self.stack.present().map(sheet).collect::<Result<_, Error>>()?;
        }
        Ok(numbers)
    }

    pub fn act(&mut self, action: &Action, pace: Pace, now: Seconds) {
        let before = self.workspace.clone();
        self.workspace.apply(action);
        if self.workspace != before {
            self.history.record(before, &self.workspace, action, pace, now);
            self.follow_workspace(pace, now);
        }
    }

    pub fn can_undo_and_redo(&self) -> [bool; 2] {
        self.history.has_past_and_future()
    }

    pub fn undo(&mut self, now: Seconds) {
        self.history.undo(&mut self.workspace);
        self.follow_workspace(Pace::Eased, now);
    }

    pub fn redo(&mut self, now: Seconds) {
        self.history.redo(&mut self.workspace);
        self.follow_workspace(Pace::Eased, now);
    }

    /// Takes back a change that a view could not follow, so that the workspace always opens.
    pub fn take_error(&mut self, now: Seconds) -> Option<String> {
        let error = self.error.take().or_else(|| {
            let mut open_pictures =
                [&mut self.picture].into_iter().chain(self.sheets.open_pictures.values_mut());
            open_pictures.find_map(|live| live.view.take_error())
        })?;
        self.history.retract(&mut self.workspace);
        self.follow_workspace(Pace::Eased, now);
        Some(error)
    }

    pub fn is_moving(&self) -> bool {
        self.is_moving
    }

    pub fn waiting(&self) -> Option<f32> {
        self.open_pictures().find_map(|live| live.view.status().waiting)
    }

    fn open_pictures(&self) -> impl Iterator<Item = &OpenPicture> {
        [&self.picture].into_iter().chain(self.sheets.open_pictures.values())
    }

    fn follow_workspace(&mut self, pace: Pace, now: Seconds) {
        self.changed = (pace, now);
        self.picture.picture.clone_from(&self.workspace.picture);
        self.picture.view.set_target(&self.workspace.picture.view, pace, now, &self.workers);
        let opened =
            self.sheets.open(&mut self.workspace.sheets, &self.picture, &Progress::default());
        self.error = opened.err().map(|error| error.to_string());
        if let Some((sheet, live)) = self
            .workspace
            .whole_sheet()
            .and_then(|sheet| Some((sheet, self.sheets.open_pictures.get_mut(&sheet.id)?)))
        {
            live.picture.clone_from(&sheet.picture);
            live.view.set_target(&sheet.picture.view, pace, now, &self.workers);
        }
        self.stack.set_target(self.workspace.poses(), self.workspace.compare, pace, Some(now));
        [&mut self.apart, &mut self.darkness]
            .into_iter()
            .zip(goals(&self.workspace))
            .for_each(|(tween, goal)| tween.set_target(goal, now));
    }
}

/// How far apart the two pictures are, and how dark the theme is.
fn goals(workspace: &Workspace) -> [f64; 2] {
    [
        workspace.whole_sheet().is_some_and(|sheet| sheet.pose.beside),
        workspace.theme == ThemeName::Dark,
    ]
    .map(f64::from)
}
