//! Two whole pictures on one page: their areas, their names and their one caption.

use glam::{Vec2, vec2};

use crate::scene::{Align, Caption, Frame, Mark, Rect, Weight};

/// The paper around a whole picture, in points.
const RIM: f32 = 8.0;
const GAP_BETWEEN: f32 = 40.0;
const NAME_LINE: f32 = 30.0;

/// The areas of two pictures side by side.
pub fn halves(body: Rect, scale: f32) -> [Rect; 2] {
    let size =
        vec2((body.width() - GAP_BETWEEN * scale) / 2.0, body.height() - NAME_LINE * scale).floor();
    [vec2(body.min.x, body.max.y - size.y), body.max - size].map(|corner| Rect::sized(corner, size))
}

pub fn paper(area: Rect, scale: f32) -> Rect {
    area.grown(Vec2::splat(RIM * scale)).rounded()
}

/// The name over one of two pictures that lie side by side.
pub fn heading(frame: &Frame, area: Rect, name: &str) -> [Mark; 2] {
    let (font, s) = (frame.font(17.0, Weight::Bold), frame.scale);
    let rule = [area.min.x, area.max.x].map(|x| vec2(x, (area.min.y - 4.0 * s).round() + 0.5));
    let at = vec2(area.min.x, area.min.y - 18.0 * s);
    let label =
        frame.label(frame.fitted(name, font, area.width()), at, Align::Left, font, frame.theme.ink);
    [Mark::line(rule, s.max(1.0), frame.theme.ink), label.into()]
}

/// Names that tell two pictures apart, by what differs between them.
pub fn names(captions: [&Caption; 2]) -> [String; 2] {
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
    let both = |a: &str, b: &str, between: &str| {
        if a == b { a.to_owned() } else { format!("{a}{between}{b}") }
    };
    let mut joint = beneath.clone();
    if beneath.title != sheet.title {
        joint.title.push((", compared with ".into(), None));
        joint.title.extend(sheet.title.iter().cloned());
    }
    let shared = if beneath.name == sheet.name && beneath.title != sheet.title {
        format!("{}. ", beneath.name)
    } else {
        String::new()
    };
    joint.name = match is_beside {
        true => format!("{shared}Side by side"),
        false => format!("{shared}Beneath the sheet: {}", names([beneath, sheet])[0]),
    };
    joint.detail = both(
        &beneath.detail,
        &sheet.detail,
        if is_beside { " On the right: " } else { " On the sheet: " },
    );
    joint.ramps.extend(
        sheet
            .ramps
            .iter()
            .filter(|ramp| {
                has_own_scale && !beneath.ramps.iter().any(|known| known.ticks == ramp.ticks)
            })
            .cloned(),
    );
    for entry in &sheet.legend {
        match joint.legend.iter_mut().find(|known| known.term == entry.term) {
            Some(known) => known.meaning = both(&known.meaning, &entry.meaning, " / "),
            None => joint.legend.push(entry.clone()),
        }
    }
    joint.source = match sheet.source.strip_prefix("Source: ") {
        Some(more) if beneath.source != sheet.source => format!("{}; {more}", beneath.source),
        _ => both(&beneath.source, &sheet.source, ". "),
    };
    joint.warnings.extend(
        sheet.warnings.iter().filter(|warning| !beneath.warnings.contains(warning)).cloned(),
    );
    joint
}
