//! Reads columns of weights as fixed-point numbers, so that all counting stays in integers.

use crate::input::{Column, Diagnostics, Error, Row, Table, any_number, is_missing};
use crate::wording::{format_count, format_list, quoted};

/// Decimals are kept while the sum of all weights stays exact as an `f64`.
const MAX_DECIMAL_TOTAL: f64 = 1e15;
/// Leaves room in 64 bits to count each row for many topics.
const MAX_WHOLE_TOTAL: f64 = 1e17;
/// Keeps ten to the power of the decimals finite.
const MAX_DECIMALS: i32 = 300;

#[derive(Default)]
pub struct Weights {
    /// In units of the last decimal. None for a missing value.
    pub by_row: Vec<Option<u64>>,
    /// Negative for weights so large that they are counted in tens or more.
    pub decimals: i32,
}

impl Weights {
    /// The cells row by row, and within a row in the order of `columns`.
    pub fn read(
        table: &Table,
        columns: &[Column],
        diagnostics: &mut Diagnostics,
    ) -> Result<Self, Error> {
        let decimal = table.detect_decimal(columns, diagnostics);
        let parse = |cell: &str| match decimal.parse(cell) {
            Some(number) if number >= 0.0 => Cell::Amount(number),
            Some(_) => Cell::Negative,
            None if is_missing(cell) => Cell::Empty,
            None if is_upper_bound(cell) => Cell::Bound,
            None => Cell::Text,
        };
        let cells: Vec<Vec<Cell>> =
            columns.iter().map(|&column| table.map(column, parse)).collect();
        check_usable(table, columns, &cells)?;
        warn_of_cells(table, columns, &cells, diagnostics);

        let amounts = || (0..table.len()).flat_map(|row| cells.iter().map(move |cells| cells[row]));
        let decimals = decimals_needed(amounts().filter_map(Cell::amount));
        let scale = 10_f64.powi(decimals);
        let to_fixed = |cell: Cell| cell.amount().map(|amount| (amount * scale).round() as u64);
        Ok(Self { by_row: amounts().map(to_fixed).collect(), decimals })
    }
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Cell {
    Amount(f64),
    /// Such as `<1`.
    Bound,
    Negative,
    Text,
    #[default]
    Empty,
}

impl Cell {
    fn amount(self) -> Option<f64> {
        match self {
            Self::Amount(amount) => Some(amount),
            Self::Bound => Some(0.0),
            Self::Negative | Self::Text | Self::Empty => None,
        }
    }
}

fn is_upper_bound(cell: &str) -> bool {
    let number = cell.strip_prefix(['<', '≤', '＜']).map(|rest| rest.trim_start_matches('='));
    number.is_some_and(|number| any_number(number.trim()).is_some())
}

fn rows_with(cells: &[Cell], wanted: Cell) -> Vec<Row> {
    (0..).zip(cells).filter(|(_, cell)| **cell == wanted).map(|(row, _)| row).collect()
}

/// Fails if no cell has a weight, or if most have something that cannot be one.
fn check_usable(table: &Table, columns: &[Column], cells: &[Vec<Cell>]) -> Result<(), Error> {
    let option = if columns.len() == 1 { "--weight" } else { "--series" };
    let count = |test: fn(&Cell) -> bool| cells.iter().flatten().filter(|cell| test(cell)).count();
    let usable = count(|cell| cell.amount().is_some());
    let negative = count(|cell| *cell == Cell::Negative);
    let text = count(|cell| *cell == Cell::Text);
    let column = columns[0];
    let name = table.name(column);
    if usable + negative == 0 {
        let row = rows_with(&cells[0], Cell::Text).first().copied().unwrap_or(0);
        return Err(Error::NotNumbers {
            option,
            column: name.into(),
            location: table.location(row),
            value: quoted(table.cell(row, column)),
        });
    }
    let lacking = table.files_lacking(column);
    if !lacking.is_empty() && columns.len() == 1 && usable * 2 < table.len() {
        return Err(Error::Settings(format!(
            "{option}: most rows have no \"{name}\". Only some of the files have that column, \
             and {} not. Name the files that belong together.",
            format_list(&lacking, 3)
        )));
    }
    if usable == 0 || (negative + text) * 2 > table.len() * columns.len() {
        let fault = if negative >= text { Cell::Negative } else { Cell::Text };
        let cited = cite(table, columns, cells, fault).unwrap_or_default();
        return Err(Error::Settings(format!(
            "{option}: most values are negative or not numbers: {cited}. Name a column of counts \
             or amounts from 0 up."
        )));
    }
    Ok(())
}

/// The number of cells of one kind, and some from the first column that has any.
fn cite(table: &Table, columns: &[Column], cells: &[Vec<Cell>], kind: Cell) -> Option<String> {
    let rows: Vec<Vec<Row>> = cells.iter().map(|cells| rows_with(cells, kind)).collect();
    let first = rows.iter().position(|rows| !rows.is_empty())?;
    let column = columns[first];
    let name = quoted(table.name(column));
    let total: usize = rows.iter().map(Vec::len).sum();
    let others = if total > rows[first].len() { " and other columns" } else { "" };
    let row = rows[first][0];
    Some(format!(
        "{} in {name}{others} ({}: {}{})",
        format_count(total as u64, "cell"),
        table.location(row),
        quoted(table.cell(row, column)),
        if total > 1 { "; …" } else { "" }
    ))
}

fn warn_of_cells(
    table: &Table,
    columns: &[Column],
    cells: &[Vec<Cell>],
    diagnostics: &mut Diagnostics,
) {
    for (kind, consequence) in [
        (Cell::Negative, "Left out because they are negative"),
        (Cell::Text, "Left out because they are not numbers"),
        (Cell::Empty, "Left out because they are missing"),
        (Cell::Bound, "Counted as 0 because they give only an upper bound"),
    ] {
        if let Some(cited) = cite(table, columns, cells, kind) {
            diagnostics.warn(format!("{consequence}: {cited}."));
        }
    }
}

/// The fewest decimals that hold every amount, as far as their sum leaves room.
fn decimals_needed(amounts: impl Iterator<Item = f64> + Clone) -> i32 {
    let total = amounts.clone().sum::<f64>().min(f64::MAX);
    let room = |limit: f64| ((limit / total).log10().floor() as i32).min(MAX_DECIMALS);
    if total > MAX_WHOLE_TOTAL {
        return room(MAX_WHOLE_TOTAL);
    }
    let most = room(MAX_DECIMAL_TOTAL);
    let mut decimals = 0;
    let mut scale = 1.0;
    for amount in amounts {
        // The margin is for the error of binary fractions, as in 0.1 + 0.2.
        let is_whole = |scaled: f64| (scaled - scaled.round()).abs() <= scaled * 1e-15;
        while decimals < most && !is_whole(amount * scale) {
            decimals += 1;
            scale = 10_f64.powi(decimals);
        }
    }
    decimals
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn decimals_are_as_few_as_hold_the_amounts_and_their_sum() {
        for (amounts, expected) in [
            (&[0.0, 3.0, 2.5e13][..], 0),
            (&[0.0], 0),
            (&[30.5, 0.07, 0.1 + 0.2], 2),
            (&[2e-9], 9),
            (&[2.1e12, 1.0 / 3.0], 2),
            (&[3e20], -4),
        ] {
            assert_eq!(decimals_needed(amounts.iter().copied()), expected, "{amounts:?}");
        }
    }
}
