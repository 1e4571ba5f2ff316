//! From numbers to colours and bars.

use super::legend::Ramp;
use super::{Color, Theme};
use crate::options::choices;
use crate::wording::format_compact;

/// The default scale is logarithmic if the largest magnitude exceeds the median by this factor. On
/// a linear scale, only the largest would then be visible.
const LOG_SCALE_RATIO: f64 = 25.0;

/// Five colours from low to high, for the light theme and then for the dark one. Lightness is
/// monotonic along a sequential palette, and from the middle outwards in a diverging one.
type Palette = [[u32; 5]; 2];

const SEQUENTIAL: Palette = [
    [0xf7f6e8, 0xb9dcc4, 0x5aaec4, 0x2a66ab, 0x142356],
    [0x1a2233, 0x21467c, 0x2f83a6, 0x82c4ad, 0xf4f2c2],
];
const SIMILARITY: Palette = [
    [0xf1f0ec, 0xcfd1d3, 0x9ca2ab, 0x636b79, 0x262c38],
    [0x1c2029, 0x363d4b, 0x5d6778, 0x97a1b2, 0xdfe4ec],
];
const SIGNED: Palette = [
    [0x174a8c, 0x82aede, 0xf5f3ef, 0xf7b273, 0x9c4205],
    [0x9cc6ff, 0x35619f, 0x22262e, 0xa35a1c, 0xffc384],
];
const DIFFERENCE: Palette = [
    [0x5f2470, 0xb894cb, 0xf6f4f2, 0x8cc793, 0x0f5c2e],
    [0xe0b0f2, 0x774a8c, 0x2a2d34, 0x367a47, 0xa4eeb0],
];

choices! {
    /// How a cell shows its value.
    #[derive(Default)]
    pub enum CellEncoding {
        /// A heat map
        #[default]
        Color = ("color" | "colour", "Colours"),
        /// A table lens
        Bars = ("bars", "Bars"),
    }
}

choices! {
    /// How values are mapped to colours.
    pub enum ScaleType {
        /// Equal differences get equal steps of colour
        Linear = ("linear", "Linear"),
        /// Equal ratios get equal steps of colour
        Log = ("log", "Logarithmic"),
    }
}

/// The statistics of some values from which their scale is chosen.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ValueStats {
    pub low: f64,
    pub high: f64,
    /// The median and the first decile of the magnitudes that are not zero.
    median: f64,
    first_decile: f64,
}

impl ValueStats {
    /// `sample` may hold missing values. If there are no values at all, pass a `low` above `high`.
    pub fn new(low: f64, high: f64, sample: impl Iterator<Item = f64>) -> Self {
        let mut magnitudes: Vec<f64> =
            sample.map(f64::abs).filter(|magnitude| *magnitude > 0.0).collect();
        magnitudes.sort_by(f64::total_cmp);
        let quantile = |share: f64| {
            let index = (share * magnitudes.len() as f64) as usize;
            magnitudes.get(index).copied().unwrap_or(1.0)
        };
        let has_values = low <= high;
        Self {
            low: if has_values { low } else { 0.0 },
            high: if has_values { high } else { 0.0 },
            median: quantile(0.5),
            first_decile: quantile(0.1),
        }
    }

