//! What a column of dates can leave open: the time of day, the century, and the turn of the year.

use std::borrow::Cow;

use super::date_text::ParsedDate;
use super::{MISSING, Time, is_date};
use crate::input::names::name_has_word;
use crate::input::{Column, Diagnostics, Row, Table, is_missing};

/// 1 January 2040. A later date with a two-digit year more likely belongs to the last century.
const FAR_FUTURE: Time = 2_208_988_800_000;
/// A larger jump between consecutive dates may be a turn of the year.
const MIN_NEW_YEAR_JUMP: Time = 300 * 86_400_000;
const CLOCK_WORDS: &[&str] = &["time", "hour", "zeit", "uhrzeit", "heure", "hora", "时间"];

/// The column with the times of day, if the dates in `dates` have none of their own.
pub fn clock_column(table: &Table, dates: Column) -> Option<Column> {
    let cells =
        |column| table.sample(column).map(|(_, cell)| cell).filter(|cell| !is_missing(cell));
    let are_days = cells(dates).any(is_date) && !cells(dates).any(|cell| cell.contains(':'));
    if !are_days {
        return None;
    }
    table.columns().find(|&column| {
        let name = table.name(column);
        // Under any other name, four digits are more likely a duration or a code.
        let allows_bare_digits = name.eq_ignore_ascii_case("time");
        let is_clock = |cell: &&str| {
            let clock = if allows_bare_digits { with_colon(cell) } else { Cow::from(*cell) };
            clock.contains(':') && is_date(&format!("2000-01-01 {clock}"))
        };
        name_has_word(name, CLOCK_WORDS)
            && cells(column).filter(is_clock).count() * 10 > cells(column).count() * 9
    })
}

/// Writes `0930` as `09:30`.
pub fn with_colon(clock: &str) -> Cow<'_, str> {
    if clock.len() == 4 && clock.bytes().all(|byte| byte.is_ascii_digit()) {
        format!("{}:{}", &clock[..2], &clock[2..]).into()
    } else {
        clock.into()
    }
}

/// Without `--year`: warns if a two-digit year has put a date far in the future.
pub fn warn_of_century(
    table: &Table,
    column: Column,
    times: &[Time],
    diagnostics: &mut Diagnostics,
) {
    if let Some((row, &latest)) = (0..).zip(times).max_by_key(|(_, time)| **time)
        && latest >= FAR_FUTURE
        && ParsedDate::parse(table.cell(row, column)).is_some_and(|date| date.has_short_year())
    {
        diagnostics.warn(format!(
            "Two-digit years are read as 1969 to 2068, which puts some dates far in the future, \
             such as {}. Give a year near the data's own, such as --year 1970.",
            table.location(row)
        ));
    }
}

/// With `--year`: warns if dates without a year seem to run on into the next one.
pub fn warn_of_new_year(
    table: &Table,
    column: Column,
    times: &[Time],
    diagnostics: &mut Diagnostics,
) {
    // Each row with the time since the previous row.
    let steps = || {
        (1..)
            .zip(times.array_windows())
            .filter(|(_, pair)| !pair.contains(&MISSING))
            .map(|(row, [previous, time])| (row, time - previous))
    };
    let lacks_year =
        |row: Row| ParsedDate::parse(table.cell(row, column)).is_some_and(|date| !date.has_year());
    let jump = steps().find(|&(row, step)| step.abs() > MIN_NEW_YEAR_JUMP && lacks_year(row));
    let Some((row, jump)) = jump else { return };
    // In a file that is otherwise in order, a jump against that order is New Year.
    let steps_like_jump = steps().filter(|(_, step)| step.signum() == jump.signum()).count();
    let nonzero_steps = steps().filter(|(_, step)| *step != 0).count();
    if steps_like_jump * 2 < nonzero_steps {
        diagnostics.warn(format!(
            "The dates seem to cross New Year at {}, but --year puts them all in one year. Write \
             the years into the file.",
            table.location(row)
        ));
    }
}
