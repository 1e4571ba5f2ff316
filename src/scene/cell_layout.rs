//! Conversion between cell coordinates and pixels.
//!
//! In cell coordinates, the cell `[column, row]` is the unit square with that top left corner.

use std::sync::Arc;

use glam::{DVec2, Vec2, dvec2};

use super::{COLUMNS, CellBlock, ROWS, Rect};

/// The components of a knot of an [`AxisMap`].
const CELL: usize = 0;
const PIXEL: usize = 1;

/// Where a keyed cell was drawn.
#[derive(Clone, Debug)]
pub struct CellOutline {
    pub corners: [Vec2; 4],
    pub row: i64,
    pub key: Arc<str>,
}

/// A piecewise linear map along one axis. Each knot is a cell coordinate (x) and its pixel (y).
/// Beyond the first and last knots, it continues with the mean slope.
#[derive(Clone, Debug, PartialEq)]
pub struct AxisMap(pub Vec<DVec2>);

impl AxisMap {
    /// Maps a value from the component `from`, [`CELL`] or [`PIXEL`], to the other.
    fn interpolate(&self, from: usize, value: f64) -> f64 {
        let to = 1 - from;
        let knots = &self.0;
        let first = knots[0];
        let last = knots[knots.len() - 1];
        let next = knots.partition_point(|knot| knot[from] <= value);
        let (origin, slope) = if next == 0 {
            (first, last - first)
        } else if next == knots.len() {
            (last, last - first)
        } else {
            (knots[next - 1], knots[next] - knots[next - 1])
        };
        origin[to] + (value - origin[from]) * slope[to] / slope[from].max(1e-9)
    }
}

/// Where a view's cells lie on screen in one frame.
#[derive(Clone, Debug, PartialEq)]
pub struct CellLayout {
    /// The area in which cells are visible.
    pub viewport: Rect,
    pub axes: [AxisMap; 2],
    /// Whether rows follow each other rightwards instead of downwards.
    pub is_transposed: bool,
}

impl CellLayout {
    /// Cells of equal size. `corners` are the cell coordinates of the viewport's top left and
    /// bottom right.
    pub fn uniform(viewport: Rect, corners: [DVec2; 2]) -> Self {
        let [min, max] = corners;
        let axis_map = |axis: usize| {
            AxisMap(vec![
                dvec2(min[axis], viewport.min[axis].into()),
                dvec2(max[axis], viewport.max[axis].into()),
            ])
        };
        Self { viewport, axes: [COLUMNS, ROWS].map(axis_map), is_transposed: false }
    }

    /// Swaps x and y if the layout is transposed.
    pub fn transpose(&self, point: Vec2) -> Vec2 {
        if self.is_transposed { Vec2::new(point.y, point.x) } else { point }
    }

    /// From cell coordinates to pixels.
    pub fn to_screen(&self, coordinates: DVec2) -> Vec2 {
        let pixels =
            [COLUMNS, ROWS].map(|axis| self.axes[axis].interpolate(CELL, coordinates[axis]));
        self.transpose(DVec2::from(pixels).as_vec2())
    }

    /// From pixels to cell coordinates.
    pub fn to_cell_coordinates(&self, point: Vec2) -> DVec2 {
        let point = self.transpose(point).as_dvec2();
        [COLUMNS, ROWS].map(|axis| self.axes[axis].interpolate(PIXEL, point[axis])).into()
    }

    /// The cell under a pixel.
    pub fn cell_at(&self, point: Vec2) -> [i64; 2] {
        self.to_cell_coordinates(point).to_array().map(|coordinate| coordinate.floor() as i64)
    }

    pub fn block_rect(&self, block: CellBlock) -> Rect {
        let [min, max] = block.corners().map(|corner| self.to_screen(corner));
        Rect::from_corners(min, max)
    }

    /// The cells that a rectangle touches.
    pub fn cells_in(&self, rect: Rect) -> CellBlock {
        let first = self.cell_at(rect.min + 0.01);
        let last = self.cell_at((rect.max - 0.01).max(rect.min + 0.01));
        CellBlock::new(first[COLUMNS]..last[COLUMNS] + 1, first[ROWS]..last[ROWS] + 1)
    }

    /// A layout that puts each cell where this one puts `cell + offset`.
    pub fn shifted(&self, offset: DVec2) -> Self {
        let axis_map = |axis: usize| {
            AxisMap(self.axes[axis].0.iter().map(|knot| *knot - DVec2::X * offset[axis]).collect())
        };
        Self { axes: [COLUMNS, ROWS].map(axis_map), ..*self }
    }
}
