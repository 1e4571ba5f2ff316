//! Holds every GPU object, and records a scene's draws. Dropping it frees them all.

use glam::UVec2;

use super::meshes::MeshCache;
use super::pipelines::{Pipelines, bind, bind_texture};
use super::plan::{Draw, DrawKind, Pass, Plan, Streams};
use super::text::TextPainter;
use super::textures::TextureCache;
use super::{Fonts, Gpu};
use crate::scene::{Rect, Scene};

/// The amount of work in one frame.
#[derive(Clone, Copy, Debug, Default)]
pub struct FrameStats {
    pub draws: u32,
    pub triangles: u32,
    pub meshes_built: u32,
}

/// A texture of the target's size, into which a group is drawn.
struct Layer {
    view: wgpu::TextureView,
    bind_group: wgpu::BindGroup,
}

pub struct Renderer {
    pub gpu: Gpu,
    format: wgpu::TextureFormat,
    pipelines: Pipelines,
    streams: Streams,
    meshes: MeshCache,
    textures: TextureCache,
    text: TextPainter,
    /// Holds the target's size for the shaders.
    screen_uniform: wgpu::Buffer,
    screen_bind_group: wgpu::BindGroup,
    layers: Vec<Layer>,
    target_size: [u32; 2],
}

impl Renderer {
    /// `format` must not be an sRGB one: colours are blended as they are written.
    pub fn new(gpu: Gpu, format: wgpu::TextureFormat) -> Self {
        let pipelines = Pipelines::new(&gpu, format);
        let screen_uniform = gpu.device.create_buffer(&wgpu::BufferDescriptor {
            label: Some("screen"),
            size: 16,
            usage: wgpu::BufferUsages::UNIFORM | wgpu::BufferUsages::COPY_DST,
            mapped_at_creation: false,
        });
        Self {
            screen_bind_group: bind(
                &gpu,
                &pipelines.screen_layout,
                screen_uniform.as_entire_binding(),
            ),
            streams: Streams::new(&gpu),
            meshes: MeshCache::default(),
            textures: TextureCache::new(&pipelines.texture_layout),
            text: TextPainter::new(&gpu, format),
            layers: Vec::new(),
            target_size: [0; 2],
            gpu,
            format,
            pipelines,
            screen_uniform,
        }
    }

    /// Records the drawing of the scene into `target`, whose top left shows the pixel `origin`.
    pub fn record(
        &mut self,
        scene: &Scene,
        fonts: &Fonts,
        target: &wgpu::TextureView,
        origin: UVec2,
    ) -> (wgpu::CommandEncoder, FrameStats) {
        let size = [target.texture().width(), target.texture().height()];
        self.resize(size);
        let tile = Rect::from_min_size(origin.as_vec2(), UVec2::from(size).as_vec2());
        let plan = Plan::new(
            &self.gpu,
            scene,
            tile,
            &mut self.streams,
            &mut self.meshes,
            &mut self.textures,
        );
        if self.text.needs_reset() {
            self.text = TextPainter::new(&self.gpu, self.format);
        }
        self.text.prepare(&self.gpu, fonts, size, &plan.text_runs);
        // Every pass but the last draws into a layer.
        let layer_count = plan.passes.len() - 1;
        self.ensure_layers(layer_count);

        let mut encoder = self.gpu.device.create_command_encoder(&Default::default());
        for (index, pass) in plan.passes.iter().enumerate() {
            let view = if index < layer_count { &self.layers[index].view } else { target };
            self.record_pass(pass, view, &mut encoder);
        }
        let draws = plan.passes.iter().map(|pass| pass.draws.len() as u32).sum();
        (
            encoder,
            FrameStats {
                draws,
                triangles: plan.triangles,
                meshes_built: self.meshes.built_this_frame,
            },
        )
    }

    fn resize(&mut self, size: [u32; 2]) {
        if size == self.target_size {
            return;
        }
        self.target_size = size;
        self.layers.clear();
        let size_px = size.map(|side| side as f32);
        self.gpu.queue.write_buffer(&self.screen_uniform, 0, bytemuck::cast_slice(&size_px));
    }

