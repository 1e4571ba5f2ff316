//! Finds the topics of counted data that are totals of the others, which stacking would count twice.

use crate::input::Diagnostics;
use crate::input::names::is_total_label;
use crate::wording::{format_list, quoted};

/// A total differs from the sum of its parts by up to this share, through rounding or a part that
/// the table lacks.
const TOLERANCE: f64 = 0.02;

/// Removes from `topics`, which are in order of size, those that are named as totals and are as
/// large as the others together. Warns if only one of those signs holds.
pub fn remove_totals(
    topics: &mut Vec<usize>,
    names: &[String],
    sizes: &[u64],
    diagnostics: &mut Diagnostics,
) {
    let (labelled, parts): (Vec<usize>, Vec<usize>) =
        topics.iter().partition(|&&topic| is_total_label(&names[topic]));
    if parts.len() < 2 {
        return;
    }
    let size = |topic: usize| sizes[topic] as f64;
    let sum: f64 = parts.iter().map(|&topic| size(topic)).sum();
    let totals: Vec<usize> = labelled
        .iter()
        .copied()
        .filter(|&topic| (size(topic) / sum - 1.0).abs() < TOLERANCE)
        .collect();
    if !totals.is_empty() {
        topics.retain(|topic| !totals.contains(topic));
        let totals: Vec<String> = totals.iter().map(|&topic| quoted(&names[topic])).collect();
        diagnostics.warn(format!(
            "Left out because it is the total of the other topics: {}.",
            format_list(&totals, 3)
        ));
        return;
    }
    let largest = topics[0];
    // Among few topics, one can be half of all by chance.
    let is_sum = parts.len() > 4 && (2.0 * size(largest) / sum - 1.0).abs() < 0.001;
    // In a longer name, such as "2014 World Cup", the word means something else.
    let is_named_total = labelled.contains(&largest) && names[largest].split(' ').count() <= 2;
    if is_named_total || is_sum {
        diagnostics.warn(format!(
            "{} may be a total, which the river would count on top of its parts. --where or \
             --series can leave it out.",
            quoted(&names[largest])
        ));
    }
}
