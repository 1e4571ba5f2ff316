//! The geometry of the sequences overview: a list of shared patterns above everybody's scarf plots.

use glam::{Vec2, vec2};

use super::timeline::Timeline;
use crate::scene::{CellBlock, CellLayout, Interval, Rect};
use crate::views::gaze::model::Roster;

/// The longest scanpath is divided into this many columns of cells.
pub const TIME_CELLS: i64 = 1024;
pub const MAX_CELL_SIZE: Vec2 = vec2(400.0, 44.0);
/// The room for the scanpaths' names, left of the plots.
pub const NAME_WIDTH: f32 = 96.0;
pub const PATTERN_HEIGHT: f32 = 27.0;

/// One row for each member.
pub fn extent(roster: &Roster) -> CellBlock {
    CellBlock::new(0..TIME_CELLS, 0..roster.members.len() as i64)
}

/// The room that the patterns, the names and the axis leave for the plots.
pub fn viewport(pane: Rect, roster: &Roster, scale: f32) -> Rect {
    let patterns_height = (roster.patterns().len().max(1) as f32 * PATTERN_HEIGHT + 10.0) * scale;
    Rect::new(
        pane.min.x + (NAME_WIDTH * scale).min(pane.width() / 4.0),
        pane.min.y + patterns_height.min(pane.height() / 2.0),
        pane.max.x - 10.0 * scale,
        pane.max.y - 22.0 * scale,
    )
    .rounded()
}

/// A line in the list of patterns.
pub fn pattern_rect(pane: Rect, index: usize, scale: f32) -> Rect {
    Rect::from_min_size(
        pane.min + Vec2::Y * index as f32 * PATTERN_HEIGHT * scale,
        vec2(pane.width(), PATTERN_HEIGHT * scale),
    )
}

/// The visible period, across the whole viewport.
pub fn timeline(layout: &CellLayout, roster: &Roster) -> Timeline {
    let time_at = |corner| {
        layout.to_cell_coordinates(corner).x / TIME_CELLS as f64 * roster.comparison.max_duration
    };
    let start = time_at(layout.viewport.min);
    let end = time_at(layout.viewport.max).max(start + 1e-9);
    Timeline { rect: layout.viewport, period: Interval { start, end } }
}
