//! Adds up the counts in the notes on an export's files, of which there may be thousands.

use super::{Pattern, compile};
use crate::input::table::TablePart;
use crate::input::{Diagnostic, Diagnostics};
use crate::wording::format_count;

/// What follows a file's name in a note such as `a.json: skipped 3 notices, such as…`.
static COUNTED: Pattern =
    Pattern::new(|| compile(r"^(: [^0-9]*)([0-9][0-9,]*) ([a-z]+?)s?([.,][^0-9]*)$"));

#[derive(PartialEq)]
struct Wording {
    before: String,
    noun: String,
    after: String,
}

#[derive(Default)]
pub struct Notes {
    totals: Vec<(Wording, u64)>,
    others: Diagnostics,
}

impl Notes {
    /// Warnings stay as they are, since they cite lines of their files.
    pub fn add(&mut self, part: &TablePart) {
        for diagnostic in part.diagnostics.iter() {
            let note = match diagnostic {
                Diagnostic::Guess(text) => text.strip_prefix(&part.file),
                Diagnostic::Warning(_) => None,
            };
            let Some(groups) = note.and_then(|note| COUNTED.captures(note)) else {
                self.others.add(diagnostic.clone());
                continue;
            };
            let (_, [before, count, noun, after]) = groups.extract();
            let wording = Wording { before: before.into(), noun: noun.into(), after: after.into() };
            let count = count.replace(',', "").parse().unwrap_or(0);
            match self.totals.iter_mut().find(|(other, _)| *other == wording) {
                Some((_, total)) => *total += count,
                None => self.totals.push((wording, count)),
            }
        }
    }

    pub fn finish(mut self, export: &str) -> Diagnostics {
        for (Wording { before, noun, after }, total) in self.totals {
            self.others.guess(format!("{export}{before}{}{after}", format_count(total, &noun)));
        }
        self.others
    }
}
