//! How a sheet differs from what it covers: cell by cell, by row, by column and overall.

use std::cmp::Reverse;
use std::sync::Arc;

use serde_json::{Value, json};

use super::balance::Balance;
use super::grids::{Beneath, DifferenceGrid, KeyedTable, Overlay};
use crate::scene::{
    COLUMNS, CellBlock, CellValues, Cells, ColorScale, Grid, KeyedRows, LineStyles, ROWS,
    ValueStats, identity_hash, sampling_stride,
};
use crate::util::{Map, smallest_by_key};
use crate::wording::match_key;

/// Each keyed row is counted separately, and a sheet with more periods has no room to show them.
const MAX_KEYED_ROWS: i64 = 5000;
/// A grid of up to this many cells is compared within the frame instead of on a worker.
const MAX_CELLS_IN_FRAME: i64 = 100_000;
/// Roughly how many cells are sampled to choose scales.
const SAMPLE_SIZE: usize = 1000;
/// The mean absolute deviation of values that are spread evenly over their scale, as a share of it.
const EVEN_DEVIATION: f64 = 0.25;

/// A block of cells, and the offset to the cells that it covers.
#[derive(Clone, PartialEq)]
pub struct ShiftedCells {
    pub cells: Cells,
    pub from: CellBlock,
    pub shift: [i64; 2],
}

/// The inputs of a [`Difference`]: a sheet, the picture, and any sheets between the two.
#[derive(Clone, PartialEq)]
pub struct DifferenceRequest {
    pub sheet: ShiftedCells,
    pub picture: Cells,
    pub lower: Vec<ShiftedCells>,
}

/// Means are of absolute differences, and NaN where every cell is missing on one side. They leave
/// out the rows and columns that are set apart, such as totals.
pub struct Difference {
    pub identity: u64,
    pub cells: Arc<DifferenceGrid>,
    pub overall: f64,
    /// By column and by row.
    pub means: [Vec<f64>; 2],
    /// As `means`, but NaN for what is set apart. Where columns or rows have a scale each, these
    /// are shares of those scales.
    pub bars: [Vec<f64>; 2],
    /// The overall mean as a share, where columns or rows have a scale each.
    pub overall_share: Option<f64>,
    pub scale: ColorScale,
    pub line_styles: Option<Arc<LineStyles>>,
    /// What counts as a large difference, in the unit of `bars`: the mean absolute deviation of the
    /// sheet's own values.
    pub mean_deviation: f64,
    /// For keyed cells, the column of each normalised key.
    key_columns: Option<Map<String, i64>>,
}

/// The two values that are compared at one cell.
pub struct ValuePair {
    pub sheet: f64,
    pub covered: f64,
}

fn as_grid(cells: &Cells) -> Option<Arc<dyn Grid>> {
    cells.grid().map(|(grid, _)| grid.clone())
}

fn as_keyed(cells: &Cells) -> Option<Arc<dyn KeyedRows>> {
    match &cells.values {
        CellValues::Keyed(keyed) => Some(keyed.clone()),
        CellValues::Grid(..) => None,
    }
}

impl DifferenceRequest {
    /// Whether it is quick enough to compute within a frame.
    pub fn is_small(&self) -> bool {
        self.picture.grid().is_some() && self.sheet.from.count() <= MAX_CELLS_IN_FRAME
    }

    /// The sheet and what is beneath it, as one kind of cell. Lower sheets of the other kind are
    /// left out.
    fn layers<T: ?Sized>(
        &self,
        as_kind: fn(&Cells) -> Option<Arc<T>>,
    ) -> Option<(Overlay<T>, Beneath<T>)> {
        let overlay = |sheet: &ShiftedCells| {
            Some(Overlay { cells: as_kind(&sheet.cells)?, from: sheet.from, shift: sheet.shift })
        };
        let sheet = overlay(&self.sheet)?;
        let picture = as_kind(&self.picture)?;
        let sheets = self.lower.iter().filter_map(overlay).collect();
        Some((sheet, Beneath { picture, sheets }))
    }

