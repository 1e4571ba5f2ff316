//! A table's rows and columns in the order on screen.

use std::borrow::Cow;
use std::sync::Arc;

use super::settings::{Order, Settings};
use super::table::Numbers;
use crate::analysis::cluster_order;
use crate::host::threads::prelude::*;
use crate::input::{Error, any_number};
use crate::scene::{Block, COLUMNS, Grid, ROWS, Scale};
use crate::util::Map;
use crate::wording::{did_you_mean, fold, quoted};

/// The place in the table of a label that only another table has.
const ABSENT: u32 = u32::MAX;
/// Longer rows are averaged down to this many values for clustering.
const MOST_FEATURES: usize = 256;

pub struct Arranged {
    pub numbers: Arc<Numbers>,
    pub identity: u64,
    pub labels: [Vec<Arc<str>>; 2],
    /// By folded label.
    places: [Map<String, usize>; 2],
    sources: [Vec<u32>; 2],
    /// Whether a row can be copied as it is.
    has_own_columns: bool,
}

impl Arranged {
    pub fn new(numbers: Arc<Numbers>, settings: &Settings, identity: u64) -> Result<Self, Error> {
        let own = Self::of(numbers.clone(), numbers.labels.clone(), None, identity);
        let unsorted = match settings
            .labels
            .as_ref()
            .filter(|labels| labels.iter().all(|labels| !labels.is_empty()))
        {
            Some(labels) => Self::of(
                numbers.clone(),
                labels
                    .each_ref()
                    .map(|labels| labels.iter().map(|label| label.as_str().into()).collect()),
                Some(&own),
                identity,
            ),
            None => own,
        };
        let orders = settings.orders();
        if orders == [Order::File, Order::File] {
            return Ok(unsorted);
        }
        let rows = unsorted.order(ROWS, &orders[ROWS])?;
        // A network keeps its diagonal.
        let is_mirrored = orders == [Order::Cluster, Order::Cluster]
            && unsorted.labels[COLUMNS] == unsorted.labels[ROWS];
        let columns =
            if is_mirrored { rows.clone() } else { unsorted.order(COLUMNS, &orders[COLUMNS])? };
        let labels = [(COLUMNS, columns), (ROWS, rows)].map(|(axis, order)| {
            order.into_iter().map(|at| unsorted.labels[axis][at].clone()).collect()
        });
        Ok(Self::of(numbers, labels, Some(&unsorted), identity))
    }

    /// `basis` says where each label's values are. Without one, they are in the table's order.
    fn of(
        numbers: Arc<Numbers>,
        labels: [Vec<Arc<str>>; 2],
        basis: Option<&Self>,
        identity: u64,
    ) -> Self {
        let places = labels
            .each_ref()
            .map(|labels| labels.iter().map(|label| fold(label)).zip(0..).collect());
        let sources = [COLUMNS, ROWS].map(|axis| {
            let source = |(label, own): (&Arc<str>, u32)| {
                basis.map_or(own, |basis| {
                    basis.find(axis, label).map_or(ABSENT, |at| basis.sources[axis][at])
                })
            };
            labels[axis].iter().zip(0..).map(source).collect::<Vec<u32>>()
        });
        Self {
            has_own_columns: sources[COLUMNS].iter().copied().eq(0..labels[COLUMNS].len() as u32),
            numbers,
            identity,
            labels,
            places,
            sources,
        }
    }

    pub fn find(&self, axis: usize, label: &str) -> Option<usize> {
        self.places[axis].get(&fold(label)).copied()
    }

    /// The labels that have no values in this table.
    pub fn absent(&self, axis: usize) -> impl Iterator<Item = &Arc<str>> {
        self.labels[axis]
            .iter()
            .zip(&self.sources[axis])
            .filter(|(_, source)| **source == ABSENT)
            .map(|(label, _)| label)
    }

