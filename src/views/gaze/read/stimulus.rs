//! Finds and loads the stimulus's picture: an image file, a video frame or a sample's image.

use std::path::{Path, PathBuf};

use super::DEFAULT_FPS;
use crate::input::stills::{self, Still};
use crate::input::{Error, samples};
use crate::views::gaze::model::{Scanpath, Study, Viewing};
use crate::views::gaze::settings::Settings;

#[derive(Clone, Debug, PartialEq)]
pub enum StimulusSource {
    /// The image of the bundled sample with this name.
    Sample(String),
    Image(PathBuf),
    /// The first frame of a video that starts at `seconds` or later.
    VideoFrame {
        video: PathBuf,
        seconds: f64,
    },
}

impl StimulusSource {
    /// Prefers a video to an image, and an image to the sample's own.
    pub fn new(
        settings: &Settings,
        sample: Option<&str>,
        study: &Study,
        viewing: Viewing,
    ) -> Option<Self> {
        if let Some(video) = &settings.video {
            let fps = settings.fps.unwrap_or(DEFAULT_FPS);
            let frame_number = (viewing.stimulus_time * fps / 1e3 + 1e-6).floor();
            // Seek a quarter of a frame early: ffmpeg gives the first frame at or after the time.
            let seconds = (frame_number - 0.25) / fps;
            let video = fill_placeholders(video, study, viewing.scanpath);
            return Some(Self::VideoFrame { video, seconds });
        }
        if let Some(image) = &settings.image {
            return Some(Self::Image(fill_placeholders(image, study, viewing.scanpath)));
        }
        let name = sample?;
        let has_image = samples::find(name).is_ok_and(|sample| sample.stimulus.is_some());
        has_image.then(|| Self::Sample(name.into()))
    }

    pub fn load(&self) -> Result<Still, Error> {
        match self {
            Self::Sample(name) => stills::decode(
                name,
                samples::find(name)?.stimulus.map_or(&[], |stimulus| stimulus.image),
            ),
            Self::Image(path) => stills::read_image(path),
            Self::VideoFrame { video, seconds } => stills::read_video_frame(video, *seconds),
        }
    }
}

/// Replaces `{participant}` and `{stimulus}` in a file name with those of a scanpath.
fn fill_placeholders(pattern: &Path, study: &Study, scanpath: &Scanpath) -> PathBuf {
    let Some(text) = pattern.to_str() else { return pattern.to_owned() };
    let participant = &study.recordings.participants[scanpath.participant as usize];
    let stimulus = &study.recordings.stimuli[scanpath.stimulus as usize];
    text.replace("{participant}", participant).replace("{stimulus}", stimulus).into()
}
