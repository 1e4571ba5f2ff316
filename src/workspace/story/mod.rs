//! A story: workspaces in order, each with a caption and a way of arriving.

mod caption_bar;
mod player;
mod transitions;

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

pub use player::{Player, Prewarm};

use super::{Error, FORMAT, Workspace};
use crate::input::{self, samples};
use crate::scene::Seconds;

const LONGEST: Seconds = 3600.0;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Story {
    /// As messages call it.
    pub name: String,
    pub slides: Vec<Slide>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Slide {
    pub workspace: Workspace,
    /// Where the workspace is saved, if it is.
    pub path: Option<PathBuf>,
    pub caption: String,
    pub transition: Transition,
    pub seconds: Seconds,
    pub hold: Seconds,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Transition {
    #[default]
    Morph,
    Fade,
    Fold,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Written {
    /// A story written by hand need not have it.
    format: Option<u32>,
    slide: Vec<WrittenSlide>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct WrittenSlide {
    workspace: PathBuf,
    #[serde(default)]
    caption: String,
    #[serde(default)]
    transition: Transition,
    seconds: Option<Seconds>,
    hold: Option<Seconds>,
}

impl Slide {
    pub fn of(workspace: Workspace) -> Self {
        Self {
            workspace,
            path: None,
            caption: String::new(),
            transition: Transition::default(),
            seconds: 1.0,
            hold: 2.0,
        }
    }
}

impl Story {
    pub fn is_text(text: &str) -> bool {
        text.parse::<toml::Table>().is_ok_and(|table| table.contains_key("slide"))
    }

    pub fn is_file(path: &Path) -> bool {
        Workspace::is_file(path)
            && crate::input::read_typed(path).is_ok_and(|text| Self::is_text(&text))
    }

    /// Checks that every slide's files are there.
    pub fn load(path: &Path, moved_to: &[PathBuf]) -> Result<Self, Error> {
        Self::read(path, |workspace| workspace.find_data(moved_to))
    }

    pub fn load_unchecked(path: &Path) -> Result<Self, Error> {
        Self::read(path, |_| Ok(false))
    }

    /// `check` says whether it has changed the workspace.
    fn read(
        path: &Path,
        check: impl Fn(&mut Workspace) -> Result<bool, input::Error>,
    ) -> Result<Self, Error> {
        let (file, folder) = (path.display().to_string(), path.parent().unwrap_or(Path::new("")));
        let text = crate::input::read_typed(path)
            .map_err(|cause| Error::Unreadable { file: file.clone(), cause })?;
        Self::parse(&text, file, |name| {
            let mut workspace = Workspace::load(&folder.join(name))?;
            let is_changed = check(&mut workspace)?;
            Ok((workspace, (!is_changed).then(|| folder.join(name))))
        })
    }

    /// The bundled tour of the four views.
    pub fn sample() -> Result<Self, Error> {
        Self::parse(samples::TOUR, "tour".into(), |name| {
            let text = samples::TOUR_SLIDES
                .iter()
                .find(|(own, _)| name == Path::new(own))
                .map_or("", |(_, text)| text);
            Ok((Workspace::parse(text, name.display().to_string())?, None))
        })
    }

    fn parse(
        text: &str,
        file: String,
        open: impl Fn(&Path) -> Result<(Workspace, Option<PathBuf>), Error>,
    ) -> Result<Self, Error> {
        let bad = |cause: String| Error::BadFile {
            file: file.clone(),
            kind: "a story",
            cause: cause.trim_end().into(),
        };
        let table: toml::Table =
            text.parse().map_err(|cause: toml::de::Error| bad(cause.to_string()))?;
        if let Some(format) = table
            .get("format")
            .and_then(toml::Value::as_integer)
            .filter(|format| *format > FORMAT.into())
        {
            return Err(Error::Newer { file, format });
        } else if table.get("slide").and_then(toml::Value::as_array).is_none_or(Vec::is_empty) {
            return Err(bad("It has no slides. Each starts with a line [[slide]], and a line such as workspace = \"all.toml\".".into()));
        }
        let written: Written = toml::from_str(text).map_err(|cause| bad(cause.to_string()))?;
        let slide = |(written, number): (WrittenSlide, usize)| {
            let (workspace, path) = open(&written.workspace).map_err(|cause| Error::Slide {
                story: file.clone(),
                number,
                cause: cause.into(),
            })?;
            let usual = Slide::of(workspace);
            let [seconds, hold] =
                [written.seconds.unwrap_or(usual.seconds), written.hold.unwrap_or(usual.hold)];
            match [seconds, hold].iter().all(|time| (0.0..=LONGEST).contains(time)) {
                true => Ok(Slide {
                    path,
                    caption: written.caption,
                    transition: written.transition,
                    seconds,
                    hold,
                    ..usual
                }),
                false => Err(bad(format!(
                    "Slide {number}: seconds and hold must lie between 0 and {LONGEST}."
                ))),
            }
        };
        Ok(Self {
            slides: written.slide.into_iter().zip(1..).map(slide).collect::<Result<_, _>>()?,
            name: file,
        })
    }

    /// The text to save at `path`, once every slide has a path of its own.
    pub fn to_toml(&self, path: &Path) -> Result<String, Error> {
        let folder =
            path.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."));
        let written = |slide: &Slide| WrittenSlide {
            workspace: super::file::relative(slide.path.as_deref().unwrap_or(path), folder),
            caption: slide.caption.clone(),
            transition: slide.transition,
            seconds: Some(slide.seconds),
            hold: Some(slide.hold),
        };
        Ok(toml::to_string(&Written {
            format: Some(FORMAT),
            slide: self.slides.iter().map(written).collect(),
        })?)
    }

    /// When each slide's transition starts in a video, and last when the video ends.
    pub fn starts(&self) -> Vec<Seconds> {
        let lengths = self
            .slides
            .iter()
            .enumerate()
            .map(|(at, slide)| slide.hold + if at > 0 { slide.seconds } else { 0.0 });
        [0.0]
            .into_iter()
            .chain(lengths)
            .scan(0.0, |time, length| {
                *time += length;
                Some(*time)
            })
            .collect()
    }

    pub fn fault_of(&self, slide: usize, cause: impl Into<Error>) -> Error {
        Error::Slide { story: self.name.clone(), number: slide + 1, cause: Box::new(cause.into()) }
    }
}
