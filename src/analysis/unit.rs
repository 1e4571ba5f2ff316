//! Units of time, and the choice of one for a span.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::input::times::{Axis, STEP, Time};

pub const SECOND: Time = 1000;
pub const MINUTE: Time = 60 * SECOND;
pub const HOUR: Time = 60 * MINUTE;
pub const DAY: Time = 24 * HOUR;
/// A twelfth of the mean Gregorian year.
const MONTH: Time = 2_629_746 * SECOND;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Grain {
    Second,
    Minute,
    Hour,
    Day,
    Week,
    Month,
    Quarter,
    Year,
    Step,
}

/// Each grain with its name, its short forms and its usual length.
const GRAINS: [(Grain, &str, &[&str], Time); 9] = [
    (Grain::Second, "second", &["s", "sec"], SECOND),
    (Grain::Minute, "minute", &["min"], MINUTE),
    (Grain::Hour, "hour", &["h", "hr"], HOUR),
    (Grain::Day, "day", &["d"], DAY),
    (Grain::Week, "week", &["w", "wk"], 7 * DAY),
    (Grain::Month, "month", &["mo"], MONTH),
    (Grain::Quarter, "quarter", &["q"], 3 * MONTH),
    (Grain::Year, "year", &["y", "yr"], 12 * MONTH),
    (Grain::Step, "step", &[""], STEP),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Unit {
    pub grain: Grain,
    pub count: u32,
}

impl Unit {
    /// The units that zooming passes through, finest first.
    pub fn ladder(axis: &Axis) -> Vec<Self> {
        let short: &[(Grain, &[u32])] = &[
            (Grain::Second, &[1, 5, 15]),
            (Grain::Minute, &[1, 5, 15]),
            (Grain::Hour, &[1, 3, 6]),
        ];
        let long: &[(Grain, &[u32])] = match axis {
            Axis::Calendar(_) => &[
                (Grain::Day, &[1]),
                (Grain::Week, &[1]),
                (Grain::Month, &[1]),
                (Grain::Quarter, &[1]),
                (Grain::Year, &[1, 5, 10, 25, 100, 500]),
            ],
            Axis::Clock => &[(Grain::Hour, &[24, 100, 500, 2500, 10_000, 50_000])],
            Axis::Steps => {
                let counts = (0..9).flat_map(|power| [1, 2, 5].map(|n| n * 10_u32.pow(power)));
                return counts.map(|count| Self { grain: Grain::Step, count }).collect();
            }
        };
        let units = |&(grain, counts): &(Grain, &'static [u32])| {
            counts.iter().map(move |&count| Self { grain, count })
        };
        short.iter().chain(long).flat_map(units).collect()
    }

    /// The unit that cuts `span` into 5 to 25 bins, nearest to 12 where several do, and the
    /// finer one where none does.
    pub fn for_span(ladder: &[Self], span: f64) -> Self {
        const FEWEST: f64 = 5.0;
        const MOST: f64 = 25.0;
        const BEST: f64 = 12.0;
        // Five short months, or five days around a clock change, are still five bins.
        let bins = |unit: &Self| span / unit.length() as f64 * 1.015;
        let miss = |unit: &&Self| (bins(unit) / BEST).ln().abs();
        let fitting = ladder.iter().filter(|unit| (FEWEST..=MOST * 1.02).contains(&bins(unit)));
        let best = fitting.min_by(|a, b| miss(a).total_cmp(&miss(b)));
        *best.or_else(|| ladder.iter().rfind(|unit| bins(unit) >= FEWEST)).unwrap_or(&ladder[0])
    }

    /// The usual length: months, and days around a clock change, differ from it.
    pub fn length(self) -> Time {
        GRAINS[self.grain as usize].3 * Time::from(self.count)
    }

    pub fn is_in_months(self) -> bool {
        matches!(self.grain, Grain::Month | Grain::Quarter | Grain::Year)
    }

    pub fn is_in_days(self) -> bool {
        self.is_in_months() || matches!(self.grain, Grain::Day | Grain::Week)
    }

    pub fn suits(self, axis: &Axis) -> bool {
        match axis {
            Axis::Calendar(_) => self.grain != Grain::Step,
            Axis::Clock => matches!(self.grain, Grain::Second | Grain::Minute | Grain::Hour),
            Axis::Steps => self.grain == Grain::Step,
        }
    }

    /// `a week`, `an hour`, `per 5 minutes`.
    pub fn per(self) -> String {
        match (self.count, self.grain) {
            (1, Grain::Hour) => "an hour".into(),
            (1, _) => format!("a {self}"),
            _ => format!("per {self}"),
        }
    }
}

impl fmt::Display for Unit {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let name = GRAINS[self.grain as usize].1;
        if self.count == 1 { write!(out, "{name}") } else { write!(out, "{} {name}s", self.count) }
    }
}

impl FromStr for Unit {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let text = text.trim().to_lowercase();
        let name = text.trim_start_matches(|c: char| c.is_ascii_digit());
        let digits = &text[..text.len() - name.len()];
        let count = if digits.is_empty() { Some(1) } else { digits.parse().ok() };
        let name = name.trim();
        let singular = name.strip_suffix('s').filter(|rest| rest.len() > 1).unwrap_or(name);
        let grain = GRAINS.iter().find(|g| g.1 == singular || g.2.contains(&singular));
        match (grain, count) {
            (Some(&(grain, _, _, length)), Some(count @ 1..))
                if !text.is_empty()
                    && f64::from(count) * length as f64 <= 12_000.0 * MONTH as f64 =>
            {
                Ok(Self { grain, count })
            }
            _ => Err("write year, quarter, month, week, day, or a number with a unit such as 4h, \
                      5min, 15s or 10steps"
                .into()),
        }
    }
}

crate::util::serde_as_text!(Unit);

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_unit_gives_5_to_25_bins_or_else_is_the_finer_one() {
        let ladder = Unit::ladder(&Axis::Calendar(jiff::tz::TimeZone::UTC));
        let chosen = |span: Time| Unit::for_span(&ladder, span as f64).to_string();
        assert_eq!(chosen(28 * DAY), "day");
        assert_eq!(chosen(35 * DAY), "week");
        assert_eq!(chosen(365 * DAY), "month");
        assert_eq!(chosen(3650 * DAY), "year");
        assert_eq!(chosen(90 * MINUTE), "5 minutes");
        assert_eq!(chosen(SECOND), "second");
    }

    #[test]
    fn units_are_read_as_typed_and_as_written() {
        for (typed, written) in [
            ("4h", "4 hours"),
            ("5min", "5 minutes"),
            ("Weeks", "week"),
            ("15s", "15 seconds"),
            ("10", "10 steps"),
        ] {
            let unit: Unit = typed.parse().unwrap();
            assert_eq!(unit.to_string(), written);
            assert_eq!(written.parse(), Ok(unit));
        }
        for wrong in ["", "0h", "5m", "5ms", "fortnight", "99999999999y", "4000000y"] {
            assert!(wrong.parse::<Unit>().is_err(), "{wrong}");
        }
    }
}
