//! Sorts a scene's marks into buffers and a short list of draws.
//!
//! Neighbouring marks of one kind share a draw. A group that is translucent or clipped to a polygon
//! gets its own pass, into a texture that is then composited over its parent.

use std::ops::Range;

use glam::{DAffine2, Vec2};
use wgpu::BufferUsages;

use super::Gpu;
use super::instances::{
    ConvexInstance, ImageInstance, MeshInstance, MeshVertex, QuadInstance, RoundedRectInstance,
};
use super::meshes::MeshCache;
use super::stream_buffer::StreamBuffer;
use super::textures::TextureCache;
use super::triangles::TriangleWriter;
use crate::scene::{
    Color, Group, Label, Mark, Quad, Rect, RoundedRect, Scene, Shadow, ShapeInstance, polygon_area,
};

/// The buffers that are refilled in each frame.
pub struct Streams {
    pub quads: StreamBuffer<QuadInstance>,
    pub rounded_rects: StreamBuffer<RoundedRectInstance>,
    pub vertices: StreamBuffer<MeshVertex>,
    pub indices: StreamBuffer<u32>,
    /// The first is always [`MeshInstance::IDENTITY`].
    pub mesh_instances: StreamBuffer<MeshInstance>,
    pub convex_polygons: StreamBuffer<ConvexInstance>,
    pub images: StreamBuffer<ImageInstance>,
}

impl Streams {
    pub fn new(gpu: &Gpu) -> Self {
        Self {
            quads: StreamBuffer::new(gpu, BufferUsages::VERTEX),
            rounded_rects: StreamBuffer::new(gpu, BufferUsages::VERTEX),
            vertices: StreamBuffer::new(gpu, BufferUsages::VERTEX),
            indices: StreamBuffer::new(gpu, BufferUsages::INDEX),
            mesh_instances: StreamBuffer::new(gpu, BufferUsages::VERTEX),
            convex_polygons: StreamBuffer::new(gpu, BufferUsages::VERTEX),
            images: StreamBuffer::new(gpu, BufferUsages::VERTEX),
        }
    }

    fn triangle_count(&self) -> u32 {
        let instances = self.quads.count()
            + self.rounded_rects.count()
            + self.convex_polygons.count()
            + self.images.count();
        2 * instances + self.indices.count() / 3
    }

    fn flush(&mut self, gpu: &Gpu) {
        self.quads.flush(gpu);
        self.rounded_rects.flush(gpu);
        self.vertices.flush(gpu);
        self.indices.flush(gpu);
        self.mesh_instances.flush(gpu);
        self.convex_polygons.flush(gpu);
        self.images.flush(gpu);
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum DrawKind {
    Quads,
    RoundedRects,
    /// Lines and ribbons.
    Strips,
    Shape {
        shape_id: u64,
    },
    Shadows,
    Image {
        bitmap_id: u64,
        has_bars: bool,
    },
    Text,
    /// Composites the result of an earlier pass.
    Layer {
        pass_index: usize,
    },
}

pub struct Draw {
    pub kind: DrawKind,
    /// A range of instances, except that it is of indices for strips, and one text run for text.
    pub range: Range<u32>,
    pub clip: Rect,
}

pub struct Pass {
    pub clear_color: Color,
    pub draws: Vec<Draw>,
}

pub struct Plan {
    /// In the order to run them. The last draws into the target.
    pub passes: Vec<Pass>,
    /// Each holds the labels of one draw.
    pub text_runs: Vec<Vec<Label>>,
    pub triangles: u32,
}

struct Planner<'a> {
    gpu: &'a Gpu,
    streams: &'a mut Streams,
    meshes: &'a mut MeshCache,
    textures: &'a mut TextureCache,
    /// From the scene's pixels to the target's.
    offset: Vec2,
    plan: Plan,
}

impl Plan {
    /// Plans the part of the scene that lies in `tile`.
    pub fn new(
        gpu: &Gpu,
        scene: &Scene,
        tile: Rect,
        streams: &mut Streams,
        meshes: &mut MeshCache,
        textures: &mut TextureCache,
    ) -> Self {
        textures.begin_frame();
        meshes.begin_frame();
        streams.mesh_instances.push(MeshInstance::IDENTITY);
        let plan = Self { passes: Vec::new(), text_runs: Vec::new(), triangles: 0 };
        let mut planner = Planner { gpu, streams, meshes, textures, offset: -tile.min, plan };
        planner.add_pass(&scene.marks, tile.moved(-tile.min), scene.paper);
        let mut plan = planner.plan;
        plan.triangles += streams.triangle_count();
        streams.flush(gpu);
        plan
    }
}

impl Planner<'_> {
    /// Returns the pass's index. The passes of its groups come before it.
    fn add_pass(&mut self, marks: &[Mark], clip: Rect, clear_color: Color) -> usize {
        let mut draws = Vec::new();
        for mark in marks {
            self.add_mark(mark, clip, &mut draws);
        }
        self.plan.passes.push(Pass { clear_color, draws });
        self.plan.passes.len() - 1
    }

