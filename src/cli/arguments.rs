//! The commands, and the options that are not of one view.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand};
use glam::UVec2;

use super::present::Present;
use super::reduce::Reduce;
use super::screens::Screens;
use super::timing::{Timed, Timing};
use super::{bridges, examples, gaze, matrix, topics};
use crate::compare::Back;
use crate::export::Output;
use crate::input::{Decimal, Filter, Memory, Source};
use crate::scene::ThemeName;
use crate::views::Settings;
use crate::workspace::SCALES;

const SIDES: std::ops::RangeInclusive<u32> = 16..=32_768;
const MOST_PIXELS: u64 = 300_000_000;

/// Compare data by eye: posts, events, gaze recordings and tables, on one smoothly zooming canvas.
#[derive(Parser)]
#[command(name = "twinriver", version, args_conflicts_with_subcommands = true, after_help = examples::ALL)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub show: Show,
}

#[derive(Subcommand)]
pub enum Command {
    /// How two streams of posts or events differ, and when
    #[command(after_help = examples::BRIDGES)]
    Bridges(ShowOne<Timed<bridges::Options>>),
    /// Which topics compete or cooperate for attention, and who drives that
    #[command(after_help = examples::TOPICS)]
    Topics(ShowOne<Timed<topics::Options>>),
    /// Who moved between the same areas in the same way
    #[command(after_help = examples::GAZE)]
    Gaze(ShowOne<gaze::Options>),
    /// How parts of a table of numbers differ
    #[command(after_help = examples::MATRIX)]
    Matrix(ShowOne<matrix::Options>),
    /// Two workspaces or data files: side by side, or one fading or folding over the other
    #[command(after_help = examples::COMPARE)]
    Compare(Compare),
    /// Show a story of slides full screen or on a wall, or write it as a video or a PDF
    #[command(after_help = examples::PRESENT)]
    Present(Present),
    /// Count posts or events on Apache Spark, into a table that opens like any file
    #[command(after_help = examples::REDUCE)]
    Reduce(Box<Reduce>),
    /// What the job of `reduce` runs on each partition. It may change with any release
    #[command(hide = true)]
    ReducePart,
    /// Say what is detected in the files and why, and give the command that repeats it
    #[command(mut_arg("output", |output| output.hide(true).value_parser(|_: &str| Err::<Output, _>("inspect writes no files"))))]
    #[command(after_help = examples::INSPECT)]
    Inspect(Show),
    /// Time what the window does, on this machine's graphics adapter
    #[command(mut_arg("output", |output| output.hide(true).value_parser(|_: &str| Err::<Output, _>("bench writes no files"))))]
    #[command(after_help = examples::BENCH)]
    Bench(Bench),
    /// Check the graphics adapter, the fonts, ffmpeg and Spark, and say how to mend what is missing
    #[command(after_help = examples::DOCTOR)]
    Doctor,
    /// Print the completions for a shell
    #[command(after_help = examples::COMPLETIONS)]
    Completions { shell: clap_complete::Shell },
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

/// With the view that a command has named.
pub struct Chosen(pub Show, pub Option<Settings>);

impl From<ShowOne<Timed<bridges::Options>>> for Chosen {
    fn from(ShowOne { data, look, view }: ShowOne<Timed<bridges::Options>>) -> Self {
        let view = AnyView { timing: view.timing, bridges: view.own, ..AnyView::default() };
        Self(Show { data, look, view }, Some(Settings::Bridges(Default::default())))
    }
}

impl From<ShowOne<Timed<topics::Options>>> for Chosen {
    fn from(ShowOne { data, look, view }: ShowOne<Timed<topics::Options>>) -> Self {
        let view = AnyView { timing: view.timing, topics: view.own, ..AnyView::default() };
        Self(Show { data, look, view }, Some(Settings::Topics(Default::default())))
    }
}

impl From<ShowOne<gaze::Options>> for Chosen {
    fn from(ShowOne { data, look, view: gaze }: ShowOne<gaze::Options>) -> Self {
        Self(
            Show { data, look, view: AnyView { gaze, ..AnyView::default() } },
            Some(Settings::Gaze(Default::default())),
        )
    }
}

impl From<ShowOne<matrix::Options>> for Chosen {
    fn from(ShowOne { data, look, view: matrix }: ShowOne<matrix::Options>) -> Self {
        Self(
            Show { data, look, view: AnyView { matrix, ..AnyView::default() } },
            Some(Settings::Matrix(Default::default())),
        )
    }
}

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
    /// Where a workspace's data is now: a file, or a folder that has it; repeatable
    #[arg(long, value_name = "PATH", requires = "files")]
    pub moved_to: Vec<PathBuf>,
    #[arg(skip)]
    pub memory: Option<Memory>,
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
