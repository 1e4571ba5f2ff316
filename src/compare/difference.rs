//! How a sheet differs from what it covers: cell by cell, by row, by column and overall.

use std::sync::Arc;

use super::grids::{Laid, Stack, Subtracted, Tabled};
use crate::scene::{Block, COLUMNS, Cells, Grid, Keyed, ROWS, Scale, Spread, Values, identity_of};
use crate::util::Map;
use crate::wording::fold;

/// Each is counted on its own. A sheet that spans more periods has no room to show them.
const MOST_KEYED_ROWS: i64 = 5000;

/// Some cells, and how far they have moved.
#[derive(Clone, PartialEq)]
pub struct Moved {
    pub cells: Cells,
    pub from: Block,
    pub shift: [i64; 2],
}

/// A sheet on the picture and on any lower sheets.
#[derive(Clone, PartialEq)]
pub struct Question {
    pub sheet: Moved,
    pub picture: Cells,
    pub lower: Vec<Moved>,
}

/// Means are of absolute differences, and NaN where every cell is missing on one side.
pub struct Difference {
    pub identity: u64,
    pub cells: Arc<Subtracted>,
    pub overall: f64,
    /// By column and by row.
    pub means: [Vec<f64>; 2],
    pub scale: Scale,
    /// A difference that is large for this sheet: its values' mean distance from their mean.
    pub yardstick: f64,
    /// For keyed cells, the column of each key.
    columns: Option<Map<String, i64>>,
}

fn grid(cells: &Cells) -> Option<Arc<dyn Grid>> {
    cells.grid().map(|(grid, _)| grid.clone())
}

fn keyed(cells: &Cells) -> Option<Arc<dyn Keyed>> {
    if let Values::Keyed(keyed) = &cells.values { Some(keyed.clone()) } else { None }
}

impl Question {
    /// Whether it is quick enough to answer within a frame.
    pub fn is_small(&self) -> bool {
        self.picture.grid().is_some() && self.sheet.from.count() <= 100_000
    }

    fn of_kind<T: ?Sized>(
        &self,
        kind: fn(&Cells) -> Option<Arc<T>>,
    ) -> Option<(Laid<T>, Stack<T>)> {
        let laid = |moved: &Moved| {
            Some(Laid { cells: kind(&moved.cells)?, from: moved.from, shift: moved.shift })
        };
        Some((
            laid(&self.sheet)?,
            Stack {
                picture: kind(&self.picture)?,
                sheets: self.lower.iter().filter_map(laid).collect(),
            },
        ))
    }

    /// None where the two have different kinds of cell, or too many periods.
    pub fn answer(&self) -> Option<Difference> {
        let places = |moved: &Moved| (moved.cells.identity, moved.from, moved.shift);
        let identity = identity_of((
            places(&self.sheet),
            self.picture.identity,
            self.lower.iter().map(places).collect::<Vec<_>>(),
        ));
        if let Some((sheet, beneath)) = self.of_kind(grid) {
            return Some(Difference::of(identity, Subtracted { sheet, beneath }, None));
        }
        let (sheet, beneath) =
            self.of_kind(keyed).filter(|_| self.sheet.from.size[ROWS] <= MOST_KEYED_ROWS)?;
        let [own, covered] = Tabled::of(&sheet, &beneath);
        let columns = own.keys.iter().zip(0..).map(|(key, column)| (fold(key), column)).collect();
        Some(Difference::of(identity, Subtracted::of_tables(own, covered), Some(columns)))
    }
}

impl Subtracted {
    pub fn of_tables(own: Tabled, covered: Tabled) -> Self {
        let sheet =
            Laid { from: own.extent(), cells: Arc::new(own) as Arc<dyn Grid>, shift: [0; 2] };
        Self { sheet, beneath: Stack { picture: Arc::new(covered), sheets: Vec::new() } }
    }
}

