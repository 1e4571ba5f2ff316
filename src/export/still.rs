//! PNG of any size, drawn and written one band at a time.

use std::io::Write;
use std::path::Path;

use glam::uvec2;

use super::{Error, atomic};
use crate::render::{self, Fonts, Gpu, Offscreen};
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
) -> Result<(), Error> {
    let (mut offscreen, mut fault) = (Offscreen::new(Gpu::headless()?), None);
    let written = atomic::write(path, |file| {
        encode(&mut offscreen, (scene, fonts), part, file, progress, &mut fault)
    });
    fault.map_or(written, |fault| Err(fault.into()))
}

pub fn png(scene: &Scene, fonts: &Fonts) -> Result<Vec<u8>, render::Error> {
    let (mut offscreen, mut bytes, mut fault) =
        (Offscreen::new(Gpu::headless()?), Vec::new(), None);
    let whole = Rect::sized(glam::Vec2::ZERO, scene.size);
    let written =
        encode(&mut offscreen, (scene, fonts), whole, &mut bytes, &Progress::default(), &mut fault);
    written
        .map(|()| bytes)
        .map_err(|cause| fault.unwrap_or(render::Error::Failed(cause.to_string())))
}

/// Where it is the drawing that fails, `fault` says how.
fn encode(
    offscreen: &mut Offscreen,
    (scene, fonts): (&Scene, &Fonts),
    part: Rect,
    file: &mut dyn Write,
    progress: &Progress,
    fault: &mut Option<render::Error>,
) -> std::io::Result<()> {
    let (origin, size) = (part.min.as_uvec2(), part.size().as_uvec2());
    progress.begin("Drawing", size.y.into());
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
        let band = band.map_err(|error| std::io::Error::other(fault.insert(error).to_string()))?;
        rows.write_all(band.pixels.as_flattened())?;
        progress.advance(band.size.y.into());
    }
    rows.finish()?;
    Ok(writer.finish()?)
}
