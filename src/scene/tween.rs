//! A number animated towards a target, as a function of the injected clock.

use std::cell::Cell;

pub type Seconds = f64;

/// The default duration of an animation.
pub const ANIMATION_SECONDS: Seconds = 0.3;

thread_local! {
    /// Set only on the window's thread, so exports on other threads are still animated.
    static IS_MOTION_REDUCED: Cell<bool> = const { Cell::new(false) };
}

/// An accessibility setting: with reduced motion, animations finish at once.
pub fn set_reduced_motion(is_reduced: bool) {
    IS_MOTION_REDUCED.set(is_reduced);
}

pub fn is_motion_reduced() -> bool {
    IS_MOTION_REDUCED.get()
}

/// An animated number. Setting a new target keeps the current value and speed, so that an
/// animation can be interrupted smoothly.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tween {
    from: f64,
    from_speed: f64,
    to: f64,
    start: Seconds,
    duration: Seconds,
}

impl Tween {
    pub const fn at_rest(value: f64) -> Self {
        Self {
            from: value,
            from_speed: 0.0,
            to: value,
            start: f64::NEG_INFINITY,
            duration: ANIMATION_SECONDS,
        }
    }

    pub const fn with_duration(self, duration: Seconds) -> Self {
        Self { duration, ..self }
    }

    /// From 0 to 1, starting now.
    pub fn zero_to_one(now: Seconds) -> Self {
        Self { to: 1.0, start: now, ..Self::at_rest(0.0) }
    }

    pub fn set_target(&mut self, to: f64, now: Seconds) {
        if to != self.to {
            let from = self.value(now);
            // A faster start would overshoot the target.
            let max_speed = 3.0 * (to - from) / self.duration;
            let from_speed = self.speed(now).clamp(max_speed.min(0.0), max_speed.max(0.0));
            *self = Self { from, from_speed, to, start: now, duration: self.duration };
        }
    }

    /// Sets the target and returns the current value.
    pub fn animate_to(&mut self, to: f64, now: Seconds) -> f64 {
        self.set_target(to, now);
        self.value(now)
    }

    pub fn target(&self) -> f64 {
        self.to
    }

    pub fn is_moving(&self, now: Seconds) -> bool {
        now < self.start + self.duration && !is_motion_reduced()
    }

    /// A cubic Hermite curve that arrives at rest.
    pub fn value(&self, now: Seconds) -> f64 {
        if !self.is_moving(now) {
            return self.to;
        }
        let t = self.progress(now);
        let momentum = self.from_speed * self.duration * t * (1.0 - t) * (1.0 - t);
        self.from + (self.to - self.from) * t * t * (3.0 - 2.0 * t) + momentum
    }

    fn speed(&self, now: Seconds) -> f64 {
        let t = self.progress(now);
        (self.to - self.from) / self.duration * 6.0 * t * (1.0 - t)
            + self.from_speed * (1.0 - t) * (1.0 - 3.0 * t)
    }

    fn progress(&self, now: Seconds) -> f64 {
        ((now - self.start) / self.duration).clamp(0.0, 1.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_interrupted_change_keeps_its_value_and_arrives_exactly() {
        let mut tween = Tween::zero_to_one(1.0);
        let midway = tween.value(1.15);
        assert!((midway - 0.5).abs() < 1e-9);
        tween.set_target(3.0, 1.15);
        assert_eq!(tween.value(1.15), midway);
        assert!(
            (0..=30).all(|step| (0.49..=3.0).contains(&tween.value(1.15 + 0.01 * f64::from(step))))
        );
        assert_eq!((tween.value(1.46), tween.is_moving(1.46)), (3.0, false));
    }
}
