//! The colours of strips and threads.

use super::course::Section;
use super::leaders::MOST_GROUPS;
use crate::scene::{Color, Theme};

/// On light paper and on dark. The green is bluish and the darker of the two, so that they stay
/// apart with red-green colour blindness.
const COOPERATIVE: [u32; 2] = [0x5cb595, 0x23785f];
const COMPETITIVE: [u32; 2] = [0xf7b267, 0xaa5e18];
const INKS: [[u32; 2]; 2] = [[0x14704f, 0x62d1a8], [0xb85708, 0xffb266]];
/// Strips that lie side by side stay apart under colour blindness: the first two, and each with the second after it.
const TOPICS: [u32; 12] = [
    0x8993bd, 0xffad82, 0x8ccca9, 0xd29cac, 0xe6cf7a, 0xb0a2da, 0x7fc9cf, 0xbe9398, 0xddd789,
    0xef9e81, 0xa8b4c4, 0xd7a9d8,
];
const GROUPS: [[u32; 2]; MOST_GROUPS] = [
    [0x1d4fa8, 0x9cc4ff],
    [0x22252b, 0xfffff1],
    [0xb3164b, 0xff9ab8],
    [0x9b7ae6, 0x9f78f5],
    [0x6b5a00, 0xffe45c],
    [0x19c3e0, 0x7aedf0],
];

fn suiting(theme: &Theme, pair: [u32; 2]) -> Color {
    // Follows the paper, so that a change of theme is smooth.
    let darkness = ((252.0 - f32::from(theme.paper.rgb[1])) / 231.0).clamp(0.0, 1.0);
    Color::hex(pair[0]).mix(Color::hex(pair[1]), darkness)
}

pub fn fill(theme: &Theme, is_cooperative: bool) -> Color {
    suiting(theme, if is_cooperative { COOPERATIVE } else { COMPETITIVE })
}

pub fn ink(theme: &Theme, is_cooperative: bool) -> Color {
    suiting(theme, INKS[usize::from(!is_cooperative)])
}

pub fn pale(theme: &Theme, color: Color) -> Color {
    color.mix(theme.paper, 0.72)
}

pub fn group(theme: &Theme, group: usize) -> Color {
    suiting(theme, GROUPS[group])
}

/// A few levels, so that long runs of a strip share one colour.
fn level(value: f32) -> f32 {
    f32::from((value * 16.0 + 0.5) as u8) / 16.0
}

/// All that a section's colour depends on.
pub fn shade(section: &Section) -> (bool, f32, f32, f32, f32) {
    let strength = level((2.0 * section.side.abs()).min(1.0));
    (section.side > 0.0, strength, level(section.solidity), section.power_mode, section.presence)
}

pub fn strip(theme: &Theme, topic: usize, section: Section) -> Color {
    let solid = fill(theme, section.side > 0.0).mix(theme.paper, 0.11 * (topic % 3) as f32);
    let power = pale(theme, solid).mix(solid, level(section.solidity));
    let power =
        theme.rule.mix(theme.paper, 0.35).mix(power, level((2.0 * section.side.abs()).min(1.0)));
    let own = Color::hex(TOPICS[topic % TOPICS.len()]);
    own.mix(theme.paper, if theme.is_dark() { 0.52 } else { 0.0 }).mix(power, section.power_mode)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{least_difference, themes};

    #[test]
    fn colours_stay_apart_under_colour_blindness_and_names_can_be_read_on_them() {
        for theme in &themes() {
            let (powers, strips) = (
                [true, false].map(|side| fill(theme, side)),
                [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11]
                    .map(|topic| strip(theme, topic, Section::default())),
            );
            assert!(least_difference(&powers) > 30.0);
            assert!(least_difference(&[0, 1, 2, 3, 4, 5].map(|own| group(theme, own))) > 15.0);
            assert!(
                strips
                    .array_windows()
                    .map(|[a, _, b]| [*a, *b])
                    .chain([[strips[0], strips[1]]])
                    .all(|pair| least_difference(&pair) > 12.0)
            );
            assert!(strips.iter().chain(&powers).all(|fill| theme.ink.contrast(*fill) >= 4.5));
            assert!(
                [true, false].iter().all(|side| ink(theme, *side).contrast(theme.paper) >= 4.5)
            );
        }
    }
}
