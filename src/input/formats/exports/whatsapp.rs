//! WhatsApp's text export. Each entry has a time in the phone's locale, a sender and a message,
//! and may span several lines.

use crate::input::TableBuilder;
use crate::input::table::{Hints, TablePart};
use crate::input::times::is_date;

/// Starts text that the app wrote itself.
const LEFT_TO_RIGHT_MARK: char = '\u{200e}';
/// Marks of writing direction, which phones put around names and before attachments.
const INVISIBLE_MARKS: [char; 6] =
    [LEFT_TO_RIGHT_MARK, '\u{200f}', '\u{202a}', '\u{202b}', '\u{202c}', '\u{feff}'];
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
    let mut lines = head.lines().filter(|line| !line.trim().is_empty());
    let Some(first) = lines.clone().next() else { return false };
    !is_table_row(first)
        && split_time(first).is_some()
        && lines.any(|line| split_time(line).is_some_and(|(_, body)| body.contains(": ")))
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

pub fn read(file: &str, text: &str) -> TablePart {
    let mut rows = TableBuilder::with_columns(["time", "sender", "text"]);
    let mut notice_count = 0;
    for entry in entries(text) {
        let Some((sender, message)) = split_sender(&entry.body) else {
            notice_count += 1;
            continue;
        };
        // For a picture or a deleted message, the export has the app's own words.
        let is_placeholder = message.starts_with(LEFT_TO_RIGHT_MARK)
            || (message.starts_with('<') && message.trim_end().ends_with('>'));
        let message = if is_placeholder { "" } else { message };
        rows.push(entry.line, [&*entry.time, &sender.replace(INVISIBLE_MARKS, ""), message]);
    }
    let mut part = rows.finish(file, "a WhatsApp chat");
    super::report_notices(&mut part, notice_count);
    TablePart { hints: Hints::with_stream("sender"), ..part }
}

/// A line without a time continues the previous entry.
fn entries(text: &str) -> Vec<Entry> {
    let mut entries: Vec<Entry> = Vec::new();
    for (line, number) in text.lines().zip(1..) {
        if let Some((time, body)) = split_time(line) {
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
    let is_name = sender.len() < 100 && !sender.contains(['\n', '"', '“']);
    let is_encryption_notice =
        message.starts_with(LEFT_TO_RIGHT_MARK) && message.contains("end-to-end");
    (is_name && !is_encryption_notice).then_some((sender, message))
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
