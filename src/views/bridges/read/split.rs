//! Splits the records into the left and the right stream, by value, item and period.

use std::ops::Range;
use std::path::Path;

use super::Dataset;
use super::data_ends::DataEnds;
use super::default_streams::choose_default_streams;
use super::left_out::{Candidates, LeftOut, row_mask};
use super::periods::{ALL_TIME, describe_period, extent_of, parse_period, warn_of_outliers};
use super::stream_column::StreamColumn;
use super::streams::{LEFT, RIGHT, Streams};
use crate::analysis::{ItemId, Items, Records};
use crate::cache::Numbers;
use crate::host::threads::prelude::*;
use crate::input::times::{Axis, Time};
use crate::input::{Diagnostics, Error, Row, Table};
use crate::views::bridges::settings::{Settings, Stream};
use crate::wording::{did_you_mean, quoted};

const ONE_STREAM_ADVICE: &str =
    "Showing one stream only. To compare two, name a column with --stream, or add a second file.";
const REST_NAME: &str = "all others";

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

/// One stream while it is being read.
#[derive(Default)]
struct Side {
    /// Its value, its item and its period in words, as far as it has them.
    name_parts: Vec<String>,
    /// In the stream column.
    value: Option<u32>,
    item: Option<ItemId>,
    period: Range<Time>,
    /// The rows that its source has, whatever their items and times. Like `rows`, in order of time.
    source_rows: Vec<Row>,
    rows: Vec<Row>,
}

impl Streams {
    pub(super) fn split(data: &Dataset, settings: Settings) -> Result<Self, Error> {
        let records = data.records;
        let mut diagnostics = Diagnostics::default();
        let mut limits =
            parse_period(&records.axis, ["--from", "--to"], &settings.from, &settings.to)?;
        warn_of_outliers(data, &limits, &mut diagnostics);
        note_bare_clock_time(&records.axis, &settings, &mut diagnostics);

        let mut chosen = [settings.left, settings.right];
        check_sides(&chosen, data.stream_column.is_some())?;
        let column = data.stream_column.map(|column| StreamColumn::new(data, column, &chosen));
        if let Some(column) = &column {
            choose_default_streams(data, column, &mut chosen, &mut diagnostics)?;
        } else if chosen.iter().any(Stream::is_unset) {
            diagnostics.guess(ONE_STREAM_ADVICE);
            // A single stream lies on the left.
            chosen.sort_by_key(Stream::is_unset);
        }
        let [mut left, mut right] = read_sides(data, column.as_ref(), &chosen)?;
        if let Some(column) = &column {
            for value in [left.value, right.value].into_iter().flatten() {
                column.report_spellings(value, &mut diagnostics);
            }
        }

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
        let sides = [&left, &right];
        let extents = sides.map(|side| extent_of(records, &side.rows));
        let shown = shown_period(&extents, &limits, right_shift);
        let shown_by_side = [shown.clone(), shown.start + right_shift..shown.end + right_shift];
        let ends = [LEFT, RIGHT].map(|side| {
            let Side { source_rows, period, .. } = sides[side];
            DataEnds::find(records, source_rows, period, &shown_by_side[side])
        });
        let candidates = sides.map(|side| Candidates { rows: &side.source_rows, item: side.item });
        let rows = sides.map(|side| &side.rows[..]);
        Ok(Self {
            names: sides.map(|side| side.name_parts.join(", ")),
            left_out: LeftOut::count(data, column.as_ref(), candidates, rows),
            rows: [left.rows, right.rows].map(Numbers::from),
            shared_name,
            extents,
            ends,
            chosen,
            limits,
            starts: is_aligned.then_some(starts),
            diagnostics,
        })
    }
}

/// Where neither stream has a condition, the left one has all rows.
fn read_sides(
    data: &Dataset,
    column: Option<&StreamColumn>,
    streams: &[Stream; 2],
) -> Result<[Side; 2], Error> {
    let is_everything = streams.iter().all(Stream::is_unset);
    let read = |side: usize| {
        if streams[side].is_unset() && !(is_everything && side == LEFT) {
            return Ok(Side { period: ALL_TIME, ..Side::default() });
        }
        Side::read(data, column, &streams[side], &SIDE_FLAGS[side])
    };
    let mut left = read(LEFT)?;
    let mut right = read(RIGHT)?;
    if is_everything {
        left.name_parts.push(name_of_files(data.table));
    } else if streams[LEFT].is_rest {
        left.become_rest(data, &right);
    } else if streams[RIGHT].is_rest {
        right.become_rest(data, &left);
    }
    Ok([left, right])
}

