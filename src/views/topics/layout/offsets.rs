//! Places the strips of one side by the paper's equations 3 and 4, as a quadratic programme.
//!
//! The strips of a step touch each other in a fixed order, so each step has one unknown: the offset
//! of its stack from the gap. All lengths are in heights of the tallest stack.

use clarabel::algebra::CscMatrix;
use clarabel::solver::{DefaultSettings, DefaultSolver, IPSolver, SolverStatus, SupportedConeT};

/// The weights of the two sums of equation 3.
const WIGGLE_WEIGHT: f64 = 1.0;
const SYMMETRY_WEIGHT: f64 = 20.0;
/// Pulls a stack that nothing else constrains towards the gap.
const GAP_WEIGHT: f64 = 0.05;
/// How far from the gap a stack may reach. It is above 1 to leave the tallest some room to move.
pub const MAX_REACH: f64 = 1.12;

/// In equation 4, a strip swings by this share of the height that joins or leaves its stack.
const ENHANCEMENT: f64 = 0.5;
/// Equation 4 applies to strips of at least this height.
const LARGE_HEIGHT: f64 = 0.3;
/// The cost of missing equation 4. It is so high that only `MAX_REACH` can force a miss.
const SLACK_COST: f64 = 1000.0;

#[derive(Clone, Copy)]
pub struct StackedStrip {
    pub topic: usize,
    pub height: f64,
}

/// One step's strips, from the gap outwards.
pub type Stack = Vec<StackedStrip>;

pub fn height(stack: &Stack) -> f64 {
    stack.iter().map(|strip| strip.height).sum()
}

/// The distance of each strip's middle from the base of its stack.
fn middles(stack: &Stack) -> Vec<f64> {
    let mut middles = Vec::with_capacity(stack.len());
    let mut base = 0.0;
    for strip in stack {
        middles.push(base + strip.height / 2.0);
        base += strip.height;
    }
    middles
}

/// A strip that is in the stacks of two consecutive steps.
struct ContinuingStrip {
    /// The lesser of its two heights.
    height: f64,
    /// How far its middle moves outwards within the stack.
    shift: f64,
}

fn continuing_strips([before, after]: &[Stack; 2]) -> Vec<ContinuingStrip> {
    let middles_after = middles(after);
    let continuing = |(strip, middle_before): (&StackedStrip, f64)| {
        let index = after.iter().position(|other| other.topic == strip.topic)?;
        Some(ContinuingStrip {
            height: strip.height.min(after[index].height),
            shift: middles_after[index] - middle_before,
        })
    };
    before.iter().zip(middles(before)).filter_map(continuing).collect()
}

/// Equation 4: a large strip swings towards large ones that join it, and away from those that
/// leave. Returns the change of the stack's offset that makes it do so.
fn enhancement(pair: &[Stack; 2]) -> Option<f64> {
    let large_height_only_in = |stack: &Stack, other: &Stack| {
        stack
            .iter()
            .filter(|strip| strip.height >= LARGE_HEIGHT)
            .filter(|strip| other.iter().all(|other| other.topic != strip.topic))
            .map(|strip| strip.height)
            .sum::<f64>()
    };
    let [before, after] = pair;
    let leaving = large_height_only_in(before, after);
    let joining = large_height_only_in(after, before);
    let swing = ENHANCEMENT * (leaving - joining);
    let largest =
        continuing_strips(pair).into_iter().max_by(|a, b| a.height.total_cmp(&b.height))?;
    (largest.height >= LARGE_HEIGHT && swing != 0.0).then_some(swing - largest.shift)
}

