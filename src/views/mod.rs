//! The views, and the one place where they are registered. A view never knows another.

pub mod bridges;

use std::any::Any;
use std::sync::Arc;

use glam::Vec2;
use serde::{Deserialize, Serialize};

use crate::input::{Error, Notes, Table};
use crate::scene::{Caption, Frame, Gesture, Mark, Pace, Probe, Rect};
use crate::work::{Progress, Workers};

/// Which view shows the data, and how.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Settings {
    Bridges(bridges::Settings),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Action {
    Bridges(bridges::Action),
}

impl Settings {
    pub fn apply(&mut self, action: &Action) {
        match (self, action) {
            (Self::Bridges(settings), Action::Bridges(action)) => settings.apply(action),
        }
    }

    /// Builds the view, and writes its guesses into the settings so that saving keeps them.
    pub fn open(&mut self, table: Arc<Table>, progress: &Progress) -> Result<Box<dyn View>, Error> {
        match self {
            Self::Bridges(settings) => {
                Ok(Box::new(bridges::Bridges::open(table, settings, progress)?))
            }
        }
    }
}

impl Action {
    /// Whether it only moves the camera, so that a run of them is one step to undo.
    pub fn is_navigation(&self) -> bool {
        match self {
            Self::Bridges(action) => action.is_navigation(),
        }
    }
}

/// What a view tells those that it is compared with, so that they can share one scale.
pub type Footing = Arc<dyn Any + Send + Sync>;

/// The other pictures on the canvas, and what is linked between them.
#[derive(Clone, Copy, Default)]
pub struct Company<'a> {
    pub peers: &'a [Footing],
    /// Whether they lie over each other, so that their text must not collide.
    pub is_stacked: bool,
    /// The item under the pointer.
    pub highlight: Option<&'a str>,
    /// The pointer, where it is over this picture.
    pub pointer: Option<Vec2>,
}

/// One live picture: its data, and the animation towards its settings.
pub trait View: Send {
    fn as_any(&self) -> &dyn Any;

    /// A view of the same data that goes its own way from here.
    fn duplicate(&self) -> Box<dyn View>;

    fn notes(&self) -> &Notes;

    /// Starts towards new settings.
    fn aim(&mut self, settings: &Settings, pace: Pace, now: f64, workers: &Workers);

    /// The first half of a frame: moves the camera, and gathers what is visible in `area`.
    fn advance(&mut self, frame: &Frame, area: Rect, workers: &Workers) -> Footing;

    /// The second half of a frame.
    fn draw(&mut self, frame: &Frame, company: &Company, marks: &mut Vec<Mark>);

    /// Whether the next frame will differ without any action or finished job.
    fn is_moving(&self) -> bool;

    /// Why the last change could not be followed, once. The picture has stayed as it was.
    fn take_refusal(&mut self) -> Option<String>;

    /// The progress of a job that the picture is waiting for.
    fn waiting(&self) -> Option<f32>;

    fn caption(&self, frame: &Frame) -> Caption;

    /// The item to outline wherever it occurs.
    fn item_at(&self, at: Vec2) -> Option<Arc<str>>;

    fn probe(&self, at: Vec2) -> Probe;

    fn respond(&mut self, gesture: Gesture) -> Option<(Action, Pace)>;

    /// The keys of this view alone, with what they do.
    fn keys(&self) -> &'static [(&'static str, &'static str)];

    /// The actions that bring this picture and another to one scale, where they can be.
    fn align_with(&self, other: &dyn View) -> Option<[Action; 2]>;

    /// The numbers behind the last picture drawn.
    fn numbers(&self) -> Result<serde_json::Value, Error>;
}
