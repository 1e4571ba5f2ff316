//! A scene as SVG or PDF. Marks are reduced here to the few things that both formats can draw.

mod image;
mod pdf;
mod shadows;
mod svg;

use glam::Vec2;

pub use pdf::pdf;
pub use svg::svg;

use crate::scene::{Color, Label, Mark, Panel, Quad, Rect, Ribbon, Scene, polygon_area};

/// Pixels with straight alpha, to lay on a parallelogram.
struct Pixels {
    rgba: Vec<[u8; 4]>,
    width: u32,
    corners: [Vec2; 4],
    is_smooth: bool,
}

trait Pen {
    /// As one shape, so that neighbours have no seam.
    fn fill(&mut self, polygons: &[Vec<Vec2>], color: Color);
    fn stroke(&mut self, points: &[Vec2], is_closed: bool, width: f32, color: Color);
    /// The border is centred on the edge.
    fn rounded(&mut self, rect: Rect, radius: f32, fill: Color, border: (f32, Color));
    fn pixels(&mut self, pixels: &Pixels);
    fn text(&mut self, label: &Label);
    /// Until the matching `end`, all is clipped to the polygons and faded as one.
    fn begin(&mut self, clip: &[Vec<Vec2>], opacity: f32);
    fn end(&mut self);
}

/// The sharpest join that is not cut short, as in the shader.
const MITRE_LIMIT: f32 = 2.2;

impl Pixels {
    fn height(&self) -> u32 {
        self.rgba.len() as u32 / self.width
    }

    /// The six numbers of the transform from its own pixels to the scene's.
    fn placement(&self) -> [f32; 6] {
        let [origin, right, _, below] = self.corners;
        let (across, down) =
            ((right - origin) / self.width as f32, (below - origin) / self.height() as f32);
        [across.x, across.y, down.x, down.y, origin.x, origin.y]
    }

    fn png(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        let mut encoder = png::Encoder::new(&mut bytes, self.width, self.height());
        encoder.set_color(png::ColorType::Rgba);
        // Writing to memory fails only for a picture with no pixels, which is never made.
        let _ = encoder
            .write_header()
            .and_then(|mut writer| writer.write_image_data(self.rgba.as_flattened()));
        bytes
    }
}

fn draw(scene: &Scene, pen: &mut impl Pen) {
    let page = Rect::sized(Vec2::ZERO, scene.size);
    pen.fill(&[page.corners().into()], scene.paper);
    scene.marks.iter().for_each(|one| mark(one, page, pen));
}

fn mark(one: &Mark, clip: Rect, pen: &mut impl Pen) {
    let is_seen = |points: &[Vec2], width: f32, color: Color| {
        color.alpha > 0.0 && Rect::around(points).grown(Vec2::splat(width)).overlaps(clip)
    };
    match one {
        Mark::Quad(quad) if Rect::around(&quad.corners).overlaps(clip) => two_colors(quad, pen),
        Mark::Panel(panel) if panel.blur > 0.0 => {
            shadows::of_panel(panel, clip).iter().for_each(|pixels| pen.pixels(pixels))
        }
        Mark::Panel(Panel { rect, radius, fill, border, border_width, .. })
            if rect.overlaps(clip) =>
        {
            let inner = rect.grown(Vec2::splat(-border_width / 2.0));
            pen.rounded(
                inner,
                (radius - border_width / 2.0).min(inner.size().min_element() / 2.0).max(0.0),
                *fill,
                (*border_width, *border),
            );
        }
        Mark::Line(line)
            if line.points.len() > 1
                && line.width > 0.0
                && is_seen(&line.points, line.width, line.color) =>
        {
            pen.stroke(&line.points, line.is_closed, line.width, line.color)
        }
        Mark::Ribbon(Ribbon { rungs, color, .. }) if is_seen(rungs.as_flattened(), 0.0, *color) => {
            let polygon: Vec<Vec2> = rungs
                .iter()
                .map(|rung| rung[0])
                .chain(rungs.iter().rev().map(|rung| rung[1]))
                .collect();
            pen.fill(&[polygon], *color);
            // Two ribbons that meet end to end would show a seam.
            rungs
                .last()
                .into_iter()
                .filter(|_| color.alpha == 1.0)
                .for_each(|end| pen.stroke(end, false, 1.0, *color));
        }
        Mark::Shape(used) => {
            let placed = |points: &[Vec2]| {
                points
                    .iter()
                    .map(|point| {
                        used.screen_from_shape.transform_point2(point.as_dvec2()).as_vec2()
                    })
                    .filter(|point| point.is_finite())
                    .collect::<Vec<_>>()
            };
            let (area, edge) = (placed(&used.shape.area), placed(&used.shape.edge));
            if is_seen(&area, used.stroke_width, used.fill) {
                pen.fill(&[area], used.fill);
            }
            if is_seen(&edge, used.stroke_width, used.stroke) {
                pen.stroke(&edge, false, used.stroke_width, used.stroke);
            }
        }
        Mark::Image(image) => image::draw(image, clip, pen),
        Mark::Shade(shade) => {
            shadows::of_shade(shade, clip).iter().for_each(|pixels| pen.pixels(pixels))
        }
        Mark::Label(label)
            if label.color.alpha > 0.0
                && !label.text.trim().is_empty()
                && label.rect.overlaps(clip) =>
        {
            pen.text(label)
        }
        Mark::Group(group) => {
            let inner = group.clip.rounded().intersection(clip);
            if group.opacity <= 0.0
                || group.marks.is_empty()
                || inner.size().min_element() < 1.0
                || group.outline.as_deref().is_some_and(|outline| polygon_area(outline) < 0.01)
            {
                return;
            }
            pen.begin(&[inner.corners().into()], group.opacity.min(1.0));
            group.outline.iter().for_each(|outline| pen.begin(std::slice::from_ref(outline), 1.0));
            group.marks.iter().for_each(|one| mark(one, inner, pen));
            (0..=group.outline.iter().count()).for_each(|_| pen.end());
        }
        Mark::Quad(_) | Mark::Panel(_) | Mark::Line(_) | Mark::Ribbon(_) | Mark::Label(_) => {}
    }
}

fn two_colors(
    &Quad { corners: [a, b, c, d], colors: [first, second], split }: &Quad,
    pen: &mut impl Pen,
) {
    let (top, bottom) = (a.lerp(b, split), d.lerp(c, split));
    let mut fill = |polygon: [Vec2; 4], color: Color| {
        (color.alpha > 0.0).then(|| pen.fill(&[polygon.into()], color))
    };
    if first == second || split >= 1.0 {
        fill([a, b, c, d], first);
        return;
    }
    // An opaque first colour lies over the whole second, and so leaves no seam.
    fill(if first.alpha == 1.0 { [a, b, c, d] } else { [top, b, c, bottom] }, second);
    (split > 0.0).then(|| fill([a, top, bottom, d], first));
}
