//! Reads a table that has a line for each row and a column for each column.

use super::settings::Settings;
use super::table::Numbers;
use crate::host::threads::prelude::*;
use crate::input::{
    Batch, Column, Decimal, Diagnostics, Error, Source, Table, any_number, is_missing,
};
use crate::scene::ROWS;
use crate::wording::{counted, listed, quoted};
use crate::work::Progress;

/// Which columns hold what.
struct Layout {
    labels: Option<Column>,
    values: Vec<Column>,
    decimal: Decimal,
}

/// Some lines, as numbers.
#[derive(Default)]
struct Piece {
    rows: Vec<(String, Box<[f64]>)>,
    /// Lines with words across the columns of numbers, such as further headers.
    worded_lines: Vec<u64>,
    text_cells: u64,
    /// The first few: line, column and text.
    examples: Vec<(u64, Column, String)>,
}

pub fn read(
    table: &Table,
    settings: &Settings,
    passes: Option<&[bool]>,
    more_notes: Diagnostics,
) -> Result<Numbers, Error> {
    let mut diagnostics = table.diagnostics.clone();
    diagnostics.extend(&more_notes);
    let layout = Layout::of(table, settings, &mut diagnostics)?;
    layout.assemble(
        table,
        table.batches().par_iter().map(|batch| layout.convert(batch, passes)).collect(),
        diagnostics,
    )
}

/// `preview` is the start of the one file.
pub fn stream(
    source: &Source,
    preview: &Table,
    settings: &Settings,
    progress: &Progress,
) -> Result<Numbers, Error> {
    let mut guesses = Diagnostics::default();
    let layout = Layout::of(preview, settings, &mut guesses)?;
    let (pieces, mut diagnostics) =
        source.stream(progress, |batch| layout.convert(&batch, None))?;
    diagnostics.extend(&guesses);
    layout.assemble(preview, pieces, diagnostics)
}

impl Layout {
    fn of(
        table: &Table,
        settings: &Settings,
        diagnostics: &mut Diagnostics,
    ) -> Result<Self, Error> {
        // By column: how many cells of the sample are numbers, and how many are other text.
        let tally = |column| {
            let cells = table.sample(column).map(|(_, cell)| cell).filter(|cell| !is_missing(cell));
            cells.fold((0, 0), |(numbers, texts), cell| {
                if any_number(cell).is_some() { (numbers + 1, texts) } else { (numbers, texts + 1) }
            })
        };
        let columns: Vec<(Column, (u32, u32))> = table
            .columns()
            .collect::<Vec<_>>()
            .into_par_iter()
            .map(|column| (column, tally(column)))
            .collect();
        let is_text =
            |(numbers, texts): (u32, u32)| texts > 2 * numbers || texts > 0 && numbers == 0;
        let is_distinct = |column| {
            table.sample(column).map(|(_, cell)| cell).collect::<crate::util::Set<_>>().len() * 10
                >= table.sample(column).count() * 9
        };
        let leading =
            || columns.iter().take_while(|(_, tally)| is_text(*tally)).map(|(column, _)| *column);
        let (first, (first_numbers, first_texts)) = columns[0];
        let first_is_labels = columns.len() > 1
            && (first_texts > 0 && first_texts >= first_numbers || counts_up(table, first));
        let labels = match &settings.rows {
            Some(name) => Some(table.column("--rows", name)?),
            None => {
                let texts = columns.iter().filter(|(_, tally)| is_text(*tally));
                let later = || texts.map(|(column, _)| *column).find(|&column| is_distinct(column));
                leading()
                    .find(|&column| is_distinct(column))
                    .or(first_is_labels.then_some(first))
                    .or_else(later)
            }
        };

        let (mut values, mut left_out) = (Vec::new(), Vec::new());
        for &(column, tally) in columns.iter().filter(|(column, _)| Some(*column) != labels) {
            match tally {
                _ if is_text(tally) => left_out.push(quoted(table.name(column))),
                (0, 0) if table.is_unnamed(column) => {}
                _ => values.push(column),
            }
        }
        if !columns.iter().any(|(column, (numbers, _))| *numbers > 0 && values.contains(column)) {
            return Err(Error::Settings(format!(
                "no column holds numbers. For a list of pairs, name its two columns with --rows and --columns; for lines of a node and its neighbours, add --adjacency. The columns are {}.",
                table.known_columns()
            )));
        }
        diagnostics.guess(labels.map_or(
            "No column holds the rows' labels (--rows names one), so they are numbered.".into(),
            |column| format!("The rows' labels are in {}.", quoted(table.name(column))),
        ));
        if !left_out.is_empty() {
            diagnostics
                .guess(format!("Left out, as text and not numbers: {}.", listed(&left_out, 5)));
        }
        Ok(Self { labels, decimal: table.decimal_of(&values, diagnostics), values })
    }

