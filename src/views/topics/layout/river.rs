//! The layout by power: cooperative strips above a gap, competitive ones below, neutral ones in it.

use std::sync::Arc;

use super::offsets::{self, MAX_REACH, Stack, StackedStrip};
use super::order::{self, Side};
use super::strips::{Section, StripLayout};
use crate::host::threads::prelude::*;
use crate::views::topics::model::fit::{Fit, SIGNIFICANCE_LEVEL};
use crate::views::topics::model::{Model, Step};

/// The gap's height, as a share of the two sides' height.
const GAP_SHARE: f64 = 0.13;
/// A neutral strip's thickness, as a share of its lane in the gap.
const NEUTRAL_SHARE: f64 = 0.25;
/// The 95th percentile of the standard normal distribution.
const Z_95: f64 = 1.645;

/// The model's steps at one stride, and their layout.
#[derive(Default)]
pub struct River {
    pub stride: usize,
    pub steps: Vec<Step>,
    /// Whether all steps are fitted.
    pub is_complete: bool,
    pub layout: Arc<StripLayout>,
    /// The groups from the top, by step and topic.
    pub thread_orders: Vec<Vec<Vec<usize>>>,
}

impl River {
    /// Fits up to `batch_size` steps after the given ones, and lays out all of them.
    pub fn fit(model: &Model, stride: usize, mut steps: Vec<Step>, batch_size: usize) -> Self {
        let step_count = model.step_count(stride);
        let batch = steps.len()..step_count.min(steps.len().saturating_add(batch_size));
        steps.par_extend(batch.into_par_iter().map(|index| model.fit_step(index, stride)));

        let powers: Vec<Vec<f64>> = steps
            .iter()
            .map(|step| step.fits.iter().map(|fit| fit.powers.net()).collect())
            .collect();
        let strip_orders = order::order_strips(&powers);
        let PowerSections { mut sections, reach } = stack_powers(&powers, &strip_orders);
        let fits = steps.iter().flat_map(|step| &step.fits);
        for (section, fit) in sections.iter_mut().flatten().zip(fits) {
            section.significance = fit.is_beyond_chance.into();
        }

        let times: Vec<f64> = steps.iter().map(|step| step.middle as f64).collect();
        let margin = (stride.min(model.window) as i64 * model.bins.unit.length()) as f64 / 2.0;
        let span = times[0] - margin..times[times.len() - 1] + margin;
        let group_count = model.posts.leaders.groups.len();
        Self {
            stride,
            is_complete: steps.len() == step_count,
            layout: Arc::new(StripLayout {
                times,
                sections,
                reach,
                span,
                is_power: true,
                order: Vec::new(),
            }),
            thread_orders: order::order_threads(&steps, &strip_orders, group_count),
            steps,
        }
    }

    pub fn nearest_step(&self, time: f64) -> &Step {
        &self.steps[self.layout.nearest(time)]
    }

    fn fits(&self) -> impl Iterator<Item = &Fit> {
        self.steps.iter().flat_map(|step| &step.fits)
    }

    /// The share of the powers that are beyond chance.
    pub fn significant_share(&self) -> f64 {
        self.fits().filter(|fit| fit.is_beyond_chance).count() as f64 / self.fits().count() as f64
    }

    /// Whether noise would give such a share in at least one river of twenty, by the normal
    /// approximation to the binomial distribution.
    pub fn could_be_noise(&self) -> bool {
        let variance = SIGNIFICANCE_LEVEL * (1.0 - SIGNIFICANCE_LEVEL) / self.fits().count() as f64;
        self.significant_share() <= SIGNIFICANCE_LEVEL + Z_95 * variance.sqrt()
    }

    /// A sentence that says how much of the river is more than noise.
    pub fn significance_summary(&self) -> String {
        format!(
            "{:.0}% of the powers are beyond chance, and chance alone would give {:.0}%.",
            100.0 * self.significant_share(),
            100.0 * SIGNIFICANCE_LEVEL
        )
    }
}

/// In units of power.
pub struct PowerSections {
    /// By step and topic.
    pub sections: Vec<Vec<Section>>,
    /// The room that they need above the middle line, and below it.
    pub reach: [f32; 2],
}

/// `powers` is by step and topic, and `orders` has each step's topics from the top.
pub fn stack_powers(powers: &[Vec<f64>], orders: &[Vec<usize>]) -> PowerSections {
    let stacks = [Side::Cooperative, Side::Competitive].map(|side| stacks_on(side, powers, orders));
    let tallest =
        stacks.each_ref().map(|stacks| stacks.iter().map(offsets::height).fold(0.0, f64::max));
    // A nearly empty side keeps some room, and weak powers are not magnified to fill the picture.
    let side_heights = tallest.map(|height| height.max(0.25 * (tallest[0] + tallest[1])).max(0.05));
    let gap = GAP_SHARE * MAX_REACH * (side_heights[0] + side_heights[1]);

    let topic_count = powers[0].len();
    let mut sections = vec![vec![Section::default(); topic_count]; powers.len()];
    for ((mut stacks, side_height), sign) in stacks.into_iter().zip(side_heights).zip([1.0, -1.0]) {
        // The solver works in heights of the side.
        for strip in stacks.iter_mut().flatten() {
            strip.height /= side_height;
        }
        for (step, offset) in offsets::solve(&stacks, true).into_iter().enumerate() {
            let mut inner = gap / 2.0 + offset * side_height;
            for strip in &stacks[step] {
                let outer = inner + strip.height * side_height;
                sections[step][strip.topic] = power_section([sign * inner, sign * outer], sign);
                inner = outer;
            }
        }
    }

    let lane = 0.8 * gap / topic_count.max(8) as f64;
    let half_thickness = NEUTRAL_SHARE * lane / 2.0;
    for (step, sections) in sections.iter_mut().enumerate() {
        let neutral = || topics_on(Side::Neutral, &powers[step], &orders[step]);
        let count = neutral().count() as f64;
        for (rank, topic) in neutral().enumerate() {
            let middle = ((count - 1.0) / 2.0 - rank as f64) * lane;
            sections[topic] =
                power_section([middle - half_thickness, middle + half_thickness], 0.0);
        }
    }
    let reach = side_heights.map(|height| (gap / 2.0 + MAX_REACH * height) as f32);
    PowerSections { sections, reach }
}

/// One step's topics on one side, from the top.
fn topics_on(side: Side, powers: &[f64], order: &[usize]) -> impl Iterator<Item = usize> {
    order.iter().copied().filter(move |&topic| Side::from_power(powers[topic]) == side)
}

/// Each step's stack on one side.
fn stacks_on(side: Side, powers: &[Vec<f64>], orders: &[Vec<usize>]) -> Vec<Stack> {
    let stack = |(powers, order): (&Vec<f64>, &Vec<usize>)| {
        let mut stack: Stack = topics_on(side, powers, order)
            .map(|topic| StackedStrip { topic, height: powers[topic].abs() })
            .collect();
        // An order runs from the top, and a stack from the gap outwards.
        if side == Side::Cooperative {
            stack.reverse();
        }
        stack
    };
    powers.iter().zip(orders).map(stack).collect()
}

/// The section between two edges, which may come in either order.
fn power_section([a, b]: [f64; 2], side: f64) -> Section {
    Section {
        top: a.max(b) as f32,
        bottom: a.min(b) as f32,
        side: side as f32,
        power_mode: 1.0,
        ..Section::default()
    }
}
