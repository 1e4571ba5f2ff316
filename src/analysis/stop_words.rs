//! Function words to hide, chosen by the language of the text.

use super::words::{self, item_key};
use crate::input::{Column, Table};
use crate::util::Set;

/// Function words and post jargon that NLTK's English list lacks.
const EXTRA_ENGLISH: &str = "would could also can't cannot let us via rt amp w must may might \
    shall every many much one another upon within without across since though although whether \
    yet ever even whose around among onto per u";
/// NLTK lists these as halves of contractions, but contractions are not split here.
const ENGLISH_CONTENT_WORDS: &str = "won don ma haven";
/// NLTK's Chinese list has many content words, and lacks the commonest particles.
const CHINESE: &str = "的 了 着 过 是 在 和 与 及 或 也 都 就 还 又 再 才 而 但 却 把 被 让 给 对 从 向 \
    到 于 为 以 由 之 其 此 该 这 那 有 没 没有 不 我 你 您 他 她 它 我们 你们 他们 她们 自己 个 一 一个 \
    这个 那个 这些 那些 这样 什么 怎么 如何 吗 呢 吧 啊 呀 哦 啦 地 得 等 中 上 下 后 前 时 将 已 已经 \
    会 能 要 可 可以 来 去 很 更 最 多 并 因 因为 所以 如果 但是 以及 还是 就是 这是 其中 年 月 日 名 位";
/// A second language's list must match over this share of the words that the first does not...
const MIN_SECOND_LANGUAGE_SHARE: f64 = 0.12;
/// ...and there must be more than this many such words.
const MIN_SECOND_LANGUAGE_SAMPLE: usize = 200;
const SAMPLED_WORDS_PER_TEXT: usize = 40;

#[derive(Clone, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct StopWords {
    keys: Set<String>,
}

impl StopWords {
    /// Detects the languages of a column from a sample of its cells.
    pub fn from_column(table: &Table, column: Column) -> Self {
        let step = 4.min(table.len() / 500 + 1);
        Self::for_texts(table.sample(column).step_by(step).map(|(_, text)| text))
    }

    /// The lists of up to two languages that match the most words, and Chinese if there is any.
    fn for_texts<'a>(texts: impl Iterator<Item = &'a str>) -> Self {
        let mut sample = Vec::new();
        let mut has_chinese = false;
        for text in texts {
            let text = super::markup::strip_markup(text);
            has_chinese |= text.contains(words::is_han);
            let words = text.split(|c: char| !c.is_alphabetic() && c != '\'');
            sample.extend(
                words.filter(|word| !word.is_empty()).take(SAMPLED_WORDS_PER_TEXT).map(item_key),
            );
        }
        let mut keys = Set::default();
        if has_chinese {
            keys.extend(CHINESE.split_whitespace().map(String::from));
        }
        let lists = candidate_lists();
        if let Some(first) = best_list(&lists, &sample, 0.0) {
            keys.extend(first.iter().cloned());
            sample.retain(|key| !first.contains(key));
        }
        if sample.len() > MIN_SECOND_LANGUAGE_SAMPLE
            && let Some(second) = best_list(&lists, &sample, MIN_SECOND_LANGUAGE_SHARE)
        {
            keys.extend(second.iter().cloned());
        }
        Self { keys }
    }

    /// Stops hiding a word.
    pub fn remove(&mut self, word: &str) {
        self.keys.remove(&item_key(word));
    }

    pub fn hides(&self, key: &str, spelling: &str) -> bool {
        // The country, not the pronoun.
        spelling != "US" && self.keys.contains(key)
    }
}

/// The list of each language but Chinese. English comes first, so that it wins a tie.
fn candidate_lists() -> Vec<Set<String>> {
    // Taking only two-letter codes excludes Hinglish, which contains English and would always win.
    let codes =
        stop_words::available_languages().iter().filter(|code| code.len() == 2 && **code != "zh");
    let mut lists: Vec<Set<String>> = codes.map(|code| language_list(code)).collect();
    lists.sort_by_key(|list| !list.contains("themselves"));
    lists
}

/// The first of the lists that match the most of `sample`, if it matches more than `min_share`.
fn best_list<'a>(
    lists: &'a [Set<String>],
    sample: &[String],
    min_share: f64,
) -> Option<&'a Set<String>> {
    let count_hits = |list: &Set<String>| sample.iter().filter(|key| list.contains(*key)).count();
    // Reversed, because `max_by_key` returns the last of equal entries.
    let (list, hits) =
        lists.iter().rev().map(|list| (list, count_hits(list))).max_by_key(|(_, hits)| *hits)?;
    (hits as f64 > min_share * sample.len() as f64).then_some(list)
}

fn language_list(code: &str) -> Set<String> {
    let mut list: Set<String> = stop_words::get(code).iter().map(|word| item_key(word)).collect();
    if code == "en" {
        list.extend(EXTRA_ENGLISH.split_whitespace().map(String::from));
        list.retain(|word| !ENGLISH_CONTENT_WORDS.split(' ').any(|content| content == word));
    }
    list
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_function_words_of_the_text_s_language_are_hidden() {
        let english =
            StopWords::for_texts(["We will win the war, and they will die for it"].into_iter());
        let hidden = |list: &StopWords, word| list.hides(word, word);
        assert!(["the", "will", "would"].into_iter().all(|word| hidden(&english, word)));
        assert!(
            !["great", "new", "thank", "won", "war", "die"]
                .into_iter()
                .any(|word| hidden(&english, word))
        );
        let german = StopWords::for_texts(
            ["Das war nicht die Antwort, die wir von ihm wollten"].into_iter(),
        );
        assert!(hidden(&german, "die") && hidden(&german, "war") && !hidden(&german, "the"));
    }
}
