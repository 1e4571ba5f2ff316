//! Files out: pictures, numbers and workspaces, each written whole or not at all.

mod atomic;
mod tables;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::str::FromStr;

pub use atomic::unused_name;

use crate::render::{Fonts, Gpu, Image, Offscreen, vector};
use crate::wording::listed;
use crate::workspace::{Attention, Canvas, Stage, Workspace};

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error(
        "cannot write {file}: {cause}. Check that its folder exists, may be written to and has room."
    )]
    Unwritable { file: String, cause: std::io::Error },
    #[error(
        "{0} is one of the files that are read, and would be overwritten. Choose another name."
    )]
    OverwritesInput(String),
    #[error(
        "cannot write {file}: {cause}. A worksheet holds 1,048,576 rows, 16,384 columns and 32,767 characters a cell. Write .csv or .json instead."
    )]
    BeyondWorkbook { file: String, cause: String },
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Format {
    Png,
    Svg,
    Pdf,
    Json,
    Csv,
    Workbook,
    Workspace,
}

/// Each with its extension, and what it is good for.
const FORMATS: [(Format, &str, &str); 7] = [
    (Format::Png, "png", "The picture, in pixels"),
    (Format::Svg, "svg", "The picture, with shapes and text to edit"),
    (Format::Pdf, "pdf", "The picture, for print"),
    (Format::Json, "json", "All its numbers"),
    (Format::Csv, "csv", "Its main table of numbers"),
    (Format::Workbook, "xlsx", "All its tables, for a spreadsheet"),
    (Format::Workspace, "toml", "The workspace, to open again"),
];

pub fn extensions() -> impl Iterator<Item = (&'static str, &'static str)> {
    FORMATS.into_iter().map(|(_, extension, purpose)| (extension, purpose))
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
        let found = FORMATS.into_iter().find(|(_, extension, _)| {
            path.extension().is_some_and(|own| own.eq_ignore_ascii_case(extension))
        });
        let remedy = "end the name in .png, .svg or .pdf (the picture), .json, .csv or .xlsx (its numbers) or .toml (the workspace)";
        found.map(|(format, ..)| Self { path, format }).ok_or(remedy.into())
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

/// Writes the stage as it is when it has just been opened, and says what it has done. No output may
/// be one of its files, or of `spared`.
pub fn write(
    stage: &mut Stage,
    canvas: Canvas,
    outputs: &[Output],
    spared: &[PathBuf],
    mut tell: impl FnMut(String),
) -> Result<(), crate::Error> {
    outputs.iter().try_for_each(|output| spare_inputs(stage.workspace(), spared, &output.path))?;
    let fonts = Fonts::load();
    let (scene, mut image) = (stage.scene(canvas, 0.0, &fonts, Attention::default()), None);
    for Output { path, format } in outputs {
        match format {
            Format::Png => {
                let image = match &mut image {
                    Some(image) => image,
                    None => image.insert(Offscreen::new(Gpu::headless()?).image(&scene, &fonts)?),
                };
                atomic::write(path, |file| write_png(image, file))?;
            }
            Format::Svg => replace(path, vector::svg(&scene, &fonts, stage.title()).as_bytes())?,
            Format::Pdf => {
                replace(path, &vector::pdf(std::slice::from_ref(&scene), &fonts, stage.title())?)?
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
        let is_picture = matches!(format, Format::Png | Format::Svg | Format::Pdf);
        is_picture
            .then(|| fonts.take_warning())
            .flatten()
            .into_iter()
            .for_each(|warning| tell(format!("warning: {warning}")));
        tell(format!("Wrote {}", path.display()));
    }
    Ok(())
}

pub fn replace(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    atomic::write(path, |file| file.write_all(bytes))
}

pub fn save(workspace: &Workspace, path: &Path) -> Result<(), crate::Error> {
    let text = workspace.to_toml(path)?;
    Ok(replace(path, text.as_bytes())?)
}

fn spare_inputs(workspace: &Workspace, spared: &[PathBuf], path: &Path) -> Result<(), Error> {
    let Ok(target) = path.canonicalize() else { return Ok(()) };
    let named: Vec<PathBuf> = workspace.clone().files_mut().map(|path| path.clone()).collect();
    let mut inputs = workspace
        .pictures()
        .flat_map(|picture| picture.data.paths())
        .chain(named)
        .chain(spared.iter().cloned());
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
