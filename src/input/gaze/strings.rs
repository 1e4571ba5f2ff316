//! Reads a table with a whole scanpath in each row, as a string: OGAMA's `ABCD`, or `map > key`.

use super::cell_or_empty;
use super::collector::{Collector, RawFixation};
use super::hits::{Hit, Hits};
use super::roles::ColumnRoles;
use crate::input::{Column, Row, Table};
use crate::wording::quoted;

/// The first of these that any string has is what lies between its areas.
const SEPARATORS: [&str; 8] = ["->", "→", ">", "|", ";", ",", " ", "-"];
/// How OGAMA writes a fixation in no area.
const NO_AREA: &str = "#";

/// `passes` says which rows pass the user's filters.
pub fn collect(
    table: &Table,
    roles: &ColumnRoles,
    column: Column,
    passes: Option<&[bool]>,
    collector: &mut Collector,
) {
    let has = |separator: &&str| table.sample(column).any(|(_, cell)| cell.contains(separator));
    let separator = SEPARATORS.into_iter().find(has);
    let others = [Some(column), roles.stimulus, roles.trial];
    let participant =
        roles.participant.or(table.columns().find(|&other| !others.contains(&Some(other))));
    collector
        .diagnostics
        .guess(format!("Each row is a scanpath, spelled in {}.", quoted(table.name(column))));
    for row in
        (0..table.len() as Row).filter(|&row| passes.is_none_or(|passes| passes[row as usize]))
    {
        let name = cell_or_empty(table, row, participant);
        let row_number = (row + 1).to_string();
        let participant = if name.is_empty() { &row_number } else { name };
        collector.add_participant(participant);
        let cell = table.cell(row, column);
        let steps = match separator {
            Some(separator) => {
                cell.split(separator).map(str::trim).filter(|step| !step.is_empty()).collect()
            }
            None => split_letters(cell),
        };
        for (step, order) in steps.into_iter().zip(0_u32..) {
            // Among letters, `a` is another area than `A`.
            let hit = Hit { label: step, id: if separator.is_none() { step } else { "" } };
            collector.add(RawFixation {
                participant,
                stimulus: cell_or_empty(table, row, roles.stimulus),
                trial: cell_or_empty(table, row, roles.trial),
                segment: row,
                start: None,
                order: order.into(),
                duration: None,
                sample_interval: None,
                point: None,
                hits: Hits::Areas(if step == NO_AREA { Vec::new() } else { vec![hit] }),
            });
        }
    }
}

/// A letter for each area. With more than 26 areas, OGAMA writes `Aa`, `Ab`, and then `Aaa`.
fn split_letters(text: &str) -> Vec<&str> {
    let by_capitals = split_before(text, |c| !c.is_lowercase());
    let mut lengths = by_capitals.iter().filter(|step| **step != NO_AREA).map(|step| step.len());
    let first = lengths.next().unwrap_or(0);
    let is_regular = first <= 3 && lengths.all(|length| length == first);
    if is_regular && !text.starts_with(char::is_lowercase) {
        by_capitals
    } else {
        split_before(text, |_| true)
    }
}

fn split_before(text: &str, starts_step: impl Fn(char) -> bool) -> Vec<&str> {
    let mut cuts: Vec<usize> = text.match_indices(starts_step).map(|(index, _)| index).collect();
    cuts.push(text.len());
    cuts.array_windows().map(|&[start, end]| &text[start..end]).collect()
}
