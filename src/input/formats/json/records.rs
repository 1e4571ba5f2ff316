//! Makes a row of each JSON record.

use serde_json::Value;

use super::columns::{Spellings, flatten};
use super::lists::{self, Page, Records};
use super::parse_error;
use crate::host::threads::prelude::*;
use crate::input::formats::ReadContext;
use crate::input::formats::exports::app::{App, Entry, Summary};
use crate::input::limits::{MAX_FIELDS, MAX_ROW_MB};
use crate::input::table::TablePart;
use crate::input::{Error, TableBuilder};
use crate::util::Set;
use crate::wording::{format_count, format_list, quoted};

/// Records are parsed this many at a time, so that the whole tree is never in memory.
const RECORDS_PER_CHUNK: usize = 4096;

/// `records` must be slices of `text`, in order, so that their lines can be counted.
pub fn tabulate(
    context: ReadContext,
    text: &str,
    records: &Records,
    app: Option<&'static App>,
    format: String,
) -> Result<TablePart, Error> {
    let read = |spellings: &mut Spellings| {
        let mut rows = Rows::new(context.file, text, records, app, spellings);
        rows.add_all(context, records)?;
        Ok::<_, Error>(rows.finish(records, &format))
    };
    let part = read(&mut Spellings::default())?;
    // Names in several cases are rare, so they cost further readings and all else costs nothing.
    let mut spellings = Spellings::among(&part.column_names);
    while !spellings.is_empty() {
        let mut merged = read(&mut spellings)?;
        if !spellings.separate_distinct() {
            let names = format_list(&spellings.merged(), 5);
            merged.diagnostics.guess(format!("{}: read {names}.", context.file));
            return Ok(merged);
        }
    }
    Ok(part)
}

/// Gives the line of each slice of a text, for slices that come in order.
struct LineCounter<'a> {
    text: &'a str,
    offset: usize,
    line: u64,
}

impl<'a> LineCounter<'a> {
    fn new(text: &'a str) -> Self {
        Self { text, offset: 0, line: 1 }
    }

    fn line_of(&mut self, slice: &str) -> u64 {
        let offset = slice.as_ptr().addr() - self.text.as_ptr().addr();
        let since_previous = &self.text.as_bytes()[self.offset..offset];
        self.line += memchr::memchr_iter(b'\n', since_previous).count() as u64;
        self.offset = offset;
        self.line
    }
}

struct Rows<'a> {
    file: &'a str,
    builder: TableBuilder,
    spellings: &'a mut Spellings,
    lines: LineCounter<'a>,
    /// In a file of one line, messages cite a record by its number instead.
    is_one_line: bool,
    record_count: u64,
    invalid: Vec<String>,
    app: Option<&'static App>,
    summary: Summary,
    /// The records' own keys, if their parents' fields become columns too.
    own_keys: Option<Set<String>>,
}

impl<'a> Rows<'a> {
    fn new(
        file: &'a str,
        text: &'a str,
        records: &Records,
        app: Option<&'static App>,
        spellings: &'a mut Spellings,
    ) -> Self {
        let sample: Vec<&str> = records.texts().take(5).collect();
        let has_parent_columns = records.has_parent_columns && app.is_none();
        Self {
            file,
            builder: TableBuilder::default(),
            spellings,
            lines: LineCounter::new(text),
            is_one_line: !text.trim_end().contains('\n'),
            record_count: 0,
            invalid: Vec::new(),
            app,
            summary: Summary::default(),
            own_keys: has_parent_columns.then(|| lists::field_names(&sample)),
        }
    }

