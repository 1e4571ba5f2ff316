//! Tells records from the pages and chats that hold them.
//!
//! An object with a list inside is a record unless there is evidence against it: an order with its
//! lines is one record, and a page of results is not.

use serde_json::Value;

use super::lists::{self, Page, Records, total_bytes};
use crate::input::formats::exports::app;
use crate::input::names::{name_has_word, name_words};
use crate::input::times::is_date;
use crate::util::Map;

const MAX_LEVELS: usize = 3;
const SAMPLE_SIZE: usize = 100;
/// In the key of a list that holds a page's or a chat's records.
const LIST_WORDS: &[&str] = &[
    "data",
    "items",
    "results",
    "hits",
    "records",
    "rows",
    "entries",
    "docs",
    "value",
    "values",
    "children",
    "edges",
    "nodes",
    "statuses",
    "tweets",
    "posts",
    "feed",
    "messages",
    "events",
    "articles",
    "observations",
];
/// In the key of a field that is about a page, and not about its records.
const PAGING_WORDS: &[&str] = &[
    "page",
    "pages",
    "paging",
    "pagination",
    "next",
    "previous",
    "prev",
    "cursor",
    "offset",
    "limit",
    "more",
    "meta",
    "took",
    "scroll",
    "retrieved",
    "fetched",
    "etag",
    "twarc",
    "includes",
];
const TIME_WORDS: &[&str] = &[
    "time",
    "timestamp",
    "date",
    "datetime",
    "created",
    "published",
    "ts",
    "year",
    "month",
    "day",
    "step",
];
const TEXT_WORDS: &[&str] = &["text", "body", "content", "contents", "message", "selftext"];

/// Replaces pages and other containers by the records in them.
pub fn innermost(mut records: Records) -> Records {
    for _ in 0..MAX_LEVELS {
        let sample: Vec<&str> = records.texts().take(SAMPLE_SIZE).collect();
        let Some(keys) = inner_list(&sample) else { break };
        records = descend(records, &keys);
    }
    records
}

/// The keys that lead from each of `parents` to its records. None if they are records themselves.
fn inner_list(parents: &[&str]) -> Option<Vec<String>> {
    if app::detect(parents.iter().copied()).is_some() {
        return None;
    }
    let mut by_keys: Map<Vec<String>, Vec<&str>> = Map::default();
    for list in parents.iter().flat_map(|parent| lists::lists_in(parent)) {
        by_keys.entry(list.keys).or_default().extend(list.records);
    }
    let (keys, children) =
        by_keys.into_iter().max_by_key(|(keys, records)| (total_bytes(records), keys.clone()))?;
    let parent = Evidence::of(parents, 0);
    if parent.has_prose {
        return None;
    }
    let child = Evidence::of(&children, 1);
    let is_named_as_list = keys.last().is_some_and(|key| name_has_word(key, LIST_WORDS));
    let is_page = is_named_as_list && parents.iter().take(5).any(|text| has_paging_key(text));
    let is_most = total_bytes(&children) * 2 > total_bytes(parents);
    let holds_records = match (parent.has_time, child.has_time) {
        (false, true) => is_most || is_named_as_list,
        (true, true) => is_page || (is_named_as_list && child.has_text && !parent.has_text),
        (false, false) => is_page || (is_named_as_list && is_most),
        (true, false) => false,
    };
    (holds_records || app::detect(children.iter().copied()).is_some()).then_some(keys)
}

fn descend<'a>(outer: Records<'a>, keys: &[String]) -> Records<'a> {
    let path = [&outer.path].into_iter().filter(|path| !path.is_empty()).chain(keys);
    let path = path.map(String::as_str).collect::<Vec<_>>().join(".");
    let mut inner =
        Records { path, pages: Vec::new(), has_parent_columns: true, strays: outer.strays };
    for outer_page in outer.pages {
        for parent in outer_page.records {
            let records = match lists::value_at(parent, keys) {
                Some(list) if list.starts_with('[') => lists::elements(list),
                Some(record) if record.starts_with('{') => vec![record],
                Some("null") => continue,
                _ if is_empty_page(parent) => continue,
                _ => {
                    inner.strays.push(parent);
                    continue;
                }
            };
            let mut page = Page::new(parent, records);
            let holds_list = |key: &String| keys.first() == Some(key);
            page.parent.retain(|key, _| !is_paging_key(key) && !holds_list(key));
            set_times_apart(&mut page.parent);
            if outer.has_parent_columns {
                for (key, value) in &outer_page.parent {
                    page.parent.entry(key).or_insert_with(|| value.clone());
                }
            }
            inner.pages.push(page);
        }
    }
    inner.strays.sort_by_key(|stray| stray.as_ptr());
    inner
}

