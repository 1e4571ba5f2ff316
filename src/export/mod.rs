//! Writes pictures, numbers and workspaces to files. Each file is written whole or not at all.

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
use crate::wording::format_list;
use crate::work::Progress;
use crate::workspace::{Canvas, Hover, Player, Prewarm, Sheet, Slide, Stage, Story, Workspace};

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error(transparent)]
    Input(#[from] crate::input::Error),
    #[error(transparent)]
    Workspace(#[from] crate::workspace::Error),
    #[error(transparent)]
    Render(#[from] crate::render::Error),
    #[error(
        "cannot write {file}: {cause}. \
         Check that its folder exists, may be written to and has room."
    )]
    Unwritable { file: String, cause: std::io::Error },
    #[error(
        "{0} is one of the files that are read, and would be overwritten. Choose another name."
    )]
    OverwritesInput(String),
    #[error(
        "a video needs ffmpeg, which is not installed. \
         Install it (Debian and Ubuntu: apt install ffmpeg) and see that it is on the PATH, \
         or write .pdf instead."
    )]
    NoFfmpeg,
    #[error("ffmpeg could not make the video: {0}.")]
    Ffmpeg(String),
    #[error("{0} exists and is not a story, so it is not replaced. Choose another name.")]
    NotAStory(String),
    #[error("{0} exists and is not an empty folder. Choose another name.")]
    NotEmpty(String),
    #[error(
        "cannot write {file}: {cause}. A worksheet holds 1,048,576 rows, 16,384 columns \
         and 32,767 characters a cell. Write .csv or .json instead."
    )]
    WorkbookLimit { file: String, cause: String },
}

impl Error {
    fn unwritable(path: &Path, cause: std::io::Error) -> Self {
        Self::Unwritable { file: path.display().to_string(), cause }
    }
}

/// The settings that all outputs of one export share.
pub struct Target {
    pub canvas: Canvas,
    /// One tile of a wall, for PNG and video.
    pub tile: Option<Rect>,
    pub fps: Option<f64>,
    /// Files that must not be overwritten, in addition to the workspace's data.
    pub protected_files: Vec<PathBuf>,
}

impl Target {
    /// The part of the canvas to draw.
    fn region(&self) -> Rect {
        self.tile.unwrap_or(Rect::from_min_size(glam::Vec2::ZERO, self.canvas.size))
    }
}

pub fn prewarm() -> Prewarm {
    Arc::new(|stage, canvas| drop(stage.scene(canvas, 0.0, &Fonts::load(), Hover::default())))
}

/// Makes a story of one slide, for a video of one picture. A whole sheet over the picture plays
/// its fold if it has one, and its fade otherwise.
fn single_slide_player(stage: &Stage) -> Result<(Player, Stage), Error> {
    let mut workspace = stage.workspace().clone();
    if let Some(Sheet { pose, .. }) = workspace.whole_sheet_mut()
        && !pose.beside
    {
        let default_play = if pose.fold.is_some() { Play::Fold } else { Play::Fade };
        pose.play = Some(pose.play.unwrap_or(default_play));
        pose.fold = None;
    }
    let stage = stage.open_sharing_data(workspace.clone(), &Progress::default())?;
    let name = workspace.name();
    let story = Story { name, slides: vec![Slide { hold: 6.0, ..Slide::new(workspace) }] };
    Ok((Player::from_stage(story, 0, &stage, prewarm()), stage))
}

/// Writes a story. A video or a PDF has every slide, and other formats have only `slide`.
/// `report` receives messages for the user.
pub fn write_story(
    story: &Story,
    slide: usize,
    outputs: &[Output],
    target: &Target,
    progress: &Progress,
    mut report: impl FnMut(String),
) -> Result<(), Error> {
    for output in outputs {
        for slide in &story.slides {
            let protected = [&target.protected_files[..], slide.path.as_slice()].concat();
            check_not_an_input(&output.path, &slide.workspace, &protected)?;
        }
    }
    for output in outputs {
        let has_every_slide = matches!(output.format, Format::Mp4 | Format::Gif | Format::Pdf);
        let first = if has_every_slide { 0 } else { slide };
        let (mut player, mut stage) = Player::open(story.clone(), first, prewarm(), progress)?;
        let fonts = Fonts::load();
        match output.format {
            Format::Mp4 | Format::Gif => {
                video::write(&mut player, &mut stage, output, target, progress)?;
            }
            Format::Pdf => {
                let mut pages = Vec::new();
                for slide in 0..story.slides.len() {
                    // A transition that began infinitely long ago has finished.
                    player.go_to(slide, Some(f64::NEG_INFINITY));
                    pages.push(player.scene(&mut stage, target.canvas, 0.0, &fonts)?);
                }
                write_bytes(&output.path, &vector::pdf(&pages, &fonts, &story.slides[0].caption)?)?;
            }
            _ => {
                let scene = player.scene(&mut stage, target.canvas, 0.0, &fonts)?;
                write_output(&stage, &scene, &fonts, output, target, progress, &mut report)?;
            }
        }
        report_written(output, &fonts, &mut report);
    }
    Ok(())
}

