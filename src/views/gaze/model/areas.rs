//! The areas of interest, after the user's merging and hiding.

use std::sync::Arc;

use crate::input::gaze::{Fixation, Recordings};
use crate::util::{Map, Set};
use crate::views::gaze::settings::{CountSettings, Outside};
use crate::wording::{match_key, natural_sort_key};

/// The area that collects the fixations outside all others.
pub const OTHER: &str = "other";

pub struct Area {
    pub name: Arc<str>,
    /// The name without the prefix that all areas share.
    pub label: Arc<str>,
    /// Does not change when other areas are hidden. None for `other`.
    pub palette_index: Option<usize>,
}

pub struct ResolvedAreas {
    /// Sorted by name, with `other` last.
    pub areas: Vec<Area>,
    /// The index into `areas` for each name in the files that is not hidden.
    pub by_source_name: Map<Arc<str>, u16>,
}

/// Merges and hides the areas of some recordings, each of one participant on one stimulus.
pub fn resolve_areas(
    recordings: &Recordings,
    count: &CountSettings,
    paths: &[&[Fixation]],
) -> ResolvedAreas {
    let source_names = source_names(recordings, count.outside, paths);
    let parents: Map<String, &str> = count
        .parents
        .iter()
        .flat_map(|(parent, children)| {
            children.iter().map(move |child| (match_key(child), &**parent))
        })
        .collect();
    let merged_name = |name: &Arc<str>| {
        parents.get(&match_key(name)).map_or(name.clone(), |&parent| parent.into())
    };
    let is_hidden =
        |name: &str| count.hidden.iter().any(|hidden| match_key(hidden) == match_key(name));

    let mut names: Vec<Arc<str>> = source_names.iter().map(merged_name).collect();
    names.sort_by_cached_key(|name| (&**name == OTHER, natural_sort_key(name), name.clone()));
    names.dedup();

    let real_names: Vec<&str> =
        source_names.iter().map(|name| &**name).filter(|name| *name != OTHER).collect();
    let prefix = shared_prefix(&real_names);
    let areas: Vec<Area> = names
        .into_iter()
        .enumerate()
        .filter(|(_, name)| !is_hidden(name))
        .map(|(index, name)| Area {
            label: name.strip_prefix(prefix).unwrap_or(&name).into(),
            palette_index: (&*name != OTHER).then_some(index),
            name,
        })
        .collect();

    let indices: Map<&Arc<str>, u16> =
        areas.iter().map(|area| &area.name).zip(0..=u16::MAX).collect();
    let by_source_name = source_names
        .into_iter()
        .filter(|name| !is_hidden(name))
        .filter_map(|name| Some((name.clone(), *indices.get(&merged_name(&name))?)))
        .collect();
    ResolvedAreas { areas, by_source_name }
}

/// The names, as in the files, of the areas that `paths` hit or that are outlined in their trials.
fn source_names(recordings: &Recordings, outside: Outside, paths: &[&[Fixation]]) -> Set<Arc<str>> {
    let hit_ids: Set<Option<u32>> =
        paths.iter().flat_map(|path| path.iter().map(|fixation| fixation.area)).collect();
    let hit = hit_ids.into_iter().filter_map(|id| match id {
        Some(id) => Some(recordings.areas[id as usize].clone()),
        None => (outside == Outside::Other).then(|| OTHER.into()),
    });
    let outlines = &recordings.outlines;
    let trials = paths.iter().flat_map(|path| path.chunk_by(|a, b| a.trial == b.trial));
    let layers: Set<usize> =
        trials.flat_map(|trial| outlines.layers_of(trial[0].trial)).copied().collect();
    let outlined = layers
        .into_iter()
        .flat_map(|index| outlines.layers[index].all())
        .map(|outline| outline.area.clone());
    hit.chain(outlined).collect()
}

/// The longest prefix of three or more names, such as `T1-Map-`, that ends at a separator and
/// leaves a word of each name.
fn shared_prefix<'a>(names: &[&'a str]) -> &'a str {
    let [first, _, _, ..] = names else { return "" };
    let is_shared = |prefix: &&str| {
        names.iter().all(|name| {
            name.strip_prefix(prefix)
                .is_some_and(|rest| rest.starts_with(char::is_alphabetic) && rest.len() > 2)
        })
    };
    let separators = first.rmatch_indices(['-', '_', '/', ':']);
    separators.map(|(index, _)| &first[..=index]).find(is_shared).unwrap_or_default()
}