    fn identity(&self) -> u64 {
        let key = |sheet: &ShiftedCells| (sheet.cells.identity, sheet.from, sheet.shift);
        let lower: Vec<_> = self.lower.iter().map(key).collect();
        identity_hash((key(&self.sheet), self.picture.identity, lower))
    }

    /// `None` if the sheet and the picture have different kinds of cell, or too many periods.
    pub fn compute(&self) -> Option<Difference> {
        let identity = self.identity();
        if let Some((sheet, beneath)) = self.layers(as_grid) {
            return Some(Difference::new(identity, DifferenceGrid { sheet, beneath }, None));
        }
        if self.sheet.from.size[ROWS] > MAX_KEYED_ROWS {
            return None;
        }
        let (sheet, beneath) = self.layers(as_keyed)?;
        let [own, covered] = KeyedTable::from_overlay(&sheet, &beneath);
        let columns =
            own.keys.iter().zip(0..).map(|(key, column)| (match_key(key), column)).collect();
        Some(Difference::new(identity, DifferenceGrid::from_tables(own, covered), Some(columns)))
    }
}

/// Of some absolute differences, without the missing ones.
#[derive(Clone, Copy, Default)]
struct Total {
    sum: f64,
    /// The sum of each difference's share of its own scale.
    shares: f64,
    count: f64,
    largest: f64,
}

impl Total {
    fn add(&mut self, other: Self) {
        self.sum += other.sum;
        self.shares += other.shares;
        self.count += other.count;
        self.largest = self.largest.max(other.largest);
    }

    fn mean(&self) -> f64 {
        self.sum / self.count
    }

    fn mean_share(&self) -> f64 {
        self.shares / self.count
    }
}

struct Totals {
    /// By column and by row.
    lines: [Vec<Total>; 2],
    overall: Total,
}

impl Totals {
    fn new(cells: &DifferenceGrid, balance: &Balance) -> Self {
        let block = cells.extent();
        let width = block.size[COLUMNS] as usize;
        let mut values = vec![0.0; width];
        let mut by_column = vec![Total::default(); width];
        let mut by_row = Vec::new();
        let mut overall = Total::default();
        for (offset, row) in block.range(ROWS).enumerate() {
            cells.read([block.start[COLUMNS], row], &mut values);
            let is_row_apart = balance.is_apart[ROWS][offset];
            let mut row_total = Total::default();
            for (column, value) in values.iter().enumerate().filter(|(_, value)| !value.is_nan()) {
                let size = value.abs();
                let span = balance.spans[COLUMNS][column] * balance.spans[ROWS][offset];
                let cell = Total { sum: size, shares: size / span, count: 1.0, largest: size };
                if !balance.is_apart[COLUMNS][column] {
                    row_total.add(cell);
                }
                if !is_row_apart {
                    by_column[column].add(cell);
                }
            }
            if !is_row_apart {
                overall.add(row_total);
            }
            by_row.push(row_total);
        }
        Self { lines: [by_column, by_row], overall }
    }

    fn by_line(&self, value: fn(&Total) -> f64) -> [Vec<f64>; 2] {
        self.lines.each_ref().map(|totals| totals.iter().map(value).collect())
    }
}

/// Evenly spaced cells of a block, without those that are set apart.
fn sample_cells(block: CellBlock, balance: &Balance) -> impl Iterator<Item = [i64; 2]> {
    let count = block.count() as usize;
    let width = block.size[COLUMNS] as usize;
    (0..count)
        .step_by(sampling_stride(count, width, SAMPLE_SIZE))
        .map(move |index| [index % width, index / width])
        .filter(|&[column, row]| !balance.is_apart[COLUMNS][column] && !balance.is_apart[ROWS][row])
        .map(move |offsets| block.moved(offsets.map(|offset| offset as i64)).start)
}

