//! Sheets: parts of a picture, or whole pictures, that lie beside it or fade and fold over it.
//!
//! A *lifted* sheet is a block of cells copied from the picture, and can be moved. A *whole* sheet
//! is a complete second picture. This file has their saved state and the actions that change it.
//! The module knows views only by their cells (see `scene::cells`).

mod arrange;
mod balance;
mod difference;
mod dragging;
mod flap;
mod fold;
mod front;
mod grids;
mod indicators;
mod legend;
mod matches;
mod numbers;
mod page;
mod picking;
mod sheet_state;
mod similar;
mod stack;
mod tab;
#[cfg(test)]
mod tests;
mod thumbnails;
mod tooltip;

use serde::{Deserialize, Serialize};

pub use dragging::DragOptions;
pub use fold::Fold;
pub use grids::align_by_labels;
pub use page::{distinct_names, halves, heading, joint_caption, paper_around};
pub use picking::Handle;
pub use sheet_state::{PlacedCells, SheetContent, SheetState};
pub use stack::SheetStack;

use crate::options::choices;
use crate::scene::CellBlock;
use crate::util::is_default;

/// Identifies a sheet. It does not change when other sheets are added or removed.
pub type SheetId = u32;

/// The saved position, opacity and fold of one sheet.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Pose {
    pub opacity: f32,
    /// Whether it is shown beside the picture instead of over it. Only for a whole sheet.
    #[serde(skip_serializing_if = "is_default")]
    pub beside: bool,
    /// Clockwise quarter turns, so that it can face any side of a touch table.
    #[serde(skip_serializing_if = "is_default")]
    pub turn: u8,
    pub play: Option<Play>,
    /// Whether the blocks most similar to this lifted sheet are shown. At most one sheet has this.
    #[serde(skip_serializing_if = "is_default")]
    pub find_similar: bool,
    pub fold: Option<Fold>,
    /// `None` for a whole sheet.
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

/// The source and current position of a lifted sheet's cells.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Lifted {
    /// The view's cell size when the sheet was lifted, such as `week`.
    #[serde(default, skip_serializing_if = "is_default")]
    pub grain: String,
    /// The cells that were lifted.
    pub from: CellBlock,
    /// Where its first cell lies now, as a column and a row of the picture.
    pub at: [f64; 2],
}

impl Lifted {
    /// The offset, in whole cells, from each lifted cell to the cell that it covers most.
    pub fn shift(&self) -> [i64; 2] {
        [0, 1].map(|axis| self.at[axis].round() as i64 - self.from.start[axis])
    }

    /// The block of the picture that the sheet covers.
    pub fn covered(&self) -> CellBlock {
        self.from.moved(self.shift())
    }

    fn is_valid(&self) -> bool {
        const MAX_SIZE: i64 = 100_000_000;
        const MAX_COORDINATE: f64 = 1e12;
        let start = self.from.start.map(|start| start as f64);
        self.from.size.iter().all(|size| (1..=MAX_SIZE).contains(size))
            && start.iter().chain(&self.at).all(|coordinate| coordinate.abs() < MAX_COORDINATE)
    }
}

/// An animation that a sheet repeats, forwards and backwards.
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

/// Settings that apply to all sheets.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    /// Whether difference bars are drawn along the sheets' borders.
    pub indicators: bool,
    pub back: Back,
}

impl Default for Settings {
    fn default() -> Self {
        Self { indicators: true, back: Back::default() }
    }
}

/// A change to the sheets.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Action {
    Fade(SheetId, f32),
    /// Also brings the sheet to the top.
    Move(SheetId, [f64; 2]),
    /// Moves without changing the stacking order, for when several people drag at once.
    Slide(SheetId, [f64; 2]),
    Turn(SheetId, u8),
    Fold(Vec<(SheetId, Option<Fold>)>),
    Play(SheetId, Option<Play>),
    Beside(SheetId, bool),
    Arrange(Vec<(SheetId, Lifted)>),
    /// Shows the blocks most similar to this sheet. `None` hides them.
    FindSimilar(Option<SheetId>),
    Raise(SheetId),
    Remove(SheetId),
    Set(Settings),
}

impl Action {
    /// Whether consecutive actions of this kind merge into one undo step.
    pub fn is_continuous(&self) -> bool {
        matches!(self, Self::Fade(..) | Self::Move(..) | Self::Slide(..) | Self::Fold(_))
    }

    /// The sheet to bring to the top.
    pub fn raised_sheet(&self) -> Option<SheetId> {
        match *self {
            Self::Move(id, _) | Self::Raise(id) => Some(id),
            _ => None,
        }
    }
}

impl Pose {
    /// Applies the part of `action` that concerns the sheet `own_id`, whose pose this is.
    pub fn apply(&mut self, own_id: SheetId, action: &Action) {
        match *action {
            Action::Fade(id, opacity) if id == own_id => {
                self.opacity = opacity;
                self.play = None;
            }
            Action::Turn(id, turn) if id == own_id && self.lifted.is_some() => self.turn = turn % 4,
            Action::Move(id, position) | Action::Slide(id, position) if id == own_id => {
                if let Some(lifted) = &mut self.lifted {
                    lifted.at = position;
                }
            }
            Action::FindSimilar(id) => {
                self.find_similar = id == Some(own_id) && self.lifted.is_some();
            }
            Action::Play(id, play) if id == own_id => {
                self.play = play;
                self.fold = None;
                self.beside = false;
            }
            Action::Beside(id, beside) if id == own_id && self.lifted.is_none() => {
                let opacity = if beside { 1.0 } else { 0.5 };
                *self = Self { beside, opacity, ..Self::default() };
            }
            Action::Fold(ref folds) => {
                if let Some((_, fold)) = folds.iter().rfind(|(id, _)| *id == own_id) {
                    self.fold = *fold;
                    self.play = None;
                }
            }
            Action::Arrange(ref sheets) => {
                if let Some((_, lifted)) = sheets.iter().rfind(|(id, _)| *id == own_id) {
                    self.lifted = Some(lifted.clone());
                }
            }
            _ => {}
        }
    }

    /// Whether its numbers, which may come from a file, are in a range that can be drawn.
    pub fn is_valid(&self) -> bool {
        let max_turn = if self.lifted.is_some() { 3 } else { 0 };
        (0.0..=1.0).contains(&self.opacity)
            && self.turn <= max_turn
            && self.fold.is_none_or(Fold::is_valid)
            && self.lifted.as_ref().is_none_or(|lifted| lifted.is_valid() && !self.beside)
    }
}
