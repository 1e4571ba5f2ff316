//! Text as people write it: numbers and lists for messages and labels, and spellings that match.

use std::borrow::Cow;

use unicode_normalization::{UnicodeNormalization, is_nfc};

/// `1234567` as `1,234,567`.
pub fn grouped(number: u64) -> String {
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
pub fn counted(count: u64, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count), if count == 1 { "" } else { "s" })
}

/// About three significant digits: `0.25`, `1,500`, `12.5k`, `3.2M`.
pub fn compact(value: f64) -> String {
    let size = value.abs();
    if size >= 1e15 || size < 1e-6 && size > 0.0 {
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
        grouped(scaled.round() as u64)
    } else {
        let decimals = (2.0 - scaled.log10().floor()).min(9.0) as usize;
        format!("{scaled:.decimals$}").trim_end_matches('0').trim_end_matches('.').to_owned()
    };
    format!("{}{digits}{suffix}", if value < 0.0 { "−" } else { "" })
}

/// Every digit that the number was written with: `82,235`, `−0.125`.
pub fn exact(value: f64) -> String {
    // Twelve digits hide the dust that subtracting leaves: 0.3 − 0.1 is not 0.19999999999999998.
    let rounded: f64 =
        if value.fract() == 0.0 { value } else { format!("{value:.11e}").parse().unwrap_or(value) };
    if !(1e-9..1e18).contains(&rounded.abs()) {
        return if rounded == 0.0 {
            "0".into()
        } else {
            format!("{rounded:e}").replace('-', "−")
        };
    }
    let digits = rounded.abs().to_string();
    let fraction = digits.find('.').map_or("", |point| &digits[point..]);
    format!("{}{}{fraction}", if rounded < 0.0 { "−" } else { "" }, grouped(rounded.abs() as u64))
}

/// As [`exact`], with a plus sign above zero.
pub fn signed(value: f64) -> String {
    format!("{}{}", if value > 0.0 { "+" } else { "" }, exact(value))
}

/// `a, b and c`, or `a, b, c and 4 more` beyond `most`.
pub fn listed<S: AsRef<str>>(names: &[S], most: usize) -> String {
    let mut parts: Vec<String> = names.iter().take(most).map(|n| n.as_ref().to_owned()).collect();
    if names.len() > most {
        parts.push(format!("{} more", grouped((names.len() - most) as u64)));
    }
    match parts.split_last() {
        None => String::new(),
        Some((last, [])) => last.clone(),
        Some((last, rest)) => format!("{} and {last}", rest.join(", ")),
    }
}

/// A user's value in quotes, on one line and cut to a readable length.
pub fn quoted(value: &str) -> String {
    const MOST_CHARS: usize = 48;
    let start: String =
        value.chars().take(MOST_CHARS).map(|c| if c.is_control() { ' ' } else { c }).collect();
    format!("\"{start}{}\"", if value.chars().nth(MOST_CHARS).is_some() { "…" } else { "" })
}

/// The candidates that a few edits turn into `wanted`, with the number of edits. All are in
/// lower case.
pub fn near_spellings<S: AsRef<str>, T>(
    wanted: &str,
    candidates: impl Iterator<Item = (S, T)>,
) -> Vec<(usize, T)> {
    let allowed = (wanted.chars().count() / 3).clamp(1, 2);
    // An edit adds one letter and removes one at most, which rules most candidates out cheaply.
    let letters =
        |text: &str| text.chars().fold(0_u64, |letters, c| letters | 1 << (c as u32 % 64));
    let (ours, is_few) = (letters(wanted), |letters: u64| letters.count_ones() as usize <= allowed);
    let may_be_near = |text: &str| {
        text.len().abs_diff(wanted.len()) <= allowed * if wanted.is_ascii() { 2 } else { 3 } && {
            let theirs = letters(text);
            is_few(ours & !theirs) && is_few(theirs & !ours)
        }
    };
    let near = candidates.filter(|(text, _)| may_be_near(text.as_ref()));
    near.map(|(text, candidate)| (strsim::osa_distance(wanted, text.as_ref()), candidate))
        .filter(|(edits, _)| *edits <= allowed)
        .collect()
}

/// ` Did you mean "x"?`, or nothing where no candidate is near.
pub fn did_you_mean<'a>(wanted: &str, candidates: impl IntoIterator<Item = &'a str>) -> String {
    let mut near = near_spellings(
        &wanted.to_lowercase(),
        candidates.into_iter().map(|text| (text.to_lowercase(), text)),
    );
    near.sort_by_key(|(edits, _)| *edits);
    let near: Vec<String> = near.into_iter().take(3).map(|(_, text)| quoted(text)).collect();
    if near.is_empty() { String::new() } else { format!(" Did you mean {}?", near.join(" or ")) }
}

/// Composed and decomposed accents are the same text.
pub fn composed(text: &str) -> Cow<'_, str> {
    if text.is_ascii() || is_nfc(text) {
        text.into()
    } else {
        text.nfc().collect::<String>().into()
    }
}

/// The form in which names and values are compared.
pub fn fold(text: &str) -> String {
    composed(text.trim()).to_lowercase()
}

/// An error's text, to stand on its own. One that starts with a file's name is left as it is.
pub fn sentence(text: &str) -> String {
    let is_word =
        text.split(' ').next().is_some_and(|first| first.chars().all(|c| c.is_ascii_lowercase()));
    if is_word {
        text.chars().take(1).flat_map(char::to_uppercase).chain(text.chars().skip(1)).collect()
    } else {
        text.into()
    }
}

/// Sorts `P2` before `P10`.
pub fn natural(text: &str) -> Vec<(u64, String)> {
    let letters: Vec<char> = fold(text).chars().collect();
    let runs =
        letters.chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit()).map(String::from_iter);
    runs.map(|run| (run.parse().unwrap_or(u64::MAX), run)).collect()
}

/// Quoted if a shell would take it apart.
pub fn shell_word(text: &str) -> String {
    let is_plain =
        !text.is_empty() && text.chars().all(|c| c.is_alphanumeric() || "_.-/,:=+@".contains(c));
    if is_plain { text.into() } else { format!("'{}'", text.replace('\'', "'\\''")) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_read_as_people_write_them() {
        assert_eq!(grouped(1_234_567), "1,234,567");
        assert_eq!(
            [82_235.0, -1234.5, 0.3 - 0.1, 0.0].map(exact),
            ["82,235", "−1,234.5", "0.2", "0"]
        );
        assert_eq!(counted(1, "row"), "1 row");
        let compacted = [0.0, 0.25, 10.0, 99.96, 1500.0, 12_500.0, 999_999.0, -3.2e6].map(compact);
        assert_eq!(compacted, ["0", "0.25", "10", "100", "1,500", "12.5k", "1M", "−3.2M"]);
    }

    #[test]
    fn lists_and_suggestions() {
        assert_eq!(listed(&["a", "b", "c", "d"], 2), "a, b and 2 more");
        assert_eq!(did_you_mean("hadnle", ["text", "Handle"]), " Did you mean \"Handle\"?");
        assert_eq!(did_you_mean("zebra", ["text", "handle"]), "");
    }
}
