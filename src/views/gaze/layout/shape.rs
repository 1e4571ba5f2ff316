//! The proportions of a transition graph's ring, independent of its size and position.
//!
//! Angles are in turns, clockwise from the top. Pairs are `[inner, outer]`, the sides of a diff.

use crate::util::Map;
use crate::views::gaze::model::{Graph, Route};
use crate::views::gaze::settings::Sectors;

/// One area's part of the ring.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Sector {
    pub start: f32,
    pub sweep: f32,
    /// In a diff, how much of the sweep each side's ring covers.
    pub side_sweeps: [f32; 2],
    /// Each side's dwell time, as a share of the longest in any area. It sets the ring's shade.
    pub side_shades: [f32; 2],
}

impl Sector {
    pub fn middle(&self) -> f32 {
        self.start + self.sweep / 2.0
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TransitionArc {
    pub route: Route,
    /// Its thickness from 0 to 1, by the logarithm of the count.
    pub weight: f32,
    /// The inner side's count minus the outer's, as a share of the largest such difference.
    pub difference: f32,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct RingShape {
    /// One for each area.
    pub sectors: Vec<Sector>,
    /// The thickest last.
    pub arcs: Vec<TransitionArc>,
    /// 0 for one graph, 1 for a diff, and between while one morphs into the other.
    pub diff_amount: f32,
}

/// What all the rings in a picture share.
#[derive(Clone, Copy)]
pub struct ShapeOptions<'a> {
    /// Clockwise from the top.
    pub area_order: &'a [u16],
    pub sectors: Sectors,
    /// The count that has the thickest arc.
    pub max_transitions: f64,
}

impl RingShape {
    /// The shape of one graph, or with `outer` that of a diff.
    pub fn new(inner: &Graph, outer: Option<&Graph>, options: ShapeOptions) -> Self {
        let other = outer.unwrap_or(inner);
        Self {
            sectors: sectors(inner, other, options),
            arcs: arcs(inner, other, options.max_transitions),
            diff_amount: outer.is_some().into(),
        }
    }

    /// Both shapes must have the same areas. An arc that only one has grows from or shrinks to 0.
    pub fn lerp(&self, to: &Self, amount: f32) -> Self {
        let mix = |a: f32, b: f32| a + (b - a) * amount;
        let mix_sides = |a: [f32; 2], b: [f32; 2]| [0, 1].map(|side| mix(a[side], b[side]));
        let mix_sectors = |(a, b): (&Sector, &Sector)| Sector {
            start: mix(a.start, b.start),
            sweep: mix(a.sweep, b.sweep),
            side_sweeps: mix_sides(a.side_sweeps, b.side_sweeps),
            side_shades: mix_sides(a.side_shades, b.side_shades),
        };

        let mut unmatched: Map<Route, TransitionArc> =
            self.arcs.iter().map(|arc| (arc.route, *arc)).collect();
        let mut staying = Vec::with_capacity(to.arcs.len());
        for end in &to.arcs {
            let start =
                unmatched.remove(&end.route).unwrap_or(TransitionArc { weight: 0.0, ..*end });
            staying.push(TransitionArc {
                route: end.route,
                weight: mix(start.weight, end.weight),
                difference: mix(start.difference, end.difference),
            });
        }
        let leaving = self
            .arcs
            .iter()
            .filter(|arc| unmatched.contains_key(&arc.route))
            .map(|arc| TransitionArc { weight: mix(arc.weight, 0.0), ..*arc });
        Self {
            sectors: self.sectors.iter().zip(&to.sectors).map(mix_sectors).collect(),
            arcs: leaving.chain(staying).collect(),
            diff_amount: mix(self.diff_amount, to.diff_amount),
        }
    }
}

/// Unless all are equal, a sector is sized by the longer of the two sides' dwell times.
fn sectors(inner: &Graph, outer: &Graph, options: ShapeOptions) -> Vec<Sector> {
    let order = options.area_order;
    let dwells = |area: &u16| [inner, outer].map(|graph| graph.dwell[usize::from(*area)]);
    let longer_dwell = |area: &u16| dwells(area).into_iter().fold(0.0, f64::max);
    let total: f64 = order.iter().map(longer_dwell).sum();
    let longest = order.iter().map(longer_dwell).fold(0.0, f64::max);

    let mut sectors = vec![Sector::default(); inner.dwell.len()];
    let mut start = 0.0;
    for area in order {
        let sweep = match options.sectors {
            Sectors::Equal => 1.0 / order.len() as f32,
            Sectors::Dwell => share(longer_dwell(area), total),
        };
        sectors[usize::from(*area)] = Sector {
            start,
            sweep,
            side_sweeps: dwells(area).map(|dwell| sweep * share(dwell, longer_dwell(area))),
            side_shades: dwells(area).map(|dwell| share(dwell, longest)),
        };
        start += sweep;
    }
    sectors
}

fn arcs(inner: &Graph, outer: &Graph, max_transitions: f64) -> Vec<TransitionArc> {
    let max_difference =
        inner.paired_counts(outer).map(|(_, [a, b])| (a - b).abs()).fold(0.0, f64::max);
    let mut arcs: Vec<TransitionArc> = inner
        .paired_counts(outer)
        .map(|(route, [a, b])| TransitionArc {
            route,
            weight: share(a.max(b).ln_1p(), max_transitions.ln_1p()),
            difference: share(a - b, max_difference),
        })
        .collect();
    arcs.sort_unstable_by(|a, b| a.weight.total_cmp(&b.weight).then(a.route.cmp(&b.route)));
    arcs
}

fn share(part: f64, whole: f64) -> f32 {
    if whole > 0.0 { (part / whole) as f32 } else { 0.0 }
}
