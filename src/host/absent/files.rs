//! Without the `files` feature, no file exists.

use std::io::{self, Read, Seek};
use std::path::{Path, PathBuf};
use std::sync::Arc;

fn unsupported<T>() -> io::Result<T> {
    let remedy = "this build reads no files. Pass the bytes, or turn on the Cargo feature `files`";
    Err(io::Error::new(io::ErrorKind::Unsupported, remedy))
}

pub fn exists(_: &Path) -> bool {
    false
}

pub fn is_file(_: &Path) -> bool {
    false
}

pub fn is_folder(_: &Path) -> bool {
    false
}

pub fn size(_: &Path) -> io::Result<u64> {
    unsupported()
}

pub fn open(_: &Path) -> io::Result<impl Read + Seek + Send + use<>> {
    unsupported::<io::Empty>()
}

pub fn read(_: &Path) -> io::Result<Vec<u8>> {
    unsupported()
}

pub fn list(_: &Path) -> io::Result<Vec<PathBuf>> {
    unsupported()
}

pub fn canonical(_: &Path) -> io::Result<PathBuf> {
    unsupported()
}

pub fn absolute(path: &Path) -> PathBuf {
    path.into()
}

pub fn read_pipe(_: &Path) -> io::Result<Arc<[u8]>> {
    unsupported()
}

pub fn fingerprint(_: &Path) -> io::Result<String> {
    unsupported()
}
