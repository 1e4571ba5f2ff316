//! Excel and OpenDocument workbooks. A sheet is converted to delimited text, so that title rows
//! and headers are found by the same rules.

use std::io::Cursor;

use calamine::{Data, Dimensions, ExcelDateTime, Reader, SheetType, SheetVisible, Sheets};

use super::panic_guard::catch_panic;
use super::{ReadContext, delimited};
use crate::input::files::File;
use crate::input::table::{DecimalHint, TablePart};
use crate::input::{Error, Source};
use crate::wording::{did_you_mean, format_list, match_key, quoted};
use crate::work::Progress;

const KIND: &str = "a workbook";
/// Used rows times used columns. Stray cells far to the right must not widen a million rows.
const MAX_CELLS: usize = 400_000_000;
const MAX_ROW_INDEX: u32 = 1 << 24;

type Workbook<'a> = Sheets<Cursor<&'a [u8]>>;

struct Worksheet {
    name: String,
    /// Those that are not empty, sorted by row and then column.
    cells: Vec<Cell>,
}

struct Cell {
    row: u32,
    column: u32,
    value: Data,
}

impl Cell {
    fn position(&self) -> (u32, u32) {
        (self.row, self.column)
    }
}

pub fn read(file: &File, source: &Source, context: ReadContext) -> Result<TablePart, Error> {
    let bytes = file.read_bytes(u64::MAX)?;
    let (sheet, sheet_names) = catch_panic(&file.name, KIND, || {
        let mut workbook = calamine::open_workbook_auto_from_rs(Cursor::new(&bytes[..]))
            .map_err(|cause| damaged(&file.name, cause))?;
        let sheet = choose_sheet(&mut workbook, source.worksheet.as_deref(), context)?;
        Ok((sheet, workbook.sheet_names()))
    })?;
    context.progress.advance(file.size());

    let text = File::from_bytes(&file.name, &tab_separated(&file.name, sheet.cells)?);
    let text_source = Source {
        encoding: Some("utf-8".into()),
        delimiter: Some('\t'),
        watch: None,
        ..source.clone()
    };
    let mut part =
        delimited::read(&text, &text_source, &Progress::default(), usize::MAX, |batch| batch)?;
    part.format = format!("a workbook, sheet {}", quoted(&sheet.name));
    part.decimal_hint = DecimalHint::Typed;

    let others: Vec<String> =
        sheet_names.iter().filter(|name| **name != sheet.name).map(|name| quoted(name)).collect();
    if !others.is_empty() && source.worksheet.is_none() {
        part.diagnostics.guess(format!(
            "{}: --worksheet chooses another sheet: {}.",
            file.name,
            format_list(&others, 8)
        ));
    }
    Ok(part)
}

fn damaged(file: &str, cause: calamine::Error) -> Error {
    Error::Damaged { file: file.into(), kind: KIND, cause: cause.to_string() }
}

/// The sheet that the user named, or else the first visible one with a table, or else the first
/// with any content.
fn choose_sheet(
    workbook: &mut Workbook,
    wanted: Option<&str>,
    context: ReadContext,
) -> Result<Worksheet, Error> {
    let candidates: Vec<String> = match wanted {
        Some(wanted) => vec![find_sheet(&workbook.sheet_names(), wanted, context.file)?],
        None => workbook
            .sheets_metadata()
            .iter()
            .filter(|sheet| {
                sheet.visible == SheetVisible::Visible && sheet.typ == SheetType::WorkSheet
            })
            .map(|sheet| sheet.name.clone())
            .collect(),
    };
    let mut fallback: Option<Worksheet> = None;
    for name in candidates {
        let cells =
            read_cells(workbook, &name, context).map_err(|cause| damaged(context.file, cause))?;
        context.check_cancelled()?;
        // A cover sheet or a page of notes has its text in one column.
        let is_table = cells.array_windows().filter(|[a, b]| a.row == b.row).nth(1).is_some();
        if is_table {
            return Ok(Worksheet { name, cells });
        }
        if fallback.as_ref().is_none_or(|sheet| sheet.cells.is_empty()) {
            fallback = Some(Worksheet { name, cells });
        }
    }
    fallback.ok_or(Error::Empty { file: context.file.into() })
}

/// Finds a sheet by its name, or else by its number from 1.
fn find_sheet(names: &[String], wanted: &str, file: &str) -> Result<String, Error> {
    let by_number = || names.get(wanted.parse::<usize>().ok()?.checked_sub(1)?);
    if let Some(name) =
        names.iter().find(|name| match_key(name) == match_key(wanted)).or_else(by_number)
    {
        return Ok(name.clone());
    }
    let suggestion = did_you_mean(wanted, names.iter().map(String::as_str));
    let known: Vec<String> = names.iter().map(|name| quoted(name)).collect();
    Err(Error::Settings(format!(
        "--worksheet: {file} has no sheet {}.{suggestion} Its sheets are {}.",
        quoted(wanted),
        format_list(&known, 20)
    )))
}

