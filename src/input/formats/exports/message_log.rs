//! Logs with a time, a level or a program, and a message on each line, such as a web server's error log.

use std::io::BufRead;
use std::sync::LazyLock;

use jiff::fmt::strtime;
use regex::Regex;

use super::{compile, read_log_lines, warn_left_out};
use crate::input::files::File;
use crate::input::formats::{ReadContext, text};
use crate::input::table::{Hints, TablePart};
use crate::input::{Error, Source, TableBuilder};

pub const NAME: &str = "a log of messages";

/// Each has the groups `time` and `text`, and one of [`SOURCES`].
const LAYOUTS: &[&str] = &[
    // Apache's error log, in which the module, the process and the client are no part of the text.
    r"^\[(?<time>[A-Z][a-z]{2} [A-Z][a-z]{2} [0-9 :.]+ [0-9]{4})\] \[(?:[a-z_0-9]*:)?(?<level>[a-z]+)[0-9]?\](?: \[(?:pid|client) [^\]]*\])* ?(?<text>.*)",
    // nginx's error log, and most programs' logs: the level is within a few words of the time.
    r"^\[?(?<time>[0-9]{4}[-/][0-9]{2}[-/][0-9]{2}[ T][0-9:]{8}(?:[.,][0-9]+)?(?:Z| ?[+-][0-9:]{4,5})?)\]? (?:[^ \t,;]+ +){0,4}?\[?(?<level>(?i:trace|debug|info|notice|warn|warning|error|crit|critical|alert|emerg|fatal|severe))\]?:? +(?<text>.*)",
    // syslog, whose times have no year.
    r"^(?<time>[A-Z][a-z]{2} +[0-9]{1,2} [0-9:]{8}) [^ ]+ +(?<program>[^:\[]+)(?:\[[0-9]+\])?: ?(?<text>.*)",
];
/// The columns that can tell a log's messages apart.
const SOURCES: [&str; 2] = ["level", "program"];

static PATTERNS: LazyLock<Vec<Regex>> =
    LazyLock::new(|| LAYOUTS.iter().map(|layout| compile(layout)).collect());

struct Entry {
    time: String,
    /// One of [`SOURCES`].
    source_column: &'static str,
    source: String,
    text: String,
}

impl Entry {
    fn parse(text: &str) -> Option<Self> {
        let groups = PATTERNS.iter().find_map(|pattern| pattern.captures(text))?;
        let time = match strtime::parse("%a %b %d %H:%M:%S%.f %Y", &groups["time"]) {
            Ok(apache_time) => apache_time.to_datetime().ok()?.to_string(),
            Err(_) => groups["time"].replace('/', "-").replace(',', "."),
        };
        let source_column = SOURCES.into_iter().find(|name| groups.name(name).is_some())?;
        Some(Self {
            time,
            source_column,
            source: groups[source_column].into(),
            text: groups["text"].into(),
        })
    }
}

/// A table would start with its header, so the first line decides.
pub fn is_log(head: &str) -> bool {
    let first = head.lines().find(|line| !line.trim().is_empty()).unwrap_or_default();
    // Most files are told apart here, which saves compiling the patterns.
    first.bytes().take(30).filter(|&byte| byte == b':').count() >= 2
        && Entry::parse(first).is_some()
}

pub fn read(source: &Source, file: &File, context: ReadContext) -> Result<TablePart, Error> {
    text::stream(source, file, context, |stream| read_lines(file, stream, context))
}

fn read_lines(
    file: &File,
    stream: &mut dyn BufRead,
    context: ReadContext,
) -> Result<TablePart, Error> {
    let mut rows = TableBuilder::default();
    let mut stream_column = SOURCES[0];
    let mut other_lines = Vec::new();
    read_log_lines(file, stream, context, |text, number| match Entry::parse(text) {
        Some(entry) => {
            stream_column = entry.source_column;
            rows.set("time", &entry.time);
            rows.set(stream_column, &entry.source);
            rows.set("text", &entry.text);
            rows.end_row(number);
        }
        None if text.is_empty() => {}
        None => other_lines.push(number),
    })?;
    let mut part = rows.finish(&file.name, NAME);
    warn_left_out(&mut part, &other_lines, "line", "that start no message, as in a stack trace");
    let hints = Hints {
        time: Some("time".into()),
        text: Some("text".into()),
        record_noun: Some("message".into()),
        ..Hints::with_stream(stream_column)
    };
    Ok(TablePart { hints, ..part })
}
