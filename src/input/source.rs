//! Where a table comes from, and the options that say how it is written.

use std::path::PathBuf;

use super::{Decimal, Memory};
use crate::options::{
    Choice, Control, Syntax, choice, optional, options_type, repeated, settings, text, whole_number,
};

options_type! {
    /// How files are written, where that should not be detected.
    pub struct ReadOptions;
}

settings! {
    /// Where a table comes from, and what the user has said about how it is written.
    #[setters(ReadOptions)]
    pub struct Source {
        #[option(none)]
        #[serde(skip_serializing_if = "Vec::is_empty")]
        pub files: Vec<PathBuf>,

        #[option(none)]
        pub sample: Option<String>,

        /// Such as utf-8, utf-16, windows-1252 or gbk
        #[option(encoding(&str), optional("Encoding", text("NAME").control(ENCODINGS)))]
        pub encoding: Option<String>,

        /// One character, or tab or space
        #[option(delimiter(char), optional("Separator", delimiter()))]
        pub delimiter: Option<char>,

        /// The line with the columns' names, from 1; 0 if there is none
        #[option(header_row(u64), optional("Header row", whole_number("N")))]
        pub header_row: Option<u64>,

        /// The decimal mark, where numbers such as 1,234 leave it open
        #[option(decimal(Decimal), optional("Numbers", choice().named("MARK")))]
        pub decimal: Option<Decimal>,

        /// A workbook's sheet, by name or by number from 1 [default: the first with a table]
        #[option(worksheet(&str), optional("Worksheet", text("NAME")))]
        pub worksheet: Option<String>,

        /// Give a column another name, to match it with another file's; repeatable [default: guessed]
        #[option(rename(&[(&str, &str)]), repeated("Rename columns", renamed_column()))]
        #[serde(skip_serializing_if = "Vec::is_empty")]
        pub rename: Vec<(String, String)>,

        /// Whether to read no more than a preview does, for a thumbnail.
        #[option(none)]
        #[serde(skip)]
        pub is_start_only: bool,

        /// For files that are still being written: how often they have been read before.
        #[option(none)]
        #[serde(skip)]
        pub watch: Option<u32>,

        /// Data from a program that uses the library. It is read before the files.
        #[option(none)]
        #[serde(skip)]
        pub memory: Vec<Memory>,
    }
}

const ENCODINGS: Control = Control::Suggestions(&[
    Choice::new("utf-8", "UTF-8"),
    Choice::new("utf-16", "UTF-16"),
    Choice::new("windows-1252", "Western"),
    Choice::new("windows-1250", "Central European"),
    Choice::new("windows-1251", "Cyrillic"),
    Choice::new("windows-1253", "Greek"),
    Choice::new("windows-1254", "Turkish"),
    Choice::new("windows-1256", "Arabic"),
    Choice::new("gbk", "Chinese (GBK)"),
    Choice::new("big5", "Chinese (Big5)"),
    Choice::new("shift_jis", "Japanese"),
    Choice::new("euc-kr", "Korean"),
]);

const DELIMITERS: Control = Control::Suggestions(&[
    Choice::new(",", "Comma"),
    Choice::new(";", "Semicolon"),
    Choice::new("\t", "Tab"),
    Choice::new("|", "Pipe"),
    Choice::new(" ", "Space"),
]);

fn delimiter() -> Syntax<char> {
    let parse = |text: &str| match text.to_lowercase().as_str() {
        "tab" | "\\t" => Ok('\t'),
        "space" => Ok(' '),
        "comma" => Ok(','),
        "semicolon" => Ok(';'),
        "pipe" => Ok('|'),
        _ => text.parse().map_err(|_| "write one character, or tab or space".into()),
    };
    Syntax::new("CHAR", parse, char::to_string).control(DELIMITERS)
}

fn renamed_column() -> Syntax<(String, String)> {
    let parse = |text: &str| match text.split_once('=').map(|(old, new)| (old.trim(), new.trim())) {
        Some((old, new)) if !old.is_empty() && !new.is_empty() => Ok((old.into(), new.into())),
        _ => Err("write OLD=NEW, such as created_at=time".into()),
    };
    Syntax::new("OLD=NEW", parse, |(old, new)| format!("{old}={new}"))
}