fn read_cells(
    workbook: &mut Workbook,
    name: &str,
    context: ReadContext,
) -> Result<Vec<Cell>, calamine::Error> {
    let mut cells = Vec::new();
    if let Sheets::Xlsx(workbook) = workbook {
        // Cell by cell, since a range would hold all the empty ones too.
        let mut reader = workbook.worksheet_cells_reader(name)?;
        while let Some(cell) = reader.next_cell()? {
            let (row, column) = cell.get_position();
            if row as usize >= context.max_rows() || context.check_cancelled().is_err() {
                break;
            }
            cells.push(Cell { row, column, value: Data::from(cell.get_value().clone()) });
        }
    } else {
        let range = workbook.worksheet_range(name)?;
        let (top, left) = range.start().unwrap_or_default();
        cells.extend(range.used_cells().map(|(row, column, value)| Cell {
            row: top + row as u32,
            column: left + column as u32,
            value: value.clone(),
        }));
    }
    cells.retain(|cell| cell.value != Data::Empty && cell.value != "");
    cells.sort_by_key(Cell::position);
    if let Sheets::Xlsx(workbook) = workbook {
        fill_merged(&mut cells, &workbook.merge_cells_by_sheet_name(name)?);
    }
    Ok(cells)
}

/// Below the header, copies a name or a date that is merged over several rows into each of them.
/// Numbers are not copied, because they would be counted more than once.
fn fill_merged(cells: &mut Vec<Cell>, merges: &[Dimensions]) {
    let header_row = cells.array_windows().find(|[a, b]| a.row == b.row).map_or(0, |[a, _]| a.row);
    let mut copies = Vec::new();
    for merge in merges {
        let (first_row, column) = merge.start;
        let (last_row, last_column) = merge.end;
        if first_row <= header_row || column != last_column {
            continue;
        }
        let Ok(index) = cells.binary_search_by_key(&merge.start, Cell::position) else { continue };
        let value = &cells[index].value;
        if matches!(value, Data::Float(_) | Data::Int(_)) {
            continue;
        }
        let mut used_rows: Vec<u32> =
            cells[index..].iter().map(|cell| cell.row).take_while(|&row| row <= last_row).collect();
        used_rows.dedup();
        copies.extend(used_rows.into_iter().map(|row| Cell { row, column, value: value.clone() }));
    }
    cells.extend(copies);
    cells.sort_by_key(Cell::position);
    cells.dedup_by_key(|cell| cell.position());
}

/// Each row of the sheet is one line, so that messages and `--header-row` count as the sheet does.
fn tab_separated(file: &str, cells: Vec<Cell>) -> Result<Vec<u8>, Error> {
    let mut used_columns: Vec<u32> = cells.iter().map(|cell| cell.column).collect();
    used_columns.sort_unstable();
    used_columns.dedup();
    let used_rows = || cells.chunk_by(|a, b| a.row == b.row);
    if used_rows().count().saturating_mul(used_columns.len()) > MAX_CELLS
        || cells.last().is_some_and(|cell| cell.row > MAX_ROW_INDEX)
    {
        return Err(Error::Settings(format!(
            "{file}: the sheet spans more than 400 million cells. Delete its stray cells, or save \
             it as CSV."
        )));
    }
    let mut text = Vec::new();
    let mut previous_row = 0;
    for row_cells in used_rows() {
        let row = row_cells[0].row;
        text.resize(text.len() + (row - previous_row) as usize, b'\n');
        let mut fields = vec![String::new(); used_columns.len()];
        for cell in row_cells {
            let index = used_columns.partition_point(|&column| column < cell.column);
            let escaped = cell_text(&cell.value).replace(['\r', '\n'], " ").replace('"', "\"\"");
            fields[index] = format!("\"{escaped}\"");
        }
        text.extend(fields.join("\t").bytes());
        previous_row = row;
    }
    Ok(text)
}

fn cell_text(value: &Data) -> String {
    match value {
        // A spreadsheet shows fifteen digits, which hides the rounding errors of its sums.
        Data::Float(number) if number.fract() != 0.0 => {
            format!("{number:.14e}").parse::<f64>().unwrap_or(*number).to_string()
        }
        Data::DateTime(time) if time.is_duration() || (0.0..1.0).contains(&time.as_f64()) => {
            let ms = (time.as_f64().abs() * 86_400_000.0).round();
            clock_text(ms / 1e3) + &fraction_text((ms % 1e3) as u16)
        }
        Data::DateTime(time) => date_text(time),
        Data::DurationIso(text) => match text.parse::<jiff::SignedDuration>() {
            Ok(duration) => {
                clock_text(duration.as_secs_f64()) + &fraction_text(duration.subsec_millis() as u16)
            }
            Err(_) => text.clone(),
        },
        other => other.to_string(),
    }
}

fn date_text(time: &ExcelDateTime) -> String {
    match time.to_ymd_hms_milli() {
        (year, month, day, 0, 0, 0, 0) => format!("{year:04}-{month:02}-{day:02}"),
        (year, month, day, hour, minute, second, ms) => format!(
            "{year:04}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}{}",
            fraction_text(ms)
        ),
    }
}

fn clock_text(seconds: f64) -> String {
    let hours = (seconds / 3600.0) as u64;
    let minutes = (seconds / 60.0) as u64 % 60;
    format!("{hours}:{minutes:02}:{:02}", seconds as u64 % 60)
}

fn fraction_text(ms: u16) -> String {
    if ms == 0 { String::new() } else { format!(".{ms:03}") }
}
