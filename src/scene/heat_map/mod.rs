//! Draws a block of any grid as a heat map or a table lens, with numbers once cells are large.

mod bitmap;
mod numbers;
mod tiles;

use std::sync::Arc;

use glam::{Vec2, vec2};

use self::tiles::TileCache;
use super::{
    COLUMNS, CellBlock, CellEncoding, CellLayout, CellStyle, Color, Frame, Grid, LineStyle,
    LineStyles, Mark, ROWS, Rect, Theme, Tween,
};
use crate::work::Workers;

// The smallest cell, in points, that has grid lines, a bar and a number.
const MIN_CELL_FOR_LINES: f32 = 7.0;
const MIN_CELL_WIDTH_FOR_BARS: f32 = 5.0;
const MIN_CELL_FOR_NUMBERS: Vec2 = vec2(44.0, 15.0);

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

impl HeatMap {
    /// The colour that a value has in a cell.
    pub fn color(&self, theme: &Theme, cell: [i64; 2], value: f64) -> Color {
        let lines = [COLUMNS, ROWS].map(|axis| LineStyle::of(&*self.grid, axis, cell[axis]));
        match LineStyle::cell_scale(lines, self.style.scale) {
            _ if value.is_nan() => theme.paper,
            Some(scale) => scale.color(theme, value),
            None => LineStyles::apart_color(theme),
        }
    }

    /// The styles of a block's columns or rows.
    fn line_styles(&self, axis: usize, block: CellBlock) -> Vec<LineStyle> {
        block.range(axis).map(|index| LineStyle::of(&*self.grid, axis, index)).collect()
    }
}

/// Everything that the tiles depend on. They are discarded when it changes.
#[derive(PartialEq)]
struct TileInputs {
    identity: u64,
    block: CellBlock,
    style: CellStyle,
    line_styles: Option<u64>,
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
            line_styles: heat_map.grid.line_styles().map(|styles| styles.identity),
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
        draw_dividers(frame, heat_map, &visible, marks);

        let target_opacity = f64::from(cell_size.cmpge(MIN_CELL_FOR_NUMBERS * frame.scale).all());
        let fade =
            self.number_opacity.get_or_insert(Tween::at_rest(target_opacity).with_duration(0.2));
        let opacity = fade.animate_to(target_opacity, frame.now) as f32;
        self.is_moving = fade.is_moving(frame.now);
        if opacity > 0.0 && cell_size.cmpge(0.75 * MIN_CELL_FOR_NUMBERS * frame.scale).all() {
            numbers::draw(frame, heat_map, &visible, opacity, marks);
        }
    }
}

/// Lines between cells in the paper's colour, which fade in as the cells grow.
fn draw_grid_lines(frame: &Frame, visible: &VisibleCells, marks: &mut Vec<Mark>) {
    let VisibleCells { block, cell_size, .. } = *visible;
    for axis in [COLUMNS, ROWS] {
        let spacing_factor = (cell_size[axis] / (MIN_CELL_FOR_LINES * frame.scale) - 1.0).min(1.0);
        let strength = spacing_factor * (cell_size[1 - axis] / 2.0).min(1.0);
        if strength <= 0.0 {
            continue;
        }
        let color = frame.theme.paper.faded(0.8 * strength);
        for index in block.range(axis).skip(1) {
            marks.push(Mark::rect(visible.line_before(axis, index, frame.scale.max(1.0)), color));
        }
    }
}

/// A gap with a rule between what is set apart and the rest, and a gap between lines that have a
/// scale each.
fn draw_dividers(frame: &Frame, heat_map: &HeatMap, visible: &VisibleCells, marks: &mut Vec<Mark>) {
    if heat_map.grid.line_styles().is_none() {
        return;
    }
    for axis in [COLUMNS, ROWS].into_iter().filter(|&axis| visible.cell_size[axis] >= 3.0) {
        let gap = (visible.cell_size[axis] / 8.0).min(7.0 * frame.scale);
        let styles = heat_map.line_styles(axis, visible.block);
        for (index, pair) in visible.block.range(axis).skip(1).zip(styles.array_windows()) {
            let [before, after] = pair.map(|style| style == LineStyle::Apart);
            if before != after || matches!(pair, [LineStyle::Own(_), _]) {
                marks.push(Mark::rect(visible.line_before(axis, index, gap), frame.theme.paper));
            }
            if before != after {
                let rule = visible.line_before(axis, index, frame.scale.max(1.0));
                marks.push(Mark::rect(rule, frame.theme.ink));
            }
        }
    }
}

impl VisibleCells<'_> {
    /// A line of `width` pixels between a column or row and the one before it.
    fn line_before(&self, axis: usize, index: i64, width: f32) -> Rect {
        let normal = self.layout.transpose(if axis == COLUMNS { Vec2::X } else { Vec2::Y });
        let [from, to] = self.block.corners().map(|mut corner| {
            corner[axis] = index as f64;
            self.layout.to_screen(corner)
        });
        Rect::from_corners(from - normal * width / 2.0, to + normal * width / 2.0)
    }
}