    fn ensure_layers(&mut self, count: usize) {
        while self.layers.len() < count {
            let usage = wgpu::TextureUsages::TEXTURE_BINDING;
            let texture = self.gpu.create_target(self.target_size, self.format, usage);
            let view = texture.create_view(&Default::default());
            let bind_group = bind_texture(&self.gpu, &self.pipelines.texture_layout, &view);
            self.layers.push(Layer { view, bind_group });
        }
    }

    fn record_pass(
        &self,
        pass: &Pass,
        view: &wgpu::TextureView,
        encoder: &mut wgpu::CommandEncoder,
    ) {
        let [r, g, b, a] =
            pass.clear_color.premultiplied().map(|channel| f64::from(channel) / 255.0);
        let attachment = wgpu::RenderPassColorAttachment {
            view,
            depth_slice: None,
            resolve_target: None,
            ops: wgpu::Operations {
                load: wgpu::LoadOp::Clear(wgpu::Color { r, g, b, a }),
                store: wgpu::StoreOp::Store,
            },
        };
        let mut render_pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            color_attachments: &[Some(attachment)],
            ..Default::default()
        });
        for draw in &pass.draws {
            self.record_draw(draw, &mut render_pass);
        }
    }

    fn record_draw(&self, Draw { kind, range, clip }: &Draw, pass: &mut wgpu::RenderPass) {
        let Self { pipelines, streams, .. } = self;
        let corner = clip.min.as_uvec2();
        let size = clip.size().as_uvec2();
        pass.set_scissor_rect(corner.x, corner.y, size.x, size.y);
        pass.set_bind_group(0, &self.screen_bind_group, &[]);
        let first = range.start;
        let count = range.len() as u32;
        let draw_instances = |pass: &mut wgpu::RenderPass, pipeline, instances| {
            pass.set_pipeline(pipeline);
            pass.set_vertex_buffer(0, instances);
            pass.draw(0..4, 0..count);
        };
        match *kind {
            DrawKind::Text => self.text.draw(first as usize, pass),
            DrawKind::Strips => {
                self.bind_mesh(pass, &streams.vertices.buffer, &streams.indices.buffer, 0);
                pass.draw_indexed(range.clone(), 0, 0..1);
            }
            DrawKind::Shape { shape_id } => {
                let mesh = self.meshes.get(shape_id);
                self.bind_mesh(pass, &mesh.vertices, &mesh.indices, first);
                pass.draw_indexed(0..mesh.index_count, 0, 0..count);
            }
            DrawKind::Quads => {
                draw_instances(pass, &pipelines.quad, streams.quads.slice_from(first))
            }
            DrawKind::RoundedRects => draw_instances(
                pass,
                &pipelines.rounded_rect,
                streams.rounded_rects.slice_from(first),
            ),
            DrawKind::Shadows => {
                draw_instances(pass, &pipelines.shadow, streams.convex_polygons.slice_from(first))
            }
            DrawKind::Image { bitmap_id, has_bars } => {
                let pipeline = if has_bars { &pipelines.bar_image } else { &pipelines.color_image };
                pass.set_bind_group(1, self.textures.get(bitmap_id), &[]);
                draw_instances(pass, pipeline, streams.images.slice_from(first));
            }
            DrawKind::Layer { pass_index } => {
                pass.set_bind_group(1, &self.layers[pass_index].bind_group, &[]);
                draw_instances(pass, &pipelines.layer, streams.convex_polygons.slice_from(first));
            }
        }
    }

    fn bind_mesh(
        &self,
        pass: &mut wgpu::RenderPass,
        vertices: &wgpu::Buffer,
        indices: &wgpu::Buffer,
        first_instance: u32,
    ) {
        pass.set_pipeline(&self.pipelines.mesh);
        pass.set_vertex_buffer(0, vertices.slice(..));
        pass.set_vertex_buffer(1, self.streams.mesh_instances.slice_from(first_instance));
        pass.set_index_buffer(indices.slice(..), wgpu::IndexFormat::Uint32);
    }
}
