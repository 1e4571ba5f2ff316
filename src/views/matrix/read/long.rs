//! Reads a table in long form: a line for each cell, with its two labels and perhaps a value.

use std::sync::Arc;

use super::dimensions::{MAX_VALUES, Sample, is_flag_name};
use super::{LINKS_UNIT, RowFilter, passing_rows};
use crate::analysis::split_list_cell;
use crate::guess;
use crate::input::{Column, Diagnostics, Error, Filter, Relation, Row, Table};
use crate::util::Map;
use crate::views::Coverage;
use crate::views::matrix::cube::{Cube, Dimension, Entry, EntryList, Lines, ValueKind};
use crate::views::matrix::model::NumberTable;
use crate::views::matrix::settings::Settings;
use crate::wording::{format_count, quoted};

/// How SDMX marks a value on which there is nothing to remark.
const NORMAL_STATUS: [&str; 3] = ["A", "Normal value", "A: Normal value"];

/// Whether the first line is data like the others, and was mistaken for a header.
pub fn header_is_data(table: &Table, settings: &Settings) -> bool {
    let names = [&settings.rows, &settings.columns].into_iter().flatten();
    let label_columns: Vec<Column> = names.filter_map(|name| table.find(name)).collect();
    guess::header_is_data(table, &label_columns, settings.value.as_deref())
}

/// Without a column of values, each cell counts the lines that name it.
pub fn read(
    table: &Table,
    settings: &Settings,
    mut diagnostics: Diagnostics,
) -> Result<NumberTable, Error> {
    let reader = Reader::new(table, settings, &mut diagnostics)?;
    let (mut choosing, mut fixed): (Vec<Filter>, Vec<Filter>) =
        settings.filters.iter().cloned().partition(|filter| reader.may_choose(filter));
    // Whether a filter chooses a dimension's value shows only in the lines that the others leave.
    loop {
        let lines = reader.lines(&fixed, diagnostics.clone())?;
        let mut sample = Sample::new(table, &lines.entries);
        let mut dimensions = Vec::new();
        for filter in &choosing {
            match reader.chosen_dimension(filter, &lines.entries, &mut sample)? {
                Some(dimension) => dimensions.push(dimension),
                None => break,
            }
        }
        if dimensions.len() < choosing.len() {
            fixed.push(choosing.remove(dimensions.len()));
            continue;
        }
        reader.add_summed_dimensions(&lines, sample, &mut dimensions);
        let cube = Cube::new(reader.with_flags(lines, &dimensions), dimensions);
        let selection = cube.selection(settings).ok_or_else(|| {
            Error::Settings("two of --where choose from one column. Remove one of them.".into())
        })?;
        return cube.cut(selection, &settings.sum);
    }
}

struct Reader<'a> {
    table: &'a Table,
    row_labels: Column,
    column_labels: Column,
    value_column: Option<Column>,
    values: Option<Vec<f64>>,
    summed: Vec<Column>,
    summed_names: &'a [String],
}

impl<'a> Reader<'a> {
    fn new(
        table: &'a Table,
        settings: &'a Settings,
        diagnostics: &mut Diagnostics,
    ) -> Result<Self, Error> {
        let row_labels = table.column("--rows", settings.rows.as_deref().unwrap_or_default())?;
        let column_labels =
            table.column("--columns", settings.columns.as_deref().unwrap_or_default())?;
        let value_column = optional_column(table, "--value", &settings.value)?;
        let values =
            value_column.map(|column| table.numbers("--value", column, diagnostics)).transpose()?;
        let summed = settings.sum.iter().map(|name| table.column("--sum", name));
        let reader = Self {
            table,
            row_labels,
            column_labels,
            value_column,
            values,
            summed: summed.collect::<Result<_, _>>()?,
            summed_names: &settings.sum,
        };
        if let Some(&column) = reader.summed.iter().find(|column| reader.roles().contains(column)) {
            return Err(Error::Settings(format!(
                "--sum: {} is already the rows, the columns or the value. Name a further column, \
                 such as the year.",
                quoted(table.name(column))
            )));
        }
        Ok(reader)
    }

    fn roles(&self) -> Vec<Column> {
        [self.row_labels, self.column_labels].into_iter().chain(self.value_column).collect()
    }

    fn may_choose(&self, filter: &Filter) -> bool {
        filter.relation == Relation::Is
            && self.table.find(&filter.column).is_some_and(|column| !self.roles().contains(&column))
    }

