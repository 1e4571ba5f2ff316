//! How good a guess is, with the reasons against it.

/// A factor above this is too small a doubt to mention.
const MAX_STATED_FACTOR: f64 = 0.8;

/// From 0 to 1: the product of a factor for each piece of evidence.
#[derive(Clone, Debug)]
pub struct Score {
    pub value: f64,
    /// Each reads on from "but".
    pub doubts: Vec<String>,
}

impl Score {
    pub fn new(value: f64) -> Self {
        Self { value, doubts: Vec::new() }
    }

    /// Applies a factor that needs no explanation.
    pub fn scale(&mut self, factor: f64) {
        self.value *= factor;
    }

    pub fn doubt(&mut self, factor: f64, reason: impl Into<String>) {
        self.value *= factor;
        if factor <= MAX_STATED_FACTOR {
            self.doubts.push(reason.into());
        }
    }

    pub fn include(&mut self, part: &Self) {
        self.value *= part.value;
        self.doubts.extend_from_slice(&part.doubts);
    }
}

/// A choice with its score.
#[derive(Clone, Debug)]
pub struct Scored<T> {
    pub choice: T,
    pub score: Score,
}

impl<T> Scored<T> {
    /// What the user has named needs no evidence.
    pub fn certain(choice: T) -> Self {
        Self { choice, score: Score::new(1.0) }
    }
}

/// The best few that score above zero. Equal ones keep their order.
pub fn best<T>(candidates: impl IntoIterator<Item = Scored<T>>, count: usize) -> Vec<Scored<T>> {
    let mut ranked: Vec<_> =
        candidates.into_iter().filter(|candidate| candidate.score.value > 0.0).collect();
    ranked.sort_by(|a, b| b.score.value.total_cmp(&a.score.value));
    ranked.truncate(count);
    ranked
}
