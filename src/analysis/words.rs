//! Splits text into items: words, hashtags, mentions and emoji.
//!
//! Text is cut at white space into tokens, and each token is split by the Unicode rules. No item
//! crosses a token's boundary, so callers can cache the items of each token.

use std::sync::LazyLock;

use jieba_rs::Jieba;
use unicode_properties::UnicodeEmoji;
use unicode_segmentation::UnicodeSegmentation;

use super::markup::strip_markup;
use crate::wording::{match_key, to_nfc};

/// The prefixes of hashtags and mentions.
const SIGILS: [char; 2] = ['#', '@'];
const LINK_STARTS: &[&str] = &["http://", "https://", "www.", "pic.twitter.com/"];
/// Weibo's longest tag.
const MAX_TAG_CHARS: usize = 32;

static CHINESE_SEGMENTER: LazyLock<Jieba> = LazyLock::new(Jieba::new);

pub fn is_han(c: char) -> bool {
    matches!(c, '\u{3400}'..='\u{9fff}' | '\u{f900}'..='\u{faff}' | '\u{20000}'..='\u{3134f}')
}

/// A normalised spelling. Spellings with the same key are the same item.
pub fn item_key(spelling: &str) -> String {
    match_key(spelling).replace('’', "'").replace('\u{fe0f}', "")
}

/// The keys of all of a text's items in order, including stop words.
pub fn word_keys(text: &str) -> Vec<String> {
    let mut keys = Vec::new();
    let key = |word: &str| if word.is_ascii() { word.to_ascii_lowercase() } else { item_key(word) };
    let text = strip_markup(text);
    for_each_token(&text, |token| for_each_item(&token, &mut |word| keys.push(key(word))));
    keys
}

pub enum Token<'a> {
    /// Text between ASCII white space.
    Run(&'a str),
    /// The text of a Weibo tag, which lies between two `#` and may contain spaces.
    Tag(&'a str),
}

pub fn for_each_token<'a>(text: &'a str, mut emit: impl FnMut(Token<'a>)) {
    let mut rest = text;
    while let Some(EnclosedTag { before, tag, after }) = find_enclosed_tag(rest) {
        for_each_run(before, |run| emit(Token::Run(run)));
        emit(Token::Tag(tag));
        rest = after;
    }
    for_each_run(rest, |run| emit(Token::Run(run)));
}

/// Gives the same runs as `split_ascii_whitespace`, but tests 64 bytes at a time. Testing byte by
/// byte costs a mispredicted branch for each word.
fn for_each_run<'a>(text: &'a str, mut emit: impl FnMut(&'a str)) {
    let bytes = text.as_bytes();
    let (chunks, rest) = bytes.as_chunks::<64>();
    let mut padded_rest = [u8::MAX; 64];
    padded_rest[..rest.len()].copy_from_slice(rest);
    let mut start = 0;
    for (chunk, offset) in chunks.iter().chain([&padded_rest]).zip((0..).step_by(64)) {
        for bit in crate::util::set_bits(space_or_control_mask(chunk)) {
            let end = offset + bit;
            if bytes[end].is_ascii_whitespace() {
                if start < end {
                    emit(&text[start..end]);
                }
                start = end + 1;
            }
        }
    }
    if start < text.len() {
        emit(&text[start..]);
    }
}

/// Bit `i` is set if byte `i` is 0x20 (a space) or less.
#[inline]
fn space_or_control_mask(chunk: &[u8; 64]) -> u64 {
    const LOW_BITS: u64 = u64::from_ne_bytes([1; 8]);
    const HIGH_BITS: u64 = LOW_BITS << 7;
    /// Multiplying by this gathers the low bits of eight bytes into the top byte.
    const GATHER: u64 = 0x0102_0408_1020_4080;
    let mask_of_eight = |bytes: &[u8; 8]| {
        let word = u64::from_le_bytes(*bytes);
        // The subtraction clears a byte's high bit exactly if its other seven bits are below 0x21.
        let matches = !(((word | HIGH_BITS) - LOW_BITS * 0x21) | word) & HIGH_BITS;
        (matches >> 7).wrapping_mul(GATHER) >> 56
    };
    let (words, _) = chunk.as_chunks::<8>();
    words.iter().rfold(0, |mask, word| mask << 8 | mask_of_eight(word))
}

/// A text cut at the two `#` of a Weibo tag.
struct EnclosedTag<'a> {
    before: &'a str,
    tag: &'a str,
    after: &'a str,
}

