//! The bridges view: two streams as the banks of a river, and their items on bridges between.
//!
//! Its steps are [`read`], [`model`], [`layout`], [`draw`] and [`interact`]. [`compare`] serves the
//! sheets, [`report`] the exported numbers, and [`explore`] the panels.

mod compare;
mod draw;
pub mod explore;
mod interact;
mod layout;
mod model;
mod read;
mod report;
mod settings;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use draw::lifted::LiftedBridges;
use interact::gestures::Drag;
use layout::frame_state::FrameState;
use layout::levels::LevelFader;
use layout::rivers::Rivers;
use layout::timeline::{Timeline, visible_across};
use model::Model;
pub use model::selection::{OR_SEPARATOR, SelectionMatcher};
use model::tally_cache::TallyCache;
pub use read::columns::Columns;
pub use settings::{Action, Flow, Rank, Settings, Statistic, Stream, Viewpoint};

use crate::guess::Shape;
use crate::input::{Diagnostics, Error, Source, Table};
use crate::scene::{Camera, Pace, Rect, Seconds};
use crate::views::{Guide, Info, Status, View};
use crate::work::{Progress, Task, Workers};

/// What the library exports as `twinriver::bridges`.
pub mod api {
    pub use super::settings::{Flow, Options, Rank, Statistic};
}

const GUIDE: Guide = Guide {
    title: "Streams, period by period",
    parts: &[
        ("Banks", "Each stream has one, at the edge. It bulges where the stream is busy."),
        (
            "Bridges",
            "Each is one period. Its blocks are words or items, as wide as they are common.",
        ),
        (
            "Colours",
            "With two streams, a block lies nearer the one that has more of it, and has more of \
             its colour. With one, a stronger block stands out in its period.",
        ),
        ("Try", "Scroll to zoom into weeks and days. Click a block to keep only its records."),
    ],
};

pub struct Bridges {
    /// As the user has set them. The model has older ones while `next_model` is being built.
    settings: Settings,
    model: Arc<Model>,
    next_model: Option<Task<Result<Model, Error>>>,
    /// Why the last change could not be shown.
    error: Option<String>,
    diagnostics: Diagnostics,
    timeline: Timeline,
    /// The visible period.
    camera_along: Camera,
    /// The visible part of every bridge, as fractions of its length.
    camera_across: Camera,
    bridge_levels: LevelFader,
    bank_levels: LevelFader,
    tallies: TallyCache,
    rivers: Rivers,
    /// Drawn instead of the rivers when the view is a lifted sheet.
    lifted: LiftedBridges,
    /// On screen.
    area: Rect,
    /// Of the last frame.
    frame_state: Option<FrameState>,
    drag: Option<Drag>,
    is_moving: bool,
}

impl View for Bridges {
    type Settings = Settings;

    const INFO: Info = Info {
        about: "How two streams of posts or events differ, and when",
        examples: &[
            "twinriver bridges --sample posts --select tram",
            "twinriver bridges posts.csv --stream party --left D --right R --bin week -o weeks.json",
            "twinriver bridges posts.csv --left-item jobs --right-item tax --rank distinctive",
        ],
        sample: "flights",
        shape: Some(Shape::Records),
        guide: GUIDE,
        keys: interact::gestures::KEYS,
    };

    fn open(source: &Source, settings: &mut Settings, progress: &Progress) -> Result<Self, Error> {
        Self::from_table(source.read_cached(progress)?, settings, None, progress)
    }

    fn with_settings(&self, settings: &mut Settings) -> Option<Result<Self, Error>> {
        let table = self.model.table.clone();
        Some(Self::from_table(table, settings, Some(&self.model), &Progress::default()))
    }

    fn set_target(&mut self, settings: &Settings, pace: Pace, now: Seconds, workers: &Workers) {
        let previous = std::mem::replace(&mut self.settings, settings.clone());
        if !settings.has_same_counts(&previous) {
            let model = self.model.clone();
            let settings = settings.clone();
            self.error = None;
            self.next_model = Some(workers.start(move |progress| {
                Model::build(model.table.clone(), settings, Some(&model), progress)
            }));
        }
        if settings.camera.flow != previous.camera.flow {
            self.rivers.set_model(&self.model, settings.camera.flow, now);
        }
        self.set_camera_targets(pace, now);
    }

    fn reload(&mut self, fresh: &Self, now: Seconds) -> Option<Action> {
        self.next_model = None;
        self.set_model(fresh.model.clone(), now);
        None
    }

    fn status(&self) -> Status<'_> {
        Status {
            diagnostics: &self.diagnostics,
            is_moving: self.is_moving,
            waiting: self.next_model.as_ref().map(Task::progress),
        }
    }

    fn take_error(&mut self) -> Option<String> {
        self.error.take()
    }
}

impl Bridges {
    /// Writes every guess into `settings`.
    fn from_table(
        table: Arc<Table>,
        settings: &mut Settings,
        previous: Option<&Model>,
        progress: &Progress,
    ) -> Result<Self, Error> {
        let model = Model::build(table, settings.clone(), previous, progress)?;
        *settings = model.settings.clone();
        let mut view = Self::new(Arc::new(model), settings.clone());
        view.timeline.validate(&settings.camera)?;
        if let Some(unit) = settings.camera.bin {
            view.model.records.warn_of_fine_unit(unit, &mut view.diagnostics);
        }
        let span = view.camera_along.target().length();
        let requested = view.timeline.export_unit(span);
        let drawn = view.timeline.bridge_bins(span).unit;
        if requested != drawn {
            view.diagnostics.guess(format!(
                "One bridge {} is too many to draw, so pictures have one {} until you zoom in or \
                 set --from and --to.",
                requested.per_phrase(),
                drawn.per_phrase()
            ));
        }
        Ok(view)
    }

    fn new(model: Arc<Model>, settings: Settings) -> Self {
        let timeline = Timeline::new(&model, &settings.camera);
        let mut rivers = Rivers::default();
        rivers.set_model(&model, settings.camera.flow, 0.0);
        Self {
            camera_along: Camera::at_rest(timeline.period(&settings.camera)),
            camera_across: Camera::at_rest(visible_across(&settings.camera)),
            diagnostics: model.diagnostics.clone(),
            next_model: None,
            error: None,
            bridge_levels: LevelFader::default(),
            bank_levels: LevelFader::default(),
            tallies: TallyCache::default(),
            lifted: LiftedBridges::default(),
            area: Rect::default(),
            frame_state: None,
            drag: None,
            is_moving: false,
            settings,
            model,
            timeline,
            rivers,
        }
    }

    fn take_finished_model(&mut self, now: Seconds) {
        match Task::take_finished(&mut self.next_model) {
            Some(Ok(model)) => self.set_model(Arc::new(model), now),
            Some(Err(error)) => self.error = Some(error.to_string()),
            None => {}
        }
    }

    fn set_model(&mut self, model: Arc<Model>, now: Seconds) {
        self.diagnostics = model.diagnostics.clone();
        self.model = model;
        self.tallies = TallyCache::default();
        self.rivers.set_model(&self.model, self.settings.camera.flow, now);
        self.set_camera_targets(Pace::Eased, now);
    }

    fn set_camera_targets(&mut self, pace: Pace, now: Seconds) {
        let viewpoint = &self.settings.camera;
        self.timeline = Timeline::new(&self.model, viewpoint);
        self.camera_along.set_target(self.timeline.period(viewpoint), pace, now);
        self.camera_across.set_target(visible_across(viewpoint), pace, now);
    }
}
