//! Sorts a scene's marks into buffers and a short list of draws.
//!
//! Neighbouring marks of one kind share a draw. A translucent or slanted group becomes a pass of its own,
//! into a texture that is then laid over its parent.

use std::ops::Range;

use glam::{DAffine2, Vec2};
use wgpu::BufferUsages;

use super::Gpu;
use super::instances::{
    ConvexInstance, ImageInstance, MeshVertex, PanelInstance, Placement, QuadInstance,
};
use super::meshes::{MeshCache, Triangles};
use super::stream_buffer::Stream;
use super::textures::TextureCache;
use crate::scene::{Color, Group, Label, Mark, Panel, Quad, Rect, Scene, polygon_area};

pub struct Streams {
    pub quads: Stream<QuadInstance>,
    pub panels: Stream<PanelInstance>,
    pub vertices: Stream<MeshVertex>,
    pub indices: Stream<u32>,
    /// The first is always [`Placement::AS_GIVEN`].
    pub placements: Stream<Placement>,
    pub convexes: Stream<ConvexInstance>,
    pub images: Stream<ImageInstance>,
}

impl Streams {
    pub fn new(gpu: &Gpu) -> Self {
        Self {
            quads: Stream::new(gpu, BufferUsages::VERTEX),
            panels: Stream::new(gpu, BufferUsages::VERTEX),
            vertices: Stream::new(gpu, BufferUsages::VERTEX),
            indices: Stream::new(gpu, BufferUsages::INDEX),
            placements: Stream::new(gpu, BufferUsages::VERTEX),
            convexes: Stream::new(gpu, BufferUsages::VERTEX),
            images: Stream::new(gpu, BufferUsages::VERTEX),
        }
    }

    fn flush(&mut self, gpu: &Gpu) {
        self.quads.flush(gpu);
        self.panels.flush(gpu);
        self.vertices.flush(gpu);
        self.indices.flush(gpu);
        self.placements.flush(gpu);
        self.convexes.flush(gpu);
        self.images.flush(gpu);
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Quads,
    Panels,
    /// Lines and ribbons; the range is of indices.
    Strips,
    /// The range is of placements.
    Shape(u64),
    Shades,
    /// With its bitmap, and whether that holds bars.
    Image(u64, bool),
    /// The range is one run of labels.
    Text,
    /// The pass with this number, laid over the current one.
    Layer(usize),
}

pub struct Draw {
    pub kind: Kind,
    pub range: Range<u32>,
    pub clip: Rect,
}

pub struct Pass {
    pub clear: Color,
    pub draws: Vec<Draw>,
}

pub struct Plan {
    /// In the order to run them. The last draws into the target.
    pub passes: Vec<Pass>,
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
        streams.placements.items.push(Placement::AS_GIVEN);
        let plan = Self { passes: Vec::new(), text_runs: Vec::new(), triangles: 0 };
        let mut planner = Planner { gpu, streams, meshes, textures, offset: -tile.min, plan };
        planner.pass(&scene.marks, tile.moved(-tile.min), scene.paper);
        let Planner { mut plan, .. } = planner;
        plan.triangles += 2
            * (streams.quads.count()
                + streams.panels.count()
                + streams.convexes.count()
                + streams.images.count());
        plan.triangles += streams.indices.count() / 3;
        streams.flush(gpu);
        plan
    }
}

