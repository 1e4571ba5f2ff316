//! Removes from a text what its writer did not write: HTML tags, and a site's placeholders.
//!
//! Only what is a well-formed tag goes, and only in a text that has one of HTML's own. An HTML
//! tokeniser would also take the rest of `cheap<dear`, and `<ann@example.org>`.

use std::borrow::Cow;
use std::sync::LazyLock;

use regex::{Captures, Regex};

/// These can lie inside a word. Any other tag separates words.
const INLINE_TAGS: &str = "a abbr b big cite code del em font i ins kbd mark s small span strike \
    strong sub sup tt u wbr";
const BLOCK_TAGS: &str = "article aside audio blockquote body br button caption center dd div dl \
    dt figcaption figure footer form h1 h2 h3 h4 h5 h6 head header hr html iframe img input li \
    link meta nav ol p picture pre script section source style table tbody td th thead title tr \
    ul video";

static TAG: LazyLock<Option<Regex>> = LazyLock::new(|| {
    let value = r#"(?:"[^"]*"|'[^']*'|[^\s<>]+)"#;
    let attribute = format!(r"\s+[a-z_:@][a-z0-9_:.-]*(?:\s*=\s*{value})?");
    let hidden = r"<!--.*?-->|<!doctype[^>]*>|<\?xml[^>]*>|<!\[cdata\[|\]\]>";
    let code = r"<script\b.*?</script\s*>|<style\b.*?</style\s*>";
    let tag = format!(r"</?[a-z][a-z0-9-]*(?::[a-z0-9]+)?(?:{attribute})*\s*/?>");
    Regex::new(&format!("(?is){hidden}|{code}|{tag}")).ok()
});

static PLACEHOLDER: LazyLock<Option<Regex>> = LazyLock::new(|| {
    Regex::new(r"(?i)\[ ?(?:deleted|removed|redacted)(?: (?:by|in) [^\[\]]{1,80})? ?\]").ok()
});

/// Whether a run of text without spaces could hold the start of something to remove. Words and
/// their splits are cached, so this is asked only once for any other run.
pub fn may_start_markup(run: &str) -> bool {
    let opens_tag =
        |rest: &str| rest.starts_with(|c: char| c.is_ascii_alphabetic() || "/!?".contains(c));
    let opens_placeholder = |rest: &str| {
        let start = rest.get(..3).unwrap_or(rest);
        ["del", "rem", "red"].iter().any(|word| start.eq_ignore_ascii_case(word)) || run == "["
    };
    run.bytes().enumerate().any(|(index, byte)| match byte {
        b'<' => opens_tag(&run[index + 1..]),
        b'&' => run[index..].strip_prefix("&lt;").is_some_and(opens_tag),
        b'[' => opens_placeholder(&run[index + 1..]),
        _ => false,
    })
}

/// Entities stay, since splitting words decodes them.
pub fn strip_markup(text: &str) -> Cow<'_, str> {
    if memchr::memchr3(b'<', b'&', b'[', text.as_bytes()).is_none() {
        return text.into();
    }
    // Feeds and dumps often hold their HTML escaped.
    let unescaped = || {
        let html = text.contains("&lt;").then(|| html_escape::decode_html_entities(text))?;
        without_tags(&html)
    };
    let plain = without_tags(text).or_else(unescaped).map_or(text.into(), Cow::Owned);
    match PLACEHOLDER.as_ref().filter(|pattern| pattern.is_match(&plain)) {
        Some(pattern) => pattern.replace_all(&plain, " ").into_owned().into(),
        None => plain,
    }
}

/// None if the text is not HTML.
fn without_tags(text: &str) -> Option<String> {
    let pattern = TAG.as_ref()?;
    if !pattern.find_iter(text).any(|tag| is_html(tag.as_str())) {
        return None;
    }
    let gap = |tag: &Captures| if is_among(&tag[0], INLINE_TAGS) { "" } else { " " };
    Some(pattern.replace_all(text, gap).into_owned())
}

/// `<b and c>` is well formed, but an attribute without a value is too rare to count.
fn is_html(tag: &str) -> bool {
    let has_bare_words = tag.trim_end_matches(['>', '/', ' ']).contains(' ') && !tag.contains('=');
    tag.starts_with("<!")
        || tag.starts_with("</")
        || (tag.contains("</") && is_among(tag, "script style"))
        || (!has_bare_words && (is_among(tag, INLINE_TAGS) || is_among(tag, BLOCK_TAGS)))
}

fn is_among(tag: &str, names: &str) -> bool {
    let inside = tag.trim_start_matches(['<', '/']);
    let name = inside.split(|c: char| !c.is_ascii_alphanumeric()).next().unwrap_or_default();
    names.split(' ').any(|other| other.eq_ignore_ascii_case(name))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tags_and_placeholders_go() {
        for (text, expected) in [
            ("late.<br /><BR>Again", "late. Again"),
            ("<p>See <a href=\"x?a>b\" download>#<span>tram</span></a></p>", "See #tram"),
            ("&lt;p&gt;Fish &amp;amp; chips&lt;/p&gt;", "Fish &amp; chips"),
            ("<style>p { color: red }</style>Hi<!-- note --><o:p></o:p>", "Hi"),
            ("<p>if x<y then List&lt;T&gt;</p>", "if x<y then List&lt;T&gt;"),
            ("[removed] so [ Removed by a moderator ]", "so"),
        ] {
            assert!(text.split(' ').any(may_start_markup), "{text}");
            let plain = strip_markup(text);
            assert_eq!(plain.split_whitespace().collect::<Vec<_>>().join(" "), expected);
        }
    }

    #[test]
    fn other_brackets_stay() {
        for text in [
            "a < b and c > d <3",
            "a <b and c> d",
            "Ann <ann@example.org> on Vec<String> <sigh>",
            "&lt;3 [red] [I deleted it]",
        ] {
            assert_eq!(strip_markup(text), text);
        }
    }
}
