//! From numbers to colours and bars.

use super::page::Ramp;
use super::{Color, Theme};
use crate::options::choices;
use crate::wording::compact;

/// Where the largest value is this many times the typical one, a linear scale shows it alone.
const SKEW: f64 = 25.0;

/// Each runs from low to high, first for light paper and then for dark. Lightness changes one way
/// along a sequential one, and outwards from the middle of the others.
const SEQUENTIAL: [[u32; 5]; 2] = [
    [0xf7f6e8, 0xb9dcc4, 0x5aaec4, 0x2a66ab, 0x142356],
    [0x1a2233, 0x21467c, 0x2f83a6, 0x82c4ad, 0xf4f2c2],
];
const LIKENESS: [[u32; 5]; 2] = [
    [0xf1f0ec, 0xcfd1d3, 0x9ca2ab, 0x636b79, 0x262c38],
    [0x1c2029, 0x363d4b, 0x5d6778, 0x97a1b2, 0xdfe4ec],
];
const SIGNED: [[u32; 5]; 2] = [
    [0x174a8c, 0x82aede, 0xf5f3ef, 0xf7b273, 0x9c4205],
    [0x9cc6ff, 0x35619f, 0x22262e, 0xa35a1c, 0xffc384],
];
const DIFFERENCE: [[u32; 5]; 2] = [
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

/// What a scale needs to know of its values.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Spread {
    pub low: f64,
    pub high: f64,
    /// The median and the lowest tenth of the sizes that are not zero.
    typical: f64,
    small: f64,
}

impl Spread {
    /// `sample` may hold missing values. With no values at all, `low` is above `high`.
    pub fn new(low: f64, high: f64, sample: impl Iterator<Item = f64>) -> Self {
        let mut sizes: Vec<f64> = sample.map(f64::abs).filter(|size| *size > 0.0).collect();
        sizes.sort_by(f64::total_cmp);
        let at =
            |share: f64| sizes.get((share * sizes.len() as f64) as usize).copied().unwrap_or(1.0);
        let (low, high) = if low <= high { (low, high) } else { (0.0, 0.0) };
        Self { low, high, typical: at(0.5), small: at(0.1) }
    }

    /// The same whichever of the two comes first.
    pub fn with(self, other: Self) -> Self {
        let (typical, small) = (self.typical.min(other.typical), self.small.min(other.small));
        Self { low: self.low.min(other.low), high: self.high.max(other.high), typical, small }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Scale {
    low: f64,
    high: f64,
    /// Sizes above this are spaced by their logarithms. Below it the scale is nearly linear, so
    /// that zero and negative numbers have a place.
    knee: Option<f64>,
    palette: &'static [[u32; 5]; 2],
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CellStyle {
    pub scale: Scale,
    pub encoding: CellEncoding,
}

impl Scale {
    pub fn of(spread: Spread, steps: Option<ScaleType>) -> Self {
        Self::new(spread, steps, (spread.low < 0.0 && spread.high > 0.0).then_some(&SIGNED))
    }

    /// In colours of its own, so that a difference is never taken for a value.
    pub fn of_differences(spread: Spread) -> Self {
        Self::new(spread, None, Some(&DIFFERENCE))
    }

    /// In greys, so that colours can be drawn on it.
    pub fn of_likeness([low, high]: [f64; 2]) -> Self {
        Self { low, high, knee: None, palette: &LIKENESS }
    }

    fn new(
        spread: Spread,
        steps: Option<ScaleType>,
        diverging: Option<&'static [[u32; 5]; 2]>,
    ) -> Self {
        let size = spread.high.abs().max(spread.low.abs());
        let is_log = steps.map_or(size > SKEW * spread.typical, |steps| steps == ScaleType::Log);
        let (low, high) =
            if diverging.is_some() { (-size, size) } else { (spread.low, spread.high) };
        let knee = if diverging.is_some() { spread.typical } else { spread.small };
        Self {
            low,
            high,
            knee: is_log.then_some(knee.max(size * 1e-12)),
            palette: diverging.unwrap_or(&SEQUENTIAL),
        }
    }

    /// From 0 to 1. Where all values are equal, each is in the middle.
    pub fn fraction(&self, value: f64) -> f32 {
        self.fractions()(value)
    }

    pub fn fractions(&self) -> impl Fn(f64) -> f32 + use<> {
        // Halved, so that the range of the largest numbers does not overflow.
        let knee = self.knee;
        let spaced = move |value: f64| {
            knee.map_or(value / 2.0, |knee| f64::from(((value / knee) as f32).asinh()))
        };
        let (low, high) = (spaced(self.low), spaced(self.high));
        move |value| {
            if high > low {
                ((spaced(value) - low) / (high - low)).clamp(0.0, 1.0) as f32
            } else {
                0.5
            }
        }
    }

    /// Bars are linear and start at zero, or their lengths could not be compared.
    pub fn bar(&self, value: f64) -> [f32; 2] {
        let linear = Self { low: self.low.min(0.0), high: self.high.max(0.0), knee: None, ..*self };
        [value.min(0.0), value.max(0.0)].map(|end| linear.fraction(end))
    }

    /// For bars below zero and above it.
    pub fn bar_colors(&self, theme: &Theme) -> [Color; 2] {
        if [&SEQUENTIAL, &LIKENESS].contains(&self.palette) {
            [self.color_at(theme, 0.42); 2]
        } else {
            [0.25, 0.75].map(|at| self.color_at(theme, at))
        }
    }

    pub fn color_at(&self, theme: &Theme, fraction: f32) -> Color {
        let stops = self.palette[usize::from(theme.is_dark())];
        let step = (fraction * 4.0).floor().clamp(0.0, 3.0);
        Color::hex(stops[step as usize])
            .mix(Color::hex(stops[step as usize + 1]), fraction * 4.0 - step)
    }

    pub fn color(&self, theme: &Theme, value: f64) -> Color {
        self.color_at(theme, self.fraction(value))
    }

    pub fn reach(&self) -> [f64; 2] {
        [self.low, self.high]
    }

    pub fn ramp(&self, theme: &Theme, name: &str) -> Ramp {
        let inner: Vec<f64> = match self.knee {
            Some(knee) => (-12..18)
                .map(|power| 10_f64.powi(power))
                .filter(|size| *size >= knee)
                .flat_map(|size| [size, -size])
                .collect(),
            None => {
                let step = round_up((self.high / 2.0 - self.low / 2.0) / 2.5);
                (0..7).map(|index| ((self.low / step).ceil() + f64::from(index)) * step).collect()
            }
        };
        let ticks = [self.high, self.low, 0.0]
            .into_iter()
            .chain(inner)
            .filter(|value| (self.low..=self.high).contains(value));
        Ramp {
            name: if self.knee.is_some() { format!("{name} (log)") } else { name.into() },
            colors: (0..=32_u8).map(|step| self.color_at(theme, f32::from(step) / 32.0)).collect(),
            ticks: ticks.map(|value| (self.fraction(value), compact(value))).collect(),
        }
    }
}

/// The next round number, so that a scale's label is short and changes seldom.
pub fn round_up(value: f64) -> f64 {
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

    fn scale(values: &[f64]) -> Scale {
        let (low, high) = (values[0], values[values.len() - 1]);
        Scale::of(Spread::new(low, high, values.iter().copied()), None)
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
