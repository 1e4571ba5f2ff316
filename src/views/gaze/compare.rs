//! The view as cells that sheets can lift and compare: the grid's pairs, or the enlarged graph.

use std::ops::Range;
use std::sync::Arc;

use glam::{DVec2, vec2};

use super::Gaze;
use super::draw::cell_style;
use super::model::Graph;
use super::settings::{Action, DisplaySettings, Overview};
use crate::input::Error;
use crate::scene::{
    CellBlock, CellLayout, CellOutline, CellValues, Cells, GridZoom, KeyedRows, Rect, identity_hash,
};
use crate::views::Compare;

/// The grain with a cell for each pair of scanpaths.
const PAIRS_GRAIN: &str = "pairs";
/// The grain with one row, which has a keyed cell for each route of the enlarged graph.
const GRAPH_GRAIN: &str = "graph";
/// Only this many of the thickest arcs can get an outline.
const MAX_OUTLINES: usize = 200;

impl Compare for Gaze {
    fn grain(&self) -> String {
        let grain = if self.shows_grid() { PAIRS_GRAIN } else { GRAPH_GRAIN };
        grain.into()
    }

    fn cells(&self, grain: &str) -> Option<Cells> {
        Some(if self.is_pairs_grain(grain) { self.pair_cells() } else { self.route_cells() })
    }

    fn cell_layout(&self, grain: &str) -> Option<CellLayout> {
        if self.is_pairs_grain(grain) {
            self.shows_grid().then(|| self.overview.cell_layout())
        } else {
            Some(CellLayout::uniform(self.layout.panes.graph, [DVec2::ZERO, DVec2::ONE]))
        }
    }

    /// A small box on each arc of the enlarged graph. Where boxes would overlap, the thicker arc
    /// keeps its box.
    fn cell_outlines(&self) -> Vec<CellOutline> {
        if self.shows_grid() || !self.enlarged.is_current(self.study()) {
            return Vec::new();
        }
        let ring = self.layout.panes.ring;
        let shape = &self.enlarged.shown;
        let mut outlines: Vec<CellOutline> = Vec::new();
        for arc in shape.arcs.iter().rev().take(MAX_OUTLINES) {
            let quarter_way = ring.arc_points(shape, arc.route, 4)[1];
            let corners =
                Rect::from_centre_size(quarter_way, vec2(0.62, 0.1) * ring.radius).corners();
            let bounds = Rect::bounding(&corners);
            if !outlines.iter().any(|other| Rect::bounding(&other.corners).overlaps(bounds)) {
                let key = self.study().route_label(arc.route).into();
                outlines.push(CellOutline { corners, row: 0, key });
            }
        }
        outlines
    }

    fn look_at(&self, grain: &str, block: CellBlock) -> Option<Action> {
        if !self.is_pairs_grain(grain) || !self.shows_grid() {
            return None;
        }
        let window = self.overview.grid_zoom.focused_on(self.overview.target(), block);
        Some(Action::Look(GridZoom::window_to_saved(window)))
    }

    /// Gives the other picture this one's order of scanpaths. Thicknesses and shades need no
    /// action, because `SharedScale` aligns them.
    fn align_with(&self, other: &Self) -> Result<[Vec<Action>; 2], Error> {
        let names = &self.roster().names;
        let mut other_actions = Vec::new();
        if other.roster().names != *names {
            let arranged = names.iter().map(|name| name.to_string()).collect();
            let show = DisplaySettings { arranged, ..other.settings.show.clone() };
            other_actions.push(Action::Set(Box::new((other.settings.count.clone(), show))));
        }
        Ok([Vec::new(), other_actions])
    }
}

impl Gaze {
    /// Whether the grid is on the screen. A study of one scanpath has no overview.
    pub(super) fn shows_grid(&self) -> bool {
        self.settings.show.overview == Overview::Grid && self.study().scanpaths.len() > 1
    }

    /// An empty grain stands for the current one.
    fn is_pairs_grain(&self, grain: &str) -> bool {
        grain == PAIRS_GRAIN || (grain.is_empty() && self.shows_grid())
    }

    fn pair_cells(&self) -> Cells {
        let roster = self.counts.roster.clone();
        let style = cell_style(self.shared_scale.similarity_scale());
        Cells { identity: roster.identity, values: CellValues::Grid(roster, style) }
    }

    /// The count on each route, or in a diff the inner side's count minus the outer's.
    fn route_cells(&self) -> Cells {
        let graphs = &self.playback.graphs;
        let empty = Graph::default();
        let counts: Vec<(Arc<str>, f64)> = graphs[0]
            .paired_counts(graphs.get(1).unwrap_or(&empty))
            .map(|(route, [inner, outer])| (self.study().route_label(route).into(), inner - outer))
            .collect();
        let name = self.focus.title();
        Cells {
            identity: identity_hash((&name, &counts)),
            values: CellValues::Keyed(Arc::new(RouteCounts { name, counts })),
        }
    }
}

/// The enlarged graph as one row of cells, keyed by route.
struct RouteCounts {
    name: String,
    counts: Vec<(Arc<str>, f64)>,
}

impl KeyedRows for RouteCounts {
    fn rows(&self) -> Range<i64> {
        0..1
    }

    fn row(&self, row: i64) -> Vec<(Arc<str>, f64)> {
        if row == 0 { self.counts.clone() } else { Vec::new() }
    }

    fn describe(&self, _: Range<i64>) -> String {
        self.name.clone()
    }

    fn meaning(&self) -> String {
        "transitions".into()
    }
}
