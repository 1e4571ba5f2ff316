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
mod line_styles;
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
pub use cells::{
    COLUMNS, CellBlock, CellValues, Cells, Grid, KeyedRows, ROWS, identity_hash, sampling_stride,
};
pub use color::Color;
pub use color_scale::{
    CellEncoding, CellStyle, ColorScale, ScaleType, ValueStats, round_up_to_nice,
};
pub use geometry::{Rect, polygon_area, polygon_contains};
pub use gesture::{Cursor, DragPhase, Gesture, Key, Pick};
pub use grid_zoom::{GridWindow, GridZoom};
pub use headers::GridHeaders;
pub use heat_map::{HeatMap, HeatMapPainter};
pub use legend::{LegendEntry, Ramp};
pub use line_styles::{LineStyle, LineStyles, with_line_styles};
pub use marks::{
    Bitmap, Group, Image, Line, Mark, Quad, Ribbon, RoundedRect, Scene, Shadow, Shape,
    ShapeInstance,
};
pub use page::{Caption, CoverageText, Page, ReservedWidths};
pub use simplify::{ColoredQuad, simplify_to_quads};
pub use text::{Align, Font, Label, TextMeasure, Weight};
pub use theme::{Theme, ThemeName};
pub use tooltip::{Tooltip, TooltipRow};
pub use transform::MarkTransform;
pub use tween::{ANIMATION_SECONDS, Seconds, Tween, is_motion_reduced, set_reduced_motion};

#[cfg(test)]
pub use text::FixedWidthMeasure;

/// The time, scale, theme and text metrics with which one frame is drawn.
#[derive(Clone, Copy)]
pub struct Frame<'a> {
    /// The injected clock.
    pub now: Seconds,
    /// Pixels per design point: 1 at 1920 x 1080.
    pub scale: f32,
    pub theme: &'a Theme,
    pub measure: &'a dyn TextMeasure,
}

impl Frame<'_> {
    pub fn font(&self, points: f32, weight: Weight) -> Font {
        Font::new(points * self.scale, weight)
    }
}
