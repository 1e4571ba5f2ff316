//! From arguments to a workspace, and on to files or a window.

mod arguments;
mod bridges;
mod doctor;
mod error;
mod examples;
mod gaze;
mod inspect;
mod matrix;
mod present;
mod progress;
mod reduce;
mod screens;
mod timing;
mod topics;
mod workspace;

use std::ffi::OsString;
use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use glam::UVec2;

use arguments::{AnyView, Arguments, Bench, Chosen, Command, Compare, Data, Look, Show};
use workspace::{set, set_list, workspace};

use crate::app::{self, Display, Session, Shell};
use crate::compare::{Fold, Pose};
use crate::export::{self, Output};
use crate::host;
use crate::input::{self, Diagnostic, Diagnostics, Memory};
use crate::watch::Watch;
use crate::work::Progress;
use crate::workspace::{Stage, Story, Workspace};
use error::Error;

/// Runs a command line, whose first argument is the program's name.
///
/// Gives 0 when done, 1 for bad input or a failure, and 2 for bad usage. Guesses, warnings and
/// errors go to standard error. A command that opens a window must run on the main thread.
/// Like the program, it keeps the panic hook from printing the panics that it reports as errors.
pub fn run(arguments: impl IntoIterator<Item = impl Into<OsString>>) -> ExitCode {
    silence_expected_panics();
    let words: Vec<OsString> = arguments.into_iter().map(Into::into).collect();
    let arguments = match Arguments::try_parse_from(&words) {
        Ok(arguments) => arguments,
        Err(usage) => {
            let _ = usage.print();
            return ExitCode::from(usage.exit_code() as u8);
        }
    };
    let outcome = match arguments.command {
        None if words.len() < 2
            && let Some(display) = Display::connect() =>
        {
            screens::Screens::default()
                .setup(false, false)
                .and_then(|setup| Ok(app::show(display, Shell::start(), setup)?))
        }
        None => show(Chosen(arguments.show, None)),
        Some(Command::Inspect(arguments)) => inspect(arguments, &words[2..]),
        Some(Command::Bridges(one)) => show(one.into()),
        Some(Command::Topics(one)) => show(one.into()),
        Some(Command::Matrix(one)) => show(one.into()),
        Some(Command::Gaze(one)) => show(one.into()),
        Some(Command::Doctor) => doctor::run(),
        Some(Command::Completions { shell }) => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "twinriver", &mut script);
            let _ = std::io::stdout().write_all(&script);
            Ok(())
        }
        Some(Command::Present(arguments)) => arguments.run(),
        Some(Command::Compare(arguments)) => compare(arguments),
        Some(Command::Reduce(arguments)) => arguments.run(),
        Some(Command::ReducePart) => {
            crate::reduce::count_part(std::io::stdin().lock(), std::io::stdout().lock())
                .map_err(Into::into)
        }
        Some(Command::Bench(arguments)) => bench(arguments),
    };
    crate::cache::flush();
    outcome.map_or_else(
        |error| {
            host::report(&format!("error: {error}"));
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}

/// A damaged file can make another crate's reader panic. That is reported as an error.
fn silence_expected_panics() {
    static INSTALLED: std::sync::Once = std::sync::Once::new();
    INSTALLED.call_once(|| {
        let report = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |panic| {
            if !input::is_panic_expected() {
                report(panic);
            }
        }));
    });
}

fn show(Chosen(Show { data, look, view }, chosen): Chosen) -> Result<(), Error> {
    if let ([file], []) = (&data.files[..], &look.output[..])
        && Story::is_file(file)
        && let Some(display) = Display::connect()
    {
        let (story, mut shell) = (Story::load(file, &data.moved_to)?, Shell::start());
        shell.edit(story, Some(file.clone()));
        return Ok(app::show(display, shell, look.screens.setup(false, false)?)?);
    }
    let mut workspace = workspace(&data, &view, chosen, &look)?;
    let watch = data.watch.then(|| Watch::begin(&mut workspace.picture)).transpose()?;
    deliver(open(workspace)?, &look, &data.files, &view, watch)
}

