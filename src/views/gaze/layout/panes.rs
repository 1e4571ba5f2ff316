//! Where the overview, the enlarged graph, the stimulus and the scarf plots lie.

use glam::{Vec2, vec2};

use super::ring::Ring;
use crate::scene::Rect;

/// In points.
pub const HEADING: f32 = 34.0;
const GAP: f32 = 40.0;
const SCARF: f32 = 68.0;
const AXIS: f32 = 22.0;
const PLAY: f32 = 40.0;

#[derive(Clone, Copy, Debug, Default)]
pub struct Plan {
    /// Each has a heading above it. One that is absent has no width.
    pub overview: Rect,
    pub graph: Rect,
    pub stimulus: Rect,
    pub ring: Ring,
    pub scarves: Rect,
    scarf_height: f32,
    scale: f32,
}

impl Plan {
    /// `plots` is how many scarf plots there is room for, which changes gradually.
    pub fn new(area: Rect, scale: f32, has_overview: bool, has_stimulus: bool, plots: f32) -> Self {
        let (gap, top) = (GAP * scale, area.min.y + HEADING * scale);
        let overview = match (has_overview, has_stimulus) {
            (false, _) => 0.0,
            (true, false) => 0.5,
            (true, true) => 0.41,
        };
        let overview =
            Rect::new(area.min.x, top, area.min.x + overview * (area.width() - gap), area.max.y)
                .rounded();
        let left = overview.max.x + if has_overview { gap } else { 0.0 };
        let scarf_height = (SCARF * scale).min(area.height() / 8.0);
        let scarves = Rect::new(
            left,
            area.max.y - plots * scarf_height - AXIS * scale,
            area.max.x,
            area.max.y,
        );
        let split = if has_stimulus { left + 0.64 * (area.max.x - left) } else { area.max.x };
        let graph = Rect::new(left, top, split, scarves.min.y - 6.0 * scale).rounded();
        let stimulus = Rect::new(split + gap / 2.0, top, area.max.x, graph.max.y).rounded();
        Self {
            overview,
            graph,
            stimulus,
            ring: Ring::inside(graph, scale),
            scarves,
            scarf_height,
            scale,
        }
    }

    /// A scarf plot's own stripe. Its heading lies above it, and its slider below.
    pub fn scarf(&self, plot: usize) -> Rect {
        let top = self.scarves.min.y + plot as f32 * self.scarf_height;
        Rect::new(
            self.scarves.min.x + PLAY * self.scale,
            top + 0.36 * self.scarf_height,
            self.scarves.max.x - 8.0 * self.scale,
            top + 0.74 * self.scarf_height,
        )
        .rounded()
    }

    /// The stripe with its slider.
    pub fn slider(&self, plot: usize) -> Rect {
        let scarf = self.scarf(plot);
        Rect { max: scarf.max + vec2(0.0, 0.26 * self.scarf_height), ..scarf }
            .grown(Vec2::X * 8.0 * self.scale)
    }

    pub fn play(&self, plot: usize) -> Rect {
        Rect::centred(
            vec2(self.scarves.min.x + 14.0 * self.scale, self.scarf(plot).centre().y),
            Vec2::splat(28.0 * self.scale).min(Vec2::splat(0.6 * self.scarf_height)),
        )
    }

    pub fn heading(&self, part: Rect) -> Vec2 {
        part.min - Vec2::Y * 20.0 * self.scale
    }
}
