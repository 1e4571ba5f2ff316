//! What surrounds every picture: title, subtitle, legend, source and warnings.

use glam::{Vec2, vec2};

use super::legend::{self, LegendArea, LegendEntry, Ramp};
use super::text::common_max_width;
use super::{Align, Color, Font, Frame, Label, Mark, Rect, Weight};

// Sizes in points.
const MARGIN: f32 = 36.0;
const HEADER_HEIGHT: f32 = 102.0;
const FOOTER_LINE_HEIGHT: f32 = 20.0;

/// The texts and the legend with which a view explains its picture.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Caption {
    /// Runs of text, each in one of the theme's paired colours or in ink.
    pub title: Vec<(String, Option<usize>)>,
    /// What distinguishes this picture from others of its kind, such as its period. It starts the
    /// subtitle.
    pub name: String,
    /// The rest of the subtitle.
    pub detail: String,
    pub ramps: Vec<Ramp>,
    pub legend: Vec<LegendEntry>,
    pub source: String,
    pub warnings: Vec<String>,
}

/// What a picture says about the data that it leaves out. Both are empty if it is whole.
#[derive(Default)]
pub struct CoverageText {
    /// It ends the subtitle, or starts the notes where the subtitle has no room.
    pub count: String,
    /// Which data is missing, for the footer.
    pub notes: String,
}

/// The layout depends only on the page's size, so the picture does not move when captions change.
#[derive(Clone, Copy, Debug)]
pub struct Page {
    pub bounds: Rect,
    /// Where the view is drawn.
    pub body: Rect,
    legend_lines: usize,
}

/// The pixels to leave free to the right of each line of a caption.
#[derive(Clone, Copy)]
pub struct ReservedWidths {
    pub title: f32,
    pub subtitle: f32,
    pub footer: f32,
}

impl Page {
    pub fn new(bounds: Rect, scale: f32) -> Self {
        let legend_lines = if bounds.width() < 1560.0 * scale { 2 } else { 1 };
        let footer_height =
            (legend_lines as f32 * legend::LINE_HEIGHT + FOOTER_LINE_HEIGHT + 30.0) * scale;
        let body = Rect::new(
            bounds.min.x + MARGIN * scale,
            bounds.min.y + HEADER_HEIGHT * scale,
            bounds.max.x - MARGIN * scale,
            bounds.max.y - footer_height,
        );
        Self { bounds, body: body.rounded(), legend_lines }
    }

    /// The left and right ends of the last line of text, at its vertical centre.
    pub fn footer_line(&self, scale: f32) -> [Vec2; 2] {
        let y = self.bounds.max.y - FOOTER_LINE_HEIGHT * scale;
        [vec2(self.body.min.x, y), vec2(self.body.max.x, y)]
    }

    pub fn draw(
        &self,
        frame: &Frame,
        caption: &Caption,
        coverage: &CoverageText,
        reserved: ReservedWidths,
        marks: &mut Vec<Mark>,
    ) {
        let width = self.body.width();
        let title_start = vec2(self.body.min.x, self.bounds.min.y + 40.0 * frame.scale);
        draw_title(frame, caption, title_start, width - reserved.title, marks);
        let subtitle_start = vec2(title_start.x, title_start.y + 33.0 * frame.scale);
        let subtitle_width = width - reserved.subtitle;
        let subtitle = subtitle_label(frame, caption, subtitle_start, subtitle_width);
        let count = count_label(frame, &coverage.count, &subtitle)
            .filter(|count| count.rect.max.x <= subtitle_start.x + subtitle_width);
        let notes = match count {
            None => format!("{} {}", coverage.count, coverage.notes),
            Some(_) => coverage.notes.clone(),
        };
        marks.push(subtitle.into());
        marks.extend(count.map(Mark::from));
        let [footer_start, _] = self.footer_line(frame.scale);
        draw_footer(frame, caption, notes.trim(), footer_start, width - reserved.footer, marks);
        let legend = LegendArea { body: self.body, line_count: self.legend_lines };
        legend.draw(frame, &caption.ramps, &caption.legend, marks);
    }
}

/// A long title gets a smaller font first, and then its longest runs are truncated.
fn draw_title(
    frame: &Frame,
    caption: &Caption,
    start: Vec2,
    max_width: f32,
    marks: &mut Vec<Mark>,
) {
    let texts = || caption.title.iter().map(|(text, _)| text);
    let width_em: f32 = texts().map(|text| frame.measure.width_em(text, Weight::Bold)).sum();
    let font_points = (max_width / frame.scale / width_em - 0.5).clamp(20.0, 30.0).floor();
    let font = frame.font(font_points, Weight::Bold);
    let widths: Vec<f32> = texts().map(|text| frame.text_width(text, font)).collect();
    let max_run_width = common_max_width(&widths, max_width);
    let mut anchor = start;
    for (text, side) in &caption.title {
        let color = side.map_or(frame.theme.ink, |side| frame.theme.pair_ink[side]);
        let label = truncated_label(frame, text, anchor, max_run_width, font, color);
        anchor.x = label.rect.max.x;
        marks.push(label.into());
    }
}

fn subtitle_label(frame: &Frame, caption: &Caption, start: Vec2, max_width: f32) -> Label {
    let text = format!("{}. {}", caption.name, caption.detail);
    let font = frame.font(17.0, Weight::Regular);
    truncated_label(frame, &text, start, max_width, font, frame.theme.muted_ink)
}

fn count_label(frame: &Frame, count: &str, subtitle: &Label) -> Option<Label> {
    let anchor = vec2(subtitle.rect.max.x + 5.0 * frame.scale, subtitle.rect.centre().y);
    let font = frame.font(17.0, Weight::Bold);
    (!count.is_empty()).then(|| frame.label(count, anchor, Align::Left, font, frame.theme.ink))
}

/// The source, the notes on coverage and the warnings, on one line. The longest are cut first.
fn draw_footer(
    frame: &Frame,
    caption: &Caption,
    notes: &str,
    start: Vec2,
    max_width: f32,
    marks: &mut Vec<Mark>,
) {
    let theme = frame.theme;
    let font = frame.font(13.0, Weight::Regular);
    let gap = 16.0 * frame.scale;
    let warnings = caption.warnings.join(" ");
    let mut parts = vec![(&*caption.source, theme.muted_ink)];
    if !notes.is_empty() {
        parts.push((notes, theme.ink));
    }
    parts.push((&warnings, theme.warning));
    let widths: Vec<f32> = parts.iter().map(|(text, _)| frame.text_width(text, font)).collect();
    let max_part_width = common_max_width(&widths, max_width - gap * (parts.len() - 1) as f32);
    let mut anchor = start;
    for (text, color) in parts {
        let label = truncated_label(frame, text, anchor, max_part_width, font, color);
        anchor.x = label.rect.max.x + gap;
        marks.push(label.into());
    }
}

fn truncated_label(
    frame: &Frame,
    text: &str,
    start: Vec2,
    max_width: f32,
    font: Font,
    color: Color,
) -> Label {
    frame.label(frame.truncate_to_width(text, font, max_width), start, Align::Left, font, color)
}
