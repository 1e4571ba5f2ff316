//! A workspace as TOML, which names its data by paths relative to itself.

use std::path::{Component, Path, PathBuf};

use super::{FORMAT, Picture, SCALES, Workspace, unknown_keys};
use crate::host;
use crate::input::samples::Sample;
use crate::input::{self, Source};
use crate::views;

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error(transparent)]
    Input(#[from] input::Error),
    #[error("cannot read {file}: {cause}. Check the path.")]
    Unreadable { file: String, cause: std::io::Error },
    #[error(
        "{file} is not a workspace that can be opened. Mend it, or save it again with -o.\n{cause}"
    )]
    Malformed { file: String, cause: String },
    #[error(
        "{file} has format {format}, and this twinriver reads up to {FORMAT}. Install a newer one."
    )]
    Newer { file: String, format: i64 },
    #[error(
        "a workspace cannot name {0}, which can be read only once. Put the data in a file first."
    )]
    NotAFile(String),
    #[error("a workspace opens on its own. To draw two, use: twinriver compare A B")]
    NotAlone,
    #[error(
        "{0} is a keyword file, and holds no posts. Name the posts, and put it after --topics."
    )]
    Keywords(String),
    #[error("{0} is a story. Show it with: twinriver present {0}")]
    Story(String),
    #[error("{file} is not {kind} that can be opened. Mend it.\n{cause}")]
    BadFile { file: String, kind: &'static str, cause: String },
    #[error("slide {number} of {story}: {cause}")]
    Slide { story: String, number: usize, cause: Box<Error> },
    #[error("the workspace cannot be written as TOML: {0}. Rename the data files in plain text.")]
    Unwritable(#[from] toml::ser::Error),
}

impl Workspace {
    pub fn is_file(path: &Path) -> bool {
        path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toml"))
    }

    pub fn load(path: &Path) -> Result<Self, Error> {
        let file = path.display().to_string();
        let text = crate::input::read_typed(path)
            .map_err(|cause| Error::Unreadable { file: file.clone(), cause })?;
        let mut workspace = Self::parse(&text, file)?;
        let folder = path.parent().unwrap_or(Path::new(""));
        for data in workspace.files_mut() {
            *data = folder.join(&data);
        }
        Ok(workspace)
    }

    /// A saved workspace, or data in the view that suits it.
    pub fn of_files(data: Source) -> Result<Self, Error> {
        match &data.files[..] {
            [file] if Self::is_file(file) && data.memory.is_empty() => Ok(Self::load(file)?),
            files if files.iter().any(|file| Self::is_file(file)) => Err(Error::NotAlone),
            _ => Ok(Self::new(Picture { view: views::Settings::guess(&data)?.0, data })),
        }
    }

    /// Looks among `places` for the files that are not where it names them. One missing file may
    /// have another name there. Says whether any was missing.
    pub fn find_data(&mut self, places: &[PathBuf]) -> Result<bool, input::Error> {
        let was_whole = self.missing().next().is_none();
        self.find_namesakes(places);
        let missing: crate::util::Set<PathBuf> = self.missing().map(|path| path.clone()).collect();
        for path in self.missing() {
            *path = match places {
                [place]
                    if missing.len() == 1
                        && (host::files::is_file(place)
                            || host::files::is_folder(place) && path.extension().is_none()) =>
                {
                    place.clone()
                }
                _ => {
                    return Err(input::Error::Moved { file: resolved(path).display().to_string() });
                }
            };
        }
        Ok(!was_whole)
    }

    /// Each place is a file, or a folder to look in. Says whether nothing is missing then.
    pub fn find_namesakes(&mut self, places: &[PathBuf]) -> bool {
        for path in self.missing() {
            let name = path.file_name().unwrap_or_default();
            let mut near = places.iter().flat_map(|place| [place.clone(), place.join(name)]);
            *path = near
                .find(|found| found.file_name() == Some(name) && is_there(found))
                .unwrap_or(path.clone());
        }
        self.missing().next().is_none()
    }

    fn missing(&mut self) -> impl Iterator<Item = &mut PathBuf> {
        self.files_mut().filter(|path| !is_there(path))
    }

    /// Makes its paths independent of the folder that it was read from.
    pub fn resolve_paths(&mut self) {
        self.files_mut().for_each(|path| *path = resolved(path));
    }

    pub fn of_sample(sample: &Sample) -> Result<Self, Error> {
        Self::parse(sample.workspace, sample.name.into())
    }

    pub(super) fn parse(text: &str, file: String) -> Result<Self, Error> {
        if text.lines().any(|line| line.trim() == "[topics]") && !text.contains("format =") {
            return Err(Error::Keywords(file));
        }
        if super::Story::is_text(text) {
            return Err(Error::Story(file));
        }
        let malformed =
            |cause: String| Error::Malformed { file: file.clone(), cause: cause.trim_end().into() };
        let table: toml::Table =
            text.parse().map_err(|cause: toml::de::Error| malformed(cause.to_string()))?;
        match table.get("format").and_then(toml::Value::as_integer) {
            Some(format) if format > FORMAT.into() => return Err(Error::Newer { file, format }),
            None => return Err(malformed(format!("It lacks the line: format = {FORMAT}"))),
            Some(_) => {}
        }
        let unknown_keys = unknown_keys::find::<Self>(table);
        let mut workspace: Self = toml::from_str(text).map_err(|cause| {
            // A misspelt key is the likeliest reason that another is missing.
            let hints: String = unknown_keys.iter().map(|key| format!("It has {key}\n")).collect();
            malformed(format!("{cause}{hints}"))
        })?;
        workspace.warnings =
            unknown_keys.iter().map(|key| format!("{file} has {key} It is ignored.")).collect();
        workspace.sheets.iter_mut().zip(0..).for_each(|(sheet, id)| sheet.id = id);
        workspace.fault().map_or(Ok(workspace), |fault| Err(malformed(fault)))
    }

    /// What makes one that came from outside impossible to draw.
    pub fn fault(&self) -> Option<String> {
        if let Some(at) = self.sheets.iter().position(|sheet| !sheet.pose.is_valid()) {
            return Some(format!(
                "Sheet {} has an opacity, a fold or a place that is out of range.",
                at + 1
            ));
        }
        Some(match () {
            () if self.sheets.iter().filter(|sheet| sheet.pose.lifted.is_none()).count() > 1 => {
                "Only one sheet can be a whole picture.".into()
            }
            () if !SCALES.contains(&self.scale) => {
                format!("scale must lie between {} and {}.", SCALES.start(), SCALES.end())
            }
            () if self
                .pictures()
                .any(|picture| picture.data.files.is_empty() && picture.data.sample.is_none()) =>
            {
                "Its data names no files and no sample.".into()
            }
            () => return None,
        })
    }

    /// The text to save at `path`.
    pub fn to_toml(&self, path: &Path) -> Result<String, Error> {
        let folder =
            path.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."));
        let mut saved = self.clone();
        for data in saved.files_mut() {
            if *data == Path::new("-")
                || host::files::exists(data)
                    && !host::files::is_file(data)
                    && !host::files::is_folder(data)
            {
                return Err(Error::NotAFile(if *data == Path::new("-") {
                    "standard input".into()
                } else {
                    data.display().to_string()
                }));
            }
            *data = relative(data, folder);
        }
        Ok(toml::to_string(&saved)?)
    }
}

fn is_there(path: &Path) -> bool {
    host::files::exists(path) || !input::matching(path).is_empty()
}

/// From the root, and through no link as far as its folders exist. The file keeps its own name even
/// if it is a link, since streams are named after files.
pub fn resolved(path: &Path) -> PathBuf {
    let whole =
        |path: &Path| host::files::canonical(path).unwrap_or_else(|_| host::files::absolute(path));
    match (path.parent().map(|parent| Path::new(".").join(parent)), path.file_name()) {
        (Some(parent), Some(name)) => {
            host::files::canonical(&parent).unwrap_or_else(|_| resolved(&parent)).join(name)
        }
        _ => whole(path),
    }
}

/// With forward slashes, so that the workspace opens on any system.
pub(super) fn relative(path: &Path, folder: &Path) -> PathBuf {
    let (path, folder) =
        (resolved(path), host::files::canonical(folder).unwrap_or_else(|_| resolved(folder)));
    let relative = pathdiff::diff_paths(&path, folder).filter(|relative| relative.is_relative());
    let parts = relative.as_ref().and_then(|relative| {
        relative
            .components()
            .map(|part: Component| part.as_os_str().to_str())
            .collect::<Option<Vec<_>>>()
    });
    parts.map_or(path, |parts| if parts.is_empty() { ".".into() } else { parts.join("/").into() })
}
