//! From arguments to a workspace, and on to files or a window.

mod arguments;
mod bridges;
mod gaze;
mod inspect;
mod matrix;
mod present;
mod progress;
mod reduce;
mod screens;
mod timing;
mod topics;

use std::ffi::OsString;
use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;

use arguments::{AnyView, Arguments, Bench, Command, Compare, Data, Look, Show, ShowOne};

use crate::app::{self, Display, Lobby, Session};
use crate::compare::{Fold, Pose};
use crate::export::{self, Output};
use crate::input::{self, Note, Notes, Source, samples};
use crate::work::Progress;
use crate::workspace::{Picture, Stage, Story, Watch, Workspace};
use crate::{Error, say, views};

/// Runs a command line, whose first argument is the program's name.
///
/// Gives 0 when done, 1 for bad input or a failure, and 2 for bad usage. Guesses, warnings and
/// errors go to standard error. A command that opens a window must run on the main thread.
pub fn run(arguments: impl IntoIterator<Item = impl Into<OsString>>) -> ExitCode {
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
                .and_then(|setup| app::show(display, Lobby::start(), setup))
        }
        None => show(arguments.show, None),
        Some(Command::Inspect(arguments)) => inspect(arguments, &words[2..]),
        Some(Command::Bridges(ShowOne { data, look, view })) => show(
            Show {
                data,
                look,
                view: AnyView { timing: view.timing, bridges: view.own, ..AnyView::default() },
            },
            Some(views::Settings::Bridges(Default::default())),
        ),
        Some(Command::Topics(ShowOne { data, look, view })) => show(
            Show {
                data,
                look,
                view: AnyView { timing: view.timing, topics: view.own, ..AnyView::default() },
            },
            Some(views::Settings::Topics(Default::default())),
        ),
        Some(Command::Matrix(ShowOne { data, look, view })) => show(
            Show { data, look, view: AnyView { matrix: view, ..AnyView::default() } },
            Some(views::Settings::Matrix(Default::default())),
        ),
        Some(Command::Gaze(ShowOne { data, look, view })) => show(
            Show { data, look, view: AnyView { gaze: view, ..AnyView::default() } },
            Some(views::Settings::Gaze(Default::default())),
        ),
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
            say(&format!("error: {error}"));
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}

