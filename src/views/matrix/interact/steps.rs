//! Steps through the values of the further dimensions, for keys and for the panels.

use crate::views::matrix::cube::{Selection, Slice};
use crate::views::matrix::{Action, Matrix};

/// The keys for the previous and the next value of each dimension, in their order.
const STEP_KEYS: [[char; 2]; 4] = [['[', ']'], ['{', '}'], ['(', ')'], ['<', '>']];

/// One further dimension, as its control shows it.
pub struct Stepper<'a> {
    slice: &'a Slice,
    /// What the settings ask for, which the picture may not show yet.
    selection: Selection,
    index: usize,
}

impl Matrix {
    pub fn steppers(&self) -> Vec<Stepper<'_>> {
        let Some(slice) = &self.layout.table.numbers.slice else { return Vec::new() };
        let selection = slice.cube.selection(&self.settings).unwrap_or(slice.selection.clone());
        let stepper = |index| Stepper { slice, selection: selection.clone(), index };
        (0..selection.len()).map(stepper).collect()
    }

    pub(super) fn step_action(&self, key: char) -> Option<Action> {
        self.steppers().iter().find_map(|stepper| match stepper.keys()? {
            [previous, _] if key == previous => stepper.previous(),
            [_, next] if key == next => stepper.next(),
            _ => None,
        })
    }
}

impl<'a> Stepper<'a> {
    pub fn name(&self) -> &'a str {
        &self.slice.cube.dimensions[self.index].name
    }

    pub fn keys(&self) -> Option<[char; 2]> {
        STEP_KEYS.get(self.index).copied()
    }

    /// None while it is summed.
    pub fn chosen(&self) -> Option<usize> {
        self.selection[self.index]
    }

    /// The values that have numbers, given what is chosen of the other dimensions.
    pub fn values(&self) -> &'a [usize] {
        &self.slice.available[self.index]
    }

    pub fn label(&self, value: usize) -> &'a str {
        self.slice.cube.dimensions[self.index].label(value)
    }

    /// From the sum, it goes to the last value.
    pub fn previous(&self) -> Option<Action> {
        let is_before = |value: &&usize| self.chosen().is_none_or(|chosen| **value < chosen);
        Some(self.choose(Some(*self.values().iter().rfind(is_before)?)))
    }

    /// From the sum, it goes to the first value.
    pub fn next(&self) -> Option<Action> {
        let is_after = |value: &&usize| self.chosen().is_none_or(|chosen| **value > chosen);
        Some(self.choose(Some(*self.values().iter().find(is_after)?)))
    }

    /// None chooses the sum.
    pub fn choose(&self, value: Option<usize>) -> Action {
        let cube = &self.slice.cube;
        let present = self.selection.iter().enumerate();
        Action::Choose {
            from: present.map(|(index, value)| cube.choice(index, *value)).collect(),
            to: cube.choice(self.index, value),
        }
    }
}
