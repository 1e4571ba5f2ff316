//! `twinriver reduce`: the bridges or topics options as a Spark job.

use std::io::Write;
use std::path::PathBuf;

use clap::Args;

use super::Error;
use super::arguments::Reading;
use super::timing::Timing;
use super::{bridges, topics};
use crate::host;
use crate::input::{self, Diagnostics, Source};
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
    reading: Reading,
    #[command(flatten)]
    timing: Timing,
    #[command(flatten)]
    bridges: bridges::Options,
    #[command(flatten)]
    topics: topics::Options,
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
        let source = |files: Vec<PathBuf>| {
            let mut source = Source { files, ..Source::default() };
            self.reading.apply(&mut source);
            source
        };
        let guessed = source(self.like.clone().map_or(self.files.clone(), |like| vec![like]));
        let mut view = match [self.bridges != Default::default(), self.topics != Default::default()]
        {
            [true, true] => {
                return error(
                    "these options are for different views. Give those of bridges, or those of topics.",
                );
            }
            [false, true] => Settings::Topics(Default::default()),
            [false, false] if matches!(Settings::suiting(&guessed)?.0, Settings::Topics(_)) => {
                Settings::Topics(Default::default())
            }
            _ => Settings::Bridges(Default::default()),
        };
        match &mut view {
            Settings::Bridges(settings) => {
                self.bridges.apply(&self.timing, settings);
                settings.filters.clone_from(&self.reading.filters);
            }
            Settings::Topics(settings) => {
                self.topics.apply(&self.timing, settings)?;
                settings.filters.clone_from(&self.reading.filters);
            }
            _ => {}
        }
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
            self.timing.tz.map(|zone| format!(" --tz {}", shell_word(&zone))),
        );
        host::report(&format!(
            "Wrote {folder}. Open it, or a copy on this machine, with: twinriver {folder}{}",
            zone.unwrap_or_default()
        ));
        Ok(())
    }
}
