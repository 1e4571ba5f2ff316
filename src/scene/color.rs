//! Colours in sRGB, blended as browsers blend them.

/// An sRGB colour with straight (not premultiplied) alpha.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Color {
    pub rgb: [u8; 3],
    pub alpha: f32,
}

impl Color {
    pub const TRANSPARENT: Self = Self { rgb: [0; 3], alpha: 0.0 };

    pub const fn from_hex(rgb: u32) -> Self {
        Self { rgb: [(rgb >> 16) as u8, (rgb >> 8) as u8, rgb as u8], alpha: 1.0 }
    }

    pub const fn faded(self, opacity: f32) -> Self {
        Self { alpha: self.alpha * opacity.clamp(0.0, 1.0), ..self }
    }

    pub fn mix(self, other: Self, amount: f32) -> Self {
        let lerp = |a: f32, b: f32| a + (b - a) * amount;
        let channel = |c: usize| (lerp(self.rgb[c].into(), other.rgb[c].into()) + 0.5) as u8;
        Self { rgb: [0, 1, 2].map(channel), alpha: lerp(self.alpha, other.alpha) }
    }

    pub fn premultiplied(self) -> [u8; 4] {
        let [r, g, b] = self.rgb;
        [r, g, b, 255].map(|channel| (f32::from(channel) * self.alpha + 0.5) as u8)
    }

    /// The channels in linear light, from 0 to 1.
    pub fn to_linear(self) -> [f32; 3] {
        self.rgb.map(|channel| match f32::from(channel) / 255.0 {
            c if c <= 0.040_45 => c / 12.92,
            c => ((c + 0.055) / 1.055).powf(2.4),
        })
    }

    /// WCAG's relative luminance.
    pub fn luminance(self) -> f32 {
        let [r, g, b] = self.to_linear();
        0.2126 * r + 0.7152 * g + 0.0722 * b
    }

    /// Black or white, whichever is more legible on this background.
    pub fn contrasting_text_color(self) -> Self {
        Self::from_hex(if self.luminance() > 0.19 { 0x0c0e12 } else { 0xffffff })
    }

    /// WCAG's contrast ratio, from 1 to 21.
    #[cfg(test)]
    pub fn contrast(self, other: Self) -> f32 {
        let a = self.luminance() + 0.05;
        let b = other.luminance() + 0.05;
        a.max(b) / a.min(b)
    }
}
