//! Draws the period that is being brushed, on every bank.

use crate::scene::{Frame, Interval, Mark, Rect};
use crate::views::bridges::layout::frame_state::FrameState;
use crate::views::bridges::layout::rivers::Rivers;
use crate::views::bridges::read::streams::{LEFT, RIGHT};

pub fn draw_brush(
    frame: &Frame,
    state: &FrameState,
    rivers: &Rivers,
    period: Interval,
    marks: &mut Vec<Mark>,
) {
    let [start, end] = [period.start, period.end]
        .map(|time| state.shared_scale.period.fraction_of(time).clamp(0.0, 1.0));
    for river in rivers.iter() {
        let plot = &river.plot;
        for side in [LEFT, RIGHT].into_iter().filter(|&side| plot.has_bank(side)) {
            let rect = Rect::from_corners(
                plot.screen_point(plot.inward(side, 0.0), plot.along(start)),
                plot.screen_point(plot.inward(side, plot.bank_widths[side]), plot.along(end)),
            );
            marks.push(Mark::rect(rect, frame.theme.ink.faded(0.14)));
            marks.push(Mark::outline(rect.corners(), 1.5 * frame.scale, frame.theme.ink));
        }
    }
}
