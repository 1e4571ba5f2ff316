//! Reads the cells of one sheet.

use calamine::{Data, Dimensions, Reader, Sheets};

use super::Workbook;
use crate::input::formats::ReadContext;

/// Enough of a sheet for a preview, if the rest of it cannot be read.
const MIN_PREVIEW_CELLS: usize = 200;

pub struct Cell {
    pub row: u32,
    pub column: u32,
    pub value: Data,
}

impl Cell {
    fn position(&self) -> (u32, u32) {
        (self.row, self.column)
    }
}

/// Those that are not empty, sorted by row and then column. Ends with the row that reaches
/// `max_cells`.
pub fn read_cells(
    workbook: &mut Workbook,
    name: &str,
    max_cells: usize,
    context: ReadContext,
) -> Result<Vec<Cell>, calamine::Error> {
    let mut cells: Vec<Cell> = Vec::new();
    let mut is_whole = true;
    let result = visit_cells(workbook, name, |(row, column), value| {
        let starts_row = cells.last().is_some_and(|last| last.row != row);
        is_whole = !(starts_row && cells.len() >= max_cells) && context.check_cancelled().is_ok();
        if is_whole && value != Data::Empty && value != "" {
            cells.push(Cell { row, column, value });
        }
        is_whole
    });
    // A shortened workbook lacks the texts of its later rows.
    if result.is_err() && context.is_preview && cells.len() >= MIN_PREVIEW_CELLS {
        let unfinished_row = cells[cells.len() - 1].row;
        cells.retain(|cell| cell.row != unfinished_row);
        is_whole = false;
    } else {
        result?;
    }
    cells.sort_by_key(Cell::position);
    // Merged cells are listed at the end of the sheet.
    if is_whole && let Sheets::Xlsx(workbook) = workbook {
        fill_merged(&mut cells, &workbook.merge_cells_by_sheet_name(name)?);
    }
    Ok(cells)
}

/// Goes on while `visit` returns true. Reads cell by cell where the format allows that, since a
/// range would hold all the empty ones too.
fn visit_cells(
    workbook: &mut Workbook,
    name: &str,
    mut visit: impl FnMut((u32, u32), Data) -> bool,
) -> Result<(), calamine::Error> {
    match workbook {
        Sheets::Xlsx(workbook) => {
            let mut reader = workbook.worksheet_cells_reader(name)?;
            while let Some(cell) = reader.next_cell()?
                && visit(cell.get_position(), cell.get_value().clone().into())
            {}
        }
        Sheets::Xlsb(workbook) => {
            let mut reader = workbook.worksheet_cells_reader(name)?;
            while let Some(cell) = reader.next_cell()?
                && visit(cell.get_position(), cell.get_value().clone().into())
            {}
        }
        _ => {
            let range = workbook.worksheet_range(name)?;
            let (top, left) = range.start().unwrap_or_default();
            for (row, column, value) in range.used_cells() {
                if !visit((top + row as u32, left + column as u32), value.clone()) {
                    break;
                }
            }
        }
    }
    Ok(())
}

/// Below the header, copies a name or a date that is merged over several rows into each of them.
/// Numbers are not copied, because they would be counted more than once.
fn fill_merged(cells: &mut Vec<Cell>, merges: &[Dimensions]) {
    let header_row = cells.array_windows().find(|[a, b]| a.row == b.row).map_or(0, |[a, _]| a.row);
    let mut copies = Vec::new();
    for merge in merges {
        let (first_row, column) = merge.start;
        let (last_row, last_column) = merge.end;
        if first_row <= header_row || column != last_column {
            continue;
        }
        let Ok(index) = cells.binary_search_by_key(&merge.start, Cell::position) else { continue };
        let value = &cells[index].value;
        if matches!(value, Data::Float(_) | Data::Int(_)) {
            continue;
        }
        let mut used_rows: Vec<u32> =
            cells[index..].iter().map(|cell| cell.row).take_while(|&row| row <= last_row).collect();
        used_rows.dedup();
        copies.extend(used_rows.into_iter().map(|row| Cell { row, column, value: value.clone() }));
    }
    cells.extend(copies);
    cells.sort_by_key(Cell::position);
    cells.dedup_by_key(|cell| cell.position());
}
