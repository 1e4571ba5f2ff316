//! Looks up an export's columns by name, and tells from them what kind of table it is.
//!
//! Names match by their letters and digits alone, with or without a unit, so that
//! `Event Duration [ms]` and R's `Event.Duration..ms.` are the same.

use super::pupil;
use super::roles::NamedColumns;
use super::synonyms::{AREA, DURATION, END, PARTICIPANT, START, SUMMARIES, TRACKER_COLUMNS, UNITS};
use crate::input::{Column, Table, file_name};

pub enum TableKind {
    Fixations,
    Outlines,
    /// Totals without an order of fixations.
    Summary {
        advice: &'static str,
    },
    Pupil(pupil::Part),
}

#[derive(Clone, Copy)]
pub struct TimeColumn {
    pub column: Column,
    /// The length of its unit, if that is known.
    pub unit_ms: Option<f64>,
}

pub struct Headers<'a> {
    table: &'a Table,
    /// Each column with its [`name_key`].
    keys: Vec<(Column, String)>,
}

/// A name's letters and digits, in lower case.
pub fn name_key(name: &str) -> String {
    name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

impl<'a> Headers<'a> {
    pub fn new(table: &'a Table) -> Self {
        let keys = table.columns().map(|column| (column, name_key(table.name(column)))).collect();
        Self { table, keys }
    }

    /// The column for the first of `names` that the table has, and the unit after its name.
    pub fn find_with_unit(&self, names: &[&str]) -> Option<TimeColumn> {
        names.iter().find_map(|name| {
            self.keys.iter().find_map(|&(column, ref key)| {
                let suffix = key.strip_prefix(name)?;
                // An `s` without punctuation before it is a plural, not seconds.
                if suffix == "s" && self.table.name(column).chars().all(char::is_alphanumeric) {
                    return None;
                }
                let &(_, unit_ms) = UNITS.iter().find(|(unit, _)| *unit == suffix)?;
                Some(TimeColumn { column, unit_ms })
            })
        })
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

    pub fn has_prefix(&self, prefix: &str) -> bool {
        self.keys.iter().any(|(_, key)| key.starts_with(prefix))
    }

    /// The column that names the areas in a table of outlines.
    pub fn area_name(&self) -> Option<Column> {
        self.find(AREA).or(self.find(&["name", "label", "area"]))
    }

    pub fn is_gaze_data(&self) -> bool {
        let has_fixations = self.has("x")
            && self.has("y")
            && self.has_any(&["participant", "participantid", "subject"])
            && (self.has_any(DURATION) || self.has_any(END));
        self.has_any(AREA)
            || self.has_any(TRACKER_COLUMNS)
            || has_fixations
            || matches!(self.kind(&NamedColumns::default()), TableKind::Summary { .. })
    }

    pub fn kind(&self, named: &NamedColumns) -> TableKind {
        if named.start.is_none()
            && !self.has_any(START)
            && let Some((_, advice)) = SUMMARIES.iter().find(|(name, _)| self.has(name))
        {
            TableKind::Summary { advice }
        } else if self.has_outlines() {
            TableKind::Outlines
        } else if let Some(part) = self.pupil_part() {
            TableKind::Pupil(part)
        } else {
            TableKind::Fixations
        }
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
        self.area_name().is_some() && !self.has_any(PARTICIPANT) && (has_boxes || has_polygons)
    }

    fn pupil_part(&self) -> Option<pupil::Part> {
        if !self.has("recordingid") {
            None
        } else if self.has("fixationid") && self.has("starttimestamp") {
            Some(pupil::Part::Fixations)
        } else if self.has("fixationid") && self.has_any(AREA) {
            Some(pupil::Part::Hits)
        } else if self.has("wearername") {
            Some(pupil::Part::Sections)
        } else {
            None
        }
    }
}
