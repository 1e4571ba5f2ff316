//! Excel and OpenDocument workbooks. A sheet is written out as delimited text, so that title rows
//! and headers are found by the same rules.

use std::io::Cursor;

use calamine::{Data, Dimensions, Reader, SheetVisible, Sheets};

use crate::input::files::{File, guarded};
use crate::input::formats::Reading;
use crate::input::table::{Numerals, Part};
use crate::input::{Error, Source, formats::delimited};
use crate::wording::{did_you_mean, fold, listed, quoted};

const KIND: &str = "a workbook";
/// A stray cell far to the right must not widen a million rows.
const MOST_CELLS: usize = 400_000_000;

type Workbook<'a> = Sheets<Cursor<&'a [u8]>>;
/// The cells that hold anything, by row and column.
type Cells = Vec<((u32, u32), Data)>;

pub fn read(file: &File, source: &Source, reading: Reading) -> Result<Part, Error> {
    let bytes = file.bytes(u64::MAX)?;
    let damaged = |cause: calamine::Error| Error::Damaged {
        file: file.name.clone(),
        kind: KIND,
        cause: cause.to_string(),
    };
    let (name, others, cells) = guarded(&file.name, KIND, || {
        let mut workbook =
            calamine::open_workbook_auto_from_rs(Cursor::new(&bytes[..])).map_err(damaged)?;
        let mut names = workbook.sheet_names();
        let candidates: Vec<String> = match &source.worksheet {
            Some(wanted) => vec![named(&names, wanted, &file.name)?],
            None => workbook
                .sheets_metadata()
                .iter()
                .filter(|sheet| {
                    sheet.visible == SheetVisible::Visible
                        && sheet.typ == calamine::SheetType::WorkSheet
                })
                .map(|sheet| sheet.name.clone())
                .collect(),
        };
        // A cover sheet or a page of notes has its text in one column.
        let mut chosen: Option<(String, Cells)> = None;
        for name in candidates {
            let cells = cells(&mut workbook, &name, reading).map_err(damaged)?;
            reading.check()?;
            let is_table = cells.array_windows().filter(|[a, b]| a.0.0 == b.0.0).nth(1).is_some();
            chosen = if is_table {
                Some((name, cells))
            } else {
                chosen.filter(|(_, cells)| !cells.is_empty()).or(Some((name, cells)))
            };
            if is_table {
                break;
            }
        }
        let (name, cells) = chosen.ok_or(Error::Empty { file: file.name.clone() })?;
        names.retain(|other| *other != name);
        Ok((name, names, cells))
    })?;
    reading.progress.advance(file.size());
    let (text, uncounted) =
        (File::holding(&file.name, &delimited_text(&file.name, cells)?), Default::default());
    let plain = Source {
        encoding: Some("utf-8".into()),
        delimiter: Some('\t'),
        watch: None,
        ..source.clone()
    };
    let mut part = delimited::read(
        &text,
        plain.decode(&text, &uncounted)?,
        &plain,
        &uncounted,
        usize::MAX,
        |batch| batch,
    )?;
    (part.format, part.numerals) =
        (format!("a workbook, sheet {}", quoted(&name)), Numerals::Typed);
    if !others.is_empty() && source.worksheet.is_none() {
        let others: Vec<String> = others.iter().map(|name| quoted(name)).collect();
        part.diagnostics.guess(format!(
            "{}: --worksheet chooses another sheet: {}.",
            file.name,
            listed(&others, 8)
        ));
    }
    Ok(part)
}

/// By its name, or else by its number from 1.
fn named(names: &[String], wanted: &str, file: &str) -> Result<String, Error> {
    let numbered = || names.get(wanted.parse::<usize>().ok()?.checked_sub(1)?);
    names.iter().find(|name| fold(name) == fold(wanted)).or_else(numbered).cloned().ok_or_else(
        || {
            let (suggestion, known) = (
                did_you_mean(wanted, names.iter().map(String::as_str)),
                names.iter().map(|name| quoted(name)).collect::<Vec<_>>(),
            );
            Error::Settings(format!(
                "--worksheet: {file} has no sheet {}.{suggestion} Its sheets are {}.",
                quoted(wanted),
                listed(&known, 20)
            ))
        },
    )
}

