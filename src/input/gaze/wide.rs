//! A table with a row for each scanpath and a column for each time step.

use super::collector::{Collector, Found, Hits};
use super::layout::Layout;
use crate::input::{Column, Error, Row, Table};
use crate::wording::quoted;

pub fn collect(
    table: &Table,
    layout: &Layout,
    passes: Option<&[bool]>,
    collector: &mut Collector,
) -> Result<(), Error> {
    let stem = |column: Column| table.name(column).trim_end_matches(|c: char| c.is_ascii_digit());
    let is_free = |column: &Column| {
        ![layout.participant, layout.stimulus, layout.trial].contains(&Some(*column))
    };
    let numbered: Vec<Column> = table
        .columns()
        .filter(is_free)
        .filter(|&column| stem(column) != table.name(column))
        .collect();
    let steps: Vec<Column> = numbered
        .iter()
        .copied()
        .filter(|&column| numbered.last().is_some_and(|&last| stem(last) == stem(column)))
        .collect();
    if steps.len() < 3 {
        return Err(Error::Settings(format!(
            "no column of {} holds areas. Name it with --aoi COL, or give --x COL, --y COL and --aois FILE. The columns are {}.",
            table.files.join(", "),
            table.known_columns()
        )));
    }
    // With no header, the first column is numbered too, and holds names that the steps do not.
    let is_names = |&first: &Column| {
        table
            .sample(first)
            .all(|(row, name)| steps[1..].iter().all(|&step| table.cell(row, step) != name))
            && table.is_unnamed(first)
    };
    let participant = layout
        .participant
        .or(table.columns().filter(is_free).find(|column| !steps.contains(column)))
        .or(steps.first().copied().filter(is_names));
    collector.diagnostics.guess(format!(
        "Each row is a sequence, with a step in each column up to {}.",
        quoted(table.name(steps[steps.len() - 1]))
    ));
    for row in
        (0..table.len() as Row).filter(|&row| passes.is_none_or(|passes| passes[row as usize]))
    {
        let cell = |column: Option<Column>| column.map_or("", |column| table.cell(row, column));
        let (name, number) = (cell(participant), (row + 1).to_string());
        let states = steps
            .iter()
            .filter(|&&step| Some(step) != participant)
            .map(|&step| table.cell(row, step));
        for (state, order) in states.zip(0_u32..).filter(|(state, _)| !state.is_empty()) {
            collector.add(Found {
                participant: if name.is_empty() { &number } else { name },
                stimulus: cell(layout.stimulus),
                trial: (cell(layout.trial), row),
                start: None,
                order: order.into(),
                duration: None,
                point: None,
                hits: Hits::In(vec![state]),
            });
        }
    }
    Ok(())
}