/// Moves a parent's times under `parent`, so that they do not pass for its records' own.
fn set_times_apart(fields: &mut serde_json::Map<String, Value>) {
    let rename = |(key, value): (String, Value)| {
        (if is_time(&key, &value) { format!("parent.{key}") } else { key }, value)
    };
    *fields = std::mem::take(fields).into_iter().map(rename).collect();
}

/// What the first few of some objects have among their plain fields.
#[derive(Default)]
struct Evidence {
    has_time: bool,
    has_text: bool,
    /// A text that is longer than a status such as "OK".
    has_prose: bool,
}

impl Evidence {
    /// `depth` is how many levels of inner objects count.
    fn of(objects: &[&str], depth: usize) -> Self {
        let mut evidence = Self::default();
        for object in objects.iter().take(10) {
            evidence.add(&lists::plain_fields(&lists::fields(object), depth));
        }
        evidence
    }

    fn add(&mut self, fields: &serde_json::Map<String, Value>) {
        for (key, value) in fields.iter().filter(|(key, _)| !is_paging_key(key)) {
            if let Value::Object(inner) = value {
                self.add(inner);
                continue;
            }
            self.has_time |= is_time(key, value);
            if let Value::String(text) = value
                && name_words(key).last().is_some_and(|word| TEXT_WORDS.contains(&word.as_str()))
            {
                self.has_text = true;
                self.has_prose |= text.len() > 30;
            }
        }
    }
}

fn is_time(key: &str, value: &Value) -> bool {
    name_has_word(key, TIME_WORDS)
        || value.as_str().is_some_and(|text| (8..40).contains(&text.len()) && is_date(text))
}

fn is_paging_key(key: &str) -> bool {
    name_has_word(key, PAGING_WORDS) || key.ends_with("_metadata")
}

pub fn has_paging_key(object: &str) -> bool {
    lists::fields(object).iter().any(|field| is_paging_key(&field.key))
}

/// Such as the last page of a search: `{"meta": {"result_count": 0}}`.
pub fn is_empty_page(object: &str) -> bool {
    let fields = lists::fields(object);
    let is_empty_list = |field: &lists::Field| {
        name_has_word(&field.key, LIST_WORDS)
            && field.value.strip_prefix('[').is_some_and(|rest| rest.trim_start() == "]")
    };
    let has_list = |field: &lists::Field| field.value.starts_with('[') && !is_empty_list(field);
    let is_only_paging = !fields.is_empty() && fields.iter().all(|field| is_paging_key(&field.key));
    is_only_paging || (fields.iter().any(is_empty_list) && !fields.iter().any(has_list))
}

/// Whether the object has a time or a text of its own.
pub fn is_record(object: &str) -> bool {
    let evidence = Evidence::of(&[object], 0);
    evidence.has_time || evidence.has_prose
}

pub fn is_app_record(object: &str) -> bool {
    app::detect([object].into_iter()).is_some()
}

pub fn have_times(records: &[&str]) -> bool {
    Evidence::of(records, 1).has_time
}

pub fn has_times(records: &Records) -> bool {
    let sample: Vec<&str> = records.texts().take(SAMPLE_SIZE).collect();
    have_times(&sample) || leads_to_app(&sample)
}

/// Whether these are a known app's records, or hold them.
pub fn leads_to_app(objects: &[&str]) -> bool {
    let sample = Records::of(objects.iter().take(SAMPLE_SIZE).copied().collect());
    app::detect(innermost(sample).texts()).is_some()
}
