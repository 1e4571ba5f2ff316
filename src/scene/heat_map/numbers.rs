//! The numbers in large cells.

use glam::{Vec2, dvec2, vec2};

use super::{HeatMap, VisibleCells};
use crate::scene::{
    Align, COLUMNS, CellEncoding, ColorScale, Frame, GridHeaders, LineStyle, Mark, ROWS, Weight,
};
use crate::wording::{format_compact, format_exact};

/// In points: the smallest cell that gets the larger font.
const MIN_LARGE_CELL: Vec2 = vec2(84.0, 30.0);
/// In the very large cells of a small table, the font grows up to this many times.
const MAX_FONT_GROWTH: f32 = 1.75;

pub(super) fn draw(
    frame: &Frame,
    heat_map: &HeatMap,
    visible: &VisibleCells,
    opacity: f32,
    marks: &mut Vec<Mark>,
) {
    let VisibleCells { layout, block, cell_size } = *visible;
    let cell_points = cell_size / frame.scale;
    let growth = (cell_points / GridHeaders::MAX_CELL_SIZE).min_element();
    let font_points = if cell_points.cmpge(MIN_LARGE_CELL).all() {
        (14.0 * growth.clamp(1.0, MAX_FONT_GROWTH)).floor()
    } else {
        (cell_points.y / 1.4).floor().clamp(10.0, 12.0)
    };
    let font = frame.font(font_points, Weight::Regular);
    // Digits are about equally wide, so counting characters avoids shaping text that will not fit.
    let max_chars = ((cell_size.x - 4.0 * frame.scale) / (0.6 * font.size_px)) as usize;
    let column_styles = heat_map.line_styles(COLUMNS, block);
    let mut values = vec![0.0; block.size[COLUMNS] as usize];
    for (row, row_style) in block.range(ROWS).zip(heat_map.line_styles(ROWS, block)) {
        heat_map.grid.read([block.start[COLUMNS], row], &mut values);
        for (offset, column) in block.range(COLUMNS).enumerate() {
            let value = values[offset];
            let lines = [column_styles[offset], row_style];
            let scale = LineStyle::cell_scale(lines, heat_map.style.scale);
            let Some(text) = cell_text(value, scale, heat_map.is_signed, max_chars) else {
                continue;
            };
            let ink = match scale {
                Some(scale) if heat_map.style.encoding == CellEncoding::Color => {
                    scale.color(frame.theme, value).contrasting_text_color()
                }
                _ => frame.theme.ink,
            };
            let centre = layout.to_screen(dvec2(column as f64 + 0.5, row as f64 + 0.5));
            marks.push(frame.label(text, centre, Align::Centre, font, ink.faded(opacity)).into());
        }
    }
}

/// A value with the digits that matter on its scale, or fewer if those do not fit. `None` if it is
/// missing or no form fits.
fn cell_text(
    value: f64,
    scale: Option<ColorScale>,
    is_signed: bool,
    max_chars: usize,
) -> Option<String> {
    if value.is_nan() {
        return None;
    }
    // On a linear scale, neighbours get the same decimals. On a logarithmic one, as many digits.
    let magnitude = scale.and_then(|scale| scale.linear_magnitude()).unwrap_or(value.abs());
    let sign = if is_signed && value > 0.0 { "+" } else { "" };
    for text in [format_rounded(value, magnitude), format_compact(value)] {
        if text.chars().count() + sign.len() <= max_chars {
            return Some(format!("{sign}{text}"));
        }
    }
    // The sign, the zero and the point take three characters.
    let decimals = max_chars.saturating_sub(3);
    (decimals > 0 && value.abs() < 1.0)
        .then(|| format!("{sign}{value:.decimals$}").replace('-', "−"))
}

/// Rounded so that a number of size `magnitude` has three or four digits. Whole digits all stay.
fn format_rounded(value: f64, magnitude: f64) -> String {
    if value != 0.0 && !(1e-6..1e15).contains(&magnitude) {
        return format_compact(value);
    }
    let decimals = match magnitude {
        1000.0.. => usize::from(value.abs() < 100.0),
        100.0.. => 1,
        1.0.. => 2,
        _ => (2.0 - magnitude.max(1e-6).log10().floor()) as usize,
    };
    let decimals_in = |text: &str| text.split_once('.').map_or(0, |(_, digits)| digits.len());
    let exact = format_exact(value);
    if decimals_in(&exact) <= decimals && !exact.contains('e') {
        return exact;
    }
    let mut text = format_exact(format!("{value:.decimals$}").parse().unwrap_or(value));
    // Zeros at the end show that it was rounded: 0.30, not 0.3.
    if decimals > 0 && !text.contains('.') {
        text.push('.');
    }
    let zeros = "0".repeat(decimals.saturating_sub(decimals_in(&text)));
    text + &zeros
}

#[cfg(test)]
mod tests {
    use super::format_rounded;

    #[test]
    fn numbers_keep_the_digits_that_matter_on_their_scale() {
        for (value, magnitude, expected) in [
            (0.323_838_245_788, 1.0, "0.32"),
            (-0.299_9, 1.0, "−0.30"),
            (-0.000_1, 1.0, "0.00"),
            (1.0, 1.0, "1"),
            (0.012_345, 0.05, "0.0123"),
            (4.1, 5.2, "4.1"),
            (82_235.4, 90_000.0, "82,235"),
            (4.06, 1390.0, "4.1"),
            (0.0, 0.0, "0"),
        ] {
            assert_eq!(format_rounded(value, magnitude), expected);
        }
    }
}
