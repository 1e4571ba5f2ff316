//! The biggest differences between the streams, each an item in a period, and the way to each.

use std::cmp::Reverse;

use super::{Counted, Explorer, Subject};
use crate::analysis::{Bins, Unit};
use crate::host::threads::prelude::*;
use crate::scene::Interval;
use crate::util::smallest_by_key;
use crate::views::bridges::layout::blocks::{Room, arrange};
use crate::views::bridges::layout::timeline::limited_across;
use crate::views::bridges::model::tally::{MAX_ITEMS_ON_SCREEN, Tally};
use crate::views::bridges::settings::Viewpoint;

#[derive(Clone)]
pub struct Difference {
    pub item: Counted,
    pub period: String,
    /// Positive where the left stream favours the item.
    pub z: f64,
    /// Its block.
    pub subject: Subject,
}

impl Subject {
    /// By the z-score of the log-odds ratio. Each item comes once, in its strongest period.
    pub fn differences(&self, most: usize) -> Vec<Difference> {
        let strength = |&(z, index, item, _): &(f64, i64, u32, [u64; 2])| {
            (Reverse(z.abs().to_bits()), index, item)
        };
        let of_bridge = |index: i64| {
            let counts = Subject { indices: index..index + 1, ..self.clone() }.counts();
            // Where one stream is silent, every word of the other would top the list.
            let shown = counts.not_hidden(&self.model).filter(|_| !counts.records.contains(&0));
            smallest_by_key(
                shown.map(|(item, pair)| (counts.z_score(item, pair), index, item, pair)),
                most,
                strength,
            )
        };
        let mut all: Vec<_> =
            self.indices.clone().into_par_iter().flat_map_iter(of_bridge).collect();
        all.sort_unstable_by_key(strength);
        let mut seen = crate::util::Set::default();
        all.retain(|&(_, _, item, _)| seen.insert(item));
        let difference = |(z, index, item, counts)| {
            let item = self.counted(item, counts);
            let subject = Subject {
                indices: index..index + 1,
                item: Some(item.label.clone()),
                ..self.clone()
            };
            Difference {
                period: self.bins.describe(&self.model.streams.period(0, &self.bins, index)),
                item,
                z,
                subject,
            }
        };
        all.into_iter().take(most).map(difference).collect()
    }
}

impl Explorer {
    /// The main river from end to end: in the unit of the whole picture, and in the next finer ones.
    pub fn whole_river(&self) -> Vec<(Unit, Subject)> {
        const MOST_BINS: i64 = 1500;
        let timeline = &self.timeline;
        let coarsest = Unit::for_span(&timeline.ladder, timeline.home.length());
        let subject = |&unit: &Unit| {
            let bins = Bins::new(&timeline.axis, unit);
            let indices = bins.covering(&self.model().streams.extent(&bins));
            (indices.end - indices.start <= MOST_BINS)
                .then(|| (unit, Subject { bins, indices, ..self.in_view.clone() }))
        };
        timeline
            .ladder
            .iter()
            .rev()
            .skip_while(|unit| **unit != coarsest)
            .take(3)
            .filter_map(subject)
            .collect()
    }

    /// The viewpoint that has a block on screen, zoomed across the river as far as that needs.
    pub fn flight_to(&self, block: &Subject) -> Viewpoint {
        let (bins, index) = (&block.bins, block.indices.start);
        let tally = Tally::new(&block.model, block.river(), bins, index, MAX_ITEMS_ON_SCREEN);
        let showing = |doublings: i32| {
            let room = Room { length: self.room.length * 2_f32.powi(doublings), ..self.room };
            let found = tally
                .lanes
                .iter()
                .flat_map(|counts| arrange(counts, room))
                .find(|found| Some(&found.label) == block.item.as_ref())?;
            Some(limited_across(Interval::around(
                f64::from(found.start + found.end) / 2.0,
                0.5,
                0.5_f64.powi(doublings),
            )))
        };
        let across = (0..=6).find_map(showing).filter(|across| across.length() < 1.0);
        let viewpoint = self.timeline.showing(bins, index..index + 1, &self.settings.camera);
        Viewpoint { across: across.map(|across| [across.start, across.end]), ..viewpoint }
    }
}
