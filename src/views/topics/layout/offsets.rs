//! Places the strips of one part by the paper's equations 3 and 4, as a quadratic programme.
//!
//! Strips touch in their order, so a step has one unknown: how far its stack lies from the gap.

use clarabel::algebra::CscMatrix;
use clarabel::solver::{DefaultSettings, DefaultSolver, IPSolver, SolverStatus, SupportedConeT};

const WIGGLE: f64 = 1.0;
const SYMMETRY: f64 = 20.0;
const ENHANCEMENT: f64 = 0.5;
/// The rest are in heights of the tallest stack. The bound leaves a stack some room to move.
pub const BOUND: f64 = 1.12;
const LARGE: f64 = 0.3;
/// The price of missing an enhancement: so high that only the bound can force it.
const RELAXING: f64 = 1000.0;
/// Draws a stack that nothing else holds towards the gap.
const PULL: f64 = 0.05;

/// A step's strips from the gap outwards: each topic and its height.
pub type Stack = Vec<(usize, f64)>;

pub fn height(stack: &Stack) -> f64 {
    stack.iter().map(|(_, height)| height).sum()
}

/// Each strip's middle, from the stack's foot.
pub fn middles(stack: &Stack) -> Vec<f64> {
    let middle = |foot: &mut f64, &(_, height): &(usize, f64)| {
        Some(std::mem::replace(foot, *foot + height) + height / 2.0)
    };
    stack.iter().scan(0.0, middle).collect()
}

/// The strips in both stacks: the lesser of their two heights, and how far out their middles move.
pub fn staying([before, after]: &[Stack; 2]) -> Vec<(f64, f64)> {
    let (from, to) = (middles(before), middles(after));
    let stays = |(at, (topic, height)): (usize, &(usize, f64))| {
        let later = after.iter().position(|(other, _)| other == topic)?;
        Some((height.min(after[later].1), to[later] - from[at]))
    };
    before.iter().enumerate().filter_map(stays).collect()
}

/// Equation 4: a large strip swings towards large ones that join it, and away from those that
/// leave. Gives the move of the stack's foot that does so.
fn enhancement(pair: &[Stack; 2]) -> Option<f64> {
    let only_in = |own: &Stack, other: &Stack| {
        own.iter()
            .filter(|(topic, height)| {
                *height >= LARGE && other.iter().all(|(other, _)| other != topic)
            })
            .map(|(_, height)| height)
            .sum::<f64>()
    };
    let swing = ENHANCEMENT * (only_in(&pair[0], &pair[1]) - only_in(&pair[1], &pair[0]));
    let (height, moved) = staying(pair).into_iter().max_by(|a, b| a.0.total_cmp(&b.0))?;
    (height >= LARGE && swing != 0.0).then_some(swing - moved)
}

/// Each stack's distance from the gap. The tallest stack must be at most 1 high.
pub fn feet(stacks: &[Stack], enhances: bool) -> Vec<f64> {
    let count = stacks.len();
    let room: Vec<f64> = stacks.iter().map(|stack| BOUND - height(stack)).collect();
    let mut quadratic: Vec<_> = (0..count).map(|step| (step, step, 2.0 * PULL)).collect();
    let (mut linear, mut equations) = (vec![0.0; count], Vec::new());
    for (step, pair) in stacks
        .array_windows()
        .enumerate()
        .filter(|(_, pair)| pair.iter().all(|stack| !stack.is_empty()))
    {
        let [from, to] =
            pair.each_ref().map(|stack| middles(stack).iter().sum::<f64>() / stack.len() as f64);
        // Each is weight * (next foot - foot + moved)^2.
        for (weight, moved) in staying(pair)
            .into_iter()
            .map(|(_, moved)| (WIGGLE, moved))
            .chain([(SYMMETRY, to - from)])
        {
            quadratic.extend([
                (step, step, 2.0 * weight),
                (step + 1, step + 1, 2.0 * weight),
                (step, step + 1, -2.0 * weight),
            ]);
            linear[step] -= 2.0 * weight * moved;
            linear[step + 1] += 2.0 * weight * moved;
        }
        equations.extend(enhancement(pair).filter(|_| enhances).map(|moved| (step, moved)));
    }
    // Each equation gets two more unknowns: by how much it is missed, either way.
    let (mut entries, mut limits) = (Vec::new(), Vec::new());
    let mut constrain = |factors: &[(usize, f64)], limit: f64| {
        entries.extend(factors.iter().map(|&(unknown, factor)| (limits.len(), unknown, factor)));
        limits.push(limit);
    };
    for &(step, moved) in &equations {
        constrain(
            &[(step + 1, 1.0), (step, -1.0), (linear.len(), 1.0), (linear.len() + 1, -1.0)],
            moved,
        );
        linear.extend([RELAXING; 2]);
    }
    (0..linear.len()).for_each(|unknown| constrain(&[(unknown, -1.0)], 0.0));
    room.iter().enumerate().for_each(|(step, &room)| constrain(&[(step, 1.0)], room));

    let matrix = |rows: usize, entries: Vec<(usize, usize, f64)>| {
        let (at_rows, at_columns, values) = entries.into_iter().collect();
        CscMatrix::new_from_triplets(rows, linear.len(), at_rows, at_columns, values)
    };
    let cones = [
        SupportedConeT::ZeroConeT(equations.len()),
        SupportedConeT::NonnegativeConeT(limits.len() - equations.len()),
    ];
    let settings = DefaultSettings { verbose: false, ..DefaultSettings::default() };
    let solved = DefaultSolver::new(
        &matrix(linear.len(), quadratic),
        &linear,
        &matrix(limits.len(), entries),
        &limits,
        &cones,
        settings,
    )
    .ok()
    .and_then(|mut solver| {
        solver.solve();
        matches!(solver.solution.status, SolverStatus::Solved | SolverStatus::AlmostSolved)
            .then_some(solver.solution.x)
    });
    // Stacks that stand on the gap keep every constraint too.
    (0..count)
        .map(|step| solved.as_ref().map_or(0.0, |feet| feet[step].min(room[step]).max(0.0)))
        .collect()
}
