//! Tests of fold geometry, differences and the search for similar blocks.

use std::borrow::Cow;
use std::sync::Arc;

use glam::{Vec2, vec2};
use proptest::prelude::*;

use super::difference::{DifferenceRequest, ShiftedCells};
use super::fold::{Face, Fold, face_at};
use super::similar;
use crate::scene::{
    CellBlock, CellEncoding, CellStyle, CellValues, Cells, ColorScale, Grid, Rect, ValueStats,
};

fn papers() -> impl Strategy<Value = Rect> {
    (-500.0..500.0_f32, -500.0..500.0_f32, 20.0..900.0_f32, 20.0..900.0_f32)
        .prop_map(|(x, y, width, height)| Rect::from_min_size(vec2(x, y), vec2(width, height)))
}

/// Folds from any point of any edge to any point on or near the sheet.
fn folds() -> impl Strategy<Value = Fold> {
    (0..4_usize, 0.0..=1.0_f32, [-1.0..2.0_f32, -1.0..2.0_f32]).prop_map(|(edge, along, to)| Fold {
        grab: [[along, 0.0], [along, 1.0], [0.0, along], [1.0, along]][edge],
        to,
    })
}

fn point_on(paper: Rect, point: [f32; 2]) -> Vec2 {
    paper.min + Vec2::from(point) * paper.size()
}

fn area(polygon: &[Vec2]) -> f64 {
    let edges = polygon.iter().zip(polygon.iter().cycle().skip(1));
    edges.map(|(a, b)| a.as_dvec2().perp_dot(b.as_dvec2())).sum::<f64>().abs() / 2.0
}

proptest! {
    #[test]
    fn the_mirror_keeps_distances_and_carries_the_grabbed_point(
        paper in papers(),
        fold in folds(),
        points in [[0.0..1.0_f32, 0.0..1.0], [0.0..1.0_f32, 0.0..1.0]],
    ) {
        prop_assume!(point_on(paper, fold.grab).distance(point_on(paper, fold.to)) > 1.0);
        let crease = fold.crease(paper).unwrap();
        let [a, b] = points.map(|point| point_on(paper, point));
        prop_assert!((crease.mirror(a).distance(crease.mirror(b)) - a.distance(b)).abs() < 0.01);
        prop_assert!(crease.mirror(crease.mirror(a)).distance(a) < 0.01);
        let [grab, to] = [fold.grab, fold.to].map(|point| point_on(paper, point));
        prop_assert!(crease.mirror(grab).distance(to) < 0.01);
    }

    #[test]
    fn the_front_and_the_flap_add_up_to_the_sheet(paper in papers(), fold in folds()) {
        prop_assume!(fold.crease(paper).is_some());
        let crease = fold.crease(paper).unwrap();
        let whole = f64::from(paper.width() * paper.height());
        let parts = area(&crease.flat(paper)) + area(&crease.flap(paper));
        prop_assert!((parts / whole - 1.0).abs() < 1e-3);
    }

    #[test]
    fn picking_goes_through_the_fold(
        paper in papers(),
        fold in folds(),
        point in [0.01..0.99_f32, 0.01..0.99],
    ) {
        let [grab, to, point] = [fold.grab, fold.to, point].map(|point| point_on(paper, point));
        // The paper nearer to the grabbed point than to the pointer is what lifts.
        let margin = point.distance(to) - point.distance(grab);
        prop_assume!(margin.abs() > 0.5);
        let crease = fold.crease(paper);
        if margin > 0.0 {
            prop_assert_eq!(face_at(paper, crease, point), None);
            let landed = face_at(paper, crease, crease.unwrap().mirror(point));
            prop_assert!(matches!(landed, Some(Face::Back(flat)) if flat.distance(point) < 0.05));
        } else {
            let face = face_at(paper, crease, point);
            let is_covered = paper.contains(crease.unwrap().mirror(point));
            prop_assert!(face.is_some() && (face == Some(Face::Front)) != is_covered);
        }
    }
}

struct Rows(Vec<Vec<f64>>);

impl Grid for Rows {
    fn extent(&self) -> CellBlock {
        CellBlock::new(0..self.0[0].len() as i64, 0..self.0.len() as i64)
    }

    fn read_inside(&self, [column, row]: [i64; 2], values: &mut [f64]) {
        values.copy_from_slice(&self.0[row as usize][column as usize..][..values.len()]);
    }

    fn label(&self, _: usize, index: i64) -> Cow<'_, str> {
        index.to_string().into()
    }
}

fn cells(rows: &[Vec<f64>]) -> Cells {
    let scale = ColorScale::new(ValueStats::new(0.0, 1.0, [].into_iter()), None);
    let style = CellStyle { scale, encoding: CellEncoding::Color };
    Cells { identity: 0, values: CellValues::Grid(Arc::new(Rows(rows.to_vec())), style) }
}

