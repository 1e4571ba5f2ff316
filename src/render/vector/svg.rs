//! Writes SVG. Text stays text, with the bundled font embedded for it.

use std::fmt::{Display, Write};

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use glam::Vec2;

use super::{MITRE_LIMIT, Pen, Pixels};
use crate::render::Fonts;
use crate::render::fonts::one_line;
use crate::render::text::baseline_start;
use crate::scene::{Color, Label, Rect, Scene, Weight};

/// Writing to a string cannot fail.
macro_rules! put {
    ($svg:expr, $($text:tt)*) => {
        _ = write!($svg.body, $($text)*)
    };
}

struct Svg<'a> {
    fonts: &'a Fonts,
    body: String,
    clips: usize,
}

pub fn svg(scene: &Scene, fonts: &Fonts, title: &str) -> String {
    let mut svg = Svg { fonts, body: String::new(), clips: 0 };
    let [width, height] = scene.size.to_array();
    put!(
        svg,
        "<svg xmlns=\"http://www.w3.org/2000/svg\" xmlns:xlink=\"http://www.w3.org/1999/xlink\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" "
    );
    put!(
        svg,
        "font-family=\"Inter, Helvetica, Arial, sans-serif\" text-anchor=\"middle\" stroke-miterlimit=\"{MITRE_LIMIT}\" xml:space=\"preserve\">\n<title>{}</title>\n",
        escaped(title)
    );
    super::draw(scene, &mut svg);
    // Last, so that the file opens on something readable in an editor.
    put!(svg, "<style>\ntext {{ unicode-bidi: plaintext }}\n");
    for (weight, font) in [(400, Fonts::REGULAR), (600, Fonts::BOLD)] {
        put!(
            svg,
            "@font-face {{ font-family: Inter; font-weight: {weight}; src: url(data:font/otf;base64,{}) }}\n",
            STANDARD.encode(font)
        );
    }
    put!(svg, "</style>\n</svg>\n");
    format!("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n{}", svg.body)
}

fn escaped(text: &str) -> String {
    html_escape::encode_quoted_attribute(
        &one_line(text).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}"),
    )
    .into()
}

fn short(number: f32) -> f32 {
    (number * 100.0).round() / 100.0 + 0.0
}

fn paint(kind: &str, Color { rgb: [r, g, b], alpha }: Color) -> String {
    let opacity =
        if alpha < 1.0 { format!(" {kind}-opacity=\"{alpha:.3}\"") } else { String::new() };
    format!("{kind}=\"#{r:02x}{g:02x}{b:02x}\"{opacity}")
}

fn path(polygons: &[impl AsRef<[Vec2]>], is_closed: bool) -> impl Display {
    std::fmt::from_fn(move |out| {
        polygons.iter().try_for_each(|points| {
            points.as_ref().iter().enumerate().try_for_each(|(at, point)| {
                write!(
                    out,
                    "{}{},{}",
                    if at == 0 { 'M' } else { ' ' },
                    short(point.x),
                    short(point.y)
                )
            })?;
            out.write_str(if is_closed { "Z" } else { "" })
        })
    })
}

impl Pen for Svg<'_> {
    fn fill(&mut self, polygons: &[Vec<Vec2>], color: Color) {
        put!(self, "<path d=\"{}\" {}/>\n", path(polygons, true), paint("fill", color));
    }

    fn stroke(&mut self, points: &[Vec2], is_closed: bool, width: f32, color: Color) {
        put!(
            self,
            "<path d=\"{}\" fill=\"none\" {} stroke-width=\"{}\"/>\n",
            path(&[points], is_closed),
            paint("stroke", color),
            short(width)
        );
    }

    fn rounded(&mut self, rect: Rect, radius: f32, fill: Color, (width, border): (f32, Color)) {
        let [x, y, w, h, radius] =
            [rect.min.x, rect.min.y, rect.width(), rect.height(), radius].map(short);
        let border = if width > 0.0 {
            format!(" {} stroke-width=\"{}\"", paint("stroke", border), short(width))
        } else {
            String::new()
        };
        put!(
            self,
            "<rect x=\"{x}\" y=\"{y}\" width=\"{w}\" height=\"{h}\" rx=\"{radius}\" {}{border}/>\n",
            paint("fill", fill)
        );
    }

    fn pixels(&mut self, pixels: &Pixels) {
        let (matrix, size) = (
            pixels.placement().map(|number| number.to_string()).join(" "),
            format!("width=\"{}\" height=\"{}\"", pixels.width, pixels.height()),
        );
        let sharp = if pixels.is_smooth {
            ""
        } else {
            " image-rendering=\"optimizeSpeed\" style=\"image-rendering:pixelated\""
        };
        put!(
            self,
            "<image {size} transform=\"matrix({matrix})\" preserveAspectRatio=\"none\"{sharp} xlink:href=\"data:image/png;base64,{}\"/>\n",
            STANDARD.encode(pixels.png())
        );
    }

    /// Anchored at its middle, which is the same place in either direction of writing.
    fn text(&mut self, label: &Label) {
        let [x, y] =
            (baseline_start(label) + label.along() * label.length() / 2.0).to_array().map(short);
        let place = match label.turn {
            0 => format!("x=\"{x}\" y=\"{y}\""),
            turn => format!("transform=\"translate({x},{y}) rotate({})\"", 90 * u16::from(turn)),
        };
        let families: String = self
            .fonts
            .other_families(label)
            .iter()
            .map(|family| format!("'{}', ", family.replace(['\'', '\\'], "")))
            .collect();
        let families = if families.is_empty() {
            families
        } else {
            format!(" font-family=\"Inter, {}sans-serif\"", escaped(&families))
        };
        let weight = if label.font.weight == Weight::Bold { " font-weight=\"600\"" } else { "" };
        put!(
            self,
            "<text {place} font-size=\"{}\"{weight}{families} {}>{}</text>\n",
            label.font.size_px,
            paint("fill", label.color),
            escaped(&label.text)
        );
    }

    fn begin(&mut self, clip: &[Vec<Vec2>], opacity: f32) {
        self.clips += 1;
        let (id, opacity) = (
            self.clips,
            if opacity < 1.0 { format!(" opacity=\"{opacity:.3}\"") } else { String::new() },
        );
        put!(
            self,
            "<clipPath id=\"c{id}\"><path d=\"{}\"/></clipPath>\n<g clip-path=\"url(#c{id})\"{opacity}>\n",
            path(clip, true)
        );
    }

    fn end(&mut self) {
        put!(self, "</g>\n");
    }
}
