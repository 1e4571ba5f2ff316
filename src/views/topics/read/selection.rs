//! Chooses the rows and the topics that are counted.

use std::cmp::Reverse;
use std::sync::Arc;

use super::assignment::TopicAssignment;
use super::totals::remove_totals;
use crate::analysis::{MissingValue, Records};
use crate::input::times::{Time, TimeOptions};
use crate::input::{Column, Diagnostics, Error, Filter, Row, Table};
use crate::views::topics::settings::Settings;
use crate::wording::{format_count, format_list, quoted};

const DEFAULT_TOPICS: usize = 12;
/// The number of terms in one fit grows with the square of this.
const MAX_TOPICS: usize = 30;

/// The records that pass `--from`, `--to` and `--where`, in order of time.
pub struct Selection {
    pub rows: Vec<Row>,
    /// Those that have no weight.
    pub missing_values: Vec<MissingValue>,
}

pub fn filter_rows(
    table: &Table,
    records: &Records,
    time_column: Column,
    settings: &Settings,
    diagnostics: &mut Diagnostics,
) -> Result<Selection, Error> {
    let time_options = |filter: &Filter| {
        let is_on_time = table.find(&filter.column) == Some(time_column);
        if is_on_time { settings.time_options() } else { TimeOptions::default() }
    };
    let passes = Filter::evaluate_all(&settings.filters, table, time_options, diagnostics)?;
    let parse_limit = |option, text: &Option<String>| {
        text.as_deref().map(|text| records.axis.parse(option, text)).transpose()
    };
    let from = parse_limit("--from", &settings.from)?.unwrap_or(Time::MIN);
    let to = parse_limit("--to", &settings.to)?.unwrap_or(Time::MAX);
    let records_per_row = records.times.len() / table.len();
    let is_selected = |row: Row, time: Time| {
        (from..to).contains(&time)
            && passes.as_ref().is_none_or(|passes| passes[row as usize / records_per_row])
    };
    let mut rows = records.rows_by_time.to_vec();
    rows.retain(|&row| is_selected(row, records.time(row)));
    if rows.is_empty() {
        return Err(Error::Settings(
            "no row is left to count. Check --from, --to and --where.".into(),
        ));
    }
    if rows.iter().all(|&row| records.weight(row) == 0) {
        return Err(Error::Settings(
            "every value is 0, so there is nothing to draw. Check --weight or --series.".into(),
        ));
    }
    let mut missing_values = records.missing_values.clone();
    missing_values.retain(|value| is_selected(value.row, value.time));
    Ok(Selection { rows, missing_values })
}

pub struct KeptTopics {
    /// The largest topic first.
    pub names: Vec<Arc<str>>,
    /// For each row of the table, a bit for each of these topics that it has.
    pub bits_of_row: Vec<u32>,
}

pub fn keep_largest_topics(
    assignment: &TopicAssignment,
    rows: &[Row],
    records: &Records,
    settings: &Settings,
    diagnostics: &mut Diagnostics,
) -> Result<KeptTopics, Error> {
    let limit = settings.most_topics.unwrap_or(DEFAULT_TOPICS);
    if !(1..=MAX_TOPICS).contains(&limit) {
        return Err(Error::Settings(format!("--most-topics must lie from 1 to {MAX_TOPICS}.")));
    }
    let names = &assignment.names;
    let mut sizes = vec![0; names.len()];
    for &row in rows {
        for &topic in assignment.topics_of(row) {
            sizes[topic as usize] += records.record_count(row);
        }
    }
    let (mut kept, unused): (Vec<usize>, Vec<usize>) =
        (0..names.len()).partition(|&topic| sizes[topic] > 0);
    kept.sort_by_key(|&topic| (Reverse(sizes[topic]), &names[topic]));

    let is_counted = records.cadence.is_some() || !settings.series.is_empty();
    if is_counted && settings.topics.is_empty() {
        remove_totals(&mut kept, names, &sizes, diagnostics);
    }

    let list_names = |topics: &[usize]| {
        format_list(&topics.iter().map(|&topic| quoted(&names[topic])).collect::<Vec<_>>(), 3)
    };
    if !unused.is_empty() && !settings.series.is_empty() {
        diagnostics.warn(format!("No value above 0 is in {}.", list_names(&unused)));
    } else if !unused.is_empty() && settings.topic.is_none() {
        diagnostics.warn(format!("No post has a keyword of {}.", list_names(&unused)));
    }
    if kept.len() > limit {
        diagnostics.warn(format!(
            "Of {}, the largest {limit} are kept, and not {}. --most-topics changes that.",
            format_count(kept.len() as u64, "topic"),
            list_names(&kept[limit..])
        ));
        kept.truncate(limit);
    }

    let mut bit_of_topic = vec![0_u32; names.len()];
    for (rank, &topic) in kept.iter().enumerate() {
        bit_of_topic[topic] = 1 << rank;
    }
    let bits_of_set: Vec<u32> = assignment
        .sets
        .iter()
        .map(|set| set.iter().fold(0, |bits, &topic| bits | bit_of_topic[topic as usize]))
        .collect();
    Ok(KeptTopics {
        names: kept.iter().map(|&topic| names[topic].as_str().into()).collect(),
        bits_of_row: assignment.set_of_row.iter().map(|&set| bits_of_set[set as usize]).collect(),
    })
}

/// Warns of the rows whose cell in the column of topics names none.
pub fn warn_of_empty_topics(
    table: &Table,
    column: Column,
    assignment: &TopicAssignment,
    rows: &[Row],
    diagnostics: &mut Diagnostics,
) {
    let mut empty: Vec<Row> =
        rows.iter().copied().filter(|&row| assignment.topics_of(row).is_empty()).collect();
    empty.sort_unstable();
    if !empty.is_empty() {
        diagnostics.warn(format!(
            "Left out because they have no topic: {}.",
            table.cite_rows(&empty, column)
        ));
    }
}

pub fn warn_of_merged_topics(assignment: &TopicAssignment, diagnostics: &mut Diagnostics) {
    let describe = |(spelling, topic): &(String, u32)| {
        format!("{} as {}", quoted(spelling), quoted(&assignment.names[*topic as usize]))
    };
    let merged: Vec<String> = assignment.merged.iter().map(describe).collect();
    if !merged.is_empty() {
        diagnostics.warn(format!(
            "Topics that differ only in spelling are counted as one: {}.",
            format_list(&merged, 3)
        ));
    }
}

pub fn rows_with_topics(all_rows: &[Row], topic_bits: &[u32]) -> Result<Vec<Row>, Error> {
    let rows: Vec<Row> =
        all_rows.iter().copied().filter(|&row| topic_bits[row as usize] != 0).collect();
    if rows.is_empty() {
        return Err(Error::Settings(
            "no post has any of the topics. Check --topic, or the keywords and --text.".into(),
        ));
    }
    Ok(rows)
}
