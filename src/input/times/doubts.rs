//! What a column of dates leaves open: the century, the turn of the year, and the time of day.

use super::spelled::Spelled;
use super::{MISSING, Time, is_missing, name_has};
use crate::input::{Column, Notes, Row, Table};

/// 1 January 2040. A later date with a two-digit year is more likely of the last century.
const FAR_FUTURE: Time = 2_208_988_800_000;
const MOST_OF_A_YEAR: Time = 300 * 86_400_000;

/// A column of times of day, where the dates in `dates` have none.
pub fn clock_column(table: &Table, dates: Column) -> Option<Column> {
    let cells =
        |column| table.sample(column).map(|(_, cell)| cell).filter(|cell| !is_missing(cell));
    let is_clock = |cell: &str| cell.contains(':') && super::is_date(&format!("2000-01-01 {cell}"));
    let holds_clocks = |&column: &Column| {
        name_has(table.name(column), &["time", "hour", "zeit", "uhrzeit", "heure", "hora", "时间"])
            && cells(column).filter(|cell| is_clock(cell)).count() * 10 > cells(column).count() * 9
    };
    let are_days = cells(dates).any(super::is_date) && !cells(dates).any(|cell| cell.contains(':'));
    table.columns().filter(|_| are_days).find(holds_clocks)
}

pub fn warn_of_years(
    table: &Table,
    column: Column,
    times: &[Time],
    is_year_given: bool,
    notes: &mut Notes,
) {
    let spelled = |row: Row| Spelled::parse(table.cell(row, column));
    let latest =
        (0..).zip(times).max_by_key(|(_, time)| **time).filter(|(_, time)| **time >= FAR_FUTURE);
    if let Some((row, _)) = latest.filter(|(row, _)| {
        !is_year_given && spelled(*row).is_some_and(|date| date.has_short_year())
    }) {
        notes.warn(format!(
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
        notes.warn(format!(
            "The dates seem to cross New Year at {}, but --year puts them all in one year. Write the years into the file.",
            table.place(row)
        ));
    }
}
