//! Rotated labels. glyphon cannot rotate text, so each label is rasterised whole, rotated, and
//! given to glyphon as one custom glyph.

use std::sync::Arc;

use glam::vec2;
use glyphon::{
    ContentType, CustomGlyph, FontSystem, RasterizeCustomGlyphRequest, RasterizedCustomGlyph,
    SwashCache, SwashContent,
};

use super::shaper::{SHAPED_SIZE_PX, ShapedText};
use super::text::BASELINE_BELOW_MIDDLE_EM;
use crate::scene::{Label, Weight};
use crate::util::Map;

/// Glyph ids have 16 bits. The atlas is replaced well before they run out.
const MAX_MASKS: usize = 20_000;

#[derive(PartialEq, Eq, Hash)]
struct MaskKey {
    text: Arc<str>,
    /// The bits of the font size, since floats cannot be hashed.
    size_bits: u32,
    weight: Weight,
    quarter_turns: u8,
}

/// A label after rasterising and rotating.
struct Mask {
    width: usize,
    /// One byte a pixel, row by row.
    coverage: Vec<u8>,
}

#[derive(Default)]
pub struct RotatedLabels {
    ids: Map<MaskKey, u16>,
    /// By id.
    masks: Vec<Mask>,
}

impl RotatedLabels {
    pub fn is_full(&self) -> bool {
        self.masks.len() > MAX_MASKS
    }

    /// The custom glyph that draws a label at its position.
    pub fn glyph(
        &mut self,
        label: &Label,
        shaped: &ShapedText,
        system: &mut FontSystem,
        rasteriser: &mut SwashCache,
    ) -> CustomGlyph {
        let key = MaskKey {
            text: label.text.clone(),
            size_bits: label.font.size_px.to_bits(),
            weight: label.font.weight,
            quarter_turns: label.quarter_turns,
        };
        let id = *self.ids.entry(key).or_insert_with(|| {
            self.masks.push(Mask::new(label, shaped, system, rasteriser));
            (self.masks.len() - 1) as u16
        });
        let mask = &self.masks[usize::from(id)];
        let size = vec2(mask.width as f32, (mask.coverage.len() / mask.width) as f32);
        let top_left = (label.rect.centre() - size / 2.0).round();
        CustomGlyph {
            id,
            left: top_left.x,
            top: top_left.y,
            width: size.x,
            height: size.y,
            color: None,
            snap_to_physical_pixel: true,
            metadata: 0,
        }
    }

    /// Answers glyphon's request for the pixels of a custom glyph.
    pub fn rasterise(&self, request: RasterizeCustomGlyphRequest) -> Option<RasterizedCustomGlyph> {
        let mask = self.masks.get(usize::from(request.id))?;
        if mask.coverage.len() != usize::from(request.width) * usize::from(request.height) {
            return None;
        }
        Some(RasterizedCustomGlyph { data: mask.coverage.clone(), content_type: ContentType::Mask })
    }
}

impl Mask {
    fn new(
        label: &Label,
        shaped: &ShapedText,
        system: &mut FontSystem,
        rasteriser: &mut SwashCache,
    ) -> Self {
        let size_px = label.font.size_px;
        // The size before rotation.
        let width = (shaped.width_em * size_px).ceil() as i32 + 1;
        let height = (1.4 * size_px).ceil() as i32;
        let baseline = (height as f32 / 2.0 + BASELINE_BELOW_MIDDLE_EM * size_px).round() as i32;
        let rotated_index = |x: i32, y: i32| match label.quarter_turns {
            1 => x * height + height - 1 - y,
            2 => (height - 1 - y) * width + width - 1 - x,
            _ => (width - 1 - x) * height + y,
        };
        let mut coverage = vec![0_u8; (width * height) as usize];
        for glyph in shaped.glyphs() {
            let physical = glyph.physical((0.0, 0.0), size_px / SHAPED_SIZE_PX);
            let Some(image) = rasteriser.get_image(system, physical.cache_key) else { continue };
            let channels = if image.content == SwashContent::Mask { 1 } else { 4 };
            let left = physical.x + image.placement.left;
            let top = baseline + physical.y - image.placement.top;
            let image_width = image.placement.width as i32;
            for (pixel, index) in image.data.chunks(channels).zip(0..) {
                let x = left + index % image_width;
                let y = top + index / image_width;
                if (0..width).contains(&x) && (0..height).contains(&y) {
                    let alpha = pixel[channels - 1];
                    let target = &mut coverage[rotated_index(x, y) as usize];
                    *target = target.saturating_add(alpha);
                }
            }
        }
        let rotated_width = if label.quarter_turns == 2 { width } else { height };
        Self { width: rotated_width as usize, coverage }
    }
}
