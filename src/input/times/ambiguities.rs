//! What a column of dates can leave open: the century, and the turn of the year.

use super::date_text::ParsedDate;
use super::format::TimeFormat;
use super::{MISSING, Time};
use crate::input::{Column, Diagnostics, Row, Table};

/// 1 January 2040. A later date with a two-digit year more likely belongs to the last century.
const FAR_FUTURE: Time = 2_208_988_800_000;
/// A larger jump between consecutive dates may be a turn of the year.
const MIN_NEW_YEAR_JUMP: Time = 300 * 86_400_000;

/// Without `--year`: warns if a two-digit year has put a date far in the future.
pub fn warn_of_century(
    table: &Table,
    column: Column,
    format: &TimeFormat,
    times: &[Time],
    diagnostics: &mut Diagnostics,
) {
    if let Some((row, &latest)) = (0..).zip(times).max_by_key(|(_, time)| **time)
        && latest >= FAR_FUTURE
        && format.has_short_year(table.cell(row, column))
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
