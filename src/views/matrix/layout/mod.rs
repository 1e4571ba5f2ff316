//! Puts the rows and columns in the order on screen, and finds the ranges of their colours.
//!
//! This step knows no pixels: `scene::GridZoom` maps the sorted cells to the screen in each frame.

mod arrange;
mod ordered;
mod sort;

use std::sync::Arc;

use arrange::{Arrangement, given_labels};
pub use ordered::OrderedTable;

use super::coloring::{Coloring, Ranges};
use super::model::{NumberTable, axis_noun};
use super::settings::Settings;
use crate::input::{Diagnostics, Error, Source};
use crate::scene::{COLUMNS, Grid, ROWS, identity_hash};
use crate::wording::{format_count, format_list, quoted};

/// A table as the settings ask for it. It is cheap to clone.
#[derive(Clone)]
pub struct Layout {
    pub table: Arc<OrderedTable>,
    /// Changes whenever the values or their order do. It is the key of cached drawings.
    pub identity: u64,
    pub coloring: Arc<Coloring>,
    /// Names the rows and columns that only a table compared with this one has.
    pub absent_labels_warning: Option<String>,
    arrangement: Arc<Arrangement>,
}

impl Layout {
    /// `previous` is a layout of the same data. What still holds of it is used again.
    pub fn new(
        source: &Source,
        numbers: Arc<NumberTable>,
        settings: &Settings,
        previous: Option<&Self>,
    ) -> Result<Self, Error> {
        let slice = numbers.slice.as_ref();
        let filters = slice.map_or(&settings.filters[..], |slice| slice.other_filters());
        let dimensions: Vec<&String> =
            slice.iter().flat_map(|slice| &slice.cube.dimensions).map(|own| &own.name).collect();
        let data = identity_hash((source, settings.form_options(), filters, dimensions));

        let selection = Arrangement::selection(&numbers, settings);
        let identity = identity_hash((data, selection, settings.layout_options()));
        let arrangement = match previous.filter(|known| known.arrangement.identity == identity) {
            Some(known) => known.arrangement.clone(),
            None => Arc::new(Arrangement::new(identity, &numbers, settings)?),
        };

        let plan = &arrangement.plan;
        let scale_groups = slice.map(|slice| slice.cube.scale_groups(&slice.selection));
        let identity = identity_hash((data, scale_groups, plan, settings.color_by));
        let coloring = match previous.filter(|known| known.coloring.identity == identity) {
            Some(known) => known.coloring.clone(),
            None => Arc::new(Coloring {
                identity,
                color_by: settings.color_by,
                plan: plan.clone(),
                ranges: Ranges::new(&numbers, plan),
            }),
        };

        let is_compared = given_labels(settings).is_some();
        let absent_value =
            slice.filter(|_| !is_compared).map_or(f64::NAN, |slice| slice.cube.empty_value());
        let identity = identity_hash((arrangement.identity, slice.map(|slice| &slice.selection)));
        let table = Arc::new(OrderedTable::new(numbers, arrangement.labels.clone(), absent_value));
        let absent_labels_warning = absent_labels_warning(&table).filter(|_| is_compared);
        Ok(Self { table, identity, coloring, absent_labels_warning, arrangement })
    }

    /// The same data for other settings, which may choose another year.
    pub fn changed(&self, source: &Source, settings: &Settings) -> Result<Self, Error> {
        let mut numbers = self.table.numbers.clone();
        if let Some(slice) = &numbers.slice
            && let Some(selection) = slice.cube.selection(settings)
            && (selection != slice.selection || settings.sum != slice.named_sums)
        {
            numbers = Arc::new(slice.cube.cut(selection, &settings.sum)?);
        }
        Self::new(source, numbers, settings, Some(self))
    }

    pub fn diagnostics(&self) -> Diagnostics {
        let mut diagnostics = self.table.numbers.diagnostics.clone();
        if let Some(warning) = &self.absent_labels_warning {
            diagnostics.warn(warning);
        }
        diagnostics
    }

    /// The choice that the order is for, if that is not the one shown.
    pub fn ordered_for(&self) -> Option<&str> {
        Some(self.arrangement.ordered_for.as_str()).filter(|choice| *choice != self.table.name())
    }
}

fn absent_labels_warning(table: &OrderedTable) -> Option<String> {
    let mut parts = Vec::new();
    for axis in [ROWS, COLUMNS] {
        let absent: Vec<String> = (table.labels[axis].iter().enumerate())
            .filter(|(index, _)| table.is_absent(axis, *index))
            .map(|(_, label)| quoted(label))
            .collect();
        if !absent.is_empty() {
            let count = format_count(absent.len() as u64, axis_noun(axis));
            parts.push(format!("{count} ({})", format_list(&absent, 3)));
        }
    }
    if parts.is_empty() {
        return None;
    }
    let file = table.numbers.name();
    let parts = parts.join(" and ");
    Some(match table.name() {
        "" => format!("{file} lacks {parts} of the other table, shown as missing."),
        choice => format!("{file} ({choice}) lacks {parts}, shown as missing."),
    })
}
