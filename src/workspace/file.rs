//! Reads and writes a workspace as TOML, which names its data by paths relative to itself.

use std::path::Path;

use super::{FORMAT, Picture, SCALE_RANGE, Story, Workspace, paths, unknown_keys};
use crate::host;
use crate::input::samples::Sample;
use crate::input::{self, Source};

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error(transparent)]
    Input(#[from] input::Error),
    #[error("cannot read {file}: {cause}.{}", input::reading_advice(cause))]
    Unreadable { file: String, cause: std::io::Error },
    #[error(
        "{file} is not a workspace that can be opened. Fix it, or save it again with -o.\n{cause}"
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
        "{0} is a keyword file, and holds no posts. Give the posts' file, and this after --topics."
    )]
    Keywords(String),
    #[error("{0} is a story. Show it with: twinriver present {0}")]
    Story(String),
    #[error("{file} is not {kind} that can be opened. Fix it.\n{cause}")]
    BadFile { file: String, kind: &'static str, cause: String },
    #[error("slide {number} of {story}: {cause}")]
    Slide { story: String, number: usize, cause: Box<Error> },
    #[error("the workspace cannot be written as TOML: {0}. Give the data files UTF-8 names.")]
    Unwritable(#[from] toml::ser::Error),
}

pub(super) fn read_text(path: &Path) -> Result<String, Error> {
    input::read_settings_file(path)
        .map_err(|cause| Error::Unreadable { file: path.display().to_string(), cause })
}

impl Workspace {
    /// Whether the path has a workspace's extension.
    pub fn is_workspace_path(path: &Path) -> bool {
        path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toml"))
    }

    pub fn load(path: &Path) -> Result<Self, Error> {
        let mut workspace = Self::parse(&read_text(path)?, path.display().to_string())?;
        let folder = path.parent().unwrap_or(Path::new(""));
        for data in workspace.files_mut() {
            *data = folder.join(&data);
        }
        Ok(workspace)
    }

    /// Loads a saved workspace, or makes one with the view that suits the data.
    pub fn from_files(data: Source) -> Result<Self, Error> {
        match &data.files[..] {
            [file] if Self::is_workspace_path(file) && data.memory.is_empty() => Self::load(file),
            files if files.iter().any(|file| Self::is_workspace_path(file)) => Err(Error::NotAlone),
            _ => Ok(Self::for_data(data, None)?),
        }
    }

    pub fn from_sample(sample: &Sample) -> Result<Self, Error> {
        Self::parse(sample.workspace, sample.name.into())
    }

    /// `file` is the name to use in messages.
    pub(super) fn parse(text: &str, file: String) -> Result<Self, Error> {
        if text.lines().any(|line| line.trim() == "[topics]") && !text.contains("format =") {
            return Err(Error::Keywords(file));
        }
        if Story::is_story_text(text) {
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
        for (sheet, id) in workspace.sheets.iter_mut().zip(0..) {
            sheet.id = id;
        }
        match workspace.validation_error() {
            Some(error) => Err(malformed(error)),
            None => Ok(workspace),
        }
    }

    /// Why a workspace from a file or from the network cannot be drawn. `None` if it is valid.
    pub fn validation_error(&self) -> Option<String> {
        if let Some(index) = self.sheets.iter().position(|sheet| !sheet.pose.is_valid()) {
            let number = index + 1;
            return Some(format!(
                "Sheet {number} has an opacity, a fold or a position that is out of range."
            ));
        }
        if self.sheets.iter().filter(|sheet| sheet.pose.lifted.is_none()).count() > 1 {
            return Some("Only one sheet can be a whole picture.".into());
        }
        if !SCALE_RANGE.contains(&self.scale) {
            return Some(format!(
                "scale must lie between {} and {}.",
                SCALE_RANGE.start(),
                SCALE_RANGE.end()
            ));
        }
        if self
            .pictures()
            .any(|Picture { data, .. }| data.files.is_empty() && data.sample.is_none())
        {
            return Some("Its data names no files and no sample.".into());
        }
        None
    }

    /// The text to save at `path`.
    pub fn to_toml(&self, path: &Path) -> Result<String, Error> {
        let folder = paths::folder_of(path);
        let mut saved = self.clone();
        for data in saved.files_mut() {
            if *data == Path::new("-") {
                return Err(Error::NotAFile("standard input".into()));
            }
            let is_pipe_or_device = host::files::exists(data)
                && !host::files::is_file(data)
                && !host::files::is_folder(data);
            if is_pipe_or_device {
                return Err(Error::NotAFile(data.display().to_string()));
            }
            *data = paths::relative(data, folder);
        }
        Ok(toml::to_string(&saved)?)
    }
}
