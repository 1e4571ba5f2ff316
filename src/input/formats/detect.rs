//! Detects a file's format from its content, whatever its name.

use super::delimited::Dialect;
use super::{ReadContext, Reader, exports, json, tables, text};
use crate::input::files::{Content, File, ZIP_MAGIC, encoding, gather};
use crate::input::{Diagnostics, Error, Source, Table};
use crate::work::Progress;

const HEAD_BYTES: u64 = 1 << 13;
/// The container of `.xls` workbooks.
const OLE_MAGIC: &[u8] = b"\xd0\xcf\x11\xe0";
const TAR_MAGIC_OFFSET: usize = 257;
/// The first bytes of formats that cannot be read, and what the error calls them.
const UNSUPPORTED: &[(&[u8], &str)] = &[
    (b"%PDF", "a PDF document"),
    (b"\x89PNG", "a picture"),
    (b"\xff\xd8\xff", "a picture"),
    (b"SQLite format 3", "an SQLite database"),
    (b"ARROW1", "an Arrow file"),
    (b"\xfd7zXZ", "packed with xz"),
];

#[derive(Clone, Copy, PartialEq)]
pub enum Format {
    Delimited,
    Json,
    /// Several files of an export, which make one table.
    Bundle,
    Workbook,
    Parquet,
    Listed(&'static Reader),
}

/// How another program would have to read the files.
#[derive(serde::Serialize)]
#[serde(tag = "format", rename_all = "lowercase")]
pub enum FileLayout {
    Csv { sep: char, encoding: &'static str },
    Json,
    Parquet,
}

impl Source {
    /// The first file's layout. None if it is not on disk, or has a format that only twinriver
    /// reads.
    pub fn file_layout(&self) -> Result<Option<FileLayout>, Error> {
        let files = gather(self, &mut Diagnostics::default())?;
        let Some(file) = files.first().filter(|file| file.path().is_some()) else {
            return Ok(None);
        };
        Ok(match self.detect_format(file)? {
            Format::Delimited => {
                let dialect = Dialect::detect(&self.read_text(file, 1 << 20)?, None).dialect;
                let encoding = self.open_text(file, &Progress::default())?.encoding().name();
                let sep = self.delimiter.unwrap_or(dialect.separator.into());
                Some(FileLayout::Csv { sep, encoding })
            }
            Format::Json => Some(FileLayout::Json),
            Format::Parquet => Some(FileLayout::Parquet),
            _ => None,
        })
    }

    /// A preview with only the columns that another program would find in the files.
    pub fn preview_as_stored(&self) -> Result<Table, Error> {
        let files = gather(self, &mut Diagnostics::default())?;
        match files.first() {
            Some(file) if self.detect_format(file)? == Format::Json => {
                let progress = &Progress::default();
                let context =
                    ReadContext { file: &file.name, progress, is_preview: true, is_growing: false };
                Table::from_part(json::preview_as_stored(self, file, context)?, self.decimal)
            }
            _ => self.preview(),
        }
    }

    pub(in crate::input) fn detect_format(&self, file: &File) -> Result<Format, Error> {
        let head = file.read_bytes(HEAD_BYTES)?;
        if let Some((_, kind)) = UNSUPPORTED.iter().find(|(magic, _)| head.starts_with(magic)) {
            return Err(Error::UnsupportedFormat { file: file.name.clone(), kind });
        }
        if head.get(TAR_MAGIC_OFFSET..).is_some_and(|rest| rest.starts_with(b"ustar"))
            && head.contains(&0)
        {
            return Err(Error::Settings(format!(
                "{} is a tar archive, which twinriver cannot read. Unpack it and name the folder.",
                file.name
            )));
        }
        if matches!(file.content, Content::Bundle(_)) {
            return Ok(Format::Bundle);
        }
        if head.starts_with(ZIP_MAGIC) || head.starts_with(OLE_MAGIC) {
            return Ok(Format::Workbook);
        }
        // The magic bytes alone could be the name of a text file's first column.
        if head.starts_with(b"PAR1\x15") || (head.starts_with(b"PAR1") && head.contains(&0)) {
            return Ok(Format::Parquet);
        }
        let encoding = encoding::detect(&head[..]).map_err(|cause| file.read_error(cause))?;
        let text = text::with_line_feeds(encoding.decode(&head).0.into_owned());
        // With --delimiter, a log or a chat is read as the user says.
        let exports = if self.delimiter.is_some() { &[] } else { exports::READERS };
        let mut readers = tables::READERS.iter().chain(exports).chain([&super::smi_events::READER]);
        if let Some(reader) = readers.find(|reader| (reader.detect)(&head, &text)) {
            return Ok(Format::Listed(reader));
        }
        self.detect_text_format(&file.name, &text)
    }

    fn detect_text_format(&self, file: &str, head: &str) -> Result<Format, Error> {
        let start: String = head.chars().filter(|c| !c.is_whitespace()).take(14).collect();
        let start = start.to_lowercase();
        let starts_with = |prefixes: &[&str]| prefixes.iter().any(|text| start.starts_with(text));
        if self.delimiter.is_some() && !starts_with(&["{\"", "[{"]) {
            Ok(Format::Delimited)
        } else if starts_with(&["{\"", "{}", "[{", "[]", "[[", "[null"]) {
            Ok(Format::Json)
        } else if starts_with(&["<!doctypehtml", "<html"]) {
            Err(Error::UnsupportedFormat { file: file.into(), kind: "a web page" })
        } else if starts_with(&["<?xml"]) {
            Err(Error::UnsupportedFormat { file: file.into(), kind: "XML, other than XES or SDMX" })
        } else {
            Ok(Format::Delimited)
        }
    }
}
