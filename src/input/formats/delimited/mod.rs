//! Reads one file of delimited text: a stream of chunks, parsed in parallel.

pub mod chunks;
pub mod dialect;
pub mod fields;

use std::io::Read;

use crate::host::threads::prelude::*;
use crate::input::files::File;
use crate::input::files::encoding::Decoded;
use crate::input::formats::delimited::chunks::{UnclosedQuote, whole_rows};
use crate::input::formats::delimited::dialect::{Dialect, Header};
use crate::input::limits::LONGEST_ROW_MB;
use crate::input::table::batch::{Batch, Cells};
use crate::input::table::{Numerals, Part};
use crate::input::{Diagnostics, Error, Source};
use crate::wording::{counted, listed};
use crate::work::Progress;

const CHUNK_BYTES: usize = 1 << 21;

struct Chunk {
    text: String,
    first_line: u64,
}

/// Lines whose number of cells differs from the header's.
#[derive(Default)]
struct Ragged {
    long: Vec<u64>,
    short: Vec<u64>,
}

/// Reads up to `most_chunks`, and keeps what `digest` makes of each.
pub fn read<T: Send>(
    file: &File,
    mut decoded: Decoded<impl Read + Send>,
    source: &Source,
    progress: &Progress,
    most_chunks: usize,
    digest: impl Fn(Batch) -> T + Sync,
) -> Result<Part<T>, Error> {
    let failed = |cause| file.unreadable(cause);
    let encoding = decoded.encoding();
    let mut head = String::new();
    decoded.append_to(&mut head, CHUNK_BYTES).map_err(failed)?;
    if head.bytes().take(4096).filter(|&byte| byte == 0).count() > 8 {
        return Err(Error::NotText { file: file.name.clone(), kind: "binary data" });
    }
    let (dialect, header) = shape_of(file, source, &head)?;
    let first_line = 1 + dialect.count_lines(&head[..header.data_offset]);
    let pending = Chunk { text: head.split_off(header.data_offset), first_line };

    let mut chunker =
        Chunker { file, decoded, dialect, pending, is_growing: source.watch.is_some() };
    let mut parsed = std::iter::from_fn(|| chunker.next(progress).transpose())
        .take(most_chunks)
        .par_bridge()
        .map(|chunk| {
            let chunk = chunk?;
            let (batch, ragged) = parse(&chunk, dialect, &header.names);
            Ok((chunk.first_line, (digest(batch), ragged)))
        })
        .collect::<Result<Vec<_>, Error>>()?;
    parsed.sort_by_key(|(first_line, _)| *first_line);
    let mut ragged = Ragged::default();
    let mut batches = Vec::new();
    for (_, (batch, lines)) in parsed {
        batches.push(batch);
        ragged.long.extend(lines.long);
        ragged.short.extend(lines.short);
    }

    let mut diagnostics = report(&file.name, &header, &ragged);
    chunker.decoded.report(&file.name, &mut diagnostics);
    Ok(Part {
        file: file.name.clone(),
        format: format!("{} text separated by {}", encoding.name(), dialect.separator_name()),
        numerals: if dialect.separator == b';' { Numerals::Comma } else { Numerals::Point },
        row_noun: "line",
        usual_stream: None,
        names: header.names,
        batches,
        known: None,
        diagnostics,
    })
}

fn shape_of(file: &File, source: &Source, head: &str) -> Result<(Dialect, Header), Error> {
    let separator = match source.delimiter {
        Some(c) if !c.is_ascii() || "\"\r\n".contains(c) => return Err(Error::BadDelimiter(c)),
        given => given.map(|c| c as u8),
    };
    let (dialect, declaration) = Dialect::detect(head, separator);
    let file = file.name.clone();
    let (header, offset) = match source.header_row {
        None => (dialect.header(&head[declaration..], None), declaration),
        Some(0) => (dialect.no_header(&head[declaration..]), declaration),
        Some(line) => match dialect.header(head, Some(line - 1)) {
            None => return Err(Error::NoSuchHeader { file, line }),
            header => (header, 0),
        },
    };
    let header = header.ok_or(Error::Empty { file })?;
    Ok((dialect, Header { data_offset: header.data_offset + offset, ..header }))
}

