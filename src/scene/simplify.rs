//! A picture as some hundreds of coloured quadrilaterals: enough for a thumbnail, or to fly from
//! one picture to another.

use glam::{Vec2, vec2};

use super::{Color, Mark, Rect, polygon_area};

const MOST: usize = 900;

#[derive(Clone, Copy, Debug)]
pub struct Piece {
    /// Clockwise, from the corner nearest the top left.
    pub corners: [Vec2; 4],
    pub color: Color,
}

impl Piece {
    pub fn centre(&self) -> Vec2 {
        self.corners.iter().sum::<Vec2>() / 4.0
    }
}

/// The largest that stand out from the paper, in the order of drawing.
pub fn pieces(marks: &[Mark], page: Rect, paper: Color) -> Vec<Piece> {
    let mut found = Vec::new();
    gather(marks, page, page.width() / 60.0, &mut found);
    let size = |piece: &Piece| polygon_area(&piece.corners);
    let stands_out = |piece: &Piece| {
        piece.color.alpha > 0.5
            && piece.color.rgb.iter().zip(paper.rgb).any(|(a, b)| a.abs_diff(b) > 36)
    };
    let found = found.into_iter().enumerate().filter(|(_, piece)| {
        stands_out(piece) && size(piece) < page.width() * page.height() / 20.0
    });
    let mut largest = crate::util::smallest_by_key(found, MOST, |(at, piece)| {
        (std::cmp::Reverse(size(piece).to_bits()), *at)
    });
    largest.sort_by_key(|(at, _)| *at);
    largest.into_iter().map(|(_, piece)| piece).collect()
}

/// Long marks are cut about every `step` pixels.
fn gather(marks: &[Mark], clip: Rect, step: f32, pieces: &mut Vec<Piece>) {
    for mark in marks {
        let mut add = |corners: [Vec2; 4], color: Color| {
            let mut corners = corners.map(|corner| corner.min(clip.max).max(clip.min));
            ((corners[2] - corners[0]).perp_dot(corners[3] - corners[1]) < 0.0)
                .then(|| corners.reverse());
            let first = (0..4)
                .min_by(|&a, &b| corners[a].element_sum().total_cmp(&corners[b].element_sum()))
                .unwrap_or(0);
            corners.rotate_left(first);
            pieces.extend((polygon_area(&corners) > 1.0).then_some(Piece { corners, color }));
        };
        let mut band = |rungs: &[[Vec2; 2]], color: Color| {
            let mut from = 0;
            for to in 1..rungs.len() {
                if rungs[to][0].distance(rungs[from][0]) >= step || to + 1 == rungs.len() {
                    add([rungs[from][0], rungs[to][0], rungs[to][1], rungs[from][1]], color);
                    from = to;
                }
            }
        };
        match mark {
            Mark::Ribbon(ribbon) => band(&ribbon.rungs, ribbon.color),
            Mark::Line(line) if line.width > step / 6.0 && line.points.len() > 1 => {
                let way = |at: usize| {
                    line.points[(at + 1).min(line.points.len() - 1)]
                        - line.points[at.saturating_sub(1)]
                };
                let rung = |(at, point): (usize, &Vec2)| {
                    [-0.5, 0.5]
                        .map(|side| *point + side * line.width * way(at).perp().normalize_or_zero())
                };
                band(&line.points.iter().enumerate().map(rung).collect::<Vec<_>>(), line.color);
            }
            Mark::Quad(quad) => {
                let [a, b, c, d] = quad.corners;
                let (top, bottom) = (a.lerp(b, quad.split), d.lerp(c, quad.split));
                match quad.colors {
                    [first, second] if first == second => add(quad.corners, first),
                    [first, second] => {
                        [([a, top, bottom, d], first), ([top, b, c, bottom], second)]
                            .into_iter()
                            .for_each(|(corners, color)| add(corners, color))
                    }
                }
            }
            Mark::Image(image) => {
                let [origin, right, _, below] = image.corners;
                let counts = (vec2(origin.distance(right), origin.distance(below)) / (1.5 * step))
                    .ceil()
                    .clamp(Vec2::ONE, Vec2::splat(48.0))
                    .min(image.texels.ceil());
                for cell in (0..counts.x as u16)
                    .flat_map(|x| (0..counts.y as u16).map(move |y| vec2(x.into(), y.into())))
                {
                    let texel = ((cell + 0.5) / counts * image.texels).as_uvec2();
                    let Some(&[r, g, b, alpha]) =
                        image.bitmap.texels.get((texel.y * image.bitmap.width + texel.x) as usize)
                    else {
                        continue;
                    };
                    let ([from, to], color) = match image.bars {
                        None => ([0.0, 1.0], Color { rgb: [r, g, b], alpha: 1.0 }),
                        // A bar's texel holds its two ends, and whether it lies above zero.
                        Some(colors) => {
                            ([r, g].map(|end| f32::from(end) / 255.0), colors[usize::from(b > 127)])
                        }
                    };
                    let corners = Rect::sized(
                        (cell + Vec2::X * from) / counts,
                        vec2(to - from, 1.0) / counts,
                    )
                    .corners()
                    .map(|at| origin + (right - origin) * at.x + (below - origin) * at.y);
                    add(corners, color.faded(f32::from(alpha) / 255.0));
                }
            }
            Mark::Group(group) if group.opacity > 0.5 => {
                gather(&group.marks, group.clip.intersection(clip), step, pieces)
            }
            _ => {}
        }
    }
}
