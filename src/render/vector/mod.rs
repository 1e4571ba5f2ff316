//! A scene as SVG or PDF. Marks are reduced here to the few operations that both formats have.

mod image;
mod pdf;
mod shadows;
mod svg;

use glam::Vec2;

pub use pdf::pdf;
pub use svg::svg;

use crate::scene::{
    Color, Group, Label, Line, Mark, Quad, Rect, Ribbon, RoundedRect, Scene, ShapeInstance,
    polygon_area,
};

/// The longest mitre, in stroke widths. It matches the mesh shader.
const MITRE_LIMIT: f32 = 2.2;

/// The drawing operations of one file format.
trait Backend {
    /// Fills the polygons as one shape, so that neighbours have no seam.
    fn fill(&mut self, polygons: &[Vec<Vec2>], color: Color);
    fn stroke(&mut self, points: &[Vec2], is_closed: bool, style: StrokeStyle);
    /// The border is centred on the edge.
    fn rounded_rect(&mut self, rect: Rect, radius: f32, fill: Color, border: StrokeStyle);
    fn raster(&mut self, raster: &Raster);
    fn text(&mut self, label: &Label);
    /// Everything up to the matching `end_group` is clipped to the polygons and faded as one.
    fn begin_group(&mut self, clip: &[Vec<Vec2>], opacity: f32);
    fn end_group(&mut self);
}

#[derive(Clone, Copy)]
struct StrokeStyle {
    width: f32,
    color: Color,
}

impl StrokeStyle {
    const NONE: Self = Self { width: 0.0, color: Color::TRANSPARENT };
}

/// Pixels with straight alpha, stretched over a parallelogram.
struct Raster {
    rgba: Vec<[u8; 4]>,
    width: u32,
    corners: [Vec2; 4],
    /// Whether viewers should interpolate between the pixels.
    is_smooth: bool,
}

impl Raster {
    fn height(&self) -> u32 {
        self.rgba.len() as u32 / self.width
    }

    /// The affine transform from its own pixels to the scene's, in the order that SVG and PDF use.
    fn scene_from_raster(&self) -> [f32; 6] {
        let [origin, right, _, below] = self.corners;
        let x_axis = (right - origin) / self.width as f32;
        let y_axis = (below - origin) / self.height() as f32;
        [x_axis.x, x_axis.y, y_axis.x, y_axis.y, origin.x, origin.y]
    }

