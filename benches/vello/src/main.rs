//! Draws one of twinriver's SVG files with vello_cpu, and prints the median time in milliseconds.
//!
//! Usage: vello-peer SCENE.svg OUT.png. Parsing and text layout are not timed. It is given its best
//! form: rectangles as such, clips without layers, and the faster of each setting.

use std::error::Error;
use std::sync::Arc;
use std::time::Instant;

use base64::Engine;
use roxmltree::Node;
use skrifa::MetadataProvider;
use vello_cpu::color::{AlphaColor, Srgb, parse_color};
use vello_cpu::kurbo::{Affine, BezPath, Cap, Join, Rect, RoundedRect, Shape, Stroke};
use vello_cpu::peniko::{Blob, FontData, ImageQuality, ImageSampler};
use vello_cpu::{Glyph, Image, ImageSource, Pixmap, RenderContext, RenderSettings, Resources};

type Result<T> = std::result::Result<T, Box<dyn Error>>;
type Color = AlphaColor<Srgb>;

const FONTS: [&[u8]; 2] = [
    include_bytes!("../../../assets/Inter-Regular.otf"),
    include_bytes!("../../../assets/Inter-SemiBold.otf"),
];

enum Step {
    Fill(BezPath, Color),
    Rect(Rect, Color),
    Stroke(BezPath, f64, Color),
    Text { glyphs: Vec<Glyph>, is_bold: bool, size: f32, place: Affine, color: Color },
    Image(Image, Rect, Affine),
    Group { clip: BezPath, opacity: f32, steps: Vec<Step> },
}

fn number(node: Node, name: &str) -> Option<f64> {
    node.attribute(name)?.parse().ok()
}

fn paint(node: Node, kind: &str) -> Option<Color> {
    let opacity = number(node, &format!("{kind}-opacity")).unwrap_or(1.0);
    let color = parse_color(node.attribute(kind)?).ok()?.to_alpha_color::<Srgb>();
    Some(color.with_alpha(opacity as f32)).filter(|_| opacity > 0.0)
}

fn transform_numbers(node: Node) -> Vec<f64> {
    let words = node.attribute("transform").unwrap_or_default().split(['(', ')', ',', ' ']);
    words.filter_map(|word| word.parse().ok()).collect()
}

fn path(node: Node) -> Result<BezPath> {
    Ok(BezPath::from_svg(node.attribute("d").ok_or("a path without data")?)?)
}

fn as_rect(path: &BezPath) -> Option<Rect> {
    let rect = path.bounding_box();
    (path.elements().len() == 5 && (path.area().abs() - rect.area()).abs() < 1e-6).then_some(rect)
}

fn text(node: Node) -> Result<Step> {
    let (is_bold, size) =
        (node.has_attribute("font-weight"), number(node, "font-size").ok_or("no size")? as f32);
    let font = skrifa::FontRef::new(FONTS[usize::from(is_bold)])?;
    let metrics = font
        .glyph_metrics(skrifa::instance::Size::new(size), skrifa::instance::LocationRef::default());
    let (mut glyphs, mut x) = (Vec::new(), 0.0);
    for id in node.text().unwrap_or_default().chars().filter_map(|c| font.charmap().map(c)) {
        glyphs.push(Glyph { id: id.to_u32(), x, y: 0.0 });
        x += metrics.advance_width(id).unwrap_or(0.0);
    }
    let place = match transform_numbers(node)[..] {
        [x, y, degrees] => Affine::translate((x, y)) * Affine::rotate(degrees.to_radians()),
        _ => Affine::translate(number(node, "x").zip(number(node, "y")).ok_or("no place")?),
    };
    let place = place * Affine::translate((f64::from(-x) / 2.0, 0.0));
    Ok(Step::Text {
        glyphs,
        is_bold,
        size,
        place,
        color: paint(node, "fill").unwrap_or(Color::TRANSPARENT),
    })
}

fn image(node: Node) -> Result<Step> {
    let link = node.attributes().find(|attribute| attribute.name() == "href").ok_or("no link")?;
    let png = base64::engine::general_purpose::STANDARD
        .decode(link.value().split_once(',').ok_or("no data")?.1)?;
    let pixels = Pixmap::from_png(std::io::Cursor::new(png))?;
    let rect = Rect::new(0.0, 0.0, pixels.width().into(), pixels.height().into());
    let quality = if node.has_attribute("image-rendering") {
        ImageQuality::Low
    } else {
        ImageQuality::Medium
    };
    let image = Image {
        image: ImageSource::Pixmap(pixels.into()),
        sampler: ImageSampler { quality, ..Default::default() },
    };
    Ok(Step::Image(image, rect, Affine::new(transform_numbers(node)[..].try_into()?)))
}

