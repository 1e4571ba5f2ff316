//! What a scene is drawn on, and where the user is pointing.

use std::sync::Arc;

use glam::{UVec2, Vec2};

/// The default size of an exported picture, in pixels.
pub const DEFAULT_SIZE: UVec2 = UVec2::new(1920, 1080);
const SIDE_RANGE: std::ops::RangeInclusive<u32> = 16..=32_768;
const MAX_PIXELS: u64 = 300_000_000;

/// What a scene is drawn on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Canvas {
    pub size: Vec2,
    /// The screen's pixels per point: 2 on many laptops.
    pub density: f32,
    /// Whether it is interactive, so that controls are drawn.
    pub is_interactive: bool,
    /// The pixels that panels take at the right and at the top.
    pub inset: Vec2,
    /// The pixels that a story's caption or the slide strip takes at the bottom.
    pub bottom_inset: f32,
}

/// What the user is pointing at.
#[derive(Default)]
pub struct Hover {
    pub pointer: Option<Vec2>,
    /// An item to outline when there is none under the pointer.
    pub item: Option<Arc<str>>,
}

impl Canvas {
    /// A canvas for an export, without controls.
    pub fn for_export(size: Vec2) -> Self {
        Self { size, density: 1.0, is_interactive: false, inset: Vec2::ZERO, bottom_inset: 0.0 }
    }

    pub fn interactive(size: Vec2, density: f32) -> Self {
        Self { density, is_interactive: true, ..Self::for_export(size) }
    }

    /// Text grows with the canvas. It shrinks less than a small canvas does, to stay legible.
    pub fn scale(self, user_scale: f32) -> f32 {
        let scale_to_fit =
            |width: f32, height: f32| (self.size / Vec2::new(width, height)).min_element();
        let natural =
            scale_to_fit(1920.0, 1080.0).max((0.9 * self.density).min(scale_to_fit(1000.0, 620.0)));
        (natural * user_scale).min(scale_to_fit(560.0, 380.0))
    }
}

/// Reads a picture's size in pixels, such as `1920x1080`.
pub fn parse_size(text: &str) -> Result<UVec2, String> {
    let side = |text: &str| text.trim().parse().ok().filter(|side| SIDE_RANGE.contains(side));
    if let Some((width, height)) = text.split_once(['x', 'X', '×'])
        && let Some(width) = side(width)
        && let Some(height) = side(height)
        && u64::from(width) * u64::from(height) <= MAX_PIXELS
    {
        return Ok(UVec2::new(width, height));
    }
    Err(format!(
        "write WIDTHxHEIGHT, such as 1920x1080: sides from {} to {}, and {} million pixels at most",
        SIDE_RANGE.start(),
        SIDE_RANGE.end(),
        MAX_PIXELS / 1_000_000
    ))
}
