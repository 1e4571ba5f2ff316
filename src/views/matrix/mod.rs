//! The matrix view: a table of numbers as a heat map or a table lens.

mod arranged;
mod caption;
mod gestures;
mod long;
mod numbers;
mod picture;
mod settings;
mod table;
mod wide;

use std::sync::Arc;

use glam::Vec2;

use arranged::Arranged;
pub use settings::{Action, Order, Settings};
use table::Numbers;

use crate::guess::Shape;
use crate::input::{Diagnostics, Error, Source};
use crate::scene::{
    Block, COLUMNS, Camera, Caption, CellLayout, CellStyle, Cells, Frame, Gesture, Grid, Headers,
    HeatPainter, Lens, Mark, Pace, Pick, ROWS, Rect, Scale, ScaleType, Seconds, Spread, Tween,
    Values, Window, identity_of,
};
use crate::views::{self, Compare, DataTable, Draw, Guide, Info, Interact, Report, Status, View};
use crate::wording::fold;
use crate::work::{Progress, Task, Workers};

/// What the library exports as `twinriver::matrix`.
pub mod api {
    pub use super::settings::Options;
    pub use crate::scene::{CellEncoding, ScaleType};
}

type DrawContext<'a> = views::DrawContext<'a, SharedScale>;

const GUIDE: Guide = Guide {
    title: "A table as colours",
    parts: &[
        (
            "Cells",
            "Each is one number, coloured by the scale in the legend. Hatched ones are missing.",
        ),
        ("Labels", "Click one to sort by it. C puts similar rows and columns together."),
        (
            "Sheets",
            "Shift+drag lifts some cells. Move them over others, and drag a corner to fold them back.",
        ),
        ("Try", "Scroll to zoom in until the numbers show."),
    ],
};

pub struct Matrix {
    source: Source,
    settings: Settings,
    arranged: Arc<Arranged>,
    next: Option<Task<Result<Arranged, Error>>>,
    error: Option<String>,
    diagnostics: Diagnostics,
    cameras: [Camera; 2],
    headers: Option<Headers>,
    painter: HeatPainter,
    look: CellStyle,
    /// The last marks before the order or the look changed, fading out.
    earlier: Option<(Arc<Vec<Mark>>, Tween)>,
    /// What was in view when a drag began.
    dragged: Option<Window>,
    /// The rest is as of the last frame.
    area: Rect,
    lens: Lens,
    window: Window,
    drawn: Arc<Vec<Mark>>,
    is_moving: bool,
}

/// What a matrix tells those that it is compared with.
#[derive(Clone)]
pub struct SharedScale {
    spread: Spread,
    steps: Option<ScaleType>,
}

fn arrange(source: &Source, numbers: Arc<Numbers>, settings: &Settings) -> Result<Arranged, Error> {
    Arranged::new(
        numbers,
        settings,
        identity_of((source, settings.reading(), settings.arrangement())),
    )
}

impl Matrix {
    fn of(source: &Source, arranged: Arc<Arranged>, settings: &Settings) -> Self {
        let mut diagnostics = arranged.numbers.diagnostics.clone();
        caption::absences(&arranged).into_iter().for_each(|text| diagnostics.warn(text));
        let window = Lens::read(settings.window);
        Self {
            source: source.clone(),
            settings: settings.clone(),
            next: None,
            error: None,
            cameras: window.map(Camera::at_rest),
            headers: None,
            painter: HeatPainter::default(),
            look: CellStyle {
                scale: Scale::of(arranged.numbers.spread, settings.colors),
                encoding: settings.cells,
            },
            earlier: None,
            dragged: None,
            area: Rect::default(),
            lens: Lens::new(Rect::default(), arranged.extent(), Headers::WIDEST_CELL),
            drawn: Arc::default(),
            is_moving: false,
            arranged,
            diagnostics,
            window,
        }
    }

    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// The rows and columns whose labels hold some text, those that start with it first.
    pub fn search(&self, typed: &str, most: usize) -> Vec<(usize, Arc<str>)> {
        let typed = fold(typed);
        let labels = [ROWS, COLUMNS].into_iter().flat_map(|axis| {
            self.arranged.labels[axis].iter().enumerate().map(move |(at, label)| (axis, at, label))
        });
        let found = labels.filter_map(|(axis, at, label)| {
            Some((
                fold(label).find(&typed)?.min(1),
                label.len().min(typed.len() + 1),
                at,
                1 - axis,
                label,
            ))
        });
        crate::util::smallest_by_key(found, most, |found| *found)
            .into_iter()
            .map(|(.., other_axis, label)| (1 - other_axis, label.clone()))
            .collect()
    }

