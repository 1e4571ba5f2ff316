//! Step 1: reads the recordings and the stimulus, and checks the settings against them.
//!
//! The trackers' file formats are parsed in `input::gaze`.

mod check;
mod stimulus;

use glam::UVec2;

pub use check::{check_scanpath_names, check_stimulus};
pub use stimulus::StimulusSource;

use super::model::ranked_stimuli;
use super::settings::{CountSettings, Settings};
use crate::input::gaze::{ReadRequest, Recordings};
use crate::input::{Diagnostics, Error, Source};
use crate::wording::{format_list, quoted};
use crate::work::Progress;

const DEFAULT_FPS: f64 = 25.0;

/// Reads the fixations and outlines, and checks that the areas named in the settings exist.
pub fn recordings(
    source: &Source,
    settings: &Settings,
    progress: &Progress,
) -> Result<Recordings, Error> {
    let fps = settings.fps.unwrap_or(DEFAULT_FPS);
    if !(0.01..=1e4).contains(&fps) {
        return Err(Error::Settings("--fps must lie between 0.01 and 10,000.".into()));
    }
    let request = ReadRequest {
        columns: &settings.columns,
        filters: &settings.filters,
        aois: settings.aois.as_deref(),
        fps,
        screen: settings.screen.map(|size| UVec2::from(size).as_vec2()),
    };
    let recordings = Recordings::read(source, &request, progress)?;
    check::check_area_names(&recordings, settings)?;
    Ok(recordings)
}

/// Chooses a stimulus and reports the choice, if there are several and the user has chosen none.
pub fn guess_stimulus(
    recordings: &Recordings,
    count: &mut CountSettings,
    diagnostics: &mut Diagnostics,
) {
    if count.stimulus.is_some() || count.across.is_some() {
        return;
    }
    if let [first, others @ ..] = &ranked_stimuli(recordings)[..]
        && !others.is_empty()
    {
        diagnostics.guess(format!(
            "Showing --stimulus {}. The others are {}.",
            quoted(first),
            format_list(others, 12)
        ));
        count.stimulus = Some(first.to_string());
    }
}
