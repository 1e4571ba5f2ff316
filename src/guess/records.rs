//! Readings of records over time: a time, text or items, and one stream or two.

use super::name;
use super::profile::{Kind, Profile, Profiles};
use super::reading::{Reading, Shape};
use super::relations::MIN_KEY_SHARE;
use super::score::{Score, Scored, best};
use super::{Guess, NO_COLUMN, Role};
use crate::input::{Column, Error, Table};
use crate::wording::format_list;

/// Two streams must fit better than this, or else all records are shown as one.
const ONE_STREAM_FIT: f64 = 0.58;
/// Labels say less than text does, and a table with neither shows only its volume.
const ITEMS_SCORE: f64 = 0.66;
const VOLUME_SCORE: f64 = 0.2;

/// What the user has said.
#[derive(Default)]
pub struct RecordRequest<'a> {
    pub time: Option<Column>,
    pub stream: Role,
    /// The streams that were asked for by value.
    pub stream_values: &'a [&'a str],
    pub text: Role,
    pub items: Vec<Column>,
    pub bar: Role,
    pub weight: Role,
    /// Columns with other roles, which are not guessed.
    pub reserved: &'a [Option<Column>],
}

#[derive(Clone)]
pub struct RecordColumns {
    pub time: Column,
    /// None for one stream of all records.
    pub stream: Option<Column>,
    pub text: Option<Column>,
    pub items: Vec<Column>,
    pub bar: Option<Column>,
    pub weight: Option<Column>,
}

impl RecordRequest<'_> {
    fn named_columns(&self) -> Vec<Column> {
        let roles = [self.stream, self.text, self.bar, self.weight].map(Role::column);
        let single = roles.iter().chain([&self.time]).chain(self.reserved).flatten();
        single.chain(&self.items).copied().collect()
    }

    fn leaves_content_open(&self) -> bool {
        self.text == Role::Open && self.items.is_empty()
    }

    /// The columns, if there is nothing to guess.
    fn complete(&self) -> Option<RecordColumns> {
        if self.leaves_content_open() || self.stream == Role::Open || self.bar == Role::Open {
            return None;
        }
        Some(self.with_time(self.time?))
    }

    fn with_time(&self, time: Column) -> RecordColumns {
        RecordColumns {
            time,
            stream: self.stream.column(),
            text: self.text.column(),
            items: self.items.clone(),
            bar: self.bar.column(),
            weight: self.weight.column(),
        }
    }
}

impl RecordColumns {
    /// The best reading that agrees with the request.
    pub fn guess(table: &Table, request: &RecordRequest) -> Result<Self, Error> {
        if let Some(columns) = request.complete() {
            return Ok(columns);
        }
        let best = best(candidates(&Profiles::from_table(table), request), 1).pop();
        best.map(|best| best.choice)
            .ok_or_else(|| Error::NoTimeColumn { known: table.column_list() })
    }

    /// Those of its columns that the request left open.
    pub fn guesses(&self, table: &Table, request: &RecordRequest) -> Vec<Guess> {
        let named = request.named_columns();
        let items = self.items.iter().map(|&column| ("--items", Some(column)));
        let roles = [("--text", self.text), ("--stream", self.stream)];
        let mut guesses = Vec::new();
        if request.time.is_none() {
            guesses = Guess::of_time(table, self.time);
        }
        for (flag, column) in
            roles.into_iter().chain(items).chain([("--weight", self.weight), ("--bar", self.bar)])
        {
            match column {
                Some(column) if !named.contains(&column) => {
                    guesses.push(Guess::of_column(table, flag, column));
                }
                None if flag == "--stream" && request.stream == Role::Open => {
                    guesses.push(Guess { flag, value: NO_COLUMN.into() });
                }
                _ => {}
            }
        }
        guesses
    }

    fn all(&self) -> Vec<Column> {
        let single = [Some(self.time), self.stream, self.text, self.bar, self.weight];
        single.iter().flatten().chain(&self.items).copied().collect()
    }
}

pub(super) fn readings(profiles: &Profiles) -> Vec<Reading> {
    let table = profiles.table;
    let request = RecordRequest::default();
    let reading = |Scored { choice: columns, score }: Scored<RecordColumns>| {
        let items: Vec<String> = columns.items.iter().map(|&item| profiles.label(item)).collect();
        let content = match columns.text {
            Some(text) => format!("The words in {}", profiles.label(text)),
            None if items.is_empty() => "The number of rows".into(),
            None => format!("The values of {}", format_list(&items, 3)),
        };
        let split = match columns.stream {
            Some(stream) => format!("split by {}", profiles.label(stream)),
            None => "as one stream".into(),
        };
        Reading {
            shape: Shape::Records,
            summary: format!("{content} over {}, {split}", profiles.label(columns.time)),
            reason: "it has records over time",
            guesses: columns.guesses(table, &request),
            score,
        }
    };
    candidates(profiles, &request).into_iter().map(reading).collect()
}

