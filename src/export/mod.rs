//! Files out: pictures, numbers and workspaces, each written whole or not at all.

mod atomic;
mod output;
mod png;
mod story;
mod tables;
mod video;

use std::path::{Path, PathBuf};
use std::sync::Arc;

pub use atomic::unused_name;
use output::Format;
pub use output::{Output, extensions};

pub use story::{pack, save_story};

use crate::compare::Play;
use crate::render::{Fonts, vector};
use crate::scene::{Rect, Scene};
use crate::wording::listed;
use crate::work::Progress;
use crate::workspace::{Canvas, Hover, Player, Prewarm, Slide, Stage, Story, Workspace};

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error(transparent)]
    Input(#[from] crate::input::Error),
    #[error(transparent)]
    Workspace(#[from] crate::workspace::Error),
    #[error(transparent)]
    Render(#[from] crate::render::Error),
    #[error(
        "cannot write {file}: {cause}. Check that its folder exists, may be written to and has room."
    )]
    Unwritable { file: String, cause: std::io::Error },
    #[error(
        "{0} is one of the files that are read, and would be overwritten. Choose another name."
    )]
    OverwritesInput(String),
    #[error(
        "a video needs ffmpeg, which is not installed. Install it (Debian and Ubuntu: apt install ffmpeg) and see that it is on the PATH, or write .pdf instead."
    )]
    NoFfmpeg,
    #[error("ffmpeg could not make the video: {0}.")]
    Ffmpeg(String),
    #[error("{0} exists and is no story, so it is not replaced. Choose another name.")]
    NotAStory(String),
    #[error("{0} exists and is not an empty folder. Choose another name.")]
    NotEmpty(String),
    #[error(
        "cannot write {file}: {cause}. A worksheet holds 1,048,576 rows, 16,384 columns and 32,767 characters a cell. Write .csv or .json instead."
    )]
    BeyondWorkbook { file: String, cause: String },
}

/// What outputs are drawn on, and what they must leave alone.
pub struct Target {
    pub canvas: Canvas,
    /// One tile of a wall, for PNG and video.
    pub tile: Option<Rect>,
    pub fps: Option<f64>,
    /// Files that were read, beside the data.
    pub spared: Vec<PathBuf>,
}

impl Target {
    fn part(&self) -> Rect {
        self.tile.unwrap_or(Rect::sized(glam::Vec2::ZERO, self.canvas.size))
    }
}

pub fn prewarm() -> Prewarm {
    Arc::new(|stage, canvas| drop(stage.scene(canvas, 0.0, &Fonts::load(), Hover::default())))
}

/// A picture as a story of one slide. In a video, a sheet over the whole plays its fade or its fold.
fn animated(stage: &Stage) -> Result<(Player, Stage), Error> {
    let mut workspace = stage.workspace().clone();
    for pose in workspace
        .sheets
        .iter_mut()
        .map(|sheet| &mut sheet.pose)
        .filter(|pose| pose.lifted.is_none() && !pose.beside)
    {
        pose.play =
            pose.play.or(Some(if pose.fold.take().is_some() { Play::Fold } else { Play::Fade }));
    }
    let stage = stage.succeeded_by(workspace.clone(), &Progress::default())?;
    let story =
        Story { name: workspace.name(), slides: vec![Slide { hold: 6.0, ..Slide::of(workspace) }] };
    Ok((Player::showing(story, 0, &stage, prewarm()), stage))
}

/// Writes a story: a video of it all, a page for each slide, or else one slide. Says what it has done.
pub fn write_story(
    story: &Story,
    slide: usize,
    outputs: &[Output],
    target: &Target,
    progress: &Progress,
    mut tell: impl FnMut(String),
) -> Result<(), Error> {
    outputs.iter().try_for_each(|output| {
        story.slides.iter().try_for_each(|slide| {
            spare_inputs(
                &slide.workspace,
                &[&target.spared[..], slide.path.as_slice()].concat(),
                &output.path,
            )
        })
    })?;
    for output @ Output { path, format } in outputs {
        let is_whole = matches!(format, Format::Mp4 | Format::Gif | Format::Pdf);
        let ((mut player, mut stage), fonts) = (
            Player::open(story.clone(), if is_whole { 0 } else { slide }, prewarm(), progress)?,
            Fonts::load(),
        );
        match format {
            Format::Mp4 | Format::Gif => video::write(
                &mut player,
                &mut stage,
                target,
                path,
                *format == Format::Gif,
                progress,
            )?,
            Format::Pdf => {
                let page = |slide: usize| {
                    player.go(slide, Some(f64::NEG_INFINITY));
                    player.scene(&mut stage, target.canvas, 0.0, &fonts)
                };
                replace(
                    path,
                    &vector::pdf(
                        &(0..story.slides.len()).map(page).collect::<Result<Vec<_>, _>>()?,
                        &fonts,
                        &story.slides[0].caption,
                    )?,
                )?;
            }
            _ => {
                let scene = player.scene(&mut stage, target.canvas, 0.0, &fonts)?;
                write_one(&stage, (&scene, &fonts), output, target, progress, &mut tell)?;
                continue;
            }
        }
        fonts.take_warning().into_iter().for_each(|warning| tell(format!("warning: {warning}")));
        tell(format!("Wrote {}", path.display()));
    }
    Ok(())
}

