//! The colours of strips and threads.

use crate::scene::{Color, Theme};
use crate::views::topics::layout::order::Side;
use crate::views::topics::layout::strips::Section;
use crate::views::topics::read::leaders::MAX_GROUPS;

/// A colour on light paper, and the one on dark paper.
type LightAndDark = [u32; 2];

/// The green is bluish and the darker of the two, so that they stay apart with red-green colour
/// blindness.
const COOPERATIVE_FILL: LightAndDark = [0x5cb595, 0x23785f];
const COMPETITIVE_FILL: LightAndDark = [0xf7b267, 0xaa5e18];
const COOPERATIVE_INK: LightAndDark = [0x14704f, 0x62d1a8];
const COMPETITIVE_INK: LightAndDark = [0xb85708, 0xffb266];
/// For volume. Neighbouring strips stay apart with colour blindness: those are the first two, and
/// each with the second after it.
const TOPICS: [u32; 12] = [
    0x8993bd, 0xffad82, 0x8ccca9, 0xd29cac, 0xe6cf7a, 0xb0a2da, 0x7fc9cf, 0xbe9398, 0xddd789,
    0xef9e81, 0xa8b4c4, 0xd7a9d8,
];
const GROUPS: [LightAndDark; MAX_GROUPS] = [
    [0x1d4fa8, 0x9cc4ff],
    [0x22252b, 0xfffff1],
    [0xb3164b, 0xff9ab8],
    [0x9b7ae6, 0x9f78f5],
    [0x6b5a00, 0xffe45c],
    [0x19c3e0, 0x7aedf0],
];

/// Mixes by the paper's darkness, so that a change of theme is smooth.
fn for_theme(theme: &Theme, [light, dark]: LightAndDark) -> Color {
    let darkness = ((252.0 - f32::from(theme.paper.rgb[1])) / 231.0).clamp(0.0, 1.0);
    Color::from_hex(light).mix(Color::from_hex(dark), darkness)
}

/// For areas of cooperation, or else of competition.
pub fn fill(theme: &Theme, side: Side) -> Color {
    for_theme(theme, if side == Side::Cooperative { COOPERATIVE_FILL } else { COMPETITIVE_FILL })
}

/// For lines and text about cooperation, or else about competition.
pub fn ink(theme: &Theme, side: Side) -> Color {
    for_theme(theme, if side == Side::Cooperative { COOPERATIVE_INK } else { COMPETITIVE_INK })
}

/// For a power that could be chance.
pub fn pale(theme: &Theme, color: Color) -> Color {
    color.mix(theme.paper, 0.72)
}

pub fn group(theme: &Theme, group: usize) -> Color {
    for_theme(theme, GROUPS[group])
}

/// All that a section's colour depends on, besides its topic.
#[derive(PartialEq)]
pub struct Shade {
    is_cooperative: bool,
    /// From 0 for grey in the gap to 1 for the full colour of its side.
    saturation: f32,
    significance: f32,
    power_mode: f32,
    presence: f32,
}

impl Shade {
    pub fn new(section: &Section) -> Self {
        Self {
            is_cooperative: section.side > 0.0,
            saturation: quantise((2.0 * section.side.abs()).min(1.0)),
            significance: quantise(section.significance),
            power_mode: section.power_mode,
            presence: section.presence,
        }
    }
}

/// Rounds to sixteenths, so that long runs of a strip share one colour.
fn quantise(value: f32) -> f32 {
    f32::from((value * 16.0 + 0.5) as u8) / 16.0
}

/// The topic's own colour in volume mode, and its side's colour in power mode.
pub fn strip(theme: &Theme, topic: usize, section: Section) -> Color {
    let shade = Shade::new(&section);
    let side = if shade.is_cooperative { Side::Cooperative } else { Side::Competitive };
    // Three tints help to tell strips on the same side apart.
    let solid = fill(theme, side).mix(theme.paper, 0.11 * (topic % 3) as f32);
    let side_color = pale(theme, solid).mix(solid, shade.significance);
    let neutral = theme.rule.mix(theme.paper, 0.35);
    let power_color = neutral.mix(side_color, shade.saturation);

    let dimming = if theme.is_dark() { 0.52 } else { 0.0 };
    let volume_color = Color::from_hex(TOPICS[topic % TOPICS.len()]).mix(theme.paper, dimming);
    volume_color.mix(power_color, shade.power_mode)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{min_color_difference, themes};

    #[test]
    fn colours_stay_apart_under_colour_blindness_and_names_can_be_read_on_them() {
        let sides = [Side::Cooperative, Side::Competitive];
        for theme in &themes() {
            let fills = sides.map(|side| fill(theme, side));
            let groups: [Color; MAX_GROUPS] = std::array::from_fn(|index| group(theme, index));
            let strips: [Color; TOPICS.len()] =
                std::array::from_fn(|topic| strip(theme, topic, Section::default()));

            assert!(min_color_difference(&fills) > 30.0);
            assert!(min_color_difference(&groups) > 15.0);
            assert!(min_color_difference(&strips[..2]) > 12.0);
            assert!(strips.array_windows().all(|&[a, _, b]| min_color_difference(&[a, b]) > 12.0));
            assert!(strips.iter().chain(&fills).all(|fill| theme.ink.contrast(*fill) >= 4.5));
            assert!(sides.iter().all(|&side| ink(theme, side).contrast(theme.paper) >= 4.5));
        }
    }
}
