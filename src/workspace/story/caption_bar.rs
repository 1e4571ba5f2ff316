//! The bar under a slide: its caption, its number, and the previous and next buttons.

use glam::{Vec2, vec2};

use super::Story;
use crate::scene::{Align, Frame, Mark, Rect, Weight};
use crate::workspace::Canvas;

// In points.
const HEIGHT_WITH_CAPTION: f32 = 92.0;
const MARGIN: f32 = 36.0;
const BUTTON_SIZE: f32 = 56.0;
/// A caption takes the first size at which it fits, or else the last.
const FONT_SIZES: [f32; 4] = [30.0, 25.0, 21.0, 17.0];

const MAX_LINES: usize = 4;

pub struct CaptionBar {
    pub rect: Rect,
    scale: f32,
}

impl CaptionBar {
    /// Its height is the same on every slide, so that pictures do not shift. It is zero for a
    /// single slide with no caption.
    pub fn new(story: &Story, canvas: Canvas) -> Self {
        let scale = canvas.scale(1.0);
        let height = if story.slides.iter().any(|slide| !slide.caption.is_empty()) {
            HEIGHT_WITH_CAPTION
        } else if story.slides.len() > 1 {
            BUTTON_SIZE
        } else {
            0.0
        };
        let top = canvas.size.y - (height * scale).round();
        Self { rect: Rect::new(0.0, top, canvas.size.x, canvas.size.y), scale }
    }

    pub fn previous_button(&self) -> Rect {
        self.button(2.9)
    }

    pub fn next_button(&self) -> Rect {
        self.button(0.5)
    }

    /// `from_right` is the distance of its centre from the right margin, in button widths.
    fn button(&self, from_right: f32) -> Rect {
        let x = self.rect.max.x - (12.0 + from_right * BUTTON_SIZE) * self.scale;
        Rect::from_centre_size(vec2(x, self.rect.centre().y), Vec2::splat(BUTTON_SIZE * self.scale))
    }

    pub fn draw(
        &self,
        frame: &Frame,
        story: &Story,
        slide: usize,
        has_buttons: bool,
        marks: &mut Vec<Mark>,
    ) {
        if self.rect.height() == 0.0 {
            return;
        }
        let frame = &Frame { scale: self.scale, ..*frame };
        marks.push(Mark::rect(self.rect, frame.theme.ink));
        self.draw_caption(frame, &story.slides[slide].caption.replace('\n', " "), marks);
        if story.slides.len() > 1 {
            let number = format!("{} / {}", slide + 1, story.slides.len());
            self.draw_navigation(frame, number, has_buttons, marks);
        }
    }

    fn draw_caption(&self, frame: &Frame, caption: &str, marks: &mut Vec<Mark>) {
        let max_width = self.previous_button().min.x - 1.5 * MARGIN * self.scale;
        let max_height = self.rect.height() - 22.0 * self.scale;
        let layouts = FONT_SIZES.map(|points| {
            let font = frame.font(points, Weight::Bold);
            (font, frame.wrap_lines(caption, font, max_width))
        });
        let [.., smallest] = &layouts;
        let (font, lines) = layouts
            .iter()
            .find(|(font, lines)| lines.len() as f32 * font.line_height() < max_height)
            .unwrap_or(smallest);
        let count = lines.len().min(MAX_LINES);
        for (index, line) in lines.iter().take(count).enumerate() {
            // The last line takes all the remaining text, and is shortened to fit.
            let end = if index + 1 == count { caption.len() } else { line.end };
            let text = caption[line.start..end].trim_end();
            let text = frame.truncate_to_width(text, *font, max_width + font.size_px);
            let offset = (index as f32 - (count - 1) as f32 / 2.0) * font.line_height();
            let anchor = vec2(MARGIN * self.scale, self.rect.centre().y + offset);
            marks.push(frame.label(text, anchor, Align::Left, *font, frame.theme.paper).into());
        }
    }

    fn draw_navigation(
        &self,
        frame: &Frame,
        number: String,
        has_buttons: bool,
        marks: &mut Vec<Mark>,
    ) {
        let color = frame.theme.paper.faded(0.75);
        let previous = self.previous_button().centre();
        let next = self.next_button().centre();
        let font = frame.font(17.0, Weight::Regular);
        marks.push(frame.label(number, previous.midpoint(next), Align::Centre, font, color).into());
        if has_buttons {
            for (centre, direction) in [(previous, -1.0), (next, 1.0)] {
                let chevron = [vec2(-5.0, -11.0), vec2(6.0, 0.0), vec2(-5.0, 11.0)]
                    .map(|offset| centre + offset * direction * self.scale);
                marks.push(Mark::line(chevron, 3.0 * self.scale, color));
            }
        }
    }
}
