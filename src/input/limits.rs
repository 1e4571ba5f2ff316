//! Limits on what is read. Each lies far beyond real use, and stops a file that would exhaust memory.

use std::io::{self, Read};

/// Of one cell, and so of one row of delimited text.
pub const LONGEST_ROW_MB: usize = 32;
/// A packed file may unpack to this size, or to this many times its own if that is more.
pub const UNPACKED_MB: u64 = 512;
pub const SWELLING: u64 = 200;
/// Of a JSON record's distinct fields. Its depth is limited by the parser, to 128.
pub const MOST_FIELDS: usize = 4000;

pub fn most_unpacked(packed: u64) -> u64 {
    (UNPACKED_MB << 20).max(packed.saturating_mul(SWELLING))
}

pub struct Unpacked<R> {
    reader: R,
    left: u64,
}

impl<R> Unpacked<R> {
    pub fn new(reader: R, packed: u64) -> Self {
        Self { reader, left: most_unpacked(packed) }
    }
}

impl<R: Read> Read for Unpacked<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let read = self.reader.read(buffer)?;
        self.left = self.left.checked_sub(read as u64).ok_or(io::ErrorKind::FileTooLarge)?;
        Ok(read)
    }
}
