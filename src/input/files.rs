//! From the names that the user gave to streams of uncompressed bytes.

use std::borrow::Cow;
use std::io::{self, BufRead, BufReader, Read};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use super::{Error, Notes, Source, samples};
use crate::wording::listed;
use crate::work::Progress;

const GZIP_MAGIC: &[u8] = b"\x1f\x8b";
const TEXT_EXTENSIONS: &[&str] = &["csv", "tsv", "tab", "psv", "txt", "asc", "xls"];

pub struct File {
    /// As messages call it.
    pub name: String,
    content: Content,
}

enum Content {
    OnDisk(PathBuf),
    /// Samples, and pipes, which cannot be read twice.
    InMemory(Arc<[u8]>),
}

impl File {
    pub fn holding(name: &str, bytes: &[u8]) -> Self {
        Self { name: name.into(), content: Content::InMemory(bytes.into()) }
    }

    pub fn path(&self) -> Option<&Path> {
        match &self.content {
            Content::OnDisk(path) => Some(path),
            Content::InMemory(_) => None,
        }
    }

    pub fn size(&self) -> u64 {
        match &self.content {
            Content::OnDisk(path) => path.metadata().map_or(0, |metadata| metadata.len()),
            Content::InMemory(bytes) => bytes.len() as u64,
        }
    }

    pub fn open<'a>(&'a self, progress: &'a Progress) -> io::Result<Box<dyn Read + Send + 'a>> {
        let raw: Box<dyn Read + Send> = match &self.content {
            Content::OnDisk(path) => Box::new(std::fs::File::open(path)?),
            Content::InMemory(bytes) => Box::new(&bytes[..]),
        };
        let mut reader = BufReader::with_capacity(1 << 16, Counted { raw, progress });
        Ok(if reader.fill_buf()?.starts_with(GZIP_MAGIC) {
            Box::new(flate2::bufread::MultiGzDecoder::new(reader))
        } else {
            Box::new(reader)
        })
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
        _ => Error::Unreadable { file: name.into(), cause },
    }
}

pub fn gather(source: &Source, notes: &mut Notes) -> Result<Vec<File>, Error> {
    if let Some(name) = &source.sample {
        let sample = samples::named(name)?;
        return Ok(vec![File::holding(sample.name, sample.data)]);
    }
    let mut files = Vec::new();
    for path in &source.files {
        let name = path.display().to_string();
        let failed = |cause| unreadable(&name, cause);
        if name != "-" && path.is_dir() {
            files.extend(in_folder(path, notes)?.into_iter().map(on_disk));
        } else if name != "-" && path.is_file() {
            files.push(on_disk(path.clone()));
        } else {
            let content = Content::InMemory(piped(path).map_err(failed)?);
            files.push(File {
                name: if name == "-" { "standard input".into() } else { name },
                content,
            });
        }
    }
    let mut seen = crate::Set::default();
    files.retain(|file| {
        let path = file.path().and_then(|path| path.canonicalize().ok());
        let is_new = path.is_none_or(|path| seen.insert(path));
        if !is_new {
            notes.warn(format!("{} was named twice, and is read once.", file.name));
        }
        is_new
    });
    Ok(files)
}

/// A pipe can be read once only, and a source is read twice: to guess, and in earnest.
fn piped(path: &Path) -> io::Result<Arc<[u8]>> {
    static READ: Mutex<Vec<(PathBuf, Arc<[u8]>)>> = Mutex::new(Vec::new());
    let mut read = READ.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
    if let Some((_, bytes)) = read.iter().find(|(known, _)| known == path) {
        return Ok(bytes.clone());
    }
    let mut bytes = Vec::new();
    if path == Path::new("-") {
        io::stdin().read_to_end(&mut bytes)
    } else {
        std::fs::File::open(path)?.read_to_end(&mut bytes)
    }?;
    let bytes: Arc<[u8]> = bytes.into();
    read.push((path.into(), bytes.clone()));
    Ok(bytes)
}

pub fn named(path: &Path) -> Result<File, Error> {
    path.metadata()
        .map(|_| on_disk(path.into()))
        .map_err(|cause| unreadable(&path.display().to_string(), cause))
}

fn on_disk(path: PathBuf) -> File {
    File { name: path.display().to_string(), content: Content::OnDisk(path) }
}

fn in_folder(folder: &Path, notes: &mut Notes) -> Result<Vec<PathBuf>, Error> {
    let name = folder.display().to_string();
    let entries = folder.read_dir().and_then(Iterator::collect::<io::Result<Vec<_>>>);
    let mut paths: Vec<PathBuf> =
        entries.map_err(|cause| unreadable(&name, cause))?.iter().map(|e| e.path()).collect();
    paths.retain(|path| !file_name(path).starts_with('.'));
    paths.sort();
    let is_one_of = |path: &PathBuf, extensions: &[&str]| {
        let name = file_name(path).to_lowercase();
        let extension = name.trim_end_matches(".gz").rsplit_once('.').map(|(_, after)| after);
        path.is_file() && extension.is_some_and(|extension| extensions.contains(&extension))
    };
    // Beside tables, JSON is likelier to be notes about them, or an export of ours.
    let has_tables = paths.iter().any(|path| is_one_of(path, TEXT_EXTENSIONS));
    let extensions = if has_tables { TEXT_EXTENSIONS } else { &["json"] };
    let (text, others): (Vec<_>, Vec<_>) =
        paths.into_iter().partition(|path| is_one_of(path, extensions));
    if text.is_empty() {
        return Err(Error::EmptyFolder { folder: name });
    }
    // The gaze view takes areas from XML.
    let others: Vec<_> =
        others.iter().map(|path| file_name(path)).filter(|name| !name.ends_with(".xml")).collect();
    if !others.is_empty() {
        notes.guess(format!("Passed over in {name}: {}.", listed(&others, 5)));
    }
    Ok(text)
}

pub fn file_name(path: &Path) -> Cow<'_, str> {
    path.file_name().unwrap_or(path.as_os_str()).to_string_lossy()
}

/// What a file that is not delimited text is, from its first bytes.
pub fn other_format(head: &[u8]) -> Option<&'static str> {
    const SIGNATURES: &[(&[u8], &str)] = &[
        (b"PK\x03\x04", "a spreadsheet or a zip archive"),
        (b"\xd0\xcf\x11\xe0", "an Excel workbook"),
        (b"PAR1", "a Parquet file"),
        (b"\x28\xb5\x2f\xfd", "compressed with zstd"),
        (b"%PDF", "a PDF document"),
        (b"\x89PNG", "a picture"),
        (b"\xff\xd8\xff", "a picture"),
    ];
    SIGNATURES.iter().find(|(magic, _)| head.starts_with(magic)).map(|(_, kind)| *kind)
}

pub fn is_json(head: &str) -> bool {
    let start: String = head.chars().filter(|c| !c.is_whitespace()).take(3).collect();
    ["{\"", "{}", "[{", "[]"].iter().any(|opening| start.starts_with(opening))
}