fn steps_of(parent: Node) -> Result<Vec<Step>> {
    let (mut steps, mut clip) = (Vec::new(), BezPath::new());
    for node in parent.children() {
        let outline = match node.tag_name().name() {
            "path" => path(node)?,
            "rect" => {
                let [x, y, width, height, radius] = ["x", "y", "width", "height", "rx"]
                    .map(|name| number(node, name).unwrap_or(0.0));
                RoundedRect::new(x, y, x + width, y + height, radius).to_path(0.1)
            }
            name => {
                match name {
                    "text" => steps.push(text(node)?),
                    "image" => steps.push(image(node)?),
                    "clipPath" => clip = path(node.first_element_child().ok_or("an empty clip")?)?,
                    "g" => steps.push(Step::Group {
                        clip: clip.clone(),
                        opacity: number(node, "opacity").unwrap_or(1.0) as f32,
                        steps: steps_of(node)?,
                    }),
                    _ => {}
                }
                continue;
            }
        };
        let fill = |color| {
            as_rect(&outline)
                .map_or(Step::Fill(outline.clone(), color), |rect| Step::Rect(rect, color))
        };
        steps.extend(paint(node, "fill").map(fill));
        steps.extend(
            paint(node, "stroke")
                .zip(number(node, "stroke-width"))
                .map(|(color, width)| Step::Stroke(outline, width, color)),
        );
    }
    Ok(steps)
}

struct Painter {
    context: RenderContext,
    resources: Resources,
    fonts: [FontData; 2],
    has_atlas: bool,
}

impl Painter {
    fn draw(&mut self, step: &Step) -> Result<()> {
        let context = &mut self.context;
        context.reset_transform();
        match step {
            Step::Fill(path, color) => {
                context.set_paint(*color);
                context.fill_path(path);
            }
            Step::Rect(rect, color) => {
                context.set_paint(*color);
                context.fill_rect(rect);
            }
            Step::Stroke(path, width, color) => {
                context.set_paint(*color);
                context.set_stroke(Stroke::new(*width).with_caps(Cap::Butt).with_join(Join::Bevel));
                context.stroke_path(path);
            }
            Step::Text { glyphs, is_bold, size, place, color } => {
                context.set_paint(*color);
                context.set_transform(*place);
                let run =
                    context.glyph_run(&mut self.resources, &self.fonts[usize::from(*is_bold)]);
                let run = run.font_size(*size).hint(false).atlas_cache(self.has_atlas);
                run.fill_glyphs(glyphs.iter().copied()).map_err(|cause| format!("{cause:?}"))?;
            }
            Step::Image(image, rect, place) => {
                context.set_paint(image.clone());
                context.set_transform(*place);
                context.fill_rect(rect);
            }
            Step::Group { clip, opacity, steps } => {
                match as_rect(clip) {
                    Some(rect) => context.push_clip_rect(&rect),
                    None => context.push_clip_path(clip),
                }
                if *opacity < 1.0 {
                    context.push_opacity_layer(*opacity);
                }
                steps.iter().try_for_each(|step| self.draw(step))?;
                if *opacity < 1.0 {
                    self.context.pop_layer();
                }
                self.context.pop_clip();
            }
        }
        Ok(())
    }
}

fn main() -> Result<()> {
    let [_, scene, output]: [String; 3] =
        std::env::args().collect::<Vec<_>>().try_into().map_err(|_| "usage: SCENE.svg OUT.png")?;
    let text = std::fs::read_to_string(scene)?;
    let document = roxmltree::Document::parse(&text)?;
    let [width, height] =
        ["width", "height"].map(|side| number(document.root_element(), side).unwrap_or(0.0) as u16);
    let (steps, mut pixels, mut best) =
        (steps_of(document.root_element())?, Pixmap::new(width, height), f64::MAX);
    let cores = std::thread::available_parallelism()?.get() as u16;
    for (num_threads, has_atlas) in [(0, false), (0, true), (cores, false), (cores, true)] {
        let context = RenderContext::new_with(
            width,
            height,
            RenderSettings { num_threads, ..Default::default() },
        );
        let fonts = FONTS.map(|font| FontData::new(Blob::new(Arc::new(font)), 0));
        let (mut painter, mut times) =
            (Painter { context, resources: Resources::new(), fonts, has_atlas }, Vec::new());
        for _ in 0..25 {
            let start = Instant::now();
            painter.context.reset();
            steps.iter().try_for_each(|step| painter.draw(step))?;
            painter.context.flush();
            painter.context.render(&mut pixels, &mut painter.resources);
            times.push(1000.0 * start.elapsed().as_secs_f64());
        }
        times.sort_by(f64::total_cmp);
        best = best.min(times[times.len() / 2]);
    }
    std::fs::write(output, pixels.into_png()?)?;
    println!("{best}");
    Ok(())
}