    /// Statistics that cover both sets of values. The order of the two does not matter.
    pub fn merged(self, other: Self) -> Self {
        Self {
            low: self.low.min(other.low),
            high: self.high.max(other.high),
            median: self.median.min(other.median),
            first_decile: self.first_decile.min(other.first_decile),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ColorScale {
    low: f64,
    high: f64,
    /// Set for a logarithmic scale. Below this magnitude the scale is nearly linear, so that it
    /// can show zero and negative numbers.
    log_threshold: Option<f64>,
    palette: &'static Palette,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CellStyle {
    pub scale: ColorScale,
    pub encoding: CellEncoding,
}

impl ColorScale {
    /// Diverging if the values have both signs. Without a `scale_type`, the values decide it.
    pub fn new(stats: ValueStats, scale_type: Option<ScaleType>) -> Self {
        let has_both_signs = stats.low < 0.0 && stats.high > 0.0;
        Self::from_stats(stats, scale_type, has_both_signs.then_some(&SIGNED))
    }

    /// From the lowest value to the highest, whatever their signs.
    pub fn sequential(stats: ValueStats, scale_type: Option<ScaleType>) -> Self {
        Self::from_stats(stats, scale_type, None)
    }

    /// Has its own palette, so that a difference is never mistaken for a value.
    pub fn for_differences(stats: ValueStats) -> Self {
        Self::from_stats(stats, None, Some(&DIFFERENCE))
    }

    /// In greys, so that coloured marks can be drawn over it.
    pub fn for_similarity([low, high]: [f64; 2]) -> Self {
        Self { low, high, log_threshold: None, palette: &SIMILARITY }
    }

    /// With a `diverging` palette, the scale is symmetric about zero.
    fn from_stats(
        stats: ValueStats,
        scale_type: Option<ScaleType>,
        diverging: Option<&'static Palette>,
    ) -> Self {
        let max_magnitude = stats.high.abs().max(stats.low.abs());
        let is_log = match scale_type {
            Some(scale_type) => scale_type == ScaleType::Log,
            None => max_magnitude > LOG_SCALE_RATIO * stats.median,
        };
        let log_threshold = |magnitude: f64| is_log.then_some(magnitude.max(max_magnitude * 1e-12));
        match diverging {
            Some(palette) => Self {
                low: -max_magnitude,
                high: max_magnitude,
                log_threshold: log_threshold(stats.median),
                palette,
            },
            None => Self {
                low: stats.low,
                high: stats.high,
                log_threshold: log_threshold(stats.first_decile),
                palette: &SEQUENTIAL,
            },
        }
    }

    /// A value's position on the scale, from 0 to 1. If all values are equal, it is 0.5.
    pub fn fraction(&self, value: f64) -> f32 {
        self.fraction_fn()(value)
    }

    /// [`Self::fraction`] as a function, which is faster for many values.
    pub fn fraction_fn(&self) -> impl Fn(f64) -> f32 + use<> {
        let log_threshold = self.log_threshold;
        let transform = move |value: f64| match log_threshold {
            Some(threshold) => f64::from(((value / threshold) as f32).asinh()),
            // Halved, so that the range of the largest numbers does not overflow.
            None => value / 2.0,
        };
        let low = transform(self.low);
        let high = transform(self.high);
        move |value| {
            if high > low {
                ((transform(value) - low) / (high - low)).clamp(0.0, 1.0) as f32
            } else {
                0.5
            }
        }
    }

    /// The two ends of a value's bar, from 0 to 1. Bars are always linear and start at zero, so
    /// that their lengths can be compared.
    pub fn bar_ends(&self, value: f64) -> [f32; 2] {
        let linear =
            Self { low: self.low.min(0.0), high: self.high.max(0.0), log_threshold: None, ..*self };
        [value.min(0.0), value.max(0.0)].map(|end| linear.fraction(end))
    }

    /// For negative bars and positive bars.
    pub fn bar_colors(&self, theme: &Theme) -> [Color; 2] {
        if [&SEQUENTIAL, &SIMILARITY].contains(&self.palette) {
            [self.color_at(theme, 0.42); 2]
        } else {
            [0.25, 0.75].map(|fraction| self.color_at(theme, fraction))
        }
    }

    pub fn color_at(&self, theme: &Theme, fraction: f32) -> Color {
        let stops = self.palette[usize::from(theme.is_dark())];
        let segment = (fraction * 4.0).floor().clamp(0.0, 3.0);
        let from = Color::from_hex(stops[segment as usize]);
        let to = Color::from_hex(stops[segment as usize + 1]);
        from.mix(to, fraction * 4.0 - segment)
    }

    pub fn color(&self, theme: &Theme, value: f64) -> Color {
        self.color_at(theme, self.fraction(value))
    }

    /// The lowest and the highest value.
    pub fn domain(&self) -> [f64; 2] {
        [self.low, self.high]
    }

    /// The largest magnitude on it, unless it is logarithmic.
    pub fn linear_magnitude(&self) -> Option<f64> {
        self.log_threshold.is_none().then_some(self.low.abs().max(self.high.abs()))
    }

    /// The legend of several scales in this one's palette, with words at its two ends.
    pub fn ramp_between(&self, theme: &Theme, name: &str, [low, high]: [&str; 2]) -> Ramp {
        let ticks = vec![(0.0, low.into()), (1.0, high.into())];
        Ramp { name: name.into(), ticks, ..self.ramp(theme, name) }
    }

    /// The scale's legend.
    pub fn ramp(&self, theme: &Theme, name: &str) -> Ramp {
        // In order of priority, because a tick that overlaps an earlier one is not drawn.
        let ticks = [self.high, self.low, 0.0]
            .into_iter()
            .chain(self.round_values())
            .filter(|value| (self.low..=self.high).contains(value));
        Ramp {
            name: if self.log_threshold.is_some() { format!("{name} (log)") } else { name.into() },
            colors: (0..=32_u8).map(|step| self.color_at(theme, f32::from(step) / 32.0)).collect(),
            ticks: ticks.map(|value| (self.fraction(value), format_compact(value))).collect(),
        }
    }

    /// Candidates for ticks. Some may lie outside the scale.
    fn round_values(&self) -> Vec<f64> {
        match self.log_threshold {
            Some(threshold) => (-12..18)
                .map(|power| 10_f64.powi(power))
                .filter(|magnitude| *magnitude >= threshold)
                .flat_map(|magnitude| [magnitude, -magnitude])
                .collect(),
            None => {
                let step = round_up_to_nice((self.high / 2.0 - self.low / 2.0) / 2.5);
                (0..7).map(|index| ((self.low / step).ceil() + f64::from(index)) * step).collect()
            }
        }
    }
}

/// The next round number, so that a scale's label is short and changes seldom.
pub fn round_up_to_nice(value: f64) -> f64 {
    if value <= 0.0 {
        return 1.0;
    }
    let power = 10_f64.powf(value.log10().floor());
    let rounded = [1.0, 1.5, 2.0, 3.0, 4.0, 5.0, 6.0, 8.0].map(|digits| digits * power);
    rounded.into_iter().find(|&round| round >= value).unwrap_or(10.0 * power)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn scale(values: &[f64]) -> ColorScale {
        let low = values[0];
        let high = values[values.len() - 1];
        ColorScale::new(ValueStats::new(low, high, values.iter().copied()), None)
    }

    #[test]
    fn signed_data_diverges_from_zero_and_skewed_data_is_logarithmic() {
        assert_eq!(
            [-1.0, 0.0, 4.0].map(|value| scale(&[-1.0, 2.0, 4.0]).fraction(value)),
            [0.375, 0.5, 1.0]
        );
        assert_eq!(scale(&[10.0, 20.0, 30.0]).fraction(15.0), 0.25);
        let [a, b, c] = [100.0, 1000.0, 10_000.0]
            .map(|value| scale(&[0.0, 1.0, 10.0, 20.0, 10_000.0]).fraction(value));
        assert!(((b - a) - (c - b)).abs() < 1e-4 && c == 1.0);
        assert_eq!(scale(&[7.0, 7.0]).fraction(7.0), 0.5);
    }
}
