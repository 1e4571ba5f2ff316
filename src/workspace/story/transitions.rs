//! The frames between two slides. `progress` runs from 0, the first slide, to 1, the second.

use std::sync::Arc;

use glam::{Vec2, vec2};

use crate::compare::Fold;
use crate::scene::{
    Color, ColoredQuad, Group, Mark, Rect, Shadow, Theme, polygon_area, simplify_to_quads,
};

/// Pieces are paired within this many vertical slices, so that neighbours stay neighbours.
const SCATTER_SLICES: usize = 12;

/// One drawn frame of a slide. The first mark is its background.
#[derive(Clone)]
pub struct SlideFrame {
    pub marks: Arc<Vec<Mark>>,
    pub paper: Color,
}

impl SlideFrame {
    pub fn faded(&self, clip: Rect, opacity: f32) -> Mark {
        Mark::faded_group(clip, opacity, self.marks.clone())
    }
}

/// 0 before `start` and 1 after `end`, easing in and out between them.
fn smoothstep(progress: f32, start: f32, end: f32) -> f32 {
    let t = ((progress - start) / (end - start)).clamp(0.0, 1.0);
    t * t * (3.0 - 2.0 * t)
}

pub fn fade([from, to]: [&SlideFrame; 2], page: Rect, progress: f32) -> Vec<Mark> {
    vec![from.faded(page, 1.0), to.faded(page, smoothstep(progress, 0.0, 1.0))]
}

/// Fades one caption out before the next fades in, since two at once cannot be read.
pub fn swap_captions(
    [from, to]: [&SlideFrame; 2],
    bar: Rect,
    background: Color,
    progress: f32,
) -> Vec<Mark> {
    vec![
        Mark::rect(bar, background),
        from.faded(bar, 1.0 - smoothstep(progress, 0.0, 0.5)),
        to.faded(bar, smoothstep(progress, 0.5, 1.0)),
    ]
}

/// Shows `moving`, a view that animates between the two slides. It cross-fades at both ends, to
/// hide what a view changes at once, such as its title.
pub fn morph(
    [from, to]: [&SlideFrame; 2],
    moving: &SlideFrame,
    page: Rect,
    progress: f32,
) -> Vec<Mark> {
    vec![
        moving.faded(page, 1.0),
        from.faded(page, 1.0 - smoothstep(progress, 0.0, 0.22)),
        to.faded(page, smoothstep(progress, 0.75, 1.0)),
    ]
}

/// Turns a page by its bottom right corner, until it has left the screen.
pub fn fold(
    [sheet, beneath]: [&SlideFrame; 2],
    page: Rect,
    progress: f32,
    theme: &Theme,
) -> Vec<Mark> {
    let corner_x = 1.0 - 2.1 * smoothstep(progress, 0.0, 1.0);
    let corner_y = 1.0 - 0.8 * (1.0 - corner_x) - 0.12 * (1.0 - corner_x).powi(2);
    let fold = Fold { grab: [1.0; 2], to: [corner_x, corner_y] };
    let Some(crease) = fold.crease(page) else { return vec![sheet.faded(page, 1.0)] };
    // The sheet and its shadow fade at the end, since the far corner of a wide page leaves last.
    let opacity = 1.0 - smoothstep(progress, 0.86, 1.0);
    let group = |outline, marks| {
        Mark::Group(Group { clip: page, clip_polygon: Some(outline), opacity, marks })
    };
    let front = group(crease.flat(page.grown(Vec2::ONE)), sheet.marks.clone());
    let mut marks = vec![beneath.faded(page, 1.0), front];
    let flap = crease.flap(page);
    if polygon_area(&flap) > 1.0 {
        let height = (polygon_area(&flap).sqrt() / 16.0).min(page.height() / 26.0);
        let bend = crease.peeled_side(2.0 * page.size().length());
        let back = vec![
            Mark::rect(page, sheet.paper.mix(theme.ink, 0.04)),
            Mark::Shadow(Shadow { polygon: bend.into(), blur: 1.8 * height, color: theme.shadow }),
        ];
        marks.push(Mark::Shadow(Shadow {
            polygon: flap.iter().map(|&corner| corner + vec2(0.15, 0.3) * height).collect(),
            blur: height,
            color: Color { alpha: 0.5 * opacity, ..theme.shadow },
        }));
        marks.push(group(flap, back.into()));
    }
    marks
}

/// Pairs each piece of the first picture with the piece of the second that it becomes. `area` is
/// the page without the caption bar.
pub fn pair_pieces(frames: [&SlideFrame; 2], area: Rect) -> Vec<[ColoredQuad; 2]> {
    let [from, to] = frames.map(|frame| {
        let mut pieces = simplify_to_quads(&frame.marks, area, frame.paper);
        pieces.sort_by(|a, b| a.centre().x.total_cmp(&b.centre().x));
        let slice_length = pieces.len().div_ceil(SCATTER_SLICES).max(1);
        for slice in pieces.chunks_mut(slice_length) {
            slice.sort_by(|a, b| a.centre().y.total_cmp(&b.centre().y));
        }
        pieces
    });
    if from.is_empty() || to.is_empty() {
        return Vec::new();
    }
    let count = from.len().max(to.len());
    (0..count)
        .map(|index| [from[index * from.len() / count], to[index * to.len() / count]])
        .collect()
}

/// For pictures with nothing in common: one breaks into pieces, which fly to form the other.
pub fn scatter(
    [from, to]: [&SlideFrame; 2],
    pairs: &[[ColoredQuad; 2]],
    page: Rect,
    progress: f32,
) -> Vec<Mark> {
    if pairs.is_empty() {
        return fade([from, to], page, progress);
    }
    let piece = |[start, end]: &[ColoredQuad; 2]| {
        let delay = 0.12 * start.centre().x / page.width();
        let amount = smoothstep(progress, 0.1 + delay, 0.78 + delay);
        let corners =
            [0, 1, 2, 3].map(|index| start.corners[index].lerp(end.corners[index], amount));
        Mark::filled_quad(corners, start.color.mix(end.color, amount))
    };
    let background = from.paper.mix(to.paper, smoothstep(progress, 0.0, 1.0));
    let mut marks = vec![Mark::rect(page, background)];
    marks.extend(pairs.iter().map(piece));
    marks.push(from.faded(page, 1.0 - smoothstep(progress, 0.0, 0.3)));
    marks.push(to.faded(page, smoothstep(progress, 0.7, 1.0)));
    marks
}
