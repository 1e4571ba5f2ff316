//! How many of the table's rows the picture shows, and what it says of the rest.

use super::Model;
use crate::views::Coverage;
use crate::views::bridges::read::left_out::count_sentence;
use crate::views::bridges::read::streams::{LEFT, RIGHT, Streams};
use crate::wording::format_integer;

impl Model {
    pub fn coverage(&self) -> Coverage {
        let left_out = &self.streams.left_out;
        let mut notes = left_out.notes.clone();
        let filtered = left_out.in_streams - *self.shown_rows;
        notes.extend(count_sentence(filtered, ["is", "are"], "filtered out"));
        notes.extend(describe_ends(&self.streams));
        notes.extend(self.describe_missing_steps());
        let are_records = self.columns.weight.is_none() || self.table.is_reduced();
        let noun = self.known_record_noun().filter(|_| are_records).unwrap_or("row");
        Coverage { read: left_out.read, shown: *self.shown_rows, noun: noun.into(), notes }
    }

    fn describe_missing_steps(&self) -> Option<String> {
        let steps = self.steps()?;
        let gaps = steps.gaps_in(&self.streams.limits);
        let first = steps.observed.bins.describe(gaps.first()?);
        Some(match gaps.len() {
            1 => format!("No data for {first}."),
            count => {
                format!("No data for {} periods, the first {first}.", format_integer(count as u64))
            }
        })
    }
}

fn describe_ends(streams: &Streams) -> Vec<String> {
    let missing = streams.ends.each_ref().map(|ends| ends.describe_missing_data());
    let is_shared = streams.is_single() || missing[LEFT] == missing[RIGHT];
    let mut notes = Vec::new();
    if is_shared {
        notes.extend(missing[LEFT].iter().map(|when| format!("No data {when}.")));
    } else {
        for (name, when) in streams.names.iter().zip(missing) {
            notes.extend(when.map(|when| format!("No data for {name} {when}.")));
        }
    }
    if streams.starts.is_some() {
        let mut ends = streams.ends.iter().filter_map(|ends| ends.end.as_ref());
        if let Some(end) = ends.find(|end| end.is_period) {
            notes.push(format!("The shorter period ends with {}.", end.date));
        }
    }
    notes
}
