//! Draws a block of any grid as a heat map or a table lens, with numbers once cells are large.
//!
//! Cells are drawn from tiles of at most one texel a pixel, each texel the mean of its cells, so
//! a frame costs the same for any size of grid. Large tiles are made on a worker, and tiles of
//! another level stand in for them meanwhile.

use std::sync::Arc;

use glam::{Vec2, vec2};

use super::cells::{Block, COLUMNS, CellLayout, Grid, ROWS};
use super::{
    Align, Bitmap, CellEncoding, CellStyle, Color, Frame, Image, Mark, Rect, Theme, Tween, Weight,
};
use crate::host::threads::prelude::*;
use crate::util::Map;
use crate::wording::{compact, exact};
use crate::work::{Task, Workers};

const TILE: i64 = 256;
/// Cells that a frame may average itself: about a millisecond's worth.
const CELLS_A_FRAME: i64 = 70_000;
const MOST_TILES: usize = 320;
/// In points: the least cell that has lines round it, a bar in it, and a number in it.
const LINED: f32 = 7.0;
const BARRED: Vec2 = vec2(5.0, 1.0);
const NUMBERED: Vec2 = vec2(44.0, 19.0);

/// The power of two of the cells in a texel, and the tile's place, each by axis; and whether it has bars.
type TileKey = ([u32; 2], [i64; 2], bool);

type Tile = (TileKey, Arc<Bitmap>);

/// What to draw.
#[derive(Clone)]
pub struct Heat {
    pub grid: Arc<dyn Grid>,
    pub identity: u64,
    pub block: Block,
    pub look: CellStyle,
    /// Whether numbers above zero get a plus sign.
    pub is_signed: bool,
}

#[derive(Default)]
pub struct HeatPainter {
    made_for: Option<(u64, Block, CellStyle, bool)>,
    tiles: Map<TileKey, (Arc<Bitmap>, u64)>,
    frame: u64,
    task: Option<Task<Vec<Tile>>>,
    numbers: Option<Tween>,
    is_moving: bool,
}

impl HeatPainter {
    pub fn is_moving(&self) -> bool {
        self.is_moving
    }

    /// Draws the cells that touch `clip`. Some marks reach beyond it.
    pub fn draw(
        &mut self,
        frame: &Frame,
        heat: &Heat,
        board: &CellLayout,
        clip: Rect,
        workers: &Workers,
        marks: &mut Vec<Mark>,
    ) {
        let made_for = Some((heat.identity, heat.block, heat.look, frame.theme.is_dark()));
        if self.made_for != made_for {
            *self = Self { made_for, numbers: self.numbers, ..Self::default() };
        }
        let visible = board.block(clip).intersection(heat.block);
        let cell = board.turn(board.rect(heat.block).size())
            / vec2(heat.block.size[COLUMNS] as f32, heat.block.size[ROWS] as f32);
        self.is_moving = false;
        if visible.count() == 0
            || clip.size().min_element() < 1.0
            || !cell.cmpgt(Vec2::splat(1e-6)).all()
        {
            return;
        }
        let has_bars = heat.look.encoding == CellEncoding::Bars && cell.x >= BARRED.x * frame.scale;
        let level = cell.to_array().map(|side| (1.0 / side).log2().ceil().max(0.0) as u32);
        let wanted: Vec<TileKey> =
            covering(heat.block, visible, level).map(|place| (level, place, has_bars)).collect();
        self.gather(frame.theme, heat, &wanted, workers);
        for key in wanted {
            let mut draw = |keys: &[TileKey]| {
                keys.iter()
                    .filter_map(|key| self.tile(frame, heat, board, key))
                    .collect::<Vec<Mark>>()
            };
            let own = draw(&[key]);
            if own.is_empty() {
                let stand_ins = self.stand_ins(heat.block, key, visible);
                let stand_ins =
                    stand_ins.iter().filter_map(|key| self.tile(frame, heat, board, key)).collect();
                marks.push(Mark::clipped(board.rect(cells_of(heat.block, key)), stand_ins));
            }
            marks.extend(own);
        }
        lines(frame, board, visible, cell, marks);

        let shown = f64::from(cell.cmpge(NUMBERED * frame.scale).all());
        let fade = self.numbers.get_or_insert(Tween::at_rest(shown).taking(0.2));
        let opacity = fade.follow(shown, frame.now) as f32;
        self.is_moving = fade.is_moving(frame.now);
        if opacity > 0.0 && cell.cmpge(0.75 * NUMBERED * frame.scale).all() {
            numbers(frame, heat, board, visible, cell, opacity, marks);
        }
    }

