//! Finds the few dates that would squeeze all others into a sliver of the axis.

use super::Limits;
use super::unit::DAY;
use crate::input::Row;
use crate::input::times::{Time, VALID_RANGE};

const YEAR: Time = 365 * DAY;

/// What programs write for "no date", in days since 1970: the zeros of .NET, Windows, SQL Server,
/// spreadsheets (three), old Macs and Unix.
const ZERO_DAYS: [Time; 8] =
    [VALID_RANGE.start / DAY, -134_774, -79_257, -25_569, -25_568, -25_567, -24_107, 0];

/// `rows` are in order of time. An end that has a limit has no outliers.
pub fn outlying_rows(rows: &[Row], times: &[Time], limits: Limits) -> Vec<Row> {
    let zero_count = if limits.has_start { 0 } else { count_zero_dates(rows, times) };
    let (zeros, others) = rows.split_at(zero_count);
    [zeros, &far_rows(others, times, limits)].concat()
}

/// The earliest rows, if they all have a zero date, are under half of all, and lie further from the
/// others than ten years and than the others' span.
fn count_zero_dates(rows: &[Row], times: &[Time]) -> usize {
    /// With fewer other times, a gap says little.
    const MIN_OTHER_TIMES: usize = 3;
    let time = |row: &Row| times[*row as usize];
    // A zone moves midnight by up to a day.
    let is_zero = |row: &&Row| ZERO_DAYS.iter().any(|day| (time(row) - day * DAY).abs() < DAY);
    let count = rows.iter().take_while(is_zero).count();
    if count == 0 || count * 2 >= rows.len() {
        return 0;
    }
    let others = &rows[count..];
    let gap = time(&others[0]) - time(&rows[count - 1]);
    let span = time(&others[others.len() - 1]) - time(&others[0]);
    // In a table by years, 1900 and 1970 are years like any other.
    let distinct = || others.chunk_by(|a, b| time(a) == time(b)).map(|rows| time(&rows[0]));
    let is_yearly = distinct().zip(distinct().skip(1)).all(|(time, next)| next - time >= YEAR);
    let has_others = distinct().nth(MIN_OTHER_TIMES - 1).is_some();
    if has_others && !is_yearly && gap > span.max(10 * YEAR) { count } else { 0 }
}

/// At most a hundredth of the rows at each end, beyond a gap of over twenty years and over ten
/// times the others' span.
fn far_rows(rows: &[Row], times: &[Time], Limits { has_start, has_end }: Limits) -> Vec<Row> {
    let count = rows.len();
    if count < 4 {
        return Vec::new();
    }
    let time = |index: usize| times[rows[index] as usize];
    let max_outliers = (count / 100).max(1);
    let inner_span = time(count - 1 - max_outliers) - time(max_outliers);
    let min_gap = (10 * inner_span).max(20 * YEAR);
    let follows_gap = |index: usize| time(index) - time(index - 1) > min_gap;
    let mut outliers = Vec::new();
    if !has_start && let Some(early) = (1..=max_outliers).rfind(|&early| follows_gap(early)) {
        outliers.extend(&rows[..early]);
    }
    if !has_end && let Some(late) = (1..=max_outliers).rfind(|&late| follows_gap(count - late)) {
        outliers.extend(&rows[count - late..]);
    }
    outliers
}
