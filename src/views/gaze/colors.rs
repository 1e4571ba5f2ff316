//! The colours of areas and of a diff's two sides.

use super::study::Area;
use crate::scene::{Color, Theme};

/// Dark and light by turns, so that neighbours differ in a scarf plot and under colour blindness.
const AREAS: [u32; 12] = [
    0x17806d, 0xf2c14e, 0x6a4c9c, 0x9ad1e8, 0xc2571a, 0xb5d77a, 0xa23b72, 0xf6b3a4, 0x2f4b7c,
    0xc9b6e4, 0x77721f, 0x7fd6c2,
];
const SIDES: [[u32; 2]; 2] = [[0x1c5fb8, 0xd7382b], [0x63a5ff, 0xff7a66]];

pub fn of_area(theme: &Theme, area: &Area) -> Color {
    let Some(index) = area.color else {
        return theme.rule.mix(theme.paper, if theme.is_dark() { 0.0 } else { 0.15 });
    };
    // Beyond a dozen the hues come again, lighter or darker.
    let base = Color::hex(AREAS[index % AREAS.len()]);
    let color = match index / AREAS.len() % 3 {
        0 => base,
        1 => base.mix(Color::hex(0x000000), 0.28),
        _ => base.mix(Color::hex(0xffffff), 0.35),
    };
    color.mix(theme.ink, if theme.is_dark() && index % 2 == 0 { 0.2 } else { 0.0 })
}

/// Blue for the inner one, and red for the outer.
pub fn of_side(theme: &Theme, side: usize) -> Color {
    Color::hex(SIDES[usize::from(theme.is_dark())][side])
}

/// From red at -1 through grey to blue at 1.
pub fn of_lead(theme: &Theme, lead: f32) -> Color {
    theme
        .rule
        .mix(theme.muted_ink, 0.25)
        .mix(of_side(theme, usize::from(lead < 0.0)), lead.abs().sqrt())
}

/// From grey to ink, for a share of the longest dwell time.
pub fn of_dwell(theme: &Theme, share: f64) -> Color {
    theme.rule.mix(theme.ink, share.clamp(0.0, 1.0) as f32)
}