    /// The way to a row or a column.
    pub fn flight_to(&self, axis: usize, label: &str) -> Option<Action> {
        let mut block = self.arranged.extent();
        (block.start[axis], block.size[axis]) = (self.arranged.find(axis, label)? as i64, 1);
        self.look_at("", block)
    }

    fn target(&self) -> Window {
        self.cameras.map(|camera| camera.target())
    }

    fn cross_fade(&mut self, now: Seconds) {
        self.earlier = (!self.drawn.is_empty()).then(|| (self.drawn.clone(), Tween::rising(now)));
    }
}

impl View for Matrix {
    type Settings = Settings;

    const INFO: Info = Info {
        about: "How parts of a table of numbers differ",
        examples: &[
            "twinriver matrix --sample unemployment --sort-rows cluster",
            "twinriver matrix flows.csv --rows from --columns to --value people -o flows.svg",
        ],
        sample: "unemployment",
        shape: Some(Shape::Numbers),
        guide: GUIDE,
        keys: gestures::KEYS,
    };

    fn open(source: &Source, settings: &mut Settings, progress: &Progress) -> Result<Self, Error> {
        let numbers = Arc::new(Numbers::read(source, settings, progress)?);
        Ok(Self::of(source, Arc::new(arrange(source, numbers, settings)?), settings))
    }

    fn with_settings(&self, settings: &mut Settings) -> Option<Result<Self, Error>> {
        let arranged = match settings.reading() == self.settings.reading() {
            true if settings.arrangement() == self.settings.arrangement()
                && self.next.is_none() =>
            {
                Ok(self.arranged.clone())
            }
            true => arrange(&self.source, self.arranged.numbers.clone(), settings).map(Arc::new),
            false => return None,
        };
        Some(arranged.map(|arranged| Self::of(&self.source, arranged, settings)))
    }

    fn set_target(&mut self, settings: &Settings, pace: Pace, now: Seconds, workers: &Workers) {
        if settings.arrangement() != self.settings.arrangement() {
            let (source, numbers, settings) =
                (self.source.clone(), self.arranged.numbers.clone(), settings.clone());
            self.next = Some(workers.start(move |_| arrange(&source, numbers, &settings)));
        }
        self.settings.clone_from(settings);
        self.cameras
            .iter_mut()
            .zip(Lens::read(settings.window))
            .for_each(|(camera, to)| camera.set_target(to, pace, now));
    }

    /// A window is in fractions of the table, so the same cells need a new one once that has grown.
    fn reload(&mut self, fresh: &Self, now: Seconds) -> Option<Action> {
        let lens = Lens::new(self.lens.viewport, fresh.arranged.extent(), self.lens.largest_px());
        let window = self.settings.window.map(|_| lens.matching(&self.lens, self.target()));
        (self.source, self.arranged, self.diagnostics) =
            (fresh.source.clone(), fresh.arranged.clone(), fresh.diagnostics.clone());
        (self.next, self.headers, self.lens) = (None, None, lens);
        self.cross_fade(now);
        self.cameras = window?.map(Camera::at_rest);
        Some(Action::Look(Lens::written(window?)))
    }

    fn status(&self) -> Status<'_> {
        Status {
            diagnostics: &self.diagnostics,
            is_moving: self.is_moving,
            waiting: self.next.as_ref().map(Task::progress),
        }
    }

    fn take_error(&mut self) -> Option<String> {
        self.error.take()
    }
}

