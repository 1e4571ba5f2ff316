//! Matches the columns of files that have the same kind of records under different names.

use super::name;
use super::profile::Profiles;
use super::{RecordColumns, RecordRequest};
use crate::input::{Column, Source, Table};

/// More files than this are taken to come from one program.
const MAX_FILES: usize = 8;

/// The columns to rename, each with its name in the first file, so that all files have one time,
/// one text and one count of likes.
pub fn same_columns(source: &Source) -> Vec<(String, String)> {
    let previews = source.previews_by_file(MAX_FILES);
    let [first, others @ ..] = &previews[..] else { return Vec::new() };
    let has_same_names =
        |other: &Table| other.columns().all(|column| first.find(other.name(column)).is_some());
    if others.iter().all(has_same_names) {
        return Vec::new();
    }
    let Some(wanted) = role_columns(first) else { return Vec::new() };
    let mut renames = Vec::new();
    for other in others {
        let Some(found) = role_columns(other) else { continue };
        for (from, to) in found.into_iter().zip(wanted).filter_map(|(from, to)| from.zip(to)) {
            let (from, to) = (other.name(from), first.name(to));
            let rename = (from.to_owned(), to.to_owned());
            // A column that both files have means the same in both.
            if first.find(from).is_none() && other.find(to).is_none() && !renames.contains(&rename)
            {
                renames.push(rename);
            }
        }
    }
    renames
}

/// The time, the text and the likes of a table of posts.
fn role_columns(table: &Table) -> Option<[Option<Column>; 3]> {
    let columns = RecordColumns::guess(table, &RecordRequest::default()).ok()?;
    let profiles = Profiles::from_table(table);
    let is_likes = |bar: &Column| profiles.get(*bar).is_some_and(|bar| bar.name.has(name::LIKES));
    Some([Some(columns.time), columns.text, columns.bar.filter(is_likes)])
}
