//! Finds the places where a sheet differs least from the picture.
//!
//! Every place is scored by the mean absolute difference. Where that would take too long, a few
//! of the sheet's cells screen all places first, and the best of those are scored in full.

use std::sync::Arc;

use super::difference::Difference;
use super::grids::{KeyedRow, Subtracted, Tabled};
use crate::host::threads::prelude::*;
use crate::scene::{Block, COLUMNS, Cells, Grid, Keyed, ROWS, Values};
use crate::util::smallest_by_key;

pub const MOST_MATCHES: usize = 6;
/// Comparisons of two cells: a few seconds' worth.
const MOST_WORK: i64 = if cfg!(test) { 3_000_000 } else { 4_000_000_000 };
/// The screen has this many rows and columns.
const SCREEN: [i64; 2] = [8, 4];
const SCREENED: usize = 2000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Match {
    pub block: Block,
    pub difference: f64,
}

/// The best first. None covers half of a better one, or of the sheet's own place in `picture`.
pub fn find(sheet: &Cells, from: Block, picture: &Cells) -> Vec<Match> {
    let mut scored = match (&sheet.values, &picture.values) {
        (Values::Grid(sheet, _), Values::Grid(picture, _)) => in_grid(sheet, from, picture),
        (Values::Keyed(sheet), Values::Keyed(picture)) => in_rows(sheet, from, picture),
        _ => Vec::new(),
    };
    scored.sort_unstable_by_key(order);
    let mut taken: Vec<Match> = Vec::new();
    for found in scored {
        let others =
            taken.iter().map(|other| other.block).chain((sheet == picture).then_some(from));
        if taken.len() < MOST_MATCHES
            && others
                .into_iter()
                .all(|other| 2 * other.intersection(found.block).count() < from.count())
        {
            taken.push(found);
        }
    }
    taken
}

fn order(found: &Match) -> (u64, i64, i64) {
    (found.difference.to_bits(), found.block.start[ROWS], found.block.start[COLUMNS])
}

fn in_grid(sheet: &Arc<dyn Grid>, from: Block, picture: &Arc<dyn Grid>) -> Vec<Match> {
    let extent = picture.extent();
    let [columns, rows] = [COLUMNS, ROWS]
        .map(|axis| extent.start[axis]..extent.range(axis).end - from.size[axis] + 1);
    let places = Block::new(columns, rows);
    let cells_at = |steps: [i64; 2]| -> Probes {
        let offsets = |axis: usize| {
            (0..steps[axis]).map(move |step| (2 * step + 1) * from.size[axis] / (2 * steps[axis]))
        };
        let row = |row: i64| {
            let mut values = vec![0.0; from.size[COLUMNS] as usize];
            sheet.read([from.start[COLUMNS], from.start[ROWS] + row], &mut values);
            (
                row,
                offsets(COLUMNS)
                    .map(|column| (column as usize, values[column as usize]))
                    .filter(|(_, value)| !value.is_nan())
                    .collect(),
            )
        };
        offsets(ROWS).map(row).collect()
    };
    let score_rows = |probes: &Probes, kept: usize| -> Vec<Match> {
        let of_row = |row: i64| {
            smallest_by_key(
                score(
                    &**picture,
                    probes,
                    from.size,
                    Block::new(places.range(COLUMNS), row..row + 1),
                ),
                kept,
                order,
            )
        };
        places.range(ROWS).into_par_iter().flat_map_iter(of_row).collect()
    };
    if places.count() == 0 {
        return Vec::new();
    }
    let all = cells_at(from.size);
    if places.count().saturating_mul(from.count()) <= MOST_WORK {
        // Each match rules out fewer places in a row than the sheet is wide.
        return score_rows(&all, (MOST_MATCHES + 1) * (from.size[COLUMNS] as usize + 1));
    }
    let rows = SCREEN[ROWS].min(from.size[ROWS]);
    let columns = (SCREEN[COLUMNS] * SCREEN[ROWS] / rows).min(from.size[COLUMNS]);
    let screen =
        cells_at([columns, (SCREEN[COLUMNS] * SCREEN[ROWS] / columns).min(from.size[ROWS])]);
    let kept = SCREENED.min((MOST_WORK / from.count()) as usize).max(MOST_MATCHES + 1);
    let screened = smallest_by_key(score_rows(&screen, 2 * MOST_MATCHES), kept, order);
    screened
        .into_par_iter()
        .flat_map_iter(|found| {
            score(&**picture, &all, from.size, Block { size: [1; 2], ..found.block })
        })
        .collect()
}

/// Some of a sheet's cells: each row's offset, with its columns' offsets and values.
type Probes = Vec<(i64, Vec<(usize, f64)>)>;

/// Scores one row of places. One where under half of the probes meet a value is left out.
fn score(picture: &dyn Grid, probes: &Probes, size: [i64; 2], places: Block) -> Vec<Match> {
    let count = places.size[COLUMNS] as usize;
    let (mut sums, mut met, mut values) =
        (vec![0.0; count], vec![0.0; count], vec![0.0; count + size[COLUMNS] as usize - 1]);
    for (row, cells) in probes {
        picture.read([places.start[COLUMNS], places.start[ROWS] + row], &mut values);
        for &(column, pick) in cells {
            for ((sum, met), value) in sums.iter_mut().zip(&mut met).zip(&values[column..]) {
                *sum += if value.is_nan() { 0.0 } else { (value - pick).abs() };
                *met += if value.is_nan() { 0.0 } else { 1.0 };
            }
        }
    }
    let needed = (probes.iter().map(|(_, cells)| cells.len()).sum::<usize>() as f64 / 2.0).max(1.0);
    let scored =
        sums.into_iter().zip(met).zip(places.range(COLUMNS)).filter(|((_, met), _)| *met >= needed);
    scored
        .map(|((sum, met), column)| Match {
            block: Block { start: [column, places.start[ROWS]], size },
            difference: sum / met,
        })
        .collect()
}

fn in_rows(sheet: &Arc<dyn Keyed>, from: Block, picture: &Arc<dyn Keyed>) -> Vec<Match> {
    /// Fine units have more periods than could be compared; the nearest are searched.
    const REACH: i64 = 5000;
    let rows = picture.rows().start.max(from.start[ROWS] - REACH)
        ..picture.rows().end.min(from.start[ROWS] + REACH);
    let own: Vec<KeyedRow> = from.range(ROWS).map(|row| sheet.row(row)).collect();
    let all: Vec<KeyedRow> = rows.clone().into_par_iter().map(|row| picture.row(row)).collect();
    let (own, all): (Vec<_>, Vec<_>) = (own.iter().collect(), all.iter().collect());
    let score = |(offset, covered): (usize, &[&KeyedRow])| {
        let [own, other] = Tabled::pair(0, [&own, covered]);
        let difference = Difference::of(0, Subtracted::of_tables(own, other), None).overall;
        let block = Block { start: [0, rows.start + offset as i64], ..from };
        covered.iter().any(|row| !row.is_empty()).then_some(Match { block, difference })
    };
    all.par_windows(own.len()).enumerate().filter_map(score).collect()
}
