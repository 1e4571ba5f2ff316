//! `twinriver doctor`: checks this machine for the things that the program uses.

use std::process::Command;

use super::{Error, console};
use crate::app::Display;
use crate::host::cache::Folder;
use crate::render::{Fonts, Gpu};
use crate::wording::{capitalise, format_list};
use crate::{export, reduce};

/// Scripts that the bundled font lacks, each with a character to look for.
const SCRIPTS: [(&str, &str); 7] = [
    ("Chinese", "汉"),
    ("Japanese", "あ"),
    ("Korean", "한"),
    ("Arabic", "ع"),
    ("Hebrew", "א"),
    ("Devanagari", "क"),
    ("emoji", "🙂"),
];

/// The result of one check, with the text to print.
enum Status {
    Ok(String),
    Missing(String),
}

/// Fails only without a graphics adapter. Each of the other things serves a single feature.
pub fn run() -> Result<(), Error> {
    let gpu = Gpu::headless();
    let checks = [
        ("Adapter", check_adapter(gpu.as_ref().ok())),
        ("Display", check_display()),
        ("Fonts", check_fonts()),
        ("ffmpeg", check_ffmpeg()),
        ("Spark", check_spark()),
        ("Cache", check_cache()),
    ];
    for (name, status) in checks {
        let (state, text) = match status {
            Status::Ok(text) => ("ok", text),
            Status::Missing(text) => ("missing", text),
        };
        console::print(format!("{name:<9}{state:<9}{text}\n"));
    }
    gpu?;
    Ok(())
}

fn check_adapter(gpu: Option<&Gpu>) -> Status {
    match gpu {
        Some(gpu) if gpu.is_software() => Status::Ok(format!(
            "{}. It is a software one: for more speed, install your graphics card's driver.",
            gpu.name()
        )),
        Some(gpu) => Status::Ok(format!("{}.", gpu.name())),
        None => Status::Missing("None was found.".into()),
    }
}

fn check_display() -> Status {
    if Display::connect().is_some() {
        Status::Ok("There is one for the window.".into())
    } else {
        Status::Missing("There is none, so only files can be written: add -o picture.png.".into())
    }
}

fn check_fonts() -> Status {
    let finder = Fonts::load().fallback_finder();
    let missing: Vec<&str> = SCRIPTS
        .iter()
        .filter(|(_, character)| finder.face_for(character).is_none())
        .map(|(name, _)| *name)
        .collect();
    if missing.is_empty() {
        let scripts = format_list(&SCRIPTS.map(|(name, _)| name), SCRIPTS.len());
        Status::Ok(format!("Inter is built in, and the system has {scripts}."))
    } else {
        let scripts = format_list(&missing, SCRIPTS.len());
        Status::Missing(format!(
            "None has {scripts}. If your data does, install Noto (Debian and Ubuntu: apt install \
             fonts-noto)."
        ))
    }
}

fn check_ffmpeg() -> Status {
    match Command::new("ffmpeg").arg("-version").output() {
        Ok(output) if output.status.success() => {
            let banner = String::from_utf8_lossy(&output.stdout);
            let version = banner.split(" Copyright").next().unwrap_or_default();
            Status::Ok(version.into())
        }
        _ => Status::Missing(capitalise(&export::Error::NoFfmpeg.to_string())),
    }
}

fn check_spark() -> Status {
    match reduce::find_spark_submit() {
        Some(path) => Status::Ok(path.display().to_string()),
        None => {
            Status::Missing("Only twinriver reduce needs it: pip install pyspark, and Java.".into())
        }
    }
}

fn check_cache() -> Status {
    let Some(folder) = Folder::from_env() else { return Status::Ok("It is off.".into()) };
    let used_mb = folder.used_bytes() / 1_000_000;
    let max_mb = folder.max_bytes / 1_000_000;
    Status::Ok(format!("{used_mb} MB of {max_mb} MB, in {}", folder.path.display()))
}
