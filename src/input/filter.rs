//! Conditions on a column: `party=D`, `likes>100`, `time<2021-06-01`.

use std::cmp::Ordering;
use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::numbers::any_number;
use super::times::{self, Spelling};
use super::{Column, Diagnostics, Error, Table};
use crate::wording::fold;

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

    /// A missing value has no order: it passes `!=` alone.
    fn holds(self, order: Option<Ordering>) -> bool {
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
    /// Whether each row passes them all; None where there are none.
    pub fn all(
        filters: &[Self],
        table: &Table,
        spelling: impl Fn(&Self) -> Spelling,
        diagnostics: &mut Diagnostics,
    ) -> Result<Option<Vec<bool>>, Error> {
        filters.iter().try_fold(None::<Vec<bool>>, |all, filter| {
            let mut passes = filter.passes(table, &spelling(filter), diagnostics)?;
            passes
                .iter_mut()
                .zip(all.iter().flatten())
                .for_each(|(passes, passed)| *passes &= passed);
            Ok(Some(passes))
        })
    }

    /// Whether each row passes. `spelling` says how to read a column of dates.
    fn passes(
        &self,
        table: &Table,
        spelling: &Spelling,
        diagnostics: &mut Diagnostics,
    ) -> Result<Vec<bool>, Error> {
        let column = table.column("--where", &self.column)?;
        let holds = |order| self.relation.holds(order);
        let holds_dates = table.sample(column).any(|(_, cell)| times::is_date(cell));
        if matches!(self.relation, Relation::Is | Relation::IsNot) {
            // Long numbers are identifiers, which a float would round into each other.
            let number = |text: &str| any_number(text).filter(|number| number.abs() < 1e15);
            let (wanted, wanted_number) = (fold(&self.value), number(&self.value));
            let decimal = table.decimal_of(&[column], &mut Diagnostics::default());
            let is_wanted = |cell: &str| match cell.is_ascii() {
                _ if wanted_number.is_some() && decimal.parse(cell) == wanted_number => true,
                true => cell.eq_ignore_ascii_case(&wanted),
                false => fold(cell) == wanted,
            };
            let equal = table.map(column, is_wanted);
            if holds_dates && times::is_date(&self.value) && !equal.contains(&true) {
                return self.passes_in_time(table, column, spelling);
            }
            if !equal.contains(&true) {
                let missing = table.categories(column).find("--where", &self.column, &self.value);
                match missing {
                    Err(error) if self.relation == Relation::Is => return Err(error),
                    Err(error) => diagnostics.warn(error.to_string()),
                    Ok(_) => {}
                }
            }
            return Ok(equal.into_iter().map(|is| holds(is.then_some(Ordering::Equal))).collect());
        }
        if let Some(bound) = any_number(&self.value).filter(|_| !holds_dates) {
            let numbers = match table.known {
                Some(_) if table.name(column) == "minute" => table.map(column, match_minute),
                _ => table.numbers("--where", column, diagnostics)?,
            };
            return Ok(numbers.iter().map(|number| holds(number.partial_cmp(&bound))).collect());
        }
        self.passes_in_time(table, column, spelling).map_err(|error| match error {
            Error::NotTimes { .. } | Error::BadTime { .. } if !holds_dates => {
                Error::NotOrdered { filter: self.to_string(), value: self.value.clone() }
            }
            error => error,
        })
    }

    fn passes_in_time(
        &self,
        table: &Table,
        column: Column,
        spelling: &Spelling,
    ) -> Result<Vec<bool>, Error> {
        let times = times::read(table, column, spelling, &mut Diagnostics::default())?;
        let span = times.axis.parse_span("--where", &self.value)?;
        let order = |time: times::Time| {
            if span.contains(&time) { Ordering::Equal } else { time.cmp(&span.start) }
        };
        Ok(times
            .of_row
            .iter()
            .map(|&time| self.relation.holds((time != times::MISSING).then(|| order(time))))
            .collect())
    }
}

/// `45+2` lies between 45 and 46.
fn match_minute(cell: &str) -> f64 {
    let (minute, added) = cell.split_once('+').unwrap_or((cell, "0"));
    any_number(minute)
        .zip(any_number(added))
        .map_or(f64::NAN, |(minute, added)| minute + added / 100.0)
}

impl FromStr for Filter {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let found = Relation::ALL.into_iter().filter_map(|r| Some((text.find(r.sign())?, r)));
        match found.min_by_key(|(at, _)| *at) {
            Some((at, relation)) if !text[..at].trim().is_empty() => {
                let value = &text[at + relation.sign().len()..];
                let value = if relation == Relation::Is {
                    value.strip_prefix('=').unwrap_or(value)
                } else {
                    value
                };
                Ok(Self { column: text[..at].trim().into(), relation, value: value.trim().into() })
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
