//! The bitmap tiles from which a heat map is drawn.
//!
//! A tile has at most one texel a pixel, each the mean of its cells, so a frame costs the same for
//! any size of grid. Expensive tiles are built on a worker. Until they are ready, cached tiles of
//! another level of detail are drawn instead.

use std::sync::Arc;

use glam::Vec2;

use super::bitmap::build_bitmap;
use super::{HeatMap, VisibleCells};
use crate::host::threads::prelude::*;
use crate::scene::{Bitmap, COLUMNS, CellBlock, CellLayout, Image, Mark, ROWS, Theme};
use crate::util::Map;
use crate::work::{Task, Workers};

/// In texels.
const TILE_SIDE: i64 = 256;
/// A frame builds tiles of up to this many cells without a worker: about a millisecond's worth.
const MAX_CELLS_PER_FRAME: i64 = 70_000;
const MAX_CACHED_TILES: usize = 320;
/// Tiles of more cells are never evicted. They cost the most to rebuild, and can replace any other.
const MAX_EVICTABLE_CELLS: i64 = 1 << 22;
/// A missing tile is replaced by at most this many tiles of another level.
const MAX_FALLBACK_TILES: usize = 16;

/// A level of detail.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Level {
    /// For each axis, the base-2 logarithm of the number of cells in a texel.
    log2_cells: [u32; 2],
    has_bars: bool,
}

impl Level {
    /// The tiles of `block` that hold the cells of `part`.
    fn tiles_covering(self, block: CellBlock, part: CellBlock) -> impl Iterator<Item = TileKey> {
        let tile_range = |axis: usize| {
            let tile_of =
                |cell: i64| (cell - block.start[axis]) / (TILE_SIDE << self.log2_cells[axis]);
            tile_of(part.start[axis])..=tile_of(part.range(axis).end - 1)
        };
        let columns = tile_range(COLUMNS);
        tile_range(ROWS).flat_map(move |row| {
            columns.clone().map(move |column| TileKey { level: self, index: [column, row] })
        })
    }

