//! The banks: each stream's volume as a smooth area chart.
//!
//! A bank's shape covers twice the power of two that holds the visible span, so one mesh serves
//! until the camera leaves it or halves the span. Pan, zoom and rescaling only move it.

use std::ops::Range;
use std::sync::Arc;

use glam::{DAffine2, Vec2, dvec2, vec2};

use crate::analysis::{Bins, Unit};
use crate::scene::{Frame, Interval, Mark, Shape, ShapeUse, Tween, round_up};
use crate::util::Map;
use crate::views::bridges::layout::levels::Level;
use crate::views::bridges::layout::plot::Plot;
use crate::views::bridges::model::{Model, river::River};
use crate::views::bridges::settings::Flow;

/// Points of a curve over the visible span, where it bends most.
const POINTS_IN_VIEW: i64 = 512;
const MOST_STRETCHES: usize = 48;

/// The unit, the power of two of its length in bins, and its place among those of that length.
type StretchKey = (Unit, u32, i64);

struct Stretch {
    indices: Range<i64>,
    volumes: Vec<[u64; 2]>,
    /// x is the volume, and y the time since the first bin's start, in bins.
    shapes: [Arc<Shape>; 2],
}

/// The banks of one river's records.
pub struct Banks {
    pub river: Arc<River>,
    model: Arc<Model>,
    stretches: Map<StretchKey, Stretch>,
    /// The volume at the bank's full width.
    tops: Map<Unit, Tween>,
}

impl Banks {
    pub fn new(model: &Arc<Model>, river: &Arc<River>) -> Self {
        Self {
            river: river.clone(),
            model: model.clone(),
            stretches: Map::default(),
            tops: Map::default(),
        }
    }

    /// The highest volume in view.
    pub fn peak(&mut self, level: &Level) -> u64 {
        let stretch = self.stretch(level);
        let in_view = stretch
            .indices
            .clone()
            .zip(&stretch.volumes)
            .filter(|(index, _)| level.visible.contains(index));
        in_view.map(|(_, volumes)| volumes[0].max(volumes[1])).max().unwrap_or(0)
    }

    /// Starts towards a scale that holds `peak`.
    pub fn set_target(&mut self, levels: &[Level], peak: u64, now: f64) {
        self.tops.retain(|unit, _| levels.iter().any(|level| level.bins.unit == *unit));
        if let Some(current) = levels.last() {
            let top = round_up(peak as f64);
            self.tops.entry(current.bins.unit).or_insert(Tween::at_rest(top)).set_target(top, now);
        }
    }

    /// The scale that the level is heading for.
    pub fn top(&self, level: &Level) -> Option<f64> {
        self.tops.get(&level.bins.unit).map(Tween::target)
    }

    /// Says whether the scale is still moving.
    pub fn draw(
        &mut self,
        frame: &Frame,
        plot: &Plot,
        period: Interval,
        level: &Level,
        opacity: f32,
        marks: &mut Vec<Mark>,
    ) -> bool {
        let Some(top) = self.tops.get(&level.bins.unit).copied() else { return false };
        let stretch = self.stretch(level);
        let length = f64::from(plot.river.height());
        let origin = f64::from(plot.river.min.y)
            + period.fraction_of(level.bins.start(stretch.indices.start) as f64) * length;
        let per_bin = level.bins.unit.length() as f64 / period.length() * length;
        let turn = |x: f64, y: f64| if plot.flow == Flow::Down { dvec2(x, y) } else { dvec2(y, x) };
        for (side, shape) in stretch.shapes.iter().enumerate() {
            let per_record = f64::from(plot.bank) / top.value(frame.now) * [1.0, -1.0][side];
            // Half a pixel in, so that a line at zero is not cut by the river's edge.
            let base = plot.inward(side, 1.0).into();
            marks.push(Mark::Shape(ShapeUse {
                shape: shape.clone(),
                screen_from_shape: DAffine2::from_cols(
                    turn(per_record, 0.0),
                    turn(0.0, per_bin),
                    turn(base, origin),
                ),
                fill: frame.theme.pair_fill[side].faded(opacity),
                stroke: frame.theme.pair_ink[side].faded(opacity),
                stroke_width: 1.5 * frame.scale,
            }));
        }
        top.is_moving(frame.now)
    }