/// Writes the stage as it is when it has just been opened, and says what it has done.
pub fn write(
    stage: &mut Stage,
    outputs: &[Output],
    target: &Target,
    progress: &Progress,
    mut tell: impl FnMut(String),
) -> Result<(), Error> {
    outputs
        .iter()
        .try_for_each(|output| spare_inputs(stage.workspace(), &target.spared, &output.path))?;
    let fonts = Fonts::load();
    let scene = stage.scene(target.canvas, 0.0, &fonts, Hover::default());
    outputs.iter().try_for_each(|output| {
        write_one(stage, (&scene, &fonts), output, target, progress, &mut tell)
    })
}

fn write_one(
    stage: &Stage,
    (scene, fonts): (&Scene, &Fonts),
    Output { path, format }: &Output,
    target: &Target,
    progress: &Progress,
    tell: &mut impl FnMut(String),
) -> Result<(), Error> {
    match format {
        Format::Png => png::write_png(scene, fonts, target.part(), path, progress)?,
        Format::Svg => replace(path, vector::svg(scene, fonts, stage.title()).as_bytes())?,
        Format::Pdf => {
            replace(path, &vector::pdf(std::slice::from_ref(scene), fonts, stage.title())?)?
        }
        Format::Mp4 | Format::Gif => {
            let (mut player, mut stage) = animated(stage)?;
            video::write(&mut player, &mut stage, target, path, *format == Format::Gif, progress)?;
        }
        Format::Json => {
            let numbers = stage.numbers()?;
            atomic::write(path, |file| {
                serde_json::to_writer(&mut *file, &numbers)
                    .map_err(Into::into)
                    .and_then(|()| writeln!(file))
            })?;
        }
        Format::Csv => {
            let tables = tables::of(stage)?;
            atomic::write(path, |file| {
                tables.iter().take(1).try_for_each(|(_, table)| tables::write_csv(table, file))
            })?;
            if let [(first, _), others @ ..] = &tables[..]
                && !others.is_empty()
            {
                tell(format!(
                    "A CSV file holds one table: {first}. An .xlsx file also has {}.",
                    listed(&others.iter().map(|(name, _)| name).collect::<Vec<_>>(), 6)
                ));
            }
        }
        Format::Workbook => replace(path, &tables::workbook(&tables::of(stage)?, path)?)?,
        Format::Workspace => save(stage.workspace(), path)?,
    }
    let is_picture =
        !matches!(format, Format::Json | Format::Csv | Format::Workbook | Format::Workspace);
    is_picture
        .then(|| fonts.take_warning())
        .flatten()
        .into_iter()
        .for_each(|warning| tell(format!("warning: {warning}")));
    tell(format!("Wrote {}", path.display()));
    Ok(())
}

pub fn replace(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    atomic::write(path, |file| file.write_all(bytes))
}

pub fn save(workspace: &Workspace, path: &Path) -> Result<(), Error> {
    let text = workspace.to_toml(path)?;
    replace(path, text.as_bytes())
}

fn spare_inputs(workspace: &Workspace, spared: &[PathBuf], path: &Path) -> Result<(), Error> {
    let Ok(target) = path.canonicalize() else { return Ok(()) };
    let named: Vec<PathBuf> = workspace.clone().files_mut().map(|path| path.clone()).collect();
    // Standard input may be redirected from a file.
    let piped = named.iter().any(|path| path.as_os_str() == "-").then(|| "/dev/stdin".into());
    let mut inputs = workspace
        .pictures()
        .flat_map(|picture| picture.files().unwrap_or_else(|_| picture.data.paths()))
        .chain(named)
        .chain(piped)
        .chain(spared.iter().cloned());
    match inputs.any(|input| input.canonicalize().is_ok_and(|input| input == target)) {
        true => Err(Error::OverwritesInput(path.display().to_string())),
        false => Ok(()),
    }
}
