//! WhatsApp's text export. Each entry has a time in the phone's locale, a sender and a message,
//! and may span several lines.

mod wording;

use super::{Notices, text_hints};
use crate::input::files::File;
use crate::input::formats::{ReadContext, text};
use crate::input::table::TablePart;
use crate::input::times::is_date;
use crate::input::{Error, Source, TableBuilder};
use crate::wording::format_count;

pub const NAME: &str = "a WhatsApp chat";
const MAX_TITLE_LINES: usize = 5;
/// Starts text that the app wrote itself.
const LEFT_TO_RIGHT_MARK: char = '\u{200e}';
/// Marks of writing direction, which phones put around names and before attachments.
const INVISIBLE_MARKS: [char; 6] =
    [LEFT_TO_RIGHT_MARK, '\u{200f}', '\u{202a}', '\u{202b}', '\u{202c}', '\u{feff}'];
/// Put around the name in a mention, where they would part it from its `@`.
const ISOLATE_MARKS: [char; 2] = ['\u{2068}', '\u{2069}'];
/// The digit zero in Arabic, Persian and Devanagari script.
const ZERO_DIGITS: [char; 3] = ['\u{660}', '\u{6f0}', '\u{966}'];
/// The two halves of the day, and their names in various locales.
const MERIDIEMS: [(&str, [&str; 10]); 2] = [
    ("am", ["a. m.", "a.m.", "am", "vorm.", "上午", "午前", "오전", "凌晨", "早上", "ص"]),
    ("pm", ["p. m.", "p.m.", "pm", "nachm.", "下午", "午後", "오후", "晚上", "中午", "م"]),
];

struct Entry {
    line: u64,
    time: String,
    /// `sender: message`, or a notice.
    body: String,
}

pub fn is_chat(head: &str) -> bool {
    let lines: Vec<&str> = head.lines().filter(|line| !line.trim().is_empty()).collect();
    let is_entry = |line: &&str| !is_table_row(line) && split_time(line).is_some();
    let is_message = |line: &&&str| split_time(line).is_some_and(|(_, body)| body.contains(": "));
    match lines.iter().take(MAX_TITLE_LINES + 1).position(is_entry) {
        None => false,
        Some(0) => lines.iter().any(|line| is_message(&line)),
        // Somebody has added a title, or cut the chat inside a message. A table's header is neither.
        Some(first) => {
            let messages = lines.iter().filter(is_message).count();
            !lines[first - 1].contains([',', ';', '\t', '|']) && messages * 2 > lines.len().max(4)
        }
    }
}

/// Whether the text where a chat would have its time has separators, or the long words of a header.
fn is_table_row(line: &str) -> bool {
    let time = line.split(" - ").next().unwrap_or(line);
    let is_long_word =
        |word: &str| word.len() > 7 && word.contains(char::is_alphabetic) && word.is_ascii();
    !time.starts_with('[')
        && (time.contains([';', '\t', '|', '"'])
            || time.matches(',').count() > 1
            || time.split_whitespace().any(is_long_word))
}

pub fn read(source: &Source, file: &File, context: ReadContext) -> Result<TablePart, Error> {
    text::parse(source, file, context, |text| Ok(parse(context, text)))
}

fn parse(context: ReadContext, text: &str) -> TablePart {
    let entries = entries(text, context.max_rows());
    let title_lines = entries.first().map_or(0, |entry| entry.line as usize - 1);
    let first_entry = text.lines().nth(title_lines).unwrap_or_default();
    let is_iphone = first_entry.trim_start_matches(INVISIBLE_MARKS).starts_with('[');
    let group = group_name(&entries);
    let mut rows = TableBuilder::with_columns(["time", "sender", "text"]);
    let mut notices = Notices::default();
    for entry in &entries {
        let parts = split_sender(&entry.body).filter(|(sender, _)| Some(*sender) != group);
        let parts = parts.map(|(sender, message)| (sender.replace(INVISIBLE_MARKS, ""), message));
        match parts {
            Some((sender, message)) if !wording::is_notice(&sender, message) => {
                let own_words = wording::own_words(message, is_iphone);
                notices.reworded += u64::from(own_words != message.trim());
                let own_words = own_words.replace(ISOLATE_MARKS, "");
                rows.push(entry.line, [&entry.time, &sender, &own_words]);
            }
            _ => notices.skipped += 1,
        }
    }
    let hints = text_hints("message", "sender");
    let mut part = TablePart { hints, ..rows.finish(context.file, NAME) };
    notices.report(&mut part, "who joined");
    if text.lines().take(title_lines).any(|line| !line.trim().is_empty()) {
        let lines = format_count(title_lines as u64, "line");
        part.diagnostics.guess(format!("{}: skipped {lines} above the first message.", part.file));
    }
    part
}

