//! Checks the names in the settings against the data.

use std::sync::Arc;

use super::focus::Subject;
use super::roster::Roster;
use super::settings::{Count, Settings};
use super::study::{OTHER, position, unknown};
use crate::input::gaze::Recordings;
use crate::input::{Diagnostics, Error};
use crate::wording::quoted;

/// An area of another stimulus is no fault: the choice of stimulus may change.
pub fn areas(recordings: &Recordings, settings: &Settings) -> Result<(), Error> {
    let Count { parents, hidden, .. } = &settings.count;
    let drawn = recordings.outlines.all().map(|outline| outline.area.clone());
    let mut known: Vec<Arc<str>> = recordings
        .areas
        .iter()
        .cloned()
        .chain(drawn)
        .chain(parents.keys().map(|name| name.as_str().into()))
        .chain([OTHER.into()])
        .collect();
    known.sort();
    known.dedup();
    let named = [
        ("--parent", parents.values().flatten().collect::<Vec<_>>()),
        ("--hide-area", hidden.iter().collect()),
        ("--area-order", settings.show.area_order.iter().collect()),
    ];
    let mut all = named
        .into_iter()
        .flat_map(|(option, names)| names.into_iter().map(move |name| (option, name)));
    all.find(|(_, name)| position(known.iter(), name).is_none())
        .map_or(Ok(()), |(option, name)| Err(unknown(option, "area", name, &known)))
}

/// Somebody who is only absent from this stimulus gets a warning.
pub fn scanpaths(
    roster: &Roster,
    settings: &Settings,
    diagnostics: &mut Diagnostics,
) -> Result<(), Error> {
    let (study, show) = (&roster.comparison.study, &settings.show);
    let is_anywhere = |name: &str| {
        let is_known = |part: &str| {
            position(
                study.recordings.participants.iter().chain(&study.recordings.stimuli),
                part.trim(),
            )
            .is_some()
        };
        is_known(name)
            || name.split(['+', '·']).all(is_known)
            || name.to_lowercase().starts_with("group ")
            || name.ends_with(super::MARKED)
    };
    let diff = show
        .diff
        .iter()
        .flatten()
        .filter(|name| Subject::named(roster, name).is_none())
        .map(|name| ("--diff", name));
    let others = show
        .selected
        .iter()
        .map(|name| ("--focus", name))
        .chain(show.marked.iter().map(|name| ("--mark", name)));
    for (option, name) in diff.chain(others.filter(|(_, name)| study.find(name).is_none())) {
        if !is_anywhere(name) {
            return Err(unknown(
                option,
                study.noun(),
                name,
                &study.scanpaths.iter().map(|path| path.name.clone()).collect::<Vec<_>>(),
            ));
        }
        diagnostics
            .warn(format!("{option}: {} has no scanpath here, and is passed over.", quoted(name)));
    }
    Ok(())
}
