//! The topics view: which topics compete or cooperate for attention, and who drives that.

mod caption;
mod cells;
mod clouds;
mod colors;
mod course;
mod fit;
mod fitting;
mod following;
mod found;
mod gestures;
mod guides;
mod keywords;
mod leaders;
mod model;
mod numbers;
mod order;
mod picture;
mod place;
mod playfair;
mod plot;
mod posts;
mod river;
mod series;
mod settings;
mod split;
mod stepwise;
mod strips;
#[cfg(test)]
mod tests;
mod threads;

use std::sync::Arc;

use glam::Vec2;

use clouds::Card;
pub use clouds::Conversation;
use course::{Course, Volume};
use fitting::Fitting;
use following::MOST_VOLUME_BINS;
pub use found::Found;
pub use keywords::Matcher;
use model::Model;
pub use numbers::Summary;
use plot::{Openings, Plot};
pub use posts::settle;
use river::River;
pub use settings::{Action, Cloud, Keywords, Mode, Settings, Show};
use strips::{Scaled, Strips};

use crate::analysis::{Bins, Unit};
use crate::guess::Shape;
use crate::input::{Error, Source};
use crate::scene::{
    Block, Camera, Caption, CellLayout, CellOutline, Cells, Frame, Gesture, Interval, Mark, Pace,
    Pick, ROWS, Rect, Seconds, Tween,
};
use crate::views::{self, Compare, DataTable, Draw, Guide, Info, Interact, Report, Status, View};
use crate::wording::{listed, quoted};
use crate::work::{Progress, Query, Workers};

const KEYS: &[(&str, &str)] = &[
    ("Click a strip", "Split the river, to see its similar topics"),
    ("Ctrl+click, U", "Unfold a topic into its two powers"),
    ("Click a thread", "Its leaders’ words and posts"),
    ("Space, V", "Threads on or off; power or volume"),
];

/// What the library exports as `twinriver::topics`.
pub mod api {
    pub use super::settings::{Mode, Options};
}

type DrawContext<'a> = views::DrawContext<'a, SharedScale>;

const GUIDE: Guide = Guide {
    title: "Topics that cooperate or compete",
    parts: &[
        (
            "Strips",
            "Each is a topic. Above the middle it gains attention together with a similar one; below, alone.",
        ),
        (
            "Thickness",
            "That is the power, and pale means it could be chance. In the plain streamgraph it is the number of posts.",
        ),
        ("Threads", "The groups of leaders who drive it."),
        ("Try", "Click a strip to see its similar topics. V changes between power and volume."),
    ],
};

pub struct Topics {
    model: Arc<Model>,
    settings: Settings,
    camera: Camera,
    fitting: Fitting,
    counting: Query<Unit, Volume>,
    gathering: Query<Vec<Cloud>, Vec<Arc<Conversation>>>,
    /// Of the split, the chart and the clouds. What they show outlasts the settings while they close.
    openings: [Tween; 3],
    split: Option<(usize, f64)>,
    unfolded: Option<usize>,
    conversations: Vec<Arc<Conversation>>,
    /// Each with how far the picture has morphed to it from those before.
    courses: Vec<(Scaled, Tween)>,
    thread_opacity: Option<Tween>,
    /// The period in view when a drag began.
    dragged: Option<Interval>,
    /// For a lifted sheet: its periods, and where they were last drawn.
    lifted: Option<(Bins, Block)>,
    excerpt_board: Option<CellLayout>,
    /// The rest is as of the last frame.
    volume: Option<Arc<Volume>>,
    plot: Plot,
    scale: f32,
    strips: Strips,
    threads: Vec<threads::Thread>,
    cards: Vec<(Cloud, Card)>,
    pointed: Option<usize>,
    is_moving: bool,
}

/// What a river tells those that it is compared with.
#[derive(Clone)]
pub struct SharedScale {
    reach: [f32; 2],
    /// That of the volume. None for power.
    unit: Option<Unit>,
}

impl Topics {
    fn of(model: Arc<Model>, settings: &Settings) -> Self {
        let mut view = Self {
            model,
            settings: settings.clone(),
            camera: Camera::at_rest(Interval::UNIT),
            fitting: Fitting::default(),
            counting: Query::default(),
            gathering: Query::default(),
            openings: [Tween::at_rest(0.0); 3],
            split: None,
            unfolded: None,
            conversations: Vec::new(),
            courses: Vec::new(),
            thread_opacity: None,
            dragged: None,
            lifted: None,
            excerpt_board: None,
            volume: None,
            plot: Plot::new(Rect::default(), 1.0, Interval::UNIT, Openings::default()),
            scale: 1.0,
            strips: Strips::default(),
            threads: Vec::new(),
            cards: Vec::new(),
            pointed: None,
            is_moving: false,
        };
        view.camera = Camera::at_rest(view.wanted_period());
        view
    }

