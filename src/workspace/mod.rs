//! All that the user has set up, as one value, and the actions that change it.

mod canvas;
mod file;
mod guessing;
mod history;
mod options;
mod paths;
mod sheet_views;
mod stage;
mod story;
mod unknown_keys;
mod wall;

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

pub use canvas::{Canvas, DEFAULT_SIZE, Hover, parse_size};
pub use file::Error;
pub use guessing::command_for;
pub use options::WorkspaceOptions;
pub use paths::{folder_of, resolve_path};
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
/// The allowed values of [`Workspace::scale`].
pub const SCALE_RANGE: std::ops::RangeInclusive<f32> = 0.25..=8.0;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Workspace {
    format: u32,
    #[serde(default)]
    pub theme: ThemeName,
    /// Enlarges text and lines.
    #[serde(default = "default_scale")]
    pub scale: f32,
    pub picture: Picture,
    #[serde(default, skip_serializing_if = "is_default")]
    pub compare: compare::Settings,
    /// From the lowest to the top.
    #[serde(default, rename = "sheet", skip_serializing_if = "Vec::is_empty")]
    pub sheets: Vec<Sheet>,
    /// Problems found while reading or combining workspaces, such as unknown keys.
    #[serde(skip)]
    pub warnings: Vec<String>,
    /// Why its view is unsure, if that was guessed and another reading is as likely.
    #[serde(skip)]
    pub doubt: Option<String>,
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
    /// A copy of the picture from when the sheet was made.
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
            let names = views::Settings::names();
            format!("a picture needs a table for its view, which is one of {}", names.join(", "))
        })?;
        Ok(Self { data: saved.data, view })
    }
}

impl Picture {
    /// The files on disk that it reads. The error is the first path that is missing.
    pub fn files(&self) -> Result<Vec<PathBuf>, PathBuf> {
        if let Some(missing) = self.data.files.iter().find(|path| !host::files::exists(path)) {
            return Err(missing.clone());
        }
        let mut files = self.data.paths();
        for pattern in self.view.clone().files_mut() {
            let matching = crate::input::expand_pattern(pattern);
            if matching.is_empty() {
                return Err(pattern.clone());
            }
            files.extend(matching);
        }
        Ok(files)
    }

    /// The name of its first file without extensions, or else of its sample.
    fn data_name(&self) -> String {
        let path = self.data.files.first().map(|path| host::files::absolute(path));
        let stem = path.as_deref().and_then(Path::file_prefix);
        match stem {
            Some(stem) if stem != "-" => stem.to_string_lossy().into_owned(),
            _ => self.data.sample.clone().unwrap_or("twinriver".into()),
        }
    }
}

/// Every gesture, key and button becomes one of these.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Action {
    View(Layer, views::Action),
    /// Lays a copy of the whole picture over it.
    Pin,
    /// Copies a block of the picture's cells to a new sheet.
    Lift(Lifted),
    Sheets(compare::Action),
    Theme(ThemeName),
}

fn default_scale() -> f32 {
    1.0
}

impl Workspace {
    pub fn new(picture: Picture) -> Self {
        Self {
            format: FORMAT,
            theme: ThemeName::default(),
            scale: default_scale(),
            picture,
            compare: Default::default(),
            sheets: Vec::new(),
            warnings: Vec::new(),
            doubt: None,
        }
    }

    pub fn apply(&mut self, action: &Action) {
        match action {
            Action::View(Layer::Picture, action) => self.picture.view.apply(action),
            Action::View(Layer::Sheet, action) => {
                if let Some(sheet) = self.whole_sheet_mut() {
                    sheet.picture.view.apply(action);
                }
            }
            Action::Pin => {
                let pose = Pose { opacity: PINNED_OPACITY, ..Pose::default() };
                self.add_sheet(self.picture.clone(), pose);
            }
            Action::Lift(lifted) => {
                let pose = Pose { lifted: Some(lifted.clone()), ..Pose::default() };
                self.add_sheet(self.picture.clone(), pose);
            }
            Action::Sheets(compare::Action::Remove(id)) => {
                self.sheets.retain(|sheet| sheet.id != *id);
            }
            Action::Sheets(compare::Action::Set(settings)) => self.compare = *settings,
            Action::Sheets(action) => {
                for sheet in &mut self.sheets {
                    sheet.pose.apply(sheet.id, action);
                }
                // A stable sort that moves the raised sheet to the top. A whole one stays lowest.
                self.sheets.sort_by_key(|sheet| {
                    sheet.pose.lifted.is_some() && Some(sheet.id) == action.raised_sheet()
                });
            }
            Action::Theme(theme) => self.theme = *theme,
        }
    }

    /// Adds a sheet. A lifted one goes on top. A whole one goes lowest, replacing any other.
    pub fn add_sheet(&mut self, picture: Picture, pose: Pose) {
        let id = self.sheets.iter().map(|sheet| sheet.id + 1).max().unwrap_or(0);
        let sheet = Sheet { id, pose, picture };
        if sheet.pose.lifted.is_some() {
            self.sheets.push(sheet);
        } else {
            self.sheets.retain(|other| other.pose.lifted.is_some());
            self.sheets.insert(0, sheet);
        }
    }

    /// The sheet that is a whole picture. There is at most one.
    pub fn whole_sheet(&self) -> Option<&Sheet> {
        self.sheets.iter().find(|sheet| sheet.pose.lifted.is_none())
    }

    pub fn whole_sheet_mut(&mut self) -> Option<&mut Sheet> {
        self.sheets.iter_mut().find(|sheet| sheet.pose.lifted.is_none())
    }

    /// A name for the window, and for the files that are written from it.
    pub fn name(&self) -> String {
        let name = self.picture.data_name();
        match self.whole_sheet() {
            Some(sheet) if sheet.picture.data != self.picture.data => {
                format!("{name}-{}", sheet.picture.data_name())
            }
            _ => name,
        }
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
