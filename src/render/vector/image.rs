//! A bitmap's cells: shapes where they are large enough to tell apart, and otherwise a picture.

use std::collections::BTreeMap;

use glam::{Vec2, vec2};

use super::{Pen, Pixels};
use crate::scene::{Color, Image, Rect};

/// In pixels: the least cell that is a shape, and the spacing of the hatching.
const LEAST_CELL: f32 = 4.0;
const HATCH: f32 = 6.0;

pub fn draw(image: &Image, clip: Rect, pen: &mut impl Pen) {
    let ([origin, right, _, below], bitmap) = (image.corners, &image.bitmap);
    let (across, down) = ((right - origin) / image.texels.x, (below - origin) / image.texels.y);
    let (bounds, is_upright) =
        (Rect::around(&image.corners).intersection(clip), across.y == 0.0 && down.x == 0.0);
    let point =
        |x: f32, y: f32| origin + across * x.min(image.texels.x) + down * y.min(image.texels.y);
    // On screen, a pixel belongs to the cell that holds its middle.
    let part = |[left, right]: [f32; 2], y: f32| {
        [point(left, y), point(right, y), point(right, y + 1.0), point(left, y + 1.0)]
            .map(|corner| if is_upright { corner.round() } else { corner })
            .to_vec()
    };
    if bounds.size().min_element() <= 0.0 {
        return;
    }
    if image.bars.is_none() && across.length().min(down.length()) < LEAST_CELL {
        let ([r, g, b], rows) =
            (image.hatch.rgb, (bitmap.texels.len() as u32 / bitmap.width) as f32);
        let rgba =
            bitmap
                .texels
                .iter()
                .map(|&texel| {
                    if texel[3] == 0 { [r, g, b, (70.0 * image.hatch.alpha) as u8] } else { texel }
                })
                .collect();
        let (wide, high) = (across * bitmap.width as f32, down * rows);
        pen.begin(&[image.corners.into()], 1.0);
        pen.pixels(&Pixels {
            rgba,
            width: bitmap.width,
            corners: [origin, origin + wide, origin + wide + high, origin + high],
            is_smooth: false,
        });
        return pen.end();
    }

    // By layer and colour, so that each colour is one shape.
    let (mut shapes, mut missing) = (BTreeMap::<(u8, [u8; 3]), Vec<Vec<Vec2>>>::new(), Vec::new());
    for (texels, y) in bitmap.texels.chunks(bitmap.width as usize).zip((0_u16..).map(f32::from)) {
        let mut x = 0.0;
        for run in texels.chunk_by(|a, b| a == b && image.bars.is_none()) {
            let (span, [first, second, third, alpha]) = ([x, x + run.len() as f32], run[0]);
            let cell = part(span, y);
            x = span[1];
            match image.bars {
                _ if !Rect::around(&cell).overlaps(clip) => {}
                _ if alpha == 0 => missing.push(cell),
                None => shapes.entry((0, [first, second, third])).or_default().push(cell),
                Some([below, above, ground]) => {
                    let margin = 1.0 / across.length();
                    let ends = [first, second].map(|end| {
                        span[0] + margin + f32::from(end) / 255.0 * (1.0 - 2.0 * margin)
                    });
                    shapes.entry((0, ground.rgb)).or_default().push(cell);
                    shapes.entry((1, if third > 0 { above } else { below }.rgb)).or_default().push(
                        vec![
                            point(ends[0], y),
                            point(ends[1], y),
                            point(ends[1], y + 1.0),
                            point(ends[0], y + 1.0),
                        ],
                    );
                }
            }
        }
    }
    shapes
        .into_iter()
        .for_each(|((_, rgb), polygons)| pen.fill(&polygons, Color { rgb, alpha: 1.0 }));
    if !missing.is_empty() {
        pen.begin(&missing, 1.0);
        let sums = (bounds.min.element_sum() / HATCH).floor() as i32
            ..=(bounds.max.element_sum() / HATCH).ceil() as i32;
        for sum in sums.map(|line| (line as f32 + 0.5) * HATCH) {
            pen.stroke(
                &[bounds.min.y - 1.0, bounds.max.y + 1.0].map(|y| vec2(sum - y, y)),
                false,
                1.1,
                image.hatch,
            );
        }
        pen.end();
    }
}