    pub fn show(&self) -> &Show {
        &self.settings.show
    }

    pub fn names(&self) -> &[Arc<str>] {
        &self.model.posts.topics
    }

    /// Why there are no powers, or else how many are beyond chance once that is known.
    pub fn verdict(&self) -> Result<Option<String>, &str> {
        let river = self.fitting.shown.as_deref().filter(|river| river.is_whole);
        self.model.obstacle.as_deref().map_or(Ok(river.map(caption::verdict)), Err)
    }

    pub fn summary(&self, topic: usize) -> Option<Summary> {
        self.fitting.shown.as_deref().map(|river| numbers::summary(river, topic))
    }

    /// The cloud whose posts are listed.
    pub fn listed(&self) -> Option<&Arc<Conversation>> {
        self.conversations.last().filter(|_| !self.settings.show.clouds.is_empty())
    }

    /// Fits every step again, for the benchmark. Gives the number of fits.
    pub fn refit(&self, tests_chance: bool) -> usize {
        match tests_chance {
            _ if self.model.obstacle.is_some() => 0,
            true => {
                River::extended(&self.model, self.model.stride, Vec::new(), usize::MAX).steps.len()
                    * self.names().len()
            }
            false => self.model.bare_fits().len(),
        }
    }

    pub fn shows_power(&self) -> bool {
        let is_noise = self
            .fitting
            .base
            .as_ref()
            .is_some_and(|river| river.is_whole && river.could_be_noise());
        self.model.obstacle.is_none()
            && self.settings.show.mode.map_or(!is_noise, |mode| mode == Mode::Power)
    }

    /// The river, if it is what is on show.
    fn river(&self) -> Option<&River> {
        self.fitting.shown.as_deref().filter(|_| self.shows_power())
    }

    fn course(&self) -> Option<Arc<Course>> {
        match self.shows_power() {
            true => self.river().map(|river| river.course.clone()),
            false => self.volume.as_ref().map(|volume| volume.course.clone()),
        }
    }

    fn shared_scale(&self) -> SharedScale {
        let unit =
            self.volume.as_ref().map(|volume| volume.bins.unit).filter(|_| !self.shows_power());
        SharedScale { reach: self.course().map_or([0.0; 2], |course| course.reach), unit }
    }

    fn home(&self) -> Interval {
        let (bins, all) = (&self.model.bins, self.model.bins.covering(&self.model.posts.extent()));
        Interval { start: bins.start(all.start) as f64, end: bins.start(all.end) as f64 }
    }

    fn wanted_period(&self) -> Interval {
        let time =
            |text: &String| self.model.bins.axis.parse("", text).ok().map(|time| time as f64);
        let period = self
            .settings
            .show
            .period
            .as_ref()
            .and_then(|[start, end]| Some(Interval { start: time(start)?, end: time(end)? }));
        period.filter(|period| period.length() >= 1.0).unwrap_or(self.home())
    }

    fn bins_named(&self, grain: &str) -> Option<Bins> {
        let axis = &self.model.bins.axis;
        grain.parse().ok().filter(|unit: &Unit| unit.suits(axis)).map(|unit| Bins::new(axis, unit))
    }

    fn note_motion(&mut self, now: Seconds) {
        let tweens = self
            .courses
            .iter()
            .map(|(_, way)| way)
            .chain(&self.openings)
            .chain(&self.thread_opacity);
        self.is_moving =
            tweens.into_iter().any(|tween| tween.is_moving(now)) || self.camera.is_moving(now);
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
        keys: KEYS,
    };

    fn open(source: &Source, settings: &mut Settings, progress: &Progress) -> Result<Self, Error> {
        let model = Arc::new(Model::read(source, settings, progress)?);
        let (posts, show) = (&model.posts, &settings.show);
        let topics = show
            .unfold
            .iter()
            .chain(show.split.iter().map(|split| &split.topic))
            .chain(show.clouds.iter().map(|cloud| &cloud.topic));
        if let Some(unknown) = topics.into_iter().find(|name| posts.topic(name).is_none()) {
            return Err(Error::Settings(format!(
                "there is no topic {}. The topics are {}.",
                quoted(unknown),
                listed(&posts.topics, 30)
            )));
        }
        for time in show.period.iter().flatten().chain(show.split.iter().map(|split| &split.time)) {
            posts.records.axis.parse("the period or the split", time)?;
        }
        Ok(Self::of(model, settings))
    }

    fn with_settings(&self, settings: &mut Settings) -> Option<Result<Self, Error>> {
        (settings.reading() == self.settings.reading())
            .then(|| Ok(Self::of(self.model.clone(), settings)))
    }

    fn set_target(&mut self, settings: &Settings, pace: Pace, now: Seconds, _: &Workers) {
        self.settings.clone_from(settings);
        self.camera.set_target(self.wanted_period(), pace, now);
    }

