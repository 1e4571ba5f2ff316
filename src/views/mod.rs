//! The views, and the one place where they are registered. A view never knows another.

pub mod bridges;
pub mod gaze;
pub mod matrix;
mod roles;
pub mod topics;

use std::any::Any;
use std::path::PathBuf;
use std::sync::Arc;

use glam::Vec2;
use serde::{Deserialize, Serialize};

pub use roles::{Kind, Role};

use crate::input::{Diagnostics, Error, Source};
use crate::scene::{
    Block, Caption, CellLayout, CellOutline, Cells, Frame, Gesture, Mark, Pace, Pick, Rect,
};
use crate::work::{Progress, Workers};

/// Which view shows the data, and how.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Settings {
    Bridges(Box<bridges::Settings>),
    Gaze(Box<gaze::Settings>),
    Matrix(Box<matrix::Settings>),
    Topics(Box<topics::Settings>),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Action {
    Bridges(bridges::Action),
    Gaze(gaze::Action),
    Matrix(matrix::Action),
    Topics(topics::Action),
}

impl Settings {
    /// The view that suits the start of the data, and why.
    pub fn suiting(source: &Source) -> Result<(Self, &'static str), Error> {
        let (shape, reason) = crate::guess::shape(source)?;
        let settings = match shape {
            crate::guess::Shape::Records => Self::Bridges(Default::default()),
            crate::guess::Shape::TopicRecords => Self::Topics(Default::default()),
            crate::guess::Shape::Fixations => Self::Gaze(Default::default()),
            crate::guess::Shape::Numbers => Self::Matrix(Default::default()),
        };
        Ok((settings, reason))
    }

    pub fn apply(&mut self, action: &Action) {
        match (self, action) {
            (Self::Bridges(settings), Action::Bridges(action)) => settings.apply(action),
            (Self::Matrix(settings), Action::Matrix(action)) => settings.apply(action),
            (Self::Topics(settings), Action::Topics(action)) => settings.apply(action),
            (Self::Gaze(settings), Action::Gaze(action)) => settings.apply(action),
            _ => {}
        }
    }

    /// Builds the view, and writes its guesses into the settings so that saving keeps them.
    pub fn open(&mut self, source: &Source, progress: &Progress) -> Result<Box<dyn View>, Error> {
        Ok(match self {
            Self::Bridges(settings) => {
                Box::new(bridges::Bridges::read(source, settings, progress)?)
            }
            Self::Gaze(settings) => Box::new(gaze::Gaze::open(source, settings, progress)?),
            Self::Topics(settings) => Box::new(topics::Topics::open(source, settings, progress)?),
            Self::Matrix(settings) => Box::new(matrix::Matrix::open(source, settings, progress)?),
        })
    }

    /// The files that it reads beside its data.
    pub fn files_mut(&mut self) -> Vec<&mut PathBuf> {
        match self {
            Self::Gaze(settings) => [&mut settings.aois, &mut settings.image, &mut settings.video]
                .into_iter()
                .flatten()
                .collect(),
            _ => Vec::new(),
        }
    }

    /// Names just the files that the other does.
    pub fn take_files_of(&mut self, other: &Self) {
        if let (Self::Gaze(own), Self::Gaze(other)) = (self, other) {
            (own.aois, own.image, own.video) =
                (other.aois.clone(), other.image.clone(), other.video.clone());
        }
    }

    /// Whether a view with the one can move to the other, with no new reading.
    pub fn reads_like(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Bridges(_), Self::Bridges(_)) => true,
            (Self::Topics(a), Self::Topics(b)) => a.reading() == b.reading(),
            (Self::Gaze(a), Self::Gaze(b)) => a.reading() == b.reading(),
            (Self::Matrix(a), Self::Matrix(b)) => a.reading() == b.reading(),
            _ => false,
        }
    }

    pub fn guide(&self) -> Guide {
        match self {
            Self::Bridges(_) => bridges::GUIDE,
            Self::Gaze(_) => gaze::GUIDE,
            Self::Matrix(_) => matrix::GUIDE,
            Self::Topics(_) => topics::GUIDE,
        }
    }

    pub fn is_like(&self, other: &Self) -> bool {
        std::mem::discriminant(self) == std::mem::discriminant(other)
    }
}

impl Action {
    /// Whether it only moves the camera, so that a run of them is one step to undo.
    pub fn is_navigation(&self) -> bool {
        matches!(
            self,
            Self::Bridges(bridges::Action::Look(_))
                | Self::Matrix(matrix::Action::Look(_))
                | Self::Topics(topics::Action::Look(_))
                | Self::Gaze(gaze::Action::Look(_) | gaze::Action::Slide(..))
        )
    }
}

/// How to read a view, for those who meet it for the first time.
pub struct Guide {
    pub title: &'static str,
    /// Each part of the picture, with what it means.
    pub parts: &'static [(&'static str, &'static str)],
}

