//! The streams: the records on each side of the river, and how the sides' times line up. A single
//! stream is the left one, and the right one then has no name and no records.

use std::ops::Range;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::Dataset;
use super::data_ends::DataEnds;
use super::left_out::LeftOut;
use super::periods::{ALL_TIME, shift_time};
use crate::analysis::Bins;
use crate::cache::{Cacheable, Numbers, Reader, Writer};
use crate::input::times::Time;
use crate::input::{Diagnostics, Error, Row};
use crate::views::bridges::settings::{Settings, Stream};

/// The index of each side in every `[left, right]` pair.
pub const LEFT: usize = 0;
pub const RIGHT: usize = 1;

#[derive(Serialize, Deserialize)]
pub struct Streams {
    pub names: [String; 2],
    /// The part of the name that both have, such as their value where only their periods differ.
    pub shared_name: Option<String>,
    /// In order of time.
    #[serde(skip)]
    pub rows: [Numbers<Row>; 2],
    /// The two streams' settings, with the values that were chosen.
    pub(super) chosen: [Stream; 2],
    /// `--from` and `--to`. For aligned streams, no earlier than the left one's start.
    pub limits: Range<Time>,
    /// From each side's first record to its last, in its own time.
    pub(super) extents: [Option<Range<Time>>; 2],
    /// The starts of the two periods, where the streams are aligned from them. The river then runs
    /// in the left stream's time.
    pub starts: Option<[Time; 2]>,
    pub ends: [DataEnds; 2],
    pub left_out: LeftOut,
    pub diagnostics: Diagnostics,
}

impl Streams {
    /// From the cache if possible. Writes the stream values that it chooses into `settings`.
    pub fn load(data: &Dataset, settings: &mut Settings) -> Result<Arc<Self>, Error> {
        let Settings { left, right, from, to, filters, .. } = &*settings;
        let key = data.items.key.derive((data.stream_column, left, right, from, to, filters));
        let streams =
            key.load_or_build(Self::read_cached, || Self::split(data, settings.clone()))?;
        settings.left = streams.chosen[LEFT].clone();
        settings.right = streams.chosen[RIGHT].clone();
        Ok(streams)
    }

    fn read_cached(reader: &mut Reader) -> Option<Self> {
        Some(Self { rows: [reader.numbers()?, reader.numbers()?], ..reader.value()? })
    }

    pub fn is_single(&self) -> bool {
        self.chosen[RIGHT].is_unset()
    }

    /// Whether it is a single stream with no condition, which is named after the files.
    pub fn is_everything(&self) -> bool {
        self.chosen.iter().all(Stream::is_unset)
    }

    /// The sides that have a stream.
    pub fn sides(&self) -> Range<usize> {
        if self.is_single() { LEFT..RIGHT } else { LEFT..RIGHT + 1 }
    }

    /// Whether a side has data in any part of a bin.
    pub fn has_data(&self, side: usize, bins: &Bins, index: i64) -> bool {
        let period = bins.period(index);
        let [start, end] = [period.start, period.end].map(|time| self.own_time(side, bins, time));
        self.ends[side].overlap(&(start..end))
    }

    /// From the first record to the last, or between the limits given, in the river's time.
    pub fn extent(&self, bins: &Bins) -> Range<Time> {
        let ends = [LEFT, RIGHT].into_iter().flat_map(|side| {
            let ends = self.extents[side].iter().flat_map(|extent| [extent.start, extent.end - 1]);
            ends.map(move |time| self.river_time(side, bins, time))
        });
        let first = ends.clone().min().unwrap_or(0);
        let last = ends.max().unwrap_or(0);
        let start = if self.limits.start == ALL_TIME.start { first } else { self.limits.start };
        let end =
            if self.limits.end == ALL_TIME.end { last.max(start) + 1 } else { self.limits.end };
        start..end
    }

    /// A bin's period in one side's own time, cut to the limits.
    pub fn period(&self, side: usize, bins: &Bins, index: i64) -> Range<Time> {
        let own_time =
            |time: Time| self.own_time(side, bins, time.clamp(self.limits.start, self.limits.end));
        let period = bins.period(index);
        own_time(period.start)..own_time(period.end)
    }

    /// The start of a bin in one side's own time. None after the shorter of two aligned periods.
    pub fn date_of_bin(&self, side: usize, bins: &Bins, index: i64) -> Option<Time> {
        let start = self.own_time(side, bins, bins.start(index));
        let is_over = self.starts.is_some() && self.ends[side].is_after_period(start);
        (!is_over).then_some(start)
    }

    /// Converts from the river's time to one side's own.
    pub fn own_time(&self, side: usize, bins: &Bins, time: Time) -> Time {
        match self.starts {
            Some([left, right]) if side == RIGHT => shift_time(bins, time, left, right),
            _ => time,
        }
    }

    /// Converts from one side's own time to the river's.
    pub fn river_time(&self, side: usize, bins: &Bins, time: Time) -> Time {
        match self.starts {
            Some([left, right]) if side == RIGHT => shift_time(bins, time, right, left),
            _ => time,
        }
    }
}

impl Cacheable for Streams {
    fn write_to(&self, out: &mut Writer) -> std::io::Result<()> {
        for rows in &self.rows {
            out.numbers(rows)?;
        }
        out.value(self)
    }
}
