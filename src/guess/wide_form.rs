//! The reading of a table with a line for each row of a matrix.

use super::Guess;
use super::profile::{Kind, Profile, Profiles};
use super::reading::{Reading, Shape};
use super::score::Score;
use crate::input::{any_number, times};
use crate::wording::format_count;

pub(super) fn readings(profiles: &Profiles) -> Vec<Reading> {
    let count =
        profiles.table.columns().count() - profiles.columns.len() + measures(profiles).count();
    let labels = label_column(profiles).map(|labels| labels.column);
    let rows = labels.map_or("line".into(), |labels| profiles.label(labels));
    vec![Reading {
        shape: Shape::Numbers,
        summary: format!(
            "{} of numbers, with a row for each {rows}",
            format_count(count as u64, "column")
        ),
        reason: "it is a table of numbers",
        guesses: Vec::from_iter(
            labels.map(|labels| Guess::of_column(profiles.table, "--rows", labels)),
        ),
        score: score(profiles),
    }]
}

pub(super) fn score(profiles: &Profiles) -> Score {
    let measure_count = measures(profiles).count();
    if profiles.table.hints.is_matrix {
        return Score::new(1.0);
    } else if measure_count == 0 {
        return Score::new(0.0);
    } else if has_period_headers(profiles) {
        return Score::new(0.97);
    }
    let mut score = Score::new(0.9);
    let is_other = |profile: &&Profile| {
        !profile.is_numeric() && !profile.is_constant() && profile.kind != Kind::Empty
    };
    // One column of labels is expected, and its code.
    let left_out = profiles.columns.iter().filter(is_other).count().saturating_sub(2);
    let shown_share = measure_count as f64 / (measure_count + left_out) as f64;
    score.doubt(shown_share, format!("it leaves out {}", format_count(left_out as u64, "column")));

    let labels = label_column(profiles);
    if labels.is_none() {
        let has_labels =
            profiles.columns.iter().any(|profile| is_other(&profile) || profile.is_time());
        let factor = match measure_count {
            _ if !has_labels => 0.9,
            1 => 0.3,
            _ => 0.55,
        };
        score.doubt(factor, "no column names the rows");
    } else if labels
        .is_some_and(|labels| labels.kind == Kind::Dates || labels.kind == Kind::UnixTimes)
    {
        score.doubt(0.7, "its rows are dates");
        let has_labels =
            |profile: &Profile| profile.kind == Kind::Labels && profile.distinct_count > 20;
        if profiles.columns.iter().any(has_labels) {
            score.doubt(0.5, "its rows look like single events");
        }
    }
    let is_repeated_time = |profile: &Profile| {
        profile.is_time() && !profile.is_constant() && profile.distinct_share < 0.5
    };
    if labels.is_some() && profiles.columns.iter().any(is_repeated_time) {
        score.doubt(0.8, "it ignores the times");
    }
    let has_numbered_rows = labels.is_some_and(|labels| labels.kind == Kind::Identifiers);
    if has_numbered_rows && profiles.of_kind(Kind::Dates).next().is_some() {
        score.doubt(0.6, "its rows look like single events");
    }
    if profiles.columns.iter().any(Profile::is_prose) {
        let has_times = profiles.columns.iter().any(Profile::is_time);
        let factor = if has_times || measure_count < 3 { 0.25 } else { 0.7 };
        score.doubt(factor, "it leaves out the text");
    }
    score
}

/// Whether most columns of numbers are named by a year or a date.
pub(super) fn has_period_headers(profiles: &Profiles) -> bool {
    let is_period = |profile: &&Profile| {
        let name = profiles.table.name(profile.column);
        // Such as `X2019`, `Y2019` or `2019 [YR2019]`.
        let first_word = name.trim_start_matches(['X', 'Y', 'x', 'y']).split(' ').next();
        let year = first_word.and_then(any_number);
        times::is_date(name) || year.is_some_and(|year| (1500.0..2200.0).contains(&year))
    };
    let period_count = measures(profiles).filter(is_period).count();
    period_count >= 2 && period_count * 2 > measures(profiles).count()
}

fn measures<'a>(profiles: &'a Profiles) -> impl Iterator<Item = &'a Profile> {
    let is_measure = |profile: &&Profile| matches!(profile.kind, Kind::Numbers | Kind::Booleans);
    profiles.columns.iter().filter(is_measure).filter(|profile| profile.is_numeric())
}

/// The first column that gives each row a label of its own. Names are better than identifiers.
fn label_column<'a>(profiles: &'a Profiles) -> Option<&'a Profile> {
    let is_distinct = |profile: &&Profile| profile.filled_share > 0.8 && !profiles.repeats(profile);
    let has_names = |profile: &&Profile| {
        profile.is_time()
            || (matches!(profile.kind, Kind::Labels | Kind::Text)
                && profile.cells.mean_words < 12.0)
    };
    let mut identifiers = profiles
        .of_kind(Kind::Identifiers)
        .filter(|profile| profile.name.word_count() > 0 || !profile.is_numeric());
    profiles
        .columns
        .iter()
        .filter(has_names)
        .find(is_distinct)
        .or_else(|| identifiers.find(is_distinct))
}
