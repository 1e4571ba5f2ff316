//! Finds a column by the user's option, by a usual name, or by its values.

use super::headers::{Headers, TimeColumn, name_key};
use super::roles::NamedColumns;
use super::synonyms::{FIXATIONS, MOVEMENT, OTHER_MOVEMENTS, POINT, SCANPATH, UNITS};
use super::{MISSING_MARKER, is_any_of};
use crate::input::{Column, Error, Row, Table, any_number, is_missing};

/// A column is judged to be a clock by this many rows from the start.
const CLOCK_ROWS: usize = 1000;

#[derive(Clone, Copy)]
pub struct Finder<'a> {
    pub table: &'a Table,
    pub headers: &'a Headers<'a>,
}

impl Finder<'_> {
    pub fn column(
        &self,
        option: &'static str,
        name: &Option<String>,
        synonyms: &[&str],
    ) -> Result<Option<Column>, Error> {
        match name {
            Some(name) => self.table.column(option, name).map(Some),
            None => Ok(self.headers.find(synonyms)),
        }
    }

    /// As [`Self::column`], but finds no column that is empty.
    pub fn filled(
        &self,
        option: &'static str,
        name: &Option<String>,
        synonyms: &[&str],
    ) -> Result<Option<Column>, Error> {
        Ok(self.column(option, name, &[])?.or_else(|| self.first_filled(synonyms)))
    }

    pub fn first_filled(&self, synonyms: &[&str]) -> Option<Column> {
        let mut columns = self.headers.find_all(synonyms).into_iter().map(|found| found.column);
        columns.find(|&column| has_values(self.table, column))
    }

    pub fn point(&self, named: &NamedColumns, own: &[&str]) -> Result<Option<[Column; 2]>, Error> {
        let found = point_columns(self.table, self.headers, own);
        let x = self
            .column("--x", &named.x, &[])?
            .or(found.map(|[x, _]| x))
            .or(self.headers.find(&["x"]));
        let y = self
            .column("--y", &named.y, &[])?
            .or(found.map(|[_, y]| y))
            .or(self.headers.find(&["y"]));
        Ok(x.zip(y).map(Into::into))
    }

    /// Prefers a column that is not empty. `unit_ms` is for a name that ends in no unit.
    pub fn time(
        &self,
        option: &'static str,
        name: &Option<String>,
        synonyms: &[&str],
        unit_ms: Option<f64>,
    ) -> Result<Option<TimeColumn>, Error> {
        let found = match name {
            Some(name) => Some(with_unit(self.table, self.table.column(option, name)?)),
            None => {
                let mut found = self.headers.find_all(synonyms).into_iter();
                found.find(|time| has_values(self.table, time.column))
            }
        };
        Ok(found.map(|time| TimeColumn { unit_ms: time.unit_ms.or(unit_ms), ..time }))
    }
}

pub fn has_values(table: &Table, column: Column) -> bool {
    let mut cells = (0..table.len() as Row).map(|row| table.cell(row, column));
    cells.any(|cell| !is_missing(cell) && cell != MISSING_MARKER)
}

/// The first pair of x and y that holds numbers. `own` has the vendor's patterns.
pub fn point_columns(table: &Table, headers: &Headers, own: &[&str]) -> Option<[Column; 2]> {
    own.iter().chain(POINT).find_map(|pattern| {
        let [x, y] = ["x", "y"].map(|axis| headers.find(&[&pattern.replace('*', axis)]));
        Some([x.filter(|&x| has_values(table, x))?, y?])
    })
}

/// With the unit that is the last word of its name.
fn with_unit(table: &Table, column: Column) -> TimeColumn {
    let name = table.name(column).to_lowercase();
    let last_word = name.split(|c: char| !c.is_alphanumeric()).rfind(|word| !word.is_empty());
    let unit = UNITS.iter().find(|(unit, _)| Some(*unit) == last_word);
    TimeColumn { column, unit_ms: unit.and_then(|(_, unit_ms)| *unit_ms) }
}

/// A column with "time" somewhere in its name, whose numbers rise from row to row.
pub fn rising_time(table: &Table) -> Option<TimeColumn> {
    let is_clock = |&column: &Column| {
        let key = name_key(table.name(column));
        if key != "t"
            && !["time", "onset", "zeit", "temps", "tiempo"].iter().any(|word| key.contains(word))
        {
            return false;
        }
        let rows = 0..table.len().min(CLOCK_ROWS) as Row;
        let times: Vec<f64> = rows.filter_map(|row| any_number(table.cell(row, column))).collect();
        let rises = times.array_windows().filter(|[a, b]| a < b).count();
        rises > 1 && rises * 4 >= (times.len() - 1) * 3
    };
    table.columns().find(is_clock).map(|column| with_unit(table, column))
}

/// The column that tells fixations from other movements. A name such as `type` is not enough to
/// show that, and under any other name it needs saccades or blinks too.
pub fn movement_column(table: &Table, headers: &Headers) -> Option<Column> {
    let has_fixations = |&column: &Column| {
        name_key(table.name(column)).contains("eyemovement")
            || (0..table.len() as Row).any(|row| is_fixation(table.cell(row, column)))
    };
    // An issue's or a commit's type can be "fix".
    let is_spelled_out =
        |&column: &Column| table.sample(column).all(|(_, cell)| !cell.eq_ignore_ascii_case("fix"));
    let named = headers.find(MOVEMENT).filter(has_fixations).filter(is_spelled_out);
    named.or_else(|| table.columns().find(|&column| has_movements(table, column)))
}

pub fn is_fixation(movement: &str) -> bool {
    is_any_of(movement, FIXATIONS)
}

/// Whether the column has fixations, and saccades or blinks, and little else.
pub fn has_movements(table: &Table, column: Column) -> bool {
    let mut fixations = 0;
    let mut others = 0;
    let mut filled = 0;
    for (_, cell) in table.sample(column).filter(|(_, cell)| !cell.is_empty()) {
        fixations += usize::from(is_any_of(cell, FIXATIONS));
        others += usize::from(is_any_of(cell, OTHER_MOVEMENTS));
        filled += 1;
    }
    fixations > 0 && others > 0 && (fixations + others) * 2 > filled
}

/// A `scan_path` can also be a file.
pub fn scanpath_column(table: &Table, headers: &Headers) -> Option<Column> {
    let has_files = |column| table.sample(column).any(|(_, cell)| cell.contains(['/', '\\', '.']));
    headers.find(SCANPATH).filter(|&column| !has_files(column))
}
