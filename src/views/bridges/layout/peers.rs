//! The other pictures of bridges on the canvas: which of their bridges pair up with this picture's,
//! and the scales that they share with it.

use std::sync::Arc;

use super::shared_scale::{Peaks, SharedScale};
use crate::views::DrawContext;
use crate::views::bridges::model::MAIN_RIVER;
use crate::views::bridges::model::tally::Tally;
use crate::views::bridges::read::streams::{LEFT, RIGHT};

/// Pictures whose numbers of bridges differ by more than this factor cannot line up.
const MAX_SPAN_RATIO: f64 = 1.12;

/// In each method, `own` is the picture whose peers these are.
#[derive(Default)]
pub struct Peers {
    pub all: Vec<Arc<SharedScale>>,
    /// Whether they lie over each other.
    pub are_stacked: bool,
}

/// A peer's bridge that is compared with one of this picture's.
pub struct PairedBridge<'a> {
    pub picture: &'a SharedScale,
    pub river_index: usize,
    pub bin_index: i64,
}

impl<'a> PairedBridge<'a> {
    /// None until it has been counted.
    pub fn tally(&self) -> Option<&'a Arc<Tally>> {
        self.picture.rivers[self.river_index].tallies.get(&self.bin_index)
    }
}

impl Peers {
    pub fn from_context(context: &DrawContext<Arc<SharedScale>>) -> Self {
        Self { all: context.peers.to_vec(), are_stacked: context.is_stacked }
    }

    fn iter(&self) -> impl Iterator<Item = &SharedScale> {
        self.all.iter().map(|peer| &**peer)
    }

    /// The peers, and then `own`.
    pub fn including<'a>(&'a self, own: &'a SharedScale) -> impl Iterator<Item = &'a SharedScale> {
        self.iter().chain([own])
    }

    /// The whole pictures that show about as many bridges as `own`, in the same unit.
    pub fn aligned<'a>(&'a self, own: &'a SharedScale) -> impl Iterator<Item = &'a SharedScale> {
        self.iter().filter(|peer| {
            let span_ratio = peer.period_in_bins.length() / own.period_in_bins.length();
            peer.lifted.is_none()
                && own.lifted.is_none()
                && peer.bins.unit == own.bins.unit
                && (1.0 / MAX_SPAN_RATIO..MAX_SPAN_RATIO).contains(&span_ratio)
        })
    }

    /// The bridges that lie over, under or level with one of `own`.
    pub fn paired<'a>(
        &'a self,
        own: &'a SharedScale,
        river_index: usize,
        bin_index: i64,
    ) -> impl Iterator<Item = PairedBridge<'a>> {
        let in_whole_pictures = self.aligned(own).map(move |peer| {
            let offset = (peer.period_in_bins.start - own.period_in_bins.start).round() as i64;
            PairedBridge { picture: peer, river_index, bin_index: bin_index + offset }
        });
        let through_sheets = self.iter().filter_map(move |peer| {
            let bin_index = index_through_sheet(own, peer, bin_index)?;
            Some(PairedBridge { picture: peer, river_index, bin_index })
        });
        in_whole_pictures
            .chain(through_sheets)
            .filter(|bridge| bridge.river_index < bridge.picture.rivers.len())
    }

    /// The highest bank and the longest bar of a river, here or in anything compared with it.
    /// Main rivers share one scale, and all the multiples another.
    pub fn peaks(&self, own: &SharedScale, river_index: usize) -> Peaks {
        let own_settings = &own.model.settings;
        let mut peaks = Peaks::default();
        for picture in self.including(own) {
            let settings = &picture.model.settings;
            let has_same_bars = picture.bins.unit == own.bins.unit
                && settings.bar == own_settings.bar
                && settings.statistic == own_settings.statistic;
            let step = |picture: &SharedScale| {
                picture
                    .model
                    .records
                    .cadence
                    .map_or(picture.bank_unit, |cadence| cadence.unit)
                    .length()
            };
            let has_same_banks = step(picture) == step(own);
            let (main, multiples) = picture.rivers.split_at(1);
            let rivers = if river_index == MAIN_RIVER { main } else { multiples };
            for river in rivers {
                if has_same_banks {
                    peaks.bank = peaks.bank.max(river.peaks.bank);
                }
                if has_same_bars {
                    peaks.bar = peaks.bar.max(river.peaks.bar);
                }
            }
        }
        peaks
    }

    /// The side for this picture's dates. Of two that are stacked, the later takes the right.
    pub fn date_side(&self, own: &SharedScale) -> usize {
        let order = |picture: &SharedScale| {
            (picture.period.start, picture.period.end, picture.bins.unit.length())
        };
        let has_earlier_peer = self.iter().any(|peer| order(peer) < order(own));
        if self.are_stacked && has_earlier_peer { RIGHT } else { LEFT }
    }

    /// A stream's name, joined with those of the streams that are stacked with it.
    pub fn stream_name(&self, own: &SharedScale, side: usize) -> String {
        let stacked = self.iter().filter(|_| self.are_stacked).chain([own]);
        let mut names: Vec<&str> =
            stacked.map(|picture| picture.model.streams.names[side].as_str()).collect();
        names.retain(|name| !name.is_empty());
        names.sort_unstable();
        names.dedup();
        names.join(" / ")
    }
}

/// The peer's bin that lies over or under a bin of `own`, where either of them is a lifted sheet.
fn index_through_sheet(own: &SharedScale, peer: &SharedScale, bin_index: i64) -> Option<i64> {
    if peer.bins.unit != own.bins.unit || (peer.lifted.is_none() && own.lifted.is_none()) {
        return None;
    }
    let index = bin_index + own.shift()? - peer.shift()?;
    let is_in_peer = peer.lifted.as_ref().is_none_or(|lifted| lifted.indices.contains(&index));
    is_in_peer.then_some(index)
}
