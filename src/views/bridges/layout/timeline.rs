//! The rules of zooming along time: the whole period, the unit for a span, and the limits.

use std::ops::Range;

use crate::analysis::{Bins, Unit};
use crate::input::Error;
use crate::input::times::{self, Time};
use crate::scene::Interval;
use crate::views::bridges::model::Model;
use crate::views::bridges::settings::Viewpoint;

/// Beyond this many, bridges are hairlines, and the unit that was asked for gives way.
pub const MOST_BRIDGES: f64 = 400.0;
/// With fewer, the user has zoomed into the unit that was asked for, and it gives way too.
const FEWEST_BRIDGES: f64 = 2.5;
const FEWEST_BANK_POINTS: f64 = 30.0;
const FURTHEST_ACROSS: f64 = 64.0;

#[derive(Clone)]
pub struct Timeline {
    pub axis: times::Axis,
    pub ladder: Vec<Unit>,
    /// All the data, in whole bins.
    pub home: Interval,
    asked: Option<Unit>,
}

pub fn whole(period: Interval) -> Range<Time> {
    period.start.round() as Time..period.end.round() as Time
}

pub fn interval(period: &Range<Time>) -> Interval {
    Interval { start: period.start as f64, end: period.end as f64 }
}

impl Timeline {
    pub fn new(model: &Model, viewpoint: &Viewpoint) -> Self {
        let (axis, ladder) = (model.records.axis.clone(), model.records.ladder.clone());
        let asked = viewpoint.bin.filter(|unit| unit.suits(&axis));
        let extent = model.streams.extent(&Bins::new(&axis, ladder[0]));
        let in_whole_bins = |unit: Unit| {
            let bins = Bins::new(&axis, unit);
            let covering = bins.covering(&model.streams.extent(&bins));
            interval(&(bins.start(covering.start)..bins.start(covering.end)))
        };
        let home = match asked {
            Some(unit) => in_whole_bins(unit),
            None => {
                // Rounding out can make the period long enough for a coarser unit.
                let first = in_whole_bins(Unit::for_span(&ladder, interval(&extent).length()));
                in_whole_bins(Unit::for_span(&ladder, first.length()))
            }
        };
        Self { axis, ladder, home, asked }
    }

    /// Refuses what a user or a saved file can get wrong.
    pub fn check(&self, viewpoint: &Viewpoint) -> Result<(), Error> {
        if let Some(unit) = viewpoint.bin.filter(|unit| !unit.suits(&self.axis)) {
            let example = self.ladder[self.ladder.len().min(4) - 1];
            return Err(Error::Settings(format!(
                "--bin: this data's times cannot be cut by {unit}. Try --bin \"{example}\"."
            )));
        }
        viewpoint
            .period
            .iter()
            .flatten()
            .try_for_each(|time| self.axis.parse("period", time).map(drop))
    }

    pub fn period(&self, viewpoint: &Viewpoint) -> Interval {
        let read = |[start, end]: &[String; 2]| {
            Some(self.axis.parse("", start).ok()?..self.axis.parse("", end).ok()?)
        };
        let period = viewpoint.period.as_ref().and_then(read).filter(|period| !period.is_empty());
        period.map_or(self.home, |period| interval(&period))
    }

    /// The form that a viewpoint keeps.
    pub fn written(&self, period: Interval) -> Option<[String; 2]> {
        let Range { start, end } = whole(period);
        (whole(period) != whole(self.home)).then(|| [start, end].map(|time| self.axis.write(time)))
    }

    /// The unit of the exported numbers: as asked for, however many bins that makes.
    pub fn counted_unit(&self, span: f64) -> Unit {
        let holds = |unit: &Unit| {
            span >= (FEWEST_BRIDGES * unit.length() as f64).min(0.9 * self.home.length())
        };
        self.asked.filter(holds).unwrap_or_else(|| Unit::for_span(&self.ladder, span))
    }

