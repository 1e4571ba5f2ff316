//! Takes single frames out of a video with ffmpeg.

use std::ffi::OsString;
use std::io;
use std::path::Path;
use std::process::{Command, Stdio};

use super::FfmpegError;

/// The frame at a time, as a PNG file. Beyond the video's end, it is the last frame.
pub fn frame(path: &Path, seconds: f64) -> Result<Vec<u8>, FfmpegError> {
    // With the prefix and the list of protocols, neither a name nor a playlist can reach the network.
    let mut input = OsString::from("file:");
    input.push(path);
    let mut last_message = String::new();
    for seek in [["-ss", &format!("{:.3}", seconds.max(0.0))], ["-sseof", "-0.3"], ["-ss", "0"]] {
        let output = Command::new("ffmpeg")
            .args(["-v", "error", "-protocol_whitelist", "file"])
            .args(seek)
            .arg("-i")
            .arg(&input)
            .args("-frames:v 1 -f image2pipe -c:v png -compression_level 0 -".split(' '))
            .stdin(Stdio::null())
            .output()
            .map_err(|cause| match cause.kind() {
                io::ErrorKind::NotFound => FfmpegError::NotInstalled,
                _ => FfmpegError::NotStarted(cause),
            })?;
        if !output.stdout.is_empty() {
            return Ok(output.stdout);
        }
        last_message =
            String::from_utf8_lossy(&output.stderr).lines().last().unwrap_or_default().into();
    }
    Err(FfmpegError::NoFrame(last_message))
}
