//! One participant's fixations on one stimulus, and the dwells that they merge into.

use std::sync::Arc;

use glam::Vec2;

use crate::input::gaze::Fixation;

/// A fixation on a scanpath's time axis.
#[derive(Clone, Copy)]
pub struct PathFixation {
    pub area: u16,
    /// As in [`Fixation::trial`].
    pub trial: u32,
    pub start: f64,
    pub duration: f64,
    /// Its start on the stimulus's own clock.
    pub stimulus_time: f64,
    pub point: Option<Vec2>,
}

/// One visit to an area, from entry to exit.
#[derive(Clone, Copy)]
pub struct Dwell {
    pub area: u16,
    pub start: f64,
    pub end: f64,
    /// The area of the previous dwell. None for the first of a trial.
    pub from: Option<u16>,
}

/// Its trials lie end to end on one time axis that starts at 0.
pub struct Scanpath {
    pub name: Arc<str>,
    pub participant: u32,
    pub stimulus: u32,
    pub fixations: Vec<PathFixation>,
    pub dwells: Vec<Dwell>,
    pub duration: f64,
}

impl Scanpath {
    /// Fixations for which `area_of` gives None are dropped, but still take up time.
    pub(super) fn new(
        name: Arc<str>,
        recorded: &[Fixation],
        area_of: impl Fn(&Fixation) -> Option<u16>,
    ) -> Self {
        let mut fixations = Vec::new();
        let mut dwells: Vec<Dwell> = Vec::new();
        let mut duration = 0.0_f64;
        for trial in recorded.chunk_by(|a, b| a.trial == b.trial) {
            let offset = duration - trial[0].start;
            let mut previous_area = None;
            for fixation in trial {
                let start = fixation.start + offset;
                let end = start + fixation.duration;
                duration = duration.max(end);
                let Some(area) = area_of(fixation) else { continue };
                fixations.push(PathFixation {
                    area,
                    trial: fixation.trial,
                    start,
                    duration: fixation.duration,
                    stimulus_time: fixation.start,
                    point: fixation.point,
                });
                match dwells.last_mut() {
                    Some(dwell) if previous_area == Some(area) => dwell.end = end,
                    _ => dwells.push(Dwell { area, start, end, from: previous_area }),
                }
                previous_area = Some(area);
            }
        }
        Self {
            name,
            participant: recorded[0].participant,
            stimulus: recorded[0].stimulus,
            fixations,
            dwells,
            duration,
        }
    }

    /// The last fixation that has begun by `time`, or else the first.
    pub fn fixation_at(&self, time: f64) -> Option<&PathFixation> {
        let begun = self.fixations.partition_point(|fixation| fixation.start <= time);
        self.fixations.get(begun.saturating_sub(1))
    }

    /// The last dwell that has begun by `time`. None after the scanpath's end.
    pub fn dwell_at(&self, time: f64) -> Option<&Dwell> {
        let begun = self.dwells.partition_point(|dwell| dwell.start <= time);
        self.dwells.get(begun.checked_sub(1)?).filter(|_| time <= self.duration)
    }
}