/// Such as `posts`, or `2021-01 and 11 more files`.
fn name_of_files<'a>(table: &'a Table) -> String {
    let first = table.cell(0, table.file_column());
    let folder_of = |file: &'a String| Path::new(file).parent().and_then(Path::file_name);
    let folder = table.files.first().and_then(folder_of);
    let shared_folder = folder.filter(|_| table.files.iter().all(|file| folder_of(file) == folder));
    match table.files.len() {
        0 | 1 => first.into(),
        3.. if let Some(folder) = shared_folder => folder.to_string_lossy().into(),
        2 => format!("{first} and {}", table.cell(table.len() as Row - 1, table.file_column())),
        count => format!("{first} and {} more files", count - 1),
    }
}

/// From the first record to the last, or between the limits given, in the left stream's time.
fn shown_period(
    extents: &[Option<Range<Time>>; 2],
    limits: &Range<Time>,
    right_shift: Time,
) -> Range<Time> {
    let shifted = extents.iter().zip([0, right_shift]).filter_map(|(extent, shift)| {
        extent.as_ref().map(|extent| extent.start - shift..extent.end - shift)
    });
    let first = shifted.clone().map(|extent| extent.start).min().unwrap_or(0);
    let end = shifted.map(|extent| extent.end).max().unwrap_or(0);
    let start = if limits.start == ALL_TIME.start { first } else { limits.start };
    start..if limits.end == ALL_TIME.end { end } else { limits.end }
}

impl Side {
    /// Finds the rows that meet every condition of `stream`.
    fn read(
        data: &Dataset,
        column: Option<&StreamColumn>,
        stream: &Stream,
        flags: &SideFlags,
    ) -> Result<Self, Error> {
        let Dataset { records, items, .. } = *data;
        let mut name_parts = Vec::new();
        let all_rows = records.rows_by_time.par_iter().copied();
        let mut value = None;
        let source_rows: Vec<Row> = if let (Some(column), Some(text)) = (column, &stream.value) {
            let id = column.find_spelling(flags.value, text)?;
            name_parts.push(column.spelling(id).to_owned());
            value = Some(column.value_of_spelling(id));
            all_rows.filter(|&row| Some(column.value_of_row(row)) == value).collect()
        } else {
            all_rows.collect()
        };
        let item = stream.item.as_deref().map(|label| find_item(items, flags.item, label));
        let item = item.transpose()?;
        if let Some(item) = item {
            name_parts.push(format!("“{}”", items.label(item)));
        }
        let period = parse_period(&records.axis, flags.period, &stream.from, &stream.to)?;

        let belongs = |&row: &Row| {
            period.contains(&records.time(row))
                && item.is_none_or(|item| items.in_row(row).contains(&item))
        };
        let rows: Vec<Row> = source_rows.par_iter().copied().filter(belongs).collect();
        if period != ALL_TIME {
            name_parts.push(describe_period(records, &period, &rows));
        }
        Ok(Self { name_parts, value, item, period, source_rows, rows })
    }

    /// Gives up the rows that the other side has.
    fn become_rest(&mut self, data: &Dataset, other: &Self) {
        let is_taken = row_mask(data.table, &[&other.rows]);
        self.rows.retain(|&row| !is_taken[row as usize]);
        if other.item.is_none() && other.period == ALL_TIME {
            self.source_rows.retain(|&row| !is_taken[row as usize]);
        }
        self.name_parts.push(REST_NAME.into());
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

/// Rejects conditions that make no pair of streams.
fn check_sides([left, right]: &[Stream; 2], has_column: bool) -> Result<(), Error> {
    for (stream, other, side, other_side) in
        [(left, right, "left", "right"), (right, left, "right", "left")]
    {
        let is_only_period = !stream.needs_value() && stream.item.is_none() && !stream.is_rest;
        let problem = if is_only_period && other.is_unset() {
            format!(
                "one period needs another to be compared with. Add --{other_side}-from and \
                 --{other_side}-to, or use --from and --to to limit both streams."
            )
        } else if stream.value.is_some() && !has_column {
            format!("--{side} names a value of the stream column. Name that column with --stream.")
        } else if stream.is_rest && (other.is_rest || (other.is_unset() && !has_column)) {
            format!(
                "--{side}-rest is what the other stream leaves. Choose that one with \
                 --{other_side} or --{other_side}-item."
            )
        } else {
            continue;
        };
        return Err(Error::Settings(problem));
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
