//! The table's rows in order of time, with their weights.

use std::sync::Arc;

use super::unit::DAY;
use super::{Bins, Unit};
use crate::cache::{Cacheable, Key, Numbers, Reader, Writer};
use crate::host::threads::prelude::*;
use crate::input::times::{self, Axis, MISSING, Spelling, Time};
use crate::input::{Column, Diagnostics, Error, Row, Table, reduced};

pub struct Records {
    pub axis: Axis,
    /// By row. Rows that are left out have [`MISSING`].
    pub times: Numbers<Time>,
    pub in_order: Numbers<Row>,
    /// By row, or empty.
    weights: Numbers<u32>,
    /// In a reduced table, 1 for each row that counts records already counted by another. Else empty.
    repeats: Numbers<u8>,
    pub key: Key,
    /// The units from the finest that the times can tell apart.
    pub ladder: Vec<Unit>,
    pub diagnostics: Diagnostics,
}

impl Records {
    /// `limited` says whether the user has set a start, and an end. Elsewhere, stray dates are left out.
    pub fn read(
        table: &Table,
        time: Column,
        weight: Option<Column>,
        spelling: &Spelling,
        limited: [bool; 2],
    ) -> Result<Arc<Self>, Error> {
        let key = table.key.and(("records", time, weight, spelling, limited));
        let take = |from: &mut Reader| {
            let ([is_calendar, is_clock], ladder, diagnostics): ([bool; 2], _, _) = from.value()?;
            let axis = match () {
                () if is_calendar => Axis::Calendar(spelling.time_zone().ok()?),
                () if is_clock => Axis::Clock,
                () => Axis::Steps,
            };
            let (times, in_order, weights, repeats) =
                (from.numbers()?, from.numbers()?, from.numbers()?, from.numbers()?);
            Some(Self {
                axis,
                times,
                in_order,
                weights,
                repeats,
                key: key.clone(),
                ladder,
                diagnostics,
            })
        };
        key.recall(take, || {
            Ok(Self {
                key: key.clone(),
                ..Self::read_anew(table, time, weight, spelling, limited)?
            })
        })
    }

    fn read_anew(
        table: &Table,
        time: Column,
        weight: Option<Column>,
        spelling: &Spelling,
        limited: [bool; 2],
    ) -> Result<Self, Error> {
        let mut diagnostics = Diagnostics::default();
        let times::Times { axis, of_row: mut times } =
            times::read(table, time, spelling, &mut diagnostics)?;
        let mut weights = Vec::new();
        if let Some(column) = weight {
            let numbers = table.numbers("--weight", column, &mut diagnostics)?;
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
                diagnostics.warn(format!("Left out because {cause}."));
            }
            weights = numbers.iter().map(|&number| number as u32).collect();
        }
        let mut in_order: Vec<Row> =
            (0..table.len() as Row).filter(|&row| times[row as usize] != MISSING).collect();
        if !times.is_sorted() {
            in_order.par_sort_by_key(|&row| times[row as usize]);
        }
        let [early, late] =
            strays(&in_order, &times, limited.map(|is| is || !matches!(axis, Axis::Calendar(_))));
        let strays: Vec<Row> = [&in_order[..early], &in_order[in_order.len() - late..]].concat();
        if !strays.is_empty() {
            diagnostics.warn(format!(
                "Left out, as far from all other dates: {}. To count them, give --from and --to.",
                table.cite(&strays, time)
            ));
            strays.iter().for_each(|&row| times[row as usize] = MISSING);
            in_order.retain(|&row| times[row as usize] != MISSING);
        }
        let ladder = useful_units(&axis, &in_order, &times);
        let item = table.find(reduced::ITEM).filter(|_| table.is_reduced());
        let repeats =
            item.map(|item| table.map(item, |cell| u8::from(!cell.is_empty()))).unwrap_or_default();
        let (times, in_order, weights, repeats) =
            (times.into(), in_order.into(), weights.into(), repeats.into());
        Ok(Self {
            axis,
            times,
            in_order,
            weights,
            repeats,
            key: Key::default(),
            ladder,
            diagnostics,
        })
    }

    pub fn time(&self, row: Row) -> Time {
        self.times[row as usize]
    }

    /// How often each of the row's items counts.
    pub fn weight(&self, row: Row) -> u64 {
        self.weights.get(row as usize).map_or(1, |&weight| weight.into())
    }

    /// How many records the row adds.
    pub fn volume(&self, row: Row) -> u64 {
        if self.repeats.get(row as usize) == Some(&1) { 0 } else { self.weight(row) }
    }

    pub fn is_weighted(&self) -> bool {
        !self.weights.is_empty()
    }
}

impl Cacheable for Records {
    fn put(&self, out: &mut Writer) -> std::io::Result<()> {
        let kind = [matches!(self.axis, Axis::Calendar(_)), self.axis == Axis::Clock];
        out.value(&(kind, &self.ladder, &self.diagnostics))?;
        out.numbers(&self.times)?;
        out.numbers(&self.in_order)?;
        out.numbers(&self.weights)?;
        out.numbers(&self.repeats)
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
    let time = |row: &Row| times[*row as usize];
    let distinct = || in_order.chunk_by(|a, b| time(a) == time(b)).map(|rows| time(&rows[0]));
    let count = distinct().take(5).count();
    // A few times can all be Mondays, or in round years, by chance. Two firsts of a month hardly are.
    let is_telling = |unit: &Unit| {
        count == 5 || unit.length() <= DAY || count > 1 && unit.is_in_months() && unit.count == 1
    };
    let is_exact = |unit: &Unit| {
        let bins = Bins::new(axis, *unit);
        is_telling(unit) && distinct().all(|time| bins.start(bins.index(time)) == time)
    };
    let finest =
        ladder[..ladder.len() - 1].iter().rposition(is_exact).filter(|_| *axis != Axis::Steps);
    ladder[finest.unwrap_or(0)..].to_vec()
}
