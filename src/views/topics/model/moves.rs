//! How the leaders' attention moves from one topic to another between two steps.

use std::collections::BTreeMap;
use std::ops::Range;

use super::series::shares;
use crate::input::times::Time;
use crate::views::topics::read::Posts;
use crate::views::topics::read::leaders::Leader;

/// A smaller amount is rounding error.
const MIN_AMOUNT: f64 = 1e-12;

/// A move of one group's attention between two topics.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct AttentionMove {
    pub group: usize,
    pub from: usize,
    pub to: usize,
    /// The sum over the group's leaders of the shares that moved.
    pub amount: f64,
    /// The amount divided by the number of leaders who posted in both periods.
    pub share: f64,
}

/// All of one group's moves.
#[derive(Clone)]
struct Flows {
    /// At `from * topic_count + to`.
    amounts: Vec<f64>,
    leader_count: f64,
}

/// Each group's largest move from the first period to the second. The shares that a leader's
/// topics lose are divided among those that gain, in proportion to their gains.
pub fn largest_moves(posts: &Posts, periods: [&Range<Time>; 2]) -> Vec<AttentionMove> {
    let topic_count = posts.topics.len();
    let no_flows = Flows { amounts: vec![0.0; topic_count * topic_count], leader_count: 0.0 };
    let mut flows_by_group = vec![no_flows; posts.leaders.groups.len()];
    for (leader, counts) in count_by_leader(posts, periods) {
        let posted_in_both = counts.iter().all(|counts| counts.iter().any(|count| *count > 0.0));
        if !posted_in_both {
            continue;
        }
        let [before, after] = counts.map(|counts| shares(&counts));
        let gains: Vec<f64> =
            after.iter().zip(&before).map(|(after, before)| (after - before).max(0.0)).collect();
        let gain_shares = shares(&gains);
        let flows = &mut flows_by_group[leader.group];
        flows.leader_count += 1.0;
        for (from, amounts) in flows.amounts.chunks_mut(topic_count).enumerate() {
            let loss = (before[from] - after[from]).max(0.0);
            for (amount, gain_share) in amounts.iter_mut().zip(&gain_shares) {
                *amount += loss * gain_share;
            }
        }
    }

    let largest = |(group, flows): (usize, Flows)| {
        let (index, amount) =
            flows.amounts.into_iter().enumerate().max_by(|(_, a), (_, b)| a.total_cmp(b))?;
        (amount > MIN_AMOUNT).then_some(AttentionMove {
            group,
            from: index / topic_count,
            to: index % topic_count,
            amount,
            share: amount / flows.leader_count,
        })
    };
    flows_by_group.into_iter().enumerate().filter_map(largest).collect()
}

/// Each leader's posts by period and topic. The map is ordered, to make sums over it repeatable.
fn count_by_leader(posts: &Posts, periods: [&Range<Time>; 2]) -> BTreeMap<Leader, [Vec<f64>; 2]> {
    let zeros = || vec![0.0; posts.topics.len()];
    let mut by_leader = BTreeMap::new();
    for (index, period) in periods.into_iter().enumerate() {
        for &row in posts.rows_in(period) {
            let Some(leader) = posts.leaders.leader_of(row) else { continue };
            let counts = by_leader.entry(leader).or_insert_with(|| [zeros(), zeros()]);
            for topic in posts.topics_of(row) {
                counts[index][topic] += posts.records.record_count(row) as f64;
            }
        }
    }
    by_leader
}
