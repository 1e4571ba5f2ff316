//! All the lines of a table in long form, from which a table is cut for each choice of year, sex
//! or measure. It stays in memory, so that another choice reads no file.

mod dimension;
mod pivot;
mod slice;

use std::sync::Arc;

pub use dimension::Dimension;
pub use pivot::{Entry, EntryList, Pivoted, ValueKind};
pub use slice::Slice;

use super::model::take_common_prefix;
use super::settings::{DimensionChoice, Settings};
use crate::input::{Diagnostics, Filter, Relation, Row};
use crate::scene::{COLUMNS, ROWS};
use crate::util::Map;
use crate::views::Coverage;
use crate::wording::match_key;

/// For each dimension, the index of the chosen value. None sums over it.
pub type Selection = Vec<Option<usize>>;

/// What was read, before anything is chosen.
pub struct Lines {
    /// The labels of the columns and of the rows, by the entries' ids.
    pub names: [Vec<String>; 2],
    /// In the order of the file.
    pub entries: Vec<Entry>,
    pub kind: ValueKind,
    /// The flags beside the values, by row of the input.
    pub flags: Map<Row, Arc<str>>,
    /// The filters that choose no dimension's value. `entries` have passed them.
    pub fixed_filters: Vec<Filter>,
    /// The columns that `--sum` named, whether or not they tell lines apart.
    pub summed_columns: Vec<String>,
    pub axis_names: [Option<String>; 2],
    pub unit: Option<String>,
    pub files: Vec<String>,
    pub diagnostics: Diagnostics,
    /// As if every dimension were summed.
    pub coverage: Coverage,
}

pub struct Cube {
    lines: Lines,
    /// Those of time come first.
    pub dimensions: Vec<Dimension>,
    /// The labels of the columns and of the rows that any choice has.
    pub labels: [Vec<Arc<str>>; 2],
    /// What all the labels of an axis start with, such as `Gene: `. It is not shown.
    prefixes: [String; 2],
}

impl Cube {
    pub fn new(lines: Lines, mut dimensions: Vec<Dimension>) -> Arc<Self> {
        dimensions.sort_by_key(|dimension| !dimension.is_time);
        let mut labels = pivot::labels(&lines.names, &lines.entries, lines.kind);
        let prefixes = labels.each_mut().map(|labels| {
            take_common_prefix(labels).map_or(String::new(), |name| format!("{name}: "))
        });
        let labels = labels.map(|labels| labels.into_iter().map(Arc::from).collect());
        Arc::new(Self { lines, dimensions, labels, prefixes })
    }

    /// What the settings choose. None if that needs lines which were not kept.
    pub fn selection(&self, settings: &Settings) -> Option<Selection> {
        let Lines { fixed_filters, summed_columns, .. } = &self.lines;
        let is_known =
            |name: &String| summed_columns.contains(name) || self.find_dimension(name).is_some();
        if !fixed_filters.iter().all(|filter| settings.filters.contains(filter))
            || !settings.sum.iter().all(is_known)
        {
            return None;
        }
        let mut selection = vec![None; self.dimensions.len()];
        for filter in settings.filters.iter().filter(|filter| !fixed_filters.contains(filter)) {
            let index = self.find_dimension(&filter.column)?;
            if filter.relation != Relation::Is || selection[index].is_some() {
                return None;
            }
            selection[index] = Some(self.dimensions[index].find(&filter.value)?);
        }
        Some(selection)
    }

    /// The selection that saved choices name. None if the data no longer has one of them.
    pub fn selection_from(&self, choices: &[DimensionChoice]) -> Option<Selection> {
        let mut selection = vec![None; self.dimensions.len()];
        for choice in choices {
            let index = self.find_dimension(&choice.column)?;
            if let Some(value) = &choice.value {
                selection[index] = Some(self.dimensions[index].find(value)?);
            }
        }
        Some(selection)
    }

    /// A dimension's value or sum, as settings and actions name it.
    pub fn choice(&self, dimension: usize, value: Option<usize>) -> DimensionChoice {
        let Dimension { name, values, .. } = &self.dimensions[dimension];
        DimensionChoice { column: name.clone(), value: value.map(|value| values[value].clone()) }
    }

    fn find_dimension(&self, name: &str) -> Option<usize> {
        let names = || self.dimensions.iter().map(|dimension| &dimension.name);
        let exact = names().position(|own| own == name);
        exact.or_else(|| names().position(|own| match_key(own) == match_key(name)))
    }

    /// The value of a cell for which the chosen lines have nothing.
    pub fn empty_value(&self) -> f64 {
        self.lines.kind.empty()
    }

    fn shown_label<'a>(&self, axis: usize, label: &'a str) -> &'a str {
        label.strip_prefix(&self.prefixes[axis]).unwrap_or(label)
    }

    /// The labels by the ids that [`Self::visit_cells_on_scale`] gives.
    pub fn labels_by_id(&self) -> [Vec<&str>; 2] {
        [COLUMNS, ROWS].map(|axis| {
            self.lines.names[axis].iter().map(|name| self.shown_label(axis, name)).collect()
        })
    }

    /// Equal for the selections that share a colour scale.
    pub fn scale_groups(&self, selection: &Selection) -> Selection {
        let group = |(dimension, value): (&Dimension, &Option<usize>)| {
            value.map(|value| dimension.scale_group(value))
        };
        self.dimensions.iter().zip(selection).map(group).collect()
    }

    /// Visits the cells of every table that shares a colour scale with the selected one.
    pub fn visit_cells_on_scale(
        &self,
        selection: &Selection,
        mut visit: impl FnMut([usize; 2], f64),
    ) {
        let chosen: Vec<(&Dimension, usize)> = (self.dimensions.iter().zip(selection))
            .filter_map(|(dimension, value)| Some((dimension, dimension.scale_group((*value)?))))
            .collect();
        let is_on_scale = |entry: &&Entry| {
            let is_in_group = |(dimension, group): &(&Dimension, usize)| {
                dimension.scale_group(dimension.value_of(entry)) == *group
            };
            !entry.value.is_nan() && chosen.iter().all(is_in_group)
        };
        // The key numbers the tables. It can wrap only for far more of them than there are lines.
        let table_key = |entry: &Entry| {
            chosen.iter().fold(0_usize, |key, (dimension, _)| {
                key.wrapping_mul(dimension.values.len()).wrapping_add(dimension.value_of(entry))
            })
        };
        let mut cells: Vec<(usize, [u32; 2], f64)> = (self.lines.entries.iter())
            .filter(is_on_scale)
            .map(|entry| (table_key(entry), entry.cell, entry.value))
            .collect();
        cells.sort_unstable_by_key(|&(table, cell, _)| (table, cell));
        for same in cells.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)) {
            let (_, cell, _) = same[0];
            let sum: f64 = same.iter().map(|(_, _, value)| value).sum();
            visit(cell.map(|id| id as usize), sum.clamp(f64::MIN, f64::MAX));
        }
    }
}
