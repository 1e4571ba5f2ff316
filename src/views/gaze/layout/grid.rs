//! The geometry of the grid of all pairs.

use glam::Vec2;

use crate::scene::{GridHeaders, Rect};

pub const MAX_CELL_SIZE: Vec2 = Vec2::splat(380.0);
/// The groups' names are right of the grid, and may reach into the gap after the pane.
pub const GROUP_LABEL_WIDTH: f32 = 62.0;

/// The square that the headers and the groups' names leave for the cells.
pub fn viewport(pane: Rect, headers: &GridHeaders, member_count: usize, scale: f32) -> Rect {
    let room = Rect { max: pane.max - Vec2::X * GROUP_LABEL_WIDTH * scale * 0.6, ..pane };
    let viewport = headers.viewport(scale, room, member_count);
    Rect::from_min_size(viewport.min, Vec2::splat(viewport.size().min_element()))
}
