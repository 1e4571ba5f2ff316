//! Writes PDF with krilla. Text uses the same glyphs as the screen, and keeps its characters so
//! that it can be searched and copied.

use std::sync::Arc;

use glam::Vec2;
use krilla::geom::{Path, PathBuilder, Point, Size, Transform};
use krilla::num::NormalizedF32;
use krilla::page::PageSettings;
use krilla::paint::{Fill, FillRule, Stroke};
use krilla::surface::Surface;
use krilla::text::{Font, GlyphId, KrillaGlyph};

use super::{Backend, MITRE_LIMIT, Raster, StrokeStyle};
use crate::render::fonts::{Face, Glyph, GlyphRun};
use crate::render::shaper::single_line;
use crate::render::text::baseline_start;
use crate::render::{Error, Fonts};
use crate::scene::{Color, Label, Rect, Scene};
use crate::util::Map;

/// A pixel is a 96th of an inch.
const POINTS_PER_PIXEL: f32 = 0.75;
/// PDF readers accept pages of up to 200 inches.
const MAX_SIDE_POINTS: f32 = 14_400.0;

struct PdfPage<'a, 'b> {
    surface: Surface<'b>,
    fonts: &'a Fonts,
    /// By PostScript name. `None` for a font that cannot be embedded.
    embedded: &'a mut Map<String, Option<Font>>,
}

/// A page for each scene.
pub fn pdf(scenes: &[Scene], fonts: &Fonts, title: &str) -> Result<Vec<u8>, Error> {
    let mut document = krilla::Document::new();
    let mut embedded = Map::default();
    document.set_metadata(
        krilla::metadata::Metadata::new().title(single_line(title)).creator("twinriver".into()),
    );
    for scene in scenes {
        let scale = POINTS_PER_PIXEL.min(MAX_SIDE_POINTS / scene.size.max_element());
        let mut page = document.start_page_with(
            PageSettings::from_wh(scene.size.x * scale, scene.size.y * scale).unwrap_or_default(),
        );
        let mut pdf = PdfPage { surface: page.surface(), fonts, embedded: &mut embedded };
        pdf.surface.push_transform(&Transform::from_scale(scale, scale));
        super::draw_scene(scene, &mut pdf);
        pdf.surface.pop();
    }
    document.finish().map_err(|cause| Error::Pdf(format!("{cause:?}")))
}

fn build_path(polygons: &[impl AsRef<[Vec2]>], is_closed: bool) -> Option<Path> {
    let mut path = PathBuilder::new();
    for (first, rest) in polygons.iter().filter_map(|points| points.as_ref().split_first()) {
        path.move_to(first.x, first.y);
        for point in rest {
            path.line_to(point.x, point.y);
        }
        if is_closed {
            path.close();
        }
    }
    path.finish()
}

fn normalized(opacity: f32) -> NormalizedF32 {
    NormalizedF32::new(opacity.clamp(0.0, 1.0)).unwrap_or(NormalizedF32::ONE)
}

fn krilla_glyphs(glyphs: &[Glyph]) -> Vec<KrillaGlyph> {
    let convert = |(index, glyph): (usize, &Glyph)| {
        let advance = glyphs.get(index + 1).map_or(glyph.width_em, |next| next.x_em - glyph.x_em);
        let id = GlyphId::new(glyph.id.into());
        let offset = glyph.offset_em;
        KrillaGlyph::new(id, advance, offset.x, offset.y, 0.0, glyph.bytes.clone(), None)
    };
    glyphs.iter().enumerate().map(convert).collect()
}

impl PdfPage<'_, '_> {
    fn set_paint(&mut self, fill: Color, stroke: StrokeStyle) {
        let paint = |Color { rgb: [r, g, b], .. }| krilla::color::rgb::Color::new(r, g, b).into();
        self.surface.set_fill((fill.alpha > 0.0).then(|| Fill {
            paint: paint(fill),
            opacity: normalized(fill.alpha),
            rule: FillRule::NonZero,
        }));
        self.surface.set_stroke((stroke.width > 0.0).then(|| Stroke {
            paint: paint(stroke.color),
            opacity: normalized(stroke.color.alpha),
            width: stroke.width,
            miter_limit: MITRE_LIMIT,
            ..Stroke::default()
        }));
    }