/// The mean absolute deviation of some of a grid's values.
fn mean_deviation(grid: &dyn Grid, cells: impl Iterator<Item = [i64; 2]>) -> f64 {
    let values: Vec<f64> =
        cells.map(|cell| grid.value(cell)).filter(|value| !value.is_nan()).collect();
    let count = values.len().max(1) as f64;
    let mean = values.iter().sum::<f64>() / count;
    values.iter().map(|value| (value - mean).abs()).sum::<f64>() / count
}

/// A diverging scale from `-largest` to `largest`, fitted to no other value.
pub fn symmetric_scale(largest: f64) -> ColorScale {
    ColorScale::for_differences(ValueStats::new(-largest, largest, [largest].into_iter()))
}

impl Difference {
    pub fn new(
        identity: u64,
        cells: DifferenceGrid,
        key_columns: Option<Map<String, i64>>,
    ) -> Self {
        let block = cells.extent();
        let balance = Balance::new(&cells);
        let totals = Totals::new(&cells, &balance);
        let largest = totals.overall.largest;
        let scale = if key_columns.is_some() {
            // Most keys are rare and never drawn, so a sample of them would distort the scale.
            symmetric_scale(largest)
        } else {
            let sample = sample_cells(block, &balance).map(|cell| cells.value(cell));
            ColorScale::for_differences(ValueStats::new(-largest, largest, sample))
        };
        let mut bars = totals.by_line(Total::mean_share);
        for (bars, is_apart) in bars.iter_mut().zip(&balance.is_apart) {
            for (bar, _) in bars.iter_mut().zip(is_apart).filter(|(_, is_apart)| **is_apart) {
                *bar = f64::NAN;
            }
        }
        Self {
            identity,
            overall: totals.overall.mean(),
            means: totals.by_line(Total::mean),
            bars,
            overall_share: balance.split_axis.map(|_| totals.overall.mean_share()),
            scale,
            line_styles: balance.line_styles(identity, &cells, totals.by_line(|all| all.largest)),
            mean_deviation: match balance.split_axis {
                Some(_) => EVEN_DEVIATION,
                None => mean_deviation(&*cells.sheet.cells, sample_cells(block, &balance)),
            },
            cells: Arc::new(cells),
            key_columns,
        }
    }

    pub fn is_keyed(&self) -> bool {
        self.key_columns.is_some()
    }

    /// The cell that holds a key's value in a row, for keyed cells.
    pub fn keyed_cell(&self, row: i64, key: &str) -> Option<[i64; 2]> {
        Some([*self.key_columns.as_ref()?.get(&match_key(key))?, row])
    }

    pub fn values_at(&self, cell: [i64; 2]) -> ValuePair {
        let DifferenceGrid { sheet, beneath } = &*self.cells;
        let (layer, covered_cell) =
            beneath.topmost_at([cell[0] + sheet.shift[0], cell[1] + sheet.shift[1]]);
        ValuePair { sheet: sheet.cells.value(cell), covered: layer.value(covered_cell) }
    }

    /// Up to `limit` columns with their means, the largest mean first.
    pub fn largest_columns(&self, limit: usize) -> Vec<(i64, f64)> {
        let columns = self.cells.extent().range(COLUMNS).zip(self.means[COLUMNS].iter().copied());
        let columns: Vec<(i64, f64)> = columns.filter(|(_, mean)| *mean > 0.0).collect();
        smallest_by_key(columns, limit, |&(column, mean)| (Reverse(mean.to_bits()), column))
    }

    /// For the JSON export.
    pub fn numbers(&self) -> Value {
        let entry = |label: &str, mean: &f64| json!({ "label": label, "mean": mean });
        let labelled = |axis: usize| -> Value {
            let means = self.cells.extent().range(axis).zip(&self.means[axis]);
            means.map(|(index, mean)| entry(&self.cells.label(axis, index), mean)).collect()
        };
        let rows = if self.is_keyed() {
            let means = self.means[ROWS].iter().enumerate();
            means.map(|(offset, mean)| entry(&offset.to_string(), mean)).collect()
        } else {
            labelled(ROWS)
        };
        json!({ "overall": self.overall, "rows": rows, "columns": labelled(COLUMNS) })
    }
}
