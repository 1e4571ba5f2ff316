//! Triangles for lines and ribbons.
//!
//! These change in every frame and are simple strips, so they are written directly, without lyon.

use glam::Vec2;

use super::instances::MeshVertex;
use crate::scene::{Line, Ribbon};

/// How far simplification may move an edge.
const LINE_TOLERANCE_PX: f32 = 0.1;
/// Larger, because a ribbon's edges are covered by lines.
const RIBBON_TOLERANCE_PX: f32 = 0.25;
/// The cosine of the sharpest angle that the shader's mitre fills.
const MAX_MITRE_COSINE: f32 = 0.6;

/// A point on a stroke's centre line.
#[derive(Clone, Copy)]
pub struct StrokePoint {
    pub position: Vec2,
    pub width: f32,
}

pub struct TriangleWriter<'a> {
    pub vertices: &'a mut Vec<MeshVertex>,
    pub indices: &'a mut Vec<u32>,
}

impl TriangleWriter<'_> {
    pub fn line(&mut self, line: &Line) {
        if line.width > 0.0 {
            let error =
                |indices: [usize; 3]| squared_deviation(indices.map(|index| line.points[index]));
            let points = simplified_indices(line.points.len(), LINE_TOLERANCE_PX, error)
                .map(|index| StrokePoint { position: line.points[index], width: line.width });
            self.stroke(points.collect(), line.is_closed, line.color.premultiplied());
        }
    }

    pub fn ribbon(&mut self, ribbon: &Ribbon) {
        let color = ribbon.color.premultiplied();
        let side_error = |indices: [usize; 3], side: usize| {
            squared_deviation(indices.map(|index| ribbon.rungs[index][side]))
        };
        let error = |indices| side_error(indices, 0).max(side_error(indices, 1));
        let tolerance = if ribbon.is_thread { LINE_TOLERANCE_PX } else { RIBBON_TOLERANCE_PX };
        let rungs = simplified_indices(ribbon.rungs.len(), tolerance, error)
            .map(|index| ribbon.rungs[index]);
        if ribbon.is_thread {
            let points =
                rungs.map(|[a, b]| StrokePoint { position: a.midpoint(b), width: a.distance(b) });
            self.stroke(points.collect(), false, color);
        } else {
            let strip_start = self.vertices.len();
            for rung in rungs {
                self.extend_strip(strip_start, rung.map(|end| MeshVertex::fill(end, color)));
            }
        }
    }

    /// Writes two vertices for each point. They lie on the centre line until the shader moves them
    /// apart.
    pub fn stroke(&mut self, mut points: Vec<StrokePoint>, is_closed: bool, color: [u8; 4]) {
        points.dedup_by_key(|point| point.position);
        let count = points.len();
        if count < 2 {
            return;
        }
        let strip_start = self.vertices.len();
        // A closed stroke visits its first point again at the end.
        for step in 0..count + usize::from(is_closed) {
            let index = if step == count { 0 } else { step };
            let StrokePoint { position, width } = points[index];
            let previous = points[index.checked_sub(1).unwrap_or(count - 1)];
            let next = points.get(index + 1).unwrap_or(&points[0]);
            let mut to_previous = previous.position - position;
            let mut to_next = next.position - position;
            if !is_closed && index == 0 {
                to_previous = -to_next;
            } else if !is_closed && index == count - 1 {
                to_next = -to_previous;
            }
            let rung = |to_previous: Vec2, to_next: Vec2| {
                [-0.5, 0.5].map(|side| MeshVertex {
                    position: position.into(),
                    to_previous: to_previous.into(),
                    to_next: to_next.into(),
                    offset_px: side * width,
                    color,
                })
            };
            if is_too_sharp_for_mitre(to_previous, to_next) {
                // A clamped mitre would pinch the line, so both segments get square ends.
                self.extend_strip(strip_start, rung(to_previous, -to_previous));
                self.extend_strip(strip_start, rung(-to_next, to_next));
            } else {
                self.extend_strip(strip_start, rung(to_previous, to_next));
            }
        }
    }

    /// Adds a pair of vertices to the strip that began at the vertex `strip_start`, and joins it to
    /// the previous pair with two triangles.
    #[inline]
    fn extend_strip(&mut self, strip_start: usize, rung: [MeshVertex; 2]) {
        let first = self.vertices.len();
        self.vertices.extend(rung);
        if first > strip_start {
            let first = first as u32;
            self.indices.extend([first - 2, first - 1, first, first, first - 1, first + 1]);
        }
    }
}

fn is_too_sharp_for_mitre(to_previous: Vec2, to_next: Vec2) -> bool {
    let dot = to_previous.dot(to_next);
    dot > 0.0
        && dot * dot
            > MAX_MITRE_COSINE.powi(2) * to_previous.length_squared() * to_next.length_squared()
}

/// The square of the middle point's distance from the segment between the other two.
fn squared_deviation([from, middle, to]: [Vec2; 3]) -> f32 {
    let chord = to - from;
    let offset = middle - from;
    let along = offset.dot(chord) / chord.length_squared().max(f32::MIN_POSITIVE);
    (offset - chord * along.clamp(0.0, 1.0)).length_squared()
}

/// The indices of the points that the Douglas-Peucker algorithm keeps. Fewer points matter, because
/// a software rasteriser spends longer setting up a thin triangle than filling it.
///
/// `squared_error([from, middle, to])` is the error at `middle` if a segment joins the other two.
fn simplified_indices(
    count: usize,
    tolerance: f32,
    squared_error: impl Fn([usize; 3]) -> f32,
) -> impl Iterator<Item = usize> {
    /// Limiting a segment to this many points keeps the search from being quadratic.
    const MAX_SPAN: usize = 24;
    let mut from = 0;
    // A stack of the ends of the spans that remain to be checked.
    let mut pending_ends = Vec::new();
    let next_kept = move || loop {
        let to = pending_ends.pop().unwrap_or((from + MAX_SPAN).min(count.saturating_sub(1)));
        let farthest = (from + 1..to)
            .map(|middle| (middle, squared_error([from, middle, to])))
            .reduce(|a, b| if b.1 > a.1 { b } else { a });
        match farthest {
            Some((middle, error)) if error > tolerance * tolerance => {
                pending_ends.extend([to, middle])
            }
            _ if from < to => {
                from = to;
                return Some(to);
            }
            _ => return None,
        }
    };
    let first = (count > 0).then_some(0);
    first.into_iter().chain(std::iter::from_fn(next_kept))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_curve_keeps_its_ends_and_corners_and_loses_what_lies_between() {
        let points: Vec<Vec2> =
            (0..20_u8).map(|x| Vec2::new(x.into(), x.abs_diff(7).into())).collect();
        let error = |indices: [usize; 3]| squared_deviation(indices.map(|index| points[index]));
        let kept = |count| simplified_indices(count, 0.1, error).collect::<Vec<_>>();
        assert_eq!([0, 1, 2, 20].map(kept), [vec![], vec![0], vec![0, 1], vec![0, 7, 19]]);
    }
}
