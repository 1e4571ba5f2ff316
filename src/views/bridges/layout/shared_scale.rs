//! What one picture of bridges tells another, so that the two share a scale and line up.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use crate::analysis::{Bins, Unit};
use crate::scene::Interval;
use crate::util::Map;
use crate::views::bridges::DrawContext;
use crate::views::bridges::layout::blocks::Room;
use crate::views::bridges::layout::plot::Plot;
use crate::views::bridges::model::Model;
use crate::views::bridges::model::tally::Tally;
use crate::views::bridges::model::tally_cache::TallyCache;

/// Pictures whose numbers of bridges differ by more than this factor cannot line up.
const ALIKE_SPANS: f64 = 1.12;

pub struct SharedScale {
    pub model: Arc<Model>,
    pub bins: Bins,
    pub period: Interval,
    /// The period, in bins.
    pub positions: Interval,
    pub bank_unit: Unit,
    pub rivers: Vec<RiverScale>,
    /// For bridges that were lifted as a sheet.
    pub reach: Option<Reach>,
    /// How the main river was drawn, for the sheets that lie on it.
    pub shown: OnceLock<Shown>,
}

pub struct Reach {
    pub rows: Range<i64>,
    /// How many bins further on they lie. None where they lie beside the river.
    pub shift: Option<i64>,
}

pub struct Shown {
    pub plot: Plot,
    pub room: Room,
    pub across: Interval,
    pub bar_top: f64,
}

impl RiverScale {
    /// Has the tallies that are ready among `near`, and the longest bar among `visible`.
    pub fn new(
        all: &TallyCache,
        place: usize,
        unit: Unit,
        near: Range<i64>,
        visible: Range<i64>,
        bank_peak: u64,
    ) -> Self {
        let tallies: Map<_, _> =
            near.filter_map(|index| Some((index, all.get(place, unit, index)?.clone()))).collect();
        let bars =
            visible.filter_map(|index| tallies.get(&index)).flat_map(|tally| tally.bars).flatten();
        Self { bar_peak: bars.map(f64::abs).fold(0.0, f64::max), bank_peak, tallies }
    }
}

pub struct RiverScale {
    pub tallies: Map<i64, Arc<Tally>>,
    pub bank_peak: u64,
    pub bar_peak: f64,
}

/// The pictures that one is compared with.
#[derive(Clone, Default)]
pub struct Peers {
    pub all: Vec<Arc<SharedScale>>,
    pub are_stacked: bool,
}

impl Peers {
    pub fn of(context: &DrawContext) -> Self {
        let all = context.peers.to_vec();
        Self { all, are_stacked: context.is_stacked }
    }

    /// The whole pictures whose bridges pair up with these, each with the number of bins that it lies ahead.
    pub fn alike<'a>(
        &'a self,
        own: &'a SharedScale,
    ) -> impl Iterator<Item = (&'a SharedScale, i64)> {
        let is_alike = |peer: &&SharedScale| {
            let ratio = peer.positions.length() / own.positions.length();
            peer.reach.is_none()
                && own.reach.is_none()
                && peer.bins.unit == own.bins.unit
                && (1.0 / ALIKE_SPANS..ALIKE_SPANS).contains(&ratio)
        };
        let ahead =
            |peer: &SharedScale| (peer.positions.start - own.positions.start).round() as i64;
        self.all.iter().map(|peer| &**peer).filter(is_alike).map(move |peer| (peer, ahead(peer)))
    }

    /// The bridges that lie over or under one of a river's own, each by its picture and its bin.
    pub fn paired<'a>(
        &'a self,
        own: &'a SharedScale,
        place: usize,
        index: i64,
    ) -> impl Iterator<Item = (&'a SharedScale, i64)> {
        let shift = |shared_scale: &SharedScale| {
            shared_scale.reach.as_ref().map_or(Some(0), |reach| reach.shift)
        };
        let lifted = self.all.iter().filter(move |peer| {
            peer.bins.unit == own.bins.unit && (peer.reach.is_some() || own.reach.is_some())
        });
        let lifted = lifted.filter_map(move |peer| {
            let theirs = index + shift(own)? - shift(peer)?;
            peer.reach
                .as_ref()
                .is_none_or(|reach| reach.rows.contains(&theirs))
                .then_some((&**peer, theirs))
        });
        self.alike(own)
            .map(move |(peer, ahead)| (peer, index + ahead))
            .chain(lifted)
            .filter(move |(peer, _)| place < peer.rivers.len())
    }

    /// The highest bank and the longest bar of a river, here or in anything compared with it.
    /// The multiples are compared with each other too.
    pub fn peaks(&self, own: &SharedScale, place: usize) -> (u64, f64) {
        let (mut bank, mut bar) = (0, 0.0_f64);
        for shared_scale in self.all.iter().map(|peer| &**peer).chain([own]) {
            let (theirs, ours) = (&shared_scale.model.settings, &own.model.settings);
            let same_bars = shared_scale.bins.unit == own.bins.unit
                && (&theirs.bar, theirs.statistic) == (&ours.bar, ours.statistic);
            for river in
                if place == 0 { &shared_scale.rivers[..1] } else { &shared_scale.rivers[1..] }
            {
                bank = bank.max(if shared_scale.bank_unit == own.bank_unit {
                    river.bank_peak
                } else {
                    0
                });
                bar = bar.max(if same_bars { river.bar_peak } else { 0.0 });
            }
        }
        (bank, bar)
    }

    /// The side for this picture's dates: of two that lie over each other, the later takes the right.
    pub fn date_side(&self, own: &SharedScale) -> usize {
        let order = |shared_scale: &SharedScale| {
            (shared_scale.period.start, shared_scale.period.end, shared_scale.bins.unit.length())
        };
        usize::from(self.are_stacked && self.all.iter().any(|peer| order(peer) < order(own)))
    }

    /// A stream's name, with those of the streams that lie over it.
    pub fn name(&self, own: &SharedScale, side: usize) -> String {
        let stacked = self.all.iter().map(|peer| &**peer).filter(|_| self.are_stacked).chain([own]);
        let mut names: Vec<&str> =
            stacked.map(|shared_scale| shared_scale.model.streams.names[side].as_str()).collect();
        names.sort_unstable();
        names.dedup();
        names.join(" / ")
    }
}