    fn convert(&self, batch: &Batch, passes: Option<&[bool]>) -> Piece {
        let mut piece = Piece::default();
        for row in batch.rows().filter(|&row| passes.is_none_or(|passes| passes[row as usize])) {
            let values: Box<[f64]> = self
                .values
                .iter()
                .map(|&column| self.decimal.parse(batch.cell(row, column)).unwrap_or(f64::NAN))
                .collect();
            let is_text = |(column, value): &(&Column, &f64)| {
                value.is_nan() && !is_missing(batch.cell(row, **column))
            };
            let texts: Vec<Column> = self
                .values
                .iter()
                .zip(&values)
                .filter(is_text)
                .map(|(column, _)| *column)
                .collect();
            let label = self.labels.map_or("", |column| batch.cell(row, column));
            let is_varied = || {
                texts
                    .iter()
                    .map(|&column| batch.cell(row, column))
                    .collect::<crate::util::Set<_>>()
                    .len()
                    > 2
            };
            if texts.len() > 1
                && values.iter().all(|value| value.is_nan())
                && (label.is_empty() || is_varied())
            {
                piece.worded_lines.push(batch.line(row));
                continue;
            }
            piece.text_cells += texts.len() as u64;
            let examples = texts.into_iter().take(3_usize.saturating_sub(piece.examples.len()));
            piece.examples.extend(
                examples.map(|column| (batch.line(row), column, batch.cell(row, column).into())),
            );
            piece.rows.push((label.into(), values));
        }
        piece
    }

    fn assemble(
        &self,
        table: &Table,
        pieces: Vec<Piece>,
        mut diagnostics: Diagnostics,
    ) -> Result<Numbers, Error> {
        let worded: Vec<String> =
            pieces.iter().flat_map(|piece| &piece.worded_lines).map(u64::to_string).collect();
        if !worded.is_empty() {
            diagnostics.guess(format!(
                "Left out, as further headers: line{} {}.",
                if worded.len() > 1 { "s" } else { "" },
                listed(&worded, 5)
            ));
        }
        let examples = pieces.iter().flat_map(|piece| &piece.examples).take(3);
        let examples: Vec<String> = examples
            .map(|(line, column, text)| {
                format!("line {line}, {}: {}", quoted(table.name(*column)), quoted(text))
            })
            .collect();
        if !examples.is_empty() {
            let count = counted(pieces.iter().map(|piece| piece.text_cells).sum(), "cell");
            diagnostics.warn(format!(
                "Shown as missing, being text and not a number: {count} ({}).",
                examples.join("; ")
            ));
        }
        let mut rows: Vec<_> = pieces.into_iter().flat_map(|piece| piece.rows).collect();
        let empty_from = rows
            .iter()
            .rposition(|(_, values)| values.iter().any(|value| !value.is_nan()))
            .map_or(0, |last| last + 1);
        let is_note = |label: &str| label.contains(':') || label.split(' ').count() > 7;
        if let Some(first) = (empty_from..rows.len()).find(|&row| is_note(&rows[row].0)) {
            diagnostics.guess(format!(
                "Left out, as notes under the table: {} from {}.",
                counted((rows.len() - first) as u64, "line"),
                quoted(&rows[first].0)
            ));
            rows.truncate(first);
        }
        let (labels, rows): (Vec<String>, Vec<_>) = rows.into_iter().unzip();
        if rows.is_empty() {
            return Err(Error::Settings("no line holds numbers. Check --header-row.".into()));
        }
        let labels = labels
            .into_iter()
            .zip(1_u64..)
            .map(|(label, number)| if label.is_empty() { number.to_string() } else { label })
            .collect();
        let names =
            self.values.iter().map(|&column| table.name_as_written(column).to_owned()).collect();
        let mut numbers = Numbers::new([names, labels], rows, table.files.clone(), diagnostics);
        let corner = self
            .labels
            .filter(|&column| !table.is_unnamed(column))
            .map(|column| table.name(column).to_owned());
        numbers.axis_names[ROWS] = numbers.axis_names[ROWS].take().or(corner);
        Ok(numbers)
    }
}

/// Whether a column of numbers is years or an index: whole numbers in even steps.
fn counts_up(table: &Table, column: Column) -> bool {
    let numbers: Option<Vec<i64>> =
        (0..table.len().min(50) as u32).map(|row| table.cell(row, column).parse().ok()).collect();
    let is_named =
        ["year", "id", "index"].iter().any(|name| table.name(column).eq_ignore_ascii_case(name));
    let has_named_neighbours =
        table.is_unnamed(column) && table.columns().any(|other| !table.is_unnamed(other));
    let is_even = |numbers: Vec<i64>| {
        numbers.len() > 4 && numbers.array_windows().all(|[a, b]| b.wrapping_sub(*a) == 1)
    };
    is_named || has_named_neighbours || numbers.is_some_and(is_even)
}
