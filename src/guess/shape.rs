//! Guesses what kind of data a source holds, which decides its view.

use super::Profiles;
use crate::input::{Column, Error, Source, Table, gaze, reduced};

/// A wider table is taken for a matrix without a look at its columns.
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

/// The shape of the data, judged by its start, and the reason.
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
    } else if Profiles::of(&table).time(&[]).is_none() {
        (Shape::Records, "no other view suits it")
    } else {
        (Shape::Records, "it has records over time")
    })
}

/// Whether a table has a few topics over time, and no plain pair of streams with words to compare.
fn has_topics(preview: &Table) -> bool {
    let profiles = Profiles::of(preview);
    let profile = |column: Column| profiles.0.iter().find(|profile| profile.column == column);
    let topic = ["topic", "topics"].into_iter().find_map(|name| preview.find(name));
    let Some(taken) = topic.zip(profiles.time(&[])).map(<[Column; 2]>::from) else { return false };
    let is_pair = profiles.stream(preview, &taken).is_some_and(|stream| {
        profile(stream).map_or(preview.files.len(), |stream| stream.distinct()) == 2
    });
    profile(taken[0]).is_some_and(|topic| (2..=100).contains(&topic.distinct()))
        && !(is_pair && profiles.text(&taken).is_some())
}

/// Whether the start of a table is better shown as a matrix than as two streams over time.
fn is_table_of_numbers(preview: &Table) -> bool {
    let count = preview.columns().count();
    if preview.known.is_some() || count > MAX_RECORD_COLUMNS {
        return preview.known.is_none();
    }
    let profiles = Profiles::of(preview);
    let numeric = profiles.0.iter().filter(|profile| profile.is_numeric()).count();
    let is_wide = numeric >= 3 && numeric * 3 >= count * 2 || numeric >= 12;
    match (profiles.time(&[]), profiles.text(&[])) {
        (Some(time), text) => {
            is_wide
                && text.is_none()
                && profiles.0.iter().all(|profile| {
                    profile.column == time || !profile.is_category() || profile.is_numeric()
                })
        }
        (None, Some(_)) => is_wide,
        (None, None) => numeric > 0 || count == 2,
    }
}
