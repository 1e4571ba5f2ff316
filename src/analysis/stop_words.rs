//! Function words to hide, chosen by the language of the text.

use super::words::{self, item_key};
use crate::input::{Column, Table};
use crate::util::Set;

/// Function words and post jargon that NLTK's English list lacks.
const MORE_ENGLISH: &str = "would could also can't cannot let us via rt amp w must may might shall \
    every many much one another upon within without across since though although whether yet \
    ever even whose around among onto per u";
/// NLTK lists these as halves of contractions, which stay whole here.
const CONTENT_IN_ENGLISH: &str = "won don ma haven";
/// NLTK's Chinese list has many content words, and lacks the commonest particles.
const CHINESE: &str = "的 了 着 过 是 在 和 与 及 或 也 都 就 还 又 再 才 而 但 却 把 被 让 给 对 从 向 \
    到 于 为 以 由 之 其 此 该 这 那 有 没 没有 不 我 你 您 他 她 它 我们 你们 他们 她们 自己 个 一 一个 \
    这个 那个 这些 那些 这样 什么 怎么 如何 吗 呢 吧 啊 呀 哦 啦 地 得 等 中 上 下 后 前 时 将 已 已经 \
    会 能 要 可 可以 来 去 很 更 最 多 并 因 因为 所以 如果 但是 以及 还是 就是 这是 其中 年 月 日 名 位";
/// A second language must explain this share of the words that the first leaves.
const SECOND_LANGUAGE_SHARE: f64 = 0.12;

#[derive(Clone, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct StopWords {
    keys: Set<String>,
}

impl StopWords {
    pub fn of_column(table: &Table, text: Column) -> Self {
        Self::for_texts(
            table.sample(text).step_by(4.min(table.len() / 500 + 1)).map(|(_, text)| text),
        )
    }

    fn for_texts<'a>(texts: impl Iterator<Item = &'a str>) -> Self {
        let mut keys = Vec::new();
        let mut has_chinese = false;
        for text in texts {
            has_chinese |= text.contains(words::is_han);
            let runs = text.split(|c: char| !c.is_alphabetic() && c != '\'');
            keys.extend(runs.filter(|run| !run.is_empty()).take(40).map(item_key));
        }
        // Hinglish holds all of English and more, so it would always win.
        let codes = stop_words::available_languages()
            .iter()
            .filter(|code| code.len() == 2 && **code != "zh");
        let mut lists: Vec<Set<String>> = codes.map(|code| list_for(code)).collect();
        // English first, so that it wins a tie.
        lists.sort_by_key(|list| !list.contains("themselves"));
        let mut chosen = Self::default();
        if has_chinese {
            chosen.keys.extend(CHINESE.split_whitespace().map(String::from));
        }
        for least_share in [0.0, SECOND_LANGUAGE_SHARE] {
            let hits = |list: &Set<String>| keys.iter().filter(|key| list.contains(*key)).count();
            let best =
                lists.iter().map(|list| (list, hits(list))).rev().max_by_key(|(_, hits)| *hits);
            let is_enough = |&(_, hits): &(_, usize)| hits as f64 > least_share * keys.len() as f64;
            if let Some((list, _)) =
                best.filter(is_enough).filter(|_| least_share == 0.0 || keys.len() > 200)
            {
                keys.retain(|key| !list.contains(key));
                chosen.keys.extend(list.iter().cloned());
            }
        }
        chosen
    }

    pub fn keep(&mut self, word: &str) {
        self.keys.remove(&item_key(word));
    }

    pub fn hides(&self, key: &str, spelling: &str) -> bool {
        // The country, not the pronoun.
        spelling != "US" && self.keys.contains(key)
    }
}

fn list_for(code: &str) -> Set<String> {
    let mut list: Set<String> = stop_words::get(code).iter().map(|word| item_key(word)).collect();
    if code == "en" {
        list.extend(MORE_ENGLISH.split_whitespace().map(String::from));
        list.retain(|word| !CONTENT_IN_ENGLISH.split(' ').any(|content| content == word));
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
