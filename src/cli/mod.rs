//! The command line: parses the arguments, and runs the command that they name.

mod arguments;
mod bench;
mod compare;
mod completions;
mod console;
mod doctor;
mod error;
mod examples;
mod flags;
mod inspect;
mod present;
mod progress;
mod reduce;
mod screens;
mod show;
mod view_command;

use std::ffi::OsString;
use std::io;
use std::process::ExitCode;

use clap::Parser;

use crate::app::Display;
use crate::{cache, host};
use arguments::{Arguments, Command};
use error::Error;

/// Runs a command line, whose first argument is the program's name.
///
/// Returns 0 when done, 1 for bad input or a failure, and 2 for bad usage. Guesses, warnings and
/// errors go to standard error. A command that opens a window must run on the main thread.
/// Like the program, it keeps the panic hook from printing the panics that it reports as errors.
pub fn run(arguments: impl IntoIterator<Item = impl Into<OsString>>) -> ExitCode {
    console::silence_expected_panics();
    let words: Vec<OsString> = arguments.into_iter().map(Into::into).collect();
    let arguments = match Arguments::try_parse_from(&words) {
        Ok(arguments) => arguments,
        Err(usage) => {
            let _ = usage.print();
            return ExitCode::from(usage.exit_code() as u8);
        }
    };
    let result = dispatch(arguments, &words);
    cache::flush();
    match result {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            host::report(&format!("error: {error}"));
            ExitCode::FAILURE
        }
    }
}

/// `words` is the command line as it was typed, starting with the program's name.
fn dispatch(arguments: Arguments, words: &[OsString]) -> Result<(), Error> {
    match arguments.command {
        None if words.len() < 2
            && let Some(display) = Display::connect() =>
        {
            show::start_page(display)
        }
        None => show::run(arguments.show.into()),
        Some(Command::View(command)) => show::run(command),
        Some(Command::Compare(command)) => command.run(),
        Some(Command::Present(command)) => command.run(),
        Some(Command::Reduce(command)) => command.run(),
        Some(Command::ReducePart) => {
            Ok(crate::reduce::count_partition(io::stdin().lock(), io::stdout().lock())?)
        }
        Some(Command::Inspect(arguments)) => inspect::run(arguments.into(), &words[2..]),
        Some(Command::Bench(command)) => command.run(),
        Some(Command::Doctor) => doctor::run(),
        Some(Command::Completions { shell }) => {
            completions::run(shell);
            Ok(())
        }
    }
}