/// Every likely time, with every likely content, as one stream and as two.
fn candidates(profiles: &Profiles, request: &RecordRequest) -> Vec<Scored<RecordColumns>> {
    let named = request.named_columns();
    let times =
        request.time.map_or_else(|| profiles.times(&named), |time| vec![Scored::certain(time)]);
    let value_column = column_with_values(profiles.table, request, &named);
    let mut candidates = Vec::new();
    for time in times {
        let mut taken = [&named[..], &[time.choice], value_column.as_slice()].concat();
        // A time of day, or a month, belongs to the dates beside it, and has no other role.
        taken.extend(profiles.time_parts(time.choice));
        let timed = Scored { choice: request.with_time(time.choice), score: time.score };
        for content in with_contents(profiles, request, &timed, &taken) {
            let taken = [&taken[..], &content.choice.all()].concat();
            let streams = match (request.stream, value_column) {
                (Role::Open, None) => streams(profiles, content.choice.time, &taken),
                (role, _) => vec![Scored::certain(role.column().or(value_column))],
            };
            for stream in streams {
                let mut candidate = content.clone();
                let columns = &mut candidate.choice;
                columns.stream = stream.choice;
                let taken = [&taken[..], stream.choice.as_slice()].concat();
                // A command that names its time keeps the bars that it has always had.
                columns.bar = request.bar.or_guess(|| profiles.bar(&taken, request.time.is_some()));
                candidate.score.include(&stream.score);
                candidates.push(candidate);
            }
        }
    }
    candidates
}

/// The reading with each likely text, each likely column of items, and neither.
fn with_contents(
    profiles: &Profiles,
    request: &RecordRequest,
    timed: &Scored<RecordColumns>,
    taken: &[Column],
) -> Vec<Scored<RecordColumns>> {
    let time = timed.choice.time;
    let doubt_rows = |reading: &mut Scored<RecordColumns>, content: Column| {
        let Some((time, content)) = profiles.get(time).zip(profiles.get(content)) else { return };
        // It stays above zero, so that a named column always gets a reading.
        let share = time.share_filled_with(content).max(1e-3);
        reading.score.doubt(share, format!("only {:.0}% of the rows have both", 100.0 * share));
    };
    let mut bare = timed.clone();
    if !request.leaves_content_open() {
        doubt_rows(
            &mut bare,
            request.text.column().or(request.items.first().copied()).unwrap_or(time),
        );
        return vec![bare];
    }
    doubt_rows(&mut bare, time);
    bare.score.doubt(VOLUME_SCORE, "it has no text or labels to show");

    let mut readings = Vec::new();
    for text in profiles.texts(taken) {
        let mut reading = timed.clone();
        reading.choice.text = Some(text.choice);
        reading.score.include(&text.score);
        // In an app's export, pictures and stickers are messages too.
        let is_hinted = profiles.hinted(&profiles.table.hints.text) == Some(text.choice);
        doubt_rows(&mut reading, if is_hinted { time } else { text.choice });
        readings.push(reading);
    }
    for items in item_lists(profiles, time, taken) {
        let mut reading = timed.clone();
        reading.score.include(&items.score);
        doubt_rows(&mut reading, time);
        reading.choice.items = items.choice;
        // A command that names its time keeps counting rows.
        if request.time.is_none() && request.weight == Role::Open {
            add_weight(profiles, &mut reading, taken);
        }
        readings.push(reading);
    }
    readings.push(bare);
    readings
}

fn item_lists(profiles: &Profiles, time: Column, taken: &[Column]) -> Vec<Scored<Vec<Column>>> {
    let table = profiles.table;
    let hinted = table.hints.items.iter().filter_map(|name| table.find(name));
    let hinted: Vec<Column> = hinted.filter(|column| !taken.contains(column)).collect();
    // The column that best names two streams is kept for them, if there are other labels.
    let speaker = streams(profiles, time, taken).swap_remove(0).choice;
    let mut lists = Vec::new();
    for Scored { choice, mut score } in profiles.items(taken) {
        score.scale(if Some(choice) == speaker { 0.8 * ITEMS_SCORE } else { ITEMS_SCORE });
        if !hinted.contains(&choice) {
            lists.push(Scored { choice: vec![choice], score });
        }
    }
    if !hinted.is_empty() {
        lists.push(Scored::certain(hinted));
    }
    lists
}

