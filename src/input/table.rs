//! A table of text cells, kept by column in batches that can be scanned in parallel.

use std::borrow::Cow;
use std::path::Path;

use rayon::prelude::*;

use super::files::file_name;
use super::{Decimal, Error, Notes};
use crate::Map;
use crate::wording::{composed, counted, did_you_mean, fold, listed, quoted};

pub type Row = u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Column(usize);

/// One column of one batch.
#[derive(Clone, Default)]
pub struct Cells {
    text: String,
    ends: Vec<u32>,
}

impl Cells {
    pub fn push(&mut self, cell: &str) {
        self.text.push_str(cell);
        self.ends.push(self.text.len() as u32);
    }

    /// Fills the rows that have no cell yet, up to this many.
    pub fn pad(&mut self, rows: usize) {
        self.ends.resize(rows.max(self.ends.len()), self.text.len() as u32);
    }

    /// Sets the last row's cell, or adds another item to it.
    pub fn set(&mut self, row: usize, cell: &str) {
        self.pad(row + 1);
        if !self.get(row).is_empty() && !cell.is_empty() {
            self.text.push('|');
        }
        self.text.push_str(cell);
        self.ends[row] = self.text.len() as u32;
    }

    fn get(&self, index: usize) -> &str {
        let start = index.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.text[start as usize..self.ends[index] as usize]
    }
}

enum Storage {
    Cells(Cells),
    /// The file's name, or nothing where the file lacks the column.
    Same(String),
}

/// Consecutive rows of one file.
pub struct Batch {
    columns: Vec<Storage>,
    lines: Vec<u64>,
    pub(super) file: usize,
    first_row: Row,
}

impl Batch {
    pub(super) fn new(columns: Vec<Cells>, mut lines: Vec<u64>) -> Self {
        lines.shrink_to_fit();
        let tighten = |mut cells: Cells| {
            cells.text.shrink_to_fit();
            cells.ends.shrink_to_fit();
            Storage::Cells(cells)
        };
        Self { columns: columns.into_iter().map(tighten).collect(), lines, file: 0, first_row: 0 }
    }

    /// Adds empty columns, up to this many.
    pub(super) fn widen(&mut self, columns: usize) {
        let empty = Cells { text: String::new(), ends: vec![0; self.lines.len()] };
        self.columns.resize_with(columns, || Storage::Cells(empty.clone()));
    }

    /// Moves each column to its place among more.
    pub(super) fn rearranged(mut self, places: &[usize]) -> Self {
        let columns = std::mem::take(&mut self.columns);
        self.widen(places.iter().max().map_or(0, |last| last + 1));
        columns.into_iter().zip(places).for_each(|(column, &place)| self.columns[place] = column);
        self
    }

    pub fn rows(&self) -> std::ops::Range<Row> {
        self.first_row..self.first_row + self.lines.len() as Row
    }

    pub fn line(&self, row: Row) -> u64 {
        self.lines[(row - self.first_row) as usize]
    }

    pub fn cell(&self, row: Row, column: Column) -> &str {
        match &self.columns[column.0] {
            Storage::Cells(cells) => cells.get((row - self.first_row) as usize),
            Storage::Same(text) => text,
        }
    }
}

/// What a format with fixed columns says about them.
#[derive(Clone, Copy)]
pub struct Known {
    pub row_noun: &'static str,
    pub time: &'static str,
    pub time_format: &'static str,
    pub stream: &'static str,
    pub items: &'static [&'static str],
    /// Other names, each with the column that it stands for.
    pub aliases: &'static [(&'static str, &'static str)],
}

/// What a format says of a number such as `1.234`.
#[derive(Clone, Copy, PartialEq)]
pub enum Numerals {
    /// It more likely has a decimal point.
    Point,
    /// It more likely has a decimal comma.
    Comma,
    /// The format has numbers of its own, which are written out with a point.
    Typed,
}

/// One file, read but not yet joined to the others.
pub struct Part<T = Batch> {
    pub file: String,
    pub format: String,
    pub numerals: Numerals,
    /// What its rows' numbers count.
    pub row_noun: &'static str,
    /// The column that tells the format's streams apart.
    pub usual_stream: Option<&'static str>,
    pub names: Vec<String>,
    pub batches: Vec<T>,
    pub known: Option<Known>,
    pub notes: Notes,
}

