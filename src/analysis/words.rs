//! Splits text into items: words, hashtags, mentions and emoji.
//!
//! Text is cut at white space into pieces, and each piece is split by the Unicode rules. No
//! item crosses a piece, so callers can remember the items of a piece that they have seen.

use std::sync::LazyLock;

use jieba_rs::Jieba;
use unicode_properties::UnicodeEmoji;
use unicode_segmentation::UnicodeSegmentation;

use crate::wording::{composed, fold};

const SIGNS: [char; 2] = ['#', '@'];
const LINK_STARTS: &[&str] = &["http://", "https://", "www.", "pic.twitter.com/"];
/// Weibo's longest tag.
const LONGEST_TAG_CHARS: usize = 32;

static CHINESE: LazyLock<Jieba> = LazyLock::new(Jieba::new);

pub fn is_han(c: char) -> bool {
    matches!(c, '\u{3400}'..='\u{9fff}' | '\u{f900}'..='\u{faff}' | '\u{20000}'..='\u{3134f}')
}

/// The form by which two spellings are the same item.
pub fn item_key(spelling: &str) -> String {
    fold(spelling).replace('’', "'").replace('\u{fe0f}', "")
}

/// The keys of all of a text's items in order, stop words too.
pub fn word_keys(text: &str) -> Vec<String> {
    let mut keys = Vec::new();
    let key = |word: &str| if word.is_ascii() { word.to_ascii_lowercase() } else { item_key(word) };
    pieces(text, |piece| split(&piece, &mut |word| keys.push(key(word))));
    keys
}

