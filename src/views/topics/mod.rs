//! The topics view: which topics compete or cooperate for attention, and who drives that.
//!
//! The picture is a *river* with a *strip* for each topic. A strip's thickness is either the
//! topic's *volume*, its number of posts, or its *power*: how much of the change in its share of
//! attention follows the posts of *leaders*. A *thread* inside a strip is one group of leaders.
//!
//! | Module | Its job | Trait |
//! |---|---|---|
//! | `settings` | Declares the options, and the actions that change them | `ViewSettings` |
//! | `read` | Turns the input into `Posts`, with their topics and leaders | |
//! | `model` | Counts the posts in bins, and fits the powers in a sliding window | |
//! | `layout` | Orders and stacks the strips, and divides the picture's area | |
//! | `draw` | Turns the layout into marks, and writes the caption | `Draw` |
//! | `interact` | Turns points into tooltips, and gestures into actions | `Interact` |
//! | `compare` | Offers each period's values to sheets | `Compare` |
//! | `report` | Exports the numbers | `Report` |

mod compare;
mod draw;
mod interact;
mod layout;
mod model;
mod read;
mod report;
mod settings;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use draw::{Details, FrameState, LiftedPeriods, RiverAnimation};
use layout::Layouts;
use model::Model;
pub use read::{KeywordMatcher, TopicAssignment, resolve_columns};
pub use settings::{Action, Cloud, DisplaySettings, Keywords, Mode, Settings};

use crate::guess::Shape;
use crate::input::{Error, Source};
use crate::scene::{Camera, Interval, Pace, Seconds};
use crate::views::{Guide, Info, Status, View};
use crate::work::{Progress, Workers};

/// What the library exports as `twinriver::topics`.
pub mod api {
    pub use super::settings::{Mode, Options};
}

const GUIDE: Guide = Guide {
    title: "Topics that cooperate or compete",
    parts: &[
        (
            "Strips",
            "Each is a topic. Above the middle it gains attention together with a similar one; \
             below, alone.",
        ),
        (
            "Thickness",
            "That is the power, and pale means it could be chance. In the plain streamgraph it is \
             the number of posts.",
        ),
        ("Threads", "The groups of leaders who drive it."),
        ("Try", "Click a strip to see its similar topics. V changes between power and volume."),
    ],
};

/// One open river: its data, and the animation towards its settings.
pub struct Topics {
    model: Arc<Model>,
    settings: Settings,
    /// The layouts by power and by volume, which workers compute for the current zoom.
    layouts: Layouts,

    /// The period in view.
    camera: Camera,
    /// The period that was in view when the current drag began.
    drag_start: Option<Interval>,

    animation: RiverAnimation,
    /// The split, the unfolded topic and the word clouds.
    details: Details,
    /// Set if this view is drawn as a lifted sheet.
    lifted: Option<LiftedPeriods>,
    last_frame: FrameState,
}

impl Topics {
    fn new(model: Arc<Model>, settings: &Settings) -> Self {
        Self {
            camera: Camera::at_rest(model.period_to_show(&settings.show)),
            model,
            settings: settings.clone(),
            layouts: Layouts::default(),
            drag_start: None,
            animation: RiverAnimation::default(),
            details: Details::default(),
            lifted: None,
            last_frame: FrameState::default(),
        }
    }

    pub fn display_settings(&self) -> &DisplaySettings {
        &self.settings.show
    }

    /// The topics' names, the largest topic first.
    pub fn topic_names(&self) -> &[Arc<str>] {
        &self.model.posts.topics
    }
}

impl View for Topics {
    type Settings = Settings;

    const INFO: Info = Info {
        about: "Which topics compete or cooperate for attention, and who drives that",
        examples: &[
            "twinriver topics --sample town --unfold Schools",
            "twinriver topics posts.csv --topics keywords.toml --author handle --influence followers",
            "twinriver topics counts.csv --topic topic --group group --weight count -o powers.xlsx",
        ],
        sample: "town",
        shape: Some(Shape::TopicRecords),
        guide: GUIDE,
        keys: interact::KEYS,
    };

    fn open(source: &Source, settings: &mut Settings, progress: &Progress) -> Result<Self, Error> {
        let mut model = Model::read(source, settings, progress)?;
        model.validate(&settings.show)?;
        model.warn_of_split_outside(&settings.show);
        Ok(Self::new(Arc::new(model), settings))
    }

    fn with_settings(&self, settings: &mut Settings) -> Option<Result<Self, Error>> {
        if settings.model_options() != self.settings.model_options() {
            return None;
        }
        Some(Ok(Self::new(self.model.clone(), settings)))
    }

    fn set_target(&mut self, settings: &Settings, pace: Pace, now: Seconds, _: &Workers) {
        self.settings.clone_from(settings);
        self.camera.set_target(self.model.period_to_show(&settings.show), pace, now);
    }

    fn reload(&mut self, fresh: &Self, now: Seconds) -> Option<Action> {
        // Strips and threads are identified by index, so they can morph to the new data only if
        // the indices mean the same there.
        let has_same_indices = fresh.topic_names() == self.topic_names()
            && fresh.model.posts.leaders.groups == self.model.posts.leaders.groups;
        if has_same_indices {
            self.model = fresh.model.clone();
            self.layouts.invalidate();
            self.details.invalidate();
        } else {
            *self = Self { camera: self.camera, ..Self::new(fresh.model.clone(), &self.settings) };
        }
        self.camera.set_target(self.model.period_to_show(&self.settings.show), Pace::Eased, now);
        None
    }

    fn status(&self) -> Status<'_> {
        Status {
            diagnostics: &self.model.diagnostics,
            is_moving: self.last_frame.is_moving,
            waiting: self.layouts.fitter.progress(&self.model),
        }
    }
}