fn cells(workbook: &mut Workbook, name: &str, reading: Reading) -> Result<Cells, calamine::Error> {
    let mut cells = Vec::new();
    if let Sheets::Xlsx(workbook) = workbook {
        // Cell by cell, since a range would hold all the empty ones too.
        let mut reader = workbook.worksheet_cells_reader(name)?;
        while let Some(cell) = reader.next_cell()?.filter(|cell| {
            (cell.get_position().0 as usize) < reading.most_rows() && reading.check().is_ok()
        }) {
            cells.push((cell.get_position(), Data::from(cell.get_value().clone())));
        }
    } else {
        let range = workbook.worksheet_range(name)?;
        let (top, left) = range.start().unwrap_or_default();
        cells.extend(
            range.used_cells().map(|(row, column, value)| {
                ((top + row as u32, left + column as u32), value.clone())
            }),
        );
    }
    cells.retain(|(_, value)| *value != Data::Empty && *value != "");
    cells.sort_by_key(|(place, _)| *place);
    if let Sheets::Xlsx(workbook) = workbook {
        fill_merged(&mut cells, &workbook.merge_cells_by_sheet_name(name)?);
    }
    Ok(cells)
}

/// Below the header, a name or a date merged over several rows holds for each. A number does not:
/// it would be counted again.
fn fill_merged(cells: &mut Cells, merges: &[Dimensions]) {
    let header = cells.array_windows().find(|[a, b]| a.0.0 == b.0.0).map_or(0, |[a, _]| a.0.0);
    let mut filled = Cells::new();
    for Dimensions { start, end } in
        merges.iter().filter(|merge| merge.start.0 > header && merge.start.1 == merge.end.1)
    {
        let Ok(top) = cells.binary_search_by_key(start, |(place, _)| *place) else { continue };
        if !matches!(cells[top].1, Data::Float(_) | Data::Int(_)) {
            let mut rows: Vec<u32> = cells[top..]
                .iter()
                .map(|((row, _), _)| *row)
                .take_while(|row| *row <= end.0)
                .collect();
            rows.dedup();
            filled.extend(rows.into_iter().map(|row| ((row, start.1), cells[top].1.clone())));
        }
    }
    cells.extend(filled);
    cells.sort_by_key(|(place, _)| *place);
    cells.dedup_by_key(|(place, _)| *place);
}

/// A row of the sheet is a line, so that messages and `--header-row` count as the sheet does.
fn delimited_text(file: &str, cells: Cells) -> Result<Vec<u8>, Error> {
    let mut columns: Vec<u32> = cells.iter().map(|((_, column), _)| *column).collect();
    columns.sort_unstable();
    columns.dedup();
    if cells.chunk_by(|a, b| a.0.0 == b.0.0).count().saturating_mul(columns.len()) > MOST_CELLS
        || cells.last().is_some_and(|((row, _), _)| *row > 1 << 24)
    {
        return Err(Error::Settings(format!(
            "{file}: the sheet spans more than 400 million cells. Delete its stray cells, or save it as CSV."
        )));
    }
    let (mut text, mut line) = (Vec::new(), 0);
    for row in cells.chunk_by(|a, b| a.0.0 == b.0.0) {
        text.resize(text.len() + (row[0].0.0 - line) as usize, b'\n');
        let mut fields = vec![String::new(); columns.len()];
        for ((_, column), value) in row {
            fields[columns.partition_point(|other| other < column)] =
                format!("\"{}\"", spelled(value).replace(['\r', '\n'], " ").replace('"', "\"\""));
        }
        text.extend(fields.join("\t").bytes());
        line = row[0].0.0;
    }
    Ok(text)
}

fn spelled(value: &Data) -> String {
    let clock = |seconds: f64| {
        format!(
            "{}:{:02}:{:02}",
            (seconds / 3600.0) as u64,
            (seconds / 60.0) as u64 % 60,
            seconds as u64 % 60
        )
    };
    let fraction = |ms: u16| if ms == 0 { String::new() } else { format!(".{ms:03}") };
    match value {
        // A spreadsheet shows fifteen digits, and so hides the dust of its sums.
        Data::Float(number) if number.fract() != 0.0 => {
            format!("{number:.14e}").parse::<f64>().unwrap_or(*number).to_string()
        }
        Data::DateTime(time) if time.is_duration() || (0.0..1.0).contains(&time.as_f64()) => {
            let ms = (time.as_f64().abs() * 86_400_000.0).round();
            format!("{}{}", clock(ms / 1e3), fraction((ms % 1e3) as u16))
        }
        Data::DateTime(time) => match time.to_ymd_hms_milli() {
            (year, month, day, 0, 0, 0, 0) => format!("{year:04}-{month:02}-{day:02}"),
            (year, month, day, hour, minute, second, ms) => format!(
                "{year:04}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}{}",
                fraction(ms)
            ),
        },
        Data::DurationIso(text) => {
            text.parse::<jiff::SignedDuration>().map_or(text.clone(), |length| {
                format!(
                    "{}{}",
                    clock(length.as_secs_f64()),
                    fraction(length.subsec_millis() as u16)
                )
            })
        }
        other => other.to_string(),
    }
}
