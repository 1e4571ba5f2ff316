//! A member of a zip archive as a stream, so that a preview unpacks only its start.

use std::io::{self, BufReader, Read, Seek, SeekFrom};
use std::sync::Arc;

use flate2::CrcReader;
use zip::{CompressionMethod, ZipArchive};

use super::{Content, File};
use crate::host;
use crate::input::Error;
use crate::input::limits::LimitedReader;

pub trait ReadSeek: Read + Seek + Send {}
impl<T: Read + Seek + Send> ReadSeek for T {}

/// A file's bytes as they are stored. Content that is not stored on its own has none.
pub fn open_stored(content: &Content) -> io::Result<Box<dyn ReadSeek>> {
    Ok(match content {
        Content::OnDisk(path) => Box::new(BufReader::new(host::files::open(path)?)),
        Content::InMemory(bytes) => Box::new(io::Cursor::new(bytes.clone())),
        _ => Box::new(io::empty()),
    })
}

#[derive(Clone)]
pub struct Member {
    archive: Arc<File>,
    start: u64,
    packed_size: u64,
    pub size: u64,
    is_deflated: bool,
    checksum: u32,
}

impl Member {
    pub fn file(
        file: &File,
        archive: &mut ZipArchive<Box<dyn ReadSeek>>,
        member: &str,
    ) -> Result<File, Error> {
        let name = format!("{}/{member}", file.name);
        let damaged = |cause: String| Error::Damaged {
            file: name.clone(),
            kind: "a part of a zip archive",
            cause,
        };
        // This fails for a password, and for any compression but deflate.
        let entry = archive.by_name(member).map_err(|cause| damaged(cause.to_string()))?;
        let member = Self {
            archive: Arc::new(file.clone()),
            start: entry.data_start().ok_or_else(|| damaged("it has no start".into()))?,
            packed_size: entry.compressed_size(),
            size: entry.size(),
            is_deflated: entry.compression() != CompressionMethod::Stored,
            checksum: entry.crc32(),
        };
        Ok(File { name, content: Content::Member(member) })
    }

    pub fn open(&self) -> io::Result<Box<dyn Read + Send>> {
        let mut stored = open_stored(&self.archive.content)?;
        stored.seek(SeekFrom::Start(self.start))?;
        let packed = stored.take(self.packed_size);
        let unpacked: Box<dyn Read + Send> = if self.is_deflated {
            Box::new(flate2::read::DeflateDecoder::new(packed))
        } else {
            Box::new(packed)
        };
        let checked = CheckedReader { reader: CrcReader::new(unpacked), checksum: self.checksum };
        Ok(Box::new(LimitedReader::new(checked, self.archive.size())))
    }
}

/// Fails at the end if the bytes do not have the checksum.
struct CheckedReader<R> {
    reader: CrcReader<R>,
    checksum: u32,
}

impl<R: Read> Read for CheckedReader<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.reader.read(buffer)?;
        if count == 0 && !buffer.is_empty() && self.reader.crc().sum() != self.checksum {
            return Err(io::Error::other("its checksum in the zip archive is wrong"));
        }
        Ok(count)
    }
}
