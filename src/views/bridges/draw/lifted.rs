//! Draws bridges that were lifted as a sheet. They take their geometry from the river beneath.

use std::sync::{Arc, OnceLock};

use glam::{DVec2, Vec2};

use super::bridge::{BridgeStyle, Layers};
use crate::analysis::Bins;
use crate::scene::{
    COLUMNS, CellBlock, CellLayout, CellOutline, Frame, Interval, Mark, ROWS, Seconds,
};
use crate::util::Map;
use crate::views::bridges::layout::blocks::RowSpace;
use crate::views::bridges::layout::bridge::Bridge;
use crate::views::bridges::layout::metrics::BridgeMetrics;
use crate::views::bridges::layout::peers::{PairedBridge, Peers};
use crate::views::bridges::layout::plot::Plot;
use crate::views::bridges::layout::shared_scale::{LiftedRange, RiverScale, SharedScale};
use crate::views::bridges::layout::timeline::{MAX_BRIDGES, period_of_bins, to_interval};
use crate::views::bridges::model::tally_cache::TallyCache;
use crate::views::bridges::model::{MAIN_RIVER, Model};
use crate::views::bridges::read::streams::LEFT;
use crate::work::Workers;

#[derive(Default)]
pub struct LiftedBridges {
    shared_scale: Option<Arc<SharedScale>>,
    /// By bin index.
    bridges: Map<i64, Bridge>,
    /// Where the blocks lay in the last frame.
    pub outlines: Vec<CellOutline>,
}

impl LiftedBridges {
    /// Asks for the tallies of the cells `from`, which have been moved by `shift`.
    pub fn prepare(
        &mut self,
        model: &Arc<Model>,
        bins: Bins,
        from: CellBlock,
        shift: [i64; 2],
        tallies: &mut TallyCache,
        workers: &Workers,
    ) -> Arc<SharedScale> {
        let count = from.size[ROWS].min(MAX_BRIDGES as i64 + 2);
        let indices = from.start[ROWS]..from.start[ROWS] + count;
        tallies.begin_frame(workers);
        tallies.request(model, &bins, indices.clone());
        tallies.end_frame(model, workers);
        let river =
            RiverScale::new(tallies, MAIN_RIVER, bins.unit, indices.clone(), indices.clone(), 0.0);
        let is_on_river = shift[COLUMNS] == 0;
        let shared_scale = SharedScale {
            rivers: vec![river],
            model: model.clone(),
            period: to_interval(&period_of_bins(&bins, &indices)),
            period_in_bins: Interval { start: indices.start as f64, end: indices.end as f64 },
            bank_unit: bins.unit,
            lifted: Some(LiftedRange { indices, shift: is_on_river.then_some(shift[ROWS]) }),
            main_river: OnceLock::new(),
            bins,
        };
        self.shared_scale.insert(Arc::new(shared_scale)).clone()
    }

    /// Returns whether anything is still moving.
    pub fn draw(
        &mut self,
        frame: &Frame,
        layout: &CellLayout,
        peers: &Peers,
        highlight: Option<&str>,
        marks: &mut Vec<Mark>,
    ) -> bool {
        self.outlines.clear();
        let Some(own) = &self.shared_scale else { return false };
        let Some(beneath) = peers.all.iter().find_map(|peer| peer.main_river.get()) else {
            return false;
        };
        // The sheet's left edge at the start of a bin, in river coordinates.
        let corner = |index: i64| layout.transpose(layout.to_screen(DVec2::Y * index as f64));
        let offset = corner(0).x - beneath.plot.sheet_edge(LEFT);
        let plot = Plot { rect: beneath.plot.rect.moved(Vec2::X * offset), ..beneath.plot };
        let style = BridgeStyle {
            across: beneath.across,
            bar_max: beneath.bar_max,
            opacity: 1.0,
            text_opacity: 1.0,
            highlight,
        };
        let lifted = own.period_in_bins;
        let in_view = layout.cells_in(layout.viewport).range(ROWS);
        let visible = in_view.start.max(lifted.start as i64)..in_view.end.min(lifted.end as i64);
        self.bridges.retain(|index, _| visible.contains(index));

        let mut layers = Layers::default();
        let mut is_moving = false;
        for index in visible {
            let bridge =
                update_bridge(&mut self.bridges, own, peers, index, beneath.row_space, frame.now);
            let slot = corner(index).y..corner(index + 1).y;
            is_moving |= bridge.lay_out(&plot, slot.clone(), slot, frame.now);
            bridge.update_gutter_texts(&own.model, &own.bins, index, [Some(LEFT), None], true);
            bridge.draw_connectors(frame, &plot, frame.theme.tint, 1.0, &mut layers.background);
            is_moving |= bridge.draw(frame, &plot, &style, &mut layers);
            self.outlines.extend(bridge.cell_outlines(&plot, beneath.across, index));
        }
        marks.extend(layers.into_marks());
        is_moving
    }
}

/// Finds or creates the bridge of one bin, and compares it with the bridges that it lies on.
fn update_bridge<'a>(
    bridges: &'a mut Map<i64, Bridge>,
    own: &SharedScale,
    peers: &Peers,
    index: i64,
    row_space: RowSpace,
    now: Seconds,
) -> &'a mut Bridge {
    let paired: Vec<PairedBridge> = peers.paired(own, MAIN_RIVER, index).collect();
    let river = &own.model.rivers[MAIN_RIVER];
    let metrics = BridgeMetrics::new(&own.model, river, &own.bins, index, &paired);
    let bridge = bridges.entry(index).or_insert_with(|| Bridge::new(metrics));
    bridge.set_metrics(metrics, now);
    if let Some(tally) = own.rivers[MAIN_RIVER].tallies.get(&index) {
        bridge.set_tally(tally, paired.iter().filter_map(PairedBridge::tally), row_space, now);
    }
    bridge
}
