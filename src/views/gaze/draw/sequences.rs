//! Everybody's scarf plots on one time axis, with the chosen pattern marked in each.

use std::ops::Range;
use std::sync::Arc;

use glam::{DVec2, vec2};

use super::paint::PaintContext;
use super::timeline;
use crate::scene::{
    Align, Bitmap, COLUMNS, CellBlock, CellLayout, Color, Image, Mark, ROWS, Rect, identity_hash,
};
use crate::views::gaze::layout::Timeline;
use crate::views::gaze::layout::sequences::{self, TIME_CELLS};
use crate::views::gaze::model::{Pattern, Scanpath};

/// Thinner rows than this are drawn from bitmaps, with one texel for each cell.
const MIN_VECTOR_ROW_HEIGHT: f32 = 9.0;
const ROWS_PER_BITMAP: usize = 1024;

#[derive(Default)]
pub struct SequencesPainter {
    cache: Option<CachedBitmaps>,
}

struct CachedBitmaps {
    /// Identifies the roster, the pattern, the theme and the highlight that they were made for.
    key: u64,
    bitmaps: Vec<Arc<Bitmap>>,
}

/// The rows in view, one for each scanpath.
struct Rows<'a> {
    layout: &'a CellLayout,
    visible: Range<i64>,
    /// In pixels.
    height: f32,
}

impl<'a> Rows<'a> {
    fn new(layout: &'a CellLayout, extent: CellBlock) -> Self {
        let visible = layout.cells_in(layout.viewport).intersection(extent).range(ROWS);
        Self { layout, visible, height: row_top(layout, 1) - row_top(layout, 0) }
    }

    /// The y at a share of a row's height, from its top.
    fn y(&self, row: i64, share: f32) -> f32 {
        row_top(self.layout, row) + share * self.height
    }
}

fn row_top(layout: &CellLayout, row: i64) -> f32 {
    layout.to_screen(DVec2::Y * row as f64).y
}

impl SequencesPainter {
    /// The names of the `emphasised` scanpaths are bold.
    pub fn draw(
        &mut self,
        paint: &PaintContext,
        pane: Rect,
        layout: &CellLayout,
        chosen_pattern: usize,
        emphasised: &[Option<usize>],
        marks: &mut Vec<Mark>,
    ) {
        let roster = paint.roster;
        let viewport = layout.viewport;
        let axis = sequences::timeline(layout, roster);
        let rows = Rows::new(layout, sequences::extent(roster));

        let mut plots = Vec::new();
        if rows.height >= MIN_VECTOR_ROW_HEIGHT * paint.frame.scale {
            draw_rows(paint, &rows, axis, roster.patterns().get(chosen_pattern), &mut plots);
        } else {
            self.draw_bitmaps(paint, layout, chosen_pattern, &mut plots);
        }
        timeline::dim_outside_spans(paint, axis, &roster.comparison.spans, &mut plots);
        marks.push(Mark::clipped_group(viewport, plots));

        let bottom = row_top(layout, rows.visible.end).min(viewport.max.y).max(viewport.min.y);
        timeline::draw_axis(paint, axis, bottom, marks);
        draw_names(paint, pane, &rows, emphasised, marks);
    }

    fn draw_bitmaps(
        &mut self,
        paint: &PaintContext,
        layout: &CellLayout,
        chosen_pattern: usize,
        marks: &mut Vec<Mark>,
    ) {
        let is_light = paint.frame.theme.paper.rgb[1] > 127;
        let key = identity_hash((paint.roster.identity, chosen_pattern, is_light, paint.highlight));
        self.cache.take_if(|cache| cache.key != key);
        let cache = self.cache.get_or_insert_with(|| {
            let pattern = paint.roster.patterns().get(chosen_pattern);
            CachedBitmaps { key, bitmaps: make_bitmaps(paint, pattern) }
        });
        for (bitmap, first_row) in cache.bitmaps.iter().zip((0..).step_by(ROWS_PER_BITMAP)) {
            let row_count = bitmap.texels.len() as i64 / TIME_CELLS;
            let block = CellBlock::new(0..TIME_CELLS, first_row..first_row + row_count);
            marks.push(Mark::Image(Image {
                bitmap: bitmap.clone(),
                corners: layout.block_rect(block).corners(),
                texels: vec2(block.size[COLUMNS] as f32, block.size[ROWS] as f32),
                hatch_color: Color::TRANSPARENT,
                bar_colors: None,
            }));
        }
    }
}