/// An iPhone names the group as the sender of its notices, which come first. In a chat of two, it
/// names the other person instead.
fn group_name(entries: &[Entry]) -> Option<&str> {
    let messages = || entries.iter().filter_map(|entry| split_sender(&entry.body));
    let (first, _) = messages().next()?;
    let mut others = messages().map(|(sender, _)| sender).filter(|sender| *sender != first);
    let has_several_others = others.next().is_some_and(|one| others.any(|other| other != one));
    let mut own = messages().filter(|(sender, _)| *sender == first);
    let writes_nothing = own.all(|(_, message)| message.starts_with(LEFT_TO_RIGHT_MARK));
    (has_several_others && writes_nothing).then_some(first)
}

/// A line without a time continues the previous entry.
fn entries(text: &str, max_count: usize) -> Vec<Entry> {
    let mut entries: Vec<Entry> = Vec::new();
    for (line, number) in text.lines().zip(1..) {
        if let Some((time, body)) = split_time(line) {
            if entries.len() == max_count {
                break;
            }
            entries.push(Entry { line: number, time, body: body.into() });
        } else if let Some(previous) = entries.last_mut() {
            previous.body.extend(["\n", line]);
        }
    }
    entries
}

/// The sender and the message, or None for a notice.
fn split_sender(body: &str) -> Option<(&str, &str)> {
    let (sender, message) =
        body.split_once(": ").or(body.strip_suffix(':').map(|sender| (sender, "")))?;
    let is_name = sender.len() < 100 && !sender.contains(['\n', '"', '“', '„', '«']);
    is_name.then_some((sender, message))
}

/// The normalised time and the rest of the line, if the line starts an entry.
fn split_time(line: &str) -> Option<(String, &str)> {
    let line = line.trim_start_matches(INVISIBLE_MARKS);
    let (time, rest) = match line.strip_prefix('[') {
        Some(bracketed) => bracketed.split_once("] ")?,
        None => line.split_once(" - ").or(line.split_once(" – "))?,
    };
    if time.len() >= 80 {
        return None;
    }
    let time = normalize_time(time)?;
    is_date(&time).then_some((time, rest))
}

/// The date, then the time with colons, then `am` or `pm` if there is one. Locales differ in the
/// order of these parts, in their digits and in their words.
fn normalize_time(time: &str) -> Option<String> {
    let visible = time.chars().filter(|c| !INVISIBLE_MARKS.contains(c));
    let mut time = visible.map(normalize_char).collect::<String>().to_lowercase();
    let mut meridiem = "";
    for (name, words) in MERIDIEMS {
        if let Some(word) = words.into_iter().find(|word| time.contains(word)) {
            time = time.replace(word, " ");
            meridiem = name;
            break;
        }
    }
    let mut parts: Vec<&str> = time
        .split_whitespace()
        .filter(|part| part.starts_with(|c: char| c.is_ascii_digit()))
        .collect();
    // Some locales write the time of day last, as `14.05`.
    let dotted_last =
        parts.len().checked_sub(1).filter(|&last| last > 0 && parts[last].contains('.'));
    let clock_index = parts.iter().position(|part| part.contains(':')).or(dotted_last)?;
    let clock = parts.remove(clock_index).replace('.', ":");
    if parts.is_empty() {
        return None;
    }
    Some(format!("{} {clock} {meridiem}", parts.concat().trim_end_matches('.')))
}

/// Turns commas and all whitespace into spaces, and other scripts' digits into ASCII ones.
fn normalize_char(c: char) -> char {
    if c.is_whitespace() || ",،".contains(c) {
        return ' ';
    }
    let ascii_digit = |zero: char| char::from_digit((c as u32).checked_sub(zero as u32)?, 10);
    ZERO_DIGITS.into_iter().find_map(ascii_digit).unwrap_or(c)
}
