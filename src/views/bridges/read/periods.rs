//! Parses, describes and shifts the periods that limit the streams.

use std::ops::Range;

use jiff::{Timestamp, ToSpan};

use super::Dataset;
use crate::analysis::{BinUnit, Bins, Records};
use crate::input::times::{Axis, Time};
use crate::input::{Diagnostics, Error, Row};

/// A period with no limits. Its ends leave room to add and subtract times without overflow.
pub const ALL_TIME: Range<Time> = Time::MIN / 4..Time::MAX / 4;

/// The flags name the two ends in error messages. An end that is not given is unlimited.
pub fn parse_period(
    axis: &Axis,
    [from_flag, to_flag]: [&'static str; 2],
    from: &Option<String>,
    to: &Option<String>,
) -> Result<Range<Time>, Error> {
    let start = from.as_deref().map_or(Ok(ALL_TIME.start), |text| axis.parse(from_flag, text))?;
    let end = to.as_deref().map_or(Ok(ALL_TIME.end), |text| axis.parse(to_flag, text))?;
    if start >= end {
        return Err(Error::Settings(format!("{from_flag} must be earlier than {to_flag}.")));
    }
    Ok(start..end)
}

/// From the first of some rows, which are in order of time, to just after the last.
pub fn extent_of(records: &Records, rows: &[Row]) -> Option<Range<Time>> {
    Some(records.time(*rows.first()?)..records.time(*rows.last()?) + 1)
}

/// A stream's period in words. Its rows supply any end that the user did not give.
pub fn describe_period(records: &Records, period: &Range<Time>, rows: &[Row]) -> String {
    let Some(extent) = extent_of(records, rows) else { return "no records".into() };
    let start = if period.start == ALL_TIME.start { extent.start } else { period.start };
    let end = if period.end == ALL_TIME.end { extent.end } else { period.end };
    let unit = BinUnit::for_span(&records.zoom_levels, (end - start) as f64);
    Bins::new(&records.axis, unit).describe(&(start..end))
}

/// Moves a time by the distance from `from` to `to`. Months line up with months, and days with
/// days across a clock change.
pub fn shift_time(bins: &Bins, time: Time, from: Time, to: Time) -> Time {
    shift_by_calendar(bins, time, from, to).unwrap_or(time + to - from)
}

/// None unless the bins are calendar days or months.
fn shift_by_calendar(bins: &Bins, time: Time, from: Time, to: Time) -> Option<Time> {
    let Axis::Calendar(zone) = &bins.axis else { return None };
    let local = |time| Timestamp::from_millisecond(time).ok().map(|time| zone.to_datetime(time));
    let from = local(from)?;
    let to = local(to)?;
    let time = local(time)?;
    let are_whole_months_apart = from.day() == 1 && to.day() == 1 && from.time() == to.time();
    let shifted = if bins.unit.is_in_months() && are_whole_months_apart {
        let months = 12 * i32::from(to.year() - from.year()) + i32::from(to.month() - from.month());
        time.checked_add(months.months())
    } else if bins.unit.is_in_days() {
        time.checked_add(to.duration_since(from))
    } else {
        return None;
    };
    Some(zone.to_timestamp(shifted.ok()?).ok()?.as_millisecond())
}

/// A few mistyped dates would squeeze all other records into one bridge.
pub fn warn_of_outliers(data: &Dataset, limits: &Range<Time>, diagnostics: &mut Diagnostics) {
    /// How far an outlier lies from the bulk of the records, in multiples of their span.
    const OUTLIER_DISTANCE: Time = 10;
    const MIN_ROWS: usize = 20;

    let Dataset { table, records, .. } = *data;
    let rows_before =
        |time: Time| records.rows_by_time.partition_point(|&row| records.time(row) < time);
    let rows = &records.rows_by_time[rows_before(limits.start)..rows_before(limits.end)];
    if rows.len() < MIN_ROWS {
        return;
    }
    // The bulk is all but half a percent at each end.
    let tail = rows.len() / 200 + 1;
    let first = records.time(rows[tail]);
    let last = records.time(rows[rows.len() - 1 - tail]);
    let margin = OUTLIER_DISTANCE * (last - first);
    let plausible = first - margin..=last + margin;
    let is_outlier = |row: &&Row| first < last && !plausible.contains(&records.time(**row));
    let mut tails = rows[..tail].iter().chain(&rows[rows.len() - tail..]);
    if let Some(&outlier) = tails.find(is_outlier) {
        diagnostics.warn(format!(
            "{} is at {}, while nearly all records lie from {} to {}. If that is a typo, fix it, \
             or set --from and --to.",
            table.location(outlier),
            records.axis.format_short(records.time(outlier)),
            records.axis.format_short(first),
            records.axis.format_short(last),
        ));
    }
}
