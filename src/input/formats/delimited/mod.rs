//! Reads one file of delimited text, as a stream of chunks that are parsed in parallel.

mod block;
mod body;
mod chunks;
mod dialect;
mod fields;
mod header;
mod tier_names;
mod tiers;

use body::Footer;
use chunks::{CHUNK_BYTES, Chunk, Chunker};
use dialect::DetectedDialect;
pub use dialect::Dialect;
use header::Header;

use crate::host::threads::prelude::*;
use crate::input::files::File;
use crate::input::table::{DecimalHint, TablePart};
use crate::input::{Batch, Cells, Diagnostics, Error, Source};
use crate::wording::{format_count, format_list, quoted};
use crate::work::Progress;

/// The lines whose number of cells differs from the header's.
#[derive(Default)]
struct RaggedLines {
    too_long: Vec<u64>,
    too_short: Vec<u64>,
}

struct ParsedChunk<T> {
    first_line: u64,
    batch: T,
    ragged: RaggedLines,
    footer: Option<Footer>,
}

/// Reads up to `max_chunks` chunks, and keeps what `convert` returns for each one's batch.
pub fn read<T: Send>(
    file: &File,
    source: &Source,
    progress: &Progress,
    max_chunks: usize,
    convert: impl Fn(Batch) -> T + Sync,
) -> Result<TablePart<T>, Error> {
    let mut reader = source.open_text(file, progress)?;
    let encoding = reader.encoding();
    let mut head = String::new();
    reader.append_to(&mut head, CHUNK_BYTES).map_err(|cause| file.read_error(cause))?;
    if is_binary(&head) {
        return Err(Error::UnsupportedFormat { file: file.name.clone(), kind: "binary data" });
    }
    let (dialect, header) = dialect_and_header(file, source, &head)?;
    let first_line = 1 + dialect.count_lines(&head[..header.data_offset]);
    let pending = Chunk { text: head.split_off(header.data_offset), first_line, is_last: false };

    let mut chunker =
        Chunker { file, reader, dialect, pending, is_growing: source.watch.is_some() };
    let mut chunks = std::iter::from_fn(|| chunker.next_chunk(progress).transpose())
        .take(max_chunks)
        .par_bridge()
        .map(|chunk| {
            let ParsedChunk { first_line, batch, ragged, footer } =
                parse(&chunk?, dialect, &header);
            Ok(ParsedChunk { first_line, batch: convert(batch), ragged, footer })
        })
        .collect::<Result<Vec<_>, Error>>()?;
    chunks.sort_by_key(|chunk| chunk.first_line);
    let footer = chunks.last_mut().and_then(|chunk| chunk.footer.take());
    let mut ragged = RaggedLines::default();
    let mut batches = Vec::new();
    for chunk in chunks {
        batches.push(chunk.batch);
        ragged.too_long.extend(chunk.ragged.too_long);
        ragged.too_short.extend(chunk.ragged.too_short);
    }

    let mut diagnostics = diagnose(&file.name, &header, &ragged, footer);
    chunker.reader.warn_of_replaced_bytes(&file.name, &mut diagnostics);
    let has_semicolons = dialect.separator == b';';
    Ok(TablePart {
        file: file.name.clone(),
        format: format!("{} text separated by {}", encoding.name(), dialect.separator_name()),
        decimal_hint: if has_semicolons { DecimalHint::Comma } else { DecimalHint::Point },
        row_noun: "line",
        hints: header.hints,
        column_names: header.names,
        batches,
        schema: None,
        diagnostics,
    })
}

fn is_binary(head: &str) -> bool {
    head.bytes().take(4096).filter(|&byte| byte == 0).count() > 8
}

/// Follows `--delimiter` and `--header-row` where they are given, and detects the rest.
fn dialect_and_header(
    file: &File,
    source: &Source,
    head: &str,
) -> Result<(Dialect, Header), Error> {
    let separator = match source.delimiter {
        Some(c) if !c.is_ascii() || "\"\r\n".contains(c) => return Err(Error::BadDelimiter(c)),
        given => given.map(|c| c as u8),
    };
    let DetectedDialect { dialect, declaration_bytes } = Dialect::detect(head, separator);
    let file = file.name.clone();
    let after_declaration = &head[declaration_bytes..];
    let header = match source.header_row {
        None => Header::detect(after_declaration, dialect),
        Some(0) => Header::absent(after_declaration, dialect),
        // The user's line number includes a `sep=` line.
        Some(line) => {
            let header = Header::on_line(head, dialect, line);
            return Ok((dialect, header.ok_or(Error::NoSuchHeader { file, line })?));
        }
    };
    let mut header = header.ok_or(Error::Empty { file })?;
    header.data_offset += declaration_bytes;
    Ok((dialect, header))
}

