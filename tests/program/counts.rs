//! Counted data: weights, cadence and phase.
