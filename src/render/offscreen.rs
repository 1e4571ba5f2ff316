//! Draws without a window, and reads the pixels back. Large pictures are drawn in tiles.

use glam::{UVec2, uvec2};

use super::{Cost, Error, Fonts, Gpu, Renderer};
use crate::scene::Scene;

/// The order that windows use, and that the software rasteriser is quickest with.
const FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Bgra8Unorm;
const LARGEST_TILE: u32 = 2048;

#[derive(Clone, PartialEq)]
pub struct Image {
    pub size: UVec2,
    /// Red, green and blue, row by row.
    pub pixels: Vec<[u8; 3]>,
}

pub struct Offscreen {
    renderer: Renderer,
    target: Option<wgpu::TextureView>,
    pub tile_side: u32,
}

impl Offscreen {
    pub fn new(gpu: Gpu) -> Self {
        let tile_side = gpu.largest_side().min(LARGEST_TILE);
        Self { renderer: Renderer::new(gpu, FORMAT), target: None, tile_side }
    }

    pub fn gpu(&self) -> &Gpu {
        &self.renderer.gpu
    }

    #[cfg(test)]
    pub fn image(&mut self, scene: &Scene, fonts: &Fonts) -> Result<Image, Error> {
        self.part(scene, fonts, UVec2::ZERO, scene.size.as_uvec2())
    }

    /// Some of a scene's pixels. A device that is lost meanwhile is replaced.
    pub fn part(
        &mut self,
        scene: &Scene,
        fonts: &Fonts,
        origin: UVec2,
        size: UVec2,
    ) -> Result<Image, Error> {
        let mut image = Image { size, pixels: vec![[0; 3]; size.x as usize * size.y as usize] };
        let tile = size.min(UVec2::splat(self.tile_side));
        for place in (0..size.y)
            .step_by(tile.y as usize)
            .flat_map(|top| (0..size.x).step_by(tile.x as usize).map(move |left| uvec2(left, top)))
        {
            let drawn = if self.gpu().is_lost() {
                None
            } else {
                Some(self.read_tile(scene, fonts, [origin, place], tile, &mut image))
            };
            match drawn {
                Some(drawn) if !self.gpu().is_lost() => drawn?,
                _ => {
                    let backend = self.gpu().adapter.get_info().backend;
                    *self = Self {
                        tile_side: self.tile_side,
                        ..Self::new(Gpu::headless_on(backend.into())?)
                    };
                    self.read_tile(scene, fonts, [origin, place], tile, &mut image)?;
                }
            }
        }
        Ok(image)
    }

    /// Draws one frame and waits for it. `on_encoded` is called just before the adapter gets it.
    pub fn frame(
        &mut self,
        scene: &Scene,
        fonts: &Fonts,
        on_encoded: impl FnOnce(),
    ) -> Result<Cost, Error> {
        let target = self.target(scene.size.as_uvec2());
        let (encoder, cost) = self.renderer.record(scene, fonts, &target, UVec2::ZERO);
        let commands = encoder.finish();
        on_encoded();
        self.gpu().queue.submit([commands]);
        self.gpu().finish()?;
        Ok(cost)
    }

    fn target(&mut self, size: UVec2) -> wgpu::TextureView {
        self.target.take_if(|view| uvec2(view.texture().width(), view.texture().height()) != size);
        let gpu = &self.renderer.gpu;
        let create = || {
            gpu.target(size.into(), FORMAT, wgpu::TextureUsages::COPY_SRC)
                .create_view(&Default::default())
        };
        self.target.get_or_insert_with(create).clone()
    }

    /// The image starts at `start` in the scene, and the tile at `origin` in the image.
    fn read_tile(
        &mut self,
        scene: &Scene,
        fonts: &Fonts,
        [start, origin]: [UVec2; 2],
        tile: UVec2,
        image: &mut Image,
    ) -> Result<(), Error> {
        let target = self.target(tile);
        let (mut encoder, _) = self.renderer.record(scene, fonts, &target, start + origin);
        let gpu = self.gpu();
        let row_bytes = (4 * tile.x).next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT);
        let buffer = gpu.device.create_buffer(&wgpu::BufferDescriptor {
            label: Some("pixels"),
            size: u64::from(row_bytes) * u64::from(tile.y),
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
        gpu.finish()?;
        let bytes =
            buffer.get_mapped_range(..).map_err(|cause| Error::Failed(cause.to_string()))?;
        let rows = image.pixels.chunks_mut(image.size.x as usize).skip(origin.y as usize);
        for (row, read) in rows.zip(bytes.chunks(row_bytes as usize)) {
            let read = read.as_chunks::<4>().0.iter().take(tile.x as usize);
            for (pixel, &[b, g, r, _]) in row[origin.x as usize..].iter_mut().zip(read) {
                *pixel = [r, g, b];
            }
        }
        Ok(())
    }
}
