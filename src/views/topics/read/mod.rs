//! Reads the table's rows as posts: each with its time, its topics and its group of leaders.

mod assignment;
mod columns;
pub mod keywords;
pub mod leaders;
mod selection;

use std::ops::Range;
use std::sync::Arc;

pub use assignment::TopicAssignment;
pub use columns::resolve_columns;
pub use keywords::KeywordMatcher;
use leaders::Leaders;
use selection::KeptTopics;

use super::settings::Settings;
use crate::analysis::{ItemSource, Items, Records};
use crate::guess::TopicColumns;
use crate::input::times::Time;
use crate::input::{Column, Diagnostics, Error, Row, Table, reduced};
use crate::util::set_bits;
use crate::wording::match_key;
use crate::work::Progress;

pub struct Posts {
    pub table: Arc<Table>,
    pub records: Arc<Records>,
    pub text: Option<Column>,
    pub author: Option<Column>,
    /// Each row's words, if the table has any.
    pub words: Option<Arc<Items>>,
    /// The topics' names, the largest topic first.
    pub topics: Vec<Arc<str>>,
    /// By row, a bit for each of its topics.
    topic_bits: Vec<u32>,
    /// The rows that are counted, in order of time. Each has a topic, and there is at least one.
    pub rows: Vec<Row>,
    pub leaders: Leaders,
}

impl Posts {
    /// Writes the columns that it guesses into `settings`.
    pub fn read(
        table: Arc<Table>,
        settings: &mut Settings,
        diagnostics: &mut Diagnostics,
        progress: &Progress,
    ) -> Result<Self, Error> {
        let TopicColumns { time, text, topic, weight, group, author, influence } =
            resolve_columns(&table, settings, diagnostics)?;
        let time = time.ok_or_else(|| Error::NoTimeColumn { known: table.column_list() })?;

        let records =
            Records::read(&table, time, weight, &settings.time_options(), settings.limits())?;
        diagnostics.extend(&records.diagnostics);
        let mut rows = selection::filter_rows(&table, &records, time, settings, diagnostics)?;

        let assignment = assign_topics(&table, topic, text, settings)?;
        let KeptTopics { names: topics, bits_of_row: topic_bits } =
            selection::keep_largest_topics(&assignment, &rows, &records, settings, diagnostics)?;
        if let Some(column) = topic {
            selection::warn_of_empty_topics(&table, column, &assignment, &rows, diagnostics);
        }
        selection::retain_rows_with_topics(&mut rows, &topic_bits, diagnostics)?;

        let words = read_words(&table, &records, text, &rows, progress)?;
        let leaders = Leaders::default();
        let mut posts =
            Self { table, records, text, author, words, topics, topic_bits, rows, leaders };
        posts.leaders = Leaders::find(&posts, group, influence, diagnostics)?;
        Ok(posts)
    }

    pub fn topics_of(&self, row: Row) -> impl Iterator<Item = usize> + use<> {
        set_bits(self.topic_bits[row as usize].into())
    }

    pub fn rows_in(&self, period: &Range<Time>) -> &[Row] {
        let index = |time: Time| self.rows.partition_point(|&row| self.records.time(row) < time);
        &self.rows[index(period.start)..index(period.end.max(period.start))]
    }

    /// Each topic's number of posts among some rows.
    pub fn count(&self, rows: impl IntoIterator<Item = Row>) -> Vec<f64> {
        let mut counts = vec![0.0; self.topics.len()];
        for row in rows {
            for topic in self.topics_of(row) {
                counts[topic] += self.records.record_count(row) as f64;
            }
        }
        counts
    }

    /// Each topic's number of posts in a period.
    pub fn count_in(&self, period: &Range<Time>) -> Vec<f64> {
        self.count(self.rows_in(period).iter().copied())
    }

    /// From the first post to just after the last.
    pub fn extent(&self) -> Range<Time> {
        self.records.time(self.rows[0])..self.records.time(self.rows[self.rows.len() - 1]) + 1
    }

    /// The index of a topic, ignoring case.
    pub fn find_topic(&self, name: &str) -> Option<usize> {
        self.topics.iter().position(|topic| match_key(topic) == match_key(name))
    }
}

fn assign_topics(
    table: &Table,
    topic: Option<Column>,
    text: Option<Column>,
    settings: &Settings,
) -> Result<Arc<TopicAssignment>, Error> {
    match (topic, text) {
        (Some(column), _) => Ok(Arc::new(TopicAssignment::from_column(table, column))),
        (None, Some(text)) if !settings.topics.is_empty() => {
            TopicAssignment::from_keywords(table, text, &settings.topics)
        }
        _ => Err(Error::Settings(format!(
            "the posts need topics: name their column with --topic, or give a keyword file with \
             --topics and the --text to search. The columns are {}.",
            table.column_list()
        ))),
    }
}

/// A reduced table has no text. It keeps the counts of words in extra rows, which add no volume.
fn read_words(
    table: &Arc<Table>,
    records: &Arc<Records>,
    text: Option<Column>,
    rows: &[Row],
    progress: &Progress,
) -> Result<Option<Arc<Items>>, Error> {
    let has_words = text.is_some()
        || (table.is_reduced() && rows.iter().any(|&row| records.record_count(row) == 0));
    if !has_words {
        return Ok(None);
    }
    let columns = table.find(reduced::ITEM).into_iter().filter(|_| table.is_reduced()).collect();
    let source =
        ItemSource { text, columns, cells_are_single_items: true, ..ItemSource::default() };
    Items::build(table, records, &source, progress).map(Some)
}
