//! What reading has to tell the user without stopping: guesses, and rows that were left out.

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Diagnostic {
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
        other.iter().for_each(|note| self.add(note.clone()));
    }

    pub fn iter(&self) -> impl Iterator<Item = &Diagnostic> {
        self.0.iter()
    }

    pub fn warnings(&self) -> impl Iterator<Item = &str> {
        self.iter().filter_map(|note| match note {
            Diagnostic::Warning(text) => Some(text.as_str()),
            Diagnostic::Guess(_) => None,
        })
    }

    /// The warnings as a picture prints them, without the folders of the reader's own machine.
    pub fn printed(&self, files: &[String]) -> Vec<String> {
        let shorten = |text: String, file: &String| {
            text.replace(file, &super::files::file_name(file.as_ref()))
        };
        self.warnings().map(|warning| files.iter().fold(warning.into(), shorten)).collect()
    }

    pub fn add(&mut self, note: Diagnostic) {
        if !self.0.contains(&note) {
            self.0.push(note);
        }
    }
}
