//! Splits one row of delimited text into its cells.
//!
//! The `csv` crate takes a step for every byte, which was a fifth of the time to a first picture.
//! This jumps between the marks instead, and a property test holds it to that crate's answers.

use std::borrow::Cow;

use memchr::{memchr, memchr2};

use crate::input::formats::delimited::dialect::Dialect;

/// Replaces `cells` with those of the row that starts the text. Gives the row's length in bytes,
/// and the number of line ends in it.
pub fn split<'a>(text: &'a str, dialect: Dialect, cells: &mut Vec<Cow<'a, str>>) -> (usize, u64) {
    let (Dialect { separator, line_end }, bytes) = (dialect, text.as_bytes());
    let (mut at, mut line_ends) = (0, 0);
    cells.clear();
    loop {
        let mut cell = Cow::from("");
        if bytes.get(at) == Some(&b'"') {
            let length;
            (cell, length) = unquoted(&text[at + 1..]);
            line_ends += dialect.count_lines(&cell);
            at += 1 + length;
        }
        // After a closing mark, or without an opening one, quotation marks are plain text.
        let end = memchr2(separator, line_end, &bytes[at..]).map_or(text.len(), |end| at + end);
        cell += &text[at..end];
        cells.push(cell);
        match bytes.get(end) {
            None => return (end, line_ends),
            Some(&mark) if mark == line_end => return (end + 1, line_ends + 1),
            Some(_) => at = end + 1,
        }
    }
}

/// The text up to the closing quotation mark, and its length with that mark.
fn unquoted(text: &str) -> (Cow<'_, str>, usize) {
    let (mut cell, mut at) = (Cow::from(""), 0);
    loop {
        let Some(quote) = memchr(b'"', &text.as_bytes()[at..]).map(|quote| at + quote) else {
            return (cell + &text[at..], text.len());
        };
        if text.as_bytes().get(quote + 1) != Some(&b'"') {
            return (cell + &text[at..quote], quote + 1);
        }
        cell += &text[at..=quote];
        at = quote + 2;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    proptest::proptest! {
        #![proptest_config(proptest::prelude::ProptestConfig::with_cases(5000))]
        #[test]
        fn rows_are_those_of_the_csv_crate(text in "[aé,\"\n\r ]{0,24}", ends_in_cr: bool) {
            let dialect = Dialect { separator: b',', line_end: if ends_in_cr { b'\r' } else { b'\n' } };
            let expected: Vec<Vec<String>> = csv::ReaderBuilder::new()
                .has_headers(false)
                .flexible(true)
                .terminator(csv::Terminator::Any(dialect.line_end))
                .from_reader(text.as_bytes())
                .records()
                .map(|record| record.unwrap().iter().map(String::from).collect())
                .collect();
            let (mut rest, mut cells, mut rows, mut line_ends) = (&*text, Vec::new(), Vec::new(), 0);
            while !rest.is_empty() {
                let (length, ends) = split(rest, dialect, &mut cells);
                // That crate passes over blank lines.
                if rest.as_bytes()[0] != dialect.line_end {
                    rows.push(cells.iter().map(|cell| cell.to_string()).collect::<Vec<_>>());
                }
                (rest, line_ends) = (&rest[length..], line_ends + ends);
            }
            proptest::prop_assert_eq!(rows, expected);
            proptest::prop_assert_eq!(line_ends, text.matches(dialect.line_end as char).count() as u64);
        }
    }
}
