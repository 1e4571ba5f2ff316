//! What all rivers of a picture share in one frame.

use std::sync::Arc;

use super::blocks::RowSpace;
use super::levels::Level;
use super::peers::Peers;
use super::plot::Plot;
use super::shared_scale::SharedScale;
use crate::scene::Interval;
use crate::views::bridges::model::{MAIN_RIVER, Model};
use crate::views::bridges::read::streams::{LEFT, RIGHT};

pub struct FrameState {
    pub shared_scale: Arc<SharedScale>,
    pub peers: Peers,
    /// The visible part of every bridge, as fractions of its length.
    pub across: Interval,
    /// What `across` is moving towards.
    pub across_target: Interval,
    /// Of the bridges, the target last.
    pub levels: Vec<Level>,
    /// Of the banks, the target last.
    pub bank_levels: Vec<Level>,
}

impl FrameState {
    pub fn model(&self) -> &Model {
        &self.shared_scale.model
    }

    /// Whether a level is the one that the bridges have, or are fading to.
    pub fn is_target(&self, level: &Level) -> bool {
        level.bins == self.shared_scale.bins
    }

    /// The left side always has a time axis. The right has one where it has other dates to show.
    pub fn has_right_axis(&self) -> bool {
        self.model().streams.starts.is_some() || self.peers.are_stacked
    }

    /// Whether a time axis lies beside each side of one river.
    pub fn axes_beside(&self, river_index: usize) -> [bool; 2] {
        let is_last = river_index + 1 == self.shared_scale.rivers.len();
        [river_index == MAIN_RIVER, is_last && self.has_right_axis()]
    }

    /// Whether the right gutters hold the lanes' names.
    pub fn shows_lane_names(&self) -> bool {
        !self.model().lanes.names.is_empty() && !self.has_right_axis()
    }

    /// Whether the right gutters are free for each bridge's number of records.
    pub fn shows_record_counts(&self) -> bool {
        !self.has_right_axis() && !self.shows_lane_names()
    }

    /// Pictures that are compared all leave room for bars if any has them, so that they line up.
    pub fn has_bars(&self) -> bool {
        self.peers.including(&self.shared_scale).any(|picture| picture.model.bars.is_some())
    }

    /// A single stream leaves room for one only to line up with a picture of two.
    pub fn has_right_bank(&self) -> bool {
        self.peers.including(&self.shared_scale).any(|picture| !picture.model.streams.is_single())
    }

    /// For each side, the stream whose dates this picture writes there.
    pub fn date_streams(&self) -> [Option<usize>; 2] {
        if self.peers.date_side(&self.shared_scale) == RIGHT {
            [None, Some(LEFT)]
        } else if self.model().streams.starts.is_some() && !self.peers.are_stacked {
            [Some(LEFT), Some(RIGHT)]
        } else {
            [Some(LEFT), None]
        }
    }

    /// The space for blocks at the zoom that the camera is moving towards.
    pub fn row_space(&self, plot: &Plot) -> RowSpace {
        self.row_space_at(plot, self.across_target)
    }

    /// The space for blocks if the part `across` of each bridge were visible.
    pub fn row_space_at(&self, plot: &Plot, across: Interval) -> RowSpace {
        let length = (plot.bridge_length() / plot.scale / across.length() as f32).round();
        RowSpace { length, flow: plot.flow, top: self.model().settings.top }
    }
}
