//! The gaze view: who moved between the same areas in the same way.
//!
//! Data flows through the folders in this order: `read`, `model`, `layout`, `draw`. `interact`
//! turns gestures on the last frame into actions, which change the `settings`.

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

pub use draw::area_color;
use draw::{Crossfade, EnlargedGraph, OverviewPainter, SharedScale, StimulusPainter};
use interact::Drag;
use layout::{FrameLayout, OverviewCamera};
pub use model::{ALL, Groups, MARKED, Roster, Study, UNMARKED};
use model::{Comparison, Counts, Focus, Playback};
pub use settings::{
    Action, CountSettings, DisplaySettings, Measure, Order, Outside, Overview, Sectors, Settings,
    Slider,
};

use crate::guess::Shape;
use crate::input::{Diagnostics, Error, Source};
use crate::scene::{CellBlock, Grid, GridZoom, Pace, Seconds};
use crate::views::{Guide, Info, Status, View};
use crate::work::{Progress, Workers};

/// What the library exports as `twinriver::gaze`.
pub mod api {
    pub use super::settings::{Measure, Options, Order, Outside, Sectors, Slider};
}

const KEYS: &[(&str, &str)] = &[
    ("Drag a card onto another", "Their diff; Esc closes it"),
    ("G, E, C", "List, grid or sequences; equal sectors; clustering"),
    ("[ and ], X", "Select the one before or after; mark it"),
    ("R, Space", "Slide by range or by transition; play"),
];

const GUIDE: Guide = Guide {
    title: "Who looked where, and when",
    parts: &[
        (
            "Rings",
            "Each is one participant. A sector is an area, as large as the time spent there.",
        ),
        (
            "Arcs",
            "Moves between areas, from the black dot to the white one. Thicker is more often.",
        ),
        ("The bar beneath", "The same areas in order of time."),
        ("Try", "Drag one card onto another to see how they differ. G shows all pairs."),
    ],
};

/// One open gaze picture.
pub struct Gaze {
    settings: Settings,
    /// The name of the bundled sample, if that is the data.
    sample: Option<String>,
    diagnostics: Diagnostics,

    counts: Counts,
    focus: Focus,
    playback: Playback,

    layout: FrameLayout,
    overview: OverviewCamera,

    overview_painter: OverviewPainter,
    enlarged: EnlargedGraph,
    stimulus: StimulusPainter,
    crossfade: Crossfade,
    /// The scale of the last frame, which covers this picture and its peers.
    shared_scale: SharedScale,
    /// The cells to draw, if this view is a lifted sheet.
    lifted: Option<CellBlock>,
    /// Whether anything was still animating in the last frame.
    is_moving: bool,

    drag: Option<Drag>,
}

impl Gaze {
    fn new(
        comparison: Arc<Comparison>,
        settings: &Settings,
        sample: Option<String>,
        diagnostics: Diagnostics,
    ) -> Self {
        let roster = Roster::new(comparison, &settings.show);
        let focus = Focus::new(&roster, settings.show.diff.as_ref());
        let playback = Playback::new(&focus, settings);
        Self {
            settings: settings.clone(),
            sample,
            diagnostics,
            layout: FrameLayout::new(focus.plot_count()),
            overview: OverviewCamera::new(
                GridZoom::window_from_saved(settings.show.window),
                roster.extent(),
            ),
            overview_painter: OverviewPainter::default(),
            enlarged: EnlargedGraph::default(),
            stimulus: StimulusPainter::default(),
            crossfade: Crossfade::default(),
            shared_scale: SharedScale::new(&roster.comparison, &playback.graphs),
            lifted: None,
            is_moving: false,
            drag: None,
            counts: Counts::new(roster),
            focus,
            playback,
        }
    }

    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    pub fn roster(&self) -> &Roster {
        &self.counts.roster
    }

    pub fn study(&self) -> &Study {
        &self.comparison().study
    }

    fn comparison(&self) -> &Arc<Comparison> {
        &self.counts.roster.comparison
    }
}

impl View for Gaze {
    type Settings = Settings;

    const INFO: Info = Info {
        about: "Who moved between the same areas in the same way",
        examples: &[
            "twinriver gaze --sample gaze --diff P01,P02",
            "twinriver gaze export.tsv --stimulus Task1 --grid -o pairs.png",
            "twinriver gaze fixations.csv --aois areas.csv --image page.png",
        ],
        sample: "gaze",
        shape: Some(Shape::Fixations),
        guide: GUIDE,
        keys: KEYS,
    };

    fn open(source: &Source, settings: &mut Settings, progress: &Progress) -> Result<Self, Error> {
        let recordings = Arc::new(read::recordings(source, settings, progress)?);
        let mut diagnostics = recordings.diagnostics.clone();
        read::guess_stimulus(&recordings, &mut settings.count, &mut diagnostics);

        let study = Arc::new(Study::new(recordings, &settings.count)?);
        let comparison = Arc::new(Comparison::new(study, &settings.count));
        if let Some(warning) = comparison.range_warning() {
            diagnostics.warn(warning);
        }
        let mut view = Self::new(comparison, settings, source.sample.clone(), diagnostics);

        read::check_scanpath_names(&view.counts.roster, settings, &mut view.diagnostics)?;
        read::check_stimulus(
            settings,
            &view.focus,
            &view.playback.playhead,
            &mut view.diagnostics,
        )?;
        Ok(view)
    }

    fn with_settings(&self, settings: &mut Settings) -> Option<Result<Self, Error>> {
        if settings.read_options() != self.settings.read_options() {
            return None;
        }
        let current = self.comparison();
        let comparison = if settings.count == current.count {
            Ok(current.clone())
        } else {
            current.recounted(&settings.count).map(Arc::new)
        };
        Some(comparison.map(|comparison| {
            Self::new(comparison, settings, self.sample.clone(), self.diagnostics.clone())
        }))
    }

    fn set_target(&mut self, settings: &Settings, pace: Pace, now: Seconds, _: &Workers) {
        let previous = std::mem::replace(&mut self.settings, settings.clone()).show;
        let show = &settings.show;
        let window = GridZoom::window_from_saved(show.window);
        if previous.overview != show.overview {
            self.overview.jump_to(window);
            self.crossfade.start(self.layout.overview_with_heading(), &self.layout, now);
        }
        self.overview.set_target(window, pace, now);
        if previous.sliders != show.sliders {
            self.playback.reset_clock();
        }
        // The camera and the sliders affect neither the roster nor the focus.
        let only_navigated =
            DisplaySettings { window: show.window, sliders: show.sliders.clone(), ..previous };
        if *show != only_navigated {
            self.set_comparison(self.comparison().clone(), now);
        }
    }

    fn reload(&mut self, fresh: &Self, now: Seconds) -> Option<Action> {
        self.diagnostics = fresh.diagnostics.clone();
        self.counts.cancel_recount();
        // A dragged card is an index into the old scanpaths.
        if matches!(self.drag, Some(Drag::Card(_))) {
            self.drag = None;
        }
        self.set_comparison(fresh.comparison().clone(), now);
        None
    }

    fn status(&self) -> Status<'_> {
        let is_waiting = self.comparison().count != self.settings.count && self.drag.is_none();
        Status {
            diagnostics: &self.diagnostics,
            is_moving: self.is_moving,
            // A recount does not report its progress.
            waiting: is_waiting.then_some(0.5),
        }
    }

    fn take_error(&mut self) -> Option<String> {
        self.counts.take_error()
    }
}
