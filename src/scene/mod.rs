//! What a frame shows, as plain data, and the helpers that views share to make it.
//!
//! Positions are in pixels from the top left. Views work in `f64` and subtract their camera
//! before they get here.

mod camera;
mod cell_layout;
mod cells;
mod color;
mod color_scale;
mod geometry;
mod gesture;
mod grid_zoom;
mod headers;
mod heat_map;
mod legend;
mod marks;
mod page;
mod simplify;
mod text;
mod theme;
mod tooltip;
mod transform;
mod tween;

pub use camera::{Camera, Interval, Pace};
pub use cell_layout::{AxisMap, CellLayout, CellOutline};
pub use cells::{Block, COLUMNS, Cells, Grid, Keyed, ROWS, Values, identity_of};
pub use color::Color;
pub use color_scale::{CellEncoding, CellStyle, Scale, ScaleType, Spread, round_up};
pub use geometry::{Rect, polygon_area, polygon_contains};
pub use gesture::{Cursor, Gesture, Key, Phase, Pick};
pub use grid_zoom::{Lens, Window};
pub use headers::Headers;
pub use heat_map::{Heat, HeatPainter};
pub use legend::LegendEntry;
pub use marks::{
    Bitmap, Group, Image, Line, Mark, Panel, Quad, Ribbon, Scene, Shade, Shape, ShapeUse,
};
pub use page::{Caption, Page};
pub use simplify::{Piece, pieces};
pub use text::{Align, Font, Label, Measure, Weight};
pub use theme::{Theme, ThemeName};
pub use tooltip::{Tooltip, TooltipRow};
pub use transform::Placing;
pub use tween::{CHANGE, Seconds, Tween, is_motion_reduced, reduce_motion};

#[cfg(test)]
pub use text::EvenWidths;

/// The time, scale, theme and text metrics with which one frame is drawn.
#[derive(Clone, Copy)]
pub struct Frame<'a> {
    /// The injected clock.
    pub now: Seconds,
    /// Pixels per design point: 1 at 1920 x 1080.
    pub scale: f32,
    pub theme: &'a Theme,
    pub measure: &'a dyn Measure,
}

impl Frame<'_> {
    pub fn font(&self, points: f32, weight: Weight) -> Font {
        Font::new(points * self.scale, weight)
    }
}
