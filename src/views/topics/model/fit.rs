//! The coopetition model in one window: each topic's powers, and whether chance would give them.
//!
//! Single letters are the paper's: `i`, `j` and `h` are topics, `p` is their share of all posts,
//! `m` their share of a group's posts, and `theta` the similarity of two topics.

use nalgebra::{DMatrix, DVector};

use super::series::Bin;
use super::stepwise::{Quality, Regression, Solution};

/// The number of refits to shuffled residuals in the test against chance.
const SHUFFLES: usize = 39;
/// The largest p-value of a power that is beyond chance. Noise alone passes this often.
pub const SIGNIFICANCE_LEVEL: f64 = 0.05;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Powers {
    pub competition: f64,
    pub cooperation: f64,
}

impl Powers {
    /// Positive for a cooperative topic, and negative for a competitive one.
    pub fn net(self) -> f64 {
        self.cooperation - self.competition
    }

    fn sum(parts: &[Self]) -> Self {
        parts.iter().fold(Self::default(), |sum, part| Self {
            competition: sum.competition + part.competition,
            cooperation: sum.cooperation + part.cooperation,
        })
    }
}

/// The result for one topic in one window.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Fit {
    pub powers: Powers,
    /// Each group's part of `powers`.
    pub groups: Vec<Powers>,
    pub is_beyond_chance: bool,
    pub term_count: usize,
    pub quality: Quality,
}

/// Consecutive bins. Each is explained by the one before it, so the first is only a predictor and
/// the last only a response.
pub struct Window<'a> {
    bins: &'a [Bin],
    /// `p`, by topic and predictor bin.
    shares: Vec<Vec<f64>>,
    /// `m`, by group, topic and predictor bin.
    coverage: Vec<Vec<Vec<f64>>>,
    /// `theta`, by two topics and predictor bin.
    similarity: Vec<Vec<Vec<f64>>>,
}

/// How many terms of each family equation 2 has. They come in this order, and within a family
/// they are ordered by group.
#[derive(Clone, Copy)]
struct TermCounts {
    competition_recruitment: usize,
    cooperation_recruitment: usize,
    competition_distraction: usize,
    cooperation_distraction: usize,
    groups: usize,
}

impl TermCounts {
    fn new(topics: usize, groups: usize) -> Self {
        let others = topics - 1;
        let ordered_pairs = others * others.saturating_sub(1);
        Self {
            competition_recruitment: others * groups,
            cooperation_recruitment: ordered_pairs * groups,
            competition_distraction: others * groups,
            cooperation_distraction: ordered_pairs * groups / 2,
            groups,
        }
    }

    fn family_sizes(self) -> [usize; 4] {
        [
            self.competition_recruitment,
            self.cooperation_recruitment,
            self.competition_distraction,
            self.cooperation_distraction,
        ]
    }

    /// A power is the share of the variance that recruitment terms explain. Distraction terms are
    /// fitted, but are part of no power.
    fn powers_by_group(self, solution: &Solution) -> Vec<Powers> {
        let mut powers = vec![Powers::default(); self.groups];
        for term in solution.terms.iter().filter(|term| term.coefficient > 0.0) {
            match term.index.checked_sub(self.competition_recruitment) {
                None => {
                    let group = term.index * self.groups / self.competition_recruitment;
                    powers[group].competition += term.explained_share;
                }
                Some(index) if index < self.cooperation_recruitment => {
                    let group = index * self.groups / self.cooperation_recruitment;
                    powers[group].cooperation += term.explained_share;
                }
                Some(_) => {}
            }
        }
        powers
    }
}

impl<'a> Window<'a> {
    pub fn new(bins: &'a [Bin]) -> Self {
        let topics = || 0..bins[0].counts.len();
        let groups = 0..bins[0].coverage.len();
        let predictors = &bins[..bins.len() - 1];
        let series = |value: &dyn Fn(&Bin) -> f64| predictors.iter().map(value).collect::<Vec<_>>();

        // Centred and of length 1, so that the dot product of two is their correlation.
        let standardise = |topic: usize| {
            let counts = bins[1..].iter().map(|bin| bin.counts[topic]);
            let counts = DVector::from_iterator(predictors.len(), counts);
            counts.add_scalar(-counts.mean()).try_normalize(1e-9).unwrap_or(counts * 0.0)
        };
        let standardised: Vec<_> = topics().map(standardise).collect();
        let similarity = |a: usize, b: usize| {
            let correlation = standardised[a].dot(&standardised[b]).max(0.0);
            series(&|bin| correlation * bin.word_similarity(a, b))
        };
        let coverage = |group: usize, topic: usize| series(&|bin| bin.coverage[group][topic]);
        Self {
            bins,
            shares: topics().map(|topic| series(&|bin| bin.shares[topic])).collect(),
            coverage: groups
                .map(|group| topics().map(|topic| coverage(group, topic)).collect())
                .collect(),
            similarity: topics().map(|a| topics().map(|b| similarity(a, b)).collect()).collect(),
        }
    }