    fn gather(&mut self, theme: &Theme, heat: &Heat, wanted: &[TileKey], workers: &Workers) {
        self.frame += 1;
        self.tiles.extend(
            Task::finished(&mut self.task)
                .into_iter()
                .flatten()
                .map(|(key, tile)| (key, (tile, self.frame))),
        );
        if self.tiles.len() > MOST_TILES {
            let mut ages: Vec<u64> = self.tiles.values().map(|(_, used)| *used).collect();
            let (_, median, _) = ages.select_nth_unstable(MOST_TILES / 2);
            // The coarsest tiles cost the most to make again, and stand in for all others.
            self.tiles.retain(|key, (_, used)| {
                *used >= *median || cells_of(heat.block, *key).count() > 1 << 22
            });
        }
        let missing: Vec<TileKey> =
            wanted.iter().copied().filter(|key| !self.tiles.contains_key(key)).collect();
        let is_small = missing.iter().map(|key| cells_of(heat.block, *key).count()).sum::<i64>()
            <= CELLS_A_FRAME;
        if !missing.is_empty() && (self.task.is_none() || is_small) {
            let (theme, heat) = (theme.clone(), heat.clone());
            let make = move |_: &_| {
                missing.into_par_iter().map(|key| (key, bitmap(&theme, &heat, key))).collect()
            };
            let mut task = Some(if is_small { &Workers::Blocking } else { workers }.start(make));
            self.tiles.extend(
                Task::finished(&mut task)
                    .into_iter()
                    .flatten()
                    .map(|(key, tile)| (key, (tile, self.frame))),
            );
            self.task = task.or(self.task.take());
        }
    }

    /// The tiles of the nearest level that has all of a missing tile's visible cells.
    fn stand_ins(&self, block: Block, key: TileKey, visible: Block) -> Vec<TileKey> {
        let mut levels: Vec<([u32; 2], bool)> =
            self.tiles.keys().map(|&(level, _, has_bars)| (level, has_bars)).collect();
        levels.sort_by_key(|&(level, has_bars)| {
            (level[0].abs_diff(key.0[0]) + level[1].abs_diff(key.0[1]), level, has_bars)
        });
        levels.dedup();
        let needed = cells_of(block, key).intersection(visible);
        let keys = |(level, has_bars)| {
            covering(block, needed, level)
                .take(17)
                .map(|place| (level, place, has_bars))
                .collect::<Vec<TileKey>>()
        };
        levels
            .into_iter()
            .map(keys)
            .find(|keys| keys.len() <= 16 && keys.iter().all(|key| self.tiles.contains_key(key)))
            .unwrap_or_default()
    }

    fn tile(
        &mut self,
        frame: &Frame,
        heat: &Heat,
        board: &CellLayout,
        key: &TileKey,
    ) -> Option<Mark> {
        let (bitmap, used) = self.tiles.get_mut(key)?;
        *used = self.frame;
        let cells = cells_of(heat.block, *key);
        let [min, max] = cells.corners();
        let corners =
            [min, min.with_x(max.x), max, min.with_y(max.y)].map(|place| board.point(place));
        // A last texel can have fewer cells than the others.
        let texels = Vec2::from(
            [COLUMNS, ROWS].map(|axis| cells.size[axis] as f32 / (1_u64 << key.0[axis]) as f32),
        );
        let [below, above] = heat.look.scale.bar_colors(frame.theme);
        let bars = key.2.then_some([below, above, bar_ground(frame.theme)]);
        Some(Mark::Image(Image {
            bitmap: bitmap.clone(),
            corners,
            texels,
            hatch: frame.theme.rule,
            bars,
        }))
    }
}

fn bar_ground(theme: &Theme) -> Color {
    theme.paper.mix(theme.wash, 0.7)
}

/// The places of the tiles of `block` that hold the cells of `part`.
fn covering(block: Block, part: Block, level: [u32; 2]) -> impl Iterator<Item = [i64; 2]> {
    let range = |axis: usize| {
        let tile = |cell: i64| (cell - block.start[axis]) / (TILE << level[axis]);
        tile(part.start[axis])..=tile(part.range(axis).end - 1)
    };
    let columns = range(COLUMNS);
    range(ROWS).flat_map(move |row| columns.clone().map(move |column| [column, row]))
}

fn cells_of(block: Block, (level, place, _): TileKey) -> Block {
    let size = level.map(|level| TILE << level);
    Block { start: [COLUMNS, ROWS].map(|axis| block.start[axis] + place[axis] * size[axis]), size }
        .intersection(block)
}