fn find_enclosed_tag(text: &str) -> Option<EnclosedTag<'_>> {
    let mut hashes = memchr::memchr_iter(b'#', text.as_bytes());
    let mut open = hashes.next()?;
    for close in hashes {
        let tag = &text[open + 1..close];
        if tag.contains(is_han) && tag.trim() == tag && tag.chars().count() <= MAX_TAG_CHARS {
            return Some(EnclosedTag { before: &text[..open], tag, after: &text[close + 1..] });
        }
        open = close;
    }
    None
}

/// Emits each item of a token, as it is spelled. Links are skipped.
pub fn for_each_item(token: &Token, emit: &mut impl FnMut(&str)) {
    match token {
        Token::Tag(tag) => emit(&format!("#{}", to_nfc(tag))),
        Token::Run(run) if run.bytes().all(|byte| byte.is_ascii_alphabetic()) => emit(run),
        Token::Run(run) => {
            // Posts are often escaped twice: &amp;amp;
            let decoded_once = html_escape::decode_html_entities(run);
            let decoded = html_escape::decode_html_entities(&decoded_once);
            // The Unicode rules do not break at a narrow space, because it can group digits.
            let spaced = to_nfc(&decoded).replace('\u{202f}', " ");
            let mut rest = &*spaced;
            while let Some(start) = link_start(rest) {
                split_words(&rest[..start], emit);
                rest = rest[start..].trim_start_matches(|c: char| c.is_ascii_graphic());
            }
            split_words(rest, emit);
        }
    }
}

/// Whether a whole run is one link, and so has no items.
pub fn is_link(run: &str) -> bool {
    (run.starts_with("https://") || run.starts_with("http://")) && run.is_ascii()
}

/// The byte index of the first link.
fn link_start(text: &str) -> Option<usize> {
    // A cheap test first, since most text has no link.
    let suggests_link = |pair: &[u8; 2]| matches!(pair, [_, b'/'] | [b'w' | b'W', b'.']);
    if !text.as_bytes().array_windows().any(suggests_link) && !text.ends_with('…') {
        return None;
    }
    let lowercase = text.to_ascii_lowercase();
    // "awww." is not a link.
    let starts_link = |&(index, prefix): &(usize, &str)| {
        prefix != "www." || !text[..index].ends_with(char::is_alphanumeric)
    };
    let first_link = LINK_STARTS
        .iter()
        .filter_map(|prefix| lowercase.match_indices(prefix).find(starts_link))
        .map(|(index, _)| index)
        .min();
    // A post's length limit can truncate a link: "https:/…".
    let is_truncated_link = lowercase.ends_with('…')
        && (lowercase.starts_with("http") || lowercase.starts_with("htt…"));
    first_link.or(is_truncated_link.then_some(0))
}

