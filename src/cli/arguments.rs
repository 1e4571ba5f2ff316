//! The commands, and the options that are not of one view.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand};
use glam::UVec2;

use super::present::Present;
use super::reduce::Reduce;
use super::screens::Screens;
use super::timing::{Timed, Timing};
use super::{bridges, gaze, matrix, topics};
use crate::compare::Back;
use crate::export::Output;
use crate::input::{Decimal, Filter, Source};
use crate::scene::ThemeName;
use crate::workspace::SCALES;

const SIDES: std::ops::RangeInclusive<u32> = 16..=32_768;
const MOST_PIXELS: u64 = 300_000_000;

const EXAMPLES: &str = "Examples:
  twinriver                            the samples and your recent files, in a window
  twinriver posts.csv                  guess the columns, and open a window
  twinriver inspect posts.xlsx         what is detected, and why
  twinriver a.csv b.csv -o both.png    two files as two streams, to a picture
  twinriver posts.csv --stream party --left D --right R --bin week -o weeks.json
  twinriver compare spring.toml autumn.toml --fade 0.5
  twinriver compare 2019.csv 2021.csv --fold 0.4 -o fold.png";

/// Compare data by eye: streams of posts or events, and tables, on one smoothly zooming canvas.
#[derive(Parser)]
#[command(name = "twinriver", version, args_conflicts_with_subcommands = true, after_help = EXAMPLES)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub show: Show,
}

#[derive(Subcommand)]
pub enum Command {
    /// How two streams of posts or events differ, and when
    Bridges(ShowOne<Timed<bridges::Options>>),
    /// Which topics compete or cooperate for attention, and who drives that
    Topics(ShowOne<Timed<topics::Options>>),
    /// Who moved between the same areas in the same way
    Gaze(ShowOne<gaze::Options>),
    /// How parts of a table of numbers differ
    Matrix(ShowOne<matrix::Options>),
    /// Two workspaces or data files: side by side, or one fading or folding over the other
    Compare(Compare),
    /// Show a story of slides full screen or on a wall, or write it as a video or a PDF
    Present(Present),
    /// Count posts or events on Apache Spark, into a table that opens like any file
    Reduce(Box<Reduce>),
    /// What the job of `reduce` runs on each partition. It may change with any release
    #[command(hide = true)]
    ReducePart,
    /// Say what is detected in the files and why, and give the command that repeats it
    #[command(mut_arg("output", |output| output.hide(true).value_parser(|_: &str| Err::<Output, _>("inspect writes no files"))))]
    Inspect(Show),
    /// Time what the window does, on this machine's graphics adapter
    #[command(mut_arg("output", |output| output.hide(true).value_parser(|_: &str| Err::<Output, _>("bench writes no files"))))]
    Bench(Bench),
}

#[derive(Args)]
pub struct Bench {
    /// The item to select in the bridges view [default: the commonest]
    #[arg(long, value_name = "ITEM")]
    pub query: Option<String>,
    /// Time only the drawing of the picture at rest
    #[arg(long)]
    pub still: bool,
    #[command(flatten)]
    pub show: Show,
}

#[derive(Args)]
pub struct ShowOne<Options: Args> {
    #[command(flatten)]
    pub data: Data,
    #[command(flatten)]
    pub look: Look,
    #[command(flatten)]
    pub view: Options,
}

pub type Show = ShowOne<AnyView>;

/// The options of every view. Giving one chooses that view.
#[derive(Args, Default)]
pub struct AnyView {
    #[command(flatten)]
    pub timing: Timing,
    #[command(flatten)]
    pub bridges: bridges::Options,
    #[command(flatten)]
    pub topics: topics::Options,
    #[command(flatten)]
    pub gaze: gaze::Options,
    #[command(flatten)]
    pub matrix: matrix::Options,
}

#[derive(Args)]
pub struct Compare {
    /// The picture beneath: a workspace or a data file
    pub a: PathBuf,
    /// The sheet: a workspace or a data file
    pub b: PathBuf,
    /// Lay B over A with this opacity, instead of beside it
    #[arg(long, value_name = "0..1", value_parser = |text: &str| number_in(text, 0.0..=1.0), allow_negative_numbers = true)]
    pub fade: Option<f32>,
    /// Lay B over A, and peel it back this far
    #[arg(long, value_name = "0..1", value_parser = |text: &str| number_in(text, 0.0..=1.0), allow_negative_numbers = true, conflicts_with = "fade")]
    pub fold: Option<f32>,
    /// What the back of the fold shows
    #[arg(long)]
    pub back: Option<Back>,
    /// Leave out the differences on the sheet's borders
    #[arg(long)]
    pub no_indicators: bool,
    #[command(flatten)]
    pub reading: Reading,
    #[command(flatten)]
    pub look: Look,
    #[command(flatten)]
    pub view: AnyView,
}

