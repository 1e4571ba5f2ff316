//! Maps time to a position among the bridges, whose thickness follows volume and not time.
//!
//! Every bin gets the same minimum share of the river's length, and the rest goes by volume. Bins
//! that are partly in view count in part, so the bridges move continuously with the camera.

use crate::analysis::Bins;
use crate::scene::Interval;

/// The minimum shares together never take more than this, however many bridges there are.
const MAX_TOTAL_OF_MIN_SHARES: f64 = 0.55;

pub struct TimeWarp {
    edges: Vec<Edge>,
    period: Interval,
}

/// The boundary between two bins.
struct Edge {
    time: f64,
    /// Of the river's length.
    fraction: f64,
}

struct BinVolume {
    index: i64,
    volume: f64,
}

impl TimeWarp {
    /// `min_share` is what a bridge needs to hold a line of text. `volume_of` is called for the
    /// visible bins, and for one more at each end.
    pub fn new(
        bins: &Bins,
        period: Interval,
        min_share: f64,
        mut volume_of: impl FnMut(i64) -> f64,
    ) -> Self {
        let first = bins.position(period.start);
        let last = bins.position(period.end);
        let volumes: Vec<BinVolume> = (first.floor() as i64 - 1..=last.ceil() as i64)
            .map(|index| BinVolume { index, volume: volume_of(index) })
            .collect();
        let volume_between = |from: f64, to: f64| -> f64 {
            let overlap = |index: f64| (to.min(index + 1.0) - from.max(index)).max(0.0);
            volumes.iter().map(|bin| bin.volume * overlap(bin.index as f64)).sum()
        };
        let bin_count = (last - first).max(1e-9);
        let min_share = min_share.min(MAX_TOTAL_OF_MIN_SHARES / bin_count);
        let visible_volume = volume_between(first, last);
        // Counting a little of what lies just outside stops a sliver of one full bin among empty
        // ones from taking the whole river as soon as it comes into view.
        let smoothed_volume = visible_volume.max(0.25 * volume_between(first - 1.0, last + 1.0));
        let share_per_volume = if smoothed_volume > 0.0 {
            (1.0 - min_share * bin_count) / smoothed_volume
        } else {
            0.0
        };
        let total = min_share * bin_count + share_per_volume * visible_volume;
        let share = |bin: &BinVolume| (min_share + share_per_volume * bin.volume) / total;

        let first_visible = &volumes[1];
        let mut fraction = -(first - first.floor()) * share(first_visible);
        let mut edges = vec![Edge { time: bins.start(first_visible.index) as f64, fraction }];
        for bin in &volumes[1..volumes.len() - 1] {
            fraction += share(bin);
            edges.push(Edge { time: bins.start(bin.index + 1) as f64, fraction });
        }
        Self { edges, period }
    }

    pub fn fraction_of(&self, time: f64) -> f64 {
        self.interpolate(time, |edge| edge.time, |edge| edge.fraction, 1.0 / self.period.length())
    }

    pub fn time_at(&self, fraction: f64) -> f64 {
        self.interpolate(fraction, |edge| edge.fraction, |edge| edge.time, self.period.length())
    }

    /// Piecewise linear through the edges, and at `outer_slope` beyond them.
    fn interpolate(
        &self,
        x: f64,
        x_of: impl Fn(&Edge) -> f64,
        y_of: impl Fn(&Edge) -> f64,
        outer_slope: f64,
    ) -> f64 {
        let next = self.edges.partition_point(|edge| x_of(edge) <= x);
        let from = &self.edges[next.saturating_sub(1)];
        let offset = x - x_of(from);
        match self.edges.get(next) {
            Some(to) if next > 0 => {
                y_of(from) + offset / (x_of(to) - x_of(from)) * (y_of(to) - y_of(from))
            }
            _ => y_of(from) + offset * outer_slope,
        }
    }
}
