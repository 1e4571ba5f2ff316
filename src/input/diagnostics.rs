//! Messages for the user that do not stop the reading: guesses, and rows that were left out.

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Diagnostic {
    /// A choice that was made for the user.
    Guess(String),
    /// The picture shows less than the files hold.
    Warning(String),
}

impl Diagnostic {
    pub fn text(&self) -> &str {
        let (Self::Guess(text) | Self::Warning(text)) = self;
        text
    }
}

/// In the order of their first occurrence, without repeats.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Diagnostics(Vec<Diagnostic>);

impl Diagnostics {
    pub fn guess(&mut self, text: impl Into<String>) {
        self.add(Diagnostic::Guess(text.into()));
    }

    pub fn warn(&mut self, text: impl Into<String>) {
        self.add(Diagnostic::Warning(text.into()));
    }

    pub fn extend(&mut self, other: &Self) {
        for diagnostic in other.iter() {
            self.add(diagnostic.clone());
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = &Diagnostic> {
        self.0.iter()
    }

    pub fn warnings(&self) -> impl Iterator<Item = &str> {
        self.iter().filter_map(|diagnostic| match diagnostic {
            Diagnostic::Warning(text) => Some(text.as_str()),
            Diagnostic::Guess(_) => None,
        })
    }

    /// The warnings as a picture prints them, with the folders removed from the paths of `files`.
    pub fn warnings_for_picture(&self, files: &[String]) -> Vec<String> {
        let shorten = |text: String, file: &String| {
            text.replace(file, &super::files::file_name(file.as_ref()))
        };
        self.warnings().map(|warning| files.iter().fold(warning.into(), shorten)).collect()
    }

    pub fn add(&mut self, diagnostic: Diagnostic) {
        if !self.0.contains(&diagnostic) {
            self.0.push(diagnostic);
        }
    }
}
