//! The format of a cache file, and its writer and reader.
//!
//! A file is a sequence of blocks of bytes, the first of which is the key. An index follows, with a
//! [`Span`] for each block. The file ends with the span of that index.

use std::io::{self, Write};
use std::sync::Arc;

use bytemuck::{Pod, Zeroable};
use bytes::Bytes;
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::{Cacheable, Numbers};
use crate::host::cache::Folder;
use crate::host::threads::prelude::*;

/// The checksum of a larger block is computed in parallel, in chunks of this size.
const CHECKSUM_CHUNK_BYTES: usize = 1 << 22;
/// Each block starts at a multiple of this, so that its numbers are aligned.
const ALIGNMENT: usize = 8;

/// Where a block is in its file, in bytes, and its CRC-32.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct Span {
    start: u64,
    length: u64,
    checksum: u64,
}

/// Appends blocks to a new file.
pub struct Writer<'a> {
    file: &'a mut dyn Write,
    spans: Vec<Span>,
    written_bytes: u64,
    max_bytes: u64,
}

/// Writes a value to its own file, with its key as the first block.
pub(super) fn store(folder: &Folder, key: &str, value: &impl Cacheable) {
    folder.store(key, |file, max_bytes| {
        let mut writer = Writer { file, spans: Vec::new(), written_bytes: 0, max_bytes };
        writer.numbers(key.as_bytes())?;
        value.write_to(&mut writer)?;
        writer.finish()
    });
}

impl Writer<'_> {
    /// Writes the numbers as one block, in their layout in memory.
    pub fn numbers<T: Pod>(&mut self, numbers: &[T]) -> io::Result<()> {
        let bytes: &[u8] = bytemuck::cast_slice(numbers);
        let start = self.written_bytes;
        let length = bytes.len() as u64;
        let padding = &[0; ALIGNMENT][..bytes.len().next_multiple_of(ALIGNMENT) - bytes.len()];
        self.written_bytes += length + padding.len() as u64;
        if self.written_bytes > self.max_bytes {
            return Err(io::ErrorKind::FileTooLarge.into());
        }
        self.spans.push(Span { start, length, checksum: crc32fast::hash(bytes).into() });
        self.file.write_all(bytes)?;
        self.file.write_all(padding)
    }

    /// Writes a small value as one block of JSON.
    pub fn value(&mut self, value: &impl Serialize) -> io::Result<()> {
        self.numbers(&serde_json::to_vec(value)?)
    }

    fn finish(mut self) -> io::Result<()> {
        let index = std::mem::take(&mut self.spans);
        self.numbers(&index)?;
        // Writing the index has recorded one new span: its own.
        let index_span = std::mem::take(&mut self.spans);
        self.numbers(&index_span)?;
        self.file.flush()
    }
}

/// A mapped cache file. Its blocks can be read at any time, even after the file is deleted.
pub struct MappedFile {
    folder: Arc<Folder>,
    key: Arc<str>,
    bytes: Bytes,
}

impl MappedFile {
    /// Reads one block without copying it. None if it is damaged.
    pub fn numbers<T: Pod>(&self, span: Span) -> Option<Numbers<T>> {
        let end = span.start.checked_add(span.length)?;
        if end > self.bytes.len() as u64 {
            return None;
        }
        let bytes = self.bytes.slice(span.start as usize..end as usize);
        if u64::from(parallel_checksum(&bytes)) != span.checksum {
            return None;
        }
        Numbers::from_bytes(bytes)
    }

    /// Deletes the file from the cache.
    pub fn discard(&self) {
        self.folder.remove(&self.key);
    }
}

fn parallel_checksum(bytes: &[u8]) -> u32 {
    let hashers = bytes.par_chunks(CHECKSUM_CHUNK_BYTES).map(|chunk| {
        let mut hasher = crc32fast::Hasher::new();
        hasher.update(chunk);
        hasher
    });
    let combined = hashers.reduce_with(|mut hasher, next| {
        hasher.combine(&next);
        hasher
    });
    combined.unwrap_or_default().finalize()
}

/// Reads a file's blocks in the order in which they were written. Its methods return None for a
/// block that is missing or damaged.
pub struct Reader {
    pub file: Arc<MappedFile>,
    /// The blocks that have not been read yet.
    spans: std::vec::IntoIter<Span>,
}

impl Reader {
    pub(super) fn open(folder: &Arc<Folder>, key: &Arc<str>) -> Option<Self> {
        let entry =
            MappedFile { folder: folder.clone(), key: key.clone(), bytes: folder.load(key)? };
        let trailer = entry.bytes.last_chunk::<{ size_of::<Span>() }>()?;
        let index: Numbers<Span> = entry.numbers(bytemuck::pod_read_unaligned(trailer))?;
        let mut reader = Self { spans: Vec::from(&*index).into_iter(), file: entry.into() };
        // The file's name is only a hash of its key, so the key itself is compared too.
        let stored_key = reader.numbers::<u8>()?;
        (*stored_key == *key.as_bytes()).then_some(reader)
    }

    /// Reads all remaining blocks in pairs, and verifies them in parallel.
    pub fn remaining_pairs<A: Pod + Send, B: Pod + Send>(
        &mut self,
    ) -> Option<Vec<(Numbers<A>, Numbers<B>)>> {
        let spans: Vec<Span> = self.spans.by_ref().collect();
        let (span_pairs, _) = spans.as_chunks::<2>();
        let read_pair = |&[a, b]: &[Span; 2]| self.file.numbers(a).zip(self.file.numbers(b));
        span_pairs.par_iter().map(read_pair).collect()
    }

    /// Skips the next block, and returns its span so that the [`MappedFile`] can read it later.
    pub fn skip_block(&mut self) -> Option<Span> {
        self.spans.next()
    }

    /// Reads what [`Writer::numbers`] wrote.
    pub fn numbers<T: Pod>(&mut self) -> Option<Numbers<T>> {
        let span = self.skip_block()?;
        self.file.numbers(span)
    }

    /// Reads what [`Writer::value`] wrote.
    pub fn value<T: DeserializeOwned>(&mut self) -> Option<T> {
        serde_json::from_slice(&self.numbers::<u8>()?).ok()
    }
}
