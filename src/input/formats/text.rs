//! Gives a reader a file's text: whole or as a stream, with `\n` for line ends, and only its start
//! for a preview.

use std::io::{self, BufRead, Read};

use super::ReadContext;
use crate::input::files::File;
use crate::input::files::encoding::TextReader;
use crate::input::table::TablePart;
use crate::input::{Error, Source};

pub const PREVIEW_BYTES: usize = 2 << 20;
const BLOCK_BYTES: usize = 1 << 20;

/// The start of a file.
pub struct Head {
    pub text: String,
    pub is_whole: bool,
}

impl Head {
    pub fn read(source: &Source, file: &File, max_bytes: usize) -> Result<Self, Error> {
        let bytes = file.read_bytes(max_bytes as u64)?;
        let text = source.read_text(&File::from_bytes(&file.name, &bytes), usize::MAX)?;
        Ok(Self { text: with_line_feeds(text), is_whole: bytes.len() < max_bytes })
    }

    /// Without a last line that is cut short, unless that is the only one.
    pub fn whole_lines(&self) -> &str {
        match self.text.rfind('\n') {
            Some(end) if !self.is_whole && end * 2 > self.text.len() => &self.text[..=end],
            _ => &self.text,
        }
    }
}

/// Whether most lines end in a carriage return alone, as on old Macs.
pub fn has_bare_returns(text: &[u8]) -> bool {
    let head = &text[..text.len().min(BLOCK_BYTES)];
    let bare = memchr::memchr_iter(b'\r', head)
        .filter(|&offset| !matches!(head.get(offset + 1), Some(b'\n' | b'\r')));
    bare.count() > memchr::memchr_iter(b'\n', head).count()
}

pub fn with_line_feeds(text: String) -> String {
    if has_bare_returns(text.as_bytes()) { replace_returns(&text) } else { text }
}

fn replace_returns(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}

/// For a reader that needs all its text at once.
pub fn parse(
    source: &Source,
    file: &File,
    context: ReadContext,
    parse: impl FnOnce(&str) -> Result<TablePart, Error>,
) -> Result<TablePart, Error> {
    if context.is_preview {
        return parse(Head::read(source, file, PREVIEW_BYTES)?.whole_lines());
    }
    parse_whole(source, file, context, parse)
}

/// As [`parse`], but reads the whole file even for a preview.
pub fn parse_whole(
    source: &Source,
    file: &File,
    context: ReadContext,
    parse: impl FnOnce(&str) -> Result<TablePart, Error>,
) -> Result<TablePart, Error> {
    let mut reader = source.open_text(file, context.progress)?;
    let mut text = String::new();
    reader.append_to(&mut text, usize::MAX).map_err(|cause| file.read_error(cause))?;
    let mut part = parse(&with_line_feeds(text))?;
    reader.warn_of_replaced_bytes(&file.name, &mut part.diagnostics);
    Ok(part)
}

/// For a reader that takes its text piece by piece, in UTF-8.
pub fn stream(
    source: &Source,
    file: &File,
    context: ReadContext,
    parse: impl FnOnce(&mut dyn BufRead) -> Result<TablePart, Error>,
) -> Result<TablePart, Error> {
    if context.is_preview {
        return parse(&mut Head::read(source, file, PREVIEW_BYTES)?.whole_lines().as_bytes());
    }
    let reader = source.open_text(file, context.progress)?;
    let mut stream = Utf8Stream { reader, block: String::new(), position: 0, has_returns: None };
    let mut part = parse(&mut stream)?;
    stream.reader.warn_of_replaced_bytes(&file.name, &mut part.diagnostics);
    Ok(part)
}

struct Utf8Stream<R> {
    reader: TextReader<R>,
    block: String,
    position: usize,
    /// Whether lines end in a carriage return alone, once the first block has shown it.
    has_returns: Option<bool>,
}

impl<R: Read> BufRead for Utf8Stream<R> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.position == self.block.len() {
            self.block.clear();
            self.position = 0;
            self.reader.append_to(&mut self.block, BLOCK_BYTES)?;
            if *self.has_returns.get_or_insert_with(|| has_bare_returns(self.block.as_bytes())) {
                self.block = replace_returns(&self.block);
            }
        }
        Ok(&self.block.as_bytes()[self.position..])
    }

    fn consume(&mut self, count: usize) {
        self.position += count;
    }
}

impl<R: Read> Read for Utf8Stream<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(buffer)?;
        self.consume(count);
        Ok(count)
    }
}
