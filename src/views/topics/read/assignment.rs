//! Each row's topics, from a column or by keywords.

use std::sync::Arc;

use super::keywords::Matcher;
use super::settings::Keywords;
use crate::analysis::listed_items;
use crate::cache::{Cacheable, Numbers, Reader, Writer};
use crate::input::{Column, Error, Row, Table};
use crate::util::Map;
use crate::wording::fold;

pub struct Found {
    pub names: Vec<String>,
    /// The sets of topics that occur, each sorted.
    pub sets: Vec<Vec<u32>>,
    pub set_of_row: Numbers<u32>,
}

fn as_set(mut topics: Vec<u32>) -> Vec<u32> {
    topics.sort_unstable();
    topics.dedup();
    topics
}

impl Found {
    /// A cell can list several.
    pub fn by_column(table: &Table, column: Column) -> Self {
        let (categories, mut names, mut numbers) =
            (table.categories(column), Vec::new(), Map::default());
        let mut number = |name: &str| {
            *numbers.entry(fold(name)).or_insert_with(|| {
                names.push(name.to_owned());
                names.len() as u32 - 1
            })
        };
        let sets = categories
            .values
            .iter()
            .map(|(cell, _)| as_set(listed_items(cell).map(&mut number).collect()))
            .collect();
        Self { names, sets, set_of_row: categories.of_row.into() }
    }

    pub fn by_keywords(
        table: &Table,
        text: Column,
        keywords: &Keywords,
    ) -> Result<Arc<Self>, Error> {
        let names: Vec<String> = keywords.keys().cloned().collect();
        let take = |from: &mut Reader| {
            Some(Self { names: names.clone(), sets: from.value()?, set_of_row: from.numbers()? })
        };
        table.key.and((text, keywords)).recall(take, || {
            let (matcher, mut sets, mut numbers) =
                (Matcher::new(keywords)?, Vec::new(), Map::default());
            let number = |set: Vec<u32>| {
                *numbers.entry(set).or_insert_with_key(|set| {
                    sets.push(set.clone());
                    sets.len() as u32 - 1
                })
            };
            let set_of_row = table
                .map(text, |text| as_set(matcher.topics(text)))
                .into_iter()
                .map(number)
                .collect::<Vec<_>>()
                .into();
            Ok(Self { names: names.clone(), sets, set_of_row })
        })
    }

    pub fn of(&self, row: Row) -> &[u32] {
        &self.sets[self.set_of_row[row as usize] as usize]
    }
}

impl Cacheable for Found {
    fn put(&self, out: &mut Writer) -> std::io::Result<()> {
        out.value(&self.sets)?;
        out.numbers(&self.set_of_row)
    }
}
