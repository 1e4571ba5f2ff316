//! Collects a picture's data and options, and opens it.

use glam::UVec2;

use super::{Data, Error, Picture, Progress};
use crate::input::{self, ReadOptions};
use crate::scene::ThemeName;
use crate::views::ViewOptions;
use crate::workspace::{DEFAULT_SIZE, SCALE_RANGE, Stage, WorkspaceOptions, parse_size};

/// The options of a picture, from [`Picture::builder`]. What they leave open is guessed.
#[derive(Clone, Debug)]
#[must_use]
pub struct PictureBuilder {
    pub(super) options: WorkspaceOptions,
    pub(super) size: UVec2,
    progress: Progress,
}

impl PictureBuilder {
    pub(super) fn new(data: Data) -> Self {
        let options = WorkspaceOptions { source: data.0, ..WorkspaceOptions::default() };
        Self { options, size: DEFAULT_SIZE, progress: Progress::default() }
    }

    /// The view and its options, such as [`bridges::Options`](crate::bridges::Options).
    pub fn view(mut self, options: impl Into<ViewOptions>) -> Self {
        self.options.view = options.into();
        self
    }

    /// How the files are written.
    pub fn reading(mut self, options: ReadOptions) -> Self {
        self.options.reading = options.given;
        self
    }

    /// In pixels. The default is 1920 by 1080.
    pub fn size(mut self, width: u32, height: u32) -> Self {
        self.size = UVec2::new(width, height);
        self
    }

    /// Enlarges text and lines by this factor, from 0.25 to 8.
    pub fn scale(mut self, scale: f32) -> Self {
        self.options.scale = Some(scale);
        self
    }

    /// Light or dark.
    pub fn theme(mut self, theme: ThemeName) -> Self {
        self.options.theme = Some(theme);
        self
    }

    /// Reports to `progress`, which can also cancel the opening.
    pub fn progress(mut self, progress: &Progress) -> Self {
        self.progress = progress.clone();
        self
    }

    /// Reads the data and counts it.
    pub fn open(self) -> Result<Picture, Error> {
        parse_size(&format!("{}x{}", self.size.x, self.size.y))
            .map_err(|remedy| Error::options(format!("the size is out of range: {remedy}.")))?;
        self.open_at_any_size()
    }

    /// A wall's size has limits of its own, which are checked when its file is read.
    pub(super) fn open_at_any_size(self) -> Result<Picture, Error> {
        if self.options.scale.is_some_and(|scale| !SCALE_RANGE.contains(&scale)) {
            return Err(Error::options(format!(
                "the scale must lie between {} and {}.",
                SCALE_RANGE.start(),
                SCALE_RANGE.end()
            )));
        }
        let progress = &*self.progress.0;
        let stage = Stage::open(self.options.build()?, progress);
        // Not every step looks for a cancellation, and one that does may fail in its own words.
        if progress.is_cancelled() {
            return Err(input::Error::Cancelled.into());
        }
        crate::cache::flush();
        Ok(Picture::from_stage(stage?, self.size))
    }
}
