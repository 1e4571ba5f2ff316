//! The first half of a frame: follows the settings with fits, counts and opening parts.

use std::sync::Arc;

use super::course::Volume;
use super::plot::Openings;
use super::{Cloud, Conversation, Topics};
use crate::analysis::{Bins, Unit};
use crate::scene::{Seconds, Tween};
use crate::work::Workers;

/// The volume's unit is chosen for this share of the period in view, and has at most this many bins.
const VOLUME_SPAN: f64 = 0.25;
pub const MOST_VOLUME_BINS: f64 = 50_000.0;
/// More would be narrower than the strips are sampled, and so are summed even if the user names the unit.
const MOST_BINS_IN_VIEW: f64 = 400.0;

impl Topics {
    /// Starts the work that the period in view needs, and takes what is done.
    pub(super) fn gather(&mut self, workers: &Workers) {
        let (model, length, whole) =
            (self.model.clone(), self.camera.target().length(), self.home().length());
        self.fitting.advance(&model, length / whole, workers);
        let records = &model.posts.records;
        let unit = Unit::for_span(
            &records.ladder,
            (VOLUME_SPAN * length).max(whole / MOST_VOLUME_BINS * 25.0),
        );
        let unit = if unit.length() < model.bins.unit.length()
            && whole / (model.bins.unit.length() as f64) < MOST_VOLUME_BINS
        {
            model.bins.unit
        } else {
            unit
        };
        let is_countable = |unit: &Unit| {
            unit.suits(&records.axis)
                && length / (unit.length() as f64) < MOST_BINS_IN_VIEW
                && whole / (unit.length() as f64) < MOST_VOLUME_BINS
        };
        let (unit, home) =
            (self.settings.show.bin.filter(is_countable).unwrap_or(unit), self.home());
        let volume = self.counting.ask(&unit, workers, move |&unit| {
            Volume::new(&model.posts, Bins::new(&model.bins.axis, unit), home.start..home.end)
        });
        self.volume = volume.or(self.volume.take());
    }

    pub(super) fn open_parts(&mut self, now: Seconds, workers: &Workers) -> Openings {
        let (model, show, has_river) =
            (self.model.clone(), &self.settings.show, self.river().is_some());
        let split = show.split.as_ref().and_then(|split| {
            Some((
                model.posts.topic(&split.topic)?,
                model.bins.axis.parse("", &split.time).ok()? as f64,
            ))
        });
        // A split lies at a step, and inside the river.
        let split = split
            .zip(self.river())
            .map(|((topic, time), river)| (topic, river.course.times[river.course.nearest(time)]));
        let unfolded = show
            .unfold
            .as_ref()
            .and_then(|name| model.posts.topic(name))
            .filter(|_| self.fitting.shown.is_some());
        let gather = move |clouds: &Vec<Cloud>| {
            clouds
                .iter()
                .filter_map(|cloud| Conversation::gather(&model, cloud))
                .map(Arc::new)
                .collect()
        };
        let gathered = self
            .gathering
            .ask(&show.clouds, workers, gather)
            .filter(|all| has_river && !all.is_empty());
        // A split closes before it opens at another time.
        let is_moved = split.zip(self.split).is_some_and(|(new, old)| new.1 != old.1)
            && self.openings[0].value(now) > 0.0;
        let goals =
            [split.is_some() && !is_moved, unfolded.is_some(), gathered.is_some()].map(f64::from);
        (self.split, self.unfolded) =
            (split.filter(|_| !is_moved).or(self.split), unfolded.or(self.unfolded));
        gathered.into_iter().for_each(|all| self.conversations = all.to_vec());
        if self.courses.is_empty() {
            self.openings = goals.map(Tween::at_rest);
        }
        let [split, chart, clouds] =
            [0, 1, 2].map(|part| self.openings[part].follow(goals[part], now) as f32);
        Openings {
            split: (self.split.map_or(self.home().start, |(_, time)| time), split),
            chart,
            clouds,
        }
    }
}
