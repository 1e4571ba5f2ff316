//! The table's rows in order of time, with their weights.

use rayon::prelude::*;

use super::{Bins, Unit};
use crate::input::times::{self, Axis, MISSING, Spelling, Time};
use crate::input::{Column, Error, Notes, Row, Table};

pub struct Records {
    pub axis: Axis,
    /// By row. Rows that are left out have [`MISSING`].
    pub times: Vec<Time>,
    pub in_order: Vec<Row>,
    weights: Option<Vec<u32>>,
    /// The units from the finest that the times can tell apart.
    pub ladder: Vec<Unit>,
    pub notes: Notes,
}

impl Records {
    pub fn read(
        table: &Table,
        time: Column,
        weight: Option<Column>,
        spelling: &Spelling,
    ) -> Result<Self, Error> {
        let mut notes = Notes::default();
        let times::Times { axis, of_row: mut times } =
            times::read(table, time, spelling, &mut notes)?;
        let mut weights = None;
        if let Some(column) = weight {
            let numbers = table.numbers("--weight", column, &mut notes)?;
            let is_count = |number: f64| {
                number.fract() == 0.0 && (0.0..=f64::from(u32::MAX)).contains(&number)
            };
            let unusable: Vec<Row> =
                (0..).zip(&numbers).filter(|(_, n)| !is_count(**n)).map(|(row, _)| row).collect();
            if !unusable.is_empty() {
                let (name, rows) = (table.name(column), table.cite(&unusable, column));
                let cause =
                    format!("\"{name}\" is not a whole number from 0 to 4 billion in {rows}");
                unusable.iter().for_each(|&row| times[row as usize] = MISSING);
                if unusable.len() * 2 > table.len() || times.iter().all(|&time| time == MISSING) {
                    return Err(Error::Settings(format!(
                        "--weight: {cause}. Name a column of counts."
                    )));
                }
                notes.warn(format!("Left out because {cause}."));
            }
            weights = Some(numbers.into_iter().map(|number| number as u32).collect());
        }
        let mut in_order: Vec<Row> =
            (0..table.len() as Row).filter(|&row| times[row as usize] != MISSING).collect();
        in_order.par_sort_by_key(|&row| times[row as usize]);
        let ladder = useful_units(&axis, &in_order, &times);
        Ok(Self { axis, times, in_order, weights, ladder, notes })
    }

    pub fn time(&self, row: Row) -> Time {
        self.times[row as usize]
    }

    pub fn weight(&self, row: Row) -> u64 {
        self.weights.as_ref().map_or(1, |weights| weights[row as usize].into())
    }

    pub fn is_weighted(&self) -> bool {
        self.weights.is_some()
    }
}

/// Dates without a time of day have nothing to show by the hour.
fn useful_units(axis: &Axis, in_order: &[Row], times: &[Time]) -> Vec<Unit> {
    let ladder = Unit::ladder(axis);
    let mut distinct: Vec<Time> = in_order.iter().map(|&row| times[row as usize]).collect();
    distinct.dedup();
    // A few times can all be round by chance, so they say nothing beyond "dates alone".
    let longest = if distinct.len() < 5 { ladder.len().min(10) } else { ladder.len() - 1 };
    let is_exact = |unit: &Unit| {
        let bins = Bins::new(axis, *unit);
        distinct.iter().all(|&time| bins.start(bins.index(time)) == time)
    };
    let finest = ladder[..longest].iter().rposition(is_exact).filter(|_| *axis != Axis::Steps);
    ladder[finest.unwrap_or(0)..].to_vec()
}
