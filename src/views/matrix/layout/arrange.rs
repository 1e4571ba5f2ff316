//! Decides which labels a table shows and in what order, so that both hold from year to year.

use std::sync::Arc;

use super::{OrderedTable, sort};
use crate::input::Error;
use crate::scene::{COLUMNS, ROWS};
use crate::util::Set;
use crate::views::matrix::coloring::Plan;
use crate::views::matrix::cube::Selection;
use crate::views::matrix::model::NumberTable;
use crate::views::matrix::periods;
use crate::views::matrix::settings::{Order, Settings};
use crate::wording::match_key;

/// Before any step, a table shows the labels of other years only if that at most doubles an axis.
const MAX_GROWTH: usize = 2;

/// What stays the same while a further dimension is stepped through.
pub struct Arrangement {
    /// Changes with all that the rest depends on, except the data.
    pub identity: u64,
    pub labels: [Vec<Arc<str>>; 2],
    pub plan: Plan,
    /// The choice that the order is for, such as `Year 2018`.
    pub ordered_for: String,
}

impl Arrangement {
    /// The selection whose numbers decide the order.
    pub fn selection(numbers: &NumberTable, settings: &Settings) -> Option<Selection> {
        let slice = numbers.slice.as_ref()?;
        let saved = slice.cube.selection_from(&settings.ordered_for);
        Some(saved.filter(|_| !settings.ordered_for.is_empty()).unwrap_or(slice.selection.clone()))
    }

    pub fn new(
        identity: u64,
        numbers: &Arc<NumberTable>,
        settings: &Settings,
    ) -> Result<Self, Error> {
        let mut numbers = numbers.clone();
        if let Some(selection) = Self::selection(&numbers, settings)
            && let Some(slice) = numbers.slice.as_ref().filter(|own| own.selection != selection)
            && let Ok(other) = slice.cube.cut(selection, &[])
        {
            numbers = Arc::new(other);
        }
        let mut labels = match given_labels(settings) {
            Some(given) => given
                .each_ref()
                .map(|labels| labels.iter().map(|label| label.as_str().into()).collect()),
            None => numbers.labels.clone(),
        };
        let orders = settings.orders();
        // Empty rows would only disturb the clusters, so there they are added afterwards.
        if !orders.contains(&Order::Cluster) {
            add_labels_of_other_choices(&mut labels, &numbers, settings);
        }
        if orders != [Order::File, Order::File] {
            let table = OrderedTable::new(numbers.clone(), labels, f64::NAN);
            labels = sort::sorted_labels(&table, &orders)?;
        }
        if orders.contains(&Order::Cluster) {
            add_labels_of_other_choices(&mut labels, &numbers, settings);
        }
        Ok(Self {
            identity,
            labels,
            plan: Plan::new(&numbers, settings.color_by),
            ordered_for: numbers.slice.as_ref().map_or(String::new(), |slice| slice.describe()),
        })
    }
}

/// The labels that line the table up with another.
pub fn given_labels(settings: &Settings) -> Option<&[Vec<String>; 2]> {
    settings.labels.as_ref().filter(|labels| labels.iter().all(|labels| !labels.is_empty()))
}

fn add_labels_of_other_choices(
    labels: &mut [Vec<Arc<str>>; 2],
    numbers: &NumberTable,
    settings: &Settings,
) {
    let Some(slice) = &numbers.slice else { return };
    for axis in [COLUMNS, ROWS] {
        let all = &slice.cube.labels[axis];
        let own = &mut labels[axis];
        if settings.ordered_for.is_empty() && all.len() > MAX_GROWTH * own.len() {
            continue;
        }
        let is_in_cube_order =
            given_labels(settings).is_none() && settings.orders()[axis] == Order::File;
        if is_in_cube_order && periods::sort_keys(all).is_some() {
            own.clone_from(all);
        } else {
            let known: Set<String> = own.iter().map(|label| match_key(label)).collect();
            own.extend(all.iter().filter(|label| !known.contains(&match_key(label))).cloned());
        }
    }
}
