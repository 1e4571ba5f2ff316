//! Splits the records into the left and the right stream, by value, item and period.

use std::ops::Range;

use super::Dataset;
use super::default_streams::choose_default_streams;
use super::periods::{ALL_TIME, describe_period, extent_of, parse_period, warn_of_outliers};
use super::streams::{LEFT, RIGHT, Streams};
use crate::analysis::{ItemId, Items, Records};
use crate::cache::Numbers;
use crate::host::threads::prelude::*;
use crate::input::times::{Axis, Time};
use crate::input::{Categories, Diagnostics, Error, Row};
use crate::views::bridges::settings::{Settings, Stream};
use crate::wording::{did_you_mean, match_key, quoted};

/// The flags that define one side, for error messages.
pub struct SideFlags {
    pub value: &'static str,
    item: &'static str,
    period: [&'static str; 2],
}

pub const SIDE_FLAGS: [SideFlags; 2] = [
    SideFlags { value: "--left", item: "--left-item", period: ["--left-from", "--left-to"] },
    SideFlags { value: "--right", item: "--right-item", period: ["--right-from", "--right-to"] },
];

/// The column that tells the streams apart.
pub struct StreamColumn<'a> {
    pub name: &'a str,
    pub categories: Categories,
}

/// One stream while it is being read.
struct Side {
    /// Its value, its item and its period in words, as far as it has them.
    name_parts: Vec<String>,
    period: Range<Time>,
    /// In order of time.
    rows: Vec<Row>,
}

impl Streams {
    pub(super) fn split(data: &Dataset, settings: Settings) -> Result<Self, Error> {
        let Dataset { table, records, .. } = *data;
        let mut diagnostics = Diagnostics::default();
        let mut limits =
            parse_period(&records.axis, ["--from", "--to"], &settings.from, &settings.to)?;
        warn_of_outliers(data, &limits, &mut diagnostics);
        note_bare_clock_time(&records.axis, &settings, &mut diagnostics);

        let mut chosen = [settings.left, settings.right];
        check_periods_are_paired(&chosen)?;
        let column = data.stream_column.map(|column| StreamColumn {
            name: table.name(column),
            categories: table.categories(column),
        });
        if let Some(column) = &column {
            choose_default_streams(data, column, &mut chosen, &mut diagnostics)?;
        }
        let mut left = Side::read(data, column.as_ref(), &chosen, LEFT)?;
        let mut right = Side::read(data, column.as_ref(), &chosen, RIGHT)?;

        let starts = [left.period.start, right.period.start];
        let is_aligned = !starts.contains(&ALL_TIME.start) && starts[LEFT] != starts[RIGHT];
        let mut right_shift = 0;
        if is_aligned {
            limits.start = limits.start.max(starts[LEFT]);
            right_shift = starts[RIGHT] - starts[LEFT];
        }
        left.trim(records, &limits, 0);
        right.trim(records, &limits, right_shift);
        if left.rows.is_empty() && right.rows.is_empty() {
            return Err(empty_period_error(records));
        }

        let shared_name = take_shared_name(&mut left.name_parts, &mut right.name_parts);
        Ok(Self {
            names: [&left, &right].map(|side| side.name_parts.join(", ")),
            shared_name,
            extents: [&left, &right].map(|side| extent_of(records, &side.rows)),
            rows: [left.rows, right.rows].map(Numbers::from),
            chosen,
            limits,
            starts: is_aligned.then_some(starts),
            diagnostics,
        })
    }
}

impl Side {
    /// Finds the rows that meet every condition of `streams[side]`.
    fn read(
        data: &Dataset,
        column: Option<&StreamColumn>,
        streams: &[Stream; 2],
        side: usize,
    ) -> Result<Self, Error> {
        let Dataset { records, items, .. } = *data;
        let stream = &streams[side];
        let flags = &SIDE_FLAGS[side];
        let mut name_parts = Vec::new();

        let mut value_filter = None;
        if let (Some(column), Some(value)) = (column, &stream.value) {
            let id = column.categories.find(flags.value, column.name, value)?;
            name_parts.push(column.value(id as usize).to_owned());
            // Spellings that differ in case are one stream, unless they are what is compared.
            let is_exact = differ_only_in_spelling(streams);
            value_filter = Some(ValueFilter::new(&column.categories, id, value, is_exact));
        }
        let item = stream.item.as_deref().map(|label| find_item(items, flags.item, label));
        let item = item.transpose()?;
        if let Some(item) = item {
            name_parts.push(format!("“{}”", items.label(item)));
        }
        let period = parse_period(&records.axis, flags.period, &stream.from, &stream.to)?;

        let belongs = |&row: &Row| {
            value_filter.as_ref().is_none_or(|filter| filter.accepts(row))
                && period.contains(&records.time(row))
                && item.is_none_or(|item| items.in_row(row).contains(&item))
        };
        let rows: Vec<Row> = if stream.is_unset() {
            Vec::new()
        } else {
            records.rows_by_time.par_iter().copied().filter(belongs).collect()
        };
        if period != ALL_TIME {
            name_parts.push(describe_period(records, &period, &rows));
        }
        Ok(Self { name_parts, period, rows })
    }

