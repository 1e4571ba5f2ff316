//! What one picture of bridges tells another, so that the two share a scale and line up.

use std::sync::Arc;

use super::model::Model;
use super::tally::Tally;
use crate::Map;
use crate::analysis::{Bins, Unit};
use crate::scene::Interval;
use crate::views::Company;

/// Pictures whose numbers of bridges differ by more than this factor cannot line up.
const ALIKE_SPANS: f64 = 1.12;

pub struct Footing {
    pub model: Arc<Model>,
    pub bins: Bins,
    pub period: Interval,
    /// The period, in bins.
    pub positions: Interval,
    pub bank_unit: Unit,
    pub rivers: Vec<RiverFooting>,
}

pub struct RiverFooting {
    pub tallies: Map<i64, Arc<Tally>>,
    pub bank_peak: u64,
    pub bar_peak: f64,
}

/// The pictures that one is compared with.
#[derive(Clone, Default)]
pub struct Peers {
    pub all: Vec<Arc<Footing>>,
    pub are_stacked: bool,
}

impl Peers {
    pub fn of(company: &Company) -> Self {
        let all = company.peers.iter().filter_map(|peer| peer.clone().downcast().ok()).collect();
        Self { all, are_stacked: company.is_stacked }
    }

    /// Those whose bridges pair up with these, each with the number of bins that it lies ahead.
    pub fn alike<'a>(&'a self, own: &'a Footing) -> impl Iterator<Item = (&'a Footing, i64)> {
        let is_alike = |peer: &&Footing| {
            let ratio = peer.positions.length() / own.positions.length();
            peer.bins.unit == own.bins.unit && (1.0 / ALIKE_SPANS..ALIKE_SPANS).contains(&ratio)
        };
        let ahead = |peer: &Footing| (peer.positions.start - own.positions.start).round() as i64;
        self.all.iter().map(|peer| &**peer).filter(is_alike).map(move |peer| (peer, ahead(peer)))
    }

    /// The highest bank and the longest bar of a river, here or in anything compared with it.
    /// The multiples are compared with each other too.
    pub fn peaks(&self, own: &Footing, place: usize) -> (u64, f64) {
        let (mut bank, mut bar) = (0, 0.0_f64);
        for footing in self.all.iter().map(|peer| &**peer).chain([own]) {
            let (theirs, ours) = (&footing.model.settings, &own.model.settings);
            let same_bars = footing.bins.unit == own.bins.unit
                && (&theirs.bar, theirs.statistic) == (&ours.bar, ours.statistic);
            for river in if place == 0 { &footing.rivers[..1] } else { &footing.rivers[1..] } {
                bank =
                    bank.max(if footing.bank_unit == own.bank_unit { river.bank_peak } else { 0 });
                bar = bar.max(if same_bars { river.bar_peak } else { 0.0 });
            }
        }
        (bank, bar)
    }

    /// The side for this picture's dates: of two that lie over each other, the later takes the right.
    pub fn date_side(&self, own: &Footing) -> usize {
        let order = |footing: &Footing| {
            (footing.period.start, footing.period.end, footing.bins.unit.length())
        };
        usize::from(self.are_stacked && self.all.iter().any(|peer| order(peer) < order(own)))
    }

    /// A stream's name, with those of the streams that lie over it.
    pub fn name(&self, own: &Footing, side: usize) -> String {
        let stacked = self.all.iter().map(|peer| &**peer).filter(|_| self.are_stacked).chain([own]);
        let mut names: Vec<&str> =
            stacked.map(|footing| footing.model.streams.names[side].as_str()).collect();
        names.sort_unstable();
        names.dedup();
        names.join(" / ")
    }
}
