//! The tooltip of a sheet's cell: its value, the value that it covers, and their difference.

use glam::Vec2;

use super::difference::{Difference, ValuePair};
use super::sheet_state::{PlacedCells, SheetState};
use crate::scene::{
    COLUMNS, CellBlock, CellValues, Grid, ROWS, Tooltip, TooltipRow, polygon_contains,
};
use crate::wording::{format_exact, format_signed};

/// The cell under the pointer, with the text that describes it.
struct HoveredCell {
    cell: [i64; 2],
    title: String,
    sheet_name: String,
    covered_name: String,
}

impl SheetState {
    /// `point` is on the sheet as it is before folding and rotation.
    pub(super) fn tooltip(&self, point: Vec2) -> Option<Tooltip> {
        let placed = self.placed.as_ref()?;
        let difference = self.difference()?;
        let hovered = match (&placed.cells.values, &placed.picture.values) {
            (CellValues::Keyed(sheet), CellValues::Keyed(picture)) => {
                let outline = self
                    .outlines
                    .iter()
                    .find(|outline| polygon_contains(&outline.corners, point))?;
                let covered_row = outline.row + placed.shift[ROWS];
                HoveredCell {
                    cell: difference.keyed_cell(outline.row, &outline.key)?,
                    title: format!("{}: {}", outline.key, sheet.meaning()),
                    sheet_name: sheet.describe(outline.row..outline.row + 1),
                    covered_name: picture.describe(covered_row..covered_row + 1),
                }
            }
            _ => hovered_grid_cell(placed, difference, point)?,
        };
        let ValuePair { sheet, covered } = difference.values_at(hovered.cell);
        let row = |name: String, value: f64, format: fn(f64) -> String| TooltipRow::Figure {
            side: None,
            name,
            value: if value.is_nan() { "missing".into() } else { format(value) },
            remark: String::new(),
        };
        Some(Tooltip {
            title: hovered.title,
            rows: vec![
                row(hovered.sheet_name, sheet, format_exact),
                row(hovered.covered_name, covered, format_exact),
                row("Difference".into(), sheet - covered, format_signed),
            ],
        })
    }
}

fn hovered_grid_cell(
    placed: &PlacedCells,
    difference: &Difference,
    point: Vec2,
) -> Option<HoveredCell> {
    let cell = placed.layout.cell_at(point);
    if !difference.cells.extent().contains(cell) {
        return None;
    }
    let block = CellBlock { start: cell, size: [1; 2] };
    let title = placed.cells.describe(block);
    let (layer, covered) = difference.cells.beneath.topmost_at(block.moved(placed.shift).start);
    let covered_title = layer.extent().contains(covered).then(|| {
        let [column, row] = [COLUMNS, ROWS].map(|axis| layer.label(axis, covered[axis]));
        match layer.name() {
            "" => format!("{row} × {column}"),
            name => format!("{name}: {row} × {column}"),
        }
    });
    let covered_name = match covered_title {
        Some(covered_title) if covered_title != title => format!("Beneath: {covered_title}"),
        _ => "Beneath".into(),
    };
    Some(HoveredCell { cell, title, sheet_name: "On the sheet".into(), covered_name })
}
