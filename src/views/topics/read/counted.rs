//! What counted data knows and does not know: where a value is absent, and where it is zero.

use std::ops::Range;

use super::Posts;
use crate::analysis::{MissingValue, ObservedSteps};
use crate::input::Row;

/// Beside steps with smaller totals than this, a step can be empty by chance.
const SMALL_TOTAL: u64 = 20;

pub struct Counted {
    pub steps: ObservedSteps,
    /// By topic: the steps in which its value is missing, in order. It is zero in any other that
    /// has no row for it.
    unknown_steps: Vec<Vec<usize>>,
}

/// The rows of one step.
#[derive(Default)]
struct StepRows {
    /// A bit for each topic that has any.
    topics: u32,
    total: u64,
    /// Two of the same topic, if there are any.
    repeat: Option<[Row; 2]>,
}

/// What the selected rows say about their steps.
pub struct Survey {
    /// None if a step without rows had nothing to count, as with posts and with small counts.
    pub counted: Option<Counted>,
    /// Two rows of one topic and step, if the table has any.
    pub repeat: Option<[Row; 2]>,
}

/// `rows` are all that pass the filters, with or without a kept topic, and `missing` those of them
/// that lack a weight.
pub fn survey(posts: &Posts, rows: &[Row], missing: &[MissingValue]) -> Survey {
    let Some(steps) = ObservedSteps::new(&posts.records, rows) else {
        return Survey { counted: None, repeat: None };
    };
    let mut remaining = rows;
    let mut next_step = |step: usize| {
        let end = steps.period(step).end;
        let count = remaining.partition_point(|&row| posts.records.time(row) < end);
        StepRows::new(posts, remaining.split_off(..count).unwrap_or_default())
    };
    let by_step: Vec<StepRows> = (0..steps.times().len()).map(&mut next_step).collect();
    let repeat = by_step.iter().find_map(|step| step.repeat);
    if repeat.is_some() && posts.text.is_some() {
        return Survey { counted: None, repeat: None };
    }
    if posts.records.has_whole_weights() && gaps_are_zeros(&steps, &by_step) {
        return Survey { counted: None, repeat };
    }

    let mut unknown_steps: Vec<Vec<usize>> =
        (0..posts.topics.len()).map(|topic| lapses(posts, &steps, &by_step, topic)).collect();
    for value in missing {
        let period = steps.bins.period(steps.bins.index(value.time));
        for step in steps.within(&period) {
            for topic in posts.topics_of(value.row).filter(|&topic| !by_step[step].has(topic)) {
                unknown_steps[topic].push(step);
            }
        }
    }
    for unknown in &mut unknown_steps {
        unknown.sort_unstable();
        unknown.dedup();
    }
    Survey { counted: Some(Counted { steps, unknown_steps }), repeat }
}

impl StepRows {
    fn new(posts: &Posts, rows: &[Row]) -> Self {
        let mut step = Self::default();
        for &row in rows {
            let bits = posts.topic_bits[row as usize];
            if step.repeat.is_none() && step.topics & bits != 0 {
                let shares_topic = |other: &&Row| posts.topic_bits[**other as usize] & bits != 0;
                step.repeat = rows.iter().find(shares_topic).map(|&first| [first, row]);
            }
            step.topics |= bits;
            step.total += posts.records.weight(row);
        }
        step
    }

    fn has(&self, topic: usize) -> bool {
        self.topics & (1 << topic) != 0
    }
}

/// Tables of counts often list only what occurred. In such a table no step has a total of 0, some
/// have 1, and those beside a gap are small.
fn gaps_are_zeros(steps: &ObservedSteps, by_step: &[StepRows]) -> bool {
    let totals = by_step.iter().map(|step| step.total);
    if totals.clone().min() != Some(1) || totals.max() == Some(1) {
        return false;
    }
    let follows_gap = |&step: &usize| steps.period(step - 1).end < steps.period(step).start;
    let beside_gaps: Vec<u64> = (1..by_step.len())
        .filter(follows_gap)
        .map(|step| by_step[step - 1].total.min(by_step[step].total))
        .collect();
    beside_gaps.iter().filter(|&&total| total < SMALL_TOTAL).count() * 2 > beside_gaps.len()
}

/// The few steps without a row in a series that never comes near zero otherwise.
fn lapses(posts: &Posts, steps: &ObservedSteps, by_step: &[StepRows], topic: usize) -> Vec<usize> {
    let present: Vec<usize> = (0..by_step.len()).filter(|&step| by_step[step].has(topic)).collect();
    let [first, .., last] = present[..] else { return Vec::new() };
    let absent: Vec<usize> = (first..last).filter(|&step| !by_step[step].has(topic)).collect();
    if absent.is_empty() || absent.len() * 4 > present.len() {
        return Vec::new();
    }
    let mut amounts: Vec<f64> =
        present.iter().map(|&step| posts.count_in(&steps.period(step))[topic]).collect();
    amounts.sort_by(f64::total_cmp);
    let is_small_count = posts.records.has_whole_weights() && amounts[0] < 5.0;
    let stays_high = amounts[0] * 4.0 > amounts[amounts.len() / 2] && !is_small_count;
    if stays_high { absent } else { Vec::new() }
}

impl Counted {
    /// In how many of some steps a topic's value is known.
    pub fn known_count(&self, topic: usize, steps: &Range<usize>) -> usize {
        let unknown_before = |end| self.unknown_steps[topic].partition_point(|&step| step < end);
        steps.len() - (unknown_before(steps.end) - unknown_before(steps.start))
    }

    /// From the first step in which a topic's value is known to the last.
    pub fn known_span(&self, topic: usize) -> Range<usize> {
        let is_known = |step: &usize| self.unknown_steps[topic].binary_search(step).is_err();
        let all = 0..self.steps.times().len();
        all.clone().find(is_known).unwrap_or(0)..all.rev().find(is_known).map_or(0, |last| last + 1)
    }
}
