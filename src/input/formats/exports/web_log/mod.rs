//! Web servers' access logs. Every layout gives the same columns.

mod w3c;

use std::borrow::Cow;
use std::io::BufRead;
use std::sync::LazyLock;

use jiff::fmt::strtime;
use regex::Regex;

use super::{compile, read_log_lines, warn_left_out};
use crate::host::threads::prelude::*;
use crate::input::files::File;
use crate::input::formats::{ReadContext, text};
use crate::input::table::{DecimalHint, Hints, TablePart};
use crate::input::{Error, Source, TableBuilder};

pub const NAME: &str = "a web server's log";
const LINES_PER_CHUNK: usize = 8192;

/// Each group's name is a column, but `request` is split into several. `<quoted>` is the text
/// between quotation marks, and `<clf>` a time such as `13/Mar/2023:10:05:03 +0000`.
const LAYOUTS: &[&str] = &[
    // Common and combined, with or without the virtual host before them.
    r#"(?:(?<host>[^ ,]+) )??(?<client>[^ ,"]+)(?:, ?[^ ,]+)* [^ ]+ (?<user>[^ ]+) \[(?<time><clf>)\] (?:\([^)]*\) )?"(?<request><quoted>)" (?<status>[0-9]{3}|-) (?<bytes>[0-9]+|-)(?: "(?<referrer><quoted>)"(?: "(?<agent><quoted>)")?)?"#,
    // Amazon S3.
    r#"[^ ]+ (?<host>[^ ]+) \[(?<time><clf>)\] (?<client>[^ ]+) (?<user>[^ ]+) [^ ]+ [^ ]+ [^ ]+ "(?<request><quoted>)" (?<status>[0-9]{3}|-) [^ ]+ (?<bytes>[^ ]+) [^ ]+ [^ ]+ [^ ]+ "(?<referrer><quoted>)" "(?<agent><quoted>)""#,
    // Amazon's load balancers.
    r#"(?:[a-z0-9]+ )?(?<time>[0-9-]{10}T[^ ]+) [^ ]+ (?<client>[^ ]+):[0-9]+ [^ ]+ [^ ]+ [^ ]+ [^ ]+ (?<status>[0-9]{3}|-) [^ ]+ [0-9]+ (?<bytes>[0-9]+) "(?<request><quoted>)" "(?<agent><quoted>)""#,
    // HAProxy.
    r#"[^"]*haproxy\[[0-9]+\]: (?<client>[^ ]+):[0-9]+ \[(?<time><clf>)\] [^ ]+ (?<host>[^ ]+) [^ ]+ (?<status>[0-9]{3}) \+?(?<bytes>[0-9]+) [^"]*"(?<request><quoted>)""#,
    // Any other with the client first, and the request and the status after the time.
    r#"(?<client>[^ ,;"]+) [^\[",;]*\[(?<time><clf>|[0-9-]{10}T[^\]]+)\] [^"]*"(?<request>[A-Z]+ .*?)" (?<status>[0-9]{3})(?: (?<bytes>[0-9]+))?"#,
];

