//! The bridges view: two streams as the banks of a river, and their items on bridges between.
//!
//! `model` counts ahead, `tally` answers for one bridge, and `rivers` draws. This file ties them
//! to the camera.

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

use glam::Vec2;

use draw::lifted::Excerpt;
use explore::{Explorer, RiverSummary, Subject};
use interact::gestures::Drag;
use interact::picking::Target;
use layout::levels::{Level, Levels};
use layout::river::{Moment, RiverPicture};
use layout::rivers::Rivers;
use layout::shared_scale::{Peers, RiverScale, SharedScale};
use layout::timeline::{Timeline, whole};
use model::Model;
pub use model::selection::{OR, Wanted};
use model::tally_cache::TallyCache;
pub use read::columns::Columns;
pub use settings::{Action, Flow, Rank, Settings, Statistic, Stream, Viewpoint};

use crate::analysis::{Bins, Unit};
use crate::guess::Shape;
use crate::host::threads::prelude::*;
use crate::input::{Diagnostics, Error, Source, Table};
use crate::scene::{
    Block, Camera, Caption, CellLayout, CellOutline, Cells, Frame, Gesture, Interval, Mark, Pace,
    Pick, ROWS, Rect, Seconds,
};
use crate::views::{self, Compare, DataTable, Draw, Guide, Info, Interact, Report, Status, View};
use crate::work::{Progress, Task, Workers};

/// A unit that is on its way out is gone by the time that it would show this many bins.
const MOST_FADING_BRIDGES: f64 = 120.0;
const MOST_FADING_BANK_POINTS: f64 = 1500.0;

/// What the library exports as `twinriver::bridges`.
pub mod api {
    pub use crate::views::bridges::settings::{Flow, Options, Rank, Statistic};
}

type DrawContext<'a> = views::DrawContext<'a, Arc<SharedScale>>;

const GUIDE: Guide = Guide {
    title: "Two streams, period by period",
    parts: &[
        ("Banks", "The two edges are the two streams. They bulge where a stream is busy."),
        (
            "Bridges",
            "Each is one period. Its blocks are words or items, as wide as they are common.",
        ),
        (
            "Colours",
            "A block lies nearer the stream that has more of it, and has more of its colour.",
        ),
        ("Try", "Scroll to zoom into weeks and days. Click a block to keep only its records."),
    ],
};

pub struct Bridges {
    settings: Settings,
    model: Arc<Model>,
    next_model: Option<Task<Result<Model, Error>>>,
    /// Why the last change could not be followed.
    error: Option<String>,
    diagnostics: Diagnostics,
    timeline: Timeline,
    camera: Camera,
    across: Camera,
    levels: Levels,
    bank_levels: Levels,
    tallies: TallyCache,
    rivers: Rivers,
    /// What it shows instead of its rivers, once lifted as a sheet.
    excerpt: Excerpt,
    area: Rect,
    /// As of the last frame.
    moment: Option<Moment>,
    drag: Option<Drag>,
    is_moving: bool,
}

impl Bridges {
    fn from_table(
        table: Arc<Table>,
        settings: &mut Settings,
        earlier: Option<&Model>,
        progress: &Progress,
    ) -> Result<Self, Error> {
        let model = Model::build(table, settings.clone(), earlier, progress)?;
        *settings = model.settings.clone();
        let mut view = Self::of(Arc::new(model), settings.clone());
        view.timeline.check(&settings.camera)?;
        let span = view.camera.target().length();
        let (asked, drawn) =
            (view.timeline.counted_unit(span), view.timeline.bridge_bins(span).unit);
        if asked != drawn {
            view.diagnostics.guess(format!(
                "One bridge {} is too many to draw, so pictures have one {} until you zoom in or set --from and --to.",
                asked.per(),
                drawn.per()
            ));
        }
        Ok(view)
    }