fn bitmap(theme: &Theme, heat: &Heat, key: TileKey) -> Arc<Bitmap> {
    let (cells, [across, down]) = (cells_of(heat.block, key), key.0.map(|level| 1_usize << level));
    let [columns, rows] = cells.size.map(|size| size as usize);
    let (scale, fraction) = (heat.look.scale, heat.look.scale.fractions());
    let palette: Vec<[u8; 4]> = (0..=255_u8)
        .map(|step| scale.color_at(theme, f32::from(step) / 255.0).premultiplied())
        .collect();
    let byte = |fraction: f32| (fraction * 255.0 + 0.5) as u8;
    let texel = |&(sum, count): &(f64, u32)| match sum / f64::from(count) {
        _ if count == 0 => [0; 4],
        mean if key.2 => {
            let [from, to] = scale.bar(mean).map(byte);
            [from, to, if mean < 0.0 { 0 } else { 255 }, 255]
        }
        mean => palette[usize::from(byte(fraction(mean)))],
    };
    let (mut values, mut sums) = (vec![0.0; columns], vec![(0.0, 0); columns.div_ceil(across)]);
    let mut texels = Vec::with_capacity(sums.len() * rows.div_ceil(down));
    for row in 0..rows {
        heat.grid.read([cells.start[COLUMNS], cells.start[ROWS] + row as i64], &mut values);
        for ((sum, count), values) in sums.iter_mut().zip(values.chunks(across)) {
            for value in values {
                *sum += if value.is_nan() { 0.0 } else { *value };
                *count += u32::from(!value.is_nan());
            }
        }
        if (row + 1) % down == 0 || row + 1 == rows {
            texels.extend(sums.iter().map(texel));
            sums.fill((0.0, 0));
        }
    }
    Bitmap::new(sums.len() as u32, texels)
}

/// Lines of paper between cells, which come in as the cells grow.
fn lines(frame: &Frame, board: &CellLayout, visible: Block, cell: Vec2, marks: &mut Vec<Mark>) {
    let [min, max] = visible.corners();
    for axis in [COLUMNS, ROWS] {
        let strength =
            (cell[axis] / (LINED * frame.scale) - 1.0).min(1.0) * (cell[1 - axis] / 2.0).min(1.0);
        let half_width = board.turn(if axis == COLUMNS { Vec2::X } else { Vec2::Y })
            * frame.scale.max(1.0)
            / 2.0;
        for index in visible.range(axis).skip(1).take_while(|_| strength > 0.0) {
            let [mut from, mut to] = [min, max];
            (from[axis], to[axis]) = (index as f64, index as f64);
            let line = Rect::between(board.point(from) - half_width, board.point(to) + half_width);
            marks.push(Mark::rect(line, frame.theme.paper.faded(0.8 * strength)));
        }
    }
}

fn numbers(
    frame: &Frame,
    heat: &Heat,
    board: &CellLayout,
    visible: Block,
    cell: Vec2,
    opacity: f32,
    marks: &mut Vec<Mark>,
) {
    let points = if cell.cmpge(vec2(84.0, 30.0) * frame.scale).all() { 14.0 } else { 12.0 };
    let (font, fraction) = (frame.font(points, Weight::Regular), heat.look.scale.fractions());
    // Digits are about equally wide, so text that will not fit need not be shaped to learn that.
    let fitting = ((cell.x - 4.0 * frame.scale) / (0.6 * font.size_px)) as usize;
    let mut values = vec![0.0; visible.size[COLUMNS] as usize];
    for row in visible.range(ROWS) {
        heat.grid.read([visible.start[COLUMNS], row], &mut values);
        for (&value, column) in
            values.iter().zip(visible.range(COLUMNS)).filter(|(value, _)| !value.is_nan())
        {
            let sign = if heat.is_signed && value > 0.0 { "+" } else { "" };
            let fits = |text: &String| text.chars().count() + sign.len() <= fitting;
            let rounded = || {
                let decimals =
                    fitting.checked_sub(3).filter(|&decimals| decimals > 0 && value.abs() < 1.0)?;
                Some(format!("{value:.decimals$}").replace('-', "−"))
            };
            let Some(text) = Some(exact(value))
                .filter(fits)
                .or_else(|| Some(compact(value)).filter(fits))
                .or_else(rounded)
            else {
                continue;
            };
            let ink = match heat.look.encoding {
                CellEncoding::Color => {
                    heat.look.scale.color_at(frame.theme, fraction(value)).legible_ink()
                }
                CellEncoding::Bars => frame.theme.ink,
            };
            let at = board.point(glam::dvec2(column as f64 + 0.5, row as f64 + 0.5));
            marks.push(
                frame
                    .label(format!("{sign}{text}"), at, Align::Centre, font, ink.faded(opacity))
                    .into(),
            );
        }
    }
}
