//! Names the participant of a file that has no column for it.

use std::path::Path;

use super::folder::stem;
use super::pupil_core;
use crate::host;
use crate::input::file_name;
use crate::input::names::name_words;

/// A name of only these words says what a file holds, and not whose it is.
const CONTENT_WORDS: [&str; 12] = [
    "fixation",
    "fixations",
    "gaze",
    "positions",
    "samples",
    "events",
    "data",
    "export",
    "eye",
    "all",
    "log",
    "raw",
];

/// A name for each of `paths`: its stem, or its folders where those are what tells it from others.
pub fn participants(paths: &[&Path]) -> Vec<String> {
    let is_by_folder = |path: &Path| {
        let is_anonymous =
            name_words(stem(path)).iter().all(|word| CONTENT_WORDS.contains(&word.as_str()));
        is_anonymous || pupil_core::is_surface_file(path)
    };
    let folders: Vec<Vec<String>> =
        paths.iter().copied().filter(|path| is_by_folder(path)).map(folder_names).collect();
    let shared_start = count_shared(&folders, |names, index| names.get(index));
    let shared_end = count_shared(&folders, |names, index| names.iter().rev().nth(index));
    let name = |&path: &&Path| {
        if is_by_folder(path) {
            let names = folder_names(path);
            let distinct = names.get(shared_start..names.len().saturating_sub(shared_end));
            if let Some(distinct @ [_, ..]) = distinct {
                return distinct.join("/");
            }
            if shared_start < folders.iter().map(Vec::len).max().unwrap_or(0)
                || pupil_core::is_surface_file(path)
                || pupil_core::recording_folder(&host::files::absolute(path)).is_some()
            {
                return names.last().cloned().unwrap_or_else(|| stem(path).into());
            }
        }
        stem(path).trim_end_matches("_fixations").trim_end_matches("_all_gaze").into()
    };
    paths.iter().map(name).collect()
}

/// Down to the folder of the file's recording.
fn folder_names(path: &Path) -> Vec<String> {
    let path = host::files::absolute(path);
    let folder = pupil_core::recording_folder(&path).unwrap_or(pupil_core::export_folder(&path));
    folder.iter().map(|name| file_name(name.as_ref()).into_owned()).collect()
}

/// For how many indices from 0 all folders have the same name.
fn count_shared(
    folders: &[Vec<String>],
    name_at: impl Fn(&[String], usize) -> Option<&String>,
) -> usize {
    let Some(first) = folders.first() else { return 0 };
    let is_shared =
        |&index: &usize| folders.iter().all(|names| name_at(names, index) == name_at(first, index));
    (0..first.len()).take_while(is_shared).count()
}
