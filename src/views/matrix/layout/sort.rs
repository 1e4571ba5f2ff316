//! Sorts the rows or the columns: by name, by mean, by similarity, or by one column or row.

use std::cmp::Ordering;
use std::sync::Arc;

use super::OrderedTable;
use crate::analysis::cluster_order;
use crate::host::threads::prelude::*;
use crate::input::Error;
use crate::scene::{COLUMNS, ColorScale, Grid, ROWS};
use crate::views::matrix::model::axis_noun;
use crate::views::matrix::periods;
use crate::views::matrix::settings::Order;
use crate::wording::{did_you_mean, match_key, quoted};

/// Longer rows or columns are averaged down to this many values for clustering.
const MAX_FEATURES: usize = 256;

/// The table's labels in the given orders.
pub fn sorted_labels(
    table: &OrderedTable,
    orders: &[Order; 2],
) -> Result<[Vec<Arc<str>>; 2], Error> {
    let rows = sorted_indices(table, ROWS, &orders[ROWS])?;
    // A network is clustered the same way on both axes, so that it keeps its diagonal.
    let is_clustered_network =
        *orders == [Order::Cluster, Order::Cluster] && table.labels[COLUMNS] == table.labels[ROWS];
    let columns = if is_clustered_network {
        rows.clone()
    } else {
        sorted_indices(table, COLUMNS, &orders[COLUMNS])?
    };
    let labels = |axis: usize, indices: Vec<usize>| {
        indices.into_iter().map(|index| table.labels[axis][index].clone()).collect()
    };
    Ok([labels(COLUMNS, columns), labels(ROWS, rows)])
}

fn sorted_indices(table: &OrderedTable, axis: usize, order: &Order) -> Result<Vec<usize>, Error> {
    Ok(match order {
        Order::File => (0..table.labels[axis].len()).collect(),
        Order::Name => by_name(&table.labels[axis]),
        Order::Mean => descending(binned_means(table, axis, 1).concat()),
        Order::Cluster => by_similarity(table, axis),
        Order::Descending(label) => descending(values_under(table, axis, label)?),
        Order::Ascending(label) => ascending(values_under(table, axis, label)?),
    })
}

/// The indices of the keys from the smallest key up. Missing keys come last.
fn ascending(keys: Vec<f64>) -> Vec<usize> {
    let mut indices: Vec<usize> = (0..keys.len()).collect();
    indices.sort_by(|&a, &b| {
        let missing_last = keys[a].is_nan().cmp(&keys[b].is_nan());
        missing_last.then(keys[a].partial_cmp(&keys[b]).unwrap_or(Ordering::Equal))
    });
    indices
}

/// The indices of the keys from the largest key down. Missing keys still come last.
fn descending(keys: Vec<f64>) -> Vec<usize> {
    ascending(keys.into_iter().map(|key| -key).collect())
}

/// By number or time if all labels are numbers or periods, and otherwise alphabetically.
fn by_name(labels: &[Arc<str>]) -> Vec<usize> {
    if let Some(keys) = periods::sort_keys(labels) {
        return ascending(keys);
    }
    let mut indices: Vec<usize> = (0..labels.len()).collect();
    indices.sort_by_cached_key(|&index| match_key(&labels[index]));
    indices
}

/// Clusters by position on the default colour scale, so that what looks alike lies together.
fn by_similarity(table: &OrderedTable, axis: usize) -> Vec<usize> {
    let fraction = ColorScale::new(table.numbers.stats, None).fraction_fn();
    let feature = |mean: f64| if mean.is_nan() { f32::NAN } else { fraction(mean) };
    let features: Vec<Vec<f32>> = binned_means(table, axis, MAX_FEATURES)
        .into_iter()
        .map(|means| means.into_iter().map(feature).collect())
        .collect();
    cluster_order(&features)
}

/// Each row's value in the column `label`, or each column's value in the row `label`.
fn values_under(table: &OrderedTable, axis: usize, label: &str) -> Result<Vec<f64>, Error> {
    let other_axis = 1 - axis;
    let Some(other_index) = table.find(other_axis, label) else {
        let option = if axis == ROWS { "--sort-rows" } else { "--sort-columns" };
        let noun = axis_noun(other_axis);
        let suggestion = did_you_mean(label, table.labels[other_axis].iter().map(|label| &**label));
        return Err(Error::Settings(format!(
            "{option}: there is no {noun} {}.{suggestion} \
             Give a {noun}'s label, or file, name, mean or cluster.",
            quoted(label)
        )));
    };
    let value = |index: i64| {
        let mut cell = [other_index as i64; 2];
        cell[axis] = index;
        table.value(cell)
    };
    Ok(table.extent().range(axis).map(value).collect())
}

/// For each row or column, the means of its values in up to `max_bins` bins of equal length.
fn binned_means(table: &OrderedTable, axis: usize, max_bins: usize) -> Vec<Vec<f64>> {
    let [width, height] = table.labels.each_ref().map(Vec::len);
    let bin_length = table.labels[1 - axis].len().div_ceil(max_bins);
    let bin_width = if axis == ROWS { bin_length } else { 1 };
    let bin_height = if axis == ROWS { 1 } else { bin_length };

    // Values are stored by row, so both axes are read in bands of rows, one bin high.
    let band_means = |first_row: usize| {
        let mut values = vec![0.0; width];
        let mut totals = vec![(0.0, 0.0); width.div_ceil(bin_width)];
        for row in first_row..(first_row + bin_height).min(height) {
            table.read_inside([0, row as i64], &mut values);
            for ((sum, count), bin) in totals.iter_mut().zip(values.chunks(bin_width)) {
                for value in bin.iter().filter(|value| !value.is_nan()) {
                    *sum += value;
                    *count += 1.0;
                }
            }
        }
        totals.into_iter().map(|(sum, count)| sum / count).collect()
    };
    let bands: Vec<Vec<f64>> =
        (0..height).into_par_iter().step_by(bin_height).map(band_means).collect();
    if axis == ROWS {
        bands
    } else {
        (0..width).map(|column| bands.iter().map(|band| band[column]).collect()).collect()
    }
}
