//! The labels of rows and columns, which stay on screen while the cells move.

use std::cmp::Reverse;
use std::sync::Arc;

use glam::{BVec2, DVec2, Vec2, vec2};

use super::{
    Align, COLUMNS, CellLayout, Color, Font, Frame, Grid, Label, Mark, ROWS, Rect, Weight,
};
use crate::util::smallest_by_key;

// Sizes in points.
const MAX_ROW_LABEL_WIDTH: f32 = 230.0;
const MAX_COLUMN_LABEL_HEIGHT: f32 = 130.0;
/// The height of the column header when its labels are horizontal.
const HORIZONTAL_HEADER_HEIGHT: f32 = 24.0;
/// Between the labels and the cells.
const GAP: f32 = 7.0;
/// Left free at the right and below, for the indicators of a sheet.
const MARGIN: f32 = 26.0;
/// A column's label is wrapped onto at most this many lines, if its column is this wide.
const MAX_HEADER_LINES: usize = 4;
const MIN_WIDTH_TO_WRAP: f32 = 62.0;
const HORIZONTAL_FONT_SIZE: f32 = 12.0;
const MIN_FONT_SIZE: f32 = 10.5;
const WRAPPED_FONT_SIZE: f32 = 11.0;

/// Only this many labels of an axis are measured: those with the most bytes.
const MEASURED_LABELS: usize = 12;

#[derive(Clone, Copy)]
pub struct GridHeaders {
    /// The widths of the longest column label and row label, at a font size of one pixel.
    max_width_em: [f32; 2],
    /// Whether the columns form a sequence, such as years, so that some labels can be skipped.
    columns_are_sequential: bool,
    /// In points: no column is wider.
    max_column_width: f32,
    /// The share of the area's width that the rows' labels may take.
    max_row_label_share: f32,
    /// The width of the longest word in a column's label. Infinite if labels are not to be wrapped.
    max_word_em: f32,
}

impl GridHeaders {
    /// In points: zooming stops when cells have this size.
    pub const MAX_CELL_SIZE: Vec2 = vec2(140.0, 58.0);
    /// In points: the thinnest row, or narrowest column, at which all are labelled.
    pub const MIN_LABELLED_CELL: f32 = 12.7;

    /// As [`Self::MIN_LABELLED_CELL`], for a scale at which the font's size is rounded up.
    pub fn min_labelled_row(scale: f32) -> f32 {
        let line_height = Font::new(MIN_FONT_SIZE * scale, Weight::Regular).line_height();
        (line_height / scale + 0.1).max(Self::MIN_LABELLED_CELL)
    }

    /// `labels` holds the column labels, then the row labels.
    pub fn measure(frame: &Frame, labels: [&[Arc<str>]; 2]) -> Self {
        let max_width_em = labels.map(|labels| {
            let longest = smallest_by_key(labels.iter(), MEASURED_LABELS, |label| {
                Reverse((label.len(), *label))
            });
            let widths = longest.iter().map(|label| frame.measure.width_em(label, Weight::Bold));
            widths.fold(0.0, f32::max)
        });
        let is_numeric = |label: &Arc<str>| {
            label.len() <= 10
                && label.ends_with(|c: char| c.is_ascii_digit())
                && label.starts_with(|c: char| c.is_ascii_digit())
        };
        let columns = labels[COLUMNS];
        let are_sorted_numbers = columns.iter().all(is_numeric) && columns.is_sorted();
        let are_many_and_short = columns.len() > 400 && max_width_em[COLUMNS] < 4.5;
        Self {
            max_width_em,
            columns_are_sequential: are_sorted_numbers || are_many_and_short,
            max_column_width: Self::MAX_CELL_SIZE.x,
            max_row_label_share: 0.25,
            max_word_em: f32::INFINITY,
        }
    }

    /// For a grid whose columns may be wider than usual, up to this many points.
    pub fn with_max_column_width(self, max_column_width: f32) -> Self {
        Self { max_column_width, ..self }
    }

    /// For a narrow area, of which the rows' labels need a larger share.
    pub fn with_row_label_share(self, max_row_label_share: f32) -> Self {
        Self { max_row_label_share, ..self }
    }

    /// Lets the labels of wide columns take several lines, instead of being turned upwards.
    pub fn with_wrapping(self, frame: &Frame, column_labels: &[Arc<str>]) -> Self {
        let words = column_labels.iter().take(100).flat_map(|label| label.split(' '));
        let longest = smallest_by_key(words, MEASURED_LABELS, |word| Reverse((word.len(), *word)));
        let widths = longest.iter().map(|word| frame.measure.width_em(word, Weight::Regular));
        Self { max_word_em: widths.fold(0.0, f32::max), ..self }
    }

