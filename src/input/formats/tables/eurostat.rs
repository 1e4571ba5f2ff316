//! Eurostat's TSV. The first cell of a line holds the codes of several dimensions, and that of the
//! header also names the dimension of the columns: `freq,unit,geo\TIME_PERIOD`.

use super::into_matrix;
use crate::input::files::File;
use crate::input::formats::{ReadContext, delimited};
use crate::input::table::TablePart;
use crate::input::{Error, Source};

const FLAG_MEANINGS: [(char, &str); 12] = [
    ('b', "break in the series"),
    ('c', "confidential"),
    ('d', "definition differs"),
    ('e', "estimated"),
    ('f', "forecast"),
    ('i', "imputed"),
    ('n', "not significant"),
    ('p', "provisional"),
    ('r', "revised"),
    ('s', "Eurostat's estimate"),
    ('u', "low reliability"),
    ('z', "not applicable"),
];

struct Corner<'a> {
    row_dimensions: Vec<&'a str>,
    column_dimension: &'a str,
    separator: char,
}

impl<'a> Corner<'a> {
    /// A spreadsheet may have saved it again, in quotes and with another separator.
    fn parse(head: &'a str) -> Option<Self> {
        let is_name_char = |c: char| c.is_ascii_alphanumeric() || c == '_';
        let is_name = |name: &&str| !name.is_empty() && name.chars().all(is_name_char);
        let unquoted = head.strip_prefix('"');
        let (rows, rest) = unquoted.unwrap_or(head).split_once('\\')?;
        let (column_dimension, rest) = rest.split_at(rest.find(|c| !is_name_char(c))?);
        let separator = rest.trim_start_matches(['"', ' ']).chars().next()?;
        let row_dimensions: Vec<&str> = rows.split(',').collect();
        let is_separator =
            ['\t', ';'].contains(&separator) || (separator == ',' && unquoted.is_some());
        // `from\to` is a usual corner in any table.
        let is_eurostat = row_dimensions.len() > 1 || column_dimension == "TIME_PERIOD";
        (is_separator
            && is_eurostat
            && row_dimensions.iter().chain([&column_dimension]).all(is_name))
        .then_some(Self { row_dimensions, column_dimension, separator })
    }
}

pub fn detect(_: &[u8], head: &str) -> bool {
    Corner::parse(head).is_some()
}

pub fn read(source: &Source, file: &File, context: ReadContext) -> Result<TablePart, Error> {
    let head = source.read_text(file, 1 << 13)?;
    let corner = Corner::parse(&head).ok_or(Error::Empty { file: file.name.clone() })?;
    let count = corner.row_dimensions.len();
    let source =
        Source { delimiter: Some(corner.separator), header_row: Some(1), ..source.clone() };
    let max_chunks = if context.is_preview { 1 } else { usize::MAX };
    let mut part = delimited::read(file, &source, context.progress, max_chunks, |batch| {
        batch.with_first_column_split(',', count)
    })?;
    part.column_names.splice(..1, corner.row_dimensions.iter().map(|&name| name.into()));
    part.format = "Eurostat's TSV".into();
    let mut part = into_matrix(part, count);
    let is_time = corner.column_dimension.to_lowercase().starts_with("time");
    part.hints.layout.column_axis =
        Some(if is_time { "Time" } else { corner.column_dimension }.into());
    part.hints.layout.flag_meanings =
        FLAG_MEANINGS.map(|(letter, meaning)| (letter, meaning.into())).into();
    Ok(part)
}
