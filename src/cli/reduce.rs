//! `twinriver reduce`: runs the counting for the bridges or topics view as a Spark job.

use std::path::PathBuf;

use clap::Args;

use super::flags::{FlagSet, Flags, ReadingFlags};
use super::{Error, console};
use crate::guess::Readings;
use crate::host;
use crate::input::{self, Diagnostics, FileLayout, Source};
use crate::options::{Declared, Spec};
use crate::reduce::{self, Job, Plan};
use crate::views::Settings;
use crate::wording::shell_quote;

#[derive(Args)]
pub struct ReduceCommand {
    /// Delimited text, JSON Lines or Parquet: files, folders, or URLs such as s3a://… that Spark can read
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// The new folder or URL for the counts
    #[arg(short, long, value_name = "FOLDER")]
    output: PathBuf,
    /// Spark's master, such as spark://host:7077 or yarn
    #[arg(long, value_name = "URL", default_value = "local[*]")]
    master: String,
    /// Print the job as a Python file, and do not run it
    #[arg(long)]
    print: bool,
    /// A file on this machine with the same columns and language, to guess from. URLs need one
    #[arg(long, value_name = "FILE")]
    like: Option<PathBuf>,
    /// Where the executors have twinriver [default: Spark takes this one to them]
    #[arg(long, value_name = "PATH")]
    program: Option<String>,
    /// More options for spark-submit
    #[arg(last = true, value_name = "OPTION")]
    spark_options: Vec<String>,
    #[command(flatten)]
    reading: Flags<ReadingFlags>,
    #[command(flatten)]
    view: Flags<ReducibleViewFlags>,
}

/// The views whose data Spark can count.
fn reducible_views() -> Vec<Settings> {
    vec![Settings::Bridges(Box::default()), Settings::Topics(Box::default())]
}

struct ReducibleViewFlags;

impl FlagSet for ReducibleViewFlags {
    fn specs() -> Vec<Spec> {
        let mut specs = Settings::specs_of(&reducible_views());
        specs.retain(|spec| spec.name != "title");
        specs
    }
}

impl ReduceCommand {
    pub fn run(self) -> Result<(), Error> {
        let local_source = self.local_source()?;
        let mut view = self.choose_view(&local_source)?;
        view.apply_options(&self.view.given)?;
        let time_zone = view.values("tz").pop();
        let layout = local_source.file_layout()?.ok_or(reduce::Error::UnsupportedFormat)?;
        let mut diagnostics = Diagnostics::default();
        let plan = Plan::new(view, &local_source.preview_as_stored()?, &mut diagnostics)?;
        console::report_diagnostics(&diagnostics);

        let files = self.input_files(&local_source, &layout);
        let Self { output, master, program, spark_options, print, .. } = self;
        let job = Job { plan, layout, files, output, master, program, spark_options };
        if print { print_job(&job) } else { run_job(&job, time_zone) }
    }

    /// The data on this machine that the format and the columns are guessed from.
    fn local_source(&self) -> Result<Source, Error> {
        let has_urls = self.files.iter().any(|file| reduce::is_url(file));
        if has_urls && self.like.is_none() {
            return Err(Error::bad_option(
                "only Spark can read a URL. Name a part of the data on this machine with --like, \
                 for the columns to be guessed from.",
            ));
        }
        let mut source = Source::default();
        source.set(&self.reading.given).map_err(input::Error::Settings)?;
        source.files = match &self.like {
            Some(file) => vec![file.clone()],
            None => self.files.clone(),
        };
        Ok(source)
    }

    /// The view that has all the given options. If both have, the data decides.
    fn choose_view(&self, source: &Source) -> Result<Settings, Error> {
        let mut views = reducible_views();
        views.retain(|view| view.has_options(&self.view.given));
        match &views[..] {
            [] => Err(Error::bad_option(
                "these options are for different views. Give those of bridges, or those of topics.",
            )),
            [only] => Ok(only.clone()),
            [first, ..] => {
                let guessed = Settings::for_shape(Readings::of(source)?.best().shape);
                Ok(views.iter().find(|view| view.is_same_view(&guessed)).unwrap_or(first).clone())
            }
        }
    }

    /// The paths for Spark to read. A folder is replaced by its files, unless it is of Parquet.
    fn input_files(&self, local_source: &Source, layout: &FileLayout) -> Vec<PathBuf> {
        let mut files = Vec::new();
        for path in &self.files {
            if path.is_dir() && !matches!(layout, FileLayout::Parquet) {
                let folder = Source { files: vec![path.clone()], ..local_source.clone() };
                files.extend(folder.paths());
            } else {
                files.push(path.clone());
            }
        }
        files
    }
}

fn print_job(job: &Job) -> Result<(), Error> {
    let options: Vec<String> = job.submit_options().iter().map(|word| shell_quote(word)).collect();
    let options = options.join(" ");
    host::report(&format!("Save it as job.py, and run: spark-submit {options} job.py"));
    console::print(job.script()?);
    Ok(())
}

fn run_job(job: &Job, time_zone: Option<String>) -> Result<(), Error> {
    job.run()?;
    let folder = shell_quote(&job.output.to_string_lossy());
    let tz_option = match time_zone {
        Some(zone) => format!(" --tz {}", shell_quote(&zone)),
        None => String::new(),
    };
    host::report(&format!(
        "Wrote {folder}. Open it, or a copy on this machine, with: twinriver {folder}{tz_option}"
    ));
    Ok(())
}
