//! Groups of similar scanpaths, and outliers.

use crate::analysis::Tree;

const MOST_GROUPS: usize = 8;
/// Below this mean silhouette, a division says no more than chance (Kaufman and Rousseeuw).
const LEAST_SILHOUETTE: f32 = 0.25;
/// An outlier's nearest neighbours lie this many robust standard deviations further than is
/// usual, and at least this much further.
const OUTLYING: f32 = 3.5;
const LEAST_GAP: f32 = 0.15;
const NEIGHBOURS: usize = 2;
const LEAST_TO_JUDGE: usize = 5;

#[derive(Default)]
pub struct Groups {
    /// Similar ones together, and outliers last.
    pub order: Vec<usize>,
    /// As they come in that order. None at all, unless they are distinct.
    pub members: Vec<Vec<usize>>,
    pub outliers: Vec<usize>,
    pub of: Vec<Option<usize>>,
}

fn median(mut values: Vec<f32>) -> f32 {
    let middle = values.len() / 2;
    *values.select_nth_unstable_by(middle, f32::total_cmp).1
}

impl Groups {
    pub fn find(count: usize, distance: impl Fn(usize, usize) -> f32 + Sync) -> Self {
        let mut outliers = outliers(count, &distance);
        let rest: Vec<usize> = (0..count).filter(|one| !outliers.contains(one)).collect();
        let tree = Tree::new(rest.len(), |a, b| distance(rest[a], rest[b]));
        let cuts = (2..=MOST_GROUPS.min(rest.len() / 2)).map(|groups| {
            let cut: Vec<Vec<usize>> =
                tree.cut(groups).map(|run| run.iter().map(|&at| rest[at]).collect()).collect();
            (silhouette(&cut, &distance), cut)
        });
        let best = cuts
            .filter(|(score, _)| *score >= LEAST_SILHOUETTE)
            .reduce(|best, next| if next.0 > best.0 { next } else { best });
        let (alone, mut members): (Vec<_>, Vec<_>) =
            best.into_iter().flat_map(|(_, cut)| cut).partition(|group| group.len() == 1);
        // Any one can be cut from a crowd. That says something only where the others form groups.
        if members.len() < 2 {
            members.clear()
        } else {
            outliers.extend(alone.into_iter().flatten())
        }
        let mut of = vec![None; count];
        members
            .iter()
            .enumerate()
            .for_each(|(group, members)| members.iter().for_each(|&one| of[one] = Some(group)));
        let order = tree
            .order
            .iter()
            .map(|&at| rest[at])
            .filter(|one| !outliers.contains(one))
            .chain(outliers.iter().copied())
            .collect();
        Self { order, members, outliers, of }
    }

    pub fn name(group: usize) -> String {
        format!("Group {}", char::from(b'A' + group as u8))
    }

    pub fn tag(&self, one: usize) -> Option<String> {
        self.of[one].map(Self::name).or(self.outliers.contains(&one).then(|| "Outlier".into()))
    }
}

fn outliers(count: usize, distance: &impl Fn(usize, usize) -> f32) -> Vec<usize> {
    if count < LEAST_TO_JUDGE {
        return Vec::new();
    }
    let remoteness = |one: usize| {
        let mut distances: Vec<f32> =
            (0..count).filter(|&other| other != one).map(|other| distance(one, other)).collect();
        distances.select_nth_unstable_by(NEIGHBOURS, f32::total_cmp).0.iter().sum::<f32>()
            / NEIGHBOURS as f32
    };
    let remote: Vec<f32> = (0..count).map(remoteness).collect();
    let usual = median(remote.clone());
    // The factor makes the median deviation a standard deviation, for normal data.
    let deviation = 1.4826 * median(remote.iter().map(|remote| (remote - usual).abs()).collect());
    (0..count).filter(|&one| remote[one] - usual > (OUTLYING * deviation).max(LEAST_GAP)).collect()
}

/// How much nearer each one is to its own group than to the next, from -1 to 1.
fn silhouette(groups: &[Vec<usize>], distance: &impl Fn(usize, usize) -> f32) -> f32 {
    let of_one = |own: &[usize], one: usize| {
        let sum = |group: &[usize]| group.iter().map(|&other| distance(one, other)).sum::<f32>();
        let within = sum(own) / (own.len() - 1) as f32;
        let next = groups
            .iter()
            .filter(|group| group[0] != own[0])
            .map(|group| sum(group) / group.len() as f32)
            .fold(f32::INFINITY, f32::min);
        (next - within) / next.max(within).max(f32::MIN_POSITIVE)
    };
    let scores = groups
        .iter()
        .filter(|group| group.len() > 1)
        .flat_map(|group| group.iter().map(move |&one| of_one(group, one)));
    scores.sum::<f32>() / groups.iter().map(Vec::len).sum::<usize>() as f32
}
