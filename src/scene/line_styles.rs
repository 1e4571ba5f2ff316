//! Rows and columns that are not on their grid's one colour scale.

use std::borrow::Cow;
use std::sync::Arc;

use super::{CellBlock, Color, ColorScale, Grid, Theme};
use crate::util::{Map, Set};
use crate::wording::match_key;

/// Lines are named by case-folded label, so that compared grids agree in any order.
pub struct LineStyles {
    /// Changes whenever anything else here does.
    pub identity: u64,
    /// The columns and the rows that are on no scale, such as totals.
    pub apart: [Set<String>; 2],
    /// The axis whose lines have a scale each.
    pub split_axis: Option<usize>,
    /// They have the palette of the grid's own scale.
    pub scales: Map<String, ColorScale>,
}

/// What colours the cells of one row or column.
#[derive(Clone, Copy, PartialEq)]
pub enum LineStyle {
    Shared,
    Own(ColorScale),
    Apart,
}

impl LineStyles {
    pub fn of_label(&self, axis: usize, label: &str) -> LineStyle {
        let is_split = self.split_axis == Some(axis);
        if self.apart[axis].is_empty() && !is_split {
            return LineStyle::Shared;
        }
        let key = match_key(label);
        match self.scales.get(&key) {
            _ if self.apart[axis].contains(&key) => LineStyle::Apart,
            Some(scale) if is_split => LineStyle::Own(*scale),
            _ => LineStyle::Shared,
        }
    }

    /// The fill of cells that are set apart. No scale has it.
    pub fn apart_color(theme: &Theme) -> Color {
        theme.tint.mix(theme.rule, 0.4)
    }
}

impl LineStyle {
    pub fn of(grid: &dyn Grid, axis: usize, index: i64) -> Self {
        match grid.line_styles() {
            Some(styles) if grid.extent().range(axis).contains(&index) => {
                styles.of_label(axis, &grid.label(axis, index))
            }
            _ => Self::Shared,
        }
    }

    /// The scale of the cell where a column and a row cross. None if it is set apart.
    pub fn cell_scale(lines: [Self; 2], shared: ColorScale) -> Option<ColorScale> {
        match lines {
            [Self::Apart, _] | [_, Self::Apart] => None,
            [Self::Own(scale), _] | [_, Self::Own(scale)] => Some(scale),
            [Self::Shared, Self::Shared] => Some(shared),
        }
    }
}

/// A grid's cells with these styles, in place of any that it has.
pub fn with_line_styles(grid: Arc<dyn Grid>, styles: Option<&Arc<LineStyles>>) -> Arc<dyn Grid> {
    if styles.is_none() && grid.line_styles().is_none() {
        return grid;
    }
    Arc::new(StyledGrid { grid, styles: styles.cloned() })
}

struct StyledGrid {
    grid: Arc<dyn Grid>,
    styles: Option<Arc<LineStyles>>,
}

impl Grid for StyledGrid {
    fn extent(&self) -> CellBlock {
        self.grid.extent()
    }

    fn read_inside(&self, start: [i64; 2], values: &mut [f64]) {
        self.grid.read_inside(start, values);
    }

    fn label(&self, axis: usize, index: i64) -> Cow<'_, str> {
        self.grid.label(axis, index)
    }

    fn name(&self) -> &str {
        self.grid.name()
    }

    fn line_styles(&self) -> Option<&Arc<LineStyles>> {
        self.styles.as_ref()
    }
}
