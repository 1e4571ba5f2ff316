//! Guesses what kind of data a source holds, which decides its view.

use super::{Profile, Profiles};
use crate::input::{Column, Error, Source, Table, gaze, reduced};

/// A wider table is assumed to be a matrix, and its columns are not profiled.
const MAX_RECORD_COLUMNS: usize = 256;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    /// Posts or events over time.
    Records,
    /// Records over time that each have a topic.
    TopicRecords,
    Fixations,
    /// A table of numbers, or pairs of labels.
    Numbers,
}

/// Guesses the shape from a preview of the data. Returns it with the reason, which reads on from
/// "since".
pub fn shape(source: &Source) -> Result<(Shape, &'static str), Error> {
    let preview = source.preview();
    // Some eye trackers' exports cannot be read as a plain table.
    if gaze::is_export(source, preview.as_ref().ok()) {
        return Ok((Shape::Fixations, "it has the columns of an eye tracker's export"));
    }
    let table = preview?;
    Ok(if table.is_reduced() && table.find(reduced::TOPIC).is_some() {
        (Shape::TopicRecords, "it has counts by topic")
    } else if table.is_reduced() {
        (Shape::Records, "it has counts by stream")
    } else if has_topics(&table) {
        (Shape::TopicRecords, "it has times, and a column of topics")
    } else if is_table_of_numbers(&table) {
        (Shape::Numbers, "it has numbers or pairs, and no text over time")
    } else if Profiles::from_table(&table).time(&[]).is_none() {
        (Shape::Records, "no other view suits it")
    } else {
        (Shape::Records, "it has records over time")
    })
}

/// Whether a table has a few topics over time, and no clear pair of streams with text to compare.
fn has_topics(preview: &Table) -> bool {
    let Some(topic) = preview.find("topic").or_else(|| preview.find("topics")) else {
        return false;
    };
    let profiles = Profiles::from_table(preview);
    let Some(time) = profiles.time(&[]) else { return false };
    let taken = [topic, time];
    // None for the column of file names, which has no profile.
    let distinct_count = |column: Column| {
        profiles
            .columns
            .iter()
            .find(|profile| profile.column == column)
            .map(Profile::distinct_count)
    };
    let has_few_topics = distinct_count(topic).is_some_and(|count| (2..=100).contains(&count));
    let has_two_streams = profiles
        .stream(preview, &taken)
        .is_some_and(|stream| distinct_count(stream).unwrap_or(preview.files.len()) == 2);
    let suits_bridges = has_two_streams && profiles.text(&taken).is_some();
    has_few_topics && !suits_bridges
}

/// Whether a table is better shown as a matrix than as two streams over time.
fn is_table_of_numbers(preview: &Table) -> bool {
    // A known format, such as football events, always holds records.
    if preview.schema.is_some() {
        return false;
    }
    let column_count = preview.columns().count();
    if column_count > MAX_RECORD_COLUMNS {
        return true;
    }
    let profiles = Profiles::from_table(preview);
    let numeric_count = profiles.columns.iter().filter(|profile| profile.is_numeric()).count();
    let is_mostly_numeric = numeric_count >= 3 && numeric_count * 3 >= column_count * 2;
    let has_many_numbers = is_mostly_numeric || numeric_count >= 12;
    match (profiles.time(&[]), profiles.text(&[])) {
        (Some(_), Some(_)) => false,
        (Some(time), None) => {
            let has_labels = profiles.columns.iter().any(|profile| {
                profile.column != time && profile.is_category() && !profile.is_numeric()
            });
            has_many_numbers && !has_labels
        }
        (None, Some(_)) => has_many_numbers,
        (None, None) => numeric_count > 0 || column_count == 2,
    }
}
