//! The units on screen: one at rest, and two or more while one gives way to another.

use std::ops::Range;

use crate::analysis::Bins;
use crate::scene::{Interval, Seconds, Tween};
use crate::views::bridges::layout::timeline::whole;

const CHANGE_OF_UNIT: Seconds = 0.4;

/// One unit as this frame shows it.
#[derive(Clone)]
pub struct Level {
    pub bins: Bins,
    pub visible: Range<i64>,
    /// The levels' shares add up to 1.
    pub share: f64,
}

impl Level {
    /// Both levels stay fairly solid midway, so that the picture does not blink.
    pub fn opacity(&self) -> f32 {
        (1.0 - (1.0 - self.share).powi(3)) as f32
    }

    /// Only one level can have over half, so that two levels' labels never overlap.
    pub fn text_opacity(&self) -> f32 {
        (2.0 * self.share - 1.0).max(0.0) as f32
    }
}

#[derive(Clone, Default)]
pub struct Levels {
    /// The last is the one being changed to.
    presences: Vec<(Bins, Tween)>,
}

impl Levels {
    pub fn current(&self) -> Option<&Bins> {
        self.presences.last().map(|(bins, _)| bins)
    }

    pub fn choose(&mut self, bins: &Bins, now: Seconds) {
        if self.current() == Some(bins) {
            return;
        }
        let known = self.presences.iter().position(|(known, _)| known == bins);
        let start = if self.presences.is_empty() { 1.0 } else { 0.0 };
        let mut chosen = known.map_or_else(
            || (bins.clone(), Tween::at_rest(start).taking(CHANGE_OF_UNIT)),
            |at| self.presences.remove(at),
        );
        self.presences.iter_mut().for_each(|(_, presence)| presence.set_target(0.0, now));
        chosen.1.set_target(1.0, now);
        self.presences.push(chosen);
    }

    pub fn is_moving(&self) -> bool {
        self.presences.len() > 1
    }

    /// The current level comes last. A unit that is left behind by a fast zoom out fades as its
    /// bins near `most`, so that a frame never has to draw more than that.
    pub fn at(&mut self, period: Interval, most: f64, now: Seconds) -> Vec<Level> {
        self.presences.retain(|(_, presence)| presence.is_moving(now) || presence.target() > 0.0);
        let mut levels = Vec::new();
        for (bins, presence) in &self.presences {
            let crowding = period.length() / bins.unit.length() as f64 / most;
            let share = match presence.target() > 0.0 {
                true => presence.value(now).max(1e-6),
                false => presence.value(now) * (2.0 - 2.0 * crowding).clamp(0.0, 1.0),
            };
            if share > 0.0 {
                levels.push(Level {
                    bins: bins.clone(),
                    visible: bins.covering(&whole(period)),
                    share,
                });
            }
        }
        let total: f64 = levels.iter().map(|level| level.share).sum();
        levels.iter_mut().for_each(|level| level.share /= total);
        levels
    }
}
