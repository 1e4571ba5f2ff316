//! Dates written as six or eight digits, such as `090313`, whose order only a column can show.

use jiff::civil::Date;

use super::date_text::DateOrder;
use super::date_tokens::Number;

/// An order wins if every other spreads the dates over this many times as long.
const MIN_SPAN_RATIO: i64 = 5;

/// Whether the cell could be such a date. A spreadsheet drops a leading zero.
pub fn has_date_length(cell: &str) -> bool {
    (5..=8).contains(&cell.len()) && cell.bytes().all(|byte| byte.is_ascii_digit())
}

/// The cell with separators, as `09/03/13`.
pub fn separated(cell: &str, order: DateOrder) -> Option<String> {
    if !has_date_length(cell) {
        return None;
    }
    let width = cell.len().next_multiple_of(2);
    let digits = format!("{cell:0>width$}");
    let (first, rest) = digits.split_at(if order == DateOrder::Ymd { width - 4 } else { 2 });
    let (second, last) = rest.split_at(2);
    Some(format!("{first}/{second}/{last}"))
}

fn parse(cell: &str, order: DateOrder) -> Option<Date> {
    let text = separated(cell, order)?;
    let parts: Vec<&str> = text.split('/').collect();
    let [year, month, day] = match order {
        DateOrder::Ymd => [parts[0], parts[1], parts[2]],
        DateOrder::Dmy => [parts[2], parts[1], parts[0]],
        DateOrder::Mdy => [parts[2], parts[0], parts[1]],
    };
    let year = Number { value: year.parse().ok()?, digits: year.len() }.as_year()?;
    let date = Date::new(year, month.parse().ok()?, day.parse().ok()?).ok()?;
    (1800..2100).contains(&year).then_some(date)
}

pub enum DigitOrder {
    NotDates,
    Known(DateOrder),
    Ambiguous,
}

/// Of the orders in which nearly all cells are dates, the one that keeps them closest together.
pub fn detect_order(cells: &[&str]) -> DigitOrder {
    let span_in_days = |order: DateOrder| {
        let dates: Vec<Date> = cells.iter().filter_map(|cell| parse(cell, order)).collect();
        let span = dates.iter().max()?.duration_since(*dates.iter().min()?).as_hours() / 24;
        (dates.len() * 50 >= cells.len() * 49).then_some((span, order))
    };
    let orders = [DateOrder::Ymd, DateOrder::Dmy, DateOrder::Mdy];
    let mut readings: Vec<(i64, DateOrder)> = orders.into_iter().filter_map(span_in_days).collect();
    readings.sort_by_key(|&(span, _)| span);
    match readings[..] {
        [] => DigitOrder::NotDates,
        [(_, order)] => DigitOrder::Known(order),
        [(span, order), (next, _), ..] if next > MIN_SPAN_RATIO * span => DigitOrder::Known(order),
        _ => DigitOrder::Ambiguous,
    }
}
