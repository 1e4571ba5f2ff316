//! How a sheet differs from what it covers: cell by cell, by row, by column and overall.

use std::cmp::Reverse;
use std::sync::Arc;

use serde_json::{Value, json};

use super::grids::{Beneath, DifferenceGrid, KeyedTable, Overlay};
use crate::scene::{
    COLUMNS, CellBlock, CellValues, Cells, ColorScale, Grid, KeyedRows, ROWS, ValueStats,
    identity_hash,
};
use crate::util::{Map, smallest_by_key};
use crate::wording::match_key;

/// Each keyed row is counted separately, and a sheet with more periods has no room to show them.
const MAX_KEYED_ROWS: i64 = 5000;
/// A grid of up to this many cells is compared within the frame instead of on a worker.
const MAX_CELLS_IN_FRAME: i64 = 100_000;
/// Roughly how many cells are sampled to choose scales.
const SAMPLE_SIZE: i64 = 1000;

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

/// Means are of absolute differences, and NaN where every cell is missing on one side.
pub struct Difference {
    pub identity: u64,
    pub cells: Arc<DifferenceGrid>,
    pub overall: f64,
    /// By column and by row.
    pub means: [Vec<f64>; 2],
    pub scale: ColorScale,
    /// The mean absolute deviation of the sheet's own values: what counts as a large difference.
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

#[derive(Clone, Copy, Default)]
struct Total {
    sum: f64,
    count: f64,
}

impl Total {
    fn add(&mut self, other: Self) {
        self.sum += other.sum;
        self.count += other.count;
    }

    fn mean(self) -> f64 {
        self.sum / self.count
    }
}

/// Totals of a grid's absolute values, without the missing ones.
struct Totals {
    by_column: Vec<Total>,
    by_row: Vec<Total>,
    largest: f64,
}

impl Totals {
    fn new(cells: &DifferenceGrid) -> Self {
        let block = cells.extent();
        let width = block.size[COLUMNS] as usize;
        let mut values = vec![0.0; width];
        let mut by_column = vec![Total::default(); width];
        let mut by_row = Vec::new();
        let mut largest = 0.0_f64;
        for row in block.range(ROWS) {
            cells.read([block.start[COLUMNS], row], &mut values);
            let mut row_total = Total::default();
            for (value, column_total) in values.iter().zip(&mut by_column) {
                let cell = if value.is_nan() {
                    Total::default()
                } else {
                    Total { sum: value.abs(), count: 1.0 }
                };
                row_total.add(cell);
                column_total.add(cell);
                largest = if cell.sum > largest { cell.sum } else { largest };
            }
            by_row.push(row_total);
        }
        Self { by_column, by_row, largest }
    }

    fn overall_mean(&self) -> f64 {
        let sum: f64 = self.by_row.iter().map(|row| row.sum).sum();
        let count: f64 = self.by_row.iter().map(|row| row.count).sum();
        sum / count
    }
}

/// Evenly spaced cells of a block.
fn sample_cells(block: CellBlock) -> impl Iterator<Item = [i64; 2]> {
    // An odd stride visits every column.
    let stride = (block.count() / SAMPLE_SIZE) as usize | 1;
    let width = block.size[COLUMNS];
    (0..block.count())
        .step_by(stride)
        .map(move |index| [block.start[COLUMNS] + index % width, block.start[ROWS] + index / width])
}

/// The mean absolute deviation of a sample of the block's values.
fn mean_deviation(grid: &dyn Grid, block: CellBlock) -> f64 {
    let values: Vec<f64> =
        sample_cells(block).map(|cell| grid.value(cell)).filter(|value| !value.is_nan()).collect();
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
        let totals = Totals::new(&cells);
        let largest = totals.largest;
        let scale = if key_columns.is_some() {
            // Most keys are rare and never drawn, so a sample of them would distort the scale.
            symmetric_scale(largest)
        } else {
            let sample = sample_cells(block).map(|cell| cells.value(cell));
            ColorScale::for_differences(ValueStats::new(-largest, largest, sample))
        };
        Self {
            identity,
            overall: totals.overall_mean(),
            means: [totals.by_column, totals.by_row]
                .map(|totals| totals.into_iter().map(Total::mean).collect()),
            scale,
            mean_deviation: mean_deviation(&*cells.sheet.cells, block),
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