/// What `twinriver OPTIONS FILE` would draw, for a file that is in memory. The options may start with a view.
pub fn describe(memory: Memory, options: &[&str]) -> Result<(Workspace, UVec2), Error> {
    let error = |text: String| Error::from(input::Error::Settings(text));
    let arguments = Arguments::try_parse_from(["twinriver"].iter().chain(options))
        .map_err(|usage| error(usage.to_string()))?;
    let Chosen(Show { data, look, view }, chosen) =
        match arguments.command {
            None => Chosen(arguments.show, None),
            Some(Command::Bridges(one)) => one.into(),
            Some(Command::Topics(one)) => one.into(),
            Some(Command::Matrix(one)) => one.into(),
            Some(Command::Gaze(one)) => one.into(),
            Some(_) => return Err(error(
                "the options may start with bridges, topics, gaze or matrix, and no other command."
                    .into(),
            )),
        };
    if !data.files.is_empty() || data.sample.is_some() || !look.output.is_empty() {
        return Err(error(
            "the options can name no data and no output. Leave out files, --sample and -o.".into(),
        ));
    }
    let size = look.screens.target(&[])?.canvas.size.as_uvec2();
    Ok((workspace(&Data { memory: Some(memory), ..data }, &view, chosen, &look)?, size))
}

fn inspect(Show { data, look, view }: Show, given: &[OsString]) -> Result<(), Error> {
    let (workspace, given) = (
        workspace(&data, &view, None, &look)?,
        given.iter().map(|word| word.to_string_lossy().into()).collect::<Vec<String>>(),
    );
    let (report, error) = progress::shown(|progress| inspect::report(workspace, &given, progress));
    let _ = std::io::stdout().write_all(report.as_bytes());
    error.map_or(Ok(()), Err)
}

fn compare(arguments: Compare) -> Result<(), Error> {
    let one = |file: &PathBuf| {
        workspace(
            &Data {
                files: vec![file.clone()],
                reading: arguments.reading.clone(),
                ..Data::default()
            },
            &arguments.view,
            None,
            &arguments.look,
        )
    };
    let (mut beneath, over) = (one(&arguments.a)?, one(&arguments.b)?);
    if !std::mem::take(&mut beneath.sheets).is_empty() || !over.sheets.is_empty() {
        host::report(
            "warning: Comparing the two workspaces' pictures, without the sheets in them.",
        );
    }
    let (opacity, fold) = (arguments.fade.unwrap_or(1.0), arguments.fold.map(Fold::peeled));
    beneath.lay(
        over.picture,
        Pose {
            opacity,
            fold,
            beside: arguments.fade.or(arguments.fold).is_none(),
            ..Pose::default()
        },
    );
    beneath.compare.back = arguments.back.unwrap_or(beneath.compare.back);
    beneath.compare.indicators &= !arguments.no_indicators;
    let mut stage = progress::shown(|progress| Stage::open(beneath, progress))?;
    stage.align()?;
    report(&stage.diagnostics());
    deliver(stage, &arguments.look, &[arguments.a, arguments.b], &arguments.view, None)
}

fn bench(Bench { query, still, show: Show { data, look, view } }: Bench) -> Result<(), Error> {
    let stage = open(workspace(&data, &view, None, &look)?)?;
    let report = app::bench(
        Session::new(stage, None),
        look.screens.target(&[])?.canvas.size.as_uvec2(),
        query,
        still,
    )?;
    let _ = std::io::stdout().write_all(report.as_bytes());
    Ok(())
}

fn open(workspace: Workspace) -> Result<Stage, Error> {
    Ok(progress::shown(|progress| Stage::open(workspace, progress))
        .inspect(|stage| report(&stage.diagnostics()))?)
}

fn report(diagnostics: &Diagnostics) {
    for note in diagnostics.iter() {
        host::report(&format!(
            "{}{}",
            if matches!(note, Diagnostic::Warning(_)) { "warning: " } else { "" },
            note.text()
        ));
    }
}

/// `files` are as the user named them.
fn deliver(
    mut stage: Stage,
    look: &Look,
    files: &[PathBuf],
    view: &AnyView,
    mut watch: Option<Watch>,
) -> Result<(), Error> {
    let mut outputs = look.output.clone();
    if outputs.is_empty() {
        if let Some(display) = Display::connect() {
            return Ok(app::show(
                display,
                Shell::showing(stage, files, watch),
                look.screens.setup(false, false)?,
            )?);
        }
        host::report("There is no display to open a window on, so the picture goes to a file.");
        outputs.push(Output::png(export::unused_name(&stage.workspace().name(), "png")));
    }
    let target = look.screens.target(&[files, view.topics.topics.as_slice()].concat())?;
    loop {
        progress::shown(|progress| {
            export::write(&mut stage, &outputs, &target, progress, |line| host::report(&line))
        })?;
        let Some(watch) = &mut watch else { return Ok(()) };
        while let Err(error) = watch
            .next(stage.workspace().picture.clone(), &Progress::default())
            .and_then(|fresh| stage.renew(&*fresh, 0.0))
        {
            host::report(&format!("warning: The outputs stay as they were: {error}"));
        }
        stage = stage.twin()?;
        report(&stage.diagnostics());
    }
}
