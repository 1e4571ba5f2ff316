//! Counts one partition: the plan and the rows come in as lines of JSON, and the counts go out so.

use std::io::{self, BufRead, Write};

use serde::Serialize;

use super::Plan;
use crate::analysis::{Bins, ItemId, ItemSource, Items, Records, item_key};
use crate::input::times::{Spelling, Time};
use crate::input::{Column, Diagnostics, Error, Filter, Row, Rows, Table};
use crate::util::Map;
use crate::views::bridges::Wanted;
use crate::views::topics::Found;
use crate::work::Progress;

/// Counted at once. It bounds the memory that an executor needs beside Spark's.
const CHUNK_BYTES: usize = 1 << 26;

/// Records by item, and under `None` all of them.
type Tally = Map<Option<ItemId>, u64>;

#[derive(Serialize)]
#[serde(untagged)]
enum Line<'a> {
    /// `item` is the form in which spellings are equal, and `label` one of them.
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

fn broken(cause: impl std::fmt::Display) -> Error {
    Error::Settings(format!(
        "the pipe from Spark failed: {cause}. Only the job of twinriver reduce should run this."
    ))
}

pub fn count_part(input: impl BufRead, output: impl Write) -> Result<(), Error> {
    let (mut lines, mut output) = (input.lines().zip(0..).peekable(), io::BufWriter::new(output));
    let first = lines.next().map_or(Ok(String::new()), |(line, _)| line).map_err(broken)?;
    let plan: Plan = serde_json::from_str(&first).map_err(broken)?;
    while lines.peek().is_some() {
        let (mut rows, mut bytes) = (Rows::named(&plan.columns), 0);
        while let Some((line, number)) = lines.next_if(|_| bytes < CHUNK_BYTES) {
            let line = line.map_err(broken)?;
            let cells: Vec<Option<String>> = serde_json::from_str(&line).map_err(broken)?;
            rows.push(number, cells.iter().map(|cell| cell.as_deref().unwrap_or_default()));
            bytes += line.len();
        }
        count(&plan, &rows.into_table("a partition"), &mut |line| {
            serde_json::to_writer(&mut output, &line).map_err(broken)?;
            writeln!(output).map_err(broken)
        })?;
    }
    output.flush().map_err(broken)
}

fn count(
    plan: &Plan,
    table: &Table,
    say: &mut dyn FnMut(Line) -> Result<(), Error>,
) -> Result<(), Error> {
    let column = |name: &String| table.column("reduce", name);
    let optional = |name: &Option<String>| name.as_ref().map(column).transpose();
    let records = Records::read(
        table,
        column(&plan.time)?,
        optional(&plan.weight)?,
        &plan.spelling,
        [true; 2],
    )?;
    let source = ItemSource {
        text: optional(&plan.text)?,
        columns: plan.items.iter().map(column).collect::<Result<_, _>>()?,
        are_whole: false,
        stop_words: plan.stop_words.clone(),
        keep: plan.keep.clone(),
        merges: plan.merges.clone(),
    };
    let items = Items::build(table, &records, &source, &Progress::default())?;
    let topics = match (optional(&plan.topic)?, source.text) {
        (Some(topic), _) => Some(Found::by_column(table, topic).into()),
        (None, Some(text)) if plan.has_topics() => {
            Some(Found::by_keywords(table, text, &plan.keywords)?)
        }
        _ => None,
    };
    let keys: Vec<Column> =
        plan.keys.iter().map(|(_, name)| column(name)).collect::<Result<_, _>>()?;
    let bins = Bins::new(&records.axis, plan.unit.ok_or_else(|| broken("the plan has no bin"))?);

    let mut counts: Map<(Time, Vec<&str>), Tally> = Map::default();
    for row in counted_rows(plan, table, &records, &items)? {
        let bin = bins.start(bins.index(records.time(row)));
        let cells: Vec<&str> = keys.iter().map(|&key| table.cell(row, key)).collect();
        let mut add = |keys, items: &[ItemId], with_total: bool| {
            let counts = counts.entry((bin, keys)).or_default();
            let items = items.iter().copied().map(Some).chain(with_total.then_some(None));
            items.for_each(|item| *counts.entry(item).or_default() += records.weight(row));
        };
        let Some(topics) = &topics else {
            add(cells, items.of_row(row), true);
            continue;
        };
        for topic in topics.of(row).iter().map(|&topic| topics.names[topic as usize].as_str()) {
            add([&cells[..], &[topic]].concat(), &[], true);
            // The model needs a topic's words, and not each group's.
            add(cells.iter().map(|_| "").chain([topic]).collect(), items.of_row(row), false);
        }
    }
    for ((bin, keys), counts) in &counts {
        for (item, &count) in counts {
            let label = item.map_or("", |item| items.label(item));
            say(Line::Count {
                bin: *bin,
                keys: keys.clone(),
                item: item_key(label),
                label,
                count,
            })?;
        }
    }
    records.diagnostics.warnings().try_for_each(|warning| say(Line::Warning { warning }))?;
    say(Line::Rows { rows: table.len(), left_out: table.len() - records.in_order.len() })
}

fn counted_rows(
    plan: &Plan,
    table: &Table,
    records: &Records,
    items: &Items,
) -> Result<Vec<Row>, Error> {
    let spelling = |filter: &Filter| {
        let is_time = table.find(&filter.column) == table.find(&plan.time);
        Spelling {
            format: plan.spelling.format.clone().filter(|_| is_time),
            ..plan.spelling.clone()
        }
    };
    let passes = match Filter::all(&plan.filters, table, spelling, &mut Diagnostics::default()) {
        // Another partition may have what this one lacks.
        Err(Error::UnknownValue { .. } | Error::NotNumbers { .. }) => return Ok(Vec::new()),
        passes => passes?,
    };
    let limit = |limit: &Option<String>| {
        limit.as_deref().map(|text| records.axis.parse("reduce", text)).transpose()
    };
    let period =
        limit(&plan.limits[0])?.unwrap_or(Time::MIN)..limit(&plan.limits[1])?.unwrap_or(Time::MAX);
    let wanted = Wanted::new(&plan.select, items);
    let is_counted = |&row: &Row| {
        period.contains(&records.time(row))
            && wanted.is_in(row)
            && passes.as_ref().is_none_or(|passes| passes[row as usize])
    };
    Ok(records.in_order.iter().copied().filter(is_counted).collect())
}
