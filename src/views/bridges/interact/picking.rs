//! Finds the block, the bridge or the bank at a point of the last frame.

use glam::Vec2;

use crate::analysis::Bins;
use crate::input::times::Time;
use crate::views::bridges::layout::block_row::BlockRow;
use crate::views::bridges::layout::blocks::Block;
use crate::views::bridges::layout::bridge::Bridge;
use crate::views::bridges::layout::frame_state::FrameState;
use crate::views::bridges::layout::river::RiverLayout;
use crate::views::bridges::layout::rivers::Rivers;

pub struct Hit<'a> {
    pub river: &'a RiverLayout,
    pub target: Target<'a>,
}

pub enum Target<'a> {
    Block(BlockHit<'a>),
    /// Between the banks, level with a bridge but not on one of its blocks.
    Bridge {
        bin_index: i64,
        bridge: &'a Bridge,
    },
    Bank {
        time: Time,
    },
}

pub struct BlockHit<'a> {
    pub bin_index: i64,
    pub lane_index: usize,
    pub row: &'a BlockRow,
    pub block: &'a Block,
}

impl Target<'_> {
    /// The bridge that the target belongs to.
    pub fn bin_index(&self, bins: &Bins) -> i64 {
        match *self {
            Self::Block(BlockHit { bin_index, .. }) | Self::Bridge { bin_index, .. } => bin_index,
            Self::Bank { time } => bins.index(time),
        }
    }
}

pub fn hit_test<'a>(rivers: &'a Rivers, state: &FrameState, point: Vec2) -> Option<Hit<'a>> {
    rivers.iter().find_map(|river| Some(Hit { river, target: target_at(river, state, point)? }))
}

fn target_at<'a>(river: &'a RiverLayout, state: &FrameState, point: Vec2) -> Option<Target<'a>> {
    let plot = &river.plot;
    let fraction_along = plot.fraction_along(point);
    if plot.is_on_bank(point, state.axes_beside(river.index)) {
        return Some(Target::Bank {
            time: state.shared_scale.period.value_at(fraction_along) as Time,
        });
    }
    if !plot.screen_rect().contains(point) {
        return None;
    }
    let bins = &state.shared_scale.bins;
    let bin_index = bins.index(river.time_at(fraction_along)? as Time);
    let bridge = river.bridges.get(&(bins.unit, bin_index))?;
    let point = plot.flow.orient(point);
    for (lane_index, lane) in bridge.lanes.iter().enumerate() {
        if !(lane.footprint.start..lane.footprint.end).contains(&point.y) {
            continue;
        }
        // Blocks can overlap while they move, and the last is on top.
        let fraction = lane.footprint.fraction_of(point);
        let blocks = lane.row.visible_blocks(state.across);
        if let Some(visible) = blocks.filter(|visible| visible.slot.contains(fraction)).last() {
            let hit = BlockHit { bin_index, lane_index, row: &lane.row, block: visible.block };
            return Some(Target::Block(hit));
        }
    }
    Some(Target::Bridge { bin_index, bridge })
}