impl Difference {
    pub fn of(identity: u64, cells: Subtracted, columns: Option<Map<String, i64>>) -> Self {
        const SAMPLED: i64 = 1000;
        let block = cells.extent();
        let width = block.size[COLUMNS] as usize;
        let (mut values, mut by_column, mut by_row) =
            (vec![0.0; width], vec![[0.0; 2]; width], Vec::new());
        let mut largest = 0.0_f64;
        for row in block.range(ROWS) {
            cells.read([block.start[COLUMNS], row], &mut values);
            let mut of_row = [0.0; 2];
            for (value, of_column) in values.iter().zip(&mut by_column) {
                let [size, count] = if value.is_nan() { [0.0; 2] } else { [value.abs(), 1.0] };
                (of_row, *of_column) = (
                    [of_row[0] + size, of_row[1] + count],
                    [of_column[0] + size, of_column[1] + count],
                );
                largest = if size > largest { size } else { largest };
            }
            by_row.push(of_row);
        }
        let [sum, count] = [0, 1].map(|part| by_row.iter().map(|sums| sums[part]).sum::<f64>());
        // An odd stride visits every column.
        let sampled = || {
            (0..block.count()).step_by((block.count() / SAMPLED) as usize | 1).map(|at| {
                [
                    block.start[COLUMNS] + at % block.size[COLUMNS],
                    block.start[ROWS] + at / block.size[COLUMNS],
                ]
            })
        };
        let own: Vec<f64> = sampled()
            .map(|cell| cells.sheet.cells.value(cell))
            .filter(|value| !value.is_nan())
            .collect();
        let mean =
            |values: &mut dyn Iterator<Item = f64>| values.sum::<f64>() / own.len().max(1) as f64;
        let middle = mean(&mut own.iter().copied());
        // Most keys are rare and never drawn, so they must not bend the scale.
        let spread = match columns {
            Some(_) => Spread::new(-largest, largest, [largest].into_iter()),
            None => Spread::new(-largest, largest, sampled().map(|cell| cells.value(cell))),
        };
        Self {
            identity,
            overall: sum / count,
            means: [by_column, by_row]
                .map(|sums| sums.into_iter().map(|[sum, count]| sum / count).collect()),
            scale: Scale::of_differences(spread),
            yardstick: mean(&mut own.iter().map(|value| (value - middle).abs())),
            cells: Arc::new(cells),
            columns,
        }
    }

    pub fn is_keyed(&self) -> bool {
        self.columns.is_some()
    }

    pub fn cell_of(&self, row: i64, key: &str) -> Option<[i64; 2]> {
        Some([*self.columns.as_ref()?.get(&fold(key))?, row])
    }

    /// The sheet's value, and the value that it covers.
    pub fn pair(&self, cell: [i64; 2]) -> [f64; 2] {
        let Subtracted { sheet, beneath } = &*self.cells;
        let (covered, place) = beneath.top([cell[0] + sheet.shift[0], cell[1] + sheet.shift[1]]);
        [sheet.cells.value(cell), covered.value(place)]
    }

    /// The columns with the largest means, the largest first.
    pub fn strongest_columns(&self, most: usize) -> Vec<(i64, f64)> {
        let columns = self.cells.extent().range(COLUMNS).zip(self.means[COLUMNS].iter().copied());
        let columns: Vec<(i64, f64)> = columns.filter(|(_, mean)| *mean > 0.0).collect();
        crate::util::smallest_by_key(columns, most, |&(column, mean)| {
            (std::cmp::Reverse(mean.to_bits()), column)
        })
    }

    /// For the JSON export.
    pub fn numbers(&self) -> serde_json::Value {
        let block = self.cells.extent();
        let labelled = |axis: usize| -> serde_json::Value {
            let means = block.range(axis).zip(&self.means[axis]);
            means.map(|(index, mean)| serde_json::json!({ "label": self.cells.label(axis, index), "mean": mean })).collect()
        };
        let rows = if self.is_keyed() {
            self.means[ROWS].iter().zip(0_u32..).map(|(mean, offset)| serde_json::json!({ "label": offset.to_string(), "mean": mean })).collect()
        } else {
            labelled(ROWS)
        };
        serde_json::json!({ "overall": self.overall, "rows": rows, "columns": labelled(COLUMNS) })
    }
}