struct Chunker<'a, R> {
    file: &'a File,
    decoded: Decoded<R>,
    dialect: Dialect,
    pending: Chunk,
    /// Whether the last row may be half written. It then waits for its line end.
    is_growing: bool,
}

impl<R: Read> Chunker<'_, R> {
    fn next(&mut self, progress: &Progress) -> Result<Option<Chunk>, Error> {
        let Chunk { text, first_line } = &mut self.pending;
        let file = || self.file.name.clone();
        loop {
            if progress.is_cancelled() {
                return Err(Error::Cancelled);
            }
            let is_last = self.decoded.is_finished;
            let length = whole_rows(text.as_bytes(), self.dialect, is_last && !self.is_growing)
                .map_err(|UnclosedQuote(offset)| Error::UnclosedQuote {
                    file: file(),
                    line: *first_line + self.dialect.count_lines(&text[..offset]),
                })?;
            if length > 0 {
                let rest = text.split_off(length);
                let chunk = Chunk { text: std::mem::replace(text, rest), first_line: *first_line };
                *first_line += self.dialect.count_lines(&chunk.text);
                return Ok(Some(chunk));
            } else if is_last {
                return Ok(None);
            } else if text.len() > LONGEST_ROW_MB << 20 {
                let (line, most_mb) = (*first_line, LONGEST_ROW_MB);
                return Err(Error::RowTooLong { file: file(), line, most_mb });
            }
            let more = CHUNK_BYTES.max(text.len() / 4);
            self.decoded.append_to(text, more).map_err(|cause| self.file.unreadable(cause))?;
        }
    }
}

fn parse(chunk: &Chunk, dialect: Dialect, names: &[String]) -> (Batch, Ragged) {
    let width = names.len();
    let named = names.iter().rposition(|name| !name.is_empty()).map_or(width, |last| last + 1);
    let mut columns = vec![Cells::default(); width];
    let mut lines = Vec::new();
    let mut ragged = Ragged::default();
    let (mut rest, mut record, mut next_line) = (&*chunk.text, Vec::new(), chunk.first_line);
    while !rest.is_empty() {
        let (line, (length, line_ends)) = (next_line, fields::split(rest, dialect, &mut record));
        (rest, next_line) = (&rest[length..], line + line_ends);

        let cells = || record.iter().map(|cell| cell.trim());
        let repeats_header = || cells().eq(names.iter().map(String::as_str));
        if cells().all(str::is_empty) || repeats_header() {
            continue;
        }
        if record.len() > width && cells().skip(width).any(|cell| !cell.is_empty()) {
            ragged.long.push(line);
            continue;
        }
        if record.len() < named {
            ragged.short.push(line);
        }
        for (column, cell) in columns.iter_mut().zip(cells().chain(std::iter::repeat(""))) {
            column.push(cell);
        }
        lines.push(line);
    }
    (Batch::new(columns, lines), ragged)
}

fn report(file: &str, header: &Header, ragged: &Ragged) -> Diagnostics {
    let mut diagnostics = Diagnostics::default();
    let lines = |lines: &[u64]| {
        let numbers: Vec<String> = lines.iter().map(u64::to_string).collect();
        format!("line{} {}", if lines.len() == 1 { "" } else { "s" }, listed(&numbers, 5))
    };
    if header.title_lines > 0 {
        diagnostics.guess(format!(
            "{file}: took {} above the header as a title (--header-row changes that).",
            counted(header.title_lines as u64, "line")
        ));
    }
    if header.is_missing {
        diagnostics
            .guess(format!("{file} has no header: its columns are \"column 1\", \"column 2\"…"));
    }
    if !ragged.long.is_empty() {
        diagnostics.warn(format!(
            "{file}: left out {} with more cells than the header ({}). Quote cells that hold the \
             separator.",
            counted(ragged.long.len() as u64, "row"),
            lines(&ragged.long)
        ));
    }
    if !ragged.short.is_empty() {
        diagnostics.warn(format!(
            "{file}: {} with fewer cells than the header ({}); the rest count as empty.",
            counted(ragged.short.len() as u64, "row"),
            lines(&ragged.short)
        ));
    }
    diagnostics
}