/// Draws each row's stripe, and underlines the occurrences of the pattern.
fn draw_rows(
    paint: &PaintContext,
    rows: &Rows,
    axis: Timeline,
    pattern: Option<&Pattern>,
    marks: &mut Vec<Mark>,
) {
    let scale = paint.frame.scale;
    let underline_height = (0.12 * rows.height).max(1.5 * scale);
    let mut underlines = Vec::new();
    for row in rows.visible.clone() {
        let path = &paint.study().scanpaths[paint.roster.members[row as usize]];
        let rect =
            Rect::new(axis.rect.min.x, rows.y(row, 0.06), axis.rect.max.x, rows.y(row, 0.72));
        let stripe = Timeline { rect: rect.rounded(), ..axis };
        timeline::draw_stripe(paint, stripe, path, marks);

        let Some(pattern) = pattern else { continue };
        for span in pattern.occurrences(path, &paint.comparison().spans) {
            let part = stripe.span_rect(span);
            if part.width() > 0.0 {
                let top = part.max.y + scale;
                let underline = Rect::new(part.min.x, top, part.max.x, top + underline_height);
                underlines.push(Mark::rect(underline.rounded(), paint.frame.theme.ink));
            }
        }
    }
    marks.extend(underlines);
}

/// Names the rows, with their groups. Thin rows get a name only every so often.
fn draw_names(
    paint: &PaintContext,
    pane: Rect,
    rows: &Rows,
    emphasised: &[Option<usize>],
    marks: &mut Vec<Mark>,
) {
    let scale = paint.frame.scale;
    let viewport = rows.layout.viewport;
    let stride = (15.0 * scale / rows.height).ceil().max(1.0) as i64;
    for row in rows.visible.clone().filter(|row| row % stride == 0) {
        let anchor = vec2(viewport.min.x - 8.0 * scale, rows.y(row, 0.39));
        if !(viewport.min.y..viewport.max.y - 4.0 * scale).contains(&anchor.y) {
            continue;
        }
        let scanpath = paint.roster.members[row as usize];
        let name = &paint.roster.names[row as usize];
        let text = match paint.comparison().groups.label(scanpath) {
            Some(group) => format!("{name} · {}", group.trim_start_matches("Group ")),
            None => name.to_string(),
        };
        let room = anchor.x - pane.min.x;
        let label = if emphasised.contains(&Some(scanpath)) {
            paint.bold(&text, anchor, Align::Right, 12.0, room)
        } else {
            paint.muted(&text, anchor, Align::Right, 12.0, room)
        };
        marks.push(label.into());
    }
}

fn make_bitmaps(paint: &PaintContext, pattern: Option<&Pattern>) -> Vec<Arc<Bitmap>> {
    let row = |&scanpath: &usize| row_texels(paint, &paint.study().scanpaths[scanpath], pattern);
    let bitmap =
        |members: &[usize]| Bitmap::new(TIME_CELLS as u32, members.iter().flat_map(row).collect());
    paint.roster.members.chunks(ROWS_PER_BITMAP).map(bitmap).collect()
}

/// One scanpath as a row of texels. There is no room to underline the pattern, so all else is
/// dimmed.
fn row_texels(paint: &PaintContext, path: &Scanpath, pattern: Option<&Pattern>) -> Vec<[u8; 4]> {
    let comparison = paint.comparison();
    let paper = paint.frame.theme.paper;
    let width = TIME_CELLS as usize;
    let column =
        |time: f64| ((time / comparison.max_duration * TIME_CELLS as f64) as usize).min(width);
    let occurrences = pattern.map(|pattern| pattern.occurrences(path, &comparison.spans));
    let is_outside_pattern = |time: f64| {
        occurrences
            .as_ref()
            .is_some_and(|spans| !spans.iter().any(|[start, end]| (*start..*end).contains(&time)))
    };

    let mut texels = vec![paper.premultiplied(); width];
    let next_starts = path.dwells.iter().skip(1).map(|next| next.start).chain([path.duration]);
    for (dwell, next_start) in path.dwells.iter().zip(next_starts) {
        let dimming = if is_outside_pattern(dwell.start) { 0.6 } else { 0.0 };
        let color = paint.stripe_color(dwell.area).mix(paper, dimming);
        texels[column(dwell.start)..column(next_start.max(dwell.start))]
            .fill(color.premultiplied());
    }
    texels
}
