//! The kinds of file that can be written, by their extensions.

use std::path::PathBuf;
use std::str::FromStr;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Format {
    Png,
    Svg,
    Pdf,
    Mp4,
    Gif,
    Json,
    Csv,
    Workbook,
    Workspace,
}

impl Format {
    pub fn is_picture(self) -> bool {
        matches!(self, Self::Png | Self::Svg | Self::Pdf | Self::Mp4 | Self::Gif)
    }
}

/// Each format, with its extension and a description for the export dialog.
const FORMATS: [(Format, &str, &str); 9] = [
    (Format::Png, "png", "The picture, in pixels"),
    (Format::Svg, "svg", "The picture, with shapes and text to edit"),
    (Format::Pdf, "pdf", "The picture, for print"),
    (Format::Mp4, "mp4", "A video, in which a sheet plays its fade or its fold"),
    (Format::Gif, "gif", "The same, as an animated picture"),
    (Format::Json, "json", "All its numbers"),
    (Format::Csv, "csv", "Its main table of numbers"),
    (Format::Workbook, "xlsx", "All its tables, for a spreadsheet"),
    (Format::Workspace, "toml", "The workspace, to open again"),
];

/// Each format's extension and description.
pub fn extensions() -> impl Iterator<Item = (&'static str, &'static str)> {
    FORMATS.into_iter().map(|(_, extension, description)| (extension, description))
}

/// A file to write. Its extension says what goes in it.
#[derive(Clone, Debug)]
pub struct Output {
    pub path: PathBuf,
    pub(super) format: Format,
}

impl TryFrom<PathBuf> for Output {
    type Error = String;

    fn try_from(path: PathBuf) -> Result<Self, String> {
        for (format, extension, _) in FORMATS {
            if path.extension().is_some_and(|given| given.eq_ignore_ascii_case(extension)) {
                return Ok(Self { path, format });
            }
        }
        Err("end the name in .png, .svg, .pdf, .mp4 or .gif (the picture), \
             .json, .csv or .xlsx (its numbers) or .toml (the workspace)"
            .into())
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
