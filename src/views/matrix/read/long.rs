//! Reads a table that has a line for each cell, or for each node and its neighbours.

use super::settings::Settings;
use super::table::Numbers;
use crate::analysis::listed_items;
use crate::guess::{self, LongForm};
use crate::input::times::Axis;
use crate::input::{Column, Diagnostics, Error, Row, Table, any_number};
use crate::util::Map;
use crate::wording::{counted, fold, grouped};

/// At 8 bytes each.
const MOST_CELLS: usize = 400_000_000;

/// Says whether the table is in long form, and writes any guessed columns into `settings`.
pub fn settle(
    table: &Table,
    settings: &mut Settings,
    diagnostics: &mut Diagnostics,
) -> Result<bool, Error> {
    let is_named = settings.columns.is_some() || settings.value.is_some();
    if !is_named && (settings.rows.is_some() || !LongForm::is_likely(table)) {
        return Ok(false);
    }
    let find = |option, name: &Option<String>| {
        name.as_deref().map(|name| table.column(option, name)).transpose()
    };
    let named = LongForm {
        rows: find("--rows", &settings.rows)?,
        columns: find("--columns", &settings.columns)?,
        value: find("--value", &settings.value)?,
    };
    let (form, guesses) = named.guess(table);
    for (name, column) in [
        (&mut settings.rows, form.rows),
        (&mut settings.columns, form.columns),
        (&mut settings.value, form.value),
    ] {
        if let Some(column) = column {
            name.get_or_insert_with(|| table.name(column).into());
        }
    }
    if form.rows.is_none() || form.columns.is_none() {
        return Err(Error::Settings(format!(
            "a table in long form needs columns for --rows and --columns. Its columns are {}.",
            table.known_columns()
        )));
    }
    if !guesses.is_empty() {
        let flags: Vec<String> = guesses
            .iter()
            .map(|guess| format!("{} {:?}", guess.option, table.name(guess.column)))
            .collect();
        diagnostics.guess(format!("Read in long form, a line for each cell: {}", flags.join(" ")));
    }
    Ok(true)
}

/// Whether the first line was a pair like the others, and was taken for a header.
pub fn lacks_header(table: &Table, settings: &Settings) -> bool {
    let names = [&settings.rows, &settings.columns].into_iter().flatten();
    let label_columns: Vec<Column> = names.filter_map(|name| table.find(name)).collect();
    guess::header_is_data(table, &label_columns, settings.value.as_deref())
}

/// Labels, numbered as they first appear.
#[derive(Default)]
struct Labels {
    names: Vec<String>,
    places: Map<String, usize>,
}

impl Labels {
    fn place(&mut self, label: &str) -> usize {
        *self.places.entry(fold(label)).or_insert_with(|| {
            self.names.push(label.into());
            self.names.len() - 1
        })
    }

    /// Numbers and dates have an order of their own.
    fn sorted(self) -> Self {
        let calendar = Axis::Calendar(jiff::tz::TimeZone::UTC);
        let key = |name: &String| {
            any_number(name).or_else(|| calendar.parse("", name).ok().map(|time| time as f64))
        };
        let Some(mut keyed) =
            self.names.iter().map(|name| Some((key(name)?, name))).collect::<Option<Vec<_>>>()
        else {
            return self;
        };
        keyed.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut sorted = Self::default();
        sorted.extend(keyed.into_iter().map(|(_, name)| name.as_str()));
        sorted
    }

    fn extend<'a>(&mut self, labels: impl Iterator<Item = &'a str>) {
        labels.for_each(|label| _ = self.place(label));
    }
}

pub fn read(
    table: &Table,
    settings: &Settings,
    passes: Option<&[bool]>,
    more_notes: Diagnostics,
) -> Result<Numbers, Error> {
    let mut diagnostics = table.diagnostics.clone();
    diagnostics.extend(&more_notes);
    let column =
        |option, name: &Option<String>| table.column(option, name.as_deref().unwrap_or_default());
    let (rows, columns) =
        (column("--rows", &settings.rows)?, column("--columns", &settings.columns)?);
    let value = settings.value.as_ref().map(|_| column("--value", &settings.value)).transpose()?;
    let values =
        value.map(|column| table.numbers("--value", column, &mut diagnostics)).transpose()?;
    let (mut cells, mut unlabelled) = (Vec::new(), Vec::new());
    for row in
        (0..table.len() as Row).filter(|&row| passes.is_none_or(|passes| passes[row as usize]))
    {
        let (from, to) = (table.cell(row, rows), table.cell(row, columns));
        match &values {
            _ if from.is_empty() || to.is_empty() && values.is_some() => unlabelled.push(row),
            Some(values) => cells.push((from, Some((to, values[row as usize])))),
            None => cells.extend(
                [(from, None)]
                    .into_iter()
                    .chain(listed_items(to).map(|to| (from, Some((to, 1.0))))),
            ),
        }
    }
    if !unlabelled.is_empty() {
        diagnostics
            .warn(format!("Left out for want of a label: {}.", table.cite(&unlabelled, rows)));
    }
    let mut numbers = tabulate(table, &cells, values.is_none(), diagnostics)?;
    numbers.axis_names = [columns, rows]
        .map(|column| (!table.is_unnamed(column)).then(|| table.name(column).into()));
    numbers.unit = value.map_or(Some("Links".into()), |column| {
        (!table.is_unnamed(column)).then(|| table.name(column).into())
    });
    Ok(numbers)
}

