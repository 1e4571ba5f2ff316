//! Cuts delimited text between rows, so that the chunks can be parsed in parallel.
//!
//! A line end inside a quoted cell does not end a row. Finding those takes only a scan for
//! quotation marks, which is many times faster than parsing.

use std::io::Read;

use super::dialect::Dialect;
use crate::input::Error;
use crate::input::files::File;
use crate::input::files::encoding::TextReader;
use crate::input::limits::MAX_ROW_MB;
use crate::work::Progress;

pub const CHUNK_BYTES: usize = 1 << 21;

/// Text that starts at the start of a row.
pub struct Chunk {
    pub text: String,
    pub first_line: u64,
    /// Whether the file ends with it.
    pub is_last: bool,
}

pub struct Chunker<'a, R> {
    pub file: &'a File,
    pub reader: TextReader<R>,
    pub dialect: Dialect,
    /// Text that has been decoded but not yet returned.
    pub pending: Chunk,
    /// Whether the file is still being written. A last row without a line end is then left out.
    pub is_growing: bool,
}

impl<R: Read> Chunker<'_, R> {
    /// The next whole rows, or None at the end of the file.
    pub fn next_chunk(&mut self, progress: &Progress) -> Result<Option<Chunk>, Error> {
        let Chunk { text, first_line, .. } = &mut self.pending;
        loop {
            if progress.is_cancelled() {
                return Err(Error::Cancelled);
            }
            let is_complete = self.reader.is_finished && !self.is_growing;
            let length = match whole_rows_length(text.as_bytes(), self.dialect, is_complete) {
                Ok(length) => length,
                Err(UnclosedQuote(offset)) => {
                    let line = *first_line + self.dialect.count_lines(&text[..offset]);
                    return Err(Error::UnclosedQuote { file: self.file.name.clone(), line });
                }
            };
            if length > 0 {
                let rest = text.split_off(length);
                let chunk = Chunk {
                    text: std::mem::replace(text, rest),
                    first_line: *first_line,
                    is_last: is_complete,
                };
                *first_line += self.dialect.count_lines(&chunk.text);
                return Ok(Some(chunk));
            }
            if self.reader.is_finished {
                return Ok(None);
            }
            if text.len() > MAX_ROW_MB << 20 {
                let file = self.file.name.clone();
                return Err(Error::RowTooLong { file, line: *first_line, max_mb: MAX_ROW_MB });
            }
            let more_bytes = CHUNK_BYTES.max(text.len() / 4);
            self.reader.append_to(text, more_bytes).map_err(|cause| self.file.read_error(cause))?;
        }
    }
}

/// The offset of an opening quotation mark whose cell would swallow the rows after it.
#[derive(Debug, PartialEq)]
struct UnclosedQuote(usize);

/// The length of the whole rows at the start of `text`. If `is_complete`, no more text follows, so
/// the last row needs no line end.
fn whole_rows_length(
    text: &[u8],
    dialect: Dialect,
    is_complete: bool,
) -> Result<usize, UnclosedQuote> {
    let Dialect { separator, line_end, .. } = dialect;
    let after_last_line_end = |start: usize, end: usize| {
        memchr::memrchr(line_end, &text[start..end]).map(|offset| start + offset + 1)
    };
    let mut boundary = 0;
    let mut unquoted_start = 0;
    let mut quotes = memchr::memchr_iter(b'"', text);
    while let Some(open) = quotes.next() {
        let starts_cell = open == 0 || text[open - 1] == separator || text[open - 1] == line_end;
        if !starts_cell {
            continue;
        }
        boundary = after_last_line_end(unquoted_start, open).unwrap_or(boundary);
        let close = loop {
            match quotes.next() {
                // A doubled mark is an escaped one.
                Some(quote) if text.get(quote + 1) == Some(&b'"') => {
                    quotes.next();
                }
                Some(quote) => break quote,
                None if is_complete => return Err(UnclosedQuote(open)),
                None => return Ok(boundary),
            }
        };
        let next_byte = text[close + 1..].iter().find(|&&byte| byte == separator || byte != b' ');
        let ends_cell = next_byte.is_none_or(|byte| [separator, b'\n', b'\r'].contains(byte));
        if !ends_cell && text[open..close].contains(&line_end) {
            return Err(UnclosedQuote(open));
        }
        unquoted_start = close + 1;
    }
    if is_complete {
        return Ok(text.len());
    }
    Ok(after_last_line_end(unquoted_start, text.len()).unwrap_or(boundary))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    const COMMAS: Dialect = Dialect { separator: b',', line_end: b'\n', is_aligned: false };

    proptest! {
        #[test]
        fn any_prefix_is_cut_after_its_last_whole_row(
            rows in prop::collection::vec(prop::collection::vec("[a,\"\n ]{0,5}", 2), 1..8),
            cut in any::<prop::sample::Index>(),
        ) {
            let mut text = Vec::new();
            let mut ends = vec![0];
            for row in &rows {
                let mut writer = csv::Writer::from_writer(&mut text);
                writer.write_record(row).unwrap();
                drop(writer);
                ends.push(text.len());
            }
            let cut = cut.index(text.len() + 1);
            let expected = ends.into_iter().rfind(|&end| end <= cut).unwrap();
            prop_assert_eq!(whole_rows_length(&text[..cut], COMMAS, false), Ok(expected));
        }
    }

    #[test]
    fn a_stray_quote_is_found_even_when_a_later_one_closes_it() {
        assert_eq!(whole_rows_length(b"a,\"b\nc,d\n", COMMAS, true), Err(UnclosedQuote(2)));
        assert_eq!(whole_rows_length(b"a,\"b\nc,\"d\"\n", COMMAS, true), Err(UnclosedQuote(2)));
        assert_eq!(whole_rows_length(b"a,5\" nail\nc,d\ne", COMMAS, false), Ok(14));
    }
}
