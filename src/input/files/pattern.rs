//! Expands a path with placeholders, such as `runs/{name}/scores.csv`, into the files that match.

use std::path::{Path, PathBuf};

use super::file_name;
use crate::host;

/// The files that match a path in which each `{placeholder}` stands for any text, sorted.
pub fn expand_pattern(pattern: &Path) -> Vec<PathBuf> {
    let mut paths = vec![PathBuf::new()];
    for component in pattern.components() {
        paths = match component.as_os_str().to_str() {
            Some(name_pattern) if name_pattern.contains('{') => paths
                .into_iter()
                .flat_map(entries)
                .filter(|path| name_matches(name_pattern, &file_name(path)))
                .collect(),
            _ => paths.into_iter().map(|folder| folder.join(component)).collect(),
        };
    }
    paths.retain(|path| host::files::is_file(path));
    paths.sort();
    paths
}

/// An empty `folder` is the current one. Its entries get no `./` prefix.
fn entries(folder: PathBuf) -> impl Iterator<Item = PathBuf> {
    let paths = host::files::list(&Path::new(".").join(&folder)).unwrap_or_default();
    paths.into_iter().filter_map(move |path| Some(folder.join(path.file_name()?)))
}

/// A placeholder matches one character or more.
fn name_matches(pattern: &str, name: &str) -> bool {
    let Some((prefix, suffix)) = split_at_placeholder(pattern) else { return pattern == name };
    let Some(rest) = name.strip_prefix(prefix) else { return false };
    (1..=rest.len()).filter_map(|start| rest.get(start..)).any(|tail| name_matches(suffix, tail))
}

/// The text before and after the first placeholder.
fn split_at_placeholder(pattern: &str) -> Option<(&str, &str)> {
    let (prefix, rest) = pattern.split_once('{')?;
    let (_, suffix) = rest.split_once('}')?;
    Some((prefix, suffix))
}
