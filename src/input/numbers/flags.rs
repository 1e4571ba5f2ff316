//! What statistical offices write in and beside numbers: flags such as `5.2 b`, and marks such as
//! `..` for a number that is missing.

use super::{any_number, is_missing};

/// Marks that could also be real text, so that they are missing only where a number is expected.
const MARKS: [&str; 25] = [
    "no data", "#", "~", ". .", "n/c", "np", "n.p.", "n.v.", ".", "x", "×", "/", "--", "---",
    "....", "·", "•", "?", "n.a.", "n.a", "n.d.", "n.d", "n/d", "k.a.", "s.o.",
];
const FLAG_SIGNS: &str = "*†‡§¹²³⁰⁴⁵⁶⁷⁸⁹ᵃᵇᶜᵈᵉᵖʳᴱ⁽⁾";
/// The letters that offices use as flags. `k` and `m` are not among them: they multiply.
const FLAG_LETTERS: &str = "bcdefinprsuz";
const MAX_BRACKETED_CHARS: usize = 12;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum CellKind {
    Empty,
    /// With or without a flag.
    Number,
    /// Says that a number is missing.
    Mark,
    Text,
}

impl CellKind {
    pub fn of(cell: &str) -> Self {
        if cell.is_empty() {
            return Self::Empty;
        }
        let has_digit = cell.contains(char::is_numeric);
        if has_digit && (any_number(cell).is_some() || any_number(split_flag(cell).value).is_some())
        {
            Self::Number
        } else if is_missing_mark(cell) {
            Self::Mark
        } else {
            Self::Text
        }
    }
}

#[derive(Debug, PartialEq)]
pub struct Flagged<'a> {
    pub value: &'a str,
    /// As written. Empty if there is none.
    pub flag: &'a str,
}

/// Splits off whatever could be a flag. Whether the rest is a number is not checked.
pub fn split_flag(cell: &str) -> Flagged<'_> {
    let split_at = |index: usize| Flagged { value: cell[..index].trim_end(), flag: &cell[index..] };
    if let Some(open) = cell.rfind(['(', '['])
        && open > 0
        && is_bracketed(&cell[open..])
    {
        return split_at(open);
    }
    if let Some((value, flag)) = cell.rsplit_once([' ', '\u{a0}'])
        && is_flag(flag)
    {
        return Flagged { value: value.trim_end(), flag };
    }
    let without_signs = cell.trim_end_matches(|c| FLAG_SIGNS.contains(c));
    if without_signs.len() < cell.len() {
        return split_at(without_signs.len());
    }
    // Provisional, revised and estimated. Short ones such as `4e` are more often names.
    if let Some(value) = cell.strip_suffix(['p', 'r', 'e', 'E'])
        && value.len() >= 3
    {
        return split_at(value.len());
    }
    let value = cell.trim_start_matches('*');
    Flagged { value: value.trim_start(), flag: &cell[..cell.len() - value.len()] }
}

/// Whether the text is a flag alone, as in a column of flags.
pub fn is_flag(text: &str) -> bool {
    // Several letters come in alphabetical order, which tells `bep` from `sep` and `sec`.
    let is_letters = text.len() <= 4
        && text.chars().all(|c| FLAG_LETTERS.contains(c))
        && text.as_bytes().is_sorted_by(|a, b| a < b)
        && text != "bn";
    let is_footnote = text.len() <= 3
        && text.strip_suffix(')').is_some_and(|name| name.chars().all(char::is_alphanumeric));
    let is_confidentiality = text.len() <= 6 && text.contains('@');
    !text.is_empty()
        && (is_letters
            || is_footnote
            || is_confidentiality
            || ["a", "E", "P", "R"].contains(&text)
            || text.chars().all(|c| FLAG_SIGNS.contains(c))
            || is_bracketed(text))
}

fn is_bracketed(text: &str) -> bool {
    let inner = text.strip_prefix(['(', '[']).and_then(|rest| rest.strip_suffix([')', ']']));
    inner.is_some_and(|inner| inner.chars().count() <= MAX_BRACKETED_CHARS)
}

/// Whether a cell that should hold a number says that there is none.
pub fn is_missing_mark(cell: &str) -> bool {
    let is_mark =
        |text: &str| is_missing(text) || MARKS.iter().any(|mark| text.eq_ignore_ascii_case(mark));
    // `[c]`, `(NA)` and `[low]`, but not a unit such as `(%)` or `(tonnes)`.
    let is_bracketed_mark = || {
        let inner = &cell[1..cell.len() - 1];
        is_mark(inner)
            || inner == "low"
            || (inner.len() == 1 && "cdlnsuwxz".contains(&inner.to_lowercase()))
    };
    let is_eurostat_mark = cell.starts_with(':') && cell.len() <= 6;
    is_mark(cell)
        || is_eurostat_mark
        || (is_bracketed(cell) && is_bracketed_mark())
        || is_mark(split_flag(cell).value)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn flags_are_split_from_their_numbers() {
        for (cell, value, flag) in [
            ("5.2 b", "5.2", "b"),
            ("8.1 bep", "8.1", "bep"),
            ("12*", "12", "*"),
            ("**1,200", "1,200", "**"),
            ("3.4 (p)", "3.4", "(p)"),
            ("7 [note 3]", "7", "[note 3]"),
            ("1 234,5 1)", "1 234,5", "1)"),
            ("10.5r", "10.5", "r"),
        ] {
            assert_eq!(split_flag(cell), Flagged { value, flag });
            assert_eq!(CellKind::of(cell), CellKind::Number, "{cell}");
        }
    }

    #[test]
    fn multipliers_dates_and_names_are_text() {
        for cell in ["1.2M", "5 k", "2 bn", "1.2b", "3 sep", "4 apr", "12F", "4e", "(%)", "<1", "é"]
        {
            assert_eq!(CellKind::of(cell), CellKind::Text, "{cell}");
        }
    }

    #[test]
    fn marks_of_missing_numbers() {
        for cell in [":", ": u", ":c", "..", "...", "…", "-", "–", "x", "[c]", "(NA)", "(D)", "*"]
        {
            assert_eq!(CellKind::of(cell), CellKind::Mark, "{cell}");
        }
    }
}