/// Each stack's offset from the gap. The tallest stack must be at most 1 high.
pub fn solve(stacks: &[Stack], with_enhancement: bool) -> Vec<f64> {
    let mut programme = Programme::new(stacks.len());
    for (step, pair) in stacks.array_windows().enumerate() {
        if pair.iter().any(Vec::is_empty) {
            continue;
        }
        for strip in continuing_strips(pair) {
            programme.penalise_movement(step, strip.shift, WIGGLE_WEIGHT);
        }
        let [mean_before, mean_after] =
            pair.each_ref().map(|stack| middles(stack).iter().sum::<f64>() / stack.len() as f64);
        programme.penalise_movement(step, mean_after - mean_before, SYMMETRY_WEIGHT);
        if with_enhancement && let Some(change) = enhancement(pair) {
            programme.require_change(step, change);
        }
    }

    let max_offsets: Vec<f64> = stacks.iter().map(|stack| MAX_REACH - height(stack)).collect();
    match programme.solve(&max_offsets) {
        Some(unknowns) => {
            unknowns.iter().zip(max_offsets).map(|(offset, max)| offset.min(max).max(0.0)).collect()
        }
        // Offsets of zero are within the bounds too.
        None => vec![0.0; stacks.len()],
    }
}

/// An entry of a sparse matrix: row, column and value. Entries for the same cell are added up.
type Triplet = (usize, usize, f64);

/// Minimises `x'Px / 2 + q'x` under linear constraints. The unknowns `x` are each step's offset,
/// followed by two slack variables for each equation.
struct Programme {
    /// The upper triangle of `P`.
    quadratic: Vec<Triplet>,
    /// `q`.
    linear: Vec<f64>,
    /// The left sides of the constraints, a row for each. The equations come first.
    constraints: Vec<Triplet>,
    /// Their right sides.
    limits: Vec<f64>,
}

impl Programme {
    fn new(step_count: usize) -> Self {
        Self {
            quadratic: (0..step_count).map(|step| (step, step, 2.0 * GAP_WEIGHT)).collect(),
            linear: vec![0.0; step_count],
            constraints: Vec::new(),
            limits: Vec::new(),
        }
    }

    /// Adds the cost `weight * (next offset - offset + shift)^2`.
    fn penalise_movement(&mut self, step: usize, shift: f64, weight: f64) {
        self.quadratic.extend([
            (step, step, 2.0 * weight),
            (step + 1, step + 1, 2.0 * weight),
            (step, step + 1, -2.0 * weight),
        ]);
        self.linear[step] -= 2.0 * weight * shift;
        self.linear[step + 1] += 2.0 * weight * shift;
    }

    /// Adds the equation `next offset - offset = change`, with slack to miss it either way.
    fn require_change(&mut self, step: usize, change: f64) {
        let slack = self.linear.len();
        self.constrain(&[(step + 1, 1.0), (step, -1.0), (slack, 1.0), (slack + 1, -1.0)], change);
        self.linear.extend([SLACK_COST; 2]);
    }

    /// `terms` are unknowns with their factors.
    fn constrain(&mut self, terms: &[(usize, f64)], limit: f64) {
        let row = self.limits.len();
        self.constraints.extend(terms.iter().map(|&(unknown, factor)| (row, unknown, factor)));
        self.limits.push(limit);
    }

    /// Keeps all unknowns non-negative and the offsets within their maximums. None if it fails.
    fn solve(mut self, max_offsets: &[f64]) -> Option<Vec<f64>> {
        let equation_count = self.limits.len();
        let unknown_count = self.linear.len();
        for unknown in 0..unknown_count {
            self.constrain(&[(unknown, -1.0)], 0.0);
        }
        for (step, &max) in max_offsets.iter().enumerate() {
            self.constrain(&[(step, 1.0)], max);
        }

        let matrix = |row_count: usize, triplets: Vec<Triplet>| {
            let (rows, columns, values) = triplets.into_iter().collect();
            CscMatrix::new_from_triplets(row_count, unknown_count, rows, columns, values)
        };
        let cones = [
            SupportedConeT::ZeroConeT(equation_count),
            SupportedConeT::NonnegativeConeT(self.limits.len() - equation_count),
        ];
        let mut solver = DefaultSolver::new(
            &matrix(unknown_count, self.quadratic),
            &self.linear,
            &matrix(self.limits.len(), self.constraints),
            &self.limits,
            &cones,
            DefaultSettings { verbose: false, ..DefaultSettings::default() },
        )
        .ok()?;
        solver.solve();
        matches!(solver.solution.status, SolverStatus::Solved | SolverStatus::AlmostSolved)
            .then_some(solver.solution.x)
    }
}
