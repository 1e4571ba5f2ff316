//! Describes an app's JSON records as data: how to tell them, and which columns they get.
//!
//! To add an app, write an [`App`] and list it in `APPS`. Its records may lie in any list or page.

use serde_json::Value;

use super::{Notices, chats, social, text_hints, time_text};
use crate::input::formats::json::{Page, cell_text};
use crate::input::table::{Hints, TablePart};
use crate::util::{Map, Set};

/// The first that fits is taken.
const APPS: &[App] = &[
    social::TWITTER_V1,
    social::TWITTER_V2,
    App { root: "data", ..social::TWITTER_V2 },
    social::MASTODON_OUTBOX,
    social::MASTODON_STATUSES,
    social::BLUESKY_FEED,
    App { root: "thread", drops_root: true, ..social::BLUESKY_FEED },
    social::BLUESKY_POSTS,
    social::BLUESKY_RECORDS,
    App { root: "value", ..social::BLUESKY_RECORDS },
    social::BLUESKY_JETSTREAM,
    social::REDDIT,
    social::REDDIT_LISTING,
    chats::TELEGRAM,
    chats::MESSENGER,
    chats::MESSENGER_ENCRYPTED,
    chats::DISCORD,
    chats::DISCORD_PACKAGE,
    chats::SLACK,
];
const SAMPLE_RECORDS: usize = 200;
const SAMPLE_BYTES: usize = 1 << 18;

/// A test of the field at a dotted path. A null field counts as absent.
pub enum Test {
    Has(&'static str),
    Lacks(&'static str),
    Is(&'static str, &'static [&'static str]),
    StartsWith(&'static str, &'static str),
    Any(&'static [Test]),
}

/// What [`App::clean`] made of a record.
#[derive(PartialEq)]
pub enum Cleaned {
    Record,
    /// A record from whose text the app's own words were removed.
    Reworded,
    Notice,
}

pub struct App {
    /// For messages: "a Telegram export".
    pub name: &'static str,
    pub record_noun: &'static str,
    /// The key under which each record has its fields, if any. All paths start below it.
    pub root: &'static str,
    /// Whether the columns are named without the root.
    pub drops_root: bool,
    /// A record of this app passes all of these.
    pub signature: &'static [Test],
    /// An entry that passes any of these is skipped.
    pub notices: &'static [Test],
    pub notice_example: &'static str,
    /// Adds to a whole record what its page lists apart from it.
    pub join: fn(&mut Value, &Page),
    /// Mends a record's fields before its columns are filled.
    pub clean: fn(&mut Value) -> Cleaned,
    /// Columns to add, each from the first of its paths that is filled. `parent.` leads to the
    /// object around the records.
    pub columns: &'static [(&'static str, &'static [&'static str])],
    /// Mends the text of each added column.
    pub decode: fn(String) -> String,
    pub text_column: &'static str,
    /// The first test that a record passes gives its `kind`, and otherwise it is a post.
    pub kinds: &'static [(&'static str, Test)],
    /// The first of these columns that has several values tells the streams apart.
    pub streams: &'static [&'static str],
    /// The path to a list of further records inside a record.
    pub replies: Option<&'static str>,
}

/// The defaults for posts and for chats.
pub const POSTS: App = App {
    name: "",
    record_noun: "post",
    root: "",
    drops_root: false,
    signature: &[],
    notices: &[],
    notice_example: "deletions",
    join: |_, _| {},
    clean: |_| Cleaned::Record,
    columns: &[],
    decode: |text| text,
    text_column: "text",
    kinds: &[],
    streams: &["author", "kind"],
    replies: None,
};
pub const CHAT: App =
    App { record_noun: "message", notice_example: "who joined", streams: &["sender"], ..POSTS };

pub enum Entry {
    Notice,
    Record { cells: Vec<(&'static str, String)>, fields: Value, is_reworded: bool },
}

impl Entry {
    pub fn plain(fields: Value) -> Self {
        Self::Record { cells: Vec::new(), fields, is_reworded: false }
    }
}

/// The app that the first of these records are from.
pub fn detect<'a>(records: impl Iterator<Item = &'a str>) -> Option<&'static App> {
    let mut bytes = 0;
    let small = records.take(SAMPLE_RECORDS).filter(|record| record.len() < SAMPLE_BYTES);
    let bounded = small.take_while(|record| {
        bytes += record.len();
        bytes < SAMPLE_BYTES
    });
    let sample: Vec<Value> = bounded.filter_map(|text| serde_json::from_str(text).ok()).collect();
    APPS.iter().find(|app| {
        let fields = || sample.iter().map(|record| app.fields(record));
        let known = fields().filter(|fields| app.has_signature(fields) || app.is_notice(fields));
        fields().any(|fields| app.has_signature(fields)) && known.count() * 2 > sample.len()
    })
}

/// Null if there is no such field. A number in the path picks from a list.
pub fn field<'a>(record: &'a Value, path: &str) -> &'a Value {
    path.split('.').fold(record, |value, key| match value {
        Value::Array(items) => {
            key.parse().ok().and_then(|index: usize| items.get(index)).unwrap_or(&Value::Null)
        }
        _ => &value[key],
    })
}

pub fn field_mut<'a>(record: &'a mut Value, path: &str) -> Option<&'a mut Value> {
    path.split('.').try_fold(record, |value, key| value.get_mut(key))
}

