//! Writes a sheet's cells as delimited text.

use calamine::{Data, ExcelDateTime};

use super::cells::Cell;
use crate::input::Error;
use crate::wording::format_integer;

/// Used rows times used columns. Stray cells far to the right must not widen a million rows.
const MAX_CELLS: usize = 400_000_000;
const MAX_ROWS: u32 = 1 << 24;

/// Each row of the sheet is one line, so that messages and `--header-row` count as the sheet does.
pub fn tab_separated(file: &str, cells: Vec<Cell>) -> Result<Vec<u8>, Error> {
    let mut used_columns: Vec<u32> = cells.iter().map(|cell| cell.column).collect();
    used_columns.sort_unstable();
    used_columns.dedup();
    let used_rows = || cells.chunk_by(|a, b| a.row == b.row);
    if let Some(cell) = cells.last().filter(|cell| cell.row >= MAX_ROWS) {
        return Err(Error::Settings(format!(
            "{file}: the sheet has a cell in row {}, and the limit is {} rows. Delete its stray \
             cells, or save it as CSV.",
            format_integer(u64::from(cell.row) + 1),
            format_integer(MAX_ROWS.into())
        )));
    }
    if used_rows().count().saturating_mul(used_columns.len()) > MAX_CELLS {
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

pub fn cell_text(value: &Data) -> String {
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
