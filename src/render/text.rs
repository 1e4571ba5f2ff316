//! Draws runs of labels with glyphon, from one atlas.

use glyphon::{
    Cache, ColorMode, CustomGlyph, Resolution, SwashCache, TextArea, TextAtlas, TextBounds,
    TextRenderer, Viewport,
};

use super::rotated_labels::RotatedLabels;
use super::shaper::{SHAPED_SIZE_PX, ShapedText, Shaper};
use super::{Fonts, Gpu};
use crate::scene::Label;

/// Inter's capitals are 0.73 em high: this centres text of mixed case on its line.
pub const BASELINE_BELOW_MIDDLE_EM: f32 = 0.345;

/// Where a label's baseline starts, on whole pixels as it is drawn.
pub fn baseline_start(label: &Label) -> glam::Vec2 {
    let direction = label.direction();
    let start = label.rect.centre() - direction * label.length() / 2.0;
    (start + direction.perp() * BASELINE_BELOW_MIDDLE_EM * label.font.size_px).round()
}

pub struct TextPainter {
    atlas: TextAtlas,
    viewport: Viewport,
    rasteriser: SwashCache,
    rotated: RotatedLabels,
    /// The text of a rotated label, which is drawn as one custom glyph instead.
    empty_buffer: glyphon::Buffer,
    /// One for each run of labels in a frame, since other marks may lie between runs.
    renderers: Vec<TextRenderer>,
}

impl TextPainter {
    pub fn new(gpu: &Gpu, format: wgpu::TextureFormat) -> Self {
        let cache = Cache::new(&gpu.device);
        let atlas =
            TextAtlas::with_color_mode(&gpu.device, &gpu.queue, &cache, format, ColorMode::Web);
        Self {
            atlas,
            viewport: Viewport::new(&gpu.device, &cache),
            rasteriser: SwashCache::new(),
            rotated: RotatedLabels::default(),
            empty_buffer: glyphon::Buffer::new_empty(glyphon::Metrics::new(1.0, 1.0)),
            renderers: Vec::new(),
        }
    }

    /// Whether it is running out of ids for rotated labels, and must be replaced by a new one.
    pub fn needs_reset(&self) -> bool {
        self.rotated.is_full()
    }

    /// Puts the glyphs of a frame's labels in the atlas, and builds their vertices.
    pub fn prepare(
        &mut self,
        gpu: &Gpu,
        fonts: &Fonts,
        [width, height]: [u32; 2],
        runs: &[Vec<Label>],
    ) {
        self.atlas.trim();
        self.viewport.update(&gpu.queue, Resolution { width, height });
        while self.renderers.len() < runs.len() {
            let renderer =
                TextRenderer::new(&mut self.atlas, &gpu.device, Default::default(), None);
            self.renderers.push(renderer);
        }
        let mut shaper = fonts.shaper.borrow_mut();
        shaper.cache.evict_unused();
        for label in runs.iter().flatten() {
            shaper.shape(&label.text, label.font.weight);
        }
        for (run_index, labels) in runs.iter().enumerate() {
            self.prepare_run(gpu, &mut shaper, run_index, labels);
        }
    }

    /// The labels must already be shaped.
    fn prepare_run(&mut self, gpu: &Gpu, shaper: &mut Shaper, run_index: usize, labels: &[Label]) {
        let Shaper { system, cache, .. } = shaper;
        let shaped = |label: &Label| cache.get(&label.text, label.font.weight);
        let rotated_glyph = |label: &Label| {
            (label.quarter_turns != 0)
                .then(|| self.rotated.glyph(label, shaped(label), system, &mut self.rasteriser))
        };
        let rotated_glyphs: Vec<Option<CustomGlyph>> = labels.iter().map(rotated_glyph).collect();
        let areas = labels.iter().zip(&rotated_glyphs).map(|(label, glyph)| match glyph {
            Some(glyph) => rotated_area(label, glyph, &self.empty_buffer),
            None => horizontal_area(label, shaped(label)),
        });
        // While the atlas is too full, drop the later half of the labels. The next frame trims the
        // atlas and tries all of them again.
        let mut kept = labels.len();
        loop {
            let result = self.renderers[run_index].prepare_with_custom(
                &gpu.device,
                &gpu.queue,
                system,
                &mut self.atlas,
                &self.viewport,
                areas.clone().take(kept),
                &mut self.rasteriser,
                |request| self.rotated.rasterise(request),
            );
            if result.is_ok() || kept == 0 {
                break;
            }
            kept /= 2;
        }
    }

    pub fn draw(&self, run_index: usize, pass: &mut wgpu::RenderPass) {
        // glyphon 0.12 declares an error here but never returns one.
        let _ = self.renderers[run_index].render(&self.atlas, &self.viewport, pass);
    }
}

fn horizontal_area<'a>(label: &Label, shaped: &'a ShapedText) -> TextArea<'a> {
    let size_px = label.font.size_px;
    let start = baseline_start(label);
    TextArea {
        buffer: &shaped.buffer,
        left: start.x,
        top: start.y - (shaped.baseline_em * size_px).round(),
        scale: size_px / SHAPED_SIZE_PX,
        bounds: TextBounds::default(),
        default_color: text_color(label),
        custom_glyphs: &[],
    }
}

/// The glyph carries its own position.
fn rotated_area<'a>(
    label: &Label,
    glyph: &'a CustomGlyph,
    empty_buffer: &'a glyphon::Buffer,
) -> TextArea<'a> {
    TextArea {
        buffer: empty_buffer,
        left: 0.0,
        top: 0.0,
        scale: 1.0,
        bounds: TextBounds::default(),
        default_color: text_color(label),
        custom_glyphs: std::slice::from_ref(glyph),
    }
}

fn text_color(label: &Label) -> glyphon::Color {
    let [r, g, b] = label.color.rgb;
    glyphon::Color::rgba(r, g, b, (label.color.alpha * 255.0).round() as u8)
}
