//! Reads the fixations of a table with a row for each fixation or sample.

use glam::{Vec2, vec2};

use super::clock::Clock;
use super::collector::{Collector, RawFixation};
use super::finder::has_values;
use super::grouping::Grouping;
use super::hit_columns::flag;
use super::hits::{Hit, HitReader, Hits};
use super::roles::ColumnRoles;
use super::runs::{Run, find_runs};
use super::vendors::Origin;
use super::{MISSING_MARKER, cell_or_empty, have_same_cells};
use crate::input::{Column, Diagnostics, Error, Row, Table};
use crate::wording::format_count;

/// `passes` says which rows pass the user's filters.
pub fn collect(
    table: &Table,
    roles: &ColumnRoles,
    passes: Option<&[bool]>,
    collector: &mut Collector,
) -> Result<(), Error> {
    let reader = FixationReader::new(table, roles, &mut collector.diagnostics)?;
    let FixationReader { grouping, clock, .. } = &reader;
    let runs = find_runs(table, roles, grouping, passes, clock, &mut collector.diagnostics);
    if matches!(grouping, Grouping::ByRepeats(_)) {
        collector.diagnostics.guess("Consecutive rows repeat a fixation, which is counted once.");
    }
    let is_same_fixation = |a: &Run, b: &Run| {
        let last = a.rows[a.rows.len() - 1];
        // The numbers may start again with each stimulus.
        let duration = roles.duration.map(|time| time.column);
        matches!(grouping, Grouping::ById(_))
            && grouping.continues(table, roles, last, b.rows[0])
            && have_same_cells(table, last, b.rows[0], &[duration])
    };
    let mut rejected = Vec::new();
    // A change of stimulus cuts a fixation into several runs.
    for runs in runs.chunk_by(is_same_fixation) {
        let sample_count: usize = runs.iter().map(|run| run.rows.len()).sum();
        for run in runs {
            match reader.read(run, run.rows.len() as f64 / sample_count as f64) {
                Ok(fixation) => collector.add(fixation),
                Err(reason) if run.is_fixation => rejected.push((run.rows[0], reason)),
                Err(_) => {}
            }
        }
    }
    report(table, roles, &rejected, collector);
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
    grouping: Grouping,
    /// Those of x and y, and then those of the other eye.
    coordinates: [[Option<Vec<f64>>; 2]; 2],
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
        let grouping = Grouping::detect(table, roles, &clock);
        let hits = HitReader::new(table, roles, diagnostics);
        let mut numbers = |option, column: Option<Column>| {
            let Some(column) = column.filter(|&column| has_values(table, column)) else {
                return Ok(None);
            };
            table.numbers_with_marker(option, column, MISSING_MARKER, diagnostics).map(Some)
        };
        let mut axes = |point: Option<[Column; 2]>| -> Result<_, Error> {
            Ok([numbers("--x", point.map(|[x, _]| x))?, numbers("--y", point.map(|[_, y]| y))?])
        };
        let coordinates = [axes(roles.point)?, axes(roles.other_eye.map(|eye| eye.point))?];
        let orders =
            numbers("the order", roles.order.filter(|_| roles.start.is_none())).ok().flatten();
        Ok(Self { table, roles, clock, grouping, coordinates, orders, hits })
    }

    /// `share` is the run's part of all its fixation's samples, and so of a stated duration.
    fn read(&self, run: &Run<'a>, share: f64) -> Result<RawFixation<'a>, Rejection> {
        let Self { table, roles, .. } = *self;
        let first = run.rows[0];
        let middle = run.rows[run.rows.len() / 2];
        let last = run.rows[run.rows.len() - 1];
        let has_samples = self.grouping.has_runs();

        let start = value_at(&self.clock.starts, first);
        let last_sample_end = value_at(&self.clock.starts, last)
            .filter(|_| has_samples)
            .map(|time| time + self.clock.sample_interval);
        let end = value_at(&self.clock.ends, last).or(last_sample_end);
        let span = start.zip(end).map(|(start, end)| end - start);
        let stated = self.stated_duration(run, share);
        let duration = stated.filter(|stated| !stated.is_nan()).or(span).or(stated);
        let participant = match roles.participant {
            Some(column) => table.cell(first, column),
            None => &roles.default_participant,
        };
        let stimulus = run.stimulus;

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
        let has_breaks = !roles.hits.is_empty() || roles.vendor.has_other_sensors;
        if has_samples && has_breaks && roles.stimulus.is_some() && stimulus.is_empty() {
            return Err(Rejection::BetweenStimuli);
        }
        let is_lost =
            !has_samples && roles.losses.iter().any(|marker| marker.is_lost(table, first));
        let hits = match self.hits(run) {
            _ if !run.is_fixation => Hits::Moving,
            _ if is_lost => Hits::Unknown,
            Hits::Areas(areas) if !areas.is_empty() => Hits::Areas(areas),
            hits => self.reason_for_no_area(middle).unwrap_or(hits),
        };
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
            sample_interval: self.clock.is_sampled.then_some(self.clock.sample_interval),
            point: self.point(middle).filter(|_| !is_lost),
            hits,
        })
    }

    /// None if the gaze was simply in none.
    fn reason_for_no_area(&self, row: Row) -> Option<Hits<Hit<'a>>> {
        if flag(cell_or_empty(self.table, row, self.roles.on_surface)) == Some(false) {
            return Some(Hits::Outside);
        }
        let lacks_point = self.roles.point.is_some() && self.point(row).is_none();
        (self.clock.is_sampled && lacks_point).then_some(Hits::Unknown)
    }

    /// The duration on a fixation's last row, unless each row has that of its own sample.
    fn stated_duration(&self, run: &Run, share: f64) -> Option<f64> {
        let durations = self.clock.durations.as_ref()?;
        let last = run.rows[run.rows.len() - 1];
        let whole = durations[last as usize];
        let span =
            value_at(&self.clock.starts, last).zip(value_at(&self.clock.starts, run.rows[0]));
        if !self.roles.vendor.is_known()
            && span.is_some_and(|(last, first)| whole * 1.5 < last - first)
        {
            return Some(run.rows.iter().map(|&row| durations[row as usize]).sum());
        }
        Some(whole * share)
    }

    /// Those of the middle sample. Rows with one start and no time of their own are not samples:
    /// they list the fixation once for each of its areas.
    fn hits(&self, run: &Run) -> Hits<Hit<'a>> {
        let read = |row: Row| match self.roles.other_eye.and_then(|eye| eye.area) {
            Some(area) if self.point_of_eye(0, row).is_none() => {
                self.hits.read_area_cell(row, area)
            }
            _ => self.hits.read(row, run.stimulus),
        };
        let start = self.roles.start.map(|start| start.column);
        let lists_areas = run.rows.len() > 1
            && start.is_some()
            && self.roles.sample_time.is_none()
            && self.roles.validity.is_none()
            && have_same_cells(self.table, run.rows[0], run.rows[run.rows.len() - 1], &[start]);
        let mut hits = read(run.rows[run.rows.len() / 2]);
        if lists_areas && let Hits::Areas(all) = &mut hits {
            for &row in &run.rows {
                if let Hits::Areas(areas) = read(row) {
                    all.extend(areas);
                }
            }
        }
        hits
    }

    /// From the top left.
    fn point(&self, row: Row) -> Option<Vec2> {
        self.point_of_eye(0, row).or_else(|| self.point_of_eye(1, row))
    }

    fn point_of_eye(&self, eye: usize, row: Row) -> Option<Vec2> {
        let [xs, ys] = &self.coordinates[eye];
        let x = value_at(xs, row)? as f32;
        let y = value_at(ys, row)? as f32;
        let point = match self.roles.origin {
            Origin::TopLeft => vec2(x, y),
            Origin::BottomLeft => vec2(x, 1.0 - y),
            Origin::Centre => vec2(1.0 + x, 1.0 - y) / 2.0,
        };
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
    collector: &mut Collector,
) {
    let Collector { diagnostics, left_out, .. } = collector;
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
            left_out.faulty += rows.len() as u64;
            diagnostics
                .warn(format!("Left out, with {fault}: {}.", table.cite_rows(&rows, column)));
        }
    }
    if !roles.vendor.is_known()
        && !roles.has_states
        && let Some(column) = roles.area
        && (0..table.len() as Row).any(|row| table.cell(row, column) == "NA")
    {
        diagnostics.guess(format!(
            "NA in \"{}\" is taken as no area, as R writes it. If it is an area's name, rename it.",
            table.name(column)
        ));
    }
    let between_stimuli = rows_with(Rejection::BetweenStimuli).len();
    left_out.between_stimuli += between_stimuli as u64;
    if between_stimuli > 0 {
        diagnostics.guess(format!(
            "Skipped {} while no stimulus was shown.",
            format_count(between_stimuli as u64, "fixation")
        ));
    }
}
