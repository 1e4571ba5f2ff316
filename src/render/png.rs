//! PNG of any size, drawn and written one band at a time.

use std::io::{self, Write};

use glam::uvec2;

use super::{Error, Fonts, Offscreen};
use crate::scene::{Rect, Scene};
use crate::work::Progress;

/// Beyond this, the best compression takes longer than drawing.
const MAX_WELL_COMPRESSED_PIXELS: u64 = 40_000_000;

#[derive(Debug, thiserror::Error)]
pub enum PngError {
    #[error(transparent)]
    Drawing(#[from] Error),
    #[error(transparent)]
    Writing(#[from] io::Error),
}

impl Offscreen {
    /// Writes one part of a scene.
    pub fn write_png(
        &mut self,
        scene: &Scene,
        fonts: &Fonts,
        part: Rect,
        file: &mut dyn Write,
        progress: &Progress,
    ) -> Result<(), PngError> {
        let origin = part.min.as_uvec2();
        let size = part.size().as_uvec2();
        progress.begin("Drawing", size.y.into());
        let mut encoder = png::Encoder::new(file, size.x, size.y);
        encoder.set_color(png::ColorType::Rgb);
        encoder.set_source_srgb(png::SrgbRenderingIntent::Perceptual);
        if u64::from(size.x) * u64::from(size.y) > MAX_WELL_COMPRESSED_PIXELS {
            encoder.set_compression(png::Compression::Fast);
        }
        let mut writer = encoder.write_header().map_err(io::Error::from)?;
        let mut rows = writer.stream_writer_with_size(1 << 20).map_err(io::Error::from)?;
        for top in (0..size.y).step_by(self.tile_side as usize) {
            let band_size = uvec2(size.x, self.tile_side.min(size.y - top));
            let band = self.render_region(scene, fonts, origin + uvec2(0, top), band_size)?;
            rows.write_all(band.pixels.as_flattened())?;
            progress.advance(band.size.y.into());
        }
        rows.finish().map_err(io::Error::from)?;
        Ok(writer.finish().map_err(io::Error::from)?)
    }
}
