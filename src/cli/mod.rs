//! From arguments to a workspace, and on to files or a window.

mod arguments;
mod bridges;

use std::ffi::OsString;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::Parser;
use glam::UVec2;

use arguments::{Arguments, Command, Compare, Data, Look, Show};

use crate::app::{self, Display, Session};
use crate::compare::Laying;
use crate::export::{self, Output};
use crate::input::{self, Note, Source, samples};
use crate::work::Progress;
use crate::workspace::{Picture, Sheet, Stage, Workspace};
use crate::{Error, say, views};

const STILL_SIZE: UVec2 = UVec2::new(1920, 1080);

/// Runs a command line, whose first argument is the program's name.
///
/// Gives 0 when done, 1 for bad input or a failure, and 2 for bad usage. Guesses, warnings and
/// errors go to standard error. A command that opens a window must run on the main thread.
pub fn run(arguments: impl IntoIterator<Item = impl Into<OsString>>) -> ExitCode {
    let arguments =
        match Arguments::try_parse_from(arguments.into_iter().map(Into::<OsString>::into)) {
            Ok(arguments) => arguments,
            Err(usage) => {
                let _ = usage.print();
                return ExitCode::from(usage.exit_code() as u8);
            }
        };
    let outcome = match arguments.command {
        None => show(arguments.show),
        Some(Command::Bridges(arguments)) => show(arguments),
        Some(Command::Compare(arguments)) => compare(arguments),
        Some(Command::Bench(arguments)) => bench(arguments),
    };
    outcome.map_or_else(
        |error| {
            say(&format!("error: {error}"));
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}

fn show(arguments: Show) -> Result<(), Error> {
    let files = &arguments.data.files;
    let stage = open(workspace(files, &arguments.data, &arguments.bridges)?, &arguments.look)?;
    let saved_as = files.first().filter(|file| Workspace::is_file(file)).cloned();
    deliver(stage, &arguments.look, &name(files.first()), saved_as)
}

fn compare(arguments: Compare) -> Result<(), Error> {
    let one = |file: &PathBuf| {
        workspace(
            std::slice::from_ref(file),
            &Data { reading: arguments.reading.clone(), ..Data::default() },
            &arguments.bridges,
        )
    };
    let (mut beneath, over) = (one(&arguments.a)?, one(&arguments.b)?);
    if beneath.sheet.is_some() || over.sheet.is_some() {
        say("warning: Comparing the two workspaces' pictures, without the sheets pinned in them.");
    }
    beneath.sheet = Some(Sheet {
        laying: arguments.fade.map_or(Laying::Beside, Laying::Fade),
        picture: over.picture,
    });
    let mut stage = open(beneath, &arguments.look)?;
    stage.align();
    deliver(
        stage,
        &arguments.look,
        &format!("{}-{}", name(Some(&arguments.a)), name(Some(&arguments.b))),
        None,
    )
}

fn bench(arguments: Show) -> Result<(), Error> {
    let stage = open(
        workspace(&arguments.data.files, &arguments.data, &arguments.bridges)?,
        &arguments.look,
    )?;
    let report = app::bench(Session::new(stage, None), arguments.look.size.unwrap_or(STILL_SIZE))?;
    let _ = std::io::stdout().write_all(report.as_bytes());
    Ok(())
}

/// A saved workspace, a sample's or a new one, with the options laid over it.
fn workspace(
    files: &[PathBuf],
    data: &Data,
    options: &bridges::Options,
) -> Result<Workspace, Error> {
    let mut workspace = match files {
        [] => Workspace::of_sample(
            data.sample.as_deref().map_or(Ok(&samples::SAMPLES[0]), samples::named)?,
        )?,
        [file] if Workspace::is_file(file) => Workspace::load(file)?,
        _ if files.iter().any(|file| Workspace::is_file(file)) => {
            let remedy = "a workspace opens on its own. To draw two, use: twinriver compare A B";
            return Err(input::Error::Settings(remedy.into()).into());
        }
        _ => {
            let data = Source { files: files.to_vec(), ..Source::default() };
            Workspace::new(Picture { data, view: views::Settings::Bridges(Default::default()) })
        }
    };
    data.reading.apply(&mut workspace.picture.data);
    let views::Settings::Bridges(settings) = &mut workspace.picture.view;
    options.apply(settings);
    Ok(workspace)
}

fn open(mut workspace: Workspace, look: &Look) -> Result<Stage, Error> {
    workspace.theme = look.theme.unwrap_or(workspace.theme);
    workspace.scale = look.scale.unwrap_or(workspace.scale);
    let stage = Stage::open(workspace, &Progress::default())?;
    for note in stage.notes().iter() {
        match note {
            Note::Guess(text) => say(text),
            Note::Warning(text) => say(&format!("warning: {text}")),
        }
    }
    Ok(stage)
}

fn deliver(
    mut stage: Stage,
    look: &Look,
    name: &str,
    saved_as: Option<PathBuf>,
) -> Result<(), Error> {
    let mut outputs = look.output.clone();
    if outputs.is_empty() {
        if let Some(display) = Display::connect() {
            return app::show(
                display,
                Session::new(stage, saved_as),
                format!("{name} - twinriver"),
                look.size,
            );
        }
        say("There is no display to open a window on, so the picture goes to a file.");
        outputs.push(Output::png(export::unused_name(name, "png")));
    }
    export::write(&mut stage, look.size.unwrap_or(STILL_SIZE), &outputs, |path| {
        say(&format!("Wrote {}", path.display()))
    })
}

/// A file's name without its extensions.
fn name(file: Option<&PathBuf>) -> String {
    let prefix =
        file.and_then(|file| Path::file_prefix(file)).map(|prefix| prefix.to_string_lossy());
    prefix
        .filter(|prefix| prefix != "-")
        .map_or_else(|| "sample".into(), |prefix| prefix.into_owned())
}
