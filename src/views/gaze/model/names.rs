//! Looks up the names that the user types.

use std::sync::Arc;

use crate::input::Error;
use crate::wording::{did_you_mean, format_list, match_key, quoted};

/// The index of `wanted`. An exact match wins over one that ignores case.
pub fn find_name<'a>(
    mut names: impl Iterator<Item = &'a Arc<str>> + Clone,
    wanted: &str,
) -> Option<usize> {
    let folded = match_key(wanted);
    let exact = names.clone().position(|name| **name == *wanted);
    exact.or_else(|| names.position(|name| match_key(name) == folded))
}

/// The error for an option whose value is not among the `known` names.
pub fn unknown_name(option: &str, noun: &str, wanted: &str, known: &[Arc<str>]) -> Error {
    let suggestion = did_you_mean(wanted, known.iter().map(|name| &**name));
    let known: Vec<String> = known.iter().map(|name| quoted(name)).collect();
    Error::Settings(format!(
        "{option}: there is no {noun} {}.{suggestion} There are {}.",
        quoted(wanted),
        format_list(&known, 20)
    ))
}
