//! Morphs the strips from one layout to the next, and fades the threads in and out.

use std::sync::Arc;

use super::strips::ScaledLayout;
use crate::scene::{Seconds, Tween};
use crate::views::topics::layout::strips::StripLayout;

/// Longer than other changes, since the eye must follow a dozen strips.
const MORPH_DURATION: Seconds = 0.8;

#[derive(Default)]
pub struct RiverAnimation {
    /// The oldest first. A morph can start before the previous one has ended.
    morphs: Vec<Morph>,
    /// None before the first frame, which does not fade.
    thread_fade: Option<Tween>,
    thread_opacity: f32,
}

struct Morph {
    target: ScaledLayout,
    /// From 0 at the mix of all previous layouts to 1 at `target`.
    progress: Tween,
}

impl RiverAnimation {
    /// Whether any layout has been drawn.
    pub fn has_started(&self) -> bool {
        !self.morphs.is_empty()
    }

    pub fn target_layout(&self) -> Option<&Arc<StripLayout>> {
        self.morphs.last().map(|morph| &morph.target.layout)
    }

    /// Starts a morph if the layout or its scale has changed.
    pub fn set_target(&mut self, target: &ScaledLayout, now: Seconds) {
        let progress = match self.morphs.last() {
            None => Some(Tween::at_rest(1.0)),
            Some(last) if last.target.is_same(target) => None,
            Some(_) => Some(Tween::zero_to_one(now).with_duration(MORPH_DURATION)),
        };
        if let Some(progress) = progress {
            self.morphs.push(Morph { target: target.clone(), progress });
        }
        // A finished morph hides all before it.
        if let Some(index) = self.morphs.iter().rposition(|morph| !morph.progress.is_moving(now)) {
            self.morphs.drain(..index);
        }
    }

    /// The layouts to mix, each with the progress of the morph towards it.
    pub fn layouts(&self, now: Seconds) -> impl Iterator<Item = (&ScaledLayout, f32)> {
        self.morphs.iter().map(move |morph| (&morph.target, morph.progress.value(now) as f32))
    }

    /// The progress of the latest morph, from 0 to 1.
    pub fn morph_progress(&self, now: Seconds) -> f32 {
        self.morphs.last().map_or(1.0, |morph| morph.progress.value(now) as f32)
    }

    /// Updates `thread_opacity` for this frame.
    pub fn fade_threads(&mut self, is_shown: bool, now: Seconds) {
        let target = f64::from(is_shown);
        let fade = self.thread_fade.get_or_insert(Tween::at_rest(target));
        self.thread_opacity = fade.animate_to(target, now) as f32;
    }

    pub fn thread_opacity(&self) -> f32 {
        self.thread_opacity
    }

    pub fn is_moving(&self, now: Seconds) -> bool {
        self.morphs.iter().any(|morph| morph.progress.is_moving(now))
            || self.thread_fade.is_some_and(|fade| fade.is_moving(now))
    }
}
