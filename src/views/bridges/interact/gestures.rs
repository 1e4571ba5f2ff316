//! Turns gestures into viewpoints: zoom, pan, brush and the view's own keys.

use glam::Vec2;

use crate::analysis::{BinUnit, Bins};
use crate::scene::{DragPhase, Gesture, Interval, Key, Pace};
use crate::util::Map;
use crate::views::bridges::layout::frame_state::FrameState;
use crate::views::bridges::layout::river::RiverLayout;
use crate::views::bridges::layout::time_warp::TimeWarp;
use crate::views::bridges::layout::timeline::{
    MAX_BRIDGES, Timeline, clamp_across, clamp_across_length, visible_across,
};
use crate::views::bridges::settings::{Flow, Viewpoint};

pub const KEYS: &[(&str, &str)] = &[
    ("Click, Ctrl+click", "Narrow the river to an item, or open it beside"),
    ("Right-click", "List its records, hide it or merge it"),
    ("Drag along a bank", "Zoom to that period"),
    ("Ctrl+wheel, Ctrl + and −", "Zoom across the river, to rarer items"),
    ("[ and ]", "Longer or shorter periods; B chooses automatically"),
    ("R", "Let time run right, or down"),
];
/// In points. A shorter brush is taken to be accidental.
const MIN_BRUSH_LENGTH: f32 = 6.0;
/// An arrow key pans across by the visible part of a bridge divided by this.
const STEPS_ACROSS: f64 = 5.0;

#[derive(Clone, Copy)]
pub enum Drag {
    /// With what was visible when it began.
    Pan { period: Interval, across: Interval },
    /// With the period brushed so far.
    Brush(Interval),
}

/// All that is needed to interpret a gesture.
pub struct Navigator<'a> {
    pub timeline: &'a Timeline,
    /// The camera's target.
    pub viewpoint: &'a Viewpoint,
    /// What is on screen, which lags behind the target while the camera moves.
    pub state: &'a FrameState,
    /// The river that the gesture began on, or else the main one.
    pub river: &'a RiverLayout,
}