#[derive(Args, Default)]
pub struct Data {
    /// Delimited text, a workbook, JSON, Parquet or an app's export; a folder or a zip archive of them; - for standard input; or a saved workspace
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// A bundled sample in place of files: flights, posts, match, town, gaze or unemployment
    #[arg(long, value_name = "NAME", conflicts_with = "files")]
    pub sample: Option<String>,
    /// Follow the files as they grow: in the window, or by writing the outputs again until Ctrl+C
    #[arg(long, requires = "files")]
    pub watch: bool,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args, Clone, Default)]
#[command(next_help_heading = "Reading")]
pub struct Reading {
    /// Such as utf-8, utf-16, windows-1252 or gbk
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    /// One character, or tab or space
    #[arg(long, value_name = "CHAR", value_parser = delimiter)]
    delimiter: Option<char>,
    /// A workbook's sheet, by name or by number from 1 [default: the first with a table]
    #[arg(long, value_name = "NAME")]
    worksheet: Option<String>,
    /// The line with the columns' names, from 1; 0 if there is none
    #[arg(long, value_name = "N")]
    header_row: Option<u64>,
    /// The decimal mark, where numbers such as 1,234 leave it open
    #[arg(long, value_name = "MARK")]
    decimal: Option<Decimal>,
    /// Keep rows with COL=VALUE; also != < <= > >=; repeatable
    #[arg(long = "where", value_name = "COL=VALUE")]
    pub filters: Vec<Filter>,
}

impl Reading {
    pub fn apply(&self, source: &mut Source) {
        source.encoding = self.encoding.clone().or(source.encoding.take());
        source.worksheet = self.worksheet.clone().or(source.worksheet.take());
        source.delimiter = self.delimiter.or(source.delimiter);
        source.header_row = self.header_row.or(source.header_row);
        source.decimal = self.decimal.or(source.decimal);
    }
}

#[derive(Args)]
#[command(next_help_heading = "Output")]
pub struct Look {
    /// Write .png, .svg, .pdf, .mp4 or .gif (the picture), .json, .csv or .xlsx (its numbers) or .toml (the workspace), and open no window; repeatable
    #[arg(short, long, value_name = "FILE")]
    pub output: Vec<Output>,
    /// Enlarge text and lines by this factor
    #[arg(long, value_name = "N", value_parser = |text: &str| number_in(text, SCALES))]
    pub scale: Option<f32>,
    /// The picture's title. In the bridges view, it goes before the streams' names
    #[arg(long, value_name = "TEXT")]
    pub title: Option<String>,
    #[arg(long)]
    pub theme: Option<ThemeName>,
    #[command(flatten)]
    pub screens: Screens,
}

pub fn number_in(text: &str, range: std::ops::RangeInclusive<f32>) -> Result<f32, String> {
    text.parse()
        .ok()
        .filter(|number| range.contains(number))
        .ok_or_else(|| format!("write a number from {} to {}", range.start(), range.end()))
}

pub fn size(text: &str) -> Result<UVec2, String> {
    let side = |text: &str| text.trim().parse().ok().filter(|side| SIDES.contains(side));
    let size = text
        .split_once(['x', 'X', '×'])
        .and_then(|(width, height)| Some(UVec2::new(side(width)?, side(height)?)));
    size.filter(|size| u64::from(size.x) * u64::from(size.y) <= MOST_PIXELS).ok_or_else(|| {
        let (least, most, millions) = (SIDES.start(), SIDES.end(), MOST_PIXELS / 1_000_000);
        format!("write WIDTHxHEIGHT, such as 1920x1080: sides from {least} to {most}, and {millions} million pixels at most")
    })
}

fn delimiter(text: &str) -> Result<char, String> {
    match text.to_lowercase().as_str() {
        "tab" | "\\t" => Ok('\t'),
        "space" => Ok(' '),
        "comma" => Ok(','),
        "semicolon" => Ok(';'),
        "pipe" => Ok('|'),
        _ => text.parse().map_err(|_| "write one character, or tab or space".into()),
    }
}
