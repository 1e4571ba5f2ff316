//! Files out: pictures, numbers and workspaces, each written whole or not at all.

mod atomic;
mod tables;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use glam::UVec2;

pub use atomic::unused_name;

use crate::render::{Fonts, Gpu, Image, Offscreen};
use crate::workspace::{Attention, Canvas, Layer, Stage, Workspace};

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error(
        "cannot write {file}: {cause}. Check that its folder exists, may be written to and has room."
    )]
    Unwritable { file: String, cause: std::io::Error },
    #[error("{0} is one of the data files, and would be overwritten. Choose another name.")]
    OverwritesInput(String),
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Format {
    Png,
    Json,
    Csv,
    Workbook,
    Workspace,
}

/// A file to write. Its extension says what goes in it.
#[derive(Clone, Debug)]
pub struct Output {
    pub path: PathBuf,
    format: Format,
}

impl TryFrom<PathBuf> for Output {
    type Error = String;

    fn try_from(path: PathBuf) -> Result<Self, String> {
        let format = match path
            .extension()
            .and_then(|extension| extension.to_str())
            .map(str::to_lowercase)
            .as_deref()
        {
            Some("png") => Format::Png,
            Some("json") => Format::Json,
            Some("csv") => Format::Csv, Some("xlsx") => Format::Workbook, Some("toml") => Format::Workspace,
            _ => return Err(
                "end the name in .png (the picture), .json, .csv or .xlsx (its numbers) or .toml (the workspace)"
                    .into(),
            ),
        };
        Ok(Self { path, format })
    }
}

impl FromStr for Output {
    type Err = String;

    fn from_str(path: &str) -> Result<Self, String> {
        PathBuf::from(path).try_into()
    }
}

impl Output {
    pub fn png(path: PathBuf) -> Self {
        Self { path, format: Format::Png }
    }
}

/// Writes the stage as it is when it has just been opened. Only a picture needs a graphics adapter.
pub fn write(
    stage: &mut Stage,
    size: UVec2,
    outputs: &[Output],
    mut written: impl FnMut(&Path),
) -> Result<(), crate::Error> {
    outputs.iter().try_for_each(|output| spare_inputs(stage.workspace(), &output.path))?;
    let fonts = Fonts::load();
    let scene = stage.scene(Canvas::still(size.as_vec2()), 0.0, &fonts, Attention::default());
    let mut image = None;
    for Output { path, format } in outputs {
        match format {
            Format::Png => {
                let image = match &mut image {
                    Some(image) => image,
                    None => image.insert(Offscreen::new(Gpu::headless()?).image(&scene, &fonts)?),
                };
                atomic::write(path, |file| write_png(image, file))?;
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
                let tables = stage.view(Layer::Picture).tables()?;
                atomic::write(path, |file| {
                    tables.iter().take(1).try_for_each(|table| tables::write_csv(table, file))
                })?;
            }
            Format::Workbook => {
                let tables = stage.view(Layer::Picture).tables()?;
                atomic::write(path, |file| tables::write_workbook(&tables, file))?;
            }
            Format::Workspace => save(stage.workspace(), path)?,
        }
        written(path);
    }
    Ok(())
}

pub fn save(workspace: &Workspace, path: &Path) -> Result<(), crate::Error> {
    let text = workspace.to_toml(path)?;
    Ok(atomic::write(path, |file| file.write_all(text.as_bytes()))?)
}

fn spare_inputs(workspace: &Workspace, path: &Path) -> Result<(), Error> {
    let Ok(target) = path.canonicalize() else { return Ok(()) };
    let named: Vec<PathBuf> = workspace.clone().files_mut().map(|path| path.clone()).collect();
    let mut inputs = workspace.pictures().flat_map(|picture| picture.data.paths()).chain(named);
    match inputs.any(|input| input.canonicalize().is_ok_and(|input| input == target)) {
        true => Err(Error::OverwritesInput(path.display().to_string())),
        false => Ok(()),
    }
}

pub fn write_png(image: &Image, file: &mut dyn Write) -> std::io::Result<()> {
    let mut encoder = png::Encoder::new(file, image.size.x, image.size.y);
    encoder.set_color(png::ColorType::Rgb);
    encoder.set_source_srgb(png::SrgbRenderingIntent::Perceptual);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(image.pixels.as_flattened())?;
    Ok(writer.finish()?)
}
