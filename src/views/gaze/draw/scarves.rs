//! The scarf plots under the enlarged graph, each with a heading, a slider and a play button.
//!
//! A scarf plot shows the areas that were looked at, in order of time.

use glam::{Vec2, vec2};

use super::paint::{PaintContext, bordered};
use super::{colors, timeline};
use crate::scene::{Align, Color, Mark, Rect};
use crate::views::gaze::layout::{Panes, Timeline};
use crate::views::gaze::model::{Focus, Graph, Playback, Subject};
use crate::views::gaze::settings::{Slider, Sliders};
use crate::wording::{format_compact, format_count};

pub struct ScarfPlots<'a> {
    pub paint: &'a PaintContext<'a>,
    pub panes: &'a Panes,
    pub focus: &'a Focus,
    pub playback: &'a Playback,
    pub sliders: &'a Sliders,
}

impl ScarfPlots<'_> {
    pub fn draw(&self, marks: &mut Vec<Mark>) {
        let paint = self.paint;
        for plot in 0..self.focus.plot_count() {
            let stripe = Timeline::from_plot(self.panes, plot, self.focus);
            marks.push(Mark::rect(stripe.rect, paint.frame.theme.tint));
            match self.focus.subjects.get(plot) {
                Some(subject) => self.draw_members(stripe, subject, marks),
                None => self.draw_both_sides(stripe, plot, marks),
            }
            timeline::dim_outside_spans(paint, stripe, &self.playback.playhead.spans[plot], marks);
            self.draw_slider(stripe, plot, marks);
            self.draw_play_button(plot, marks);
            self.draw_heading(stripe.rect, plot, marks);
        }
        let last = self.focus.shared_plot();
        let axis = Timeline::from_plot(self.panes, last, self.focus);
        timeline::draw_axis(paint, axis, self.panes.slider(last).max.y, marks);
    }

    /// Stacks a subject's members in one stripe. If rows of two pixels cannot hold them all, it
    /// shows an even sample.
    fn draw_members(&self, stripe: Timeline, subject: &Subject, marks: &mut Vec<Mark>) {
        let members = &subject.members;
        let rect = stripe.rect;
        let rows = members.len().min((rect.height() / 2.0).max(1.0) as usize);
        let top = |row: usize| (rect.min.y + rect.height() * row as f32 / rows as f32).round();
        for row in 0..rows {
            let rect = Rect::new(rect.min.x, top(row), rect.max.x, top(row + 1));
            let path = &self.focus.study.scanpaths[members[row * members.len() / rows]];
            timeline::draw_stripe(self.paint, Timeline { rect, ..stripe }, path, marks);
        }
    }

    /// A diff's third stripe, which switches between two greys at each transition of either side,
    /// but at most once a pixel.
    fn draw_both_sides(&self, stripe: Timeline, plot: usize, marks: &mut Vec<Mark>) {
        let theme = self.paint.frame.theme;
        let transitions = &self.focus.transitions[plot];
        let mut start = 0.0;
        let mut is_dark = false;
        while start < stripe.period.end {
            let next_pixel = stripe.time(stripe.x(start) + 1.0).max(start);
            let next = transitions.partition_point(|transition| transition.time <= next_pixel);
            let end = transitions.get(next).map_or(stripe.period.end, |transition| transition.time);
            let color = if is_dark { theme.muted_ink } else { theme.rule };
            marks.push(Mark::rect(stripe.span_rect([start, end]), color));
            start = end;
            is_dark = !is_dark;
        }
    }

    fn draw_slider(&self, stripe: Timeline, plot: usize, marks: &mut Vec<Mark>) {
        let theme = self.paint.frame.theme;
        let scale = self.paint.frame.scale;
        let playhead = &self.playback.playhead;
        let y = stripe.rect.max.y.midpoint(self.panes.slider(plot).max.y);
        let track = |span: [f64; 2], color: Color| {
            let part = stripe.span_rect(span);
            let radius = 1.5 * scale;
            Mark::rounded_rect(
                Rect::new(part.min.x, y - radius, part.max.x, y + radius),
                radius,
                color,
            )
        };
        let handle = |time: f64, fill: Color| {
            let x = stripe.x(time.min(stripe.period.end).max(0.0));
            let rect = Rect::from_centre_size(vec2(x, y), Vec2::splat(12.0 * scale));
            bordered(rect, 6.0 * scale, fill, theme.ink, 1.5 * scale)
        };

        let cursor_time = if plot == playhead.plot { playhead.time } else { None };
        if let Some(time) = cursor_time {
            let x = stripe.x(time);
            let cursor = Rect::new(x - scale, stripe.rect.min.y - 3.0 * scale, x + scale, y);
            marks.push(Mark::rect(cursor, theme.ink));
        }
        let whole = [0.0, stripe.period.end];
        marks.push(track(whole, theme.rule));
        match (self.sliders.mode, cursor_time) {
            (Slider::Time, _) => {
                let spans = &playhead.spans[plot][..];
                let spans = if spans.is_empty() { &[whole] } else { spans };
                for &[start, end] in spans {
                    marks.push(track([start, end], theme.ink));
                    marks.push(handle(start, theme.card));
                    marks.push(handle(end, theme.card));
                }
            }
            (Slider::Transition, Some(time)) => marks.push(handle(time, theme.ink)),
            (Slider::Transition, None) => marks.push(handle(0.0, theme.card)),
        }
    }

    fn draw_play_button(&self, plot: usize, marks: &mut Vec<Mark>) {
        let frame = self.paint.frame;
        let theme = frame.theme;
        let button = self.panes.play_button(plot);
        marks.push(bordered(button, button.width() / 2.0, theme.card, theme.rule, frame.scale));

        // The corners are shares of the button's size.
        let icon = |corners: [[f32; 2]; 4]| {
            let corners = corners.map(|corner| button.min + Vec2::from(corner) * button.size());
            Mark::filled_quad(corners, theme.ink)
        };
        if self.sliders.playing && plot == self.playback.playhead.plot {
            let pause_bar =
                |x: f32| icon([[x, 0.31], [x + 0.11, 0.31], [x + 0.11, 0.69], [x, 0.69]]);
            marks.extend([pause_bar(0.35), pause_bar(0.54)]);
        } else {
            let triangle = icon([[0.38, 0.29], [0.72, 0.495], [0.72, 0.505], [0.38, 0.71]]);
            marks.push(triangle);
        }
    }

    /// The subject's name and totals on the left, and the picked transition on the right.
    fn draw_heading(&self, stripe: Rect, plot: usize, marks: &mut Vec<Mark>) {
        let paint = self.paint;
        let theme = paint.frame.theme;
        let scale = paint.frame.scale;
        let points = (stripe.height() / scale / 1.7).clamp(9.0, 13.5).floor();
        let subject = self.focus.subjects.get(plot);
        let mut cursor = stripe.min - Vec2::Y * 0.42 * stripe.height();

        let name = subject.map_or("Both", |subject| &subject.name);
        let mut name = paint.bold(name, cursor, Align::Left, points, stripe.width() / 4.0);
        if self.focus.is_side_plot(plot) {
            name.color = colors::side_color(theme, plot);
        }
        cursor.x = name.rect.max.x + 10.0 * scale;

        let detail = if let Some((subject, graph)) = subject.zip(self.playback.graphs.get(plot)) {
            let swatch =
                Rect::from_centre_size(cursor + Vec2::X * 9.0 * scale, vec2(18.0, 9.0) * scale);
            let dwell_share = graph.total_dwell() / paint.comparison().max_dwell;
            marks.push(Mark::rect(swatch, colors::dwell_color(theme, dwell_share)));
            cursor.x += 24.0 * scale;
            self.totals_text(subject, graph)
        } else {
            "The grey changes at each transition of either".to_owned()
        };

        let picked = self.picked_text(plot).map(|text| {
            paint.bold(
                &text,
                cursor.with_x(stripe.max.x),
                Align::Right,
                points,
                stripe.width() / 2.0,
            )
        });
        let right = picked.as_ref().map_or(stripe.max.x, |label| label.rect.min.x - 10.0 * scale);
        marks.push(name.into());
        marks.push(paint.muted(&detail, cursor, Align::Left, points, right - cursor.x).into());
        marks.extend(picked.map(Mark::from));
    }

    /// Such as `12 s and 30 transitions on Task 1`.
    fn totals_text(&self, subject: &Subject, graph: &Graph) -> String {
        let study = &self.focus.study;
        let suffix = match (subject.members.len(), &study.stimulus) {
            (1, Some(stimulus)) if !stimulus.is_empty() => format!(" on {stimulus}"),
            (1, _) => String::new(),
            (members, _) => {
                format!(", the mean of {}", format_count(members as u64, study.scanpath_noun()))
            }
        };
        let count = graph.total_transitions();
        let noun = if count == 1.0 { "transition" } else { "transitions" };
        format!(
            "{} and {} {noun}{suffix}",
            study.format_time(graph.total_dwell()),
            format_compact(count)
        )
    }

    /// Such as `3 of 30: map → legend at 1.2 s`, if this plot's slider has picked a transition.
    fn picked_text(&self, plot: usize) -> Option<String> {
        let playhead = &self.playback.playhead;
        let picked = playhead.picked.filter(|_| plot == playhead.plot)?;
        Some(format!(
            "{} of {}: {} at {}",
            picked.index + 1,
            self.focus.transitions[plot].len(),
            self.focus.study.route_label(picked.transition.route),
            self.focus.study.format_time(picked.transition.time)
        ))
    }
}
