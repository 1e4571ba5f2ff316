//! Writes PDF with krilla. Text is the glyphs that the screen has, with the characters behind them.

use std::sync::Arc;

use glam::Vec2;
use krilla::geom::{Path, PathBuilder, Point, Size, Transform};
use krilla::num::NormalizedF32;
use krilla::page::PageSettings;
use krilla::paint::{Fill, FillRule, Stroke};
use krilla::surface::Surface;
use krilla::text::{Font, GlyphId, KrillaGlyph};

use super::{MITRE_LIMIT, Pen, Pixels};
use crate::render::fonts::one_line;
use crate::render::text::baseline_start;
use crate::render::{Error, Fonts};
use crate::scene::{Color, Label, Rect, Scene};
use crate::util::Map;

/// A pixel is a 96th of an inch, and readers take pages of up to 200 inches.
const POINTS_A_PIXEL: f32 = 0.75;
const LONGEST_SIDE: f32 = 14_400.0;

struct Pdf<'a, 'b> {
    surface: Surface<'b>,
    fonts: &'a Fonts,
    /// By name. None for one that cannot be embedded.
    embedded: &'a mut Map<String, Option<Font>>,
}

/// A page for each scene.
pub fn pdf(scenes: &[Scene], fonts: &Fonts, title: &str) -> Result<Vec<u8>, Error> {
    let (mut document, mut embedded) = (krilla::Document::new(), Map::default());
    document.set_metadata(
        krilla::metadata::Metadata::new().title(one_line(title)).creator("twinriver".into()),
    );
    for scene in scenes {
        let scale = POINTS_A_PIXEL.min(LONGEST_SIDE / scene.size.max_element());
        let mut page = document.start_page_with(
            PageSettings::from_wh(scene.size.x * scale, scene.size.y * scale).unwrap_or_default(),
        );
        let mut pdf = Pdf { surface: page.surface(), fonts, embedded: &mut embedded };
        pdf.surface.push_transform(&Transform::from_scale(scale, scale));
        super::draw(scene, &mut pdf);
        pdf.surface.pop();
    }
    document.finish().map_err(|cause| Error::Pdf(format!("{cause:?}")))
}

fn path(polygons: &[impl AsRef<[Vec2]>], is_closed: bool) -> Option<Path> {
    let mut path = PathBuilder::new();
    for (first, rest) in polygons.iter().filter_map(|points| points.as_ref().split_first()) {
        path.move_to(first.x, first.y);
        rest.iter().for_each(|point| path.line_to(point.x, point.y));
        is_closed.then(|| path.close());
    }
    path.finish()
}

fn share(share: f32) -> NormalizedF32 {
    NormalizedF32::new(share.clamp(0.0, 1.0)).unwrap_or(NormalizedF32::ONE)
}

impl Pdf<'_, '_> {
    fn paint(&mut self, fill: Color, (width, border): (f32, Color)) {
        let paint = |Color { rgb: [r, g, b], .. }| krilla::color::rgb::Color::new(r, g, b).into();
        self.surface.set_fill((fill.alpha > 0.0).then(|| Fill {
            paint: paint(fill),
            opacity: share(fill.alpha),
            rule: FillRule::NonZero,
        }));
        self.surface.set_stroke((width > 0.0).then(|| Stroke {
            paint: paint(border),
            opacity: share(border.alpha),
            width,
            miter_limit: MITRE_LIMIT,
            ..Stroke::default()
        }));
    }

    fn draw(&mut self, path: Option<Path>, fill: Color, border: (f32, Color)) {
        self.paint(fill, border);
        // With neither set, krilla would fill in black.
        path.iter()
            .filter(|_| fill.alpha > 0.0 || border.0 > 0.0)
            .for_each(|path| self.surface.draw_path(path));
    }
}

impl Pen for Pdf<'_, '_> {
    fn fill(&mut self, polygons: &[Vec<Vec2>], color: Color) {
        self.draw(path(polygons, true), color, (0.0, color));
    }

    fn stroke(&mut self, points: &[Vec2], is_closed: bool, width: f32, color: Color) {
        self.draw(path(&[points], is_closed), Color::CLEAR, (width, color));
    }

    fn rounded(&mut self, rect: Rect, radius: f32, fill: Color, border: (f32, Color)) {
        // Control points this far from a corner make a cubic curve a quarter circle.
        const PULL: f32 = 0.447_715;
        let mut path = PathBuilder::new();
        path.move_to(rect.min.x, rect.min.y + radius);
        for (corner, onward) in
            rect.corners().into_iter().zip([Vec2::X, Vec2::Y, Vec2::NEG_X, Vec2::NEG_Y])
        {
            let back = onward.perp();
            let [from, a, b, to] =
                [back, back * PULL, onward * PULL, onward].map(|way| corner + way * radius);
            path.line_to(from.x, from.y);
            path.cubic_to(a.x, a.y, b.x, b.y, to.x, to.y);
        }
        path.close();
        self.draw(path.finish(), fill, border);
    }

    fn pixels(&mut self, pixels: &Pixels) {
        let image = krilla::image::Image::from_png(pixels.png().into(), pixels.is_smooth).ok();
        if let Some((image, size)) =
            image.zip(Size::from_wh(pixels.width as f32, pixels.height() as f32))
        {
            let [a, b, c, d, x, y] = pixels.placement();
            self.surface.push_transform(&Transform::from_row(a, b, c, d, x, y));
            self.surface.draw_image(image, size);
            self.surface.pop();
        }
    }

    fn text(&mut self, label: &Label) {
        let (start, along) = (baseline_start(label), label.along());
        self.paint(label.color, (0.0, label.color));
        self.surface.push_transform(&Transform::from_row(
            along.x, along.y, -along.y, along.x, start.x, start.y,
        ));
        let text = one_line(&label.text);
        for (face, glyphs) in self.fonts.runs(label) {
            let index = face.index;
            let embed = || {
                Font::new(
                    (Arc::new(face.clone()) as Arc<dyn AsRef<[u8]> + Send + Sync>).into(),
                    index,
                )
            };
            let Some(font) = self.embedded.entry(face.name.clone()).or_insert_with(embed).clone()
            else {
                continue;
            };
            let advances = glyphs
                .array_windows()
                .map(|[glyph, next]| next.x_em - glyph.x_em)
                .chain(glyphs.last().map(|last| last.width_em));
            let placed = glyphs.iter().zip(advances).map(|(glyph, advance)| {
                KrillaGlyph::new(
                    GlyphId::new(glyph.id.into()),
                    advance,
                    glyph.offset_em.x,
                    glyph.offset_em.y,
                    0.0,
                    glyph.bytes.clone(),
                    None,
                )
            });
            self.surface.draw_glyphs(
                Point::from_xy(glyphs[0].x_em * label.font.size_px, 0.0),
                &placed.collect::<Vec<_>>(),
                font,
                &text,
                label.font.size_px,
                false,
            );
        }
        self.surface.pop();
    }

    fn begin(&mut self, clip: &[Vec<Vec2>], opacity: f32) {
        match path(clip, true) {
            Some(clip) => self.surface.push_clip_path(&clip, &FillRule::NonZero),
            None => self.surface.push_transform(&Transform::identity()),
        }
        self.surface.push_opacity(share(opacity));
    }

    fn end(&mut self) {
        self.surface.pop();
        self.surface.pop();
    }
}
