//! Tells a file's format by its content, whatever its name, and hands it to that format's reader.

pub mod delimited;
pub mod exports;
pub mod football;
pub mod json;
pub mod parquet;
pub mod workbook;

use std::io::Read;

use crate::input::files::encoding::{self, Decoded};
use crate::input::files::{Content, File};
use crate::input::formats::exports::{slack, twitter, whatsapp};
use crate::input::table::Part;
use crate::input::{Error, Source};
use crate::work::Progress;

const HEAD_BYTES: u64 = 1 << 13;

#[derive(Clone, Copy, PartialEq)]
pub enum Format {
    Delimited,
    Json,
    Twitter,
    WhatsApp,
    Slack,
    Workbook,
    Parquet,
}

/// How another program would have to read the files.
#[derive(serde::Serialize)]
#[serde(tag = "format", rename_all = "lowercase")]
pub enum Layout {
    Csv { sep: char, encoding: &'static str },
    Json,
    Parquet,
}

impl Source {
    /// That of the first file. None for a format that only twinriver reads.
    pub fn layout(&self) -> Result<Option<Layout>, Error> {
        let (files, uncounted) =
            (crate::input::gather(self, &mut Default::default())?, Progress::default());
        let Some(file) = files.first().filter(|file| file.path().is_some()) else {
            return Ok(None);
        };
        Ok(match self.format(file)? {
            Format::Delimited => {
                let (dialect, _) = crate::input::formats::delimited::dialect::Dialect::detect(
                    &self.text(file, 1 << 20)?,
                    None,
                );
                let encoding = self.decode(file, &uncounted)?.encoding().name();
                Some(Layout::Csv {
                    sep: self.delimiter.unwrap_or(dialect.separator.into()),
                    encoding,
                })
            }
            Format::Json => Some(Layout::Json),
            Format::Parquet => Some(Layout::Parquet),
            _ => None,
        })
    }

    pub(in crate::input) fn format(&self, file: &File) -> Result<Format, Error> {
        const FOREIGN: &[(&[u8], &str)] = &[
            (b"%PDF", "a PDF document"),
            (b"\x89PNG", "a picture"),
            (b"\xff\xd8\xff", "a picture"),
            (b"SQLite format 3", "an SQLite database"),
            (b"ARROW1", "an Arrow file"),
            (b"BZh91AY", "packed with bzip2"),
            (b"\xfd7zXZ", "packed with xz"),
        ];
        let head = file.bytes(HEAD_BYTES)?;
        if let Some((_, kind)) = FOREIGN.iter().find(|(magic, _)| head.starts_with(magic)) {
            return Err(Error::NotText { file: file.name.clone(), kind });
        }
        let text =
            encoding::detect(&head[..]).map_err(|cause| file.unreadable(cause))?.decode(&head).0;
        let start: String =
            text.chars().filter(|c| !c.is_whitespace()).take(14).collect::<String>().to_lowercase();
        let opens = |openings: &[&str]| openings.iter().any(|opening| start.starts_with(opening));
        Ok(match () {
            () if matches!(file.content, Content::Slack(_)) => Format::Slack,
            () if head.starts_with(b"PK\x03\x04") || head.starts_with(b"\xd0\xcf\x11\xe0") => {
                Format::Workbook
            }
            () if head.starts_with(b"PAR1\x15")
                || head.starts_with(b"PAR1") && head.contains(&0) =>
            {
                Format::Parquet
            }
            () if self.delimiter.is_some() && !opens(&["{\"", "[{"]) => Format::Delimited,
            () if opens(&["{\"", "{}", "[{", "[]", "[[", "[null"]) => Format::Json,
            () if opens(&["window.ytd."]) => Format::Twitter,
            () if opens(&["<!doctypehtml", "<html"]) => {
                return Err(Error::NotText { file: file.name.clone(), kind: "a web page" });
            }
            () if whatsapp::is_chat(&text) => Format::WhatsApp,
            () => Format::Delimited,
        })
    }

    pub(in crate::input) fn decode<'a>(
        &self,
        file: &'a File,
        progress: &'a Progress,
    ) -> Result<Decoded<impl Read + Send + 'a>, Error> {
        let failed = |cause| file.unreadable(cause);
        let encoding = match &self.encoding {
            Some(label) => {
                encoding::named(label).ok_or_else(|| Error::UnknownEncoding(label.clone()))?
            }
            None => file.open(&Progress::default()).and_then(encoding::detect).map_err(failed)?,
        };
        Ok(Decoded::new(file.open(progress).map_err(failed)?, encoding))
    }

    /// Up to `most` bytes of a file, decoded.
    pub(in crate::input) fn text(&self, file: &File, most: usize) -> Result<String, Error> {
        let (start, mut text, uncounted) = (
            File::holding(&file.name, &file.bytes(most as u64)?),
            String::new(),
            Progress::default(),
        );
        self.decode(&start, &uncounted)?
            .append_to(&mut text, usize::MAX)
            .map_err(|cause| file.unreadable(cause))?;
        Ok(text)
    }

    /// A preview is the start of the file, where its format allows stopping.
    pub(in crate::input) fn read_one(
        &self,
        file: &File,
        progress: &Progress,
        is_preview: bool,
    ) -> Result<Part, Error> {
        let of_text = |read: &dyn Fn(&str) -> Result<Part, Error>| {
            let (mut decoded, mut text) = (self.decode(file, progress)?, String::new());
            decoded.append_to(&mut text, usize::MAX).map_err(|cause| file.unreadable(cause))?;
            let mut part = read(&text)?;
            decoded.report(&file.name, &mut part.diagnostics);
            Ok(part)
        };
        let reading =
            Reading { file: &file.name, progress, is_preview, is_growing: self.watch.is_some() };
        if let Content::Columns(columns) = &file.content {
            return columns.read(reading);
        }
        let format = self.format(file)?;
        let mut part = match format {
            Format::Delimited => delimited::read(
                file,
                self.decode(file, progress)?,
                self,
                progress,
                if is_preview { 1 } else { usize::MAX },
                |batch| batch,
            ),
            Format::Json => of_text(&|text| json::read(reading, text)),
            Format::Twitter => of_text(&|text| twitter::read(reading, text)),
            Format::WhatsApp => of_text(&|text| Ok(whatsapp::read(&file.name, text))),
            Format::Slack => slack::read(file, reading),
            Format::Workbook => workbook::read(file, self, reading),
            Format::Parquet => parquet::read(file, reading),
        }?;
        if self.worksheet.is_some() && format != Format::Workbook {
            part.diagnostics
                .warn(format!("{} is no workbook, so --worksheet does nothing.", file.name));
        }
        Ok(part)
    }
}

/// What every format's reader is told.
#[derive(Clone, Copy)]
pub struct Reading<'a> {
    pub file: &'a str,
    pub progress: &'a Progress,
    pub is_preview: bool,
    /// Whether its last line may be half written.
    pub is_growing: bool,
}

impl Reading<'_> {
    pub fn most_rows(self) -> usize {
        if self.is_preview { 5000 } else { usize::MAX }
    }

    pub fn check(self) -> Result<(), Error> {
        if self.progress.is_cancelled() { Err(Error::Cancelled) } else { Ok(()) }
    }
}
