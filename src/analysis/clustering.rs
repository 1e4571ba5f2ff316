//! Orders observations so that similar ones are adjacent: the leaves of an average-linkage tree.

use crate::host::threads::prelude::*;

/// The tree's cost grows with the square of this. Further observations go beside their nearest
/// leaf.
const MAX_LEAVES: usize = if cfg!(test) { 60 } else { 1500 };

/// The root mean square difference over the features that both have. NaN is missing.
fn distance(a: &[f32], b: &[f32]) -> f32 {
    let mut sum = 0.0;
    let mut count = 0.0;
    for gap in a.iter().zip(b).map(|(a, b)| a - b) {
        sum += if gap.is_nan() { 0.0 } else { gap * gap };
        count += if gap.is_nan() { 0.0 } else { 1.0 };
    }
    // Features lie between 0 and 1, so 1 is the largest distance. It stands for none in common.
    if count > 0.0 { (sum / count).sqrt() } else { 1.0 }
}

pub struct Dendrogram {
    /// The leaves from left to right.
    pub order: Vec<usize>,
    /// For each merge, from first to last: the index in `order` at which its two clusters meet.
    merge_boundaries: Vec<usize>,
}

impl Dendrogram {
    pub fn new(count: usize, distance: impl Fn(usize, usize) -> f32 + Sync) -> Self {
        let distances_from =
            |a: usize| (a + 1..count).map(|b| distance(a, b)).collect::<Vec<f32>>();
        let mut distances: Vec<f32> =
            (0..count).into_par_iter().flat_map_iter(distances_from).collect();
        let linkage = kodama::linkage(&mut distances, count, kodama::Method::Average);

        // Each cluster's leaves in order, indexed as kodama numbers the clusters.
        let mut clusters: Vec<Vec<usize>> = (0..count).map(|leaf| vec![leaf]).collect();
        // For each merge, the two leaves that it made neighbours.
        let mut joined_leaves = Vec::new();
        for step in linkage.steps() {
            let mut first = std::mem::take(&mut clusters[step.cluster1]);
            let mut second = std::mem::take(&mut clusters[step.cluster2]);
            orient_nearest_ends(&mut first, &mut second, &distance);
            joined_leaves.push([first[first.len() - 1], second[0]]);
            first.extend(second);
            clusters.push(first);
        }
        let order = clusters.pop().unwrap_or_default();
        let mut index_of = vec![0; count];
        for (index, &leaf) in order.iter().enumerate() {
            index_of[leaf] = index;
        }
        let merge_boundaries =
            joined_leaves.into_iter().map(|[a, b]| index_of[a].max(index_of[b])).collect();
        Self { order, merge_boundaries }
    }

    /// The leaves of each cluster, after undoing the last merges to leave `cluster_count` of them.
    pub fn cut(&self, cluster_count: usize) -> impl Iterator<Item = &[usize]> {
        let undone = self.merge_boundaries.iter().rev().take(cluster_count - 1);
        let mut edges: Vec<usize> = undone.copied().chain([0, self.order.len()]).collect();
        edges.sort_unstable();
        (1..edges.len()).map(move |index| &self.order[edges[index - 1]..edges[index]])
    }
}

/// Reverses either cluster as needed, so that the end of `first` and the start of `second` are the
/// nearest of their four pairs of ends.
fn orient_nearest_ends(
    first: &mut [usize],
    second: &mut [usize],
    distance: impl Fn(usize, usize) -> f32,
) {
    let gap = |&(reverse_first, reverse_second): &(bool, bool)| {
        let end_of_first = if reverse_first { first[0] } else { first[first.len() - 1] };
        let start_of_second = if reverse_second { second[second.len() - 1] } else { second[0] };
        distance(end_of_first, start_of_second)
    };
    let choices = [(false, false), (false, true), (true, false), (true, true)];
    let best = choices.into_iter().min_by(|a, b| gap(a).total_cmp(&gap(b)));
    let (reverse_first, reverse_second) = best.unwrap_or_default();
    if reverse_first {
        first.reverse();
    }
    if reverse_second {
        second.reverse();
    }
}

/// The indices of the observations, with similar ones adjacent. `features` has a row for each
/// observation, with values from 0 to 1.
pub fn cluster_order(features: &[Vec<f32>]) -> Vec<usize> {
    let leaf_count = features.len().min(MAX_LEAVES);
    let leaves: Vec<&[f32]> =
        (0..leaf_count).map(|leaf| &features[leaf * features.len() / leaf_count][..]).collect();
    let leaf_order = Dendrogram::new(leaf_count, |a, b| distance(leaves[a], leaves[b])).order;
    if leaf_count == features.len() {
        return leaf_order;
    }
    // The index of the nearest leaf, then the distance to it. The bits of a float that is not
    // negative sort as the float does.
    let sort_key = |row: &Vec<f32>| {
        let distances = leaf_order.iter().map(|&leaf| distance(row, leaves[leaf]).to_bits());
        distances.enumerate().min_by_key(|&(_, bits)| bits)
    };
    let sort_keys: Vec<_> = features.par_iter().map(sort_key).collect();
    let mut order: Vec<usize> = (0..features.len()).collect();
    order.sort_by_key(|&row| sort_keys[row]);
    order
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shuffled_groups_come_out_whole_with_few_rows_or_many() {
        for count in [1, 30, 250] {
            let group = |row: usize| row * row % 7;
            let noise =
                |row: usize, feature: usize| (row * 31 + feature * 17) as f32 % 10.0 / 100.0;
            let features: Vec<Vec<f32>> = (0..count)
                .map(|row| {
                    (0..7).map(|f| f32::from(f == group(row)) * 0.8 + noise(row, f)).collect()
                })
                .collect();
            let mut order = cluster_order(&features);
            let mut groups: Vec<usize> = order.iter().map(|&row| group(row)).collect();
            groups.dedup();
            order.sort_unstable();
            assert!(groups.len() == count.min(4) && order.into_iter().eq(0..count), "{groups:?}");
        }
    }
}
