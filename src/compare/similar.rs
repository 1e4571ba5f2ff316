//! Finds the blocks of the picture that differ least from a sheet.
//!
//! Every position is scored by the mean absolute difference. Where that would take too long, all
//! positions are first screened with a few of the sheet's cells, and the best are scored in full.

use std::sync::Arc;

use super::difference::Difference;
use super::grids::{DifferenceGrid, KeyedRow, KeyedTable};
use crate::host::threads::prelude::*;
use crate::scene::{COLUMNS, CellBlock, CellValues, Cells, Grid, KeyedRows, ROWS};
use crate::util::smallest_by_key;

const MAX_MATCHES: usize = 6;
/// Comparisons of two cells: a few seconds' worth.
const MAX_COMPARISONS: i64 = if cfg!(test) { 3_000_000 } else { 4_000_000_000 };
/// How many of the sheet's columns and rows are used for screening.
const SCREENING_SIZE: [i64; 2] = [8, 4];
/// How many of the screened positions are scored in full.
const MAX_CANDIDATES: usize = 2000;
/// Short time units give too many periods to compare, so only this many on each side are searched.
const MAX_ROW_DISTANCE: i64 = 5000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Match {
    pub block: CellBlock,
    /// The mean absolute difference from the sheet.
    pub difference: f64,
}

/// The sheet's cells in one row that take part in scoring. Offsets are from the sheet's first cell.
struct ProbeRow {
    offset: i64,
    /// Column offsets with their values.
    cells: Vec<(usize, f64)>,
}

/// The best matches first. None covers half of a better one, or of the sheet's source block.
pub fn find(sheet: &Cells, from: CellBlock, picture: &Cells) -> Vec<Match> {
    let mut candidates = match (&sheet.values, &picture.values) {
        (CellValues::Grid(sheet, _), CellValues::Grid(picture, _)) => {
            search_grid(sheet, from, picture)
        }
        (CellValues::Keyed(sheet), CellValues::Keyed(picture)) => {
            search_keyed(sheet, from, picture)
        }
        _ => Vec::new(),
    };
    candidates.sort_unstable_by_key(rank_key);
    let source = (sheet == picture).then_some(from);
    let mut matches: Vec<Match> = Vec::new();
    for candidate in candidates {
        if matches.len() == MAX_MATCHES {
            break;
        }
        let mut taken = matches.iter().map(|other| other.block).chain(source);
        if taken.all(|other| 2 * other.intersection(candidate.block).count() < from.count()) {
            matches.push(candidate);
        }
    }
    matches
}

/// By difference and then by position. Floats that are not negative sort as their bits do.
fn rank_key(candidate: &Match) -> (u64, i64, i64) {
    let start = candidate.block.start;
    (candidate.difference.to_bits(), start[ROWS], start[COLUMNS])
}

fn search_grid(sheet: &Arc<dyn Grid>, from: CellBlock, picture: &Arc<dyn Grid>) -> Vec<Match> {
    let extent = picture.extent();
    let [columns, rows] = [COLUMNS, ROWS]
        .map(|axis| extent.start[axis]..extent.range(axis).end - from.size[axis] + 1);
    // Where the sheet's first cell can lie.
    let positions = CellBlock::new(columns, rows);
    if positions.count() == 0 {
        return Vec::new();
    }
    let score_all = |probes: &[ProbeRow], kept_per_row: usize| -> Vec<Match> {
        let best_in_row = |row: i64| {
            let row = CellBlock::new(positions.range(COLUMNS), row..row + 1);
            smallest_by_key(score_row(&**picture, probes, from.size, row), kept_per_row, rank_key)
        };
        positions.range(ROWS).into_par_iter().flat_map_iter(best_in_row).collect()
    };
    let all_cells = probes(&**sheet, from, from.size);
    if positions.count().saturating_mul(from.count()) <= MAX_COMPARISONS {
        // Each match rules out fewer positions in a row than the sheet is wide.
        return score_all(&all_cells, (MAX_MATCHES + 1) * (from.size[COLUMNS] as usize + 1));
    }
    let screening_cells = probes(&**sheet, from, screening_size(from.size));
    let kept = MAX_CANDIDATES.min((MAX_COMPARISONS / from.count()) as usize).max(MAX_MATCHES + 1);
    let candidates = smallest_by_key(score_all(&screening_cells, 2 * MAX_MATCHES), kept, rank_key);
    let score_in_full = |candidate: Match| {
        score_row(&**picture, &all_cells, from.size, CellBlock { size: [1; 2], ..candidate.block })
    };
    candidates.into_par_iter().flat_map_iter(score_in_full).collect()
}

