//! The table's rows as posts: each with its time, its topics and its group of leaders.

use std::cmp::Reverse;
use std::ops::Range;
use std::sync::Arc;

use super::found::Found;
use super::leaders::Leaders;
use super::settings::Settings;
use crate::analysis::{ItemSource, Items, Records};
use crate::guess::{NO_COLUMN, Role, TopicColumns};
use crate::input::times::Time;
use crate::input::{Column, Diagnostics, Error, Filter, Row, Table, reduced};
use crate::wording::{counted, fold, grouped, listed, quoted};
use crate::work::Progress;

const USUAL_TOPICS: usize = 12;
/// The terms of one fit grow with the square of this.
pub const MOST_TOPICS: usize = 30;

pub struct Posts {
    pub table: Arc<Table>,
    pub records: Arc<Records>,
    pub text: Option<Column>,
    pub author: Option<Column>,
    pub items: Option<Arc<Items>>,
    /// The largest first.
    pub topics: Vec<Arc<str>>,
    /// By row, a bit for each topic.
    memberships: Vec<u32>,
    /// Those with a topic, in order of time. There is at least one.
    pub rows: Vec<Row>,
    pub leaders: Leaders,
}

impl Posts {
    /// Writes its guesses into `settings`.
    pub fn read(
        table: Arc<Table>,
        settings: &mut Settings,
        diagnostics: &mut Diagnostics,
        progress: &Progress,
    ) -> Result<Self, Error> {
        let TopicColumns { time, text, topic, weight, group, author, influence } =
            settle(&table, settings, diagnostics)?;
        let time = time.ok_or_else(|| Error::NoTimeColumn { known: table.known_columns() })?;
        let records = Records::read(
            &table,
            time,
            weight,
            &settings.spelling(),
            [&settings.from, &settings.to].map(Option::is_some),
        )?;
        diagnostics.extend(&records.diagnostics);
        let spelling = |filter: &Filter| {
            if table.find(&filter.column) == Some(time) {
                settings.spelling()
            } else {
                Default::default()
            }
        };
        let passes = Filter::all(&settings.filters, &table, spelling, diagnostics)?;
        let limit = |option, text: &Option<String>| {
            text.as_deref().map(|text| records.axis.parse(option, text)).transpose()
        };
        let limits = limit("--from", &settings.from)?.unwrap_or(Time::MIN)
            ..limit("--to", &settings.to)?.unwrap_or(Time::MAX);
        let is_counted = |&row: &Row| {
            limits.contains(&records.time(row))
                && records.weight(row) > 0
                && passes.as_ref().is_none_or(|passes| passes[row as usize])
        };
        let mut rows: Vec<Row> = records.in_order.iter().copied().filter(is_counted).collect();
        if rows.is_empty() {
            return Err(Error::Settings(
                "no row is left to count. Check --from, --to and --where.".into(),
            ));
        }

        let found = match (topic, text) {
            (Some(column), _) => Found::by_column(&table, column).into(),
            (None, Some(text)) if !settings.topics.is_empty() => {
                Found::by_keywords(&table, text, &settings.topics)?
            }
            _ => {
                return Err(Error::Settings(format!(
                    "the posts need topics: name their column with --topic, or give a keyword file with --topics and the --text to search. The columns are {}.",
                    table.known_columns()
                )));
            }
        };
        let (topics, memberships) = keep_largest(&found, &rows, &records, settings, diagnostics)?;
        if let Some(column) = topic {
            let mut bare: Vec<Row> =
                rows.iter().copied().filter(|&row| found.of(row).is_empty()).collect();
            bare.sort_unstable();
            if !bare.is_empty() {
                diagnostics
                    .warn(format!("Left out for want of a topic: {}.", table.cite(&bare, column)));
            }
        }
        let all = rows.len() as u64;
        rows.retain(|&row| memberships[row as usize] != 0);
        if rows.is_empty() {
            return Err(Error::Settings(
                "no post has any of the topics. Check --topic, or the keywords and --text.".into(),
            ));
        } else if (rows.len() as u64) < all {
            diagnostics.guess(format!(
                "{} of {} have one of these topics. The others are not counted.",
                grouped(rows.len() as u64),
                counted(all, "row")
            ));
        }
        let columns =
            table.find(reduced::ITEM).into_iter().filter(|_| table.is_reduced()).collect();
        let source = ItemSource { text, columns, are_whole: true, ..ItemSource::default() };
        let has_words = text.is_some()
            || table.is_reduced() && rows.iter().any(|&row| records.volume(row) == 0);
        let items =
            has_words.then(|| Items::build(&table, &records, &source, progress)).transpose()?;
        let mut posts = Self {
            table,
            records,
            text,
            author,
            items,
            topics,
            memberships,
            rows,
            leaders: Leaders::default(),
        };
        posts.leaders = Leaders::find(&posts, group, influence, diagnostics)?;
        Ok(posts)
    }

    pub fn topics_of(&self, row: Row) -> impl Iterator<Item = usize> + use<> {
        crate::util::set_bits(self.memberships[row as usize].into())
    }

