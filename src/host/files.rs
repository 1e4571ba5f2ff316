//! Reading from the file system and from standard input.

use std::fs::File;
use std::io::{self, Read, Seek};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

/// How much of a file's end goes into its fingerprint.
const TAIL_BYTES: u64 = 1 << 12;

pub fn exists(path: &Path) -> bool {
    path.exists()
}

pub fn is_file(path: &Path) -> bool {
    path.is_file()
}

pub fn is_folder(path: &Path) -> bool {
    path.is_dir()
}

pub fn size(path: &Path) -> io::Result<u64> {
    Ok(path.metadata()?.len())
}

pub fn open(path: &Path) -> io::Result<impl Read + Seek + Send + use<>> {
    File::open(path)
}

pub fn read(path: &Path) -> io::Result<Vec<u8>> {
    std::fs::read(path)
}

/// The paths in a folder, in no particular order.
pub fn list(folder: &Path) -> io::Result<Vec<PathBuf>> {
    folder.read_dir()?.map(|entry| Ok(entry?.path())).collect()
}

/// The absolute path with all links followed. The file must exist.
pub fn canonical(path: &Path) -> io::Result<PathBuf> {
    path.canonicalize()
}

/// The path from the root, or the path itself where there is no current folder.
pub fn absolute(path: &Path) -> PathBuf {
    std::path::absolute(path).unwrap_or_else(|_| path.into())
}

/// Reads a pipe, or standard input for `-`. The bytes are remembered, because a pipe can be read
/// only once and data is read twice: to guess its view, and to draw it.
pub fn read_pipe(path: &Path) -> io::Result<Arc<[u8]>> {
    static PIPES: Mutex<Vec<(PathBuf, Arc<[u8]>)>> = Mutex::new(Vec::new());
    let mut pipes = PIPES.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
    if let Some((_, bytes)) = pipes.iter().find(|(known, _)| known == path) {
        return Ok(bytes.clone());
    }
    let mut bytes = Vec::new();
    if path == Path::new("-") {
        io::stdin().read_to_end(&mut bytes)?;
    } else {
        File::open(path)?.read_to_end(&mut bytes)?;
    }
    let bytes: Arc<[u8]> = bytes.into();
    pipes.push((path.into(), bytes.clone()));
    Ok(bytes)
}

/// Text that changes with a file's content, without reading all of it.
pub fn fingerprint(path: &Path) -> io::Result<String> {
    let metadata = path.metadata()?;
    let mut file = File::open(path)?;
    let mut tail = Vec::new();
    file.seek(io::SeekFrom::Start(metadata.len().saturating_sub(TAIL_BYTES)))?;
    file.take(TAIL_BYTES).read_to_end(&mut tail)?;
    // A copy can set the time of modification back, but not this one.
    #[cfg(unix)]
    let changed = {
        use std::os::unix::fs::MetadataExt;
        (metadata.ctime(), metadata.ctime_nsec())
    };
    #[cfg(not(unix))]
    let changed = metadata.created().ok();
    let times = (metadata.modified()?, changed);
    Ok(format!("{:?}", (path.canonicalize()?, metadata.len(), times, crc32fast::hash(&tail))))
}
