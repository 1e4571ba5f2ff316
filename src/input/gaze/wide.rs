//! Reads a table with a row for each scanpath and a column for each time step.

use super::cell_or_empty;
use super::collector::{Collector, RawFixation};
use super::hits::{Hit, Hits};
use super::roles::ColumnRoles;
use crate::input::{Column, Error, Row, Table};
use crate::wording::quoted;

const MIN_STEPS: usize = 3;

/// `passes` says which rows pass the user's filters.
pub fn collect(
    table: &Table,
    roles: &ColumnRoles,
    passes: Option<&[bool]>,
    collector: &mut Collector,
) -> Result<(), Error> {
    let used = [roles.participant, roles.stimulus, roles.trial];
    let unused: Vec<Column> =
        table.columns().filter(|&column| !used.contains(&Some(column))).collect();
    let mut steps = step_columns(table, &unused);
    if steps.len() < MIN_STEPS {
        return Err(Error::Settings(format!(
            "no column of {} holds areas. Name it with --aoi COL, or columns of 0 and 1 with --aoi \
             A,B, or give --x COL, --y COL and --aois FILE. The columns are {}.",
            table.files.join(", "),
            table.column_list()
        )));
    }
    collector.diagnostics.guess(format!(
        "Each row is a sequence, with a step in each column up to {}.",
        quoted(table.name(steps[steps.len() - 1]))
    ));
    let mut participant =
        roles.participant.or(unused.into_iter().find(|column| !steps.contains(column)));
    if participant.is_none() && first_step_has_names(table, &steps) {
        participant = Some(steps.remove(0));
    }

    for row in
        (0..table.len() as Row).filter(|&row| passes.is_none_or(|passes| passes[row as usize]))
    {
        let name = cell_or_empty(table, row, participant);
        let row_number = (row + 1).to_string();
        let states = steps.iter().map(|&step| table.cell(row, step));
        for (state, order) in states.zip(0_u32..).filter(|(state, _)| !state.is_empty()) {
            collector.add(RawFixation {
                participant: if name.is_empty() { &row_number } else { name },
                stimulus: cell_or_empty(table, row, roles.stimulus),
                trial: cell_or_empty(table, row, roles.trial),
                segment: row,
                start: None,
                order: order.into(),
                duration: None,
                sample_interval: None,
                point: None,
                hits: Hits::Areas(vec![Hit::new(state)]),
            });
        }
    }
    Ok(())
}

/// The columns such as `t1`, `t2`, `t3`: numbered, and with the same prefix as the last numbered
/// one.
fn step_columns(table: &Table, candidates: &[Column]) -> Vec<Column> {
    let prefix = |column: Column| table.name(column).trim_end_matches(|c: char| c.is_ascii_digit());
    let mut numbered = candidates.to_vec();
    numbered.retain(|&column| prefix(column) != table.name(column));
    if let Some(&last) = numbered.last() {
        numbered.retain(|&column| prefix(column) == prefix(last));
    }
    numbered
}

/// Without a header, a first column of participants is numbered like the steps. It differs in that
/// its values do not recur in their rows.
fn first_step_has_names(table: &Table, steps: &[Column]) -> bool {
    let recurs =
        |row: Row, value: &str| steps[1..].iter().any(|&step| table.cell(row, step) == value);
    table.is_unnamed(steps[0]) && table.sample(steps[0]).all(|(row, value)| !recurs(row, value))
}
