//! Two whole pictures on one page: their areas, their names and their shared caption.

use glam::{Vec2, vec2};

use crate::scene::{Align, Caption, Frame, Mark, Rect, Weight};

// In points.
const PAPER_MARGIN: f32 = 8.0;
const GAP_BETWEEN: f32 = 40.0;
const HEADING_HEIGHT: f32 = 30.0;

/// The areas of two pictures side by side.
pub fn halves(body: Rect, scale: f32) -> [Rect; 2] {
    let size =
        vec2((body.width() - GAP_BETWEEN * scale) / 2.0, body.height() - HEADING_HEIGHT * scale)
            .floor();
    [vec2(body.min.x, body.max.y - size.y), body.max - size]
        .map(|corner| Rect::from_min_size(corner, size))
}

/// The paper of a whole sheet that is drawn in `area`.
pub fn paper_around(area: Rect, scale: f32) -> Rect {
    area.grown(Vec2::splat(PAPER_MARGIN * scale)).rounded()
}

/// The name and rule above one of two pictures that lie side by side.
pub fn heading(frame: &Frame, area: Rect, name: &str) -> [Mark; 2] {
    let scale = frame.scale;
    let ink = frame.theme.ink;
    let font = frame.font(17.0, Weight::Bold);
    let rule = [area.min.x, area.max.x].map(|x| vec2(x, (area.min.y - 4.0 * scale).round() + 0.5));
    let anchor = vec2(area.min.x, area.min.y - 18.0 * scale);
    let label = frame.label(
        frame.truncate_to_width(name, font, area.width()),
        anchor,
        Align::Left,
        font,
        ink,
    );
    [Mark::line(rule, scale.max(1.0), ink), label.into()]
}

/// Names that tell two pictures apart, by what differs between them.
pub fn distinct_names(captions: [&Caption; 2]) -> [String; 2] {
    let [a, b] = captions;
    captions.map(|caption| {
        let title: String = caption.title.iter().map(|(text, _)| text.as_str()).collect();
        match (a.title == b.title, a.name == b.name) {
            (false, true) => title,
            (false, false) => format!("{title}, {}", caption.name),
            (true, true) if a.source != b.source => {
                format!("{} ({})", caption.name, caption.source)
            }
            (true, _) => caption.name.clone(),
        }
    })
}

/// One caption for both pictures. A sheet that is drawn on the picture's scale needs no legend.
pub fn joint_caption(
    beneath: &Caption,
    sheet: &Caption,
    is_beside: bool,
    has_own_scale: bool,
) -> Caption {
    let join_distinct = |a: &str, b: &str, separator: &str| {
        if a == b { a.to_owned() } else { format!("{a}{separator}{b}") }
    };
    let mut joint = beneath.clone();
    if beneath.title != sheet.title {
        joint.title.push((", compared with ".into(), None));
        joint.title.extend(sheet.title.iter().cloned());
    }
    let shared_name = if beneath.name == sheet.name && beneath.title != sheet.title {
        format!("{}. ", beneath.name)
    } else {
        String::new()
    };
    joint.name = if is_beside {
        format!("{shared_name}Side by side")
    } else {
        let [beneath_name, _] = distinct_names([beneath, sheet]);
        format!("{shared_name}Beneath the sheet: {beneath_name}")
    };
    let separator = if is_beside { " On the right: " } else { " On the sheet: " };
    joint.detail = join_distinct(&beneath.detail, &sheet.detail, separator);
    for ramp in &sheet.ramps {
        if has_own_scale && !beneath.ramps.iter().any(|known| known.ticks == ramp.ticks) {
            joint.ramps.push(ramp.clone());
        }
    }
    for entry in &sheet.legend {
        match joint.legend.iter_mut().find(|known| known.term == entry.term) {
            Some(known) => known.meaning = join_distinct(&known.meaning, &entry.meaning, " / "),
            None => joint.legend.push(entry.clone()),
        }
    }
    joint.source = match sheet.source.strip_prefix("Source: ") {
        Some(more) if beneath.source != sheet.source => format!("{}; {more}", beneath.source),
        _ => join_distinct(&beneath.source, &sheet.source, ". "),
    };
    joint.warnings.extend(
        sheet.warnings.iter().filter(|warning| !beneath.warnings.contains(warning)).cloned(),
    );
    joint
}
