//! Tables of numbers as CSV and as an Excel workbook. Users' text stays text in both.

use std::io::{self, Write};
use std::path::Path;

use rust_xlsxwriter::{Format, Workbook, XlsxError};
use serde_json::Value;

use super::Error;
use crate::views::DataTable;
use crate::workspace::{Layer, Stage};

/// The picture's tables with their names, followed by those of a whole sheet.
pub fn from_stage(stage: &Stage) -> Result<Vec<(String, DataTable)>, crate::input::Error> {
    let mut tables = Vec::new();
    for table in stage.view(Layer::Picture).tables()? {
        tables.push((table.name.into(), table));
    }
    if stage.workspace().whole_sheet().is_some() {
        for table in stage.view(Layer::Sheet).tables()? {
            tables.push((format!("{} of B", table.name), table));
        }
    }
    Ok(tables)
}

pub fn write_csv(table: &DataTable, file: &mut dyn Write) -> io::Result<()> {
    // A spreadsheet would run text that starts like a formula.
    let escaped = |text: &str| {
        if text.starts_with(['=', '+', '-', '@', '\t', '\r']) {
            format!("'{text}")
        } else {
            text.into()
        }
    };
    let cell = |value: &Value| match value {
        Value::Null => String::new(),
        Value::String(string) => escaped(string),
        other => other.to_string().trim_end_matches(".0").into(),
    };
    let mut writer = csv::Writer::from_writer(file);
    writer.write_record(table.header.iter().map(|name| escaped(name)))?;
    for row in &table.rows {
        writer.write_record(row.iter().map(cell))?;
    }
    writer.flush()
}

/// The bytes of an `.xlsx` file. `path` is only for the error message.
pub fn workbook(tables: &[(String, DataTable)], path: &Path) -> Result<Vec<u8>, Error> {
    build_workbook(tables).map_err(|cause| Error::WorkbookLimit {
        file: path.display().to_string(),
        cause: cause.to_string().trim_end_matches('.').into(),
    })
}

fn build_workbook(tables: &[(String, DataTable)]) -> Result<Vec<u8>, XlsxError> {
    let mut workbook = Workbook::new();
    for (name, table) in tables {
        let worksheet = workbook.add_worksheet().set_name(name)?.set_freeze_panes(1, 0)?;
        worksheet.write_row_with_format(0, 0, &table.header, &Format::new().set_bold())?;
        for (values, row) in table.rows.iter().zip(1..) {
            for (value, column) in values.iter().zip(0..) {
                if let Some(number) = value.as_f64() {
                    worksheet.write_number(row, column, number)?;
                } else if let Some(text) = value.as_str() {
                    worksheet.write_string(row, column, text)?;
                } else if let Some(flag) = value.as_bool() {
                    worksheet.write_boolean(row, column, flag)?;
                }
            }
        }
        worksheet.autofit();
    }
    workbook.save_to_buffer()
}
