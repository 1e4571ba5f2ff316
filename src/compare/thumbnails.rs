//! A strip of small pictures of the lifted sheets, at the top right of the page.

use std::sync::Arc;

use glam::{Vec2, vec2};

use super::SheetId;
use super::sheet_state::SheetState;
use crate::scene::{
    Bitmap, Block, COLUMNS, Frame, Grid, Image, Mark, ROWS, Rect, Scale, Spread, identity_of,
};
use crate::util::Map;

const SIZE: Vec2 = vec2(62.0, 42.0);
const GAP: f32 = 8.0;
const MOST_TEXELS: i64 = 48;
const KEYS_SHOWN: usize = 10;

#[derive(Default)]
pub struct Thumbnails {
    bitmaps: Map<u64, Arc<Bitmap>>,
    pub places: Vec<(SheetId, Rect)>,
}

impl Thumbnails {
    /// Leftwards from `top_right`, in the order of lifting, shrinking to stay within `room`.
    pub fn draw(
        &mut self,
        frame: &Frame,
        sheet_states: &[SheetState],
        top_right: Vec2,
        room: f32,
        marks: &mut Vec<Mark>,
    ) {
        let on_top = sheet_states
            .iter()
            .rfind(|sheet_state| !sheet_state.is_leaving())
            .map(|sheet_state| sheet_state.id);
        let mut lifted: Vec<&SheetState> = sheet_states
            .iter()
            .filter(|sheet_state| sheet_state.pose.lifted.is_some() && !sheet_state.is_leaving())
            .collect();
        lifted.sort_by_key(|sheet_state| std::cmp::Reverse(sheet_state.id));
        let s = frame.scale.min(room / (lifted.len() as f32 * (SIZE.x + GAP)));
        let mut earlier = std::mem::take(&mut self.bitmaps);
        self.places.clear();
        for (sheet_state, place) in lifted.into_iter().zip(1_u16..) {
            let rect = Rect::sized(
                top_right + Vec2::X * (GAP - f32::from(place) * (SIZE.x + GAP)) * s,
                SIZE * s,
            )
            .rounded();
            let is_on_top = Some(sheet_state.id) == on_top;
            marks.push(Mark::rect(rect, frame.theme.wash));
            let key = identity_of((
                sheet_state.placed.as_ref().map(|placed| {
                    (placed.cells.identity, placed.from, placed.heat().map(|heat| heat.look))
                }),
                frame.theme.is_dark(),
            ));
            if let Some(bitmap) = earlier
                .remove(&key)
                .or_else(|| self.bitmaps.get(&key).cloned())
                .or_else(|| bitmap(frame, sheet_state))
            {
                let texels =
                    vec2(bitmap.width as f32, (bitmap.texels.len() as u32 / bitmap.width) as f32);
                marks.push(Mark::Image(Image {
                    bitmap: bitmap.clone(),
                    corners: rect.corners(),
                    texels,
                    hatch: frame.theme.rule,
                    bars: None,
                }));
                self.bitmaps.insert(key, bitmap);
            }
            let (width, color) =
                if is_on_top { (2.5, frame.theme.ink) } else { (1.0, frame.theme.muted_ink) };
            marks.push(Mark::outline(rect.corners(), width * frame.scale, color));
            self.places.push((sheet_state.id, rect));
        }
    }
}

/// A sample of a grid's cells, or a keyed sheet's largest columns.
fn bitmap(frame: &Frame, sheet_state: &SheetState) -> Option<Arc<Bitmap>> {
    let placed = sheet_state.placed.as_ref()?;
    let spaced = |block: Block, axis: usize| {
        let count = block.size[axis].min(MOST_TEXELS);
        (0..count)
            .map(|step| block.start[axis] + step * block.size[axis] / count)
            .collect::<Vec<i64>>()
    };
    let rows = spaced(placed.from, ROWS);
    let (grid, columns, scale): (Arc<dyn Grid>, _, _) = match placed.heat() {
        Some(heat) => (heat.grid, spaced(placed.from, COLUMNS), heat.look.scale),
        None => {
            let own = sheet_state.difference()?.cells.sheet.cells.clone();
            let size = |column: i64| {
                rows.iter().map(|&row| own.value([column, row]).abs()).fold(0.0, f64::max)
            };
            let columns = crate::util::smallest_by_key(
                own.extent().range(COLUMNS).map(|column| (size(column), column)),
                KEYS_SHOWN,
                |&(size, column)| (std::cmp::Reverse(size.to_bits()), column),
            );
            let largest = columns.first()?.0;
            (
                own.clone(),
                columns.into_iter().map(|(_, column)| column).collect(),
                Scale::of_differences(Spread::new(-largest, largest, [largest].into_iter())),
            )
        }
    };
    let texel = |value: f64| {
        if value.is_nan() { [0; 4] } else { scale.color(frame.theme, value).premultiplied() }
    };
    let texels = rows
        .iter()
        .flat_map(|&row| columns.iter().map(move |&column| [column, row]))
        .map(|cell| texel(grid.value(cell)));
    Some(Bitmap::new(columns.len() as u32, texels.collect()))
}
