//! Grids that are made of others, without copying them.

use std::borrow::Cow;
use std::sync::Arc;

use crate::scene::{Block, COLUMNS, Cells, Grid, Keyed, ROWS, Values, identity_of};
use crate::util::Map;
use crate::wording::fold;

/// A sheet's cells, and how far they have moved.
pub struct Laid<T: ?Sized> {
    pub cells: Arc<T>,
    pub from: Block,
    pub shift: [i64; 2],
}

/// What lies under a sheet: the picture, with any lower sheets on it in order.
pub struct Stack<T: ?Sized> {
    pub picture: Arc<T>,
    pub sheets: Vec<Laid<T>>,
}

impl<T: ?Sized> Stack<T> {
    /// The cells on top at a place, with the place among them.
    pub fn top(&self, cell: [i64; 2]) -> (&T, [i64; 2]) {
        let sheet = self.sheets.iter().rfind(|sheet| sheet.from.moved(sheet.shift).contains(cell));
        sheet.map_or((&*self.picture, cell), |sheet| {
            (&*sheet.cells, [cell[0] - sheet.shift[0], cell[1] - sheet.shift[1]])
        })
    }
}

/// A sheet minus what it covers, at the sheet's own places.
pub struct Subtracted {
    pub sheet: Laid<dyn Grid>,
    pub beneath: Stack<dyn Grid>,
}

impl Grid for Subtracted {
    fn extent(&self) -> Block {
        self.sheet.from
    }

    fn read_inside(&self, start: [i64; 2], values: &mut [f64]) {
        let covered = Block { start, size: [values.len() as i64, 1] }.moved(self.sheet.shift);
        let mut beneath = vec![0.0; values.len()];
        self.beneath.picture.read(covered.start, &mut beneath);
        for lower in &self.beneath.sheets {
            let part = covered.intersection(lower.from.moved(lower.shift));
            if part.count() > 0 {
                let cells = &mut beneath[(part.start[COLUMNS] - covered.start[COLUMNS]) as usize..]
                    [..part.count() as usize];
                lower.cells.read(part.moved(lower.shift.map(|by| -by)).start, cells);
            }
        }
        self.sheet.cells.read(start, values);
        values.iter_mut().zip(beneath).for_each(|(value, beneath)| *value -= beneath);
    }

    fn label(&self, axis: usize, index: i64) -> Cow<'_, str> {
        self.sheet.cells.label(axis, index)
    }
}

/// Keyed rows as a table: a column for each key, and 0 where a row lacks it.
pub struct Tabled {
    pub keys: Arc<Vec<Arc<str>>>,
    first_row: i64,
    /// Each row's columns and values, sorted. Most rows lack most keys.
    rows: Vec<Vec<(usize, f64)>>,
}

pub type KeyedRow = Vec<(Arc<str>, f64)>;

impl Tabled {
    /// Two tables with the same columns. The second's rows are numbered as the first's are.
    pub fn pair(first_row: i64, both: [&[&KeyedRow]; 2]) -> [Self; 2] {
        let (mut keys, mut by_spelling, mut by_key) = (Vec::new(), Map::default(), Map::default());
        let numbered = both.map(|rows| {
            let mut column = |key: &Arc<str>| {
                *by_spelling.entry(key.clone()).or_insert_with(|| {
                    *by_key.entry(fold(key)).or_insert_with(|| {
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

    /// A keyed sheet and what it covers.
    pub fn of(sheet: &Laid<dyn Keyed>, beneath: &Stack<dyn Keyed>) -> [Self; 2] {
        let own: Vec<KeyedRow> = sheet.from.range(ROWS).map(|row| sheet.cells.row(row)).collect();
        let covered = |row: i64| {
            let (cells, [_, row]) = beneath.top([0, row + sheet.shift[ROWS]]);
            cells.row(row)
        };
        let covered: Vec<KeyedRow> = sheet.from.range(ROWS).map(covered).collect();
        Self::pair(
            sheet.from.start[ROWS],
            [&own.iter().collect::<Vec<_>>(), &covered.iter().collect::<Vec<_>>()],
        )
    }
}

impl Grid for Tabled {
    fn extent(&self) -> Block {
        Block { start: [0, self.first_row], size: [self.keys.len() as i64, self.rows.len() as i64] }
    }

    fn read_inside(&self, [column, row]: [i64; 2], values: &mut [f64]) {
        let (cells, columns) = (
            &self.rows[(row - self.first_row) as usize],
            column as usize..column as usize + values.len(),
        );
        values.fill(0.0);
        let inside = cells[cells.partition_point(|(own, _)| *own < columns.start)..]
            .iter()
            .take_while(|(own, _)| *own < columns.end);
        inside.for_each(|(own, value)| values[own - columns.start] = *value);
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
struct Aligned {
    values: Arc<dyn Grid>,
    labels: Arc<dyn Grid>,
    /// For each place among the labels, the place among the values.
    sources: [Vec<Option<i64>>; 2],
}

impl Grid for Aligned {
    fn extent(&self) -> Block {
        self.labels.extent()
    }

    fn read_inside(&self, [column, row]: [i64; 2], values: &mut [f64]) {
        let sources = &self.sources[COLUMNS][column as usize..][..values.len()];
        let present = || sources.iter().flatten().copied();
        let (Some(row), Some(first), Some(last)) =
            (self.sources[ROWS][row as usize], present().min(), present().max())
        else {
            return values.fill(f64::NAN);
        };
        let mut read = vec![0.0; (last - first + 1) as usize];
        self.values.read([first, row], &mut read);
        values.iter_mut().zip(sources).for_each(|(value, source)| {
            *value = source.map_or(f64::NAN, |at| read[(at - first) as usize])
        });
    }

    fn label(&self, axis: usize, index: i64) -> Cow<'_, str> {
        self.labels.label(axis, index)
    }
}

/// A table's cells in the rows and columns of another, matched by their labels.
pub fn aligned(sheet: &Cells, picture: &Cells) -> Option<Cells> {
    let ((values, look), (labels, _)) = (sheet.grid()?, picture.grid()?);
    let sources = [COLUMNS, ROWS].map(|axis| {
        let places: Map<String, i64> = values
            .extent()
            .range(axis)
            .map(|index| (fold(&values.label(axis, index)), index))
            .collect();
        labels
            .extent()
            .range(axis)
            .map(|index| places.get(&fold(&labels.label(axis, index))).copied())
            .collect()
    });
    let grid = Arc::new(Aligned { values: values.clone(), labels: labels.clone(), sources });
    Some(Cells {
        identity: identity_of((sheet.identity, picture.identity)),
        values: Values::Grid(grid, look),
    })
}