/// Whole numbers, so that sums are exact in any order. One in 23 is missing.
fn noise(size: usize, seed: u64) -> Vec<Vec<f64>> {
    let value = |cell: [usize; 2]| match crate::scene::identity_hash((seed, cell)) % 23_000 {
        0..1000 => f64::NAN,
        value => value as f64,
    };
    (0..size).map(|row| (0..size).map(|column| value([row, column])).collect()).collect()
}

fn value_at(rows: &[Vec<f64>], column: i64, row: i64) -> f64 {
    *rows.get(row as usize).and_then(|row| row.get(column as usize)).unwrap_or(&f64::NAN)
}

/// The mean absolute difference of a block from the one `shift` further on, and its cell count.
fn brute_force(rows: &[Vec<f64>], block: CellBlock, shift: [i64; 2]) -> (f64, usize) {
    let mut differences = Vec::new();
    for row in block.range(1) {
        for column in block.range(0) {
            let covered = value_at(rows, column + shift[0], row + shift[1]);
            differences.push(value_at(rows, column, row) - covered);
        }
    }
    differences.retain(|difference| !difference.is_nan());
    (differences.iter().map(|d| d.abs()).sum::<f64>() / differences.len() as f64, differences.len())
}

fn blocks() -> impl Strategy<Value = CellBlock> {
    ([0..12_i64, 0..12], [1..8_i64, 1..8]).prop_map(|(start, size)| CellBlock { start, size })
}

proptest! {
    #[test]
    fn indicators_match_brute_force(seed: u64, from in blocks(), shift in [-15..15_i64, -15..15]) {
        let rows = noise(20, seed);
        let sheet = ShiftedCells { cells: cells(&rows), from, shift };
        let request = DifferenceRequest { sheet, picture: cells(&rows), lower: Vec::new() };
        let difference = request.compute().unwrap();
        let mean = |block| brute_force(&rows, block, shift).0;
        let by_column: Vec<_> =
            from.range(0).map(|x| mean(CellBlock::new(x..x + 1, from.range(1)))).collect();
        let by_row: Vec<_> =
            from.range(1).map(|y| mean(CellBlock::new(from.range(0), y..y + 1))).collect();
        // As text, since NaN is not equal to itself.
        prop_assert_eq!(
            format!("{:?}", (difference.overall, difference.means)),
            format!("{:?}", (mean(from), [by_column, by_row]))
        );
    }

    #[test]
    fn find_similar_ranks_as_brute_force_does(seed: u64, from in blocks()) {
        let rows = noise(20, seed);
        let mut all = Vec::new();
        for y in 0..=20 - from.size[1] {
            for x in 0..=20 - from.size[0] {
                let shift = [x - from.start[0], y - from.start[1]];
                let (mean, count) = brute_force(&rows, from, shift);
                if count > 0 && 2 * count >= brute_force(&rows, from, [0, 0]).1 {
                    all.push((CellBlock { start: [x, y], ..from }, mean));
                }
            }
        }
        all.sort_by(|a, b| a.1.total_cmp(&b.1));
        let mut expected = vec![(from, 0.0)];
        for (block, mean) in all {
            let overlaps_little =
                |other: CellBlock| 2 * other.intersection(block).count() < from.count();
            if expected.iter().all(|&(other, _)| overlaps_little(other)) {
                expected.push((block, mean));
            }
        }
        let found = similar::find(&cells(&rows), from, &cells(&rows));
        prop_assert_eq!(
            found.iter().map(|found| (found.block, found.difference)).collect::<Vec<_>>(),
            expected.into_iter().skip(1).take(6).collect::<Vec<_>>()
        );
    }
}

#[test]
fn a_sheet_is_compared_with_the_sheet_under_it() {
    let rows = [vec![1.0, 10.0, 100.0, 1000.0]];
    let moved = |columns, by| ShiftedCells {
        cells: cells(&rows),
        from: CellBlock::new(columns, 0..1),
        shift: [by, 0],
    };
    let request = DifferenceRequest {
        sheet: moved(0..2, 1),
        picture: cells(&rows),
        lower: vec![moved(3..4, -1)],
    };
    assert_eq!(request.compute().unwrap().means[0], [9.0, 990.0]);
}

#[test]
fn a_planted_copy_is_found_with_and_without_screening() {
    for side in [5, 40] {
        let mut rows = noise(200, 7);
        for (row, column) in (0..side).flat_map(|row| (0..side).map(move |column| (row, column))) {
            rows[131 + row][77 + column] = rows[3 + row][9 + column] + 2.0;
        }
        let from = CellBlock { start: [9, 3], size: [side as i64; 2] };
        let found = similar::find(&cells(&rows), from, &cells(&rows));
        assert_eq!((found[0].block.start, found[0].difference), ([77, 131], 2.0));
        assert!(found.len() == 6 && found[1].difference > 1000.0);
    }
}
