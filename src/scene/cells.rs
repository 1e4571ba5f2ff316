//! A view's values as cells, which is the form in which sheets compare them.

use std::borrow::Cow;
use std::hash::BuildHasher;
use std::ops::Range;
use std::sync::Arc;

use glam::{DVec2, dvec2};
use serde::{Deserialize, Serialize};

use super::{CellStyle, LineStyles};

/// Indices into pairs such as `[column, row]`.
pub const COLUMNS: usize = 0;
pub const ROWS: usize = 1;

/// A rectangle of cells. Both fields are `[column, row]` pairs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct CellBlock {
    pub start: [i64; 2],
    pub size: [i64; 2],
}

impl CellBlock {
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

    pub fn moved(self, offset: [i64; 2]) -> Self {
        Self {
            start: [self.start[COLUMNS] + offset[COLUMNS], self.start[ROWS] + offset[ROWS]],
            ..self
        }
    }

    /// The top left and bottom right corners, in cell coordinates.
    pub fn corners(self) -> [DVec2; 2] {
        let [start, size] = [self.start, self.size].map(|[x, y]| dvec2(x as f64, y as f64));
        [start, start + size]
    }
}

/// A step through `count` cells, row after row, that visits about `wanted` of them. It shares no
/// factor with the `width`, so that it comes to every column in turn.
pub fn sampling_stride(count: usize, width: usize, wanted: usize) -> usize {
    fn greatest_common_divisor(a: usize, b: usize) -> usize {
        if b == 0 { a } else { greatest_common_divisor(b, a % b) }
    }
    let mut strides = (count / wanted).max(1)..;
    strides.find(|&stride| greatest_common_divisor(stride, width.max(1)) == 1).unwrap_or(1)
}

/// A table of numbers, whose cells are matched by position.
pub trait Grid: Send + Sync {
    fn extent(&self) -> CellBlock;

    /// Fills `values` from the cell `start` rightwards, all inside the extent. NaN is missing.
    fn read_inside(&self, start: [i64; 2], values: &mut [f64]);

    fn label(&self, axis: usize, index: i64) -> Cow<'_, str>;

    /// What tells it from other grids with the same labels, such as `Year 2020`. It may be empty.
    fn name(&self) -> &str {
        ""
    }

    /// The rows and columns that are not on its one colour scale.
    fn line_styles(&self) -> Option<&Arc<LineStyles>> {
        None
    }

    /// As [`Self::read_inside`], but cells outside the extent are read as missing.
    fn read(&self, start: [i64; 2], values: &mut [f64]) {
        let inside =
            CellBlock { start, size: [values.len() as i64, 1] }.intersection(self.extent());
        if inside.count() < values.len() as i64 {
            values.fill(f64::NAN);
        }
        if inside.count() > 0 {
            let skipped = (inside.start[COLUMNS] - start[COLUMNS]) as usize;
            self.read_inside(inside.start, &mut values[skipped..][..inside.count() as usize]);
        }
    }

    fn value(&self, cell: [i64; 2]) -> f64 {
        let mut value = [f64::NAN];
        self.read(cell, &mut value);
        value[0]
    }
}

/// Rows of named values, which are matched by name. An absent name counts as 0.
pub trait KeyedRows: Send + Sync {
    fn rows(&self) -> Range<i64>;

    /// A row's names and values. Names are matched ignoring case.
    fn row(&self, row: i64) -> Vec<(Arc<str>, f64)>;

    fn describe(&self, rows: Range<i64>) -> String;

    /// What a value is, such as `left count minus right`.
    fn meaning(&self) -> String;
}

#[derive(Clone)]
pub enum CellValues {
    Grid(Arc<dyn Grid>, CellStyle),
    Keyed(Arc<dyn KeyedRows>),
}

#[derive(Clone)]
pub struct Cells {
    /// Equal for cells that hold the same values in the same order.
    pub identity: u64,
    pub values: CellValues,
}

impl PartialEq for Cells {
    fn eq(&self, other: &Self) -> bool {
        self.identity == other.identity
    }
}

/// A hash of the `Debug` text of whatever determines some cells.
pub fn identity_hash(inputs: impl std::fmt::Debug) -> u64 {
    foldhash::quality::FixedState::default().hash_one(format!("{inputs:?}"))
}

impl Cells {
    /// Keyed rows are one column wide.
    pub fn extent(&self) -> CellBlock {
        match &self.values {
            CellValues::Grid(grid, _) => grid.extent(),
            CellValues::Keyed(keyed) => CellBlock::new(0..1, keyed.rows()),
        }
    }

    pub fn grid(&self) -> Option<(&Arc<dyn Grid>, CellStyle)> {
        match &self.values {
            CellValues::Grid(grid, style) => Some((grid, *style)),
            CellValues::Keyed(_) => None,
        }
    }

    /// Such as `Alabama to Iowa × 2005`.
    pub fn describe(&self, block: CellBlock) -> String {
        let grid = match &self.values {
            CellValues::Grid(grid, _) => grid,
            CellValues::Keyed(keyed) => return keyed.describe(block.range(ROWS)),
        };
        let block = block.intersection(grid.extent());
        let describe_axis = |axis: usize| {
            let range = block.range(axis);
            let label = |index| grid.label(axis, index);
            if range.end - range.start == 1 {
                Some(label(range.start).into_owned())
            } else if range.is_empty() || range == grid.extent().range(axis) {
                None
            } else {
                Some(format!("{} to {}", label(range.start), label(range.end - 1)))
            }
        };
        let spans: Vec<String> = [ROWS, COLUMNS].into_iter().filter_map(describe_axis).collect();
        match grid.name() {
            "" if spans.is_empty() => "All cells".into(),
            "" => spans.join(" × "),
            name if spans.is_empty() => name.into(),
            name => format!("{name}: {}", spans.join(" × ")),
        }
    }
}
