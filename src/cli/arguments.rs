//! The commands, and the options that are not of one view.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand};

use super::examples;
use super::flags::{AllViews, Flags, Reading, one_of};
use super::present::Present;
use super::reduce::Reduce;
use super::screens::Screens;
use super::view_command::ViewCommand;
use crate::compare::Back;
use crate::export::Output;
use crate::options::number_in;
use crate::scene::ThemeName;
use crate::workspace::SCALES;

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
    #[command(flatten)]
    View(ViewCommand),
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
pub struct Show {
    #[command(flatten)]
    pub data: Data,
    #[command(flatten)]
    pub look: Look,
    #[command(flatten)]
    pub view: Flags<AllViews>,
}

#[derive(Args)]
pub struct Compare {
    /// The picture beneath: a workspace or a data file
    pub a: PathBuf,
    /// The sheet: a workspace or a data file
    pub b: PathBuf,
    /// Lay B over A with this opacity, instead of beside it
    #[arg(long, value_name = "0..1", value_parser = |text: &str| number_in(text, 0.0_f32..=1.0), allow_negative_numbers = true)]
    pub fade: Option<f32>,
    /// Lay B over A, and peel it back this far
    #[arg(long, value_name = "0..1", value_parser = |text: &str| number_in(text, 0.0_f32..=1.0), allow_negative_numbers = true, conflicts_with = "fade")]
    pub fold: Option<f32>,
    /// What the back of the fold shows
    #[arg(long, value_parser = one_of::<Back>())]
    pub back: Option<Back>,
    /// Leave out the differences on the sheet's borders
    #[arg(long)]
    pub no_indicators: bool,
    #[command(flatten)]
    pub reading: Flags<Reading>,
    #[command(flatten)]
    pub look: Look,
    #[command(flatten)]
    pub view: Flags<AllViews>,
}

#[derive(Args)]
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

    #[command(flatten)]
    pub reading: Flags<Reading>,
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

    /// The picture's colours
    #[arg(long, value_parser = one_of::<ThemeName>())]
    pub theme: Option<ThemeName>,
    #[command(flatten)]
    pub screens: Screens,
}
