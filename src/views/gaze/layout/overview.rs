//! The overview's camera, and the cells that it looks at: cards, pairs or rows of sequences.

use glam::Vec2;

use super::{cards, grid, sequences};
use crate::scene::{
    Camera, CellBlock, CellLayout, Frame, Grid, GridHeaders, GridWindow, GridZoom, Pace, Rect,
    Seconds,
};
use crate::views::gaze::model::Roster;
use crate::views::gaze::settings::Overview;

/// All but the cameras are as of the last frame.
pub struct OverviewCamera {
    /// One for each axis.
    cameras: [Camera; 2],
    /// The visible part of the cells.
    pub window: GridWindow,
    /// All the cells.
    pub extent: CellBlock,
    pub grid_zoom: GridZoom,
    /// The grid's row and column names, measured once for each roster.
    pub headers: Option<GridHeaders>,
}

impl OverviewCamera {
    pub fn new(window: GridWindow, extent: CellBlock) -> Self {
        Self {
            cameras: window.map(Camera::at_rest),
            window,
            extent,
            grid_zoom: GridZoom::new(Rect::default(), extent, Vec2::ONE),
            headers: None,
        }
    }

    /// Moves to `window` without animation.
    pub fn jump_to(&mut self, window: GridWindow) {
        self.cameras = window.map(Camera::at_rest);
    }

    pub fn set_target(&mut self, window: GridWindow, pace: Pace, now: Seconds) {
        for (camera, interval) in self.cameras.iter_mut().zip(window) {
            camera.set_target(interval, pace, now);
        }
    }

    pub fn target(&self) -> GridWindow {
        self.cameras.map(|camera| camera.target())
    }

    pub fn is_moving(&self, now: Seconds) -> bool {
        self.cameras.iter().any(|camera| camera.is_moving(now))
    }

    /// Fits the cells into the overview's pane, and moves the camera on to this frame.
    pub fn update(&mut self, frame: &Frame, pane: Rect, roster: &Roster, overview: Overview) {
        let scale = frame.scale;
        match overview {
            Overview::List => {
                self.extent = cards::extent(roster.members.len(), pane.size());
                self.grid_zoom = GridZoom::new(pane, self.extent, cards::MAX_CELL_SIZE * scale);
            }
            Overview::Grid => {
                let headers = self.headers.get_or_insert_with(|| {
                    GridHeaders::measure(frame, [&roster.names, &roster.names])
                });
                let viewport = grid::viewport(pane, headers, roster.members.len(), scale);
                self.extent = roster.extent();
                self.grid_zoom = GridZoom::new(viewport, self.extent, grid::MAX_CELL_SIZE * scale);
            }
            Overview::Sequences => {
                let viewport = sequences::viewport(pane, roster, scale);
                self.extent = sequences::extent(roster);
                self.grid_zoom =
                    GridZoom::new(viewport, self.extent, sequences::MAX_CELL_SIZE * scale);
            }
        }
        self.window = self.cameras.map(|camera| camera.interval(frame.now));
    }

    pub fn cell_layout(&self) -> CellLayout {
        self.grid_zoom.cell_layout(self.window)
    }
}
