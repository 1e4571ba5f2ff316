//! Zooming and panning over a grid of cells.

use glam::{DVec2, Vec2};

use super::{COLUMNS, CellBlock, CellLayout, DragPhase, Interval, Pace, ROWS, Rect};

/// Zooming out beyond the whole grid leaves room to lay sheets beside it.
const MAX_WINDOW_LENGTH: f64 = 2.5;

/// The visible columns and rows, as fractions of the whole picture, so that a window means the same
/// at any size.
pub type GridWindow = [Interval; 2];

/// The zoom limits of one grid in one viewport. Its methods compute new windows from old ones.
#[derive(Clone, Copy)]
pub struct GridZoom {
    pub viewport: Rect,
    /// The columns and rows that a window of length 1 spans. This exceeds a small grid's own size,
    /// because cells have a maximum size.
    full_extent: DVec2,
    /// The shortest window on each axis.
    min_length: DVec2,
    /// Zooming in narrows the rows by this factor before it starts on the columns.
    row_lead: f64,
}

impl GridZoom {
    /// The window that a workspace stores, or the whole picture if it is absent or invalid.
    pub fn window_from_saved(saved: Option<[[f64; 2]; 2]>) -> GridWindow {
        let is_valid =
            |&[start, end]: &[f64; 2]| end - start > 1e-9 && start.abs().max(end.abs()) < 1e3;
        match saved {
            Some(axes) if axes.iter().all(is_valid) => {
                axes.map(|[start, end]| Interval { start, end })
            }
            _ => [Interval::UNIT; 2],
        }
    }

    /// The window as a workspace stores it: `None` for the whole picture.
    pub fn window_to_saved(window: GridWindow) -> Option<[[f64; 2]; 2]> {
        let is_whole = window.iter().all(|axis| axis.start.abs() + (axis.end - 1.0).abs() < 1e-9);
        if is_whole { None } else { Some(window.map(|axis| [axis.start, axis.end])) }
    }

    /// No cell grows beyond `max_cell_px`.
    pub fn new(viewport: Rect, extent: CellBlock, max_cell_px: Vec2) -> Self {
        let min_cells = (viewport.size().max(Vec2::ONE) / max_cell_px).as_dvec2();
        let [_, far_corner] = extent.corners();
        let full_extent = far_corner.max(min_cells);
        Self { viewport, full_extent, min_length: min_cells / full_extent, row_lead: 1.0 }
    }

    /// For a long table: zooming keeps all its columns in view until its rows have this height.
    pub fn with_rows_first(self, row_height_px: f32) -> Self {
        let rows_in_view = f64::from(self.viewport.height().max(1.0) / row_height_px);
        let column_width = f64::from(self.viewport.width()) / self.full_extent.x;
        let has_wide_columns = column_width >= f64::from(row_height_px);
        let row_lead = if has_wide_columns { self.full_extent.y / rows_in_view } else { 1.0 };
        Self { row_lead: row_lead.max(1.0), ..self }
    }

    /// The window with all columns and `count` rows, which has the row coordinate `row` at the
    /// height of `anchor`.
    pub fn showing_rows(&self, count: f64, row: f64, anchor: Vec2) -> GridWindow {
        let rows = Interval::anchored(
            row / self.full_extent.y,
            self.viewport_fractions(anchor).y.clamp(0.0, 1.0),
            (count / self.full_extent.y).max(self.min_length.y).min(1.0),
        );
        [Interval::UNIT, rows.clamped_to(Interval::UNIT)]
    }

    /// The size of a cell at the highest zoom.
    pub fn max_cell_px(&self) -> Vec2 {
        self.viewport.size().max(Vec2::ONE) / (self.min_length * self.full_extent).as_vec2()
    }

    /// The window that shows the same cells here as `window` does in `other`.
    pub fn equivalent_window(&self, other: &Self, window: GridWindow) -> GridWindow {
        let ratio = other.full_extent / self.full_extent;
        [COLUMNS, ROWS].map(|axis| Interval {
            start: window[axis].start * ratio[axis],
            end: window[axis].end * ratio[axis],
        })
    }

