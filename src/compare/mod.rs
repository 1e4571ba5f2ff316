//! Sheets: a second picture that lies beside the first, or fades over it.

mod tab;

use glam::{Vec2, vec2};
use serde::{Deserialize, Serialize};

pub use tab::{Tab, TabPart};

use crate::scene::{Align, Caption, Frame, Group, Mark, Rect, Weight};

/// The paper around a sheet's picture, in points.
const RIM: f32 = 8.0;
const GAP_BETWEEN: f32 = 40.0;
const NAME_LINE: f32 = 30.0;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Laying {
    Beside,
    /// Over the picture, with this opacity.
    Fade(f32),
}

impl Laying {
    pub fn opacity(self) -> f32 {
        match self {
            Self::Fade(opacity) if opacity.is_finite() => opacity.clamp(0.0, 1.0),
            _ => 1.0,
        }
    }

    /// The areas of the picture beneath and of the sheet.
    pub fn areas(self, body: Rect, scale: f32) -> [Rect; 2] {
        if self != Self::Beside {
            return [body; 2];
        }
        let size =
            vec2((body.width() - GAP_BETWEEN * scale) / 2.0, body.height() - NAME_LINE * scale)
                .floor();
        [vec2(body.min.x, body.max.y - size.y), body.max - size]
            .map(|corner| Rect::sized(corner, size))
    }
}

pub fn paper(area: Rect, scale: f32) -> Rect {
    area.grown(Vec2::splat(RIM * scale)).rounded()
}

/// A sheet is opaque paper that fades as one.
pub fn sheet(frame: &Frame, area: Rect, opacity: f32, picture: Vec<Mark>) -> Mark {
    let clip = paper(area, frame.scale);
    let marks =
        [Mark::rect(clip, frame.theme.paper)].into_iter().chain(picture).collect::<Vec<_>>().into();
    Mark::Group(Group { clip, opacity, marks })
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

/// Names that tell two pictures apart, by the first thing in which they differ.
pub fn names(captions: [&Caption; 2]) -> [String; 2] {
    let [a, b] = captions;
    captions.map(|caption| match () {
        () if a.title != b.title => format!(
            "{}, {}",
            caption.title.iter().map(|(text, _)| text.as_str()).collect::<String>(),
            caption.name
        ),
        () if a.name == b.name && a.source != b.source => {
            format!("{} ({})", caption.name, caption.source)
        }
        () => caption.name.clone(),
    })
}

/// One caption for both pictures.
pub fn joint_caption(beneath: &Caption, sheet: &Caption, laying: Laying) -> Caption {
    let both = |a: &str, b: &str, between: &str| {
        if a == b { a.to_owned() } else { format!("{a}{between}{b}") }
    };
    let mut joint = beneath.clone();
    if beneath.title != sheet.title {
        joint.title.push((", compared with ".into(), None));
        joint.title.extend(sheet.title.iter().cloned());
    }
    joint.name = match laying {
        Laying::Beside => "Two pictures side by side".into(),
        Laying::Fade(_) => format!("Beneath the sheet: {}", names([beneath, sheet])[0]),
    };
    joint.detail = both(
        &beneath.detail,
        &sheet.detail,
        if laying == Laying::Beside { " On the right: " } else { " On the sheet: " },
    );
    for entry in &sheet.legend {
        match joint.legend.iter_mut().find(|known| known.term == entry.term) {
            Some(known) => known.meaning = both(&known.meaning, &entry.meaning, " / "),
            None => joint.legend.push(entry.clone()),
        }
    }
    joint.source = both(&beneath.source, &sheet.source, ". ");
    joint.warnings.extend(
        sheet.warnings.iter().filter(|warning| !beneath.warnings.contains(warning)).cloned(),
    );
    joint
}
