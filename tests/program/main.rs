//! The built program, run as a user runs it.

// Helpers here are part of the tests, and fail as they do.
#![allow(clippy::unwrap_used)]

mod ambiguities;
mod apps;
mod architecture;
#[cfg(unix)]
mod cache;
mod cases;
mod commands;
mod counts;
mod dimensions;
mod exports;
mod eye_trackers;
mod formats;
mod gaze;
mod library;
mod limits;
mod matches;
mod matrices;
mod real_data;
mod released;
mod spark;
mod stories;
mod streams;
mod tables;
mod topics;
mod untidy;
#[cfg(target_os = "linux")]
mod walls;
#[cfg(target_os = "linux")]
mod window;

use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;

include!("shared.rs");

/// An empty folder to run the program in, with no display.
pub struct Sandbox(tempfile::TempDir);

struct Outcome {
    code: i32,
    stderr: String,
}

impl Sandbox {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// `files` come first, and then `options`, which are split at spaces.
    fn command(&self, files: &[&Path], options: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_twinriver"));
        command.current_dir(self.0.path()).env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY");
        command
            .env("XDG_STATE_HOME", self.path(".state"))
            .env("TWINRIVER_CACHE", self.path(".cache"));
        command.args(files).args(options.split_whitespace());
        command
    }

    fn run(&self, options: &str) -> Outcome {
        Outcome::of(self.command(&[], options))
    }

    fn numbers(&self, files: &[&Path], options: &str) -> (Value, String) {
        let Outcome { code, stderr } =
            Outcome::of(self.command(files, &format!("{options} -o numbers.json")));
        assert_eq!(code, 0, "{stderr}");
        (serde_json::from_str(&self.read("numbers.json")).unwrap(), stderr)
    }

    /// The width, the height and the bytes.
    fn picture(&self, name: &str) -> (u32, u32, Vec<u8>) {
        let file = std::io::BufReader::new(std::fs::File::open(self.path(name)).unwrap());
        let mut reader = png::Decoder::new(file).read_info().unwrap();
        let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
        let info = reader.next_frame(&mut bytes).unwrap();
        (info.width, info.height, bytes)
    }
}

impl Outcome {
    fn of(mut command: Command) -> Self {
        let output = command.output().unwrap();
        Self {
            code: output.status.code().unwrap(),
            stderr: String::from_utf8_lossy(&output.stderr).into_owned(),
        }
    }

    #[track_caller]
    fn expect(&self, code: i32, phrases: &[&str]) {
        assert!(
            self.code == code && phrases.iter().all(|phrase| self.stderr.contains(phrase)),
            "exit {}: {}",
            self.code,
            self.stderr
        );
    }
}

/// A process that ends with the test.
pub struct Running(std::process::Child);

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

/// One of the small synthetic files in `tests/cases`.
fn case(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases").join(name)
}

fn zipped(members: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, bytes) in members {
        archive.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        std::io::Write::write_all(&mut archive, bytes).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

fn bridges(numbers: &Value, river: usize) -> &[Value] {
    numbers["rivers"][river]["bridges"].as_array().unwrap()
}

fn pair(value: &Value) -> [u64; 2] {
    [0, 1].map(|side| value[side].as_u64().unwrap())
}

fn sum(pairs: impl Iterator<Item = [u64; 2]>) -> [u64; 2] {
    pairs.fold([0, 0], |sum, pair| [sum[0] + pair[0], sum[1] + pair[1]])
}

fn records(numbers: &Value, river: usize) -> [u64; 2] {
    sum(bridges(numbers, river).iter().map(|bridge| pair(&bridge["records"])))
}

/// An item's counts over all bridges of the main river.
fn counts(numbers: &Value, label: &str) -> [u64; 2] {
    let items = bridges(numbers, 0).iter().flat_map(|bridge| bridge["items"].as_array().unwrap());
    sum(items
        .filter(|item| item["label"].as_str().unwrap().to_lowercase() == label.to_lowercase())
        .map(|item| pair(&item["counts"])))
}
