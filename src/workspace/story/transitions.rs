//! The frames between two finished pictures. Each starts as the first and ends as the second.

use std::sync::Arc;

use glam::{Vec2, vec2};

use crate::compare::Fold;
use crate::scene::{Color, Group, Mark, Piece, Rect, Shade, Theme, pieces, polygon_area};

/// All of a picture's marks, its paper first.
#[derive(Clone)]
pub struct Still {
    pub marks: Arc<Vec<Mark>>,
    pub paper: Color,
}

/// From 0 before `start` to 1 after `end`, with no jerk at either.
pub fn eased(progress: f32, start: f32, end: f32) -> f32 {
    let t = ((progress - start) / (end - start)).clamp(0.0, 1.0);
    t * t * (3.0 - 2.0 * t)
}

impl Still {
    pub fn faded(&self, page: Rect, opacity: f32) -> Mark {
        Mark::faded(page, opacity, self.marks.clone())
    }
}

pub fn fade([from, to]: [&Still; 2], page: Rect, progress: f32) -> Vec<Mark> {
    vec![from.faded(page, 1.0), to.faded(page, eased(progress, 0.0, 1.0))]
}

/// One caption leaves its band before the next arrives, since two at once cannot be read.
pub fn relay([from, to]: [&Still; 2], band: Rect, ground: Color, progress: f32) -> Vec<Mark> {
    vec![
        Mark::rect(band, ground),
        from.faded(band, 1.0 - eased(progress, 0.0, 0.5)),
        to.faded(band, eased(progress, 0.5, 1.0)),
    ]
}

/// Turns a page by its bottom right corner, until it has left the screen.
pub fn fold([sheet, beneath]: [&Still; 2], page: Rect, progress: f32, theme: &Theme) -> Vec<Mark> {
    let carried = 1.0 - 2.1 * eased(progress, 0.0, 1.0);
    let Some(crease) = (Fold {
        grab: [1.0; 2],
        to: [carried, 1.0 - 0.8 * (1.0 - carried) - 0.12 * (1.0 - carried).powi(2)],
    })
    .crease(page) else {
        return vec![sheet.faded(page, 1.0)];
    };
    let (flap, mut marks) = (crease.flap(page), vec![beneath.faded(page, 1.0)]);
    // The last of the sheet and of its shadow fades, since a wide page leaves by its far corner.
    let (presence, clip) = (1.0 - eased(progress, 0.86, 1.0), page.grown(Vec2::ONE));
    marks.push(Mark::Group(Group {
        clip: page,
        outline: Some(crease.flat(clip)),
        opacity: presence,
        marks: sheet.marks.clone(),
    }));
    if polygon_area(&flap) > 1.0 {
        let height = (polygon_area(&flap).sqrt() / 16.0).min(page.height() / 26.0);
        let (along, reach) = (crease.normal.perp(), 2.0 * page.size().length());
        let behind = [(-reach, 0.0), (reach, 0.0), (reach, -reach), (-reach, -reach)]
            .map(|(x, y)| crease.point + along * x + crease.normal * y);
        let back = vec![
            Mark::rect(page, sheet.paper.mix(theme.ink, 0.04)),
            Mark::Shade(Shade { polygon: behind.into(), blur: 1.8 * height, color: theme.shadow }),
        ];
        let cast = flap.iter().map(|&corner| corner + vec2(0.15, 0.3) * height).collect();
        marks.push(Mark::Shade(Shade {
            polygon: cast,
            blur: height,
            color: Color { alpha: 0.5 * presence, ..theme.shadow },
        }));
        marks.push(Mark::Group(Group {
            clip: page,
            outline: Some(flap),
            opacity: presence,
            marks: back.into(),
        }));
    }
    marks
}

/// The first picture's pieces, each with the one of the second that it becomes. `page` leaves out the caption.
pub fn pairs([from, to]: [&Still; 2], page: Rect) -> Vec<[Piece; 2]> {
    // Both are read in upright bands, so that neighbours stay neighbours.
    let sorted = |still: &Still| {
        let mut pieces = pieces(&still.marks, page, still.paper);
        pieces.sort_by(|a, b| a.centre().x.total_cmp(&b.centre().x));
        let band = pieces.len().div_ceil(12).max(1);
        pieces
            .chunks_mut(band)
            .for_each(|band| band.sort_by(|a, b| a.centre().y.total_cmp(&b.centre().y)));
        pieces
    };
    let [from, to] = [from, to].map(sorted);
    let count = if from.is_empty() || to.is_empty() { 0 } else { from.len().max(to.len()) };
    (0..count).map(|at| [from[at * from.len() / count], to[at * to.len() / count]]).collect()
}

/// Between pictures that have nothing in common: one breaks into pieces, which fly to make the other.
pub fn scatter(
    [from, to]: [&Still; 2],
    pairs: &[[Piece; 2]],
    page: Rect,
    progress: f32,
) -> Vec<Mark> {
    if pairs.is_empty() {
        return fade([from, to], page, progress);
    }
    let piece = |[a, b]: &[Piece; 2]| {
        let delay = 0.12 * a.centre().x / page.width();
        let way = eased(progress, 0.1 + delay, 0.78 + delay);
        Mark::fill(
            [0, 1, 2, 3].map(|corner| a.corners[corner].lerp(b.corners[corner], way)),
            a.color.mix(b.color, way),
        )
    };
    let mut marks = vec![Mark::rect(page, from.paper.mix(to.paper, eased(progress, 0.0, 1.0)))];
    marks.extend(pairs.iter().map(piece));
    marks.extend([
        from.faded(page, 1.0 - eased(progress, 0.0, 0.3)),
        to.faded(page, eased(progress, 0.7, 1.0)),
    ]);
    marks
}
