//! Cuts delimited text between rows, so that the pieces can be parsed in parallel.
//!
//! A line end inside a quoted cell is no boundary. Only the quotation marks need visiting to
//! know which ends those are, so this runs many times faster than parsing.

use crate::input::formats::delimited::dialect::Dialect;

/// The offset of a quotation mark that swallows the rows after it.
#[derive(Debug, PartialEq)]
pub struct UnclosedQuote(pub usize);

/// The length of the whole rows at the start of `text`, which itself starts a row.
pub fn whole_rows(text: &[u8], dialect: Dialect, is_last: bool) -> Result<usize, UnclosedQuote> {
    let Dialect { separator, line_end } = dialect;
    let mut boundary = 0;
    let mut note_ends = |from: usize, to: usize| {
        if let Some(end) = memchr::memrchr(line_end, &text[from..to]) {
            boundary = from + end + 1;
        }
    };
    let mut unquoted_from = 0;
    let mut quotes = memchr::memchr_iter(b'"', text);
    while let Some(open) = quotes.next() {
        if open > 0 && text[open - 1] != separator && text[open - 1] != line_end {
            continue;
        }
        note_ends(unquoted_from, open);
        let close = loop {
            match quotes.next() {
                Some(quote) if text.get(quote + 1) == Some(&b'"') => drop(quotes.next()),
                Some(quote) => break quote,
                None if is_last => return Err(UnclosedQuote(open)),
                None => return Ok(boundary),
            }
        };
        let after = text[close + 1..].iter().find(|&&byte| byte == separator || byte != b' ');
        let ends_cell = after.is_none_or(|byte| [separator, b'\n', b'\r'].contains(byte));
        if !ends_cell && text[open..close].contains(&line_end) {
            return Err(UnclosedQuote(open));
        }
        unquoted_from = close + 1;
    }
    note_ends(unquoted_from, text.len());
    Ok(if is_last { text.len() } else { boundary })
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    const COMMAS: Dialect = Dialect { separator: b',', line_end: b'\n' };

    proptest! {
        #[test]
        fn any_prefix_is_cut_after_its_last_whole_row(
            rows in prop::collection::vec(prop::collection::vec("[a,\"\n ]{0,5}", 2), 1..8),
            cut in any::<prop::sample::Index>(),
        ) {
            let mut text = Vec::new();
            let mut ends = vec![0];
            for row in &rows {
                let mut writer = csv::Writer::from_writer(&mut text);
                writer.write_record(row).unwrap();
                drop(writer);
                ends.push(text.len());
            }
            let cut = cut.index(text.len() + 1);
            let expected = ends.into_iter().rfind(|&end| end <= cut).unwrap();
            prop_assert_eq!(whole_rows(&text[..cut], COMMAS, false), Ok(expected));
        }
    }

    #[test]
    fn a_stray_quote_is_found_even_when_a_later_one_closes_it() {
        assert_eq!(whole_rows(b"a,\"b\nc,d\n", COMMAS, true), Err(UnclosedQuote(2)));
        assert_eq!(whole_rows(b"a,\"b\nc,\"d\"\n", COMMAS, true), Err(UnclosedQuote(2)));
        assert_eq!(whole_rows(b"a,5\" nail\nc,d\ne", COMMAS, false), Ok(14));
    }
}
