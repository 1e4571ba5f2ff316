//! The dates along a time axis, for every view that has one.

use crate::analysis::Bins;
use crate::scene::{Label, Mark, Rect};

/// Labels the starts of bins. The first date is written in full, and so is the first that is shown
/// in each larger period, such as a new year. The others are short.
#[derive(Default)]
pub struct CalendarAxis {
    labels: Vec<Label>,
}

/// A bin that may get a label.
pub struct Tick {
    pub index: i64,
    pub in_full: bool,
    /// Where the label before it lies.
    pub previous: Option<Rect>,
}

impl CalendarAxis {
    /// `place` makes a tick's label, or gives None where there is no room for one.
    pub fn label_bins(
        &mut self,
        bins: &Bins,
        indices: impl Iterator<Item = i64>,
        mut place: impl FnMut(Tick) -> Option<Label>,
    ) {
        let mut in_full = true;
        for index in indices {
            in_full |= bins.starts_larger_period(index);
            let previous = self.labels.last().map(|label| label.rect);
            if let Some(label) = place(Tick { index, in_full, previous }) {
                self.labels.push(label);
                in_full = false;
            }
        }
    }

    pub fn draw(self, marks: &mut Vec<Mark>) {
        marks.extend(self.labels.into_iter().map(Mark::from));
    }
}
