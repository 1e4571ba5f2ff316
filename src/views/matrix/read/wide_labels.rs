//! Makes one label for each row of a wide table, from its section headings and its columns of
//! labels. It uses as few of them as tell the rows apart, and names in preference to codes.

use super::wide_rows::ParsedRow;
use crate::input::names::name_has_word;
use crate::input::{Column, Table, times};
use crate::util::{Map, Set};

const SEPARATOR: &str = ", ";
const SAMPLE_ROWS: usize = 200;
/// Texts that are longer on average describe the rows, and do not name them.
const MAX_NAME_CHARS: usize = 48;
/// The names of columns that say what the numbers are, best first.
const MEASURE_WORDS: [&str; 6] = ["indicator", "series", "measure", "variable", "unit", "units"];

pub struct RowLabels {
    /// Empty for a row that has none.
    pub labels: Vec<String>,
    /// The columns that they are made from.
    pub columns: Vec<Column>,
    /// What the numbers are, if a column says the same of every row.
    pub unit: Option<String>,
}

/// One column of labels, or one level of headings.
struct Level<'a> {
    /// None for headings.
    column: Option<Column>,
    cells: Vec<&'a str>,
    kind: LevelKind,
}

/// In order of preference.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum LevelKind {
    Period,
    Name,
    Heading,
    Code,
    Description,
}

impl RowLabels {
    pub fn new(rows: &[ParsedRow], columns: &[Column], table: &Table) -> Self {
        let levels = levels(rows, columns, table);
        let chosen = choose(&levels, rows.len(), table);
        let label = |row: usize| {
            let cells = chosen.iter().map(|level| without_leaders(level.cells[row]));
            let mut cells: Vec<&str> = cells.filter(|cell| !cell.is_empty()).collect();
            cells.dedup();
            cells.join(SEPARATOR)
        };
        let says_measure = |word: &str| {
            levels.iter().find(|level| {
                level.kind != LevelKind::Code
                    && level.column.is_some_and(|column| name_has_word(table.name(column), &[word]))
                    && rows.len() > 1
                    && level.cells.iter().all(|cell| !cell.is_empty() && *cell == level.cells[0])
            })
        };
        Self {
            labels: (0..rows.len()).map(label).collect(),
            columns: chosen.iter().filter_map(|level| level.column).collect(),
            unit: MEASURE_WORDS
                .into_iter()
                .find_map(says_measure)
                .map(|level| level.cells[0].into()),
        }
    }
}

fn levels<'a>(rows: &'a [ParsedRow], columns: &[Column], table: &Table) -> Vec<Level<'a>> {
    let mut levels = Vec::new();
    for depth in 0..rows.iter().map(|row| row.headings.len()).max().unwrap_or(0) {
        let cells: Vec<&str> =
            rows.iter().map(|row| row.headings.get(depth).map_or("", String::as_str)).collect();
        let kind = if kind_of(&cells, "") == LevelKind::Period {
            LevelKind::Period
        } else {
            LevelKind::Heading
        };
        levels.push(Level { column: None, cells, kind });
    }
    for (index, &column) in columns.iter().enumerate() {
        let mut cells: Vec<&str> = rows.iter().map(|row| row.labels[index].as_str()).collect();
        continue_blanks(&mut cells, rows, index);
        let kind = kind_of(&cells, table.name(column));
        levels.push(Level { column: Some(column), cells, kind });
    }
    levels
}

/// A blank outer label continues the one above, until a label to its left changes. A column that
/// repeats its labels does not write them that way, so its blanks are real.
fn continue_blanks(cells: &mut [&str], rows: &[ParsedRow], index: usize) {
    if cells.array_windows().any(|[a, b]| a == b && !a.is_empty()) {
        return;
    }
    // So are those of a column that is filled only where the others need it, as a province is for
    // some countries. Outer labels would start at the top.
    let blank_rows = || rows.iter().filter(|row| row.labels[index].is_empty());
    let inner_labels: Set<&[String]> = blank_rows().map(|row| &row.labels[index + 1..]).collect();
    if cells.first().is_some_and(|cell| cell.is_empty())
        && inner_labels.len() == blank_rows().count()
    {
        return;
    }
    for (row, [above, own]) in (1..).zip(rows.array_windows()) {
        let is_in_same_group = own.headings == above.headings
            && std::iter::zip(&own.labels[..index], &above.labels)
                .all(|(own, above)| own.is_empty() || own == above);
        let has_inner_label = own.labels[index + 1..].iter().any(|label| !label.is_empty());
        if cells[row].is_empty() && is_in_same_group && has_inner_label {
            cells[row] = cells[row - 1];
        }
    }
}

