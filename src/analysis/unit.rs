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
/// A thousand years.
const MAX_LENGTH: Time = 12_000 * MONTH;

/// A unit without its count.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BaseUnit {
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

impl BaseUnit {
    const ALL: [Self; 9] = [
        Self::Second,
        Self::Minute,
        Self::Hour,
        Self::Day,
        Self::Week,
        Self::Month,
        Self::Quarter,
        Self::Year,
        Self::Step,
    ];

    fn name(self) -> &'static str {
        match self {
            Self::Second => "second",
            Self::Minute => "minute",
            Self::Hour => "hour",
            Self::Day => "day",
            Self::Week => "week",
            Self::Month => "month",
            Self::Quarter => "quarter",
            Self::Year => "year",
            Self::Step => "step",
        }
    }

    fn abbreviations(self) -> &'static [&'static str] {
        match self {
            Self::Second => &["s", "sec"],
            Self::Minute => &["min"],
            Self::Hour => &["h", "hr"],
            Self::Day => &["d"],
            Self::Week => &["w", "wk"],
            Self::Month => &["mo"],
            Self::Quarter => &["q"],
            Self::Year => &["y", "yr"],
            // A bare number counts steps.
            Self::Step => &[""],
        }
    }

    fn nominal_length(self) -> Time {
        match self {
            Self::Second => SECOND,
            Self::Minute => MINUTE,
            Self::Hour => HOUR,
            Self::Day => DAY,
            Self::Week => 7 * DAY,
            Self::Month => MONTH,
            Self::Quarter => 3 * MONTH,
            Self::Year => 12 * MONTH,
            Self::Step => STEP,
        }
    }
}

/// The width of a time bin, such as 5 minutes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct BinUnit {
    pub base: BaseUnit,
    pub count: u32,
    /// How much later than usual its bins start, as weeks that start on Sunday do. It is in months
    /// for months, quarters and years, and otherwise a time in whole seconds or steps.
    pub(super) phase: i64,
}

impl BinUnit {
    pub(super) fn new(base: BaseUnit, count: u32) -> Self {
        Self { base, count, phase: 0 }
    }

    /// None if the count is under 1, or makes the unit too long.
    pub(super) fn checked(base: BaseUnit, count: i64) -> Option<Self> {
        let count = u32::try_from(count).ok().filter(|&count| count > 0)?;
        let length = f64::from(count) * base.nominal_length() as f64;
        (length <= MAX_LENGTH as f64).then(|| Self::new(base, count))
    }

    /// Its length alone, as messages name it.
    pub fn without_phase(self) -> Self {
        Self { phase: 0, ..self }
    }

    /// One year for five years: the precision of the times in data with such steps.
    pub fn single(self) -> Self {
        if self.count == 1 { self } else { Self::new(self.base, 1) }
    }

    /// The phase as a number of the longest base that measures it. None if it is 0.
    fn offset(self) -> Option<Self> {
        if self.is_in_months() {
            return Self::checked(BaseUnit::Month, self.phase);
        }
        let bases: &[BaseUnit] = match self.base {
            BaseUnit::Step => &[BaseUnit::Step],
            _ => &[BaseUnit::Day, BaseUnit::Hour, BaseUnit::Minute, BaseUnit::Second],
        };
        let base = bases.iter().find(|base| self.phase % base.nominal_length() == 0)?;
        Self::checked(*base, self.phase / base.nominal_length())
    }

    /// The inverse of [`Self::offset`]. None unless the offset is of its kind, and shorter.
    fn with_offset(self, offset: Self) -> Option<Self> {
        let kind = |unit: Self| (unit.is_in_months(), unit.base == BaseUnit::Step);
        let phase = offset.length() / if self.is_in_months() { MONTH } else { 1 };
        let fits = kind(self) == kind(offset) && offset.length() < self.length();
        fits.then_some(Self { phase, ..self })
    }

    /// The units that zooming passes through, finest first.
    pub fn zoom_levels(axis: &Axis) -> Vec<Self> {
        let short: &[(BaseUnit, &[u32])] = &[
            (BaseUnit::Second, &[1, 5, 15]),
            (BaseUnit::Minute, &[1, 5, 15]),
            (BaseUnit::Hour, &[1, 3, 6]),
        ];
        let long: &[(BaseUnit, &[u32])] = match axis {
            Axis::Calendar(_) => &[
                (BaseUnit::Day, &[1]),
                (BaseUnit::Week, &[1]),
                (BaseUnit::Month, &[1]),
                (BaseUnit::Quarter, &[1]),
                (BaseUnit::Year, &[1, 5, 10, 25, 100, 500]),
            ],
            Axis::Clock => &[(BaseUnit::Hour, &[24, 100, 500, 2500, 10_000, 50_000])],
            Axis::Steps => {
                let counts = (0..9).flat_map(|power| [1, 2, 5].map(|n| n * 10_u32.pow(power)));
                return counts.map(|count| Self::new(BaseUnit::Step, count)).collect();
            }
        };
        let units = |&(base, counts): &(BaseUnit, &'static [u32])| {
            counts.iter().map(move |&count| Self::new(base, count))
        };
        short.iter().chain(long).flat_map(units).collect()
    }