pub fn adjacency(table: &Table) -> Result<Numbers, Error> {
    let mut cells = Vec::new();
    for row in 0..table.len() as Row {
        let all = table
            .columns()
            .map(|column| table.cell(row, column))
            .filter(|cell| !["", ":", "->"].contains(cell));
        // In "a: b, c" the node and its first neighbour share a cell.
        let mut names = all
            .flat_map(|cell| cell.split(": "))
            .map(|name| name.trim_end_matches([':', ',']).trim());
        let Some(node) = names.next() else { continue };
        cells.extend(
            [(node, None)]
                .into_iter()
                .chain(names.flat_map(listed_items).map(|to| (node, Some((to, 1.0))))),
        );
    }
    // Lines of different lengths are what such a list is.
    let mut diagnostics = Diagnostics::default();
    table
        .diagnostics
        .iter()
        .filter(|note| !note.text().contains("fewer cells") && !note.text().contains("no header"))
        .for_each(|note| diagnostics.add(note.clone()));
    Ok(Numbers { unit: Some("Links".into()), ..tabulate(table, &cells, true, diagnostics)? })
}

/// A row's label, with a column's label and a value unless the row is empty.
type Cell<'a> = (&'a str, Option<(&'a str, f64)>);

/// Where pairs are counted, one that is absent is 0 and not missing.
fn tabulate(
    table: &Table,
    cells: &[Cell],
    counts_pairs: bool,
    mut diagnostics: Diagnostics,
) -> Result<Numbers, Error> {
    let (mut rows, mut columns) = (Labels::default(), Labels::default());
    rows.extend(cells.iter().map(|(from, _)| *from));
    columns.extend(cells.iter().filter_map(|(_, to)| Some(to.as_ref()?.0)));
    // A network gets the same nodes in the same order on both sides.
    let shared = columns.places.keys().filter(|key| rows.places.contains_key(*key)).count();
    let are_numbers = rows.names.iter().all(|name| any_number(name).is_some());
    if shared * 2 >= columns.names.len().min(rows.names.len()).max(1)
        && (counts_pairs || !are_numbers)
    {
        rows.extend(columns.names.iter().map(String::as_str));
        columns = Labels { names: rows.names.clone(), places: rows.places.clone() };
    }
    let (mut rows, mut columns) = (rows.sorted(), columns.sorted());
    let (height, width) = (rows.names.len(), columns.names.len());
    if !(1..=MOST_CELLS).contains(&height.saturating_mul(width)) {
        let [height, width, most] = [height, width, MOST_CELLS].map(|count| grouped(count as u64));
        return Err(Error::Settings(format!(
            "{height} rows by {width} columns is no matrix of 1 to {most} cells. Check --rows and --columns, or narrow it with --where."
        )));
    }
    let mut values =
        vec![vec![if counts_pairs { 0.0 } else { f64::NAN }; width].into_boxed_slice(); height];
    let mut repeats = 0;
    for (from, (to, value)) in
        cells.iter().filter_map(|(from, to)| Some((from, to.filter(|(_, value)| !value.is_nan())?)))
    {
        let cell = &mut values[rows.place(from)][columns.place(to)];
        repeats += u64::from(!cell.is_nan() && !counts_pairs);
        *cell = if cell.is_nan() { value } else { (*cell + value).clamp(f64::MIN, f64::MAX) };
    }
    if repeats > 0 {
        diagnostics.warn(format!(
            "Added up, as being for a cell that already had a value: {}. --where picks among them.",
            counted(repeats, "line")
        ));
    }
    Ok(Numbers::new([columns.names, rows.names], values, table.files.clone(), diagnostics))
}
