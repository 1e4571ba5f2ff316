//! Where the table lay in the last frame.

use super::Section;
use crate::scene::{CellLayout, Grid, GridHeaders, GridWindow, GridZoom, Rect};
use crate::views::matrix::layout::Layout;

/// Where the last frame put the table. Picking and gestures work from this.
pub struct FrameState {
    /// The whole picture, with its headers.
    pub area: Rect,
    /// Maps cells to pixels, given a window.
    pub grid_zoom: GridZoom,
    /// The part of the table that was in view.
    pub window: GridWindow,
    /// Empty unless the table is wrapped. They then take the place of the zoom and the window.
    pub(super) sections: Vec<Section>,
    /// The section whose cells the pointer was last over. Sheets are lifted from it.
    pub(super) active_section: usize,
    /// The pixels per point of the headers, which are larger for a small table.
    pub(super) header_scale: f32,
    pub is_moving: bool,
}

impl FrameState {
    /// The state before the first frame.
    pub fn new(layout: &Layout, window: GridWindow) -> Self {
        let area = Rect::default();
        let grid_zoom = GridZoom::new(area, layout.table.extent(), GridHeaders::MAX_CELL_SIZE);
        Self {
            area,
            grid_zoom,
            window,
            sections: Vec::new(),
            active_section: 0,
            header_scale: 1.0,
            is_moving: false,
        }
    }

    pub fn cell_layout(&self) -> CellLayout {
        match self.sections.get(self.active_section) {
            Some(section) => section.layout.clone(),
            None => self.grid_zoom.cell_layout(self.window),
        }
    }

    pub fn is_wrapped(&self) -> bool {
        !self.sections.is_empty()
    }

    /// There is one if the table is not wrapped.
    pub fn sections(&self) -> Vec<Section> {
        if self.is_wrapped() {
            return self.sections.clone();
        }
        vec![Section { area: self.area, layout: self.cell_layout() }]
    }
}
