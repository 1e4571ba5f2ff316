//! Counts one Spark partition. The plan and the rows come in as lines of JSON, and the counts go
//! out the same way.

use std::io::{self, BufRead, Write};
use std::sync::Arc;

use serde::Serialize;

use super::Plan;
use crate::analysis::{Bins, ItemId, ItemSource, Items, Limits, Records, item_key};
use crate::input::times::{Time, TimeOptions};
use crate::input::{Column, Diagnostics, Error, Filter, Row, Table, TableBuilder};
use crate::util::Map;
use crate::views::bridges::SelectionMatcher;
use crate::views::topics::TopicAssignment;
use crate::work::Progress;

/// How much input is counted at once. It bounds the memory that an executor needs beside Spark's.
const CHUNK_BYTES: usize = 1 << 26;

/// What an error message names as the source of a bad column or time.
const OPTION_NAME: &str = "reduce";

/// The number of records with each item. `None` holds the number of all records.
type ItemCounts = Map<Option<ItemId>, u64>;

/// By the start of a time bin, and the values of the plan's keys.
type GroupCounts<'a> = Map<(Time, Vec<&'a str>), ItemCounts>;

/// One line of output. `OUTPUT_SCHEMA` in `job.py` lists the same fields.
#[derive(Serialize)]
#[serde(untagged)]
enum OutputLine<'a> {
    /// `item` is the normalised form that all spellings share, and `label` is one spelling.
    Count {
        bin: Time,
        keys: Vec<&'a str>,
        item: String,
        label: &'a str,
        count: u64,
    },
    Warning {
        warning: &'a str,
    },
    Rows {
        rows: usize,
        left_out: usize,
    },
}

/// The first line of `input` is the plan, and each further one is a row, as an array of cells.
pub fn count_partition(input: impl BufRead, output: impl Write) -> Result<(), Error> {
    let mut lines = input.lines().zip(0..).peekable();
    let mut output = io::BufWriter::new(output);
    let plan_json = match lines.next() {
        Some((line, _)) => line.map_err(pipe_error)?,
        None => String::new(),
    };
    let plan: Plan = serde_json::from_str(&plan_json).map_err(pipe_error)?;
    while lines.peek().is_some() {
        let mut rows = TableBuilder::with_columns(&plan.columns);
        let mut bytes = 0;
        while let Some((line, line_number)) = lines.next_if(|_| bytes < CHUNK_BYTES) {
            let line = line.map_err(pipe_error)?;
            let cells: Vec<Option<String>> = serde_json::from_str(&line).map_err(pipe_error)?;
            rows.push(line_number, cells.iter().map(|cell| cell.as_deref().unwrap_or_default()));
            bytes += line.len();
        }
        let table = rows.into_table("a partition");
        Chunk::analyse(&plan, &table)?.write_counts(&mut output)?;
    }
    output.flush().map_err(pipe_error)
}

fn write_line(output: &mut impl Write, line: OutputLine) -> Result<(), Error> {
    serde_json::to_writer(&mut *output, &line).map_err(pipe_error)?;
    writeln!(output).map_err(pipe_error)
}

fn pipe_error(cause: impl std::fmt::Display) -> Error {
    Error::Settings(format!(
        "the pipe from Spark failed: {cause}. Only the job of twinriver reduce should run this."
    ))
}

/// Some rows of a partition, with their times, items and topics worked out.
struct Chunk<'a> {
    plan: &'a Plan,
    table: &'a Table,
    records: Arc<Records>,
    items: Arc<Items>,
    topics: Option<Arc<TopicAssignment>>,
    key_columns: Vec<Column>,
    bins: Bins,
}

