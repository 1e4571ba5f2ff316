//! A sheet's title tab, with its opacity slider and close button.

use glam::{Vec2, vec2};

use crate::scene::{Align, Color, Font, Frame, Mark, Rect, RoundedRect, Weight};

// In points.
const HEIGHT: f32 = 32.0;
const PADDING: f32 = 11.0;
const SLIDER_WIDTH: f32 = 84.0;
const BUTTON_WIDTH: f32 = 32.0;
/// A name may take this much room even on a narrower sheet.
const MIN_NAME_WIDTH: f32 = 170.0;
const MAX_NAME_WIDTH: f32 = 420.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum TabPart {
    Title,
    Slider,
    Close,
}

#[derive(Clone, Debug)]
pub struct Tab {
    pub rect: Rect,
    name: String,
    scale: f32,
    /// Exports have no controls. Without touch, lifted sheets have them only while on top.
    has_controls: bool,
}

struct Controls {
    slider: Rect,
    close: Rect,
}

fn name_font(frame: &Frame) -> Font {
    frame.font(13.5, Weight::Bold)
}

impl Tab {
    /// The name is shortened so that the tab is about `max_width` wide at most.
    pub fn new(
        frame: &Frame,
        bottom_left: Vec2,
        name: &str,
        max_width: f32,
        has_controls: bool,
    ) -> Self {
        let scale = frame.scale;
        let font = name_font(frame);
        let controls_width = if has_controls { SLIDER_WIDTH + PADDING + BUTTON_WIDTH } else { 0.0 };
        let fixed_width = (2.0 * PADDING + controls_width) * scale;
        let name_width =
            (max_width - fixed_width).clamp(MIN_NAME_WIDTH * scale, MAX_NAME_WIDTH * scale);
        let name = frame.truncate_to_width(name, font, name_width);
        let size = vec2(frame.text_width(&name, font) + fixed_width, HEIGHT * scale);
        Self {
            rect: Rect::from_min_size(bottom_left - Vec2::Y * size.y, size),
            name,
            scale,
            has_controls,
        }
    }

    fn controls(&self) -> Option<Controls> {
        if !self.has_controls {
            return None;
        }
        let Rect { min, max } = self.rect;
        let close = Rect::new(max.x - BUTTON_WIDTH * self.scale, min.y, max.x, max.y);
        let slider_left = close.min.x - (SLIDER_WIDTH + 6.0) * self.scale;
        let slider = Rect::new(slider_left, min.y, close.min.x - 6.0 * self.scale, max.y);
        Some(Controls { slider, close })
    }

    pub fn part_at(&self, point: Vec2) -> Option<TabPart> {
        if let Some(Controls { slider, close }) = self.controls() {
            if close.contains(point) {
                return Some(TabPart::Close);
            }
            if slider.grown(Vec2::X * slider.height() / 4.0).contains(point) {
                return Some(TabPart::Slider);
            }
        }
        self.rect.contains(point).then_some(TabPart::Title)
    }

    /// The opacity that dragging the slider to `point` sets.
    pub fn opacity_at(&self, point: Vec2) -> f32 {
        let Some(Controls { slider, .. }) = self.controls() else { return 1.0 };
        ((point.x - slider.min.x) / slider.width()).clamp(0.0, 1.0)
    }

    /// `opacity` positions the slider. `presence` fades the tab when the sheet is added or removed.
    pub fn draw(
        &self,
        frame: &Frame,
        opacity: f32,
        presence: f32,
        is_on_top: bool,
        marks: &mut Vec<Mark>,
    ) {
        let Frame { theme, scale, .. } = *frame;
        let rect = self.rect.rounded();
        let background = if is_on_top { theme.ink } else { theme.muted_ink }.faded(presence);
        let foreground = theme.paper.faded(presence);
        // The shape extends below the clip, so that only its top corners are rounded.
        let shape = Rect { max: rect.max + Vec2::Y * 8.0 * scale, ..rect };
        marks.push(Mark::clipped_group(
            rect,
            vec![Mark::rounded_rect(shape, 7.0 * scale, background)],
        ));
        if let Some(Controls { slider, close }) = self.controls() {
            marks.extend(slider_marks(slider, opacity, scale, foreground, background));
            let [a, b, c, d] =
                Rect::from_centre_size(close.centre(), Vec2::splat(10.0 * scale)).corners();
            marks.extend([[a, c], [b, d]].map(|line| Mark::line(line, 1.8 * scale, foreground)));
        }
        let anchor = vec2(rect.min.x + PADDING * scale, rect.centre().y);
        let font = name_font(frame);
        marks.push(frame.label(self.name.as_str(), anchor, Align::Left, font, foreground).into());
    }
}

fn slider_marks(
    slider: Rect,
    value: f32,
    scale: f32,
    foreground: Color,
    background: Color,
) -> [Mark; 3] {
    let track = Rect::from_centre_size(slider.centre(), vec2(slider.width(), 4.0 * scale));
    let knob_centre = vec2(track.min.x + value * track.width(), track.centre().y);
    let knob = Rect::from_centre_size(knob_centre, Vec2::splat(18.0 * scale));
    let filled = Rect { max: vec2(knob.centre().x, track.max.y), ..track };
    [
        Mark::rounded_rect(track, 2.0 * scale, foreground.faded(0.35)),
        Mark::rounded_rect(filled, 2.0 * scale, foreground),
        Mark::RoundedRect(RoundedRect {
            rect: knob,
            radius: 9.0 * scale,
            blur: 0.0,
            fill: foreground,
            border: background,
            border_width: 2.0 * scale,
        }),
    ]
}
