//! Tables of numbers as CSV and as an Excel workbook. Users' text stays text in both.

use std::io::{self, Write};
use std::path::Path;

use rust_xlsxwriter::{Format, Workbook, XlsxError};
use serde_json::Value;

use super::Error;
use crate::views::DataTable;
use crate::workspace::{Layer, Stage};

/// The picture's tables with their names, and then those of a second picture.
pub fn of(stage: &Stage) -> Result<Vec<(String, DataTable)>, crate::input::Error> {
    let mut tables: Vec<_> = stage
        .view(Layer::Picture)
        .tables()?
        .into_iter()
        .map(|table| (table.name.into(), table))
        .collect();
    if stage.workspace().whole_sheet().is_some() {
        tables.extend(
            stage
                .view(Layer::Sheet)
                .tables()?
                .into_iter()
                .map(|table| (format!("{} of B", table.name), table)),
        );
    }
    Ok(tables)
}

pub fn write_csv(table: &DataTable, file: &mut dyn Write) -> io::Result<()> {
    // A spreadsheet would run text that starts like a formula.
    let text = |text: &str| {
        if text.starts_with(['=', '+', '-', '@', '\t', '\r']) {
            format!("'{text}")
        } else {
            text.into()
        }
    };
    let cell = |value: &Value| match value {
        Value::Null => String::new(),
        Value::String(string) => text(string),
        other => other.to_string().trim_end_matches(".0").into(),
    };
    let mut writer = csv::Writer::from_writer(file);
    writer.write_record(table.header.iter().map(|name| text(name)))?;
    table.rows.iter().try_for_each(|row| writer.write_record(row.iter().map(cell)))?;
    writer.flush()
}

pub fn workbook(tables: &[(String, DataTable)], path: &Path) -> Result<Vec<u8>, Error> {
    sheets(tables).map_err(|cause| Error::BeyondWorkbook {
        file: path.display().to_string(),
        cause: cause.to_string().trim_end_matches('.').into(),
    })
}

fn sheets(tables: &[(String, DataTable)]) -> Result<Vec<u8>, XlsxError> {
    let mut workbook = Workbook::new();
    for (name, table) in tables {
        let sheet = workbook.add_worksheet().set_name(name)?.set_freeze_panes(1, 0)?;
        sheet.write_row_with_format(0, 0, &table.header, &Format::new().set_bold())?;
        for (values, row) in table.rows.iter().zip(1..) {
            for (value, column) in values.iter().zip(0..) {
                match (value, value.as_f64()) {
                    (_, Some(number)) => sheet.write_number(row, column, number)?,
                    (Value::String(text), _) => sheet.write_string(row, column, text)?,
                    (Value::Bool(truth), _) => sheet.write_boolean(row, column, *truth)?,
                    _ => &mut *sheet,
                };
            }
        }
        sheet.autofit();
    }
    workbook.save_to_buffer()
}
