//! The order and the positions of strips and threads.

use proptest::prelude::*;

use crate::views::topics::layout::offsets::{self, MAX_REACH, Stack, StackedStrip};
use crate::views::topics::layout::order::{self, Side, count_crossings};
use crate::views::topics::layout::river::{PowerSections, stack_powers};
use crate::views::topics::model::Step;
use crate::views::topics::model::moves::AttentionMove;

/// By step and topic.
fn any_powers() -> impl Strategy<Value = Vec<Vec<f64>>> {
    let power = prop_oneof![Just(0.0), -1.0..1.0, -0.01..0.01];
    (1..13_usize).prop_flat_map(move |topics| {
        prop::collection::vec(prop::collection::vec(power.clone(), topics), 1..25)
    })
}

/// The cooperative side's stacks, with the tallest 1 high.
fn cooperative_stacks(powers: &[Vec<f64>], orders: &[Vec<usize>]) -> Vec<Stack> {
    let stack = |(powers, order): (&Vec<f64>, &Vec<usize>)| {
        let strips = order.iter().rev().map(|&topic| StackedStrip { topic, height: powers[topic] });
        strips.filter(|strip| strip.height > 0.0).collect()
    };
    let mut stacks: Vec<Stack> = powers.iter().zip(orders).map(stack).collect();
    let tallest = stacks.iter().map(offsets::height).fold(1e-9, f64::max);
    for strip in stacks.iter_mut().flatten() {
        strip.height /= tallest;
    }
    stacks
}

/// Topics 0, 1 and so on, with these heights.
fn stack(heights: &[f64]) -> Stack {
    heights.iter().enumerate().map(|(topic, &height)| StackedStrip { topic, height }).collect()
}

/// The two sums of equation 3.
#[derive(Debug, Default)]
struct Costs {
    wiggle: f64,
    asymmetry: f64,
}

fn costs(stacks: &[Stack], offsets: &[f64]) -> Costs {
    let topics_and_middles = |step: usize| {
        let stack = &stacks[step];
        let middle = |index: usize| {
            let below: f64 = stack[..index].iter().map(|strip| strip.height).sum();
            offsets[step] + below + stack[index].height / 2.0
        };
        (0..stack.len()).map(|index| (stack[index].topic, middle(index))).collect::<Vec<_>>()
    };
    let mean_middle = |strips: &[(usize, f64)]| {
        strips.iter().map(|(_, middle)| middle).sum::<f64>() / strips.len() as f64
    };
    let mut costs = Costs::default();
    for step in 1..stacks.len() {
        let before = topics_and_middles(step - 1);
        let after = topics_and_middles(step);
        if before.is_empty() || after.is_empty() {
            continue;
        }
        for (topic, from) in &before {
            if let Some((_, to)) = after.iter().find(|(other, _)| other == topic) {
                costs.wiggle += (to - from).powi(2);
            }
        }
        costs.asymmetry += (mean_middle(&before) - mean_middle(&after)).powi(2);
    }
    costs
}

proptest! {
    #[test]
    fn strips_keep_their_order_thickness_gap_and_bound(powers in any_powers()) {
        let orders = order::order_strips(&powers);
        prop_assert!(count_crossings(&orders) <= count_crossings(&order::initial_orders(&powers)));
        let PowerSections { sections, reach: [above, below] } = stack_powers(&powers, &orders);
        for ((powers, order), sections) in powers.iter().zip(&orders).zip(&sections) {
            for (&power, section) in powers.iter().zip(sections) {
                prop_assert!(section.top <= above + 1e-5 && section.bottom >= -below - 1e-5);
                if power != 0.0 {
                    let thickness = f64::from(section.top - section.bottom);
                    prop_assert!((thickness - power.abs()).abs() < 1e-5);
                    prop_assert!(section.top * power as f32 > 0.0);
                    prop_assert!(section.bottom * power as f32 > 0.0);
                }
            }
            for &[upper, lower] in order.array_windows() {
                let space = sections[upper].bottom - sections[lower].top;
                let sides = [upper, lower].map(|topic| Side::from_power(powers[topic]));
                prop_assert!(sides[0] <= sides[1]);
                match sides {
                    [Side::Cooperative, Side::Competitive] => {
                        prop_assert!(space > 0.1 * (above + below))
                    }
                    [Side::Neutral, _] | [_, Side::Neutral] => prop_assert!(space > 0.0),
                    _ => prop_assert!(space.abs() < 1e-5),
                }
            }
        }
    }

    #[test]
    fn no_other_offsets_do_better_by_equation_3(
        powers in any_powers(),
        nudges in prop::collection::vec(0.0..1.0, 25),
    ) {
        let stacks = cooperative_stacks(&powers, &order::order_strips(&powers));
        let cost = |offsets: &[f64]| {
            let Costs { wiggle, asymmetry } = costs(&stacks, offsets);
            let distance: f64 = offsets.iter().map(|offset| offset * offset).sum();
            wiggle + 20.0 * asymmetry + 0.05 * distance
        };
        let best = offsets::solve(&stacks, false);
        let nudged = |step: usize| {
            0.98 * best[step] + 0.02 * nudges[step] * (MAX_REACH - offsets::height(&stacks[step]))
        };
        let nearby: Vec<f64> = (0..stacks.len()).map(nudged).collect();
        prop_assert!(cost(&best) <= cost(&nearby) + 1e-6);
    }
}

#[test]
fn the_layout_has_fewer_crossings_and_less_wiggle_than_plain_stacking() {
    for seed in 0..20 {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut current = vec![0.0; 10];
        let mut powers = Vec::new();
        for _ in 0..40 {
            for power in &mut current {
                *power = 0.8 * *power + random.f64() - 0.5;
            }
            powers.push(current.clone());
        }
        let plain = order::initial_orders(&powers);
        let ordered = order::order_strips(&powers);
        assert!(count_crossings(&ordered) < count_crossings(&plain));

        let stacks = cooperative_stacks(&powers, &ordered);
        let before = costs(&cooperative_stacks(&powers, &plain), &[0.0; 40]);
        let after = costs(&stacks, &offsets::solve(&stacks, true));
        assert!(after.wiggle < before.wiggle, "{seed}: {before:?} {after:?}");
    }
}

#[test]
fn a_large_strip_swings_half_the_height_of_one_that_joins_it_if_there_is_room() {
    let solved = offsets::solve(&[stack(&[0.3]), stack(&[0.3, 0.6])], true);
    assert!((solved[0] - solved[1] - 0.3).abs() < 1e-6, "{solved:?}");
    let solved = offsets::solve(&[stack(&[1.0]), stack(&[0.3, 0.7, 0.0]), stack(&[1.0])], true);
    assert!(solved.iter().all(|offset| (0.0..=MAX_REACH - 1.0).contains(offset)), "{solved:?}");
}

#[test]
fn a_thread_lies_on_the_side_that_its_attention_comes_from() {
    let arrival = Step {
        moves: vec![AttentionMove { group: 1, from: 0, to: 2, amount: 1.0, share: 1.0 }],
        ..Step::default()
    };
    let strip_orders = [vec![0, 1, 2], vec![0, 1, 2]];
    let orders = order::order_threads(&[Step::default(), arrival], &strip_orders, 2);
    assert_eq!(orders[1], [[0, 1], [0, 1], [1, 0]]);
}
