//! Pictures from files: an image, or one frame of a video through ffmpeg.

use std::io::Cursor;
use std::path::Path;

pub use image::RgbaImage as Still;

use super::Error;
use super::files::{File, read_error};
use crate::host::{self, FfmpegError};

pub fn decode(name: &str, bytes: &[u8]) -> Result<Still, Error> {
    let decoded = image::ImageReader::new(Cursor::new(bytes))
        .with_guessed_format()
        .map_err(Into::into)
        .and_then(image::ImageReader::decode);
    decoded.map(Into::into).map_err(|cause| {
        Error::Settings(format!(
            "{name} cannot be read as a picture: {cause}. Save it as PNG or JPEG."
        ))
    })
}

pub fn read_image(path: &Path) -> Result<Still, Error> {
    let name = path.display().to_string();
    let bytes = host::files::read(path).map_err(|cause| read_error(&name, cause))?;
    decode(&name, &bytes)
}

/// A video's frame at a time, or its last frame if the time is beyond its end.
pub fn read_video_frame(path: &Path, seconds: f64) -> Result<Still, Error> {
    let name = File::existing(path)?.name;
    let png = host::ffmpeg::frame(path, seconds).map_err(|error| match error {
        FfmpegError::NotInstalled => Error::NoFfmpeg,
        FfmpegError::NotStarted(cause) => Error::Settings(format!(
            "ffmpeg could not be started: {cause}. Check its installation."
        )),
        FfmpegError::NoFrame(message) => Error::Settings(format!(
            "ffmpeg finds no frame in {name} ({message}). Check that it is a whole video."
        )),
    })?;
    decode(&name, &png)
}

/// Opaque RGBA pixels. Transparent parts become white, as a stimulus was most likely shown.
pub fn resized(still: &Still, [width, height]: [u32; 2]) -> Vec<[u8; 4]> {
    let small =
        image::imageops::resize(still, width, height, image::imageops::FilterType::Triangle);
    let on_white =
        |channel: u8, alpha: u8| (255 - (255 - u16::from(channel)) * u16::from(alpha) / 255) as u8;
    small
        .pixels()
        .map(|&image::Rgba([r, g, b, alpha])| {
            [on_white(r, alpha), on_white(g, alpha), on_white(b, alpha), 255]
        })
        .collect()
}
