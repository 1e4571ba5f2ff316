//! A row of thumbnails of the lifted sheets, at the top right of the page.

use std::cmp::Reverse;
use std::sync::Arc;

use glam::{Vec2, vec2};

use super::SheetId;
use super::difference::symmetric_scale;
use super::sheet_state::SheetState;
use crate::scene::{
    Bitmap, COLUMNS, CellBlock, Color, Frame, Grid, Image, Mark, ROWS, Rect, identity_hash,
};
use crate::util::{Map, smallest_by_key};

// In points.
const SIZE: Vec2 = vec2(62.0, 42.0);
const GAP: f32 = 8.0;

const MAX_TEXELS_PER_SIDE: i64 = 48;
const MAX_KEYS: usize = 10;

#[derive(Default)]
pub struct Thumbnails {
    /// The bitmaps of the last frame, by [`cache_key`].
    bitmaps: Map<u64, Arc<Bitmap>>,
    /// Where each thumbnail was drawn, from right to left.
    pub rects: Vec<(SheetId, Rect)>,
}

impl Thumbnails {
    /// Draws leftwards from `top_right`, newest first, and shrinks them to fit `max_width`.
    pub fn draw(
        &mut self,
        frame: &Frame,
        sheets: &[SheetState],
        top_right: Vec2,
        max_width: f32,
        marks: &mut Vec<Mark>,
    ) {
        let theme = frame.theme;
        let present = || sheets.iter().filter(|sheet| !sheet.is_leaving());
        let top_id = present().next_back().map(|sheet| sheet.id);
        let mut lifted: Vec<_> = present().filter(|sheet| sheet.pose.lifted.is_some()).collect();
        lifted.sort_by_key(|sheet| Reverse(sheet.id));
        let scale = frame.scale.min(max_width / (lifted.len() as f32 * (SIZE.x + GAP)));
        let mut previous_bitmaps = std::mem::take(&mut self.bitmaps);
        self.rects.clear();
        for (sheet, number) in lifted.into_iter().zip(1_u16..) {
            let offset = Vec2::X * (GAP - f32::from(number) * (SIZE.x + GAP)) * scale;
            let rect = Rect::from_min_size(top_right + offset, SIZE * scale).rounded();
            marks.push(Mark::rect(rect, theme.tint));
            let key = cache_key(frame, sheet);
            let cached = previous_bitmaps.remove(&key).or_else(|| self.bitmaps.get(&key).cloned());
            if let Some(bitmap) = cached.or_else(|| sheet_bitmap(frame, sheet)) {
                let height = bitmap.texels.len() as u32 / bitmap.width;
                marks.push(Mark::Image(Image {
                    bitmap: bitmap.clone(),
                    corners: rect.corners(),
                    texels: vec2(bitmap.width as f32, height as f32),
                    hatch_color: theme.rule,
                    bar_colors: None,
                }));
                self.bitmaps.insert(key, bitmap);
            }
            marks.push(if Some(sheet.id) == top_id {
                Mark::outline(rect.corners(), 2.5 * frame.scale, theme.ink)
            } else {
                Mark::outline(rect.corners(), frame.scale, theme.muted_ink)
            });
            self.rects.push((sheet.id, rect));
        }
    }
}

fn cache_key(frame: &Frame, sheet: &SheetState) -> u64 {
    let cells = sheet.placed.as_ref().map(|placed| {
        let style = placed
            .heat()
            .map(|heat| (heat.style, heat.grid.line_styles().map(|styles| styles.identity)));
        (placed.cells.identity, placed.from, style)
    });
    identity_hash((cells, frame.theme.is_dark()))
}

/// A sample of a grid's cells, or a keyed sheet's largest columns.
fn sheet_bitmap(frame: &Frame, sheet: &SheetState) -> Option<Arc<Bitmap>> {
    let placed = sheet.placed.as_ref()?;
    let rows = sample_indices(placed.from, ROWS);
    if let Some(heat) = placed.heat() {
        let columns = sample_indices(placed.from, COLUMNS);
        let color = |cell, value| heat.color(frame.theme, cell, value);
        return Some(cells_bitmap(&*heat.grid, &columns, &rows, color));
    }
    let grid = &*sheet.difference()?.cells.sheet.cells;
    let magnitude =
        |column: i64| rows.iter().map(|&row| grid.value([column, row]).abs()).fold(0.0, f64::max);
    let largest_columns = smallest_by_key(
        grid.extent().range(COLUMNS).map(|column| (magnitude(column), column)),
        MAX_KEYS,
        |&(magnitude, column)| (Reverse(magnitude.to_bits()), column),
    );
    let &(largest, _) = largest_columns.first()?;
    let columns: Vec<i64> = largest_columns.into_iter().map(|(_, column)| column).collect();
    let scale = symmetric_scale(largest);
    Some(cells_bitmap(grid, &columns, &rows, |_, value| scale.color(frame.theme, value)))
}

fn sample_indices(block: CellBlock, axis: usize) -> Vec<i64> {
    let count = block.size[axis].min(MAX_TEXELS_PER_SIDE);
    (0..count).map(|step| block.start[axis] + step * block.size[axis] / count).collect()
}

fn cells_bitmap(
    grid: &dyn Grid,
    columns: &[i64],
    rows: &[i64],
    color: impl Fn([i64; 2], f64) -> Color,
) -> Arc<Bitmap> {
    let texel = |cell: [i64; 2]| {
        let value = grid.value(cell);
        if value.is_nan() { [0; 4] } else { color(cell, value).premultiplied() }
    };
    let cells = rows.iter().flat_map(|&row| columns.iter().map(move |&column| [column, row]));
    Bitmap::new(columns.len() as u32, cells.map(texel).collect())
}
