//! Finds what the pointer is over, and turns gestures into actions.
//!
//! Both work from the last frame, since that is what the user sees.

mod selection;
mod tooltips;

use std::sync::Arc;

use glam::Vec2;

use super::Topics;
use super::draw::clouds::{Card, CardWord};
use super::draw::threads::Thread;
use super::settings::Action;
use crate::scene::{Cursor, Gesture, Interval, Key, Pace, Pick, Rect};
use crate::views::Interact;

/// For the help. `selection` implements them.
pub const KEYS: &[(&str, &str)] = &[
    ("Click a strip", "Split the river, to see its similar topics"),
    ("Ctrl+click, U", "Unfold a topic into its two powers"),
    ("Click a thread", "Its leaders’ words and posts"),
    ("Space, V", "Threads on or off; power or volume"),
];

/// A zoom leaves at least this many bins in view.
const MIN_BINS_IN_VIEW: f64 = 8.0;
/// This many presses of an arrow key pan by the whole period in view.
const STEPS_PER_PERIOD: f64 = 5.0;
/// In points: how far the pointer may be from a thin strip's middle, and from a thread's edge.
const STRIP_TOLERANCE: f32 = 3.0;
const THREAD_TOLERANCE: f32 = 2.5;

impl Interact for Topics {
    fn pick(&self, point: Vec2) -> Pick {
        if self.drag_start.is_some() {
            return Pick { cursor: Cursor::Grabbing, hint: "", tooltip: None };
        }
        let plot = &self.last_frame.plot;
        let time = plot.time(point.x);
        let clickable = |hint, tooltip| Pick { cursor: Cursor::Hand, hint, tooltip };
        let draggable =
            |tooltip| Pick { cursor: Cursor::Grab, hint: "Scroll to zoom, drag to pan.", tooltip };
        let power_tooltip = |topic: usize| {
            let river = self.shown_river().filter(|river| river.layout.span.contains(&time))?;
            Some(tooltips::power(&self.model, river.nearest_step(time), topic))
        };
        let volume_tooltip = |topic: Option<usize>| {
            tooltips::volume(&self.model.posts, self.layouts.volume.as_ref()?, time, topic)
        };

        if let Some(word) = self.word_at(point) {
            let tooltip = tooltips::word(&self.model.posts, word);
            clickable("Click to list only the posts with this word.", Some(tooltip))
        } else if self.card_at(point).is_some() {
            clickable("Click to list these posts.", None)
        } else if plot.river.contains(point)
            && plot.overlaps_split(Rect::from_centre_size(point, Vec2::ONE))
        {
            // A tooltip would hide the similarities.
            clickable("Click another strip, or press Esc to close the split.", None)
        } else if let Some(thread) = self.thread_at(point) {
            clickable("Click for these leaders’ words and posts.", power_tooltip(thread.topic))
        } else if let Some(topic) = self.topic_at(point) {
            match power_tooltip(topic) {
                Some(tooltip) => clickable(
                    "Click for its similar topics. Ctrl+click unfolds its two powers.",
                    Some(tooltip),
                ),
                None => draggable(volume_tooltip(Some(topic))),
            }
        } else if plot.volume.contains(point) {
            draggable(volume_tooltip(None))
        } else if plot.chart.contains(point) {
            let tooltip = self.details.unfolded.content.and_then(power_tooltip);
            Pick { cursor: Cursor::Grab, hint: "U folds it away.", tooltip }
        } else {
            draggable(None)
        }
    }

    fn item_at(&self, point: Vec2) -> Option<Arc<str>> {
        match self.word_at(point) {
            Some(word) => Some(word.text.clone()),
            None => self.topic_at(point).map(|topic| self.topic_names()[topic].clone()),
        }
    }

    fn respond(&mut self, gesture: Gesture) -> Option<(Action, Pace)> {
        let plot = &self.last_frame.plot;
        // Zooms and steps start from the target, so that several in quick succession add up.
        let target = self.camera.target();
        let action = match gesture {
            Gesture::Zoom { position: at, factor, .. } => {
                let pivot = at.map_or(0.5, |point| {
                    plot.period.fraction_of(plot.time(point.x)).clamp(0.0, 1.0)
                });
                let min_length = MIN_BINS_IN_VIEW * self.model.bins.unit.length() as f64;
                let length = (target.length() / factor).max(min_length);
                self.show_period(Interval::anchored(target.value_at(pivot), pivot, length))
            }
            Gesture::PanStep(direction) => {
                let shift = f64::from(direction.x) * target.length() / STEPS_PER_PERIOD;
                self.show_period(target.moved(shift))
            }
            Gesture::Drag { from, to, phase } => {
                let start = phase.value_at_start(&mut self.drag_start, plot.period)?;
                let (offset, pace) = phase.pan(to - from);
                let width = f64::from(plot.river.width().max(1.0));
                let shift = -f64::from(offset.x) / width * start.length();
                return Some((self.show_period(start.moved(shift)), pace));
            }
            Gesture::Key(Key::Home) => Action::Look(None),
            Gesture::Key(key) => Action::Show(Box::new(self.after_key(key)?)),
            Gesture::Click { position: at, opens_beside: beside } => {
                Action::Show(Box::new(self.after_click(at, beside)?))
            }
        };
        Some((action, Pace::Eased))
    }
}

impl Topics {
    /// The action that shows a period, kept inside the data.
    pub(super) fn show_period(&self, period: Interval) -> Action {
        let full_period = self.model.full_period();
        let period = period.clamped_to(full_period);
        let write = |time: f64| self.model.bins.axis.format(time.round() as i64);
        let is_zoomed = period.length() < full_period.length();
        Action::Look(is_zoomed.then(|| [period.start, period.end].map(write)))
    }

    /// None during a drag.
    pub(super) fn topic_at(&self, point: Vec2) -> Option<usize> {
        let state = &self.last_frame;
        if self.drag_start.is_some() || !state.plot.river.contains(point) {
            return None;
        }
        state.strips.topic_at(point, STRIP_TOLERANCE * state.scale)
    }

    /// The nearest visible thread within the tolerance.
    fn thread_at(&self, point: Vec2) -> Option<&Thread> {
        let state = &self.last_frame;
        if !state.plot.river.contains(point) {
            return None;
        }
        let sample = state.strips.sample_at(point.x);
        let distance = |thread: &Thread| (thread.points[sample].y - point.y).abs();
        let is_hit = |thread: &&Thread| {
            let nearest = thread.points[sample];
            nearest.is_visible()
                && distance(thread) <= nearest.width / 2.0 + THREAD_TOLERANCE * state.scale
        };
        state.threads.iter().filter(is_hit).min_by(|a, b| distance(a).total_cmp(&distance(b)))
    }

    fn card_at(&self, point: Vec2) -> Option<&Card> {
        self.last_frame.cards.iter().find(|card| card.rect.contains(point))
    }

    pub(super) fn word_at(&self, point: Vec2) -> Option<&CardWord> {
        self.card_at(point)?.words.iter().find(|word| word.rect.contains(point))
    }
}