    fn of(model: Arc<Model>, settings: Settings) -> Self {
        let timeline = Timeline::new(&model, &settings.camera);
        let mut rivers = Rivers::default();
        rivers.show(&model, settings.camera.flow, 0.0);
        Self {
            camera: Camera::at_rest(timeline.period(&settings.camera)),
            across: Camera::at_rest(layout::timeline::across(&settings.camera)),
            diagnostics: model.diagnostics.clone(),
            next_model: None,
            error: None,
            levels: Levels::default(),
            bank_levels: Levels::default(),
            tallies: TallyCache::default(),
            area: Rect::default(),
            moment: None,
            drag: None,
            excerpt: Excerpt::default(),
            is_moving: false,
            settings,
            model,
            timeline,
            rivers,
        }
    }

    fn take_finished_model(&mut self, now: Seconds) {
        match Task::finished(&mut self.next_model) {
            Some(Ok(model)) => self.turn_to(Arc::new(model), now),
            Some(Err(error)) => self.error = Some(error.to_string()),
            None => {}
        }
    }

    fn turn_to(&mut self, model: Arc<Model>, now: Seconds) {
        self.diagnostics = model.diagnostics.clone();
        (self.model, self.tallies) = (model, TallyCache::default());
        self.rivers.show(&self.model, self.settings.camera.flow, now);
        self.set_camera_targets(Pace::Eased, now);
    }

    fn set_camera_targets(&mut self, pace: Pace, now: Seconds) {
        self.timeline = Timeline::new(&self.model, &self.settings.camera);
        self.camera.set_target(self.timeline.period(&self.settings.camera), pace, now);
        self.across.set_target(layout::timeline::across(&self.settings.camera), pace, now);
    }

    /// Changes unit once its tallies are ready, so that the old bridges stay until then.
    fn choose_levels(&mut self, period: Interval, now: Seconds) -> Vec<Level> {
        let near = |bins: &Bins, period: Interval| {
            let visible = bins.covering(&whole(period));
            visible.start - 1..visible.end + 1
        };
        let wanted = self.timeline.bridge_bins(period.length());
        let is_ready = self.tallies.request(&self.model, &wanted, near(&wanted, period));
        let can_wait = self.levels.current().is_some_and(|current| {
            current.axis == wanted.axis
                && (2.0..MOST_FADING_BRIDGES / 2.0)
                    .contains(&(period.length() / current.unit.length() as f64))
        });
        if is_ready || !can_wait {
            self.levels.choose(&wanted, now);
        }
        let levels = self.levels.at(period, MOST_FADING_BRIDGES, now);
        if let Some(current) = levels.last().filter(|current| current.bins != wanted) {
            self.tallies.request(&self.model, &current.bins, near(&current.bins, period));
        }
        levels
    }

    pub fn explorer(&self) -> Option<Explorer> {
        let (moment, period) = (self.moment.as_ref()?, self.camera.target());
        let bins = self.timeline.bridge_bins(period.length());
        let in_view = Subject {
            model: self.model.clone(),
            place: 0,
            indices: bins.covering(&whole(period)),
            bins,
            lane: None,
            item: None,
        };
        let summary = |place| {
            let tallies = in_view
                .indices
                .clone()
                .filter_map(|index| self.tallies.get(place, in_view.bins.unit, index));
            RiverSummary::new(
                &Subject { place, ..in_view.clone() },
                tallies.map(|tally| tally.total.difference).sum(),
            )
        };
        Some(Explorer {
            rivers: (0..self.model.rivers.len()).map(summary).collect(),
            settings: self.settings.clone(),
            is_camera_moving: self.drag.is_some() || moment.shared_scale.period != period,
            timeline: self.timeline.clone(),
            room: Moment { across_target: Interval::UNIT, ..moment.clone() }
                .room(&self.rivers.pictures().next()?.plot),
            in_view,
        })
    }

