//! Turns the cells of one tile into texels.

use std::sync::Arc;

use super::HeatMap;
use crate::scene::{Bitmap, COLUMNS, CellBlock, LineStyle, LineStyles, ROWS, Theme};

/// The values of one texel that are not missing.
#[derive(Clone, Copy, Default)]
struct TexelTotal {
    sum: f64,
    count: u32,
    /// Whether it has a value that is set apart, and so is not in the sum.
    has_apart: bool,
}

/// A texel is the mean of two to the power of `log2_cells` columns and rows.
pub(super) fn build_bitmap(
    theme: &Theme,
    heat_map: &HeatMap,
    cells: CellBlock,
    log2_cells: [u32; 2],
    has_bars: bool,
) -> Arc<Bitmap> {
    let [columns_per_texel, rows_per_texel] = log2_cells.map(|log2| 1_usize << log2);
    let [columns, rows] = cells.size.map(|size| size as usize);
    let shared = heat_map.style.scale;
    let styles = heat_map.grid.line_styles();
    let [column_styles, row_styles] = [COLUMNS, ROWS].map(|axis| heat_map.line_styles(axis, cells));
    let scale_at = |column: usize, row: usize| {
        LineStyle::cell_scale([column_styles[column], row_styles[row]], shared)
    };
    // Values on different scales have no mean, but their positions on those scales do.
    let sums_fractions = !has_bars && styles.is_some_and(|styles| styles.split_axis.is_some());

    let fraction = shared.fraction_fn();
    let palette: Vec<[u8; 4]> = (0..=255_u8)
        .map(|step| shared.color_at(theme, f32::from(step) / 255.0).premultiplied())
        .collect();
    let to_byte = |fraction: f32| (fraction * 255.0 + 0.5) as u8;
    let to_texel = |total: &TexelTotal, column: usize, row: usize| {
        let mean = total.sum / f64::from(total.count);
        match total.count {
            0 if !total.has_apart => [0; 4],
            0 if has_bars => [0, 0, 255, 255],
            0 => LineStyles::apart_color(theme).premultiplied(),
            _ if has_bars => {
                let [from, to] =
                    scale_at(column, row).unwrap_or(shared).bar_ends(mean).map(to_byte);
                [from, to, if mean < 0.0 { 0 } else { 255 }, 255]
            }
            _ if sums_fractions => palette[usize::from(to_byte(mean as f32))],
            _ => palette[usize::from(to_byte(fraction(mean)))],
        }
    };

    let width = columns.div_ceil(columns_per_texel);
    let has_plain_columns = column_styles.iter().all(|style| *style == LineStyle::Shared);
    let mut values = vec![0.0; columns];
    let mut totals = vec![TexelTotal::default(); width];
    let mut texels = Vec::with_capacity(width * rows.div_ceil(rows_per_texel));
    for (row, row_style) in row_styles.iter().enumerate() {
        heat_map.grid.read([cells.start[COLUMNS], cells.start[ROWS] + row as i64], &mut values);
        if sums_fractions || !has_plain_columns || *row_style != LineStyle::Shared {
            for (column, value) in values.iter_mut().enumerate().filter(|(_, own)| !own.is_nan()) {
                match scale_at(column, row) {
                    Some(scale) if sums_fractions => *value = scale.fraction(*value).into(),
                    Some(_) => {}
                    None => {
                        totals[column / columns_per_texel].has_apart = true;
                        *value = f64::NAN;
                    }
                }
            }
        }
        for (total, values) in totals.iter_mut().zip(values.chunks(columns_per_texel)) {
            for value in values {
                total.sum += if value.is_nan() { 0.0 } else { *value };
                total.count += u32::from(!value.is_nan());
            }
        }
        if (row + 1) % rows_per_texel == 0 || row + 1 == rows {
            let first_columns = (0..columns).step_by(columns_per_texel);
            texels.extend(totals.iter().zip(first_columns).map(|(all, at)| to_texel(all, at, row)));
            totals.fill(TexelTotal::default());
        }
    }
    Bitmap::new(width as u32, texels)
}