    pub fn cell_layout(&self, window: GridWindow) -> CellLayout {
        let corner =
            |fraction| DVec2::from(window.map(|axis| axis.value_at(fraction))) * self.full_extent;
        CellLayout::uniform(self.viewport, [corner(0.0), corner(1.0)])
    }

    fn viewport_fractions(&self, point: Vec2) -> DVec2 {
        ((point - self.viewport.min) / self.viewport.size().max(Vec2::ONE)).as_dvec2()
    }

    /// Both axes get the same length, except that the rows may lead, and that each stops where its
    /// cells reach their maximum size.
    fn clamped_lengths(&self, length: f64) -> DVec2 {
        let rows = length.min(MAX_WINDOW_LENGTH);
        let columns = (rows * self.row_lead).min(1.0).max(rows);
        DVec2::new(columns, rows).max(self.min_length)
    }

    /// Zooms about `anchor`, or about the middle of the viewport.
    pub fn zoomed(&self, window: GridWindow, anchor: Option<Vec2>, factor: f64) -> GridWindow {
        let fractions = match anchor {
            Some(anchor) => self.viewport_fractions(anchor).clamp(DVec2::ZERO, DVec2::ONE),
            None => DVec2::splat(0.5),
        };
        let [columns, rows] = window.map(Interval::length);
        let length = if columns < 1.0 - 1e-9 {
            rows.min(columns / self.row_lead)
        } else {
            rows.min(columns)
        };
        // A step that would pass the size of the whole picture stops there.
        let passes_whole = (length - 1.0) * (length / factor - 1.0) < -1e-9;
        let lengths = self.clamped_lengths(if passes_whole { 1.0 } else { length / factor });
        [COLUMNS, ROWS].map(|axis| {
            let previous = window[axis];
            let zoomed = Interval::anchored(
                previous.value_at(fractions[axis]),
                fractions[axis],
                lengths[axis],
            );
            let bounds = if lengths[axis] >= 1.0 {
                Interval::UNIT
            } else {
                Interval { start: previous.start.min(0.0), end: previous.end.max(1.0) }
            };
            zoomed.clamped_to(bounds)
        })
    }

    /// As if the picture were dragged by `offset_px`. Some of it always stays in view.
    pub fn panned(&self, window: GridWindow, offset_px: Vec2) -> GridWindow {
        let offset = self.viewport_fractions(self.viewport.min + offset_px);
        [COLUMNS, ROWS].map(|axis| {
            let overscroll = 0.6 * window[axis].length();
            window[axis]
                .moved(-offset[axis] * window[axis].length())
                .clamped_to(Interval { start: -overscroll, end: 1.0 + overscroll })
        })
    }

    /// The window for a drag that began with the window `start`, and how to animate to it.
    pub fn dragged(
        &self,
        start: GridWindow,
        offset_px: Vec2,
        phase: DragPhase,
    ) -> (GridWindow, Pace) {
        let (pan_px, pace) = phase.pan(offset_px);
        let window = if phase == DragPhase::Cancel { start } else { self.panned(start, pan_px) };
        (window, pace)
    }

    /// A window centred on a block, which shows some of its surroundings too.
    pub fn focused_on(&self, window: GridWindow, block: CellBlock) -> GridWindow {
        let [min, max] = block.corners().map(|corner| corner / self.full_extent);
        let spans_all = |axis: usize| max[axis] - min[axis] > 0.99;
        let needed_lengths = [COLUMNS, ROWS]
            .into_iter()
            .filter(|&axis| !spans_all(axis))
            .map(|axis| (2.5 * (max - min)[axis]).max(2.0 * self.min_length[axis]).min(1.0));
        let lengths = self.clamped_lengths(needed_lengths.reduce(f64::max).unwrap_or(1.0));
        [COLUMNS, ROWS].map(|axis| {
            let middle =
                if spans_all(axis) { window[axis].value_at(0.5) } else { (min + max)[axis] / 2.0 };
            let margin = 0.1 * lengths[axis];
            let bounds = Interval {
                start: if min[axis] < 0.0 { min[axis] - margin } else { 0.0 },
                end: if max[axis] > 1.0 { max[axis] + margin } else { 1.0 },
            };
            Interval::anchored(middle, 0.5, lengths[axis]).clamped_to(bounds)
        })
    }
}
