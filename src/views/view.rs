//! What a view must provide. Each trait is one step, and the compiler names any that is missing.

use std::sync::Arc;

use glam::Vec2;

use super::Coverage;
use super::settings::ViewSettings;
use crate::guess::Shape;
use crate::input::{Diagnostics, Error, Source};
use crate::scene::{
    Caption, CellBlock, CellLayout, CellOutline, Cells, Frame, Gesture, Mark, Pace, Pick, Rect,
    Seconds,
};
use crate::work::{Progress, Workers};

/// What the command line and the window say about a view.
pub struct Info {
    /// The question that it answers.
    pub about: &'static str,
    /// Commands for the end of its `--help`.
    pub examples: &'static [&'static str],
    /// The bundled sample that it shows when no file is named.
    pub sample: &'static str,
    /// The kind of data that opens in it unasked.
    pub shape: Option<Shape>,
    pub guide: Guide,
    /// Its own keys, with what they do.
    pub keys: &'static [(&'static str, &'static str)],
}

/// How to read a view, for those who meet it for the first time.
#[derive(Clone, Copy)]
pub struct Guide {
    pub title: &'static str,
    /// Each part of the picture, with what it means.
    pub parts: &'static [(&'static str, &'static str)],
}

pub type ActionOf<V> = <<V as View>::Settings as ViewSettings>::Action;

/// One open picture: its data, and the animation towards its settings.
pub trait View: Sized + Send {
    type Settings: ViewSettings;

    const INFO: Info;

    /// Reads the data, and writes its guesses into the settings so that saving keeps them.
    fn open(
        source: &Source,
        settings: &mut Self::Settings,
        progress: &Progress,
    ) -> Result<Self, Error>;

    /// A view of the same data with other settings, at rest. None if the files must be read again.
    fn with_settings(&self, settings: &mut Self::Settings) -> Option<Result<Self, Error>>;

    /// Starts to move towards new settings.
    fn set_target(
        &mut self,
        settings: &Self::Settings,
        pace: Pace,
        now: Seconds,
        workers: &Workers,
    );

    /// Takes the data of a view that has read the same files again. Gives the action that keeps the
    /// same part in view, if one is needed.
    fn reload(&mut self, fresh: &Self, now: Seconds) -> Option<ActionOf<Self>>;

    fn status(&self) -> Status<'_>;

    /// Why the last change could not be shown, once. The picture has stayed as it was.
    fn take_error(&mut self) -> Option<String> {
        None
    }
}

pub struct Status<'a> {
    pub diagnostics: &'a Diagnostics,
    /// Whether the next frame will differ without any action or finished job.
    pub is_moving: bool,
    /// The progress of a job that the picture is waiting for.
    pub waiting: Option<f32>,
}

/// A frame has two passes. Every picture is prepared first, so that each can be drawn on a scale
/// that it shares with the others.
pub trait Draw: View {
    /// What it tells the pictures that it is compared with, such as its largest value.
    type SharedScale: Clone + Send;

    /// Moves the camera, and works out what is visible in `area`.
    fn prepare(&mut self, frame: &Frame, area: Rect, workers: &Workers) -> Self::SharedScale;

    fn draw(
        &mut self,
        frame: &Frame,
        context: &DrawContext<Self::SharedScale>,
        marks: &mut Vec<Mark>,
    );

    fn caption(&self, frame: &Frame) -> Caption;

    /// In place of `prepare`, for a lifted sheet: the cells `from`, moved by `shift`.
    fn prepare_lifted(
        &mut self,
        _grain: &str,
        _from: CellBlock,
        _shift: [i64; 2],
        _: &Workers,
    ) -> Option<Self::SharedScale> {
        None
    }

    /// In place of `draw`. Says whether it drew anything: if not, its cells are drawn as a heat map.
    fn draw_lifted(
        &mut self,
        _: &Frame,
        _: &CellLayout,
        _: &DrawContext<Self::SharedScale>,
        _marks: &mut Vec<Mark>,
    ) -> bool {
        false
    }
}

/// The other pictures on the canvas, and what is linked between them.
pub struct DrawContext<'a, S> {
    /// The scales of those in the same view.
    pub peers: &'a [S],
    /// Whether they lie over each other, so that their text must not collide.
    pub is_stacked: bool,
    /// The item under the pointer.
    pub highlight: Option<&'a str>,
    /// The pointer, where it is over this picture.
    pub pointer: Option<Vec2>,
    pub workers: &'a Workers,
}

impl<'a, S> DrawContext<'a, S> {
    pub fn with_peers<T>(&self, peers: &'a [T]) -> DrawContext<'a, T> {
        let &Self { is_stacked, highlight, pointer, workers, .. } = self;
        DrawContext { peers, is_stacked, highlight, pointer, workers }
    }
}

pub trait Interact: View {
    /// The tooltip, cursor and hint for a point of the last frame.
    fn pick(&self, at: Vec2) -> Pick;

    /// The item at a point, which is outlined wherever it occurs.
    fn item_at(&self, _at: Vec2) -> Option<Arc<str>> {
        None
    }

    fn respond(&mut self, gesture: Gesture) -> Option<(ActionOf<Self>, Pace)>;
}

/// All that sheets need in order to lift, fade, fold and compare a view.
pub trait Compare: View {
    /// The name of the size that its cells have now, such as `week`, if they have several.
    fn grain(&self) -> String {
        String::new()
    }

    fn cells(&self, grain: &str) -> Option<Cells>;

    /// Where the cells lay in the last frame.
    fn cell_layout(&self, grain: &str) -> Option<CellLayout>;

    /// Where named cells were drawn in the last frame.
    fn cell_outlines(&self) -> Vec<CellOutline> {
        Vec::new()
    }

    /// The action that brings some cells into view.
    fn look_at(&self, grain: &str, block: CellBlock) -> Option<ActionOf<Self>>;

    /// The actions for this picture and for another that make them comparable.
    fn align_with(&self, _other: &Self) -> Result<[Vec<ActionOf<Self>>; 2], Error> {
        Ok([Vec::new(), Vec::new()])
    }
}

/// The numbers behind the last frame.
pub trait Report: View {
    fn numbers(&self) -> Result<serde_json::Value, Error>;

    /// The same numbers as tables, the main one first.
    fn tables(&self) -> Result<Vec<DataTable>, Error>;

    /// It is asked for in every frame, so count it while reading.
    fn coverage(&self) -> Coverage;

    /// The columns that it detected and did not write into its settings, by their flags.
    fn detected_columns(&self) -> &[(&'static str, String)] {
        &[]
    }
}

/// A table to export.
pub struct DataTable {
    pub name: &'static str,
    pub header: Vec<String>,
    pub rows: Vec<Vec<serde_json::Value>>,
}

impl DataTable {
    /// From JSON objects with the same keys. None if there are none.
    pub fn of_objects(name: &'static str, objects: &[serde_json::Value]) -> Option<Self> {
        let header: Vec<String> = objects.first()?.as_object()?.keys().cloned().collect();
        let rows = objects
            .iter()
            .map(|object| header.iter().map(|key| object[key].clone()).collect())
            .collect();
        Some(Self { name, header, rows })
    }
}
