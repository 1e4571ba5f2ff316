//! Writes a PNG file.

use std::io;
use std::path::Path;

use super::{Error, atomic};
use crate::render::{Fonts, Gpu, Offscreen, PngError};
use crate::scene::{Rect, Scene};
use crate::work::Progress;

pub fn write_png(
    scene: &Scene,
    fonts: &Fonts,
    region: Rect,
    path: &Path,
    progress: &Progress,
) -> Result<(), Error> {
    let mut offscreen = Offscreen::new(Gpu::headless()?);
    let mut drawing_error = None;
    let written = atomic::write(path, |file| {
        offscreen.write_png(scene, fonts, region, file, progress).map_err(|error| match error {
            PngError::Writing(cause) => cause,
            PngError::Drawing(cause) => io::Error::other(drawing_error.insert(cause).to_string()),
        })
    });
    match drawing_error {
        Some(cause) => Err(cause.into()),
        None => written,
    }
}
