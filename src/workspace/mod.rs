//! All that the user has set up, as one value, and the actions that change it.

mod canvas;
mod file;
mod history;
mod options;
mod sheet_views;
mod stage;
mod story;
mod unknown_keys;
mod wall;

use std::path::PathBuf;

use serde::{Deserialize, Serialize};

pub use canvas::{Canvas, DEFAULT_SIZE, Hover, parse_size};
pub use file::{Error, resolved};
pub use options::WorkspaceOptions;
pub use stage::Stage;
pub use story::{Player, Prewarm, Slide, Story, Transition};
pub use wall::Wall;

use crate::compare::{self, Lifted, Pose, SheetId};
use crate::host;
use crate::input::Source;
use crate::scene::ThemeName;
use crate::util::is_default;
use crate::views;

/// The newest format that this release reads, and the one that it writes.
const FORMAT: u32 = 1;
const PINNED_OPACITY: f32 = 0.5;
pub const SCALES: std::ops::RangeInclusive<f32> = 0.25..=8.0;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Workspace {
    format: u32,
    #[serde(default)]
    pub theme: ThemeName,
    /// Enlarges text and lines.
    #[serde(default = "natural_scale")]
    pub scale: f32,
    pub picture: Picture,
    #[serde(default, skip_serializing_if = "is_default")]
    pub compare: compare::Settings,
    /// From the lowest to the top.
    #[serde(default, rename = "sheet", skip_serializing_if = "Vec::is_empty")]
    pub sheets: Vec<Sheet>,
    /// About the file that it was read from.
    #[serde(skip)]
    pub warnings: Vec<String>,
}

/// One view of one table.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "views::SavedPicture")]
pub struct Picture {
    pub data: Source,
    #[serde(flatten)]
    pub view: views::Settings,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Sheet {
    /// Saved sheets are numbered as they are read.
    #[serde(skip)]
    pub id: SheetId,
    #[serde(default)]
    pub pose: Pose,
    /// As it was when the sheet was made.
    pub picture: Picture,
}

/// Which picture an action is for.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Layer {
    Picture,
    /// The sheet that is a whole picture. There is at most one.
    Sheet,
}

impl TryFrom<views::SavedPicture> for Picture {
    type Error = String;

    fn try_from(mut saved: views::SavedPicture) -> Result<Self, String> {
        let view = saved.take_view().ok_or_else(|| {
            let names: Vec<&str> =
                views::Settings::all().iter().map(views::Settings::name).collect();
            format!("a picture needs a table for its view, which is one of {}", names.join(", "))
        })?;
        Ok(Self { data: saved.data, view })
    }
}

impl Picture {
    /// The files on disk that it reads, or else the first that it names and cannot find.
    pub fn files(&self) -> Result<Vec<PathBuf>, PathBuf> {
        let mut files = self.data.paths();
        self.data
            .files
            .iter()
            .find(|path| !host::files::exists(path))
            .map_or(Ok(()), |missing| Err(missing.clone()))?;
        for pattern in self.view.clone().files_mut() {
            files.extend(
                Some(crate::input::matching(pattern))
                    .filter(|found| !found.is_empty())
                    .ok_or(pattern.clone())?,
            );
        }
        Ok(files)
    }
}

/// Every gesture, key and button becomes one of these.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Action {
    View(Layer, views::Action),
    /// Lays a copy of the whole picture over it.
    Pin,
    Lift(Lifted),
    Sheets(compare::Action),
    Theme(ThemeName),
}

fn natural_scale() -> f32 {
    1.0
}

impl Workspace {
    pub fn new(picture: Picture) -> Self {
        Self {
            format: FORMAT,
            theme: ThemeName::default(),
            scale: natural_scale(),
            picture,
            compare: Default::default(),
            sheets: Vec::new(),
            warnings: Vec::new(),
        }
    }

    pub fn apply(&mut self, action: &Action) {
        match action {
            Action::View(Layer::Picture, action) => self.picture.view.apply(action),
            Action::View(Layer::Sheet, action) => self
                .sheets
                .iter_mut()
                .filter(|sheet| sheet.pose.lifted.is_none())
                .for_each(|sheet| sheet.picture.view.apply(action)),
            Action::Pin => {
                self.lay(self.picture.clone(), Pose { opacity: PINNED_OPACITY, ..Pose::default() })
            }
            Action::Lift(lifted) => self.lay(
                self.picture.clone(),
                Pose { lifted: Some(lifted.clone()), ..Pose::default() },
            ),
            Action::Sheets(compare::Action::Remove(id)) => {
                self.sheets.retain(|sheet| sheet.id != *id)
            }
            Action::Sheets(compare::Action::Set(settings)) => self.compare = *settings,
            Action::Sheets(action) => {
                self.sheets.iter_mut().for_each(|sheet| sheet.pose.apply(sheet.id, action));
                self.sheets.sort_by_key(|sheet| {
                    sheet.pose.lifted.is_some() && Some(sheet.id) == action.raised_sheet()
                });
            }
            Action::Theme(theme) => self.theme = *theme,
        }
    }

    /// A lifted sheet goes on top. A whole one goes under those, in place of any other.
    pub fn lay(&mut self, picture: Picture, pose: Pose) {
        let id = self.sheets.iter().map(|sheet| sheet.id + 1).max().unwrap_or(0);
        self.sheets.retain(|sheet| sheet.pose.lifted.is_some() || pose.lifted.is_some());
        self.sheets.insert(
            if pose.lifted.is_some() { self.sheets.len() } else { 0 },
            Sheet { id, pose, picture },
        );
    }

    pub fn whole_sheet(&self) -> Option<&Sheet> {
        self.sheets.iter().find(|sheet| sheet.pose.lifted.is_none())
    }

    /// A name for the window, and for the files that are written from it.
    pub fn name(&self) -> String {
        let stem = |picture: &Picture| {
            let path = picture.data.files.first().map(|path| host::files::absolute(path));
            let stem = path
                .as_deref()
                .and_then(std::path::Path::file_prefix)
                .map(|stem| stem.to_string_lossy().into_owned());
            stem.filter(|stem| stem != "-")
                .or(picture.data.sample.clone())
                .unwrap_or("twinriver".into())
        };
        let second = self
            .whole_sheet()
            .map(|sheet| &sheet.picture)
            .filter(|second| second.data != self.picture.data);
        [&self.picture].into_iter().chain(second).map(stem).collect::<Vec<_>>().join("-")
    }

    fn poses(&self) -> impl Iterator<Item = (SheetId, &Pose)> {
        self.sheets.iter().map(|sheet| (sheet.id, &sheet.pose))
    }

    pub fn pictures(&self) -> impl Iterator<Item = &Picture> {
        [&self.picture].into_iter().chain(self.sheets.iter().map(|sheet| &sheet.picture))
    }

    /// Every file and folder that it names.
    pub fn files_mut(&mut self) -> impl Iterator<Item = &mut PathBuf> {
        self.pictures_mut()
            .flat_map(|picture| picture.data.files.iter_mut().chain(picture.view.files_mut()))
    }

    pub fn pictures_mut(&mut self) -> impl Iterator<Item = &mut Picture> {
        [&mut self.picture]
            .into_iter()
            .chain(self.sheets.iter_mut().map(|sheet| &mut sheet.picture))
    }
}
