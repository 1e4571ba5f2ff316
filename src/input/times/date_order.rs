//! Decides from a whole column whether `03/04/2021` has the day or the month first.

use super::date_text::{DateOrder, OrderEvidence, ParsedDate};
use crate::input::{Column, Diagnostics, Error, Row, Table};
use crate::util::{Map, Set};
use crate::wording::quoted;

/// An order wins if it has more than this many rows for each row in the other order. Those few are
/// taken for typing errors, and are later reported as unreadable.
const MIN_MAJORITY_RATIO: usize = 50;

pub fn detect_order(
    table: &Table,
    column: Column,
    diagnostics: &mut Diagnostics,
) -> Result<DateOrder, Error> {
    check_year_is_last(table, column)?;
    let evidence = table.map(column, |cell| match cell.as_bytes() {
        // ISO dates need no parsing here.
        [b'1' | b'2', _, _, _, b'-', ..] => OrderEvidence::Irrelevant,
        _ => {
            ParsedDate::parse(cell).map_or(OrderEvidence::Irrelevant, |date| date.order_evidence())
        }
    });
    let count = |wanted| evidence.iter().filter(|&&item| item == wanted).count();
    let first_row = |wanted| evidence.iter().position(|&item| item == wanted).map(|row| row as Row);
    let day_first = count(OrderEvidence::DayFirst);
    let month_first = count(OrderEvidence::MonthFirst);
    let name = table.name(column);
    let undecided = |row: Row, reason| Error::DayOrMonth {
        location: table.location(row),
        column: name.into(),
        value: quoted(table.cell(row, column)),
        reason,
    };
    if day_first + month_first == 0 {
        return match first_row(OrderEvidence::Ambiguous) {
            Some(row) => Err(undecided(row, "no row settles it")),
            None => Ok(DateOrder::Dmy),
        };
    }
    let order = if day_first > MIN_MAJORITY_RATIO * month_first {
        DateOrder::Dmy
    } else if month_first > MIN_MAJORITY_RATIO * day_first {
        DateOrder::Mdy
    } else {
        let row = first_row(OrderEvidence::Ambiguous).or(first_row(OrderEvidence::DayFirst));
        return Err(undecided(row.unwrap_or(0), "the column has both orders"));
    };
    warn_of_borrowed_order(table, column, &evidence, diagnostics);
    let first_part = if order == DateOrder::Dmy { "day" } else { "month" };
    diagnostics.guess(format!("Dates in \"{name}\" have the {first_part} first."));
    Ok(order)
}

/// The year is the part of a date that varies least, so `21-01-05` and `21-01-25` may begin with
/// it.
fn check_year_is_last(table: &Table, column: Column) -> Result<(), Error> {
    let mut first_date_row = None;
    let mut first_numbers = Set::default();
    let mut last_numbers = Set::default();
    for (row, cell) in table.sample(column) {
        let Some(date) = ParsedDate::parse(cell) else { continue };
        let Some([first, last]) = date.possible_years() else { return Ok(()) };
        first_date_row.get_or_insert(row);
        first_numbers.insert(first);
        last_numbers.insert(last);
    }
    match first_date_row {
        Some(row) if first_numbers.len() < last_numbers.len() => Err(Error::YearFirstOrLast {
            location: table.location(row),
            column: table.name(column).into(),
            value: quoted(table.cell(row, column)),
        }),
        _ => Ok(()),
    }
}

/// The dates that share a file and a punctuation mark.
#[derive(Default)]
struct DateGroup {
    first_ambiguous_row: Option<Row>,
    shows_order: bool,
}

/// Warns if a group of ambiguous dates gets its order only from other groups. Dates in another
/// file, or with other punctuation, may come from another country.
fn warn_of_borrowed_order(
    table: &Table,
    column: Column,
    evidence: &[OrderEvidence],
    diagnostics: &mut Diagnostics,
) {
    let mut groups: Map<_, DateGroup> = Map::default();
    for (batch, row) in table.rows_with_batches(0..table.len() as Row) {
        let punctuation = batch.cell(row, column).bytes().find(u8::is_ascii_punctuation);
        let group = groups.entry((batch.file_index, punctuation)).or_default();
        match evidence[row as usize] {
            OrderEvidence::Ambiguous => {
                group.first_ambiguous_row.get_or_insert(row);
            }
            OrderEvidence::DayFirst | OrderEvidence::MonthFirst => group.shows_order = true,
            OrderEvidence::Irrelevant => {}
        }
    }
    let undecided = groups.into_values().filter(|group| !group.shows_order);
    if let Some(row) = undecided.filter_map(|group| group.first_ambiguous_row).min() {
        diagnostics.warn(format!(
            "{}: {} could have the day or the month first, and takes its order from dates in \
             another file or spelling. If that is right, --time-format dmy or mdy says so.",
            table.location(row),
            quoted(table.cell(row, column))
        ));
    }
}
