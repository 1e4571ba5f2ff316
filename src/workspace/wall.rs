//! A wall of displays: a grid of equal tiles, with the pixels that their bezels hide between them.

use std::path::Path;

use glam::{UVec2, uvec2};
use serde::Deserialize;

use super::Error;
use crate::scene::Rect;

// In pixels.
const MAX_SIDE: u32 = 32_768;
const MIN_TILE_SIDE: u32 = 16;

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Wall {
    /// Distinguishes walls that share a server.
    #[serde(default = "default_name")]
    pub name: String,
    columns: u32,
    rows: u32,
    tile: [u32; 2],
    #[serde(default)]
    bezel: [u32; 2],
    /// For each tile, its monitor's number or name. By default, monitors are assigned by position.
    #[serde(default)]
    pub monitors: Vec<toml::Value>,
}

fn default_name() -> String {
    "wall".into()
}

impl Wall {
    pub fn load(path: &Path) -> Result<Self, Error> {
        let text = super::file::read_text(path)?;
        let bad_file =
            |cause| Error::BadFile { file: path.display().to_string(), kind: "a wall", cause };
        let wall: Self = toml::from_str(&text).map_err(|cause| bad_file(cause.to_string()))?;
        wall.validate().map_err(bad_file)?;
        Ok(wall)
    }

    fn validate(&self) -> Result<(), String> {
        let is_valid_side = |axis: usize, count: u32| {
            let bezel = u64::from(self.bezel[axis]);
            let pitch = u64::from(self.tile[axis]) + bezel;
            count > 0
                && self.tile[axis] >= MIN_TILE_SIDE
                && pitch.saturating_mul(count.into()) <= u64::from(MAX_SIDE) + bezel
        };
        if !is_valid_side(0, self.columns) || !is_valid_side(1, self.rows) {
            return Err("It needs a column and a row, tiles of 16 pixels or more, \
                        and sides of 32,768 pixels at most."
                .into());
        }
        let count = self.tile_count();
        if !self.monitors.is_empty() && self.monitors.len() != count {
            return Err(format!("monitors must name {count}: one for each tile, row by row."));
        }
        let is_allowed = |letter: char| letter.is_ascii_alphanumeric() || "-_".contains(letter);
        if self.name.is_empty() || !self.name.chars().all(is_allowed) {
            return Err("Its name may have letters, digits, - and _.".into());
        }
        Ok(())
    }

    /// The number of tiles.
    pub fn tile_count(&self) -> usize {
        self.columns as usize * self.rows as usize
    }

    pub fn size(&self) -> UVec2 {
        uvec2(self.columns, self.rows) * UVec2::from(self.tile)
            + uvec2(self.columns - 1, self.rows - 1) * UVec2::from(self.bezel)
    }

    /// A tile's pixels on the wall. Tiles are numbered from 1, row by row.
    pub fn tile(&self, number: usize) -> Option<Rect> {
        let index = number.checked_sub(1).filter(|index| *index < self.tile_count())? as u32;
        let cell = uvec2(index % self.columns, index / self.columns);
        let size = UVec2::from(self.tile);
        let origin = cell * size + cell * UVec2::from(self.bezel);
        Some(Rect::from_min_size(origin.as_vec2(), size.as_vec2()))
    }
}
