//! Writes SVG. Text stays text, with the bundled font embedded for it.

use std::fmt::{Display, Write};

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use glam::Vec2;

use super::{Backend, MITRE_LIMIT, Raster, StrokeStyle};
use crate::render::Fonts;
use crate::render::shaper::single_line;
use crate::render::text::baseline_start;
use crate::scene::{Color, Label, Rect, Scene, Weight};

/// Appends a formatted line. Writing to a string cannot fail.
macro_rules! emit {
    ($svg:expr, $($text:tt)*) => {
        _ = writeln!($svg.output, $($text)*)
    };
}

struct SvgWriter<'a> {
    fonts: &'a Fonts,
    output: String,
    clip_count: usize,
}

pub fn svg(scene: &Scene, fonts: &Fonts, title: &str) -> String {
    let mut writer = SvgWriter { fonts, output: String::new(), clip_count: 0 };
    writer.write_header(scene.size, title);
    super::draw_scene(scene, &mut writer);
    // The fonts come last, so that the start of the file is readable in an editor.
    writer.write_fonts();
    emit!(writer, "</svg>");
    writer.output
}

impl SvgWriter<'_> {
    fn write_header(&mut self, size: Vec2, title: &str) {
        let [width, height] = size.to_array();
        emit!(self, r#"<?xml version="1.0" encoding="UTF-8"?>"#);
        emit!(
            self,
            "<svg xmlns=\"http://www.w3.org/2000/svg\" \
             xmlns:xlink=\"http://www.w3.org/1999/xlink\" \
             width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" \
             font-family=\"Inter, Helvetica, Arial, sans-serif\" text-anchor=\"middle\" \
             stroke-miterlimit=\"{MITRE_LIMIT}\" xml:space=\"preserve\">"
        );
        emit!(self, "<title>{}</title>", escaped(title));
    }

    fn write_fonts(&mut self) {
        emit!(self, "<style>");
        emit!(self, "text {{ unicode-bidi: plaintext }}");
        for (weight, font) in [(400, Fonts::REGULAR), (600, Fonts::BOLD)] {
            let data = STANDARD.encode(font);
            emit!(
                self,
                "@font-face {{ font-family: Inter; font-weight: {weight}; \
                 src: url(data:font/otf;base64,{data}) }}"
            );
        }
        emit!(self, "</style>");
    }

    /// With a leading space, or empty if the bundled font is enough for the label.
    fn font_family_attribute(&self, label: &Label) -> String {
        let families = self.fonts.fallback_families(label);
        if families.is_empty() {
            return String::new();
        }
        let quoted = |family: &String| format!("'{}', ", family.replace(['\'', '\\'], ""));
        let list: String = families.iter().map(quoted).collect();
        format!(r#" font-family="Inter, {}sans-serif""#, escaped(&list))
    }
}

impl Backend for SvgWriter<'_> {
    fn fill(&mut self, polygons: &[Vec<Vec2>], color: Color) {
        let path = path_data(polygons, true);
        emit!(self, r#"<path d="{path}" {}/>"#, paint_attributes("fill", color));
    }

    fn stroke(&mut self, points: &[Vec2], is_closed: bool, style: StrokeStyle) {
        let polylines = [points];
        let path = path_data(&polylines, is_closed);
        emit!(self, r#"<path d="{path}" fill="none" {}/>"#, stroke_attributes(style));
    }

    fn rounded_rect(&mut self, rect: Rect, radius: f32, fill: Color, border: StrokeStyle) {
        let [x, y] = rect.min.to_array().map(round_coordinate);
        let [width, height] = rect.size().to_array().map(round_coordinate);
        let radius = round_coordinate(radius);
        let mut paint = paint_attributes("fill", fill);
        if border.width > 0.0 {
            paint.push(' ');
            paint.push_str(&stroke_attributes(border));
        }
        emit!(
            self,
            r#"<rect x="{x}" y="{y}" width="{width}" height="{height}" rx="{radius}" {paint}/>"#
        );
    }

    fn raster(&mut self, raster: &Raster) {
        let width = raster.width;
        let height = raster.height();
        let matrix = raster.scene_from_raster().map(|number| number.to_string()).join(" ");
        let rendering = if raster.is_smooth {
            ""
        } else {
            r#" image-rendering="optimizeSpeed" style="image-rendering:pixelated""#
        };
        let data = STANDARD.encode(raster.to_png());
        emit!(
            self,
            "<image width=\"{width}\" height=\"{height}\" transform=\"matrix({matrix})\" \
             preserveAspectRatio=\"none\"{rendering} xlink:href=\"data:image/png;base64,{data}\"/>"
        );
    }

    /// Text is anchored at its middle, which is the same point in either direction of writing.
    fn text(&mut self, label: &Label) {
        let middle = baseline_start(label) + label.direction() * label.length() / 2.0;
        let [x, y] = middle.to_array().map(round_coordinate);
        let position = match 90 * u16::from(label.quarter_turns) {
            0 => format!(r#"x="{x}" y="{y}""#),
            degrees => format!(r#"transform="translate({x},{y}) rotate({degrees})""#),
        };
        let size = label.font.size_px;
        let weight = if label.font.weight == Weight::Bold { r#" font-weight="600""# } else { "" };
        let family = self.font_family_attribute(label);
        let paint = paint_attributes("fill", label.color);
        let text = escaped(&label.text);
        emit!(self, r#"<text {position} font-size="{size}"{weight}{family} {paint}>{text}</text>"#);
    }

    fn begin_group(&mut self, clip: &[Vec<Vec2>], opacity: f32) {
        self.clip_count += 1;
        let id = self.clip_count;
        let opacity =
            if opacity < 1.0 { format!(r#" opacity="{opacity:.3}""#) } else { String::new() };
        emit!(self, r#"<clipPath id="c{id}"><path d="{}"/></clipPath>"#, path_data(clip, true));
        emit!(self, r#"<g clip-path="url(#c{id})"{opacity}>"#);
    }

    fn end_group(&mut self) {
        emit!(self, "</g>");
    }
}

/// Also replaces the characters that XML forbids.
fn escaped(text: &str) -> String {
    let valid = single_line(text).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}");
    html_escape::encode_quoted_attribute(&valid).into()
}

/// To a hundredth of a pixel. Adding zero turns -0 into 0.
fn round_coordinate(number: f32) -> f32 {
    (number * 100.0).round() / 100.0 + 0.0
}

/// `property` is `fill` or `stroke`.
fn paint_attributes(property: &str, Color { rgb: [r, g, b], alpha }: Color) -> String {
    let opacity =
        if alpha < 1.0 { format!(r#" {property}-opacity="{alpha:.3}""#) } else { String::new() };
    format!("{property}=\"#{r:02x}{g:02x}{b:02x}\"{opacity}")
}

fn stroke_attributes(StrokeStyle { width, color }: StrokeStyle) -> String {
    format!(r#"{} stroke-width="{}""#, paint_attributes("stroke", color), round_coordinate(width))
}

/// The value of a path's `d` attribute.
fn path_data(polylines: &[impl AsRef<[Vec2]>], is_closed: bool) -> impl Display {
    std::fmt::from_fn(move |out| {
        for points in polylines {
            for (index, point) in points.as_ref().iter().enumerate() {
                let prefix = if index == 0 { 'M' } else { ' ' };
                write!(out, "{prefix}{},{}", round_coordinate(point.x), round_coordinate(point.y))?;
            }
            if is_closed {
                out.write_char('Z')?;
            }
        }
        Ok(())
    })
}
