//! Periods as statistics name them: `2020Q1`, `2020M01`, `2020-W05`, `2019/20`, `Jan-20`. Each is
//! read as its first day.

use jiff::civil::{Date, ISOWeekDate, Weekday};

use super::date_text::ParsedDate;
use super::date_tokens::Number;
use crate::input::numbers::to_half_width;

/// The letters before a part of the year, each with the part's months: quarters in English, in the
/// Romance languages, and in Nordic and Dutch statistics; halves; and months.
const PARTS: [(&str, i8); 8] =
    [("q", 3), ("t", 3), ("k", 3), ("kw", 3), ("h", 6), ("s", 6), ("m", 1), ("mm", 1)];

/// A year and a lettered part of it, in either order.
pub fn parse_period(cell: &str) -> Option<Date> {
    if cell.len() > 10 {
        return None;
    }
    let cell = cell.to_ascii_lowercase();
    let is_separator = |c: char| " -/_:.".contains(c);
    let start = cell.find(|c: char| c.is_ascii_alphabetic())?;
    let after = cell[start..].trim_start_matches(|c: char| c.is_ascii_alphabetic());
    let letters = &cell[start..cell.len() - after.len()];
    let before = cell[..start].trim_end_matches(is_separator);
    let after = after.trim_start_matches(is_separator);
    let (year, part) = match before.len() {
        4 => (before, after),
        1 if letters == "q" => (after, before),
        0 => {
            let joined = after.split_at_checked(1).filter(|_| letters == "q");
            let (part, year) = after.split_once(is_separator).or(joined)?;
            (year, part)
        }
        _ => return None,
    };
    // `Q1 20` is a quarter, while `Q120` and `S1 20` are more likely codes.
    let is_short_quarter = letters == "q" && (!before.is_empty() || after.contains(is_separator));
    let year = parse_year(year).filter(|_| year.len() == 4 || is_short_quarter)?;
    let part: i8 = parse_digits(part).filter(|_| part.len() <= 2)?.try_into().ok()?;
    if letters == "w" {
        return Some(ISOWeekDate::new(year, part, Weekday::Monday).ok()?.date());
    }
    let (_, months) = PARTS.iter().find(|(name, _)| *name == letters)?;
    // With the rarer letters, an unlikely year is more likely part of a code.
    let is_likely = letters == "q" || (1800..2200).contains(&year);
    Date::new(year, (part - 1).checked_mul(*months)?.checked_add(1)?, 1).ok().filter(|_| is_likely)
}

fn parse_digits(text: &str) -> Option<i16> {
    text.parse().ok().filter(|_| text.bytes().all(|byte| byte.is_ascii_digit()))
}

fn parse_year(text: &str) -> Option<i16> {
    Number { value: parse_digits(text)?, digits: text.len() }.as_year().filter(|&year| year >= 1000)
}

/// The first year of a season or a financial year: `2019/20`, `2019–2020`, `FY2019-20`.
pub fn parse_season(cell: &str) -> Option<i16> {
    let cell = cell.strip_prefix("FY").unwrap_or(cell);
    let (first, second) = cell.split_once(['/', '-', '–'])?;
    let [first, second] = [first.trim(), second.trim()];
    let year = parse_digits(first).filter(|year| (1500..2200).contains(year))?;
    let next = match second.len() {
        2 => (year + 1) % 100,
        4 => year + 1,
        _ => return None,
    };
    (parse_digits(second)? == next).then_some(year)
}

/// `2010/11` alone is a month, but not if the column's other cells are seasons too.
pub fn are_seasons(cells: &[&str]) -> bool {
    let seasons: Vec<&&str> =
        cells.iter().filter(|cell| parse_season(&to_half_width(cell)).is_some()).collect();
    seasons.len() * 10 > cells.len() * 9 && seasons.iter().any(|cell| *cell != seasons[0])
}

/// Whether cells such as `Jan-20` are months with years, and not days without one. They are if
/// they mostly run on from one month to the next.
pub fn are_months_with_years(cells: &[&str]) -> bool {
    let month_number = |cell: &&str| {
        let date = ParsedDate::parse(cell)?;
        date.as_month_and_year().filter(|_| cell.contains(char::is_alphabetic))
    };
    let mut months: Vec<i32> = cells
        .iter()
        .filter_map(month_number)
        .map(|date| i32::from(date.year()) * 12 + i32::from(date.month()))
        .collect();
    if months.len() * 10 <= cells.len() * 9 {
        return false;
    }
    months.dedup();
    let is_next = |[month, next]: &&[i32; 2]| matches!((next - month).abs(), 1 | 3);
    months.len() > 2 && months.array_windows().filter(is_next).count() * 2 >= months.len()
}
