//! Where a stream's data starts or ends inside the picture, so that its absence is not taken for
//! silence.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::periods::ALL_TIME;
use crate::analysis::{Bins, Records};
use crate::input::Row;
use crate::input::times::{Axis, Time};

/// Of the picture's period. A shorter stretch without data is not worth a mark.
const MIN_GAP_SHARE: f64 = 0.05;
const DAY: Time = 24 * 60 * 60 * 1000;
/// In a picture this long, an end is given as a date without a time of day.
const MIN_SPAN_FOR_DATES: Time = 10 * DAY;

/// In the stream's own time. None where its data reaches that end of the picture.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct DataEnds {
    pub start: Option<DataEnd>,
    pub end: Option<DataEnd>,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct DataEnd {
    /// The first instant with data, or the first without.
    pub time: Time,
    /// The first or the last date with data.
    pub date: String,
    /// Whether the stream's own period ends here, and not its data.
    pub is_period: bool,
}

impl DataEnds {
    /// `rows` are all that the stream's source has, in order of time. `period` is the one that the
    /// user gave this stream, and `shown` is the picture's.
    pub fn find(
        records: &Records,
        rows: &[Row],
        period: &Range<Time>,
        shown: &Range<Time>,
    ) -> Self {
        let (Some(&first), Some(&last)) = (rows.first(), rows.last()) else {
            return Self::default();
        };
        let span = shown.end - shown.start;
        let dates = Dates::new(records, span);
        let first = records.time(first);
        let last = records.time(last);
        let pauses = Pauses::new(records, rows);
        let is_missing =
            |gap: Time| gap as f64 >= MIN_GAP_SHARE * span as f64 && pauses.rule_out(gap);

        let mut ends = Self::default();
        if is_missing(first - shown.start.max(period.start)) {
            let time = dates.unit_of(first).start;
            ends.start = Some(DataEnd { time, date: dates.describe(first), is_period: false });
        } else if period.start > shown.start {
            let date = dates.describe(period.start);
            ends.start = Some(DataEnd { time: period.start, date, is_period: true });
        }
        let end = dates.unit_of(last).end;
        if is_missing(shown.end.min(period.end) - end) {
            ends.end = Some(DataEnd { time: end, date: dates.describe(last), is_period: false });
        } else if period.end != ALL_TIME.end && period.end < shown.end {
            let date = dates.describe(period.end - 1);
            ends.end = Some(DataEnd { time: period.end, date, is_period: true });
        }
        ends
    }

    /// Whether any part of a period has data.
    pub fn overlap(&self, period: &Range<Time>) -> bool {
        !self.clamp(period.clone()).is_empty()
    }

    /// The part of a period that has data.
    pub fn clamp(&self, period: Range<Time>) -> Range<Time> {
        let start = self.start.as_ref().map_or(period.start, |start| start.time.max(period.start));
        start..self.end.as_ref().map_or(period.end, |end| end.time.min(period.end))
    }

    /// Whether a time lies beyond the end of the stream's own period.
    pub fn is_after_period(&self, time: Time) -> bool {
        self.end.as_ref().is_some_and(|end| end.is_period && time >= end.time)
    }

    /// Such as `before Apr 17, 2016`. None unless the data itself starts or ends in the picture.
    pub fn describe_missing_data(&self) -> Option<String> {
        let mut parts = Vec::new();
        for (word, end) in [("before", &self.start), ("after", &self.end)] {
            if let Some(end) = end.as_ref().filter(|end| !end.is_period) {
                parts.push(format!("{word} {}", end.date));
            }
        }
        (!parts.is_empty()).then(|| parts.join(" or "))
    }
}

/// The times between a stream's records.
struct Pauses {
    count: usize,
    longest: Time,
}

impl Pauses {
    fn new(records: &Records, rows: &[Row]) -> Self {
        let mut pauses = Self { count: 0, longest: 0 };
        for &[before, after] in rows.array_windows() {
            let pause = records.time(after) - records.time(before);
            pauses.count += usize::from(pause > 0);
            pauses.longest = pauses.longest.max(pause);
        }
        pauses
    }

    /// Whether a gap is too long to be one more pause. If records come at random, the chance that
    /// it is `ratio` times the longest of n pauses is the product of k / (k + ratio) for k up to n.
    fn rule_out(&self, gap: Time) -> bool {
        const MIN_PAUSES: usize = 3;
        const MIN_RATIO: f64 = 1.5;
        const MAX_CHANCE: f64 = 0.01;
        /// With so many, the least ratio passes already.
        const ENOUGH_PAUSES: usize = 100;
        if self.count < MIN_PAUSES {
            return false;
        }
        let ratio = gap as f64 / self.longest as f64;
        let terms = 1..=self.count.min(ENOUGH_PAUSES);
        let chance: f64 = terms.map(|k| k as f64 / (k as f64 + ratio)).product();
        ratio >= MIN_RATIO && chance < MAX_CHANCE
    }
}

/// Times as precisely as the data has them and the picture can show them.
struct Dates(Bins);

impl Dates {
    fn new(records: &Records, span: Time) -> Self {
        let is_long = matches!(records.axis, Axis::Calendar(_)) && span >= MIN_SPAN_FOR_DATES;
        let units = &records.zoom_levels;
        let unit = units.iter().find(|unit| !is_long || unit.length() >= DAY).unwrap_or(&units[0]);
        Self(Bins::new(&records.axis, *unit))
    }

    fn unit_of(&self, time: Time) -> Range<Time> {
        self.0.period(self.0.index(time))
    }

    fn describe(&self, time: Time) -> String {
        let bins = &self.0;
        if matches!(bins.axis, Axis::Calendar(_)) && bins.unit.length() >= DAY {
            bins.label(self.unit_of(time).start, true)
        } else {
            bins.describe_time(time)
        }
    }
}
