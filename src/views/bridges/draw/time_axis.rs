//! Draws the dates beside a bank.

use glam::vec2;

use crate::scene::{Align, Color, Frame, Label, Mark, Weight};
use crate::views::bridges::layout::frame_state::FrameState;
use crate::views::bridges::layout::plot::Plot;
use crate::views::bridges::settings::Flow;
use crate::views::calendar_axis::{CalendarAxis, Tick};

/// Writes dates in the time of `stream` beside one side, each just after the start of its period.
pub fn draw_time_axis(
    frame: &Frame,
    state: &FrameState,
    plot: &Plot,
    side: usize,
    stream: usize,
    marks: &mut Vec<Mark>,
) {
    let scale = frame.scale;
    let period = state.shared_scale.period;
    let is_down = plot.flow == Flow::Down;
    let min_label_pitch = if is_down { 19.0 } else { 92.0 } * scale;
    let tick_length = if is_down { 40.0 } else { 20.0 } * scale;
    let mut axis = CalendarAxis::default();
    for level in state.levels.iter().filter(|level| level.text_opacity() > 0.0) {
        let bins = &level.bins;
        let label_color = frame.theme.muted_ink.faded(level.text_opacity());
        let tick_color = frame.theme.rule.faded(level.text_opacity());
        let bin_pitch = bins.unit.length() as f64 / period.length() * f64::from(plot.rect.height());
        let stride = (f64::from(min_label_pitch) / bin_pitch).ceil().max(1.0) as i64;
        axis.label_bins(bins, level.visible.clone(), |Tick { index, in_full, previous }| {
            let along = plot.along(period.fraction_of(bins.start(index) as f64));
            if index % stride != 0 || along < plot.rect.min.y - 0.5 {
                return None;
            }
            let start = state.model().streams.date_of_bin(stream, bins, index)?;
            let text = bins.label(start, in_full);
            let label = date_label(frame, plot, side, along, text, label_color);
            let fits = plot.flow.orient(label.rect.max).y <= plot.rect.max.y + 1.0;
            if !fits || previous.is_some_and(|previous| previous.overlaps(label.rect)) {
                return None;
            }
            let tick =
                [0.0, -tick_length].map(|depth| plot.screen_point(plot.inward(side, depth), along));
            marks.push(Mark::line(tick, scale.max(1.0), tick_color));
            Some(label)
        });
    }
    axis.draw(marks);
}

fn date_label(
    frame: &Frame,
    plot: &Plot,
    side: usize,
    along: f32,
    text: String,
    color: Color,
) -> Label {
    let scale = frame.scale;
    let mut font = frame.font(13.0, Weight::Regular);
    match plot.flow {
        Flow::Down => {
            let margin = 8.0 * scale;
            if frame.text_width(&text, font) > plot.time_axis_width() - margin {
                font = frame.font(11.5, Weight::Regular);
            }
            let anchor = vec2(plot.inward(side, -margin), along + 9.0 * scale);
            frame.label(text, anchor, [Align::Right, Align::Left][side], font, color)
        }
        Flow::Right => {
            let anchor = vec2(along + 4.0 * scale, plot.inward(side, -13.0 * scale));
            frame.label(text, anchor, Align::Left, font, color)
        }
    }
}
