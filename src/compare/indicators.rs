//! Bars on a sheet's borders: its mean difference from what it covers, by row, by column and overall.

use glam::{DVec2, Vec2, vec2};

use super::difference::Difference;
use super::sheet_state::Placed;
use crate::scene::{Align, COLUMNS, Frame, Grid, Mark, ROWS, Rect, Weight};
use crate::wording::compact;

/// In points.
const DEPTH: f32 = 22.0;
const GAP: f32 = 2.0;

pub fn draw(
    frame: &Frame,
    difference: &Difference,
    placed: &Placed,
    paper: Rect,
    has_room_beside: bool,
    marks: &mut Vec<Mark>,
) {
    let (theme, s, board) = (frame.theme, frame.scale, &placed.board);
    let axes: &[usize] = if difference.is_keyed() { &[ROWS] } else { &[COLUMNS, ROWS] };
    // The yardstick holds the scale still while a drag nears a good match.
    let top = axes
        .iter()
        .flat_map(|&axis| &difference.means[axis])
        .copied()
        .fold(difference.yardstick, f64::max)
        .max(f64::MIN_POSITIVE);
    let (near, far) = (board.turn(paper.min), board.turn(paper.max));
    for &axis in axes {
        let rect = |[from, to]: [f32; 2], depth: f32| {
            let [mut a, mut b] = [far + GAP * s, far + GAP * s + depth];
            (a[axis], b[axis]) =
                (from.min(far[axis]).max(near[axis]), to.min(far[axis]).max(near[axis]));
            Rect::between(board.turn(a), board.turn(b))
        };
        let edge = |index: i64| board.turn(board.point(DVec2::splat(index as f64)))[axis];
        marks.push(Mark::rect(rect([near[axis], far[axis]], DEPTH * s), theme.card.faded(0.92)));
        let (first, visible) =
            (placed.from.start[axis], board.block(paper).intersection(placed.from).range(axis));
        // Rows thinner than two pixels share a bar, which shows the largest of them.
        let each = ((visible.end - visible.start) as f32 * 2.0 / (far - near)[axis]).ceil().max(1.0)
            as usize;
        for start in visible.clone().step_by(each) {
            let end = (start + each as i64).min(visible.end);
            let means = difference.means[axis]
                .get((start - first) as usize..(end - first) as usize)
                .unwrap_or_default();
            let depth =
                (means.iter().copied().fold(0.0, f64::max) / top) as f32 * (DEPTH - 2.0) * s;
            let inset = ((edge(end) - edge(start)) * 0.12).min(6.0 * s) * f32::from(each == 1);
            marks.extend((depth > 0.0).then(|| {
                Mark::rect(rect([edge(start) + inset, edge(end) - inset], depth), theme.indicator)
            }));
        }
    }

    let font = frame.font(13.0, Weight::Bold);
    let text = if difference.overall.is_nan() {
        "Δ –".into()
    } else {
        format!("Δ {}", compact(difference.overall))
    };
    let size = vec2(frame.width(&text, font) + 12.0 * s, DEPTH * s);
    // It reaches back along the border where the page has no room beyond the corner.
    let chip = Rect::sized(
        paper.max + GAP * s - Vec2::X * if has_room_beside { 0.0 } else { size.x - DEPTH * s },
        size,
    );
    // A whole river reaches down to the legend, and so does a sheet on the last bridges.
    let has_room_below =
        has_room_beside && (board.is_turned || chip.centre().y < board.viewport.max.y);
    let chip = chip.moved(
        Vec2::NEG_Y * (size.y + GAP * s) * f32::from(difference.is_keyed() && !has_room_below),
    );
    if difference.is_keyed() && has_room_below && !board.is_turned {
        keys(frame, difference, Rect::new(paper.min.x, chip.min.y, paper.max.x, chip.max.y), marks);
    }
    marks.push(Mark::rounded(chip, 4.0 * s, theme.indicator));
    marks.push(
        frame.label(text, chip.centre(), Align::Centre, font, theme.indicator.legible_ink()).into(),
    );
}

/// Keys have no place along the border, so the strongest are listed there.
fn keys(frame: &Frame, difference: &Difference, strip: Rect, marks: &mut Vec<Mark>) {
    let (theme, s, font) = (frame.theme, frame.scale, frame.font(12.0, Weight::Regular));
    let strongest = difference.strongest_columns((strip.width() / (150.0 * s)) as usize);
    let each = strip.width() / strongest.len().max(1) as f32;
    let mut labels = Vec::new();
    marks.extend((!strongest.is_empty()).then(|| Mark::rect(strip, theme.card)));
    for (&(column, mean), place) in strongest.iter().zip(0_u16..) {
        let left = strip.min.x + each * f32::from(place);
        let length = (each - 8.0 * s) * (mean / strongest[0].1) as f32;
        marks.push(Mark::rect(
            Rect::new(left, strip.max.y - 4.0 * s, left + length, strip.max.y - s),
            theme.indicator,
        ));
        let text = format!(
            "{} {}",
            frame.fitted(&difference.cells.label(COLUMNS, column), font, each - 44.0 * s),
            compact(mean)
        );
        labels.push(
            frame
                .label(
                    text,
                    vec2(left + 2.0 * s, strip.centre().y - 2.0 * s),
                    Align::Left,
                    font,
                    theme.ink,
                )
                .into(),
        );
    }
    marks.extend(labels);
}
