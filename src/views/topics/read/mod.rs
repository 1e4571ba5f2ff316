//! Reads the table's rows as posts: each with its time, its topics and its group of leaders.

mod assignment;
mod columns;
mod counted;
mod coverage;
pub mod keywords;
pub mod leaders;
mod selection;
mod totals;
mod wide;

use std::ops::Range;
use std::sync::Arc;

pub use assignment::TopicAssignment;
pub use columns::resolve_columns;
pub use counted::Counted;
use coverage::RowCounts;
pub use keywords::KeywordMatcher;
use leaders::Leaders;
use selection::{KeptTopics, Selection};

use super::settings::Settings;
use crate::analysis::{ItemSource, Items, Records};
use crate::guess::TopicColumns;
use crate::input::times::Time;
use crate::input::{Column, Diagnostics, Error, Row, Table, reduced};
use crate::util::set_bits;
use crate::views::Coverage;
use crate::wording::{format_count, format_exact, value_key};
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
    /// In wide form, they number the table's cells: see [`Records::read_columns`].
    pub rows: Vec<Row>,
    pub leaders: Leaders,
    /// From the first post to just after the last. For counted data, zeros count too.
    extent: Range<Time>,
    /// Set for counted data in which a step without rows has no value.
    pub counted: Option<Counted>,
    /// What the weights measure. None if posts are counted.
    pub measure: Option<Measure>,
    pub coverage: Coverage,
}

pub struct Measure {
    /// The weight column's name. None in wide form.
    pub name: Option<String>,
    /// Says over what the values are summed, if a topic has several in one step.
    pub sum_note: Option<String>,
}

impl Posts {
    /// Writes the columns that it guesses into `settings`.
    pub fn read(
        table: Arc<Table>,
        settings: &mut Settings,
        diagnostics: &mut Diagnostics,
        progress: &Progress,
    ) -> Result<Self, Error> {
        let mut columns = resolve_columns(&table, settings, diagnostics)?;
        let time =
            columns.time.ok_or_else(|| Error::NoTimeColumn { known: table.column_list() })?;
        let series = wide::find_columns(&table, &settings.series)?;
        if !series.is_empty() {
            columns = without_record_columns(columns, settings, diagnostics);
        }
        let TopicColumns { text, topic, weight, group, author, influence, .. } = columns;
        let weights = if series.is_empty() { weight.as_slice() } else { &series };
        let time_options = settings.time_options();
        let records =
            Records::read_columns(&table, time, weights, &time_options, settings.limits())?;
        diagnostics.extend(&records.diagnostics);
        let selected = selection::filter_rows(&table, &records, time, settings, diagnostics)?;

        let assignment = assign_topics(&table, topic, text, &series, settings)?;
        let KeptTopics { names: topics, bits_of_row: topic_bits } = selection::keep_largest_topics(
            &assignment,
            &selected.rows,
            &records,
            settings,
            diagnostics,
        )?;
        if let Some(column) = topic {
            selection::warn_of_merged_topics(&assignment, diagnostics);
            selection::warn_of_empty_topics(
                &table,
                column,
                &assignment,
                &selected.rows,
                diagnostics,
            );
        }
        let mut rows = selection::rows_with_topics(&selected.rows, &topic_bits)?;
        let row_counts = count_rows(&table, &records, &assignment, &selected.rows, &rows);
        let extent_of =
            |rows: &[Row]| records.time(rows[0])..records.time(rows[rows.len() - 1]) + 1;
        let counted_extent = records.cadence.map(|_| extent_of(&selected.rows));
        rows.retain(|&row| records.weight(row) > 0);

        let mut posts = Self {
            words: read_words(&table, &records, text, &rows, progress)?,
            extent: counted_extent.unwrap_or_else(|| extent_of(&rows)),
            table,
            records,
            text,
            author,
            topics,
            topic_bits,
            rows,
            leaders: Leaders::default(),
            counted: None,
            measure: None,
            coverage: Coverage::default(),
        };
        posts.leaders = Leaders::find(&posts, group, influence, diagnostics)?;
        if posts.records.is_weighted() && !posts.table.is_reduced() {
            posts.read_counts(&selected, columns, &series);
        }
        posts.coverage = coverage::coverage(&posts, &row_counts);
        Ok(posts)
    }

