//! `twinriver reduce`: the bridges or topics options as a Spark job.

use std::io::Write;
use std::path::PathBuf;

use clap::Args;

use super::Error;
use super::flags::{FlagSet, Flags, Reading};
use crate::host;
use crate::input::{self, Diagnostics, Source};
use crate::options::{Declared, Spec};
use crate::reduce::{self, Job, Plan};
use crate::views::Settings;
use crate::wording::shell_word;

#[derive(Args)]
pub struct Reduce {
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
    reading: Flags<Reading>,
    #[command(flatten)]
    view: Flags<Reducible>,
}

/// The views whose data Spark can count.
struct Reducible;

impl Reducible {
    fn views() -> Vec<Settings> {
        vec![Settings::Bridges(Box::default()), Settings::Topics(Box::default())]
    }
}

impl FlagSet for Reducible {
    fn specs() -> Vec<Spec> {
        let mut specs = Settings::specs_of(&Self::views());
        specs.retain(|spec| spec.name != "title");
        specs
    }
}

impl Reduce {
    pub fn run(self) -> Result<(), Error> {
        let error = |text: &str| Err(input::Error::Settings(text.into()).into());
        let has_urls = self.files.iter().any(|file| reduce::is_url(file));
        if has_urls && self.like.is_none() {
            return error(
                "only Spark can read a URL. Name a part of the data on this machine with --like, for the columns to be guessed from.",
            );
        }
        let mut reading = Source::default();
        reading.set(&self.reading.given).map_err(input::Error::Settings)?;
        let source = |files: Vec<PathBuf>| Source { files, ..reading.clone() };
        let guessed = source(self.like.clone().map_or(self.files.clone(), |like| vec![like]));
        let mut views = Reducible::views();
        views.retain(|view| view.has_options(&self.view.given));
        let mut view = match &views[..] {
            [] => {
                return error(
                    "these options are for different views. Give those of bridges, or those of topics.",
                );
            }
            [only] => only.clone(),
            [first, ..] => {
                let (suiting, _) = Settings::guess(&guessed)?;
                views.iter().find(|view| view.is_same_view(&suiting)).unwrap_or(first).clone()
            }
        };
        view.apply_options(&self.view.given)?;
        let zone = view.values("tz").pop();
        let (layout, mut diagnostics) =
            (guessed.layout()?.ok_or(reduce::Error::Format)?, Diagnostics::default());
        let plan = Plan::new(view, &guessed.preview()?, &mut diagnostics)?;
        super::report(&diagnostics);
        let found =
            |file: &PathBuf| match file.is_dir() && !matches!(layout, input::Layout::Parquet) {
                true => source(vec![file.clone()]).paths(),
                false => vec![file.clone()],
            };
        let files = self.files.iter().flat_map(found).collect();
        let Self { output, master, program, spark_options, .. } = self;
        let job = Job { plan, layout, files, output, master, program, spark_options };
        if self.print {
            let options: Vec<String> = job.options().iter().map(|word| shell_word(word)).collect();
            host::report(&format!(
                "Save it as job.py, and run: spark-submit {} job.py",
                options.join(" ")
            ));
            let _ = std::io::stdout().write_all(job.script()?.as_bytes());
            return Ok(());
        }
        job.run()?;
        let (folder, zone) = (
            shell_word(&job.output.to_string_lossy()),
            zone.map(|zone| format!(" --tz {}", shell_word(&zone))),
        );
        host::report(&format!(
            "Wrote {folder}. Open it, or a copy on this machine, with: twinriver {folder}{}",
            zone.unwrap_or_default()
        ));
        Ok(())
    }
}