    fn add_all(&mut self, context: ReadContext, records: &Records) -> Result<(), Error> {
        let count = records.texts().count().min(context.max_rows());
        context.progress.begin("Reading", count as u64);
        let pages = records.pages.iter();
        let mut rest = pages.flat_map(|page| page.records.iter().map(move |&text| (page, text)));
        let app = self.app;
        let parse = |&(page, text): &(&Page, &str)| {
            serde_json::from_str(text).map(|record| match (record, app) {
                (record @ Value::Object(_), Some(app)) => app.entries(record, page),
                (record @ Value::Object(_), None) => vec![Entry::plain(record)],
                _ => Vec::new(),
            })
        };
        for start in (0..count).step_by(RECORDS_PER_CHUNK) {
            context.check_cancelled()?;
            let chunk: Vec<_> = rest.by_ref().take(RECORDS_PER_CHUNK.min(count - start)).collect();
            let parsed: Vec<_> = chunk.par_iter().map(parse).collect();
            for (&(page, text), entries) in chunk.iter().zip(parsed) {
                self.add(page, text, entries)?;
            }
            context.progress.advance(chunk.len() as u64);
        }
        Ok(())
    }

    fn add(
        &mut self,
        page: &Page,
        text: &str,
        entries: serde_json::Result<Vec<Entry>>,
    ) -> Result<(), Error> {
        let file = self.file;
        let line = self.lines.line_of(text);
        self.record_count += 1;
        if text.len() > MAX_ROW_MB << 20 {
            return Err(Error::RowTooLong { file: file.into(), line, max_mb: MAX_ROW_MB });
        }
        let cited_number = if self.is_one_line { self.record_count } else { line };
        let entries = match entries.map_err(|cause| parse_error(file, cause)) {
            Err(error @ Error::TooDeep { .. }) => return Err(error),
            entries => entries.unwrap_or_default(),
        };
        if entries.is_empty() {
            self.invalid.push(cited_number.to_string());
        }
        for entry in entries {
            if let Some(app) = self.app {
                self.summary.add(app, &entry);
            }
            if let Entry::Record { cells, fields, .. } = entry {
                self.add_row(page, &cells, &fields, cited_number);
            }
        }
        if self.builder.column_count() > MAX_FIELDS {
            return Err(Error::Settings(format!(
                "{file}, line {line}: the records have more than {MAX_FIELDS} different \
                 fields. Keep those that you need, with a tool such as jq."
            )));
        }
        Ok(())
    }

    fn add_row(&mut self, page: &Page, cells: &[(&str, String)], fields: &Value, number: u64) {
        let mut set = |name: &str, cell: &str| self.builder.set(self.spellings.column(name), cell);
        for (name, cell) in cells {
            set(name, cell);
        }
        if let Some(own_keys) = &self.own_keys {
            for (key, value) in &page.parent {
                let is_taken = own_keys.contains(key) || fields.get(key).is_some();
                let mut name = if is_taken { format!("parent.{key}") } else { key.clone() };
                flatten(value, &mut name, &mut set);
            }
        }
        flatten(fields, &mut String::new(), &mut set);
        self.spellings.end_record();
        self.builder.end_row(number);
    }

    fn finish(self, records: &Records, format: &str) -> TablePart {
        let file = self.file;
        let mut part = self.builder.finish(file, format);
        part.row_noun = if self.is_one_line { "record" } else { "line" };
        if !self.invalid.is_empty() {
            part.diagnostics.warn(format!(
                "{file}: left out {} that {} no whole JSON object ({} {}).",
                format_count(self.invalid.len() as u64, "record"),
                if self.invalid.len() == 1 { "is" } else { "are" },
                part.row_noun,
                format_list(&self.invalid, 5)
            ));
        }
        if !records.strays.is_empty() {
            let mut lines = LineCounter::new(self.lines.text);
            let mut cited: Vec<String> =
                records.strays.iter().map(|stray| lines.line_of(stray).to_string()).collect();
            cited.dedup();
            part.diagnostics.warn(format!(
                "{file}: left out {} with no readable list under {} (line {}).",
                format_count(records.strays.len() as u64, "page"),
                quoted(&records.path),
                format_list(&cited, 5)
            ));
        }
        if let Some(app) = self.app {
            self.summary.describe(app, &mut part);
        }
        part
    }
}
