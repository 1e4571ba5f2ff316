//! Without the `files` feature, no other program can be run.

use std::path::Path;

use super::FfmpegError;

pub fn frame(_: &Path, _: f64) -> Result<Vec<u8>, FfmpegError> {
    Err(FfmpegError::NotInstalled)
}
