//! Blurred marks as small rasters, computed with the shaders' formulas. PDF has no blur.

use glam::{Vec2, uvec2};

use super::Raster;
use crate::scene::{Color, Rect, RoundedRect, Shadow};

pub fn blurred_rounded_rect(rounded: &RoundedRect, clip: Rect) -> Option<Raster> {
    let RoundedRect { rect, radius, blur, fill, .. } = *rounded;
    let half_size = rect.size() / 2.0;
    let radius = radius.min(half_size.min_element());
    let bounds = rect.grown(Vec2::splat(blur + 1.0)).intersection(clip);
    rasterise(bounds, blur, fill, |point| {
        let from_corner = (point - rect.centre()).abs() - half_size + radius;
        let signed_distance =
            from_corner.max(Vec2::ZERO).length() + from_corner.max_element().min(0.0) - radius;
        (0.5 - signed_distance / (1.0 + 2.0 * blur)).clamp(0.0, 1.0)
    })
}

pub fn blurred_polygon(shadow: &Shadow, clip: Rect) -> Option<Raster> {
    struct Side {
        start: Vec2,
        inward_normal: Vec2,
    }
    let Shadow { ref polygon, blur, color } = *shadow;
    let centre = polygon.iter().sum::<Vec2>() / polygon.len() as f32;
    let mut sides = Vec::new();
    for (&start, &end) in polygon.iter().zip(polygon.iter().cycle().skip(1)) {
        if start.distance(end) > 0.01 {
            let normal = (end - start).perp();
            let inward_normal = normal.normalize() * (centre - start).dot(normal).signum();
            sides.push(Side { start, inward_normal });
        }
    }
    let bounds = Rect::bounding(polygon).grown(Vec2::splat(2.0 * blur + 1.0)).intersection(clip);
    rasterise(bounds, blur, color, |point| {
        let side_coverage = |side: &Side| {
            let depth = side.inward_normal.dot(point - side.start);
            (0.5 + depth / (1.0 + 2.0 * blur)).clamp(0.0, 1.0)
        };
        sides.iter().map(side_coverage).product()
    })
}

/// Samples `linear_coverage`, from 0 to 1, and eases it with a smoothstep. The wider the blur, the
/// fewer the samples. Returns `None` if nothing would be visible.
fn rasterise(
    bounds: Rect,
    blur: f32,
    color: Color,
    linear_coverage: impl Fn(Vec2) -> f32,
) -> Option<Raster> {
    let counts = (bounds.size() / (blur / 3.0).max(1.0)).ceil();
    let is_visible = counts.min_element() >= 1.0 && color.alpha > 0.0;
    if !is_visible {
        return None;
    }
    let width = counts.x as u32;
    let height = counts.y as u32;
    let [r, g, b] = color.rgb;
    let pixel = |index: u32| {
        let centre = uvec2(index % width, index / width).as_vec2() + 0.5;
        let t = linear_coverage(bounds.min + centre / counts * bounds.size());
        [r, g, b, (255.0 * color.alpha * t * t * (3.0 - 2.0 * t)).round() as u8]
    };
    let rgba = (0..width * height).map(pixel).collect();
    Some(Raster { rgba, width, corners: bounds.corners(), is_smooth: true })
}
