//! Turns declared options into clap's flags, and what clap has matched back into options.

use std::ffi::OsString;
use std::marker::PhantomData;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser, ValueParser};
use clap::parser::ValueSource;
use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches};

use crate::input::Source;
use crate::options::{Arity, Choice, Choices, Control, Declared, Given, Hyphens, Spec};
use crate::views::Settings;

/// A set of declared options that a command offers as flags.
pub trait FlagSet {
    fn specs() -> Vec<Spec>;
}

/// The options that say how the input files are read.
pub struct ReadingFlags;

impl FlagSet for ReadingFlags {
    fn specs() -> Vec<Spec> {
        let in_section = |spec| Spec { section: Some("Reading".into()), ..spec };
        Source::default().specs().into_iter().map(in_section).collect()
    }
}

/// The options of every view. Giving one chooses that view.
pub struct ViewFlags;

impl FlagSet for ViewFlags {
    fn specs() -> Vec<Spec> {
        Settings::specs_of(&Settings::all())
    }
}

/// The options that the user gave from one set. Flatten it into a command's arguments.
pub struct Flags<S> {
    pub given: Given,
    set: PhantomData<S>,
}

impl<S: FlagSet> Args for Flags<S> {
    fn augment_args(command: Command) -> Command {
        command.args(S::specs().iter().map(to_arg))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl<S: FlagSet> FromArgMatches for Flags<S> {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        Ok(Self { given: given_options(matches, &S::specs()), set: PhantomData })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        *self = Self::from_arg_matches(matches)?;
        Ok(())
    }
}

pub fn to_arg(spec: &Spec) -> Arg {
    let arg = Arg::new(spec.name)
        .long(&spec.flag)
        .aliases(spec.alias)
        .help(&spec.help)
        .help_heading(spec.section.clone().unwrap_or_default())
        .conflicts_with_all(spec.conflicts);
    let arg = match spec.arity {
        Arity::Switch => return arg.action(ArgAction::SetTrue),
        Arity::One => arg,
        Arity::OneOr(default) => arg.num_args(0..=1).default_missing_value(default),
        Arity::Repeated => arg.action(ArgAction::Append),
        Arity::List => arg.action(ArgAction::Append).value_delimiter(','),
    };
    let check = spec.check.clone();
    let parser: ValueParser = match spec.control {
        Control::Path => ValueParser::path_buf(),
        Control::Choice(choices) => possible_values(choices).into(),
        _ => (move |text: &str| check(text)).into(),
    };
    let value_name =
        if spec.value_name.is_empty() { spec.name.to_uppercase() } else { spec.value_name.into() };
    arg.value_name(value_name)
        .value_parser(parser)
        .allow_hyphen_values(spec.hyphens == Hyphens::Any)
        .allow_negative_numbers(spec.hyphens == Hyphens::NegativeNumbers)
}

/// The options that were on the command line. `specs` must all be flags of the matched command.
pub fn given_options(matches: &ArgMatches, specs: &[Spec]) -> Given {
    let mut given = Given::default();
    for spec in specs {
        if matches.value_source(spec.name) == Some(ValueSource::CommandLine) {
            let values = matches.get_raw(spec.name).into_iter().flatten();
            given.insert(spec.name, values.map(OsString::from).collect());
        }
    }
    given
}

/// The parser for a flag that takes one of an enum's variants.
pub fn one_of<T: Choices + Send + Sync>() -> impl TypedValueParser<Value = T> {
    possible_values(T::CHOICES).try_map(|name| T::parse(&name))
}

fn possible_values(choices: &[Choice]) -> PossibleValuesParser {
    let value =
        |choice: &Choice| PossibleValue::new(choice.name).help(choice.help).aliases(choice.alias);
    PossibleValuesParser::new(choices.iter().map(value))
}
