//! Groups the rows that belong to one fixation: a single row, or a run of samples.

use super::clock::Clock;
use super::roles::{ColumnRoles, Vendor, is_fixation};
use super::{cell_or_empty, have_same_cells};
use crate::input::{Diagnostics, Row, Table, is_missing};
use crate::util::Set;
use crate::wording::format_count;

/// The rows of one fixation during one presentation of a stimulus.
pub struct Run {
    pub rows: Vec<Row>,
    /// How often the stimulus has changed or restarted before this run.
    pub presentation: u32,
    /// The time of the last such change.
    pub origin: f64,
}

/// Leaves out the rows that are not valid fixations, or that fail the filters in `passes`.
pub fn find_runs(
    table: &Table,
    roles: &ColumnRoles,
    passes: Option<&[bool]>,
    clock: &Clock,
    diagnostics: &mut Diagnostics,
) -> Vec<Run> {
    let cell = |row, column| cell_or_empty(table, row, column);
    let has_samples = roles.run_id.is_some();
    let is_chosen_eye = choose_eye(table, roles, diagnostics);
    // Gazepoint's clock already restarts with each stimulus.
    let sample_times =
        clock.starts.as_ref().filter(|_| has_samples && roles.vendor != Vendor::Gazepoint);
    let mut presentation = Presentation::default();
    let mut runs: Vec<Run> = Vec::new();
    let mut invalid_count = 0;
    for row in 0..table.len() as Row {
        let is_gaze =
            roles.sensor.is_none() || cell(row, roles.sensor).eq_ignore_ascii_case("eye tracker");
        if let Some(times) = sample_times {
            presentation.advance(table, roles, row, times[row as usize], is_gaze);
        }
        let is_wanted = is_gaze
            && passes.is_none_or(|passes| passes[row as usize])
            && (roles.movement.is_none() || is_fixation(cell(row, roles.movement)))
            && (!has_samples || !is_missing(cell(row, roles.run_id)))
            && is_chosen_eye.as_ref().is_none_or(|is_chosen| is_chosen[row as usize]);
        if !is_wanted {
            continue;
        }
        if cell(row, roles.validity) == "0" {
            invalid_count += 1;
        } else if has_samples
            && let Some(run) = runs.last_mut()
            && run.presentation == presentation.number
            && have_same_cells(table, run.rows[0], row, &[roles.run_id, roles.stimulus])
        {
            run.rows.push(row);
        } else {
            runs.push(Run {
                rows: vec![row],
                presentation: presentation.number,
                origin: presentation.start,
            });
        }
    }
    if invalid_count > 0 {
        diagnostics.guess(format!(
            "Passed over {} that the tracker marks as not valid.",
            format_count(invalid_count, "row")
        ));
    }
    runs
}

/// Follows which presentation of a stimulus the rows of a recording belong to.
#[derive(Default)]
struct Presentation {
    number: u32,
    start: f64,
    previous_sample: Option<Row>,
}

impl Presentation {
    /// A new presentation starts with a movie, or where participant, trial or stimulus changes.
    fn advance(&mut self, table: &Table, roles: &ColumnRoles, row: Row, time: f64, is_gaze: bool) {
        let event = cell_or_empty(table, row, roles.event);
        if event == "MovieStart" {
            self.begin(time);
            // The next row belongs to this movie, and must not count as another change.
            self.previous_sample = Some(row + 1).filter(|&next| (next as usize) < table.len());
        } else if is_gaze && event.is_empty() {
            let columns = [roles.participant, roles.trial, roles.stimulus];
            let has_changed = self
                .previous_sample
                .is_none_or(|previous| !have_same_cells(table, previous, row, &columns));
            self.previous_sample = Some(row);
            if has_changed && !time.is_nan() {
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
