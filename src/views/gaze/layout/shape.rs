//! A transition graph's proportions, at no size. Angles are in turns, clockwise from the top.

use super::graph::{Graph, Route};
use super::settings::Sectors;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Sector {
    pub start: f32,
    pub sweep: f32,
    /// In a diff: the sweeps of the inner and the outer ring, and their dwell times as shares of the longest.
    pub rings: [f32; 2],
    pub depths: [f32; 2],
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Arc {
    pub route: Route,
    /// From 0 to 1, by the logarithm of the count.
    pub weight: f32,
    /// The inner one's count minus the outer's, as a share of the largest such difference.
    pub lead: f32,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Figure {
    /// By area.
    pub sectors: Vec<Sector>,
    /// The thickest last.
    pub arcs: Vec<Arc>,
    /// 1 for a diff, and between while it turns into one.
    pub diff: f32,
}

/// What all the graphs in a picture share.
#[derive(Clone, Copy)]
pub struct Rules<'a> {
    pub order: &'a [u16],
    pub sectors: Sectors,
    pub most_transitions: f64,
}

impl Figure {
    pub fn new(inner: &Graph, outer: Option<&Graph>, rules: Rules) -> Self {
        let other = outer.unwrap_or(inner);
        let times = |area: u16| [inner, other].map(|graph| graph.dwell[usize::from(area)]);
        let larger = |area: &u16| times(*area).into_iter().fold(0.0, f64::max);
        let (total, longest) = (
            rules.order.iter().map(larger).sum::<f64>(),
            rules.order.iter().map(larger).fold(0.0, f64::max),
        );
        let share = |part: f64, whole: f64| if whole > 0.0 { (part / whole) as f32 } else { 0.0 };
        let (mut sectors, mut start) = (vec![Sector::default(); inner.dwell.len()], 0.0);
        for area in rules.order {
            let sweep = if rules.sectors == Sectors::Equal {
                1.0 / rules.order.len() as f32
            } else {
                share(larger(area), total)
            };
            let (rings, depths) = (
                times(*area).map(|time| sweep * share(time, larger(area))),
                times(*area).map(|time| share(time, longest)),
            );
            sectors[usize::from(*area)] = Sector { start, sweep, rings, depths };
            start += sweep;
        }
        let widest = inner.paired(other).map(|(_, [a, b])| (a - b).abs()).fold(0.0, f64::max);
        let arc = |(route, [a, b]): (Route, [f64; 2])| Arc {
            route,
            weight: share(a.max(b).ln_1p(), rules.most_transitions.ln_1p()),
            lead: share(a - b, widest),
        };
        let mut arcs: Vec<Arc> = inner.paired(other).map(arc).collect();
        arcs.sort_unstable_by(|a, b| a.weight.total_cmp(&b.weight).then(a.route.cmp(&b.route)));
        Self { sectors, arcs, diff: outer.is_some().into() }
    }

    /// Both have the same areas. Arcs that only one has grow or dwindle.
    pub fn lerp(&self, to: &Self, amount: f32) -> Self {
        let mix = |a: f32, b: f32| a + (b - a) * amount;
        let both = |a: [f32; 2], b: [f32; 2]| [0, 1].map(|side| mix(a[side], b[side]));
        let sector = |(a, b): (&Sector, &Sector)| Sector {
            start: mix(a.start, b.start),
            sweep: mix(a.sweep, b.sweep),
            rings: both(a.rings, b.rings),
            depths: both(a.depths, b.depths),
        };
        let mut earlier: crate::util::Map<Route, Arc> =
            self.arcs.iter().map(|arc| (arc.route, *arc)).collect();
        let staying = to.arcs.iter().map(|b| {
            let a = earlier.remove(&b.route).unwrap_or(Arc { weight: 0.0, ..*b });
            Arc { route: b.route, weight: mix(a.weight, b.weight), lead: mix(a.lead, b.lead) }
        });
        let staying: Vec<Arc> = staying.collect();
        let leaving = self
            .arcs
            .iter()
            .filter(|arc| earlier.contains_key(&arc.route))
            .map(|arc| Arc { weight: mix(arc.weight, 0.0), ..*arc });
        Self {
            sectors: self.sectors.iter().zip(&to.sectors).map(sector).collect(),
            arcs: leaving.chain(staying).collect(),
            diff: mix(self.diff, to.diff),
        }
    }
}
