//! Triangles for shapes, lines and ribbons.
//!
//! A shape is tessellated by lyon once and kept on the GPU while it is in use; pan and zoom only
//! change its placement. Lines and ribbons change with every frame and are simple strips, so
//! they are written out directly.

use glam::Vec2;
use lyon::math::point;
use lyon::path::Polygon;
use lyon::tessellation::{BuffersBuilder, FillOptions, FillTessellator, FillVertex, VertexBuffers};
use wgpu::util::DeviceExt;

use super::Gpu;
use super::instances::MeshVertex;
use crate::scene::{Line, Ribbon, Shape};
use crate::util::Map;

const WHITE: [u8; 4] = [255; 4];
/// In pixels: how far an edge may move when points are left out. A ribbon's edges lie under lines.
const LINE_TOLERANCE: f32 = 0.1;
const RIBBON_TOLERANCE: f32 = 0.25;
/// The cosine of the sharpest angle that the shader's mitre fills.
const HAIRPIN: f32 = 0.6;
/// Long enough for a level of detail to survive a zoom there and back.
const FRAMES_KEPT: u64 = 240;

pub struct Triangles<'a> {
    pub vertices: &'a mut Vec<MeshVertex>,
    pub indices: &'a mut Vec<u32>,
}

impl Triangles<'_> {
    pub fn line(&mut self, line: &Line) {
        let needed = needed(line.points.len(), LINE_TOLERANCE, |[from, at, to]| {
            astray([from, at, to].map(|at| line.points[at]))
        });
        if line.width > 0.0 {
            let points = needed.map(|at| (line.points[at], line.width)).collect();
            self.stroke(points, line.is_closed, line.color.premultiplied());
        }
    }

    pub fn ribbon(&mut self, ribbon: &Ribbon) {
        let color = ribbon.color.premultiplied();
        let side =
            |places: [usize; 3], side: usize| astray(places.map(|at| ribbon.rungs[at][side]));
        let tolerance = if ribbon.is_thread { LINE_TOLERANCE } else { RIBBON_TOLERANCE };
        let rungs =
            needed(ribbon.rungs.len(), tolerance, |places| side(places, 0).max(side(places, 1)))
                .map(|at| ribbon.rungs[at]);
        if ribbon.is_thread {
            self.stroke(rungs.map(|[a, b]| (a.midpoint(b), a.distance(b))).collect(), false, color);
        } else {
            self.strip(rungs.map(|rung| rung.map(|end| filled(end, color))));
        }
    }

    /// Each point comes with the width there.
    fn stroke(&mut self, mut points: Vec<(Vec2, f32)>, is_closed: bool, color: [u8; 4]) {
        points.dedup_by_key(|(point, _)| *point);
        let count = points.len();
        if count < 2 {
            return;
        }
        self.strip((0..count + usize::from(is_closed)).flat_map(|index| {
            let at = if index == count { 0 } else { index };
            let (here, width) = points[at];
            let mut to_previous = points[at.checked_sub(1).unwrap_or(count - 1)].0 - here;
            let mut to_next = points.get(at + 1).unwrap_or(&points[0]).0 - here;
            if !is_closed && index == 0 {
                to_previous = -to_next;
            } else if !is_closed && index == count - 1 {
                to_next = -to_previous;
            }
            let rung = |to_previous: Vec2, to_next: Vec2| {
                let (to_previous, to_next) = (to_previous.into(), to_next.into());
                [-0.5, 0.5].map(|side| MeshVertex {
                    to_previous,
                    to_next,
                    offset_px: side * width,
                    ..filled(here, color)
                })
            };
            // A mitre that is cut short would pinch the line, so a hairpin ends it and starts again.
            let dot = to_previous.dot(to_next);
            match dot > 0.0
                && dot * dot
                    > HAIRPIN.powi(2) * to_previous.length_squared() * to_next.length_squared()
            {
                true => [Some(rung(to_previous, -to_previous)), Some(rung(-to_next, to_next))],
                false => [Some(rung(to_previous, to_next)), None],
            }
            .into_iter()
            .flatten()
        }));
    }

    fn strip(&mut self, rungs: impl Iterator<Item = [MeshVertex; 2]>) {
        for (index, rung) in rungs.enumerate() {
            let at = self.vertices.len() as u32;
            self.vertices.extend(rung);
            if index > 0 {
                self.indices.extend([at - 2, at - 1, at, at, at - 1, at + 1]);
            }
        }
    }
}

