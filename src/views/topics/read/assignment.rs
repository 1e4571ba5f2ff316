//! Assigns topics to each row, from a column or by keywords.

use std::cmp::Reverse;
use std::sync::Arc;

use super::keywords::KeywordMatcher;
use crate::analysis::split_list_cell;
use crate::cache::{Cacheable, Numbers, Reader, Writer};
use crate::input::{Column, Error, Row, Table};
use crate::util::Map;
use crate::views::topics::settings::Keywords;
use crate::wording::value_key;

/// The topics of every row. Few combinations occur, so each is stored once.
pub struct TopicAssignment {
    pub names: Vec<String>,
    /// The combinations that occur, as sorted indices into `names`.
    pub sets: Vec<Vec<u32>>,
    /// Each row's index into `sets`.
    pub set_of_row: Numbers<u32>,
    /// Each other spelling of a topic, with the topic's index into `names`.
    pub merged: Vec<(String, u32)>,
}

impl TopicAssignment {
    /// A cell can list several topics. A topic is named by its commonest spelling.
    pub fn from_column(table: &Table, column: Column) -> Self {
        let categories = table.categories(column);
        let mut spellings_by_topic: Vec<Vec<(&str, u64)>> = Vec::new();
        let mut indices = Map::default();
        let mut sets = Vec::new();
        for (cell, row_count) in &categories.values {
            let mut set = Vec::new();
            for name in split_list_cell(cell) {
                let topic = *indices.entry(value_key(name)).or_insert_with(|| {
                    spellings_by_topic.push(Vec::new());
                    spellings_by_topic.len() - 1
                });
                let spellings = &mut spellings_by_topic[topic];
                match spellings.iter_mut().find(|(spelling, _)| *spelling == name) {
                    Some((_, count)) => *count += row_count,
                    None => spellings.push((name, *row_count)),
                }
                set.push(topic as u32);
            }
            sets.push(sorted_set(set));
        }
        let mut names = Vec::new();
        let mut merged = Vec::new();
        for (mut spellings, topic) in spellings_by_topic.into_iter().zip(0..) {
            spellings.sort_by_key(|&(_, count)| Reverse(count));
            names.push(spellings[0].0.to_owned());
            merged.extend(spellings[1..].iter().map(|&(spelling, _)| (spelling.to_owned(), topic)));
        }
        Self { names, sets, set_of_row: categories.by_row.into(), merged }
    }

    /// Searching all texts is slow, so the result is cached.
    pub fn from_keywords(
        table: &Table,
        text: Column,
        keywords: &Keywords,
    ) -> Result<Arc<Self>, Error> {
        let from_cache = |reader: &mut Reader| {
            let names = keywords.keys().cloned().collect();
            let sets = reader.value()?;
            Some(Self { names, sets, set_of_row: reader.numbers()?, merged: Vec::new() })
        };
        table
            .cache_key
            .derive((text, keywords))
            .load_or_build(from_cache, || Self::search(table, text, keywords))
    }

    fn search(table: &Table, text: Column, keywords: &Keywords) -> Result<Self, Error> {
        let matcher = KeywordMatcher::new(keywords)?;
        let topics_by_row = table.map(text, |text| sorted_set(matcher.topics(text)));
        let mut sets = Vec::new();
        let mut indices = Map::default();
        let intern = |set: Vec<u32>| {
            *indices.entry(set).or_insert_with_key(|set| {
                sets.push(set.clone());
                sets.len() as u32 - 1
            })
        };
        let set_of_row: Vec<u32> = topics_by_row.into_iter().map(intern).collect();
        let names = keywords.keys().cloned().collect();
        Ok(Self { names, sets, set_of_row: set_of_row.into(), merged: Vec::new() })
    }

    /// A row's topics, as indices into `names`.
    pub fn topics_of(&self, row: Row) -> &[u32] {
        &self.sets[self.set_of_row[row as usize] as usize]
    }
}

impl Cacheable for TopicAssignment {
    fn write_to(&self, out: &mut Writer) -> std::io::Result<()> {
        out.value(&self.sets)?;
        out.numbers(&self.set_of_row)
    }
}

fn sorted_set(mut topics: Vec<u32>) -> Vec<u32> {
    topics.sort_unstable();
    topics.dedup();
    topics
}
