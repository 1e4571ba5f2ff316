//! Draws a block of any grid as a heat map or a table lens, with numbers once cells are large.

mod tiles;

use std::sync::Arc;

use glam::{Vec2, dvec2, vec2};

use self::tiles::TileCache;
use super::{
    Align, COLUMNS, CellBlock, CellEncoding, CellLayout, CellStyle, Frame, Grid, Mark, ROWS, Rect,
    Tween, Weight,
};
use crate::wording::{format_compact, format_exact};
use crate::work::Workers;

// The smallest cell, in points, that has grid lines, a bar and a number.
const MIN_CELL_FOR_LINES: f32 = 7.0;
const MIN_CELL_WIDTH_FOR_BARS: f32 = 5.0;
const MIN_CELL_FOR_NUMBERS: Vec2 = vec2(44.0, 19.0);

/// What to draw.
#[derive(Clone)]
pub struct HeatMap {
    pub grid: Arc<dyn Grid>,
    /// Changes whenever the grid's values do.
    pub identity: u64,
    pub block: CellBlock,
    pub style: CellStyle,
    /// Whether numbers above zero get a plus sign.
    pub is_signed: bool,
}

/// Everything that the tiles depend on. They are discarded when it changes.
#[derive(PartialEq)]
struct TileInputs {
    identity: u64,
    block: CellBlock,
    style: CellStyle,
    is_dark: bool,
}

#[derive(Default)]
pub struct HeatMapPainter {
    tile_inputs: Option<TileInputs>,
    tiles: TileCache,
    number_opacity: Option<Tween>,
    is_moving: bool,
}

/// The cells in view in one frame.
struct VisibleCells<'a> {
    layout: &'a CellLayout,
    block: CellBlock,
    /// In pixels: a column's width and a row's height, even in a transposed layout.
    cell_size: Vec2,
}

impl HeatMapPainter {
    pub fn is_moving(&self) -> bool {
        self.is_moving
    }

    /// Draws the cells that touch `clip`. Some marks reach beyond it.
    pub fn draw(
        &mut self,
        frame: &Frame,
        heat_map: &HeatMap,
        layout: &CellLayout,
        clip: Rect,
        workers: &Workers,
        marks: &mut Vec<Mark>,
    ) {
        let block = heat_map.block;
        let tile_inputs = Some(TileInputs {
            identity: heat_map.identity,
            block,
            style: heat_map.style,
            is_dark: frame.theme.is_dark(),
        });
        if self.tile_inputs != tile_inputs {
            self.tile_inputs = tile_inputs;
            self.tiles = TileCache::default();
        }
        let cell_counts = vec2(block.size[COLUMNS] as f32, block.size[ROWS] as f32);
        let cell_size = layout.transpose(layout.block_rect(block).size()) / cell_counts;
        let visible =
            VisibleCells { layout, block: layout.cells_in(clip).intersection(block), cell_size };
        self.is_moving = false;
        if visible.block.count() == 0
            || clip.size().min_element() < 1.0
            || !cell_size.cmpgt(Vec2::splat(1e-6)).all()
        {
            return;
        }
        let has_bars = heat_map.style.encoding == CellEncoding::Bars
            && cell_size.x >= MIN_CELL_WIDTH_FOR_BARS * frame.scale;
        self.tiles.draw(frame.theme, heat_map, &visible, has_bars, workers, marks);
        draw_grid_lines(frame, &visible, marks);

        let target_opacity = f64::from(cell_size.cmpge(MIN_CELL_FOR_NUMBERS * frame.scale).all());
        let fade =
            self.number_opacity.get_or_insert(Tween::at_rest(target_opacity).with_duration(0.2));
        let opacity = fade.animate_to(target_opacity, frame.now) as f32;
        self.is_moving = fade.is_moving(frame.now);
        if opacity > 0.0 && cell_size.cmpge(0.75 * MIN_CELL_FOR_NUMBERS * frame.scale).all() {
            draw_numbers(frame, heat_map, &visible, opacity, marks);
        }
    }
}

/// Lines between cells in the paper's colour, which fade in as the cells grow.
fn draw_grid_lines(frame: &Frame, visible: &VisibleCells, marks: &mut Vec<Mark>) {
    let VisibleCells { layout, block, cell_size } = *visible;
    for axis in [COLUMNS, ROWS] {
        let spacing_factor = (cell_size[axis] / (MIN_CELL_FOR_LINES * frame.scale) - 1.0).min(1.0);
        let strength = spacing_factor * (cell_size[1 - axis] / 2.0).min(1.0);
        if strength <= 0.0 {
            continue;
        }
        let normal = layout.transpose(if axis == COLUMNS { Vec2::X } else { Vec2::Y });
        let half_width = normal * frame.scale.max(1.0) / 2.0;
        let [mut from, mut to] = block.corners();
        for index in block.range(axis).skip(1) {
            from[axis] = index as f64;
            to[axis] = index as f64;
            let line = Rect::from_corners(
                layout.to_screen(from) - half_width,
                layout.to_screen(to) + half_width,
            );
            marks.push(Mark::rect(line, frame.theme.paper.faded(0.8 * strength)));
        }
    }
}

fn draw_numbers(
    frame: &Frame,
    heat_map: &HeatMap,
    visible: &VisibleCells,
    opacity: f32,
    marks: &mut Vec<Mark>,
) {
    let VisibleCells { layout, block, cell_size } = *visible;
    let style = heat_map.style;
    let is_large = cell_size.cmpge(vec2(84.0, 30.0) * frame.scale).all();
    let font = frame.font(if is_large { 14.0 } else { 12.0 }, Weight::Regular);
    let fraction = style.scale.fraction_fn();
    // Digits are about equally wide, so counting characters avoids shaping text that will not fit.
    let max_chars = ((cell_size.x - 4.0 * frame.scale) / (0.6 * font.size_px)) as usize;
    let mut values = vec![0.0; block.size[COLUMNS] as usize];
    for row in block.range(ROWS) {
        heat_map.grid.read([block.start[COLUMNS], row], &mut values);
        for (&value, column) in values.iter().zip(block.range(COLUMNS)) {
            let Some(text) = cell_text(value, heat_map.is_signed, max_chars) else { continue };
            let ink = match style.encoding {
                CellEncoding::Color => {
                    style.scale.color_at(frame.theme, fraction(value)).contrasting_text_color()
                }
                CellEncoding::Bars => frame.theme.ink,
            };
            let centre = layout.to_screen(dvec2(column as f64 + 0.5, row as f64 + 0.5));
            marks.push(frame.label(text, centre, Align::Centre, font, ink.faded(opacity)).into());
        }
    }
}

/// A value in the most exact form that fits, or `None` if it is missing or no form fits.
fn cell_text(value: f64, is_signed: bool, max_chars: usize) -> Option<String> {
    if value.is_nan() {
        return None;
    }
    let sign = if is_signed && value > 0.0 { "+" } else { "" };
    for format_value in [format_exact, format_compact] {
        let text = format_value(value);
        if text.chars().count() + sign.len() <= max_chars {
            return Some(format!("{sign}{text}"));
        }
    }
    // The sign, the zero and the point take three characters.
    let decimals = max_chars.saturating_sub(3);
    (decimals > 0 && value.abs() < 1.0)
        .then(|| format!("{sign}{value:.decimals$}").replace('-', "−"))
}
