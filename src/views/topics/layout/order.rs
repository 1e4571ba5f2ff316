//! Orders the strips at each step, and then the threads in each strip, by barycentre sweeps.

use crate::views::topics::model::Step;
use crate::views::topics::model::moves::AttentionMove;

const STRIP_SWEEPS: usize = 8;
const THREAD_SWEEPS: usize = 2;

/// The parts of the river, from the top.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Side {
    Cooperative,
    Neutral,
    Competitive,
}

impl Side {
    pub fn from_power(net_power: f64) -> Self {
        if net_power > 0.0 {
            Self::Cooperative
        } else if net_power < 0.0 {
            Self::Competitive
        } else {
            Self::Neutral
        }
    }
}

/// The inverse of an order: each item's position in it.
fn ranks(order: &[usize]) -> Vec<usize> {
    let mut ranks = vec![0; order.len()];
    for (rank, &item) in order.iter().enumerate() {
        ranks[item] = rank;
    }
    ranks
}

/// How often two strips swap their order from one step to the next.
pub fn count_crossings(orders: &[Vec<usize>]) -> usize {
    let mut crossings = 0;
    for [before, after] in orders.array_windows() {
        let ranks = ranks(after);
        for (index, &topic) in before.iter().enumerate() {
            crossings +=
                before[..index].iter().filter(|&&above| ranks[above] > ranks[topic]).count();
        }
    }
    crossings
}

/// By side, and within a side by topic. `powers` is by step and topic.
pub fn initial_orders(powers: &[Vec<f64>]) -> Vec<Vec<usize>> {
    let order = |powers: &Vec<f64>| {
        let mut order: Vec<usize> = (0..powers.len()).collect();
        order.sort_by_key(|&topic| Side::from_power(powers[topic]));
        order
    };
    powers.iter().map(order).collect()
}

/// Each step with the neighbour that it adapts to. Even sweeps run forwards, odd ones backwards.
fn sweep(number: usize, step_count: usize) -> impl Iterator<Item = (usize, usize)> {
    (1..step_count).map(move |index| {
        if number.is_multiple_of(2) {
            (index, index - 1)
        } else {
            (step_count - 1 - index, step_count - index)
        }
    })
}

/// The topics from the top, at each step.
pub fn order_strips(powers: &[Vec<f64>]) -> Vec<Vec<usize>> {
    let mut orders = initial_orders(powers);
    // The fewest crossings win. The orders themselves break a tie.
    let mut best = (count_crossings(&orders), orders.clone());
    for number in 0..STRIP_SWEEPS {
        for (step, neighbour) in sweep(number, powers.len()) {
            // A strip links only to itself in the neighbour, so its barycentre is its rank there.
            let ranks = ranks(&orders[neighbour]);
            orders[step]
                .sort_by_key(|&topic| (Side::from_power(powers[step][topic]), ranks[topic]));
        }
        best = best.min((count_crossings(&orders), orders.clone()));
    }
    let (_, best_orders) = best;
    best_orders
}

/// The groups from the top, by step and topic. A thread is pulled towards its own continuation, and
/// towards the other end of any move of its group's attention.
pub fn order_threads(
    steps: &[Step],
    strip_orders: &[Vec<usize>],
    group_count: usize,
) -> Vec<Vec<Vec<usize>>> {
    let mut orders: Vec<Vec<Vec<usize>>> =
        strip_orders.iter().map(|order| vec![(0..group_count).collect(); order.len()]).collect();
    for (step, neighbour) in (0..THREAD_SWEEPS).flat_map(|number| sweep(number, steps.len())) {
        let strip_ranks = ranks(&strip_orders[neighbour]);
        let thread_ranks: Vec<_> = orders[neighbour].iter().map(|order| ranks(order)).collect();
        let position_in_neighbour = |topic: usize, group: usize| {
            strip_ranks[topic] as f64 + thread_ranks[topic][group] as f64 / group_count as f64
        };
        // The later of two steps holds the moves between them.
        let moves = &steps[step.max(neighbour)].moves;
        let topics_here_and_there = |link: &AttentionMove| {
            if step > neighbour { [link.to, link.from] } else { [link.from, link.to] }
        };
        let barycentre = |topic: usize, group: usize| {
            let mut sum = position_in_neighbour(topic, group);
            let mut weight = 1.0;
            for link in moves.iter().filter(|link| link.group == group) {
                let [here, there] = topics_here_and_there(link);
                if here == topic {
                    sum += position_in_neighbour(there, group) * link.share;
                    weight += link.share;
                }
            }
            sum / weight
        };
        for (topic, order) in orders[step].iter_mut().enumerate() {
            order.sort_by(|&a, &b| barycentre(topic, a).total_cmp(&barycentre(topic, b)));
        }
    }
    orders
}
