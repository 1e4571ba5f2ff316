//! ViPER's XML: a box for each object and span of frames.

use glam::vec2;
use roxmltree::{Document, Node};

use super::outlines::{Outline, Outlines, rectangle};
use crate::input::{Diagnostics, Error};

pub fn is_viper(head: &str) -> bool {
    head.trim_start().starts_with('<') && head.contains("<viper")
}

pub fn read(file: &str, text: &str, fps: f64) -> Result<Outlines, Error> {
    let error = |cause: String| {
        Error::Settings(format!(
            "--aois: {file} is not ViPER XML that can be read: {cause}. Export it again, or list the areas in a table of aoi, left, top, right and bottom."
        ))
    };
    let document = Document::parse(text).map_err(|cause| error(cause.to_string()))?;
    let number = |node: Node, name: &str| {
        node.attribute(name)?.parse::<f32>().ok().filter(|number| number.is_finite())
    };
    let (mut outlines, mut diagnostics) = (Vec::new(), Diagnostics::default());
    for object in document.descendants().filter(|node| node.tag_name().name() == "object") {
        let area: std::sync::Arc<str> = object.attribute("name").unwrap_or("object").into();
        for shape in object.descendants() {
            let kind = shape.tag_name().name();
            if ["obox", "ellipse", "circle", "polygon"].contains(&kind) {
                diagnostics.warn(format!("{file}: left out the {kind} shapes of \"{area}\". Only upright boxes (bbox) are read."));
            }
            if kind != "bbox" {
                continue;
            }
            let broken = || {
                error(format!(
                    "the box on line {} lacks its place or its frames",
                    document.text_pos_at(shape.range().start).row
                ))
            };
            let [Some(x), Some(y), Some(width), Some(height)] =
                ["x", "y", "width", "height"].map(|name| number(shape, name))
            else {
                return Err(broken());
            };
            for span in shape
                .attribute("framespan")
                .or(object.attribute("framespan"))
                .ok_or_else(broken)?
                .split([' ', ','])
                .filter(|span| !span.is_empty())
            {
                let (first, last) = span
                    .split_once(':')
                    .and_then(|(first, last)| {
                        first.parse::<u32>().ok().zip(last.parse::<u32>().ok())
                    })
                    .ok_or_else(broken)?;
                // Frames count from 1.
                let during = (f64::from(first) - 1.0) * 1e3 / fps..f64::from(last) * 1e3 / fps;
                outlines.push(Outline {
                    area: area.clone(),
                    stimulus: String::new(),
                    during,
                    polygon: rectangle(vec2(x, y), vec2(x + width, y + height)),
                });
            }
        }
    }
    if outlines.is_empty() {
        return Err(error("it has no object with a box".into()));
    }
    let stated = |name: &str| {
        document
            .descendants()
            .filter(|node| node.attribute("name") == Some(name))
            .find_map(|node| number(node.first_element_child()?, "value"))
    };
    let mut outlines = Outlines::new(file, outlines, diagnostics);
    outlines.size = stated("H-FRAME-SIZE").zip(stated("V-FRAME-SIZE")).map(Into::into);
    Ok(outlines)
}
