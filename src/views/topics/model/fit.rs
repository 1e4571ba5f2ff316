//! The coopetition model in one window: each topic's powers, and whether chance would give them.

use nalgebra::{DMatrix, DVector};

use super::series::Bin;
use super::stepwise::{Quality, Regression, Solution};

const REFITS: usize = 39;
/// The largest p-value of a power that is beyond chance, and so the share that chance gives.
pub const CHANCE: f64 = 0.05;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Powers {
    pub competition: f64,
    pub cooperation: f64,
}

impl Powers {
    pub fn net(self) -> f64 {
        self.cooperation - self.competition
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Fit {
    pub powers: Powers,
    pub groups: Vec<Powers>,
    pub is_beyond_chance: bool,
    pub terms: usize,
    pub quality: Quality,
}

/// Some bins in a row. The first is only ever the one before.
pub struct Window<'a> {
    bins: &'a [Bin],
    /// By the bin before: `p` by topic, `m` by group and topic, and `theta` by two topics.
    shares: Vec<Vec<f64>>,
    coverage: Vec<Vec<Vec<f64>>>,
    pub similarity: Vec<Vec<Vec<f64>>>,
}

impl<'a> Window<'a> {
    pub fn new(bins: &'a [Bin]) -> Self {
        let (topics, before) = (0..bins[0].counts.len(), &bins[..bins.len() - 1]);
        let series = |value: &dyn Fn(&Bin) -> f64| before.iter().map(value).collect::<Vec<f64>>();
        let standard = |topic: usize| {
            let counts =
                DVector::from_iterator(before.len(), bins[1..].iter().map(|bin| bin.counts[topic]));
            counts.add_scalar(-counts.mean()).try_normalize(1e-9).unwrap_or(counts * 0.0)
        };
        let standard: Vec<_> = topics.clone().map(standard).collect();
        let similarity = |a: usize, b: usize| {
            let correlation = standard[a].dot(&standard[b]).max(0.0);
            series(&|bin| correlation * bin.likeness(a, b))
        };
        Self {
            bins,
            shares: topics.clone().map(|topic| series(&|bin| bin.shares[topic])).collect(),
            coverage: (0..bins[0].coverage.len())
                .map(|group| {
                    topics.clone().map(|topic| series(&|bin| bin.coverage[group][topic])).collect()
                })
                .collect(),
            similarity: topics
                .clone()
                .map(|a| topics.clone().map(|b| similarity(a, b)).collect())
                .collect(),
        }
    }

    /// The terms of equation 2 for topic `i`, and their families' sizes: competition and
    /// cooperation recruitment, and then the two distractions. Within each, they go by group.
    fn terms(&self, i: usize) -> (DMatrix<f64>, Vec<usize>) {
        let (p, theta, count) = (&self.shares, &self.similarity, self.bins.len() - 1);
        let others = || (0..p.len()).filter(move |&j| j != i);
        let pairs =
            || others().flat_map(|j| others().filter(move |&h| h != j).map(move |h| (j, h)));
        let (singles, doubles) =
            (others().count() * self.coverage.len(), pairs().count() * self.coverage.len());
        let families = vec![singles, doubles, singles, doubles / 2];
        let mut values = Vec::with_capacity(count * families.iter().sum::<usize>());
        let product = |a: &'_ [f64], b: &'_ [f64], sign: f64, values: &mut Vec<f64>| {
            values.extend(a.iter().zip(b).map(|(a, b)| sign * a * b))
        };
        let joint = |m: &[Vec<f64>],
                     a: usize,
                     b: usize,
                     share: &[f64],
                     sign: f64,
                     values: &mut Vec<f64>| {
            values.extend(
                m[a].iter()
                    .zip(&m[b])
                    .zip(&theta[a][b])
                    .zip(share)
                    .map(|(((a, b), theta), share)| sign * (a + b) * theta * share),
            )
        };
        for m in &self.coverage {
            others().for_each(|j| product(&m[i], &p[j], 1.0, &mut values));
        }
        for m in &self.coverage {
            pairs().for_each(|(j, h)| joint(m, i, j, &p[h], 1.0, &mut values));
        }
        for m in &self.coverage {
            others().for_each(|j| product(&p[i], &m[j], -1.0, &mut values));
        }
        for m in &self.coverage {
            pairs()
                .filter(|(j, h)| j < h)
                .for_each(|(j, h)| joint(m, j, h, &p[i], -1.0, &mut values));
        }
        (DMatrix::from_vec(count, values.len() / count, values), families)
    }

    /// Without a seed, the test against chance is left out.
    pub fn fit(&self, topic: usize, entry: f64, seed: Option<u64>) -> Fit {
        let (terms, families) = self.terms(topic);
        let (competing, cooperating, groups) = (families[0], families[1], self.coverage.len());
        let by_group = |solution: &Solution| {
            let mut powers = vec![Powers::default(); groups];
            for &(term, _, share) in
                solution.terms.iter().filter(|(_, coefficient, _)| *coefficient > 0.0)
            {
                match term.checked_sub(competing) {
                    None => powers[term * groups / competing].competition += share,
                    Some(term) if term < cooperating => {
                        powers[term * groups / cooperating].cooperation += share
                    }
                    Some(_) => {}
                }
            }
            powers
        };
        let total = |groups: &[Powers]| {
            groups.iter().fold(Powers::default(), |sum, group| Powers {
                competition: sum.competition + group.competition,
                cooperation: sum.cooperation + group.cooperation,
            })
        };
        let mut regression =
            Regression::new(self.shares[topic].clone().into(), terms, families, entry);
        let response = DVector::from_iterator(
            self.bins.len() - 1,
            self.bins[1..].iter().map(|bin| bin.shares[topic]),
        );
        let solution = regression.solve(&response);
        let (groups, quality) = (by_group(&solution), regression.quality(&response, &solution));
        let power = total(&groups).net().abs();

        let is_beyond_chance = power > 0.0
            && seed.is_some_and(|seed| {
                let (mut random, mut residuals) =
                    (fastrand::Rng::with_seed(seed), regression.residuals(&response));
                let carried = &response - &residuals;
                let is_as_large = |_: &usize| {
                    random.shuffle(residuals.as_mut_slice());
                    total(&by_group(&regression.solve(&(&carried + &residuals)))).net().abs()
                        >= power
                };
                // p is (1 + those as large) / (refits + 1), so the refits can stop once it is too high.
                let allowed = (CHANCE * (REFITS + 1) as f64).round() as usize - 1;
                (0..REFITS).filter(is_as_large).nth(allowed).is_none()
            });
        Fit {
            powers: total(&groups),
            groups,
            is_beyond_chance,
            terms: solution.terms.len(),
            quality,
        }
    }
}