    /// The mean `theta`, by two topics.
    pub fn mean_similarity(&self) -> Vec<Vec<f64>> {
        let mean = |series: &Vec<f64>| series.iter().sum::<f64>() / series.len() as f64;
        self.similarity.iter().map(|row| row.iter().map(mean).collect()).collect()
    }

    /// The terms of equation 2 for topic `i`: a row for each predictor bin, and a column for each
    /// term. Distractions are negated, so that all coefficients are expected to be positive.
    fn terms(&self, i: usize, counts: TermCounts) -> DMatrix<f64> {
        let p = &self.shares;
        let theta = &self.similarity;
        let others = || (0..p.len()).filter(move |&j| j != i);
        let pairs =
            || others().flat_map(|j| others().filter(move |&h| h != j).map(move |h| (j, h)));

        let row_count = self.bins.len() - 1;
        let column_count: usize = counts.family_sizes().iter().sum();
        let mut values = Vec::with_capacity(row_count * column_count);
        for m in &self.coverage {
            for j in others() {
                values.extend(competition_term(1.0, &m[i], &p[j]));
            }
        }
        for m in &self.coverage {
            for (j, h) in pairs() {
                values.extend(cooperation_term(1.0, [&m[i], &m[j]], &theta[i][j], &p[h]));
            }
        }
        for m in &self.coverage {
            for j in others() {
                values.extend(competition_term(-1.0, &p[i], &m[j]));
            }
        }
        for m in &self.coverage {
            for (j, h) in pairs().filter(|(j, h)| j < h) {
                values.extend(cooperation_term(-1.0, [&m[j], &m[h]], &theta[j][h], &p[i]));
            }
        }
        DMatrix::from_vec(row_count, column_count, values)
    }

    /// Without a seed, the test against chance is left out.
    pub fn fit(&self, topic: usize, entry_level: f64, seed: Option<u64>) -> Fit {
        let counts = TermCounts::new(self.shares.len(), self.coverage.len());
        let mut regression = Regression::new(
            self.shares[topic].clone().into(),
            self.terms(topic, counts),
            counts.family_sizes().into(),
            entry_level,
        );
        let response = self.bins[1..].iter().map(|bin| bin.shares[topic]);
        let response = DVector::from_iterator(self.bins.len() - 1, response);
        let solution = regression.solve(&response);
        let quality = regression.quality(&response, &solution);

        let groups = counts.powers_by_group(&solution);
        let powers = Powers::sum(&groups);
        let strength = powers.net().abs();
        let is_beyond_chance = strength > 0.0
            && seed.is_some_and(|seed| {
                passes_shuffle_test(&mut regression, &response, counts, strength, seed)
            });
        Fit { powers, groups, is_beyond_chance, term_count: solution.terms.len(), quality }
    }
}

/// `sign * a * b` in each bin.
fn competition_term(sign: f64, a: &[f64], b: &[f64]) -> impl Iterator<Item = f64> {
    a.iter().zip(b).map(move |(a, b)| sign * a * b)
}

/// `sign * (a + b) * theta * p` in each bin, where `a` and `b` are the coverage of two topics.
fn cooperation_term(
    sign: f64,
    [a, b]: [&[f64]; 2],
    theta: &[f64],
    p: &[f64],
) -> impl Iterator<Item = f64> {
    let factors = a.iter().zip(b).zip(theta).zip(p);
    factors.map(move |(((a, b), theta), p)| sign * (a + b) * theta * p)
}

/// A permutation test: whether refits to shuffled residuals seldom give a net power this strong.
fn passes_shuffle_test(
    regression: &mut Regression,
    response: &DVector<f64>,
    counts: TermCounts,
    strength: f64,
    seed: u64,
) -> bool {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut residuals = regression.residuals(response);
    let baseline = response - &residuals;
    // The p-value is (1 + as_strong) / (SHUFFLES + 1), so the refits stop once it is too high.
    let max_as_strong = (SIGNIFICANCE_LEVEL * (SHUFFLES + 1) as f64).round() as usize - 1;
    let mut as_strong = 0;
    for _ in 0..SHUFFLES {
        random.shuffle(residuals.as_mut_slice());
        let solution = regression.solve(&(&baseline + &residuals));
        if Powers::sum(&counts.powers_by_group(&solution)).net().abs() >= strength {
            as_strong += 1;
            if as_strong > max_as_strong {
                return false;
            }
        }
    }
    true
}