    /// Drops the rows outside `limits`. This side's own time is `shift` ahead of the limits'.
    fn trim(&mut self, records: &Records, limits: &Range<Time>, shift: Time) {
        let rows_before =
            |limit: Time| self.rows.partition_point(|&row| records.time(row) - shift < limit);
        let start = rows_before(limits.start);
        let end = rows_before(limits.end);
        self.rows.truncate(end);
        self.rows.drain(..start.min(end));
    }
}

impl StreamColumn<'_> {
    pub fn value(&self, id: usize) -> &str {
        &self.categories.values[id].0
    }
}

/// Accepts the rows that have one value in the stream column.
struct ValueFilter<'a> {
    category_of_row: &'a [u32],
    /// By category.
    is_accepted: Vec<bool>,
}

impl<'a> ValueFilter<'a> {
    /// Accepts the category `id` and, unless `is_exact`, every other spelling of `value`.
    fn new(categories: &'a Categories, id: u32, value: &str, is_exact: bool) -> Self {
        let folded = match_key(value);
        let is_accepted = (0..)
            .zip(&categories.values)
            .map(|(other_id, (other, _))| {
                other_id == id || (!is_exact && match_key(other) == folded)
            })
            .collect();
        Self { category_of_row: &categories.by_row, is_accepted }
    }

    fn accepts(&self, row: Row) -> bool {
        self.is_accepted[self.category_of_row[row as usize] as usize]
    }
}

fn differ_only_in_spelling([left, right]: &[Stream; 2]) -> bool {
    left.value != right.value
        && left.value.as_deref().map(match_key) == right.value.as_deref().map(match_key)
}

fn find_item(items: &Items, flag: &str, label: &str) -> Result<ItemId, Error> {
    items.find(label).ok_or_else(|| {
        let suggestion = did_you_mean(label, items.labels());
        Error::Settings(format!("{flag}: no record has the item {}.{suggestion}", quoted(label)))
    })
}

/// On a match clock, `--from 45` means seconds, though the user may have meant minutes.
fn note_bare_clock_time(axis: &Axis, settings: &Settings, diagnostics: &mut Diagnostics) {
    if *axis != Axis::Clock {
        return;
    }
    if let Some(time) = settings.from.iter().chain(&settings.to).find(|time| !time.contains(':')) {
        diagnostics.guess(format!(
            "{time} is read as seconds on the clock. For minutes, write {time}:00."
        ));
    }
}

/// A stream that is only a period needs the other stream to be defined too.
fn check_periods_are_paired([left, right]: &[Stream; 2]) -> Result<(), Error> {
    for (stream, other, other_side) in [(left, right, "right"), (right, left, "left")] {
        let is_only_period = !stream.needs_value() && stream.item.is_none();
        if is_only_period && other.is_unset() {
            return Err(Error::Settings(format!(
                "one period needs another to be compared with. Add --{other_side}-from and \
                 --{other_side}-to, or use --from and --to to limit both streams."
            )));
        }
    }
    Ok(())
}

fn empty_period_error(records: &Records) -> Error {
    let time_of = |index: usize| records.axis.format(records.time(records.rows_by_time[index]));
    Error::Settings(format!(
        "neither stream has a record in the period asked for. The data runs from {} to {}: check \
         --from and --to.",
        time_of(0),
        time_of(records.rows_by_time.len() - 1)
    ))
}

/// Removes a first part that both names have: "Ann, May and Ann, June" reads better as
/// "Ann, May and June".
fn take_shared_name(left: &mut Vec<String>, right: &mut Vec<String>) -> Option<String> {
    if left.len() <= 1 || left.first() != right.first() {
        return None;
    }
    right.remove(0);
    Some(left.remove(0))
}