pub struct Table {
    /// No two are the same, and none is empty.
    names: Vec<String>,
    written_names: Vec<String>,
    by_name: Map<String, Column>,
    batches: Vec<Batch>,
    pub files: Vec<String>,
    pub format: String,
    pub known: Option<Known>,
    pub notes: Notes,
    pub(super) decimal: Option<Decimal>,
    pub(super) numerals: Numerals,
    pub(super) usual_stream: Option<&'static str>,
    /// By file.
    row_nouns: Vec<&'static str>,
}

/// A column as numbers that stand for its distinct values.
pub struct Categories {
    /// With their numbers of rows.
    pub values: Vec<(String, u64)>,
    pub of_row: Vec<u32>,
}

impl Table {
    /// Matches the parts' columns by name, and adds a last column with each row's file.
    pub(super) fn join(parts: Vec<Part>, decimal: Option<Decimal>, other_notes: Notes) -> Self {
        let mut table = Self {
            names: Vec::new(),
            written_names: Vec::new(),
            by_name: Map::default(),
            batches: Vec::new(),
            format: String::new(),
            files: parts.iter().map(|part| part.file.clone()).collect(),
            known: parts.iter().map(|part| part.known).reduce(Option::and).flatten(),
            notes: Notes::default(),
            decimal,
            numerals: parts
                .iter()
                .map(|part| part.numerals)
                .reduce(|a, b| if a == b { a } else { Numerals::Point })
                .unwrap_or(Numerals::Point),
            usual_stream: parts.iter().map(|part| part.usual_stream).reduce(Option::and).flatten(),
            row_nouns: parts.iter().map(|part| part.row_noun).collect(),
        };
        let places: Vec<Vec<usize>> = parts.iter().map(|part| table.admit(&part.names)).collect();
        let file_column = unused_name("file", |name| table.find(name).is_some());
        table.add_column(file_column.clone(), file_column);
        let mut formats: Vec<String> = parts.iter().map(|part| part.format.clone()).collect();
        formats.sort();
        formats.dedup();
        let stems = stems(&table.files);
        let mut notes = other_notes;
        for (file, (part, places)) in parts.into_iter().zip(places).enumerate() {
            notes.extend(&part.notes);
            for mut batch in part.batches.into_iter().filter(|batch| !batch.lines.is_empty()) {
                let mut columns: Vec<Storage> =
                    (1..table.names.len()).map(|_| Storage::Same(String::new())).collect();
                columns.push(Storage::Same(stems[file].clone()));
                for (storage, &place) in batch.columns.drain(..).zip(&places) {
                    columns[place] = storage;
                }
                table.batches.push(Batch { columns, file, first_row: table.len() as Row, ..batch });
            }
        }
        let files = match &table.files[..] {
            [only] => only.clone(),
            many => counted(many.len() as u64, "file"),
        };
        let rows = counted(table.len() as u64, "row");
        table.format = formats.join("; ");
        table.notes.guess(format!("Read {rows} from {files}: {}.", table.format));
        table.notes.extend(&notes);
        table
    }

    pub(super) fn of_one(part: Part, decimal: Option<Decimal>) -> Result<Self, Error> {
        let files = part.file.clone();
        Self::join(vec![part], decimal, Notes::default()).with_rows(files)
    }

    pub(super) fn with_rows(self, files: String) -> Result<Self, Error> {
        match self.is_empty() {
            true => Err(Error::NoRows {
                files,
                reasons: self.notes.warnings().map(|text| format!(" {text}")).collect(),
            }),
            false => Ok(self),
        }
    }

    fn admit(&mut self, names: &[String]) -> Vec<usize> {
        let mut taken = crate::Set::default();
        let admit = |(index, written): (usize, &String)| {
            let written =
                composed(&written.split_whitespace().collect::<Vec<_>>().join(" ")).into_owned();
            let name =
                if written.is_empty() { format!("column {}", index + 1) } else { written.clone() };
            let name = unused_name(&name, |name| taken.contains(&fold(name)));
            taken.insert(fold(&name));
            self.find(&name).unwrap_or_else(|| self.add_column(name, written)).0
        };
        names.iter().enumerate().map(admit).collect()
    }

