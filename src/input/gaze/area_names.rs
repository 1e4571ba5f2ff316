//! Gives the areas their final names. Spellings of one name are merged, and areas that share a
//! label and have different ids stay apart.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::Outlines;
use super::collector::{Collector, Interner};
use super::hits::{Hit, Hits};
use crate::input::Diagnostics;
use crate::util::{Map, Set};
use crate::wording::{format_list, quoted, value_key};

/// A longer id means nothing to a reader, and is replaced by a number.
const MAX_ID_LENGTH: usize = 6;

/// Indices into the labels and the ids of [`RawAreas`].
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct RawArea {
    label: u32,
    id: u32,
}

/// The areas as the files name them.
#[derive(Default)]
pub struct RawAreas {
    pub list: Vec<RawArea>,
    indices: Map<RawArea, u32>,
    labels: Interner,
    ids: Interner,
}

impl RawAreas {
    pub fn intern(&mut self, hit: Hit) -> u32 {
        let area = RawArea { label: self.labels.intern(hit.label), id: self.ids.intern(hit.id) };
        *self.indices.entry(area).or_insert_with(|| {
            self.list.push(area);
            self.list.len() as u32 - 1
        })
    }

    fn get(&self, index: u32) -> Hit<'_> {
        let RawArea { label, id } = self.list[index as usize];
        Hit { label: self.labels.name(label), id: self.ids.name(id) }
    }
}

/// Renames the outlines, and turns the fixations' hits into indices into the names that it
/// returns.
pub fn resolve(collector: &mut Collector, outlines: &mut Outlines) -> Vec<Arc<str>> {
    let Collector { pending, areas, diagnostics, .. } = collector;
    // Sets of areas that are on show together.
    let mut scenes: Vec<Set<u32>> = Vec::new();
    for layer in &outlines.layers {
        scenes.push(
            layer
                .all()
                .map(|outline| areas.intern(Hit { label: &outline.area, id: &outline.id }))
                .collect(),
        );
    }
    let mut counts: BTreeMap<u32, u64> = scenes.iter().flatten().map(|&area| (area, 0)).collect();
    let mut by_stimulus: Map<u32, Set<u32>> = Map::default();
    for trial in pending.chunk_by(|a, b| a.fixation.trial == b.fixation.trial) {
        let mut scene = Set::default();
        for item in trial {
            let Hits::Areas(hits) = &item.hits else { continue };
            for &area in hits {
                *counts.entry(area).or_default() += 1;
                scene.insert(area);
            }
        }
        by_stimulus.entry(trial[0].fixation.stimulus).or_default().extend(&scene);
        scenes.push(scene);
    }
    // No trial need hit both of two areas. If each id keeps its label, the layout never changes.
    if outlines.is_empty() {
        let has_fixed_ids = |scene: &Set<u32>| {
            let ids: Set<&str> = scene.iter().map(|&area| areas.get(area).id).collect();
            ids.len() == scene.len()
        };
        scenes.extend(by_stimulus.into_values().filter(has_fixed_ids));
    }

    let final_names = final_names(areas, &counts, &scenes, diagnostics);
    for outline in outlines.all_mut() {
        outline.area =
            final_names[&areas.intern(Hit { label: &outline.area, id: &outline.id })].clone();
    }
    let mut names = Interner::default();
    let mut new_indices: Map<u32, u32> = Map::default();
    for item in pending {
        let Hits::Areas(hits) = &mut item.hits else { continue };
        for area in hits.iter_mut() {
            let raw = *area;
            *area = *new_indices.entry(raw).or_insert_with(|| names.intern(&final_names[&raw]));
        }
        hits.sort_unstable();
        hits.dedup();
    }
    names.names
}

/// A name for each of the areas in `counts`, which has their numbers of hits.
fn final_names(
    areas: &RawAreas,
    counts: &BTreeMap<u32, u64>,
    scenes: &[Set<u32>],
    diagnostics: &mut Diagnostics,
) -> Map<u32, Arc<str>> {
    let keys: Vec<String> = areas.labels.names.iter().map(|label| value_key(label)).collect();
    let key_of = |area: u32| keys[areas.list[area as usize].label as usize].as_str();
    let shared_keys = shared_names(areas, scenes, key_of);

    // By key, and then by id where that tells areas apart.
    let mut groups: BTreeMap<&str, BTreeMap<&str, Vec<u32>>> = BTreeMap::new();
    for &area in counts.keys() {
        let id = if shared_keys.contains(key_of(area)) { areas.get(area).id } else { "" };
        groups.entry(key_of(area)).or_default().entry(id).or_default().push(area);
    }
    let mut names: Map<u32, Arc<str>> = Map::default();
    let mut merges = Vec::new();
    let mut shared_labels = BTreeSet::new();
    for by_id in groups.into_values() {
        let spellings: Vec<Vec<&str>> =
            by_id.values().map(|group| ranked_spellings(areas, counts, group)).collect();
        for (index, (id, group)) in by_id.iter().enumerate() {
            let label = spellings[index][0];
            let is_shared =
                !id.is_empty() && spellings.iter().filter(|other| other[0] == label).count() > 1;
            let name: Arc<str> = match id.len() {
                _ if !is_shared => label.into(),
                ..=MAX_ID_LENGTH => format!("{label} ({id})").into(),
                _ => format!("{label} ({})", index + 1).into(),
            };
            if is_shared {
                shared_labels.insert(label);
            }
            names.extend(group.iter().map(|&area| (area, name.clone())));
            let others = spellings[index][1..].iter();
            merges.extend(others.map(|other| format!("{} into {}", quoted(other), quoted(&name))));
        }
    }
    if !merges.is_empty() {
        diagnostics.warn(format!(
            "Merged areas that differ only in spelling: {}.",
            format_list(&merges, 3)
        ));
    }
    if !shared_labels.is_empty() {
        let labels: Vec<String> = shared_labels.iter().map(|label| quoted(label)).collect();
        diagnostics.guess(format!(
            "Several areas are labelled {}, and have their numbers added. --parent merges them.",
            format_list(&labels, 3)
        ));
    }
    names
}

/// The labels of some areas, the most often hit first.
fn ranked_spellings<'a>(
    areas: &'a RawAreas,
    counts: &BTreeMap<u32, u64>,
    group: &[u32],
) -> Vec<&'a str> {
    let mut hits: BTreeMap<&str, u64> = BTreeMap::new();
    for area in group {
        *hits.entry(areas.get(*area).label).or_default() += counts[area];
    }
    let mut spellings: Vec<&str> = hits.keys().copied().collect();
    let first_use = |label: &str| group.iter().position(|&area| areas.get(area).label == label);
    spellings.sort_by_key(|label| (std::cmp::Reverse(hits[label]), label.len(), first_use(label)));
    spellings
}

/// The names that areas with different ids have in one scene.
fn shared_names<'a>(
    areas: &RawAreas,
    scenes: &[Set<u32>],
    name_of: impl Fn(u32) -> &'a str,
) -> BTreeSet<&'a str> {
    let mut shared = BTreeSet::new();
    for scene in scenes {
        let mut ids: Map<&str, &str> = Map::default();
        for &area in scene {
            let id = areas.get(area).id;
            if !id.is_empty() && *ids.entry(name_of(area)).or_insert(id) != id {
                shared.insert(name_of(area));
            }
        }
    }
    shared
}
