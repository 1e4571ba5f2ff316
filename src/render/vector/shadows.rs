//! Blurred edges as small pictures, by the shaders' own formulas. PDF has no blur.

use glam::{Vec2, vec2};

use super::Pixels;
use crate::scene::{Color, Panel, Rect, Shade};

/// `coverage` is from 0 to 1, before its easing.
fn sampled(
    bounds: Rect,
    blur: f32,
    color: Color,
    coverage: impl Fn(Vec2) -> f32,
) -> Option<Pixels> {
    let counts = (bounds.size() / (blur / 3.0).max(1.0)).ceil();
    let [r, g, b] = color.rgb;
    let pixel = |at: u32| {
        let covered = coverage(
            bounds.min
                + (vec2((at % counts.x as u32) as f32, (at / counts.x as u32) as f32) + 0.5)
                    / counts
                    * bounds.size(),
        );
        [r, g, b, (255.0 * color.alpha * covered * covered * (3.0 - 2.0 * covered)).round() as u8]
    };
    (counts.min_element() >= 1.0 && color.alpha > 0.0).then(|| Pixels {
        rgba: (0..counts.x as u32 * counts.y as u32).map(pixel).collect(),
        width: counts.x as u32,
        corners: bounds.corners(),
        is_smooth: true,
    })
}

pub fn of_panel(panel: &Panel, clip: Rect) -> Option<Pixels> {
    let (half, blur) = (panel.rect.size() / 2.0, panel.blur);
    let radius = panel.radius.min(half.min_element());
    sampled(panel.rect.grown(Vec2::splat(blur + 1.0)).intersection(clip), blur, panel.fill, |at| {
        let corner = (at - panel.rect.centre()).abs() - half + radius;
        let outside = corner.max(Vec2::ZERO).length() + corner.max_element().min(0.0) - radius;
        (0.5 - outside / (1.0 + 2.0 * blur)).clamp(0.0, 1.0)
    })
}

pub fn of_shade(Shade { polygon, blur, color }: &Shade, clip: Rect) -> Option<Pixels> {
    let middle = polygon.iter().sum::<Vec2>() / polygon.len() as f32;
    let sides = polygon
        .iter()
        .zip(polygon.iter().cycle().skip(1))
        .filter(|(from, to)| from.distance(**to) > 0.01);
    let inward = |(&from, &to): (&Vec2, &Vec2)| {
        (from, (to - from).perp().normalize() * (middle - from).dot((to - from).perp()).signum())
    };
    let sides: Vec<(Vec2, Vec2)> = sides.map(inward).collect();
    let bounds = Rect::around(polygon).grown(Vec2::splat(2.0 * blur + 1.0)).intersection(clip);
    sampled(bounds, *blur, *color, |at| {
        sides
            .iter()
            .map(|(from, inward)| {
                (0.5 + inward.dot(at - *from) / (1.0 + 2.0 * blur)).clamp(0.0, 1.0)
            })
            .product()
    })
}
