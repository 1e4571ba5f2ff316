//! Reads outlines from ViPER XML, which has a box for each object and span of frames.

use std::ops::Range;
use std::sync::Arc;

use glam::{Vec2, vec2};
use roxmltree::{Document, Node};

use super::outlines::{Outline, Outlines, Scope, rectangle};
use crate::input::{Diagnostics, Error};

const UNSUPPORTED_SHAPES: [&str; 4] = ["obox", "ellipse", "circle", "polygon"];

pub fn is_viper(head: &str) -> bool {
    head.trim_start().starts_with('<') && head.contains("<viper")
}

pub fn read(file: &str, text: &str, fps: f64) -> Result<Outlines, Error> {
    let error = |cause: String| {
        Error::Settings(format!(
            "--aois: {file} is not ViPER XML that can be read: {cause}. Export it again, or list \
             the areas in a table of aoi, left, top, right and bottom."
        ))
    };
    let document = Document::parse(text).map_err(|cause| error(cause.to_string()))?;
    let mut outlines = Vec::new();
    let mut diagnostics = Diagnostics::default();
    for object in document.descendants().filter(|node| node.tag_name().name() == "object") {
        let area: Arc<str> = object.attribute("name").unwrap_or("object").into();
        for shape in object.descendants() {
            let kind = shape.tag_name().name();
            if kind == "bbox" {
                let Some(boxes) = box_outlines(&area, object, shape, fps) else {
                    let line = document.text_pos_at(shape.range().start).row;
                    return Err(error(format!(
                        "the box on line {line} lacks its place or its frames"
                    )));
                };
                outlines.extend(boxes.into_iter().map(|outline| (Scope::default(), outline)));
            } else if UNSUPPORTED_SHAPES.contains(&kind) {
                diagnostics.warn(format!(
                    "{file}: left out the {kind} shapes of \"{area}\". Only upright boxes (bbox) \
                     are read."
                ));
            }
        }
    }
    if outlines.is_empty() {
        return Err(error("it has no object with a box".into()));
    }
    let mut outlines = Outlines::new(file, outlines, diagnostics);
    outlines.size = frame_size(&document);
    Ok(outlines)
}

/// An outline for each of the box's spans of frames, or of its object's. None if an attribute is
/// missing or invalid.
fn box_outlines(area: &Arc<str>, object: Node, bbox: Node, fps: f64) -> Option<Vec<Outline>> {
    let corner = vec2(number(bbox, "x")?, number(bbox, "y")?);
    let size = vec2(number(bbox, "width")?, number(bbox, "height")?);
    let spans = bbox.attribute("framespan").or(object.attribute("framespan"))?;
    let outline = |span: &str| {
        Some(Outline::new(
            area.clone(),
            parse_frame_span(span, fps)?,
            rectangle(corner, corner + size),
        ))
    };
    spans.split([' ', ',']).filter(|span| !span.is_empty()).map(outline).collect()
}

/// Converts `first:last` to milliseconds. Frames count from 1, and both ends are included.
fn parse_frame_span(span: &str, fps: f64) -> Option<Range<f64>> {
    let (first, last) = span.split_once(':')?;
    let first = f64::from(first.parse::<u32>().ok()?);
    let last = f64::from(last.parse::<u32>().ok()?);
    Some((first - 1.0) * 1e3 / fps..last * 1e3 / fps)
}

fn frame_size(document: &Document) -> Option<Vec2> {
    let value_of = |name: &str| {
        document
            .descendants()
            .filter(|node| node.attribute("name") == Some(name))
            .find_map(|node| number(node.first_element_child()?, "value"))
    };
    Some(vec2(value_of("H-FRAME-SIZE")?, value_of("V-FRAME-SIZE")?))
}

fn number(node: Node, attribute: &str) -> Option<f32> {
    node.attribute(attribute)?.parse::<f32>().ok().filter(|number| number.is_finite())
}
