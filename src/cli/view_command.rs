//! A subcommand for each registered view, with that view's options.

use clap::error::ErrorKind;
use clap::{ArgMatches, Args, Command, FromArgMatches, Subcommand};

use super::arguments::{DataArgs, OutputArgs, ShowArgs};
use super::{Error, flags};
use crate::input::Source;
use crate::options::Declared;
use crate::views::{Settings, ViewOptions};
use crate::watch::Watch;
use crate::workspace::{Workspace, WorkspaceOptions};

/// The arguments of a view's subcommand, or of a command that leaves the view to be guessed.
pub struct ViewCommand {
    pub data: DataArgs,
    pub output_args: OutputArgs,
    pub view: ViewOptions,
}

impl From<ShowArgs> for ViewCommand {
    fn from(ShowArgs { data, output_args, view }: ShowArgs) -> Self {
        Self { data, output_args, view: ViewOptions { view: None, given: view.given } }
    }
}

impl ViewCommand {
    /// The workspace that the arguments describe.
    pub fn workspace(&self) -> Result<Workspace, Error> {
        let Self { data, output_args, view } = self;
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
            theme: output_args.theme,
            scale: output_args.scale,
        };
        Ok(options.build()?)
    }
}

fn subcommand(view: Settings) -> Command {
    let info = view.info();
    let command = OutputArgs::augment_args(DataArgs::augment_args(Command::new(view.name())));
    command
        .args(Settings::specs_of(&[view]).iter().map(flags::to_arg))
        .about(info.about)
        .after_help(format!("Examples:\n  {}", info.examples.join("\n  ")))
}

impl Subcommand for ViewCommand {
    fn augment_subcommands(command: Command) -> Command {
        command.subcommands(Settings::all().into_iter().map(subcommand))
    }

    fn augment_subcommands_for_update(command: Command) -> Command {
        Self::augment_subcommands(command)
    }

    fn has_subcommand(name: &str) -> bool {
        Settings::named(name).is_some()
    }
}

impl FromArgMatches for ViewCommand {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let (view, matches) = matches
            .subcommand()
            .and_then(|(name, matches)| Some((Settings::named(name)?, matches)))
            .ok_or_else(|| clap::Error::new(ErrorKind::InvalidSubcommand))?;
        let given = flags::given_options(matches, &view.specs());
        Ok(Self {
            data: DataArgs::from_arg_matches(matches)?,
            output_args: OutputArgs::from_arg_matches(matches)?,
            view: ViewOptions { given, view: Some(view) },
        })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        *self = Self::from_arg_matches(matches)?;
        Ok(())
    }
}
