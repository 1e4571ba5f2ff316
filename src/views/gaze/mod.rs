//! The gaze view: who moved between the same areas in the same way.

#[path = "draw/paint.rs"]
mod brush;
#[path = "draw/caption.rs"]
mod caption;
#[path = "draw/cards.rs"]
mod cards;
#[path = "compare.rs"]
mod cells;
#[path = "read/check.rs"]
mod check;
#[path = "draw/colors.rs"]
mod colors;
#[path = "model/comparison.rs"]
mod comparison;
#[path = "layout/shape.rs"]
mod figure;
#[path = "model/focus.rs"]
mod focus;
#[path = "model/update.rs"]
mod following;
#[path = "interact/gestures.rs"]
mod gestures;
#[path = "model/graph.rs"]
mod graph;
#[path = "draw/grid.rs"]
mod grid;
#[path = "model/groups.rs"]
mod groups;
#[path = "draw/area_names.rs"]
mod names;
#[path = "report.rs"]
mod numbers;
#[path = "model/patterns.rs"]
mod patterns;
#[path = "draw/picture.rs"]
mod picture;
#[path = "layout/panes.rs"]
mod plan;
#[path = "draw/ring.rs"]
mod ring;
#[path = "model/roster.rs"]
mod roster;
#[path = "draw/scarves.rs"]
mod scarf;
mod settings;
#[path = "draw/sequences.rs"]
mod stack;
#[path = "draw/stimulus.rs"]
mod stimulus;
#[path = "model/study.rs"]
mod study;
#[path = "interact/hit.rs"]
mod targets;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use glam::Vec2;

pub use colors::of_area;
use comparison::Comparison;
use figure::Figure;
use focus::{Focus, Playhead};
pub use focus::{MARKED, UNMARKED};
use gestures::Drag;
use graph::Graph;
pub use groups::Groups;
use plan::Plan;
pub use roster::Roster;
pub use settings::{
    Action, Count, Measure, Order, Outside, Overview, Sectors, Settings, Show, Slider,
};
use stack::Stack;
use stimulus::{Picture, Stimulus};
pub use study::{ALL, Study};

use crate::guess::Shape;
use crate::input::gaze::{ReadRequest, Recordings};
use crate::input::{Diagnostics, Error, Source};
use crate::scene::{
    Block, Camera, Caption, CellLayout, CellOutline, Cells, Frame, Gesture, Grid, Headers,
    HeatPainter, Lens, Mark, Pace, Pick, Rect, Scale, Seconds, Tween, Values, Window,
};
use crate::views::{self, Compare, DataTable, Draw, Guide, Info, Interact, Report, Status, View};
use crate::wording::{listed, quoted};
use crate::work::{Progress, Query, Workers};

const KEYS: &[(&str, &str)] = &[
    ("Drag a card onto another", "Their diff; Esc closes it"),
    ("G, E, C", "List, grid or sequences; equal sectors; clustering"),
    ("[ and ], X", "Select the one before or after; mark it"),
    ("R, Space", "Slide by range or by transition; play"),
];
/// The two kinds of cells that lift as sheets.
const GRID: &str = "pairs";
const GRAPH: &str = "graph";

/// What the library exports as `twinriver::gaze`.
pub mod api {
    pub use super::settings::{Measure, Options, Order, Outside, Sectors, Slider};
}

type DrawContext<'a> = views::DrawContext<'a, SharedScale>;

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

pub struct Gaze {
    settings: Settings,
    sample: Option<String>,
    diagnostics: Diagnostics,
    counting: Query<Count, Result<Arc<Comparison>, String>>,
    error: Option<String>,
    roster: Arc<Roster>,
    focus: Focus,
    cameras: [Camera; 2],
    /// How many scarf plots have room.
    plots: Tween,
    playing_since: Option<Seconds>,
    drag: Option<Drag>,
    /// The enlarged graph as it should be, and where it comes from while it changes.
    figure: Figure,
    morph: Option<(Figure, Tween)>,
    /// The last marks before a part of the picture changed, fading out.
    earlier: Option<(Arc<Vec<Mark>>, Rect, Tween)>,
    painter: HeatPainter,
    headers: Option<Headers>,
    stack: Stack,
    stimulus: Stimulus,
    lifted: Option<Block>,
    /// The rest is as of the last frame.
    playhead: Playhead,
    graphs: Vec<Graph>,
    shown: Figure,
    shared: SharedScale,
    area: Rect,
    plan: Plan,
    extent: Block,
    lens: Lens,
    window: Window,
    scale: f32,
    drawn: Arc<Vec<Mark>>,
    is_moving: bool,
}

/// What a picture tells those that it is compared with.
#[derive(Clone, Copy, Default)]
pub struct SharedScale {
    most_transitions: f64,
    reach: [f64; 2],
}

