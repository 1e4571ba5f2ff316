//! The geometry of the list, which has a card for each scanpath.

use glam::{Vec2, vec2};

use super::ring::Ring;
use crate::scene::{COLUMNS, CellBlock, CellLayout, ROWS, Rect};

/// A card's ideal height over its width.
const ASPECT: f32 = 1.25;
pub const MAX_CELL_SIZE: Vec2 = vec2(380.0, 380.0 * ASPECT);
const MAX_COLUMNS: usize = 200;

/// The columns and rows that give the largest cards.
pub fn extent(count: usize, room: Vec2) -> CellBlock {
    let card_width = |columns: &usize| {
        let rows = count.div_ceil(*columns);
        (room.x / *columns as f32).min(room.y / rows as f32 / ASPECT)
    };
    let columns = (1..=count.clamp(1, MAX_COLUMNS))
        .max_by(|a, b| card_width(a).total_cmp(&card_width(b)))
        .unwrap_or(1);
    CellBlock::new(0..columns as i64, 0..count.div_ceil(columns) as i64)
}

/// The position in the roster of the card in a cell. Cards fill the list row by row.
pub fn position(extent: CellBlock, cell: [i64; 2]) -> i64 {
    cell[ROWS] * extent.size[COLUMNS] + cell[COLUMNS]
}

#[derive(Clone, Copy)]
pub struct Card {
    pub rect: Rect,
    /// The panel with its name. It has two lines, one, or on the smallest cards no height.
    pub footer: Rect,
    /// For marking the scanpath. It has no size unless the footer has two lines.
    pub checkbox: Rect,
    pub ring: Ring,
}

impl Card {
    pub fn new(layout: &CellLayout, cell: [i64; 2], scale: f32) -> Self {
        let cell = layout.block_rect(CellBlock { start: cell, size: [1; 2] });
        let margin = (cell.size().min_element() / 36.0).min(5.0 * scale).max(0.5);
        let rect = cell.grown(-Vec2::splat(margin));

        let footer_points = match rect.size().min_element() / scale {
            96.0.. => 40.0,
            48.0.. => 18.0,
            _ => 0.0,
        };
        let footer_height = footer_points * scale;
        let footer = Rect::new(rect.min.x, rect.max.y - footer_height, rect.max.x, rect.max.y);

        let checkbox_centre = rect.min.with_x(rect.max.x) + vec2(-12.0, 12.0) * scale;
        let checkbox_side = if footer_height > 20.0 * scale { 14.0 * scale } else { 0.0 };
        let checkbox = Rect::from_centre_size(checkbox_centre, Vec2::splat(checkbox_side));

        let body = Rect { max: rect.max - Vec2::Y * footer_height, ..rect };
        let ring = Ring { centre: body.centre(), radius: 0.42 * body.size().min_element() };
        Self { rect, footer, checkbox, ring }
    }
}