impl Draw for Matrix {
    type SharedScale = SharedScale;

    fn prepare(&mut self, frame: &Frame, area: Rect, _: &Workers) -> SharedScale {
        match Task::finished(&mut self.next) {
            Some(Ok(arranged)) => {
                (self.arranged, self.headers) = (Arc::new(arranged), None);
                self.cross_fade(frame.now);
            }
            Some(Err(error)) => self.error = Some(error.to_string()),
            None => {}
        }
        let headers = self.headers.get_or_insert_with(|| {
            Headers::measure(frame, self.arranged.labels.each_ref().map(Vec::as_slice))
        });
        let viewport = headers.viewport(frame.scale, area, self.arranged.labels[COLUMNS].len());
        (self.area, self.lens) =
            (area, Lens::new(viewport, self.arranged.extent(), Headers::WIDEST_CELL * frame.scale));
        self.window = self.cameras.map(|camera| camera.interval(frame.now));
        SharedScale { spread: self.arranged.numbers.spread, steps: self.settings.colors }
    }

    fn draw(&mut self, frame: &Frame, context: &DrawContext, marks: &mut Vec<Mark>) {
        self.draw_whole(frame, context, marks);
    }

    fn caption(&self, frame: &Frame) -> Caption {
        let visible = self.lens.board(self.window).rect(self.arranged.extent()).size();
        let averages = [COLUMNS, ROWS]
            .into_iter()
            .any(|axis| visible[axis] < self.arranged.labels[axis].len() as f32);
        caption::caption(&self.arranged, &self.settings, self.look, averages, frame.theme)
    }
}

impl Interact for Matrix {
    fn pick(&self, at: Vec2) -> Pick {
        self.pick_at(at)
    }

    fn respond(&mut self, gesture: Gesture) -> Option<(Action, Pace)> {
        self.answer(gesture)
    }
}

impl Compare for Matrix {
    fn cells(&self, _: &str) -> Option<Cells> {
        Some(Cells {
            identity: self.arranged.identity,
            values: Values::Grid(self.arranged.clone(), self.look),
        })
    }

    fn cell_layout(&self, _: &str) -> Option<CellLayout> {
        Some(self.lens.board(self.window))
    }

    fn look_at(&self, _: &str, block: Block) -> Option<Action> {
        Some(Action::Look(Lens::written(self.lens.showing(self.target(), block))))
    }

    /// Both get this table's labels in their order on screen, and then those that only the other has.
    fn align_with(&self, other: &Self) -> Result<[Vec<Action>; 2], Error> {
        let Some(other) = Some(other).filter(|other| other.arranged.labels != self.arranged.labels)
        else {
            return Ok(Default::default());
        };
        let extra = [COLUMNS, ROWS].map(|axis| {
            other.arranged.labels[axis]
                .iter()
                .filter(|label| self.arranged.find(axis, label).is_none())
                .collect::<Vec<_>>()
        });
        if let Some(axis) = [ROWS, COLUMNS]
            .into_iter()
            .find(|&axis| extra[axis].len() == other.arranged.labels[axis].len())
        {
            let [ours, theirs] =
                [self, other].map(|view| crate::wording::listed(&view.arranged.labels[axis], 3));
            let noun = ["column", "row"][axis];
            return Err(Error::Settings(format!(
                "the two tables have no {noun} label in common ({ours}, against {theirs}). They are matched by label: spell those alike, or name their column with --rows."
            )));
        }
        let labels = [COLUMNS, ROWS].map(|axis| {
            self.arranged.labels[axis]
                .iter()
                .chain(extra[axis].iter().copied())
                .map(|label| label.to_string())
                .collect::<Vec<_>>()
        });
        let label = || Action::Label(labels.clone());
        Ok([vec![label()], vec![label(), Action::Sort(Default::default())]])
    }
}

impl Report for Matrix {
    fn numbers(&self) -> Result<serde_json::Value, Error> {
        self.json()
    }

    fn tables(&self) -> Result<Vec<DataTable>, Error> {
        self.data_tables()
    }
}
