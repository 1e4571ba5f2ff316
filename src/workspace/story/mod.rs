//! A story: workspaces in order, each with a caption and a transition.

mod caption_bar;
mod player;
mod preload;
mod transitions;

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

pub use player::Player;
pub use preload::Prewarm;

use super::{Error, FORMAT, Workspace, paths};
use crate::input::{self, samples};
use crate::scene::Seconds;

/// The limit of a slide's transition, and of its hold.
const MAX_DURATION: Seconds = 3600.0;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Story {
    /// Its name in messages.
    pub name: String,
    pub slides: Vec<Slide>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Slide {
    pub workspace: Workspace,
    /// Where the workspace is saved, if it is.
    pub path: Option<PathBuf>,
    pub caption: String,
    /// How this slide arrives.
    pub transition: Transition,
    /// The length of the transition.
    pub seconds: Seconds,
    /// The time on screen after the transition, in a video or in autoplay.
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
struct SavedStory {
    /// Optional, for stories that are written by hand.
    format: Option<u32>,
    slide: Vec<SavedSlide>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct SavedSlide {
    workspace: PathBuf,
    #[serde(default)]
    caption: String,
    #[serde(default)]
    transition: Transition,
    seconds: Option<Seconds>,
    hold: Option<Seconds>,
}

impl Slide {
    pub fn new(workspace: Workspace) -> Self {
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
    pub(super) fn is_story_text(text: &str) -> bool {
        text.parse::<toml::Table>().is_ok_and(|table| table.contains_key("slide"))
    }

    /// Whether the file holds a story. Stories and workspaces have the same extension.
    pub fn is_story_file(path: &Path) -> bool {
        Workspace::is_workspace_path(path)
            && input::read_settings_file(path).is_ok_and(|text| Self::is_story_text(&text))
    }

    /// Fails if a slide's data is missing and is not found in `moved_to`.
    pub fn load(path: &Path, moved_to: &[PathBuf]) -> Result<Self, Error> {
        Self::read(path, |workspace| workspace.find_data(moved_to))
    }

    /// Does not check that the slides' data exists.
    pub fn load_unchecked(path: &Path) -> Result<Self, Error> {
        Self::read(path, |_| Ok(false))
    }

    /// `find_data` returns whether it changed the workspace, which then no longer matches its file.
    fn read(
        path: &Path,
        find_data: impl Fn(&mut Workspace) -> Result<bool, input::Error>,
    ) -> Result<Self, Error> {
        let text = super::file::read_text(path)?;
        let folder = path.parent().unwrap_or(Path::new(""));
        Self::parse(&text, path.display().to_string(), |name| {
            let path = folder.join(name);
            let mut workspace = Workspace::load(&path)?;
            let is_changed = find_data(&mut workspace)?;
            Ok(Slide { path: (!is_changed).then_some(path), ..Slide::new(workspace) })
        })
    }

    /// The bundled tour of the four views.
    pub fn sample() -> Result<Self, Error> {
        Self::parse(samples::TOUR, "tour".into(), |name| {
            let bundled = samples::TOUR_SLIDES.iter().find(|(file, _)| name == Path::new(file));
            let text = bundled.map_or("", |(_, text)| text);
            Workspace::parse(text, name.display().to_string()).map(Slide::new)
        })
    }

    /// `open_slide` loads the workspace that a slide names, as a slide with default settings.
    fn parse(
        text: &str,
        file: String,
        open_slide: impl Fn(&Path) -> Result<Slide, Error>,
    ) -> Result<Self, Error> {
        let bad_file = |cause: &str| Error::BadFile {
            file: file.clone(),
            kind: "a story",
            cause: cause.trim_end().into(),
        };
        let bad_toml = |cause: toml::de::Error| bad_file(&cause.to_string());
        let table: toml::Table = text.parse().map_err(bad_toml)?;
        if let Some(format) = table.get("format").and_then(toml::Value::as_integer)
            && format > FORMAT.into()
        {
            return Err(Error::Newer { file, format });
        }
        if table.get("slide").and_then(toml::Value::as_array).is_none_or(Vec::is_empty) {
            return Err(bad_file(
                "It has no slides. Each starts with a line [[slide]], \
                 and a line such as workspace = \"all.toml\".",
            ));
        }
        let saved: SavedStory = toml::from_str(text).map_err(bad_toml)?;
        let mut story = Self { name: file.clone(), slides: Vec::new() };
        for (index, saved) in saved.slide.into_iter().enumerate() {
            let mut slide =
                open_slide(&saved.workspace).map_err(|cause| story.slide_error(index, cause))?;
            slide.caption = saved.caption;
            slide.transition = saved.transition;
            slide.seconds = saved.seconds.unwrap_or(slide.seconds);
            slide.hold = saved.hold.unwrap_or(slide.hold);
            if ![slide.seconds, slide.hold].iter().all(|time| (0.0..=MAX_DURATION).contains(time)) {
                let number = index + 1;
                return Err(bad_file(&format!(
                    "Slide {number}: seconds and hold must lie between 0 and {MAX_DURATION}."
                )));
            }
            story.slides.push(slide);
        }
        Ok(story)
    }

    /// The text to save at `path`. Every slide must have been saved first.
    pub fn to_toml(&self, path: &Path) -> Result<String, Error> {
        let folder = paths::folder_of(path);
        let saved_slide = |slide: &Slide| SavedSlide {
            workspace: paths::relative(slide.path.as_deref().unwrap_or(path), folder),
            caption: slide.caption.clone(),
            transition: slide.transition,
            seconds: Some(slide.seconds),
            hold: Some(slide.hold),
        };
        let slides = self.slides.iter().map(saved_slide).collect();
        Ok(toml::to_string(&SavedStory { format: Some(FORMAT), slide: slides })?)
    }

    /// When each slide's transition starts in a video, followed by when the video ends.
    pub fn start_times(&self) -> Vec<Seconds> {
        let mut time = 0.0;
        let mut times = vec![time];
        for (index, slide) in self.slides.iter().enumerate() {
            let transition = if index > 0 { slide.seconds } else { 0.0 };
            time += slide.hold + transition;
            times.push(time);
        }
        times
    }

    fn slide_error(&self, index: usize, cause: impl Into<Error>) -> Error {
        Error::Slide { story: self.name.clone(), number: index + 1, cause: Box::new(cause.into()) }
    }
}
