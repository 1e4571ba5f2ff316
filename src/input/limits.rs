//! Limits on what is read. Each lies far beyond real use, and stops a file that would exhaust
//! memory.

use std::io::{self, Read};

/// The size of one cell, and so of one row of delimited text or one JSON record.
pub const MAX_ROW_MB: usize = 32;
/// A compressed file may unpack to this size, or to [`MAX_UNPACK_RATIO`] times its own if that is
/// more.
pub const MAX_UNPACKED_MB: u64 = 512;
pub const MAX_UNPACK_RATIO: u64 = 200;
/// The number of distinct fields in JSON records. The parser limits their depth, to 128.
pub const MAX_FIELDS: usize = 4000;

pub fn max_unpacked_bytes(packed_bytes: u64) -> u64 {
    (MAX_UNPACKED_MB << 20).max(packed_bytes.saturating_mul(MAX_UNPACK_RATIO))
}

/// Wraps a decompressor, and fails with `FileTooLarge` beyond [`max_unpacked_bytes`].
pub struct LimitedReader<R> {
    reader: R,
    remaining: u64,
}

impl<R> LimitedReader<R> {
    pub fn new(reader: R, packed_bytes: u64) -> Self {
        Self { reader, remaining: max_unpacked_bytes(packed_bytes) }
    }
}

impl<R: Read> Read for LimitedReader<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.reader.read(buffer)?;
        self.remaining =
            self.remaining.checked_sub(count as u64).ok_or(io::ErrorKind::FileTooLarge)?;
        Ok(count)
    }
}
