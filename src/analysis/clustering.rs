//! Orders things so that similar ones stand together: the leaves of an average-linkage tree.

use crate::host::threads::prelude::*;

/// The tree's cost grows with the square of this. Any others join their nearest leaf.
const MOST_LEAVES: usize = if cfg!(test) { 60 } else { 1500 };

/// The root mean square difference over the features that both have. NaN is missing.
fn distance(a: &[f32], b: &[f32]) -> f32 {
    let (mut sum, mut count) = (0.0, 0.0);
    for gap in a.iter().zip(b).map(|(a, b)| a - b) {
        sum += if gap.is_nan() { 0.0 } else { gap * gap };
        count += if gap.is_nan() { 0.0 } else { 1.0 };
    }
    // Features lie between 0 and 1, so things with none in common are as far apart as any.
    if count > 0.0 { (sum / count).sqrt() } else { 1.0 }
}

pub struct Tree {
    pub order: Vec<usize>,
    /// For each join, the last made last: the place in the order at which its two parts meet.
    joins: Vec<usize>,
}

impl Tree {
    pub fn new(count: usize, distance: impl Fn(usize, usize) -> f32 + Sync) -> Self {
        let from_leaf = |a: usize| (a + 1..count).map(|b| distance(a, b)).collect::<Vec<f32>>();
        let mut distances: Vec<f32> = (0..count).into_par_iter().flat_map_iter(from_leaf).collect();
        let tree = kodama::linkage(&mut distances, count, kodama::Method::Average);
        let (mut runs, mut seams): (Vec<Vec<usize>>, Vec<_>) =
            ((0..count).map(|leaf| vec![leaf]).collect(), Vec::new());
        for step in tree.steps() {
            let [mut first, mut second] =
                [step.cluster1, step.cluster2].map(|cluster| std::mem::take(&mut runs[cluster]));
            // Each run may be read either way. They are joined where their ends are nearest.
            let end = |run: &[usize], is_last: bool| run[if is_last { run.len() - 1 } else { 0 }];
            let gap = |&(a, b): &(bool, bool)| distance(end(&first, !a), end(&second, b));
            let turns = [(false, false), (false, true), (true, false), (true, true)]
                .into_iter()
                .min_by(|a, b| gap(a).total_cmp(&gap(b)));
            let (turns_first, turns_second) = turns.unwrap_or_default();
            [(&mut first, turns_first), (&mut second, turns_second)]
                .into_iter()
                .filter(|(_, turns)| *turns)
                .for_each(|(run, _)| run.reverse());
            seams.push([end(&first, true), second[0]]);
            first.extend(second);
            runs.push(first);
        }
        let (order, mut places) = (runs.pop().unwrap_or_default(), vec![0; count]);
        order.iter().enumerate().for_each(|(place, &leaf)| places[leaf] = place);
        Self { order, joins: seams.into_iter().map(|[a, b]| places[a].max(places[b])).collect() }
    }

    /// The clusters that are left when the last joins are undone.
    pub fn cut(&self, clusters: usize) -> impl Iterator<Item = &[usize]> {
        let mut edges: Vec<usize> = self
            .joins
            .iter()
            .rev()
            .take(clusters - 1)
            .copied()
            .chain([0, self.order.len()])
            .collect();
        edges.sort_unstable();
        (1..edges.len()).map(move |at| &self.order[edges[at - 1]..edges[at]])
    }
}

/// `features` has a row for each thing, with values from 0 to 1.
pub fn cluster_order(features: &[Vec<f32>]) -> Vec<usize> {
    let count = features.len().min(MOST_LEAVES);
    let leaves: Vec<&[f32]> =
        (0..count).map(|leaf| &features[leaf * features.len() / count][..]).collect();
    let in_order = Tree::new(count, |a, b| distance(leaves[a], leaves[b])).order;
    if count == features.len() {
        return in_order;
    }
    let nearest = |thing: &Vec<f32>| {
        in_order
            .iter()
            .map(|&leaf| distance(thing, leaves[leaf]).to_bits())
            .enumerate()
            .min_by_key(|&(_, gap)| gap)
    };
    let places: Vec<_> = features.par_iter().map(nearest).collect();
    let mut order: Vec<usize> = (0..features.len()).collect();
    order.sort_by_key(|&thing| places[thing]);
    order
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shuffled_groups_come_out_whole_with_few_things_or_many() {
        for count in [1, 30, 250] {
            let group = |thing: usize| thing * thing % 7;
            let noise =
                |thing: usize, feature: usize| (thing * 31 + feature * 17) as f32 % 10.0 / 100.0;
            let features: Vec<Vec<f32>> = (0..count)
                .map(|thing| {
                    (0..7).map(|f| f32::from(f == group(thing)) * 0.8 + noise(thing, f)).collect()
                })
                .collect();
            let mut order = cluster_order(&features);
            let mut groups: Vec<usize> = order.iter().map(|&thing| group(thing)).collect();
            groups.dedup();
            order.sort_unstable();
            assert!(groups.len() == count.min(4) && order.into_iter().eq(0..count), "{groups:?}");
        }
    }
}
