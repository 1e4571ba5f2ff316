//! Turns gestures into viewpoints: zoom, pan, brush and the view's own keys.

use glam::Vec2;

use crate::analysis::Bins;
use crate::scene::{Gesture, Interval, Key, Pace, Phase};
use crate::views::bridges::layout::river::{Moment, RiverPicture};
use crate::views::bridges::layout::time_warp::Warp;
use crate::views::bridges::layout::timeline::{
    self, Timeline, limited_across, limited_across_length,
};
use crate::views::bridges::settings::{Flow, Viewpoint};

pub const KEYS: &[(&str, &str)] = &[
    ("Click, Ctrl+click", "Narrow the river to an item, or open it beside"),
    ("Right-click", "List its records, hide it or merge it"),
    ("Drag along a bank", "Zoom to that period"),
    ("Ctrl+wheel, Ctrl + and −", "Zoom across the river, to rarer items"),
    ("[ and ]", "Longer or shorter bridges; B chooses by itself"),
    ("R", "Let time run right, or down"),
];
/// In points. A shorter brush is taken for a slip of the hand.
const SHORTEST_BRUSH: f32 = 6.0;

#[derive(Clone, Copy)]
pub enum Drag {
    /// With what was visible when it began.
    Pan {
        period: Interval,
        across: Interval,
    },
    Brush(Interval),
}

/// What a gesture is read against.
pub struct Navigator<'a> {
    pub timeline: &'a Timeline,
    pub viewpoint: &'a Viewpoint,
    pub moment: &'a Moment,
    /// The river that the gesture began on, or the main one.
    pub picture: &'a RiverPicture,
}