/// Emits the items of a text that has no links.
fn split_words(text: &str, emit: &mut impl FnMut(&str)) {
    // The end of the last item, which can span several of Unicode's segments.
    let mut end = 0;
    for (start, segment) in text.split_word_bound_indices() {
        if start < end {
            continue;
        }
        let end_of_chars = |belongs: fn(char) -> bool| {
            text[start..].find(|c| !belongs(c)).map_or(text.len(), |length| start + length)
        };
        end = start + segment.len();
        if ends_with_sigil(&text[..start]) && segment.starts_with(is_name_char) {
            if !segment.is_ascii() && segment.starts_with(|c: char| c >= '\u{2e80}') {
                // In a script without spaces, a tag or a name extends to the next punctuation.
                end = end_of_chars(|c| is_name_char(c) || c == '-');
            }
            let name = without_possessive(&text[start..end]);
            if name.contains(char::is_alphabetic) {
                emit(&text[start - 1..start + name.len()]);
            }
        } else if segment.starts_with(is_han) {
            end = end_of_chars(is_han);
            for token in CHINESE_SEGMENTER.cut(&text[start..end], true) {
                emit(token.word);
            }
        } else if is_emoji(segment) {
            emit(segment);
        } else if segment.contains(char::is_alphabetic) {
            emit(without_possessive(segment.trim_end_matches(is_invisible)));
        }
    }
}

/// Whether the text ends with a `#` or `@` that starts a hashtag or a mention. `#one#two` is two
/// tags, while `ann@example.org` mentions nobody.
fn ends_with_sigil(text: &str) -> bool {
    let Some(before) = text.strip_suffix(SIGILS) else { return false };
    let follows_word = before.ends_with(|c: char| c.is_ascii_alphanumeric());
    !follows_word || before.trim_end_matches(is_name_char).ends_with(SIGILS)
}

fn is_name_char(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

fn without_possessive(word: &str) -> &str {
    ["'s", "’s", "'S", "’S"].iter().find_map(|ending| word.strip_suffix(ending)).unwrap_or(word)
}

fn is_invisible(c: char) -> bool {
    matches!(c, '\u{200c}'..='\u{200f}' | '\u{2060}'..='\u{2069}' | '\u{fe0f}' | '\u{feff}')
}

fn is_emoji(segment: &str) -> bool {
    // Digits, © and ™ are emoji only with a variation selector or a keycap.
    segment.starts_with(|c: char| {
        c.is_emoji_char() && (c > '\u{2200}' || segment.contains(['\u{fe0f}', '\u{20e3}']))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn items(text: &str) -> Vec<String> {
        let mut items = Vec::new();
        for_each_token(text, |token| {
            for_each_item(&token, &mut |item| items.push(item.to_owned()))
        });
        items
    }

    proptest::proptest! {
        #[test]
        fn runs_are_those_of_the_standard_library(text in "[a! \t\n\x0b\x00é\u{a0}]{0,200}") {
            let mut found = Vec::new();
            for_each_run(&text, |run| found.push(run));
            proptest::prop_assert_eq!(found, text.split_ascii_whitespace().collect::<Vec<_>>());
        }
    }

    #[test]
    fn sigils_stay_with_their_words() {
        assert_eq!(
            items("great #great @great .@POTUS's #one#two #1"),
            ["great", "#great", "@great", "@POTUS", "#one", "#two"]
        );
        assert_eq!(items("ann@example.org"), ["ann", "example.org"]);
    }

    #[test]
    fn links_entities_numbers_and_possessives_are_dropped() {
        assert_eq!(
            items("Trump’s Q&amp;A, 2016: 1,000 see:https://t.co/x awww. can't https:/…"),
            ["Trump", "Q", "A", "see", "awww", "can't"]
        );
    }

    #[test]
    fn every_kind_of_space_separates_words() {
        for space in (char::MIN..=char::MAX).filter(|c| c.is_whitespace()) {
            assert_eq!(items(&format!("{space}one{space}two{space}")), ["one", "two"], "{space:?}");
        }
    }

    #[test]
    fn an_emoji_sequence_is_one_item() {
        assert_eq!(items("go🇺🇸🇺🇸 👩‍👩‍👧 ™"), ["go", "🇺🇸", "🇺🇸", "👩‍👩‍👧"]);
    }

    #[test]
    fn chinese_splits_by_dictionary_and_two_hashes_enclose_a_tag() {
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
