//! Follows files that are still being written, by reading them again whenever they change.

use std::path::PathBuf;
use std::time::{Duration, Instant, SystemTime};

use crate::input::{Error, Source};
use crate::views::AnyView;
use crate::work::Progress;
use crate::workspace::Picture;

const LOOK_EVERY: Duration = Duration::from_millis(250);

type Stamps = Vec<(PathBuf, u64, Option<SystemTime>)>;

pub struct Watch {
    stamps: Stamps,
    readings: u32,
    /// As long as the last reading took, so that reading never takes more than half the time.
    rest: Duration,
}

fn stamps(picture: &Picture) -> Stamps {
    let stamp = |path: PathBuf| {
        path.metadata().ok().map(|metadata| (path, metadata.len(), metadata.modified().ok()))
    };
    picture.data.paths().into_iter().filter_map(stamp).collect()
}

impl Watch {
    /// A pipe is read to its end, which may never come.
    pub fn check(data: &Source) -> Result<(), Error> {
        let is_pipe = |path: &PathBuf| {
            path.as_os_str() == "-" || path.exists() && !path.is_dir() && !path.is_file()
        };
        if data.sample.is_some() || data.files.iter().any(is_pipe) {
            return Err(Error::Settings("--watch follows files on disk, and no pipe or sample. Write the data to a file, and name that.".into()));
        }
        Ok(())
    }

    /// Made before the first reading, so that no change during it is missed.
    pub fn begin(picture: &mut Picture) -> Result<Self, Error> {
        Self::check(&picture.data)?;
        let stamps = stamps(picture);
        picture.data.watch = Some(0);
        Ok(Self { stamps, readings: 0, rest: Duration::ZERO })
    }

    /// Waits for a change, and reads the files again.
    pub fn next(&mut self, mut picture: Picture, progress: &Progress) -> Result<AnyView, Error> {
        std::thread::sleep(self.rest);
        loop {
            std::thread::sleep(LOOK_EVERY);
            let now = stamps(&picture);
            if progress.is_cancelled() {
                return Err(Error::Cancelled);
            } else if now != self.stamps {
                self.stamps = now;
                break;
            }
        }
        self.readings += 1;
        picture.data.watch = Some(self.readings);
        let start = Instant::now();
        let view = picture.view.open(&picture.data, progress);
        self.rest = start.elapsed();
        view
    }
}