pub enum Piece<'a> {
    Run(&'a str),
    /// What Weibo's two signs enclose, spaces and all.
    Tag(&'a str),
}

pub fn pieces<'a>(text: &'a str, mut take: impl FnMut(Piece<'a>)) {
    let mut rest = text;
    while let Some((before, tag, after)) = enclosed_tag(rest) {
        runs(before, |run| take(Piece::Run(run)));
        take(Piece::Tag(tag));
        rest = after;
    }
    runs(rest, |run| take(Piece::Run(run)));
}

/// As `split_ascii_whitespace`, which tests byte by byte and so mispredicts once a word.
fn runs<'a>(text: &'a str, mut take: impl FnMut(&'a str)) {
    const ONES: u64 = u64::from_ne_bytes([1; 8]);
    const HIGHS: u64 = ONES << 7;
    // A bit for each of eight bytes that is a space or below.
    let low_bytes = |word: &[u8; 8]| {
        let word = u64::from_le_bytes(*word);
        let found = !(((word | HIGHS) - ONES * 0x21) | word) & HIGHS;
        (found >> 7).wrapping_mul(0x0102_0408_1020_4080) >> 56
    };
    let (bytes, mut start) = (text.as_bytes(), 0);
    let (chunks, rest) = bytes.as_chunks::<64>();
    let mut last = [u8::MAX; 64];
    last[..rest.len()].copy_from_slice(rest);
    for (chunk, offset) in chunks.iter().chain([&last]).zip((0..).step_by(64)) {
        let found =
            chunk.as_chunks::<8>().0.iter().rfold(0, |found, word| found << 8 | low_bytes(word));
        for end in crate::util::set_bits(found)
            .map(|bit| offset + bit)
            .filter(|&end| bytes[end].is_ascii_whitespace())
        {
            if start < end {
                take(&text[start..end]);
            }
            start = end + 1;
        }
    }
    if start < text.len() {
        take(&text[start..]);
    }
}

fn enclosed_tag(text: &str) -> Option<(&str, &str, &str)> {
    let mut signs = memchr::memchr_iter(b'#', text.as_bytes());
    let mut open = signs.next()?;
    for close in signs {
        let tag = &text[open + 1..close];
        if tag.contains(is_han) && tag.trim() == tag && tag.chars().count() <= LONGEST_TAG_CHARS {
            return Some((&text[..open], tag, &text[close + 1..]));
        }
        open = close;
    }
    None
}

/// Gives each item of a piece, as it is spelled.
pub fn split(piece: &Piece, take: &mut impl FnMut(&str)) {
    match piece {
        Piece::Tag(tag) => take(&format!("#{}", composed(tag))),
        Piece::Run(run) if run.bytes().all(|byte| byte.is_ascii_alphabetic()) => take(run),
        Piece::Run(run) => {
            // Posts are often escaped twice: &amp;amp;
            let once = html_escape::decode_html_entities(run);
            let decoded = html_escape::decode_html_entities(&once);
            // The Unicode rules join across a narrow space, for the sake of numbers.
            let spaced = composed(&decoded).replace('\u{202f}', " ");
            let mut rest = &*spaced;
            while let Some(start) = link_start(rest) {
                split_words(&rest[..start], take);
                rest = rest[start..].trim_start_matches(|c: char| c.is_ascii_graphic());
            }
            split_words(rest, take);
        }
    }
}

pub fn is_link(run: &str) -> bool {
    (run.starts_with("https://") || run.starts_with("http://")) && run.is_ascii()
}

fn link_start(text: &str) -> Option<usize> {
    let is_sign = |pair: &[u8; 2]| matches!(pair, [_, b'/'] | [b'w' | b'W', b'.']);
    (text.as_bytes().array_windows().any(is_sign) || text.ends_with('…')).then_some(())?;
    let lower = text.to_ascii_lowercase();
    let starts_word = |&(at, start): &(usize, &str)| {
        start != "www." || !text[..at].ends_with(char::is_alphanumeric)
    };
    let found = LINK_STARTS.iter().filter_map(|start| lower.match_indices(start).find(starts_word));
    // A link that a length limit has cut: "https:/…".
    let cut = || {
        ["http", "htt…"]
            .iter()
            .find_map(|start| lower.starts_with(start).then_some(0))
            .filter(|_| lower.ends_with('…'))
    };
    found.map(|(at, _)| at).min().or_else(cut)
}

fn split_words(text: &str, take: &mut impl FnMut(&str)) {
    let mut done = 0;
    for (at, segment) in text.split_word_bound_indices() {
        if at < done {
            continue;
        }
        let before = &text[..at];
        let sign = before.strip_suffix(SIGNS).filter(|front| {
            !front.ends_with(|c: char| c.is_ascii_alphanumeric()) || ends_tag(front)
        });
        let run_of = |test: fn(char) -> bool| {
            text[at..].find(|c| !test(c)).map_or(text.len(), |length| at + length)
        };
        done = at + segment.len();
        if sign.is_some() && segment.starts_with(|c: char| c.is_alphanumeric() || c == '_') {
            if !segment.is_ascii() && segment.starts_with(|c: char| c >= '\u{2e80}') {
                // A tag or a name in a script without spaces runs on to the next punctuation.
                done = run_of(|c| c.is_alphanumeric() || "_-".contains(c));
            }
            let name = without_possessive(&text[at..done]);
            if name.contains(char::is_alphabetic) {
                take(&text[at - 1..at + name.len()]);
            }
        } else if segment.starts_with(is_han) {
            done = run_of(is_han);
            CHINESE.cut(&text[at..done], true).iter().for_each(|token| take(token.word));
        } else if is_emoji(segment) {
            take(segment);
        } else if segment.contains(char::is_alphabetic) {
            take(without_possessive(segment.trim_end_matches(is_invisible)));
        }
    }
}

/// `#one#two` is two tags, while `ann@example.org` mentions nobody.
fn ends_tag(text: &str) -> bool {
    text.trim_end_matches(|c: char| c.is_alphanumeric() || c == '_').ends_with(SIGNS)
}

fn without_possessive(word: &str) -> &str {
    ["'s", "’s", "'S", "’S"].iter().find_map(|ending| word.strip_suffix(ending)).unwrap_or(word)
}

fn is_invisible(c: char) -> bool {
    matches!(c, '\u{200c}'..='\u{200f}' | '\u{2060}'..='\u{2069}' | '\u{fe0f}' | '\u{feff}')
}

fn is_emoji(segment: &str) -> bool {
    // Digits, © and ™ count as emoji too, but only when asked to look like one.
    segment.starts_with(|c: char| {
        c.is_emoji_char() && (c > '\u{2200}' || segment.contains(['\u{fe0f}', '\u{20e3}']))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn items(text: &str) -> Vec<String> {
        let mut items = Vec::new();
        pieces(text, |piece| split(&piece, &mut |item| items.push(item.to_owned())));
        items
    }

    proptest::proptest! {
        #[test]
        fn runs_are_those_of_the_standard_library(text in "[a! \t\n\x0b\x00é\u{a0}]{0,200}") {
            let mut found = Vec::new();
            runs(&text, |run| found.push(run));
            proptest::prop_assert_eq!(found, text.split_ascii_whitespace().collect::<Vec<_>>());
        }
    }

    #[test]
    fn signs_stay_with_their_words() {
        assert_eq!(
            items("great #great @great .@POTUS's #one#two #1"),
            ["great", "#great", "@great", "@POTUS", "#one", "#two"]
        );
        assert_eq!(items("ann@example.org"), ["ann", "example.org"]);
    }

    #[test]
    fn links_entities_numbers_and_possessives_go() {
        assert_eq!(
            items("Trump’s Q&amp;A, 2016: 1,000 see:https://t.co/x awww. can't https:/…"),
            ["Trump", "Q", "A", "see", "awww", "can't"]
        );
    }

    #[test]
    fn every_kind_of_space_parts_words() {
        for space in (char::MIN..=char::MAX).filter(|c| c.is_whitespace()) {
            assert_eq!(items(&format!("{space}one{space}two{space}")), ["one", "two"], "{space:?}");
        }
    }

    #[test]
    fn an_emoji_sequence_is_one_item() {
        assert_eq!(items("go🇺🇸🇺🇸 👩‍👩‍👧 ™"), ["go", "🇺🇸", "🇺🇸", "👩‍👩‍👧"]);
    }

    #[test]
    fn chinese_splits_by_dictionary_and_two_signs_enclose_a_tag() {
        assert_eq!(
            items("【#儿童节 快乐#】中国医生，@央视新闻 加油"),
            ["#儿童节 快乐", "中国", "医生", "@央视新闻", "加油"]
        );
    }

    #[test]
    fn spellings_fold_to_one_key() {
        assert_eq!(item_key("CAFE\u{301}"), item_key("café"));
        assert_eq!(item_key("Can’t"), "can't");
    }
}
