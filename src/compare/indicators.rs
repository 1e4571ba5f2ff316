//! Bars on a sheet's borders: its mean difference from what it covers, by row, column and overall.

use glam::{DVec2, Vec2, vec2};

use super::difference::Difference;
use super::sheet_state::PlacedCells;
use crate::scene::{Align, COLUMNS, CellLayout, Frame, Grid, Mark, ROWS, Rect, Weight};
use crate::wording::format_compact;

/// In points: how far the bars' track extends from the border.
const TRACK_DEPTH: f32 = 22.0;
/// In points: between the border and the track.
const GAP: f32 = 2.0;

pub fn draw(
    frame: &Frame,
    difference: &Difference,
    placed: &PlacedCells,
    paper: Rect,
    has_room_beside: bool,
    marks: &mut Vec<Mark>,
) {
    let axes: &[usize] = if difference.is_keyed() { &[ROWS] } else { &[COLUMNS, ROWS] };
    // The lower limit keeps the scale steady while a drag nears a good match.
    let means = axes.iter().flat_map(|&axis| &difference.bars[axis]).copied();
    let max_mean = means.fold(difference.mean_deviation, f64::max).max(f64::MIN_POSITIVE);
    for &axis in axes {
        draw_bars(frame, &difference.bars[axis], max_mean, placed, paper, axis, marks);
    }
    draw_overall(frame, difference, &placed.layout, paper, has_room_beside, marks);
}

/// Draws a bar for each column or row. One whose mean is `max_mean` has the full length.
fn draw_bars(
    frame: &Frame,
    means: &[f64],
    max_mean: f64,
    placed: &PlacedCells,
    paper: Rect,
    axis: usize,
    marks: &mut Vec<Mark>,
) {
    let Frame { theme, scale, .. } = *frame;
    let layout = &placed.layout;
    // In these coordinates, x runs across the columns and y across the rows.
    let min = layout.transpose(paper.min);
    let max = layout.transpose(paper.max);
    let bar_rect = |from: f32, to: f32, length: f32| {
        let mut base = max + GAP * scale;
        let mut tip = base + length;
        base[axis] = from.min(max[axis]).max(min[axis]);
        tip[axis] = to.min(max[axis]).max(min[axis]);
        Rect::from_corners(layout.transpose(base), layout.transpose(tip))
    };
    let cell_edge =
        |index: i64| layout.transpose(layout.to_screen(DVec2::splat(index as f64)))[axis];
    let track = bar_rect(min[axis], max[axis], TRACK_DEPTH * scale);
    marks.push(Mark::rect(track, theme.card.faded(0.92)));

    let first = placed.from.start[axis];
    let visible = layout.cells_in(paper).intersection(placed.from).range(axis);
    // Cells thinner than two pixels share a bar, which shows their largest mean.
    let visible_count = (visible.end - visible.start) as f32;
    let cells_per_bar = (visible_count * 2.0 / (max - min)[axis]).ceil().max(1.0) as usize;
    for start in visible.clone().step_by(cells_per_bar) {
        let end = (start + cells_per_bar as i64).min(visible.end);
        let shared = means.get((start - first) as usize..(end - first) as usize);
        let mean = shared.unwrap_or_default().iter().copied().fold(0.0, f64::max);
        let length = (mean / max_mean) as f32 * (TRACK_DEPTH - 2.0) * scale;
        if length > 0.0 {
            let [from, to] = [start, end].map(cell_edge);
            let inset = ((to - from) * 0.12).min(6.0 * scale) * f32::from(cells_per_bar == 1);
            marks.push(Mark::rect(bar_rect(from + inset, to - inset, length), theme.indicator));
        }
    }
}

/// Draws the overall difference in a badge at the bottom right corner.
fn draw_overall(
    frame: &Frame,
    difference: &Difference,
    layout: &CellLayout,
    paper: Rect,
    has_room_beside: bool,
    marks: &mut Vec<Mark>,
) {
    let scale = frame.scale;
    let color = frame.theme.indicator;
    let font = frame.font(13.0, Weight::Bold);
    let text = if difference.overall.is_nan() {
        "Δ –".into()
    } else if let Some(share) = difference.overall_share {
        format!("Δ {}%", format_compact(100.0 * share))
    } else {
        format!("Δ {}", format_compact(difference.overall))
    };
    let size = vec2(frame.text_width(&text, font) + 12.0 * scale, TRACK_DEPTH * scale);
    // Move it left along the border if the page has no room beyond the corner.
    let left_shift = if has_room_beside { 0.0 } else { size.x - TRACK_DEPTH * scale };
    let mut badge = Rect::from_min_size(paper.max + GAP * scale - Vec2::X * left_shift, size);
    // A whole river, or a sheet on the last bridges, reaches down to the legend.
    let has_room_below =
        has_room_beside && (layout.is_transposed || badge.centre().y < layout.viewport.max.y);
    if difference.is_keyed() {
        if !has_room_below {
            badge = badge.moved(Vec2::NEG_Y * (size.y + GAP * scale));
        } else if !layout.is_transposed {
            let area = Rect::new(paper.min.x, badge.min.y, paper.max.x, badge.max.y);
            draw_largest_keys(frame, difference, area, marks);
        }
    }
    marks.push(Mark::rounded_rect(badge, 4.0 * scale, color));
    marks.push(
        frame
            .label(text, badge.centre(), Align::Centre, font, color.contrasting_text_color())
            .into(),
    );
}

/// Keys have no fixed position along the border, so those that differ most are listed in `area`.
fn draw_largest_keys(frame: &Frame, difference: &Difference, area: Rect, marks: &mut Vec<Mark>) {
    let Frame { theme, scale, .. } = *frame;
    let font = frame.font(12.0, Weight::Regular);
    let columns = difference.largest_columns((area.width() / (150.0 * scale)) as usize);
    let Some(&(_, max_mean)) = columns.first() else { return };
    let slot_width = area.width() / columns.len() as f32;
    let mut labels = Vec::new();
    marks.push(Mark::rect(area, theme.card));
    for (&(column, mean), index) in columns.iter().zip(0_u16..) {
        let left = area.min.x + slot_width * f32::from(index);
        let length = (slot_width - 8.0 * scale) * (mean / max_mean) as f32;
        let bar = Rect::new(left, area.max.y - 4.0 * scale, left + length, area.max.y - scale);
        marks.push(Mark::rect(bar, theme.indicator));
        let key = difference.cells.label(COLUMNS, column);
        let key = frame.truncate_to_width(&key, font, slot_width - 44.0 * scale);
        let text = format!("{key} {}", format_compact(mean));
        let anchor = vec2(left + 2.0 * scale, area.centre().y - 2.0 * scale);
        labels.push(frame.label(text, anchor, Align::Left, font, theme.ink).into());
    }
    marks.extend(labels);
}
