//! `twinriver FILE…` and the views' subcommands: shows the data in a window, or exports it.

use std::path::PathBuf;

use super::arguments::OutputArgs;
use super::screens::{ScreenArgs, WindowMode};
use super::view_command::ViewCommand;
use super::{Error, console, progress};
use crate::app::{self, Display, Shell};
use crate::export::{self, Output};
use crate::host;
use crate::options::{Control, Given};
use crate::views::Settings;
use crate::watch::Watch;
use crate::work::Progress;
use crate::workspace::{Stage, Story, Workspace};

/// `twinriver` without arguments: the samples and recent files.
pub fn start_page(display: Display) -> Result<(), Error> {
    let setup = ScreenArgs::default().window_setup(WindowMode::Windowed)?;
    Ok(app::show(display, Shell::new(), setup)?)
}

pub fn run(command: ViewCommand) -> Result<(), Error> {
    let ViewCommand { data, output_args, view } = &command;
    // A story opens for editing.
    if let [file] = &data.files[..]
        && output_args.output.is_empty()
        && Story::is_story_file(file)
        && let Some(display) = Display::connect()
    {
        let story = Story::load(file, &data.moved_to)?;
        let mut shell = Shell::new();
        shell.edit_story(story, Some(file.clone()));
        return open_window(display, shell, &output_args.screens);
    }
    let mut workspace = command.workspace()?;
    let watch = if data.watch { Some(Watch::new(&mut workspace.picture)?) } else { None };
    show_or_export(open_stage(workspace)?, output_args, &data.files, &view.given, watch)
}

/// Loads the data with a progress bar, and reports the guesses and warnings.
pub fn open_stage(workspace: Workspace) -> Result<Stage, Error> {
    let stage = progress::with_bar(|progress| Stage::open(workspace, progress))?;
    console::report_diagnostics(&stage.diagnostics());
    Ok(stage)
}

/// Opens a window, or writes the outputs if there are any. With a `watch`, it writes them again
/// after each change, until the program is interrupted. `files` are as the user named them.
pub fn show_or_export(
    mut stage: Stage,
    output_args: &OutputArgs,
    files: &[PathBuf],
    view_options: &Given,
    mut watch: Option<Watch>,
) -> Result<(), Error> {
    let mut outputs = output_args.output.clone();
    if outputs.is_empty() {
        if let Some(display) = Display::connect() {
            return open_window(
                display,
                Shell::with_stage(stage, files, watch),
                &output_args.screens,
            );
        }
        host::report("There is no display to open a window on, so the picture goes to a file.");
        outputs.push(Output::png(export::unused_name(&stage.workspace().name(), "png")));
    }
    let target = output_args.screens.export_target(&input_paths(files, view_options))?;
    loop {
        progress::with_bar(|progress| {
            export::write(&mut stage, &outputs, &target, progress, |line| host::report(&line))
        })?;
        let Some(watch) = &mut watch else { return Ok(()) };
        wait_for_new_data(watch, &mut stage);
        stage = stage.duplicate()?;
        console::report_diagnostics(&stage.diagnostics());
    }
}

fn open_window(display: Display, shell: Shell, screens: &ScreenArgs) -> Result<(), Error> {
    Ok(app::show(display, shell, screens.window_setup(WindowMode::Windowed)?)?)
}

/// The data files, and every other file that a view's option names.
fn input_paths(files: &[PathBuf], view_options: &Given) -> Vec<PathBuf> {
    let mut paths = files.to_vec();
    for spec in Settings::specs_of(&Settings::all()) {
        if spec.control == Control::Path {
            paths.extend(view_options.get(spec.name).into_iter().flatten().map(PathBuf::from));
        }
    }
    paths
}

/// Blocks until the files have changed and the stage has loaded them. It warns of each change that
/// cannot be loaded, and goes on waiting.
fn wait_for_new_data(watch: &mut Watch, stage: &mut Stage) {
    loop {
        let reloaded =
            watch.wait_and_reload(stage.workspace().picture.clone(), &Progress::default());
        match reloaded.and_then(|view| stage.reload(&view, 0.0)) {
            Ok(()) => return,
            Err(error) => host::report(&format!("warning: The outputs stay as they were: {error}")),
        }
    }
}
