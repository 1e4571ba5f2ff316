//! Where each topic's strip lies through time, in either mode, and smoothly between its steps.

use std::ops::Range;

use super::posts::Posts;
use crate::analysis::Bins;

/// One strip at one time.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Section {
    /// Upwards from the middle line, in the course's own units. On screen, in pixels.
    pub top: f32,
    pub bottom: f32,
    /// From -1 for competitive to 1 for cooperative.
    pub side: f32,
    /// 1 where the power is beyond chance.
    pub solidity: f32,
    /// From 0 for volume to 1 for power.
    pub power_mode: f32,
    /// 0 outside the course.
    pub presence: f32,
}

impl Section {
    pub fn mix(self, other: Self, amount: f32) -> Self {
        let mix = |pick: fn(Self) -> f32| pick(self) + (pick(other) - pick(self)) * amount;
        Self {
            top: mix(|s| s.top),
            bottom: mix(|s| s.bottom),
            side: mix(|s| s.side),
            solidity: mix(|s| s.solidity),
            power_mode: mix(|s| s.power_mode),
            presence: mix(|s| s.presence),
        }
    }

    pub fn middle(self) -> f32 {
        self.top.midpoint(self.bottom)
    }

    pub fn thickness(self) -> f32 {
        (self.bottom - self.top).abs()
    }
}

#[derive(Default)]
pub struct Course {
    pub times: Vec<f64>,
    /// By time and topic.
    pub sections: Vec<Vec<Section>>,
    /// How far it reaches above the middle line, and below it.
    pub reach: [f32; 2],
    /// It runs on level from its first time to this start, and from its last to this end.
    pub span: Range<f64>,
    pub is_power: bool,
}

impl Course {
    /// The times before and after, and how far it is from one to the other.
    pub fn between(&self, time: f64) -> ([usize; 2], f32) {
        let after = self.times.partition_point(|&own| own <= time);
        let [a, b] = [after.saturating_sub(1), after.min(self.times.len() - 1)];
        let way = if a == b {
            0.0
        } else {
            ((time - self.times[a]) / (self.times[b] - self.times[a])) as f32
        };
        ([a, b], if self.is_power { way * way * (3.0 - 2.0 * way) } else { way })
    }

    pub fn nearest(&self, time: f64) -> usize {
        let ([before, after], way) = self.between(time);
        if way < 0.5 { before } else { after }
    }

    /// Every topic's section at one time.
    pub fn at(&self, time: f64) -> impl Fn(usize) -> Section {
        let (([a, b], t), presence) =
            (self.between(time), f32::from(self.span.start <= time && time <= self.span.end));
        let (before, after) = (
            &self.sections[a.saturating_sub(1)],
            &self.sections[(b + 1).min(self.times.len() - 1)],
        );
        move |topic| {
            let (from, to) = (self.sections[a][topic], self.sections[b][topic]);
            let mut section = from.mix(to, t);
            if !self.is_power && a != b {
                // Catmull-Rom, since volume has no steps to rest at.
                let (before, after) = (&before[topic], &after[topic]);
                let curve = |[p, q, r, s]: [f32; 4]| {
                    q + 0.5
                        * t
                        * (r - p
                            + t * (2.0 * p - 5.0 * q + 4.0 * r - s + t * (3.0 * (q - r) + s - p)))
                };
                section.top = curve([before.top, from.top, to.top, after.top]);
                section.bottom =
                    curve([before.bottom, from.bottom, to.bottom, after.bottom]).min(section.top);
            }
            Section { presence, ..section }
        }
    }
}

/// The numbers of posts, and their streamgraph.
pub struct Volume {
    pub bins: Bins,
    pub first: i64,
    /// By bin and topic.
    pub counts: Vec<Vec<f64>>,
    pub course: std::sync::Arc<Course>,
}

impl Volume {
    /// A first or last bin that `covered` fills in part is drawn at its rate, so that it does not dip.
    pub fn new(posts: &Posts, bins: Bins, covered: Range<f64>) -> Self {
        let all = bins.covering(&posts.extent());
        let counts: Vec<Vec<f64>> = all
            .clone()
            .map(|bin| posts.count(posts.within(&bins.period(bin)).iter().copied()))
            .collect();
        let rate = |(counts, bin): (&Vec<f64>, i64)| {
            let [start, end] = [bin, bin + 1].map(|edge| bins.start(edge) as f64);
            let share =
                ((end.min(covered.end) - start.max(covered.start)) / (end - start)).clamp(0.1, 1.0);
            counts.iter().map(|count| count / share).collect()
        };
        let rates: Vec<Vec<f64>> = counts.iter().zip(all.clone()).map(rate).collect();
        // The largest topics lie innermost, where the stream bends least.
        let topics = 0..posts.topics.len();
        let order: Vec<usize> =
            topics.clone().skip(1).step_by(2).rev().chain(topics.step_by(2)).collect();
        let stack = |counts: &Vec<f64>| {
            let (mut top, mut sections) =
                (counts.iter().sum::<f64>() as f32 / 2.0, vec![Section::default(); counts.len()]);
            for &topic in &order {
                sections[topic] =
                    Section { top, bottom: top - counts[topic] as f32, ..Section::default() };
                top = sections[topic].bottom;
            }
            sections
        };
        let tallest =
            rates.iter().map(|counts| counts.iter().sum::<f64>()).fold(1.0, f64::max) as f32;
        let course = Course {
            times: all.clone().map(|bin| bins.time_at(bin as f64 + 0.5)).collect(),
            sections: rates.iter().map(stack).collect(),
            reach: [0.52 * tallest; 2],
            span: bins.start(all.start) as f64..bins.start(all.end) as f64,
            is_power: false,
        };
        Self { bins, first: all.start, counts, course: course.into() }
    }
}
