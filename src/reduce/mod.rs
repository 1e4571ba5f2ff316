//! Counting on Apache Spark, for data that is too large for one machine.
//!
//! Spark reads the files, and pipes each partition through this program, so that times and words
//! are read by the same code as in the window. It then adds the partitions' counts up.

mod partition;
mod plan;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::json;

pub use partition::count_partition;
pub use plan::Plan;

use crate::input::FileLayout;

const SCRIPT_TEMPLATE: &str = include_str!("job.py");
/// The line of the template that is replaced by the job's description.
const JOB_PLACEHOLDER: &str = "JOB = \"{}\"";
/// These keep a Spark that runs on this machine alone off the network.
const LOCAL_SETTINGS: [&str; 3] =
    ["spark.driver.bindAddress=127.0.0.1", "spark.driver.host=127.0.0.1", "spark.ui.enabled=false"];

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error(
        "spark-submit was not found. Install Spark (pip install pyspark) and Java, and put it on \
         the PATH or set SPARK_HOME. --print writes the job to run elsewhere."
    )]
    NoSpark,
    #[error("the Spark job failed, for the reason above. No counts were written.")]
    JobFailed,
    #[error("the Spark job could not be run: {0}. --print writes it, to run by hand.")]
    Io(#[from] std::io::Error),
    #[error("{0} exists. Spark writes a new folder: choose another name.")]
    OutputExists(String),
    #[error(
        "Spark reads files of delimited text, JSON Lines and Parquet, and no archive, workbook or \
         pipe. Save the data as one of those."
    )]
    UnsupportedFormat,
}

pub struct Job {
    pub plan: Plan,
    pub layout: FileLayout,
    pub files: Vec<PathBuf>,
    pub output: PathBuf,
    pub master: String,
    /// The path of this program on the executors. Without it, Spark sends them a copy.
    pub program: Option<String>,
    pub spark_options: Vec<String>,
}

impl Job {
    /// The job as one Python file.
    pub fn script(&self) -> Result<String, Error> {
        let files: Vec<String> = self.files.iter().map(|path| to_input_pattern(path)).collect();
        let job = json!({
            "plan": self.plan,
            "columns": self.plan.columns,
            "keys": self.plan.key_names(),
            "layout": self.layout,
            "files": files,
            "output": to_url(&self.output),
            "program": self.program,
            "own_program": std::env::current_exe()?.to_string_lossy(),
        });
        // A JSON string is also a Python string literal.
        let literal = json!(job.to_string());
        Ok(SCRIPT_TEMPLATE.replacen(JOB_PLACEHOLDER, &format!("JOB = {literal}"), 1))
    }

    /// The arguments of `spark-submit` that come before the script's name.
    pub fn submit_options(&self) -> Vec<String> {
        let mut options = vec!["--master".to_owned(), self.master.clone()];
        if self.is_local() {
            for setting in LOCAL_SETTINGS {
                options.extend(["--conf", setting].map(String::from));
            }
        }
        options.extend_from_slice(&self.spark_options);
        options
    }

    /// Submits the job, and waits for it to end.
    pub fn run(&self) -> Result<(), Error> {
        if !is_url(&self.output) && self.output.symlink_metadata().is_ok() {
            return Err(Error::OutputExists(self.output.display().to_string()));
        }
        let mut script = tempfile::Builder::new().prefix("twinriver-").suffix(".py").tempfile()?;
        script.write_all(self.script()?.as_bytes())?;
        let mut command = Command::new(find_spark_submit().ok_or(Error::NoSpark)?);
        if self.is_local() {
            command.env("SPARK_LOCAL_IP", "127.0.0.1");
        }
        command.args(self.submit_options()).arg(script.path()).stdout(std::io::stderr());
        if command.status()?.success() { Ok(()) } else { Err(Error::JobFailed) }
    }

    fn is_local(&self) -> bool {
        self.master.starts_with("local")
    }
}

/// Looks in `SPARK_HOME`, and then on the `PATH`.
pub fn find_spark_submit() -> Option<PathBuf> {
    let name = if cfg!(windows) { "spark-submit.cmd" } else { "spark-submit" };
    let home_bin = std::env::var_os("SPARK_HOME").map(|home| Path::new(&home).join("bin"));
    let search_path = std::env::var_os("PATH").unwrap_or_default();
    let folders = home_bin.into_iter().chain(std::env::split_paths(&search_path));
    folders.map(|folder| folder.join(name)).find(|path| path.is_file())
}

pub fn is_url(path: &Path) -> bool {
    path.to_string_lossy().contains("://")
}

/// A local path becomes a `file:` URL, since Spark would look for it on a cluster's own file system.
fn to_url(path: &Path) -> String {
    if is_url(path) {
        return path.to_string_lossy().into();
    }
    let absolute = std::path::absolute(path).unwrap_or(path.into());
    let with_slashes = absolute.to_string_lossy().replace('\\', "/");
    format!("file:///{}", with_slashes.trim_start_matches('/'))
}

/// Spark reads an input's name as a glob pattern. A URL may be one, but a local path is escaped.
fn to_input_pattern(path: &Path) -> String {
    let url = to_url(path);
    if is_url(path) {
        return url;
    }
    let mut escaped = String::new();
    for c in url.chars() {
        if "[]{}*?".contains(c) {
            escaped.push('\\');
        }
        escaped.push(c);
    }
    escaped
}
