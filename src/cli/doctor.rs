//! `twinriver doctor`: what this machine has of the things that the program uses.

use std::io::Write;
use std::process::Command;

use super::Error;
use crate::app::Display;
use crate::reduce;
use crate::render::{Fonts, Gpu};
use crate::wording::{listed, sentence};

const SCRIPTS: [(&str, &str); 7] = [
    ("Chinese", "汉"),
    ("Japanese", "あ"),
    ("Korean", "한"),
    ("Arabic", "ع"),
    ("Hebrew", "א"),
    ("Devanagari", "क"),
    ("emoji", "🙂"),
];

/// Fails only without an adapter. All else is needed for one feature.
pub fn run() -> Result<(), Error> {
    let gpu = Gpu::headless();
    let adapter = gpu.as_ref().map_err(|_| "None was found.".to_owned()).map(|gpu| {
        let remark = if gpu.is_software() {
            ". It is a software one: for more speed, install your graphics card's driver"
        } else {
            ""
        };
        format!("{}{remark}.", gpu.name())
    });
    let window = Display::connect().map(|_| "There is one for the window.".into());
    let finder = Fonts::load().finder();
    let lacking: Vec<&str> = SCRIPTS
        .iter()
        .filter(|(_, letter)| finder.face_for(letter).is_none())
        .map(|(name, _)| *name)
        .collect();
    let fonts = match lacking.is_empty() {
        true => Ok(format!(
            "Inter is built in, and the system has {}.",
            listed(&SCRIPTS.map(|(name, _)| name), 9)
        )),
        false => Err(format!(
            "None has {}. If your data does, install Noto (Debian and Ubuntu: apt install fonts-noto).",
            listed(&lacking, 9)
        )),
    };
    let ffmpeg = Command::new("ffmpeg")
        .arg("-version")
        .output()
        .ok()
        .filter(|output| output.status.success());
    let ffmpeg = ffmpeg.map(|output| {
        String::from_utf8_lossy(&output.stdout)
            .split(" Copyright")
            .next()
            .unwrap_or_default()
            .to_owned()
    });
    let cache = crate::host::cache::Folder::of_user().map_or("It is off.".into(), |folder| {
        format!(
            "{} MB of {} MB, in {}",
            folder.used_bytes() / 1_000_000,
            folder.most_bytes / 1_000_000,
            folder.path.display()
        )
    });
    let findings = [
        ("Adapter", adapter),
        (
            "Display",
            window.ok_or("There is none, so only files can be written: add -o picture.png.".into()),
        ),
        ("Fonts", fonts),
        ("ffmpeg", ffmpeg.ok_or_else(|| sentence(&crate::export::Error::NoFfmpeg.to_string()))),
        (
            "Spark",
            reduce::spark_submit()
                .map(|path| path.display().to_string())
                .ok_or("Only twinriver reduce needs it: pip install pyspark, and Java.".into()),
        ),
        ("Cache", Ok(cache)),
    ];
    for (name, finding) in findings {
        let (state, text) = finding.map_or_else(|text| ("missing", text), |text| ("ok", text));
        let _ = writeln!(std::io::stdout(), "{name:<9}{state:<9}{text}");
    }
    Ok(gpu.map(drop)?)
}
