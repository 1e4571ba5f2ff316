//! Numbers as people write them: decimal commas, thousands separators, units and missing values.

mod flags;

use std::borrow::Cow;
use std::cmp::Ordering;

use unicode_normalization::UnicodeNormalization;

pub use flags::{CellKind, Flagged, is_flag, is_missing_mark, split_flag};

use super::table::DecimalHint;
use super::{Column, Diagnostics, Error, Row, Table};
use crate::options::choices;
use crate::wording::quoted;

choices! {
    /// The mark between a number's whole part and its fraction.
    pub enum Decimal {
        /// As in 1,234.5
        Point = ("point", "1,234.5"),
        /// As in 1.234,5
        Comma = ("comma", "1.234,5"),
    }
}

/// Whether a cell is empty, or holds a common marker of a missing value.
pub fn is_missing(cell: &str) -> bool {
    ["", "na", "n/a", "#n/a", "nan", "null", "none", "-", "–", "—", ":", "..", "...", "…"]
        .iter()
        .any(|marker| cell.eq_ignore_ascii_case(marker))
}

/// Reads a number in either convention, where it only matters whether it is one.
pub fn any_number(cell: &str) -> Option<f64> {
    Decimal::Point.parse(cell).or_else(|| Decimal::Comma.parse(cell))
}

/// Converts full-width digits and signs, as East Asian keyboards type them, to ASCII.
pub fn to_half_width(cell: &str) -> Cow<'_, str> {
    let is_wide = |c: char| matches!(c, '\u{ff01}'..='\u{ff5e}');
    if !cell.is_ascii() && cell.contains(is_wide) {
        cell.nfkc().collect::<String>().into()
    } else {
        cell.into()
    }
}

impl Decimal {
    /// As [`Self::parse`], for a number that may have a flag.
    pub(crate) fn parse_flagged(self, cell: &str) -> Option<f64> {
        let may_have_flag = cell.starts_with('*') || !cell.ends_with(|c: char| c.is_ascii_digit());
        self.parse(cell).or_else(|| may_have_flag.then(|| self.parse(split_flag(cell).value))?)
    }

    /// Allows thousands separators, currency and percent signs, and parentheses for a negative
    /// number.
    pub(crate) fn parse(self, cell: &str) -> Option<f64> {
        if let Ok(whole) = cell.parse::<i64>() {
            return Some(whole as f64);
        }
        if self == Self::Point && cell.bytes().all(|byte| matches!(byte, b'0'..=b'9' | b'.' | b'-'))
        {
            return cell.parse().ok().filter(|number: &f64| number.is_finite());
        }
        let cell = to_half_width(cell);
        let is_unit = |c: char| c.is_whitespace() || "%$€£¥₹".contains(c);
        let cell = cell.trim_matches(is_unit);
        let bracketed = cell.strip_prefix('(').and_then(|inner| inner.strip_suffix(')'));
        let negated = bracketed.or_else(|| cell.strip_prefix(['-', '−']));
        let digits = negated.unwrap_or(cell.trim_start_matches('+')).trim_matches(is_unit);
        let (mark, separator) = if self == Self::Point { ('.', ',') } else { (',', '.') };
        let (whole, fraction) = digits.split_once(mark).unwrap_or((digits, ""));
        let groups: Vec<&str> =
            whole.split([separator, ' ', '\u{a0}', '\u{202f}', '\'', '’']).collect();
        if !is_valid_grouping(&groups) {
            return None;
        }
        let point = if fraction.is_empty() { "" } else { "." };
        let plain = format!("{}{point}{fraction}", groups.concat());
        if !plain.starts_with(|c: char| c.is_ascii_digit() || c == '.') {
            return None;
        }
        let magnitude = plain.parse::<f64>().ok().filter(|number| number.is_finite())?;
        Some(if negated.is_some() { -magnitude } else { magnitude })
    }
}

/// Whether these could be the digits between thousands separators.
fn is_valid_grouping(groups: &[&str]) -> bool {
    let [first, middle @ .., last] = groups else { return true };
    // Indian numbers have groups of two: 12,34,567.
    (1..=3).contains(&first.len())
        && !first.starts_with('0')
        && middle.iter().all(|group| matches!(group.len(), 2 | 3))
        && last.len() == 3
}

/// Which decimal marks a cell allows.
#[derive(Clone, Copy, Default, PartialEq)]
enum Evidence {
    #[default]
    None,
    Only(Decimal),
    /// Such as `1,234`.
    Ambiguous,
}

impl Evidence {
    fn from_cell(cell: &str) -> Self {
        if !cell.contains(['.', ',']) {
            return Self::None;
        }
        // Most cells of a large matrix are like this, and parsing them twice would be slow.
        let is_digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
        if let Some((whole, fraction)) = cell.trim_start_matches('-').split_once('.')
            && is_digits(whole)
            && is_digits(fraction)
            && !matches!(fraction.len(), 0 | 3)
        {
            return Self::Only(Decimal::Point);
        }
        match (Decimal::Point.parse_flagged(cell), Decimal::Comma.parse_flagged(cell)) {
            (Some(_), Some(_)) => Self::Ambiguous,
            (Some(_), None) => Self::Only(Decimal::Point),
            (None, Some(_)) => Self::Only(Decimal::Comma),
            (None, None) => Self::None,
        }
    }
}

impl Table {
    /// A column's numbers, NaN where one is missing. Warns of cells that hold something else.
    pub fn numbers(
        &self,
        option: &'static str,
        column: Column,
        diagnostics: &mut Diagnostics,
    ) -> Result<Vec<f64>, Error> {
        self.numbers_with_marker(option, column, "", diagnostics)
    }

