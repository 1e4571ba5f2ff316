//! `twinriver compare`: one workspace or data file as a sheet beside or over another.

use std::path::{Path, PathBuf};

use clap::Args;

use super::arguments::OutputArgs;
use super::flags::{Flags, ReadingFlags, ViewFlags, one_of};
use super::{Error, console, progress, show};
use crate::compare::Back;
use crate::input::Source;
use crate::options::number_in;
use crate::views::ViewOptions;
use crate::workspace::{Stage, Workspace, WorkspaceOptions};

#[derive(Args)]
pub struct CompareCommand {
    /// The picture beneath: a workspace or a data file
    a: PathBuf,
    /// The sheet: a workspace or a data file
    b: PathBuf,
    /// Lay B over A with this opacity, instead of beside it
    #[arg(
        long,
        value_name = "0..1",
        value_parser = |text: &str| number_in(text, 0.0_f32..=1.0),
        allow_negative_numbers = true
    )]
    fade: Option<f32>,
    /// Lay B over A, and peel it back this far
    #[arg(
        long,
        value_name = "0..1",
        value_parser = |text: &str| number_in(text, 0.0_f32..=1.0),
        allow_negative_numbers = true,
        conflicts_with = "fade"
    )]
    fold: Option<f32>,
    /// What the back of the fold shows
    #[arg(long, value_parser = one_of::<Back>())]
    back: Option<Back>,
    /// Leave out the differences on the sheet's borders
    #[arg(long)]
    no_indicators: bool,
    #[command(flatten)]
    reading: Flags<ReadingFlags>,
    #[command(flatten)]
    output_args: OutputArgs,
    #[command(flatten)]
    view: Flags<ViewFlags>,
}

impl CompareCommand {
    pub fn run(self) -> Result<(), Error> {
        let mut workspace = self.workspace(&self.a)?;
        workspace.compare_with(self.workspace(&self.b)?, self.fade, self.fold);
        if let Some(back) = self.back {
            workspace.compare.back = back;
        }
        if self.no_indicators {
            workspace.compare.indicators = false;
        }
        let mut stage = progress::with_bar(|progress| Stage::open(workspace, progress))?;
        stage.align_scales()?;
        console::report_diagnostics(&stage.diagnostics());
        show::show_or_export(stage, &self.output_args, &[self.a, self.b], &self.view.given, None)
    }

    /// One of the two files, with the command's options applied.
    fn workspace(&self, file: &Path) -> Result<Workspace, Error> {
        let options = WorkspaceOptions {
            source: Source { files: vec![file.into()], ..Source::default() },
            moved_to: Vec::new(),
            reading: self.reading.given.clone(),
            view: ViewOptions { view: None, given: self.view.given.clone() },
            theme: self.output_args.theme,
            scale: self.output_args.scale,
        };
        Ok(options.build()?)
    }
}
