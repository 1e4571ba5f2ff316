//! All that the user has set up, as one value, and the actions that change it.

mod file;
mod history;
mod stage;

use serde::{Deserialize, Serialize};

pub use file::Error;
pub use stage::{Attention, Canvas, Stage};

use crate::compare::Laying;
use crate::input::Source;
use crate::scene::ThemeName;
use crate::views;

/// The newest format that this release reads, and the one that it writes.
const FORMAT: u32 = 1;
const PINNED_OPACITY: f32 = 0.5;
pub const SCALES: std::ops::RangeInclusive<f32> = 0.25..=8.0;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Workspace {
    format: u32,
    #[serde(default)]
    pub theme: ThemeName,
    /// Enlarges text and lines.
    #[serde(default = "natural_scale")]
    pub scale: f32,
    pub picture: Picture,
    pub sheet: Option<Sheet>,
}

/// One view of one table.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Picture {
    pub data: Source,
    #[serde(flatten)]
    pub view: views::Settings,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Sheet {
    pub laying: Laying,
    pub picture: Picture,
}

/// Which picture an action is for.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Layer {
    Picture,
    Sheet,
}

/// Every gesture, key and button becomes one of these.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Action {
    View(Layer, views::Action),
    /// Lays a copy of the picture over it as a sheet.
    Pin,
    Lay(Laying),
    RemoveSheet,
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
            sheet: None,
        }
    }

    pub fn apply(&mut self, action: &Action) {
        match (action, &mut self.sheet) {
            (Action::View(Layer::Picture, action), _) => self.picture.view.apply(action),
            (Action::View(Layer::Sheet, action), Some(sheet)) => sheet.picture.view.apply(action),
            (Action::Pin, sheet) => {
                *sheet = Some(Sheet {
                    laying: Laying::Fade(PINNED_OPACITY),
                    picture: self.picture.clone(),
                })
            }
            (Action::Lay(laying), Some(sheet)) => sheet.laying = *laying,
            (Action::RemoveSheet, sheet) => *sheet = None,
            (Action::Theme(theme), _) => self.theme = *theme,
            (Action::View(Layer::Sheet, _) | Action::Lay(_), None) => {}
        }
    }

    pub fn pictures(&self) -> impl Iterator<Item = &Picture> {
        [&self.picture].into_iter().chain(self.sheet.as_ref().map(|sheet| &sheet.picture))
    }

    fn pictures_mut(&mut self) -> impl Iterator<Item = &mut Picture> {
        [&mut self.picture].into_iter().chain(self.sheet.as_mut().map(|sheet| &mut sheet.picture))
    }
}