/// [`SCREENING_SIZE`], reshaped to fit a sheet that is short or narrow.
fn screening_size(sheet_size: [i64; 2]) -> [i64; 2] {
    let count = SCREENING_SIZE[COLUMNS] * SCREENING_SIZE[ROWS];
    let rows = SCREENING_SIZE[ROWS].min(sheet_size[ROWS]);
    let columns = (count / rows).min(sheet_size[COLUMNS]);
    [columns, (count / columns).min(sheet_size[ROWS])]
}

/// The sheet's values in `counts` evenly spaced columns and rows, without the missing ones.
fn probes(sheet: &dyn Grid, from: CellBlock, counts: [i64; 2]) -> Vec<ProbeRow> {
    let offsets = |axis: usize| {
        (0..counts[axis]).map(move |step| (2 * step + 1) * from.size[axis] / (2 * counts[axis]))
    };
    let probe_row = |offset: i64| {
        let mut values = vec![0.0; from.size[COLUMNS] as usize];
        sheet.read([from.start[COLUMNS], from.start[ROWS] + offset], &mut values);
        let cells = offsets(COLUMNS)
            .map(|column| (column as usize, values[column as usize]))
            .filter(|(_, value)| !value.is_nan())
            .collect();
        ProbeRow { offset, cells }
    };
    offsets(ROWS).map(probe_row).collect()
}

/// Scores one row of positions. It leaves out those where under half of the probes cover a value.
fn score_row(
    picture: &dyn Grid,
    probes: &[ProbeRow],
    size: [i64; 2],
    positions: CellBlock,
) -> Vec<Match> {
    let width = positions.size[COLUMNS] as usize;
    let mut sums = vec![0.0; width];
    let mut counts = vec![0.0; width];
    let mut values = vec![0.0; width + size[COLUMNS] as usize - 1];
    for row in probes {
        picture.read([positions.start[COLUMNS], positions.start[ROWS] + row.offset], &mut values);
        for &(column, probe) in &row.cells {
            for ((sum, count), value) in sums.iter_mut().zip(&mut counts).zip(&values[column..]) {
                *sum += if value.is_nan() { 0.0 } else { (value - probe).abs() };
                *count += if value.is_nan() { 0.0 } else { 1.0 };
            }
        }
    }
    let probe_count: usize = probes.iter().map(|row| row.cells.len()).sum();
    let min_count = (probe_count as f64 / 2.0).max(1.0);
    let totals = sums.into_iter().zip(counts).zip(positions.range(COLUMNS));
    totals
        .filter(|((_, count), _)| *count >= min_count)
        .map(|((sum, count), column)| Match {
            block: CellBlock { start: [column, positions.start[ROWS]], size },
            difference: sum / count,
        })
        .collect()
}

fn search_keyed(
    sheet: &Arc<dyn KeyedRows>,
    from: CellBlock,
    picture: &Arc<dyn KeyedRows>,
) -> Vec<Match> {
    let start = picture.rows().start.max(from.start[ROWS] - MAX_ROW_DISTANCE);
    let end = picture.rows().end.min(from.start[ROWS] + MAX_ROW_DISTANCE);
    let sheet_rows: Vec<KeyedRow> = from.range(ROWS).map(|row| sheet.row(row)).collect();
    let sheet_rows: Vec<&KeyedRow> = sheet_rows.iter().collect();
    let picture_rows: Vec<KeyedRow> =
        (start..end).into_par_iter().map(|row| picture.row(row)).collect();
    let picture_rows: Vec<&KeyedRow> = picture_rows.iter().collect();
    let score = |(offset, covered): (usize, &[&KeyedRow])| {
        let [sheet_table, covered_table] = KeyedTable::pair(0, [&sheet_rows, covered]);
        let cells = DifferenceGrid::from_tables(sheet_table, covered_table);
        let difference = Difference::new(0, cells, None).overall;
        let block = CellBlock { start: [0, start + offset as i64], ..from };
        covered.iter().any(|row| !row.is_empty()).then_some(Match { block, difference })
    };
    picture_rows.par_windows(sheet_rows.len()).enumerate().filter_map(score).collect()
}
