//! Looks up an export's columns by name, and tells from them what kind of table it is.
//!
//! Names match by their letters and digits alone, with or without a unit, so that
//! `Event Duration [ms]` and R's `Event.Duration..ms.` are the same.

use super::pupil_cloud;
use super::roles::NamedColumns;
use super::synonyms::{
    AREA, BEGAZE_SUMMARY, DURATION, LOOSE_AREA, PARTICIPANT, PERSON, START, SUMMARIES, UNITS,
};
use super::vendors::{VENDORS, Vendor};
use crate::input::{Column, Table, file_name};

#[derive(Clone, Copy, PartialEq)]
pub enum TableKind {
    Fixations,
    Outlines,
    /// Totals without an order of fixations.
    Summary {
        advice: &'static str,
    },
    PupilCloud(pupil_cloud::Part),
    /// Pupil Core's fixations or samples, mapped to one surface.
    Surface,
}

#[derive(Clone, Copy)]
pub struct TimeColumn {
    pub column: Column,
    /// The length of its unit, if that is known.
    pub unit_ms: Option<f64>,
}

pub struct Headers<'a> {
    table: &'a Table,
    /// The [`name_key`] of each column.
    keys: Vec<String>,
}

/// A name's letters and digits, in lower case.
pub fn name_key(name: &str) -> String {
    name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// The vendor whose signature is among the [`name_key`]s of a header.
pub fn vendor_of(keys: &[String]) -> Option<&'static Vendor> {
    let has = |name: &&str| {
        keys.iter().any(|key| match name.strip_suffix('*') {
            Some(prefix) => key.starts_with(prefix),
            None => key
                .strip_prefix(name)
                .is_some_and(|rest| UNITS.iter().any(|(unit, _)| *unit == rest)),
        })
    };
    VENDORS.iter().find(|vendor| vendor.signatures.iter().any(|names| names.iter().all(has)))
}

impl<'a> Headers<'a> {
    pub fn new(table: &'a Table) -> Self {
        Self { table, keys: table.columns().map(|column| name_key(table.name(column))).collect() }
    }

    /// The columns that have one of `names`, in the order of those, each with the unit after its
    /// name.
    pub fn find_all(&self, names: &[&str]) -> Vec<TimeColumn> {
        let matching = |name: &str, column: Column, key: &str| {
            let suffix = key.strip_prefix(name)?;
            // An `s` without punctuation before it is a plural, not seconds.
            if suffix == "s" && self.table.name(column).chars().all(char::is_alphanumeric) {
                return None;
            }
            let &(_, unit_ms) = UNITS.iter().find(|(unit, _)| *unit == suffix)?;
            Some(TimeColumn { column, unit_ms })
        };
        let mut found = Vec::new();
        for name in names {
            let columns = self.table.columns().zip(&self.keys);
            found.extend(columns.filter_map(|(column, key)| matching(name, column, key)));
        }
        found
    }

    pub fn find_with_unit(&self, names: &[&str]) -> Option<TimeColumn> {
        self.find_all(names).first().copied()
    }

    pub fn find(&self, names: &[&str]) -> Option<Column> {
        self.find_with_unit(names).map(|found| found.column)
    }

    pub fn has(&self, name: &str) -> bool {
        self.has_any(&[name])
    }

    pub fn has_any(&self, names: &[&str]) -> bool {
        self.find(names).is_some()
    }

    pub fn vendor(&self) -> Option<&'static Vendor> {
        vendor_of(&self.keys)
    }

    pub fn participant(&self) -> Option<Column> {
        self.find(PARTICIPANT).or(self.find(PERSON))
    }

    /// The column that names the areas in a table of outlines.
    pub fn area_name(&self) -> Option<Column> {
        self.find(AREA).or(self.find(&["name", "label", "area"])).or(self.find(LOOSE_AREA))
    }

    pub fn kind(&self, named: &NamedColumns) -> TableKind {
        if named.start.is_none()
            && let Some(advice) = self.summary_advice()
        {
            TableKind::Summary { advice }
        } else if self.has_outlines() {
            TableKind::Outlines
        } else if let Some(part) = self.pupil_cloud_part() {
            TableKind::PupilCloud(part)
        } else if self.has_any(&["onsurf", "onsrf"]) {
            TableKind::Surface
        } else {
            TableKind::Fixations
        }
    }

    fn summary_advice(&self) -> Option<&'static str> {
        if self.has("countintrial") && self.has("velocity") && !self.has("posx") {
            return Some("It has saccades: in OGAMA, export the fixations instead");
        }
        let of_areas = self.has_any(AREA).then_some(&BEGAZE_SUMMARY);
        let (_, advice) = SUMMARIES.iter().chain(of_areas).find(|(name, _)| self.has(name))?;
        (!self.has_any(START)).then_some(advice)
    }

    fn has_outlines(&self) -> bool {
        let has_boxes = ["left", "top", "right", "bottom"].iter().all(|side| self.has(side));
        let is_area_file =
            |file: &String| file_name(file.as_ref()).to_lowercase().starts_with("aoi");
        // Unlike fixations, a polygon's points have no durations.
        let has_polygons = self.has("x")
            && self.has("y")
            && !self.has_any(DURATION)
            && self.table.files.iter().all(is_area_file);
        self.area_name().is_some() && self.participant().is_none() && (has_boxes || has_polygons)
    }

    fn pupil_cloud_part(&self) -> Option<pupil_cloud::Part> {
        if !self.has("recordingid") {
            None
        } else if self.has("fixationid") && self.has("starttimestamp") {
            Some(pupil_cloud::Part::Fixations)
        } else if self.has("fixationid") && self.has_any(AREA) {
            Some(pupil_cloud::Part::Hits)
        } else if self.has("wearername") || self.has("sectionstarttime") {
            Some(pupil_cloud::Part::Sections)
        } else {
            None
        }
    }
}
