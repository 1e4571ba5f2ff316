//! Brings the view's model up to date with its settings and the clock.

use std::sync::Arc;

use super::{Comparison, Focus, Roster, Study};
use crate::input::Error;
use crate::scene::Seconds;
use crate::views::gaze::Gaze;
use crate::work::Workers;

impl Gaze {
    /// Runs once a frame: takes a finished recount, and moves the sliders that are playing.
    pub(in crate::views::gaze) fn update_model(&mut self, now: Seconds, workers: &Workers) {
        let is_dragging = self.drag.is_some();
        if let Some(comparison) = self.counts.poll(&self.settings.count, is_dragging, workers) {
            self.set_comparison(comparison, now);
        }
        self.playback.advance(&self.focus, &self.settings, now);
    }

    /// Rebuilds the roster and the focus, and fades out the part of the picture that they change.
    pub(in crate::views::gaze) fn set_comparison(
        &mut self,
        comparison: Arc<Comparison>,
        now: Seconds,
    ) {
        let roster = Roster::new(comparison, &self.settings.show);
        let previous = &self.counts.roster;
        let is_new_study = !Arc::ptr_eq(&roster.comparison.study, &previous.comparison.study);
        let is_rearranged =
            roster.members != previous.members || roster.selected != previous.selected;
        if is_new_study {
            self.enlarged.clear();
            self.stimulus.clear();
            self.crossfade.start(self.layout.area, &self.layout, now);
        } else if is_rearranged && self.drag.is_none() {
            self.crossfade.start(self.layout.overview_with_heading(), &self.layout, now);
        }
        self.focus = Focus::new(&roster, self.settings.show.diff.as_ref());
        self.playback.refocus(&self.focus, &self.settings, now);
        self.counts.roster = Arc::new(roster);
        self.overview.headers = None;
    }

    /// Builds the whole model again and discards it, for the benchmark. Returns the roster's size.
    pub fn recount(&self) -> Result<usize, Error> {
        let count = &self.settings.count;
        let study = Study::new(self.study().recordings.clone(), count)?;
        let comparison = Comparison::new(Arc::new(study), count);
        Ok(Roster::new(Arc::new(comparison), &self.settings.show).members.len())
    }
}