    fn read_counts(&mut self, selected: &Selection, columns: TopicColumns, series: &[Column]) {
        let survey = counted::survey(self, &selected.rows, &selected.missing_values);
        let used = [columns.time, columns.topic, columns.weight].into_iter().flatten();
        let used: Vec<Column> = used.chain(series.iter().copied()).collect();
        let table_row = |row: Row| row / series.len().max(1) as Row;
        // With leaders, several rows to a step are expected.
        let repeat = survey.repeat.filter(|_| self.leaders.groups.is_empty());
        let name = columns.weight.map(|column| self.table.name(column));
        // A text with a count stands for that many posts.
        let is_count = |name: &str| ["count", "n", "posts"].contains(&name.to_lowercase().as_str());
        if self.text.is_none() || !name.is_some_and(is_count) {
            let sum_note =
                repeat.map(|rows| coverage::describe_sum(self, rows.map(table_row), &used));
            self.measure = Some(Measure { name: name.map(String::from), sum_note });
        }
        self.counted = survey.counted;
    }

    pub fn topics_of(&self, row: Row) -> impl Iterator<Item = usize> + use<> {
        set_bits(self.topic_bits[row as usize].into())
    }

    pub fn rows_in(&self, period: &Range<Time>) -> &[Row] {
        let index = |time: Time| self.rows.partition_point(|&row| self.records.time(row) < time);
        &self.rows[index(period.start)..index(period.end.max(period.start))]
    }

    /// Each topic's number of posts, or its amount, among some rows.
    pub fn count(&self, rows: impl IntoIterator<Item = Row>) -> Vec<f64> {
        let mut counts = vec![0; self.topics.len()];
        for row in rows {
            for topic in self.topics_of(row) {
                counts[topic] += self.records.record_count(row);
            }
        }
        counts.into_iter().map(|count| self.records.amount(count)).collect()
    }

    /// What a count is of, in the plural: `posts`, `revenue`.
    pub fn unit(&self) -> &str {
        self.measure.as_ref().map_or("posts", |measure| measure.name.as_deref().unwrap_or("value"))
    }

    /// A sum of weights with its unit: `12 posts`, `revenue 30.5`.
    pub fn describe_count(&self, count: u64) -> String {
        match &self.measure {
            Some(_) => format!("{} {}", self.unit(), format_exact(self.records.amount(count))),
            None => format_count(count, "post"),
        }
    }

    /// Each topic's number of posts in a period.
    pub fn count_in(&self, period: &Range<Time>) -> Vec<f64> {
        self.count(self.rows_in(period).iter().copied())
    }

    pub fn extent(&self) -> Range<Time> {
        self.extent.clone()
    }

    /// The index of a topic, however it is spelled.
    pub fn find_topic(&self, name: &str) -> Option<usize> {
        let exact = self.topics.iter().position(|topic| **topic == *name);
        exact.or_else(|| self.topics.iter().position(|topic| value_key(topic) == value_key(name)))
    }
}

/// Wide form has only times and values.
fn without_record_columns(
    columns: TopicColumns,
    settings: &mut Settings,
    diagnostics: &mut Diagnostics,
) -> TopicColumns {
    if columns.group.is_some() || columns.author.is_some() {
        diagnostics.guess("With --series there are no leaders: --group and --author are not used.");
    }
    settings.topic = None;
    TopicColumns {
        time: columns.time,
        text: None,
        topic: None,
        weight: None,
        group: None,
        author: None,
        influence: None,
    }
}

fn count_rows(
    table: &Table,
    records: &Records,
    assignment: &TopicAssignment,
    selected: &[Row],
    shown: &[Row],
) -> RowCounts {
    // In wide form, the records of one row of the table lie together.
    let records_per_row = (records.times.len() / table.len()) as Row;
    let count = |rows: &[Row]| match records_per_row {
        1 => rows.len(),
        _ => rows.chunk_by(|a, b| a / records_per_row == b / records_per_row).count(),
    };
    let without_topic = selected.iter().filter(|&&row| assignment.topics_of(row).is_empty());
    RowCounts {
        readable: count(&records.rows_by_time),
        filtered: count(selected),
        with_topic: count(selected) - without_topic.count(),
        shown: count(shown),
    }
}

fn assign_topics(
    table: &Table,
    topic: Option<Column>,
    text: Option<Column>,
    series: &[Column],
    settings: &Settings,
) -> Result<Arc<TopicAssignment>, Error> {
    match (topic, text) {
        _ if !series.is_empty() => Ok(Arc::new(wide::assign_topics(table, series))),
        (Some(column), _) => Ok(Arc::new(TopicAssignment::from_column(table, column))),
        (None, Some(text)) if !settings.topics.is_empty() => {
            TopicAssignment::from_keywords(table, text, &settings.topics)
        }
        _ => Err(Error::Settings(format!(
            "the posts need topics: name their column with --topic, or give a keyword file with \
             --topics and the --text to search. For a column of counts for each topic, give \
             --series. The columns are {}.",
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
