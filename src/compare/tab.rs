//! A sheet's title tab, with the slider for its opacity and a button to take it away.

use glam::{Vec2, vec2};

use crate::scene::{Align, Frame, Mark, Panel, Rect, Weight};

const HEIGHT: f32 = 34.0;
const PADDING: f32 = 12.0;
const SLIDER: f32 = 120.0;
const BUTTON: f32 = 34.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum TabPart {
    Title,
    Slider,
    Close,
}

#[derive(Clone, Debug)]
pub struct Tab {
    pub rect: Rect,
    paper: Rect,
    name: String,
    /// Stills have no controls.
    controls: Option<(Rect, Rect)>,
}

impl Tab {
    /// On top of the paper, at its right.
    pub fn new(frame: &Frame, paper: Rect, name: &str, has_controls: bool) -> Self {
        let (s, font) = (frame.scale, frame.font(14.0, Weight::Bold));
        let name = frame.fitted(&format!("Sheet: {name}"), font, paper.width() * 0.3);
        let controls_width = if has_controls { SLIDER + PADDING + BUTTON } else { 0.0 };
        let size =
            vec2(frame.width(&name, font) + (2.0 * PADDING + controls_width) * s, HEIGHT * s);
        let rect = Rect::sized(vec2(paper.max.x, paper.min.y) - size, size).rounded();
        let close = Rect::new(rect.max.x - BUTTON * s, rect.min.y, rect.max.x, rect.max.y);
        let slider = Rect::new(
            close.min.x - (SLIDER + 6.0) * s,
            rect.min.y,
            close.min.x - 6.0 * s,
            rect.max.y,
        );
        Self { rect, paper, name, controls: has_controls.then_some((slider, close)) }
    }

    pub fn part_at(&self, at: Vec2) -> Option<TabPart> {
        match self.controls {
            Some((_, close)) if close.contains(at) => Some(TabPart::Close),
            Some((slider, _)) if slider.grown(Vec2::X * slider.height() / 4.0).contains(at) => {
                Some(TabPart::Slider)
            }
            _ => self.rect.contains(at).then_some(TabPart::Title),
        }
    }

    pub fn opacity_at(&self, at: Vec2) -> f32 {
        self.controls
            .map_or(1.0, |(slider, _)| ((at.x - slider.min.x) / slider.width()).clamp(0.0, 1.0))
    }

    /// `presence` fades the tab and the paper's edge as the sheet comes and goes.
    pub fn draw(&self, frame: &Frame, opacity: f32, presence: f32, marks: &mut Vec<Mark>) {
        let (theme, s) = (frame.theme, frame.scale);
        let [ink, paper] = [theme.ink, theme.paper].map(|color| color.faded(presence));
        marks.push(Mark::outline(self.paper.grown(Vec2::splat(0.5)).corners(), s.max(1.0), ink));
        let rounded = Rect { max: self.rect.max + vec2(1.0, 8.0 * s), ..self.rect };
        marks.push(Mark::clipped(
            self.rect.grown(Vec2::X),
            vec![Mark::rounded(rounded, 7.0 * s, ink)],
        ));
        if let Some((slider, close)) = self.controls {
            let track = Rect::centred(slider.centre(), vec2(slider.width(), 4.0 * s));
            let knob = Rect::centred(
                vec2(track.min.x + opacity * track.width(), track.centre().y),
                Vec2::splat(18.0 * s),
            );
            marks.push(Mark::rounded(track, 2.0 * s, paper.faded(0.35)));
            marks.push(Mark::rounded(
                Rect { max: vec2(knob.centre().x, track.max.y), ..track },
                2.0 * s,
                paper,
            ));
            marks.push(Mark::Panel(Panel {
                rect: knob,
                radius: 9.0 * s,
                blur: 0.0,
                fill: paper,
                border: ink,
                border_width: 2.0 * s,
            }));
            let [a, b, c, d] = Rect::centred(close.centre(), Vec2::splat(10.0 * s)).corners();
            marks.extend([[a, c], [b, d]].map(|stroke| Mark::line(stroke, 1.8 * s, paper)));
        }
        let at = vec2(self.rect.min.x + PADDING * s, self.rect.centre().y);
        marks.push(
            frame
                .label(self.name.as_str(), at, Align::Left, frame.font(14.0, Weight::Bold), paper)
                .into(),
        );
    }
}
