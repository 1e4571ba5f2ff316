//! Readings of topics over time: posts that each have a topic, or else counts.

use super::name::{self, is_total};
use super::profile::{Profile, Profiles};
use super::reading::{Reading, Shape};
use super::score::{Score, Scored, best};
use super::slices::Slicer;
use super::{Guess, Role, counts, records};
use crate::input::{Column, Filter, Relation, Table};
use crate::wording::{format_count, format_list};

const TOPIC_NAMES: &[&str] = &["topic", "topics", "theme", "category", "subject", "issue"];

/// One value for each role: what the user has said, or the column that has it.
#[derive(Clone, Copy, Default)]
pub struct TopicColumns<T = Option<Column>> {
    pub time: T,
    pub text: T,
    pub topic: T,
    pub weight: T,
    pub group: T,
    pub author: T,
    pub influence: T,
}

impl<T> TopicColumns<T> {
    pub fn all(self) -> [T; 7] {
        [self.time, self.text, self.topic, self.weight, self.group, self.author, self.influence]
    }
}

#[derive(Clone, Default)]
pub struct TopicReading {
    pub columns: TopicColumns,
    /// For counts in wide form: a column for each topic.
    pub series: Vec<Column>,
    /// The columns that are left out of `series`, as totals of others or as rates.
    pub left_out: Vec<Column>,
    /// They keep out totals, and all but one value of a dimension that must not be added up.
    pub filters: Vec<Filter>,
}

impl TopicReading {
    /// The best reading that agrees with the roles. With `has_topics`, keywords or series give the
    /// topics, and they need no column.
    pub fn guess(table: &Table, roles: TopicColumns<Role>, has_topics: bool) -> Self {
        let profiles = Profiles::from_table(table);
        let posts = posts(&profiles, roles, has_topics);
        // A command that names its topics and its time keeps counting rows.
        let is_named = roles.time != Role::Open && roles.topic != Role::Open;
        let TopicColumns { text, topic, .. } = posts.choice.columns;
        let has_prose = text.and_then(|text| profiles.get(text)).is_some_and(Profile::is_prose);
        let are_posts = roles.text.column().is_some() || (has_prose && topic.is_some());
        if has_topics || is_named || are_posts || table.is_reduced() {
            return posts.choice;
        }
        let mut candidates = counts::long_form(&profiles, roles);
        if roles.topic == Role::Open && roles.weight == Role::Open {
            candidates.extend(counts::wide_form(&profiles, roles.time));
        }
        candidates.push(posts.clone());
        let mut reading = best(candidates, 1).pop().unwrap_or(posts).choice;
        reading.slice(&profiles);
        reading
    }

    /// Those of its columns that `roles` left open.
    pub fn guesses(&self, table: &Table, roles: TopicColumns<Role>) -> Vec<Guess> {
        let flags =
            ["--time", "--text", "--topic", "--weight", "--group", "--author", "--influence"];
        let mut guesses = Vec::new();
        for ((flag, role), column) in flags.into_iter().zip(roles.all()).zip(self.columns.all()) {
            match (role, column) {
                (Role::Open, Some(time)) if flag == "--time" => {
                    guesses = Guess::of_time(table, time)
                }
                (Role::Open, Some(column)) => guesses.push(Guess::of_column(table, flag, column)),
                _ => {}
            }
        }
        guesses
            .extend(self.series.iter().map(|&column| Guess::of_column(table, "--series", column)));
        guesses.extend(
            self.filters.iter().map(|filter| Guess { flag: "--where", value: filter.to_string() }),
        );
        guesses
    }

    /// Keeps counts in long form from being counted twice, or added to others of another kind.
    fn slice(&mut self, profiles: &Profiles) {
        let table = profiles.table;
        let TopicColumns {
            time: Some(time), topic: Some(topic), weight: Some(weight), group, ..
        } = self.columns
        else {
            return;
        };
        let mut slicer = Slicer::new(table, [time, topic], weight, None);
        let date_parts = profiles.time_parts(time);
        for dimension in profiles
            .dimensions()
            .into_iter()
            .filter(|profile| !date_parts.contains(&profile.column))
        {
            if [Some(time), Some(topic), Some(weight), group].contains(&Some(dimension.column)) {
                continue;
            }
            let has_units = dimension.name.has("indicator measure variable metric unit element");
            self.filters.extend(slicer.slice(dimension, |value| has_units || is_total(value)));
        }
        let topics = table.categories(topic);
        let totals = topics.values.iter().filter(|(value, _)| is_total(value)).take(1);
        self.filters.extend(totals.map(|(value, _)| Filter {
            column: table.name(topic).into(),
            relation: Relation::IsNot,
            value: value.clone(),
        }));
    }
}