/// A table to export.
pub struct DataTable {
    pub name: &'static str,
    pub header: Vec<String>,
    pub rows: Vec<Vec<serde_json::Value>>,
}

impl DataTable {
    /// From JSON objects with the same keys. None if there are none.
    fn of_objects(name: &'static str, objects: &[serde_json::Value]) -> Option<Self> {
        let header: Vec<String> = objects.first()?.as_object()?.keys().cloned().collect();
        let rows = objects
            .iter()
            .map(|object| header.iter().map(|key| object[key].clone()).collect())
            .collect();
        Some(Self { name, header, rows })
    }
}

/// What a view tells those that it is compared with, so that they can share one scale.
pub type SharedScale = Arc<dyn Any + Send + Sync>;

/// The other pictures on the canvas, and what is linked between them.
#[derive(Clone, Copy)]
pub struct DrawContext<'a> {
    pub peers: &'a [SharedScale],
    /// Whether they lie over each other, so that their text must not collide.
    pub is_stacked: bool,
    /// The item under the pointer.
    pub highlight: Option<&'a str>,
    /// The pointer, where it is over this picture.
    pub pointer: Option<Vec2>,
    pub workers: &'a Workers,
}

/// One live picture: its data, and the animation towards its settings.
pub trait View: Send {
    fn as_any(&self) -> &dyn Any;

    /// A view of the same data with other settings, at rest. None if that needs reading it again.
    fn with(&self, settings: &mut Settings) -> Option<Result<Box<dyn View>, Error>>;

    fn diagnostics(&self) -> &Diagnostics;

    /// Starts towards new settings.
    fn set_target(&mut self, settings: &Settings, pace: Pace, now: f64, workers: &Workers);

    /// The first half of a frame: moves the camera, and gathers what is visible in `area`.
    fn advance(&mut self, frame: &Frame, area: Rect, workers: &Workers) -> SharedScale;

    /// The second half of a frame.
    fn draw(&mut self, frame: &Frame, context: &DrawContext, marks: &mut Vec<Mark>);

    /// Whether the next frame will differ without any action or finished job.
    fn is_moving(&self) -> bool;

    /// Why the last change could not be followed, once. The picture has stayed as it was.
    fn take_error(&mut self) -> Option<String>;

    /// The progress of a job that the picture is waiting for.
    fn waiting(&self) -> Option<f32>;

    fn caption(&self, frame: &Frame) -> Caption;

    /// The item to outline wherever it occurs.
    fn item_at(&self, _at: Vec2) -> Option<Arc<str>> {
        None
    }

    fn pick(&self, at: Vec2) -> Pick;

    fn respond(&mut self, gesture: Gesture) -> Option<(Action, Pace)>;

    /// The keys of this view alone, with what they do.
    fn keys(&self) -> &'static [(&'static str, &'static str)];

    /// The actions that bring this picture and another to one scale, where they can be.
    fn align_with(&self, other: &dyn View) -> Result<[Vec<Action>; 2], Error>;

    /// The numbers behind the last picture drawn.
    fn numbers(&self) -> Result<serde_json::Value, Error>;

    /// The same numbers as tables, the main one first.
    fn tables(&self) -> Result<Vec<DataTable>, Error>;

    /// The columns that it found for itself and did not write into its settings, by their options.
    fn found_roles(&self) -> &[(&'static str, String)] {
        &[]
    }

    /// Takes the data of a view that has read the same files again, and moves on to it. Gives the
    /// action that keeps the user's place, if one is needed.
    fn renew(&mut self, fresh: &dyn View, now: f64) -> Option<Action>;

    /// The name of the size that its cells have now, if they have several.
    fn grain(&self) -> String {
        String::new()
    }

    /// The values that sheets compare. With `board` and `look_at`, it is all that they need.
    fn cells(&self, grain: &str) -> Option<Cells>;

    /// Where the cells lay in the last frame.
    fn board(&self, grain: &str) -> Option<CellLayout>;

    fn look_at(&self, grain: &str, block: Block) -> Option<Action>;

    /// In place of `advance`, for a view that is a lifted sheet and draws that itself.
    fn advance_lifted(
        &mut self,
        _grain: &str,
        _from: Block,
        _shift: [i64; 2],
        _: &Workers,
    ) -> Option<SharedScale> {
        None
    }

    /// In place of `draw`. Says whether it drew anything: if not, its cells make a heat map.
    fn draw_lifted(
        &mut self,
        _: &Frame,
        _: &CellLayout,
        _: &DrawContext,
        _marks: &mut Vec<Mark>,
    ) -> bool {
        false
    }

    /// Where keyed cells were last drawn.
    fn patches(&self) -> Vec<CellOutline> {
        Vec::new()
    }
}
