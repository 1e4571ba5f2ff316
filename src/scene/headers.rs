//! The labels of rows and columns, which stay on screen while the cells move.

use std::sync::Arc;

use glam::{DVec2, Vec2, vec2};

use super::{Align, COLUMNS, CellLayout, Font, Frame, Grid, Label, Mark, ROWS, Rect, Weight};

/// In points.
const WIDEST_ROW_LABEL: f32 = 230.0;
const TALLEST_COLUMN_LABEL: f32 = 130.0;
const LINE: f32 = 24.0;
const GAP: f32 = 7.0;
/// Left free at the right and below, for the indicators of a sheet.
const MARGIN: f32 = 26.0;

#[derive(Clone, Copy)]
pub struct Headers {
    /// Of the longest column label and row label, at a size of one pixel.
    longest_em: [f32; 2],
    /// Years and the like can do with a label here and there. Names need one each.
    columns_are_serial: bool,
}

impl Headers {
    /// In points: no cell of a table grows beyond this.
    pub const WIDEST_CELL: Vec2 = vec2(140.0, 58.0);

    /// Takes the columns' labels and the rows'.
    pub fn measure(frame: &Frame, labels: [&[Arc<str>]; 2]) -> Self {
        let longest_em = labels.map(|labels| {
            let longest = crate::util::smallest_by_key(labels.iter(), 12, |label| {
                std::cmp::Reverse((label.len(), *label))
            });
            longest
                .into_iter()
                .map(|label| frame.measure.width_em(label, Weight::Bold))
                .fold(0.0, f32::max)
        });
        let is_serial = |label: &Arc<str>| {
            label.len() <= 10
                && label.ends_with(|c: char| c.is_ascii_digit())
                && label.starts_with(|c: char| c.is_ascii_digit())
        };
        let labels = labels[COLUMNS];
        Self {
            longest_em,
            columns_are_serial: labels.iter().all(is_serial) && labels.is_sorted()
                || labels.len() > 400 && longest_em[COLUMNS] < 4.5,
        }
    }

    /// The part of `area` that is left for the cells.
    pub fn viewport(&self, scale: f32, area: Rect, columns: usize) -> Rect {
        let [column_label, row_label] = self.longest_em.map(|em| (13.0 * em + 2.0 * GAP) * scale);
        let left = area.min.x + row_label.min(WIDEST_ROW_LABEL * scale).min(area.width() / 4.0);
        let right = area.max.x - MARGIN * scale;
        let lies_flat = self.columns_are_serial
            || column_label <= ((right - left) / columns as f32).min(Self::WIDEST_CELL.x * scale);
        let top = if lies_flat {
            LINE * scale
        } else {
            column_label.min(TALLEST_COLUMN_LABEL * scale).min(area.height() / 4.0)
        };
        Rect::new(left, area.min.y + top, right, area.max.y - MARGIN * scale).rounded()
    }

    /// `lit` has a column and a row to set in bold, whether or not they would have had a label.
    pub fn draw(
        &self,
        frame: &Frame,
        grid: &dyn Grid,
        board: &CellLayout,
        area: Rect,
        lit: [Option<i64>; 2],
        marks: &mut Vec<Mark>,
    ) {
        let (s, viewport) = (frame.scale, board.viewport);
        let visible = board.block(viewport).intersection(grid.extent());
        let cell = board.rect(grid.extent()).size()
            / DVec2::from(grid.extent().size.map(|size| size as f64)).as_vec2();
        let room = viewport.min - area.min - GAP * s;
        for axis in [COLUMNS, ROWS] {
            let points = (cell[axis] / s / 1.2).floor().clamp(10.5, 13.0);
            let flat_width = self.longest_em[COLUMNS] * 12.0 * s + GAP * s;
            let is_flat = axis == COLUMNS && (flat_width <= cell.x || room.y <= LINE * s);
            let (points, pitch) = if is_flat {
                (12.0, flat_width.min(cell.x.max(90.0 * s)))
            } else {
                (points, frame.font(points, Weight::Regular).line_height())
            };
            let every = stride(pitch / cell[axis]);
            let label = |index: i64, font: Font, color| {
                let (text, along) =
                    (grid.label(axis, index), board.point(DVec2::splat(index as f64 + 0.5))[axis]);
                match axis {
                    ROWS => frame.label(
                        frame.fitted(&text, font, room.x),
                        vec2(viewport.min.x - GAP * s, along),
                        Align::Right,
                        font,
                        color,
                    ),
                    _ if is_flat => frame.label(
                        frame.fitted(&text, font, pitch - 2.0 * s),
                        vec2(along, viewport.min.y - 11.0 * s),
                        Align::Centre,
                        font,
                        color,
                    ),
                    _ => frame
                        .label(
                            frame.fitted(&text, font, room.y),
                            Vec2::ZERO,
                            Align::Left,
                            font,
                            color,
                        )
                        .turned(vec2(along, viewport.min.y - GAP * s)),
                }
            };
            let strong = lit[axis]
                .filter(|index| visible.range(axis).contains(index))
                .map(|index| label(index, frame.font(points, Weight::Bold), frame.theme.ink));
            let color = if strong.is_some() {
                frame.theme.muted_ink
            } else {
                frame.theme.ink.mix(frame.theme.muted_ink, 0.5)
            };
            let first = visible.start[axis] + (-visible.start[axis]).rem_euclid(every);
            let plain = (first..visible.range(axis).end)
                .step_by(every as usize)
                .map(|index| label(index, frame.font(points, Weight::Regular), color));
            let is_in_view = |label: &Label| {
                (viewport.min[axis] - 0.5..viewport.max[axis] + 0.5)
                    .contains(&label.rect.centre()[axis])
            };
            let is_free = |label: &Label| {
                strong
                    .as_ref()
                    .is_none_or(|strong| !strong.rect.grown(Vec2::splat(-0.1)).overlaps(label.rect))
            };
            let labels: Vec<Label> =
                plain.filter(is_free).chain(strong.clone()).filter(is_in_view).collect();
            if every > 1 {
                // A tick says which of the cells near it a label belongs to.
                let tick = |label: &Label| {
                    [-1.0, -4.0 * s].map(|out| {
                        Vec2::select(
                            glam::BVec2::new(axis == COLUMNS, axis == ROWS),
                            label.rect.centre(),
                            viewport.min + out,
                        )
                    })
                };
                marks.extend(
                    labels
                        .iter()
                        .map(|label| Mark::line(tick(label), s.max(1.0), frame.theme.muted_ink)),
                );
            }
            marks.extend(labels.into_iter().map(Mark::from));
        }
    }
}

/// The least of 1, 2, 3, 6, 12 and its doubles that is at least `cells`. Each divides the next
/// but for 2, so labels stay put as others join them, and months keep their Januaries.
fn stride(cells: f32) -> i64 {
    let doubling = std::iter::successors(Some(6_i64), |stride| stride.checked_mul(2));
    [1, 2, 3]
        .into_iter()
        .chain(doubling)
        .find(|&stride| stride as f32 >= cells)
        .unwrap_or(i64::MAX / 2)
}
