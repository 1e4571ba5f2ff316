//! A few bridges, lifted as a sheet. They take their places from the river that they lie on.

use std::sync::Arc;

use glam::{DVec2, Vec2};

use crate::analysis::Bins;
use crate::scene::{Block, COLUMNS, CellLayout, CellOutline, Frame, Interval, Mark, ROWS};
use crate::util::Map;
use crate::views::bridges::layout::bridge::{Bridge, Layers};
use crate::views::bridges::layout::plot::Plot;
use crate::views::bridges::layout::river::{figures, name};
use crate::views::bridges::layout::shared_scale::{Peers, Reach, RiverScale, SharedScale};
use crate::views::bridges::layout::timeline::{MOST_BRIDGES, interval};
use crate::views::bridges::model::Model;
use crate::views::bridges::model::tally_cache::TallyCache;
use crate::work::Workers;

#[derive(Default)]
pub struct Excerpt {
    shared_scale: Option<Arc<SharedScale>>,
    bridges: Map<i64, Bridge>,
    pub patches: Vec<CellOutline>,
}

impl Excerpt {
    pub fn advance(
        &mut self,
        model: &Arc<Model>,
        bins: Bins,
        from: Block,
        shift: [i64; 2],
        tallies: &mut TallyCache,
        workers: &Workers,
    ) -> Arc<SharedScale> {
        let rows =
            from.start[ROWS]..from.start[ROWS] + from.size[ROWS].min(MOST_BRIDGES as i64 + 2);
        tallies.begin_frame(workers);
        tallies.request(model, &bins, rows.clone());
        tallies.end_frame(model, workers);
        let shared_scale = SharedScale {
            rivers: vec![RiverScale::new(tallies, 0, bins.unit, rows.clone(), rows.clone(), 0)],
            model: model.clone(),
            period: interval(&(bins.start(rows.start)..bins.start(rows.end))),
            positions: Interval { start: rows.start as f64, end: rows.end as f64 },
            bank_unit: bins.unit,
            reach: Some(Reach { rows, shift: (shift[COLUMNS] == 0).then_some(shift[ROWS]) }),
            shown: Default::default(),
            bins,
        };
        self.shared_scale.insert(Arc::new(shared_scale)).clone()
    }

    /// Says whether anything is still moving.
    pub fn draw(
        &mut self,
        frame: &Frame,
        board: &CellLayout,
        peers: &Peers,
        highlight: Option<&str>,
        marks: &mut Vec<Mark>,
    ) -> bool {
        self.patches.clear();
        let Some((shared_scale, beneath)) =
            self.shared_scale.as_ref().zip(peers.all.iter().find_map(|peer| peer.shown.get()))
        else {
            return false;
        };
        let place = |row: i64| board.turn(board.point(DVec2::Y * row as f64));
        let plot = Plot {
            river: beneath.plot.river.moved(Vec2::X * (place(0).x - beneath.plot.sheet_edge(0))),
            ..beneath.plot
        };
        let (rows, in_view) = (shared_scale.positions, board.block(board.viewport).range(ROWS));
        let visible = in_view.start.max(rows.start as i64)..in_view.end.min(rows.end as i64);
        self.bridges.retain(|index, _| visible.contains(index));
        let (mut layers, mut is_moving) = (Layers::default(), false);
        for index in visible {
            let paired: Vec<_> = peers.paired(shared_scale, 0, index).collect();
            let figures = figures(
                &shared_scale.model,
                &shared_scale.model.rivers[0],
                &paired,
                0,
                &shared_scale.bins,
                index,
            );
            let bridge = self.bridges.entry(index).or_insert_with(|| Bridge::new(figures));
            bridge.set_target(figures, frame.now);
            if let Some(tally) = shared_scale.rivers[0].tallies.get(&index) {
                let others =
                    paired.iter().filter_map(|(peer, index)| peer.rivers[0].tallies.get(index));
                bridge.load(
                    &[tally].into_iter().chain(others).collect::<Vec<_>>(),
                    beneath.room,
                    frame.now,
                );
            }
            let [start, end] = [index, index + 1].map(|edge| place(edge).y);
            is_moving |= bridge.lay_out(&plot, start..end, [start, end], frame.now);
            name(bridge, &shared_scale.model, [Some(0), None], true, &shared_scale.bins, index);
            bridge.draw_approaches(frame, &plot, frame.theme.wash, 1.0, &mut layers.ground);
            let style = crate::views::bridges::layout::bridge::Style {
                across: beneath.across,
                bar_top: beneath.bar_top,
                opacity: 1.0,
                text_opacity: 1.0,
                highlight,
            };
            is_moving |= bridge.draw(frame, &plot, &style, &mut layers);
            self.patches.extend(bridge.patches(&plot, beneath.across, index));
        }
        marks.extend(layers.into_marks());
        is_moving
    }
}
