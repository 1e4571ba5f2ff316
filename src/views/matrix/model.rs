//! The data of the view: a table of numbers with unique labels, in the order of the file.

use std::path::Path;
use std::sync::Arc;

use super::cube::Slice;
use super::settings::Settings;
use crate::host::threads::prelude::*;
use crate::input::Diagnostics;
use crate::scene::{COLUMNS, ValueStats, sampling_stride};
use crate::util::{Map, Set};
use crate::views::Coverage;
use crate::wording::{format_exact, format_list, match_key, quoted};

/// About this many cells are sampled to choose the colour scale.
const SAMPLE_SIZE: usize = 20_000;

pub struct NumberTable {
    /// The labels of the columns and of the rows. They are unique along each axis.
    pub labels: [Vec<Arc<str>>; 2],
    /// What the columns and the rows stand for, where the file says.
    pub axis_names: [Option<String>; 2],
    /// What the numbers are, where the file says.
    pub unit: Option<String>,
    /// NaN is a missing value.
    pub rows: Vec<Box<[f64]>>,
    /// Empty until a reader adds some.
    pub notes: CellNotes,
    /// How many of the file's rows it holds. It starts as whole, with one for each of `rows`.
    pub coverage: Coverage,
    /// Whether all its numbers are from one column of the file, or are counts.
    pub is_long: bool,
    /// Set if the file has further dimensions, of which this is one choice.
    pub slice: Option<Slice>,
    pub stats: ValueStats,
    pub has_missing: bool,
    pub files: Vec<String>,
    pub diagnostics: Diagnostics,
}

impl NumberTable {
    pub fn new(
        [mut column_labels, mut row_labels]: [Vec<String>; 2],
        rows: Vec<Box<[f64]>>,
        files: Vec<String>,
        mut diagnostics: Diagnostics,
    ) -> Self {
        let range = rows
            .par_iter()
            .map(|row| ValueRange::from_values(row))
            .reduce_with(ValueRange::union)
            .unwrap_or(ValueRange::EMPTY);
        let width = column_labels.len();
        let cell_count = width * rows.len();
        let sample = (0..cell_count)
            .step_by(sampling_stride(cell_count, width, SAMPLE_SIZE))
            .map(|index| rows[index / width][index % width]);
        let stats = ValueStats::new(range.min, range.max, sample);
        if range.min == range.max && cell_count > 1 {
            let value = format_exact(range.min);
            diagnostics.warn(format!("Every value is {value}, so the colours say nothing."));
        }

        let axis_names = [&mut column_labels, &mut row_labels].map(|all| take_common_prefix(all));
        let labels = [
            make_unique(column_labels, "columns", &mut diagnostics),
            make_unique(row_labels, "rows", &mut diagnostics),
        ];
        let has_missing = range.has_missing;
        let row_count = rows.len() as u64;
        Self {
            labels,
            axis_names,
            unit: None,
            rows,
            notes: CellNotes::default(),
            coverage: Coverage {
                read: row_count,
                shown: row_count,
                noun: "row".into(),
                notes: Vec::new(),
            },
            is_long: false,
            slice: None,
            stats,
            has_missing,
            files,
            diagnostics,
        }
    }

    /// What to call the numbers in the legend and in tooltips.
    pub fn unit_label<'a>(&'a self, settings: &'a Settings) -> &'a str {
        settings.unit.as_deref().or(self.unit.as_deref()).unwrap_or("Value")
    }

    /// The names of its files, without folders or extensions.
    pub fn name(&self) -> String {
        let stem = |file: &String| {
            Path::new(file.trim_end_matches(".gz"))
                .file_stem()
                .map_or(file.clone(), |stem| stem.to_string_lossy().into_owned())
        };
        let stems: Vec<String> = self.files.iter().map(stem).collect();
        format_list(&stems, 2)
    }
}

/// Remarks on single cells for their tooltips, such as the flag `b` or `provisional`.
#[derive(Clone, Default)]
pub struct CellNotes(Map<[usize; 2], Box<str>>);

impl CellNotes {
    /// The indices are those of `NumberTable::rows`. A cell's second note is added to its first.
    pub fn add(&mut self, row: usize, column: usize, note: &str) {
        let known = self.0.entry([column, row]).or_default();
        if known.is_empty() {
            *known = note.into();
        } else if !known.split(", ").any(|part| part == note) {
            *known = format!("{known}, {note}").into();
        }
    }

    pub fn get(&self, row: usize, column: usize) -> Option<&str> {
        self.0.get(&[column, row]).map(|note| &**note)
    }
}

/// "column" or "row", for messages.
pub fn axis_noun(axis: usize) -> &'static str {
    if axis == COLUMNS { "column" } else { "row" }
}

#[derive(Clone, Copy)]
struct ValueRange {
    min: f64,
    max: f64,
    has_missing: bool,
}

impl ValueRange {
    const EMPTY: Self = Self { min: f64::INFINITY, max: f64::NEG_INFINITY, has_missing: false };

    fn from_values(values: &[f64]) -> Self {
        values.iter().fold(Self::EMPTY, |range, &value| {
            range.union(Self { min: value, max: value, has_missing: value.is_nan() })
        })
    }

    fn union(self, other: Self) -> Self {
        Self {
            min: self.min.min(other.min),
            max: self.max.max(other.max),
            has_missing: self.has_missing | other.has_missing,
        }
    }
}

/// Shortens `Gene: CDK4`, `Gene: LRRK2` to `CDK4`, `LRRK2`, and returns `Gene`.
pub fn take_common_prefix(labels: &mut [String]) -> Option<String> {
    let name = labels.first()?.split_once(": ")?.0.to_owned();
    let prefix = format!("{name}: ");
    if !labels.iter().all(|label| label.starts_with(&prefix)) {
        return None;
    }
    for label in labels {
        label.replace_range(..prefix.len(), "");
    }
    Some(name)
}

/// Numbers repeated labels as `a`, `a (2)`, `a (3)`, and warns about them.
fn make_unique(labels: Vec<String>, noun: &str, diagnostics: &mut Diagnostics) -> Vec<Arc<str>> {
    let mut unique = Vec::with_capacity(labels.len());
    let mut taken = Set::default();
    let mut use_counts = Map::default();
    let mut repeated = Vec::new();
    for label in labels {
        let uses = use_counts.entry(match_key(&label)).or_insert(0);
        // The file may itself have a label such as `a (2)`, so count on until one is free.
        loop {
            *uses += 1;
            if *uses == 2 {
                repeated.push(quoted(&label));
            }
            let candidate = if *uses == 1 { label.clone() } else { format!("{label} ({uses})") };
            if taken.insert(match_key(&candidate)) {
                unique.push(candidate.into());
                break;
            }
        }
    }
    if !repeated.is_empty() {
        diagnostics.warn(format!(
            "Several {noun} are called {}. All are kept, and numbered.",
            format_list(&repeated, 3)
        ));
    }
    unique
}