    fn add_mark(&mut self, mark: &Mark, clip: Rect, draws: &mut Vec<Draw>) {
        let offset = self.offset;
        match mark {
            Mark::Quad(quad) => {
                let quad = Quad { corners: quad.corners.map(|corner| corner + offset), ..*quad };
                let range = self.streams.quads.push((&quad).into());
                push_or_merge(draws, Draw { kind: DrawKind::Quads, range, clip });
            }
            Mark::RoundedRect(rounded) => {
                let rounded = RoundedRect { rect: rounded.rect.moved(offset), ..*rounded };
                let range = self.streams.rounded_rects.push((&rounded).into());
                push_or_merge(draws, Draw { kind: DrawKind::RoundedRects, range, clip });
            }
            Mark::Line(line) => self.add_strip(|writer| writer.line(line), clip, draws),
            Mark::Ribbon(ribbon) => self.add_strip(|writer| writer.ribbon(ribbon), clip, draws),
            Mark::Shape(instance) => self.add_shape(instance, clip, draws),
            Mark::Image(image) => {
                self.textures.prepare(self.gpu, &image.bitmap);
                let kind = DrawKind::Image {
                    bitmap_id: image.bitmap.id,
                    has_bars: image.bar_colors.is_some(),
                };
                let range = self.streams.images.push(ImageInstance::new(image, offset));
                push_or_merge(draws, Draw { kind, range, clip });
            }
            Mark::Shadow(shadow) => self.add_shadow(shadow, clip, draws),
            Mark::Label(label) => self.add_label(label, clip, draws),
            Mark::Group(group) => self.add_group(group, clip, draws),
        }
    }

    fn add_strip(
        &mut self,
        write: impl FnOnce(&mut TriangleWriter),
        clip: Rect,
        draws: &mut Vec<Draw>,
    ) {
        let Streams { vertices, indices, .. } = &mut *self.streams;
        let first_vertex = vertices.items.len();
        let first_index = indices.count();
        write(&mut TriangleWriter { vertices: &mut vertices.items, indices: &mut indices.items });
        for vertex in &mut vertices.items[first_vertex..] {
            vertex.position = (Vec2::from(vertex.position) + self.offset).into();
        }
        let range = first_index..indices.count();
        push_or_merge(draws, Draw { kind: DrawKind::Strips, range, clip });
    }

    fn add_shape(&mut self, instance: &ShapeInstance, clip: Rect, draws: &mut Vec<Draw>) {
        let ShapeInstance { ref shape, screen_from_shape, fill, stroke, stroke_width } = *instance;
        let index_count = self.meshes.prepare(self.gpu, shape).index_count;
        if index_count == 0 {
            return;
        }
        self.plan.triangles += index_count / 3;
        let target_from_shape =
            DAffine2::from_translation(self.offset.as_dvec2()) * screen_from_shape;
        let instance = MeshInstance::new(target_from_shape, stroke_width, fill, stroke);
        let range = self.streams.mesh_instances.push(instance);
        push_or_merge(draws, Draw { kind: DrawKind::Shape { shape_id: shape.id }, range, clip });
    }

    fn add_shadow(&mut self, shadow: &Shadow, clip: Rect, draws: &mut Vec<Draw>) {
        let Shadow { ref polygon, blur, color } = *shadow;
        let blurred_bounds = Rect::bounding(polygon).grown(Vec2::splat(2.0 * blur + 1.0));
        let bounds = blurred_bounds.moved(self.offset).intersection(clip);
        let instance = ConvexInstance::new(bounds, polygon, self.offset, blur, color);
        let range = self.streams.convex_polygons.push(instance);
        push_or_merge(draws, Draw { kind: DrawKind::Shadows, range, clip });
    }

    fn add_label(&mut self, label: &Label, clip: Rect, draws: &mut Vec<Draw>) {
        let rect = label.rect.moved(self.offset);
        if label.color.alpha <= 0.0 || !rect.grown(Vec2::splat(label.font.size_px)).overlaps(clip) {
            return;
        }
        let runs = &mut self.plan.text_runs;
        let run_index = match draws.last() {
            Some(last) if last.kind == DrawKind::Text && last.clip == clip => last.range.start,
            _ => {
                let index = runs.len() as u32;
                runs.push(Vec::new());
                draws.push(Draw { kind: DrawKind::Text, range: index..index + 1, clip });
                index
            }
        };
        runs[run_index as usize].push(Label { rect, ..label.clone() });
        self.plan.triangles += 2 * label.text.chars().count() as u32;
    }

    fn add_group(&mut self, group: &Group, outer_clip: Rect, draws: &mut Vec<Draw>) {
        let clip = group.clip.rounded().moved(self.offset).intersection(outer_clip);
        let has_no_area =
            group.clip_polygon.as_deref().is_some_and(|outline| polygon_area(outline) < 0.01);
        if group.opacity <= 0.0 || has_no_area || clip.size().min_element() < 1.0 {
            return;
        }
        if group.opacity >= 1.0 && group.clip_polygon.is_none() {
            // A scissor rectangle is enough, so the group needs no pass.
            for mark in group.marks.iter() {
                self.add_mark(mark, clip, draws);
            }
            return;
        }
        let pass_index = self.add_pass(&group.marks, clip, Color::TRANSPARENT);
        let outline = group.clip_polygon.as_deref().unwrap_or_default();
        let tint = Color::from_hex(0xffffff).faded(group.opacity);
        let instance = ConvexInstance::new(clip, outline, self.offset, 0.0, tint);
        let range = self.streams.convex_polygons.push(instance);
        draws.push(Draw { kind: DrawKind::Layer { pass_index }, range, clip });
    }
}

/// Extends the last draw instead of adding one, if the new draw continues it.
fn push_or_merge(draws: &mut Vec<Draw>, draw: Draw) {
    if let Some(last) = draws.last_mut()
        && last.kind == draw.kind
        && last.clip == draw.clip
        && last.range.end == draw.range.start
    {
        last.range.end = draw.range.end;
    } else {
        draws.push(draw);
    }
}