impl Gaze {
    fn of(
        comparison: Arc<Comparison>,
        settings: &Settings,
        sample: Option<String>,
        diagnostics: Diagnostics,
    ) -> Self {
        let roster = Arc::new(Roster::new(comparison, &settings.show));
        let (focus, window) =
            (Focus::new(&roster, settings.show.diff.as_ref()), Lens::read(settings.show.window));
        let playhead = focus.playhead(settings, None);
        let mut view = Self {
            settings: settings.clone(),
            counting: Query::default(),
            error: None,
            cameras: window.map(Camera::at_rest),
            plots: Tween::at_rest(focus.moments.len() as f64),
            playing_since: None,
            drag: None,
            figure: Figure::default(),
            morph: None,
            earlier: None,
            painter: HeatPainter::default(),
            headers: None,
            stack: Stack::default(),
            stimulus: Stimulus::default(),
            lifted: None,
            graphs: focus.graphs(&playhead),
            shown: Figure::default(),
            shared: SharedScale::default(),
            area: Rect::default(),
            plan: Plan::default(),
            extent: roster.extent(),
            lens: Lens::new(Rect::default(), roster.extent(), Vec2::ONE),
            scale: 1.0,
            drawn: Arc::default(),
            is_moving: false,
            sample,
            diagnostics,
            roster,
            focus,
            playhead,
            window,
        };
        view.shared = view.shared_scale();
        view
    }

    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    pub fn roster(&self) -> &Roster {
        &self.roster
    }

    pub fn study(&self) -> &Study {
        &self.roster.comparison.study
    }

    /// Counts and compares all scanpaths again, for the benchmark.
    pub fn recount(&self) -> Result<usize, Error> {
        let count = &self.settings.count;
        let comparison =
            Comparison::new(Arc::new(Study::new(self.study().recordings.clone(), count)?), count);
        Ok(Roster::new(Arc::new(comparison), &self.settings.show).members.len())
    }

    fn shared_scale(&self) -> SharedScale {
        // While a range plays, the whole scanpath's counts can exceed those of the range that was set.
        let own = self.graphs.iter().flat_map(|graph| &graph.transitions).map(|(_, count)| *count);
        SharedScale {
            most_transitions: own.fold(self.roster.comparison.most_transitions, f64::max),
            reach: self.roster.comparison.reach,
        }
    }

    fn note_motion(&mut self, now: Seconds) {
        self.is_moving = self.morph.is_some()
            || self.earlier.is_some()
            || self.playing_since.is_some() && self.lifted.is_none()
            || self.plots.is_moving(now)
            || self.settings.show.overview == Overview::Grid && self.painter.is_moving()
            || self.cameras.iter().any(|camera| camera.is_moving(now));
    }

    /// Whether a grain names the grid's cells. No grain stands for the present one.
    fn is_grid(&self, grain: &str) -> bool {
        grain == GRID || grain.is_empty() && self.grain() == GRID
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
        let fps = settings.fps.unwrap_or(stimulus::USUAL_FPS);
        if !(0.01..=1e4).contains(&fps) {
            return Err(Error::Settings("--fps must lie between 0.01 and 10,000.".into()));
        }
        let request = ReadRequest {
            columns: &settings.columns,
            filters: &settings.filters,
            aois: settings.aois.as_deref(),
            fps,
        };
        let recordings = Arc::new(Recordings::read(source, &request, progress)?);
        check::areas(&recordings, settings)?;
        let mut diagnostics = recordings.diagnostics.clone();
        if let (None, None, [first, others @ ..]) =
            (&settings.count.stimulus, &settings.count.across, &study::stimuli(&recordings)[..])
            && !others.is_empty()
        {
            diagnostics.guess(format!(
                "Showing --stimulus {}. The others are {}.",
                quoted(first),
                listed(others, 12)
            ));
            settings.count.stimulus = Some(first.to_string());
        }
        let comparison =
            Comparison::new(Arc::new(Study::new(recordings, &settings.count)?), &settings.count);
        let mut view = Self::of(Arc::new(comparison), settings, source.sample.clone(), diagnostics);
        check::scanpaths(&view.roster, settings, &mut view.diagnostics)?;
        let (path, clock) = stimulus::watched(&view.focus, &view.playhead);
        match Picture::of(settings, None, view.study(), path, clock).map(|picture| picture.load()) {
            Some(Err(error @ Error::NoFfmpeg)) => view.diagnostics.warn(error.to_string()),
            Some(Err(error)) => return Err(error),
            _ => {}
        }
        Ok(view)
    }

    fn with_settings(&self, settings: &mut Settings) -> Option<Result<Self, Error>> {
        let current = &self.roster.comparison;
        let comparison = match settings.reading() == self.settings.reading() {
            true if settings.count == current.count => Ok(current.clone()),
            true => current.recounted(&settings.count).map(Arc::new),
            false => return None,
        };
        Some(comparison.map(|comparison| {
            Self::of(comparison, settings, self.sample.clone(), self.diagnostics.clone()) as _
        }))
    }