impl Navigator<'_> {
    pub fn respond(&self, gesture: Gesture, drag: &mut Option<Drag>) -> Option<(Viewpoint, Pace)> {
        let viewpoint = match gesture {
            Gesture::Drag { from, to, phase } => return self.drag(from, to, phase, drag),
            Gesture::Zoom { position: at, factor, is_across: false } => self.zoom_along(at, factor),
            Gesture::Zoom { position: at, factor, is_across: true } => self.zoom_across(at, factor),
            Gesture::PanStep(direction) => self.step(direction),
            Gesture::Key(Key::Home) => {
                Viewpoint { period: None, across: None, ..self.viewpoint.clone() }
            }
            Gesture::Key(Key::Character(key)) => self.press(key)?,
            Gesture::Key(Key::Escape) | Gesture::Click { .. } => return None,
        };
        Some((viewpoint, Pace::Eased))
    }

    fn target_period(&self) -> Interval {
        self.timeline.period(self.viewpoint)
    }

    fn target_across(&self) -> Interval {
        visible_across(self.viewpoint)
    }

    fn shown_period(&self) -> Interval {
        self.state.shared_scale.period
    }

    fn viewpoint_showing(&self, period: Interval, across: Interval) -> Viewpoint {
        let across = clamp_across(across);
        let is_zoomed_across = across.length() < 0.999;
        Viewpoint {
            period: self.timeline.saved_period(period),
            across: is_zoomed_across.then_some([across.start, across.end]),
            ..self.viewpoint.clone()
        }
    }

    /// Keeps a period inside the data, or at least no further outside than `previous`.
    fn keep_in_bounds(&self, period: Interval, previous: Interval) -> Interval {
        let full = self.timeline.full_period;
        period.clamped_to(Interval {
            start: full.start.min(previous.start),
            end: full.end.max(previous.end),
        })
    }

    fn press(&self, key: char) -> Option<Viewpoint> {
        let current = self.state.shared_scale.bins.unit.length();
        let mut units = self.timeline.units.iter().copied();
        match key {
            'r' => {
                let flow = if self.viewpoint.flow == Flow::Down { Flow::Right } else { Flow::Down };
                Some(Viewpoint { flow, ..self.viewpoint.clone() })
            }
            'b' => Some(Viewpoint { bin: None, ..self.viewpoint.clone() }),
            '[' => self.with_unit(units.find(|unit| unit.length() > current)?),
            ']' => self.with_unit(units.rfind(|unit| unit.length() < current)?),
            _ => None,
        }
    }

    /// None if the unit would make less than one bridge, or too many.
    fn with_unit(&self, unit: BinUnit) -> Option<Viewpoint> {
        let bridge_count = self.target_period().length() / unit.length() as f64;
        let is_drawable = (1.0..=MAX_BRIDGES).contains(&bridge_count);
        is_drawable.then(|| Viewpoint { bin: Some(unit), ..self.viewpoint.clone() })
    }

    /// Pans by one bridge along the river, or by one step across it.
    fn step(&self, direction: Vec2) -> Viewpoint {
        let step = self.river.plot.flow.orient(direction).as_dvec2();
        let period = self.target_period();
        let across = self.target_across();
        let bins = self.timeline.bridge_bins(period.length());
        let stepped = |time: f64| bins.time_at(bins.position(time) + step.y);
        let moved = Interval { start: stepped(period.start), end: stepped(period.end) };
        self.viewpoint_showing(
            self.keep_in_bounds(moved, period),
            across.moved(step.x * across.length() / STEPS_ACROSS),
        )
    }

    fn zoom_across(&self, anchor: Option<Vec2>, factor: f64) -> Viewpoint {
        let across = self.target_across();
        let fraction =
            anchor.map_or(0.5, |point| self.river.plot.fraction_across(point).clamp(0.0, 1.0));
        let length = clamp_across_length(across.length() / factor);
        let zoomed = Interval::anchored(across.value_at(fraction), fraction, length);
        self.viewpoint_showing(self.target_period(), zoomed)
    }

    fn zoom_along(&self, anchor: Option<Vec2>, factor: f64) -> Viewpoint {
        let period = self.target_period();
        let span = self.timeline.clamp_span(period.length() / factor);
        let zoomed = match anchor {
            _ if span == period.length() => period,
            Some(point) => self.zoom_about(point, span),
            None => Interval::anchored(period.value_at(0.5), 0.5, span),
        };
        self.viewpoint_showing(zoomed.clamped_to(self.timeline.full_period), self.target_across())
    }

    /// The period of length `span` that keeps the same time under a screen point.
    fn zoom_about(&self, point: Vec2, span: f64) -> Interval {
        let plot = &self.river.plot;
        let fraction = plot.fraction_along(point).clamp(0.0, 1.0);
        if !plot.is_on_bank(point, [true; 2])
            && let Some(time) = self.river.time_at(fraction)
        {
            return self.period_with_bridge_at(time, fraction, span);
        }
        Interval::anchored(self.shown_period().value_at(fraction), fraction, span)
    }

    /// The period whose bridges have `time` at `fraction` of the river. Bridges are not evenly
    /// spaced in time, so this bisects for the fraction at which `time` lies on the banks.
    fn period_with_bridge_at(&self, time: f64, fraction: f64, span: f64) -> Interval {
        const BISECTIONS: usize = 24;
        let bins = self.timeline.bridge_bins(span);
        let min_share = self.river.plot.min_bridge_share();
        let mut volumes = Map::default();
        let mut volume_of = |index: i64| {
            *volumes.entry(index).or_insert_with(|| {
                let [left, right] = self.state.model().volumes(self.river.data(), &bins, index);
                (left + right) as f64
            })
        };
        // Sparse data has distant solutions too, which would turn a small zoom into a large pan.
        let shown = self.shown_period();
        let max_change = 0.4 * (span / shown.length()).ln().abs();
        let mut low = (shown.fraction_of(time) - max_change).clamp(0.0, 1.0);
        let mut high = (shown.fraction_of(time) + max_change).clamp(0.0, 1.0);
        for _ in 0..BISECTIONS {
            let middle = (low + high) / 2.0;
            let period = Interval::anchored(time, middle, span);
            let warp = TimeWarp::new(&bins, period, min_share, &mut volume_of);
            if warp.fraction_of(time) < fraction {
                low = middle;
            } else {
                high = middle;
            }
        }
        Interval::anchored(time, low, span)
    }

    fn drag(
        &self,
        from: Vec2,
        to: Vec2,
        phase: DragPhase,
        drag: &mut Option<Drag>,
    ) -> Option<(Viewpoint, Pace)> {
        if phase == DragPhase::Start {
            *drag = Some(self.start_drag(from));
        }
        let current = if phase.is_ongoing() { *drag } else { drag.take() };
        match (current?, phase) {
            (Drag::Pan { period, across }, _) => {
                let (offset, pace) = phase.pan(to - from);
                Some((self.pan(period, across, from, from + offset, pace), pace))
            }
            (Drag::Brush(_), DragPhase::Start | DragPhase::Move) => {
                *drag = Some(Drag::Brush(self.brushed_period(from, to)));
                None
            }
            (Drag::Brush(_), DragPhase::End(_)) => {
                Some((self.finish_brush(from, to)?, Pace::Eased))
            }
            (Drag::Brush(_), _) => None,
        }
    }

    fn start_drag(&self, point: Vec2) -> Drag {
        if self.river.plot.is_on_bank(point, self.state.axes_beside(self.river.index)) {
            Drag::Brush(self.shown_period())
        } else {
            Drag::Pan { period: self.shown_period(), across: self.state.across }
        }
    }

    /// `period` and `across` are what was visible when the drag began.
    fn pan(
        &self,
        period: Interval,
        across: Interval,
        from: Vec2,
        to: Vec2,
        pace: Pace,
    ) -> Viewpoint {
        let plot = &self.river.plot;
        let by_along = (plot.fraction_along(from) - plot.fraction_along(to)) * period.length();
        let by_across = (plot.fraction_across(from) - plot.fraction_across(to)) * across.length();
        let mut moved = self.keep_in_bounds(period.moved(by_along), period);
        if pace == Pace::Glide {
            moved = self.snap_to_peer(moved);
        }
        self.viewpoint_showing(moved, across.moved(by_across))
    }

    /// The nearest period whose bridges lie exactly under those of a compared picture.
    fn snap_to_peer(&self, period: Interval) -> Interval {
        let own = &self.state.shared_scale;
        let Some(peer) = self.state.peers.aligned(own).next() else { return period };
        let offset = (own.bins.position(period.start) - peer.period_in_bins.start).round();
        Interval {
            start: own.bins.time_at(peer.period_in_bins.start + offset),
            end: own.bins.time_at(peer.period_in_bins.end + offset),
        }
    }

    /// Its ends snap to the edges of the banks' bins, and it is at least one such bin long.
    fn brushed_period(&self, from: Vec2, to: Vec2) -> Interval {
        let bins = Bins::new(&self.timeline.axis, self.state.shared_scale.bank_unit);
        let [from, to] = [from, to].map(|point| {
            let fraction = self.river.plot.fraction_along(point).clamp(0.0, 1.0);
            bins.position(self.shown_period().value_at(fraction))
        });
        let start = from.min(to).round();
        let end = from.max(to).round().max(start + 1.0);
        Interval { start: bins.time_at(start), end: bins.time_at(end) }
    }

    fn finish_brush(&self, from: Vec2, to: Vec2) -> Option<Viewpoint> {
        let plot = &self.river.plot;
        let length = plot.flow.orient(to - from).y.abs();
        (length >= MIN_BRUSH_LENGTH * plot.scale).then(|| {
            let period = self.timeline.clamp_period(self.brushed_period(from, to));
            self.viewpoint_showing(period, self.target_across())
        })
    }
}