/// Skips blank rows, repeats of the header, rows with too many cells, and notes under a table of
/// numbers.
fn parse(chunk: &Chunk, dialect: Dialect, header: &Header) -> ParsedChunk<Batch> {
    let Header { names, body, .. } = header;
    let footer =
        body.as_ref().filter(|_| chunk.is_last).and_then(|body| body.footer(&chunk.text, dialect));
    let width = names.len();
    // Unnamed columns at the end come from trailing separators, which a row need not repeat.
    let required_width =
        names.iter().rposition(|name| !name.is_empty()).map_or(width, |last| last + 1);
    let mut columns = vec![Cells::default(); width];
    let mut lines = Vec::new();
    let mut ragged = RaggedLines::default();
    let mut record = Vec::new();
    let mut rest = &chunk.text[..footer.as_ref().map_or(chunk.text.len(), |footer| footer.offset)];
    let mut next_line = chunk.first_line;
    while !rest.is_empty() {
        let line = next_line;
        let extent = fields::split_row(rest, dialect, &mut record);
        rest = &rest[extent.bytes..];
        next_line += extent.line_ends;

        let cells = || record.iter().map(|cell| cell.trim());
        let repeats_header = || {
            cells().eq(names.iter().map(String::as_str))
                || body.as_ref().is_some_and(|body| body.repeats_header(&record))
        };
        if cells().all(str::is_empty) || repeats_header() {
            continue;
        }
        if record.len() > width && cells().skip(width).any(|cell| !cell.is_empty()) {
            ragged.too_long.push(line);
            continue;
        }
        let is_heading = header.hints.layout.is_report && record.len() == 1;
        if record.len() < required_width && !is_heading {
            ragged.too_short.push(line);
        }
        for (column, cell) in columns.iter_mut().zip(cells().chain(std::iter::repeat(""))) {
            column.push(cell);
        }
        lines.push(line);
    }
    ParsedChunk { first_line: chunk.first_line, batch: Batch::new(columns, lines), ragged, footer }
}

fn diagnose(
    file: &str,
    header: &Header,
    ragged: &RaggedLines,
    footer: Option<Footer>,
) -> Diagnostics {
    let mut diagnostics = Diagnostics::default();
    let list_lines = |lines: &[u64]| {
        let numbers: Vec<String> = lines.iter().map(u64::to_string).collect();
        format!("line{} {}", if lines.len() == 1 { "" } else { "s" }, format_list(&numbers, 5))
    };
    if header.title_lines > 0 {
        diagnostics.guess(format!(
            "{file}: took {} above the header as a title (--header-row changes that).",
            format_count(header.title_lines as u64, "line")
        ));
    }
    if let Some(count) = header.row_count {
        diagnostics.guess(format!("{file}: took {count} lines as the header."));
    }
    if let Some(Footer { row_count, first_text, .. }) = footer {
        diagnostics.guess(format!(
            "{file}: took {} from {} on as notes under the table.",
            format_count(row_count, "line"),
            quoted(&first_text)
        ));
    }
    if header.is_missing {
        diagnostics
            .guess(format!("{file} has no header: its columns are \"column 1\", \"column 2\"…"));
    }
    if !ragged.too_long.is_empty() {
        diagnostics.warn(format!(
            "{file}: left out {} with more cells than the header ({}). Quote cells that hold the \
             separator.",
            format_count(ragged.too_long.len() as u64, "row"),
            list_lines(&ragged.too_long)
        ));
    }
    if !ragged.too_short.is_empty() {
        diagnostics.warn(format!(
            "{file}: {} with fewer cells than the header ({}); the rest count as empty.",
            format_count(ragged.too_short.len() as u64, "row"),
            list_lines(&ragged.too_short)
        ));
    }
    diagnostics
}
