//! The cache's folder: where it is, how its files are written and mapped, and its size limit.

use std::fs::File;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::{self, BufWriter, Write};
use std::path::PathBuf;
use std::time::SystemTime;

use bytes::Bytes;

const MOST_MB: u64 = 8000;
/// Smaller data is read about as quickly as its cache.
const LEAST_MB: u64 = 16;
/// Only files with this ending are ever deleted, whichever folder the user names.
const ENDING: &str = ".twinriver-cache";

#[derive(Debug)]
pub struct Folder {
    pub path: PathBuf,
    pub most_bytes: u64,
    /// Smaller data is not cached.
    least_bytes: u64,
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

    fn path_of(&self, key: &str) -> PathBuf {
        let mut hasher = DefaultHasher::new();
        key.hash(&mut hasher);
        self.path.join(format!("{:016x}{ENDING}", hasher.finish()))
    }

    pub fn is_worth_caching(&self, data_bytes: u64) -> bool {
        data_bytes >= self.least_bytes
    }

    /// Text that differs for each build of the program, since another build may count differently.
    pub fn program_version(&self) -> String {
        let program = std::env::current_exe().and_then(std::fs::metadata).ok();
        let program = program.map(|program| (program.len(), program.modified().ok()));
        format!("{} {program:?}", env!("CARGO_PKG_VERSION"))
    }

    /// Maps a file into memory. The bytes stay readable even after the file is deleted.
    pub fn load(&self, key: &str) -> Option<Bytes> {
        let path = self.path_of(key);
        let file = File::open(&path).ok()?;
        // The files that were used last are the last to be deleted.
        let _ = File::options()
            .append(true)
            .open(&path)
            .and_then(|file| file.set_modified(SystemTime::now()));
        #[allow(unsafe_code)]
        // SAFETY: a file of the cache is its owner's alone, gets its name when it is whole, and is
        // from then on only ever deleted or replaced.
        let mapped = unsafe { memmap2::Mmap::map(&file) }.ok()?;
        Some(Bytes::from_owner(mapped))
    }

    pub fn remove(&self, key: &str) {
        let _ = std::fs::remove_file(self.path_of(key));
    }

    /// `write` gets the file and its size limit. A failure, such as a full disk, only makes the next
    /// opening slower.
    pub fn store(&self, key: &str, write: impl FnOnce(&mut dyn Write, u64) -> io::Result<()>) {
        let attempt = || -> io::Result<()> {
            std::fs::create_dir_all(&self.path)?;
            // A temporary file can be read by its owner alone, and stays so.
            let file = tempfile::Builder::new().suffix(ENDING).tempfile_in(&self.path)?;
            write(&mut BufWriter::new(file.as_file()), self.most_bytes)?;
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
