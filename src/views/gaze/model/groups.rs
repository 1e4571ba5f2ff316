//! Clusters the scanpaths into groups, and finds outliers.

use crate::analysis::Dendrogram;

const MAX_GROUPS: usize = 8;
/// Below this mean silhouette, a clustering is no better than chance (Kaufman and Rousseeuw).
const MIN_SILHOUETTE: f32 = 0.25;
/// A scanpath's isolation is its mean distance to this many nearest neighbours.
const NEIGHBOURS: usize = 2;
/// An outlier's isolation exceeds the median by this many robust standard deviations, and by at
/// least `MIN_OUTLIER_GAP`.
const OUTLIER_DEVIATIONS: f32 = 3.5;
const MIN_OUTLIER_GAP: f32 = 0.15;
const MIN_SCANPATHS_FOR_OUTLIERS: usize = 5;
/// Turns the median absolute deviation of normal data into its standard deviation.
const MAD_TO_DEVIATION: f32 = 1.4826;

#[derive(Default)]
pub struct Groups {
    /// All scanpaths, with similar ones together and outliers last.
    pub order: Vec<usize>,
    /// The scanpaths of each group, as they come in `order`. Empty if no groups are distinct.
    pub members: Vec<Vec<usize>>,
    pub outliers: Vec<usize>,
    /// The group of each scanpath.
    pub group_of: Vec<Option<usize>>,
}

impl Groups {
    pub fn find(count: usize, distance: impl Fn(usize, usize) -> f32 + Sync) -> Self {
        let mut outliers = find_outliers(count, &distance);
        let inliers: Vec<usize> = (0..count).filter(|index| !outliers.contains(index)).collect();
        let tree = Dendrogram::new(inliers.len(), |a, b| distance(inliers[a], inliers[b]));

        let (singles, mut members): (Vec<_>, Vec<_>) =
            best_cut(&tree, &inliers, &distance).into_iter().partition(|group| group.len() == 1);
        // A cut can always split one scanpath from the rest. That makes it an outlier only if the
        // rest form several groups.
        if members.len() < 2 {
            members.clear();
        } else {
            outliers.extend(singles.into_iter().flatten());
        }

        let mut group_of = vec![None; count];
        for (group, scanpaths) in members.iter().enumerate() {
            for &scanpath in scanpaths {
                group_of[scanpath] = Some(group);
            }
        }
        let order = tree
            .order
            .iter()
            .map(|&leaf| inliers[leaf])
            .filter(|scanpath| !outliers.contains(scanpath))
            .chain(outliers.iter().copied())
            .collect();
        Self { order, members, outliers, group_of }
    }

    pub fn name(group: usize) -> String {
        format!("Group {}", char::from(b'A' + group as u8))
    }

    /// The name of a scanpath's group, or `Outlier`.
    pub fn label(&self, scanpath: usize) -> Option<String> {
        match self.group_of[scanpath] {
            Some(group) => Some(Self::name(group)),
            None => self.outliers.contains(&scanpath).then(|| "Outlier".into()),
        }
    }
}

/// The groups of the cut with the highest silhouette, or none if no cut is good enough.
/// `scanpaths` are the tree's leaves.
fn best_cut(
    tree: &Dendrogram,
    scanpaths: &[usize],
    distance: &impl Fn(usize, usize) -> f32,
) -> Vec<Vec<usize>> {
    let mut best = Vec::new();
    let mut best_score = f32::NEG_INFINITY;
    for group_count in 2..=MAX_GROUPS.min(scanpaths.len() / 2) {
        let groups: Vec<Vec<usize>> = tree
            .cut(group_count)
            .map(|leaves| leaves.iter().map(|&leaf| scanpaths[leaf]).collect())
            .collect();
        let score = mean_silhouette(&groups, distance);
        if score >= MIN_SILHOUETTE && score > best_score {
            best = groups;
            best_score = score;
        }
    }
    best
}

fn find_outliers(count: usize, distance: &impl Fn(usize, usize) -> f32) -> Vec<usize> {
    if count < MIN_SCANPATHS_FOR_OUTLIERS {
        return Vec::new();
    }
    let isolation = |scanpath: usize| {
        let others = (0..count).filter(|&other| other != scanpath);
        let mut distances: Vec<f32> = others.map(|other| distance(scanpath, other)).collect();
        let (nearest, ..) = distances.select_nth_unstable_by(NEIGHBOURS, f32::total_cmp);
        nearest.iter().sum::<f32>() / NEIGHBOURS as f32
    };
    let isolations: Vec<f32> = (0..count).map(isolation).collect();
    let typical = median(isolations.clone());
    let deviations = isolations.iter().map(|isolation| (isolation - typical).abs()).collect();
    let standard_deviation = MAD_TO_DEVIATION * median(deviations);
    let threshold = (OUTLIER_DEVIATIONS * standard_deviation).max(MIN_OUTLIER_GAP);
    (0..count).filter(|&scanpath| isolations[scanpath] - typical > threshold).collect()
}

fn median(mut values: Vec<f32>) -> f32 {
    let middle = values.len() / 2;
    let (_, median, _) = values.select_nth_unstable_by(middle, f32::total_cmp);
    *median
}

/// How much nearer scanpaths are to their own group than to the next, from -1 to 1. One that is
/// alone in its group scores 0.
fn mean_silhouette(groups: &[Vec<usize>], distance: &impl Fn(usize, usize) -> f32) -> f32 {
    let silhouette = |own_group: &[usize], scanpath: usize| {
        let total_distance =
            |group: &[usize]| group.iter().map(|&other| distance(scanpath, other)).sum::<f32>();
        let to_own = total_distance(own_group) / (own_group.len() - 1) as f32;
        let to_next = groups
            .iter()
            .filter(|group| group[0] != own_group[0])
            .map(|group| total_distance(group) / group.len() as f32)
            .fold(f32::INFINITY, f32::min);
        (to_next - to_own) / to_next.max(to_own).max(f32::MIN_POSITIVE)
    };
    let scores = groups
        .iter()
        .filter(|group| group.len() > 1)
        .flat_map(|group| group.iter().map(move |&scanpath| silhouette(group, scanpath)));
    scores.sum::<f32>() / groups.iter().map(Vec::len).sum::<usize>() as f32
}