    fn reload(&mut self, fresh: &Self, now: Seconds) -> Option<Action> {
        // Strips are known by their ranks, so they can morph only while those hold.
        if (fresh.names(), &fresh.model.posts.leaders.groups)
            != (self.names(), &self.model.posts.leaders.groups)
        {
            *self = Self { camera: self.camera, ..Self::of(fresh.model.clone(), &self.settings) };
        }
        (self.model, self.fitting, self.counting, self.gathering) =
            (fresh.model.clone(), Fitting::default(), Query::default(), Query::default());
        self.camera.set_target(self.wanted_period(), Pace::Eased, now);
        None
    }

    fn status(&self) -> Status<'_> {
        Status {
            diagnostics: &self.model.diagnostics,
            is_moving: self.is_moving,
            waiting: self.fitting.waiting(&self.model),
        }
    }
}

impl Draw for Topics {
    type SharedScale = SharedScale;

    fn prepare(&mut self, frame: &Frame, area: Rect, workers: &Workers) -> SharedScale {
        self.gather(workers);
        let openings = self.open_parts(frame.now, workers);
        (self.plot, self.scale) =
            (Plot::new(area, frame.scale, self.camera.interval(frame.now), openings), frame.scale);
        self.shared_scale()
    }

    fn draw(&mut self, frame: &Frame, context: &DrawContext, marks: &mut Vec<Mark>) {
        self.draw_whole(frame, context, marks);
        self.note_motion(frame.now);
    }

    fn caption(&self, frame: &Frame) -> Caption {
        let subject = caption::Subject {
            model: &self.model,
            title: self.settings.title.as_deref(),
            period: self.camera.target(),
            river: self.fitting.shown.as_deref(),
            shows_power: self.shows_power(),
            shows_threads: self.settings.show.threads,
        };
        caption::caption(&subject, frame.theme)
    }

    fn prepare_lifted(
        &mut self,
        grain: &str,
        from: Block,
        _: [i64; 2],
        workers: &Workers,
    ) -> Option<SharedScale> {
        self.lifted = Some((self.bins_named(grain)?, from));
        self.gather(workers);
        Some(self.shared_scale())
    }

    fn draw_lifted(
        &mut self,
        frame: &Frame,
        board: &CellLayout,
        context: &DrawContext,
        marks: &mut Vec<Mark>,
    ) -> bool {
        self.draw_excerpt(frame, board, context, marks);
        self.note_motion(frame.now);
        true
    }
}

impl Interact for Topics {
    fn pick(&self, at: Vec2) -> Pick {
        self.pick_at(at)
    }

    fn item_at(&self, at: Vec2) -> Option<Arc<str>> {
        self.word_at(at)
            .map(|(word, ..)| word.clone())
            .or(self.topic_at(at).map(|topic| self.names()[topic].clone()))
    }

    fn respond(&mut self, gesture: Gesture) -> Option<(Action, Pace)> {
        self.answer(gesture)
    }
}

impl Compare for Topics {
    fn grain(&self) -> String {
        Unit::for_span(&self.model.posts.records.ladder, self.camera.target().length()).to_string()
    }

    fn cells(&self, grain: &str) -> Option<Cells> {
        Some(cells::cells(
            &self.model,
            self.fitting.shown.clone().filter(|_| self.shows_power()),
            self.bins_named(grain)?,
        ))
    }

    fn cell_layout(&self, grain: &str) -> Option<CellLayout> {
        Some(cells::board(&self.plot, &self.bins_named(grain)?))
    }

    fn cell_outlines(&self) -> Vec<CellOutline> {
        let board = self.excerpt_board.clone().or_else(|| self.cell_layout(&self.grain()));
        board.map(|board| cells::patches(&self.strips, &board, self.names())).unwrap_or_default()
    }

    fn look_at(&self, grain: &str, block: Block) -> Option<Action> {
        let (bins, rows) = (self.bins_named(grain)?, block.range(ROWS));
        let wanted =
            Interval { start: bins.start(rows.start) as f64, end: bins.start(rows.end) as f64 };
        let length = self.camera.target().length().max(1.3 * wanted.length());
        Some(self.look(Interval::around(wanted.at(0.5), 0.5, length)))
    }
}

impl Report for Topics {
    fn numbers(&self) -> Result<serde_json::Value, Error> {
        let (model, home) = (&self.model, self.home());
        if home.length() / model.bins.unit.length() as f64 > 20.0 * MOST_VOLUME_BINS {
            return Err(Error::Settings(
                "that is over a million bins to write. Give a longer --bin, or --from and --to."
                    .into(),
            ));
        }
        let volume = Volume::new(&model.posts, model.bins.clone(), home.start..home.end);
        Ok(numbers::json(model, self.fitting.shown.as_deref(), &volume, self.shows_power()))
    }

    fn tables(&self) -> Result<Vec<DataTable>, Error> {
        Ok(numbers::tables(&self.numbers()?))
    }
}
