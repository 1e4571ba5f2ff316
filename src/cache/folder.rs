//! Where the cache lies, and how it stays within its size.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::io;
use std::path::PathBuf;
use std::time::SystemTime;

use super::{Kept, Writer};

const MOST_MB: u64 = 8000;
/// Smaller data is read about as quickly as its cache.
const LEAST_MB: u64 = 16;
/// Only files with this ending are ever deleted, whichever folder the user names.
const ENDING: &str = ".twinriver-cache";

#[derive(Debug)]
pub struct Folder {
    pub path: PathBuf,
    pub most_bytes: u64,
    /// Of the data on disk, for it to be kept.
    pub least_bytes: u64,
}

impl Folder {
    /// None where the user has turned the cache off, or has no home.
    pub fn of_user() -> Option<Self> {
        let bytes = |name: &str, usual: u64| {
            let given = std::env::var(name).ok().and_then(|text| text.trim().parse().ok());
            given.unwrap_or(usual).saturating_mul(1_000_000)
        };
        let given = std::env::var_os("TWINRIVER_CACHE").filter(|path| !path.is_empty());
        let folder = Self {
            path: given
                .map(PathBuf::from)
                .or_else(|| Some(dirs::cache_dir()?.join("twinriver")))?,
            most_bytes: bytes("TWINRIVER_CACHE_MB", MOST_MB),
            least_bytes: bytes("TWINRIVER_CACHE_FROM_MB", LEAST_MB),
        };
        (folder.most_bytes > 0).then_some(folder)
    }

    pub(super) fn path_of(&self, key: &str) -> PathBuf {
        let mut hasher = DefaultHasher::new();
        key.hash(&mut hasher);
        self.path.join(format!("{:016x}{ENDING}", hasher.finish()))
    }

    /// A full disk costs only the next opening's speed.
    pub(super) fn store(&self, key: &str, part: &impl Kept) {
        let attempt = || -> io::Result<()> {
            std::fs::create_dir_all(&self.path)?;
            // A temporary file can be read by its owner alone, and stays so.
            let file = tempfile::Builder::new().suffix(ENDING).tempfile_in(&self.path)?;
            let mut out = Writer::new(file.as_file(), self.most_bytes);
            out.numbers(key.as_bytes())?;
            part.put(&mut out)?;
            out.finish()?;
            file.persist(self.path_of(key)).map(drop).map_err(|failure| failure.error)
        };
        let _ = attempt();
        let mut total = 0;
        for (_, bytes, path) in self.files() {
            total += bytes;
            if total > self.most_bytes {
                let _ = std::fs::remove_file(path);
            }
        }
    }

    pub fn used_bytes(&self) -> u64 {
        self.files().iter().map(|(_, bytes, _)| bytes).sum()
    }

    /// The one used last comes first.
    fn files(&self) -> Vec<(SystemTime, u64, PathBuf)> {
        let entries = self.path.read_dir().into_iter().flatten().flatten();
        let ours = entries.filter(|entry| entry.file_name().to_string_lossy().ends_with(ENDING));
        let stamp = |entry: std::fs::DirEntry| {
            let metadata = entry.metadata().ok()?;
            Some((metadata.modified().ok()?, metadata.len(), entry.path()))
        };
        let mut files: Vec<_> = ours.filter_map(stamp).collect();
        files.sort_by(|a, b| b.cmp(a));
        files
    }
}
