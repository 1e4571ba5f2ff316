//! What the panels can ask the session and the shell to do.

use crate::compare::SheetId;
use crate::scene::{CellBlock, Key};
use crate::views;
use crate::workspace::{Action, Layer};

/// Something that the user asked for in the panels.
pub enum Request {
    Act(Action),
    /// Brings a sheet into view, or else the given block of cells of the sheet's size.
    FlyTo(SheetId, Option<CellBlock>),
    Undo,
    Redo,
    Save,
    /// Acts as a key press, so that touch users can reach the shortcuts.
    Key(Key),
    Command(Command),
}

impl Request {
    /// An action for the view on one layer.
    pub(super) fn view_action(layer: Layer, action: impl Into<views::Action>) -> Self {
        Self::Act(Action::View(layer, action.into()))
    }
}

/// A request that the shell handles, because it concerns more than one session.
#[derive(Clone, Copy)]
pub enum Command {
    Open,
    /// Shows how the files are read.
    Import,
    /// Shows the likely readings as small pictures.
    ShowReadings,
    Export,
    /// Shows the start page, with the samples and recent files.
    ShowStartPage,
    AddSlide,
    /// Shows or hides the slides.
    ToggleSlides,
    /// Shows how to read the current view.
    ShowGuide,
    /// Switches between full and reduced motion.
    ToggleReducedMotion,
}
