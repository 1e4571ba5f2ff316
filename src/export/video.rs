//! A story frame by frame on the injected clock, through ffmpeg.

use std::io::{self, Write};
use std::path::Path;
use std::process::{Child, Command, Stdio};

use glam::UVec2;

use super::{Error, Target, atomic};
use crate::render::{Fonts, Gpu, Image, Offscreen};
use crate::scene::Scene;
use crate::work::Progress;
use crate::workspace::{Player, Stage};

/// A GIF counts time in hundredths of a second, which thirtieths do not divide.
const GIF_FPS: f64 = 20.0;
const FPS: f64 = 30.0;
const LONGEST_SIDE: u32 = 8192;

struct Ffmpeg {
    child: Child,
    /// What it says. A pipe would stall it once full.
    log: std::fs::File,
}

impl Ffmpeg {
    fn start(arguments: impl FnOnce(&mut Command) -> &mut Command) -> Result<Self, Error> {
        let started = tempfile::tempfile().and_then(|log| {
            Ok(Self {
                child: arguments(Command::new("ffmpeg").args(["-v", "error", "-y"]))
                    .stdin(Stdio::piped())
                    .stdout(Stdio::null())
                    .stderr(log.try_clone()?)
                    .spawn()?,
                log,
            })
        });
        started.map_err(|cause| {
            if cause.kind() == io::ErrorKind::NotFound {
                Error::NoFfmpeg
            } else {
                Error::Ffmpeg(cause.to_string())
            }
        })
    }

    fn finish(&mut self) -> Result<(), Error> {
        drop(self.child.stdin.take());
        if self.child.wait().is_ok_and(|status| status.success()) {
            return Ok(());
        }
        let said = io::Seek::rewind(&mut self.log)
            .and_then(|()| io::read_to_string(&self.log))
            .unwrap_or_default();
        Err(Error::Ffmpeg(said.lines().next().unwrap_or("it was stopped").into()))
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
    target: &Target,
    path: &Path,
    is_gif: bool,
    progress: &Progress,
) -> Result<(), Error> {
    let (fps, starts, part) = (
        target.fps.unwrap_or(if is_gif { GIF_FPS } else { FPS }),
        player.story.starts(),
        target.part(),
    );
    let (origin, size, frames) = (
        part.min.as_uvec2(),
        part.size().as_uvec2(),
        ((starts[starts.len() - 1] * fps).round() as u64).max(1),
    );
    if size.cmpgt(UVec2::splat(LONGEST_SIDE)).any() {
        return Err(Error::Ffmpeg(
            "a video's sides can be 8,192 pixels at most. Give a smaller --size, or one --tile"
                .into(),
        ));
    }
    let unwritable = |cause| Error::Unwritable { file: path.display().to_string(), cause };
    let scratch = tempfile::Builder::new()
        .prefix(".twinriver-")
        .tempdir_in(atomic::folder_of(path))
        .map_err(unwritable)?;
    let [film, palette, gif] =
        [if is_gif { "film.mov" } else { "film.mp4" }, "palette.png", "film.gif"]
            .map(|name| std::path::absolute(scratch.path().join(name)).unwrap_or_default());
    // Players want even sides, and colours tagged as those of HD video.
    let mp4 = "-vf pad=ceil(iw/2)*2:ceil(ih/2)*2,scale=out_color_matrix=bt709 -pix_fmt yuv420p -colorspace bt709 -color_primaries bt709 -color_trc bt709 -crf 17 -preset veryfast -movflags +faststart";
    let input = format!("-f rawvideo -pix_fmt rgb24 -s {}x{} -r {fps} -i -", size.x, size.y);
    let mut ffmpeg = Ffmpeg::start(|command| {
        command
            .args(input.split(' '))
            .args(if is_gif { "-c:v qtrle" } else { mp4 }.split(' '))
            .arg(&film)
    })?;

    let (mut offscreen, fonts, mut last) =
        (Offscreen::new(Gpu::headless()?), Fonts::load(), None::<(Scene, Image)>);
    progress.begin("Drawing frames", frames);
    for now in (0..frames).map(|frame| frame as f64 / fps) {
        let slide = starts[1..starts.len() - 1].partition_point(|start| *start <= now + 1e-9);
        player.go(slide, Some(starts[slide]));
        let scene = player.scene(stage, target.canvas, now, &fonts)?;
        let (_, image) = match last.take().filter(|(drawn, _)| *drawn == scene) {
            Some(same) => last.insert(same),
            None => last.insert((scene.clone(), offscreen.part(&scene, &fonts, origin, size)?)),
        };
        if ffmpeg
            .child
            .stdin
            .as_mut()
            .is_none_or(|pipe| pipe.write_all(image.pixels.as_flattened()).is_err())
        {
            break;
        }
        progress.advance(1);
    }
    ffmpeg.finish()?;
    if is_gif {
        // Two passes, since one would hold every frame in memory to choose the palette.
        Ffmpeg::start(|command| {
            command.arg("-i").arg(&film).args(["-vf", "palettegen=stats_mode=full"]).arg(&palette)
        })?
        .finish()?;
        Ffmpeg::start(|command| {
            command
                .arg("-i")
                .arg(&film)
                .arg("-i")
                .arg(&palette)
                .args(["-lavfi", "paletteuse=dither=none:diff_mode=rectangle"])
                .arg(&gif)
        })?
        .finish()?;
    }
    atomic::write(path, |file| {
        io::copy(&mut std::fs::File::open(if is_gif { gif } else { film })?, file).map(drop)
    })
}