    fn stretch(&mut self, level: &Level) -> &Stretch {
        let power = ((level.visible.end - level.visible.start) as u64).next_power_of_two().ilog2();
        let key = (level.bins.unit, power, level.visible.start >> power);
        if self.stretches.len() > MOST_STRETCHES {
            self.stretches.clear();
        }
        let (model, river) = (&self.model, &self.river);
        self.stretches.entry(key).or_insert_with(|| {
            // Two more bins at each end give the curve its slope there.
            let indices = (key.2 << power) - 2..((key.2 + 2) << power) + 2;
            let volumes: Vec<[u64; 2]> =
                indices.clone().map(|index| model.volumes(river, &level.bins, index)).collect();
            let in_data = level.bins.covering(&model.streams.extent(&level.bins));
            let steps = (POINTS_IN_VIEW >> power).clamp(2, 16) as usize;
            let shapes = [0, 1].map(|side| {
                shape(&level.bins, &indices, &in_data, volumes.iter().map(|v| v[side]), steps)
            });
            Stretch { indices, volumes, shapes }
        })
    }
}

/// The curve through the bins' middles. It runs level to the data's two ends, and stops there.
fn shape(
    bins: &Bins,
    indices: &Range<i64>,
    in_data: &Range<i64>,
    volumes: impl Iterator<Item = u64>,
    steps: usize,
) -> Arc<Shape> {
    let origin = bins.start(indices.start);
    let along =
        |index: i64| ((bins.start(index) - origin) as f64 / bins.unit.length() as f64) as f32;
    let known: Vec<(i64, f32)> = indices
        .clone()
        .zip(volumes)
        .filter(|(index, _)| in_data.contains(index))
        .map(|(i, v)| (i, v as f32))
        .collect();
    let (Some(&first), Some(&last)) = (known.first(), known.last()) else {
        return Shape::new(Vec::new(), Vec::new());
    };
    let mut knots = vec![vec2(first.1, along(first.0))];
    knots.extend(
        known.iter().map(|&(index, volume)| vec2(volume, (along(index) + along(index + 1)) / 2.0)),
    );
    knots.push(vec2(last.1, along(last.0 + 1)));
    let edge = monotone_curve(&knots, steps);
    // Points along the base keep the triangles short, which a software rasteriser needs.
    let base = knots.iter().rev().map(|knot| vec2(0.0, knot.y));
    Shape::new(edge.iter().copied().chain(base).collect(), edge)
}

/// A smooth curve x(y) through the knots that never overshoots them (Fritsch and Butland).
fn monotone_curve(knots: &[Vec2], steps: usize) -> Vec<Vec2> {
    let slope =
        |at: usize| (knots[at + 1].x - knots[at].x) / (knots[at + 1].y - knots[at].y).max(1e-6);
    let tangent = |at: usize| match (at > 0 && at + 1 < knots.len())
        .then(|| (slope(at - 1), slope(at)))
    {
        Some((before, after)) if before * after > 0.0 => 2.0 * before * after / (before + after),
        _ => 0.0,
    };
    let highest = knots.iter().map(|knot| knot.x).fold(1.0, f32::max);
    let mut curve = vec![knots[0]];
    for (at, [from, to]) in knots.array_windows().enumerate() {
        // A chord's distance from the curve grows with the rise, and falls with the steps squared.
        let rise = (to.x - from.x).abs() / highest;
        let (length, steps) =
            (to.y - from.y, ((24.0 * rise.sqrt()).ceil() as usize).clamp(1, steps));
        let (leaving, arriving) = (tangent(at) * length, tangent(at + 1) * length);
        curve.extend((1..=steps).map(|step| {
            let t = step as f32 / steps as f32;
            let x = from.x
                + (to.x - from.x) * t * t * (3.0 - 2.0 * t)
                + t * (1.0 - t) * (leaving * (1.0 - t) - arriving * t);
            vec2(x.max(0.0), from.y + length * t)
        }));
    }
    curve
}
