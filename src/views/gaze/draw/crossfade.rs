//! Softens abrupt changes by fading out the previous frame over the new one.

use std::sync::Arc;

use glam::Vec2;

use crate::scene::{Frame, Mark, Rect, Seconds, Tween};
use crate::views::gaze::layout::FrameLayout;

#[derive(Default)]
pub struct Crossfade {
    last_frame: Arc<Vec<Mark>>,
    fade: Option<Fade>,
}

struct Fade {
    /// The last frame before the change.
    marks: Arc<Vec<Mark>>,
    /// The part of it that fades out.
    region: Rect,
    progress: Tween,
}

impl Crossfade {
    /// Starts to fade out a part of the last frame, if one has been drawn.
    pub fn start(&mut self, part: Rect, layout: &FrameLayout, now: Seconds) {
        let limit = layout.area.grown(Vec2::splat(8.0 * layout.scale));
        self.fade = (!self.last_frame.is_empty()).then(|| Fade {
            marks: self.last_frame.clone(),
            region: part.grown(Vec2::splat(18.0 * layout.scale)).intersection(limit),
            progress: Tween::zero_to_one(now),
        });
    }

    pub fn is_fading(&self) -> bool {
        self.fade.is_some()
    }

    /// Draws `current` with what is fading out over it, and keeps it for the next fade.
    pub fn draw(&mut self, frame: &Frame, area: Rect, current: Vec<Mark>, marks: &mut Vec<Mark>) {
        let clip = area.grown(Vec2::splat(20.0 * frame.scale));
        self.last_frame = Arc::new(current);
        marks.push(Mark::faded_group(clip, 1.0, self.last_frame.clone()));

        self.fade.take_if(|fade| !fade.progress.is_moving(frame.now));
        if let Some(fade) = &self.fade {
            let previous = vec![
                Mark::rect(fade.region, frame.theme.paper),
                Mark::faded_group(clip, 1.0, fade.marks.clone()),
            ];
            let opacity = 1.0 - fade.progress.value(frame.now) as f32;
            marks.push(Mark::faded_group(fade.region, opacity, previous));
        }
    }
}
