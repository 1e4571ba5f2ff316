//! Makes one name for each column from the rows of a header.

use super::block::NumberBlock;
use super::dialect::SampleRow;
use super::tiers::HeaderRows;
use crate::input::names::name_has_word;
use crate::input::table::WideLayout;
use crate::util::{Map, Set};
use crate::wording::to_nfc;

/// A longer heading is part of a name only where the name needs it.
const MAX_OPTIONAL_CHARS: usize = 16;
const MAX_UNIT_CHARS: usize = 32;
const UNIT_WORDS: [&str; 8] =
    ["unit", "units", "einheit", "maßeinheit", "unité", "unidad", "unità", "eenheid"];

pub struct TierNames {
    pub names: Vec<String>,
    pub layout: WideLayout,
}

impl TierNames {
    pub fn new(rows: &[SampleRow], block: &NumberBlock, header: &HeaderRows) -> Self {
        let tiers = &rows[header.tiers.clone()];
        let index_names = header.index_names.map(|row| &rows[row]);
        let label_columns = index_names.map_or(0, SampleRow::filled).max(block.label_columns);
        let mut paths = heading_paths(tiers, block);
        let width = rows[header.end..].iter().take(3).map(|row| row.cells.len()).max();
        paths.resize(paths.len().max(width.unwrap_or(0)), Vec::new());
        for column in (0..label_columns).chain(block.flag_columns.iter().copied()) {
            paths[column].clear();
        }
        let shared = take_shared_headings(&mut paths);
        let mut names = join_headings(&paths);
        for (column, name) in names.iter_mut().enumerate().take(label_columns) {
            let mut cells =
                index_names.into_iter().chain(tiers.iter().rev()).map(|row| row.cell(column));
            *name = cells.find(|cell| !cell.is_empty()).unwrap_or("").into();
        }

        // With a row of index names, the corner of each tier names that tier.
        let corners = tiers
            .iter()
            .filter_map(|tier| tier.cells.iter().take(label_columns).find(|cell| !cell.is_empty()));
        let corners: Vec<&str> =
            corners.filter(|_| index_names.is_some()).map(String::as_str).collect();
        let column_axis = if corners.is_empty() { shared.above } else { Some(corners.join(", ")) };
        let has_blank_corner = names[..label_columns].iter().all(String::is_empty);
        let mut layout = WideLayout {
            label_columns: Some(label_columns)
                .filter(|_| index_names.is_some() || has_blank_corner),
            column_labels: names.clone(),
            column_axis,
            unit: shared.below,
            is_report: true,
            ..WideLayout::default()
        };
        if let Some(units) = row_of_units(&rows[header.tiers.end..header.end], block, header) {
            add_units(&mut layout, units, block);
        }
        Self { names, layout }
    }
}

/// Each column's headings from the top. A heading extends rightwards over blank cells, as a merged
/// cell does, until a heading starts in its own tier or a higher one.
pub fn heading_paths<'a>(tiers: &'a [SampleRow], block: &NumberBlock) -> Vec<Vec<&'a str>> {
    let last_value = block.value_columns.last().map_or(0, |last| last + 1);
    let width = tiers.iter().map(|tier| tier.cells.len()).fold(last_value, usize::max);
    let mut paths = vec![Vec::new(); width];
    let mut open = vec![""; tiers.len()];
    for (column, path) in paths.iter_mut().enumerate().skip(block.label_columns) {
        let mut depth = 0;
        for (index, tier) in tiers.iter().enumerate() {
            let cell = tier.cell(column);
            if cell.is_empty() {
                continue;
            }
            if cell != open[index] {
                open[index..].fill("");
                open[index] = cell;
            }
            depth = index + 1;
        }
        path.extend(open[..depth].iter().filter(|heading| !heading.is_empty()));
        path.dedup();
    }
    paths
}

/// The headings that all columns have, and that so tell none apart.
#[derive(Default)]
struct SharedHeadings {
    above: Option<String>,
    below: Option<String>,
}

