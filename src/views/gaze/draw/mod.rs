//! Step 4: turns the model and the layout into marks.
//!
//! `picture` puts a frame together from its panes. Sizes are in points unless they are multiplied
//! by `scale`.

mod area_names;
mod caption;
mod cards;
mod colors;
mod crossfade;
mod enlarged;
mod grid;
mod overview;
mod paint;
mod patterns;
mod picture;
mod ring;
mod scarves;
mod sequences;
mod stimulus;
mod timeline;

pub use colors::area_color;
pub use crossfade::Crossfade;
pub use enlarged::EnlargedGraph;
pub use grid::cell_style;
pub use overview::OverviewPainter;
pub use stimulus::StimulusPainter;

use super::Gaze;
use super::model::{Comparison, Graph};
use super::settings::Overview;
use crate::scene::{Caption, CellBlock, CellLayout, ColorScale, Frame, Mark, Rect, Seconds};
use crate::views::{self, Draw};
use crate::work::Workers;

type DrawContext<'a> = views::DrawContext<'a, SharedScale>;

/// What pictures that are compared agree on, so that thicknesses and shades mean the same in all.
#[derive(Clone, Copy)]
pub struct SharedScale {
    /// The count that has the thickest arc.
    max_transitions: f64,
    similarity_range: [f64; 2],
}

impl SharedScale {
    /// The scale that one picture needs by itself.
    pub fn new(comparison: &Comparison, enlarged: &[Graph]) -> Self {
        // While a range plays, the enlarged graphs' counts can exceed those of the range that was
        // set.
        Self {
            max_transitions: Graph::max_count(enlarged, comparison.max_transitions),
            similarity_range: comparison.similarity_range,
        }
    }

    fn union(self, other: &Self) -> Self {
        let [low, high] = self.similarity_range;
        let [other_low, other_high] = other.similarity_range;
        Self {
            max_transitions: self.max_transitions.max(other.max_transitions),
            similarity_range: [low.min(other_low), high.max(other_high)],
        }
    }

    /// The colour scale of similarities.
    pub fn similarity_scale(self) -> ColorScale {
        ColorScale::for_similarity(self.similarity_range)
    }
}

impl Draw for Gaze {
    type SharedScale = SharedScale;

    fn prepare(&mut self, frame: &Frame, area: Rect, workers: &Workers) -> SharedScale {
        self.update_model(frame.now, workers);
        self.layout.update(frame, area, &self.focus, &self.settings);
        let pane = self.layout.panes.overview;
        self.overview.update(frame, pane, &self.counts.roster, self.settings.show.overview);
        self.own_scale()
    }

    fn draw(&mut self, frame: &Frame, context: &DrawContext, marks: &mut Vec<Mark>) {
        self.adopt_scales(context.peers);
        self.draw_picture(frame, context, marks);
        self.is_moving = self.is_animating(frame.now);
    }

    fn caption(&self, frame: &Frame) -> Caption {
        caption::caption(self, frame.theme)
    }

    fn prepare_lifted(
        &mut self,
        _: &str,
        from: CellBlock,
        _: [i64; 2],
        _: &Workers,
    ) -> Option<SharedScale> {
        self.lifted = Some(from);
        Some(self.own_scale())
    }

    fn draw_lifted(
        &mut self,
        frame: &Frame,
        layout: &CellLayout,
        context: &DrawContext,
        marks: &mut Vec<Mark>,
    ) -> bool {
        self.adopt_scales(context.peers);
        self.draw_sheet(frame, layout, context, marks);
        self.is_moving = self.is_animating(frame.now);
        true
    }
}

impl Gaze {
    fn own_scale(&self) -> SharedScale {
        SharedScale::new(self.comparison(), &self.playback.graphs)
    }

    fn adopt_scales(&mut self, peers: &[SharedScale]) {
        self.shared_scale = peers.iter().fold(self.own_scale(), SharedScale::union);
    }

    fn is_animating(&self, now: Seconds) -> bool {
        let is_grid = self.settings.show.overview == Overview::Grid;
        self.enlarged.is_morphing()
            || self.crossfade.is_fading()
            || (self.playback.is_playing() && self.lifted.is_none())
            || self.layout.plot_count.is_moving(now)
            || (is_grid && self.overview_painter.heat.is_moving())
            || self.overview.is_moving(now)
    }
}