    /// Counts the top items of each bin afresh, for the benchmark. Gives the number of bins.
    pub fn recount(
        &self,
        select: Option<&str>,
        unit: Unit,
        most_bins: usize,
        top: usize,
    ) -> Result<usize, Error> {
        let selected = select.map(|item| {
            let settings = Settings { select: vec![item.into()], ..self.settings.clone() };
            Model::build(
                self.model.table.clone(),
                settings,
                Some(&self.model),
                &Progress::default(),
            )
        });
        let selected = selected.transpose()?;
        let (model, axis) = (selected.as_ref().unwrap_or(&self.model), &self.model.records.axis);
        let bins = Bins::new(
            axis,
            if unit.suits(axis) {
                unit
            } else {
                self.timeline.counted_unit(self.timeline.home.length())
            },
        );
        let indices: Vec<i64> =
            bins.covering(&model.streams.extent(&bins)).take(most_bins).collect();
        let tally =
            |&index: &i64| model::tally::Tally::new(model, &model.rivers[0], &bins, index, top);
        Ok(std::hint::black_box(indices.par_iter().map(tally).collect::<Vec<_>>()).len())
    }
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
        Self::from_table(source.recall(progress)?, settings, None, progress)
    }

    fn with_settings(&self, settings: &mut Settings) -> Option<Result<Self, Error>> {
        let view = Self::from_table(
            self.model.table.clone(),
            settings,
            Some(&self.model),
            &Progress::default(),
        );
        Some(view)
    }

    fn set_target(&mut self, settings: &Settings, pace: Pace, now: Seconds, workers: &Workers) {
        let earlier = std::mem::replace(&mut self.settings, settings.clone());
        if !settings.counts_like(&earlier) {
            let (model, settings) = (self.model.clone(), self.settings.clone());
            self.error = None;
            self.next_model = Some(workers.start(move |progress| {
                Model::build(model.table.clone(), settings, Some(&model), progress)
            }));
        }
        if settings.camera.flow != earlier.camera.flow {
            self.rivers.show(&self.model, settings.camera.flow, now);
        }
        self.set_camera_targets(pace, now);
    }

    fn reload(&mut self, fresh: &Self, now: Seconds) -> Option<Action> {
        self.next_model = None;
        self.turn_to(fresh.model.clone(), now);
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

impl Draw for Bridges {
    type SharedScale = Arc<SharedScale>;

    fn prepare(&mut self, frame: &Frame, area: Rect, workers: &Workers) -> Arc<SharedScale> {
        let now = frame.now;
        self.take_finished_model(now);
        let period = self.camera.interval(now);
        self.tallies.begin_frame(workers);
        let levels = self.choose_levels(period, now);
        self.tallies.end_frame(&self.model, workers);
        self.bank_levels.choose(&self.timeline.bank_bins(period.length()), now);
        let bank_levels = self.bank_levels.at(period, MOST_FADING_BANK_POINTS, now);
        let (level, bank_level) = (&levels[levels.len() - 1], &bank_levels[bank_levels.len() - 1]);

        let river_scale = |picture: &mut RiverPicture| {
            let near = level.visible.start - 1..level.visible.end + 1;
            RiverScale::new(
                &self.tallies,
                picture.place,
                level.bins.unit,
                near,
                level.visible.clone(),
                picture.banks.peak(bank_level),
            )
        };
        let shared_scale = Arc::new(SharedScale {
            rivers: self.rivers.pictures_mut().map(river_scale).collect(),
            model: self.model.clone(),
            positions: Interval {
                start: level.bins.position(period.start),
                end: level.bins.position(period.end),
            },
            bins: level.bins.clone(),
            bank_unit: bank_level.bins.unit,
            reach: None,
            shown: Default::default(),
            period,
        });
        let (across, across_target) = (self.across.interval(now), self.across.target());
        self.moment = Some(Moment {
            shared_scale: shared_scale.clone(),
            peers: Peers::default(),
            across,
            across_target,
            levels,
            bank_levels,
        });
        self.area = area;
        shared_scale
    }

    fn draw(&mut self, frame: &Frame, context: &DrawContext, marks: &mut Vec<Mark>) {
        let Some(mut moment) = self.moment.take() else { return };
        moment.peers = Peers::of(context);
        self.is_moving = self.rivers.draw(frame, &moment, &self.tallies, self.area, context, marks)
            || [self.camera, self.across].iter().any(|camera| camera.is_moving(frame.now))
            || self.levels.is_moving()
            || self.bank_levels.is_moving();
        if let Some(Drag::Brush(brushed)) = self.drag {
            self.draw_brush(frame, &moment, brushed, marks);
        }
        self.moment = Some(moment);
    }

    fn caption(&self, frame: &Frame) -> Caption {
        let Some(moment) = &self.moment else { return Caption::default() };
        let bar_top = self
            .rivers
            .pictures()
            .next()
            .and_then(|main| main.bar_top(moment.shared_scale.bins.unit));
        draw::caption::caption(moment, bar_top, frame.theme)
    }

    fn prepare_lifted(
        &mut self,
        grain: &str,
        from: Block,
        shift: [i64; 2],
        workers: &Workers,
    ) -> Option<Arc<SharedScale>> {
        Some(self.excerpt.advance(
            &self.model,
            self.timeline.bins_named(grain)?,
            from,
            shift,
            &mut self.tallies,
            workers,
        ))
    }

    fn draw_lifted(
        &mut self,
        frame: &Frame,
        board: &CellLayout,
        context: &DrawContext,
        marks: &mut Vec<Mark>,
    ) -> bool {
        self.is_moving =
            self.excerpt.draw(frame, board, &Peers::of(context), context.highlight, marks);
        true
    }
}

impl Interact for Bridges {
    fn pick(&self, at: Vec2) -> Pick {
        self.pick_at(at)
    }

    fn item_at(&self, at: Vec2) -> Option<Arc<str>> {
        match self.target_at(at) {
            Some((_, Target::Block { label, .. })) if self.drag.is_none() => Some(label.clone()),
            _ => None,
        }
    }

    fn respond(&mut self, gesture: Gesture) -> Option<(Action, Pace)> {
        self.answer(gesture)
    }
}

impl Compare for Bridges {
    fn grain(&self) -> String {
        self.moment
            .as_ref()
            .map(|moment| moment.shared_scale.bins.unit.to_string())
            .unwrap_or_default()
    }

    fn cells(&self, grain: &str) -> Option<Cells> {
        Some(compare::cells(&self.model, self.timeline.bins_named(grain)?))
    }

    fn cell_layout(&self, grain: &str) -> Option<CellLayout> {
        Some(compare::board(
            self.rivers.pictures().next()?,
            &self.timeline.bins_named(grain)?,
            self.moment.as_ref()?.shared_scale.period,
        ))
    }

    fn cell_outlines(&self) -> Vec<CellOutline> {
        match self.moment.as_ref().zip(self.rivers.pictures().next()) {
            Some((moment, main)) => main.patches(moment),
            None => self.excerpt.patches.clone(),
        }
    }

    fn look_at(&self, grain: &str, block: Block) -> Option<Action> {
        let viewpoint = self.timeline.showing(
            &self.timeline.bins_named(grain)?,
            block.range(ROWS),
            &self.settings.camera,
        );
        Some(Action::Look(viewpoint))
    }

    fn align_with(&self, other: &Self) -> Result<[Vec<Action>; 2], Error> {
        let both = Some(other).map(|other| [self, other]);
        let viewpoints = both.and_then(|both| {
            layout::timeline::aligned(both.map(|view| (&view.timeline, &view.settings.camera)))
        });
        Ok(viewpoints
            .map(|both| both.map(|viewpoint| vec![Action::Look(viewpoint)]))
            .unwrap_or_default())
    }
}

impl Report for Bridges {
    fn numbers(&self) -> Result<serde_json::Value, Error> {
        let period = self.camera.target();
        let bins = Bins::new(&self.timeline.axis, self.timeline.counted_unit(period.length()));
        let rooms = self
            .moment
            .iter()
            .flat_map(|moment| self.rivers.pictures().map(|picture| moment.room(&picture.plot)));
        report::numbers(&self.model, &bins, period, &rooms.collect::<Vec<_>>())
    }

    fn tables(&self) -> Result<Vec<DataTable>, Error> {
        Ok(report::tables(&self.numbers()?))
    }
}