/// The square of the middle point's distance from the line between the others.
fn astray([from, at, to]: [Vec2; 3]) -> f32 {
    let (chord, offset) = (to - from, at - from);
    let along = offset.dot(chord) / chord.length_squared().max(f32::MIN_POSITIVE);
    (offset - chord * along.clamp(0.0, 1.0)).length_squared()
}

/// The places of the points that a curve needs, by Douglas and Peucker's method. A software
/// rasteriser spends longer on a thin triangle than on its pixels.
fn needed(
    count: usize,
    tolerance: f32,
    astray: impl Fn([usize; 3]) -> f32,
) -> impl Iterator<Item = usize> {
    // Short stretches keep the search from growing with the square of the length.
    const STRETCH: usize = 24;
    let (mut from, mut ends) = (0, Vec::new());
    let next = move || loop {
        let to = ends.pop().unwrap_or((from + STRETCH).min(count.saturating_sub(1)));
        let farthest = (from + 1..to)
            .map(|at| (at, astray([from, at, to])))
            .reduce(|a, b| if b.1 > a.1 { b } else { a });
        match farthest.filter(|(_, square)| *square > tolerance * tolerance) {
            Some((at, _)) => ends.extend([to, at]),
            None => return (std::mem::replace(&mut from, to) < to).then_some(to),
        }
    };
    (0..count.min(1)).chain(std::iter::from_fn(next))
}

fn filled(position: Vec2, color: [u8; 4]) -> MeshVertex {
    MeshVertex {
        position: position.into(),
        to_previous: [0.0; 2],
        to_next: [0.0; 2],
        offset_px: 0.0,
        color,
    }
}

pub struct Mesh {
    pub vertices: wgpu::Buffer,
    pub indices: wgpu::Buffer,
    pub index_count: u32,
    last_used: u64,
}

#[derive(Default)]
pub struct MeshCache {
    meshes: Map<u64, Mesh>,
    frame: u64,
    /// Shapes tessellated since the frame began.
    pub built: u32,
}

impl MeshCache {
    pub fn begin_frame(&mut self) {
        self.frame += 1;
        self.built = 0;
        self.meshes.retain(|_, mesh| mesh.last_used + FRAMES_KEPT > self.frame);
    }

    pub fn prepare(&mut self, gpu: &Gpu, shape: &Shape) -> &Mesh {
        let mesh = self.meshes.entry(shape.id).or_insert_with(|| {
            self.built += 1;
            upload(gpu, shape)
        });
        mesh.last_used = self.frame;
        mesh
    }

    pub fn get(&self, shape_id: u64) -> &Mesh {
        &self.meshes[&shape_id]
    }
}

fn upload(gpu: &Gpu, shape: &Shape) -> Mesh {
    let mut buffers: VertexBuffers<MeshVertex, u32> = VertexBuffers::new();
    let points: Vec<_> =
        shape.area.iter().filter(|p| p.is_finite()).map(|p| point(p.x, p.y)).collect();
    let to_vertex = |vertex: FillVertex| filled(vertex.position().to_array().into(), WHITE);
    let polygon = Polygon { points: &points, closed: true };
    let options = FillOptions::non_zero().with_tolerance(1e-4);
    let builder = &mut BuffersBuilder::new(&mut buffers, to_vertex);
    if FillTessellator::new().tessellate_polygon(polygon, &options, builder).is_err() {
        // The edge alone still tells the shape.
        buffers.clear();
    }
    let VertexBuffers { mut vertices, mut indices } = buffers;
    Triangles { vertices: &mut vertices, indices: &mut indices }.stroke(
        shape.edge.iter().map(|&point| (point, 1.0)).collect(),
        false,
        WHITE,
    );
    let buffer = |contents: &[u8], usage| {
        gpu.device.create_buffer_init(&wgpu::util::BufferInitDescriptor {
            label: Some("shape"),
            contents,
            usage,
        })
    };
    Mesh {
        vertices: buffer(bytemuck::cast_slice(&vertices), wgpu::BufferUsages::VERTEX),
        indices: buffer(bytemuck::cast_slice(&indices), wgpu::BufferUsages::INDEX),
        index_count: indices.len() as u32,
        last_used: 0,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_curve_keeps_its_ends_and_corners_and_loses_what_lies_between() {
        let points: Vec<Vec2> =
            (0..20_u8).map(|x| Vec2::new(x.into(), x.abs_diff(7).into())).collect();
        let kept = |count| {
            needed(count, 0.1, |places| astray(places.map(|at| points[at]))).collect::<Vec<_>>()
        };
        assert_eq!([0, 1, 2, 20].map(kept), [vec![], vec![0], vec![0, 1], vec![0, 7, 19]]);
    }
}