static PATTERNS: LazyLock<Vec<Regex>> = LazyLock::new(|| {
    let expand = |layout: &&str| {
        let clf = "[0-9]{1,2}/[A-Za-z]{3}/[0-9]{4}[: ][0-9:.]+(?: [+-][0-9]{4})?";
        compile(
            &format!("^{layout}").replace("<clf>", clf).replace("<quoted>", r#"(?:[^"\\]|\\.)*"#),
        )
    };
    LAYOUTS.iter().map(expand).collect()
});

/// A request's cells, by column.
type Request<'a> = Vec<(&'a str, Cow<'a, str>)>;

pub fn is_log(head: &str) -> bool {
    if w3c::is_log(head) {
        return true;
    }
    let lines: Vec<&str> = head.lines().filter(|line| has_content(line)).take(10).collect();
    // Most files are told apart here, which saves compiling the patterns.
    let may_match = |line: &&&str| line.contains("\" ") || line.contains(" \"");
    let candidates = lines.iter().filter(may_match).filter(|line| line.contains(['/', ':']));
    let requests = candidates.filter(|line| !line.starts_with('{') && parse(line).is_some());
    !lines.is_empty() && requests.count() * 2 >= lines.len()
}

fn has_content(line: &str) -> bool {
    !line.trim().is_empty() && !line.starts_with('#')
}

pub fn read(source: &Source, file: &File, context: ReadContext) -> Result<TablePart, Error> {
    text::stream(source, file, context, |stream| read_lines(file, stream, context))
}

fn read_lines(
    file: &File,
    stream: &mut dyn BufRead,
    context: ReadContext,
) -> Result<TablePart, Error> {
    let mut log = Log::default();
    read_log_lines(file, stream, context, |text, number| {
        if text.starts_with('#') {
            log.add_pending();
            log.directives.add(text);
        } else if !text.is_empty() {
            log.pending.push((number, text.into()));
        }
        if log.pending.len() >= LINES_PER_CHUNK {
            log.add_pending();
        }
    })?;
    log.add_pending();
    let mut part = log.rows.finish(&file.name, NAME);
    warn_left_out(&mut part, &log.unreadable, "line", "with no readable request");
    let named = |name: &str| part.column_names.iter().find(|column| *column == name).cloned();
    let hints = Hints {
        time: named("time"),
        stream: named("outcome"),
        items: named("path").into_iter().collect(),
        record_noun: Some("request".into()),
        ..Hints::default()
    };
    Ok(TablePart { decimal_hint: DecimalHint::Typed, hints, ..part })
}

#[derive(Default)]
struct Log {
    rows: TableBuilder,
    directives: w3c::Directives,
    /// Lines with their numbers, to be parsed together.
    pending: Vec<(u64, String)>,
    unreadable: Vec<u64>,
}

impl Log {
    fn add_pending(&mut self) {
        let lines = std::mem::take(&mut self.pending);
        let directives = &self.directives;
        let requests: Vec<Option<Request>> = lines
            .par_iter()
            .map(
                |(_, line)| {
                    if directives.has_fields() { directives.parse(line) } else { parse(line) }
                },
            )
            .collect();
        for ((number, _), request) in lines.iter().zip(requests) {
            let Some(request) = request else {
                self.unreadable.push(*number);
                continue;
            };
            for (column, cell) in &request {
                self.rows.set(column, if cell == "-" { "" } else { cell });
                if *column == "status" {
                    self.rows.set("outcome", outcome(cell));
                }
            }
            self.rows.end_row(*number);
        }
    }
}

/// Two values that every request has, so that they can be the streams.
fn outcome(status: &str) -> &'static str {
    if status.starts_with(['1', '2', '3']) { "served" } else { "failed" }
}

fn parse(line: &str) -> Option<Request<'_>> {
    let (pattern, groups) =
        PATTERNS.iter().find_map(|pattern| Some((pattern, pattern.captures(line)?)))?;
    let mut request: Request = vec![("time", iso_time(&groups["time"])?.into())];
    for (name, group) in pattern.capture_names().zip(groups.iter()) {
        match (name, group.map(|group| group.as_str())) {
            (Some("request"), Some(text)) => add_request_line(text, &mut request),
            (Some(name), Some(text)) if name != "time" => request.push((name, text.into())),
            _ => {}
        }
    }
    Some(request)
}

/// Splits `GET /a?b HTTP/1.1`. What is no HTTP, such as a scanner's bytes, has no path.
fn add_request_line<'a>(text: &'a str, request: &mut Request<'a>) {
    let is_method = |word: &str| word.bytes().all(|byte| byte.is_ascii_uppercase());
    let (method, rest) =
        text.split_once(' ').filter(|(word, _)| is_method(word)).unwrap_or_default();
    let versioned = rest.rsplit_once(' ').filter(|(_, last)| last.starts_with("HTTP/"));
    let (target, protocol) = versioned.unwrap_or((rest, ""));
    let (path, query) = target.split_once('?').unwrap_or((target, ""));
    request.push(("method", method.into()));
    request.push(("path", readable_path(path)));
    request.push(("query", query.into()));
    request.push(("protocol", protocol.into()));
}

/// Decodes `%C3%A9`. The separators of a list of items stay encoded, so that a path is one item.
fn readable_path(path: &str) -> Cow<'_, str> {
    let decoded = percent_encoding::percent_decode_str(path).decode_utf8().ok();
    let path = decoded.filter(|text| !text.contains(char::is_control)).unwrap_or(path.into());
    if path.contains(['|', ';']) {
        path.replace('|', "%7C").replace(';', "%3B").into()
    } else {
        path
    }
}

fn iso_time(time: &str) -> Option<String> {
    if !time.contains('/') {
        return Some(time.into());
    }
    let formats = ["%d/%b/%Y:%H:%M:%S%.f %z", "%d/%b/%Y:%H:%M:%S%.f", "%d/%b/%Y %H:%M:%S%.f"];
    let parsed = formats.iter().find_map(|format| strtime::parse(format, time).ok())?;
    Some(match parsed.offset() {
        Some(_) => parsed.to_timestamp().ok()?.to_string(),
        None => parsed.to_datetime().ok()?.to_string(),
    })
}