    fn draw_path(&mut self, path: Option<Path>, fill: Color, stroke: StrokeStyle) {
        self.set_paint(fill, stroke);
        // With neither a fill nor a stroke, krilla would fill in black.
        let has_paint = fill.alpha > 0.0 || stroke.width > 0.0;
        if has_paint && let Some(path) = path {
            self.surface.draw_path(&path);
        }
    }

    /// Embeds a font the first time that it is used.
    fn embedded_font(&mut self, face: &Face) -> Option<Font> {
        let embed = || {
            let data: Arc<dyn AsRef<[u8]> + Send + Sync> = Arc::new(face.clone());
            Font::new(data.into(), face.index)
        };
        self.embedded.entry(face.name.clone()).or_insert_with(embed).clone()
    }
}

impl Backend for PdfPage<'_, '_> {
    fn fill(&mut self, polygons: &[Vec<Vec2>], color: Color) {
        self.draw_path(build_path(polygons, true), color, StrokeStyle::NONE);
    }

    fn stroke(&mut self, points: &[Vec2], is_closed: bool, style: StrokeStyle) {
        self.draw_path(build_path(&[points], is_closed), Color::TRANSPARENT, style);
    }

    fn rounded_rect(&mut self, rect: Rect, radius: f32, fill: Color, border: StrokeStyle) {
        /// Control points this many radii from a corner make a cubic curve a quarter circle.
        const CONTROL_DISTANCE: f32 = 0.447_715;
        let mut path = PathBuilder::new();
        path.move_to(rect.min.x, rect.min.y + radius);
        let side_directions = [Vec2::X, Vec2::Y, Vec2::NEG_X, Vec2::NEG_Y];
        for (corner, forward) in rect.corners().into_iter().zip(side_directions) {
            let back = forward.perp();
            let offsets = [back, back * CONTROL_DISTANCE, forward * CONTROL_DISTANCE, forward];
            let [from, a, b, to] = offsets.map(|offset| corner + offset * radius);
            path.line_to(from.x, from.y);
            path.cubic_to(a.x, a.y, b.x, b.y, to.x, to.y);
        }
        path.close();
        self.draw_path(path.finish(), fill, border);
    }

    fn raster(&mut self, raster: &Raster) {
        let image = krilla::image::Image::from_png(raster.to_png().into(), raster.is_smooth);
        if let Ok(image) = image
            && let Some(size) = Size::from_wh(raster.width as f32, raster.height() as f32)
        {
            let [a, b, c, d, x, y] = raster.scene_from_raster();
            self.surface.push_transform(&Transform::from_row(a, b, c, d, x, y));
            self.surface.draw_image(image, size);
            self.surface.pop();
        }
    }

    fn text(&mut self, label: &Label) {
        let start = baseline_start(label);
        let Vec2 { x: cos, y: sin } = label.direction();
        let size_px = label.font.size_px;
        self.set_paint(label.color, StrokeStyle::NONE);
        self.surface.push_transform(&Transform::from_row(cos, sin, -sin, cos, start.x, start.y));
        let text = single_line(&label.text);
        for GlyphRun { face, glyphs } in self.fonts.glyph_runs(label) {
            let Some(font) = self.embedded_font(&face) else { continue };
            let origin = Point::from_xy(glyphs[0].x_em * size_px, 0.0);
            self.surface.draw_glyphs(origin, &krilla_glyphs(&glyphs), font, &text, size_px, false);
        }
        self.surface.pop();
    }

    fn begin_group(&mut self, clip: &[Vec<Vec2>], opacity: f32) {
        match build_path(clip, true) {
            Some(clip) => self.surface.push_clip_path(&clip, &FillRule::NonZero),
            // `end_group` always pops twice.
            None => self.surface.push_transform(&Transform::identity()),
        }
        self.surface.push_opacity(normalized(opacity));
    }

    fn end_group(&mut self) {
        self.surface.pop();
        self.surface.pop();
    }
}
