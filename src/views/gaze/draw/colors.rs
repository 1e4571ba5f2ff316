//! The colours of areas and of a diff's two sides.

use super::study::Area;
use crate::scene::{Color, Theme};

/// Dark and light by turns, so that neighbours differ in a scarf plot and under colour blindness.
const AREAS: [u32; 12] = [
    0x308b77, 0xf0bf4c, 0x6a52ac, 0xb8e8fb, 0xda6839, 0xb6d87b, 0x872851, 0xefcbae, 0x2f4b7c,
    0xc5b3e1, 0x6a670f, 0x7dd6c5,
];
const SIDES: [[u32; 2]; 2] = [[0x1c5fb8, 0xd7382b], [0x63a5ff, 0xff7a66]];

pub fn of_area(theme: &Theme, area: &Area) -> Color {
    let other = theme.rule.mix(theme.paper, if theme.is_dark() { 0.0 } else { 0.15 });
    area.color.map_or(other, |index| of_index(theme, index))
}

fn of_index(theme: &Theme, index: usize) -> Color {
    // Beyond a dozen the hues come again, lighter or darker.
    let base = Color::hex(AREAS[index % AREAS.len()]);
    let color = match index / AREAS.len() % 3 {
        0 => base,
        1 => base.mix(Color::hex(0x000000), 0.28),
        _ => base.mix(Color::hex(0xffffff), 0.35),
    };
    color.mix(theme.ink, if theme.is_dark() && index.is_multiple_of(2) { 0.2 } else { 0.0 })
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{least_difference, themes};

    #[test]
    fn areas_and_sides_stay_apart_under_colour_blindness() {
        for theme in &themes() {
            let areas: Vec<Color> = (0..AREAS.len()).map(|index| of_index(theme, index)).collect();
            let sides = [0, 1].map(|side| of_side(theme, side));
            assert!(least_difference(&areas) > 12.0 && least_difference(&sides) > 40.0);
            assert!(sides.iter().all(|side| side.contrast(theme.paper) >= 4.5));
            assert!(areas.iter().all(|area| area.legible_ink().contrast(*area) >= 4.3));
        }
    }
}