    fn distance(self, other: Self) -> u32 {
        self.log2_cells[COLUMNS].abs_diff(other.log2_cells[COLUMNS])
            + self.log2_cells[ROWS].abs_diff(other.log2_cells[ROWS])
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct TileKey {
    level: Level,
    /// The tile's column and row among the tiles of its level.
    index: [i64; 2],
}

impl TileKey {
    /// The cells of `block` that this tile holds.
    fn cells(self, block: CellBlock) -> CellBlock {
        let size = self.level.log2_cells.map(|log2| TILE_SIDE << log2);
        let start = [COLUMNS, ROWS].map(|axis| block.start[axis] + self.index[axis] * size[axis]);
        CellBlock { start, size }.intersection(block)
    }
}

struct Tile {
    bitmap: Arc<Bitmap>,
    last_used_frame: u64,
}

type BuiltTiles = Vec<(TileKey, Arc<Bitmap>)>;

#[derive(Default)]
pub(super) struct TileCache {
    tiles: Map<TileKey, Tile>,
    frame: u64,
    task: Option<Task<BuiltTiles>>,
}

impl TileCache {
    pub fn draw(
        &mut self,
        theme: &Theme,
        heat_map: &HeatMap,
        visible: &VisibleCells,
        has_bars: bool,
        workers: &Workers,
        marks: &mut Vec<Mark>,
    ) {
        let log2_cells =
            visible.cell_size.to_array().map(|side| (1.0 / side).log2().ceil().max(0.0) as u32);
        let level = Level { log2_cells, has_bars };
        let needed: Vec<TileKey> = level.tiles_covering(heat_map.block, visible.block).collect();

        self.frame += 1;
        if let Some(built) = Task::take_finished(&mut self.task) {
            self.insert(built);
        }
        self.evict(heat_map.block);
        self.build_missing(theme, heat_map, &needed, workers);

        let layout = visible.layout;
        for key in needed {
            if let Some(mark) = self.tile_mark(theme, heat_map, layout, key) {
                marks.push(mark);
                continue;
            }
            let fallbacks = self
                .fallback_tiles(heat_map.block, key, visible.block)
                .into_iter()
                .filter_map(|fallback| self.tile_mark(theme, heat_map, layout, fallback))
                .collect();
            marks
                .push(Mark::clipped_group(layout.block_rect(key.cells(heat_map.block)), fallbacks));
        }
    }

    fn insert(&mut self, built: BuiltTiles) {
        for (key, bitmap) in built {
            self.tiles.insert(key, Tile { bitmap, last_used_frame: self.frame });
        }
    }

    /// Drops the less recently used half of a full cache.
    fn evict(&mut self, block: CellBlock) {
        if self.tiles.len() <= MAX_CACHED_TILES {
            return;
        }
        let mut frames: Vec<u64> = self.tiles.values().map(|tile| tile.last_used_frame).collect();
        let (_, &mut cutoff, _) = frames.select_nth_unstable(MAX_CACHED_TILES / 2);
        self.tiles.retain(|key, tile| {
            tile.last_used_frame >= cutoff || key.cells(block).count() > MAX_EVICTABLE_CELLS
        });
    }

    /// Builds cheap tiles at once, and expensive ones on a worker unless one is already busy.
    fn build_missing(
        &mut self,
        theme: &Theme,
        heat_map: &HeatMap,
        needed: &[TileKey],
        workers: &Workers,
    ) {
        let missing: Vec<TileKey> =
            needed.iter().copied().filter(|key| !self.tiles.contains_key(key)).collect();
        let cell_count: i64 = missing.iter().map(|key| key.cells(heat_map.block).count()).sum();
        let is_cheap = cell_count <= MAX_CELLS_PER_FRAME;
        if missing.is_empty() || (self.task.is_some() && !is_cheap) {
            return;
        }
        let theme = theme.clone();
        let heat_map = heat_map.clone();
        let build_one = move |key: TileKey| {
            let Level { log2_cells, has_bars } = key.level;
            (key, build_bitmap(&theme, &heat_map, key.cells(heat_map.block), log2_cells, has_bars))
        };
        let build = move |_: &_| missing.into_par_iter().map(build_one).collect();
        let workers = if is_cheap { &Workers::Blocking } else { workers };
        let mut task = Some(workers.start(build));
        if let Some(built) = Task::take_finished(&mut task) {
            self.insert(built);
        }
        if task.is_some() {
            self.task = task;
        }
    }

    /// The tiles of the nearest level that has all of a missing tile's visible cells in the cache.
    fn fallback_tiles(
        &self,
        block: CellBlock,
        missing: TileKey,
        visible: CellBlock,
    ) -> Vec<TileKey> {
        let mut levels: Vec<Level> = self.tiles.keys().map(|key| key.level).collect();
        levels.sort_by_key(|&level| (level.distance(missing.level), level));
        levels.dedup();
        let needed = missing.cells(block).intersection(visible);
        for level in levels {
            let keys: Vec<TileKey> =
                level.tiles_covering(block, needed).take(MAX_FALLBACK_TILES + 1).collect();
            if keys.len() <= MAX_FALLBACK_TILES
                && keys.iter().all(|key| self.tiles.contains_key(key))
            {
                return keys;
            }
        }
        Vec::new()
    }

    /// The mark that draws a tile, if it is cached. The tile then counts as used.
    fn tile_mark(
        &mut self,
        theme: &Theme,
        heat_map: &HeatMap,
        layout: &CellLayout,
        key: TileKey,
    ) -> Option<Mark> {
        let tile = self.tiles.get_mut(&key)?;
        tile.last_used_frame = self.frame;
        let cells = key.cells(heat_map.block);
        let [min, max] = cells.corners();
        let corners = [min, min.with_x(max.x), max, min.with_y(max.y)];
        // Fractional, because the last texel can have fewer cells than the others.
        let texel_count =
            |axis: usize| cells.size[axis] as f32 / (1_u64 << key.level.log2_cells[axis]) as f32;
        let [negative, positive] = heat_map.style.scale.bar_colors(theme);
        let bar_background = theme.paper.mix(theme.tint, 0.7);
        Some(Mark::Image(Image {
            bitmap: tile.bitmap.clone(),
            corners: corners.map(|corner| layout.to_screen(corner)),
            texels: Vec2::new(texel_count(COLUMNS), texel_count(ROWS)),
            hatch_color: theme.rule,
            bar_colors: key.level.has_bars.then_some([negative, positive, bar_background]),
        }))
    }
}
