//! Input files as streams of uncompressed bytes.

mod archive;
pub mod encoding;
mod folder;
mod gather;
mod pattern;
mod short_text;

use std::borrow::Cow;
use std::io::{self, BufRead, BufReader, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub use encoding::read_settings_file;
pub use gather::gather;
pub use pattern::expand_pattern;

use super::formats::exports::folders::Bundle;
use super::limits::LimitedReader;
use super::{Columns, Error};
use crate::host;
use crate::work::Progress;

pub const ZIP_MAGIC: &[u8] = b"PK\x03\x04";
const GZIP_MAGIC: &[u8] = b"\x1f\x8b";
const ZSTD_MAGIC: &[u8] = b"\x28\xb5\x2f\xfd";

/// The endings of compressed files' names.
const PACKED_SUFFIXES: [&str; 3] = [".gz", ".zst", ".bz2"];

#[derive(Clone)]
pub struct File {
    /// The name used in messages.
    pub name: String,
    pub content: Content,
}

#[derive(Clone)]
pub enum Content {
    OnDisk(PathBuf),
    /// Samples, and pipes, which cannot be read twice.
    InMemory(Arc<[u8]>),
    /// A table from a program that uses the library. It has no bytes.
    Columns(Arc<Columns>),
    /// A file in a zip archive, which is unpacked as it is read.
    Member(archive::Member),
    Bundle(Bundle),
}

impl File {
    pub fn from_bytes(name: &str, bytes: &[u8]) -> Self {
        Self { name: name.into(), content: Content::InMemory(bytes.into()) }
    }

    pub fn on_disk(path: PathBuf) -> Self {
        Self { name: path.display().to_string(), content: Content::OnDisk(path) }
    }

    /// As [`Self::on_disk`], but fails if the file cannot be found.
    pub fn existing(path: &Path) -> Result<Self, Error> {
        host::files::size(path).map_err(|cause| read_error(&path.display().to_string(), cause))?;
        Ok(Self::on_disk(path.into()))
    }

    pub fn path(&self) -> Option<&Path> {
        if let Content::OnDisk(path) = &self.content { Some(path) } else { None }
    }

    pub fn paths(&self) -> Vec<PathBuf> {
        match &self.content {
            Content::OnDisk(path) => vec![path.clone()],
            Content::Bundle(bundle) => bundle.files.iter().flat_map(Self::paths).collect(),
            Content::InMemory(_) | Content::Columns(_) | Content::Member(_) => Vec::new(),
        }
    }

    /// In the units that progress counts: bytes as stored, or rows for typed columns.
    pub fn size(&self) -> u64 {
        match &self.content {
            Content::OnDisk(path) => host::files::size(path).unwrap_or(0),
            Content::InMemory(bytes) => bytes.len() as u64,
            Content::Columns(columns) => columns.row_count() as u64,
            Content::Member(member) => member.size,
            Content::Bundle(bundle) => bundle.files.iter().map(Self::size).sum(),
        }
    }

    /// Decompresses gzip, zstd and bzip2.
    pub fn open<'a>(&'a self, progress: &'a Progress) -> io::Result<Box<dyn Read + Send + 'a>> {
        let raw: Box<dyn Read + Send> = match &self.content {
            Content::OnDisk(path) => Box::new(host::files::open(path)?),
            Content::InMemory(bytes) => Box::new(&bytes[..]),
            Content::Member(member) => member.open()?,
            Content::Columns(_) | Content::Bundle(_) => Box::new(io::empty()),
        };
        let mut reader = BufReader::with_capacity(1 << 16, ProgressReader { raw, progress });
        let head = reader.fill_buf()?;
        if head.starts_with(GZIP_MAGIC) {
            let decoder = flate2::bufread::MultiGzDecoder::new(reader);
            Ok(Box::new(LimitedReader::new(decoder, self.size())))
        } else if head.starts_with(ZSTD_MAGIC) {
            let mut decoder = zstd::Decoder::with_buffer(reader)?;
            // Large archives of posts are compressed with `--long=31`.
            decoder.window_log_max(31)?;
            Ok(Box::new(LimitedReader::new(decoder, self.size())))
        } else if is_bzip2(head) {
            let decoder = bzip2::bufread::MultiBzDecoder::new(reader);
            Ok(Box::new(LimitedReader::new(decoder, self.size())))
        } else {
            Ok(Box::new(reader))
        }
    }

    /// The start of the decompressed content.
    pub fn read_bytes(&self, max_bytes: u64) -> Result<Vec<u8>, Error> {
        let mut bytes = Vec::new();
        self.open(&Progress::default())
            .and_then(|reader| reader.take(max_bytes).read_to_end(&mut bytes))
            .map_err(|cause| self.read_error(cause))?;
        Ok(bytes)
    }

    pub fn read_error(&self, cause: io::Error) -> Error {
        read_error(&self.name, cause)
    }
}

/// `BZh`, the block size, and the mark of a block or of the stream's end.
fn is_bzip2(head: &[u8]) -> bool {
    head.starts_with(b"BZh") && matches!(head.get(4..10), Some(b"1AY&SY" | b"\x17rE8P\x90"))
}

/// Advances a [`Progress`] by the bytes that are read.
struct ProgressReader<'a, R> {
    raw: R,
    progress: &'a Progress,
}

impl<R: Read> Read for ProgressReader<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.raw.read(buffer)?;
        self.progress.advance(count as u64);
        Ok(count)
    }
}

pub fn read_error(name: &str, cause: io::Error) -> Error {
    match cause.kind() {
        io::ErrorKind::NotFound => Error::NotFound { file: name.into() },
        io::ErrorKind::FileTooLarge => Error::UnpacksTooLarge { file: name.into() },
        _ => Error::Unreadable { file: name.into(), cause },
    }
}

/// The last component of a path, or the whole path if it has none.
pub fn file_name(path: &Path) -> Cow<'_, str> {
    path.file_name().unwrap_or(path.as_os_str()).to_string_lossy()
}
