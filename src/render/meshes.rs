//! The meshes of shapes.
//!
//! A shape is tessellated by lyon once and kept on the GPU while it is in use. Panning and zooming
//! only change its transform.

use lyon::math::point;
use lyon::path::Polygon;
use lyon::tessellation::{BuffersBuilder, FillOptions, FillTessellator, FillVertex, VertexBuffers};
use wgpu::util::DeviceExt;

use super::Gpu;
use super::instances::MeshVertex;
use super::triangles::{StrokePoint, TriangleWriter};
use crate::scene::Shape;
use crate::util::Map;

/// The colour of every vertex. Each instance multiplies it by its own.
const WHITE: [u8; 4] = [255; 4];
/// Long enough for a level of detail to survive zooming away and back.
const MAX_UNUSED_FRAMES: u64 = 240;

pub struct Mesh {
    pub vertices: wgpu::Buffer,
    pub indices: wgpu::Buffer,
    pub index_count: u32,
    last_used_frame: u64,
}

#[derive(Default)]
pub struct MeshCache {
    /// By shape id.
    meshes: Map<u64, Mesh>,
    frame: u64,
    pub built_this_frame: u32,
}

impl MeshCache {
    pub fn begin_frame(&mut self) {
        self.frame += 1;
        self.built_this_frame = 0;
        self.meshes.retain(|_, mesh| mesh.last_used_frame + MAX_UNUSED_FRAMES > self.frame);
    }

    /// Builds the mesh unless it is cached, and marks it as used.
    pub fn prepare(&mut self, gpu: &Gpu, shape: &Shape) -> &Mesh {
        let mesh = self.meshes.entry(shape.id).or_insert_with(|| {
            self.built_this_frame += 1;
            upload(gpu, &tessellate(shape))
        });
        mesh.last_used_frame = self.frame;
        mesh
    }

    pub fn get(&self, shape_id: u64) -> &Mesh {
        &self.meshes[&shape_id]
    }
}

/// The shape's fill, then its stroke.
fn tessellate(shape: &Shape) -> VertexBuffers<MeshVertex, u32> {
    let mut buffers = VertexBuffers::new();
    let points: Vec<_> =
        shape.fill_polygon.iter().filter(|p| p.is_finite()).map(|p| point(p.x, p.y)).collect();
    let to_vertex =
        |vertex: FillVertex| MeshVertex::fill(vertex.position().to_array().into(), WHITE);
    let polygon = Polygon { points: &points, closed: true };
    let options = FillOptions::non_zero().with_tolerance(1e-4);
    let builder = &mut BuffersBuilder::new(&mut buffers, to_vertex);
    if FillTessellator::new().tessellate_polygon(polygon, &options, builder).is_err() {
        // The stroke alone still shows the shape.
        buffers.clear();
    }
    let points =
        shape.stroke_path.iter().map(|&position| StrokePoint { position, width: 1.0 }).collect();
    let mut writer =
        TriangleWriter { vertices: &mut buffers.vertices, indices: &mut buffers.indices };
    writer.stroke(points, false, WHITE);
    buffers
}

fn upload(gpu: &Gpu, VertexBuffers { vertices, indices }: &VertexBuffers<MeshVertex, u32>) -> Mesh {
    let buffer = |contents: &[u8], usage| {
        gpu.device.create_buffer_init(&wgpu::util::BufferInitDescriptor {
            label: Some("shape"),
            contents,
            usage,
        })
    };
    Mesh {
        vertices: buffer(bytemuck::cast_slice(vertices), wgpu::BufferUsages::VERTEX),
        indices: buffer(bytemuck::cast_slice(indices), wgpu::BufferUsages::INDEX),
        index_count: indices.len() as u32,
        last_used_frame: 0,
    }
}
