//! Reads options that are spelled as on the command line, for [`Picture::new`](super::Picture::new).

use std::ffi::OsString;

use lexopt::{Arg, Parser};

use super::{Error, PictureBuilder};
use crate::input::Source;
use crate::options::{Arity, Choices, Declared, Given, Spec, number_in};
use crate::scene::ThemeName;
use crate::views::Settings;
use crate::wording::{did_you_mean, format_list};
use crate::workspace::{SCALE_RANGE, Wall, parse_size};

const NO_DATA_OR_OUTPUT: &str =
    "the options can name no data and no output. Leave out files, --sample and -o.";

/// `arguments` may start with the name of a view.
pub fn apply(mut builder: PictureBuilder, mut arguments: &[&str]) -> Result<PictureBuilder, Error> {
    if let [name, rest @ ..] = arguments
        && !name.starts_with('-')
    {
        builder.options.view.view = Some(Settings::named(name).ok_or_else(|| not_a_view(name))?);
        arguments = rest;
    }
    let views = builder.options.view.view.clone().map_or_else(Settings::all, |view| vec![view]);
    let view_specs = Settings::specs_of(&views);
    let reading_specs = Source::default().specs();

    let mut wall = None;
    let mut parser = Parser::from_args(arguments);
    while let Some(argument) = parser.next().map_err(Error::options)? {
        let Arg::Long(flag) = argument else { return Err(Error::options(NO_DATA_OR_OUTPUT)) };
        let flag = flag.to_owned();
        let is_flag = |spec: &&Spec| spec.flag == flag || spec.alias == Some(&flag);
        if let Some(spec) = view_specs.iter().find(is_flag) {
            read_values(&mut parser, spec, &mut builder.options.view.given)?;
            continue;
        }
        if let Some(spec) = reading_specs.iter().find(is_flag) {
            read_values(&mut parser, spec, &mut builder.options.reading)?;
            continue;
        }
        match flag.as_str() {
            "size" => builder.size = parse(&mut parser, &flag, parse_size)?,
            "scale" => {
                builder.options.scale =
                    Some(parse(&mut parser, &flag, |text| number_in(text, SCALE_RANGE))?)
            }
            "theme" => builder.options.theme = Some(parse(&mut parser, &flag, ThemeName::parse)?),
            "wall" => wall = Some(Wall::load(parser.value().map_err(Error::options)?.as_ref())?),
            // These concern only a window.
            "monitor" | "tile" | "tuio" => drop(optional_value(&mut parser)),
            "reduced-motion" => {}
            "output" | "sample" | "watch" | "moved-to" => {
                return Err(Error::options(NO_DATA_OR_OUTPUT));
            }
            _ => {
                let known = view_specs.iter().chain(&reading_specs).map(|spec| spec.flag.as_str());
                return Err(Error::options(format!(
                    "there is no option --{flag}.{}",
                    did_you_mean(&flag, known)
                )));
            }
        }
    }
    if let Some(wall) = wall {
        builder.size = wall.size();
    }
    Ok(builder)
}

fn not_a_view(word: &str) -> Error {
    let names = Settings::names();
    Error::options(format!(
        "the options may start with a view, and no other command or file. \"{word}\" is none of {}.",
        format_list(&names, names.len())
    ))
}

fn read_values(parser: &mut Parser, spec: &Spec, given: &mut Given) -> Result<(), Error> {
    let mut values = given.get(spec.name).unwrap_or_default().to_vec();
    if !values.is_empty() && !matches!(spec.arity, Arity::Repeated | Arity::List) {
        return Err(Error::options(format!("--{} can be given only once.", spec.flag)));
    }
    match spec.arity {
        Arity::Switch => values.push(true.to_string().into()),
        Arity::OneOr(default) => values.push(optional_value(parser).unwrap_or(default.into())),
        Arity::One | Arity::Repeated => values.push(parser.value().map_err(Error::options)?),
        Arity::List => {
            let list = parser.value().map_err(Error::options)?;
            values.extend(list.to_string_lossy().split(',').map(OsString::from));
        }
    }
    given.insert(spec.name, values);
    Ok(())
}

/// The next argument, unless it is a flag.
fn optional_value(parser: &mut Parser) -> Option<OsString> {
    parser.values().ok()?.next()
}

fn parse<T>(
    parser: &mut Parser,
    flag: &str,
    parse: impl Fn(&str) -> Result<T, String>,
) -> Result<T, Error> {
    let value = parser.value().map_err(Error::options)?;
    let value = value.to_string_lossy();
    parse(&value)
        .map_err(|remedy| Error::options(format!("--{flag} cannot be \"{value}\": {remedy}.")))
}
