//! Bitmaps on the GPU, kept while they are in use.

use wgpu::util::DeviceExt;

use super::Gpu;
use super::pipelines::bind;
use crate::scene::Bitmap;
use crate::util::Map;

const FRAMES_KEPT: u64 = 60;

pub struct TextureCache {
    layout: wgpu::BindGroupLayout,
    textures: Map<u64, (wgpu::BindGroup, u64)>,
    frame: u64,
}

impl TextureCache {
    pub fn new(layout: &wgpu::BindGroupLayout) -> Self {
        Self { layout: layout.clone(), textures: Map::default(), frame: 0 }
    }

    pub fn begin_frame(&mut self) {
        self.frame += 1;
        self.textures.retain(|_, (_, used)| *used + FRAMES_KEPT > self.frame);
    }

    pub fn prepare(&mut self, gpu: &Gpu, bitmap: &Bitmap) {
        let upload = || {
            let size = [bitmap.width, bitmap.texels.len() as u32 / bitmap.width];
            let descriptor = Gpu::describe(
                size,
                wgpu::TextureFormat::Rgba8Unorm,
                wgpu::TextureUsages::TEXTURE_BINDING,
            );
            let texture = gpu.device.create_texture_with_data(
                &gpu.queue,
                &descriptor,
                Default::default(),
                bitmap.texels.as_flattened(),
            );
            (
                bind(
                    gpu,
                    &self.layout,
                    wgpu::BindingResource::TextureView(&texture.create_view(&Default::default())),
                ),
                0,
            )
        };
        self.textures.entry(bitmap.id).or_insert_with(upload).1 = self.frame;
    }

    pub fn get(&self, bitmap_id: u64) -> &wgpu::BindGroup {
        &self.textures[&bitmap_id].0
    }
}
