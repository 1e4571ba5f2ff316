//! Tells whether a fixation has one row, or is repeated on the row of each of its samples.

use super::clock::Clock;
use super::roles::ColumnRoles;
use super::{cell_or_empty, have_same_cells};
use crate::input::{Column, Row, Table, any_number, is_missing};

/// A shorter duration is that of a sample or a step, which may well equal the one before.
const MIN_FIXATION_MS: f64 = 50.0;

pub enum Grouping {
    /// Each row stands for itself.
    Rows,
    /// Consecutive rows with one number in this column are one fixation.
    ById(Column),
    /// There is no such number. For each row, whether it repeats the fixation of the one before.
    ByRepeats(Vec<bool>),
}

impl Grouping {
    pub fn detect(table: &Table, roles: &ColumnRoles, clock: &Clock) -> Self {
        if let Some(id) = roles.fixation_id {
            let columns = [Some(id), roles.participant, roles.trial];
            let is_repeat = |row: Row| {
                has_id(table, roles, row) && have_same_cells(table, row - 1, row, &columns)
            };
            let is_sample_export = roles.start.is_some()
                && (roles.movement.is_some() || !roles.vendor.fixation_id.is_empty());
            if is_sample_export || (1..table.len() as Row).any(is_repeat) {
                return Self::ById(id);
            }
            return Self::Rows;
        }
        find_repeats(table, roles, clock).map_or(Self::Rows, Self::ByRepeats)
    }

    pub fn has_runs(&self) -> bool {
        !matches!(self, Self::Rows)
    }

    /// False for the samples between fixations.
    pub fn is_in_fixation(&self, table: &Table, roles: &ColumnRoles, row: Row) -> bool {
        match self {
            Self::Rows => true,
            Self::ById(_) => has_id(table, roles, row),
            Self::ByRepeats(_) => !is_missing(cell_or_empty(table, row, length_column(roles))),
        }
    }

    /// Whether `row` goes on with the fixation whose latest row is `last`.
    pub fn continues(&self, table: &Table, roles: &ColumnRoles, last: Row, row: Row) -> bool {
        match self {
            Self::Rows => false,
            Self::ById(id) => {
                have_same_cells(table, last, row, &[Some(*id), roles.participant, roles.trial])
            }
            Self::ByRepeats(repeats) => (last + 1..=row).all(|row| repeats[row as usize]),
        }
    }
}

/// Between fixations the number is missing, or -1, or 0 with no duration.
fn has_id(table: &Table, roles: &ColumnRoles, row: Row) -> bool {
    let has_duration = |duration: Column| {
        any_number(table.cell(row, duration)).is_some_and(|duration| duration > 0.0)
    };
    match cell_or_empty(table, row, roles.fixation_id) {
        "-1" | "-1.0" => false,
        "0" | "0.0" => roles.duration.is_none_or(|time| has_duration(time.column)),
        id => !is_missing(id),
    }
}

fn length_column(roles: &ColumnRoles) -> Option<Column> {
    roles.duration.or(roles.end).map(|time| time.column)
}

/// A row repeats the one before if it has the same length and starts within it, or has the same
/// place where there are no starts. None unless two in five rows do, since a few are a fault that
/// is reported.
fn find_repeats(table: &Table, roles: &ColumnRoles, clock: &Clock) -> Option<Vec<bool>> {
    let length = length_column(roles).filter(|_| !roles.has_states || roles.point.is_some())?;
    let fixation = [Some(length), roles.participant, roles.stimulus, roles.trial, roles.eye];
    let mut place = vec![roles.area, roles.point.map(|[x, _]| x), roles.point.map(|[_, y]| y)];
    place.extend(roles.hits.iter().map(|hit| Some(hit.column)));
    let duration = |row: usize| match (&clock.durations, &clock.starts, &clock.ends) {
        (Some(durations), ..) => durations[row],
        (None, Some(starts), Some(ends)) => ends[row] - starts[row],
        _ => f64::NAN,
    };
    // Where all durations are equal, that they repeat says nothing.
    let lengths_vary =
        (1..table.len() as Row).any(|row| table.cell(row, length) != table.cell(0, length));
    let is_repeat = |row: usize| {
        let Some(previous) = row.checked_sub(1) else { return false };
        let are_same = |columns: &[_]| have_same_cells(table, previous as Row, row as Row, columns);
        are_same(&fixation)
            && match &clock.starts {
                Some(starts) => {
                    let step = starts[row] - starts[previous];
                    step == 0.0
                        || (lengths_vary && (0.0..=duration(previous) / 2.0).contains(&step))
                }
                None => lengths_vary && duration(row) >= MIN_FIXATION_MS && are_same(&place),
            }
    };
    let repeats: Vec<bool> = (0..table.len()).map(is_repeat).collect();
    let filled =
        (0..table.len() as Row).filter(|&row| !is_missing(table.cell(row, length))).count();
    let count = repeats.iter().filter(|&&repeats| repeats).count();
    (count > 1 && count * 5 >= filled * 2).then_some(repeats)
}
