//! Where each moment lies among the bridges, whose thickness follows volume and not time.
//!
//! Every bin gets an equal least share of the river's length, and the rest goes by volume. Bins
//! that are partly in view count in part, so the bridges move continuously with the camera.

use crate::analysis::Bins;
use crate::scene::Interval;

/// The least shares together never take more than this, however many bridges there are.
const MOST_FOR_LEAST_SHARES: f64 = 0.55;

pub struct Warp {
    /// The bins' edges in time, and as fractions of the river's length.
    edges: Vec<(f64, f64)>,
    period: Interval,
}

impl Warp {
    /// `least_share` is what a bridge needs to hold a line of text. `volume` is asked for the
    /// visible bins, and one more at each end.
    pub fn new(
        bins: &Bins,
        period: Interval,
        least_share: f64,
        mut volume: impl FnMut(i64) -> f64,
    ) -> Self {
        let (first, last) = (bins.position(period.start), bins.position(period.end));
        let indices = first.floor() as i64 - 1..=last.ceil() as i64;
        let volumes: Vec<(i64, f64)> = indices.map(|index| (index, volume(index))).collect();
        let volume_between = |from: f64, to: f64| -> f64 {
            let part = |index: f64| (to.min(index + 1.0) - from.max(index)).max(0.0);
            volumes.iter().map(|&(index, volume)| volume * part(index as f64)).sum()
        };
        let count = (last - first).max(1e-9);
        let least = least_share.min(MOST_FOR_LEAST_SHARES / count);
        // Counting a little of what lies just outside stops a sliver of one full bin among empty
        // ones from taking the whole river the moment that it comes into view.
        let in_view =
            volume_between(first, last).max(0.25 * volume_between(first - 1.0, last + 1.0));
        let per_volume = if in_view > 0.0 { (1.0 - least * count) / in_view } else { 0.0 };
        let total = least * count + per_volume * volume_between(first, last);

        let visible = &volumes[1..volumes.len() - 1];
        let share = |volume: f64| (least + per_volume * volume) / total;
        let mut at = -(first - first.floor()) * share(volumes[1].1);
        let mut edges = vec![(bins.start(volumes[1].0) as f64, at)];
        for &(index, volume) in visible {
            at += share(volume);
            edges.push((bins.start(index + 1) as f64, at));
        }
        Self { edges, period }
    }

    pub fn fraction_of(&self, time: f64) -> f64 {
        interpolate(&self.edges, time, |edge| edge, 1.0 / self.period.length())
    }

    pub fn time_at(&self, fraction: f64) -> f64 {
        interpolate(
            &self.edges,
            fraction,
            |(time, fraction)| (fraction, time),
            self.period.length(),
        )
    }
}

/// Piecewise linear through the points, and at `slope` beyond them.
fn interpolate(
    points: &[(f64, f64)],
    x: f64,
    orient: fn((f64, f64)) -> (f64, f64),
    slope: f64,
) -> f64 {
    let after = points.partition_point(|&point| orient(point).0 <= x);
    let (x0, y0) = orient(points[after.saturating_sub(1)]);
    match points.get(after).filter(|_| after > 0).map(|&point| orient(point)) {
        Some((x1, y1)) => y0 + (x - x0) / (x1 - x0) * (y1 - y0),
        None => y0 + (x - x0) * slope,
    }
}
