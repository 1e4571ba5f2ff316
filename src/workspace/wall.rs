//! A wall of displays: a grid of equal tiles, with the pixels that their bezels hide between them.

use std::path::Path;

use glam::{UVec2, uvec2};
use serde::Deserialize;

use super::Error;
use crate::scene::Rect;

pub const LONGEST_SIDE: u32 = 32_768;

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Wall {
    /// Keeps two walls apart on one server.
    #[serde(default = "usual_name")]
    pub name: String,
    columns: u32,
    rows: u32,
    tile: [u32; 2],
    #[serde(default)]
    bezel: [u32; 2],
    /// For each tile, its monitor's number or name. By default, they go by where they stand.
    #[serde(default)]
    pub monitors: Vec<toml::Value>,
}

fn usual_name() -> String {
    "wall".into()
}

impl Wall {
    pub fn load(path: &Path) -> Result<Self, Error> {
        let file = path.display().to_string();
        let text = crate::input::read_typed(path)
            .map_err(|cause| Error::Unreadable { file: file.clone(), cause })?;
        let bad = |cause: String| Error::BadFile { file: file.clone(), kind: "a wall", cause };
        let wall: Self = toml::from_str(&text).map_err(|cause| bad(cause.to_string()))?;
        let is_side = |axis: usize, count: u32| {
            count > 0
                && wall.tile[axis] >= 16
                && (u64::from(wall.tile[axis]) + u64::from(wall.bezel[axis]))
                    .saturating_mul(count.into())
                    <= u64::from(LONGEST_SIDE) + u64::from(wall.bezel[axis])
        };
        match () {
            () if !is_side(0, wall.columns) || !is_side(1, wall.rows) => Err(bad("It needs a column and a row, tiles of 16 pixels or more, and sides of 32,768 pixels at most.".into())),
            () if ![0, wall.count()].contains(&wall.monitors.len()) => Err(bad(format!("monitors must name {}: one for each tile, row by row.", wall.count()))),
            () if wall.name.is_empty() || !wall.name.chars().all(|c| c.is_ascii_alphanumeric() || "-_".contains(c)) => Err(bad("Its name may have letters, digits, - and _.".into())),
            () => Ok(wall),
        }
    }

    pub fn count(&self) -> usize {
        self.columns as usize * self.rows as usize
    }

    pub fn size(&self) -> UVec2 {
        uvec2(self.columns, self.rows) * UVec2::from(self.tile)
            + uvec2(self.columns - 1, self.rows - 1) * UVec2::from(self.bezel)
    }

    /// Counted from 1, row by row.
    pub fn tile(&self, number: usize) -> Option<Rect> {
        let index = number.checked_sub(1).filter(|index| *index < self.count())? as u32;
        let place = uvec2(index % self.columns, index / self.columns);
        Some(Rect::sized(
            (place * UVec2::from(self.tile) + place * UVec2::from(self.bezel)).as_vec2(),
            UVec2::from(self.tile).as_vec2(),
        ))
    }
}
