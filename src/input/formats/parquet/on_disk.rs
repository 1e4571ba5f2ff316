//! Reads only the parts of a Parquet file that are asked for, as a preview needs.

use std::io::{BufReader, Read, Seek, SeekFrom};
use std::path::PathBuf;

use bytes::Bytes;
use parquet::errors::{ParquetError, Result};
use parquet::file::reader::{ChunkReader, Length};

use crate::host;

pub struct OnDisk {
    pub path: PathBuf,
    pub size: u64,
}

impl Length for OnDisk {
    fn len(&self) -> u64 {
        self.size
    }
}

impl ChunkReader for OnDisk {
    type T = Box<dyn Read>;

    fn get_read(&self, start: u64) -> Result<Self::T> {
        let mut file = host::files::open(&self.path)?;
        file.seek(SeekFrom::Start(start))?;
        Ok(Box::new(BufReader::new(file)))
    }

    fn get_bytes(&self, start: u64, length: usize) -> Result<Bytes> {
        let mut bytes = Vec::new();
        self.get_read(start)?.take(length as u64).read_to_end(&mut bytes)?;
        if bytes.len() < length {
            return Err(ParquetError::EOF("it stops early".into()));
        }
        Ok(bytes.into())
    }
}
