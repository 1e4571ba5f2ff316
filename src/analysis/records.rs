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
    /// `limited` says whether the user has set a start, and an end. Elsewhere, stray dates are left out.
    pub fn read(
        table: &Table,
        time: Column,
        weight: Option<Column>,
        spelling: &Spelling,
        limited: [bool; 2],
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
                    let remedy = match &table.files_lacking(column)[..] {
                        [] => "Name a column of counts".into(),
                        files => format!(
                            "Only some of the files have that column, and {} not. Name the files that belong together",
                            crate::wording::listed(files, 3)
                        ),
                    };
                    return Err(Error::Settings(format!("--weight: {cause}. {remedy}.")));
                }
                notes.warn(format!("Left out because {cause}."));
            }
            weights = Some(numbers.into_iter().map(|number| number as u32).collect());
        }
        let mut in_order: Vec<Row> =
            (0..table.len() as Row).filter(|&row| times[row as usize] != MISSING).collect();
        in_order.par_sort_by_key(|&row| times[row as usize]);
        let [early, late] =
            strays(&in_order, &times, limited.map(|is| is || !matches!(axis, Axis::Calendar(_))));
        let strays: Vec<Row> = [&in_order[..early], &in_order[in_order.len() - late..]].concat();
        if !strays.is_empty() {
            notes.warn(format!(
                "Left out, as far from all other dates: {}. To count them, give --from and --to.",
                table.cite(&strays, time)
            ));
            strays.iter().for_each(|&row| times[row as usize] = MISSING);
            in_order.retain(|&row| times[row as usize] != MISSING);
        }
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

/// How many of the first and of the last rows would flatten the picture: a hundredth at most, over
/// twenty years and ten times the others' span away from them.
fn strays(in_order: &[Row], times: &[Time], spared: [bool; 2]) -> [usize; 2] {
    const TWENTY_YEARS: Time = 20 * 365 * 86_400_000;
    let (count, time) = (in_order.len(), |at: usize| times[in_order[at] as usize]);
    let most = (count / 100).max(1);
    if count < 4 {
        return [0; 2];
    }
    let least_gap = (10 * (time(count - 1 - most) - time(most))).max(TWENTY_YEARS);
    let is_gap = |after: usize| time(after) - time(after - 1) > least_gap;
    let found =
        [(1..=most).rfind(|&early| is_gap(early)), (1..=most).rfind(|&late| is_gap(count - late))];
    [0, 1].map(|end| found[end].filter(|_| !spared[end]).unwrap_or(0))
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
