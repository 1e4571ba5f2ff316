//! The options that a user has given, by flag, setter or panel.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::ops::Range;
use std::path::Path;

use super::Spec;

/// The values of each option, by its name.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Given(BTreeMap<&'static str, Vec<OsString>>);

impl Given {
    /// Without values, the option is not given.
    pub fn insert(&mut self, name: &'static str, values: Vec<OsString>) {
        if values.is_empty() {
            self.0.remove(name);
        } else {
            self.0.insert(name, values);
        }
    }

    pub fn get(&self, name: &str) -> Option<&[OsString]> {
        self.0.get(name).map(Vec::as_slice)
    }

    pub fn has(&self, name: &str) -> bool {
        self.0.contains_key(name)
    }

    pub fn has_any(&self, names: &[&str]) -> bool {
        names.iter().any(|name| self.has(name))
    }

    pub fn names(&self) -> impl Iterator<Item = &'static str> {
        self.0.keys().copied()
    }

    /// Refuses a value that cannot be read, and two options that exclude each other.
    pub fn check(&self, specs: &[Spec]) -> Result<(), String> {
        let given = || specs.iter().filter(|spec| self.has(spec.name));
        for spec in given() {
            for value in &self.0[spec.name] {
                let value = value.to_string_lossy();
                (spec.check)(&value).map_err(|remedy| {
                    format!("--{} cannot be \"{value}\": {remedy}.", spec.flag)
                })?;
            }
            if let Some(other) = given().find(|other| spec.conflicts_with(other)) {
                return Err(format!(
                    "--{} cannot be used with --{}. Leave one of them out.",
                    spec.flag, other.flag
                ));
            }
        }
        Ok(())
    }
}

/// The argument of a typed setter, as the values that its flag would get.
pub trait IntoValues {
    fn into_values(self) -> Vec<OsString>;
}

/// Implements [`IntoValues`] for types whose `Display` is how their flag spells them.
macro_rules! displayed_as_one_value {
    ($($type:ty),*) => {$(
        impl $crate::options::IntoValues for $type {
            fn into_values(self) -> Vec<std::ffi::OsString> {
                vec![self.to_string().into()]
            }
        }
    )*};
}

displayed_as_one_value!(&str, char, i16, u64, usize, f64);

impl IntoValues for bool {
    fn into_values(self) -> Vec<OsString> {
        if self { "true".into_values() } else { Vec::new() }
    }
}

impl IntoValues for &Path {
    fn into_values(self) -> Vec<OsString> {
        vec![self.into()]
    }
}

impl IntoValues for &[&str] {
    fn into_values(self) -> Vec<OsString> {
        self.iter().map(OsString::from).collect()
    }
}

/// `A,B`.
impl IntoValues for [&str; 2] {
    fn into_values(self) -> Vec<OsString> {
        vec![self.join(",").into()]
    }
}

/// `A=B` for each pair.
impl IntoValues for &[(&str, &str)] {
    fn into_values(self) -> Vec<OsString> {
        self.iter().map(|(key, value)| format!("{key}={value}").into()).collect()
    }
}

/// `NAME=A+B` for each group.
impl IntoValues for &[(&str, &[&str])] {
    fn into_values(self) -> Vec<OsString> {
        self.iter().map(|(name, members)| format!("{name}={}", members.join("+")).into()).collect()
    }
}

/// `FROM..TO` for each range.
impl IntoValues for &[Range<f64>] {
    fn into_values(self) -> Vec<OsString> {
        self.iter().map(|range| format!("{}..{}", range.start, range.end).into()).collect()
    }
}
