//! Draws runs of labels with glyphon, from one atlas.

use glyphon::{
    Cache, ColorMode, Resolution, SwashCache, TextArea, TextAtlas, TextBounds, TextRenderer,
    Viewport,
};

use super::fonts::{SHAPED_SIZE_PX, Shaper};
use super::{Fonts, Gpu};
use crate::scene::Label;

/// Inter's capitals are 0.73 em high: this centres text of mixed case on its line.
const BASELINE_BELOW_MIDDLE_EM: f32 = 0.345;

pub struct TextPainter {
    atlas: TextAtlas,
    viewport: Viewport,
    glyphs: SwashCache,
    /// One for each run of labels in a frame, since other marks may lie between runs.
    runs: Vec<TextRenderer>,
}

impl TextPainter {
    pub fn new(gpu: &Gpu, format: wgpu::TextureFormat) -> Self {
        let cache = Cache::new(&gpu.device);
        let atlas =
            TextAtlas::with_color_mode(&gpu.device, &gpu.queue, &cache, format, ColorMode::Web);
        Self {
            atlas,
            viewport: Viewport::new(&gpu.device, &cache),
            glyphs: SwashCache::new(),
            runs: Vec::new(),
        }
    }

    pub fn prepare(
        &mut self,
        gpu: &Gpu,
        fonts: &Fonts,
        [width, height]: [u32; 2],
        runs: &[Vec<Label>],
    ) {
        self.atlas.trim();
        self.viewport.update(&gpu.queue, Resolution { width, height });
        while self.runs.len() < runs.len() {
            self.runs.push(TextRenderer::new(
                &mut self.atlas,
                &gpu.device,
                Default::default(),
                None,
            ));
        }
        let mut shaper = fonts.0.borrow_mut();
        shaper.sweep();
        for label in runs.iter().flatten() {
            shaper.shape(&label.text, label.font.weight);
        }
        let Shaper { system, shaped } = &mut *shaper;
        for (labels, run) in runs.iter().zip(&mut self.runs) {
            let areas = labels.iter().map(|label| {
                let shaped = &shaped[label.font.weight as usize][&*label.text];
                let size = label.font.size_px;
                let baseline = (label.rect.centre().y + BASELINE_BELOW_MIDDLE_EM * size).round();
                let [r, g, b] = label.color.rgb;
                TextArea {
                    buffer: &shaped.buffer,
                    left: label.rect.min.x.round(),
                    top: baseline - (shaped.baseline_em * size).round(),
                    scale: size / SHAPED_SIZE_PX,
                    bounds: TextBounds::default(),
                    default_color: glyphon::Color::rgba(
                        r,
                        g,
                        b,
                        (label.color.alpha * 255.0).round() as u8,
                    ),
                    custom_glyphs: &[],
                }
            });
            // Where the atlas is full, the later labels are dropped until the next frame's trim.
            for kept in
                std::iter::successors(Some(labels.len()), |&kept| (kept > 0).then_some(kept / 2))
            {
                let areas = areas.clone().take(kept);
                if run
                    .prepare(
                        &gpu.device,
                        &gpu.queue,
                        system,
                        &mut self.atlas,
                        &self.viewport,
                        areas,
                        &mut self.glyphs,
                    )
                    .is_ok()
                {
                    break;
                }
            }
        }
    }

    pub fn draw(&self, run: usize, pass: &mut wgpu::RenderPass) {
        // glyphon 0.12 declares an error here but never returns one.
        let _ = self.runs[run].render(&self.atlas, &self.viewport, pass);
    }
}