/// Writes a stage that is at rest, as it is when just opened. `report` receives messages for the
/// user.
pub fn write(
    stage: &mut Stage,
    outputs: &[Output],
    target: &Target,
    progress: &Progress,
    mut report: impl FnMut(String),
) -> Result<(), Error> {
    for output in outputs {
        check_not_an_input(&output.path, stage.workspace(), &target.protected_files)?;
    }
    let fonts = Fonts::load();
    let scene = stage.scene(target.canvas, 0.0, &fonts, Hover::default());
    for output in outputs {
        write_output(stage, &scene, &fonts, output, target, progress, &mut report)?;
        report_written(output, &fonts, &mut report);
    }
    Ok(())
}

fn write_output(
    stage: &Stage,
    scene: &Scene,
    fonts: &Fonts,
    output: &Output,
    target: &Target,
    progress: &Progress,
    report: &mut impl FnMut(String),
) -> Result<(), Error> {
    let path = &output.path;
    match output.format {
        Format::Png => png::write_png(scene, fonts, target.region(), path, progress),
        Format::Svg => write_bytes(path, vector::svg(scene, fonts, stage.title()).as_bytes()),
        Format::Pdf => {
            write_bytes(path, &vector::pdf(std::slice::from_ref(scene), fonts, stage.title())?)
        }
        Format::Mp4 | Format::Gif => {
            let (mut player, mut stage) = single_slide_player(stage)?;
            video::write(&mut player, &mut stage, output, target, progress)
        }
        Format::Json => {
            let numbers = stage.numbers()?;
            atomic::write(path, |file| {
                serde_json::to_writer(&mut *file, &numbers)?;
                writeln!(file)
            })
        }
        Format::Csv => write_first_table(stage, path, report),
        Format::Workbook => {
            write_bytes(path, &tables::workbook(&tables::from_stage(stage)?, path)?)
        }
        Format::Workspace => save_workspace(stage.workspace(), path),
    }
}

/// Writes a CSV file, and reports the tables that it leaves out.
fn write_first_table(
    stage: &Stage,
    path: &Path,
    report: &mut impl FnMut(String),
) -> Result<(), Error> {
    let tables = tables::from_stage(stage)?;
    let Some(((name, table), others)) = tables.split_first() else { return write_bytes(path, &[]) };
    atomic::write(path, |file| tables::write_csv(table, file))?;
    if !others.is_empty() {
        let other_names: Vec<_> = others.iter().map(|(name, _)| name).collect();
        let others = format_list(&other_names, 6);
        report(format!("A CSV file holds one table: {name}. An .xlsx file also has {others}."));
    }
    Ok(())
}

fn report_written(output: &Output, fonts: &Fonts, report: &mut impl FnMut(String)) {
    if output.format.is_picture()
        && let Some(warning) = fonts.take_warning()
    {
        report(format!("warning: {warning}"));
    }
    report(format!("Wrote {}", output.path.display()));
}

/// Creates or replaces a file atomically.
pub fn write_bytes(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    atomic::write(path, |file| file.write_all(bytes))
}

pub fn save_workspace(workspace: &Workspace, path: &Path) -> Result<(), Error> {
    let text = workspace.to_toml(path)?;
    write_bytes(path, text.as_bytes())
}

/// Fails if `path` is a file that the workspace reads, or one of `protected`.
fn check_not_an_input(
    path: &Path,
    workspace: &Workspace,
    protected: &[PathBuf],
) -> Result<(), Error> {
    let Ok(target) = path.canonicalize() else { return Ok(()) };
    let mut inputs: Vec<PathBuf> = workspace.clone().files_mut().map(|path| path.clone()).collect();
    // Standard input may be redirected from a file.
    if inputs.iter().any(|path| path.as_os_str() == "-") {
        inputs.push("/dev/stdin".into());
    }
    for picture in workspace.pictures() {
        inputs.extend(picture.files().unwrap_or_else(|_| picture.data.paths()));
    }
    let is_target = |input: &PathBuf| input.canonicalize().is_ok_and(|input| input == target);
    if inputs.iter().chain(protected).any(is_target) {
        return Err(Error::OverwritesInput(path.display().to_string()));
    }
    Ok(())
}
