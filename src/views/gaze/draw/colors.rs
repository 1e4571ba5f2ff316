//! The colours of areas, of a diff's two sides, and of dwell times.

use crate::scene::{Color, Theme};
use crate::views::gaze::model::Area;

/// Alternately dark and light, so that neighbours differ in a scarf plot and under colour
/// blindness.
const AREA_PALETTE: [u32; 12] = [
    0x308b77, 0xf0bf4c, 0x6a52ac, 0xb8e8fb, 0xda6839, 0xb6d87b, 0x872851, 0xefcbae, 0x2f4b7c,
    0xc5b3e1, 0x6a670f, 0x7dd6c5,
];
/// A diff's inner and outer side, in each theme.
const LIGHT_THEME_SIDES: [u32; 2] = [0x1c5fb8, 0xd7382b];
const DARK_THEME_SIDES: [u32; 2] = [0x63a5ff, 0xff7a66];
/// These two are the same in both themes.
pub const ANCHOR_BLACK: u32 = 0x0c0e12;
pub const WHITE: u32 = 0xffffff;

/// The area `other` is grey.
pub fn area_color(theme: &Theme, area: &Area) -> Color {
    match area.palette_index {
        Some(index) => from_palette(theme, index),
        None => theme.rule.mix(theme.paper, if theme.is_dark() { 0.0 } else { 0.15 }),
    }
}

fn from_palette(theme: &Theme, index: usize) -> Color {
    // Past the palette's end the hues repeat, first darker and then lighter.
    let base = Color::from_hex(AREA_PALETTE[index % AREA_PALETTE.len()]);
    let color = match index / AREA_PALETTE.len() % 3 {
        0 => base,
        1 => base.mix(Color::from_hex(0x000000), 0.28),
        _ => base.mix(Color::from_hex(WHITE), 0.35),
    };
    // The dark colours are lightened on dark paper.
    color.mix(theme.ink, if theme.is_dark() && index.is_multiple_of(2) { 0.2 } else { 0.0 })
}

/// Blue for a diff's inner side (0), and red for its outer (1).
pub fn side_color(theme: &Theme, side: usize) -> Color {
    let sides = if theme.is_dark() { DARK_THEME_SIDES } else { LIGHT_THEME_SIDES };
    Color::from_hex(sides[side])
}

/// For the inner side's count minus the outer's: from red at -1 through grey to blue at 1.
pub fn difference_color(theme: &Theme, difference: f32) -> Color {
    let grey = theme.rule.mix(theme.muted_ink, 0.25);
    let larger_side = usize::from(difference < 0.0);
    grey.mix(side_color(theme, larger_side), difference.abs().sqrt())
}

/// From grey to ink, for a share of the longest dwell time.
pub fn dwell_color(theme: &Theme, share: f64) -> Color {
    theme.rule.mix(theme.ink, share.clamp(0.0, 1.0) as f32)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{min_color_difference, themes};

    #[test]
    fn areas_and_sides_stay_apart_under_colour_blindness() {
        for theme in &themes() {
            let areas: Vec<Color> =
                (0..AREA_PALETTE.len()).map(|index| from_palette(theme, index)).collect();
            let sides = [0, 1].map(|side| side_color(theme, side));
            assert!(min_color_difference(&areas) > 12.0);
            assert!(min_color_difference(&sides) > 40.0);
            assert!(sides.iter().all(|side| side.contrast(theme.paper) >= 4.5));
            assert!(areas.iter().all(|area| area.contrasting_text_color().contrast(*area) >= 4.3));
        }
    }
}
