//! Cuts one table from a cube, and says by name what was chosen and what was summed.

use std::sync::Arc;

use super::{Cube, Dimension, Entry, Pivoted, Selection, ValueKind};
use crate::input::{Diagnostics, Error, Filter};
use crate::scene::{COLUMNS, ROWS};
use crate::util::Set;
use crate::views::Coverage;
use crate::views::matrix::model::{CellNotes, NumberTable};
use crate::wording::{capitalise, format_count, match_key, quoted, shell_quote};

/// Where a table lies in its cube.
pub struct Slice {
    pub cube: Arc<Cube>,
    pub selection: Selection,
    /// The columns that `--sum` names.
    pub named_sums: Vec<String>,
    /// For each dimension, the values that have lines, given what is chosen of the others.
    pub available: Vec<Vec<usize>>,
}

impl Cube {
    /// The table for a selection. It warns of each sum that `named_sums` does not name.
    pub fn cut(
        self: &Arc<Self>,
        selection: Selection,
        named_sums: &[String],
    ) -> Result<NumberTable, Error> {
        let lines = &self.lines;
        let (entries, available) = self.select(&selection);
        if entries.is_empty() && !lines.entries.is_empty() {
            return Err(Error::Settings(
                "no row passes all of --where. Remove one of them.".into(),
            ));
        }
        let pivoted = Pivoted::new(&lines.names, &entries, lines.kind)?;
        let slice =
            Slice { cube: self.clone(), selection, named_sums: named_sums.to_vec(), available };

        let mut diagnostics = lines.diagnostics.clone();
        if lines.kind == ValueKind::Given && pivoted.repeats > 0 {
            slice.warn_of_sums(&mut diagnostics);
            slice.warn_of_repeats(&entries, &mut diagnostics);
        }
        let mut notes = CellNotes::default();
        for entry in entries.iter().filter(|entry| entry.has_cell()) {
            if let Some(flag) = lines.flags.get(&entry.line) {
                let [column, row] = pivoted.place(entry);
                notes.add(row, column, flag);
            }
        }
        let labels = [COLUMNS, ROWS].map(|axis| {
            pivoted.labels[axis].iter().map(|label| self.shown_label(axis, label).into()).collect()
        });
        let table =
            NumberTable::new(pivoted.labels, pivoted.rows, lines.files.clone(), diagnostics);
        Ok(NumberTable {
            labels,
            axis_names: [COLUMNS, ROWS]
                .map(|axis| lines.axis_names[axis].clone().or(table.axis_names[axis].clone())),
            unit: lines.unit.clone(),
            notes,
            coverage: slice.coverage(&entries),
            is_long: true,
            slice: (!self.dimensions.is_empty()).then_some(slice),
            ..table
        })
    }

    /// The selected entries, and [`Slice::available`].
    fn select(&self, selection: &Selection) -> (Vec<Entry>, Vec<Vec<usize>>) {
        let mut has_lines: Vec<Vec<bool>> =
            self.dimensions.iter().map(|dimension| vec![false; dimension.values.len()]).collect();
        let mut entries = Vec::new();
        for entry in &self.lines.entries {
            let value = |index: usize| self.dimensions[index].value_of(entry);
            let mut differing = (0..selection.len())
                .filter(|&index| selection[index].is_some_and(|chosen| chosen != value(index)));
            match (differing.next(), differing.next()) {
                (None, _) => {
                    entries.push(*entry);
                    for (index, has_lines) in has_lines.iter_mut().enumerate() {
                        has_lines[value(index)] = true;
                    }
                }
                (Some(index), None) => has_lines[index][value(index)] = true,
                (Some(_), Some(_)) => {}
            }
        }
        let listed = |has: Vec<bool>| (0..has.len()).filter(|&value| has[value]).collect();
        (entries, has_lines.into_iter().map(listed).collect())
    }
}