    fn to_png(&self) -> Vec<u8> {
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

fn draw_scene(scene: &Scene, backend: &mut impl Backend) {
    let page = Rect::from_min_size(Vec2::ZERO, scene.size);
    backend.fill(&[page.corners().into()], scene.paper);
    for mark in &scene.marks {
        draw_mark(mark, page, backend);
    }
}

/// A mark that is invisible or outside `clip` is left out of the file.
fn draw_mark(mark: &Mark, clip: Rect, backend: &mut impl Backend) {
    match mark {
        Mark::Quad(quad) => draw_quad(quad, clip, backend),
        Mark::RoundedRect(rounded) => draw_rounded_rect(rounded, clip, backend),
        Mark::Line(line) => draw_line(line, clip, backend),
        Mark::Ribbon(ribbon) => draw_ribbon(ribbon, clip, backend),
        Mark::Shape(instance) => draw_shape(instance, clip, backend),
        Mark::Image(image) => image::draw(image, clip, backend),
        Mark::Shadow(shadow) => {
            if let Some(raster) = shadows::blurred_polygon(shadow, clip) {
                backend.raster(&raster);
            }
        }
        Mark::Label(label) => {
            if label.color.alpha > 0.0 && !label.text.trim().is_empty() && label.rect.overlaps(clip)
            {
                backend.text(label);
            }
        }
        Mark::Group(group) => draw_group(group, clip, backend),
    }
}

fn is_visible(points: &[Vec2], margin: f32, color: Color, clip: Rect) -> bool {
    color.alpha > 0.0 && Rect::bounding(points).grown(Vec2::splat(margin)).overlaps(clip)
}

fn draw_quad(&Quad { corners, colors, split }: &Quad, clip: Rect, backend: &mut impl Backend) {
    if !Rect::bounding(&corners).overlaps(clip) {
        return;
    }
    let mut fill = |polygon: [Vec2; 4], color: Color| {
        if color.alpha > 0.0 {
            backend.fill(&[polygon.into()], color);
        }
    };
    let [first, second] = colors;
    if first == second || split >= 1.0 {
        fill(corners, first);
        return;
    }
    let [a, b, c, d] = corners;
    let split_top = a.lerp(b, split);
    let split_bottom = d.lerp(c, split);
    // If the first colour is opaque, the second extends under it, so that there is no seam.
    fill(if first.alpha == 1.0 { corners } else { [split_top, b, c, split_bottom] }, second);
    if split > 0.0 {
        fill([a, split_top, split_bottom, d], first);
    }
}

fn draw_rounded_rect(rounded: &RoundedRect, clip: Rect, backend: &mut impl Backend) {
    if rounded.blur > 0.0 {
        if let Some(raster) = shadows::blurred_rounded_rect(rounded, clip) {
            backend.raster(&raster);
        }
    } else if rounded.rect.overlaps(clip) {
        // The mark's border lies inside its rectangle, but a back end centres it on the edge.
        let inset = rounded.border_width / 2.0;
        let rect = rounded.rect.grown(Vec2::splat(-inset));
        let radius = (rounded.radius - inset).min(rect.size().min_element() / 2.0).max(0.0);
        let border = StrokeStyle { width: rounded.border_width, color: rounded.border };
        backend.rounded_rect(rect, radius, rounded.fill, border);
    }
}

fn draw_line(line: &Line, clip: Rect, backend: &mut impl Backend) {
    let Line { ref points, is_closed, width, color } = *line;
    if points.len() > 1 && width > 0.0 && is_visible(points, width, color, clip) {
        backend.stroke(points, is_closed, StrokeStyle { width, color });
    }
}

fn draw_ribbon(ribbon: &Ribbon, clip: Rect, backend: &mut impl Backend) {
    let Ribbon { ref rungs, color, .. } = *ribbon;
    if !is_visible(rungs.as_flattened(), 0.0, color, clip) {
        return;
    }
    let first_side = rungs.iter().map(|rung| rung[0]);
    let second_side = rungs.iter().map(|rung| rung[1]);
    backend.fill(&[first_side.chain(second_side.rev()).collect()], color);
    // This covers the seam between two ribbons that meet end to end.
    if let Some(end) = rungs.last()
        && color.alpha == 1.0
    {
        backend.stroke(end, false, StrokeStyle { width: 1.0, color });
    }
}

fn draw_shape(instance: &ShapeInstance, clip: Rect, backend: &mut impl Backend) {
    let ShapeInstance { ref shape, screen_from_shape, fill, stroke, stroke_width } = *instance;
    let to_screen = |points: &[Vec2]| -> Vec<Vec2> {
        points
            .iter()
            .map(|point| screen_from_shape.transform_point2(point.as_dvec2()).as_vec2())
            .filter(|point| point.is_finite())
            .collect()
    };
    let area = to_screen(&shape.fill_polygon);
    if is_visible(&area, stroke_width, fill, clip) {
        backend.fill(&[area], fill);
    }
    let edge = to_screen(&shape.stroke_path);
    if is_visible(&edge, stroke_width, stroke, clip) {
        backend.stroke(&edge, false, StrokeStyle { width: stroke_width, color: stroke });
    }
}

fn draw_group(group: &Group, outer_clip: Rect, backend: &mut impl Backend) {
    let clip = group.clip.rounded().intersection(outer_clip);
    let has_no_area =
        group.clip_polygon.as_deref().is_some_and(|outline| polygon_area(outline) < 0.01);
    if group.opacity <= 0.0
        || group.marks.is_empty()
        || has_no_area
        || clip.size().min_element() < 1.0
    {
        return;
    }
    backend.begin_group(&[clip.corners().into()], group.opacity.min(1.0));
    if let Some(outline) = &group.clip_polygon {
        backend.begin_group(std::slice::from_ref(outline), 1.0);
    }
    for mark in group.marks.iter() {
        draw_mark(mark, clip, backend);
    }
    if group.clip_polygon.is_some() {
        backend.end_group();
    }
    backend.end_group();
}
