//! Logs with a time, a level and a message on each line, such as a web server's error log.

use std::io::BufRead;
use std::sync::LazyLock;

use jiff::fmt::strtime;
use regex::Regex;

use super::{compile, read_line, warn_left_out};
use crate::input::files::File;
use crate::input::formats::{ReadContext, text};
use crate::input::table::{Hints, TablePart};
use crate::input::{Error, Source, TableBuilder};

pub const NAME: &str = "a log of messages";

/// Each has the groups `time`, `level` and `text`.
const LAYOUTS: &[&str] = &[
    // Apache's error log, in which the module, the process and the client are no part of the text.
    r"^\[(?<time>[A-Z][a-z]{2} [A-Z][a-z]{2} [0-9 :.]+ [0-9]{4})\] \[(?:[a-z_0-9]*:)?(?<level>[a-z]+)[0-9]?\](?: \[(?:pid|client) [^\]]*\])* ?(?<text>.*)",
    // nginx's error log, and most programs' logs: the level is within a few words of the time.
    r"^\[?(?<time>[0-9]{4}[-/][0-9]{2}[-/][0-9]{2}[ T][0-9:]{8}(?:[.,][0-9]+)?(?:Z| ?[+-][0-9:]{4,5})?)\]? (?:[^ \t,;]+ +){0,4}?\[?(?<level>(?i:trace|debug|info|notice|warn|warning|error|crit|critical|alert|emerg|fatal|severe))\]?:? +(?<text>.*)",
];

static PATTERNS: LazyLock<Vec<Regex>> =
    LazyLock::new(|| LAYOUTS.iter().map(|layout| compile(layout)).collect());

struct Entry {
    time: String,
    level: String,
    text: String,
}

impl Entry {
    fn parse(text: &str) -> Option<Self> {
        let groups = PATTERNS.iter().find_map(|pattern| pattern.captures(text))?;
        let time = match strtime::parse("%a %b %d %H:%M:%S%.f %Y", &groups["time"]) {
            Ok(apache_time) => apache_time.to_datetime().ok()?.to_string(),
            Err(_) => groups["time"].replace('/', "-").replace(',', "."),
        };
        Some(Self { time, level: groups["level"].into(), text: groups["text"].into() })
    }
}

/// A table would start with its header, so the first line decides.
pub fn is_log(head: &str) -> bool {
    let first = head.lines().find(|line| !line.trim().is_empty()).unwrap_or_default();
    // Most files are told apart here, which saves compiling the patterns.
    first.starts_with(|c: char| c == '[' || c.is_ascii_digit())
        && first.contains(':')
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
    let mut rows = TableBuilder::with_columns(["time", "level", "text"]);
    let mut other_lines = Vec::new();
    let mut line = Vec::new();
    let mut number = 1;
    while number <= context.max_rows() as u64 && read_line(file, stream, number, &mut line)? {
        if context.is_growing && !line.ends_with(b"\n") {
            break;
        }
        context.check_cancelled()?;
        let text = String::from_utf8_lossy(&line);
        let text = text.trim_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
        match Entry::parse(text) {
            Some(Entry { time, level, text }) => rows.push(number, [time, level, text]),
            None if text.is_empty() => {}
            None => other_lines.push(number),
        }
        number += 1;
    }
    let mut part = rows.finish(&file.name, NAME);
    warn_left_out(&mut part, &other_lines, "line", "with no time and level, as in a stack trace");
    let hints = Hints {
        time: Some("time".into()),
        text: Some("text".into()),
        record_noun: Some("message".into()),
        ..Hints::with_stream("level")
    };
    Ok(TablePart { hints, ..part })
}
