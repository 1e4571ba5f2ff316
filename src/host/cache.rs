//! The cache's folder: where it is, how its files are written and mapped, and its size limit.

use std::fs::File;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::{self, BufWriter, Write};
use std::path::PathBuf;
use std::time::SystemTime;

use bytes::Bytes;

const DEFAULT_MAX_MB: u64 = 8000;
/// Smaller data is read about as quickly as its cache.
const DEFAULT_MIN_DATA_MB: u64 = 16;
/// Only files with this suffix are ever deleted, whichever folder the user names.
const FILE_SUFFIX: &str = ".twinriver-cache";

#[derive(Debug)]
pub struct Folder {
    pub path: PathBuf,
    /// The limit for all its files together.
    pub max_bytes: u64,
    /// Smaller data is not cached.
    min_data_bytes: u64,
}

/// Ordered by time of last use.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct CacheFile {
    last_used: SystemTime,
    bytes: u64,
    path: PathBuf,
}

impl Folder {
    /// The user's cache folder. None if they have turned the cache off, or have no home folder.
    pub fn from_env() -> Option<Self> {
        let path = match std::env::var_os("TWINRIVER_CACHE") {
            Some(path) if !path.is_empty() => PathBuf::from(path),
            _ => dirs::cache_dir()?.join("twinriver"),
        };
        let max_bytes = bytes_from_env("TWINRIVER_CACHE_MB", DEFAULT_MAX_MB);
        let min_data_bytes = bytes_from_env("TWINRIVER_CACHE_FROM_MB", DEFAULT_MIN_DATA_MB);
        (max_bytes > 0).then_some(Self { path, max_bytes, min_data_bytes })
    }

    pub fn is_worth_caching(&self, data_bytes: u64) -> bool {
        data_bytes >= self.min_data_bytes
    }

    /// Text that differs for each build of the program, since another build may count differently.
    pub fn program_version(&self) -> String {
        let executable = std::env::current_exe().and_then(std::fs::metadata).ok();
        let fingerprint = executable.map(|metadata| (metadata.len(), metadata.modified().ok()));
        format!("{} {fingerprint:?}", env!("CARGO_PKG_VERSION"))
    }

    /// Maps a file into memory. The bytes stay readable even after the file is deleted.
    pub fn load(&self, key: &str) -> Option<Bytes> {
        let path = self.file_path(key);
        let file = File::open(&path).ok()?;
        // The modification time records the last use, which decides the order of eviction.
        if let Ok(writable) = File::options().append(true).open(&path) {
            let _ = writable.set_modified(SystemTime::now());
        }
        #[allow(unsafe_code)]
        // SAFETY: a cache file does not change while it is mapped. Only its owner can access it, it
        // gets its name once it is complete, and from then on it is only ever deleted or replaced.
        let mapped = unsafe { memmap2::Mmap::map(&file) }.ok()?;
        Some(Bytes::from_owner(mapped))
    }

    pub fn remove(&self, key: &str) {
        let _ = std::fs::remove_file(self.file_path(key));
    }

    /// `write` gets the file and its size limit. A failure, such as a full disk, is ignored: it only
    /// makes the next opening slower.
    pub fn store(&self, key: &str, write: impl FnOnce(&mut dyn Write, u64) -> io::Result<()>) {
        let _ = self.write_atomically(key, write);
        self.evict_least_recently_used();
    }

    pub fn used_bytes(&self) -> u64 {
        self.files().iter().map(|file| file.bytes).sum()
    }

    fn file_path(&self, key: &str) -> PathBuf {
        let mut hasher = DefaultHasher::new();
        key.hash(&mut hasher);
        self.path.join(format!("{:016x}{FILE_SUFFIX}", hasher.finish()))
    }

    fn write_atomically(
        &self,
        key: &str,
        write: impl FnOnce(&mut dyn Write, u64) -> io::Result<()>,
    ) -> io::Result<()> {
        std::fs::create_dir_all(&self.path)?;
        // Only its owner can read a temporary file, and it keeps that permission when renamed.
        let file = tempfile::Builder::new().suffix(FILE_SUFFIX).tempfile_in(&self.path)?;
        write(&mut BufWriter::new(file.as_file()), self.max_bytes)?;
        file.persist(self.file_path(key))?;
        Ok(())
    }

    /// Deletes files until the rest fit the size limit.
    fn evict_least_recently_used(&self) {
        let mut newest_first = self.files();
        newest_first.sort_by(|a, b| b.cmp(a));
        let mut total_bytes = 0;
        for file in newest_first {
            total_bytes += file.bytes;
            if total_bytes > self.max_bytes {
                let _ = std::fs::remove_file(file.path);
            }
        }
    }

    fn files(&self) -> Vec<CacheFile> {
        let Ok(entries) = self.path.read_dir() else { return Vec::new() };
        let mut files = Vec::new();
        for entry in entries.flatten() {
            if entry.file_name().to_string_lossy().ends_with(FILE_SUFFIX)
                && let Ok(metadata) = entry.metadata()
                && let Ok(last_used) = metadata.modified()
            {
                files.push(CacheFile { last_used, bytes: metadata.len(), path: entry.path() });
            }
        }
        files
    }
}

/// Reads an environment variable that holds a number of megabytes.
fn bytes_from_env(name: &str, default_mb: u64) -> u64 {
    let megabytes = std::env::var(name).ok().and_then(|text| text.trim().parse().ok());
    megabytes.unwrap_or(default_mb).saturating_mul(1_000_000)
}