    fn add_column(&mut self, name: String, written: String) -> Column {
        self.by_name.insert(fold(&name), Column(self.names.len()));
        self.names.push(name);
        self.written_names.push(written);
        Column(self.names.len() - 1)
    }

    pub fn len(&self) -> usize {
        self.batches.last().map_or(0, |batch| batch.rows().end as usize)
    }

    pub fn is_empty(&self) -> bool {
        self.batches.is_empty()
    }

    pub fn batches(&self) -> &[Batch] {
        &self.batches
    }

    /// The columns that the files themselves have.
    pub fn columns(&self) -> impl Iterator<Item = Column> + use<> {
        (0..self.names.len() - 1).map(Column)
    }

    pub fn file_column(&self) -> Column {
        Column(self.names.len() - 1)
    }

    pub fn name(&self, column: Column) -> &str {
        &self.names[column.0]
    }

    pub fn is_unnamed(&self, column: Column) -> bool {
        self.written_names[column.0].is_empty()
    }

    /// As the header has it, even if another column has the same.
    pub fn name_as_written(&self, column: Column) -> &str {
        if self.is_unnamed(column) { self.name(column) } else { &self.written_names[column.0] }
    }

    /// The files whose headers lack a column that others have.
    pub fn files_lacking(&self, column: Column) -> Vec<&str> {
        let lacks = |batch: &&Batch| matches!(&batch.columns[column.0], Storage::Same(text) if text.is_empty());
        let mut files: Vec<&str> =
            self.batches.iter().filter(lacks).map(|batch| &*self.files[batch.file]).collect();
        files.dedup();
        files
    }

    pub fn known_columns(&self) -> String {
        listed(&self.columns().map(|column| quoted(self.name(column))).collect::<Vec<_>>(), 24)
    }

    /// Finds a column whatever the case of its name.
    pub fn find(&self, name: &str) -> Option<Column> {
        let alias = self
            .known
            .iter()
            .flat_map(|known| known.aliases)
            .find(|(alias, _)| alias.eq_ignore_ascii_case(name));
        let name = fold(alias.map_or(name, |(_, column)| column));
        self.by_name.get(&name).copied()
    }

    pub fn column(&self, option: &'static str, name: &str) -> Result<Column, Error> {
        self.find(name).ok_or_else(|| Error::UnknownColumn {
            option,
            name: name.into(),
            suggestion: did_you_mean(name, self.names.iter().map(String::as_str)),
            known: self.known_columns(),
        })
    }

    pub fn cell(&self, row: Row, column: Column) -> &str {
        self.batch_of(row).cell(row, column)
    }

    pub(super) fn line(&self, row: Row) -> u64 {
        self.batch_of(row).line(row)
    }

    /// `posts.csv, line 17`.
    pub fn place(&self, row: Row) -> String {
        let batch = self.batch_of(row);
        let line = batch.line(row);
        format!("{}, {} {line}", self.files[batch.file], self.row_nouns[batch.file])
    }

    /// `3 rows (posts.csv, line 17: "soon"; …)`, for a warning about those rows' cells.
    pub fn cite(&self, rows: &[Row], column: Column) -> String {
        let cite = |&row: &Row| format!("{}: {}", self.place(row), quoted(self.cell(row, column)));
        let cited: Vec<String> = rows.iter().take(3).map(cite).collect();
        let more = if rows.len() > cited.len() { "; …" } else { "" };
        format!("{} ({}{more})", counted(rows.len() as u64, "row"), cited.join("; "))
    }

    fn batch_of(&self, row: Row) -> &Batch {
        &self.batches[self.batches.partition_point(|batch| batch.first_row <= row) - 1]
    }

    /// Converts every cell of a column, in parallel.
    pub fn map<T: Send + Clone + Default>(
        &self,
        column: Column,
        convert: impl Fn(&str) -> T + Sync,
    ) -> Vec<T> {
        let mut values = vec![T::default(); self.len()];
        let mut rest = &mut values[..];
        let slices: Vec<_> = self
            .batches
            .iter()
            .filter_map(|batch| rest.split_off_mut(..batch.lines.len()))
            .collect();
        self.batches.par_iter().zip(slices).for_each(|(batch, values)| {
            for (row, value) in batch.rows().zip(values) {
                *value = convert(batch.cell(row, column));
            }
        });
        values
    }

