//! Draws a transition graph as a ring of any size, with less detail when it is small.
//!
//! Distances from the centre are shares of the ring's radius.

use glam::Vec2;

use super::colors;
use super::paint::{PaintContext, bordered};
use crate::scene::{Color, Mark, Rect};
use crate::views::gaze::layout::{ANCHOR_RADIUS, Ring, RingShape, TransitionArc, lerp};

/// The inner and the outer edge of the areas' band, for one graph and for a diff.
const SINGLE_BAND: [f32; 2] = [0.85, 1.0];
const DIFF_BAND: [f32; 2] = [0.785, 0.915];
/// The edges of a diff's inner and outer ring, which lie on each side of the areas' band.
const SIDE_BANDS: [[f32; 2]; 2] = [[0.715, 0.77], [0.93, 0.985]];
/// In points. A smaller ring has neither a diff's two rings nor lines between its sectors.
const MIN_RADIUS_FOR_DETAIL: f32 = 44.0;
/// In points.
const MIN_RADIUS_FOR_ANCHORS: f32 = 58.0;

/// A filled circle, `size` times as large as the ring.
pub fn disc(ring: Ring, size: f32, color: Color) -> Mark {
    let rect = Rect::from_centre_size(ring.centre, Vec2::splat(2.0 * size * ring.radius));
    Mark::rounded_rect(rect, size * ring.radius, color)
}

/// `background` is the colour behind the ring.
pub fn draw(
    paint: &PaintContext,
    ring: Ring,
    shape: &RingShape,
    background: Color,
    marks: &mut Vec<Mark>,
) {
    let radius_points = ring.radius / paint.frame.scale;
    let has_detail = radius_points >= MIN_RADIUS_FOR_DETAIL;
    draw_arcs(paint, ring, shape, marks);
    draw_sectors(paint, ring, shape, background, has_detail, marks);
    if has_detail {
        draw_separators(ring, shape, background, marks);
    }
    if radius_points >= MIN_RADIUS_FOR_ANCHORS {
        draw_anchors(ring, shape, paint.frame.scale, marks);
    }
}

/// Draws as many of the thickest arcs as the ring's size allows, with highlighted ones on top.
fn draw_arcs(paint: &PaintContext, ring: Ring, shape: &RingShape, marks: &mut Vec<Mark>) {
    let radius_points = ring.radius / paint.frame.scale;
    let max_arcs = (radius_points * radius_points / 70.0) as usize;
    let arcs = &shape.arcs[shape.arcs.len().saturating_sub(max_arcs)..];
    let segments = (1.6 * ring.radius.sqrt()).clamp(4.0, 40.0) as u8;
    let line = |arc: &TransitionArc, opacity: f32| {
        let diff_color = colors::difference_color(paint.frame.theme, arc.difference);
        let color = paint.area_color(arc.route[0]).mix(diff_color, shape.diff_amount);
        // Thin arcs stay visible, yet one that morphs away still shrinks to nothing.
        let width = ring.arc_width(arc).max(0.7 * (10.0 * arc.weight).min(1.0));
        Mark::line(ring.arc_points(shape, arc.route, segments), width, color.faded(opacity))
    };
    match paint.highlight {
        None => marks.extend(arcs.iter().map(|arc| line(arc, 0.8))),
        Some(highlight) => {
            let is_highlighted = |arc: &&TransitionArc| highlight.includes_route(arc.route);
            marks.extend(arcs.iter().filter(|arc| !is_highlighted(arc)).map(|arc| line(arc, 0.1)));
            marks.extend(arcs.iter().filter(is_highlighted).map(|arc| line(arc, 1.0)));
        }
    }
}