fn kind_of(cells: &[&str], name: &str) -> LevelKind {
    let step = cells.len().div_ceil(SAMPLE_ROWS).max(1);
    let sample: Vec<&str> =
        cells.iter().step_by(step).copied().filter(|cell| !cell.is_empty()).collect();
    let is_mostly = |test: &dyn Fn(&str) -> bool| {
        sample.iter().filter(|cell| test(cell)).count() * 10 > sample.len() * 8
    };
    let is_year = |cell: &str| cell.parse().is_ok_and(|year: u16| (1800..=2100).contains(&year));
    let is_code = |cell: &str| {
        let has_lower_case = cell.contains(char::is_lowercase);
        cell.is_ascii() && !cell.contains(' ') && (!has_lower_case || cell.contains(['_', '/']))
    };
    let chars: usize = sample.iter().map(|cell| cell.chars().count()).sum();
    if name_has_word(name, &["code", "codes", "id"]) {
        LevelKind::Code
    } else if is_mostly(&|cell| is_year(cell) || times::is_date(cell)) {
        LevelKind::Period
    } else if chars > MAX_NAME_CHARS * sample.len()
        && !name_has_word(name, &["name", "label", "labels"])
    {
        LevelKind::Description
    } else if is_mostly(&is_code) && !name_has_word(name, &["name"]) {
        LevelKind::Code
    } else {
        LevelKind::Name
    }
}

/// The levels that make up the label, outermost first.
fn choose<'a>(levels: &'a [Level<'a>], row_count: usize, table: &Table) -> Vec<&'a Level<'a>> {
    if let [only] = levels {
        return vec![only];
    }
    let mut by_preference: Vec<usize> = (0..levels.len()).collect();
    by_preference.sort_by_key(|&index| levels[index].kind);
    let mut chosen: Vec<usize> = Vec::new();
    let mut groups = Groups::one(row_count);
    for &index in &by_preference {
        let finer = groups.split_by(&levels[index].cells);
        if finer.count > groups.count {
            groups = finer;
            chosen.push(index);
        }
    }

    // A level that the later ones make needless is left out, as a region is before its country.
    // The levels of an index that the header declares all stay.
    let is_declared = table.hints.layout.label_columns.is_some();
    for index in chosen.clone().into_iter().rev() {
        let level = &levels[index];
        let others = chosen.iter().filter(|&&other| other != index);
        let without = others
            .fold(Groups::one(row_count), |groups, &other| groups.split_by(&levels[other].cells));
        let names_rows = Groups::one(row_count).split_by(&level.cells).count * 2 > row_count;
        let stays = match level.kind {
            LevelKind::Period => true,
            LevelKind::Name => {
                is_declared
                    || names_rows
                    || chosen.iter().any(|&other| levels[other].kind == LevelKind::Code)
            }
            _ => false,
        };
        if without.count == groups.count && !stays {
            chosen.retain(|&other| other != index);
        }
    }
    if chosen.is_empty() {
        let is_filled = |index: &&usize| levels[**index].cells.iter().any(|cell| !cell.is_empty());
        chosen.extend(by_preference.iter().find(is_filled));
    }
    chosen.sort_unstable();
    chosen.into_iter().map(|index| &levels[index]).collect()
}

/// The rows, grouped by the labels that they have so far.
struct Groups {
    by_row: Vec<usize>,
    count: usize,
}

impl Groups {
    fn one(row_count: usize) -> Self {
        Self { by_row: vec![0; row_count], count: 1 }
    }

    fn split_by(&self, cells: &[&str]) -> Self {
        let mut indices = Map::default();
        let mut by_row = Vec::with_capacity(cells.len());
        for key in std::iter::zip(&self.by_row, cells) {
            let next = indices.len();
            by_row.push(*indices.entry(key).or_insert(next));
        }
        Self { by_row, count: indices.len() }
    }
}

/// Removes the dots that lead the eye from a label to its numbers, or that indent it.
fn without_leaders(label: &str) -> &str {
    let trimmed = label.trim_end_matches(['.', ' ', '…']);
    let dot_count = label[trimmed.len()..].matches(['.', '…']).count();
    let label = if dot_count > 3 && !trimmed.is_empty() { trimmed } else { label };
    let unindented = label.trim_start_matches('.');
    let mut letters = unindented.chars();
    let is_name = letters.next().is_some_and(char::is_uppercase)
        && letters.next().is_some_and(char::is_lowercase);
    if is_name { unindented } else { label }
}
