//! The enlarged graph as cells for sheets: one row, with a key for each route.

use std::ops::Range;
use std::sync::Arc;

use glam::DVec2;

use super::Gaze;
use crate::scene::{CellLayout, CellOutline, Cells, Keyed, Values, identity_of};

struct Routes {
    name: String,
    counts: Vec<(Arc<str>, f64)>,
}

impl Keyed for Routes {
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

impl Gaze {
    /// A diff's cells are the inner count minus the outer.
    pub(super) fn graph_cells(&self) -> Cells {
        let (none, study) = (Default::default(), self.study());
        let counts: Vec<_> = self.graphs[0]
            .paired(self.graphs.get(1).unwrap_or(&none))
            .map(|([from, to], [a, b])| (study.route(from, to).into(), a - b))
            .collect();
        let name = self
            .focus
            .subjects
            .iter()
            .map(|subject| &*subject.name)
            .collect::<Vec<_>>()
            .join(" against ");
        Cells {
            identity: identity_of((&name, &counts)),
            values: Values::Keyed(Arc::new(Routes { name, counts })),
        }
    }

    pub(super) fn graph_board(&self) -> CellLayout {
        CellLayout::even(self.plan.graph, [DVec2::ZERO, DVec2::ONE])
    }

    /// A patch on the middle of each arc.
    pub(super) fn graph_patches(&self) -> Vec<CellOutline> {
        let ring = self.plan.ring;
        let patch = |arc: &super::figure::Arc| {
            let size = glam::vec2(0.62, 0.1) * ring.radius;
            let corners =
                crate::scene::Rect::centred(ring.curve(&self.shown, arc.route, 4)[1], size)
                    .corners();
            CellOutline {
                corners,
                row: 0,
                key: self.study().route(arc.route[0], arc.route[1]).into(),
            }
        };
        let mut patches: Vec<CellOutline> = Vec::new();
        for patch in self
            .shown
            .arcs
            .iter()
            .rev()
            .take(200)
            .filter(|_| self.shown.sectors.len() == self.study().areas.len())
            .map(patch)
        {
            let around = |patch: &CellOutline| crate::scene::Rect::around(&patch.corners);
            if !patches.iter().any(|other| around(other).overlaps(around(&patch))) {
                patches.push(patch);
            }
        }
        patches
    }
}
