//! Options, declared once each.
//!
//! [`settings!`] defines a struct of settings together with its options. From that follow the keys
//! in a workspace, the flags of the command line, the fields in the window and the typed setters
//! of the library. The last three all produce a [`Given`], which is applied to the settings.

mod declare;
mod given;
mod macros;
mod syntax;

use std::ffi::OsString;
use std::sync::Arc;

pub use declare::{
    Declaration, custom, list, optional, repeated, required, switch, switch_between,
};
pub use given::{Given, IntoValues};

pub(crate) use macros::{choices, option_setter, options_type, settings, visit_option};
pub use syntax::{
    Choice, Choices, Control, Syntax, choice, column, number, number_in, path, text, value,
    whole_number,
};

/// All that is known about an option, whatever its type.
#[derive(Clone)]
pub struct Spec {
    /// Its setter in the library, such as `time_format`.
    pub name: &'static str,
    /// Without the two hyphens, such as `time-format`.
    pub flag: String,
    /// Another spelling of the flag.
    pub alias: Option<&'static str>,
    /// Its name in the window.
    pub label: &'static str,
    pub help: String,
    /// The heading that it is listed under. By default that is its view's name.
    pub section: Option<String>,
    /// What stands for a value in `--help`, such as `COL`.
    pub value_name: &'static str,
    pub control: Control,
    pub arity: Arity,
    pub hyphens: Hyphens,
    /// The names of the options that cannot be given with it.
    pub conflicts: &'static [&'static str],
    /// Says what is wrong with one value, without applying it.
    pub check: Check,
}

pub type Check = Arc<dyn Fn(&str) -> Result<(), String> + Send + Sync>;

/// How many values a flag takes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Arity {
    /// None: it is on or off.
    Switch,
    One,
    /// One, which is this if the flag stands alone.
    OneOr(&'static str),
    /// One each time that it is given.
    Repeated,
    /// Several with commas between them, each time that it is given.
    List,
}

/// Which values that start with a hyphen can follow the flag, without being taken for a flag.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Hyphens {
    None,
    NegativeNumbers,
    Any,
}

impl Spec {
    pub fn conflicts_with(&self, other: &Self) -> bool {
        self.conflicts.contains(&other.name) || other.conflicts.contains(&self.name)
    }
}

/// One option, with the field of the settings that it stands for.
pub trait Field {
    fn spec(&self) -> &Spec;

    /// As its flag would give them. Empty where it is not set.
    fn values(&self) -> Vec<String>;

    fn set(&mut self, values: &[OsString]) -> Result<(), String>;

    /// Back to its default.
    fn clear(&mut self);
}

/// Settings that were defined by [`settings!`].
pub trait Declared: Clone {
    /// Visits every option, in the order of their declarations.
    fn visit(&mut self, visitor: &mut dyn FnMut(&mut dyn Field));

    fn specs(&self) -> Vec<Spec> {
        let mut specs = Vec::new();
        self.clone().visit(&mut |field| specs.push(field.spec().clone()));
        specs
    }

    fn values(&self, name: &str) -> Vec<String> {
        let mut values = Vec::new();
        self.clone().visit(&mut |field| {
            if field.spec().name == name {
                values = field.values();
            }
        });
        values
    }

    /// Gives one option new values, and clears the options that conflict with it. After an error,
    /// nothing has changed.
    fn replace(&mut self, option: &Spec, values: &[String]) -> Result<(), String> {
        let mut changed = self.clone();
        changed.visit(&mut |field| {
            let is_excluded = !values.is_empty() && field.spec().conflicts_with(option);
            if field.spec().name == option.name || is_excluded {
                field.clear();
            }
        });
        let mut given = Given::default();
        given.insert(option.name, values.iter().map(OsString::from).collect());
        changed.set(&given)?;
        *self = changed;
        Ok(())
    }

    /// Sets those of its options that are given. The error names the flag and the remedy.
    fn set(&mut self, given: &Given) -> Result<(), String> {
        given.check(&self.specs())?;
        let mut outcome = Ok(());
        self.visit(&mut |field| {
            if let Some(values) = given.get(field.spec().name)
                && outcome.is_ok()
            {
                outcome = field.set(values);
            }
        });
        outcome
    }
}
