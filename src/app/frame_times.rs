//! A chart of how long the last frames took, shown over the picture by F3.

use std::collections::VecDeque;
use std::time::Duration;

use glam::vec2;

use crate::scene::{Align, Frame, Mark, Rect, Weight};

const MAX_FRAMES: usize = 120;
/// A bar of this many milliseconds fills the chart.
const MAX_BAR_MS: f32 = 50.0;
/// The line across the chart: one frame at 60 Hz.
const TARGET_MS: f32 = 1000.0 / 60.0;

#[derive(Default)]
pub struct FrameTimes {
    pub is_shown: bool,
    /// The latest first.
    samples: VecDeque<Sample>,
}

struct Sample {
    layout_ms: f32,
    total_ms: f32,
}

impl FrameTimes {
    /// `layout` is the part of `total` that went into building the scene.
    pub fn record(&mut self, layout: Duration, total: Duration) {
        self.samples.push_front(Sample {
            layout_ms: 1000.0 * layout.as_secs_f32(),
            total_ms: 1000.0 * total.as_secs_f32(),
        });
        self.samples.truncate(MAX_FRAMES);
    }

    pub fn draw(&self, frame: &Frame, canvas: Rect, adapter: &str, marks: &mut Vec<Mark>) {
        let Frame { theme, scale, .. } = *frame;
        let corner = vec2(canvas.min.x + 20.0 * scale, canvas.centre().y - 85.0 * scale);
        let card = Rect::from_min_size(corner, vec2(392.0, 170.0) * scale);
        let inside = card.grown(vec2(-16.0, -14.0) * scale);
        marks.extend(Mark::card(frame, card, 1.0));

        let font = frame.font(14.0, Weight::Regular);
        let lines = [
            (self.summary("Whole frame", |sample| sample.total_ms), theme.ink),
            (self.summary("Layout", |sample| sample.layout_ms), theme.pair_ink[0]),
            (adapter.into(), theme.muted_ink),
        ];
        for (index, (text, color)) in lines.into_iter().enumerate() {
            let anchor = inside.min + vec2(0.0, 8.0 + 21.0 * index as f32) * scale;
            let text = frame.truncate_to_width(&text, font, inside.width());
            marks.push(frame.label(text, anchor, Align::Left, font, color).into());
        }
        self.draw_bars(frame, inside, marks);
    }

    fn summary(&self, name: &str, time_ms: fn(&Sample) -> f32) -> String {
        let mut times: Vec<f32> = self.samples.iter().map(time_ms).collect();
        times.sort_by(f32::total_cmp);
        let median = times.get(times.len() / 2).unwrap_or(&0.0);
        let worst = times.last().unwrap_or(&0.0);
        format!("{name}: median {median:.1} ms, worst {worst:.1} ms")
    }

    fn draw_bars(&self, frame: &Frame, area: Rect, marks: &mut Vec<Mark>) {
        let Frame { theme, scale, .. } = *frame;
        let spacing = area.width() / MAX_FRAMES as f32;
        let top = |ms: f32| area.max.y - 72.0 * scale * (ms / MAX_BAR_MS).min(1.0);
        for (age, sample) in self.samples.iter().enumerate() {
            let right = area.max.x - age as f32 * spacing;
            let bar = |ms: f32| Rect::new(right - 0.7 * spacing, top(ms), right, area.max.y);
            marks.push(Mark::rect(bar(sample.total_ms), theme.rule));
            marks.push(Mark::rect(bar(sample.layout_ms), theme.pair_ink[0]));
        }
        let target_line = [area.min.x, area.max.x].map(|x| vec2(x, top(TARGET_MS)));
        marks.push(Mark::line(target_line, scale, theme.ink));
    }
}
