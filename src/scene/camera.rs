//! The visible interval of one axis, and its animation towards a new one.

use super::tween::{ANIMATION_SECONDS, Seconds};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Interval {
    pub start: f64,
    pub end: f64,
}

impl Interval {
    pub const UNIT: Self = Self { start: 0.0, end: 1.0 };

    /// The interval of this length in which `value` lies at `fraction`.
    pub fn anchored(value: f64, fraction: f64, length: f64) -> Self {
        Self { start: value - fraction * length, end: value + (1.0 - fraction) * length }
    }

    pub fn length(self) -> f64 {
        self.end - self.start
    }

    /// The value at a fraction of the interval: `start` at 0, `end` at 1.
    pub fn value_at(self, fraction: f64) -> f64 {
        self.start + fraction * self.length()
    }

    pub fn fraction_of(self, value: f64) -> f64 {
        (value - self.start) / self.length()
    }

    pub fn moved(self, offset: f64) -> Self {
        Self { start: self.start + offset, end: self.end + offset }
    }

    /// Moved to lie inside `bounds`, or to cover them where it is longer.
    pub fn clamped_to(self, bounds: Self) -> Self {
        let to_start = bounds.start - self.start;
        let to_end = bounds.end - self.end;
        self.moved(0.0_f64.clamp(to_start.min(to_end), to_start.max(to_end)))
    }
}

/// How a camera move is animated.
#[derive(Clone, Copy, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
pub enum Pace {
    #[default]
    Eased,
    /// Not animated, so that the picture follows the pointer.
    Direct,
    /// Coasting after a drag.
    Glide,
    /// From one slide of a story to the next, over a fixed, longer time.
    Travel,
}

impl Pace {
    pub const TRAVEL_SECONDS: Seconds = 0.8;
    const GLIDE_SECONDS: Seconds = 0.9;
    /// A glide's distance is its initial speed times this, because a cubic ease-out
    /// starts at three times its mean speed.
    pub const GLIDE_LOOKAHEAD: Seconds = Self::GLIDE_SECONDS / 3.0;
}

#[derive(Clone, Copy, Debug)]
pub struct Camera {
    from: Interval,
    to: Interval,
    start: Seconds,
    duration: Seconds,
    /// Long moves accelerate gently. Responses to the wheel start at full speed.
    eases_in: bool,
}

impl Camera {
    pub fn at_rest(interval: Interval) -> Self {
        Self {
            from: interval,
            to: interval,
            start: f64::NEG_INFINITY,
            duration: 0.0,
            eases_in: false,
        }
    }

    pub fn set_target(&mut self, to: Interval, pace: Pace, now: Seconds) {
        if to == self.to {
            return;
        }
        let from = self.interval(now);
        let doublings = (to.length() / from.length()).log2().abs();
        let eases_in = (doublings > 2.0 && !self.is_moving(now)) || pace == Pace::Travel;
        let duration = match pace {
            _ if super::is_motion_reduced() => 0.0,
            Pace::Direct => 0.0,
            Pace::Glide => Pace::GLIDE_SECONDS,
            Pace::Travel => Pace::TRAVEL_SECONDS,
            Pace::Eased if eases_in => ANIMATION_SECONDS + (0.07 * doublings).min(0.9),
            Pace::Eased => ANIMATION_SECONDS,
        };
        *self = Self { from, to, start: now, duration, eases_in };
    }

    pub fn target(&self) -> Interval {
        self.to
    }

    pub fn is_moving(&self, now: Seconds) -> bool {
        now < self.start + self.duration
    }

    /// The interval shown at `now`. Its length changes geometrically, and the one value that has
    /// the same screen position in both intervals keeps that position throughout.
    pub fn interval(&self, now: Seconds) -> Interval {
        if !self.is_moving(now) {
            return self.to;
        }
        let t = ((now - self.start) / self.duration).max(0.0);
        let eased = if self.eases_in { t * t * (3.0 - 2.0 * t) } else { 1.0 - (1.0 - t).powi(3) };
        let ratio = self.to.length() / self.from.length();
        let growth = ratio.powf(eased);
        let pan_fraction =
            if (ratio - 1.0).abs() < 1e-6 { eased } else { (growth - 1.0) / (ratio - 1.0) };
        let start = self.from.start + (self.to.start - self.from.start) * pan_fraction;
        Interval { start, end: start + self.from.length() * growth }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_point_zoomed_at_stays_in_place_all_the_way() {
        let mut camera = Camera::at_rest(Interval::anchored(1.5e12, 0.3, 3e10));
        camera.set_target(Interval::anchored(1.5e12, 0.3, 6e4), Pace::Eased, 0.0);
        for step in 0..=40 {
            let fraction = camera.interval(f64::from(step) / 30.0).fraction_of(1.5e12);
            assert!((fraction - 0.3).abs() < 1e-6, "{fraction}");
        }
        assert!(!camera.is_moving(1.3));
    }
}
