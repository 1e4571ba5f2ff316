//! What a column of dates leaves open: the order, the century, the turn of the year, and the time of day.

use std::borrow::Cow;

use super::date_text::{EITHER_ORDER, Spelled};
use super::{MISSING, Time, is_missing, name_has};
use crate::input::{Column, Diagnostics, Error, Row, Table};
use crate::util::{Map, Set};
use crate::wording::quoted;

/// 1 January 2040. A later date with a two-digit year is more likely of the last century.
const FAR_FUTURE: Time = 2_208_988_800_000;
const MOST_OF_A_YEAR: Time = 300 * 86_400_000;

/// A column of times of day, where the dates in `dates` have none.
pub fn clock_column(table: &Table, dates: Column) -> Option<Column> {
    let cells =
        |column| table.sample(column).map(|(_, cell)| cell).filter(|cell| !is_missing(cell));
    // Elsewhere, four digits are more likely a duration or a code.
    let is_clock = |cell: &str, column| {
        let is_named = table.name(column).eq_ignore_ascii_case("time");
        let clock = if is_named { with_colon(cell) } else { cell.into() };
        clock.contains(':') && super::is_date(&format!("2000-01-01 {clock}"))
    };
    let holds_clocks = |&column: &Column| {
        name_has(table.name(column), &["time", "hour", "zeit", "uhrzeit", "heure", "hora", "时间"])
            && cells(column).filter(|cell| is_clock(cell, column)).count() * 10
                > cells(column).count() * 9
    };
    let are_days = cells(dates).any(super::is_date) && !cells(dates).any(|cell| cell.contains(':'));
    table.columns().filter(|_| are_days).find(holds_clocks)
}

pub fn warn_of_years(
    table: &Table,
    column: Column,
    times: &[Time],
    is_year_given: bool,
    diagnostics: &mut Diagnostics,
) {
    let spelled = |row: Row| Spelled::parse(table.cell(row, column));
    let latest =
        (0..).zip(times).max_by_key(|(_, time)| **time).filter(|(_, time)| **time >= FAR_FUTURE);
    if let Some((row, _)) = latest.filter(|(row, _)| {
        !is_year_given && spelled(*row).is_some_and(|date| date.has_short_year())
    }) {
        diagnostics.warn(format!(
            "Two-digit years are read as 1969 to 2068, which puts some dates far in the future, such as {}. Give a year near the data's own, such as --year 1970.",
            table.place(row)
        ));
    }

    let steps = || {
        (1..)
            .zip(times.array_windows())
            .filter(|(_, pair)| !pair.contains(&MISSING))
            .map(|(row, [a, b])| (row, b - a))
    };
    let lacks_year = |row: Row| spelled(row).is_some_and(|date| !date.has_year());
    let leap = steps()
        .filter(|_| is_year_given)
        .find(|&(row, step)| step.abs() > MOST_OF_A_YEAR && lacks_year(row));
    // In a file that is otherwise in order, a leap against that order is New Year.
    let is_lone = |&(_, leap): &(Row, Time)| {
        steps().filter(|(_, step)| step.signum() == leap.signum()).count() * 2
            < steps().filter(|(_, step)| *step != 0).count()
    };
    if let Some((row, _)) = leap.filter(is_lone) {
        diagnostics.warn(format!(
            "The dates seem to cross New Year at {}, but --year puts them all in one year. Write the years into the file.",
            table.place(row)
        ));
    }
}

/// `0930` as `09:30`.
pub fn with_colon(clock: &str) -> Cow<'_, str> {
    match clock.len() == 4 && clock.bytes().all(|byte| byte.is_ascii_digit()) {
        true => format!("{}:{}", &clock[..2], &clock[2..]).into(),
        false => clock.into(),
    }
}

/// Of a date's numbers the year varies least, so `21-01-05` and `21-01-25` may well begin with it.
pub fn check_year_is_last(table: &Table, column: Column) -> Result<(), Error> {
    let dates = table.sample(column).filter_map(|(row, cell)| Some((row, Spelled::parse(cell)?)));
    let years: Option<Vec<(Row, [i16; 2])>> =
        dates.map(|(row, date)| Some((row, date.possible_years()?))).collect();
    let years = years.unwrap_or_default();
    let [first, last] =
        [0, 1].map(|end| years.iter().map(|(_, ends)| ends[end]).collect::<Set<_>>().len());
    years.first().filter(|_| first < last).map_or(Ok(()), |&(row, _)| {
        let (place, value) = (table.place(row), quoted(table.cell(row, column)));
        Err(Error::YearFirstOrLast { place, column: table.name(column).into(), value })
    })
}

/// Dates of another file, or with other punctuation, may come from another country.
pub fn warn_of_borrowed_order(
    table: &Table,
    column: Column,
    orders: &[[bool; 2]],
    diagnostics: &mut Diagnostics,
) {
    let mut kinds: Map<_, (Option<Row>, bool)> = Map::default();
    for (batch, row) in table.walk(0..table.len() as Row) {
        let (order, mark) =
            (orders[row as usize], batch.cell(row, column).bytes().find(u8::is_ascii_punctuation));
        let (open, is_settled) = kinds.entry((batch.file, mark)).or_default();
        *open = open.or((order == EITHER_ORDER).then_some(row));
        *is_settled |= order[0] != order[1];
    }
    if let Some(row) =
        kinds.into_values().filter_map(|(open, is_settled)| open.filter(|_| !is_settled)).min()
    {
        diagnostics.warn(format!(
            "{}: {} could have the day or the month first, and takes its order from dates in another file or spelling. If that is right, --time-format dmy or mdy says so.",
            table.place(row),
            quoted(table.cell(row, column))
        ));
    }
}
