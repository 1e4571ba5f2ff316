//! Finds what lies at a point of the last frame.

use glam::Vec2;

use crate::scene::{COLUMNS, CellLayout, ROWS, Rect};
use crate::views::gaze::Gaze;
use crate::views::gaze::layout::cards::{self, Card};
use crate::views::gaze::layout::{Highlight, Timeline, sequences};
use crate::views::gaze::settings::{Overview, Slider};

/// In points: how near the pointer must be to pick an arc.
const ARC_TOLERANCE: f32 = 5.0;

/// A part of the picture that the pointer is on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Hit {
    /// A card in the list. `edge` is set if the pointer is near one.
    Card {
        scanpath: usize,
        rect: Rect,
        edge: Option<Edge>,
        is_on_footer: bool,
    },
    /// The checkbox on this scanpath's card.
    Checkbox(usize),
    /// A cell of the grid, with the scanpaths of its column and its row.
    Pair {
        column: usize,
        row: usize,
    },
    /// This scanpath's name, beside the grid or the sequences.
    Name(usize),
    /// A row of the sequences.
    Stripe {
        scanpath: usize,
        time: f64,
    },
    /// The line with this index in the list of shared patterns.
    Pattern(usize),
    SequencesAxis,
    /// A sector or an arc of the enlarged graph, or an area on the stimulus.
    Graph(Highlight),
    /// A scarf plot or its slider.
    Slider {
        plot: usize,
        time: f64,
    },
    /// This scarf plot's play button.
    PlayButton(usize),
}

/// A side of a card. Another card that is dropped there moves in beside it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Edge {
    Left,
    Right,
}

impl Hit {
    pub fn scanpath(self) -> Option<usize> {
        match self {
            Self::Card { scanpath, .. }
            | Self::Checkbox(scanpath)
            | Self::Name(scanpath)
            | Self::Stripe { scanpath, .. } => Some(scanpath),
            _ => None,
        }
    }
}

impl Gaze {
    pub(in crate::views::gaze) fn hit_at(&self, point: Vec2) -> Option<Hit> {
        let panes = &self.layout.panes;
        if panes.overview.contains(point) {
            let layout = self.overview.cell_layout();
            return match self.settings.show.overview {
                Overview::List => self.hit_in_list(&layout, point),
                Overview::Grid => self.hit_in_grid(&layout, point),
                Overview::Sequences => self.hit_in_sequences(&layout, point),
            };
        }
        let highlight = if panes.graph.contains(point) {
            panes.ring.pick(&self.enlarged.shown, point, ARC_TOLERANCE * self.layout.scale)?
        } else if panes.stimulus.contains(point) {
            Highlight::Area(self.stimulus.area_at(point)?)
        } else {
            return (0..self.focus.plot_count()).find_map(|plot| self.hit_in_plot(plot, point));
        };
        self.enlarged.is_current(self.study()).then_some(Hit::Graph(highlight))
    }

    /// What hovering over a point highlights. Nothing is highlighted during a drag.
    pub(in crate::views::gaze) fn highlight_at(&self, point: Vec2) -> Option<Highlight> {
        if self.drag.is_some() {
            return None;
        }
        match self.hit_at(point)? {
            Hit::Graph(highlight) => Some(highlight),
            Hit::Slider { plot, time } if self.settings.show.sliders.mode == Slider::Time => {
                let path = &self.study().scanpaths[self.focus.single_scanpath(plot)?];
                Some(Highlight::Area(path.dwell_at(time)?.area))
            }
            _ => None,
        }
    }

    fn hit_in_plot(&self, plot: usize, point: Vec2) -> Option<Hit> {
        let panes = &self.layout.panes;
        if panes.play_button(plot).contains(point) {
            return Some(Hit::PlayButton(plot));
        }
        let slider = panes.slider(plot);
        // The axis counts as part of the last slider.
        let is_on_axis = plot == self.focus.shared_plot()
            && panes.scarves.contains(point)
            && point.y > slider.min.y;
        if !slider.contains(point) && !is_on_axis {
            return None;
        }
        let time = Timeline::from_plot(panes, plot, &self.focus).time(point.x);
        Some(Hit::Slider { plot, time })
    }

    fn hit_in_list(&self, layout: &CellLayout, point: Vec2) -> Option<Hit> {
        let cell = layout.cell_at(point);
        let extent = self.overview.extent;
        if !extent.contains(cell) {
            return None;
        }
        let scanpath = self.roster().member_at(cards::position(extent, cell))?;
        let Card { rect, footer, checkbox, .. } = Card::new(layout, cell, self.layout.scale);
        if checkbox.grown(checkbox.size() / 3.0).contains(point) {
            return Some(Hit::Checkbox(scanpath));
        }
        let edge = match (point.x - rect.min.x) / rect.width() {
            0.12..0.88 => None,
            0.88.. => Some(Edge::Right),
            _ => Some(Edge::Left),
        };
        Some(Hit::Card { scanpath, rect, edge, is_on_footer: footer.contains(point) })
    }

    fn hit_in_grid(&self, layout: &CellLayout, point: Vec2) -> Option<Hit> {
        let cell = layout.cell_at(point);
        let column = self.roster().member_at(cell[COLUMNS]);
        let row = self.roster().member_at(cell[ROWS]);
        let is_left = point.x < layout.viewport.min.x;
        let is_above = point.y < layout.viewport.min.y;
        if layout.viewport.contains(point) {
            Some(Hit::Pair { column: column?, row: row? })
        } else if is_above && !is_left {
            column.map(Hit::Name)
        } else if is_left && !is_above {
            row.map(Hit::Name)
        } else {
            None
        }
    }

    fn hit_in_sequences(&self, layout: &CellLayout, point: Vec2) -> Option<Hit> {
        let roster = self.roster();
        if point.y < layout.viewport.min.y {
            let pane = self.layout.panes.overview;
            let is_hit = |&index: &usize| {
                sequences::pattern_rect(pane, index, self.layout.scale).contains(point)
            };
            return (0..roster.patterns().len()).find(is_hit).map(Hit::Pattern);
        }
        let row = roster.member_at(layout.cell_at(point)[ROWS]);
        if point.x < layout.viewport.min.x {
            return row.map(Hit::Name);
        }
        match row {
            Some(scanpath) if layout.viewport.contains(point) => {
                let time = sequences::timeline(layout, roster).time(point.x);
                Some(Hit::Stripe { scanpath, time })
            }
            _ => Some(Hit::SequencesAxis),
        }
    }
}
