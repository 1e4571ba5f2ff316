//! Pictures from files: an image, or one frame of a video by way of ffmpeg.

use std::io::{self, Cursor};
use std::path::Path;
use std::process::{Command, Stdio};

pub use image::RgbaImage as Still;

use super::Error;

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

pub fn image(path: &Path) -> Result<Still, Error> {
    let name = path.display().to_string();
    decode(&name, &std::fs::read(path).map_err(|cause| super::files::unreadable(&name, cause))?)
}

/// Beyond the video's end, its last frame.
pub fn frame(path: &Path, seconds: f64) -> Result<Still, Error> {
    let name = path.display().to_string();
    path.metadata().map_err(|cause| super::files::unreadable(&name, cause))?;
    // With the prefix and the list of protocols, neither a name nor a playlist can reach the network.
    let mut input = std::ffi::OsString::from("file:");
    input.push(path);
    let mut said = String::new();
    for seek in [["-ss", &format!("{:.3}", seconds.max(0.0))], ["-sseof", "-0.3"], ["-ss", "0"]] {
        let mut ffmpeg = Command::new("ffmpeg");
        ffmpeg
            .args(["-v", "error", "-protocol_whitelist", "file"])
            .args(seek)
            .arg("-i")
            .arg(&input);
        ffmpeg.args([
            "-frames:v",
            "1",
            "-f",
            "image2pipe",
            "-c:v",
            "png",
            "-compression_level",
            "0",
            "-",
        ]);
        let output = ffmpeg.stdin(Stdio::null()).output().map_err(|cause| match cause.kind() {
            io::ErrorKind::NotFound => Error::NoFfmpeg,
            _ => Error::Settings(format!(
                "ffmpeg could not be started: {cause}. Check its installation."
            )),
        })?;
        if !output.stdout.is_empty() {
            return decode(&name, &output.stdout);
        }
        said = String::from_utf8_lossy(&output.stderr).lines().last().unwrap_or_default().into();
    }
    Err(Error::Settings(format!(
        "ffmpeg finds no frame in {name} ({said}). Check that it is a whole video."
    )))
}

/// On white, since a see-through stimulus was most likely shown so.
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
