//! Text helpers: formats numbers and lists for messages and labels, and matches spellings.

use std::borrow::Cow;

use unicode_normalization::{UnicodeNormalization, is_nfc};

/// `1234567` as `1,234,567`.
pub fn format_integer(number: u64) -> String {
    let digits = number.to_string();
    let mut text = String::new();
    for (index, digit) in digits.chars().enumerate() {
        if index > 0 && (digits.len() - index).is_multiple_of(3) {
            text.push(',');
        }
        text.push(digit);
    }
    text
}

/// `1 row`, `2,000 rows`.
pub fn format_count(count: u64, noun: &str) -> String {
    let plural = if count == 1 { "" } else { "s" };
    format!("{} {noun}{plural}", format_integer(count))
}

/// About three significant digits: `0.25`, `1,500`, `12.5k`, `3.2M`.
pub fn format_compact(value: f64) -> String {
    let size = value.abs();
    if size >= 1e15 || (size < 1e-6 && size > 0.0) {
        return format!("{value:.2e}").replace('-', "−");
    }
    let (scaled, suffix) = match size {
        999.5e9.. => (size / 1e12, "tn"),
        999.5e6.. => (size / 1e9, "bn"),
        999.5e3.. => (size / 1e6, "M"),
        1e4.. => (size / 1e3, "k"),
        _ => (size, ""),
    };
    let digits = if scaled >= 100.0 || scaled == 0.0 {
        format_integer(scaled.round() as u64)
    } else {
        let decimals = (2.0 - scaled.log10().floor()).min(9.0) as usize;
        format!("{scaled:.decimals$}").trim_end_matches('0').trim_end_matches('.').to_owned()
    };
    let sign = if value < 0.0 { "−" } else { "" };
    format!("{sign}{digits}{suffix}")
}

/// Every digit that the number was written with: `82,235`, `−0.125`.
pub fn format_exact(value: f64) -> String {
    // Twelve digits hide rounding errors: 0.3 − 0.1 should not read 0.19999999999999998.
    let rounded: f64 =
        if value.fract() == 0.0 { value } else { format!("{value:.11e}").parse().unwrap_or(value) };
    if rounded == 0.0 {
        return "0".into();
    }
    if !(1e-9..1e18).contains(&rounded.abs()) {
        return format!("{rounded:e}").replace('-', "−");
    }
    let digits = rounded.abs().to_string();
    let fraction = digits.find('.').map_or("", |point| &digits[point..]);
    let sign = if rounded < 0.0 { "−" } else { "" };
    format!("{sign}{}{fraction}", format_integer(rounded.abs() as u64))
}

/// As [`format_exact`], with a plus sign above zero.
pub fn format_signed(value: f64) -> String {
    let sign = if value > 0.0 { "+" } else { "" };
    format!("{sign}{}", format_exact(value))
}

/// `a, b and c`, or `a, b, c and 4 more` beyond `max_names`.
pub fn format_list<S: AsRef<str>>(names: &[S], max_names: usize) -> String {
    let mut parts: Vec<String> =
        names.iter().take(max_names).map(|name| name.as_ref().to_owned()).collect();
    if names.len() > max_names {
        parts.push(format!("{} more", format_integer((names.len() - max_names) as u64)));
    }
    match parts.split_last() {
        None => String::new(),
        Some((last, [])) => last.clone(),
        Some((last, rest)) => format!("{} and {last}", rest.join(", ")),
    }
}

/// A user's value in quotes, on one line and cut to a readable length.
pub fn quoted(value: &str) -> String {
    const MAX_CHARS: usize = 48;
    let start: String =
        value.chars().take(MAX_CHARS).map(|c| if c.is_control() { ' ' } else { c }).collect();
    let ellipsis = if value.chars().nth(MAX_CHARS).is_some() { "…" } else { "" };
    format!("\"{start}{ellipsis}\"")
}

/// The candidates that are one or two edits from `wanted`, each after its number of edits. Each
/// candidate is a spelling, and the value to return for it. All spellings must be in lower case.
pub fn near_spellings<S: AsRef<str>, T>(
    wanted: &str,
    candidates: impl Iterator<Item = (S, T)>,
) -> Vec<(usize, T)> {
    let max_edits = (wanted.chars().count() / 3).clamp(1, 2);
    let max_bytes_per_edit = if wanted.is_ascii() { 2 } else { 3 };
    let wanted_letters = letter_mask(wanted);
    // An edit adds at most one letter and removes at most one. That rules out most candidates
    // without computing a distance.
    let may_be_near = |spelling: &str| {
        if spelling.len().abs_diff(wanted.len()) > max_edits * max_bytes_per_edit {
            return false;
        }
        let letters = letter_mask(spelling);
        let removed = (wanted_letters & !letters).count_ones() as usize;
        let added = (letters & !wanted_letters).count_ones() as usize;
        removed <= max_edits && added <= max_edits
    };
    candidates
        .filter(|(spelling, _)| may_be_near(spelling.as_ref()))
        .map(|(spelling, value)| (strsim::osa_distance(wanted, spelling.as_ref()), value))
        .filter(|(edits, _)| *edits <= max_edits)
        .collect()
}

