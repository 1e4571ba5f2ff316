//! Converts between times and horizontal positions.

use super::panes::Panes;
use crate::scene::{Interval, Rect};
use crate::views::gaze::model::Focus;

/// A period of time, laid across a rectangle.
#[derive(Clone, Copy)]
pub struct Timeline {
    pub rect: Rect,
    pub period: Interval,
}

impl Timeline {
    /// The stripe of a scarf plot under the enlarged graph.
    pub fn from_plot(panes: &Panes, plot: usize, focus: &Focus) -> Self {
        Self { rect: panes.stripe(plot), period: Interval { start: 0.0, end: focus.duration } }
    }

    /// Times far outside the period are clamped to just outside the rectangle.
    pub fn x(self, time: f64) -> f32 {
        self.rect.min.x + self.period.fraction_of(time).clamp(-0.1, 1.1) as f32 * self.rect.width()
    }

    pub fn time(self, x: f32) -> f64 {
        self.period.value_at(((x - self.rect.min.x) / self.rect.width().max(1.0)).into())
    }

    /// The part of the rectangle that a span covers, in whole pixels.
    pub fn span_rect(self, [start, end]: [f64; 2]) -> Rect {
        Rect::new(self.x(start).round(), self.rect.min.y, self.x(end).round(), self.rect.max.y)
            .intersection(self.rect)
    }
}
