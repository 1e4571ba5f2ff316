//! GCT, the format of gene expression tables. A line with the version and a line with the size
//! come before a table separated by tabs. Version 1.3 adds columns and rows of annotations.

use super::into_matrix;
use crate::input::files::File;
use crate::input::formats::{ReadContext, delimited};
use crate::input::table::TablePart;
use crate::input::{Error, Source};
use crate::wording::format_count;

/// The header follows the version and the size.
const HEADER_LINE: u64 = 3;

struct Preamble {
    rows: usize,
    columns: usize,
    annotation_columns: usize,
    annotation_rows: u64,
}

impl Preamble {
    fn parse(head: &str) -> Option<Self> {
        let is_padding = |c: char| c.is_whitespace() || ",;\"".contains(c);
        let mut lines = head.split(['\n', '\r']).filter(|line| !line.is_empty());
        let version = lines.next()?.trim_matches(is_padding);
        let words = lines.next()?.split(is_padding).filter(|word| !word.is_empty());
        let sizes: Vec<usize> = words
            .map(|word| word.parse::<u32>().ok().map(|size| size as usize))
            .collect::<Option<_>>()?;
        match (version, &sizes[..]) {
            ("#1.2", &[rows, columns]) => {
                Some(Self { rows, columns, annotation_columns: 1, annotation_rows: 0 })
            }
            ("#1.3", &[rows, columns, annotation_columns, annotation_rows]) => Some(Self {
                rows,
                columns,
                annotation_columns,
                annotation_rows: annotation_rows as u64,
            }),
            _ => None,
        }
    }
}

pub fn detect(_: &[u8], head: &str) -> bool {
    Preamble::parse(head).is_some()
}

pub fn read(source: &Source, file: &File, context: ReadContext) -> Result<TablePart, Error> {
    let head = source.read_text(file, 1 << 13)?;
    let size = Preamble::parse(&head).ok_or(Error::Empty { file: file.name.clone() })?;
    let delimiter = source.delimiter.or(head.contains('\t').then_some('\t'));
    let source = Source { delimiter, header_row: Some(HEADER_LINE), ..source.clone() };
    let max_chunks = if context.is_preview { 1 } else { usize::MAX };
    let first_data_line = HEADER_LINE + 1 + size.annotation_rows;
    let mut part = delimited::read(file, &source, context.progress, max_chunks, |batch| {
        batch.starting_at_line(first_data_line)
    })?;
    part.format = "GCT".into();

    let label_columns = 1 + size.annotation_columns;
    let rows: usize = part.batches.iter().map(|batch| batch.rows().len()).sum();
    let named =
        part.column_names.iter().rposition(|name| !name.is_empty()).map_or(0, |last| last + 1);
    let columns = named.saturating_sub(label_columns);
    if !context.is_preview && (rows != size.rows || columns != size.columns) {
        part.diagnostics.warn(format!(
            "{} declares {} by {}, but has {rows} by {columns}. Check that it is whole.",
            file.name,
            format_count(size.rows as u64, "row"),
            format_count(size.columns as u64, "column"),
        ));
    }
    let mut part = into_matrix(part, label_columns);
    part.hints.layout.is_labelled_by_first_column = true;
    Ok(part)
}