    /// The unit that cuts `span` into 5 to 25 bins, nearest to 12 where several do, and the
    /// finer one where none does.
    pub fn for_span(units: &[Self], span: f64) -> Self {
        const MIN_BINS: f64 = 5.0;
        const MAX_BINS: f64 = 25.0;
        const IDEAL_BINS: f64 = 12.0;
        // With a margin: five short months, or five days around a clock change, are still five
        // bins.
        let bin_count = |unit: &Self| span / unit.length() as f64 * 1.015;
        let distance_from_ideal = |unit: &Self| (bin_count(unit) / IDEAL_BINS).ln().abs();
        let best = units
            .iter()
            .filter(|unit| (MIN_BINS..=MAX_BINS * 1.02).contains(&bin_count(unit)))
            .min_by(|a, b| distance_from_ideal(a).total_cmp(&distance_from_ideal(b)));
        let coarsest_with_enough_bins = || units.iter().rfind(|unit| bin_count(unit) >= MIN_BINS);
        *best.or_else(coarsest_with_enough_bins).unwrap_or(&units[0])
    }

    /// The nominal length. Months, and days around a clock change, differ from it.
    pub fn length(self) -> Time {
        self.base.nominal_length() * Time::from(self.count)
    }

    pub fn is_in_months(self) -> bool {
        matches!(self.base, BaseUnit::Month | BaseUnit::Quarter | BaseUnit::Year)
    }

    /// Whether its bins start at midnight and last whole days.
    pub fn is_in_days(self) -> bool {
        self.is_in_months() || matches!(self.base, BaseUnit::Day | BaseUnit::Week)
    }

    pub fn fits_axis(self, axis: &Axis) -> bool {
        match axis {
            Axis::Calendar(_) => self.base != BaseUnit::Step,
            Axis::Clock => {
                matches!(self.base, BaseUnit::Second | BaseUnit::Minute | BaseUnit::Hour)
            }
            Axis::Steps => self.base == BaseUnit::Step,
        }
    }

    /// The words that follow a rate: `a week`, `an hour`, `per 5 minutes`.
    pub fn per_phrase(self) -> String {
        let unit = self.without_phase();
        match (self.count, self.base) {
            (1, BaseUnit::Hour) => "an hour".into(),
            (1, _) => format!("a {unit}"),
            _ => format!("per {}", self.rounded()),
        }
    }

    /// Its length as a reader would say it: 33 days for 799 hours.
    pub fn rounded(self) -> Self {
        /// Rounding to this many changes a length by 2.5% at most.
        const MIN_COUNT: f64 = 20.0;
        let is_round = self.count.is_multiple_of(100);
        let longer: &[BaseUnit] = match self.base {
            BaseUnit::Second | BaseUnit::Minute | BaseUnit::Hour if !is_round => {
                &[BaseUnit::Day, BaseUnit::Hour, BaseUnit::Minute]
            }
            _ => &[],
        };
        let count = |base: BaseUnit| self.length() as f64 / base.nominal_length() as f64;
        let is_longer = |base: BaseUnit| base.nominal_length() > self.base.nominal_length();
        let base = longer.iter().find(|&&base| is_longer(base) && count(base) >= MIN_COUNT);
        base.map_or(self.without_phase(), |&base| Self::new(base, count(base).round() as u32))
    }

    /// Reads a unit without a phase, in lower case.
    fn parse_length(text: &str) -> Option<Self> {
        let text = Some(text.trim()).filter(|text| !text.is_empty())?;
        let name = text.trim_start_matches(|c: char| c.is_ascii_digit());
        let digits = &text[..text.len() - name.len()];
        let count = if digits.is_empty() { 1 } else { digits.parse().ok()? };
        let name = name.trim();
        let singular = name.strip_suffix('s').filter(|rest| rest.len() > 1).unwrap_or(name);
        let base = BaseUnit::ALL
            .into_iter()
            .find(|base| base.name() == singular || base.abbreviations().contains(&singular))?;
        Self::checked(base, count)
    }
}

/// A phase follows a plus sign: weeks that start on Sunday are `week + 6 days`.
impl fmt::Display for BinUnit {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let name = self.base.name();
        match self.count {
            1 => write!(out, "{name}")?,
            count => write!(out, "{count} {name}s")?,
        }
        self.offset().map_or(Ok(()), |offset| write!(out, " + {offset}"))
    }
}

impl FromStr for BinUnit {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let text = text.to_lowercase();
        let unit = match text.split_once('+') {
            Some((unit, offset)) => Self::parse_length(unit)
                .and_then(|unit| unit.with_offset(Self::parse_length(offset)?)),
            None => Self::parse_length(&text),
        };
        unit.ok_or_else(|| {
            "write year, quarter, month, week, day, or a number with a unit such as 4h, 5min, 15s \
             or 10steps"
                .into()
        })
    }
}

crate::util::serde_as_text!(BinUnit);

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_unit_gives_5_to_25_bins_or_else_is_the_finer_one() {
        let units = BinUnit::zoom_levels(&Axis::Calendar(jiff::tz::TimeZone::UTC));
        let chosen = |span: Time| BinUnit::for_span(&units, span as f64).to_string();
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
            ("week+6d", "week + 6 days"),
        ] {
            let unit: BinUnit = typed.parse().unwrap();
            assert_eq!(unit.to_string(), written);
            assert_eq!(written.parse(), Ok(unit));
        }
        for wrong in ["", "0h", "5m", "5ms", "fortnight", "99999999999y", "4000000y"] {
            assert!(wrong.parse::<BinUnit>().is_err(), "{wrong}");
        }
    }
}
