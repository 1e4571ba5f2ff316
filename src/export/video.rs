//! Draws a story frame by frame on the injected clock, and encodes it with ffmpeg.

use std::io::{self, Write};
use std::path::Path;
use std::process::{Child, Command, Stdio};

use glam::UVec2;

use super::{Error, Format, Output, Target, atomic};
use crate::render::{Fonts, Gpu, Offscreen, RgbImage};
use crate::scene::Scene;
use crate::work::Progress;
use crate::workspace::{Player, Stage};

/// A GIF counts time in hundredths of a second, so it cannot have 30 frames a second.
const DEFAULT_GIF_FPS: f64 = 20.0;
const DEFAULT_MP4_FPS: f64 = 30.0;
const MAX_SIDE: u32 = 8192;

/// Video players need even sides, and colours tagged as those of HD video.
const MP4_ARGUMENTS: &str = "-vf pad=ceil(iw/2)*2:ceil(ih/2)*2,scale=out_color_matrix=bt709 \
    -pix_fmt yuv420p -colorspace bt709 -color_primaries bt709 -color_trc bt709 \
    -crf 17 -preset veryfast -movflags +faststart";
/// For the intermediate file that a GIF is made from.
const LOSSLESS_ARGUMENTS: &str = "-c:v qtrle";

struct Ffmpeg {
    child: Child,
    /// Its standard error. A pipe would block it once full.
    log: std::fs::File,
}

impl Ffmpeg {
    fn start(add_arguments: impl FnOnce(&mut Command) -> &mut Command) -> Result<Self, Error> {
        let spawn = || -> io::Result<Self> {
            let log = tempfile::tempfile()?;
            let mut command = Command::new("ffmpeg");
            add_arguments(command.args(["-v", "error", "-y"]));
            command.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(log.try_clone()?);
            Ok(Self { child: command.spawn()?, log })
        };
        spawn().map_err(|cause| match cause.kind() {
            io::ErrorKind::NotFound => Error::NoFfmpeg,
            _ => Error::Ffmpeg(cause.to_string()),
        })
    }

    /// Returns false if ffmpeg no longer reads its input. [`Self::finish`] then says why.
    fn send(&mut self, image: &RgbImage) -> bool {
        let Some(pipe) = &mut self.child.stdin else { return false };
        pipe.write_all(image.pixels.as_flattened()).is_ok()
    }

    fn finish(&mut self) -> Result<(), Error> {
        drop(self.child.stdin.take());
        if self.child.wait().is_ok_and(|status| status.success()) {
            return Ok(());
        }
        let log = io::Seek::rewind(&mut self.log)
            .and_then(|()| io::read_to_string(&self.log))
            .unwrap_or_default();
        Err(Error::Ffmpeg(log.lines().next().unwrap_or("it was stopped").into()))
    }
}

impl Drop for Ffmpeg {
    fn drop(&mut self) {
        let _ = self.child.kill().and_then(|()| self.child.wait());
    }
}

pub fn write(
    player: &mut Player,
    stage: &mut Stage,
    output: &Output,
    target: &Target,
    progress: &Progress,
) -> Result<(), Error> {
    let is_gif = output.format == Format::Gif;
    let fps = target.fps.unwrap_or(if is_gif { DEFAULT_GIF_FPS } else { DEFAULT_MP4_FPS });
    let size = target.region().size().as_uvec2();
    if size.cmpgt(UVec2::splat(MAX_SIDE)).any() {
        return Err(Error::Ffmpeg(
            "a video's sides can be 8,192 pixels at most. Give a smaller --size, or one --tile"
                .into(),
        ));
    }
    let folder = atomic::temporary_folder_beside(&output.path)
        .map_err(|cause| Error::unwritable(&output.path, cause))?;
    let temporary = |name| std::path::absolute(folder.path().join(name)).unwrap_or_default();
    let mut video = temporary(if is_gif { "film.mov" } else { "film.mp4" });
    let input = format!("-f rawvideo -pix_fmt rgb24 -s {}x{} -r {fps} -i -", size.x, size.y);
    let encoding = if is_gif { LOSSLESS_ARGUMENTS } else { MP4_ARGUMENTS };
    let mut ffmpeg = Ffmpeg::start(|command| {
        command.args(input.split(' ')).args(encoding.split(' ')).arg(&video)
    })?;
    send_frames(&mut ffmpeg, player, stage, target, fps, progress)?;
    ffmpeg.finish()?;
    if is_gif {
        let gif = temporary("film.gif");
        convert_to_gif(&video, &temporary("palette.png"), &gif)?;
        video = gif;
    }
    atomic::write(&output.path, |file| io::copy(&mut std::fs::File::open(video)?, file).map(drop))
}

fn send_frames(
    ffmpeg: &mut Ffmpeg,
    player: &mut Player,
    stage: &mut Stage,
    target: &Target,
    fps: f64,
    progress: &Progress,
) -> Result<(), Error> {
    let start_times = player.story.start_times();
    let slide_count = player.story.slides.len();
    let frame_count = ((start_times[slide_count] * fps).round() as u64).max(1);
    let origin = target.region().min.as_uvec2();
    let size = target.region().size().as_uvec2();
    let mut offscreen = Offscreen::new(Gpu::headless()?);
    let fonts = Fonts::load();
    let mut previous: Option<(Scene, RgbImage)> = None;
    progress.begin("Drawing frames", frame_count);
    for frame in 0..frame_count {
        let now = frame as f64 / fps;
        let slide = start_times[1..slide_count].partition_point(|start| *start <= now + 1e-9);
        player.go_to(slide, Some(start_times[slide]));
        let scene = player.scene(stage, target.canvas, now, &fonts)?;
        // A scene that has not changed is not rendered again.
        let image = match previous.take().filter(|(drawn, _)| *drawn == scene) {
            Some((_, image)) => image,
            None => offscreen.render_region(&scene, &fonts, origin, size)?,
        };
        if !ffmpeg.send(&image) {
            break;
        }
        previous = Some((scene, image));
        progress.advance(1);
    }
    Ok(())
}

/// Takes two passes, since one would hold every frame in memory to choose the palette.
fn convert_to_gif(video: &Path, palette: &Path, gif: &Path) -> Result<(), Error> {
    let mut palette_pass = Ffmpeg::start(|command| {
        command.arg("-i").arg(video).args(["-vf", "palettegen=stats_mode=full"]).arg(palette)
    })?;
    palette_pass.finish()?;
    let mut gif_pass = Ffmpeg::start(|command| {
        command.arg("-i").arg(video).arg("-i").arg(palette);
        command.args(["-lavfi", "paletteuse=dither=none:diff_mode=rectangle"]).arg(gif)
    })?;
    gif_pass.finish()
}
