//! Reads which areas a row's gaze hit, in each vendor's notation.

use super::headers::name_key;
use super::hit_columns::{HitColumn, Notation, flag};
use super::roles::ColumnRoles;
use super::synonyms::{LOST_AREAS, LOST_WORDS};
use super::{QUOTED_DOT, cell_or_empty};
use crate::input::{Column, Diagnostics, Row, Table};
use crate::util::Set;
use crate::wording::{format_list, quoted};

/// With more areas than this, they may be the words of a text, and "lost" one of them.
const MAX_AREAS_WITHOUT_WORDS: usize = 20;

/// An area as a file names it.
#[derive(Clone, Copy)]
pub struct Hit<'a> {
    pub label: &'a str,
    /// Tells areas with one label apart. Empty if the file has no such numbers.
    pub id: &'a str,
}

impl<'a> Hit<'a> {
    pub fn new(label: &'a str) -> Self {
        Self { label, id: "" }
    }
}

/// Where a row says that the gaze was. `A` stands for an area.
#[derive(Clone, PartialEq, Hash)]
pub enum Hits<A> {
    /// The export has no areas, or tracking was lost. A point may still tell.
    Unknown,
    /// A saccade, which takes up time and is no fixation.
    Moving,
    /// Off the surface on which the areas lie.
    Outside,
    /// Empty if the gaze was in none.
    Areas(Vec<A>),
}

pub struct HitReader<'a> {
    table: &'a Table,
    roles: &'a ColumnRoles,
    /// For Gazepoint: see [`hyphenated_pairs`].
    hyphenated: Set<[&'a str; 2]>,
    /// The cells of the area column that say that tracking was lost, or that the eye moved.
    lost: Vec<&'a str>,
    moving: Vec<&'a str>,
}

impl<'a> HitReader<'a> {
    pub fn new(table: &'a Table, roles: &'a ColumnRoles, diagnostics: &mut Diagnostics) -> Self {
        let cells: Set<&str> = match roles.area {
            Some(column) if !roles.has_states => {
                (0..table.len() as Row).map(|row| table.cell(row, column)).collect()
            }
            _ => Set::default(),
        };
        let allows_words = !roles.vendor.is_known() && cells.len() <= MAX_AREAS_WITHOUT_WORDS;
        let matching = |names: &[&str], words: &[&str]| {
            let mut found: Vec<&str> = cells.iter().copied().collect();
            found.retain(|cell| {
                let key = name_key(cell);
                names.contains(&&*key) || (allows_words && words.contains(&&*key))
            });
            found.sort_unstable();
            found
        };
        let lost = matching(LOST_AREAS, LOST_WORDS);
        let moving = matching(&[], &["saccade"]);
        for (values, meaning) in [(&lost, "lost tracking"), (&moving, "no fixation")] {
            let values: Vec<String> = values.iter().map(|value| quoted(value)).collect();
            if !values.is_empty() {
                let values = format_list(&values, 3);
                diagnostics.guess(format!("Took {values} as {meaning}, and not as an area."));
            }
        }
        let has_hyphens = roles.vendor.separators == ['-'];
        let hyphenated = if has_hyphens { hyphenated_pairs(&cells) } else { Set::default() };
        Self { table, roles, hyphenated, lost, moving }
    }

    pub fn read(&self, row: Row, stimulus: &str) -> Hits<Hit<'a>> {
        if !self.roles.hits.is_empty() {
            self.read_hit_columns(row, stimulus)
        } else if let Some(column) = self.roles.area {
            self.read_area_cell(row, column)
        } else {
            Hits::Unknown
        }
    }

    fn read_hit_columns(&self, row: Row, stimulus: &str) -> Hits<Hit<'a>> {
        let columns = self.roles.hits.iter();
        let value = |hit: &HitColumn| flag(self.table.cell(row, hit.column));
        if columns.clone().all(|hit| hit.notation == Notation::Plain && value(hit).is_none()) {
            return Hits::Unknown;
        }
        let hit = columns.filter(|hit| value(hit) == Some(true));
        Hits::Areas(hit.map(|hit| Hit::new(area_name(hit, stimulus))).collect())
    }

    pub fn read_area_cell(&self, row: Row, column: Column) -> Hits<Hit<'a>> {
        let vendor = self.roles.vendor;
        let cell = self.table.cell(row, column);
        if vendor.lost_area.contains(&cell) || self.lost.contains(&cell) {
            return Hits::Unknown;
        }
        if self.moving.contains(&cell) {
            return Hits::Moving;
        }
        let mut labels = match vendor.separators {
            ['-'] => self.split_at_hyphens(cell),
            separators => cell.split(separators).map(str::trim).collect(),
        };
        labels.retain(|label| !label.is_empty() && !vendor.no_area.contains(label));
        let ids: Vec<&str> =
            cell_or_empty(self.table, row, self.roles.area_id).split('|').collect();
        let has_ids = ids.len() == labels.len();
        let hit = |(index, label): (usize, &'a str)| Hit {
            label: if label == QUOTED_DOT { "." } else { label },
            id: if has_ids { ids[index].trim_end_matches(".0") } else { "" },
        };
        Hits::Areas(labels.into_iter().enumerate().map(hit).collect())
    }

    /// Splits at the hyphens that are not part of a name.
    fn split_at_hyphens(&self, cell: &'a str) -> Vec<&'a str> {
        let words: Vec<&str> = cell.split('-').collect();
        let mut names = Vec::new();
        let mut start = 0;
        for name_words in words.chunk_by(|a, b| self.hyphenated.contains(&[*a, *b])) {
            let next_start = start + name_words.iter().map(|word| word.len() + 1).sum::<usize>();
            let name = &cell[start..next_start - 1];
            if !name.is_empty() {
                names.push(name);
            }
            start = next_start;
        }
        names
    }
}

/// A label may have the form `stimulus - area`. Both names may contain that separator, so the row's
/// own stimulus is tried first.
fn area_name<'a>(hit: &'a HitColumn, stimulus: &str) -> &'a str {
    let label = hit.label.as_str();
    if let Some(area) = label.strip_prefix(stimulus).and_then(|rest| rest.strip_prefix(" - ")) {
        return area;
    }
    match label.split_once(" - ") {
        Some((_, area)) if hit.notation == Notation::ProLab => area,
        _ => label,
    }
}

/// Gazepoint joins the areas of a cell with hyphens. Two words that never occur apart are taken for
/// one name with a hyphen in it.
fn hyphenated_pairs<'a>(cells: &Set<&'a str>) -> Set<[&'a str; 2]> {
    // Adjacent words. An empty word stands for the start or the end of a cell.
    let mut pairs: Set<[&str; 2]> = Set::default();
    for cell in cells {
        let mut previous = "";
        for word in cell.split('-').chain([""]) {
            pairs.insert([previous, word]);
            previous = word;
        }
    }
    let is_exclusive = |pair: &[&str; 2]| {
        pairs.iter().all(|other| other == pair || (other[0] != pair[0] && other[1] != pair[1]))
    };
    pairs.iter().copied().filter(is_exclusive).collect()
}
