//! One file, as a stream of uncompressed bytes.

pub mod encoding;
pub mod gather;

use std::borrow::Cow;
use std::io::{self, BufRead, BufReader, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::host;
use crate::input::{Columns, Error, limits};
use crate::work::Progress;

const GZIP_MAGIC: &[u8] = b"\x1f\x8b";
const ZSTD_MAGIC: &[u8] = b"\x28\xb5\x2f\xfd";

pub struct File {
    /// As messages call it.
    pub name: String,
    pub content: Content,
}

pub enum Content {
    OnDisk(PathBuf),
    /// Samples, an archive's members, and pipes, which cannot be read twice.
    InMemory(Arc<[u8]>),
    /// A table from a program that uses the library. It has no bytes.
    Columns(Arc<Columns>),
    /// Slack's many files, which make one table.
    Slack(Vec<File>),
}

impl File {
    pub fn holding(name: &str, bytes: &[u8]) -> Self {
        Self { name: name.into(), content: Content::InMemory(bytes.into()) }
    }

    pub fn on_disk(path: PathBuf) -> Self {
        Self { name: path.display().to_string(), content: Content::OnDisk(path) }
    }

    pub fn path(&self) -> Option<&Path> {
        if let Content::OnDisk(path) = &self.content { Some(path) } else { None }
    }

    pub fn paths(&self) -> Vec<PathBuf> {
        match &self.content {
            Content::Slack(files) => files.iter().flat_map(Self::paths).collect(),
            _ => self.path().map(PathBuf::from).into_iter().collect(),
        }
    }

    pub fn size(&self) -> u64 {
        match &self.content {
            Content::OnDisk(path) => host::files::size(path).unwrap_or(0),
            Content::InMemory(bytes) => bytes.len() as u64,
            Content::Columns(columns) => columns.row_count() as u64,
            Content::Slack(files) => files.iter().map(Self::size).sum(),
        }
    }

    pub fn open<'a>(&'a self, progress: &'a Progress) -> io::Result<Box<dyn Read + Send + 'a>> {
        let raw: Box<dyn Read + Send> = match &self.content {
            Content::OnDisk(path) => Box::new(host::files::open(path)?),
            Content::InMemory(bytes) => Box::new(&bytes[..]),
            Content::Columns(_) | Content::Slack(_) => Box::new(io::empty()),
        };
        let mut reader = BufReader::with_capacity(1 << 16, Counted { raw, progress });
        let head = reader.fill_buf()?;
        Ok(match (head.starts_with(GZIP_MAGIC), head.starts_with(ZSTD_MAGIC)) {
            (true, _) => Box::new(limits::Unpacked::new(
                flate2::bufread::MultiGzDecoder::new(reader),
                self.size(),
            )),
            (_, true) => {
                let mut decoder = zstd::Decoder::with_buffer(reader)?;
                // Large archives of posts are packed with `--long=31`.
                decoder.window_log_max(31)?;
                Box::new(limits::Unpacked::new(decoder, self.size()))
            }
            _ => Box::new(reader),
        })
    }

    /// Up to `most` bytes.
    pub fn bytes(&self, most: u64) -> Result<Vec<u8>, Error> {
        let mut bytes = Vec::new();
        self.open(&Progress::default())
            .and_then(|reader| reader.take(most).read_to_end(&mut bytes))
            .map_err(|cause| self.unreadable(cause))?;
        Ok(bytes)
    }

    pub fn unreadable(&self, cause: io::Error) -> Error {
        unreadable(&self.name, cause)
    }
}

struct Counted<'a, R> {
    raw: R,
    progress: &'a Progress,
}

impl<R: Read> Read for Counted<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.raw.read(buffer).inspect(|&read| self.progress.advance(read as u64))
    }
}

pub fn unreadable(name: &str, cause: io::Error) -> Error {
    match cause.kind() {
        io::ErrorKind::NotFound => Error::NotFound { file: name.into() },
        io::ErrorKind::FileTooLarge => Error::Swells { file: name.into() },
        _ => Error::Unreadable { file: name.into(), cause },
    }
}

pub fn named(path: &Path) -> Result<File, Error> {
    host::files::size(path)
        .map(|_| File::on_disk(path.into()))
        .map_err(|cause| unreadable(&path.display().to_string(), cause))
}

/// The files that a path stands for, in which `{anything}` is any text.
pub fn matching(pattern: &Path) -> Vec<PathBuf> {
    fn fits(pattern: &str, name: &str) -> bool {
        match pattern
            .split_once('{')
            .and_then(|(before, rest)| Some((before, rest.split_once('}')?.1)))
        {
            None => pattern == name,
            Some((before, after)) => name.strip_prefix(before).is_some_and(|rest| {
                (1..=rest.len()).any(|at| rest.get(at..).is_some_and(|rest| fits(after, rest)))
            }),
        }
    }
    let extend = |found: Vec<PathBuf>, part: std::path::Component| match part
        .as_os_str()
        .to_str()
        .filter(|part| part.contains('{'))
    {
        None => found.into_iter().map(|folder| folder.join(part)).collect(),
        Some(part) => {
            let names = |folder: PathBuf| {
                let paths = host::files::list(&Path::new(".").join(&folder)).unwrap_or_default();
                paths.into_iter().filter_map(move |path| Some(folder.join(path.file_name()?)))
            };
            found.into_iter().flat_map(names).filter(|path| fits(part, &file_name(path))).collect()
        }
    };
    let mut found: Vec<PathBuf> = pattern.components().fold(vec![PathBuf::new()], extend);
    found.retain(|path| host::files::is_file(path));
    found.sort();
    found
}

pub fn file_name(path: &Path) -> Cow<'_, str> {
    path.file_name().unwrap_or(path.as_os_str()).to_string_lossy()
}

thread_local! {
    static IS_GUARDED: std::cell::Cell<bool> = const { std::cell::Cell::new(false) };
}

/// Whether a panic on this thread would become an error in [`guarded`], and so needs no report.
pub fn is_panic_expected() -> bool {
    IS_GUARDED.get()
}

/// Runs another crate's reader, which may panic on a damaged file.
pub fn guarded<T>(
    file: &str,
    kind: &'static str,
    read: impl FnOnce() -> Result<T, Error>,
) -> Result<T, Error> {
    let was_guarded = IS_GUARDED.replace(true);
    let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(read));
    IS_GUARDED.set(was_guarded);
    outcome.unwrap_or_else(|_| {
        Err(Error::Damaged {
            file: file.into(),
            kind,
            cause: "its parts do not fit together".into(),
        })
    })
}