    /// Whether the columns' labels can be skipped, or else all fit at this width in points.
    pub fn can_label_columns(&self, column_width: f32) -> bool {
        self.columns_are_sequential || column_width >= Self::MIN_LABELLED_CELL
    }

    /// `column_width` is in points. A word that is a little too long is broken.
    fn can_wrap(&self, column_width: f32) -> bool {
        column_width >= MIN_WIDTH_TO_WRAP.max(0.85 * self.max_word_em * WRAPPED_FONT_SIZE)
    }

    /// The part of `area` that is left for the cells.
    pub fn viewport(&self, scale: f32, area: Rect, columns: usize) -> Rect {
        let [column_label, row_label] = self.max_width_em.map(|em| (13.0 * em + 2.0 * GAP) * scale);
        let max_row_label =
            (MAX_ROW_LABEL_WIDTH * scale).min(area.width() * self.max_row_label_share);
        let left = area.min.x + row_label.min(max_row_label);
        let right = area.max.x - MARGIN * scale;
        let column_width = ((right - left) / columns as f32).min(self.max_column_width * scale);
        let header_height = if self.columns_are_sequential || column_label <= column_width {
            HORIZONTAL_HEADER_HEIGHT * scale
        } else if self.can_wrap(column_width / scale) {
            let lines = (1.1 * column_label / column_width).ceil().min(MAX_HEADER_LINES as f32);
            let line_height = WRAPPED_FONT_SIZE * Font::LINE_HEIGHT;
            (HORIZONTAL_HEADER_HEIGHT + (lines - 1.0) * line_height) * scale
        } else {
            column_label.min(MAX_COLUMN_LABEL_HEIGHT * scale).min(area.height() / 4.0)
        };
        Rect::new(left, area.min.y + header_height, right, area.max.y - MARGIN * scale).rounded()
    }

    /// `highlighted` holds a column and a row to label in bold, even if their labels would
    /// otherwise be skipped.
    pub fn draw(
        &self,
        frame: &Frame,
        grid: &dyn Grid,
        layout: &CellLayout,
        area: Rect,
        highlighted: [Option<i64>; 2],
        marks: &mut Vec<Mark>,
    ) {
        let scale = frame.scale;
        let cell_counts = DVec2::from(grid.extent().size.map(|size| size as f64)).as_vec2();
        let cell_size = layout.block_rect(grid.extent()).size() / cell_counts;
        let header_size = layout.viewport.min - area.min - GAP * scale;
        let horizontal_width =
            self.max_width_em[COLUMNS] * HORIZONTAL_FONT_SIZE * scale + GAP * scale;
        let columns_are_horizontal =
            horizontal_width <= cell_size.x || header_size.y <= HORIZONTAL_HEADER_HEIGHT * scale;
        for axis in [COLUMNS, ROWS] {
            if axis == COLUMNS && !columns_are_horizontal && self.can_wrap(cell_size.x / scale) {
                draw_wrapped_labels(frame, grid, layout, header_size.y, highlighted[axis], marks);
                continue;
            }
            let is_horizontal_column = axis == COLUMNS && columns_are_horizontal;
            let font_points = if is_horizontal_column {
                HORIZONTAL_FONT_SIZE
            } else {
                (cell_size[axis] / scale / 1.2).floor().clamp(MIN_FONT_SIZE, 13.0)
            };
            let min_spacing = if is_horizontal_column {
                horizontal_width.min(cell_size.x.max(90.0 * scale))
            } else {
                frame.font(font_points, Weight::Regular).line_height()
            };
            let max_length = match axis {
                ROWS => header_size.x,
                _ if is_horizontal_column => min_spacing - 2.0 * scale,
                _ => header_size.y,
            };
            let header = AxisHeader {
                frame,
                grid,
                layout,
                axis,
                is_rotated: axis == COLUMNS && !columns_are_horizontal,
                font_points,
                max_length,
                stride: label_stride(min_spacing / cell_size[axis]),
            };
            header.draw(highlighted[axis], marks);
        }
    }
}

/// The columns' labels, each on as many lines as `height` has room for.
fn draw_wrapped_labels(
    frame: &Frame,
    grid: &dyn Grid,
    layout: &CellLayout,
    height: f32,
    highlighted: Option<i64>,
    marks: &mut Vec<Mark>,
) {
    let Frame { theme, scale, .. } = *frame;
    let viewport = layout.viewport;
    let font = frame.font(WRAPPED_FONT_SIZE, Weight::Regular);
    let max_lines = ((height / font.line_height()) as usize).clamp(1, MAX_HEADER_LINES);
    for column in layout.cells_in(viewport).intersection(grid.extent()).range(COLUMNS) {
        let [left, right] = [column, column + 1].map(|at| layout.to_screen(DVec2::X * at as f64).x);
        let centre = (left + right) / 2.0;
        if !(viewport.min.x..viewport.max.x).contains(&centre) {
            continue;
        }
        let width = right - left - 3.0 * scale;
        let text = grid.label(COLUMNS, column);
        let mut lines = frame.wrap_lines(&text, font, width);
        lines.truncate(max_lines);
        if let Some(last) = lines.last_mut() {
            last.end = text.len();
        }
        let color = match highlighted {
            Some(own) if own == column => theme.ink,
            Some(_) => theme.muted_ink,
            None => theme.ink.mix(theme.muted_ink, 0.5),
        };
        let mut anchor = vec2(centre, viewport.min.y - 11.0 * scale);
        for line in lines.into_iter().rev() {
            let line = frame.truncate_to_width(text[line].trim_end(), font, width);
            marks.push(frame.label(line, anchor, Align::Centre, font, color).into());
            anchor.y -= font.line_height();
        }
    }
}

