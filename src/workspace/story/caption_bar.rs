//! The band under a slide: its caption, its number, and buttons to step by.

use glam::{Vec2, vec2};

use super::Story;
use crate::scene::{Align, Frame, Mark, Rect, Weight};
use crate::workspace::Canvas;

const MARGIN: f32 = 36.0;
const BUTTON: f32 = 56.0;

pub struct Band {
    pub rect: Rect,
    scale: f32,
}

impl Band {
    /// It is as high on every slide, so that pictures keep their places. One plain slide has none.
    pub fn new(story: &Story, canvas: Canvas) -> Self {
        let (scale, has_captions) =
            (canvas.scale(1.0), story.slides.iter().any(|slide| !slide.caption.is_empty()));
        let height =
            if has_captions { 92.0 } else { BUTTON * f32::from(story.slides.len() > 1) } * scale;
        Self {
            rect: Rect::new(0.0, canvas.size.y - height.round(), canvas.size.x, canvas.size.y),
            scale,
        }
    }

    /// Back, and on.
    pub fn buttons(&self) -> [Rect; 2] {
        [2.9, 0.5].map(|from_right| {
            Rect::centred(
                vec2(
                    self.rect.max.x - (12.0 + from_right * BUTTON) * self.scale,
                    self.rect.centre().y,
                ),
                Vec2::splat(BUTTON * self.scale),
            )
        })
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
        let (frame, theme, s, [back, on]) =
            (&Frame { scale: self.scale, ..*frame }, frame.theme, self.scale, self.buttons());
        marks.push(Mark::rect(self.rect, theme.ink));
        let (caption, room) =
            (story.slides[slide].caption.replace('\n', " "), back.min.x - 1.5 * MARGIN * s);
        let sizes = [30.0, 25.0, 21.0, 17.0].map(|points| {
            (
                frame.font(points, Weight::Bold),
                frame.wrapped(&caption, frame.font(points, Weight::Bold), room),
            )
        });
        let (font, lines) = sizes
            .iter()
            .find(|(font, lines)| {
                lines.len() as f32 * font.line_height() < self.rect.height() - 22.0 * s
            })
            .unwrap_or(&sizes[3]);
        let shown = lines.len().min(4);
        for (line, number) in lines.iter().take(shown).zip(0_u8..) {
            // The last line that has room takes the rest, and is cut.
            let text = frame.fitted(
                caption[line.start..if usize::from(number) + 1 == shown {
                    caption.len()
                } else {
                    line.end
                }]
                    .trim_end(),
                *font,
                room + font.size_px,
            );
            let at = vec2(
                MARGIN * s,
                self.rect.centre().y
                    + (f32::from(number) - (shown - 1) as f32 / 2.0) * font.line_height(),
            );
            marks.push(frame.label(text, at, Align::Left, *font, theme.paper).into());
        }
        if story.slides.len() > 1 {
            let (number, ink) =
                (format!("{} / {}", slide + 1, story.slides.len()), theme.paper.faded(0.75));
            marks.push(
                frame
                    .label(
                        number,
                        back.centre().midpoint(on.centre()),
                        Align::Centre,
                        frame.font(17.0, Weight::Regular),
                        ink,
                    )
                    .into(),
            );
            let chevron = |(button, way): (Rect, f32)| {
                Mark::line(
                    [vec2(-5.0, -11.0), vec2(6.0, 0.0), vec2(-5.0, 11.0)]
                        .map(|at| button.centre() + at * way * s),
                    3.0 * s,
                    ink,
                )
            };
            marks
                .extend([(back, -1.0), (on, 1.0)].into_iter().filter(|_| has_buttons).map(chevron));
        }
    }
}
