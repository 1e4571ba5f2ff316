//! How one value of an option is written, and what kind of control edits it.

use std::ffi::OsStr;
use std::fmt::Display;
use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::str::FromStr;

/// One of the values that an option offers.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Choice {
    /// As flags and workspaces spell it.
    pub name: &'static str,
    /// In the window.
    pub label: &'static str,
    pub help: &'static str,
    pub alias: Option<&'static str>,
}

impl Choice {
    pub const fn new(name: &'static str, label: &'static str) -> Self {
        Self { name, label, help: "", alias: None }
    }
}

/// An enum that was defined by [`choices!`](super::choices).
pub trait Choices: Copy + 'static {
    /// Both lists are in the order of the variants.
    const VARIANTS: &'static [Self];
    const CHOICES: &'static [Choice];

    fn name(&self) -> &'static str;

    fn parse(text: &str) -> Result<Self, String> {
        let index = Self::CHOICES
            .iter()
            .position(|choice| choice.name == text || choice.alias == Some(text));
        index.map(|index| Self::VARIANTS[index]).ok_or_else(|| {
            let names: Vec<&str> = Self::CHOICES.iter().map(|choice| choice.name).collect();
            format!("write one of {}", names.join(", "))
        })
    }

    /// Each with its label, for a row of buttons.
    fn labelled() -> Vec<(Self, &'static str)> {
        Self::VARIANTS
            .iter()
            .zip(Self::CHOICES)
            .map(|(value, choice)| (*value, choice.label))
            .collect()
    }
}

/// What edits an option in the window.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Control {
    Checkbox,
    Text,
    /// Text that names a file.
    Path,
    /// One of the table's columns.
    Column {
        can_be_none: bool,
    },
    /// Exactly one of these.
    Choice(&'static [Choice]),
    /// Usually one of these, though the flag takes other text too.
    Suggestions(&'static [Choice]),
}

pub struct Syntax<T> {
    pub(super) value_name: &'static str,
    pub(super) control: Control,
    pub(super) parser: Parser<T>,
    pub(super) format: fn(&T) -> String,
}

pub(super) enum Parser<T> {
    Text(fn(&str) -> Result<T, String>),
    /// A path need not be Unicode.
    Path(fn(&OsStr) -> T),
}

impl<T> Syntax<T> {
    /// An error of `parse` says how to write the value.
    pub fn new(
        value_name: &'static str,
        parse: fn(&str) -> Result<T, String>,
        format: fn(&T) -> String,
    ) -> Self {
        Self { value_name, control: Control::Text, parser: Parser::Text(parse), format }
    }

    pub fn named(self, value_name: &'static str) -> Self {
        Self { value_name, ..self }
    }

    pub fn control(self, control: Control) -> Self {
        Self { control, ..self }
    }

    pub(super) fn parse(&self, value: &OsStr) -> Result<T, String> {
        match self.parser {
            Parser::Text(parse) => parse(&value.to_string_lossy()),
            Parser::Path(parse) => Ok(parse(value)),
        }
    }
}

impl Syntax<String> {
    /// For a column that `none` turns off.
    pub fn or_none(self) -> Self {
        self.control(Control::Column { can_be_none: true })
    }
}

/// Any type that parses itself.
pub fn value<T: FromStr<Err: Display> + Display>(value_name: &'static str) -> Syntax<T> {
    Syntax::new(
        value_name,
        |text| text.parse().map_err(|error: T::Err| error.to_string()),
        T::to_string,
    )
}

pub fn whole_number<T: FromStr + Display>(value_name: &'static str) -> Syntax<T> {
    let parse = |text: &str| text.parse().map_err(|_| "write a whole number from 0 up".into());
    Syntax::new(value_name, parse, T::to_string)
}

pub fn number(value_name: &'static str) -> Syntax<f64> {
    let parse = |text: &str| text.parse().map_err(|_| "write a number, such as 0.5".into());
    Syntax::new(value_name, parse, f64::to_string)
}

pub fn text(value_name: &'static str) -> Syntax<String> {
    value(value_name)
}

pub fn column() -> Syntax<String> {
    text("COL").control(Control::Column { can_be_none: false })
}

pub fn choice<T: Choices>() -> Syntax<T> {
    Syntax::new("", T::parse, |value| value.name().into()).control(Control::Choice(T::CHOICES))
}

pub fn path() -> Syntax<PathBuf> {
    Syntax {
        value_name: "FILE",
        control: Control::Path,
        parser: Parser::Path(|path| path.into()),
        format: |path| path.display().to_string(),
    }
}

pub fn number_in<T: FromStr + PartialOrd + Display>(
    text: &str,
    range: RangeInclusive<T>,
) -> Result<T, String> {
    let number = text.parse().ok().filter(|number| range.contains(number));
    number.ok_or_else(|| format!("write a number from {} to {}", range.start(), range.end()))
}
