//! Approximates a picture by some hundreds of coloured quadrilaterals: enough for a thumbnail, or
//! to morph one picture into another.

use std::cmp::Reverse;

use glam::{Vec2, vec2};

use super::{Color, Image, Line, Mark, Quad, Rect, polygon_area};
use crate::util::smallest_by_key;

const MAX_QUADS: usize = 900;
/// An image is sampled at most this many times along each side.
const MAX_IMAGE_SAMPLES: f32 = 48.0;

#[derive(Clone, Copy, Debug)]
pub struct ColoredQuad {
    /// Clockwise, from the corner nearest the top left.
    pub corners: [Vec2; 4],
    pub color: Color,
}

impl ColoredQuad {
    pub fn centre(&self) -> Vec2 {
        self.corners.iter().sum::<Vec2>() / 4.0
    }

    fn area(&self) -> f32 {
        polygon_area(&self.corners)
    }

    fn contrasts_with(&self, background: Color) -> bool {
        self.color.alpha > 0.5
            && self.color.rgb.iter().zip(background.rgb).any(|(a, b)| a.abs_diff(b) > 36)
    }
}

/// The largest quads that contrast with the background, in drawing order. Any that covers a
/// twentieth of the page or more is left out.
pub fn simplify_to_quads(marks: &[Mark], page: Rect, background: Color) -> Vec<ColoredQuad> {
    let mut quads = Vec::new();
    Collector { clip: page, step: page.width() / 60.0, quads: &mut quads }.add_marks(marks);
    let max_area = page.width() * page.height() / 20.0;
    let candidates = quads
        .into_iter()
        .enumerate()
        .filter(|(_, quad)| quad.contrasts_with(background) && quad.area() < max_area);
    let mut largest = smallest_by_key(candidates, MAX_QUADS, |(index, quad)| {
        (Reverse(quad.area().to_bits()), *index)
    });
    largest.sort_by_key(|(index, _)| *index);
    largest.into_iter().map(|(_, quad)| quad).collect()
}

/// Cuts marks into quads.
struct Collector<'a> {
    clip: Rect,
    /// Long marks are cut at about this interval, in pixels.
    step: f32,
    quads: &'a mut Vec<ColoredQuad>,
}

impl Collector<'_> {
    fn add_marks(&mut self, marks: &[Mark]) {
        for mark in marks {
            match mark {
                Mark::Ribbon(ribbon) => self.add_band(&ribbon.rungs, ribbon.color),
                Mark::Line(line) if line.width > self.step / 6.0 && line.points.len() > 1 => {
                    self.add_line(line);
                }
                Mark::Quad(quad) => self.add_split_quad(quad),
                Mark::Image(image) => self.add_image(image),
                Mark::Group(group) if group.opacity > 0.5 => {
                    let clip = group.clip.intersection(self.clip);
                    Collector { clip, step: self.step, quads: self.quads }.add_marks(&group.marks);
                }
                _ => {}
            }
        }
    }

    /// Clamps the corners to the clip, and puts them in the standard order.
    fn add(&mut self, corners: [Vec2; 4], color: Color) {
        let mut corners = corners.map(|corner| corner.min(self.clip.max).max(self.clip.min));
        let is_anticlockwise = (corners[2] - corners[0]).perp_dot(corners[3] - corners[1]) < 0.0;
        if is_anticlockwise {
            corners.reverse();
        }
        let top_left = (0..4)
            .min_by(|&a, &b| corners[a].element_sum().total_cmp(&corners[b].element_sum()))
            .unwrap_or(0);
        corners.rotate_left(top_left);
        if polygon_area(&corners) > 1.0 {
            self.quads.push(ColoredQuad { corners, color });
        }
    }

    fn add_band(&mut self, rungs: &[[Vec2; 2]], color: Color) {
        let mut from = 0;
        for to in 1..rungs.len() {
            if rungs[to][0].distance(rungs[from][0]) >= self.step || to + 1 == rungs.len() {
                self.add([rungs[from][0], rungs[to][0], rungs[to][1], rungs[from][1]], color);
                from = to;
            }
        }
    }

    fn add_line(&mut self, line: &Line) {
        let points = &line.points;
        let rung = |index: usize| {
            let tangent =
                points[(index + 1).min(points.len() - 1)] - points[index.saturating_sub(1)];
            let normal = tangent.perp().normalize_or_zero();
            [-0.5, 0.5].map(|side| points[index] + side * line.width * normal)
        };
        let rungs: Vec<[Vec2; 2]> = (0..points.len()).map(rung).collect();
        self.add_band(&rungs, line.color);
    }

    fn add_split_quad(&mut self, quad: &Quad) {
        let [first, second] = quad.colors;
        if first == second {
            self.add(quad.corners, first);
            return;
        }
        let [a, b, c, d] = quad.corners;
        let split_top = a.lerp(b, quad.split);
        let split_bottom = d.lerp(c, quad.split);
        self.add([a, split_top, split_bottom, d], first);
        self.add([split_top, b, c, split_bottom], second);
    }

    /// Samples the image on a coarse grid.
    fn add_image(&mut self, image: &Image) {
        let [origin, right, _, below] = image.corners;
        let size = vec2(origin.distance(right), origin.distance(below));
        let counts = (size / (1.5 * self.step))
            .ceil()
            .clamp(Vec2::ONE, Vec2::splat(MAX_IMAGE_SAMPLES))
            .min(image.texels.ceil());
        let to_screen = |unit: Vec2| origin + (right - origin) * unit.x + (below - origin) * unit.y;
        for column in 0..counts.x as u16 {
            for row in 0..counts.y as u16 {
                let cell = vec2(column.into(), row.into());
                let texel = ((cell + 0.5) / counts * image.texels).as_uvec2();
                let index = (texel.y * image.bitmap.width + texel.x) as usize;
                let Some(&[r, g, b, alpha]) = image.bitmap.texels.get(index) else { continue };
                let ([from, to], color) = match image.bar_colors {
                    None => ([0.0, 1.0], Color { rgb: [r, g, b], alpha: 1.0 }),
                    // A bar's texel holds its two ends, and whether it lies above zero.
                    Some(colors) => {
                        ([r, g].map(|end| f32::from(end) / 255.0), colors[usize::from(b > 127)])
                    }
                };
                let unit_rect = Rect::from_min_size(
                    (cell + Vec2::X * from) / counts,
                    vec2(to - from, 1.0) / counts,
                );
                self.add(unit_rect.corners().map(to_screen), color.faded(f32::from(alpha) / 255.0));
            }
        }
    }
}
