//! Matrix Market: a banner, comments, a line with the size, and then a line for each entry.

use super::{Size, into_matrix, number_text, read_text};
use crate::input::files::File;
use crate::input::formats::ReadContext;
use crate::input::table::{ColumnChunk, TablePart};
use crate::input::{Batch, Cells, Error, Source, TableBuilder};
use crate::wording::{format_count, format_integer, quoted};

const BANNER: &str = "%%matrixmarket";
/// A batch's cells are coded in 16 bits.
const BATCH_ROWS: usize = 1 << 14;

#[derive(Clone, Copy, PartialEq)]
enum Symmetry {
    General,
    Symmetric,
    Skew,
}

struct Banner {
    /// Each entry names its cell. Otherwise all cells are listed, column by column.
    has_coordinates: bool,
    /// The entries have no values, and each counts as 1.
    is_pattern: bool,
    symmetry: Symmetry,
}

/// Counted from 0.
#[derive(Clone, Copy)]
struct Entry {
    row: usize,
    column: usize,
    value: f64,
}

pub fn detect(_: &[u8], head: &str) -> bool {
    head.trim_start().get(..BANNER.len()).is_some_and(|start| start.eq_ignore_ascii_case(BANNER))
}

pub fn read(source: &Source, file: &File, context: ReadContext) -> Result<TablePart, Error> {
    let mut content = read_text(source, file, context)?;
    if !content.is_whole {
        content.text.truncate(content.text.rfind(['\n', '\r']).unwrap_or(0));
    }
    let banner = Banner::parse(&content.text, &file.name)?;
    let line_end = if content.text.contains('\n') { '\n' } else { '\r' };
    let is_content = |(_, text): &(u64, &str)| !text.is_empty() && !text.starts_with('%');
    let mut lines = (1..).zip(content.text.split(line_end).map(str::trim)).filter(is_content);
    let (line, text) = lines.next().ok_or(Error::Empty { file: file.name.clone() })?;
    let bad_line = |line: u64, text: &str, expected: &str| {
        Error::Settings(format!(
            "{}, line {line}: {} is not {expected}. Check that the file is whole.",
            file.name,
            quoted(text)
        ))
    };
    let (size, declared) = banner
        .parse_size(text)
        .ok_or_else(|| bad_line(line, text, "a size for this kind of matrix"))?;
    let shown = size.to_read(context)?;

    let mut positions = banner.listed_cells(size);
    let mut entries = Vec::new();
    let mut count = 0;
    for (line, text) in lines {
        context.check_cancelled()?;
        let entry = banner.parse_entry(text, &mut positions);
        let Some(entry) =
            entry.filter(|entry| entry.row < size.rows && entry.column < size.columns)
        else {
            let expected = format!("an entry of a {} by {} matrix", size.rows, size.columns);
            return Err(bad_line(line, text, &expected));
        };
        count += 1;
        let both = [Some(entry), banner.mirrored(entry)].into_iter().flatten();
        entries.extend(both.filter(|entry| entry.row < shown.rows && entry.column < shown.columns));
    }
    if count != declared && content.is_whole {
        return Err(Error::Settings(format!(
            "{} has {} of entries, but declares {}. Check that the file is whole.",
            file.name,
            format_count(count as u64, "line"),
            format_integer(declared as u64)
        )));
    }
    Ok(tabulate(&file.name, shown, entries))
}

impl Banner {
    fn parse(head: &str, file: &str) -> Result<Self, Error> {
        let line = head.trim_start().split(['\r', '\n']).next().unwrap_or("").to_lowercase();
        let words: Vec<&str> = line.split_whitespace().collect();
        let word = |index: usize| words.get(index).copied().unwrap_or("");
        if word(3) == "complex" {
            return Err(Error::Settings(format!(
                "{file} holds complex numbers, which cannot be drawn. Save their real parts or \
                 their magnitudes."
            )));
        }
        let symmetry = match word(4) {
            "general" | "" => Some(Symmetry::General),
            "symmetric" | "hermitian" => Some(Symmetry::Symmetric),
            "skew-symmetric" => Some(Symmetry::Skew),
            _ => None,
        };
        let has_coordinates = word(2) == "coordinate";
        match symmetry {
            Some(symmetry) if word(1) == "matrix" && (has_coordinates || word(2) == "array") => {
                Ok(Self { has_coordinates, is_pattern: word(3) == "pattern", symmetry })
            }
            _ => Err(Error::Settings(format!(
                "{file}, line 1 names no known kind of matrix. It should be like \
                 \"%%MatrixMarket matrix coordinate real general\"."
            ))),
        }
    }

