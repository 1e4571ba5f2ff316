//! Where the scarf plots' sliders stand, and how they move while playing.

use super::focus::{Focus, Transition};
use super::graph::Graph;
use super::scanpath::Scanpath;
use crate::scene::Seconds;
use crate::views::gaze::settings::{Ranges, Settings, Slider};

const TRANSITIONS_PER_SECOND: f64 = 2.0;
/// Playing runs in real time, unless that would take longer than this.
const MAX_PLAY_DURATION: Seconds = 60.0;

/// The sliders in the current frame, and the graphs that they select.
pub struct Playback {
    pub playhead: Playhead,
    /// One for each subject of the focus, counted within the playhead's spans.
    pub graphs: Vec<Graph>,
    playing_since: Option<Seconds>,
}

impl Playback {
    pub fn new(focus: &Focus, settings: &Settings) -> Self {
        let playhead = Playhead::new(focus, settings, None);
        Self { graphs: focus.graphs(&playhead.spans), playhead, playing_since: None }
    }

    /// Moves on to `now`. The graphs are counted again only if the spans have changed.
    pub fn advance(&mut self, focus: &Focus, settings: &Settings, now: Seconds) {
        if settings.show.sliders.playing {
            self.playing_since.get_or_insert(now);
        } else {
            self.playing_since = None;
        }
        let playhead = Playhead::new(focus, settings, self.elapsed(now));
        if playhead.spans != self.playhead.spans {
            self.graphs = focus.graphs(&playhead.spans);
        }
        self.playhead = playhead;
    }

    /// Follows a new focus, without interrupting play.
    pub fn refocus(&mut self, focus: &Focus, settings: &Settings, now: Seconds) {
        self.playhead = Playhead::new(focus, settings, self.elapsed(now));
        self.graphs = focus.graphs(&self.playhead.spans);
    }

    /// Makes play start again from the sliders' positions in the settings.
    pub fn reset_clock(&mut self) {
        self.playing_since = None;
    }

    pub fn is_playing(&self) -> bool {
        self.playing_since.is_some()
    }

    fn elapsed(&self, now: Seconds) -> Option<Seconds> {
        self.playing_since.map(|since| now - since)
    }
}

/// Where the sliders stand in one frame.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Playhead {
    /// The spans of each scarf plot. Empty for the whole.
    pub spans: Vec<Ranges>,
    /// The plot whose slider is active.
    pub plot: usize,
    /// Where the active slider stands.
    pub time: Option<f64>,
    /// What it picks, if it slides by transition.
    pub picked: Option<PickedTransition>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PickedTransition {
    /// Among the transitions of the active plot.
    pub index: usize,
    pub transition: Transition,
}

/// The scanpath under the active slider, and the time there on the stimulus's own clock.
#[derive(Clone, Copy)]
pub struct Viewing<'a> {
    pub scanpath: &'a Scanpath,
    pub stimulus_time: f64,
    /// None if all of the scanpath's fixations are hidden.
    pub trial: Option<u32>,
}

impl Playhead {
    /// `elapsed` is how long the sliders have been playing, if they are.
    fn new(focus: &Focus, settings: &Settings, elapsed: Option<Seconds>) -> Self {
        let sliders = &settings.show.sliders;
        let shared_plot = focus.shared_plot();
        let plot = if sliders.at.is_some() { sliders.plot.min(shared_plot) } else { shared_plot };
        let mut time = sliders
            .at
            .filter(|time| time.is_finite())
            .map(|time| (time * focus.study.time_unit()).min(focus.duration).max(0.0));

        let side_ranges = &sliders.ranges[..shared_plot];
        let ranges_by_plot = side_ranges.iter().chain([&settings.count.ranges]);
        let mut spans: Vec<Ranges> =
            ranges_by_plot.map(|ranges| focus.study.spans(ranges)).collect();

        let mut picked = None;
        match (sliders.mode, elapsed) {
            (Slider::Transition, _) => {
                let transitions = &focus.transitions[plot];
                picked = pick_transition(transitions, time.unwrap_or(0.0), elapsed.unwrap_or(0.0));
                time = picked.map(|picked| picked.transition.time);
            }
            (Slider::Time, Some(elapsed)) => {
                let initial = spans[plot].first().copied().unwrap_or_default();
                let [start, end] = played_span(focus, initial, elapsed);
                spans[plot] = vec![[start, end.max(1e-3)]];
                time = Some(end);
            }
            (Slider::Time, None) => {}
        }

        // A side without spans of its own uses the shared ones.
        let shared = spans[shared_plot].clone();
        for own in spans.iter_mut().filter(|own| own.is_empty()) {
            own.clone_from(&shared);
        }
        Self { spans, plot, time, picked }
    }

    /// What the stimulus pane shows. A group is represented by the member that made the picked
    /// transition, or else by its first.
    pub fn viewing<'a>(&self, focus: &'a Focus) -> Viewing<'a> {
        let subject = focus.subjects.get(self.plot).unwrap_or(&focus.subjects[0]);
        let index = self.picked.map_or(subject.members[0], |picked| picked.transition.scanpath);
        let scanpath = &focus.study.scanpaths[index];
        let time = self.time.unwrap_or(0.0);
        let fixation = scanpath.fixation_at(time);
        let stimulus_time =
            fixation.map_or(0.0, |fixation| fixation.stimulus_time + time - fixation.start);
        Viewing { scanpath, stimulus_time, trial: fixation.map(|fixation| fixation.trial) }
    }
}

/// The last transition by `time`, stepped on for `elapsed` seconds of play, in a loop.
fn pick_transition(
    transitions: &[Transition],
    time: f64,
    elapsed: Seconds,
) -> Option<PickedTransition> {
    let passed = transitions.partition_point(|transition| transition.time <= time + 1e-6);
    let steps = (elapsed * TRANSITIONS_PER_SECOND) as usize;
    let index = (passed.saturating_sub(1) + steps) % transitions.len().max(1);
    Some(PickedTransition { index, transition: *transitions.get(index)? })
}

/// Where a span is after `elapsed` seconds of play, in a loop. One that starts at 0 grows, and any
/// other slides along with a fixed width.
fn played_span(focus: &Focus, initial: [f64; 2], elapsed: Seconds) -> [f64; 2] {
    let speed = focus.study.time_unit().max(focus.duration / MAX_PLAY_DURATION);
    let [start, end] = initial.map(|time| time.min(focus.duration).max(0.0));
    let width = if start > 0.0 { end - start } else { 0.0 };
    let loop_length = (focus.duration - width).max(1e-3);
    let end = width + (end - width + elapsed * speed) % loop_length;
    let start = if width > 0.0 { end - width } else { 0.0 };
    [start, end]
}
