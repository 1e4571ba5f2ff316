//! Draws into a caller's own texture, on the caller's own device.

use glam::{UVec2, Vec2};
use wgpu::TextureFormat::{Bgra8Unorm, Rgba8Unorm};

use super::{Error, Fonts, Gpu, Renderer};
use crate::scene::Scene;

pub struct ExternalDevice {
    gpu: Gpu,
    /// For the format that was drawn to last.
    renderer: Option<(wgpu::TextureFormat, Renderer)>,
}

impl ExternalDevice {
    pub fn new(adapter: &wgpu::Adapter, device: &wgpu::Device, queue: &wgpu::Queue) -> Self {
        Self {
            gpu: Gpu::from_device(adapter.clone(), device.clone(), queue.clone()),
            renderer: None,
        }
    }

    /// A texture's size, or an error if it cannot be drawn on.
    pub fn checked_size(texture: &wgpu::Texture) -> Result<Vec2, Error> {
        let size = UVec2::new(texture.width(), texture.height());
        let is_plain = texture.dimension() == wgpu::TextureDimension::D2
            && texture.depth_or_array_layers() == 1
            && texture.mip_level_count() == 1
            && texture.sample_count() == 1;
        let is_usable = is_plain
            && matches!(texture.format(), Rgba8Unorm | Bgra8Unorm)
            && texture.usage().contains(wgpu::TextureUsages::RENDER_ATTACHMENT)
            && size.min_element() >= 16;
        if is_usable { Ok(size.as_vec2()) } else { Err(Error::BadTexture) }
    }

    pub fn draw(&mut self, scene: &Scene, fonts: &Fonts, texture: &wgpu::Texture) {
        let format = texture.format();
        if self.renderer.as_ref().is_some_and(|(previous, _)| *previous != format) {
            self.renderer = None;
        }
        let (_, renderer) =
            self.renderer.get_or_insert_with(|| (format, Renderer::new(self.gpu.clone(), format)));
        let target = texture.create_view(&Default::default());
        let (encoder, _) = renderer.record(scene, fonts, &target, UVec2::ZERO);
        self.gpu.queue.submit([encoder.finish()]);
    }
}
