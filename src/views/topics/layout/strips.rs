//! Where each topic's strip lies through time, in either mode, with smooth curves between steps.

use std::ops::Range;

/// A cross-section of one strip at one time.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Section {
    /// In a layout, upwards from the middle line in the layout's units. On screen, y in pixels.
    pub top: f32,
    pub bottom: f32,
    /// From -1 for competitive to 1 for cooperative.
    pub side: f32,
    /// From 0 where the power could be chance to 1 where it is beyond chance.
    pub significance: f32,
    /// From 0 in volume mode to 1 in power mode.
    pub power_mode: f32,
    /// From 0 outside the layout's span to 1 inside it.
    pub presence: f32,
}

impl Section {
    pub fn mix(self, other: Self, amount: f32) -> Self {
        let mix = |from: f32, to: f32| from + (to - from) * amount;
        Self {
            top: mix(self.top, other.top),
            bottom: mix(self.bottom, other.bottom),
            side: mix(self.side, other.side),
            significance: mix(self.significance, other.significance),
            power_mode: mix(self.power_mode, other.power_mode),
            presence: mix(self.presence, other.presence),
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
pub struct StripLayout {
    /// The middle of each step, or of each bin of the volume.
    pub times: Vec<f64>,
    /// By time and topic.
    pub sections: Vec<Vec<Section>>,
    /// The room that it needs above the middle line, and below it.
    pub reach: [f32; 2],
    /// The period in which it is drawn. Before the first time and after the last it is flat.
    pub span: Range<f64>,
    pub is_power: bool,
    /// For volume: the topics from the top.
    pub order: Vec<usize>,
}

/// Where a time lies between two of a layout's times.
#[derive(Clone, Copy)]
pub struct Interpolation {
    pub before: usize,
    pub after: usize,
    /// From 0 at `before` to 1 at `after`. It is eased for powers, which are flat at each step.
    pub fraction: f32,
}

impl StripLayout {
    pub fn interpolation(&self, time: f64) -> Interpolation {
        let next = self.times.partition_point(|&other| other <= time);
        let before = next.saturating_sub(1);
        let after = next.min(self.times.len() - 1);
        let linear = if before == after {
            0.0
        } else {
            ((time - self.times[before]) / (self.times[after] - self.times[before])) as f32
        };
        let fraction = if self.is_power { smoothstep(linear) } else { linear };
        Interpolation { before, after, fraction }
    }

    /// The index of the nearest of its times.
    pub fn nearest(&self, time: f64) -> usize {
        let Interpolation { before, after, fraction } = self.interpolation(time);
        if fraction < 0.5 { before } else { after }
    }

    /// A function from a topic to its section at one time.
    pub fn sections_at(&self, time: f64) -> impl Fn(usize) -> Section {
        let Interpolation { before, after, fraction } = self.interpolation(time);
        let presence = f32::from(self.span.start <= time && time <= self.span.end);
        // Volume changes continuously, so it follows a spline and does not flatten at bins.
        let mut stack = Vec::new();
        if !self.is_power && before != after {
            let last = self.times.len() - 1;
            let around = [before.saturating_sub(1), before, after, (after + 1).min(last)];
            let height = |topic: usize| {
                monotone_spline(around.map(|bin| self.sections[bin][topic].thickness()), fraction)
            };
            let heights: Vec<f32> = (0..self.order.len()).map(height).collect();
            stack = stack_centred(&heights, &self.order);
        }
        move |topic| {
            let mixed = || self.sections[before][topic].mix(self.sections[after][topic], fraction);
            Section { presence, ..stack.get(topic).copied().unwrap_or_else(mixed) }
        }
    }
}

/// The sections by topic, stacked symmetrically about the middle line.
pub fn stack_centred(heights: &[f32], order: &[usize]) -> Vec<Section> {
    let mut sections = vec![Section::default(); heights.len()];
    let mut top = heights.iter().sum::<f32>() / 2.0;
    for &topic in order {
        let bottom = top - heights[topic];
        sections[topic] = Section { top, bottom, ..Section::default() };
        top = bottom;
    }
    sections
}

pub fn smoothstep(t: f32) -> f32 {
    t * t * (3.0 - 2.0 * t)
}

/// The spline through four values, from `q` at `t` = 0 to `r` at `t` = 1. It never leaves the range
/// of those two (Fritsch and Butland), so it adds no peak or dip.
fn monotone_spline([p, q, r, s]: [f32; 4], t: f32) -> f32 {
    let tangent = |before: f32, after: f32| {
        if before.signum() == after.signum() { 2.0 / (before.recip() + after.recip()) } else { 0.0 }
    };
    let rise = r - q;
    let bend = tangent(q - p, rise) * (1.0 - t) - tangent(rise, s - r) * t;
    q + rise * smoothstep(t) + t * (1.0 - t) * bend
}