    /// The lines that pass the filters and have their labels.
    fn lines(&self, filters: &[Filter], mut diagnostics: Diagnostics) -> Result<Lines, Error> {
        let table = self.table;
        let passes = passing_rows(table, filters, &mut diagnostics)?;
        let filter = RowFilter(passes.as_deref());
        let mut list = EntryList::default();
        let mut unlabelled = Vec::new();
        let mut passed = 0;
        for (batch, line) in table.rows_with_batches(0..table.len() as Row) {
            if !filter.keeps(line) {
                continue;
            }
            passed += 1;
            let row = batch.cell(line, self.row_labels);
            let column = batch.cell(line, self.column_labels);
            if row.is_empty() || (column.is_empty() && self.values.is_some()) {
                unlabelled.push(line);
            } else if let Some(values) = &self.values {
                list.add(line, row, column, values[line as usize]);
            } else {
                list.add_links(line, row, split_list_cell(column));
            }
        }

        if list.entries.is_empty() {
            return Err(Error::Settings(format!(
                "no row has a label in both {} and {}. Check --rows and --columns.",
                quoted(table.name(self.row_labels)),
                quoted(table.name(self.column_labels))
            )));
        }

        let read = table.len() as u64;
        let mut notes = Vec::new();
        if passed < read {
            notes.push(format!("The filter leaves out {}.", format_count(read - passed, "row")));
        }
        if !unlabelled.is_empty() {
            let lines = table.cite_rows(&unlabelled, self.row_labels);
            diagnostics.warn(format!("Left out because they have no label: {lines}."));
            notes.push(format!("No label in {}.", format_count(unlabelled.len() as u64, "row")));
        }
        let shown = passed - unlabelled.len() as u64;
        let header = |column| (!table.is_unnamed(column)).then(|| table.name(column).to_owned());
        Ok(Lines {
            names: list.names(),
            entries: list.entries,
            kind: if self.values.is_some() { ValueKind::Given } else { ValueKind::LinkCount },
            flags: Map::default(),
            fixed_filters: filters.to_vec(),
            summed_columns: self.summed_names.to_vec(),
            axis_names: [self.column_labels, self.row_labels].map(header),
            unit: self.value_column.map_or(Some(LINKS_UNIT.into()), header),
            files: table.files.clone(),
            diagnostics,
            coverage: Coverage { read, shown, noun: "row".into(), notes },
        })
    }

    /// The dimension of which a filter keeps exactly one value, if there is one.
    fn chosen_dimension(
        &self,
        filter: &Filter,
        entries: &[Entry],
        sample: &mut Sample,
    ) -> Result<Option<Dimension>, Error> {
        let column = self.table.column("--where", &filter.column)?;
        if !sample.split_by(column) {
            return Ok(None);
        }
        let mut dimension = Dimension::new(self.table, column, entries);
        if !dimension.name.eq_ignore_ascii_case(&filter.column) {
            // The filter names it by an alias.
            dimension.name.clone_from(&filter.column);
        }
        let Some(chosen) = dimension.find(&filter.value) else { return Ok(None) };
        let filters = std::slice::from_ref(filter);
        let passes = passing_rows(self.table, filters, &mut Diagnostics::default())?;
        let agrees = |entry: &Entry| {
            RowFilter(passes.as_deref()).keeps(entry.line) == (dimension.value_of(entry) == chosen)
        };
        Ok(entries.iter().all(agrees).then_some(dimension))
    }

    /// Adds those that `--sum` names, and then those that nothing names.
    fn add_summed_dimensions(&self, lines: &Lines, mut sample: Sample, all: &mut Vec<Dimension>) {
        let mut taken = self.roles();
        taken.extend(all.iter().filter_map(|dimension| self.table.find(&dimension.name)));
        let mut columns = Vec::new();
        for &column in &self.summed {
            if !taken.contains(&column) {
                sample.split_by(column);
                taken.push(column);
                columns.push(column);
            }
        }
        columns.extend(sample.find_more(&taken, lines.kind));
        let dimensions =
            columns.into_iter().map(|column| Dimension::new(self.table, column, &lines.entries));
        all.extend(dimensions.filter(|dimension| dimension.values.len() <= MAX_VALUES));
    }

    /// Adds the remarks in columns such as `OBS_FLAG`.
    fn with_flags(&self, mut lines: Lines, dimensions: &[Dimension]) -> Lines {
        let table = self.table;
        let is_flag = |&column: &Column| {
            is_flag_name(table.name(column))
                && !self.roles().contains(&column)
                && dimensions.iter().all(|dimension| dimension.name != table.name(column))
        };
        let columns: Vec<Column> = table.columns().filter(is_flag).collect();
        if columns.is_empty() || lines.kind == ValueKind::LinkCount {
            return lines;
        }
        let has_status = table.find("OBS_STATUS").is_some();
        let mut known: Map<Vec<&str>, Arc<str>> = Map::default();
        for entry in &lines.entries {
            let cells = columns.iter().map(|&column| table.cell(entry.line, column));
            let mut flags: Vec<&str> = cells.filter(|cell| !cell.is_empty()).collect();
            if has_status && flags.iter().all(|flag| NORMAL_STATUS.contains(flag)) {
                flags.clear();
            }
            if !flags.is_empty() {
                let text = known.entry(flags).or_insert_with_key(|flags| flags.join(", ").into());
                lines.flags.insert(entry.line, text.clone());
            }
        }
        lines
    }
}

/// The column that an option names, if it is set.
pub fn optional_column(
    table: &Table,
    option: &'static str,
    name: &Option<String>,
) -> Result<Option<Column>, Error> {
    name.as_deref().map(|name| table.column(option, name)).transpose()
}
