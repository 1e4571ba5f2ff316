//! Makes valid JSON of the start of a large file, for a preview.

use serde_json::Value;

use super::{is_object, lists, nesting, replace_non_finite, shapes};
use crate::input::files::File;
use crate::input::formats::{football, text};
use crate::input::{Error, Source};

/// For a file whose first part does not show what it holds.
const LONG_HEAD_BYTES: usize = 8 << 20;

/// None if the whole file is needed: a table that is stored column by column has no first rows.
pub fn read(source: &Source, file: &File) -> Result<Option<String>, Error> {
    for max_bytes in [text::PREVIEW_BYTES, LONG_HEAD_BYTES] {
        let head = text::Head::read(source, file, max_bytes)?;
        if head.is_whole {
            return Ok(Some(head.text));
        }
        if head.text.starts_with('{') && head.text.lines().take(3).any(is_object) {
            return Ok(Some(head.whole_lines().into()));
        }
        let Some(closed) = close(&replace_non_finite(&head.text)) else { continue };
        if shows_the_table(&closed, max_bytes == LONG_HEAD_BYTES) {
            return Ok(Some(closed));
        }
    }
    Ok(None)
}

fn shows_the_table(head: &str, is_long: bool) -> bool {
    // A match names its teams and players after its events.
    if football::may_be_match(head) {
        return is_long;
    }
    if !head.trim_start().starts_with('{') {
        return true;
    }
    match lists::find(head.trim()) {
        // A list without times may be a small one, such as of users, before the main one.
        Some(records) => is_long || nesting::has_times(&nesting::innermost(records)),
        None => serde_json::from_str::<Value>(head).map_or(true, |root| shapes::is_by_row(&root)),
    }
}

/// A value that has begun and not ended. The outermost stands for the file itself.
struct Open {
    closer: &'static str,
    /// Where the last of its whole members ends.
    whole_until: Option<usize>,
}

/// Cuts off an unfinished record and closes the brackets around it. None if the text has
/// nothing whole.
pub fn close(text: &str) -> Option<String> {
    let open = open_values(text);
    if open.len() == 1 && text.trim_end().ends_with([']', '}']) {
        return Some(text.into());
    }
    // The outermost cut that keeps most of the text falls between records, not inside one.
    let keeps_most = |value: &Open| value.whole_until.is_some_and(|end| end * 2 > text.len());
    let innermost = || open.iter().rposition(|value| value.whole_until.is_some());
    let depth = open.iter().position(keeps_most).or_else(innermost)?;
    let mut closed = text[..open[depth].whole_until?].to_owned();
    closed.extend(open[..=depth].iter().rev().map(|value| value.closer));
    Some(closed)
}

fn open_values(text: &str) -> Vec<Open> {
    let mut open = vec![Open { closer: "", whole_until: None }];
    let mut is_quoted = false;
    let mut is_escaped = false;
    for (offset, byte) in text.bytes().enumerate() {
        let innermost = open.len() - 1;
        match byte {
            _ if is_escaped => is_escaped = false,
            b'\\' => is_escaped = true,
            b'"' => is_quoted = !is_quoted,
            _ if is_quoted => {}
            b'{' => open.push(Open { closer: "}", whole_until: None }),
            b'[' => open.push(Open { closer: "]", whole_until: None }),
            b',' => open[innermost].whole_until = Some(offset),
            b'}' | b']' if innermost > 0 => {
                open.pop();
                open[innermost - 1].whole_until = Some(offset + 1);
            }
            _ => {}
        }
    }
    open
}

#[test]
fn a_cut_falls_between_records() {
    for (cut, closed) in [
        (r#"[{"a":1},{"a":"]\"}"},{"a":3,"b"#, r#"[{"a":1},{"a":"]\"}"}]"#),
        (r#"{"n":"x","m":[{"a":1},{"a":2},{"a":[3,"#, r#"{"n":"x","m":[{"a":1},{"a":2}]}"#),
        (r#"{"a":1} {"a":2} {"a"#, r#"{"a":1} {"a":2}"#),
    ] {
        assert_eq!(close(cut).as_deref(), Some(closed));
    }
    assert_eq!(close(r#"[{"a":"no end"#), None);
}