    pub fn bridge_bins(&self, span: f64) -> Bins {
        let unit = Some(self.counted_unit(span))
            .filter(|unit| span / unit.length() as f64 <= MOST_BRIDGES);
        Bins::new(&self.axis, unit.unwrap_or_else(|| Unit::for_span(&self.ladder, span)))
    }

    pub fn bank_bins(&self, span: f64) -> Bins {
        let bridge = self.bridge_bins(span).unit.length();
        let is_fine = |unit: &&Unit| {
            unit.length() < bridge && span / unit.length() as f64 >= FEWEST_BANK_POINTS
        };
        Bins::new(&self.axis, *self.ladder.iter().rfind(is_fine).unwrap_or(&self.ladder[0]))
    }

    pub fn bins_named(&self, unit: &str) -> Option<Bins> {
        Some(Bins::new(&self.axis, unit.parse().ok().filter(|unit: &Unit| unit.suits(&self.axis))?))
    }

    /// The viewpoint that has some bins in its middle, with a few more on each side.
    pub fn showing(&self, bins: &Bins, indices: Range<i64>, before: &Viewpoint) -> Viewpoint {
        const NEIGHBOURS: i64 = 3;
        let around = interval(
            &(bins.start(indices.start - NEIGHBOURS)..bins.start(indices.end + NEIGHBOURS)),
        );
        let period = Interval::around(around.at(0.5), 0.5, self.limited_span(around.length()))
            .kept_inside(self.home);
        let is_natural = Unit::for_span(&self.ladder, period.length()) == bins.unit;
        let Range { start, end } = whole(period);
        Viewpoint {
            period: Some([start, end].map(|time| self.axis.write(time))),
            bin: (!is_natural).then_some(bins.unit),
            ..before.clone()
        }
    }

    pub fn limited_span(&self, span: f64) -> f64 {
        let longest = self.home.length();
        span.clamp((3.0 * self.ladder[0].length() as f64).min(longest), longest)
    }
}

/// The visible part of a bridge's length.
pub fn across(viewpoint: &Viewpoint) -> Interval {
    let given = viewpoint.across.filter(|[start, end]| start < end && (end - start).is_finite());
    given.map_or(Interval::UNIT, |[start, end]| limited_across(Interval { start, end }))
}

pub fn limited_across_length(length: f64) -> f64 {
    length.clamp(1.0 / FURTHEST_ACROSS, 1.0)
}

pub fn limited_across(part: Interval) -> Interval {
    Interval::around(part.at(0.5), 0.5, limited_across_length(part.length()))
        .kept_inside(Interval::UNIT)
}

/// Viewpoints that show two pictures in one unit and as many whole bins, each from its own start.
/// Periods of very different lengths are left as they are.
pub fn aligned(pictures: [(&Timeline, &Viewpoint); 2]) -> Option<[Viewpoint; 2]> {
    const MOST_UNLIKE: f64 = 5.0;
    let spans = pictures.map(|(timeline, viewpoint)| timeline.period(viewpoint).length());
    let longer = usize::from(spans[1] > spans[0]);
    let unit = pictures[longer].0.bridge_bins(spans[longer]).unit;
    if spans[longer] > MOST_UNLIKE * spans[1 - longer] || !unit.suits(&pictures[1 - longer].0.axis)
    {
        return None;
    }
    let covering = pictures.map(|(timeline, viewpoint)| {
        Bins::new(&timeline.axis, unit).covering(&whole(timeline.period(viewpoint)))
    });
    let count = covering.iter().map(|bins| bins.end - bins.start).max()?;
    Some([0, 1].map(|picture| {
        let (timeline, viewpoint) = pictures[picture];
        let (bins, first) = (Bins::new(&timeline.axis, unit), covering[picture].start);
        let period = Some([first, first + count].map(|edge| timeline.axis.write(bins.start(edge))));
        let is_natural = timeline.asked.is_none()
            && Unit::for_span(&timeline.ladder, (count * unit.length()) as f64) == unit;
        Viewpoint {
            period,
            bin: (!is_natural).then_some(unit),
            flow: pictures[0].1.flow,
            ..viewpoint.clone()
        }
    }))
}
