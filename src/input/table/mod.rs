//! A table of text cells, kept by column in batches that can be scanned in parallel.

pub mod batch;
pub mod builder;
pub mod cached;
pub mod categories;

use std::path::Path;

use serde::{Deserialize, Serialize};

use crate::cache::Key;
use crate::host;
use crate::host::threads::prelude::*;
use crate::input::files::file_name;
use crate::input::table::batch::{Batch, Cells, Storage};
use crate::input::{Decimal, Diagnostics, Error, reduced};
use crate::util::Map;
use crate::wording::{composed, counted, did_you_mean, fold, listed, quoted};

pub type Row = u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Column(pub(in crate::input) usize);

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
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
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
    pub diagnostics: Diagnostics,
}

#[derive(Serialize, Deserialize)]
pub struct Table {
    /// No two are the same, and none is empty.
    names: Vec<String>,
    written_names: Vec<String>,
    by_name: Map<String, Column>,
    #[serde(skip)]
    pub(in crate::input) batches: Vec<Batch>,
    /// By column, where the batches are still on the cache's shelf. Else empty.
    #[serde(skip)]
    pub(in crate::input) samples: Vec<Cells>,
    #[serde(skip)]
    pub key: Key,
    pub files: Vec<String>,
    pub format: String,
    #[serde(skip)]
    pub known: Option<Known>,
    pub diagnostics: Diagnostics,
    pub(in crate::input) decimal: Option<Decimal>,
    pub(in crate::input) numerals: Numerals,
    pub usual_stream: Option<String>,
    /// By file.
    row_nouns: Vec<String>,
}

impl Table {
    /// Matches the parts' columns by name, and adds a last column with each row's file.
    pub(in crate::input) fn join(
        parts: Vec<Part>,
        decimal: Option<Decimal>,
        other_notes: Diagnostics,
    ) -> Self {
        let mut table = Self {
            names: Vec::new(),
            written_names: Vec::new(),
            by_name: Map::default(),
            batches: Vec::new(),
            samples: Vec::new(),
            key: Key::default(),
            format: String::new(),
            files: parts.iter().map(|part| part.file.clone()).collect(),
            known: parts.iter().map(|part| part.known).reduce(Option::and).flatten(),
            diagnostics: Diagnostics::default(),
            decimal,
            numerals: parts
                .iter()
                .map(|part| part.numerals)
                .reduce(|a, b| if a == b { a } else { Numerals::Point })
                .unwrap_or(Numerals::Point),
            usual_stream: parts
                .iter()
                .map(|part| part.usual_stream)
                .reduce(Option::and)
                .flatten()
                .map(String::from),
            row_nouns: parts.iter().map(|part| part.row_noun.into()).collect(),
        };
        let places: Vec<Vec<usize>> = parts.iter().map(|part| table.admit(&part.names)).collect();
        let file_column = unused_name("file", |name| table.find(name).is_some());
        table.add_column(file_column.clone(), file_column);
        let mut formats: Vec<String> = parts.iter().map(|part| part.format.clone()).collect();
        formats.sort();
        formats.dedup();
        let stems = stems(&table.files);
        let mut diagnostics = other_notes;
        for (file, (part, places)) in parts.into_iter().zip(places).enumerate() {
            diagnostics.extend(&part.diagnostics);
            for mut batch in part.batches.into_iter().filter(|batch| batch.length > 0) {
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
        table.diagnostics.guess(format!("Read {rows} from {files}: {}.", table.format));
        table.diagnostics.extend(&diagnostics);
        table
    }

    pub(in crate::input) fn of_one(part: Part, decimal: Option<Decimal>) -> Result<Self, Error> {
        let files = part.file.clone();
        Self::join(vec![part], decimal, Diagnostics::default()).with_rows(files)
    }

    pub(in crate::input) fn with_rows(self, files: String) -> Result<Self, Error> {
        match self.is_empty() {
            true => Err(Error::NoRows {
                files,
                reasons: self.diagnostics.warnings().map(|text| format!(" {text}")).collect(),
            }),
            false => Ok(self),
        }
    }

    fn admit(&mut self, names: &[String]) -> Vec<usize> {
        let mut taken = crate::util::Set::default();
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

    pub(in crate::input) fn line(&self, row: Row) -> u64 {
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

    /// Consecutive rows, each with its batch.
    pub fn walk(&self, rows: std::ops::Range<Row>) -> impl Iterator<Item = (&Batch, Row)> {
        let first = self.batches.partition_point(|batch| batch.rows().end <= rows.start);
        self.batches[first..].iter().take_while(move |batch| batch.first_row < rows.end).flat_map(
            move |batch| {
                (batch.first_row.max(rows.start)..batch.rows().end.min(rows.end))
                    .map(move |row| (batch, row))
            },
        )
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
        let batches = self.batches.par_iter().zip(self.by_batch(&mut values));
        batches.for_each(|(batch, values)| batch.convert(column, values, &convert));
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
            (
                row,
                self.samples
                    .get(column.0)
                    .map_or_else(|| self.cell(row, column), |kept| kept.get(index)),
            )
        })
    }

    /// A slice of `by_row` for each batch.
    pub(in crate::input) fn by_batch<'a, T>(&self, mut by_row: &'a mut [T]) -> Vec<&'a mut [T]> {
        self.batches.iter().filter_map(|batch| by_row.split_off_mut(..batch.rows().len())).collect()
    }

    /// Whether it holds counts in place of records, as `twinriver reduce` leaves them.
    pub fn is_reduced(&self) -> bool {
        [reduced::TIME, reduced::ITEM, reduced::COUNT].iter().all(|name| self.find(name).is_some())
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
        let path = host::files::absolute(file.as_ref());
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