fn show(Show { data, look, view }: Show, chosen: Option<views::Settings>) -> Result<(), Error> {
    if let ([file], []) = (&data.files[..], &look.output[..])
        && Story::is_file(file)
        && let Some(display) = Display::connect()
    {
        let (story, mut lobby) = (Story::load(file)?, Lobby::start());
        lobby.edit(story, Some(file.clone()));
        return app::show(display, lobby, look.screens.setup(false, false)?);
    }
    let mut workspace = workspace(&data, &view, chosen, &look)?;
    let watch = data.watch.then(|| Watch::begin(&mut workspace.picture)).transpose()?;
    deliver(open(workspace)?, &look, &data.files, &view, watch)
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
                sample: None,
                watch: false,
                reading: arguments.reading.clone(),
            },
            &arguments.view,
            None,
            &arguments.look,
        )
    };
    let (mut beneath, over) = (one(&arguments.a)?, one(&arguments.b)?);
    if !std::mem::take(&mut beneath.sheets).is_empty() || !over.sheets.is_empty() {
        say("warning: Comparing the two workspaces' pictures, without the sheets in them.");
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
    report(&stage.notes());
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

/// A saved workspace, a sample's or a new one, with the options laid over it.
fn workspace(
    data: &Data,
    options: &AnyView,
    command: Option<views::Settings>,
    look: &Look,
) -> Result<Workspace, Error> {
    let refusal = |text: &str| Err(input::Error::Settings(text.into()).into());
    let is_timed = options.timing != Default::default();
    let chosen = match [
        options.bridges != Default::default(),
        options.topics != Default::default(),
        options.matrix != Default::default(),
        options.gaze != Default::default(),
    ] {
        [false, false, false, false] => command,
        [true, false, false, false] => Some(views::Settings::Bridges(Default::default())),
        [false, true, false, false] => Some(views::Settings::Topics(Default::default())),
        [false, false, false, true] if !is_timed => Some(views::Settings::Gaze(Default::default())),
        [false, false, true, false] if !is_timed => {
            Some(views::Settings::Matrix(Default::default()))
        }
        _ => {
            return refusal(
                "these options are for different views. See which has which: twinriver bridges --help, and so for topics, gaze and matrix",
            );
        }
    };
    let mut workspace = match &data.files[..] {
        [] => {
            let usual = match chosen {
                Some(views::Settings::Matrix(_)) => "unemployment",
                Some(views::Settings::Topics(_)) => "town",
                Some(views::Settings::Gaze(_)) => "gaze",
                _ => "flights",
            };
            Workspace::of_sample(samples::named(data.sample.as_deref().unwrap_or(usual))?)?
        }
        files => {
            let mut source = Source {
                files: files.to_vec(),
                watch: data.watch.then_some(0),
                ..Source::default()
            };
            data.reading.apply(&mut source);
            if data.watch {
                Watch::check(&source)?;
            }
            match chosen.clone().filter(|_| !files.iter().any(|file| Workspace::is_file(file))) {
                Some(view) => Workspace::new(Picture { data: source, view }),
                None => Workspace::of_files(source)?,
            }
        }
    };
    let needs_time = is_timed
        && matches!(workspace.picture.view, views::Settings::Matrix(_) | views::Settings::Gaze(_));
    let chosen = chosen.or(needs_time.then(|| views::Settings::Bridges(Default::default())));
    if let Some(chosen) = chosen.filter(|chosen| !chosen.is_like(&workspace.picture.view)) {
        (workspace.picture.view, workspace.sheets) = (chosen, Vec::new());
    }
    data.reading.apply(&mut workspace.picture.data);
    let (title, filters) = match &mut workspace.picture.view {
        views::Settings::Bridges(settings) => {
            options.bridges.apply(&options.timing, settings);
            (&mut settings.title, &mut settings.filters)
        }
        views::Settings::Topics(settings) => {
            options.topics.apply(&options.timing, settings)?;
            (&mut settings.title, &mut settings.filters)
        }
        views::Settings::Gaze(settings) => {
            options.gaze.apply(settings);
            (&mut settings.title, &mut settings.filters)
        }
        views::Settings::Matrix(settings) => {
            options.matrix.apply(settings);
            (&mut settings.title, &mut settings.filters)
        }
    };
    set(title, &look.title);
    set_list(filters, &data.reading.filters);
    workspace.theme = look.theme.unwrap_or(workspace.theme);
    workspace.scale = look.scale.unwrap_or(workspace.scale);
    Ok(workspace)
}

fn set<T: Clone>(setting: &mut Option<T>, option: &Option<T>) {
    if option.is_some() {
        setting.clone_from(option);
    }
}

fn set_list<T: Clone>(setting: &mut Vec<T>, option: &[T]) {
    if !option.is_empty() {
        *setting = option.to_vec();
    }
}

fn open(workspace: Workspace) -> Result<Stage, Error> {
    Ok(progress::shown(|progress| Stage::open(workspace, progress))
        .inspect(|stage| report(&stage.notes()))?)
}

fn report(notes: &Notes) {
    for note in notes.iter() {
        say(&format!(
            "{}{}",
            if matches!(note, Note::Warning(_)) { "warning: " } else { "" },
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
            return app::show(
                display,
                Lobby::showing(stage, files, watch),
                look.screens.setup(false, false)?,
            );
        }
        say("There is no display to open a window on, so the picture goes to a file.");
        outputs.push(Output::png(export::unused_name(&stage.workspace().name(), "png")));
    }
    let target = look.screens.target(&[files, view.topics.topics.as_slice()].concat())?;
    loop {
        progress::shown(|progress| {
            export::write(&mut stage, &outputs, &target, progress, |line| say(&line))
        })?;
        let Some(watch) = &mut watch else { return Ok(()) };
        while let Err(error) = watch
            .next(stage.workspace().picture.clone(), &Progress::default())
            .and_then(|fresh| stage.renew(&*fresh, 0.0))
        {
            say(&format!("warning: The outputs stay as they were: {error}"));
        }
        stage = stage.twin()?;
        report(&stage.notes());
    }
}
