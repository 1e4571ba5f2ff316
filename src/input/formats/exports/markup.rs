//! Removes markup that is no part of what people wrote.

use html5gum::{DefaultEmitter, Token, Tokenizer};
use regex::Captures;

use super::{Pattern, compile};

/// Tags that may stand inside a word, as in `#<span>tag</span>`. Any other starts a new line.
const INLINE_TAGS: &[&str] = &[
    "a", "abbr", "b", "code", "del", "em", "font", "i", "mark", "s", "small", "span", "strong",
    "sub", "sup", "u", "wbr",
];
const HIDDEN_TAGS: &[&str] = &["script", "style", "title"];

pub fn html_text(html: &str) -> String {
    html_text_without(html, &[])
}

/// Also leaves out what is inside `tags`.
pub fn html_text_without(html: &str, tags: &[&str]) -> String {
    let is_among = |name: &[u8], tags: &[&str]| tags.iter().any(|tag| tag.as_bytes() == name);
    let is_hidden = |name: &[u8]| is_among(name, HIDDEN_TAGS) || is_among(name, tags);
    let mut emitter = DefaultEmitter::default();
    emitter.naively_switch_states(true);
    let mut text = String::new();
    let mut hidden_depth = 0_usize;
    for Ok(token) in Tokenizer::new_with_emitter(html, emitter) {
        let name = match token {
            Token::StartTag(tag) => {
                hidden_depth += usize::from(is_hidden(&tag.name) && !tag.self_closing);
                tag.name
            }
            Token::EndTag(tag) => {
                hidden_depth = hidden_depth.saturating_sub(is_hidden(&tag.name).into());
                tag.name
            }
            Token::String(words) if hidden_depth == 0 => {
                text.push_str(&String::from_utf8_lossy(&words));
                continue;
            }
            _ => continue,
        };
        if !is_among(&name, INLINE_TAGS) && !text.ends_with('\n') {
            text.push('\n');
        }
    }
    text.trim().into()
}

static EMOJI_CODES: Pattern =
    Pattern::new(|| compile(r"(?::(?:[0-9_+'-]*[A-Za-z][A-Za-z0-9_+'-]*|[+-]1|100):)+"));

/// Removes codes such as `:simple_smile:`, and keeps `10:30:45` and `std::fmt::Write`.
pub fn without_emoji_codes(text: &str) -> String {
    let replace = |found: &Captures| {
        let codes = found.get_match();
        let is_joined = text[..codes.start()].ends_with(':')
            || text[codes.end()..].starts_with(|c: char| c == ':' || c.is_ascii_alphanumeric());
        if is_joined { codes.as_str().to_owned() } else { " ".into() }
    };
    EMOJI_CODES.replace_all(text, replace).into()
}

#[test]
fn markup_goes_and_words_stay_whole() {
    let html =
        "<p>Tea &amp; <a href=\"x\">#<span>cake</span></a></p><style>p{}</style>for<br>@<b>bo</b>";
    assert_eq!(html_text(html), "Tea & #cake\nfor\n@bo");
    assert_eq!(
        without_emoji_codes("ok:+1::skin-tone-2: at 10:30:45 in std::fmt::Write :tada:"),
        "ok  at 10:30:45 in std::fmt::Write  "
    );
}
