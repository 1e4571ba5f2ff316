//! A subcommand for each registered view, with that view's options.

use clap::error::ErrorKind;
use clap::{ArgMatches, Args, Command, FromArgMatches, Subcommand};

use super::arguments::{Data, Look};
use super::flags;
use crate::options::Declared;
use crate::views::{Settings, ViewOptions};

pub struct ViewCommand {
    pub data: Data,
    pub look: Look,
    pub view: ViewOptions,
}

fn subcommand(view: Settings) -> Command {
    let info = view.info();
    let command = Look::augment_args(Data::augment_args(Command::new(view.name())));
    command
        .args(Settings::specs_of(&[view]).iter().map(flags::flag))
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
        Ok(Self {
            data: Data::from_arg_matches(matches)?,
            look: Look::from_arg_matches(matches)?,
            view: ViewOptions { given: flags::given(matches, &view.specs()), view: Some(view) },
        })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        *self = Self::from_arg_matches(matches)?;
        Ok(())
    }
}
