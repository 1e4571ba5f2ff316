//! Excel and OpenDocument workbooks. A sheet is converted to delimited text, so that title rows
//! and headers are found by the same rules.

mod cells;
mod choice;
mod shorten;
mod text;

use std::io::Cursor;

use calamine::{Reader, Sheets};

use super::panic_guard::catch_panic;
use super::{ReadContext, delimited};
use crate::input::files::File;
use crate::input::table::{DecimalHint, TablePart};
use crate::input::{Error, Source};
use crate::wording::{format_list, quoted};
use crate::work::Progress;

const KIND: &str = "a workbook";
const PREVIEW_CELLS: usize = 30_000;

type Workbook<'a> = Sheets<Cursor<&'a [u8]>>;

struct Worksheet {
    name: String,
    cells: Vec<cells::Cell>,
    /// The names of the workbook's other sheets.
    others: Vec<String>,
}

pub fn read(file: &File, source: &Source, context: ReadContext) -> Result<TablePart, Error> {
    let shortened = if context.is_preview { shorten::start_of_xlsx(file) } else { None };
    // The start of a sheet may refer to texts beyond the start of their list.
    let sheet = match shortened.and_then(|bytes| read_sheet(&bytes, source, context).ok()) {
        Some(sheet) => sheet,
        None => read_sheet(&file.read_bytes(u64::MAX)?, source, context)?,
    };
    context.progress.advance(file.size());

    let text = File::from_bytes(&file.name, &text::tab_separated(&file.name, sheet.cells)?);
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

    if !sheet.others.is_empty() && source.worksheet.is_none() {
        let others: Vec<String> = sheet.others.iter().map(|name| quoted(name)).collect();
        part.diagnostics.guess(format!(
            "{}: --worksheet chooses another sheet: {}.",
            file.name,
            format_list(&others, 8)
        ));
    }
    Ok(part)
}

fn read_sheet(bytes: &[u8], source: &Source, context: ReadContext) -> Result<Worksheet, Error> {
    let damaged = |cause| damaged(context.file, cause);
    catch_panic(context.file, KIND, || {
        let mut workbook =
            calamine::open_workbook_auto_from_rs(Cursor::new(bytes)).map_err(damaged)?;
        let mut others = workbook.sheet_names();
        let name = match &source.worksheet {
            Some(wanted) => choice::find_sheet(&others, wanted, context.file)?,
            None => choice::choose_sheet(&mut workbook, context)?,
        };
        let max_cells = if context.is_preview { PREVIEW_CELLS } else { usize::MAX };
        let cells = cells::read_cells(&mut workbook, &name, max_cells, context).map_err(damaged)?;
        context.check_cancelled()?;
        others.retain(|other| *other != name);
        Ok(Worksheet { name, cells, others })
    })
}

fn damaged(file: &str, cause: calamine::Error) -> Error {
    Error::Damaged { file: file.into(), kind: KIND, cause: cause.to_string() }
}
