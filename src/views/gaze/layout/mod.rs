//! Step 3: works out where everything lies. Drawing and picking both use this geometry.
//!
//! Constants are in points. Multiplying by the frame's `scale` gives pixels.

pub mod cards;
pub mod grid;
mod overview;
mod panes;
mod ring;
pub mod sequences;
mod shape;
mod timeline;

pub use overview::OverviewCamera;
pub use panes::Panes;
pub use ring::{ANCHOR_RADIUS, Highlight, Ring, lerp};
pub use shape::{RingShape, ShapeOptions, TransitionArc};
pub use timeline::Timeline;

use super::model::{Focus, Study};
use super::settings::Settings;
use crate::scene::{Frame, Rect, Tween};

/// The layout of the last frame.
pub struct FrameLayout {
    /// All the room that the view has.
    pub area: Rect,
    pub scale: f32,
    pub panes: Panes,
    /// How many scarf plots have room. It is animated when a diff opens or closes.
    pub plot_count: Tween,
}

impl FrameLayout {
    pub fn new(plot_count: usize) -> Self {
        Self {
            area: Rect::default(),
            scale: 1.0,
            panes: Panes::default(),
            plot_count: Tween::at_rest(plot_count as f64),
        }
    }

    pub fn update(&mut self, frame: &Frame, area: Rect, focus: &Focus, settings: &Settings) {
        let has_overview = focus.study.scanpaths.len() > 1;
        let has_stimulus = has_stimulus(&focus.study, settings);
        let plot_count = self.plot_count.animate_to(focus.plot_count() as f64, frame.now) as f32;
        self.area = area;
        self.scale = frame.scale;
        self.panes = Panes::new(area, frame.scale, has_overview, has_stimulus, plot_count);
    }

    pub fn overview_with_heading(&self) -> Rect {
        Rect { min: self.area.min, ..self.panes.overview }
    }
}

/// Whether there is anything to show in the stimulus pane.
fn has_stimulus(study: &Study, settings: &Settings) -> bool {
    let has_outlines = study.recordings.outlines.all().next().is_some();
    has_outlines || settings.image.is_some() || settings.video.is_some()
}
