//! Counting on Apache Spark, for data beyond one machine.
//!
//! Spark reads the files, and pipes each partition through this program, so that times and words
//! are read by the same code as in the window. It then adds the partitions' counts up.

mod partition;
mod plan;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::json;

pub use partition::count_part;
pub use plan::Plan;

use crate::input::Layout;

const JOB: &str = include_str!("job.py");
const BLANK: &str = "JOB = \"{}\"";

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error(
        "spark-submit was not found. Install Spark (pip install pyspark) and Java, and put it on the PATH or set SPARK_HOME. --print writes the job to run elsewhere."
    )]
    NoSpark,
    #[error("the Spark job failed, for the reason above. No counts were written.")]
    Failed,
    #[error("the Spark job could not be run: {0}. --print writes it, to run by hand.")]
    Unstarted(#[from] std::io::Error),
    #[error("{0} exists. Spark writes a new folder: choose another name.")]
    Exists(String),
    #[error(
        "Spark reads files of delimited text, JSON Lines and Parquet, and no archive, workbook or pipe. Save the data as one of those."
    )]
    Format,
}

pub struct Job {
    pub plan: Plan,
    pub layout: Layout,
    pub files: Vec<PathBuf>,
    pub output: PathBuf,
    pub master: String,
    /// Where the executors have this program. Without it, Spark takes it to them.
    pub program: Option<String>,
    pub spark_options: Vec<String>,
}

pub fn is_url(path: &Path) -> bool {
    path.to_string_lossy().contains("://")
}

/// A plain path would be looked for on a cluster's own file system.
fn url(path: &Path) -> String {
    let absolute =
        std::path::absolute(path).unwrap_or(path.into()).to_string_lossy().replace('\\', "/");
    match is_url(path) {
        true => path.to_string_lossy().into(),
        false => format!("file:///{}", absolute.trim_start_matches('/')),
    }
}

impl Job {
    /// The job as one Python file.
    pub fn script(&self) -> Result<String, Error> {
        // Spark takes a name for a pattern, which only a URL is meant to be.
        let literal = |path: &PathBuf| match is_url(path) {
            true => url(path),
            false => url(path)
                .chars()
                .flat_map(|c| "[]{}*?".contains(c).then_some('\\').into_iter().chain([c]))
                .collect(),
        };
        let job = json!({
            "plan": self.plan, "columns": self.plan.columns, "keys": self.plan.key_names(), "layout": self.layout,
            "files": self.files.iter().map(literal).collect::<Vec<String>>(), "output": url(&self.output),
            "program": self.program, "own_program": std::env::current_exe()?.to_string_lossy(),
        });
        Ok(JOB.replacen(BLANK, &format!("JOB = {}", json!(job.to_string())), 1))
    }

    /// What follows `spark-submit`, before the script's name.
    pub fn options(&self) -> Vec<String> {
        let alone = [
            "spark.driver.bindAddress=127.0.0.1",
            "spark.driver.host=127.0.0.1",
            "spark.ui.enabled=false",
        ];
        let alone = alone
            .into_iter()
            .filter(|_| self.master.starts_with("local"))
            .flat_map(|setting| ["--conf", setting]);
        ["--master", &self.master]
            .into_iter()
            .chain(alone)
            .map(String::from)
            .chain(self.spark_options.clone())
            .collect()
    }

    pub fn run(&self) -> Result<(), Error> {
        if !is_url(&self.output) && self.output.symlink_metadata().is_ok() {
            return Err(Error::Exists(self.output.display().to_string()));
        }
        let mut script = tempfile::Builder::new().prefix("twinriver-").suffix(".py").tempfile()?;
        script.write_all(self.script()?.as_bytes())?;
        let mut command = Command::new(spark_submit().ok_or(Error::NoSpark)?);
        if self.master.starts_with("local") {
            command.env("SPARK_LOCAL_IP", "127.0.0.1");
        }
        let status =
            command.args(self.options()).arg(script.path()).stdout(std::io::stderr()).status()?;
        status.success().then_some(()).ok_or(Error::Failed)
    }
}

pub fn spark_submit() -> Option<PathBuf> {
    let name = if cfg!(windows) { "spark-submit.cmd" } else { "spark-submit" };
    let home = std::env::var_os("SPARK_HOME").map(|home| Path::new(&home).join("bin"));
    let path = std::env::var_os("PATH").unwrap_or_default();
    home.into_iter()
        .chain(std::env::split_paths(&path))
        .map(|folder| folder.join(name))
        .find(|path| path.is_file())
}
