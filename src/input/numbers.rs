//! Numbers as people write them: decimal commas, thousands separators, units and missing values.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;

use super::table::Numerals;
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

pub fn is_missing(cell: &str) -> bool {
    ["", "na", "n/a", "#n/a", "nan", "null", "none", "-"]
        .iter()
        .any(|m| cell.eq_ignore_ascii_case(m))
}

/// Reads a number in either convention, where it only matters whether it is one.
pub fn any_number(cell: &str) -> Option<f64> {
    Decimal::Point.parse(cell).or_else(|| Decimal::Comma.parse(cell))
}

/// Full-width digits and signs, as East Asian keyboards type them, in their ASCII forms.
pub fn narrowed(cell: &str) -> Cow<'_, str> {
    let is_wide = |c: char| matches!(c, '\u{ff01}'..='\u{ff5e}');
    if !cell.is_ascii() && cell.contains(is_wide) {
        cell.nfkc().collect::<String>().into()
    } else {
        cell.into()
    }
}

impl Decimal {
    pub(crate) fn parse(self, cell: &str) -> Option<f64> {
        if let Ok(whole) = cell.parse::<i64>() {
            return Some(whole as f64);
        }
        if self == Self::Point && cell.bytes().all(|byte| matches!(byte, b'0'..=b'9' | b'.' | b'-'))
        {
            return cell.parse().ok().filter(|number: &f64| number.is_finite());
        }
        let cell = narrowed(cell);
        let is_unit = |c: char| c.is_whitespace() || "%$€£¥₹".contains(c);
        let cell = cell.trim_matches(is_unit);
        let bracketed = cell.strip_prefix('(').and_then(|inner| inner.strip_suffix(')'));
        let negated = bracketed.or_else(|| cell.strip_prefix(['-', '−']));
        let digits = negated.unwrap_or(cell.trim_start_matches('+')).trim_matches(is_unit);
        let (mark, separator) = if self == Self::Point { ('.', ',') } else { (',', '.') };
        let (whole, fraction) = digits.split_once(mark).unwrap_or((digits, ""));
        let groups: Vec<&str> =
            whole.split([separator, ' ', '\u{a0}', '\u{202f}', '\'', '’']).collect();
        if let [first, middle @ .., last] = &groups[..] {
            // Indian numbers have groups of two: 12,34,567.
            let is_grouped = (1..=3).contains(&first.len())
                && !first.starts_with('0')
                && middle.iter().all(|group| matches!(group.len(), 2 | 3))
                && last.len() == 3;
            is_grouped.then_some(())?;
        }
        let point = if fraction.is_empty() { "" } else { "." };
        let plain = format!("{}{point}{fraction}", groups.concat());
        plain.starts_with(|c: char| c.is_ascii_digit() || c == '.').then_some(())?;
        let size: f64 = plain.parse().ok().filter(|size: &f64| size.is_finite())?;
        Some(if negated.is_some() { -size } else { size })
    }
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

impl Table {
    /// A column's numbers, NaN where one is missing. Warns of cells that hold something else.
    pub fn numbers(
        &self,
        option: &'static str,
        column: Column,
        diagnostics: &mut Diagnostics,
    ) -> Result<Vec<f64>, Error> {
        self.numbers_lacking(option, column, "", diagnostics)
    }

    /// Where a format has a `sign` of its own for a missing number.
    pub(super) fn numbers_lacking(
        &self,
        option: &'static str,
        column: Column,
        sign: &str,
        diagnostics: &mut Diagnostics,
    ) -> Result<Vec<f64>, Error> {
        let decimal = self.decimal_of(&[column], diagnostics);
        let numbers = self.map(column, |cell| decimal.parse(cell).unwrap_or(f64::NAN));
        let is_text = |&row: &Row| {
            numbers[row as usize].is_nan()
                && !is_missing(self.cell(row, column))
                && self.cell(row, column) != sign
        };
        let text_rows: Vec<Row> = (0..self.len() as Row).filter(is_text).collect();
        if numbers.iter().all(|number| number.is_nan()) {
            let row = text_rows.first().copied().unwrap_or(0);
            let (place, value) = (self.place(row), quoted(self.cell(row, column)));
            return Err(Error::NotNumbers {
                option,
                column: self.name(column).into(),
                place,
                value,
            });
        }
        if !text_rows.is_empty() {
            let (name, rows) = (self.name(column), self.cite(&text_rows, column));
            diagnostics
                .warn(format!("\"{name}\" is not a number, and counts as missing, in {rows}."));
        }
        Ok(numbers)
    }

    /// The decimal mark that these columns settle on together.
    pub fn decimal_of(&self, columns: &[Column], diagnostics: &mut Diagnostics) -> Decimal {
        if let Some(given) = self.decimal {
            return given;
        }
        let judge = |cell: &str| {
            if !cell.contains(['.', ',']) {
                return Evidence::None;
            }
            match (Decimal::Point.parse(cell), Decimal::Comma.parse(cell)) {
                (Some(_), Some(_)) => Evidence::Ambiguous,
                (Some(_), None) => Evidence::Only(Decimal::Point),
                (None, Some(_)) => Evidence::Only(Decimal::Comma),
                (None, None) => Evidence::None,
            }
        };
        let evidence: Vec<Evidence> =
            columns.iter().flat_map(|&column| self.map(column, judge)).collect();
        let votes = |decimal| evidence.iter().filter(|&&e| e == Evidence::Only(decimal)).count();
        let (points, commas) = (votes(Decimal::Point), votes(Decimal::Comma));
        let ambiguous = evidence.iter().position(|&e| e == Evidence::Ambiguous);
        match ambiguous {
            Some(at)
                if points + commas == 0
                    && self.numerals == Numerals::Typed
                    && self
                        .cell((at % self.len()) as Row, columns[at / self.len()])
                        .contains('.') =>
            {
                Decimal::Point
            }
            Some(at) if points + commas == 0 => {
                let (row, column) = (at % self.len(), columns[at / self.len()]);
                let (decimal, other) = match self.numerals == Numerals::Comma {
                    true => (Decimal::Comma, "point"),
                    false => (Decimal::Point, "comma"),
                };
                let (place, cell) = (self.place(row as Row), self.cell(row as Row, column));
                diagnostics.warn(format!(
                    "{place}: {} in \"{}\" is read as {}. If that is wrong, add --decimal {other}.",
                    quoted(cell),
                    self.name(column),
                    decimal.parse(cell).unwrap_or_default(),
                ));
                decimal
            }
            _ if commas > points => Decimal::Comma,
            _ => Decimal::Point,
        }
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
