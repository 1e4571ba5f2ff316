//! The light and the dark palette.

use super::Color;
use crate::options::choices;

choices! {
    /// The picture's colours.
    #[derive(Default)]
    pub enum ThemeName {
        /// Dark on white
        #[default]
        Light = ("light", "Light"),
        /// Light on black
        Dark = ("dark", "Dark"),
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Theme {
    /// The background.
    pub paper: Color,
    /// The fill of tooltips, tabs and other floating elements.
    pub card: Color,
    /// A tint that distinguishes an area from the background.
    pub tint: Color,
    /// Grid lines and borders.
    pub rule: Color,
    /// Text and other foreground marks.
    pub ink: Color,
    pub muted_ink: Color,
    pub shadow: Color,
    pub warning: Color,
    pub highlight: Color,
    /// The indicators of how much a sheet differs from what it covers.
    pub indicator: Color,
    /// The background of a highlighted word in a text.
    pub text_highlight: Color,
    /// The fills of the left and the right side. Blue and orange stay distinct under every common
    /// colour blindness, and differ in lightness.
    pub pair_fill: [Color; 2],
    /// The same pair for text and lines.
    pub pair_ink: [Color; 2],
}

const LIGHT: Theme = Theme {
    paper: Color::from_hex(0xfdfcfa),
    card: Color::from_hex(0xffffff),
    tint: Color::from_hex(0xefede8),
    rule: Color::from_hex(0xc4c3c0),
    ink: Color::from_hex(0x16191f),
    muted_ink: Color::from_hex(0x62666e),
    shadow: Color::from_hex(0x10141c).faded(0.25),
    warning: Color::from_hex(0xa3341c),
    highlight: Color::from_hex(0xc4122f),
    indicator: Color::from_hex(0x3b3550),
    text_highlight: Color::from_hex(0xffec8a),
    pair_fill: [Color::from_hex(0x82aede), Color::from_hex(0xfbcb98)],
    pair_ink: [Color::from_hex(0x1f5ba3), Color::from_hex(0xb85708)],
};

const DARK: Theme = Theme {
    paper: Color::from_hex(0x12151b),
    card: Color::from_hex(0x232833),
    tint: Color::from_hex(0x1d212a),
    rule: Color::from_hex(0x4a505c),
    ink: Color::from_hex(0xf7f8fa),
    muted_ink: Color::from_hex(0xa2a9b5),
    shadow: Color::from_hex(0x000000).faded(0.6),
    warning: Color::from_hex(0xff9b85),
    highlight: Color::from_hex(0xffe45c),
    indicator: Color::from_hex(0xd5cdee),
    text_highlight: Color::from_hex(0x6b5a10),
    pair_fill: [Color::from_hex(0x23487e), Color::from_hex(0xaa5a18)],
    pair_ink: [Color::from_hex(0x74aaf0), Color::from_hex(0xffb266)],
};

impl ThemeName {
    pub(crate) fn opposite(self) -> Self {
        if self == Self::Light { Self::Dark } else { Self::Light }
    }
}

impl Theme {
    pub fn is_dark(&self) -> bool {
        self.paper.rgb[1] < 128
    }

    /// A blend from the light theme at 0 to the dark one at 1, so that a change of theme can be
    /// animated.
    pub fn from_darkness(darkness: f32) -> Self {
        let mix = |field: &dyn Fn(&Self) -> Color| field(&LIGHT).mix(field(&DARK), darkness);
        Self {
            paper: mix(&|theme| theme.paper),
            card: mix(&|theme| theme.card),
            tint: mix(&|theme| theme.tint),
            rule: mix(&|theme| theme.rule),
            ink: mix(&|theme| theme.ink),
            muted_ink: mix(&|theme| theme.muted_ink),
            shadow: mix(&|theme| theme.shadow),
            warning: mix(&|theme| theme.warning),
            highlight: mix(&|theme| theme.highlight),
            indicator: mix(&|theme| theme.indicator),
            text_highlight: mix(&|theme| theme.text_highlight),
            pair_fill: [0, 1].map(|side| mix(&|theme| theme.pair_fill[side])),
            pair_ink: [0, 1].map(|side| mix(&|theme| theme.pair_ink[side])),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::min_color_difference;

    #[test]
    fn text_meets_wcag_aa_and_paired_fills_differ_in_lightness() {
        for theme in [LIGHT, DARK] {
            let [left, right] = theme.pair_fill;
            let on_paper = [theme.muted_ink, theme.warning, theme.pair_ink[0], theme.pair_ink[1]];
            assert!(on_paper.iter().all(|ink| ink.contrast(theme.paper) >= 4.5));
            assert!(
                [left, right, theme.card, theme.text_highlight]
                    .iter()
                    .all(|fill| theme.ink.contrast(*fill) >= 4.5)
            );
            assert!(left.contrast(right) >= 1.5);
            assert!(
                min_color_difference(&theme.pair_fill).min(min_color_difference(&theme.pair_ink))
                    > 40.0
            );
        }
        // The check can fail: this red and this green are one colour to a deuteranope.
        assert!(min_color_difference(&[0xc2571a, 0x77721f].map(Color::from_hex)) < 5.0);
    }
}
