//! Says which rows the picture leaves out, and where counted data has no values.

use super::Posts;
use super::counted::Counted;
use crate::input::{Column, Row, any_number};
use crate::views::Coverage;
use crate::wording::{format_count, format_integer, format_list, quoted};

/// How many of the table's rows remain after each step of reading.
pub struct RowCounts {
    /// Those with a time and a weight.
    pub readable: usize,
    pub filtered: usize,
    pub with_topic: usize,
    pub shown: usize,
}

/// Totals and topics beyond the limit are named by warnings, which the picture prints too.
pub fn coverage(posts: &Posts, counts: &RowCounts) -> Coverage {
    let read = posts.table.len();
    let mut notes = Vec::new();
    let mut note = |count: usize, [one, several]: [&str; 2], reason: &str| {
        if count > 0 {
            let verb = if count == 1 { one } else { several };
            notes.push(format!("{} {verb} {reason}.", format_integer(count as u64)));
        }
    };
    let lacks_weights = !posts.records.missing_values.is_empty();
    let lack = if lacks_weights { "no usable time or value" } else { "no usable time" };
    note(read - counts.readable, ["has", "have"], lack);
    note(counts.readable - counts.filtered, ["is", "are"], "filtered out");
    note(counts.filtered - counts.with_topic, ["has", "have"], "no topic");
    if let Some(counted) = &posts.counted {
        notes.extend(gap_note(posts, counted));
        notes.extend(topic_notes(posts, counted));
    }
    let default_noun = if posts.records.is_weighted() { "row" } else { "post" };
    let noun = posts.table.hints.record_noun.as_deref().unwrap_or(default_noun);
    Coverage { read: read as u64, shown: counts.shown as u64, noun: noun.into(), notes }
}

fn gap_note(posts: &Posts, counted: &Counted) -> Option<String> {
    let cadence = posts.records.cadence.filter(|cadence| cadence.is_regular)?;
    let missing: i64 = counted.steps.gaps().map(|gap| gap.end - gap.start).sum();
    let all = missing as u64 + counted.steps.times().len() as u64;
    let noun = match cadence.unit.without_phase() {
        unit if unit.count == 1 => unit.to_string(),
        _ => "period".into(),
    };
    (missing > 0).then(|| {
        format!(
            "No data for {} of {}; the river is drawn across the gaps.",
            format_integer(missing as u64),
            format_count(all, &noun)
        )
    })
}

/// Names the topics whose values start late, end early or have gaps.
fn topic_notes(posts: &Posts, counted: &Counted) -> Vec<String> {
    let steps = &counted.steps;
    let describe = |step: usize| steps.bins.describe(&steps.period(step));
    let mut short = Vec::new();
    let mut broken = Vec::new();
    for (topic, name) in posts.topics.iter().enumerate() {
        let span = counted.known_span(topic);
        if span.start > 0 {
            short.push(format!("{} before {}", quoted(name), describe(span.start)));
        }
        if span.end < steps.times().len() && !span.is_empty() {
            short.push(format!("{} after {}", quoted(name), describe(span.end - 1)));
        }
        if counted.known_count(topic, &span) < span.len() {
            broken.push(quoted(name));
        }
    }
    let mut notes = Vec::new();
    if !short.is_empty() {
        notes.push(format!("No data for {}.", format_list(&short, 2)));
    }
    if !broken.is_empty() {
        notes.push(format!("Gaps in {} are drawn across.", format_list(&broken, 3)));
    }
    notes
}

/// Says that rows are added up, and over which column. `used` are the columns that have a role.
pub fn describe_sum(posts: &Posts, rows: [Row; 2], used: &[Column]) -> String {
    let table = &posts.table;
    let differs = |&column: &Column| {
        let [first, second] = rows.map(|row| table.cell(row, column));
        first != second && any_number(first).is_none() && !used.contains(&column)
    };
    match table.columns().find(differs) {
        Some(column) => format!("Summed over {}.", quoted(table.name(column))),
        None => "Rows of the same topic and time are summed.".into(),
    }
}