impl Navigator<'_> {
    pub fn respond(&self, gesture: Gesture, drag: &mut Option<Drag>) -> Option<(Viewpoint, Pace)> {
        let (period, across) =
            (self.timeline.period(self.viewpoint), timeline::across(self.viewpoint));
        let plot = &self.picture.plot;
        let viewpoint = match gesture {
            Gesture::Drag { from, to, phase } => return self.drag(from, to, phase, drag),
            Gesture::Zoom { at, factor, across: false } => {
                self.looking(self.zoomed(period, at, factor), across)
            }
            Gesture::Zoom { at, factor, across: true } => {
                let fraction = at.map_or(0.5, |at| plot.fraction_across(at).clamp(0.0, 1.0));
                let length = limited_across_length(across.length() / factor);
                self.looking(period, Interval::around(across.at(fraction), fraction, length))
            }
            Gesture::Step(direction) => {
                let step = plot.flow.turn(direction).as_dvec2();
                let bins = self.timeline.bridge_bins(period.length());
                let moved = |time: f64| bins.time_at(bins.position(time) + step.y);
                let period = self.in_bounds(
                    Interval { start: moved(period.start), end: moved(period.end) },
                    period,
                );
                self.looking(period, across.moved(step.x * across.length() / 5.0))
            }
            Gesture::Key(Key::Home) => {
                Viewpoint { period: None, across: None, ..self.viewpoint.clone() }
            }
            Gesture::Key(Key::Character(key)) => self.key(key, period)?,
            Gesture::Key(Key::Escape) | Gesture::Click { .. } => return None,
        };
        Some((viewpoint, Pace::Eased))
    }

    fn key(&self, key: char, period: Interval) -> Option<Viewpoint> {
        let (length, ladder) = (self.moment.shared_scale.bins.unit.length(), &self.timeline.ladder);
        let bin = match key {
            'r' => {
                let flow = if self.viewpoint.flow == Flow::Down { Flow::Right } else { Flow::Down };
                return Some(Viewpoint { flow, ..self.viewpoint.clone() });
            }
            'b' => return Some(Viewpoint { bin: None, ..self.viewpoint.clone() }),
            '[' => ladder.iter().find(|unit| unit.length() > length)?,
            ']' => ladder.iter().rfind(|unit| unit.length() < length)?,
            _ => return None,
        };
        let bridges = period.length() / bin.length() as f64;
        (1.0..=timeline::MOST_BRIDGES)
            .contains(&bridges)
            .then(|| Viewpoint { bin: Some(*bin), ..self.viewpoint.clone() })
    }

    fn looking(&self, period: Interval, across: Interval) -> Viewpoint {
        let across = limited_across(across);
        let across = (across.length() < 0.999).then_some([across.start, across.end]);
        Viewpoint { period: self.timeline.written(period), across, ..self.viewpoint.clone() }
    }

    /// Inside the data, or at least no further outside than it was.
    fn in_bounds(&self, period: Interval, before: Interval) -> Interval {
        let home = self.timeline.home;
        period.kept_inside(Interval {
            start: home.start.min(before.start),
            end: home.end.max(before.end),
        })
    }

    fn zoomed(&self, period: Interval, at: Option<Vec2>, factor: f64) -> Interval {
        let (plot, shown) = (&self.picture.plot, self.moment.shared_scale.period);
        let span = self.timeline.limited_span(period.length() / factor);
        let fraction = at.map_or(0.5, |at| plot.fraction_along(at).clamp(0.0, 1.0));
        let on_bridges = at
            .filter(|&at| !plot.is_on_bank(at, [true; 2]))
            .and_then(|_| self.picture.time_at(fraction));
        let zoomed = match on_bridges {
            _ if span == period.length() => period,
            None => Interval::around(
                if at.is_some() { shown } else { period }.at(fraction),
                fraction,
                span,
            ),
            Some(time) => self.keeping(time, fraction, span),
        };
        zoomed.kept_inside(self.timeline.home)
    }

    /// The period whose bridges have `time` at `fraction` of the river. Bridges are not evenly
    /// spaced in time, so this searches for it.
    fn keeping(&self, time: f64, fraction: f64, span: f64) -> Interval {
        let (bins, model) = (self.timeline.bridge_bins(span), &self.moment.shared_scale.model);
        let mut volumes = crate::util::Map::default();
        // Sparse data has far solutions too, which would make a small zoom a lurch.
        let shown = self.moment.shared_scale.period;
        let (on_bank, reach) = (shown.fraction_of(time), 0.4 * (span / shown.length()).ln().abs());
        let [mut low, mut high] = [-reach, reach].map(|by| (on_bank + by).clamp(0.0, 1.0));
        for _ in 0..24 {
            let middle = (low + high) / 2.0;
            let warp = Warp::new(
                &bins,
                Interval::around(time, middle, span),
                self.picture.plot.least_share(),
                |index| {
                    *volumes.entry(index).or_insert_with(|| {
                        model.volumes(self.picture.river(), &bins, index).iter().sum::<u64>() as f64
                    })
                },
            );
            if warp.fraction_of(time) < fraction { low = middle } else { high = middle }
        }
        Interval::around(time, low, span)
    }

    fn drag(
        &self,
        from: Vec2,
        to: Vec2,
        phase: Phase,
        drag: &mut Option<Drag>,
    ) -> Option<(Viewpoint, Pace)> {
        let (plot, shown) = (&self.picture.plot, self.moment.shared_scale.period);
        if phase == Phase::Start {
            let is_brush = plot.is_on_bank(from, self.moment.axes_of(self.picture.place));
            *drag = Some(if is_brush {
                Drag::Brush(shown)
            } else {
                Drag::Pan { period: shown, across: self.moment.across }
            });
        }
        let held = if phase.is_held() { *drag } else { drag.take() }?;
        match (held, phase) {
            (Drag::Pan { period, across }, _) => {
                let (by, pace) = phase.pan(to - from);
                let to = from + by;
                let along = (plot.fraction_along(from) - plot.fraction_along(to)) * period.length();
                let moved = self.in_bounds(period.moved(along), period);
                let across = across.moved(
                    (plot.fraction_across(from) - plot.fraction_across(to)) * across.length(),
                );
                let moved =
                    if pace == Pace::Glide { self.in_step_with_peers(moved) } else { moved };
                Some((self.looking(moved, across), pace))
            }
            (Drag::Brush(_), Phase::Start | Phase::Move) => {
                *drag = Some(Drag::Brush(self.brushed(from, to)));
                None
            }
            (Drag::Brush(_), Phase::End(_))
                if plot.flow.turn(to - from).y.abs() >= SHORTEST_BRUSH * plot.scale =>
            {
                let brushed = self.brushed(from, to);
                let span = self.timeline.limited_span(brushed.length());
                let period =
                    Interval::around(brushed.at(0.5), 0.5, span).kept_inside(self.timeline.home);
                Some((self.looking(period, timeline::across(self.viewpoint)), Pace::Eased))
            }
            (Drag::Brush(_), _) => None,
        }
    }

    /// The brushed period, with its ends at the nearest edges of the banks' bins.
    fn brushed(&self, from: Vec2, to: Vec2) -> Interval {
        let shared_scale = &self.moment.shared_scale;
        let bins = Bins::new(&self.timeline.axis, shared_scale.bank_unit);
        let [a, b] = [from, to].map(|at| {
            bins.position(
                shared_scale.period.at(self.picture.plot.fraction_along(at).clamp(0.0, 1.0)),
            )
        });
        let start = a.min(b).round();
        Interval {
            start: bins.time_at(start),
            end: bins.time_at(a.max(b).round().max(start + 1.0)),
        }
    }

    /// Comes to rest where the bridges lie exactly under those of a sheet.
    fn in_step_with_peers(&self, period: Interval) -> Interval {
        let shared_scale = &self.moment.shared_scale;
        let Some((peer, _)) = self.moment.peers.alike(shared_scale).next() else { return period };
        let behind = (shared_scale.bins.position(period.start) - peer.positions.start).round();
        Interval {
            start: shared_scale.bins.time_at(peer.positions.start + behind),
            end: shared_scale.bins.time_at(peer.positions.end + behind),
        }
    }
}
