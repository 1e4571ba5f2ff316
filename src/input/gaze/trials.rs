//! Divides the collected fixations into trials, and fills in missing starts and durations.

use super::collector::PendingFixation;
use crate::input::Diagnostics;
use crate::wording::format_count;

/// Consecutive fixations may overlap by this much through rounding.
const OVERLAP_TOLERANCE_MS: f64 = 2.0;

/// A sample lasts until the next, unless that is this many intervals away: then rows are missing.
const MAX_INTERVALS: f64 = 20.0;

/// What was found on the way, to tell the user.
#[derive(Default)]
struct Findings {
    clock_restarts: usize,
    sorted_scanpaths: usize,
    overlaps: usize,
    gaps: usize,
    lacks_durations: bool,
}

/// Sorts the fixations by stimulus, participant, trial and time, and numbers the trials.
pub fn divide(pending: &mut [PendingFixation], has_times: bool, diagnostics: &mut Diagnostics) {
    let key = |item: &PendingFixation| {
        (item.fixation.stimulus, item.fixation.participant, item.trial_key)
    };
    pending.sort_by_key(key);
    let mut findings = Findings::default();
    let mut trial_number = 0;
    for scanpath in pending.chunk_by_mut(|a, b| key(a) == key(b)) {
        // Where time goes backwards, either the clock restarts or the rows are out of order.
        let descents =
            scanpath.array_windows().filter(|[a, b]| b.fixation.start < a.fixation.start).count();
        if descents > 0 && 2 * count_collisions(scanpath) >= descents {
            findings.clock_restarts += descents;
        } else {
            findings.sorted_scanpaths += usize::from(descents > 0);
            scanpath.sort_by(|a, b| a.fixation.start.total_cmp(&b.fixation.start));
        }
        for trial in scanpath.chunk_by_mut(|a, b| a.fixation.start <= b.fixation.start) {
            trial_number += 1;
            findings.overlaps += count_overlaps(trial);
            findings.lacks_durations |= trial.iter().any(|item| item.fixation.duration.is_nan());
            findings.gaps += complete_trial(trial, trial_number);
        }
    }
    findings.report(has_times, diagnostics);
}

/// Without a duration, a fixation lasts until the next one starts, or else for one step. Without a
/// start, it follows the previous one. Returns the number of gaps between samples.
fn complete_trial(trial: &mut [PendingFixation], number: u32) -> usize {
    let mut gaps = 0;
    let mut elapsed = 0.0;
    for index in 0..trial.len() {
        let next_start = trial.get(index + 1).unwrap_or(&trial[index]).fixation.start;
        let PendingFixation { fixation, has_start, sample_interval, .. } = &mut trial[index];
        fixation.trial = number;
        if fixation.duration.is_nan() {
            fixation.duration = if *has_start { next_start - fixation.start } else { 1.0 };
            if let Some(interval) = *sample_interval
                && fixation.duration > MAX_INTERVALS * interval
            {
                fixation.duration = interval;
                gaps += 1;
            }
        }
        if !*has_start {
            fixation.start = elapsed;
        }
        elapsed += fixation.duration;
    }
    gaps
}

/// The number of fixations that start in the first half of the previous one.
fn count_overlaps(trial: &[PendingFixation]) -> usize {
    let overlaps = |[a, b]: &&[PendingFixation; 2]| {
        a.has_start && b.fixation.start < a.fixation.middle() - OVERLAP_TOLERANCE_MS
    };
    trial.array_windows().filter(overlaps).count()
}

/// The number of fixations that would overlap the previous one if all were on a single clock. Rows
/// that are merely out of order have no such collisions.
fn count_collisions(scanpath: &[PendingFixation]) -> usize {
    struct Span {
        start: f64,
        duration: f64,
    }
    let span_of = |item: &PendingFixation| Span {
        start: item.fixation.start,
        duration: if item.has_start { item.fixation.duration.max(0.0) } else { 0.0 },
    };
    let mut spans: Vec<Span> = scanpath.iter().map(span_of).collect();
    spans.sort_by(|a, b| a.start.total_cmp(&b.start));
    let collides = |[a, b]: &&[Span; 2]| {
        let tolerance = OVERLAP_TOLERANCE_MS.min(a.duration / 2.0);
        b.start == a.start || b.start < a.start + a.duration - tolerance
    };
    spans.array_windows().filter(collides).count()
}

impl Findings {
    fn report(&self, has_times: bool, diagnostics: &mut Diagnostics) {
        if self.overlaps > 0 {
            diagnostics.warn(format!(
                "Counted twice: the time of {} that mostly overlap the one before. Remove repeated \
                 rows, or tell recordings apart with --trial COL.",
                format_count(self.overlaps as u64, "fixation")
            ));
        }
        if self.gaps > 0 {
            diagnostics.guess(format!(
                "The samples have {}, whose time counts for no area.",
                format_count(self.gaps as u64, "gap")
            ));
        }
        if self.clock_restarts > 0 {
            diagnostics.guess(format!(
                "The clock starts again {}. Each is taken as a new trial; --trial COL names a \
                 column instead.",
                format_count(self.clock_restarts as u64, "time")
            ));
        }
        if self.sorted_scanpaths > 0 {
            let scanpaths = format_count(self.sorted_scanpaths as u64, "scanpath");
            diagnostics.guess(format!("Sorted the rows of {scanpaths} by time."));
        }
        if !has_times {
            diagnostics.guess("With no times, each row counts as one step.");
        } else if self.lacks_durations {
            diagnostics.guess(
                "With no end or duration, each row lasts until the next, and the last no time.",
            );
        }
    }
}
