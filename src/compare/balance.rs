//! Keeps totals, and columns in larger units, from swamping a difference.

use std::sync::Arc;

use super::difference::symmetric_scale;
use super::grids::DifferenceGrid;
use crate::scene::{COLUMNS, Grid, LineStyle, LineStyles, ROWS};
use crate::util::Map;
use crate::wording::match_key;

/// How each of a sheet's columns and rows counts, in their order.
pub struct Balance {
    /// Whether it is set apart, or lies on one that is.
    pub is_apart: [Vec<bool>; 2],
    /// The axis whose lines have a scale each.
    pub split_axis: Option<usize>,
    /// The length of its own scale, or else 1. Differences are divided by it to be comparable.
    pub spans: [Vec<f64>; 2],
}

impl Balance {
    pub fn new(cells: &DifferenceGrid) -> Self {
        let block = cells.extent();
        let picture = &*cells.beneath.picture;
        let mut balance = Self {
            is_apart: block.size.map(|size| vec![false; size as usize]),
            split_axis: None,
            spans: block.size.map(|size| vec![1.0; size as usize]),
        };
        let Some(styles) = picture.line_styles() else { return balance };
        balance.split_axis = styles.split_axis;
        for axis in [COLUMNS, ROWS] {
            for (offset, index) in block.range(axis).enumerate() {
                let own = styles.of_label(axis, &cells.label(axis, index));
                let covered = LineStyle::of(picture, axis, index + cells.sheet.shift[axis]);
                balance.is_apart[axis][offset] = [own, covered].contains(&LineStyle::Apart);
                if let LineStyle::Own(scale) = own
                    && let [low, high] = scale.domain()
                    && high > low
                {
                    balance.spans[axis][offset] = high - low;
                }
            }
            // A sheet of nothing but totals was lifted in order to compare them.
            if !balance.is_apart[axis].contains(&false) {
                balance.is_apart[axis].fill(false);
            }
        }
        balance
    }

    /// The styles of the back of a sheet. `largest` has each line's largest absolute difference.
    pub fn line_styles(
        &self,
        identity: u64,
        cells: &DifferenceGrid,
        largest: [Vec<f64>; 2],
    ) -> Option<Arc<LineStyles>> {
        cells.beneath.picture.line_styles()?;
        let keys = |axis| {
            cells.extent().range(axis).map(move |index| match_key(&cells.label(axis, index)))
        };
        let apart = [COLUMNS, ROWS].map(|axis| {
            let lines = keys(axis).zip(&self.is_apart[axis]);
            lines.filter(|(_, is_apart)| **is_apart).map(|(key, _)| key).collect()
        });
        let scales = self.split_axis.map_or(Map::default(), |axis| {
            keys(axis).zip(largest[axis].iter().copied().map(symmetric_scale)).collect()
        });
        Some(Arc::new(LineStyles { identity, apart, split_axis: self.split_axis, scales }))
    }
}
