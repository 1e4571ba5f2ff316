//! Finds the lists of records in a JSON document, without parsing the records.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use serde_json::Value;
use serde_json::value::RawValue;

use super::nesting;
use crate::util::{Map, Set};

/// How many levels of objects are searched for a list of records.
const MAX_SEARCH_DEPTH: usize = 4;
/// Where APIs put what their records refer to, which may be larger than the records.
const SIDE_KEYS: [&str; 3] = ["includes", "included", "errors"];

/// The records of a file, in its order.
#[derive(Default)]
pub struct Records<'a> {
    /// The dotted keys that lead to them. Empty for the root.
    pub path: String,
    pub pages: Vec<Page<'a>>,
    /// Whether the pages' parents differ, so that their fields are worth columns.
    pub has_parent_columns: bool,
    /// The objects beside the pages that have no list at `path`, and are not just empty pages.
    pub strays: Vec<&'a str>,
}

/// The records of one list, with what surrounds them.
#[derive(Default)]
pub struct Page<'a> {
    /// The unparsed text of each record.
    pub records: Vec<&'a str>,
    /// The plain fields of the objects around the list, such as a chat's name.
    pub parent: serde_json::Map<String, Value>,
    /// The users that the page lists apart from its records, by id.
    pub users: Map<String, &'a str>,
}

impl<'a> Records<'a> {
    pub fn of(records: Vec<&'a str>) -> Self {
        Self { pages: vec![Page { records, ..Page::default() }], ..Self::default() }
    }

    pub fn texts(&self) -> impl Iterator<Item = &'a str> {
        self.pages.iter().flat_map(|page| page.records.iter().copied())
    }
}

impl<'a> Page<'a> {
    /// `holder` is an object that has the records somewhere inside it.
    pub fn new(holder: &'a str, records: Vec<&'a str>) -> Self {
        let fields = fields(holder);
        let includes = fields.iter().find(|field| field.key == "includes");
        let users = includes.and_then(|includes| value_at(includes.value, &["users"]));
        let with_id =
            |user: &'a str| Some((value_at(user, &["id"])?.trim_matches('"').to_owned(), user));
        let users = users.map(elements).unwrap_or_default().into_iter().filter_map(with_id);
        Self { records, parent: plain_fields(&fields, 1), users: users.collect() }
    }
}

pub struct Field<'a> {
    pub key: String,
    pub value: &'a str,
}

/// An object's fields in the order of the text. Any other value has none.
pub fn fields(object: &str) -> Vec<Field<'_>> {
    if !object.starts_with('{') {
        return Vec::new();
    }
    let by_key: BTreeMap<String, &RawValue> = serde_json::from_str(object).unwrap_or_default();
    let mut fields: Vec<Field> =
        by_key.into_iter().map(|(key, value)| Field { key, value: value.get() }).collect();
    fields.sort_by_key(|field| field.value.as_ptr());
    fields
}

pub fn elements(array: &str) -> Vec<&str> {
    let values: Vec<&RawValue> = serde_json::from_str(array).unwrap_or_default();
    values.into_iter().map(RawValue::get).collect()
}

pub fn value_at<'a>(object: &'a str, keys: &[impl AsRef<str>]) -> Option<&'a str> {
    keys.iter().try_fold(object, |object, key| {
        let field = fields(object).into_iter().find(|field| field.key == key.as_ref())?;
        Some(field.value)
    })
}

/// The fields that are not lists, with those of objects down to `depth` more levels.
pub fn plain_fields(all: &[Field], depth: usize) -> serde_json::Map<String, Value> {
    let parse = |value: &str| match value.as_bytes().first() {
        Some(b'[') => None,
        Some(b'{') => Some(plain_fields(&fields(value), depth.checked_sub(1)?).into()),
        _ => serde_json::from_str(value).ok(),
    };
    all.iter().filter_map(|field| Some((field.key.clone(), parse(field.value)?))).collect()
}

pub fn total_bytes(texts: &[&str]) -> usize {
    texts.iter().map(|text| text.len()).sum()
}

fn are_mostly_objects(values: &[&str]) -> bool {
    values.iter().filter(|value| value.starts_with('{')).count() * 2 > values.len()
}

/// Where pages are bare arrays of records, replaces each by its records. A page's own header, as
/// in `[{"page": 1}, […]]`, is dropped.
pub fn spread(values: Vec<&str>) -> Vec<&str> {
    let is_page = |value: &str| {
        value.strip_prefix('[').is_some_and(|rest| rest.trim_start().starts_with('{'))
    };
    let page_bytes: usize = values.iter().filter(|value| is_page(value)).map(|v| v.len()).sum();
    if page_bytes * 2 <= total_bytes(&values) {
        return values;
    }
    let mut records = Vec::new();
    for value in values {
        if value.starts_with('[') && serde_json::from_str::<&RawValue>(value).is_ok() {
            records.extend(elements(value));
        } else if !nesting::has_paging_key(value) {
            records.push(value);
        }
    }
    spread(records)
}

/// An array that consists mostly of objects.
pub struct List<'a> {
    /// The keys that lead to it.
    pub keys: Vec<String>,
    /// The object that has the last key.
    holder: &'a str,
    pub records: Vec<&'a str>,
}

