//! Draws without a window, and reads the pixels back. Large pictures are drawn in tiles.

use glam::{UVec2, uvec2};

use super::{Error, Fonts, FrameStats, Gpu, Renderer};
use crate::scene::Scene;

/// The channel order that windows use, and that the software rasteriser is quickest with.
const FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Bgra8Unorm;
const MAX_TILE_SIDE: u32 = 2048;

#[derive(Clone, PartialEq)]
pub struct RgbImage {
    pub size: UVec2,
    /// Red, green and blue, row by row.
    pub pixels: Vec<[u8; 3]>,
}

/// The part of an image that is drawn in one go.
#[derive(Clone, Copy)]
struct Tile {
    origin_in_scene: UVec2,
    origin_in_image: UVec2,
    /// The same for all tiles, so the last ones reach beyond the image.
    size: UVec2,
}

pub struct Offscreen {
    renderer: Renderer,
    target: Option<wgpu::TextureView>,
    pub tile_side: u32,
}

impl Offscreen {
    pub fn new(gpu: Gpu) -> Self {
        let tile_side = gpu.max_texture_side().min(MAX_TILE_SIDE);
        Self { renderer: Renderer::new(gpu, FORMAT), target: None, tile_side }
    }

    pub fn gpu(&self) -> &Gpu {
        &self.renderer.gpu
    }

    #[cfg(test)]
    pub fn render(&mut self, scene: &Scene, fonts: &Fonts) -> Result<RgbImage, Error> {
        self.render_region(scene, fonts, UVec2::ZERO, scene.size.as_uvec2())
    }

    /// Draws a rectangle of a scene. If the device is lost meanwhile, a new one is opened.
    pub fn render_region(
        &mut self,
        scene: &Scene,
        fonts: &Fonts,
        origin: UVec2,
        size: UVec2,
    ) -> Result<RgbImage, Error> {
        let mut image = RgbImage { size, pixels: vec![[0; 3]; size.x as usize * size.y as usize] };
        let tile_size = size.min(UVec2::splat(self.tile_side));
        for top in (0..size.y).step_by(tile_size.y as usize) {
            for left in (0..size.x).step_by(tile_size.x as usize) {
                let origin_in_image = uvec2(left, top);
                let tile = Tile {
                    origin_in_scene: origin + origin_in_image,
                    origin_in_image,
                    size: tile_size,
                };
                self.draw_tile_with_recovery(scene, fonts, tile, &mut image)?;
            }
        }
        Ok(image)
    }

    /// Draws one frame and waits for it. `on_encoded` is called just before it is submitted.
    pub fn render_frame(
        &mut self,
        scene: &Scene,
        fonts: &Fonts,
        on_encoded: impl FnOnce(),
    ) -> Result<FrameStats, Error> {
        let target = self.target(scene.size.as_uvec2());
        let (encoder, cost) = self.renderer.record(scene, fonts, &target, UVec2::ZERO);
        let commands = encoder.finish();
        on_encoded();
        self.gpu().queue.submit([commands]);
        self.gpu().wait_until_idle()?;
        Ok(cost)
    }

    /// The texture to draw into, which is reused while the size stays the same.
    fn target(&mut self, size: UVec2) -> wgpu::TextureView {
        let view_size =
            |view: &wgpu::TextureView| uvec2(view.texture().width(), view.texture().height());
        if let Some(view) = self.target.take()
            && view_size(&view) == size
        {
            return self.target.insert(view).clone();
        }
        let texture = self.gpu().create_target(size.into(), FORMAT, wgpu::TextureUsages::COPY_SRC);
        self.target.insert(texture.create_view(&Default::default())).clone()
    }

    /// If the device is lost before or during the drawing, tries once on a new one.
    fn draw_tile_with_recovery(
        &mut self,
        scene: &Scene,
        fonts: &Fonts,
        tile: Tile,
        image: &mut RgbImage,
    ) -> Result<(), Error> {
        if !self.gpu().is_lost() {
            let result = self.draw_tile(scene, fonts, tile, image);
            if !self.gpu().is_lost() {
                return result;
            }
        }
        let backend = self.gpu().adapter.get_info().backend;
        let gpu = Gpu::headless_on(backend.into())?;
        *self = Self { tile_side: self.tile_side, ..Self::new(gpu) };
        self.draw_tile(scene, fonts, tile, image)
    }

    /// Draws a tile and copies its pixels into the image.
    fn draw_tile(
        &mut self,
        scene: &Scene,
        fonts: &Fonts,
        tile: Tile,
        image: &mut RgbImage,
    ) -> Result<(), Error> {
        let target = self.target(tile.size);
        let (mut encoder, _) = self.renderer.record(scene, fonts, &target, tile.origin_in_scene);
        let gpu = self.gpu();
        let row_bytes = (4 * tile.size.x).next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT);
        let buffer = gpu.device.create_buffer(&wgpu::BufferDescriptor {
            label: Some("pixels"),
            size: u64::from(row_bytes) * u64::from(tile.size.y),
            usage: wgpu::BufferUsages::COPY_DST | wgpu::BufferUsages::MAP_READ,
            mapped_at_creation: false,
        });
        let layout = wgpu::TexelCopyBufferLayout {
            offset: 0,
            bytes_per_row: Some(row_bytes),
            rows_per_image: None,
        };
        let texture = target.texture();
        encoder.copy_texture_to_buffer(
            texture.as_image_copy(),
            wgpu::TexelCopyBufferInfo { buffer: &buffer, layout },
            texture.size(),
        );
        gpu.queue.submit([encoder.finish()]);
        buffer.map_async(wgpu::MapMode::Read, .., |_| {});
        gpu.wait_until_idle()?;
        let bytes =
            buffer.get_mapped_range(..).map_err(|cause| Error::Failed(cause.to_string()))?;
        let origin = tile.origin_in_image;
        let rows = image.pixels.chunks_mut(image.size.x as usize).skip(origin.y as usize);
        for (row, tile_row) in rows.zip(bytes.chunks(row_bytes as usize)) {
            let (bgra, _) = tile_row.as_chunks::<4>();
            let bgra = &bgra[..tile.size.x as usize];
            for (pixel, &[b, g, r, _]) in row[origin.x as usize..].iter_mut().zip(bgra) {
                *pixel = [r, g, b];
            }
        }
        Ok(())
    }
}
