//! Levels of detail: one unit of time at rest, and several while zooming cross-fades between them.

use std::ops::Range;

use super::timeline::round_period;
use crate::analysis::Bins;
use crate::scene::{Interval, Seconds, Tween};

const CROSS_FADE: Seconds = 0.4;

/// One unit as this frame shows it.
#[derive(Clone)]
pub struct Level {
    pub bins: Bins,
    pub visible: Range<i64>,
    /// Its part in the cross-fade. The levels' shares add up to 1.
    pub share: f64,
}

impl Level {
    /// Both levels stay fairly solid midway, so that the picture does not blink.
    pub fn opacity(&self) -> f32 {
        (1.0 - (1.0 - self.share).powi(3)) as f32
    }

    /// Zero up to a share of a half, so that two levels' labels never show at once.
    pub fn text_opacity(&self) -> f32 {
        (2.0 * self.share - 1.0).max(0.0) as f32
    }
}

/// The state of the cross-fade.
#[derive(Clone, Default)]
pub struct LevelFader {
    /// The last is the target.
    fades: Vec<LevelFade>,
}

#[derive(Clone)]
struct LevelFade {
    bins: Bins,
    /// From 0, hidden, to 1.
    presence: Tween,
}

impl LevelFader {
    pub fn target(&self) -> Option<&Bins> {
        self.fades.last().map(|fade| &fade.bins)
    }

    pub fn set_target(&mut self, bins: &Bins, now: Seconds) {
        if self.target() == Some(bins) {
            return;
        }
        let mut target = match self.fades.iter().position(|fade| fade.bins == *bins) {
            Some(index) => self.fades.remove(index),
            None => {
                let start = if self.fades.is_empty() { 1.0 } else { 0.0 };
                LevelFade {
                    bins: bins.clone(),
                    presence: Tween::at_rest(start).with_duration(CROSS_FADE),
                }
            }
        };
        for fade in &mut self.fades {
            fade.presence.set_target(0.0, now);
        }
        target.presence.set_target(1.0, now);
        self.fades.push(target);
    }

    pub fn is_moving(&self) -> bool {
        self.fades.len() > 1
    }

    /// Returns this frame's levels, the target last. After a fast zoom out, an old unit fades early
    /// as its visible bins near `max_bins`, so that a frame never has to draw more than that.
    pub fn advance(&mut self, period: Interval, max_bins: f64, now: Seconds) -> Vec<Level> {
        self.fades.retain(|fade| fade.presence.is_moving(now) || fade.presence.target() > 0.0);
        let mut levels = Vec::new();
        for LevelFade { bins, presence } in &self.fades {
            let share = if presence.target() > 0.0 {
                presence.value(now).max(1e-6)
            } else {
                let crowding = period.length() / bins.unit.length() as f64 / max_bins;
                presence.value(now) * (2.0 - 2.0 * crowding).clamp(0.0, 1.0)
            };
            if share > 0.0 {
                let visible = bins.covering(&round_period(period));
                levels.push(Level { bins: bins.clone(), visible, share });
            }
        }
        let total: f64 = levels.iter().map(|level| level.share).sum();
        for level in &mut levels {
            level.share /= total;
        }
        levels
    }
}
