//! Finds a post's topics by keywords: a word or its hashtag, or a phrase's words in a row.

use std::cell::LazyCell;
use std::path::Path;

use crate::analysis::word_keys;
use crate::input::Error;
use crate::util::Map;
use crate::views::topics::settings::Keywords;
use crate::wording::{match_key, quoted};

const EXAMPLE: &str =
    "Write a line [topics], and under it lines such as: jobs = [\"wage\", \"minimum pay\"]";

pub fn read_keywords(path: &Path) -> Result<Keywords, Error> {
    #[derive(serde::Deserialize)]
    #[serde(deny_unknown_fields)]
    struct File {
        topics: Keywords,
    }
    let file = path.display().to_string();
    let text = crate::input::read_settings_file(path)
        .map_err(|cause| Error::Unreadable { file: file.clone(), cause })?;
    let error = |cause: &str| {
        Error::Settings(format!(
            "--topics: {file} is not a keyword file. {}\n{EXAMPLE}",
            cause.trim_end()
        ))
    };
    match toml::from_str::<File>(&text) {
        Ok(File { topics }) if topics.is_empty() => Err(error("It names no topic.")),
        Ok(File { topics }) => Ok(topics),
        Err(cause) => Err(error(&cause.to_string())),
    }
}

#[derive(Default)]
pub struct KeywordMatcher {
    phrases_by_first_word: Map<String, Vec<Phrase>>,
    literals: Vec<Literal>,
}

/// A keyword of one or more words.
struct Phrase {
    topic: u32,
    following_words: Vec<String>,
}

/// A keyword with digits or signs, which splitting into words would lose: `section 230`, `C++`.
struct Literal {
    topic: u32,
    text: String,
}

impl KeywordMatcher {
    pub fn new(keywords: &Keywords) -> Result<Self, Error> {
        let mut matcher = Self::default();
        for ((name, keywords), topic) in keywords.iter().zip(0..) {
            for keyword in keywords {
                let words = words(keyword);
                if count_digits_and_signs(keyword) > count_digits_and_signs(&words.concat()) {
                    let text = normalise(keyword.trim_start_matches('#'));
                    matcher.literals.push(Literal { topic, text });
                    continue;
                }
                let mut words = words.into_iter();
                let Some(first) = words.next() else {
                    return Err(Error::Settings(format!(
                        "--topics: {} in {} has no word to look for. \
                         Links and punctuation are not words: remove it.",
                        quoted(keyword),
                        quoted(name)
                    )));
                };
                let phrase = Phrase { topic, following_words: words.collect() };
                matcher.phrases_by_first_word.entry(first).or_default().push(phrase);
            }
        }
        Ok(matcher)
    }

    /// The topic of each keyword found in a text. A topic can occur several times.
    pub fn topics(&self, text: &str) -> Vec<u32> {
        let words = words(text);
        let mut topics = Vec::new();
        for (index, word) in words.iter().enumerate() {
            for phrase in self.phrases_by_first_word.get(word).into_iter().flatten() {
                if words[index + 1..].starts_with(&phrase.following_words) {
                    topics.push(phrase.topic);
                }
            }
        }
        let normalised = LazyCell::new(|| normalise(text));
        for literal in &self.literals {
            if contains_whole(&normalised, &literal.text) {
                topics.push(literal.topic);
            }
        }
        topics
    }
}

/// A text's words, with hashtags as plain words.
fn words(text: &str) -> Vec<String> {
    let mut words = word_keys(text);
    for word in &mut words {
        if word.starts_with('#') {
            word.remove(0);
        }
    }
    words
}

fn count_digits_and_signs(text: &str) -> usize {
    text.chars().filter(|&c| c.is_ascii_digit() || "+%$€£".contains(c)).count()
}

/// Folds the case, and turns each run of spaces and hyphens into one space.
fn normalise(text: &str) -> String {
    match_key(text).replace(['-', '‑', '–'], " ").split_whitespace().collect::<Vec<_>>().join(" ")
}

/// Whether a keyword occurs with no letter or digit directly before or after it.
fn contains_whole(text: &str, keyword: &str) -> bool {
    let is_word_char = |c: char| c.is_ascii_alphanumeric();
    text.match_indices(keyword).any(|(start, _)| {
        !text[..start].ends_with(is_word_char)
            && !text[start + keyword.len()..].starts_with(is_word_char)
    })
}
