//! The matrix view: a table of numbers as a heat map or a table lens.

mod arranged;
mod caption;
mod long;
mod settings;
mod table;
mod wide;

use std::sync::Arc;

use glam::Vec2;

use arranged::Arranged;
pub use settings::{Action, Order, Settings};
use table::Numbers;
pub use table::suits;

use crate::input::{Error, Notes, Source};
use crate::scene::{
    Block, Board, COLUMNS, Camera, Caption, Cells, Cursor, Encoding, Frame, Gesture, Grid, Headers,
    Heat, Key, Lens, Look, Mark, Pace, Painter, Phase, Probe, ROWS, Rect, Scale, Seconds, Spread,
    Steps, Tween, Values, Window, identity_of,
};
use crate::views::{self, Company, View};
use crate::wording::{fold, grouped};
use crate::work::{Progress, Task, Workers};

const KEYS: &[(&str, &str)] = &[
    ("Click a label", "Sort by that row or column"),
    ("E", "Colours or bars"),
    ("C", "Put similar rows and columns together, or back"),
];
/// The JSON is built in memory, at 32 bytes a cell.
const MOST_EXPORTED_CELLS: i64 = 25_000_000;

pub const GUIDE: views::Guide = views::Guide {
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
    refusal: Option<String>,
    notes: Notes,
    cameras: [Camera; 2],
    headers: Option<Headers>,
    painter: Painter,
    look: Look,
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
struct Footing {
    spread: Spread,
    steps: Option<Steps>,
}

fn arrange(source: &Source, numbers: Arc<Numbers>, settings: &Settings) -> Result<Arranged, Error> {
    Arranged::new(
        numbers,
        settings,
        identity_of((source, settings.reading(), settings.arrangement())),
    )
}

impl Matrix {
    pub fn open(
        source: &Source,
        settings: &mut Settings,
        progress: &Progress,
    ) -> Result<Self, Error> {
        let numbers = Arc::new(Numbers::read(source, settings, progress)?);
        Ok(Self::of(source, Arc::new(arrange(source, numbers, settings)?), settings))
    }

    fn of(source: &Source, arranged: Arc<Arranged>, settings: &Settings) -> Self {
        let mut notes = arranged.numbers.notes.clone();
        caption::absences(&arranged).into_iter().for_each(|text| notes.warn(text));
        let window = Lens::read(settings.window);
        Self {
            source: source.clone(),
            settings: settings.clone(),
            next: None,
            refusal: None,
            cameras: window.map(Camera::at_rest),
            headers: None,
            painter: Painter::default(),
            look: Look {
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
            notes,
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
        crate::best(found, most, |found| *found)
            .into_iter()
            .map(|(.., other_axis, label)| (1 - other_axis, label.clone()))
            .collect()
    }

    /// The way to a row or a column.
    pub fn flight_to(&self, axis: usize, label: &str) -> Option<views::Action> {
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

    /// The column and the row at a point. On a header, there is only one of them.
    fn pointed(&self, at: Vec2) -> [Option<i64>; 2] {
        let (viewport, cell) = (self.lens.viewport, self.lens.board(self.window).cell(at));
        let found = [COLUMNS, ROWS].map(|axis| {
            Some(cell[axis]).filter(|index| {
                at[axis] >= viewport.min[axis] && self.arranged.extent().range(axis).contains(index)
            })
        });
        let is_on_header = |axis: usize| at[axis] < viewport.min[axis];
        let is_on_picture = Rect { max: viewport.max, ..self.area }.contains(at)
            && [COLUMNS, ROWS].into_iter().all(|axis| found[axis].is_some() || is_on_header(axis));
        if is_on_picture { found } else { [None; 2] }
    }

    /// A click on a label sorts by it, then the other way, then not at all.
    fn sorting(&self, at: Vec2) -> Option<Action> {
        let (axis, index) = match self.pointed(at) {
            [Some(column), None] => (COLUMNS, column),
            [None, Some(row)] => (ROWS, row),
            _ => return None,
        };
        let (label, mut orders) =
            (self.arranged.label(axis, index).into_owned(), self.settings.orders());
        orders[1 - axis] = match &orders[1 - axis] {
            Order::Descending(by) if *by == label => Order::Ascending(label),
            Order::Ascending(by) if *by == label => Order::File,
            _ => Order::Descending(label),
        };
        Some(Action::Sort(orders))
    }

    fn outline(&self, frame: &Frame, board: &Board, lit: [Option<i64>; 2], marks: &mut Vec<Mark>) {
        let mut block = self.arranged.extent();
        for (axis, index) in
            lit.into_iter().enumerate().filter_map(|(axis, index)| Some((axis, index?)))
        {
            (block.start[axis], block.size[axis]) = (index, 1);
        }
        let rect = board.rect(block).intersection(board.viewport).grown(Vec2::splat(frame.scale));
        marks.extend(
            (lit != [None; 2])
                .then(|| Mark::outline(rect.corners(), 2.0 * frame.scale, frame.theme.highlight)),
        );
    }
}

impl View for Matrix {
    fn as_any(&self) -> &dyn std::any::Any {
        self
    }

    fn with(&self, settings: &mut views::Settings) -> Option<Result<Box<dyn View>, Error>> {
        let views::Settings::Matrix(settings) = settings else { return None };
        let arranged = match settings.reading() == self.settings.reading() {
            true if settings.arrangement() == self.settings.arrangement()
                && self.next.is_none() =>
            {
                Ok(self.arranged.clone())
            }
            true => arrange(&self.source, self.arranged.numbers.clone(), settings).map(Arc::new),
            false => return None,
        };
        Some(arranged.map(|arranged| Box::new(Self::of(&self.source, arranged, settings)) as _))
    }

    fn notes(&self) -> &Notes {
        &self.notes
    }

    fn aim(&mut self, settings: &views::Settings, pace: Pace, now: Seconds, workers: &Workers) {
        let views::Settings::Matrix(settings) = settings else { return };
        if settings.arrangement() != self.settings.arrangement() {
            let (source, numbers, settings) =
                (self.source.clone(), self.arranged.numbers.clone(), settings.clone());
            self.next = Some(workers.start(move |_| arrange(&source, numbers, &settings)));
        }
        self.settings.clone_from(settings);
        self.cameras
            .iter_mut()
            .zip(Lens::read(settings.window))
            .for_each(|(camera, to)| camera.aim(to, pace, now));
    }

    fn advance(&mut self, frame: &Frame, area: Rect, _: &Workers) -> views::Footing {
        match Task::finished(&mut self.next) {
            Some(Ok(arranged)) => {
                (self.arranged, self.headers) = (Arc::new(arranged), None);
                self.cross_fade(frame.now);
            }
            Some(Err(error)) => self.refusal = Some(error.to_string()),
            None => {}
        }
        let headers = self.headers.get_or_insert_with(|| {
            Headers::measure(frame, self.arranged.labels.each_ref().map(Vec::as_slice))
        });
        let viewport = headers.viewport(frame.scale, area, self.arranged.labels[COLUMNS].len());
        (self.area, self.lens) =
            (area, Lens::new(viewport, self.arranged.extent(), Headers::WIDEST_CELL * frame.scale));
        self.window = self.cameras.map(|camera| camera.interval(frame.now));
        Arc::new(Footing { spread: self.arranged.numbers.spread, steps: self.settings.colors })
    }

    fn draw(&mut self, frame: &Frame, company: &Company, marks: &mut Vec<Mark>) {
        let peers = || company.peers.iter().filter_map(|peer| peer.downcast_ref::<Footing>());
        let spread =
            peers().fold(self.arranged.numbers.spread, |spread, peer| spread.with(peer.spread));
        let look = Look {
            scale: Scale::of(spread, self.settings.colors.or(peers().find_map(|peer| peer.steps))),
            encoding: self.settings.cells,
        };
        if std::mem::replace(&mut self.look, look) != look {
            self.cross_fade(frame.now);
        }
        let (board, mut cells) = (self.lens.board(self.window), Vec::new());
        let heat = Heat {
            grid: self.arranged.clone(),
            identity: self.arranged.identity,
            block: self.arranged.extent(),
            look,
            is_signed: false,
        };
        self.painter.draw(frame, &heat, &board, board.viewport, company.workers, &mut cells);

        let sought = [COLUMNS, ROWS].map(|axis| {
            company.highlight.and_then(|label| self.arranged.find(axis, label)).map(|at| at as i64)
        });
        let pointed = company
            .pointer
            .filter(|_| self.dragged.is_none())
            .map_or([None; 2], |at| self.pointed(at));
        let mut drawn = vec![Mark::clipped(board.viewport, cells)];
        self.headers.iter().for_each(|headers| {
            headers.draw(
                frame,
                &*self.arranged,
                &board,
                self.area,
                if pointed == [None; 2] { sought } else { pointed },
                &mut drawn,
            )
        });
        [[sought[COLUMNS], None], [None, sought[ROWS]], pointed]
            .into_iter()
            .for_each(|lit| self.outline(frame, &board, lit, &mut drawn));
        self.drawn = Arc::new(drawn);

        let everywhere = self.area.grown(Vec2::splat(20.0 * frame.scale));
        marks.push(Mark::faded(everywhere, 1.0, self.drawn.clone()));
        self.earlier.take_if(|(_, fade)| !fade.is_moving(frame.now));
        if let Some((earlier, fade)) = &self.earlier {
            let sheet = vec![
                Mark::rect(self.area, frame.theme.paper),
                Mark::faded(everywhere, 1.0, earlier.clone()),
            ];
            marks.push(Mark::faded(everywhere, 1.0 - fade.value(frame.now) as f32, sheet));
        }
        self.is_moving = self.painter.is_moving()
            || self.earlier.is_some()
            || self.cameras.iter().any(|camera| camera.is_moving(frame.now));
    }

    fn is_moving(&self) -> bool {
        self.is_moving
    }

    fn take_refusal(&mut self) -> Option<String> {
        self.refusal.take()
    }

    fn waiting(&self) -> Option<f32> {
        self.next.as_ref().map(Task::progress)
    }

    fn caption(&self, frame: &Frame) -> Caption {
        let visible = self.lens.board(self.window).rect(self.arranged.extent()).size();
        let averages = [COLUMNS, ROWS]
            .into_iter()
            .any(|axis| visible[axis] < self.arranged.labels[axis].len() as f32);
        caption::caption(&self.arranged, &self.settings, self.look, averages, frame.theme)
    }

    fn probe(&self, at: Vec2) -> Probe {
        match self.pointed(at) {
            _ if self.dragged.is_some() => Probe { cursor: Cursor::Grabbing, ..Probe::default() },
            [Some(column), Some(row)] => Probe {
                cursor: Cursor::Grab,
                hint: "Scroll to zoom, drag to pan. Shift+drag lifts cells as a sheet.",
                tooltip: Some(caption::tooltip(&self.arranged, &self.settings, [column, row])),
            },
            [None, None] => Probe::default(),
            _ => Probe {
                cursor: Cursor::Hand,
                hint: "Click to sort by it. Shift+drag lifts whole rows or columns.",
                tooltip: None,
            },
        }
    }

    fn respond(&mut self, gesture: Gesture) -> Option<(views::Action, Pace)> {
        let (lens, target) = (self.lens, self.target());
        let look = |window| Action::Look(Lens::written(window));
        let (action, pace) = match gesture {
            Gesture::Zoom { at, factor, .. } => {
                (look(lens.zoomed(target, at, factor)), Pace::Eased)
            }
            Gesture::Step(direction) => {
                (look(lens.panned(target, -direction * lens.viewport.size() / 5.0)), Pace::Eased)
            }
            Gesture::Click { at, .. } => (self.sorting(at)?, Pace::Eased),
            Gesture::Key(Key::Home) => (Action::Look(None), Pace::Eased),
            Gesture::Key(Key::Character('e')) => (
                Action::Encode(if self.settings.cells == Encoding::Color {
                    Encoding::Bars
                } else {
                    Encoding::Color
                }),
                Pace::Eased,
            ),
            Gesture::Key(Key::Character('c')) => {
                let order = if self.settings.sort_rows == Order::Cluster {
                    Order::File
                } else {
                    Order::Cluster
                };
                (Action::Sort([order.clone(), order]), Pace::Eased)
            }
            Gesture::Key(_) => return None,
            Gesture::Drag { from, to, phase } => {
                let start = if phase == Phase::Start { self.window } else { self.dragged? };
                self.dragged = matches!(phase, Phase::Start | Phase::Move).then_some(start);
                let (window, pace) = lens.dragged(start, to - from, phase);
                (look(window), pace)
            }
        };
        Some((views::Action::Matrix(action), pace))
    }

    fn keys(&self) -> &'static [(&'static str, &'static str)] {
        KEYS
    }

    /// Both get this table's labels in their order on screen, and then those that only the other has.
    fn align_with(&self, other: &dyn View) -> Result<[Vec<views::Action>; 2], Error> {
        let Some(other) = other
            .as_any()
            .downcast_ref::<Self>()
            .filter(|other| other.arranged.labels != self.arranged.labels)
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
        let label = || views::Action::Matrix(Action::Label(labels.clone()));
        Ok([vec![label()], vec![label(), views::Action::Matrix(Action::Sort(Default::default()))]])
    }

    fn numbers(&self) -> Result<serde_json::Value, Error> {
        let extent = self.arranged.extent();
        if extent.count() > MOST_EXPORTED_CELLS {
            let [count, most] =
                [extent.count(), MOST_EXPORTED_CELLS].map(|count| grouped(count as u64));
            return Err(Error::Settings(format!(
                "an export of numbers holds at most {most} cells, and this has {count}. Narrow it with --where."
            )));
        }
        let row = |row: i64| {
            let mut values = vec![0.0; extent.size[COLUMNS] as usize];
            self.arranged.read([0, row], &mut values);
            values
        };
        let ([columns, rows], values) =
            (&self.arranged.labels, extent.range(ROWS).map(row).collect::<Vec<_>>());
        Ok(
            serde_json::json!({ "view": "matrix", "rows": rows, "columns": columns, "values": values }),
        )
    }

    fn tables(&self) -> Result<Vec<views::Tabulation>, Error> {
        let (mut numbers, [columns, labels]) = (self.numbers()?, &self.arranged.labels);
        let corner = self.arranged.numbers.axis_names[ROWS].clone().unwrap_or("row".into());
        let row = |(label, values): (&Arc<str>, &mut serde_json::Value)| {
            [label.to_string().into()]
                .into_iter()
                .chain(values.as_array_mut().map(std::mem::take).unwrap_or_default())
                .collect()
        };
        let rows = labels
            .iter()
            .zip(numbers["values"].as_array_mut().into_iter().flatten())
            .map(row)
            .collect();
        Ok(vec![views::Tabulation {
            name: "Values",
            header: [corner]
                .into_iter()
                .chain(columns.iter().map(|label| label.to_string()))
                .collect(),
            rows,
        }])
    }

    /// A window is in fractions of the table, so the same cells need a new one once that has grown.
    fn renew(&mut self, fresh: &dyn View, now: Seconds) -> Option<views::Action> {
        let fresh = fresh.as_any().downcast_ref::<Self>()?;
        let lens = Lens::new(self.lens.viewport, fresh.arranged.extent(), self.lens.largest_px());
        let window = self.settings.window.map(|_| lens.matching(&self.lens, self.target()));
        (self.source, self.arranged, self.notes) =
            (fresh.source.clone(), fresh.arranged.clone(), fresh.notes.clone());
        (self.next, self.headers, self.lens) = (None, None, lens);
        self.cross_fade(now);
        self.cameras = window?.map(Camera::at_rest);
        Some(views::Action::Matrix(Action::Look(Lens::written(window?))))
    }

    fn cells(&self, _: &str) -> Option<Cells> {
        Some(Cells {
            identity: self.arranged.identity,
            values: Values::Grid(self.arranged.clone(), self.look),
        })
    }

    fn board(&self, _: &str) -> Option<Board> {
        Some(self.lens.board(self.window))
    }

    fn look_at(&self, _: &str, block: Block) -> Option<views::Action> {
        Some(views::Action::Matrix(Action::Look(Lens::written(
            self.lens.showing(self.target(), block),
        ))))
    }
}
