//! WhatsApp's text export: a time in the phone's locale, a sender and a message, over one line or more.

use crate::input::table::Part;
use crate::input::table::builder::Rows;
use crate::input::times::is_date;
use crate::wording::counted;

/// Marks of writing direction, which phones put round names and before attachments.
const MARKS: [char; 6] = ['\u{200e}', '\u{200f}', '\u{202a}', '\u{202b}', '\u{202c}', '\u{feff}'];

/// The time of a line that starts a message, and the rest.
fn opening(line: &str) -> Option<(String, &str)> {
    let line = line.trim_start_matches(MARKS);
    let (time, rest) = match line.strip_prefix('[') {
        Some(bracketed) => bracketed.split_once("] ")?,
        None => line.split_once(" - ").or(line.split_once(" – "))?,
    };
    let time = spelled_plainly(Some(time).filter(|time| time.len() < 80)?)?;
    is_date(&time).then_some((time, rest))
}

/// The date, and then the time with colons. Locales differ in their order, digits and words for noon.
fn spelled_plainly(time: &str) -> Option<String> {
    let digit = |c: char| {
        ['\u{660}', '\u{6f0}', '\u{966}']
            .into_iter()
            .find_map(|zero| char::from_digit((c as u32).checked_sub(zero as u32)?, 10))
    };
    let mut time: String = time
        .chars()
        .filter(|c| !MARKS.contains(c))
        .map(|c| if c.is_whitespace() || ",،".contains(c) { ' ' } else { digit(c).unwrap_or(c) })
        .collect::<String>()
        .to_lowercase();
    let halves = [
        ("am", ["a. m.", "a.m.", "am", "vorm.", "上午", "午前", "오전", "凌晨", "早上", "ص"]),
        ("pm", ["p. m.", "p.m.", "pm", "nachm.", "下午", "午後", "오후", "晚上", "中午", "م"]),
    ];
    let half = halves.into_iter().find_map(|(half, words)| {
        Some((half, words.into_iter().find(|word| time.contains(word))?))
    });
    half.into_iter().for_each(|(_, word)| time = time.replace(word, " "));
    let mut parts: Vec<&str> = time
        .split_whitespace()
        .filter(|part| part.starts_with(|c: char| c.is_ascii_digit()))
        .collect();
    let clock = parts
        .iter()
        .position(|part| part.contains(':'))
        .or(parts.len().checked_sub(1).filter(|&last| last > 0 && parts[last].contains('.')))?;
    let clock = parts.remove(clock).replace('.', ":");
    (!parts.is_empty()).then(|| {
        format!(
            "{} {clock} {}",
            parts.concat().trim_end_matches('.'),
            half.map_or("", |(half, _)| half)
        )
    })
}

pub fn is_chat(head: &str) -> bool {
    let mut lines = head.lines().filter(|line| !line.trim().is_empty());
    // A table's first line is its header, or has its time before a separator.
    let is_plain = |line: &&str| {
        !line.split(" - ").next().is_some_and(|time| {
            !time.starts_with('[')
                && (time.contains([';', '\t', '|', '"'])
                    || time.matches(',').count() > 1
                    || time.split_whitespace().any(|word| {
                        word.len() > 7 && word.contains(char::is_alphabetic) && word.is_ascii()
                    }))
        })
    };
    lines.clone().next().filter(is_plain).and_then(opening).is_some()
        && lines.any(|line| opening(line).is_some_and(|(_, rest)| rest.contains(": ")))
}

pub fn read(file: &str, text: &str) -> Part {
    let (mut rows, mut notices, mut messages) =
        (Rows::named(["time", "sender", "text"]), 0, Vec::<(u64, String, String)>::new());
    for (line, number) in text.lines().zip(1..) {
        match (opening(line), messages.last_mut()) {
            (Some((time, rest)), _) => messages.push((number, time, rest.into())),
            (None, Some((.., message))) => message.extend(["\n", line]),
            (None, None) => {}
        }
    }
    for (number, time, message) in messages {
        match message
            .split_once(": ")
            .or(message.strip_suffix(':').map(|sender| (sender, "")))
            .filter(|(sender, _)| sender.len() < 100 && !sender.contains(['\n', '"', '“']))
        {
            Some((_, text)) if text.starts_with('\u{200e}') && text.contains("end-to-end") => {
                notices += 1
            }
            Some((sender, text)) => {
                // In place of a picture or a deleted message, the export has the app's own words.
                let is_stand_in = text.starts_with('\u{200e}')
                    || text.starts_with('<') && text.trim_end().ends_with('>');
                rows.push(
                    number,
                    [&*time, &sender.replace(MARKS, ""), if is_stand_in { "" } else { text }],
                );
            }
            None => notices += 1,
        }
    }
    let mut part = rows.finish(file, "a WhatsApp chat");
    if notices > 0 {
        part.diagnostics.guess(format!(
            "{file}: passed over {}, such as who joined.",
            counted(notices, "notice")
        ));
    }
    Part { usual_stream: Some("sender"), ..part }
}