/// The lists inside an object, in the order of the text. Lists inside lists are not searched.
pub fn lists_in(object: &str) -> Vec<List<'_>> {
    let mut lists = Vec::new();
    add_lists(object, &[], &mut lists);
    lists
}

fn add_lists<'a>(holder: &'a str, outer_keys: &[String], lists: &mut Vec<List<'a>>) {
    let fields = fields(holder);
    let has_data = fields.iter().any(|field| field.key == "data");
    for Field { key, value } in fields {
        if !value.starts_with(['[', '{']) || (has_data && SIDE_KEYS.contains(&key.as_str())) {
            continue;
        }
        let keys = [outer_keys, &[key]].concat();
        if value.starts_with('[') {
            let records = elements(value);
            if are_mostly_objects(&records) {
                lists.push(List { keys, holder, records });
            }
        } else if keys.len() < MAX_SEARCH_DEPTH {
            add_lists(value, &keys, lists);
        }
    }
}

/// The records of one document: those of its main list, and of the lists like it.
pub fn find(root: &str) -> Option<Records<'_>> {
    if root.starts_with('[') {
        let records = spread(elements(root));
        return are_mostly_objects(&records).then(|| Records::of(records));
    }
    if nesting::is_app_record(root) {
        return Some(Records::of(vec![root]));
    }
    listed_records(root).or_else(|| keyed_records(root))
}

/// Records that are stored under their ids, as in `{"posts": {"a1": {…}, "a2": {…}}}`.
fn keyed_records(root: &str) -> Option<Records<'_>> {
    let mut keys = Vec::new();
    let mut holder = root;
    while keys.len() < MAX_SEARCH_DEPTH {
        let largest =
            fields(holder).into_iter().find(|field| field.value.len() * 2 > root.len())?;
        keys.push(largest.key);
        holder = largest.value;
        let entries = fields(holder);
        let records: Vec<&str> = entries.iter().map(|entry| entry.value).collect();
        if records.len() > 2
            && records.iter().all(|record| record.starts_with('{'))
            && are_alike(&field_names(&records[..1]), &field_names(&records[1..2]))
            && nesting::have_times(&records)
        {
            let mut found =
                Records { path: keys.join("."), has_parent_columns: true, ..Records::default() };
            for Field { key, value } in entries {
                let parent = [("key".to_owned(), key.into())].into_iter().collect();
                found.pages.push(Page { records: vec![value], parent, ..Page::default() });
            }
            return Some(found);
        }
    }
    None
}

fn listed_records(root: &str) -> Option<Records<'_>> {
    let lists = lists_in(root);
    let mut by_size: Vec<&List> = lists.iter().collect();
    by_size.sort_by_cached_key(|list| Reverse(total_bytes(&list.records)));
    let of_app = by_size.iter().take(8).find(|list| nesting::leads_to_app(&list.records));
    let main = of_app.or(by_size.first())?;
    let main_keys = field_names(&main.records);
    let is_nested_table = of_app.is_some() || nesting::have_times(&main.records);
    let is_like_main = |list: &&List| {
        let is_beside = list.holder.as_ptr() == main.holder.as_ptr();
        let is_parallel = is_nested_table
            && list.keys.len() == main.keys.len()
            && differing_keys(list, main).count() == 1
            && !nesting::is_record(list.holder);
        (is_beside || is_parallel) && are_alike(&field_names(&list.records), &main_keys)
    };
    let alike: Vec<&List> =
        lists.iter().filter(|list| list.keys == main.keys || is_like_main(list)).collect();
    // A small list inside one of many records is not the table.
    let bytes: usize = alike.iter().map(|list| total_bytes(&list.records)).sum();
    let is_table = of_app.is_some() || bytes * 4 > root.len() || root.len() < 1000;
    is_table.then(|| combine(root, main, &alike))
}

/// With several lists, a column `list` tells them apart.
fn combine<'a>(root: &'a str, main: &List<'a>, lists: &[&List<'a>]) -> Records<'a> {
    let Some(other) = lists.iter().find(|list| list.keys != main.keys) else {
        let pages = vec![Page::new(root, main.records.clone())];
        return Records { path: main.keys.join("."), pages, ..Records::default() };
    };
    let level = differing_keys(other, main).next().unwrap_or(0);
    let page = |list: &&List<'a>| {
        let mut page = if level + 1 < list.keys.len() && list.holder.as_ptr() != root.as_ptr() {
            Page::new(list.holder, list.records.clone())
        } else {
            Page { records: list.records.clone(), ..Page::default() }
        };
        page.parent.insert("list".into(), list.keys[level].clone().into());
        page
    };
    let mut keys = main.keys.clone();
    keys[level] = "*".into();
    let pages = lists.iter().map(page).collect();
    Records { path: keys.join("."), pages, has_parent_columns: true, strays: Vec::new() }
}

fn differing_keys(a: &List, b: &List) -> impl Iterator<Item = usize> {
    (0..a.keys.len().min(b.keys.len())).filter(|&level| a.keys[level] != b.keys[level])
}

/// Those of the first few records.
pub fn field_names(records: &[&str]) -> Set<String> {
    records.iter().take(5).flat_map(|record| fields(record)).map(|field| field.key).collect()
}

fn are_alike(a: &Set<String>, b: &Set<String>) -> bool {
    a.intersection(b).count() * 10 >= a.union(b).count() * 7
}