impl Planner<'_> {
    fn pass(&mut self, marks: &[Mark], clip: Rect, clear: Color) -> usize {
        let mut draws = Vec::new();
        marks.iter().for_each(|mark| self.mark(mark, clip, &mut draws));
        self.plan.passes.push(Pass { clear, draws });
        self.plan.passes.len() - 1
    }

    fn mark(&mut self, mark: &Mark, clip: Rect, draws: &mut Vec<Draw>) {
        let (streams, offset) = (&mut *self.streams, self.offset);
        let (kind, range) = match mark {
            Mark::Quad(quad) => {
                let quad = Quad { corners: quad.corners.map(|corner| corner + offset), ..*quad };
                (Kind::Quads, push(&mut streams.quads, (&quad).into()))
            }
            Mark::Panel(panel) => {
                let panel = Panel { rect: panel.rect.moved(offset), ..*panel };
                (Kind::Panels, push(&mut streams.panels, (&panel).into()))
            }
            Mark::Line(line) => (Kind::Strips, self.strips(|triangles| triangles.line(line))),
            Mark::Ribbon(ribbon) => {
                (Kind::Strips, self.strips(|triangles| triangles.ribbon(ribbon)))
            }
            Mark::Shape(used) => {
                let index_count = self.meshes.prepare(self.gpu, &used.shape).index_count;
                if index_count == 0 {
                    return;
                }
                self.plan.triangles += index_count / 3;
                let placed = DAffine2::from_translation(offset.as_dvec2()) * used.screen_from_shape;
                let placement = Placement::new(placed, used.stroke_width, used.fill, used.stroke);
                (Kind::Shape(used.shape.id), push(&mut streams.placements, placement))
            }
            Mark::Image(image) => {
                self.textures.prepare(self.gpu, &image.bitmap);
                (
                    Kind::Image(image.bitmap.id, image.bars.is_some()),
                    push(&mut streams.images, ImageInstance::new(image, offset)),
                )
            }
            Mark::Shade(shade) => {
                let bounds = Rect::around(&shade.polygon)
                    .grown(Vec2::splat(2.0 * shade.blur + 1.0))
                    .moved(offset)
                    .intersection(clip);
                (
                    Kind::Shades,
                    push(
                        &mut streams.convexes,
                        ConvexInstance::new(
                            bounds,
                            &shade.polygon,
                            offset,
                            shade.blur,
                            shade.color,
                        ),
                    ),
                )
            }
            Mark::Label(label) => return self.label(label, clip, draws),
            Mark::Group(group) => return self.group(group, clip, draws),
        };
        match draws.last_mut() {
            Some(last)
                if last.kind == kind && last.clip == clip && last.range.end == range.start =>
            {
                last.range.end = range.end
            }
            _ => draws.push(Draw { kind, range, clip }),
        }
    }

    fn strips(&mut self, add: impl FnOnce(&mut Triangles)) -> Range<u32> {
        let Streams { vertices, indices, .. } = &mut *self.streams;
        let (first_vertex, first_index) = (vertices.items.len(), indices.count());
        add(&mut Triangles { vertices: &mut vertices.items, indices: &mut indices.items });
        for vertex in &mut vertices.items[first_vertex..] {
            vertex.position = (Vec2::from(vertex.position) + self.offset).into();
        }
        first_index..indices.count()
    }

    fn label(&mut self, label: &Label, clip: Rect, draws: &mut Vec<Draw>) {
        let rect = label.rect.moved(self.offset);
        if label.color.alpha <= 0.0 || !rect.grown(Vec2::splat(label.font.size_px)).overlaps(clip) {
            return;
        }
        let runs = &mut self.plan.text_runs;
        if !draws.last().is_some_and(|last| last.kind == Kind::Text && last.clip == clip) {
            draws.push(Draw {
                kind: Kind::Text,
                range: runs.len() as u32..runs.len() as u32 + 1,
                clip,
            });
            runs.push(Vec::new());
        }
        self.plan.triangles += 2 * label.text.chars().count() as u32;
        if let Some(draw) = draws.last() {
            runs[draw.range.start as usize].push(Label { rect, ..label.clone() });
        }
    }

    fn group(&mut self, group: &Group, outer_clip: Rect, draws: &mut Vec<Draw>) {
        let clip = group.clip.rounded().moved(self.offset).intersection(outer_clip);
        let has_no_area =
            group.outline.as_deref().is_some_and(|outline| polygon_area(outline) < 0.01);
        if group.opacity <= 0.0 || has_no_area || clip.size().min_element() < 1.0 {
            return;
        }
        if group.opacity >= 1.0 && group.outline.is_none() {
            return group.marks.iter().for_each(|mark| self.mark(mark, clip, draws));
        }
        let kind = Kind::Layer(self.pass(&group.marks, clip, Color::CLEAR));
        let (outline, tint) = (
            group.outline.as_deref().unwrap_or_default(),
            Color::hex(0xffffff).faded(group.opacity),
        );
        let range = push(
            &mut self.streams.convexes,
            ConvexInstance::new(clip, outline, self.offset, 0.0, tint),
        );
        draws.push(Draw { kind, range, clip });
    }
}

fn push<T: bytemuck::Pod>(stream: &mut Stream<T>, item: T) -> Range<u32> {
    stream.items.push(item);
    stream.count() - 1..stream.count()
}
