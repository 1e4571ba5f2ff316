//! Makes a stage, by reading a workspace's data or by sharing that of other stages.

use super::{Stage, target_darkness, target_separation};
use crate::compare::SheetStack;
use crate::input::Error;
use crate::scene::{Pace, Page, Rect, Theme, Tween};
use crate::work::{Progress, Workers};
use crate::workspace::history::History;
use crate::workspace::sheet_views::{OpenPicture, SheetViews};
use crate::workspace::{Action, Layer, Picture, Workspace};

impl Stage {
    /// Reads the data and counts it. Guessed settings are written into the workspace.
    pub fn open(mut workspace: Workspace, progress: &Progress) -> Result<Self, Error> {
        let view = workspace.picture.view.open(&workspace.picture.data, progress)?;
        let picture = OpenPicture::new(&workspace.picture, view);
        Self::new(picture, SheetViews::default(), workspace, progress)
    }

    /// One stage's picture with another's as its sheet, on one scale. See
    /// [`Workspace::compare_with`].
    pub fn from_comparison(
        beneath: Self,
        over: Self,
        fade: Option<f32>,
        fold: Option<f32>,
    ) -> Result<Self, Error> {
        let mut workspace = beneath.workspace;
        workspace.compare_with(over.workspace, fade, fold);
        let mut sheet_views = SheetViews::default();
        if let Some(sheet) = workspace.whole_sheet() {
            sheet_views.by_id.insert(sheet.id, over.picture);
        }
        let mut stage = Self::new(beneath.picture, sheet_views, workspace, &Progress::default())?;
        stage.align_scales()?;
        Ok(stage)
    }

    /// Opens another workspace. Its picture shares this stage's data if it can.
    pub fn open_sharing_data(
        &self,
        mut workspace: Workspace,
        progress: &Progress,
    ) -> Result<Self, Error> {
        let shared = self.open_pictures().find_map(|open| open.share_data(&mut workspace.picture));
        match shared {
            Some(picture) => Self::new(picture?, SheetViews::default(), workspace, progress),
            None => Self::open(workspace, progress),
        }
    }

    /// A stage with the same workspace and data, but no animation or history, as an export needs.
    pub fn duplicate(&self) -> Result<Self, Error> {
        let copy = |open: &OpenPicture| {
            open.share_data(&mut open.picture.clone()).unwrap_or(Err(Error::Cancelled))
        };
        let mut sheet_views = SheetViews::default();
        for (id, open) in &self.sheet_views.by_id {
            sheet_views.by_id.insert(*id, copy(open)?);
        }
        Self::new(copy(&self.picture)?, sheet_views, self.workspace.clone(), &Progress::default())
    }

    fn new(
        picture: OpenPicture,
        mut sheet_views: SheetViews,
        mut workspace: Workspace,
        progress: &Progress,
    ) -> Result<Self, Error> {
        sheet_views.open(&mut workspace.sheets, &picture, progress)?;
        let mut stack = SheetStack::default();
        stack.set_target(workspace.poses(), workspace.compare, Pace::Direct, None);
        Ok(Self {
            history: History::default(),
            workers: Workers::Blocking,
            separation: Tween::at_rest(target_separation(&workspace)),
            darkness: Tween::at_rest(target_darkness(&workspace)),
            error: None,
            last_change: super::Change { pace: Pace::Direct, time: 0.0 },
            page: Page::new(Rect::default(), 1.0),
            title: String::new(),
            theme: Theme::from_darkness(0.0),
            scale: 1.0,
            is_moving: false,
            workspace,
            picture,
            sheet_views,
            stack,
        })
    }

    /// Brings the picture and a whole sheet to one scale, with no animation or undo step.
    pub fn align_scales(&mut self) -> Result<(), Error> {
        let Some(sheet) = self.sheet_views.whole(&self.workspace) else { return Ok(()) };
        let actions_by_layer = self.picture.view.align_with(&sheet.view)?;
        for (layer, actions) in [Layer::Picture, Layer::Sheet].into_iter().zip(actions_by_layer) {
            for action in actions {
                self.workspace.apply(&Action::View(layer, action));
            }
        }
        reopen(&mut self.picture, &mut self.workspace.picture)?;
        if let Some(sheet) = self.workspace.whole_sheet_mut()
            && let Some(open) = self.sheet_views.by_id.get_mut(&sheet.id)
        {
            reopen(open, &mut sheet.picture)?;
        }
        Ok(())
    }
}

/// Replaces a view by one at rest with the settings of `picture`, unless that needs files read.
fn reopen(open: &mut OpenPicture, picture: &mut Picture) -> Result<(), Error> {
    if let Some(reopened) = open.share_data(picture) {
        *open = reopened?;
    }
    Ok(())
}
