//! Draws runs of labels with glyphon, from one atlas.

use glyphon::{
    Cache, ColorMode, Resolution, SwashCache, TextArea, TextAtlas, TextBounds, TextRenderer,
    Viewport,
};

use super::fonts::{SHAPED_SIZE_PX, Shaper};
use super::rotated_labels::TurnedLabels;
use super::{Fonts, Gpu};
use crate::scene::Label;

/// Inter's capitals are 0.73 em high: this centres text of mixed case on its line.
pub const BASELINE_BELOW_MIDDLE_EM: f32 = 0.345;

/// Where a label's baseline starts, on whole pixels as it is drawn.
pub fn baseline_start(label: &Label) -> glam::Vec2 {
    let along = label.along();
    (label.rect.centre() - along * label.length() / 2.0
        + along.perp() * BASELINE_BELOW_MIDDLE_EM * label.font.size_px)
        .round()
}

pub struct TextPainter {
    atlas: TextAtlas,
    viewport: Viewport,
    glyphs: SwashCache,
    turned: TurnedLabels,
    /// For a label that is one custom glyph.
    no_text: glyphon::Buffer,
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
            turned: TurnedLabels::default(),
            no_text: glyphon::Buffer::new_empty(glyphon::Metrics::new(1.0, 1.0)),
            runs: Vec::new(),
        }
    }

    pub fn is_worn_out(&self) -> bool {
        self.turned.is_full()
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
        let Shaper { system, shaped, .. } = &mut *shaper;
        for (labels, run) in runs.iter().zip(&mut self.runs) {
            let mut turn = |label: &Label| {
                self.turned.glyph(
                    label,
                    &shaped[label.font.weight as usize][&*label.text],
                    system,
                    &mut self.glyphs,
                )
            };
            let turned: Vec<_> =
                labels.iter().map(|label| (label.turn != 0).then(|| turn(label))).collect();
            let areas = labels.iter().zip(&turned).map(|(label, turned)| {
                let shaped = &shaped[label.font.weight as usize][&*label.text];
                let size = label.font.size_px;
                let start = baseline_start(label);
                let [r, g, b] = label.color.rgb;
                let area = TextArea {
                    buffer: &shaped.buffer,
                    left: start.x,
                    top: start.y - (shaped.baseline_em * size).round(),
                    scale: size / SHAPED_SIZE_PX,
                    bounds: TextBounds::default(),
                    default_color: glyphon::Color::rgba(
                        r,
                        g,
                        b,
                        (label.color.alpha * 255.0).round() as u8,
                    ),
                    custom_glyphs: turned.as_slice(),
                };
                if label.turn != 0 {
                    TextArea { buffer: &self.no_text, left: 0.0, top: 0.0, scale: 1.0, ..area }
                } else {
                    area
                }
            });
            // Where the atlas is full, the later labels are dropped until the next frame's trim.
            for kept in
                std::iter::successors(Some(labels.len()), |&kept| (kept > 0).then_some(kept / 2))
            {
                let areas = areas.clone().take(kept);
                if run
                    .prepare_with_custom(
                        &gpu.device,
                        &gpu.queue,
                        system,
                        &mut self.atlas,
                        &self.viewport,
                        areas,
                        &mut self.glyphs,
                        |request| self.turned.rasterise(request),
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