/// Where each row already counts something, counting the rows says nothing.
fn add_weight(profiles: &Profiles, reading: &mut Scored<RecordColumns>, taken: &[Column]) {
    let Some(time) = profiles.get(reading.choice.time) else { return };
    let dimensions = profiles.dimensions();
    let mut key: Vec<Column> = dimensions.iter().map(|profile| profile.column).collect();
    key.extend([time.column].iter().chain(&reading.choice.items));
    let is_count = |profile: &&Profile| {
        profile.kind == Kind::Numbers && profiles.sum_score(profile).value == 1.0
    };
    let is_counted = time.cells.clock_share < 0.5
        && !profiles.has_clock(time)
        && profiles.density(&dimensions) > 0.01
        && profiles.repeats(time)
        && profiles.key_share(&key) >= MIN_KEY_SHARE;
    if is_counted && let Some(count) = profiles.free(taken).find(is_count) {
        reading.choice.weight = Some(count.column);
        reading.score.scale(1.1);
    }
}

/// The likely stream columns and one stream of all records, the best first.
fn streams(profiles: &Profiles, time: Column, taken: &[Column]) -> Vec<Scored<Option<Column>>> {
    // The choice of streams matters less than that of the time and the text.
    let scored = |choice, fit: f64| Scored { choice, score: Score::new(0.8 + 0.2 * fit.min(1.0)) };
    let files = &profiles.files;
    let has_two_files = profiles.table.files.len() == 2;
    let mut candidates = Vec::new();
    for profile in profiles.free(taken).chain([files]) {
        let is_files = profile.column == files.column;
        let name_fit = if is_files { 0.8 } else { profiles.stream_name_fit(profile) };
        if name_fit == 0.0 {
            continue;
        }
        let [first, second] = profile.top_shares_with(profiles.get(time).unwrap_or(files));
        let balance = match profile.distinct_count {
            // An only author gives the picture a name.
            1 if name_fit >= 1.0 => 0.6 / name_fit,
            _ if second == 0.0 => 0.0,
            2 if name_fit >= 1.0 && second >= 0.05 => 0.9 + 0.2 * second,
            // A rare value, such as an account's odd post in another language, is no second stream.
            _ => (0.4 + 4.0 * second).min(0.9 + 0.2 * second),
        };
        let is_hinted = name_fit > 1.0;
        // Two files are the two streams, unless a column clearly names others.
        let fit = match (has_two_files, is_files) {
            (true, true) => 0.85,
            (true, false) if is_hinted || profile.is_numeric() => 0.8 * (first + second) * balance,
            _ => name_fit * (first + second) * balance,
        };
        let mut candidate = scored(Some(profile.column), fit);
        if first + second <= 0.8 {
            let label = profiles.label(profile.column);
            let share = 100.0 * (first + second);
            candidate
                .score
                .doubts
                .push(format!("two values of {label} hold only {share:.0}% of the rows"));
        }
        if fit > 0.2 {
            candidates.push(candidate);
        }
    }
    let mut candidates = best(candidates, 2);
    candidates.push(scored(None, ONE_STREAM_FIT));
    best(candidates, 3)
}

/// Whether two values of a column clearly make the streams.
pub(super) fn has_two_streams(profiles: &Profiles, time: Column, taken: &[Column]) -> bool {
    let stream = streams(profiles, time, taken).swap_remove(0).choice;
    let file_count = profiles.table.files.len();
    stream.is_some_and(|stream| {
        profiles.get(stream).map_or(file_count, |profile| profile.distinct_count) == 2
    })
}

/// The columns that could split the records into streams, the best first.
pub fn split_columns(table: &Table) -> Vec<Column> {
    let profiles = Profiles::from_table(table);
    let files = &profiles.files;
    let scored = profiles.columns.iter().chain([files]).filter_map(|profile| {
        let [first, second] = profile.top_shares.map(|share| share * profile.filled_share);
        let can_split = !profile.is_constant()
            && (profile.distinct_share < 0.9 || profile.distinct_count == 2)
            && !profile.name.ends_with(name::TEXT);
        let fit = profiles.stream_name_fit(profile) * (first + second).powf(0.2);
        can_split.then(|| Scored { choice: profile.column, score: Score::new(fit) })
    });
    best(scored, usize::MAX).into_iter().map(|split| split.choice).collect()
}

/// The first column with all the values that the user named, or else with one, so that the error
/// for the other lists the right column. Where no column has any, the likeliest streams.
fn column_with_values(table: &Table, request: &RecordRequest, taken: &[Column]) -> Option<Column> {
    let values = request.stream_values;
    if values.is_empty() || request.stream != Role::Open {
        return None;
    }
    let holds = |column, value: &str| {
        table.map(column, |cell| cell.eq_ignore_ascii_case(value)).contains(&true)
    };
    let free =
        || table.columns().chain([table.file_column()]).filter(|column| !taken.contains(column));
    let with_all = free().find(|&column| values.iter().all(|value| holds(column, value)));
    with_all
        .or_else(|| free().find(|&column| values.iter().any(|value| holds(column, value))))
        .or_else(|| split_columns(table).into_iter().find(|column| !taken.contains(column)))
        .or(Some(table.file_column()))
}