    /// The size, and the number of entries that follow.
    fn parse_size(&self, line: &str) -> Option<(Size, usize)> {
        let mut numbers = line.split_whitespace().map(|word| word.parse::<usize>().ok());
        let size = Size { rows: numbers.next()??, columns: numbers.next()?? };
        let cells = size.rows.saturating_mul(size.columns);
        let entries = match self.symmetry {
            _ if self.has_coordinates => numbers.next()??,
            Symmetry::General => cells,
            Symmetry::Symmetric => cells.saturating_add(size.rows) / 2,
            Symmetry::Skew => cells.saturating_sub(size.rows) / 2,
        };
        Some((size, entries))
            .filter(|_| self.symmetry == Symmetry::General || size.rows == size.columns)
    }

    /// The cells that an array lists, each as an entry of 0. Symmetry leaves the lower triangle.
    fn listed_cells(&self, size: Size) -> impl Iterator<Item = Entry> + use<> {
        let symmetry = self.symmetry;
        (0..size.columns).flat_map(move |column| {
            let first_row = match symmetry {
                Symmetry::General => 0,
                Symmetry::Symmetric => column,
                Symmetry::Skew => column + 1,
            };
            (first_row..size.rows).map(move |row| Entry { row, column, value: 0.0 })
        })
    }

    fn parse_entry(&self, line: &str, listed: &mut impl Iterator<Item = Entry>) -> Option<Entry> {
        let mut words = line.split_whitespace();
        let mut entry = if self.has_coordinates {
            let mut index = || words.next()?.parse::<usize>().ok()?.checked_sub(1);
            Entry { row: index()?, column: index()?, value: 1.0 }
        } else {
            listed.next()?
        };
        if !self.is_pattern {
            let word = words.next()?;
            // Fortran writes a D before the exponent.
            entry.value = word.parse().or_else(|_| word.replace(['D', 'd'], "e").parse()).ok()?;
        }
        Some(entry).filter(|_| self.is_pattern || words.next().is_none())
    }

    fn mirrored(&self, Entry { row, column, value }: Entry) -> Option<Entry> {
        let value = if self.symmetry == Symmetry::Skew { -value } else { value };
        let is_implied = self.symmetry != Symmetry::General && row != column;
        is_implied.then_some(Entry { row: column, column: row, value })
    }
}

/// Cells without an entry are 0, and entries for the same cell are added up.
fn tabulate(file: &str, size: Size, mut entries: Vec<Entry>) -> TablePart {
    entries.sort_by_key(|entry| (entry.row / BATCH_ROWS, entry.column, entry.row));
    let mut cells = entries.chunk_by(|a, b| a.row == b.row && a.column == b.column).peekable();
    let numbers = (1..=size.columns).map(|number| number.to_string());
    let mut table = TableBuilder::with_columns(std::iter::once(String::new()).chain(numbers));
    for first_row in (0..size.rows).step_by(BATCH_ROWS) {
        let rows = first_row..size.rows.min(first_row + BATCH_ROWS);
        let labels: Cells = rows.clone().map(|row| (row + 1).to_string()).collect();
        let mut chunks = vec![ColumnChunk::new(labels, Vec::new())];
        for column in 0..size.columns {
            let mut values = Cells::from_iter(["0"]);
            let mut codes = vec![0; rows.len()];
            let is_here = |cell: &&[Entry]| cell[0].column == column && rows.contains(&cell[0].row);
            for (cell, code) in std::iter::from_fn(|| cells.next_if(is_here)).zip(1..) {
                values.push(&number_text(cell.iter().map(|entry| entry.value).sum()));
                codes[cell[0].row - first_row] = code;
            }
            chunks.push(ColumnChunk::new(values, codes));
        }
        table.add_batch(Batch::from_chunks(chunks, first_row as u64 + 1, rows.len()));
    }
    let mut part = into_matrix(table.finish(file, "Matrix Market"), 1);
    part.row_noun = "row";
    part
}