impl Slice {
    /// Such as `Year 2020` or `Sex: Women, summed over Year, 2018 to 2020`.
    pub fn describe(&self) -> String {
        let mut parts: Vec<String> =
            self.chosen().map(|(dimension, value)| dimension.describe(value)).collect();
        let sums: Vec<String> =
            self.summed().map(|(dimension, values)| dimension.describe_all(values)).collect();
        if !sums.is_empty() {
            let text = format!("summed over {}", sums.join(", and over "));
            parts.push(if parts.is_empty() { capitalise(&text) } else { text });
        }
        parts.join(", ")
    }

    /// The dimensions of which one value is shown, with that value.
    pub fn chosen(&self) -> impl Iterator<Item = (&Dimension, usize)> {
        let dimensions = self.cube.dimensions.iter().zip(&self.selection);
        dimensions.filter_map(|(dimension, value)| Some((dimension, (*value)?)))
    }

    /// The dimensions of which several values are added up, with those values.
    fn summed(&self) -> impl Iterator<Item = (&Dimension, &[usize])> {
        (0..self.selection.len())
            .filter(|&index| self.selection[index].is_none() && self.available[index].len() > 1)
            .map(|index| (&self.cube.dimensions[index], &self.available[index][..]))
    }

    /// The filters that choose no value of a dimension.
    pub fn other_filters(&self) -> &[Filter] {
        &self.cube.lines.fixed_filters
    }

    fn warn_of_sums(&self, diagnostics: &mut Diagnostics) {
        for (dimension, values) in self.summed() {
            let name = &dimension.name;
            let labels = || values.iter().map(|&value| &dimension.values[value]);
            let total = values.iter().find(|&&value| dimension.is_total(value));
            let total = total.map(|&value| &dimension.values[value]);
            if !self.named_sums.iter().any(|named| match_key(named) == match_key(name)) {
                let usual = if dimension.is_time { labels().next_back() } else { labels().next() };
                let example = total.or(usual).map_or("", String::as_str);
                diagnostics.warn(format!(
                    "The numbers are summed over {}. Choose one with --where {}, or keep the sum \
                     with --sum {}.",
                    dimension.describe_all(values),
                    shell_quote(&format!("{name}={example}")),
                    shell_quote(name)
                ));
            }
            if let Some(total) = total {
                diagnostics.warn(format!(
                    "The sum over {name} includes {}, so it may count things twice. \
                     --where {} leaves that out.",
                    quoted(total),
                    shell_quote(&format!("{name}!={total}"))
                ));
            }
        }
    }

    /// Warns of lines for one cell that no dimension tells apart.
    fn warn_of_repeats(&self, entries: &[Entry], diagnostics: &mut Diagnostics) {
        let summed: Vec<&Dimension> = self.summed().map(|(dimension, _)| dimension).collect();
        let key = |entry: &Entry| {
            let values = summed.iter().fold(0_usize, |key, dimension| {
                key.wrapping_mul(dimension.values.len()).wrapping_add(dimension.value_of(entry))
            });
            (entry.cell, values)
        };
        let mut seen = Set::default();
        let filled = entries.iter().filter(|entry| !entry.value.is_nan());
        let repeats = filled.filter(|entry| !seen.insert(key(entry))).count();
        // A column that was named to be summed, and has too many values to list, accounts for them.
        let has_unlisted_sum = (self.cube.lines.summed_columns.iter())
            .any(|name| self.cube.find_dimension(name).is_none());
        if repeats > 0 && !has_unlisted_sum {
            diagnostics.warn(format!(
                "Added up, because their cell already had a value: {}. --where picks among them.",
                format_count(repeats as u64, "line")
            ));
        }
    }

    fn coverage(&self, entries: &[Entry]) -> Coverage {
        let mut coverage = self.cube.lines.coverage.clone();
        let shown = entries.chunk_by(|a, b| a.line == b.line).count() as u64;
        if shown < coverage.shown {
            let names: Vec<&str> = self.chosen().map(|(dimension, _)| &*dimension.name).collect();
            let others = format_count(coverage.shown - shown, "row");
            let verb = if coverage.shown - shown == 1 { "is" } else { "are" };
            coverage
                .notes
                .insert(0, format!("{others} {verb} for another {}.", names.join(" or ")));
            coverage.shown = shown;
        }
        coverage
    }
}
