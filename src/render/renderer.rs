//! Holds every GPU object, and records a scene's draws. Dropping it frees them all.

use glam::UVec2;

use super::meshes::MeshCache;
use super::pipelines::{Pipelines, bind};
use super::plan::{Draw, Kind, Plan, Streams};
use super::text::TextPainter;
use super::textures::TextureCache;
use super::{Fonts, Gpu};
use crate::scene::{Rect, Scene};

/// What one frame asked of the GPU.
#[derive(Clone, Copy, Debug, Default)]
pub struct Cost {
    pub draws: u32,
    pub triangles: u32,
    pub meshes_built: u32,
}

struct Layer {
    view: wgpu::TextureView,
    binding: wgpu::BindGroup,
}

pub struct Renderer {
    pub gpu: Gpu,
    format: wgpu::TextureFormat,
    pipelines: Pipelines,
    streams: Streams,
    meshes: MeshCache,
    textures: TextureCache,
    text: TextPainter,
    screen: wgpu::Buffer,
    screen_binding: wgpu::BindGroup,
    layers: Vec<Layer>,
    size: [u32; 2],
}

impl Renderer {
    /// `format` must not be an sRGB one: colours are blended as they are written.
    pub fn new(gpu: Gpu, format: wgpu::TextureFormat) -> Self {
        let pipelines = Pipelines::new(&gpu, format);
        let screen = gpu.device.create_buffer(&wgpu::BufferDescriptor {
            label: Some("screen"),
            size: 16,
            usage: wgpu::BufferUsages::UNIFORM | wgpu::BufferUsages::COPY_DST,
            mapped_at_creation: false,
        });
        Self {
            screen_binding: bind(&gpu, &pipelines.screen_layout, screen.as_entire_binding()),
            streams: Streams::new(&gpu),
            meshes: MeshCache::default(),
            textures: TextureCache::new(&pipelines.texture_layout),
            text: TextPainter::new(&gpu, format),
            layers: Vec::new(),
            size: [0; 2],
            gpu,
            format,
            pipelines,
            screen,
        }
    }

    /// Records the drawing of the scene into `target`, whose top left shows the pixel `origin`.
    pub fn record(
        &mut self,
        scene: &Scene,
        fonts: &Fonts,
        target: &wgpu::TextureView,
        origin: UVec2,
    ) -> (wgpu::CommandEncoder, Cost) {
        let size = [target.texture().width(), target.texture().height()];
        if size != self.size {
            self.size = size;
            self.layers.clear();
            self.gpu.queue.write_buffer(
                &self.screen,
                0,
                bytemuck::cast_slice(&size.map(|side| side as f32)),
            );
        }
        let tile = Rect::sized(origin.as_vec2(), UVec2::from(size).as_vec2());
        let plan = Plan::new(
            &self.gpu,
            scene,
            tile,
            &mut self.streams,
            &mut self.meshes,
            &mut self.textures,
        );
        if self.text.is_worn_out() {
            self.text = TextPainter::new(&self.gpu, self.format);
        }
        self.text.prepare(&self.gpu, fonts, size, &plan.text_runs);
        while self.layers.len() + 1 < plan.passes.len() {
            let texture = self.gpu.target(size, self.format, wgpu::TextureUsages::TEXTURE_BINDING);
            let view = texture.create_view(&Default::default());
            let binding = bind(
                &self.gpu,
                &self.pipelines.texture_layout,
                wgpu::BindingResource::TextureView(&view),
            );
            self.layers.push(Layer { view, binding });
        }

        let mut encoder = self.gpu.device.create_command_encoder(&Default::default());
        for (index, planned) in plan.passes.iter().enumerate() {
            let [r, g, b, a] =
                planned.clear.premultiplied().map(|channel| f64::from(channel) / 255.0);
            let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
                color_attachments: &[Some(wgpu::RenderPassColorAttachment {
                    view: if index + 1 == plan.passes.len() {
                        target
                    } else {
                        &self.layers[index].view
                    },
                    depth_slice: None,
                    resolve_target: None,
                    ops: wgpu::Operations {
                        load: wgpu::LoadOp::Clear(wgpu::Color { r, g, b, a }),
                        store: wgpu::StoreOp::Store,
                    },
                })],
                ..Default::default()
            });
            planned.draws.iter().for_each(|draw| self.draw(draw, &mut pass));
        }
        let draws = plan.passes.iter().map(|pass| pass.draws.len() as u32).sum();
        (encoder, Cost { draws, triangles: plan.triangles, meshes_built: self.meshes.built })
    }

    fn draw(&self, Draw { kind, range, clip }: &Draw, pass: &mut wgpu::RenderPass) {
        let (pipelines, streams) = (&self.pipelines, &self.streams);
        let (corner, size) = (clip.min.as_uvec2(), clip.size().as_uvec2());
        pass.set_scissor_rect(corner.x, corner.y, size.x, size.y);
        pass.set_bind_group(0, &self.screen_binding, &[]);
        let count = range.len() as u32;
        let (pipeline, instances) = match *kind {
            Kind::Text => return self.text.draw(range.start as usize, pass),
            Kind::Strips => {
                self.bind_mesh(pass, &streams.vertices.buffer, &streams.indices.buffer, 0);
                return pass.draw_indexed(range.clone(), 0, 0..1);
            }
            Kind::Shape(id) => {
                let mesh = self.meshes.get(id);
                self.bind_mesh(pass, &mesh.vertices, &mesh.indices, range.start);
                return pass.draw_indexed(0..mesh.index_count, 0, 0..count);
            }
            Kind::Quads => (&pipelines.quad, streams.quads.from(range.start)),
            Kind::Panels => (&pipelines.panel, streams.panels.from(range.start)),
            Kind::Shades => (&pipelines.shade, streams.convexes.from(range.start)),
            Kind::Image(id, has_bars) => {
                pass.set_bind_group(1, self.textures.get(id), &[]);
                (&pipelines.images[usize::from(has_bars)], streams.images.from(range.start))
            }
            Kind::Layer(layer) => {
                pass.set_bind_group(1, &self.layers[layer].binding, &[]);
                (&pipelines.layer, streams.convexes.from(range.start))
            }
        };
        pass.set_pipeline(pipeline);
        pass.set_vertex_buffer(0, instances);
        pass.draw(0..4, 0..count);
    }

    fn bind_mesh(
        &self,
        pass: &mut wgpu::RenderPass,
        vertices: &wgpu::Buffer,
        indices: &wgpu::Buffer,
        placement: u32,
    ) {
        pass.set_pipeline(&self.pipelines.mesh);
        pass.set_vertex_buffer(0, vertices.slice(..));
        pass.set_vertex_buffer(1, self.streams.placements.from(placement));
        pass.set_index_buffer(indices.slice(..), wgpu::IndexFormat::Uint32);
    }
}
