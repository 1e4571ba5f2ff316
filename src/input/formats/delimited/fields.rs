//! Splits one row of delimited text into its cells.
//!
//! The `csv` crate visits every byte, which costs a fifth of the time to the first picture. This
//! jumps between separators and quotation marks instead. A property test checks that both agree.

use std::borrow::Cow;

use memchr::{memchr, memchr2};

use super::dialect::Dialect;

/// How much of the text a row takes up, including its line end.
pub struct RowExtent {
    pub bytes: usize,
    pub line_ends: u64,
}

/// Replaces `cells` with those of the first row of `text`.
pub fn split_row<'a>(text: &'a str, dialect: Dialect, cells: &mut Vec<Cow<'a, str>>) -> RowExtent {
    let Dialect { separator, line_end, is_aligned } = dialect;
    let bytes = text.as_bytes();
    let mut offset = 0;
    let mut line_ends = 0;
    cells.clear();
    loop {
        if is_aligned {
            offset += bytes[offset..].iter().take_while(|&&byte| byte == separator).count();
        }
        let mut cell = Cow::from("");
        if bytes.get(offset) == Some(&b'"') {
            let quoted = read_quoted(&text[offset + 1..]);
            cell = quoted.content;
            line_ends += dialect.count_lines(&cell);
            offset += 1 + quoted.bytes;
        }
        // After a closing mark, or without an opening one, quotation marks are plain text.
        let end =
            memchr2(separator, line_end, &bytes[offset..]).map_or(text.len(), |end| offset + end);
        cell += &text[offset..end];
        let is_padding = is_aligned
            && !cells.is_empty()
            && bytes.get(end) != Some(&separator)
            && cell.trim().is_empty();
        if !is_padding {
            cells.push(cell);
        }
        match bytes.get(end) {
            None => return RowExtent { bytes: end, line_ends },
            Some(&byte) if byte == line_end => {
                return RowExtent { bytes: end + 1, line_ends: line_ends + 1 };
            }
            Some(_) => offset = end + 1,
        }
    }
}

struct Quoted<'a> {
    /// With each `""` replaced by `"`.
    content: Cow<'a, str>,
    /// The length as written, including the closing mark.
    bytes: usize,
}

/// `text` starts just after an opening quotation mark.
fn read_quoted(text: &str) -> Quoted<'_> {
    let mut content = Cow::from("");
    let mut offset = 0;
    loop {
        let Some(quote) = memchr(b'"', &text.as_bytes()[offset..]).map(|quote| offset + quote)
        else {
            return Quoted { content: content + &text[offset..], bytes: text.len() };
        };
        if text.as_bytes().get(quote + 1) != Some(&b'"') {
            return Quoted { content: content + &text[offset..quote], bytes: quote + 1 };
        }
        content += &text[offset..=quote];
        offset = quote + 2;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    proptest::proptest! {
        #![proptest_config(proptest::prelude::ProptestConfig::with_cases(5000))]
        #[test]
        fn rows_are_those_of_the_csv_crate(text in "[aé,\"\n\r ]{0,24}", ends_in_cr: bool) {
            let line_end = if ends_in_cr { b'\r' } else { b'\n' };
            let dialect = Dialect { separator: b',', line_end, is_aligned: false };
            let expected: Vec<Vec<String>> = csv::ReaderBuilder::new()
                .has_headers(false)
                .flexible(true)
                .terminator(csv::Terminator::Any(dialect.line_end))
                .from_reader(text.as_bytes())
                .records()
                .map(|record| record.unwrap().iter().map(String::from).collect())
                .collect();
            let mut rest = text.as_str();
            let mut cells = Vec::new();
            let mut rows = Vec::new();
            let mut line_ends = 0;
            while !rest.is_empty() {
                let extent = split_row(rest, dialect, &mut cells);
                // That crate skips blank lines.
                if rest.as_bytes()[0] != dialect.line_end {
                    rows.push(cells.iter().map(|cell| cell.to_string()).collect::<Vec<_>>());
                }
                rest = &rest[extent.bytes..];
                line_ends += extent.line_ends;
            }
            proptest::prop_assert_eq!(rows, expected);
            proptest::prop_assert_eq!(line_ends, text.matches(line_end as char).count() as u64);
        }
    }
}
