//! Grids derived from others: differences, keyed rows as tables, and tables aligned by label.

use std::borrow::Cow;
use std::sync::Arc;

use crate::scene::{COLUMNS, CellBlock, CellValues, Cells, Grid, KeyedRows, ROWS, identity_hash};
use crate::util::Map;
use crate::wording::match_key;

/// A block of a sheet's cells, and the offset to the cells that it covers. `T` is the kind of cell.
pub struct Overlay<T: ?Sized> {
    pub cells: Arc<T>,
    pub from: CellBlock,
    pub shift: [i64; 2],
}

/// What lies under a sheet: the picture, with any lower sheets on it in order.
pub struct Beneath<T: ?Sized> {
    pub picture: Arc<T>,
    pub sheets: Vec<Overlay<T>>,
}

impl<T: ?Sized> Beneath<T> {
    /// The topmost layer at a cell of the picture, and that cell's position within the layer.
    pub fn topmost_at(&self, cell: [i64; 2]) -> (&T, [i64; 2]) {
        let sheet = self.sheets.iter().rfind(|sheet| sheet.from.moved(sheet.shift).contains(cell));
        sheet.map_or((&*self.picture, cell), |sheet| {
            (&*sheet.cells, [cell[0] - sheet.shift[0], cell[1] - sheet.shift[1]])
        })
    }
}

/// A sheet minus what it covers, indexed like the sheet's own cells.
pub struct DifferenceGrid {
    pub sheet: Overlay<dyn Grid>,
    pub beneath: Beneath<dyn Grid>,
}

impl DifferenceGrid {
    pub fn from_tables(sheet: KeyedTable, covered: KeyedTable) -> Self {
        let from = sheet.extent();
        Self {
            sheet: Overlay { cells: Arc::new(sheet), from, shift: [0; 2] },
            beneath: Beneath { picture: Arc::new(covered), sheets: Vec::new() },
        }
    }
}

impl Grid for DifferenceGrid {
    fn extent(&self) -> CellBlock {
        self.sheet.from
    }

    fn read_inside(&self, start: [i64; 2], values: &mut [f64]) {
        let covered = CellBlock { start, size: [values.len() as i64, 1] }.moved(self.sheet.shift);
        let mut beneath = vec![0.0; values.len()];
        self.beneath.picture.read(covered.start, &mut beneath);
        for lower in &self.beneath.sheets {
            let part = covered.intersection(lower.from.moved(lower.shift));
            if part.count() > 0 {
                let offset = (part.start[COLUMNS] - covered.start[COLUMNS]) as usize;
                let cells = &mut beneath[offset..][..part.count() as usize];
                lower.cells.read(part.moved(lower.shift.map(|by| -by)).start, cells);
            }
        }
        self.sheet.cells.read(start, values);
        for (value, beneath) in values.iter_mut().zip(beneath) {
            *value -= beneath;
        }
    }

    fn label(&self, axis: usize, index: i64) -> Cow<'_, str> {
        self.sheet.cells.label(axis, index)
    }
}

/// Keyed rows as a table: a column for each key, and 0 where a row lacks it.
pub struct KeyedTable {
    pub keys: Arc<Vec<Arc<str>>>,
    first_row: i64,
    /// Each row's (column, value) pairs, sorted by column. Sparse, as most rows lack most keys.
    rows: Vec<Vec<(usize, f64)>>,
}

pub type KeyedRow = Vec<(Arc<str>, f64)>;

impl KeyedTable {
    /// Two tables with the same columns. The rows of both are numbered from `first_row`.
    pub fn pair(first_row: i64, both: [&[&KeyedRow]; 2]) -> [Self; 2] {
        let mut keys = Vec::new();
        // Looking up the exact spelling first avoids normalising a key more than once.
        let mut by_spelling = Map::default();
        let mut by_normalised_key = Map::default();
        let numbered = both.map(|rows| {
            let mut column = |key: &Arc<str>| {
                *by_spelling.entry(key.clone()).or_insert_with(|| {
                    *by_normalised_key.entry(match_key(key)).or_insert_with(|| {
                        keys.push(key.clone());
                        keys.len() - 1
                    })
                })
            };
            rows.iter()
                .map(|row| row.iter().map(|(key, value)| (column(key), *value)).collect::<Vec<_>>())
                .collect::<Vec<_>>()
        });
        let keys = Arc::new(keys);
        let sorted = |mut cells: Vec<(usize, f64)>| {
            cells.sort_by_key(|(column, _)| *column);
            cells
        };
        numbered.map(|rows| Self {
            keys: keys.clone(),
            first_row,
            rows: rows.into_iter().map(sorted).collect(),
        })
    }

