//! Joins the parts that were read from several files into one table.

use std::path::Path;

use super::batch::Storage;
use super::{Batch, Column, DecimalHint, Hints, Row, Table, TablePart};
use crate::cache::Key;
use crate::host;
use crate::input::{Decimal, Diagnostics, Error, file_name};
use crate::util::{Map, Set};
use crate::wording::{format_count, match_key, to_nfc};

impl Table {
    /// Matches the parts' columns by name, and adds a last column with each row's file.
    /// `diagnostics` are those from before the files were read.
    pub(in crate::input) fn join(
        parts: Vec<TablePart>,
        decimal: Option<Decimal>,
        mut diagnostics: Diagnostics,
    ) -> Self {
        let mut table = Self::without_columns(&parts, decimal);
        let column_indices: Vec<Vec<usize>> =
            parts.iter().map(|part| table.merge_columns(&part.column_names)).collect();
        let file_column = unused_name("file", |name| table.find(name).is_some());
        table.add_column(file_column.clone(), file_column);

        let labels = file_labels(&table.files);
        for (file_index, part) in parts.into_iter().enumerate() {
            diagnostics.extend(&part.diagnostics);
            for batch in part.batches.into_iter().filter(|batch| batch.row_count > 0) {
                table.append(batch, &column_indices[file_index], file_index, &labels[file_index]);
            }
        }

        let files = match &table.files[..] {
            [only] => only.clone(),
            many => format_count(many.len() as u64, "file"),
        };
        let rows = format_count(table.len() as u64, "row");
        table.diagnostics.guess(format!("Read {rows} from {files}: {}.", table.format));
        table.diagnostics.extend(&diagnostics);
        table
    }

    pub(in crate::input) fn from_part(
        part: TablePart,
        decimal: Option<Decimal>,
    ) -> Result<Self, Error> {
        let file = part.file.clone();
        Self::join(vec![part], decimal, Diagnostics::default()).require_rows(file)
    }

    /// Fails if the table is empty. `files` names the files in that error.
    pub(in crate::input) fn require_rows(self, files: String) -> Result<Self, Error> {
        if self.is_empty() {
            let reasons = self.diagnostics.warnings().map(|text| format!(" {text}")).collect();
            return Err(Error::NoRows { files, reasons });
        }
        Ok(self)
    }

    /// An empty table with the parts' metadata. It has a schema or a hint only if every part has one.
    fn without_columns(parts: &[TablePart], decimal: Option<Decimal>) -> Self {
        let mut formats: Vec<&str> = parts.iter().map(|part| part.format.as_str()).collect();
        formats.sort();
        formats.dedup();
        let decimal_hint = parts
            .iter()
            .map(|part| part.decimal_hint)
            .reduce(|a, b| if a == b { a } else { DecimalHint::Point })
            .unwrap_or(DecimalHint::Point);
        let hints = parts.iter().map(|part| part.hints.clone()).reduce(Hints::common);
        Self {
            names: Vec::new(),
            written_names: Vec::new(),
            by_name: Map::default(),
            batches: Vec::new(),
            cached_samples: Vec::new(),
            cache_key: Key::default(),
            format: formats.join("; "),
            files: parts.iter().map(|part| part.file.clone()).collect(),
            schema: parts.iter().map(|part| part.schema).reduce(Option::and).flatten(),
            diagnostics: Diagnostics::default(),
            decimal,
            decimal_hint,
            hints: hints.unwrap_or_default(),
            row_nouns: parts.iter().map(|part| part.row_noun.into()).collect(),
        }
    }

    /// Adds those columns of a header that the table lacks, and returns the index of each of the
    /// header's columns. Empty and repeated names are numbered.
    fn merge_columns(&mut self, header: &[String]) -> Vec<usize> {
        let mut taken = Set::default();
        let mut indices = Vec::with_capacity(header.len());
        for (index, written) in header.iter().enumerate() {
            let words: Vec<&str> = written.split_whitespace().collect();
            let written = to_nfc(&words.join(" ")).into_owned();
            let name =
                if written.is_empty() { format!("column {}", index + 1) } else { written.clone() };
            let numbered = unused_name(&name, |name| taken.contains(&match_key(name)));
            taken.insert(match_key(&numbered));
            let column = self.find_joined(&name, &numbered, &indices).unwrap_or_else(|| {
                let column = self.add_column(numbered, written);
                // `INDICATOR` and `Indicator` both keep their names. The number still finds it.
                if self.names[column.0] != name && !self.names.contains(&name) {
                    self.names[column.0] = name;
                }
                column
            });
            indices.push(column.0);
        }
        indices
    }

    /// The column of an earlier file for a name in a header, whose first columns are `taken`.
    fn find_joined(&self, name: &str, numbered: &str, taken: &[usize]) -> Option<Column> {
        let is_free = |column: &Column| !taken.contains(&column.0);
        let by_number = self.find(numbered)?;
        self.find(name).filter(is_free).or(Some(by_number).filter(is_free))
    }

    /// Lets a renamed column be found by its old name too.
    pub(in crate::input) fn add_alias(&mut self, alias: &str, name: &str) {
        if let Some(column) = self.find(name) {
            self.by_name.entry(match_key(alias)).or_insert(column);
        }
    }

    fn add_column(&mut self, name: String, written: String) -> Column {
        let column = Column(self.names.len());
        self.by_name.insert(match_key(&name), column);
        self.names.push(name);
        self.written_names.push(written);
        column
    }

    /// Appends a batch, with its columns moved to `column_indices` and the file column added.
    fn append(&mut self, batch: Batch, column_indices: &[usize], file_index: usize, label: &str) {
        let mut columns: Vec<Storage> =
            self.columns().map(|_| Storage::Constant(String::new())).collect();
        columns.push(Storage::Constant(label.into()));
        for (storage, &index) in batch.columns.into_iter().zip(column_indices) {
            columns[index] = storage;
        }
        self.batches.push(Batch { columns, file_index, first_row: self.len() as Row, ..batch });
    }
}

/// The first of `name`, `name 2`, `name 3`… that is not taken.
fn unused_name(name: &str, is_taken: impl Fn(&str) -> bool) -> String {
    let numbered = (2..).map(|number| format!("{name} {number}"));
    let mut candidates = std::iter::once(name.to_owned()).chain(numbered);
    candidates.find(|candidate| !is_taken(candidate)).unwrap_or_default()
}

/// The values of the file column: each file's stem, or `folder/name` where stems collide.
fn file_labels(files: &[String]) -> Vec<String> {
    let stem_of = |file: &String| {
        let stem = Path::new(file.trim_end_matches(".gz").trim_end_matches(".zst")).file_stem();
        stem.map_or_else(|| file.clone(), |stem| stem.to_string_lossy().into_owned())
    };
    let stems: Vec<String> = files.iter().map(stem_of).collect();
    let label = |(file, stem): (&String, &String)| {
        let is_unique = stems.iter().filter(|other| *other == stem).count() == 1;
        if is_unique {
            return stem.clone();
        }
        let path = host::files::absolute(file.as_ref());
        format!("{}/{}", file_name(path.parent().unwrap_or(&path)), file_name(&path))
    };
    files.iter().zip(&stems).map(label).collect()
}