impl<'a> Chunk<'a> {
    fn analyse(plan: &'a Plan, table: &'a Table) -> Result<Self, Error> {
        let column = |name: &String| table.column(OPTION_NAME, name);
        let optional_column = |name: &Option<String>| name.as_ref().map(column).transpose();
        let time = column(&plan.time)?;
        let weight = optional_column(&plan.weight)?;
        // One partition cannot tell which dates are outliers, so none is left out.
        let limits = Limits { has_start: true, has_end: true };
        let records = Records::read(table, time, weight, &plan.spelling, limits)?;
        if !records.has_whole_weights() {
            return Err(Error::Settings(
                "--weight: reduce counts in whole numbers, and this column has decimals. Name a \
                 column of counts."
                    .into(),
            ));
        }
        let source = ItemSource {
            text: optional_column(&plan.text)?,
            columns: plan.items.iter().map(column).collect::<Result<_, _>>()?,
            cells_are_single_items: false,
            stop_words: plan.stop_words.clone(),
            kept_stop_words: plan.keep.clone(),
            merges: plan.merges.clone(),
        };
        let items = Items::build(table, &records, &source, &Progress::default())?;
        let topics = match (optional_column(&plan.topic)?, source.text) {
            (Some(topic), _) => Some(TopicAssignment::from_column(table, topic).into()),
            (None, Some(text)) if plan.has_topics() => {
                Some(TopicAssignment::from_keywords(table, text, &plan.keywords)?)
            }
            _ => None,
        };
        let key_columns =
            plan.keys.iter().map(|(_, name)| column(name)).collect::<Result<_, _>>()?;
        let unit = plan.unit.ok_or_else(|| pipe_error("the plan has no bin"))?;
        let bins = Bins::new(&records.axis, unit);
        Ok(Self { plan, table, records, items, topics, key_columns, bins })
    }

    fn write_counts(&self, output: &mut impl Write) -> Result<(), Error> {
        for ((bin, keys), item_counts) in &self.count()? {
            for (item, &count) in item_counts {
                let label = item.map_or("", |item| self.items.label(item));
                let keys = keys.clone();
                let item = item_key(label);
                write_line(output, OutputLine::Count { bin: *bin, keys, item, label, count })?;
            }
        }
        for warning in self.records.diagnostics.warnings() {
            write_line(output, OutputLine::Warning { warning })?;
        }
        let rows = self.table.len();
        write_line(
            output,
            OutputLine::Rows { rows, left_out: rows - self.records.rows_by_time.len() },
        )
    }

    fn count(&self) -> Result<GroupCounts<'_>, Error> {
        let mut counts = GroupCounts::default();
        for row in self.selected_rows()? {
            let bin = self.bins.start(self.bins.index(self.records.time(row)));
            let weight = self.records.weight(row);
            let items = self.items.in_row(row);
            let keys: Vec<&str> =
                self.key_columns.iter().map(|&column| self.table.cell(row, column)).collect();
            let Some(topics) = &self.topics else {
                let group = counts.entry((bin, keys)).or_default();
                add_to_items(group, items, weight);
                add_to_total(group, weight);
                continue;
            };
            for &topic in topics.topics_of(row) {
                let topic = topics.names[topic as usize].as_str();
                let group_keys = [&keys[..], &[topic]].concat();
                add_to_total(counts.entry((bin, group_keys)).or_default(), weight);
                // The model needs a topic's words, but not by group, so the other keys are blank.
                let topic_keys = keys.iter().map(|_| "").chain([topic]).collect();
                add_to_items(counts.entry((bin, topic_keys)).or_default(), items, weight);
            }
        }
        Ok(counts)
    }

    /// The rows that pass the plan's period, selection and filters.
    fn selected_rows(&self) -> Result<Vec<Row>, Error> {
        let Self { plan, table, records, .. } = self;
        // The plan's time format applies only to its time column.
        let spelling = |filter: &Filter| {
            let is_time = table.find(&filter.column) == table.find(&plan.time);
            TimeOptions {
                format: plan.spelling.format.clone().filter(|_| is_time),
                ..plan.spelling.clone()
            }
        };
        let passes_filters =
            match Filter::evaluate_all(&plan.filters, table, spelling, &mut Diagnostics::default())
            {
                // A value that this chunk lacks may be in another, so that is no error.
                Err(Error::UnknownValue { .. } | Error::NotNumbers { .. }) => return Ok(Vec::new()),
                result => result?,
            };
        let parse_limit = |limit: &Option<String>, default: Time| match limit {
            Some(text) => records.axis.parse(OPTION_NAME, text),
            None => Ok(default),
        };
        let [from, to] = &plan.limits;
        let period = parse_limit(from, Time::MIN)?..parse_limit(to, Time::MAX)?;
        let selection = SelectionMatcher::new(&plan.select, &self.items);
        let is_selected = |&row: &Row| {
            period.contains(&records.time(row))
                && selection.matches(row)
                && passes_filters.as_ref().is_none_or(|passes| passes[row as usize])
        };
        Ok(records.rows_by_time.iter().copied().filter(is_selected).collect())
    }
}

fn add_to_items(counts: &mut ItemCounts, items: &[ItemId], weight: u64) {
    for &item in items {
        *counts.entry(Some(item)).or_default() += weight;
    }
}

fn add_to_total(counts: &mut ItemCounts, weight: u64) {
    *counts.entry(None).or_default() += weight;
}
