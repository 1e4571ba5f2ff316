//! Sheets: parts of a picture, or whole ones, that lie beside it or fade and fold over it.
//!
//! This module knows views only by their cells (see `scene::cells`).

mod difference;
mod flap;
mod fold;
mod grids;
mod indicators;
mod page;
mod picking;
mod sheet_state;
mod similar;
mod stack;
mod tab;
#[cfg(test)]
mod tests;
mod thumbnails;

use serde::{Deserialize, Serialize};

pub use fold::Fold;
pub use grids::aligned;
pub use page::{halves, heading, joint_caption, names, paper};
pub use picking::{Grip, Handle};
pub use sheet_state::{Content, Placed, SheetState};
pub use stack::SheetStack;

use crate::options::choices;
use crate::scene::Block;
use crate::util::is_default;

/// A sheet's number, which stays the same as others come and go.
pub type SheetId = u32;

/// How one sheet lies.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Pose {
    pub opacity: f32,
    /// Only a whole picture can lie beside the other.
    #[serde(skip_serializing_if = "is_default")]
    pub beside: bool,
    /// In quarter turns clockwise, towards a side of a table.
    #[serde(skip_serializing_if = "is_default")]
    pub turn: u8,
    pub play: Option<Play>,
    /// Whether the places most like a lifted sheet are shown. At most one sheet has this.
    #[serde(skip_serializing_if = "is_default")]
    pub find_similar: bool,
    pub fold: Option<Fold>,
    /// None for a whole picture.
    pub lifted: Option<Lifted>,
}

impl Default for Pose {
    fn default() -> Self {
        Self {
            opacity: 1.0,
            beside: false,
            turn: 0,
            play: None,
            find_similar: false,
            fold: None,
            lifted: None,
        }
    }
}

/// Some cells that were lifted off a picture.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Lifted {
    /// Which of its sizes of cell the view had, such as `week`.
    #[serde(default, skip_serializing_if = "is_default")]
    pub grain: String,
    pub from: Block,
    /// Where its first cell lies now, as a column and a row of the picture.
    pub at: [f64; 2],
}

impl Lifted {
    /// From each of its cells to the one that it covers most.
    pub fn shift(&self) -> [i64; 2] {
        [0, 1].map(|axis| self.at[axis].round() as i64 - self.from.start[axis])
    }

    pub fn covered(&self) -> Block {
        self.from.moved(self.shift())
    }
}

/// What goes back and forth by itself.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Play {
    Fade,
    Fold,
}

choices! {
    /// What the back of a folded sheet shows.
    #[derive(Default)]
    pub enum Back {
        /// The sheet minus what it covers
        #[default]
        Difference = ("difference", "The difference"),
        /// The sheet's own values, in the encoding that its front does not use
        Other = ("other", "The other encoding"),
    }
}

/// What holds for all sheets.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    pub indicators: bool,
    pub back: Back,
}

impl Default for Settings {
    fn default() -> Self {
        Self { indicators: true, back: Back::default() }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Action {
    Fade(SheetId, f32),
    /// Also brings the sheet to the top.
    Move(SheetId, [f64; 2]),
    /// Leaves the order alone, for when several people move sheets at once.
    Slide(SheetId, [f64; 2]),
    Turn(SheetId, u8),
    Fold(Vec<(SheetId, Option<Fold>)>),
    Play(SheetId, Option<Play>),
    Beside(SheetId, bool),
    Arrange(Vec<(SheetId, Lifted)>),
    /// Shows the places most like this sheet, or none.
    FindSimilar(Option<SheetId>),
    Raise(SheetId),
    Remove(SheetId),
    Set(Settings),
}

impl Action {
    /// Whether a run of them is one step to undo.
    pub fn is_gradual(&self) -> bool {
        matches!(self, Self::Fade(..) | Self::Move(..) | Self::Slide(..) | Self::Fold(_))
    }

    /// The sheet to bring to the top.
    pub fn raised(&self) -> Option<SheetId> {
        match *self {
            Self::Move(id, _) | Self::Raise(id) => Some(id),
            _ => None,
        }
    }
}

impl Pose {
    pub fn apply(&mut self, own: SheetId, action: &Action) {
        match *action {
            Action::Fade(id, opacity) if id == own => (self.opacity, self.play) = (opacity, None),
            Action::Turn(id, turn) if id == own && self.lifted.is_some() => self.turn = turn % 4,
            Action::Move(id, at) | Action::Slide(id, at) if id == own => {
                self.lifted.iter_mut().for_each(|lifted| lifted.at = at)
            }
            Action::FindSimilar(id) => self.find_similar = id == Some(own) && self.lifted.is_some(),
            Action::Play(id, play) if id == own => {
                (self.play, self.fold, self.beside) = (play, None, false)
            }
            Action::Beside(id, beside) if id == own && self.lifted.is_none() => {
                *self = Self { beside, opacity: if beside { 1.0 } else { 0.5 }, ..Self::default() }
            }
            Action::Fold(ref folds) => folds
                .iter()
                .filter(|(id, _)| *id == own)
                .for_each(|(_, fold)| (self.fold, self.play) = (*fold, None)),
            Action::Arrange(ref places) => places
                .iter()
                .filter(|(id, _)| *id == own)
                .for_each(|(_, lifted)| self.lifted = Some(lifted.clone())),
            _ => {}
        }
    }

    /// Whether its numbers, which may come from a file, can be drawn.
    pub fn is_sound(&self) -> bool {
        const FURTHEST: f64 = 1e12;
        let is_near = |lifted: &Lifted| {
            let (from, at) = (lifted.from, lifted.at);
            from.size.iter().all(|size| (1..=100_000_000).contains(size))
                && from
                    .start
                    .iter()
                    .map(|&start| start as f64)
                    .chain(at)
                    .all(|place| place.abs() < FURTHEST)
        };
        (0.0..=1.0).contains(&self.opacity)
            && self.turn <= if self.lifted.is_some() { 3 } else { 0 }
            && self.fold.is_none_or(|fold| {
                fold.grab.into_iter().chain(fold.to).all(|place| place.abs() < 1e4)
            })
            && self.lifted.as_ref().is_none_or(|lifted| is_near(lifted) && !self.beside)
    }
}
