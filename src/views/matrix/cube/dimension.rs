//! A further dimension: a column, such as the year, that tells apart lines for the same cell.

use super::pivot::{Entry, Labels};
use crate::input::names::is_total_label;
use crate::input::{Column, Table, any_number};
use crate::views::matrix::coloring::is_measure_name;
use crate::views::matrix::periods;
use crate::wording::{format_list, match_key};

/// Values whose typical numbers differ by this factor are taken to be in different units.
const UNIT_RATIO: f64 = 100.0;
/// A total gets a scale of its own if its numbers are this much larger than the typical value's.
const TOTAL_RATIO: f64 = 1.5;
/// The index of a value that only lines which were left out have.
const UNUSED: u32 = u32::MAX;

pub struct Dimension {
    /// Its column's name.
    pub name: String,
    /// In order of time or of number, or else as in the file.
    pub values: Vec<String>,
    pub is_time: bool,
    /// For each row of the input, its index in `values`.
    by_line: Vec<u32>,
    /// For each value. Those in one group share a colour scale.
    scale_groups: Vec<usize>,
}

impl Dimension {
    pub fn new(table: &Table, column: Column, entries: &[Entry]) -> Self {
        let categories = table.categories(column);
        let mut is_used = vec![false; categories.values.len()];
        for entry in entries {
            is_used[categories.by_row[entry.line as usize] as usize] = true;
        }
        let spellings = || categories.values.iter().map(|(value, _)| value.as_str());
        let mut labels = Labels::default();
        labels.extend(spellings().zip(is_used).filter(|(_, used)| *used).map(|(value, _)| value));
        let labels = labels.sorted();
        let index = |value| labels.indices.get(&match_key(value)).map_or(UNUSED, |&at| at as u32);
        let indices: Vec<u32> = spellings().map(index).collect();
        let mut dimension = Self {
            name: table.name(column).into(),
            is_time: periods::are_periods(&labels.names),
            by_line: categories.by_row.iter().map(|&id| indices[id as usize]).collect(),
            values: labels.names,
            scale_groups: Vec::new(),
        };
        dimension.scale_groups = dimension.group_by_unit(entries);
        dimension
    }

    /// The index of an entry's value.
    pub fn value_of(&self, entry: &Entry) -> usize {
        self.by_line[entry.line as usize] as usize
    }

    /// The index of the value that a filter names: as text in any case, or else as a number.
    pub fn find(&self, value: &str) -> Option<usize> {
        let key = match_key(value);
        self.values.iter().position(|own| match_key(own) == key).or_else(|| {
            let number = any_number(value)?;
            self.values.iter().position(|own| any_number(own) == Some(number))
        })
    }

    /// Whether a value stands for all the others. In a measure's name, as in `Population, total`,
    /// the word says nothing of that.
    pub fn is_total(&self, value: usize) -> bool {
        let label = &self.values[value];
        !is_measure_name(&self.name) && label.split(' ').count() <= 3 && is_total_label(label)
    }

    pub fn scale_group(&self, value: usize) -> usize {
        self.scale_groups[value]
    }

    pub fn has_one_scale(&self) -> bool {
        self.scale_groups.iter().all(|group| *group == 0)
    }

    /// `Year 2020`, or `Sex: Women`.
    pub fn describe(&self, value: usize) -> String {
        let separator = if self.is_time { " " } else { ": " };
        format!("{}{separator}{}", self.name, self.label(value))
    }

    /// `Year, 2018 to 2020`, or `Sex (Men and Women)`.
    pub fn describe_all(&self, values: &[usize]) -> String {
        let labels: Vec<&str> = values.iter().map(|&value| self.label(value)).collect();
        match labels[..] {
            [first, .., last] if self.is_time => format!("{}, {first} to {last}", self.name),
            _ => format!("{} ({})", self.name, format_list(&labels, 3)),
        }
    }

    pub fn label(&self, value: usize) -> &str {
        if self.values[value].is_empty() { "(empty)" } else { &self.values[value] }
    }

    /// Years share a scale, so that they can be compared. Measures in different units cannot, and
    /// a total would leave its parts pale.
    fn group_by_unit(&self, entries: &[Entry]) -> Vec<usize> {
        let count = self.values.len();
        if self.is_time {
            return vec![0; count];
        }
        let levels = self.levels(entries);
        let is_total = |value: usize| self.is_total(value);
        let mut parts: Vec<f64> = (0..count)
            .filter(|&value| !is_total(value) && levels[value] > 0.0)
            .map(|value| levels[value])
            .collect();
        parts.sort_by(f64::total_cmp);
        let are_far_apart = matches!(parts[..], [low, .., high] if high > UNIT_RATIO * low);
        if are_far_apart || is_measure_name(&self.name) {
            return (0..count).collect();
        }
        let typical = parts.get(parts.len() / 2).copied().unwrap_or(f64::INFINITY);
        let is_large_total = |value| is_total(value) && levels[value] > TOTAL_RATIO * typical;
        (0..count).map(|value| usize::from(is_large_total(value))).collect()
    }

    /// Each value's mean magnitude. NaN where it has no numbers.
    fn levels(&self, entries: &[Entry]) -> Vec<f64> {
        let mut sums = vec![0.0; self.values.len()];
        let mut counts = vec![0.0; self.values.len()];
        for entry in entries.iter().filter(|entry| !entry.value.is_nan()) {
            sums[self.value_of(entry)] += entry.value.abs();
            counts[self.value_of(entry)] += 1.0;
        }
        std::iter::zip(sums, counts).map(|(sum, count)| sum / count).collect()
    }
}