fn take_shared_headings(paths: &mut [Vec<&str>]) -> SharedHeadings {
    let mut named: Vec<&mut Vec<&str>> = paths.iter_mut().filter(|path| !path.is_empty()).collect();
    let mut shared = SharedHeadings::default();
    if named.len() < 2 {
        return shared;
    }
    while named.iter().all(|path| path.len() > 1 && path[0] == named[0][0]) {
        shared.above = Some(named[0][0].into());
        for path in &mut named {
            path.remove(0);
        }
    }
    while named.iter().all(|path| path.len() > 1 && path.last() == named[0].last()) {
        shared.below = named[0].last().map(|&heading| heading.into());
        for path in &mut named {
            path.pop();
        }
    }
    shared
}

/// Each name has as many of its lowest headings as tell the columns apart, and any short ones.
fn join_headings(paths: &[Vec<&str>]) -> Vec<String> {
    let named = || paths.iter().filter(|path| !path.is_empty());
    let max_depth = paths.iter().map(Vec::len).max().unwrap_or(0);
    let count_uses = |depth: usize| {
        let mut uses: Map<&[&str], usize> = Map::default();
        for path in named() {
            *uses.entry(lowest(path, depth)).or_default() += 1;
        }
        uses
    };
    let uses_by_depth: Vec<_> = (0..=max_depth).map(count_uses).collect();
    let is_enough = |&depth: &usize| uses_by_depth[depth].len() * 10 >= named().count() * 8;
    let common_depth = (1..max_depth).find(is_enough).unwrap_or(max_depth);
    let name = |path: &Vec<&str>| {
        let mut depth = common_depth;
        while depth < path.len()
            && (uses_by_depth[depth][lowest(path, depth)] > 1
                || path[path.len() - depth - 1].chars().count() <= MAX_OPTIONAL_CHARS)
        {
            depth += 1;
        }
        match lowest(path, depth) {
            [above @ .., last] if !above.is_empty() && is_main_value(last) => above.join(" "),
            headings => headings.join(" "),
        }
    };
    let on_one_line = |name: String| to_nfc(&name).split_whitespace().collect::<Vec<_>>().join(" ");
    paths.iter().map(name).map(on_one_line).collect()
}

fn lowest<'a>(path: &'a [&'a str], count: usize) -> &'a [&'a str] {
    &path[path.len().saturating_sub(count)..]
}

/// Whether a subheading stands for its heading itself, beside others such as the margin of error.
pub fn is_main_value(subheading: &str) -> bool {
    ["estimate", "value"].iter().any(|word| subheading.eq_ignore_ascii_case(word))
}

pub fn is_unit_word(label: &str) -> bool {
    label.split_whitespace().count() <= 3
        && name_has_word(label, &UNIT_WORDS)
        && !label.contains(char::is_numeric)
}

/// Whether a cell can hardly be anything but a unit.
pub fn is_unit(cell: &str) -> bool {
    cell.starts_with(['(', '['])
        || (cell.contains(['%', '°', '€', '$', '£']) && !cell.contains(char::is_numeric))
}

/// Of the rows under the names, the one that is labelled as units, or else the only one.
fn row_of_units<'a>(
    rows: &'a [SampleRow],
    block: &NumberBlock,
    header: &HeaderRows,
) -> Option<&'a SampleRow> {
    let could_be_unit = |cell: &str| {
        cell.chars().count() <= MAX_UNIT_CHARS
            && !cell.contains(": ")
            && cell.trim_matches(['(', ')']).parse::<u8>().is_err()
    };
    let only = Some(rows).filter(|rows| rows.len() == 1 && header.index_names.is_none());
    let labelled = rows.iter().find(|row| block.labels(row).any(is_unit_word));
    labelled.or(only.map(|rows| &rows[0])).filter(|row| block.values(row).all(could_be_unit))
}

fn add_units(layout: &mut WideLayout, units: &SampleRow, block: &NumberBlock) {
    fn bare(unit: &str) -> &str {
        let inner = unit.strip_prefix(['(', '[']).and_then(|rest| rest.strip_suffix([')', ']']));
        inner.unwrap_or(unit)
    }
    let distinct: Set<&str> =
        block.value_columns.iter().map(|&column| units.cell(column)).collect();
    if let (1, Some(unit)) = (distinct.len(), block.values(units).next()) {
        layout.unit = Some(bare(unit).into());
        return;
    }
    for (label, unit) in layout.column_labels.iter_mut().zip(&units.cells).skip(block.label_columns)
    {
        if !unit.is_empty() {
            *label = format!("{label} ({})", bare(unit));
        }
    }
}