    /// Cells spread over the whole table, since files are often sorted by stream.
    pub fn sample(&self, column: Column) -> impl Iterator<Item = (Row, &str)> {
        const SAMPLE_ROWS: usize = 2000;
        let (rows, taken) = (self.len(), self.len().min(SAMPLE_ROWS));
        (0..taken).map(move |index| {
            // An uneven stride, so that rows which alternate between streams show both.
            let (from, to) = (index * rows / taken, (index + 1) * rows / taken);
            let row = (from + (index.wrapping_mul(2_654_435_761) >> 8) % (to - from)) as Row;
            (row, self.cell(row, column))
        })
    }

    pub fn categories(&self, column: Column) -> Categories {
        let mut values: Vec<(String, u64)> = Vec::new();
        let mut by_spelling: Map<&str, u32> = Map::default();
        let mut by_value: Map<Cow<str>, u32> = Map::default();
        let mut of_row = Vec::with_capacity(self.len());
        for batch in &self.batches {
            for cell in batch.rows().map(|row| batch.cell(row, column)) {
                let id = *by_spelling.entry(cell).or_insert_with(|| {
                    *by_value.entry(composed(cell)).or_insert_with(|| {
                        values.push((composed(cell).into_owned(), 0));
                        values.len() as u32 - 1
                    })
                });
                values[id as usize].1 += 1;
                of_row.push(id);
            }
        }
        Categories { values, of_row }
    }
}

impl Categories {
    /// The values that are not empty, the one with the most rows first.
    pub fn largest(&self) -> Vec<&str> {
        let mut values: Vec<_> =
            self.values.iter().filter(|(value, _)| !value.is_empty()).collect();
        values.sort_by(|a, b| b.1.cmp(&a.1).then_with(|| a.0.cmp(&b.0)));
        values.into_iter().map(|(value, _)| value.as_str()).collect()
    }

    /// Finds a value as it is spelled, or else in another case.
    pub fn find(&self, option: &'static str, column: &str, value: &str) -> Result<u32, Error> {
        let position = |is_it: &dyn Fn(&str) -> bool| self.values.iter().position(|v| is_it(&v.0));
        let (exact, folded) = (composed(value.trim()), fold(value));
        let found = position(&|v| v == exact).or_else(|| position(&|v| fold(v) == folded));
        found.map(|id| id as u32).ok_or_else(|| {
            let largest = self.largest();
            Error::UnknownValue {
                option,
                column: column.into(),
                value: value.into(),
                suggestion: did_you_mean(value, largest.iter().copied()),
                known: listed(&largest.into_iter().map(quoted).collect::<Vec<_>>(), 8),
            }
        })
    }
}

fn unused_name(name: &str, is_taken: impl Fn(&str) -> bool) -> String {
    let numbered = (2..).map(|number| format!("{name} {number}"));
    std::iter::once(name.to_owned()).chain(numbered).find(|n| !is_taken(n)).unwrap_or_default()
}

/// The files' names without extensions, with their folders' where they would be the same.
fn stems(files: &[String]) -> Vec<String> {
    let stem = |file: &String| {
        let stem = Path::new(file.trim_end_matches(".gz").trim_end_matches(".zst")).file_stem();
        stem.map_or_else(|| file.clone(), |stem| stem.to_string_lossy().into_owned())
    };
    let in_folder = |file: &String| {
        let path = std::path::absolute(file).unwrap_or_else(|_| file.into());
        format!("{}/{}", file_name(path.parent().unwrap_or(&path)), file_name(&path))
    };
    let stems: Vec<String> = files.iter().map(stem).collect();
    let is_shared = |name: &String| stems.iter().filter(|other| *other == name).count() > 1;
    files
        .iter()
        .zip(&stems)
        .map(|(f, s)| if is_shared(s) { in_folder(f) } else { s.clone() })
        .collect()
}