fn draw_sectors(
    paint: &PaintContext,
    ring: Ring,
    shape: &RingShape,
    background: Color,
    has_detail: bool,
    marks: &mut Vec<Mark>,
) {
    let edges = if has_detail {
        [0, 1].map(|edge| lerp([SINGLE_BAND[edge], DIFF_BAND[edge]], shape.diff_amount))
    } else {
        [lerp(ANCHOR_RADIUS, shape.diff_amount).max(0.78), 1.0]
    };
    let has_side_rings = has_detail && shape.diff_amount > 0.0;
    let area_count = paint.study().areas.len() as u16;
    for (sector, area) in shape.sectors.iter().zip(0..area_count) {
        let dimming = if paint.is_dimmed(area) { 0.6 } else { 0.0 };
        let color = paint.area_color(area).mix(background, dimming);
        marks.extend(band(ring, sector.start, sector.sweep, edges, color));
        if !has_side_rings {
            continue;
        }
        for (side, side_edges) in SIDE_BANDS.into_iter().enumerate() {
            let color = colors::side_color(paint.frame.theme, side)
                .mix(background, 0.5 * (1.0 - sector.side_shades[side]))
                .mix(background, dimming)
                .faded(shape.diff_amount);
            marks.extend(band(ring, sector.start, sector.side_sweeps[side], side_edges, color));
        }
    }
}

/// A part of an annulus, as a thick line. None if it is too short to see.
fn band(
    ring: Ring,
    start: f32,
    sweep: f32,
    [inner, outer]: [f32; 2],
    color: Color,
) -> Option<Mark> {
    // With this many segments, the chords stay within a fifth of a pixel of the circle.
    let segments = (sweep * 5.0 * ring.radius.sqrt()).ceil().max(1.0) as u16;
    let point = |step: u16| {
        ring.point(start + sweep * f32::from(step) / f32::from(segments), inner.midpoint(outer))
    };
    let is_visible = sweep * ring.radius > 0.02;
    is_visible.then(|| {
        let points: Vec<Vec2> = (0..=segments).map(point).collect();
        Mark::line(points, (outer - inner) * ring.radius, color)
    })
}

/// Lines in the background colour, which separate the sectors and smooth their ends.
fn draw_separators(ring: Ring, shape: &RingShape, background: Color, marks: &mut Vec<Mark>) {
    let innermost = lerp([SINGLE_BAND[0], SIDE_BANDS[0][0]], shape.diff_amount);
    let width = (ring.radius / 110.0).max(1.0);
    for sector in &shape.sectors {
        if sector.sweep > 0.0 && sector.sweep < 1.0 {
            let ends =
                [innermost - 0.005, 1.005].map(|distance| ring.point(sector.start, distance));
            marks.push(Mark::line(ends, width, background));
        }
    }
}

#[derive(Clone, Copy, Default)]
struct UsedAnchors {
    outgoing: bool,
    incoming: bool,
}

/// A black dot where transitions leave an area and a white one where they arrive, in both themes.
fn draw_anchors(ring: Ring, shape: &RingShape, scale: f32, marks: &mut Vec<Mark>) {
    let mut used = vec![UsedAnchors::default(); shape.sectors.len()];
    for arc in shape.arcs.iter().filter(|arc| arc.weight > 0.01) {
        let [from, to] = arc.route;
        used[usize::from(from)].outgoing = true;
        used[usize::from(to)].incoming = true;
    }
    let black = Color::from_hex(colors::ANCHOR_BLACK);
    let white = Color::from_hex(colors::WHITE);
    for ((used, sector), area) in used.into_iter().zip(&shape.sectors).zip(0..) {
        let size = (0.062 * ring.radius).min(2.6 * sector.sweep * ring.radius).max(3.5 * scale);
        let dot = |centre: Vec2, fill: Color, border: Color| {
            let rect = Rect::from_centre_size(centre, Vec2::splat(size));
            let border_width = (rect.width() / 11.0).max(0.6 * scale);
            bordered(rect, rect.width() / 2.0, fill, border, border_width)
        };
        if used.outgoing {
            marks.push(dot(ring.outgoing_anchor(shape, area), black, white));
        }
        if used.incoming {
            marks.push(dot(ring.incoming_anchor(shape, area), white, black));
        }
    }
}