    pub fn within(&self, period: &Range<Time>) -> &[Row] {
        let place = |time: Time| self.rows.partition_point(|&row| self.records.time(row) < time);
        &self.rows[place(period.start)..place(period.end.max(period.start))]
    }

    /// Each topic's count.
    pub fn count(&self, rows: impl IntoIterator<Item = Row>) -> Vec<f64> {
        let mut counts = vec![0.0; self.topics.len()];
        for row in rows {
            self.topics_of(row).for_each(|topic| counts[topic] += self.records.volume(row) as f64);
        }
        counts
    }

    pub fn extent(&self) -> Range<Time> {
        self.records.time(self.rows[0])..self.records.time(self.rows[self.rows.len() - 1]) + 1
    }

    pub fn topic(&self, name: &str) -> Option<usize> {
        self.topics.iter().position(|topic| fold(topic) == fold(name))
    }
}

/// Finds the column for each role, and writes the guesses into `settings`.
pub fn settle(
    table: &Table,
    settings: &mut Settings,
    diagnostics: &mut Diagnostics,
) -> Result<TopicColumns, Error> {
    if table.is_reduced() {
        settings.time = Some(reduced::TIME.into());
        settings.weight = Some(reduced::COUNT.into());
        settings.text = Some(NO_COLUMN.into());
        diagnostics.guess(reduced::lacks("A thread's word cloud"));
    }
    let roles = TopicColumns {
        time: Role::of(table, "--time", &settings.time)?,
        text: Role::of(table, "--text", &settings.text)?,
        topic: Role::of(table, "--topic", &settings.topic)?,
        weight: Role::of(table, "--weight", &settings.weight)?,
        group: Role::of(table, "--group", &settings.group)?,
        author: Role::of(table, "--author", &settings.author)?,
        influence: Role::of(table, "--influence", &settings.influence)?,
    };
    let (columns, guesses) = roles.guess(table, !settings.topics.is_empty());
    for (name, column) in [
        (&mut settings.time, columns.time),
        (&mut settings.text, columns.text),
        (&mut settings.topic, columns.topic),
        (&mut settings.weight, columns.weight),
        (&mut settings.group, columns.group),
        (&mut settings.author, columns.author),
    ] {
        if let Some(column) = column {
            name.get_or_insert_with(|| table.name(column).into());
        }
    }
    if !guesses.is_empty() {
        let flags: Vec<String> = guesses
            .iter()
            .map(|guess| format!("{} {:?}", guess.option, table.name(guess.column)))
            .collect();
        diagnostics.guess(format!("Guessed the columns: {}", flags.join(" ")));
    }
    for column in columns.all().into_iter().flatten() {
        let lacking = table.files_lacking(column);
        if !lacking.is_empty() {
            diagnostics.warn(format!(
                "The column {} is not in {}. Give it one name in all files.",
                quoted(table.name(column)),
                listed(&lacking, 3)
            ));
        }
    }
    Ok(columns)
}

fn keep_largest(
    found: &Found,
    rows: &[Row],
    records: &Records,
    settings: &Settings,
    diagnostics: &mut Diagnostics,
) -> Result<(Vec<Arc<str>>, Vec<u32>), Error> {
    let most = settings.most_topics.unwrap_or(USUAL_TOPICS);
    if !(1..=MOST_TOPICS).contains(&most) {
        return Err(Error::Settings(format!("--most-topics must lie from 1 to {MOST_TOPICS}.")));
    }
    let (names, mut sizes) = (&found.names, vec![0; found.names.len()]);
    for &row in rows {
        found.of(row).iter().for_each(|&topic| sizes[topic as usize] += records.volume(row));
    }
    let (mut order, absent): (Vec<usize>, Vec<usize>) =
        (0..names.len()).partition(|&topic| sizes[topic] > 0);
    order.sort_by_key(|&topic| (Reverse(sizes[topic]), &names[topic]));
    let named = |topics: &[usize]| {
        listed(&topics.iter().map(|&topic| quoted(&names[topic])).collect::<Vec<_>>(), 3)
    };
    if !absent.is_empty() && settings.topic.is_none() {
        diagnostics.warn(format!("No post has a keyword of {}.", named(&absent)));
    }
    if order.len() > most {
        diagnostics.warn(format!(
            "Of {}, the largest {most} are kept, and not {}. --most-topics changes that.",
            counted(order.len() as u64, "topic"),
            named(&order[most..])
        ));
        order.truncate(most);
    }
    let mut bits = vec![0_u32; names.len()];
    order.iter().enumerate().for_each(|(bit, &topic)| bits[topic] = 1 << bit);
    let of_set: Vec<u32> = found
        .sets
        .iter()
        .map(|set| set.iter().fold(0, |all, &topic| all | bits[topic as usize]))
        .collect();
    let memberships = found.set_of_row.iter().map(|&set| of_set[set as usize]).collect();
    Ok((order.iter().map(|&topic| names[topic].as_str().into()).collect(), memberships))
}
