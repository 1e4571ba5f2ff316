//! The model's steps at one stride, laid out.

use std::sync::Arc;

use super::course::{Course, Section};
use super::fit::CHANCE;
use super::model::{Model, Step};
use super::order::{self, part};
use super::place::{self, BOUND, Stack};
use crate::host::threads::prelude::*;

/// The gap's share of the two parts' height, and a neutral strip's share of its lane in it.
const GAP: f64 = 0.13;
const NEUTRAL: f64 = 0.25;

#[derive(Default)]
pub struct River {
    pub stride: usize,
    pub steps: Vec<Step>,
    pub is_whole: bool,
    pub course: Arc<Course>,
    /// The groups from the top, by step and topic.
    pub threads: Vec<Vec<Vec<usize>>>,
}

impl River {
    /// Fits up to `more` further steps, and lays all out again.
    pub fn extended(model: &Model, stride: usize, mut steps: Vec<Step>, more: usize) -> Self {
        let all = model.step_count(stride);
        steps.par_extend(
            (steps.len()..all.min(steps.len().saturating_add(more)))
                .into_par_iter()
                .map(|index| model.step(index, stride)),
        );
        let powers: Vec<Vec<f64>> = steps
            .iter()
            .map(|step| step.fits.iter().map(|fit| fit.powers.net()).collect())
            .collect();
        let strips = order::strips(&powers);
        let (mut sections, reach) = lay_out(&powers, &strips);
        for (section, fit) in
            sections.iter_mut().flatten().zip(steps.iter().flat_map(|step| &step.fits))
        {
            section.solidity = fit.is_beyond_chance.into();
        }
        let times: Vec<f64> = steps.iter().map(|step| step.middle as f64).collect();
        let margin = (stride.min(model.window) as i64 * model.bins.unit.length()) as f64 / 2.0;
        let span = times[0] - margin..times[times.len() - 1] + margin;
        Self {
            stride,
            is_whole: steps.len() == all,
            course: Arc::new(Course { times, sections, reach, span, is_power: true }),
            threads: order::threads(&steps, &strips, model.posts.leaders.groups.len()),
            steps,
        }
    }

    /// The share of the powers that are beyond chance.
    pub fn solid_share(&self) -> f64 {
        let fits = || self.steps.iter().flat_map(|step| &step.fits);
        fits().filter(|fit| fit.is_beyond_chance).count() as f64 / fits().count() as f64
    }

    /// Whether chance alone gives this many solid powers in one river of twenty.
    pub fn could_be_noise(&self) -> bool {
        let fits = self.steps.iter().map(|step| step.fits.len()).sum::<usize>() as f64;
        self.solid_share() <= CHANCE + 1.645 * (CHANCE * (1.0 - CHANCE) / fits).sqrt()
    }
}

/// The sections by step and topic, in units of power, and how far they may reach up and down.
pub(super) fn lay_out(powers: &[Vec<f64>], orders: &[Vec<usize>]) -> (Vec<Vec<Section>>, [f32; 2]) {
    let in_part = |step: usize, wanted: u8| {
        orders[step].iter().copied().filter(move |&topic| part(powers[step][topic]) == wanted)
    };
    let stacks = [0, 2].map(|wanted| {
        let stack = |step: usize| {
            let mut stack: Stack =
                in_part(step, wanted).map(|topic| (topic, powers[step][topic].abs())).collect();
            if wanted == 0 {
                stack.reverse();
            }
            stack
        };
        (0..powers.len()).map(stack).collect::<Vec<_>>()
    });
    let tallest =
        stacks.each_ref().map(|stacks| stacks.iter().map(place::height).fold(0.0, f64::max));
    // A part with little in it keeps some room, and weak powers are not blown up.
    let units = tallest.map(|own| own.max(0.25 * (tallest[0] + tallest[1])).max(0.05));
    let gap = GAP * BOUND * (units[0] + units[1]);
    let mut sections = vec![vec![Section::default(); powers[0].len()]; powers.len()];
    let section = |a: f64, b: f64, side: f64| Section {
        top: a.max(b) as f32,
        bottom: a.min(b) as f32,
        side: side as f32,
        power_mode: 1.0,
        ..Section::default()
    };
    for ((mut stacks, unit), side) in stacks.into_iter().zip(units).zip([1.0, -1.0]) {
        stacks.iter_mut().flatten().for_each(|(_, height)| *height /= unit);
        for (step, foot) in place::feet(&stacks, true).into_iter().enumerate() {
            let mut edge = gap / 2.0 + foot * unit;
            for &(topic, height) in &stacks[step] {
                sections[step][topic] = section(side * edge, side * (edge + height * unit), side);
                edge += height * unit;
            }
        }
    }
    let lane = 0.8 * gap / powers[0].len().max(8) as f64;
    for (step, sections) in sections.iter_mut().enumerate() {
        let count = in_part(step, 1).count() as f64;
        for (topic, rank) in in_part(step, 1).zip(0_u8..) {
            let middle = ((count - 1.0) / 2.0 - f64::from(rank)) * lane;
            sections[topic] =
                section(middle - NEUTRAL * lane / 2.0, middle + NEUTRAL * lane / 2.0, 0.0);
        }
    }
    (sections, units.map(|unit| (gap / 2.0 + BOUND * unit) as f32))
}