    /// As [`Self::numbers`], for a format with its own marker of a missing number.
    pub(super) fn numbers_with_marker(
        &self,
        option: &'static str,
        column: Column,
        missing_marker: &str,
        diagnostics: &mut Diagnostics,
    ) -> Result<Vec<f64>, Error> {
        let decimal = self.detect_decimal(&[column], diagnostics);
        let numbers = self.map(column, |cell| decimal.parse_flagged(cell).unwrap_or(f64::NAN));
        let is_text = |&row: &Row| {
            numbers[row as usize].is_nan()
                && !is_missing_mark(self.cell(row, column))
                && self.cell(row, column) != missing_marker
        };
        let text_rows: Vec<Row> = (0..self.len() as Row).filter(is_text).collect();
        let name = self.name(column);
        if numbers.iter().all(|number| number.is_nan()) {
            let row = text_rows.first().copied().unwrap_or(0);
            return Err(Error::NotNumbers {
                option,
                column: name.into(),
                location: self.location(row),
                value: quoted(self.cell(row, column)),
            });
        }
        if !text_rows.is_empty() {
            let rows = self.cite_rows(&text_rows, column);
            diagnostics
                .warn(format!("\"{name}\" is not a number, and counts as missing, in {rows}."));
        }
        let is_flagged = |&(row, cell): &(Row, &str)| {
            !numbers[row as usize].is_nan() && decimal.parse(cell).is_none()
        };
        if let Some((_, cell)) = self.sample(column).find(is_flagged) {
            let example = quoted(cell);
            diagnostics
                .guess(format!("\"{name}\": ignored the flags on numbers, as in {example}."));
        }
        Ok(numbers)
    }

    /// The decimal mark that the user gave, or else the one that most cells of these columns need.
    pub fn detect_decimal(&self, columns: &[Column], diagnostics: &mut Diagnostics) -> Decimal {
        if let Some(given) = self.decimal {
            return given;
        }
        let evidence: Vec<Evidence> =
            columns.iter().flat_map(|&column| self.map(column, Evidence::from_cell)).collect();
        let votes =
            |decimal| evidence.iter().filter(|&&item| item == Evidence::Only(decimal)).count();
        let points = votes(Decimal::Point);
        let commas = votes(Decimal::Comma);
        if points + commas == 0
            && let Some(index) = evidence.iter().position(|&item| item == Evidence::Ambiguous)
        {
            let row = (index % self.len()) as Row;
            return self.decimal_from_hint(row, columns[index / self.len()], diagnostics);
        }
        if commas > points { Decimal::Comma } else { Decimal::Point }
    }

    /// One for each column. They are all the same, except where typed numbers, which are written
    /// with a point, stand beside columns of text with decimal commas.
    pub fn detect_decimals(
        &self,
        columns: &[Column],
        diagnostics: &mut Diagnostics,
    ) -> Vec<Decimal> {
        let common = self.detect_decimal(columns, diagnostics);
        let is_typed = self.decimal_hint == DecimalHint::Typed && self.decimal.is_none();
        if !is_typed {
            return vec![common; columns.len()];
        }
        let of_column = |&column: &Column| {
            if common == Decimal::Point && !self.sample(column).any(|(_, cell)| cell.contains(','))
            {
                return common;
            }
            let evidence: Vec<_> =
                self.sample(column).map(|(_, cell)| Evidence::from_cell(cell)).collect();
            let votes =
                |decimal| evidence.iter().filter(|&&item| item == Evidence::Only(decimal)).count();
            match votes(Decimal::Point).cmp(&votes(Decimal::Comma)) {
                Ordering::Greater => Decimal::Point,
                Ordering::Less => Decimal::Comma,
                Ordering::Equal => common,
            }
        };
        columns.iter().map(of_column).collect()
    }

    /// Falls back on the format's hint for an ambiguous cell, and warns unless that is certain.
    fn decimal_from_hint(
        &self,
        row: Row,
        column: Column,
        diagnostics: &mut Diagnostics,
    ) -> Decimal {
        let cell = self.cell(row, column);
        let (decimal, other) = match self.decimal_hint {
            DecimalHint::Typed if cell.contains('.') => return Decimal::Point,
            DecimalHint::Typed | DecimalHint::Point => (Decimal::Point, "comma"),
            DecimalHint::Comma => (Decimal::Comma, "point"),
        };
        diagnostics.warn(format!(
            "{}: {} in \"{}\" is read as {}. If that is wrong, add --decimal {other}.",
            self.location(row),
            quoted(cell),
            self.name(column),
            decimal.parse_flagged(cell).unwrap_or_default(),
        ));
        decimal
    }
}

#[cfg(test)]
mod tests {
    use super::Decimal::{Comma, Point};

    #[test]
    fn spellings_of_numbers() {
        for (decimal, cell, expected) in [
            (Point, "3061.0", Some(3061.0)),
            (Point, "1,234,567.5", Some(1_234_567.5)),
            (Point, "12,34,567", Some(1_234_567.0)),
            (Comma, "1.234,5 €", Some(1234.5)),
            (Comma, "1\u{202f}234", Some(1234.0)),
            (Point, "-$5.25", Some(-5.25)),
            (Point, "(12)", Some(-12.0)),
            (Point, "−0.5%", Some(-0.5)),
            (Point, "1.5e3", Some(1500.0)),
            (Point, "1e3", Some(1000.0)),
            (Point, "１，２００", Some(1200.0)),
            (Point, "1,5", None),
            (Point, "0,123", None),
            (Comma, "1.5", None),
            (Point, "inf", None),
            (Point, "1e999", None),
            (Point, "", None),
        ] {
            assert_eq!(decimal.parse(cell), expected, "{cell}");
        }
    }
}
