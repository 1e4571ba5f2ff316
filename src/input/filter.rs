//! Conditions on a column: `party=D`, `likes>100`, `time<2021-06-01`.

use std::cmp::Ordering;
use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::numbers::any_number;
use super::times::{self, TimeOptions};
use super::{Column, Diagnostics, Error, Table};
use crate::wording::match_key;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Relation {
    #[default]
    Is,
    IsNot,
    Below,
    AtMost,
    Above,
    AtLeast,
}

impl Relation {
    /// Longer signs first, so that `<=` is not read as `<`.
    pub const ALL: [Self; 6] =
        [Self::IsNot, Self::AtMost, Self::AtLeast, Self::Is, Self::Below, Self::Above];

    pub fn sign(self) -> &'static str {
        match self {
            Self::Is => "=",
            Self::IsNot => "!=",
            Self::Below => "<",
            Self::AtMost => "<=",
            Self::Above => ">",
            Self::AtLeast => ">=",
        }
    }

    /// A missing value has no order, and passes only `!=`.
    fn accepts(self, order: Option<Ordering>) -> bool {
        match self {
            Self::Is => order.is_some_and(Ordering::is_eq),
            Self::IsNot => !order.is_some_and(Ordering::is_eq),
            Self::Below => order.is_some_and(Ordering::is_lt),
            Self::AtMost => order.is_some_and(Ordering::is_le),
            Self::Above => order.is_some_and(Ordering::is_gt),
            Self::AtLeast => order.is_some_and(Ordering::is_ge),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Filter {
    pub column: String,
    pub relation: Relation,
    pub value: String,
}

impl Filter {
    /// Whether each row passes all the filters. None if there are no filters.
    pub fn evaluate_all(
        filters: &[Self],
        table: &Table,
        time_options: impl Fn(&Self) -> TimeOptions,
        diagnostics: &mut Diagnostics,
    ) -> Result<Option<Vec<bool>>, Error> {
        let mut combined: Option<Vec<bool>> = None;
        for filter in filters {
            let mut passes = filter.evaluate(table, &time_options(filter), diagnostics)?;
            if let Some(previous) = combined {
                for (passes, passed) in passes.iter_mut().zip(previous) {
                    *passes &= passed;
                }
            }
            combined = Some(passes);
        }
        Ok(combined)
    }

    /// Whether each row passes.
    fn evaluate(
        &self,
        table: &Table,
        time_options: &TimeOptions,
        diagnostics: &mut Diagnostics,
    ) -> Result<Vec<bool>, Error> {
        let column = table.column("--where", &self.column)?;
        let has_dates = table.sample(column).any(|(_, cell)| times::is_date(cell));
        if matches!(self.relation, Relation::Is | Relation::IsNot) {
            let are_equal = self.equal_rows(table, column);
            if !are_equal.contains(&true) {
                if has_dates && times::is_date(&self.value) {
                    return self.compare_times(table, column, time_options);
                }
                self.report_unknown_value(table, column, diagnostics)?;
            }
            let passes =
                |is_equal: bool| self.relation.accepts(is_equal.then_some(Ordering::Equal));
            return Ok(are_equal.into_iter().map(passes).collect());
        }
        if !has_dates && let Some(bound) = any_number(&self.value) {
            let numbers = if table.schema.is_some() && table.name(column) == "minute" {
                table.map(column, parse_match_minute)
            } else {
                table.numbers("--where", column, diagnostics)?
            };
            let passes = |number: &f64| self.relation.accepts(number.partial_cmp(&bound));
            return Ok(numbers.iter().map(passes).collect());
        }
        self.compare_times(table, column, time_options).map_err(|error| match error {
            Error::NotTimes { .. } | Error::BadTime { .. } if !has_dates => {
                Error::NotOrdered { filter: self.to_string(), value: self.value.clone() }
            }
            error => error,
        })
    }

    /// Whether each row has the filter's value, as a number or as text in any case.
    fn equal_rows(&self, table: &Table, column: Column) -> Vec<bool> {
        let wanted_text = match_key(&self.value);
        // Long numbers are identifiers, which could round to the same float.
        let wanted_number = any_number(&self.value).filter(|number| number.abs() < 1e15);
        let decimal = table.detect_decimal(&[column], &mut Diagnostics::default());
        table.map(column, |cell| {
            if wanted_number.is_some() && decimal.parse(cell) == wanted_number {
                true
            } else if cell.is_ascii() {
                cell.eq_ignore_ascii_case(&wanted_text)
            } else {
                match_key(cell) == wanted_text
            }
        })
    }

    /// A value that no row has is an error for `=`, and a warning for `!=`.
    fn report_unknown_value(
        &self,
        table: &Table,
        column: Column,
        diagnostics: &mut Diagnostics,
    ) -> Result<(), Error> {
        if let Err(error) = table.categories(column).find("--where", &self.column, &self.value) {
            if self.relation == Relation::Is {
                return Err(error);
            }
            diagnostics.warn(error.to_string());
        }
        Ok(())
    }

    /// A year, a month or a day as the value equals every time within it.
    fn compare_times(
        &self,
        table: &Table,
        column: Column,
        time_options: &TimeOptions,
    ) -> Result<Vec<bool>, Error> {
        let times = times::read(table, column, time_options, &mut Diagnostics::default())?;
        let span = times.axis.parse_span("--where", &self.value)?;
        let order = |time: times::Time| match time {
            times::MISSING => None,
            _ if span.contains(&time) => Some(Ordering::Equal),
            _ => Some(time.cmp(&span.start)),
        };
        Ok(times.by_row.iter().map(|&time| self.relation.accepts(order(time))).collect())
    }
}

/// A football match's minute. Stoppage time such as `45+2` lies between 45 and 46.
fn parse_match_minute(cell: &str) -> f64 {
    let (minute, added) = cell.split_once('+').unwrap_or((cell, "0"));
    match (any_number(minute), any_number(added)) {
        (Some(minute), Some(added)) => minute + added / 100.0,
        _ => f64::NAN,
    }
}

impl FromStr for Filter {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let first_sign = Relation::ALL
            .into_iter()
            .filter_map(|relation| Some((text.find(relation.sign())?, relation)))
            .min_by_key(|(offset, _)| *offset);
        match first_sign {
            Some((offset, relation)) if !text[..offset].trim().is_empty() => {
                let mut value = &text[offset + relation.sign().len()..];
                if relation == Relation::Is {
                    // `==` is allowed too.
                    value = value.strip_prefix('=').unwrap_or(value);
                }
                Ok(Self {
                    column: text[..offset].trim().into(),
                    relation,
                    value: value.trim().into(),
                })
            }
            _ => Err("write COLUMN=VALUE, or use != < <= > >=".into()),
        }
    }
}

impl fmt::Display for Filter {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{} {} {}", self.column, self.relation.sign(), self.value)
    }
}

crate::util::serde_as_text!(Filter);
