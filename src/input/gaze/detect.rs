//! Tells gaze data from all other data, by the start of its files.

use super::finder::{has_movements, movement_column, point_columns, rising_time, scanpath_column};
use super::headers::{Headers, TableKind};
use super::roles::NamedColumns;
use super::synonyms::{
    AREA, DURATION, END, LOOSE_AREA, ORDER, PARTICIPANT, START, STIMULUS, TRACKER_COLUMNS, TRIAL,
};
use super::{folder, hit_columns};
use crate::input::{Column, Source, Table, any_number};

/// A wider table is gaze only if a known tracker wrote it. Searching it would delay every matrix.
const MAX_PLAIN_COLUMNS: usize = 1000;

/// Whether the start of the data is clearly gaze data. Some exports cannot be previewed as a table.
pub fn is_export(source: &Source, preview: Option<&Table>) -> bool {
    preview.is_some_and(is_gaze_table) || folder::has_gaze_file(source)
}

/// A name that other fields use too counts only beside the other columns of an experiment.
pub fn is_gaze_table(table: &Table) -> bool {
    let headers = Headers::new(table);
    // In genetics, the fixation index is a fraction.
    let is_count = |column| {
        table
            .sample(column)
            .all(|(_, cell)| any_number(cell).is_none_or(|number| number.fract() == 0.0))
    };
    if headers.vendor().is_some()
        || headers.has_any(TRACKER_COLUMNS)
        || scanpath_column(table, &headers).is_some()
        || headers.find(&["fixationindex"]).is_some_and(is_count)
        || matches!(
            headers.kind(&NamedColumns::default()),
            TableKind::Summary { .. } | TableKind::Surface
        )
    {
        return true;
    }
    if table.columns().count() > MAX_PLAIN_COLUMNS {
        return false;
    }
    let has_numbers = |names| headers.find(names).is_some_and(|column| is_numeric(table, column));
    let has_lengths = has_numbers(DURATION) || has_numbers(END);
    let has_clock = has_numbers(START) || rising_time(table).is_some();
    let has_participant = headers.has_any(PARTICIPANT);
    let has_trials = headers.has_any(TRIAL) || headers.has_any(STIMULUS);
    let has_points = point_columns(table, &headers, &[]).is_some();

    if headers.has_any(AREA) {
        let is_narrow = table.columns().count() <= 2;
        let has_scanpaths = headers.participant().is_some() || has_trials || headers.has_any(ORDER);
        let has_outlines = headers.kind(&NamedColumns::default()) == TableKind::Outlines;
        return has_scanpaths || has_lengths || has_clock || is_narrow || has_outlines;
    }
    let has_movements = movement_column(table, &headers)
        .is_some_and(|column| has_points || has_movements(table, column));
    let has_areas = headers.has_any(LOOSE_AREA) && has_participant;
    let has_hits = || {
        (has_participant || has_trials)
            && !hit_columns::find(table, &headers, has_participant && has_trials).is_empty()
    };
    (has_points && has_lengths && has_participant)
        || ((has_lengths || has_clock) && (has_movements || has_areas || has_hits()))
}

fn is_numeric(table: &Table, column: Column) -> bool {
    table.sample(column).any(|(_, cell)| any_number(cell).is_some())
}
