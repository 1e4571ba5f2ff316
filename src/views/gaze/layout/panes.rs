//! Divides the view between the overview, the enlarged graph, the stimulus and the scarf plots.

use glam::{Vec2, vec2};

use super::ring::Ring;
use crate::scene::Rect;

const HEADING_HEIGHT: f32 = 34.0;
const GAP: f32 = 40.0;
/// Of one scarf plot, with its heading and slider.
const PLOT_HEIGHT: f32 = 68.0;
const AXIS_HEIGHT: f32 = 22.0;
/// The room for the play button, left of each stripe.
const PLAY_BUTTON_WIDTH: f32 = 40.0;

/// The overview, the graph and the stimulus have a heading above them. A pane that is absent has
/// no width.
#[derive(Clone, Copy, Debug, Default)]
pub struct Panes {
    pub overview: Rect,
    pub graph: Rect,
    pub stimulus: Rect,
    /// The enlarged graph's ring.
    pub ring: Ring,
    /// All scarf plots, with their axis.
    pub scarves: Rect,
    plot_height: f32,
    scale: f32,
}

impl Panes {
    /// `plot_count` is fractional while room is being made for more or fewer scarf plots.
    pub fn new(
        area: Rect,
        scale: f32,
        has_overview: bool,
        has_stimulus: bool,
        plot_count: f32,
    ) -> Self {
        let gap = GAP * scale;
        let top = area.min.y + HEADING_HEIGHT * scale;

        let overview_share = match (has_overview, has_stimulus) {
            (false, _) => 0.0,
            (true, false) => 0.5,
            (true, true) => 0.41,
        };
        let overview_right = area.min.x + overview_share * (area.width() - gap);
        let overview = Rect::new(area.min.x, top, overview_right, area.max.y).rounded();
        let left = overview.max.x + if has_overview { gap } else { 0.0 };

        let plot_height = (PLOT_HEIGHT * scale).min(area.height() / 8.0);
        let scarves_top = area.max.y - plot_count * plot_height - AXIS_HEIGHT * scale;
        let scarves = Rect::new(left, scarves_top, area.max.x, area.max.y);

        let graph_right = if has_stimulus { left + 0.64 * (area.max.x - left) } else { area.max.x };
        let graph = Rect::new(left, top, graph_right, scarves.min.y - 6.0 * scale).rounded();
        let stimulus = Rect::new(graph_right + gap / 2.0, top, area.max.x, graph.max.y).rounded();
        let ring = Ring::inside(graph, scale);
        Self { overview, graph, stimulus, ring, scarves, plot_height, scale }
    }

    /// The coloured stripe of a scarf plot. Its heading lies above it, and its slider below.
    pub fn stripe(&self, plot: usize) -> Rect {
        let top = self.scarves.min.y + plot as f32 * self.plot_height;
        Rect::new(
            self.scarves.min.x + PLAY_BUTTON_WIDTH * self.scale,
            top + 0.36 * self.plot_height,
            self.scarves.max.x - 8.0 * self.scale,
            top + 0.74 * self.plot_height,
        )
        .rounded()
    }

    /// The stripe together with its slider.
    pub fn slider(&self, plot: usize) -> Rect {
        let stripe = self.stripe(plot);
        Rect { max: stripe.max + vec2(0.0, 0.26 * self.plot_height), ..stripe }
            .grown(Vec2::X * 8.0 * self.scale)
    }

    pub fn play_button(&self, plot: usize) -> Rect {
        let centre = vec2(self.scarves.min.x + 14.0 * self.scale, self.stripe(plot).centre().y);
        let size = Vec2::splat(28.0 * self.scale).min(Vec2::splat(0.6 * self.plot_height));
        Rect::from_centre_size(centre, size)
    }

    /// Where the heading of a pane starts.
    pub fn heading_start(&self, pane: Rect) -> Vec2 {
        pane.min - Vec2::Y * 20.0 * self.scale
    }
}
