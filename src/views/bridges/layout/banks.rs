//! The shapes of the banks: each stream's volume as a smooth area chart.
//!
//! A segment covers twice the power of two that holds the visible bins, so one mesh serves until
//! the camera leaves it or halves the span. Pan, zoom and rescaling only transform it.

use std::ops::Range;
use std::sync::Arc;

use glam::{Vec2, vec2};

use super::levels::Level;
use super::timeline::with_margin;
use crate::analysis::{BinUnit, Bins};
use crate::scene::{Seconds, Shape, Tween, round_up_to_nice};
use crate::util::Map;
use crate::views::bridges::model::Model;
use crate::views::bridges::model::river::River;
use crate::views::bridges::read::streams::{LEFT, RIGHT};

/// How many points a curve may have over the visible span, where it bends most.
const POINTS_IN_VIEW: i64 = 512;
const MAX_CACHED_SEGMENTS: usize = 48;

/// The two banks of one river.
pub struct Banks {
    pub river: Arc<River>,
    model: Arc<Model>,
    segments: Map<SegmentKey, BankSegment>,
    /// The volume at a bank's full width.
    maxima: Map<BinUnit, Tween>,
}

/// Segments of `2 << power` bins start at every multiple of `1 << power`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct SegmentKey {
    unit: BinUnit,
    power: u32,
    /// Its first bin, divided by `1 << power`.
    index: i64,
}

/// Both banks over some bins.
pub struct BankSegment {
    pub indices: Range<i64>,
    volumes: Vec<[Option<f64>; 2]>,
    /// The volume for which x is 1 in `shapes`.
    pub volume_unit: f64,
    /// x is the volume, and y the time since the first bin's start, in bins.
    pub shapes: [Arc<Shape>; 2],
}

impl Banks {
    pub fn new(model: &Arc<Model>, river: &Arc<River>) -> Self {
        Self {
            river: river.clone(),
            model: model.clone(),
            segments: Map::default(),
            maxima: Map::default(),
        }
    }

    /// The highest volume in view.
    pub fn peak(&mut self, level: &Level) -> f64 {
        let segment = self.segment(level);
        let bins = segment.indices.clone().zip(&segment.volumes);
        let visible = bins.filter(|(index, _)| level.visible.contains(index));
        highest(visible.map(|(_, volumes)| volumes))
    }

    /// Starts the target level towards a scale that holds `peak`.
    pub fn set_peak(&mut self, levels: &[Level], peak: f64, now: Seconds) {
        self.maxima.retain(|unit, _| levels.iter().any(|level| level.bins.unit == *unit));
        if let Some(level) = levels.last() {
            let target = round_up_to_nice(peak);
            let max = self.maxima.entry(level.bins.unit).or_insert(Tween::at_rest(target));
            max.set_target(target, now);
        }
    }

    /// The volume at a bank's full width.
    pub fn max_volume(&self, level: &Level) -> Option<Tween> {
        self.maxima.get(&level.bins.unit).copied()
    }

    /// The segment that covers the level's visible bins.
    pub fn segment(&mut self, level: &Level) -> &BankSegment {
        let visible_count = (level.visible.end - level.visible.start) as u64;
        let power = visible_count.next_power_of_two().ilog2();
        let key = SegmentKey { unit: level.bins.unit, power, index: level.visible.start >> power };
        if self.segments.len() > MAX_CACHED_SEGMENTS {
            self.segments.clear();
        }
        self.segments
            .entry(key)
            .or_insert_with(|| BankSegment::new(&self.model, &self.river, &level.bins, key))
    }
}

