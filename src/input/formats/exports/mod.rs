//! What apps and servers export: posts, chats, mail and logs.

pub mod app;
mod chats;
mod discord;
pub mod folders;
mod mail;
mod markup;
mod message_log;
mod notes;
mod slack;
mod social;
mod web_log;
mod whatsapp;
mod xes;

use std::io::{BufRead, Read};
use std::sync::LazyLock;

use regex::Regex;

use super::{ReadContext, Reader, json};
use crate::input::Error;
use crate::input::files::File;
use crate::input::limits::MAX_ROW_MB;
use crate::input::table::{Hints, TablePart};
use crate::wording::{format_count, format_list};

/// The formats that are not plain JSON. Those that are, are listed in [`app`].
pub const READERS: &[Reader] = &[
    Reader {
        name: social::TWITTER_ARCHIVE.name,
        detect: |_, head| {
            head.trim_start()
                .get(..11)
                .is_some_and(|start| start.eq_ignore_ascii_case("window.YTD."))
        },
        read: |source, file, context| {
            json::read_script(source, file, context, &social::TWITTER_ARCHIVE)
        },
    },
    Reader { name: mail::NAME, detect: |_, head| mail::is_mail(head), read: mail::read },
    Reader { name: xes::NAME, detect: |_, head| xes::is_log(head), read: xes::read },
    Reader { name: web_log::NAME, detect: |_, head| web_log::is_log(head), read: web_log::read },
    Reader {
        name: message_log::NAME,
        detect: |_, head| message_log::is_log(head),
        read: message_log::read,
    },
    Reader {
        name: whatsapp::NAME,
        detect: |_, head| whatsapp::is_chat(head),
        read: whatsapp::read,
    },
];

type Pattern = LazyLock<Regex>;

/// For the patterns in this folder, all of which the tests use.
fn compile(pattern: &str) -> Regex {
    Regex::new(pattern).expect("a valid pattern")
}

/// Counts what an app wrote itself.
#[derive(Default)]
struct Notices {
    /// Entries that nobody posted, such as that somebody has joined.
    skipped: u64,
    /// Records whose text had the app's words, such as those for a picture.
    reworded: u64,
}

impl Notices {
    /// `example` is a typical notice.
    fn report(&self, part: &mut TablePart, example: &str) {
        let file = &part.file;
        if self.skipped > 0 {
            let count = format_count(self.skipped, "notice");
            part.diagnostics.guess(format!("{file}: skipped {count}, such as {example}."));
        }
        if self.reworded > 0 {
            let noun = part.hints.record_noun.as_deref().unwrap_or("record");
            part.diagnostics.guess(format!(
                "{file}: removed the app's own words, such as for a picture or a deleted text, \
                 from {}.",
                format_count(self.reworded, noun)
            ));
        }
    }
}

/// For records with the columns `time` and `text`.
fn text_hints(noun: &str, stream: &str) -> Hints {
    Hints {
        time: Some("time".into()),
        text: Some("text".into()),
        record_noun: Some(noun.into()),
        ..Hints::with_stream(stream)
    }
}

/// Writes Unix time, in seconds, milliseconds or microseconds, as ISO 8601. Keeps any other text.
fn time_text(time: &str) -> String {
    let Some(number) = time.parse::<f64>().ok().filter(|number| number.is_finite()) else {
        return time.into();
    };
    let milliseconds = match number {
        ..1e11 => number * 1e3,
        1e11..1e14 => number,
        _ => number / 1e3,
    };
    jiff::Timestamp::from_millisecond(milliseconds as i64)
        .map_or_else(|_| time.into(), |time| time.to_string())
}

/// Replaces `line` by the next line with its end, and returns whether there was one.
fn read_line(
    file: &File,
    stream: &mut dyn BufRead,
    number: u64,
    line: &mut Vec<u8>,
) -> Result<bool, Error> {
    let max_bytes = MAX_ROW_MB << 20;
    line.clear();
    let mut limited = stream.take(max_bytes as u64 + 1);
    limited.read_until(b'\n', line).map_err(|cause| file.read_error(cause))?;
    if line.len() > max_bytes {
        return Err(Error::RowTooLong {
            file: file.name.clone(),
            line: number,
            max_mb: MAX_ROW_MB,
        });
    }
    Ok(!line.is_empty())
}

/// Warns of the `noun`s that begin at `lines`. `reason` follows their count.
fn warn_left_out(part: &mut TablePart, lines: &[u64], noun: &str, reason: &str) {
    if !lines.is_empty() {
        let numbers: Vec<String> = lines.iter().map(u64::to_string).collect();
        part.diagnostics.warn(format!(
            "{}: left out {} {reason} (line {}).",
            part.file,
            format_count(lines.len() as u64, noun),
            format_list(&numbers, 5)
        ));
    }
}

/// Calls `take` with each line of a log, trimmed, and its number. A line that is still being written
/// is left for the next reading.
fn read_log_lines(
    file: &File,
    stream: &mut dyn BufRead,
    context: ReadContext,
    mut take: impl FnMut(&str, u64),
) -> Result<(), Error> {
    let mut line = Vec::new();
    let mut number = 1;
    while number <= context.max_rows() as u64 && read_line(file, stream, number, &mut line)? {
        if context.is_growing && !line.ends_with(b"\n") {
            break;
        }
        context.check_cancelled()?;
        let text = String::from_utf8_lossy(&line);
        take(text.trim_matches(|c: char| c.is_whitespace() || c == '\u{feff}'), number);
        number += 1;
    }
    Ok(())
}