    /// The tables of a keyed sheet and of what it covers.
    pub fn from_overlay(
        sheet: &Overlay<dyn KeyedRows>,
        beneath: &Beneath<dyn KeyedRows>,
    ) -> [Self; 2] {
        let own: Vec<KeyedRow> = sheet.from.range(ROWS).map(|row| sheet.cells.row(row)).collect();
        let covered = |row: i64| {
            let (cells, [_, row]) = beneath.topmost_at([0, row + sheet.shift[ROWS]]);
            cells.row(row)
        };
        let covered: Vec<KeyedRow> = sheet.from.range(ROWS).map(covered).collect();
        Self::pair(
            sheet.from.start[ROWS],
            [&own.iter().collect::<Vec<_>>(), &covered.iter().collect::<Vec<_>>()],
        )
    }
}

impl Grid for KeyedTable {
    fn extent(&self) -> CellBlock {
        CellBlock {
            start: [0, self.first_row],
            size: [self.keys.len() as i64, self.rows.len() as i64],
        }
    }

    fn read_inside(&self, [column, row]: [i64; 2], values: &mut [f64]) {
        let cells = &self.rows[(row - self.first_row) as usize];
        let start = column as usize;
        let end = start + values.len();
        values.fill(0.0);
        let first = cells.partition_point(|(column, _)| *column < start);
        for (column, value) in cells[first..].iter().take_while(|(column, _)| *column < end) {
            values[column - start] = *value;
        }
    }

    fn label(&self, axis: usize, index: i64) -> Cow<'_, str> {
        if axis == COLUMNS {
            Cow::Borrowed(&self.keys[index as usize])
        } else {
            index.to_string().into()
        }
    }
}

/// One grid's values under another's labels.
struct AlignedGrid {
    values: Arc<dyn Grid>,
    labels: Arc<dyn Grid>,
    /// By axis: for each index in `labels`, the index in `values` that has the same label.
    sources: [Vec<Option<i64>>; 2],
}

impl Grid for AlignedGrid {
    fn extent(&self) -> CellBlock {
        self.labels.extent()
    }

    fn read_inside(&self, [column, row]: [i64; 2], values: &mut [f64]) {
        let sources = &self.sources[COLUMNS][column as usize..][..values.len()];
        let present = || sources.iter().flatten().copied();
        let (Some(row), Some(first), Some(last)) =
            (self.sources[ROWS][row as usize], present().min(), present().max())
        else {
            values.fill(f64::NAN);
            return;
        };
        let mut source_row = vec![0.0; (last - first + 1) as usize];
        self.values.read([first, row], &mut source_row);
        for (value, source) in values.iter_mut().zip(sources) {
            *value = source.map_or(f64::NAN, |column| source_row[(column - first) as usize]);
        }
    }

    fn label(&self, axis: usize, index: i64) -> Cow<'_, str> {
        self.labels.label(axis, index)
    }

    fn name(&self) -> &str {
        self.values.name()
    }
}

/// Rearranges the sheet's rows and columns to match the picture's. `None` unless both are grids.
pub fn align_by_labels(sheet: &Cells, picture: &Cells) -> Option<Cells> {
    let (values, style) = sheet.grid()?;
    let (labels, _) = picture.grid()?;
    let sources = [COLUMNS, ROWS].map(|axis| {
        let index_by_label: Map<String, i64> = values
            .extent()
            .range(axis)
            .map(|index| (match_key(&values.label(axis, index)), index))
            .collect();
        labels
            .extent()
            .range(axis)
            .map(|index| index_by_label.get(&match_key(&labels.label(axis, index))).copied())
            .collect()
    });
    let grid = Arc::new(AlignedGrid { values: values.clone(), labels: labels.clone(), sources });
    Some(Cells {
        identity: identity_hash((sheet.identity, picture.identity)),
        values: CellValues::Grid(grid, style),
    })
}
