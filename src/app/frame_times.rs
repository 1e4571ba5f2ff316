//! The times of the last frames, shown over the picture.

use std::collections::VecDeque;
use std::time::Duration;

use glam::vec2;

use crate::scene::{Align, Frame, Mark, Rect, Weight};

const FRAMES: usize = 120;
/// A bar of this many milliseconds fills the chart. The line across it is one frame at 60 Hz.
const TALLEST_MS: f32 = 50.0;

#[derive(Default)]
pub struct Meter {
    pub is_shown: bool,
    /// In milliseconds: the scene's layout, and the whole frame.
    times: VecDeque<[f32; 2]>,
}

impl Meter {
    pub fn note(&mut self, times: [Duration; 2]) {
        self.times.push_front(times.map(|time| 1000.0 * time.as_secs_f32()));
        self.times.truncate(FRAMES);
    }

    pub fn draw(&self, frame: &Frame, canvas: Rect, adapter: &str, marks: &mut Vec<Mark>) {
        let (s, theme) = (frame.scale, frame.theme);
        let card = Rect::sized(
            vec2(canvas.min.x + 20.0 * s, canvas.centre().y - 85.0 * s),
            vec2(392.0, 170.0) * s,
        );
        let (inside, font) =
            (card.grown(vec2(-16.0, -14.0) * s), frame.font(14.0, Weight::Regular));
        marks.extend(Mark::card(frame, card, 1.0));
        let figures = |name: &str, part: usize| {
            let mut times: Vec<f32> = self.times.iter().map(|times| times[part]).collect();
            times.sort_by(f32::total_cmp);
            let [median, worst] =
                [times.get(times.len() / 2), times.last()].map(|time| time.copied().unwrap_or(0.0));
            format!("{name}: median {median:.1} ms, worst {worst:.1} ms")
        };
        let lines = [
            (figures("Whole frame", 1), theme.ink),
            (figures("Layout", 0), theme.pair_ink[0]),
            (adapter.into(), theme.muted_ink),
        ];
        for ((text, color), line) in lines.into_iter().zip(0_u8..) {
            let at = inside.min + vec2(0.0, 8.0 + 21.0 * f32::from(line)) * s;
            marks.push(
                frame
                    .label(frame.fitted(&text, font, inside.width()), at, Align::Left, font, color)
                    .into(),
            );
        }
        let (pitch, top) = (inside.width() / FRAMES as f32, |ms: f32| {
            inside.max.y - 72.0 * s * (ms / TALLEST_MS).min(1.0)
        });
        for (age, [layout, whole]) in self.times.iter().enumerate() {
            let right = inside.max.x - age as f32 * pitch;
            let bar = |ms: f32| Rect::new(right - 0.7 * pitch, top(ms), right, inside.max.y);
            marks.extend([
                Mark::rect(bar(*whole), theme.rule),
                Mark::rect(bar(*layout), theme.pair_ink[0]),
            ]);
        }
        marks.push(Mark::line(
            [inside.min.x, inside.max.x].map(|x| vec2(x, top(1000.0 / 60.0))),
            s,
            theme.ink,
        ));
    }
}
