//! From arguments to a workspace, and on to files or a window.

mod arguments;

mod doctor;
mod error;
mod examples;

mod flags;
mod inspect;
mod view_command;

mod present;
mod progress;
mod reduce;
mod screens;

use std::ffi::OsString;
use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use arguments::{Arguments, Bench, Command, Compare, Look, Show};
use view_command::ViewCommand;

use crate::app::{self, Display, Session, Shell};
use crate::export::{self, Output};
use crate::host;
use crate::input::{self, Diagnostic, Diagnostics, Source};
use crate::options::Given;
use crate::views::ViewOptions;
use crate::watch::Watch;
use crate::work::Progress;
use crate::workspace::{Stage, Story, Workspace, WorkspaceOptions};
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
        None => show(arguments.show.into()),
        Some(Command::View(arguments)) => show(arguments),
        Some(Command::Inspect(arguments)) => inspect(arguments, &words[2..]),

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

impl From<Show> for ViewCommand {
    fn from(Show { data, look, view }: Show) -> Self {
        Self { data, look, view: ViewOptions { view: None, given: view.given } }
    }
}

impl ViewCommand {
    fn workspace(&self) -> Result<Workspace, Error> {
        let Self { data, look, view } = self;
        let source = Source {
            files: data.files.clone(),
            sample: data.sample.clone(),
            watch: data.watch.then_some(0),
            ..Source::default()
        };
        if data.watch {
            Watch::check(&source)?;
        }
        let options = WorkspaceOptions {
            source,
            moved_to: data.moved_to.clone(),
            reading: data.reading.given.clone(),
            view: view.clone(),
            theme: look.theme,
            scale: look.scale,
        };
        Ok(options.build()?)
    }
}

fn show(command: ViewCommand) -> Result<(), Error> {
    let ViewCommand { data, look, view } = &command;
    if let ([file], []) = (&data.files[..], &look.output[..])
        && Story::is_file(file)
        && let Some(display) = Display::connect()
    {
        let (story, mut shell) = (Story::load(file, &data.moved_to)?, Shell::start());
        shell.edit(story, Some(file.clone()));
        return Ok(app::show(display, shell, look.screens.setup(false, false)?)?);
    }
    let mut workspace = command.workspace()?;
    let watch = data.watch.then(|| Watch::begin(&mut workspace.picture)).transpose()?;
    deliver(open(workspace)?, look, &data.files, &view.given, watch)
}

fn inspect(arguments: Show, given: &[OsString]) -> Result<(), Error> {
    let workspace = ViewCommand::from(arguments).workspace()?;
    let given: Vec<String> = given.iter().map(|word| word.to_string_lossy().into()).collect();
    let (report, error) = progress::shown(|progress| inspect::report(workspace, &given, progress));
    let _ = std::io::stdout().write_all(report.as_bytes());
    error.map_or(Ok(()), Err)
}

fn compare(arguments: Compare) -> Result<(), Error> {
    let workspace_of = |file: &PathBuf| {
        let options = WorkspaceOptions {
            source: Source { files: vec![file.clone()], ..Source::default() },
            moved_to: Vec::new(),
            reading: arguments.reading.given.clone(),
            view: ViewOptions { view: None, given: arguments.view.given.clone() },
            theme: arguments.look.theme,
            scale: arguments.look.scale,
        };
        options.build()
    };
    let mut beneath = workspace_of(&arguments.a)?;
    beneath.compare_with(workspace_of(&arguments.b)?, arguments.fade, arguments.fold);
    beneath.compare.back = arguments.back.unwrap_or(beneath.compare.back);
    beneath.compare.indicators &= !arguments.no_indicators;
    let mut stage = progress::shown(|progress| Stage::open(beneath, progress))?;
    stage.align()?;
    report(&stage.diagnostics());
    deliver(stage, &arguments.look, &[arguments.a, arguments.b], &arguments.view.given, None)
}

fn bench(Bench { query, still, show }: Bench) -> Result<(), Error> {
    let command = ViewCommand::from(show);
    let stage = open(command.workspace()?)?;
    let report = app::bench(
        Session::new(stage, None),
        command.look.screens.target(&[])?.canvas.size.as_uvec2(),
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
    options: &Given,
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
    let mut inputs = files.to_vec();
    for spec in crate::views::Settings::specs_of(&crate::views::Settings::all()) {
        if spec.control == crate::options::Control::Path {
            inputs.extend(options.get(spec.name).into_iter().flatten().map(PathBuf::from));
        }
    }
    let target = look.screens.target(&inputs)?;
    loop {
        progress::shown(|progress| {
            export::write(&mut stage, &outputs, &target, progress, |line| host::report(&line))
        })?;
        let Some(watch) = &mut watch else { return Ok(()) };
        while let Err(error) = watch
            .next(stage.workspace().picture.clone(), &Progress::default())
            .and_then(|fresh| stage.renew(&fresh, 0.0))
        {
            host::report(&format!("warning: The outputs stay as they were: {error}"));
        }
        stage = stage.twin()?;
        report(&stage.diagnostics());
    }
}
