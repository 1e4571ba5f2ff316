//! Wraps a long table into sections side by side, like the columns of a newspaper, so that every
//! row has its label.

use glam::{dvec2, vec2};

use crate::input::any_number;
use crate::scene::{COLUMNS, CellLayout, Grid, GridHeaders, ROWS, Rect};
use crate::views::matrix::layout::OrderedTable;
use crate::views::matrix::periods;

const MAX_SECTIONS: usize = 6;
/// In points.
const MIN_SECTION_WIDTH: f32 = 280.0;
const MIN_COLUMN_WIDTH: f32 = 2.5;
/// A cell of this many points has room for most numbers.
const WIDTH_FOR_NUMBERS: f32 = 56.0;
const HEIGHT_FOR_NUMBERS: f32 = 19.5;
const ROW_LABEL_SHARE: f32 = 0.36;
/// No page has room to label more rows.
const MAX_ROWS: usize = 2000;

/// Some of the rows with all the columns, or the whole table if it is not wrapped.
#[derive(Clone)]
pub struct Section {
    /// With its headers.
    pub area: Rect,
    pub layout: CellLayout,
}

/// Whether each row needs its label. Numbered rows and periods can be told from their neighbours,
/// and a table with the same labels on both axes must keep its diagonal.
pub fn needs_every_label(table: &OrderedTable) -> bool {
    let labels = &table.labels[ROWS];
    labels.len() <= MAX_ROWS
        && *labels != table.labels[COLUMNS]
        && !labels.iter().all(|label| any_number(label).is_some())
        && !periods::are_periods(labels)
}

/// None if all rows are labelled without wrapping, or if wrapping cannot label them all.
pub fn wrap(
    table: &OrderedTable,
    headers: GridHeaders,
    area: Rect,
    scale: f32,
) -> Option<Vec<Section>> {
    let [columns, rows] = table.extent().size.map(|size| size as usize);
    let cell_size = |count: usize| {
        let cells = vec2(columns as f32, rows.div_ceil(count) as f32);
        viewport(headers, area, count, columns, scale).size() / cells / scale
    };
    let min_row_height = GridHeaders::min_labelled_row(scale);
    if cell_size(1).y >= min_row_height {
        return None;
    }
    let max_count = ((area.width() / scale / MIN_SECTION_WIDTH) as usize).min(MAX_SECTIONS);
    let has_numbers =
        |&count: &usize| cell_size(count).cmpge(vec2(WIDTH_FOR_NUMBERS, HEIGHT_FOR_NUMBERS)).all();
    let has_labels = |&count: &usize| {
        let size = cell_size(count);
        size.cmpge(vec2(MIN_COLUMN_WIDTH, min_row_height)).all()
            && headers.can_label_columns(size.x)
    };
    let count = (2..=max_count).find(has_numbers).or_else(|| (2..=max_count).find(has_labels))?;

    let first = viewport(headers, area, count, columns, scale);
    let rows_each = rows.div_ceil(count);
    let section = |index: usize| {
        let offset = vec2((index as f32 * area.width() / count as f32).round(), 0.0);
        let top = (index * rows_each) as f64;
        let corners = [dvec2(0.0, top), dvec2(columns as f64, top + rows_each as f64)];
        Section {
            area: first_area(area, count).moved(offset),
            layout: CellLayout::uniform(first.moved(offset), corners),
        }
    };
    Some((0..rows.div_ceil(rows_each)).map(section).collect())
}

fn first_area(area: Rect, count: usize) -> Rect {
    Rect::from_min_size(area.min, vec2((area.width() / count as f32).floor(), area.height()))
}

/// Of the first of `count` sections.
fn viewport(headers: GridHeaders, area: Rect, count: usize, columns: usize, scale: f32) -> Rect {
    let headers = if count > 1 { headers.with_row_label_share(ROW_LABEL_SHARE) } else { headers };
    headers.viewport(scale, first_area(area, count), columns)
}
