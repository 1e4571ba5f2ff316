//! One file of the cache: blocks of bytes, then the place and checksum of each, then those of that list.

use std::io::{self, Write};
use std::sync::Arc;

use bytemuck::{Pod, Zeroable};
use bytes::Bytes;
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::{Cacheable, Numbers};
use crate::host::cache::Folder;
use crate::host::threads::prelude::*;

/// A larger block is checked by all cores, in pieces of this size.
const PIECE_BYTES: usize = 1 << 22;
/// Each block starts at a multiple of this, so that its numbers are aligned.
const ALIGNMENT: usize = 8;

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct Span {
    start: u64,
    length: u64,
    checksum: u64,
}

pub struct Writer<'a> {
    file: &'a mut dyn Write,
    spans: Vec<Span>,
    written: u64,
    most_bytes: u64,
}

/// Writes one part of a model, with its key as the first block.
pub(super) fn store(folder: &Folder, key: &str, part: &impl Cacheable) {
    folder.store(key, |file, most_bytes| {
        let mut out = Writer { file, spans: Vec::new(), written: 0, most_bytes };
        out.numbers(key.as_bytes())?;
        part.put(&mut out)?;
        out.finish()
    });
}

impl Writer<'_> {
    pub fn numbers<T: Pod>(&mut self, numbers: &[T]) -> io::Result<()> {
        let bytes: &[u8] = bytemuck::cast_slice(numbers);
        let (start, length) = (self.written, bytes.len() as u64);
        let padding = &[0; ALIGNMENT][..bytes.len().next_multiple_of(ALIGNMENT) - bytes.len()];
        self.written += length + padding.len() as u64;
        if self.written > self.most_bytes {
            return Err(io::ErrorKind::FileTooLarge.into());
        }
        self.spans.push(Span { start, length, checksum: crc32fast::hash(bytes).into() });
        self.file.write_all(bytes)?;
        self.file.write_all(padding)
    }

    /// For what is small.
    pub fn value(&mut self, value: &impl Serialize) -> io::Result<()> {
        self.numbers(&serde_json::to_vec(value)?)
    }

    fn finish(mut self) -> io::Result<()> {
        for _ in ["the list", "its own place"] {
            let spans = std::mem::take(&mut self.spans);
            self.numbers(&spans)?;
        }
        self.file.flush()
    }
}

/// A file whose blocks can be read later, even once it has been deleted.
pub struct Entry {
    folder: Arc<Folder>,
    key: Arc<str>,
    bytes: Bytes,
}

impl Entry {
    /// None where the block is damaged.
    pub fn numbers<T: Pod>(&self, span: Span) -> Option<Numbers<T>> {
        let end =
            span.start.checked_add(span.length).filter(|end| *end <= self.bytes.len() as u64)?;
        let bytes = self.bytes.slice(span.start as usize..end as usize);
        let sum_of = |piece: &[u8]| {
            let mut sum = crc32fast::Hasher::new();
            sum.update(piece);
            sum
        };
        let sum = bytes
            .par_chunks(PIECE_BYTES)
            .map(sum_of)
            .reduce_with(|mut sum, next| {
                sum.combine(&next);
                sum
            })
            .unwrap_or_default();
        Numbers::of_bytes(bytes).filter(|_| u64::from(sum.finalize()) == span.checksum)
    }

    pub fn discard(&self) {
        self.folder.remove(&self.key);
    }
}

pub struct Reader {
    pub entry: Arc<Entry>,
    spans: std::vec::IntoIter<Span>,
}

impl Reader {
    pub(super) fn open(folder: &Arc<Folder>, key: &Arc<str>) -> Option<Self> {
        let entry = Entry { folder: folder.clone(), key: key.clone(), bytes: folder.load(key)? };
        let list = bytemuck::pod_read_unaligned(entry.bytes.last_chunk::<{ size_of::<Span>() }>()?);
        let spans = Vec::from(&*entry.numbers(list)?).into_iter();
        let mut reader = Self { spans, entry: entry.into() };
        (*reader.numbers::<u8>()? == *key.as_bytes()).then_some(reader)
    }

    /// The blocks that are left, two at a time, checked by all cores.
    pub fn pairs<A: Pod + Send, B: Pod + Send>(&mut self) -> Option<Vec<(Numbers<A>, Numbers<B>)>> {
        let spans: Vec<Span> = self.spans.by_ref().collect();
        let pair = |&[a, b]: &[Span; 2]| self.entry.numbers(a).zip(self.entry.numbers(b));
        spans.as_chunks().0.par_iter().map(pair).collect()
    }

    /// Passes over the next block, and says where it is.
    pub fn span(&mut self) -> Option<Span> {
        self.spans.next()
    }

    pub fn numbers<T: Pod>(&mut self) -> Option<Numbers<T>> {
        let span = self.span()?;
        self.entry.numbers(span)
    }

    pub fn value<T: DeserializeOwned>(&mut self) -> Option<T> {
        serde_json::from_slice(&self.numbers::<u8>()?).ok()
    }
}
