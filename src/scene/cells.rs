//! A view's cells: all that sheets need to know in order to work on it.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use glam::{DVec2, Vec2, dvec2};
use serde::{Deserialize, Serialize};

use super::{CellStyle, Rect};

/// Indices into pairs such as `[column, row]`.
pub const COLUMNS: usize = 0;
pub const ROWS: usize = 1;

/// Some neighbouring cells.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Block {
    pub start: [i64; 2],
    pub size: [i64; 2],
}

impl Block {
    pub fn new(columns: Range<i64>, rows: Range<i64>) -> Self {
        Self {
            start: [columns.start, rows.start],
            size: [columns.end - columns.start, rows.end - rows.start].map(|size| size.max(0)),
        }
    }

    pub fn range(self, axis: usize) -> Range<i64> {
        self.start[axis]..self.start[axis] + self.size[axis]
    }

    pub fn count(self) -> i64 {
        self.size[COLUMNS] * self.size[ROWS]
    }

    pub fn contains(self, cell: [i64; 2]) -> bool {
        [COLUMNS, ROWS].into_iter().all(|axis| self.range(axis).contains(&cell[axis]))
    }

    pub fn intersection(self, other: Self) -> Self {
        let [columns, rows] = [COLUMNS, ROWS].map(|axis| {
            self.start[axis].max(other.start[axis])..self.range(axis).end.min(other.range(axis).end)
        });
        Self::new(columns, rows)
    }

    pub fn moved(self, by: [i64; 2]) -> Self {
        Self { start: [self.start[COLUMNS] + by[COLUMNS], self.start[ROWS] + by[ROWS]], ..self }
    }

    pub fn corners(self) -> [DVec2; 2] {
        let [start, size] = [self.start, self.size].map(|[x, y]| dvec2(x as f64, y as f64));
        [start, start + size]
    }
}

/// A table of numbers, whose cells are matched by their places.
pub trait Grid: Send + Sync {
    fn extent(&self) -> Block;

    /// Fills `values` from the cell `start` rightwards, all inside the extent. NaN is missing.
    fn read_inside(&self, start: [i64; 2], values: &mut [f64]);

    fn label(&self, axis: usize, index: i64) -> Cow<'_, str>;

    /// As [`Self::read_inside`], with whatever lies outside missing.
    fn read(&self, start: [i64; 2], values: &mut [f64]) {
        let inside = Block { start, size: [values.len() as i64, 1] }.intersection(self.extent());
        if inside.count() < values.len() as i64 {
            values.fill(f64::NAN);
        }
        if inside.count() > 0 {
            self.read_inside(
                inside.start,
                &mut values[(inside.start[COLUMNS] - start[COLUMNS]) as usize..]
                    [..inside.count() as usize],
            );
        }
    }

    fn value(&self, cell: [i64; 2]) -> f64 {
        let mut value = [f64::NAN];
        self.read(cell, &mut value);
        value[0]
    }
}

/// Rows of named values, which are matched by their names. One that is absent is 0.
pub trait Keyed: Send + Sync {
    fn rows(&self) -> Range<i64>;

    /// Names match in any case.
    fn row(&self, row: i64) -> Vec<(Arc<str>, f64)>;

    fn describe(&self, rows: Range<i64>) -> String;

    /// What a value is, such as `left count minus right`.
    fn meaning(&self) -> String;
}

#[derive(Clone)]
pub enum Values {
    Grid(Arc<dyn Grid>, CellStyle),
    Keyed(Arc<dyn Keyed>),
}

#[derive(Clone)]
pub struct Cells {
    /// Equal for cells that hold the same values in the same order.
    pub identity: u64,
    pub values: Values,
}

impl PartialEq for Cells {
    fn eq(&self, other: &Self) -> bool {
        self.identity == other.identity
    }
}

pub fn identity_of(what: impl std::fmt::Debug) -> u64 {
    std::hash::BuildHasher::hash_one(&foldhash::quality::FixedState::default(), format!("{what:?}"))
}

impl Cells {
    /// Keyed rows are one column wide.
    pub fn extent(&self) -> Block {
        match &self.values {
            Values::Grid(grid, _) => grid.extent(),
            Values::Keyed(keyed) => Block::new(0..1, keyed.rows()),
        }
    }

    pub fn grid(&self) -> Option<(&Arc<dyn Grid>, CellStyle)> {
        match &self.values {
            Values::Grid(grid, look) => Some((grid, *look)),
            Values::Keyed(_) => None,
        }
    }

