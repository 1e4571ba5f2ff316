//! The data behind a word cloud: one group's posts on one topic, and their commonest words.

use std::cmp::Reverse;
use std::ops::Range;
use std::sync::Arc;

use super::Model;
use crate::analysis::{ItemId, Items, RecordEntry, RecordSource};
use crate::input::Row;
use crate::input::times::Time;
use crate::util::{Map, smallest_by_key};
use crate::views::topics::read::Posts;
use crate::views::topics::settings::Cloud;

const MAX_WORDS: usize = 45;

pub struct CloudPosts {
    model: Arc<Model>,
    /// The setting that asked for these posts.
    pub cloud: Cloud,
    pub topic: usize,
    pub group: usize,
    pub period: Range<Time>,
    /// The number of posts, with or without the chosen word.
    post_count: u64,
    /// The commonest first.
    pub words: Vec<WordCount>,
    chosen_word: Option<ItemId>,
    /// The posts for the list: only those with the chosen word, if there is one.
    listed_rows: Vec<Row>,
}

#[derive(Clone)]
pub struct WordCount {
    pub word: Arc<str>,
    pub post_count: u64,
}

impl CloudPosts {
    /// None if the data is reduced to counts, or no longer has the cloud's topic or group.
    pub fn collect(model: &Arc<Model>, cloud: &Cloud) -> Option<Self> {
        let posts = &model.posts;
        if posts.table.is_reduced() {
            return None;
        }
        let topic = posts.find_topic(&cloud.topic)?;
        let group = posts.leaders.find_group(&cloud.group)?;
        let period = model.parse_period(&cloud.period)?;
        let belongs = |&row: &Row| {
            posts.leaders.group_of(row) == Some(group)
                && posts.topics_of(row).any(|other| other == topic)
        };
        let mut rows: Vec<Row> = posts.rows_in(&period).iter().copied().filter(belongs).collect();
        let post_count = count_posts(posts, &rows);

        let mut words = Vec::new();
        let mut chosen_word = None;
        if let Some(all_words) = &posts.words {
            words = commonest_words(posts, all_words, &rows);
            if let Some(word) = &cloud.word {
                chosen_word = all_words.find(word);
                rows.retain(|&row| {
                    chosen_word.is_some_and(|id| all_words.in_row(row).contains(&id))
                });
            }
        }
        Some(Self {
            model: model.clone(),
            cloud: cloud.clone(),
            topic,
            group,
            period,
            post_count,
            words,
            chosen_word,
            listed_rows: rows,
        })
    }

    pub fn title(&self) -> String {
        format!("{} on {}", self.cloud.group, self.cloud.topic)
    }

    pub fn dates(&self) -> String {
        self.model.bins.describe(&self.period)
    }

    /// The length of the list, such as "12 posts".
    pub fn describe_listed_count(&self) -> String {
        let posts = &self.model.posts;
        posts.describe_count(count_posts(posts, &self.listed_rows))
    }

    /// The same for all of the cloud's posts.
    pub fn describe_count(&self) -> String {
        self.model.posts.describe_count(self.post_count)
    }
}

fn count_posts(posts: &Posts, rows: &[Row]) -> u64 {
    rows.iter().map(|&row| posts.records.weight(row)).sum()
}

fn commonest_words(posts: &Posts, words: &Items, rows: &[Row]) -> Vec<WordCount> {
    let mut counts: Map<ItemId, u64> = Map::default();
    for &row in rows {
        for &id in words.in_row(row) {
            *counts.entry(id).or_default() += posts.records.weight(row);
        }
    }
    smallest_by_key(counts, MAX_WORDS, |&(id, count)| (Reverse(count), id))
        .into_iter()
        .map(|(id, post_count)| WordCount { word: words.label(id).clone(), post_count })
        .collect()
}

impl RecordSource for CloudPosts {
    fn len(&self) -> usize {
        self.listed_rows.len()
    }

    fn entry(&self, index: usize) -> RecordEntry {
        let posts = &self.model.posts;
        let row = self.listed_rows[index];
        let cell = |column| posts.table.cell(row, column);
        let text =
            posts.text.map(|column| RecordEntry::plain_text(cell(column))).unwrap_or_default();
        let author = posts.author.map(cell).filter(|author| !author.is_empty());
        let marks = posts
            .words
            .iter()
            .flat_map(|words| words.ranges_in(&text, self.chosen_word.as_slice()))
            .collect();
        let attributes = if posts.records.is_weighted() {
            format!("counts as {}", posts.describe_count(posts.records.weight(row)))
        } else {
            String::new()
        };
        RecordEntry {
            side: None,
            stream: author.unwrap_or(&self.cloud.group).into(),
            time: self.model.bins.describe_time(posts.records.time(row)),
            highlights: marks,
            attributes,
            text,
        }
    }
}
