//! Bitmaps on the GPU, kept while they are in use.

use wgpu::util::DeviceExt;

use super::Gpu;
use super::pipelines::bind_texture;
use crate::scene::Bitmap;
use crate::util::Map;

const MAX_UNUSED_FRAMES: u64 = 60;

struct CachedTexture {
    bind_group: wgpu::BindGroup,
    last_used_frame: u64,
}

pub struct TextureCache {
    layout: wgpu::BindGroupLayout,
    /// By bitmap id.
    textures: Map<u64, CachedTexture>,
    frame: u64,
}

impl TextureCache {
    pub fn new(layout: &wgpu::BindGroupLayout) -> Self {
        Self { layout: layout.clone(), textures: Map::default(), frame: 0 }
    }

    pub fn begin_frame(&mut self) {
        self.frame += 1;
        self.textures.retain(|_, texture| texture.last_used_frame + MAX_UNUSED_FRAMES > self.frame);
    }

    /// Uploads the bitmap unless it is cached, and marks it as used.
    pub fn prepare(&mut self, gpu: &Gpu, bitmap: &Bitmap) {
        let texture = self.textures.entry(bitmap.id).or_insert_with(|| CachedTexture {
            bind_group: bind_texture(gpu, &self.layout, &upload(gpu, bitmap)),
            last_used_frame: 0,
        });
        texture.last_used_frame = self.frame;
    }

    pub fn get(&self, bitmap_id: u64) -> &wgpu::BindGroup {
        &self.textures[&bitmap_id].bind_group
    }
}

fn upload(gpu: &Gpu, bitmap: &Bitmap) -> wgpu::TextureView {
    let size = [bitmap.width, bitmap.texels.len() as u32 / bitmap.width];
    let descriptor = Gpu::texture_descriptor(
        size,
        wgpu::TextureFormat::Rgba8Unorm,
        wgpu::TextureUsages::TEXTURE_BINDING,
    );
    let bytes = bitmap.texels.as_flattened();
    let texture =
        gpu.device.create_texture_with_data(&gpu.queue, &descriptor, Default::default(), bytes);
    texture.create_view(&Default::default())
}