/// The set of a text's characters, hashed to 64 bits.
fn letter_mask(text: &str) -> u64 {
    text.chars().fold(0, |mask, c| mask | 1 << (c as u32 % 64))
}

/// ` Did you mean "x"?`, or nothing where no candidate is near.
pub fn did_you_mean<'a>(wanted: &str, candidates: impl IntoIterator<Item = &'a str>) -> String {
    let candidates = candidates.into_iter().map(|text| (text.to_lowercase(), text));
    let mut near = near_spellings(&wanted.to_lowercase(), candidates);
    if near.is_empty() {
        return String::new();
    }
    near.sort_by_key(|(edits, _)| *edits);
    let nearest: Vec<String> = near.into_iter().take(3).map(|(_, text)| quoted(text)).collect();
    format!(" Did you mean {}?", nearest.join(" or "))
}

/// Normalises to Unicode NFC, so that composed and decomposed accents compare equal.
pub fn to_nfc(text: &str) -> Cow<'_, str> {
    if text.is_ascii() || is_nfc(text) {
        text.into()
    } else {
        text.nfc().collect::<String>().into()
    }
}

/// The form in which names and values are compared: trimmed, in NFC, and in lower case.
pub fn match_key(text: &str) -> String {
    to_nfc(text.trim()).to_lowercase()
}

/// The key under which spellings of one value are equal: "Door", "door ", "Door." and "Ｄoor".
///
/// Only a sentence's punctuation is dropped from the end, so "C++" and "A-" stay apart from "C" and
/// "A". A value with no letters, such as "1." or "?", keeps its punctuation.
pub fn value_key(text: &str) -> String {
    const TRAILING_MARKS: [char; 12] =
        [' ', '.', ',', ';', ':', '!', '?', '。', '、', '،', '؟', '।'];
    let is_invisible = |c: &char| {
        matches!(c, '\u{ad}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{2060}' | '\u{feff}')
    };
    let folded = if text.is_ascii() {
        text.to_ascii_lowercase()
    } else {
        text.chars().filter(|c| !is_invisible(c)).nfkc().collect::<String>().to_lowercase()
    };
    let mut key = folded.split_whitespace().collect::<Vec<_>>().join(" ");
    if key.chars().any(char::is_alphabetic) {
        key.truncate(key.trim_end_matches(TRAILING_MARKS).len());
    }
    key
}

/// Capitalises an error message so that it can stand alone, unless it starts with a file's name.
pub fn capitalise(text: &str) -> String {
    let first_word = text.split(' ').next().unwrap_or_default();
    let mut sentence = text.to_owned();
    if !first_word.is_empty() && first_word.chars().all(|c| c.is_ascii_lowercase()) {
        sentence[..1].make_ascii_uppercase();
    }
    sentence
}

/// A key for natural sorting, which puts `P2` before `P10`.
pub fn natural_sort_key(text: &str) -> Vec<(u64, String)> {
    let chars: Vec<char> = match_key(text).chars().collect();
    let runs =
        chars.chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit()).map(String::from_iter);
    runs.map(|run| (run.parse().unwrap_or(u64::MAX), run)).collect()
}

/// Quotes the text if a POSIX shell would split or expand it.
pub fn shell_quote(text: &str) -> String {
    let is_plain =
        !text.is_empty() && text.chars().all(|c| c.is_alphanumeric() || "_.-/,:=+@".contains(c));
    if is_plain { text.into() } else { format!("'{}'", text.replace('\'', "'\\''")) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_read_as_people_write_them() {
        assert_eq!(format_integer(1_234_567), "1,234,567");
        assert_eq!(
            [82_235.0, -1234.5, 0.3 - 0.1, 0.0].map(format_exact),
            ["82,235", "−1,234.5", "0.2", "0"]
        );
        assert_eq!(format_count(1, "row"), "1 row");
        let compacted =
            [0.0, 0.25, 10.0, 99.96, 1500.0, 12_500.0, 999_999.0, -3.2e6].map(format_compact);
        assert_eq!(compacted, ["0", "0.25", "10", "100", "1,500", "12.5k", "1M", "−3.2M"]);
    }

    #[test]
    fn spellings_of_one_value_share_a_key_and_other_values_do_not() {
        for spelling in ["door ", "Door.", "Ｄoor", "DOOR !", "door。", "\u{200e}Door…"] {
            assert_eq!(value_key(spelling), "door");
        }
        assert_eq!(value_key("Room\u{a0} １."), "room 1");
        for distinct in ["c++", "c#", "a-", "a+", "a*", "1.", "1.5", "?", "...", ".net"] {
            assert_eq!(value_key(distinct), distinct);
        }
    }

    #[test]
    fn lists_and_suggestions() {
        assert_eq!(format_list(&["a", "b", "c", "d"], 2), "a, b and 2 more");
        assert_eq!(did_you_mean("hadnle", ["text", "Handle"]), " Did you mean \"Handle\"?");
        assert_eq!(did_you_mean("zebra", ["text", "handle"]), "");
    }
}
