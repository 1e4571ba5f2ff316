//! Orders the strips at each step, and then the threads in each strip, by barycentre sweeps.

use super::model::Step;

const SWEEPS: usize = 8;

/// Cooperative, neutral or competitive: 0, 1 or 2, from the top.
pub fn part(power: f64) -> u8 {
    if power > 0.0 {
        0
    } else if power < 0.0 {
        2
    } else {
        1
    }
}

/// Each one's place in an order.
pub fn ranks(order: &[usize]) -> Vec<usize> {
    let mut ranks = vec![0; order.len()];
    order.iter().enumerate().for_each(|(rank, &one)| ranks[one] = rank);
    ranks
}

pub fn crossings(orders: &[Vec<usize>]) -> usize {
    let between = |[before, after]: &[Vec<usize>; 2]| {
        let ranks = ranks(after);
        (0..before.len())
            .map(|at| {
                before[..at].iter().filter(|&&above| ranks[above] > ranks[before[at]]).count()
            })
            .sum::<usize>()
    };
    orders.array_windows().map(between).sum()
}

/// By part, and within it as the topics are numbered. `powers` is by step and topic.
pub fn plain(powers: &[Vec<f64>]) -> Vec<Vec<usize>> {
    let order = |powers: &Vec<f64>| {
        let mut order: Vec<usize> = (0..powers.len()).collect();
        order.sort_by_key(|&topic| part(powers[topic]));
        order
    };
    powers.iter().map(order).collect()
}

/// Each step with the neighbour that it follows: forwards in even sweeps, backwards in odd ones.
fn sweep(number: usize, steps: usize) -> impl Iterator<Item = (usize, usize)> {
    (1..steps).map(move |at| {
        if number.is_multiple_of(2) { (at, at - 1) } else { (steps - 1 - at, steps - at) }
    })
}

/// The topics from the top, at each step.
pub fn strips(powers: &[Vec<f64>]) -> Vec<Vec<usize>> {
    let mut orders = plain(powers);
    let mut best = (crossings(&orders), orders.clone());
    for number in 0..SWEEPS {
        for (step, neighbour) in sweep(number, powers.len()) {
            // A strip's one link to the neighbour is itself, so its barycentre is its place there.
            let ranks = ranks(&orders[neighbour]);
            orders[step].sort_by_key(|&topic| (part(powers[step][topic]), ranks[topic]));
        }
        best = best.min((crossings(&orders), orders.clone()));
    }
    best.1
}

/// The groups from the top, by step and topic. A thread is drawn towards its own continuation, and
/// towards the other end of any move of its group's attention.
pub fn threads(steps: &[Step], strips: &[Vec<usize>], groups: usize) -> Vec<Vec<Vec<usize>>> {
    let mut orders: Vec<Vec<Vec<usize>>> =
        strips.iter().map(|order| vec![(0..groups).collect(); order.len()]).collect();
    for (step, neighbour) in (0..2).flat_map(|number| sweep(number, steps.len())) {
        let (strip_ranks, thread_ranks) = (
            ranks(&strips[neighbour]),
            orders[neighbour].iter().map(|order| ranks(order)).collect::<Vec<_>>(),
        );
        let place = |topic: usize, group: usize| {
            strip_ranks[topic] as f64 + thread_ranks[topic][group] as f64 / groups as f64
        };
        for (topic, order) in orders[step].iter_mut().enumerate() {
            let barycentre = |group: usize| {
                let ends =
                    steps[step.max(neighbour)].moves.iter().filter(|link| link.group == group).map(
                        |link| {
                            (
                                if step > neighbour {
                                    [link.to, link.from]
                                } else {
                                    [link.from, link.to]
                                },
                                link.share,
                            )
                        },
                    );
                let links = ends
                    .filter(|([own, _], _)| *own == topic)
                    .map(|([_, other], weight)| (place(other, group), weight));
                let (sum, weight) = links
                    .fold((place(topic, group), 1.0), |(sum, all), (place, weight)| {
                        (sum + place * weight, all + weight)
                    });
                sum / weight
            };
            order.sort_by(|&a, &b| barycentre(a).total_cmp(&barycentre(b)));
        }
    }
    orders
}