    fn set_target(&mut self, settings: &Settings, pace: Pace, now: Seconds, _: &Workers) {
        let (before, window) = (
            std::mem::replace(&mut self.settings, settings.clone()).show,
            Lens::read(settings.show.window),
        );
        if before.overview != settings.show.overview {
            self.cameras = window.map(Camera::at_rest);
            self.fade_from_last(self.overview_with_heading(), now);
        }
        self.cameras
            .iter_mut()
            .zip(window)
            .for_each(|(camera, to)| camera.set_target(to, pace, now));
        self.playing_since.take_if(|_| before.sliders != settings.show.sliders);
        if (Show { window: settings.show.window, sliders: settings.show.sliders.clone(), ..before })
            != settings.show
        {
            self.arrange(self.roster.comparison.clone(), now);
        }
    }

    fn reload(&mut self, fresh: &Self, now: Seconds) -> Option<Action> {
        (self.diagnostics, self.counting) = (fresh.diagnostics.clone(), Query::default());
        self.drag.take_if(|drag| matches!(drag, Drag::Carry(_)));
        self.arrange(fresh.roster.comparison.clone(), now);
        None
    }

    fn status(&self) -> Status<'_> {
        Status {
            diagnostics: &self.diagnostics,
            is_moving: self.is_moving,
            waiting: (self.roster.comparison.count != self.settings.count && self.drag.is_none())
                .then_some(0.5),
        }
    }

    fn take_error(&mut self) -> Option<String> {
        self.error.take()
    }
}

impl Draw for Gaze {
    type SharedScale = SharedScale;

    fn prepare(&mut self, frame: &Frame, area: Rect, workers: &Workers) -> SharedScale {
        self.gather(frame.now, workers);
        self.lay_out(frame, area);
        self.shared_scale()
    }

    fn draw(&mut self, frame: &Frame, context: &DrawContext, marks: &mut Vec<Mark>) {
        self.draw_whole(frame, context, marks);
        self.note_motion(frame.now);
    }

    fn caption(&self, frame: &Frame) -> Caption {
        self.describe(frame.theme)
    }

    fn prepare_lifted(
        &mut self,
        _: &str,
        from: Block,
        _: [i64; 2],
        _: &Workers,
    ) -> Option<SharedScale> {
        self.lifted = Some(from);
        Some(self.shared_scale())
    }

    fn draw_lifted(
        &mut self,
        frame: &Frame,
        board: &CellLayout,
        context: &DrawContext,
        marks: &mut Vec<Mark>,
    ) -> bool {
        self.draw_part(frame, board, context, marks);
        self.note_motion(frame.now);
        true
    }
}

impl Interact for Gaze {
    fn pick(&self, at: Vec2) -> Pick {
        self.pick_at(at)
    }

    fn item_at(&self, at: Vec2) -> Option<Arc<str>> {
        let ring::Lit::Area(area) = self.target(at).filter(|_| self.drag.is_none())?.lit(self)?
        else {
            return None;
        };
        Some(self.study().areas[usize::from(area)].name.clone())
    }

    fn respond(&mut self, gesture: Gesture) -> Option<(Action, Pace)> {
        self.answer(gesture)
    }
}

impl Compare for Gaze {
    fn grain(&self) -> String {
        if self.settings.show.overview == Overview::Grid && self.study().scanpaths.len() > 1 {
            GRID
        } else {
            GRAPH
        }
        .into()
    }

    fn cells(&self, grain: &str) -> Option<Cells> {
        let grid = || Cells {
            identity: self.roster.identity,
            values: Values::Grid(
                self.roster.clone(),
                grid::look(Scale::of_likeness(self.shared.reach)),
            ),
        };
        Some(if self.is_grid(grain) { grid() } else { self.graph_cells() })
    }

    fn cell_layout(&self, grain: &str) -> Option<CellLayout> {
        if self.is_grid(grain) {
            self.is_grid("").then(|| self.lens.board(self.window))
        } else {
            Some(self.graph_board())
        }
    }

    fn cell_outlines(&self) -> Vec<CellOutline> {
        if self.is_grid("") { Vec::new() } else { self.graph_patches() }
    }

    fn look_at(&self, grain: &str, block: Block) -> Option<Action> {
        let window = self.lens.showing(self.cameras.map(|camera| camera.target()), block);
        (self.is_grid(grain) && self.is_grid("")).then(|| Action::Look(Lens::written(window)))
    }

    /// Two grids get one order. Thicknesses and shades are shared as they are drawn.
    fn align_with(&self, other: &Self) -> Result<[Vec<Action>; 2], Error> {
        let follower =
            Some(other).filter(|other| other.roster.names != self.roster.names).map(|other| {
                let show = Show {
                    arranged: self.roster.names.iter().map(|name| name.to_string()).collect(),
                    ..other.settings.show.clone()
                };
                Action::Set(Box::new((other.settings.count.clone(), show)))
            });
        Ok([Vec::new(), follower.into_iter().collect()])
    }
}

impl Report for Gaze {
    fn numbers(&self) -> Result<serde_json::Value, Error> {
        Ok(self.json())
    }

    fn tables(&self) -> Result<Vec<DataTable>, Error> {
        Ok(self.data_tables())
    }

    fn detected_columns(&self) -> &[(&'static str, String)] {
        &self.study().recordings.roles
    }
}
