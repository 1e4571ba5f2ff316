//! Labels that are turned. glyphon cannot rotate, so each is rasterised whole, turned, and
//! given to it as one custom glyph.

use std::sync::Arc;

use glyphon::{
    ContentType, CustomGlyph, FontSystem, RasterizeCustomGlyphRequest, RasterizedCustomGlyph,
    SwashCache, SwashContent,
};

use super::fonts::{SHAPED_SIZE_PX, Shaped};
use super::text::BASELINE_BELOW_MIDDLE_EM;
use crate::scene::{Label, Weight};
use crate::util::Map;

/// Glyph numbers have 16 bits. Well before they run out, the atlas is started again.
const MOST: usize = 20_000;

#[derive(Default)]
pub struct TurnedLabels {
    ids: Map<(Arc<str>, u32, Weight, u8), u16>,
    /// By id: the width, and the coverage of each pixel.
    masks: Vec<(usize, Vec<u8>)>,
}

impl TurnedLabels {
    pub fn is_full(&self) -> bool {
        self.masks.len() > MOST
    }

    pub fn glyph(
        &mut self,
        label: &Label,
        shaped: &Shaped,
        system: &mut FontSystem,
        glyphs: &mut SwashCache,
    ) -> CustomGlyph {
        let key = (label.text.clone(), label.font.size_px.to_bits(), label.font.weight, label.turn);
        let id = *self.ids.entry(key).or_insert_with(|| {
            self.masks.push(mask(label.font.size_px, label.turn, shaped, system, glyphs));
            (self.masks.len() - 1) as u16
        });
        let (width, mask) = &self.masks[usize::from(id)];
        let (width, height) = (*width as f32, (mask.len() / width) as f32);
        let [left, top] =
            (label.rect.centre() - glam::vec2(width, height) / 2.0).round().to_array();
        CustomGlyph {
            id,
            left,
            top,
            width,
            height,
            color: None,
            snap_to_physical_pixel: true,
            metadata: 0,
        }
    }

    pub fn rasterise(&self, request: RasterizeCustomGlyphRequest) -> Option<RasterizedCustomGlyph> {
        let (_, data) = self.masks.get(usize::from(request.id))?;
        let is_whole = data.len() == usize::from(request.width) * usize::from(request.height);
        is_whole
            .then(|| RasterizedCustomGlyph { data: data.clone(), content_type: ContentType::Mask })
    }
}

fn mask(
    size_px: f32,
    turn: u8,
    shaped: &Shaped,
    system: &mut FontSystem,
    glyphs: &mut SwashCache,
) -> (usize, Vec<u8>) {
    let (length, thickness) =
        ((shaped.width_em * size_px).ceil() as i32 + 1, (1.4 * size_px).ceil() as i32);
    let baseline = (thickness as f32 / 2.0 + BASELINE_BELOW_MIDDLE_EM * size_px).round() as i32;
    let mut mask = vec![0_u8; (length * thickness) as usize];
    for glyph in shaped.buffer.layout_runs().flat_map(|run| run.glyphs) {
        let placed = glyph.physical((0.0, 0.0), size_px / SHAPED_SIZE_PX);
        let Some(image) = glyphs.get_image(system, placed.cache_key) else { continue };
        let channels = if image.content == SwashContent::Mask { 1 } else { 4 };
        for (pixel, index) in image.data.chunks(channels).zip(0..) {
            let x = placed.x + image.placement.left + index % image.placement.width as i32;
            let y =
                baseline + placed.y - image.placement.top + index / image.placement.width as i32;
            if (0..length).contains(&x) && (0..thickness).contains(&y) {
                let turned = &mut mask[match turn {
                    1 => x * thickness + thickness - 1 - y,
                    2 => (thickness - 1 - y) * length + length - 1 - x,
                    _ => (length - 1 - x) * thickness + y,
                } as usize];
                *turned = turned.saturating_add(pixel[channels - 1]);
            }
        }
    }
    (if turn == 2 { length } else { thickness } as usize, mask)
}