pub(super) fn readings(profiles: &Profiles) -> Vec<Reading> {
    let roles = TopicColumns::default();
    let mut candidates = counts::long_form(profiles, roles);
    candidates.extend(counts::wide_form(profiles, Role::Open));
    candidates.push(posts(profiles, roles, false));
    let reading = |Scored { choice: mut topics, score }: Scored<TopicReading>| {
        topics.slice(profiles);
        let label = |column: Option<Column>| column.map(|column| profiles.label(column));
        let TopicColumns { time, topic, weight, .. } = topics.columns;
        let series: Vec<String> =
            topics.series.iter().map(|&column| profiles.label(column)).collect();
        let (content, reason) = match (label(topic), label(weight)) {
            (Some(topic), Some(weight)) => {
                (format!("{weight} for each {topic}"), "it has counts over time")
            }
            (Some(topic), None) => {
                (format!("The rows for each {topic}"), "it has times, and a column of topics")
            }
            (None, _) => (format_list(&series, 3), "it has a column of counts for each topic"),
        };
        Reading {
            shape: Shape::TopicRecords,
            summary: format!("{content} over {}", label(time).unwrap_or_default()),
            reason,
            guesses: topics.guesses(profiles.table, roles),
            score,
        }
    };
    best(candidates, 2).into_iter().map(reading).collect()
}

pub(super) fn named_columns(roles: TopicColumns<Role>) -> Vec<Column> {
    roles.all().into_iter().filter_map(Role::column).collect()
}

pub(super) fn best_time(
    profiles: &Profiles,
    role: Role,
    taken: &[Column],
) -> Option<Scored<Column>> {
    match role {
        Role::Named(column) => Some(Scored::certain(column)),
        Role::Open | Role::Unused => profiles.times(taken).into_iter().next(),
    }
}

/// Each row is a post. This reading always exists, and scores zero without a time or topics.
fn posts(profiles: &Profiles, roles: TopicColumns<Role>, has_topics: bool) -> Scored<TopicReading> {
    let table = profiles.table;
    let mut taken = named_columns(roles);
    let time = best_time(profiles, roles.time, &taken);
    taken.extend(time.as_ref().map(|time| time.choice));
    let mut take = |role: Role, guess: &dyn Fn(&[Column]) -> Option<Column>| {
        let column = role.or_guess(|| guess(&taken));
        taken.extend(column);
        column
    };
    let named = |names: &[&str], taken: &[Column]| {
        names.iter().filter_map(|name| table.find(name)).find(|column| !taken.contains(column))
    };
    let text = take(roles.text, &|taken| {
        let texts = profiles.texts(&[taken, table.find("topic").as_slice()].concat());
        texts.first().map(|text| text.choice)
    });
    let topic = take(roles.topic, &|taken| named(TOPIC_NAMES, taken).filter(|_| !has_topics));
    let authors: Vec<&str> = name::AUTHOR.split(' ').collect();
    let columns = TopicColumns {
        time: time.as_ref().map(|time| time.choice),
        text,
        topic,
        weight: take(roles.weight, &|taken| named(&["count"], taken).filter(|_| text.is_none())),
        group: take(roles.group, &|taken| named(&["group"], taken)),
        author: take(roles.author, &|taken| named(&authors, taken)),
        influence: roles.influence.column(),
    };

    let mut score = Score::new(0.0);
    if let Some((time, topic)) = time.zip(topic.and_then(|topic| profiles.get(topic))) {
        score = time.score.clone();
        score.scale(if topic.name.is("topic topics") { 0.96 } else { 0.5 } * topic.filled_share);
        if !(2..=100).contains(&topic.distinct_count) {
            score.doubt(
                0.2,
                format!("it has {}", format_count(topic.distinct_count as u64, "topic")),
            );
        }
        if text.is_some()
            && records::has_two_streams(profiles, time.choice, &[time.choice, topic.column])
        {
            score.doubt(0.5, "it has two streams of text to compare");
        }
        if columns.weight.is_none() && counts::is_counted(profiles, time.choice, &[topic.column]) {
            score.doubt(0.4, "each topic has one row at a time");
        }
    }
    Scored { choice: TopicReading { columns, ..TopicReading::default() }, score }
}
