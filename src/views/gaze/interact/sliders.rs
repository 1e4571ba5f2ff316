//! The actions that click, drag, step and play the scarf plots' sliders.

use glam::Vec2;

use super::hit::Hit;
use crate::views::gaze::Gaze;
use crate::views::gaze::layout::{Timeline, sequences};
use crate::views::gaze::settings::{Action, Ranges, Slider, Sliders};

/// In points: how near a press must be to grab a handle.
const HANDLE_TOLERANCE: f32 = 10.0;

/// A slider or the sequences' axis, along which spans of time are set.
#[derive(Clone, Copy)]
pub struct SliderTrack {
    pub timeline: Timeline,
    /// The scarf plot whose spans it sets.
    pub plot: usize,
}

/// The part of a span that follows the pointer.
#[derive(Clone, Copy, PartialEq)]
enum Grip {
    Start,
    End,
    Whole,
}

#[derive(Clone)]
pub struct SliderDrag {
    track: SliderTrack,
    /// The dragged span, as it was when the drag began.
    span: [f64; 2],
    grip: Grip,
    /// The plot's other spans, which stay.
    other_spans: Ranges,
    /// Puts the sliders back if the drag is cancelled.
    pub undo: Action,
}

impl Gaze {
    pub(super) fn slider_track(&self, hit: Hit) -> Option<SliderTrack> {
        match hit {
            Hit::Slider { plot, .. } => {
                let timeline = Timeline::from_plot(&self.layout.panes, plot, &self.focus);
                Some(SliderTrack { timeline, plot })
            }
            Hit::SequencesAxis => {
                let timeline = sequences::timeline(&self.overview.cell_layout(), self.roster());
                Some(SliderTrack { timeline, plot: self.focus.shared_plot() })
            }
            _ => None,
        }
    }

    /// Moves the slider to `time`. A time slider also loses the span there, if it has one.
    pub(super) fn click_slider(&self, plot: usize, time: f64) -> Action {
        match self.settings.show.sliders.mode {
            Slider::Transition => self.move_slider(plot, time, None),
            Slider::Time => {
                let mut spans = self.playback.playhead.spans[plot].clone();
                spans.retain(|&[start, end]| !(start..end).contains(&time));
                self.move_slider(plot, time, Some(spans))
            }
        }
    }

    /// Moves to the next or the previous transition, skipping those at the same time.
    pub(super) fn step_transition(&self, is_forward: bool) -> Option<Action> {
        let playhead = &self.playback.playhead;
        let index = playhead.picked?.index;
        let transitions = &self.focus.transitions[playhead.plot];
        let time = transitions[index].time;
        let neighbour = if is_forward {
            transitions[index..].iter().find(|transition| transition.time > time + 1e-3)
        } else {
            transitions[..index].iter().rfind(|transition| transition.time < time - 1e-3)
        };
        Some(self.move_slider(playhead.plot, neighbour?.time, None))
    }

    /// Plays a plot's slider, or stops it where it has got to.
    pub(super) fn toggle_play(&self, plot: usize) -> Action {
        let sliders = &self.settings.show.sliders;
        let playhead = &self.playback.playhead;
        if sliders.playing && plot == playhead.plot {
            let spans = (sliders.mode == Slider::Time).then(|| playhead.spans[plot].clone());
            return self.move_slider(plot, playhead.time.unwrap_or(0.0), spans);
        }
        let playing =
            Sliders { playing: true, plot, at: sliders.at.or(Some(0.0)), ..sliders.clone() };
        Action::Slide(playing, self.settings.count.ranges.clone())
    }

    /// Grabs the handle or the span at `x`, or else starts a new span there. `has_idle_handles`
    /// says whether the track shows handles at its ends while it has no spans.
    pub(super) fn begin_slider_drag(
        &self,
        track: SliderTrack,
        x: f32,
        has_idle_handles: bool,
    ) -> SliderDrag {
        let timeline = track.timeline;
        let time = timeline.time(x);
        let is_near = |handle_time: f64| {
            let visible_time = handle_time.min(timeline.period.end).max(timeline.period.start);
            (timeline.x(visible_time) - x).abs() < HANDLE_TOLERANCE * self.layout.scale
        };
        let has_near_handle = |[start, end]: [f64; 2]| is_near(start) || is_near(end);

        let mut other_spans = self.playback.playhead.spans[track.plot].clone();
        let grabbed = if other_spans.is_empty() {
            let whole = [0.0, timeline.period.end];
            (has_idle_handles && has_near_handle(whole)).then_some(whole)
        } else {
            let is_grabbed = |&[start, end]: &[f64; 2]| {
                has_near_handle([start, end]) || (start..end).contains(&time)
            };
            other_spans.iter().position(is_grabbed).map(|index| other_spans.remove(index))
        };
        let (span, grip) = match grabbed {
            Some([start, end]) if is_near(end) => ([start, time], Grip::End),
            Some([start, end]) if is_near(start) => ([time, end], Grip::Start),
            Some(span) => (span, Grip::Whole),
            None => ([time, time], Grip::End),
        };
        let undo =
            Action::Slide(self.settings.show.sliders.clone(), self.settings.count.ranges.clone());
        SliderDrag { track, span, grip, other_spans, undo }
    }

    pub(super) fn drag_slider(&self, drag: SliderDrag, from: Vec2, to: Vec2) -> Action {
        let SliderTrack { timeline, plot } = drag.track;
        // The sequences' axis sets spans in either mode.
        let is_on_axis = self.layout.panes.overview.contains(from);
        if self.settings.show.sliders.mode == Slider::Transition && !is_on_axis {
            return self.move_slider(plot, timeline.time(to.x).max(0.0), None);
        }

        let shift = timeline.time(to.x) - timeline.time(from.x);
        let max_time = timeline.period.end.min(self.comparison().max_duration);
        let moved = |time: f64, follows: bool| {
            (time + if follows { shift } else { 0.0 }).min(max_time).max(0.0)
        };
        let start = moved(drag.span[0], drag.grip != Grip::End);
        let end = moved(drag.span[1], drag.grip != Grip::Start);

        // One handle may have been dragged past the other.
        let span = [start.min(end), start.max(end)];
        let is_partial = span[0] > 0.0 || span[1] < max_time;
        let mut spans = drag.other_spans;
        if is_partial {
            spans.push(span);
        }
        let time = if drag.grip == Grip::Start { start } else { end };
        self.move_slider(plot, time, Some(spans))
    }

    /// The action that stops play and puts a plot's slider at `time`, with new spans if given.
    fn move_slider(&self, plot: usize, time: f64, spans: Option<Ranges>) -> Action {
        let unit = self.study().time_unit();
        // Rounding up keeps a transition at `time` picked.
        let position = (time * 1e3).ceil() / 1e3 / unit;
        let mut sliders = Sliders {
            at: Some(position),
            plot,
            playing: false,
            ..self.settings.show.sliders.clone()
        };
        let mut shared_ranges = self.settings.count.ranges.clone();
        if let Some(spans) = spans {
            let ranges = spans
                .into_iter()
                .map(|span| span.map(|time| time.round() / unit))
                .filter(|[start, end]| start < end)
                .collect();
            if self.focus.is_side_plot(plot) {
                sliders.ranges[plot] = ranges;
            } else {
                shared_ranges = ranges;
            }
        }
        Action::Slide(sliders, shared_ranges)
    }
}
