//! A sheet's title tab, with the slider for its opacity and a button to take it away.

use glam::{Vec2, vec2};

use crate::scene::{Align, Frame, Mark, Panel, Rect, Weight};

const HEIGHT: f32 = 32.0;
const PADDING: f32 = 11.0;
const SLIDER: f32 = 84.0;
const BUTTON: f32 = 32.0;
const LONGEST_NAME: f32 = 420.0;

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
    /// Stills have none, and nor have sheets that are not on top.
    has_controls: bool,
}

impl Tab {
    /// With its bottom left corner at `foot`, and about as wide as `room` at most.
    pub fn new(frame: &Frame, foot: Vec2, name: &str, room: f32, has_controls: bool) -> Self {
        let (s, font) = (frame.scale, frame.font(13.5, Weight::Bold));
        let fixed =
            (2.0 * PADDING + if has_controls { SLIDER + PADDING + BUTTON } else { 0.0 }) * s;
        let name = frame.fitted(name, font, (room - fixed).clamp(170.0 * s, LONGEST_NAME * s));
        let size = vec2(frame.width(&name, font) + fixed, HEIGHT * s);
        Self { rect: Rect::sized(foot - Vec2::Y * size.y, size), name, scale: s, has_controls }
    }

    fn controls(&self) -> Option<[Rect; 2]> {
        let (Rect { min, max }, s) = (self.rect, self.scale);
        let close = Rect::new(max.x - BUTTON * s, min.y, max.x, max.y);
        self.has_controls.then(|| {
            [
                Rect::new(close.min.x - (SLIDER + 6.0) * s, min.y, close.min.x - 6.0 * s, max.y),
                close,
            ]
        })
    }

    pub fn part_at(&self, at: Vec2) -> Option<TabPart> {
        match self.controls() {
            Some([_, close]) if close.contains(at) => Some(TabPart::Close),
            Some([slider, _]) if slider.grown(Vec2::X * slider.height() / 4.0).contains(at) => {
                Some(TabPart::Slider)
            }
            _ => self.rect.contains(at).then_some(TabPart::Title),
        }
    }

    pub fn opacity_at(&self, at: Vec2) -> f32 {
        self.controls()
            .map_or(1.0, |[slider, _]| ((at.x - slider.min.x) / slider.width()).clamp(0.0, 1.0))
    }

    /// `presence` fades the tab as the sheet comes and goes.
    pub fn draw(
        &self,
        frame: &Frame,
        opacity: f32,
        presence: f32,
        is_on_top: bool,
        marks: &mut Vec<Mark>,
    ) {
        let (theme, s, rect) = (frame.theme, frame.scale, self.rect.rounded());
        let [ink, paper] = [if is_on_top { theme.ink } else { theme.muted_ink }, theme.paper]
            .map(|color| color.faded(presence));
        marks.push(Mark::clipped(
            rect,
            vec![Mark::rounded(Rect { max: rect.max + Vec2::Y * 8.0 * s, ..rect }, 7.0 * s, ink)],
        ));
        if let Some([slider, close]) = self.controls() {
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
        let at = vec2(rect.min.x + PADDING * s, rect.centre().y);
        marks.push(
            frame
                .label(self.name.as_str(), at, Align::Left, frame.font(13.5, Weight::Bold), paper)
                .into(),
        );
    }
}
