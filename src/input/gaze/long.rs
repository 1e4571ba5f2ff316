//! Reads the fixations of a table with a row for each fixation or sample.

use glam::{Vec2, vec2};

use super::clock::Clock;
use super::collector::{Collector, RawFixation};
use super::hits::HitReader;
use super::roles::{ColumnRoles, Vendor};
use super::runs::{Run, find_runs};
use super::{MISSING_MARKER, cell_or_empty, have_same_cells};
use crate::input::{Column, Diagnostics, Error, Row, Table, is_missing};
use crate::wording::format_count;

/// `passes` says which rows pass the user's filters.
pub fn collect(
    table: &Table,
    roles: &ColumnRoles,
    passes: Option<&[bool]>,
    collector: &mut Collector,
) -> Result<(), Error> {
    let reader = FixationReader::new(table, roles, &mut collector.diagnostics)?;
    let runs = find_runs(table, roles, passes, &reader.clock, &mut collector.diagnostics);
    let is_same_fixation = |a: &Run, b: &Run| {
        let columns = [roles.participant, roles.trial, roles.run_id];
        roles.run_id.is_some() && have_same_cells(table, a.rows[0], b.rows[0], &columns)
    };
    let mut rejected = Vec::new();
    // A change of stimulus cuts a fixation into several runs.
    for runs in runs.chunk_by(is_same_fixation) {
        let sample_count: usize = runs.iter().map(|run| run.rows.len()).sum();
        for run in runs {
            match reader.read(run, run.rows.len() as f64 / sample_count as f64) {
                Ok(fixation) => collector.add(fixation),
                Err(reason) => rejected.push((run.rows[0], reason)),
            }
        }
    }
    report(table, roles, &rejected, &mut collector.diagnostics);
    Ok(())
}

/// Why a run is left out.
#[derive(Clone, Copy, PartialEq)]
enum Rejection {
    NoParticipant,
    NoStart,
    NoEnd,
    EndsBeforeStart,
    BetweenStimuli,
}

/// A table with its numeric columns parsed.
struct FixationReader<'a> {
    table: &'a Table,
    roles: &'a ColumnRoles,
    clock: Clock,
    xs: Option<Vec<f64>>,
    ys: Option<Vec<f64>>,
    orders: Option<Vec<f64>>,
    hits: HitReader<'a>,
}

impl<'a> FixationReader<'a> {
    fn new(
        table: &'a Table,
        roles: &'a ColumnRoles,
        diagnostics: &mut Diagnostics,
    ) -> Result<Self, Error> {
        let clock = Clock::read(table, roles, diagnostics)?;
        let has_values = |&column: &Column| {
            let mut cells = (0..table.len() as Row).map(|row| table.cell(row, column));
            cells.any(|cell| !is_missing(cell) && cell != MISSING_MARKER)
        };
        let mut numbers = |option, column: Option<Column>| {
            let Some(column) = column.filter(has_values) else { return Ok(None) };
            table.numbers_with_marker(option, column, MISSING_MARKER, diagnostics).map(Some)
        };
        let xs = numbers("--x", roles.point.map(|[x, _]| x))?;
        let ys = numbers("--y", roles.point.map(|[_, y]| y))?;
        let orders =
            numbers("the order", roles.order.filter(|_| roles.start.is_none())).ok().flatten();
        Ok(Self { table, roles, clock, xs, ys, orders, hits: HitReader::new(table, roles) })
    }

    /// `share` is the run's part of all its fixation's samples, and so of a stated duration.
    fn read(&self, run: &Run, share: f64) -> Result<RawFixation<'a>, Rejection> {
        let Self { table, roles, .. } = *self;
        let first = run.rows[0];
        let middle = run.rows[run.rows.len() / 2];
        let last = run.rows[run.rows.len() - 1];
        let has_samples = roles.run_id.is_some();

        let start = value_at(&self.clock.starts, first);
        let last_sample_end = value_at(&self.clock.starts, last)
            .filter(|_| has_samples)
            .map(|time| time + self.clock.sample_interval);
        let end = value_at(&self.clock.ends, last).or(last_sample_end);
        let span = start.zip(end).map(|(start, end)| end - start);
        let stated = value_at(&self.clock.durations, last).map(|whole| whole * share);
        let duration = stated.filter(|stated| !stated.is_nan()).or(span).or(stated);
        let participant = match roles.participant {
            Some(column) => table.cell(first, column),
            None => &roles.default_participant,
        };
        let stimulus = cell_or_empty(table, first, roles.stimulus);

        if participant.is_empty() {
            return Err(Rejection::NoParticipant);
        }
        if start.is_some_and(f64::is_nan) {
            return Err(Rejection::NoStart);
        }
        if duration.is_some_and(f64::is_nan) {
            return Err(Rejection::NoEnd);
        }
        if duration.is_some_and(|ms| ms < 0.0) || span.is_some_and(|ms| ms < 0.0) {
            return Err(Rejection::EndsBeforeStart);
        }
        if has_samples && roles.stimulus.is_some() && stimulus.is_empty() && !roles.hits.is_empty()
        {
            return Err(Rejection::BetweenStimuli);
        }
        Ok(RawFixation {
            participant,
            stimulus,
            trial: cell_or_empty(table, first, roles.trial),
            segment: run.presentation,
            start: start.map(|start| start - run.origin),
            order: value_at(&self.orders, first)
                .filter(|order| !order.is_nan())
                .unwrap_or(first.into()),
            duration,
            point: self.point(middle),
            hits: self.hits.read(middle),
        })
    }

    fn point(&self, row: Row) -> Option<Vec2> {
        let point = vec2(value_at(&self.xs, row)? as f32, value_at(&self.ys, row)? as f32);
        point.is_finite().then_some(point)
    }
}

fn value_at(column: &Option<Vec<f64>>, row: Row) -> Option<f64> {
    column.as_ref().map(|values| values[row as usize])
}

/// Tells the user what was left out. `rejected` has the first row of each such run.
fn report(
    table: &Table,
    roles: &ColumnRoles,
    rejected: &[(Row, Rejection)],
    diagnostics: &mut Diagnostics,
) {
    let rows_with = |wanted: Rejection| -> Vec<Row> {
        rejected.iter().filter(|(_, reason)| *reason == wanted).map(|(row, _)| *row).collect()
    };
    let start = roles.start.map(|time| time.column);
    let end = roles.end.or(roles.duration).or(roles.start).map(|time| time.column);
    for (reason, column, fault) in [
        (Rejection::NoParticipant, roles.participant, "no participant"),
        (Rejection::NoStart, start, "no time"),
        (Rejection::NoEnd, end, "no time"),
        (Rejection::EndsBeforeStart, end, "an end before its start"),
    ] {
        let rows = rows_with(reason);
        if let Some(column) = column
            && !rows.is_empty()
        {
            diagnostics
                .warn(format!("Left out, with {fault}: {}.", table.cite_rows(&rows, column)));
        }
    }
    if roles.vendor == Vendor::Generic
        && let Some(column) = roles.area
        && (0..table.len() as Row).any(|row| table.cell(row, column) == "NA")
    {
        diagnostics.guess(format!(
            "NA in \"{}\" is taken as no area, as R writes it. If it is an area's name, rename it.",
            table.name(column)
        ));
    }
    let between_stimuli = rows_with(Rejection::BetweenStimuli).len();
    if between_stimuli > 0 {
        diagnostics.guess(format!(
            "Passed over {} while no stimulus was shown.",
            format_count(between_stimuli as u64, "fixation")
        ));
    }
}
