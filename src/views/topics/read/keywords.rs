//! Finds a post's topics by keywords: a word or its hashtag, or a phrase's words in a row.

use std::path::Path;

use super::settings::Keywords;
use crate::analysis::word_keys;
use crate::input::Error;
use crate::util::Map;
use crate::wording::{fold, quoted};

const EXAMPLE: &str =
    "Write a line [topics], and under it lines such as: jobs = [\"wage\", \"minimum pay\"]";

pub fn read_keywords(path: &Path) -> Result<Keywords, Error> {
    #[derive(serde::Deserialize)]
    #[serde(deny_unknown_fields)]
    struct File {
        topics: Keywords,
    }
    let file = path.display().to_string();
    let text = crate::input::read_typed(path)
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
pub struct Matcher {
    /// By first word: the topic, and the words that must follow.
    by_first: Map<String, Vec<(u32, Vec<String>)>>,
    /// Keywords with numbers or signs, which splitting into words would lose: `section 230`, `C++`.
    spelled_out: Vec<(u32, String)>,
}

impl Matcher {
    pub fn new(keywords: &Keywords) -> Result<Self, Error> {
        let mut matcher = Self::default();
        for ((name, keywords), topic) in keywords.iter().zip(0..) {
            for keyword in keywords {
                let words = words(keyword);
                if figures(keyword) > figures(&words.concat()) {
                    matcher.spelled_out.push((topic, evened(keyword.trim_start_matches('#'))));
                    continue;
                }
                let mut words = words.into_iter();
                let first = words.next().ok_or_else(|| {
                    Error::Settings(format!("--topics: {} in {} has no word to look for. Links and punctuation are not words: remove it.", quoted(keyword), quoted(name)))
                })?;
                matcher.by_first.entry(first).or_default().push((topic, words.collect()));
            }
        }
        Ok(matcher)
    }

    pub fn topics(&self, text: &str) -> Vec<u32> {
        let (words, mut topics) = (words(text), Vec::new());
        for (at, word) in words.iter().enumerate() {
            let phrases = self.by_first.get(word).into_iter().flatten();
            topics.extend(
                phrases
                    .filter(|(_, rest)| words[at + 1..].starts_with(rest))
                    .map(|(topic, _)| *topic),
            );
        }
        let text = std::cell::LazyCell::new(|| evened(text));
        let spelled_out = self.spelled_out.iter().filter(|(_, keyword)| stands_in(keyword, &text));
        topics.extend(spelled_out.map(|(topic, _)| *topic));
        topics
    }
}

fn words(text: &str) -> Vec<String> {
    let mut keys = word_keys(text);
    keys.iter_mut().filter(|key| key.starts_with('#')).for_each(|key| _ = key.remove(0));
    keys
}

fn figures(text: &str) -> usize {
    text.chars().filter(|&c| c.is_ascii_digit() || "+%$€£".contains(c)).count()
}

/// In one case, with one space for any gap or hyphen.
fn evened(text: &str) -> String {
    fold(text).replace(['-', '‑', '–'], " ").split_whitespace().collect::<Vec<_>>().join(" ")
}

fn stands_in(keyword: &str, text: &str) -> bool {
    let runs_on = |c: char| c.is_ascii_alphanumeric();
    text.match_indices(keyword).any(|(at, _)| {
        !text[..at].ends_with(runs_on) && !text[at + keyword.len()..].starts_with(runs_on)
    })
}
