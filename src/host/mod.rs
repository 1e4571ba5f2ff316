//! What the platform provides: files, the cache's folder, threads, ffmpeg and standard error.
//!
//! The core reaches the platform through this module alone. Each service has a second form for
//! builds without its Cargo feature, in which there are no files and all work runs in place.

#[cfg_attr(not(feature = "files"), path = "absent/cache.rs")]
pub mod cache;
#[cfg_attr(not(feature = "files"), path = "absent/ffmpeg.rs")]
pub mod ffmpeg;
#[cfg_attr(not(feature = "files"), path = "absent/files.rs")]
pub mod files;
#[cfg_attr(not(feature = "threads"), path = "absent/threads.rs")]
pub mod threads;

/// Whether installed fonts can supply the scripts that the bundled font lacks.
pub const HAS_SYSTEM_FONTS: bool = cfg!(feature = "files");

/// Why ffmpeg gave no frame.
pub enum FfmpegError {
    NotInstalled,
    NotStarted(std::io::Error),
    /// With the last line that it printed.
    NoFrame(String),
}

/// Writes a line to standard error. Unlike `eprintln!`, it survives a closed pipe.
pub fn report(line: &str) {
    use std::io::Write;
    let _ = writeln!(std::io::stderr(), "{line}");
}