impl BankSegment {
    fn new(model: &Model, river: &River, bins: &Bins, key: SegmentKey) -> Self {
        let covered = (key.index << key.power)..((key.index + 2) << key.power);
        // Two more bins at each end give the curve its slope there.
        let indices = with_margin(&covered, 2);
        let volumes: Vec<[Option<f64>; 2]> =
            indices.clone().map(|index| model.bank_volumes(river, bins, index)).collect();
        // Tessellation needs coordinates of a moderate size.
        let peak = highest(volumes.iter());
        let volume_unit = if peak == 0.0 || (1.0..1e6).contains(&peak) { 1.0 } else { peak / 1e3 };
        let data_indices = model.bin_indices(bins);
        let max_steps = (POINTS_IN_VIEW >> key.power).clamp(2, 16) as usize;
        let shapes = [LEFT, RIGHT].map(|side| {
            let samples: Vec<Sample> = indices
                .clone()
                .zip(&volumes)
                .filter(|(index, _)| data_indices.contains(index))
                .filter_map(|(index, volumes)| {
                    Some(Sample { index, volume: (volumes[side]? / volume_unit) as f32 })
                })
                .collect();
            area_shape(bins, indices.start, &samples, max_steps)
        });
        Self { indices, volumes, volume_unit, shapes }
    }
}

fn highest<'a>(volumes: impl Iterator<Item = &'a [Option<f64>; 2]>) -> f64 {
    volumes.flatten().flatten().copied().fold(0.0, f64::max)
}

/// One side's volume in one bin.
struct Sample {
    index: i64,
    volume: f32,
}

/// The area under a curve through the middles of the bins. The curve runs level from the outermost
/// middles to the ends of their bins. y is 0 at the start of the bin `origin_index`.
fn area_shape(bins: &Bins, origin_index: i64, samples: &[Sample], max_steps: usize) -> Arc<Shape> {
    let (Some(first), Some(last)) = (samples.first(), samples.last()) else {
        return Shape::new(Vec::new(), Vec::new());
    };
    let origin = bins.start(origin_index);
    let along =
        |index: i64| ((bins.start(index) - origin) as f64 / bins.unit.length() as f64) as f32;
    let middle = |index: i64| (along(index) + along(index + 1)) / 2.0;
    let mut knots = vec![vec2(first.volume, along(first.index))];
    knots.extend(samples.iter().map(|sample| vec2(sample.volume, middle(sample.index))));
    knots.push(vec2(last.volume, along(last.index + 1)));
    let edge = monotone_curve(&knots, max_steps);
    // Points along the base keep the triangles short, which a software rasteriser needs.
    let base = knots.iter().rev().map(|knot| vec2(0.0, knot.y));
    Shape::new(edge.iter().copied().chain(base).collect(), edge)
}

/// A smooth curve x(y) through the knots that never overshoots them (Fritsch and Butland). It has
/// up to `max_steps` chords from one knot to the next.
fn monotone_curve(knots: &[Vec2], max_steps: usize) -> Vec<Vec2> {
    let slope = |from: Vec2, to: Vec2| (to.x - from.x) / (to.y - from.y).max(1e-6);
    let tangent = |index: usize| {
        if index == 0 || index + 1 == knots.len() {
            return 0.0;
        }
        let before = slope(knots[index - 1], knots[index]);
        let after = slope(knots[index], knots[index + 1]);
        if before * after > 0.0 { 2.0 * before * after / (before + after) } else { 0.0 }
    };
    let highest = knots.iter().map(|knot| knot.x).fold(1.0, f32::max);
    let mut curve = vec![knots[0]];
    for (index, [from, to]) in knots.array_windows().enumerate() {
        // A chord's distance from the curve grows with the rise, and falls with the steps squared.
        let rise = (to.x - from.x).abs() / highest;
        let steps = ((24.0 * rise.sqrt()).ceil() as usize).clamp(1, max_steps);
        let length = to.y - from.y;
        let start_tangent = tangent(index) * length;
        let end_tangent = tangent(index + 1) * length;
        curve.extend((1..=steps).map(|step| {
            // A cubic Hermite spline.
            let t = step as f32 / steps as f32;
            let x = from.x
                + (to.x - from.x) * t * t * (3.0 - 2.0 * t)
                + t * (1.0 - t) * (start_tangent * (1.0 - t) - end_tangent * t);
            vec2(x.max(0.0), from.y + length * t)
        }));
    }
    curve
}