    fn order(&self, axis: usize, order: &Order) -> Result<Vec<usize>, Error> {
        let mut places: Vec<usize> = (0..self.labels[axis].len()).collect();
        let keys: Vec<f64> = match order {
            Order::File => return Ok(places),
            Order::Name => {
                let labels = &self.labels[axis];
                match labels.iter().map(|label| any_number(label)).collect() {
                    Some(numbers) => numbers,
                    None => {
                        places.sort_by_cached_key(|&at| fold(&labels[at]));
                        return Ok(places);
                    }
                }
            }
            Order::Mean => self.binned(axis, 1).into_iter().map(|means| -means[0]).collect(),
            Order::Cluster => {
                let fraction = Scale::of(self.numbers.spread, None).fractions();
                let features = self.binned(axis, MOST_FEATURES).into_iter();
                return Ok(cluster_order(
                    &features
                        .map(|means| {
                            means
                                .into_iter()
                                .map(|mean| if mean.is_nan() { f32::NAN } else { fraction(mean) })
                                .collect()
                        })
                        .collect::<Vec<_>>(),
                ));
            }
            Order::Descending(label) | Order::Ascending(label) => {
                let other = self.find(1 - axis, label).ok_or_else(|| {
                    let (option, noun) = [("--sort-columns", "row"), ("--sort-rows", "column")][axis];
                    let suggestion = did_you_mean(label, self.labels[1 - axis].iter().map(|label| &**label));
                    Error::Settings(format!("{option}: there is no {noun} {}.{suggestion} Give a {noun}'s label, or file, name, mean or cluster.", quoted(label)))
                })?;
                let sign = if matches!(order, Order::Ascending(_)) { 1.0 } else { -1.0 };
                places
                    .iter()
                    .map(|&at| {
                        sign * self.value(
                            if axis == ROWS { [other, at] } else { [at, other] }
                                .map(|index| index as i64),
                        )
                    })
                    .collect()
            }
        };
        places.sort_by(|&a, &b| {
            keys[a]
                .is_nan()
                .cmp(&keys[b].is_nan())
                .then(keys[a].partial_cmp(&keys[b]).unwrap_or(std::cmp::Ordering::Equal))
        });
        Ok(places)
    }

    /// For each row or column, the means of its values in up to `most` equal stretches.
    fn binned(&self, axis: usize, most: usize) -> Vec<Vec<f64>> {
        let [width, height] = self.labels.each_ref().map(Vec::len);
        let stretch = self.labels[1 - axis].len().div_ceil(most);
        // Each band of rows gives a mean for each run of `across` columns.
        let (across, down) = if axis == ROWS { (stretch, 1) } else { (1, stretch) };
        let band = |first: usize| {
            let (mut values, mut sums) =
                (vec![0.0; width], vec![(0.0, 0.0); width.div_ceil(across)]);
            for row in first..(first + down).min(height) {
                self.read_inside([0, row as i64], &mut values);
                for (sum, run) in sums.iter_mut().zip(values.chunks(across)) {
                    run.iter()
                        .filter(|value| !value.is_nan())
                        .for_each(|value| *sum = (sum.0 + value, sum.1 + 1.0));
                }
            }
            sums.into_iter().map(|(sum, count)| sum / count).collect::<Vec<f64>>()
        };
        let bands: Vec<Vec<f64>> = (0..height).into_par_iter().step_by(down).map(band).collect();
        if axis == ROWS {
            bands
        } else {
            (0..width).map(|column| bands.iter().map(|band| band[column]).collect()).collect()
        }
    }
}

impl Grid for Arranged {
    fn extent(&self) -> Block {
        Block { start: [0; 2], size: self.labels.each_ref().map(|labels| labels.len() as i64) }
    }

    fn read_inside(&self, [column, row]: [i64; 2], values: &mut [f64]) {
        match self.numbers.rows.get(self.sources[ROWS][row as usize] as usize) {
            None => values.fill(f64::NAN),
            Some(row) if self.has_own_columns => {
                values.copy_from_slice(&row[column as usize..][..values.len()])
            }
            Some(row) => {
                let sources = &self.sources[COLUMNS][column as usize..];
                values.iter_mut().zip(sources).for_each(|(value, &source)| {
                    *value = row.get(source as usize).copied().unwrap_or(f64::NAN)
                });
            }
        }
    }

    fn label(&self, axis: usize, index: i64) -> Cow<'_, str> {
        Cow::Borrowed(&self.labels[axis][index as usize])
    }
}
