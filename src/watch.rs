//! Follows files that are still being written, by reading them again whenever they change.

use std::path::PathBuf;
use std::time::{Duration, Instant, SystemTime};

use crate::input::{Error, Source};
use crate::views::AnyView;
use crate::work::Progress;
use crate::workspace::Picture;

const POLL_INTERVAL: Duration = Duration::from_millis(250);

/// The metadata by which a change to a file is detected.
#[derive(PartialEq)]
struct FileStamp {
    path: PathBuf,
    size: u64,
    modified: Option<SystemTime>,
}

pub struct Watch {
    stamps: Vec<FileStamp>,
    reload_count: u32,
    /// As long as the last reload took, so that reloading never takes more than half the time.
    cooldown: Duration,
}

fn file_stamps(picture: &Picture) -> Vec<FileStamp> {
    let stamp = |path: PathBuf| {
        let metadata = path.metadata().ok()?;
        Some(FileStamp { path, size: metadata.len(), modified: metadata.modified().ok() })
    };
    picture.data.paths().into_iter().filter_map(stamp).collect()
}

impl Watch {
    /// Rejects samples, and pipes: a pipe is read to its end, which may never come.
    pub fn check(data: &Source) -> Result<(), Error> {
        let is_pipe = |path: &PathBuf| {
            path.as_os_str() == "-" || path.exists() && !path.is_dir() && !path.is_file()
        };
        if data.sample.is_some() || data.files.iter().any(is_pipe) {
            let message = "--watch follows files on disk, not a pipe or a sample. \
                           Write the data to a file, and name that.";
            return Err(Error::Settings(message.into()));
        }
        Ok(())
    }

    /// Call this before the files are first read, so that no change during that read is missed.
    pub fn new(picture: &mut Picture) -> Result<Self, Error> {
        Self::check(&picture.data)?;
        let stamps = file_stamps(picture);
        picture.data.watch = Some(0);
        Ok(Self { stamps, reload_count: 0, cooldown: Duration::ZERO })
    }

    /// Waits for a change, and reads the files again.
    pub fn wait_and_reload(
        &mut self,
        mut picture: Picture,
        progress: &Progress,
    ) -> Result<AnyView, Error> {
        std::thread::sleep(self.cooldown);
        loop {
            std::thread::sleep(POLL_INTERVAL);
            let stamps = file_stamps(&picture);
            if progress.is_cancelled() {
                return Err(Error::Cancelled);
            }
            if stamps != self.stamps {
                self.stamps = stamps;
                break;
            }
        }
        self.reload_count += 1;
        picture.data.watch = Some(self.reload_count);
        let start = Instant::now();
        let view = picture.view.open(&picture.data, progress);
        self.cooldown = start.elapsed();
        view
    }
}
