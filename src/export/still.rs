//! PNG of any size, drawn and written one band at a time.

use std::io::Write;
use std::path::Path;

use glam::uvec2;

use super::atomic;
use crate::render::{Fonts, Gpu, Offscreen};
use crate::scene::{Rect, Scene};
use crate::work::Progress;

/// Beyond this, packing tightly takes longer than drawing.
const MOST_TIGHT_PIXELS: u64 = 40_000_000;

pub fn write_png(
    scene: &Scene,
    fonts: &Fonts,
    part: Rect,
    path: &Path,
    progress: &Progress,
) -> Result<(), crate::Error> {
    let (mut offscreen, origin, size) =
        (Offscreen::new(Gpu::headless()?), part.min.as_uvec2(), part.size().as_uvec2());
    let mut fault = None;
    progress.begin("Drawing", size.y.into());
    let written = atomic::write(path, |file| {
        let mut encoder = png::Encoder::new(file, size.x, size.y);
        encoder.set_color(png::ColorType::Rgb);
        encoder.set_source_srgb(png::SrgbRenderingIntent::Perceptual);
        (u64::from(size.x) * u64::from(size.y) > MOST_TIGHT_PIXELS)
            .then(|| encoder.set_compression(png::Compression::Fast));
        let mut writer = encoder.write_header()?;
        let mut rows = writer.stream_writer_with_size(1 << 20)?;
        for top in (0..size.y).step_by(offscreen.tile_side as usize) {
            let band = offscreen.part(
                scene,
                fonts,
                origin + uvec2(0, top),
                uvec2(size.x, offscreen.tile_side.min(size.y - top)),
            );
            let band =
                band.map_err(|error| std::io::Error::other(fault.insert(error).to_string()))?;
            rows.write_all(band.pixels.as_flattened())?;
            progress.advance(band.size.y.into());
        }
        rows.finish()?;
        Ok(writer.finish()?)
    });
    fault.map_or(written.map_err(Into::into), |fault| Err(fault.into()))
}