    /// Such as `Alabama to Iowa × 2005`.
    pub fn describe(&self, block: Block) -> String {
        let grid = match &self.values {
            Values::Grid(grid, _) => grid,
            Values::Keyed(keyed) => return keyed.describe(block.range(ROWS)),
        };
        let block = block.intersection(grid.extent());
        let span = |axis: usize| match block.range(axis) {
            range
                if range.is_empty()
                    || range == grid.extent().range(axis) && range.end - range.start > 1 =>
            {
                None
            }
            Range { start, end } if end - start == 1 => Some(grid.label(axis, start).into_owned()),
            Range { start, end } => {
                Some(format!("{} to {}", grid.label(axis, start), grid.label(axis, end - 1)))
            }
        };
        let spans: Vec<String> = [ROWS, COLUMNS].into_iter().filter_map(span).collect();
        if spans.is_empty() { "All cells".into() } else { spans.join(" × ") }
    }
}

/// Where a keyed cell was drawn.
#[derive(Clone, Debug)]
pub struct CellOutline {
    pub corners: [Vec2; 4],
    pub row: i64,
    pub key: Arc<str>,
}

/// From places among cells to pixels along one axis: straight between its knots and beyond them.
#[derive(Clone, Debug, PartialEq)]
pub struct AxisMap(pub Vec<DVec2>);

impl AxisMap {
    fn interpolate(&self, from: usize, value: f64) -> f64 {
        let (knots, after) = (&self.0, self.0.partition_point(|knot| knot[from] <= value));
        let (first, last) = (knots[0], knots[knots.len() - 1]);
        let (origin, slope) = match after {
            0 => (first, last - first),
            _ if after == knots.len() => (last, last - first),
            _ => (knots[after - 1], knots[after] - knots[after - 1]),
        };
        origin[1 - from] + (value - origin[from]) * slope[1 - from] / slope[from].max(1e-9)
    }
}

/// Where a view's cells lie on screen in one frame.
#[derive(Clone, Debug, PartialEq)]
pub struct CellLayout {
    /// Cells show inside this.
    pub viewport: Rect,
    pub axes: [AxisMap; 2],
    /// Whether rows follow each other rightwards instead of downwards.
    pub is_turned: bool,
}

impl CellLayout {
    /// Cells of one size, those between `cells` filling the viewport.
    pub fn even(viewport: Rect, cells: [DVec2; 2]) -> Self {
        let ruler = |axis: usize| {
            AxisMap(vec![
                dvec2(cells[0][axis], viewport.min[axis].into()),
                dvec2(cells[1][axis], viewport.max[axis].into()),
            ])
        };
        Self { viewport, axes: [COLUMNS, ROWS].map(ruler), is_turned: false }
    }

    pub fn turn(&self, point: Vec2) -> Vec2 {
        if self.is_turned { Vec2::new(point.y, point.x) } else { point }
    }

    pub fn point(&self, place: DVec2) -> Vec2 {
        self.turn(
            DVec2::from([COLUMNS, ROWS].map(|axis| self.axes[axis].interpolate(0, place[axis])))
                .as_vec2(),
        )
    }

    pub fn place(&self, point: Vec2) -> DVec2 {
        let point = self.turn(point).as_dvec2();
        [COLUMNS, ROWS].map(|axis| self.axes[axis].interpolate(1, point[axis])).into()
    }

    pub fn cell(&self, point: Vec2) -> [i64; 2] {
        self.place(point).to_array().map(|place| place.floor() as i64)
    }

    pub fn rect(&self, block: Block) -> Rect {
        let [min, max] = block.corners().map(|corner| self.point(corner));
        Rect::between(min, max)
    }

    /// The cells that a rectangle touches.
    pub fn block(&self, rect: Rect) -> Block {
        let (first, last) =
            (self.cell(rect.min + 0.01), self.cell((rect.max - 0.01).max(rect.min + 0.01)));
        Block::new(first[COLUMNS]..last[COLUMNS] + 1, first[ROWS]..last[ROWS] + 1)
    }

    /// The board on which every cell lies where the cell `by` further on lies on this one.
    pub fn shifted(&self, by: DVec2) -> Self {
        let ruler = |axis: usize| {
            AxisMap(self.axes[axis].0.iter().map(|knot| *knot - DVec2::X * by[axis]).collect())
        };
        Self { axes: [COLUMNS, ROWS].map(ruler), ..*self }
    }
}
