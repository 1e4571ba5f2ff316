//! EyeLink's interest areas, as an `.ias` file or a log's `!V IAREA` message has them:
//! `[offset [end offset]] SHAPE id coordinates [label]`.

use glam::{Vec2, vec2};

use super::files::normalize_line_ends;
use super::outlines::{ALWAYS, Outline, ellipse, rectangle};
use crate::input::files::File;
use crate::input::{Error, Source};
use crate::wording::to_nfc;

/// Whether the first line that is no comment defines an area.
pub fn is_area_file(head: &str) -> bool {
    head.split(['\n', '\r'])
        .find(|line| !is_blank(line))
        .is_some_and(|line| parse(line, 0.0).is_some())
}

/// `time` is that from which the offsets of moving areas count.
pub fn read(file: &File, time: f64) -> Result<Vec<Outline>, Error> {
    let text = Source::default().read_text(file, usize::MAX)?;
    let parse_line = |(line, number): (&str, u64)| {
        parse(line, time).ok_or_else(|| {
            Error::Settings(format!(
                "{}, line {number} is no interest area. Write RECTANGLE or ELLIPSE, an id, left, \
                 top, right, bottom and a label, or FREEHAND, an id, three or more x,y and a label.",
                file.name
            ))
        })
    };
    let text = normalize_line_ends(&text);
    text.lines().zip(1..).filter(|(line, _)| !is_blank(line)).map(parse_line).collect()
}

fn is_blank(line: &str) -> bool {
    line.trim().is_empty() || line.trim_start().starts_with('#')
}

/// An area without a label is named by its id.
pub fn parse(line: &str, time: f64) -> Option<Outline> {
    let line = line.replace(", ", ",");
    let words: Vec<&str> = line.split_whitespace().collect();
    let offsets: Vec<f64> = words.iter().map_while(|word| word.parse().ok()).collect();
    let [shape, id, rest @ ..] = &words[offsets.len()..] else { return None };
    let number = |word: &str| word.parse::<f32>().ok().filter(|number| number.is_finite());
    let shape = shape.to_ascii_uppercase();
    let (polygon, label) = match (shape.as_str(), rest) {
        ("RECTANGLE" | "ELLIPSE", [left, top, right, bottom, label @ ..]) => {
            let a = vec2(number(left)?, number(top)?);
            let b = vec2(number(right)?, number(bottom)?);
            let polygon = if shape == "ELLIPSE" { ellipse } else { rectangle };
            (polygon(a.min(b), a.max(b)), label)
        }
        ("FREEHAND", _) => {
            let point = |word: &&str| {
                let (x, y) = word.split_once(',')?;
                Some(vec2(number(x)?, number(y)?))
            };
            let points: Vec<Vec2> = rest.iter().map_while(point).collect();
            let label = &rest[points.len()..];
            (Some(points).filter(|points| points.len() > 2)?, label)
        }
        _ => return None,
    };
    // The offsets of later times are negative, and the last millisecond is included.
    let during = match offsets[..] {
        [start, end] => time + start.abs()..time + end.abs() + 1.0,
        _ => ALWAYS,
    };
    let label = if label.is_empty() { (*id).to_owned() } else { label.join(" ") };
    let outline = Outline::new(to_nfc(&label).into(), during, polygon);
    Some(Outline { id: (*id).into(), is_ellipse: shape == "ELLIPSE", ..outline })
}
