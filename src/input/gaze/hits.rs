//! Reads which areas a row's gaze hit, in each vendor's notation.

use super::roles::{ColumnRoles, Vendor};
use super::{MISSING_MARKER, QUOTED_DOT, cell_or_empty};
use crate::input::{Column, Row, Table};
use crate::util::Set;

pub enum Hits<'a> {
    /// The export has no areas.
    Unknown,
    /// The tracker lost the gaze.
    Lost,
    /// Empty if the gaze was outside every area.
    Areas(Vec<&'a str>),
}

pub struct HitReader<'a> {
    table: &'a Table,
    roles: &'a ColumnRoles,
    /// For Gazepoint: see [`hyphenated_pairs`].
    hyphenated: Set<[&'a str; 2]>,
}

impl<'a> HitReader<'a> {
    pub fn new(table: &'a Table, roles: &'a ColumnRoles) -> Self {
        let hyphenated = match roles.area {
            Some(column) if roles.vendor == Vendor::Gazepoint => hyphenated_pairs(table, column),
            _ => Set::default(),
        };
        Self { table, roles, hyphenated }
    }

    pub fn read(&self, row: Row) -> Hits<'a> {
        if !self.roles.hits.is_empty() {
            Hits::Areas(self.read_hit_columns(row))
        } else if let Some(column) = self.roles.area {
            self.parse_area_cell(self.table.cell(row, column))
        } else {
            Hits::Unknown
        }
    }

    fn read_hit_columns(&self, row: Row) -> Vec<&'a str> {
        let stimulus = cell_or_empty(self.table, row, self.roles.stimulus);
        self.roles
            .hits
            .iter()
            .filter(|hit| matches!(self.table.cell(row, hit.column), "1" | "1.0" | "1,0"))
            .map(|hit| self.area_name(&hit.label, stimulus))
            .collect()
    }

    /// A label may have the form `stimulus - area`. Both names may contain that separator, so the
    /// row's own stimulus is tried first.
    fn area_name(&self, label: &'a str, stimulus: &str) -> &'a str {
        if let Some(area) = label.strip_prefix(stimulus).and_then(|rest| rest.strip_prefix(" - ")) {
            return area;
        }
        let labels_have_stimuli = self.table.name(self.roles.hits[0].column).starts_with("AOI hit");
        match label.split_once(" - ") {
            Some((_, area)) if labels_have_stimuli => area,
            _ => label,
        }
    }

    fn parse_area_cell(&self, cell: &'a str) -> Hits<'a> {
        Hits::Areas(match (self.roles.vendor, cell) {
            (Vendor::BeGaze, "-") => return Hits::Lost,
            (Vendor::EyeLink, QUOTED_DOT) => vec!["."],
            (_, "")
            | (Vendor::BeGaze, "White Space")
            | (Vendor::EyeLink, MISSING_MARKER)
            | (Vendor::TobiiStudio, "Content")
            | (Vendor::Generic | Vendor::BeGaze | Vendor::EyeLink, "NA" | "NaN" | "null") => {
                Vec::new()
            }
            (Vendor::Gazepoint, _) => self.split_at_hyphens(cell),
            (Vendor::TobiiStudio, _) => {
                cell.split(',').map(str::trim).filter(|name| *name != "Content").collect()
            }
            _ => cell.split('|').map(str::trim).filter(|name| !name.is_empty()).collect(),
        })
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

/// Gazepoint joins the areas of a cell with hyphens. Two words that never occur apart are taken for
/// one name with a hyphen in it.
fn hyphenated_pairs(table: &Table, column: Column) -> Set<[&str; 2]> {
    let cells: Set<&str> = (0..table.len() as Row).map(|row| table.cell(row, column)).collect();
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
