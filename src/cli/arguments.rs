//! The list of commands, and the arguments that several of them share.
//!
//! clap prints the doc comments here as `--help`, and names each flag after its field.

use std::path::PathBuf;

use clap::{Arg, Args, Parser, Subcommand};

use super::bench::BenchCommand;
use super::compare::CompareCommand;
use super::examples;
use super::flags::{Flags, ReadingFlags, ViewFlags, one_of};
use super::present::PresentCommand;
use super::reduce::ReduceCommand;
use super::screens::ScreenArgs;
use super::view_command::ViewCommand;
use crate::export::Output;
use crate::options::number_in;
use crate::scene::ThemeName;
use crate::workspace::SCALE_RANGE;

/// Compare data by eye: posts, events, gaze recordings and tables, on one smoothly zooming canvas.
#[derive(Parser)]
#[command(name = "twinriver", version, args_conflicts_with_subcommands = true)]
#[command(after_help = examples::ALL)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub show: ShowArgs,
}

#[derive(Subcommand)]
pub enum Command {
    #[command(flatten)]
    View(ViewCommand),
    /// Two workspaces or data files: side by side, or one fading or folding over the other
    #[command(after_help = examples::COMPARE)]
    Compare(CompareCommand),
    /// Show a story of slides full screen or on a wall, or write it as a video or a PDF
    #[command(after_help = examples::PRESENT)]
    Present(PresentCommand),
    /// Count posts or events on Apache Spark, into a table that opens like any file
    #[command(after_help = examples::REDUCE)]
    Reduce(Box<ReduceCommand>),
    /// What the job of `reduce` runs on each partition. It may change with any release
    #[command(hide = true)]
    ReducePart,
    /// Say what is detected in the files and why, and give the command that repeats it
    #[command(mut_arg("output", |output| reject_output(output, "inspect writes no files")))]
    #[command(after_help = examples::INSPECT)]
    Inspect(ShowArgs),
    /// Time what the window does, on this machine's graphics adapter
    #[command(mut_arg("output", |output| reject_output(output, "bench writes no files")))]
    #[command(after_help = examples::BENCH)]
    Bench(BenchCommand),
    /// Check the graphics adapter, the fonts, ffmpeg and Spark, and say how to fix what is missing
    #[command(after_help = examples::DOCTOR)]
    Doctor,
    /// Print the completions for a shell
    #[command(after_help = examples::COMPLETIONS)]
    Completions { shell: clap_complete::Shell },
}

/// Hides `--output` in a command that shares [`ShowArgs`] but writes no files, and makes it an error.
fn reject_output(output: Arg, message: &'static str) -> Arg {
    output.hide(true).value_parser(move |_: &str| Err::<Output, _>(message))
}

#[derive(Args)]
pub struct ShowArgs {
    #[command(flatten)]
    pub data: DataArgs,
    #[command(flatten)]
    pub output_args: OutputArgs,
    #[command(flatten)]
    pub view: Flags<ViewFlags>,
}

#[derive(Args)]
pub struct DataArgs {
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
    pub reading: Flags<ReadingFlags>,
}

#[derive(Args)]
#[command(next_help_heading = "Output")]
pub struct OutputArgs {
    /// Write .png, .svg, .pdf, .mp4 or .gif (the picture), .json, .csv or .xlsx (its numbers) or .toml (the workspace), and open no window; repeatable
    #[arg(short, long, value_name = "FILE")]
    pub output: Vec<Output>,
    /// Enlarge text and lines by this factor
    #[arg(long, value_name = "N", value_parser = |text: &str| number_in(text, SCALE_RANGE))]
    pub scale: Option<f32>,
    /// The picture's colours
    #[arg(long, value_parser = one_of::<ThemeName>())]
    pub theme: Option<ThemeName>,
    #[command(flatten)]
    pub screens: ScreenArgs,
}
