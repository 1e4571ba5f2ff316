//! Groups the rows that belong to one fixation: a single row, or a run of samples.

use super::clock::Clock;
use super::finder::is_fixation;
use super::grouping::Grouping;
use super::roles::ColumnRoles;
use super::{cell_or_empty, have_same_cells, is_any_of};
use crate::input::{Diagnostics, Row, Table};
use crate::util::Set;
use crate::wording::format_count;

/// The rows of one fixation during one presentation of a stimulus.
pub struct Run<'a> {
    pub rows: Vec<Row>,
    pub stimulus: &'a str,
    /// How often the stimulus has changed or restarted before this run.
    pub presentation: u32,
    /// The time of the last such change.
    pub origin: f64,
    /// False for a row that is kept only because the one before lasts until it.
    pub is_fixation: bool,
}

/// Leaves out the rows that are not valid fixations, or that fail the filters in `passes`.
pub fn find_runs<'a>(
    table: &'a Table,
    roles: &ColumnRoles,
    grouping: &Grouping,
    passes: Option<&[bool]>,
    clock: &Clock,
    diagnostics: &mut Diagnostics,
) -> Vec<Run<'a>> {
    let cell = |row, column| cell_or_empty(table, row, column);
    let is_chosen_eye = choose_eye(table, roles, diagnostics);
    // A fixation's own start already counts from where its vendor means it to.
    let is_sample_time = roles.start.map(|start| start.column) == roles.sample_time;
    let sample_times = clock.starts.as_ref().filter(|_| is_sample_time);
    let lasts_until_next = !grouping.has_runs() && !roles.has_lengths() && roles.start.is_some();
    let x = roles
        .point
        .map(|[x, _]| x)
        .filter(|_| roles.vendor.has_other_sensors && !grouping.has_runs());
    let mut presentation = Presentation::default();
    let mut runs: Vec<Run> = Vec::new();
    let mut invalid_count = 0;
    for row in 0..count_without_total(table, diagnostics) {
        let is_gaze = (roles.sensor.is_none()
            || cell(row, roles.sensor).eq_ignore_ascii_case("eye tracker"))
            && (x.is_none() || !cell(row, x).is_empty());
        let stimulus = presentation.stimulus(table, roles, row);
        if grouping.has_runs() {
            let time = sample_times.map_or(0.0, |times| times[row as usize]);
            presentation.advance(table, roles, row, time, is_gaze);
        }
        let is_fixation = roles.movement.is_none() || is_fixation(cell(row, roles.movement));
        let is_wanted = is_gaze
            && passes.is_none_or(|passes| passes[row as usize])
            && (is_fixation || lasts_until_next)
            && grouping.is_in_fixation(table, roles, row)
            && is_chosen_eye.as_ref().is_none_or(|is_chosen| is_chosen[row as usize]);
        if !is_wanted {
            continue;
        }
        if cell(row, roles.validity) == "0" {
            invalid_count += 1;
        } else if let Some(run) = runs.last_mut()
            && run.presentation == presentation.number
            && run.stimulus == stimulus
            && grouping.continues(table, roles, run.rows[run.rows.len() - 1], row)
        {
            run.rows.push(row);
        } else {
            runs.push(Run {
                rows: vec![row],
                stimulus,
                presentation: presentation.number,
                origin: presentation.start,
                is_fixation,
            });
        }
    }
    if invalid_count > 0 {
        diagnostics.guess(format!(
            "Skipped {} that the tracker marks as not valid.",
            format_count(invalid_count, "row")
        ));
    }
    runs
}

/// The number of rows, less a last one that a spreadsheet's user has added for sums.
fn count_without_total(table: &Table, diagnostics: &mut Diagnostics) -> Row {
    let count = table.len() as Row;
    let Some(first) = table.columns().next().filter(|_| count > 1) else { return count };
    let is_total = |row| is_any_of(table.cell(row, first), &["total", "grand total", "sum"]);
    if !is_total(count - 1) || (0..count - 1).any(is_total) {
        return count;
    }
    diagnostics.guess(format!("Skipped {}, a row of totals.", table.location(count - 1)));
    count - 1
}

/// Follows which presentation of a stimulus the rows of a recording belong to.
#[derive(Default)]
struct Presentation<'a> {
    number: u32,
    start: f64,
    previous_sample: Option<Row>,
    /// The stimulus that an event has started, and none has ended.
    started: &'a str,
}

impl<'a> Presentation<'a> {
    /// iMotions may name the stimulus only where it starts and ends.
    fn stimulus(&mut self, table: &'a Table, roles: &ColumnRoles, row: Row) -> &'a str {
        let own = cell_or_empty(table, row, roles.stimulus);
        match cell_or_empty(table, row, roles.event) {
            "StartMedia" => self.started = own,
            "EndMedia" => self.started = "",
            _ => {}
        }
        if own.is_empty() { self.started } else { own }
    }

    /// A new presentation starts with a movie, or where participant, trial or stimulus changes.
    fn advance(&mut self, table: &Table, roles: &ColumnRoles, row: Row, time: f64, is_gaze: bool) {
        let event = cell_or_empty(table, row, roles.event);
        if event == "MovieStart" || event == "StartMedia" {
            self.begin(time);
            // The next row belongs to this movie, and must not count as another change.
            self.previous_sample = Some(row + 1).filter(|&next| (next as usize) < table.len());
        } else if is_gaze && event.is_empty() && !time.is_nan() {
            // Rows of other sensors may leave the stimulus out.
            let stimulus = roles.stimulus.filter(|_| self.started.is_empty());
            let columns = [roles.participant, roles.trial, stimulus];
            let has_changed = self
                .previous_sample
                .is_none_or(|previous| !have_same_cells(table, previous, row, &columns));
            self.previous_sample = Some(row);
            if has_changed {
                self.begin(time);
            }
        }
    }

    fn begin(&mut self, time: f64) {
        self.number += 1;
        self.start = time;
    }
}

/// If both eyes were tracked, whether each row is of the eye to use. Using both would count the
/// time twice. The eye with more rows in the file is used, and the other only in trials that lack
/// it.
fn choose_eye(
    table: &Table,
    roles: &ColumnRoles,
    diagnostics: &mut Diagnostics,
) -> Option<Vec<bool>> {
    let column = roles.eye?;
    let eyes = table.categories(column);
    let [chosen, _] = eyes.by_frequency()[..] else { return None };
    let trial_of = |row: Row| {
        [roles.participant, roles.stimulus, roles.trial]
            .map(|column| cell_or_empty(table, row, column))
    };
    let is_chosen = |row: &Row| {
        let (eye, _) = &eyes.values[eyes.by_row[*row as usize] as usize];
        eye == chosen
    };
    let rows = 0..table.len() as Row;
    let trials_with_chosen: Set<_> = rows.clone().filter(is_chosen).map(trial_of).collect();
    diagnostics.guess(format!(
        "Both eyes were tracked. Using the eye \"{chosen}\" (--where {}=… chooses).",
        table.name(column)
    ));
    Some(rows.map(|row| is_chosen(&row) || !trials_with_chosen.contains(&trial_of(row))).collect())
}
