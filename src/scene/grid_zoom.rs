//! Which cells are in view, and how gestures change that.
//!
//! A window is measured in fractions of the whole picture, so it means the same at any size.

use glam::{DVec2, Vec2};

use super::{Block, COLUMNS, CellLayout, Interval, Pace, Phase, ROWS, Rect};

/// Zooming out beyond the whole leaves room to lay sheets beside it.
const FURTHEST_OUT: f64 = 2.5;

pub type Window = [Interval; 2];

#[derive(Clone, Copy)]
pub struct Lens {
    pub viewport: Rect,
    /// The columns and rows that the whole picture has room for: more than there are, if few.
    whole: DVec2,
    /// The shortest window on each axis.
    shortest: DVec2,
}

impl Lens {
    pub fn read(saved: Option<[[f64; 2]; 2]>) -> Window {
        let is_sound = |axes: &[[f64; 2]; 2]| {
            axes.iter().all(|[start, end]| end - start > 1e-9 && start.abs().max(end.abs()) < 1e3)
        };
        saved
            .filter(is_sound)
            .map_or([Interval::UNIT; 2], |axes| axes.map(|[start, end]| Interval { start, end }))
    }

    pub fn written(window: Window) -> Option<[[f64; 2]; 2]> {
        let is_home = window.iter().all(|axis| axis.start.abs() + (axis.end - 1.0).abs() < 1e-9);
        (!is_home).then(|| window.map(|axis| [axis.start, axis.end]))
    }

    /// No cell grows beyond `largest_px`.
    pub fn new(viewport: Rect, extent: Block, largest_px: Vec2) -> Self {
        let fewest = (viewport.size().max(Vec2::ONE) / largest_px).as_dvec2();
        let whole = extent.corners()[1].max(fewest);
        Self { viewport, whole, shortest: fewest / whole }
    }

    pub fn largest_px(&self) -> Vec2 {
        self.viewport.size().max(Vec2::ONE) / (self.shortest * self.whole).as_vec2()
    }

    /// The window that has the cells in view which another lens's has.
    pub fn matching(&self, other: &Self, window: Window) -> Window {
        let ratio = other.whole / self.whole;
        [COLUMNS, ROWS].map(|axis| Interval {
            start: window[axis].start * ratio[axis],
            end: window[axis].end * ratio[axis],
        })
    }

    pub fn board(&self, window: Window) -> CellLayout {
        CellLayout::even(
            self.viewport,
            [0.0, 1.0].map(|end| DVec2::from(window.map(|axis| axis.at(end))) * self.whole),
        )
    }

    fn fractions(&self, at: Vec2) -> DVec2 {
        ((at - self.viewport.min) / self.viewport.size().max(Vec2::ONE)).as_dvec2()
    }

    /// Both axes zoom alike, until the cells are as large as they get one way.
    fn lengths(&self, length: f64) -> DVec2 {
        DVec2::splat(length.min(FURTHEST_OUT)).max(self.shortest)
    }

    pub fn zoomed(&self, window: Window, at: Option<Vec2>, factor: f64) -> Window {
        let fractions =
            at.map_or(DVec2::splat(0.5), |at| self.fractions(at).clamp(DVec2::ZERO, DVec2::ONE));
        let length = window[COLUMNS].length().min(window[ROWS].length());
        // The whole picture is a stop on the way.
        let lengths = self.lengths(if (length - 1.0) * (length / factor - 1.0) < -1e-9 {
            1.0
        } else {
            length / factor
        });
        [COLUMNS, ROWS].map(|axis| {
            let (before, zoomed) = (
                window[axis],
                Interval::around(window[axis].at(fractions[axis]), fractions[axis], lengths[axis]),
            );
            zoomed.kept_inside(if lengths[axis] >= 1.0 {
                Interval::UNIT
            } else {
                Interval { start: before.start.min(0.0), end: before.end.max(1.0) }
            })
        })
    }

    /// As if the picture were dragged by `by`. Some of it always stays in view.
    pub fn panned(&self, window: Window, by: Vec2) -> Window {
        let by = self.fractions(self.viewport.min + by);
        [COLUMNS, ROWS].map(|axis| {
            let slack = 0.6 * window[axis].length();
            window[axis]
                .moved(-by[axis] * window[axis].length())
                .kept_inside(Interval { start: -slack, end: 1.0 + slack })
        })
    }

    /// Where a drag that began at `start` has come to. One that ends coasts on.
    pub fn dragged(&self, start: Window, by: Vec2, phase: Phase) -> (Window, Pace) {
        let (by, pace) = phase.pan(by);
        (if phase == Phase::Cancel { start } else { self.panned(start, by) }, pace)
    }

    /// Has a block in the middle, with some of its surroundings.
    pub fn showing(&self, window: Window, block: Block) -> Window {
        let [min, max] = block.corners().map(|corner| corner / self.whole);
        let spans_all = |axis: usize| max[axis] - min[axis] > 0.99;
        let needed = [COLUMNS, ROWS]
            .into_iter()
            .filter(|&axis| !spans_all(axis))
            .map(|axis| (2.5 * (max - min)[axis]).max(2.0 * self.shortest[axis]).min(1.0));
        let lengths = self.lengths(needed.reduce(f64::max).unwrap_or(1.0));
        [COLUMNS, ROWS].map(|axis| {
            let middle =
                if spans_all(axis) { window[axis].at(0.5) } else { (min + max)[axis] / 2.0 };
            let margin = 0.1 * lengths[axis];
            let bounds = Interval {
                start: if min[axis] < 0.0 { min[axis] - margin } else { 0.0 },
                end: if max[axis] > 1.0 { max[axis] + margin } else { 1.0 },
            };
            Interval::around(middle, 0.5, lengths[axis]).kept_inside(bounds)
        })
    }
}
