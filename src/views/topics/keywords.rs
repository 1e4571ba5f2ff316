//! Finds a post's topics by keywords: a word or its hashtag, or a phrase's words in a row.

use std::path::Path;

use super::settings::Keywords;
use crate::Map;
use crate::analysis::word_keys;
use crate::input::Error;
use crate::wording::quoted;

const EXAMPLE: &str =
    "Write a line [topics], and under it lines such as: jobs = [\"wage\", \"minimum pay\"]";

pub fn read_keywords(path: &Path) -> Result<Keywords, Error> {
    #[derive(serde::Deserialize)]
    #[serde(deny_unknown_fields)]
    struct File {
        topics: Keywords,
    }
    let file = path.display().to_string();
    let bytes =
        std::fs::read(path).map_err(|cause| Error::Unreadable { file: file.clone(), cause })?;
    let refusal = |cause: &str| {
        Error::Settings(format!(
            "--topics: {file} is not a keyword file. {}\n{EXAMPLE}",
            cause.trim_end()
        ))
    };
    let text = String::from_utf8(bytes).map_err(|_| refusal("Save it as UTF-8."))?;
    match toml::from_str::<File>(text.trim_start_matches('\u{feff}')) {
        Ok(File { topics }) if topics.is_empty() => Err(refusal("It names no topic.")),
        Ok(File { topics }) => Ok(topics),
        Err(cause) => Err(refusal(&cause.to_string())),
    }
}

/// By first word: the topic, and the words that must follow.
pub struct Matcher(Map<String, Vec<(u32, Vec<String>)>>);

impl Matcher {
    pub fn new(keywords: &Keywords) -> Result<Self, Error> {
        let mut by_first: Map<_, Vec<_>> = Map::default();
        for ((name, keywords), topic) in keywords.iter().zip(0..) {
            for keyword in keywords {
                let mut words = words(keyword).into_iter();
                let first = words.next().ok_or_else(|| {
                    Error::Settings(format!("--topics: {} in {} has no word to look for. Bare numbers and links are not words: remove it.", quoted(keyword), quoted(name)))
                })?;
                by_first.entry(first).or_default().push((topic, words.collect()));
            }
        }
        Ok(Self(by_first))
    }

    pub fn topics(&self, text: &str) -> Vec<u32> {
        let (words, mut topics) = (words(text), Vec::new());
        for (at, word) in words.iter().enumerate() {
            let phrases = self.0.get(word).into_iter().flatten();
            topics.extend(
                phrases
                    .filter(|(_, rest)| words[at + 1..].starts_with(rest))
                    .map(|(topic, _)| *topic),
            );
        }
        topics
    }
}

fn words(text: &str) -> Vec<String> {
    let mut keys = word_keys(text);
    keys.iter_mut().filter(|key| key.starts_with('#')).for_each(|key| _ = key.remove(0));
    keys
}