/// Replaces the text at `path`, if there is one.
pub fn rewrite(record: &mut Value, path: &str, change: impl FnOnce(&str) -> String) {
    if let Some(Value::String(text)) = field_mut(record, path) {
        *text = change(text);
    }
}

impl Test {
    fn passes(&self, record: &Value) -> bool {
        match *self {
            Self::Has(path) => !field(record, path).is_null(),
            Self::Lacks(path) => field(record, path).is_null(),
            Self::Is(path, values) => match field(record, path) {
                Value::Array(_) | Value::Object(_) => false,
                scalar => values.contains(&&*cell_text(scalar)),
            },
            Self::Any(tests) => tests.iter().any(|test| test.passes(record)),
            Self::StartsWith(path, start) => {
                field(record, path).as_str().is_some_and(|text| text.starts_with(start))
            }
        }
    }
}

impl App {
    fn fields<'a>(&self, record: &'a Value) -> &'a Value {
        if self.root.is_empty() { record } else { &record[self.root] }
    }

    fn has_signature(&self, fields: &Value) -> bool {
        self.signature.iter().all(|test| test.passes(fields))
    }

    fn is_notice(&self, fields: &Value) -> bool {
        self.notices.iter().any(|test| test.passes(fields))
    }

    /// The record, and then its replies.
    pub fn entries(&self, record: Value, page: &Page) -> Vec<Entry> {
        let mut entries = Vec::new();
        let mut pending = vec![record];
        while let Some(mut record) = pending.pop() {
            let root = if self.root.is_empty() { None } else { record.get_mut(self.root) };
            let fields = match root {
                Some(fields) => fields,
                None => &mut record,
            };
            let replies = self.replies.and_then(|path| field_mut(fields, path)).map(Value::take);
            if let Some(Value::Array(replies)) = replies {
                pending.extend(replies.into_iter().filter(Value::is_object).rev());
            }
            entries.push(self.entry(record, page));
        }
        entries
    }

    fn entry(&self, mut record: Value, page: &Page) -> Entry {
        let is_wrapped = !self.root.is_empty() && record[self.root].is_object();
        (self.join)(&mut record, page);
        let fields = if is_wrapped { &mut record[self.root] } else { &mut record };
        if self.is_notice(fields) {
            return Entry::Notice;
        }
        let cleaned = (self.clean)(fields);
        if cleaned == Cleaned::Notice {
            return Entry::Notice;
        }
        let cells = self.cells(fields, page);
        if is_wrapped && self.drops_root {
            record = record[self.root].take();
        }
        if let Value::Object(own) = &mut record {
            let is_replaced = |key: &str| cells.iter().any(|(name, _)| *name == key);
            own.retain(|key, value| value.is_object() || !is_replaced(key));
        }
        Entry::Record { cells, fields: record, is_reworded: cleaned == Cleaned::Reworded }
    }

    fn cells(&self, fields: &Value, page: &Page) -> Vec<(&'static str, String)> {
        let text_at = |path: &&str| {
            let value = match path.strip_prefix("parent.") {
                Some(path) => match path.split_once('.') {
                    Some((key, rest)) => field(page.parent.get(key)?, rest),
                    None => page.parent.get(path)?,
                },
                None => field(fields, path),
            };
            let is_scalar = !value.is_object() && !value.is_array();
            is_scalar.then(|| cell_text(value).into_owned()).filter(|text| !text.is_empty())
        };
        let has_own = |name: &str| self.root.is_empty() && text_at(&name).is_some();
        let mut cells = Vec::new();
        for &(name, paths) in self.columns {
            // A field of the record's own keeps its name, unless it is one of the sources.
            if !paths.contains(&name) && has_own(name) {
                continue;
            }
            let text = paths.iter().find_map(text_at).unwrap_or_default();
            cells.push((name, if name == "time" { time_text(&text) } else { (self.decode)(text) }));
        }
        if !self.kinds.is_empty() && !has_own("kind") {
            let kind = self.kinds.iter().find(|(_, test)| test.passes(fields));
            cells.push(("kind", kind.map_or("post", |(kind, _)| kind).into()));
        }
        cells
    }
}

/// What a file's entries show about it.
#[derive(Default)]
pub struct Summary {
    notices: Notices,
    /// The first value of each column that may tell streams apart.
    first_values: Map<&'static str, String>,
    varied: Set<&'static str>,
}

impl Summary {
    pub fn add(&mut self, app: &App, entry: &Entry) {
        let Entry::Record { cells, is_reworded, .. } = entry else {
            self.notices.skipped += 1;
            return;
        };
        self.notices.reworded += u64::from(*is_reworded);
        for (name, cell) in cells.iter().filter(|(name, _)| app.streams.contains(name)) {
            if !cell.is_empty()
                && self.first_values.entry(name).or_insert_with(|| cell.clone()) != cell
            {
                self.varied.insert(name);
            }
        }
    }

    /// Sets the part's hints, and reports the notices.
    pub fn describe(&self, app: &App, part: &mut TablePart) {
        let streams = || app.streams.iter();
        let varied = streams().find(|name| self.varied.contains(*name));
        let stream = varied.or(streams().find(|name| self.first_values.contains_key(*name)));
        part.hints = Hints {
            text: Some(app.text_column.into()),
            stream: stream.map(|name| name.to_string()),
            ..text_hints(app.record_noun, "")
        };
        self.notices.report(part, app.notice_example);
    }
}