/// The labels of one axis in one frame.
struct AxisHeader<'a> {
    frame: &'a Frame<'a>,
    grid: &'a dyn Grid,
    layout: &'a CellLayout,
    axis: usize,
    /// Whether the labels read upwards.
    is_rotated: bool,
    font_points: f32,
    /// In pixels. Longer labels are truncated.
    max_length: f32,
    /// One cell in this many is labelled.
    stride: i64,
}

impl AxisHeader<'_> {
    fn draw(&self, highlighted: Option<i64>, marks: &mut Vec<Mark>) {
        let labels = self.visible_labels(highlighted);
        if self.stride > 1 {
            marks.extend(labels.iter().map(|label| self.tick(label)));
        }
        marks.extend(labels.into_iter().map(Mark::from));
    }

    fn visible_labels(&self, highlighted: Option<i64>) -> Vec<Label> {
        let theme = self.frame.theme;
        let viewport = self.layout.viewport;
        let visible =
            self.layout.cells_in(viewport).intersection(self.grid.extent()).range(self.axis);
        let bold = highlighted
            .filter(|index| visible.contains(index))
            .map(|index| self.label(index, Weight::Bold, theme.ink));
        let color =
            if bold.is_some() { theme.muted_ink } else { theme.ink.mix(theme.muted_ink, 0.5) };
        let first = visible.start + (-visible.start).rem_euclid(self.stride);
        let mut labels: Vec<Label> = (first..visible.end)
            .step_by(self.stride as usize)
            .map(|index| self.label(index, Weight::Regular, color))
            .collect();
        if let Some(bold) = bold {
            labels.retain(|label| !bold.rect.grown(Vec2::splat(-0.1)).overlaps(label.rect));
            labels.push(bold);
        }
        let on_screen = viewport.min[self.axis] - 0.5..viewport.max[self.axis] + 0.5;
        labels.retain(|label| on_screen.contains(&label.rect.centre()[self.axis]));
        labels
    }

    fn label(&self, index: i64, weight: Weight, color: Color) -> Label {
        let frame = self.frame;
        let font = frame.font(self.font_points, weight);
        let text =
            frame.truncate_to_width(&self.grid.label(self.axis, index), font, self.max_length);
        let cell_centre = self.layout.to_screen(DVec2::splat(index as f64 + 0.5))[self.axis];
        let corner = self.layout.viewport.min;
        if self.axis == ROWS {
            let anchor = vec2(corner.x - GAP * frame.scale, cell_centre);
            frame.label(text, anchor, Align::Right, font, color)
        } else if self.is_rotated {
            let bottom = vec2(cell_centre, corner.y - GAP * frame.scale);
            frame.label(text, Vec2::ZERO, Align::Left, font, color).rotated_upwards(bottom)
        } else {
            let anchor = vec2(cell_centre, corner.y - 11.0 * frame.scale);
            frame.label(text, anchor, Align::Centre, font, color)
        }
    }

    /// Shows which cell a label belongs to, where some cells have none.
    fn tick(&self, label: &Label) -> Mark {
        let scale = self.frame.scale;
        let is_own_axis = BVec2::new(self.axis == COLUMNS, self.axis == ROWS);
        let ends = [-1.0, -4.0 * scale].map(|offset| {
            Vec2::select(is_own_axis, label.rect.centre(), self.layout.viewport.min + offset)
        });
        Mark::line(ends, scale.max(1.0), self.frame.theme.muted_ink)
    }
}

/// The smallest of 1, 2, 3, 6, 12, 24... that is at least `min_cells`. Except for 2, each divides
/// the next, so labels stay in place as zooming adds more, and monthly columns keep their
/// Januaries.
fn label_stride(min_cells: f32) -> i64 {
    let doubling = std::iter::successors(Some(6_i64), |stride| stride.checked_mul(2));
    let mut strides = [1, 2, 3].into_iter().chain(doubling);
    strides.find(|&stride| stride as f32 >= min_cells).unwrap_or(i64::MAX / 2)
}
