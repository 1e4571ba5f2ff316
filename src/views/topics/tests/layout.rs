use proptest::prelude::*;

use super::super::model::{Move, Step};
use super::super::order::{self, crossings, part};
use super::super::place::{self, BOUND, Stack};
use super::super::river::lay_out;

fn powers() -> impl Strategy<Value = Vec<Vec<f64>>> {
    let power = prop_oneof![Just(0.0), -1.0..1.0, -0.01..0.01];
    (1..13_usize).prop_flat_map(move |topics| {
        prop::collection::vec(prop::collection::vec(power.clone(), topics), 1..25)
    })
}

/// The top part's stacks, with the tallest 1 high.
fn stacks(powers: &[Vec<f64>], orders: &[Vec<usize>]) -> Vec<Stack> {
    let stack = |(powers, order): (&Vec<f64>, &Vec<usize>)| {
        order
            .iter()
            .rev()
            .map(|&topic| (topic, powers[topic]))
            .filter(|strip| strip.1 > 0.0)
            .collect()
    };
    let mut stacks: Vec<Stack> = powers.iter().zip(orders).map(stack).collect();
    let tallest = stacks.iter().map(place::height).fold(1e-9, f64::max);
    stacks.iter_mut().flatten().for_each(|strip| strip.1 /= tallest);
    stacks
}

/// The two sums of equation 3.
fn wiggle_and_asymmetry(stacks: &[Stack], feet: &[f64]) -> [f64; 2] {
    let places = |step: usize| {
        let below = |at: usize| stacks[step][..at].iter().map(|strip| strip.1).sum::<f64>();
        stacks[step]
            .iter()
            .enumerate()
            .map(|(at, strip)| (strip.0, feet[step] + below(at) + strip.1 / 2.0))
            .collect::<Vec<_>>()
    };
    let mut sums = [0.0; 2];
    for (before, after) in (1..stacks.len())
        .map(|step| (places(step - 1), places(step)))
        .filter(|(a, b)| !a.is_empty() && !b.is_empty())
    {
        sums[0] += before
            .iter()
            .filter_map(|a| Some((after.iter().find(|b| b.0 == a.0)?.1 - a.1).powi(2)))
            .sum::<f64>();
        let [a, b] = [before, after]
            .map(|places| places.iter().map(|place| place.1).sum::<f64>() / places.len() as f64);
        sums[1] += (a - b).powi(2);
    }
    sums
}

proptest! {
    #[test]
    fn strips_keep_their_order_thickness_gap_and_bound(powers in powers()) {
        let orders = order::strips(&powers);
        prop_assert!(crossings(&orders) <= crossings(&order::plain(&powers)));
        let (sections, [above, below]) = lay_out(&powers, &orders);
        for ((powers, order), sections) in powers.iter().zip(&orders).zip(&sections) {
            for (&power, section) in powers.iter().zip(sections) {
                prop_assert!(section.top <= above + 1e-5 && section.bottom >= -below - 1e-5);
                prop_assert!(power == 0.0 || (f64::from(section.top - section.bottom) - power.abs()).abs() < 1e-5);
                prop_assert!(power == 0.0 || section.top * power as f32 > 0.0 && section.bottom * power as f32 > 0.0);
            }
            for &[upper, lower] in order.array_windows() {
                let (space, parts) = (sections[upper].bottom - sections[lower].top, [upper, lower].map(|topic| part(powers[topic])));
                prop_assert!(parts[0] <= parts[1]);
                match parts {
                    [0, 0] | [2, 2] => prop_assert!(space.abs() < 1e-5),
                    [0, 2] => prop_assert!(space > 0.1 * (above + below)),
                    _ => prop_assert!(space > 0.0),
                }
            }
        }
    }

    #[test]
    fn no_other_placing_does_better_by_equation_3(powers in powers(), others in prop::collection::vec(0.0..1.0, 25)) {
        let stacks = stacks(&powers, &order::strips(&powers));
        let cost = |feet: &[f64]| {
            let [wiggle, asymmetry] = wiggle_and_asymmetry(&stacks, feet);
            wiggle + 20.0 * asymmetry + 0.05 * feet.iter().map(|foot| foot * foot).sum::<f64>()
        };
        let best = place::feet(&stacks, false);
        let near = stacks.iter().zip(&best).zip(&others).map(|((stack, best), other)| 0.98 * best + 0.02 * other * (BOUND - place::height(stack)));
        prop_assert!(cost(&best) <= cost(&near.collect::<Vec<_>>()) + 1e-6);
    }
}

#[test]
fn the_layout_has_fewer_crossings_and_less_wiggle_than_plain_stacking() {
    for seed in 0..20 {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut now = vec![0.0; 10];
        let mut drift = |_| {
            now.iter_mut().for_each(|power| *power = 0.8 * *power + random.f64() - 0.5);
            now.clone()
        };
        let powers: Vec<Vec<f64>> = (0..40).map(&mut drift).collect();
        let (plain, ordered) = (order::plain(&powers), order::strips(&powers));
        assert!(crossings(&ordered) < crossings(&plain));
        let stacked = stacks(&powers, &ordered);
        let [before, after] = [
            wiggle_and_asymmetry(&stacks(&powers, &plain), &[0.0; 40]),
            wiggle_and_asymmetry(&stacked, &place::feet(&stacked, true)),
        ];
        assert!(after[0] < before[0], "{seed}: {before:?} {after:?}");
    }
}

#[test]
fn a_large_strip_swings_half_the_height_of_one_that_joins_it_if_there_is_room() {
    let feet = place::feet(&[vec![(0, 0.3)], vec![(0, 0.3), (1, 0.6)]], true);
    assert!((feet[0] - feet[1] - 0.3).abs() < 1e-6, "{feet:?}");
    let feet =
        place::feet(&[vec![(0, 1.0)], vec![(0, 0.3), (1, 0.7), (2, 0.0)], vec![(0, 1.0)]], true);
    assert!(feet.iter().all(|foot| (0.0..=BOUND - 1.0).contains(foot)), "{feet:?}");
}

#[test]
fn a_thread_lies_on_the_side_that_its_attention_comes_from() {
    let arrival = Step {
        moves: vec![Move { group: 1, from: 0, to: 2, amount: 1.0, share: 1.0 }],
        ..Step::default()
    };
    let orders = order::threads(&[Step::default(), arrival], &[vec![0, 1, 2], vec![0, 1, 2]], 2);
    assert_eq!(orders[1], [[0, 1], [0, 1], [1, 0]]);
}
