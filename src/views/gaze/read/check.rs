//! Checks that the areas, scanpaths and files named in the settings exist.

use std::sync::Arc;

use super::StimulusSource;
use crate::input::gaze::Recordings;
use crate::input::{Diagnostics, Error};
use crate::views::gaze::model::{
    Focus, MARKED, OTHER, Playhead, Roster, Subject, find_name, unknown_name,
};
use crate::views::gaze::settings::{CountSettings, Settings};
use crate::wording::quoted;

/// Areas of every stimulus are accepted, because the user may switch to another stimulus.
pub fn check_area_names(recordings: &Recordings, settings: &Settings) -> Result<(), Error> {
    let CountSettings { parents, hidden, .. } = &settings.count;
    let mut known: Vec<Arc<str>> = recordings.areas.clone();
    known.extend(recordings.outlines.all().map(|outline| outline.area.clone()));
    known.extend(parents.keys().map(|name| name.as_str().into()));
    known.push(OTHER.into());
    known.sort();
    known.dedup();

    let check = |option: &str, names: &[String]| match names
        .iter()
        .find(|name| find_name(known.iter(), name).is_none())
    {
        Some(name) => Err(unknown_name(option, "area", name, &known)),
        None => Ok(()),
    };
    for children in parents.values() {
        check("--parent", children)?;
    }
    check("--hide-area", hidden)?;
    check("--area-order", &settings.show.area_order)
}

/// A name that is only missing from this stimulus gives a warning, and any other an error.
pub fn check_scanpath_names(
    roster: &Roster,
    settings: &Settings,
    diagnostics: &mut Diagnostics,
) -> Result<(), Error> {
    let study = &roster.comparison.study;
    let show = &settings.show;
    let mut report_missing = |option: &str, name: &str| {
        if !may_exist_elsewhere(&study.recordings, name) {
            let known: Vec<_> = study.scanpaths.iter().map(|path| path.name.clone()).collect();
            return Err(unknown_name(option, study.scanpath_noun(), name, &known));
        }
        diagnostics
            .warn(format!("{option}: {} has no scanpath here, and is skipped.", quoted(name)));
        Ok(())
    };
    for name in show.diff.iter().flatten() {
        if Subject::from_name(roster, name).is_none() {
            report_missing("--diff", name)?;
        }
    }
    if let Some(name) = &show.selected
        && study.find_scanpath(name).is_none()
    {
        report_missing("--focus", name)?;
    }
    for name in &show.marked {
        if study.find_scanpath(name).is_none() {
            report_missing("--mark", name)?;
        }
    }
    Ok(())
}

/// Whether `name` could name a scanpath or a group under other settings.
fn may_exist_elsewhere(recordings: &Recordings, name: &str) -> bool {
    let is_known = |part: &str| {
        let names = recordings.participants.iter().chain(&recordings.stimuli);
        find_name(names, part.trim()).is_some()
    };
    is_known(name)
        || name.split(['+', '·']).all(is_known)
        || name.to_lowercase().starts_with("group ")
        || name.ends_with(MARKED)
}

/// Loads the image or video frame once, so that a bad file fails when the view opens. A missing
/// ffmpeg is only a warning.
pub fn check_stimulus(
    settings: &Settings,
    focus: &Focus,
    playhead: &Playhead,
    diagnostics: &mut Diagnostics,
) -> Result<(), Error> {
    let viewing = playhead.viewing(focus);
    let Some(source) = StimulusSource::new(settings, None, &focus.study, viewing) else {
        return Ok(());
    };
    match source.load() {
        Ok(_) => {}
        Err(error @ Error::NoFfmpeg) => diagnostics.warn(error.to_string()),
        Err(error) => return Err(error),
    }
    Ok(())
}
