//! What the window adds to a picture: the hint line, passing messages, progress and the list of keys.

use glam::{Vec2, vec2};

use crate::scene::{Align, Frame, Mark, Page, Rect, Seconds, Tween, Weight};

const MESSAGE_SECONDS: Seconds = 4.0;

type Keys = &'static [(&'static str, &'static str)];

pub struct Chrome {
    help: Tween,
    /// With the time at which it starts to fade.
    message: Option<(String, Seconds)>,
    message_opacity: Tween,
}

impl Default for Chrome {
    fn default() -> Self {
        Self { help: Tween::at_rest(0.0), message: None, message_opacity: Tween::at_rest(0.0) }
    }
}

impl Chrome {
    pub fn shows_help(&self) -> bool {
        self.help.target() > 0.0
    }

    pub fn toggle_help(&mut self, now: Seconds) {
        self.help.set_target(1.0 - self.help.target(), now);
    }

    /// Says whether it was open.
    pub fn close_help(&mut self, now: Seconds) -> bool {
        let was_open = self.shows_help();
        self.help.set_target(0.0, now);
        was_open
    }

    pub fn say(&mut self, text: impl Into<String>, now: Seconds) {
        let text = text.into();
        // A long one takes longer to read.
        let until = now + MESSAGE_SECONDS.max(text.len() as f64 / 20.0);
        self.message = Some((text, until));
    }

    pub fn next_frame(&self, now: Seconds) -> Option<Seconds> {
        let is_moving = self.help.is_moving(now) || self.message_opacity.is_moving(now);
        if is_moving { Some(now) } else { self.message.as_ref().map(|(_, until)| *until) }
    }

    pub fn draw(
        &mut self,
        frame: &Frame,
        page: &Page,
        hint: Option<&str>,
        progress: Option<f32>,
        keys: [Keys; 3],
        marks: &mut Vec<Mark>,
    ) {
        let (theme, s, now) = (frame.theme, frame.scale, frame.now);
        let font = frame.font(13.0, Weight::Regular);
        let keys_hint = frame.label(
            "? lists the keys",
            page.foot_line(s)[1],
            Align::Right,
            frame.font(13.0, Weight::Bold),
            theme.muted_ink,
        );
        let at = vec2(keys_hint.rect.min.x - 12.0 * s, keys_hint.rect.centre().y);
        let is_hinted = hint.is_some();
        let hint = frame.fitted(
            hint.unwrap_or_default(),
            font,
            0.4 * page.body.width() - keys_hint.rect.width(),
        );
        marks.extend(
            [frame.label(hint, at, Align::Right, font, theme.muted_ink), keys_hint]
                .map(Mark::from)
                .into_iter()
                .filter(|_| is_hinted),
        );
        if let Some(progress) = progress {
            marks.push(Mark::rect(
                Rect::sized(
                    page.bounds.min,
                    vec2(page.bounds.width() * progress.max(0.03), 3.0 * s),
                ),
                theme.pair_ink[0],
            ));
        }

        let is_due = self.message.as_ref().is_some_and(|(_, until)| now < *until);
        let opacity = self.message_opacity.follow(is_due.into(), now) as f32;
        self.message.take_if(|_| !is_due && opacity == 0.0);
        if let Some((text, _)) = &self.message {
            let font = frame.font(16.0, Weight::Regular);
            let at = vec2(page.body.centre().x, page.body.min.y + 12.0 * s);
            let label = frame.label(
                frame.fitted(text, font, page.body.width()),
                at,
                Align::Centre,
                font,
                theme.paper.faded(opacity),
            );
            marks.extend([
                Mark::rounded(
                    label.rect.grown(vec2(18.0, 11.0) * s),
                    8.0 * s,
                    theme.ink.faded(opacity),
                ),
                label.into(),
            ]);
        }
        let opacity = self.help.value(now) as f32;
        if opacity > 0.0 {
            marks.push(help(frame, page.bounds, keys, opacity));
        }
    }
}

fn help(frame: &Frame, bounds: Rect, keys: [Keys; 3], opacity: f32) -> Mark {
    let rows: Vec<_> = keys.into_iter().flatten().collect();
    let s = frame.scale.min(bounds.height() / (30.0 * rows.len() as f32 + 130.0));
    let frame = Frame { scale: s, ..*frame };
    let [plain, bold] = [Weight::Regular, Weight::Bold].map(|weight| frame.font(16.0, weight));
    let key_width = rows.iter().map(|(key, _)| frame.width(key, bold)).fold(0.0, f32::max);
    let deed_width = rows.iter().map(|(_, phase)| frame.width(phase, plain)).fold(0.0, f32::max);
    let (padding, gap, pitch) = (30.0 * s, 22.0 * s, 30.0 * s);
    let card = Rect::centred(
        bounds.centre(),
        vec2(key_width + gap + deed_width, pitch * (rows.len() as f32 + 1.3)) + 2.0 * padding,
    );
    let mut marks = Vec::from(Mark::card(&frame, card, 1.0));
    let mut at = card.min + vec2(padding + key_width + gap, padding + pitch / 2.0);
    marks.push(
        frame
            .label(
                "Keys and gestures",
                at,
                Align::Left,
                frame.font(21.0, Weight::Bold),
                frame.theme.ink,
            )
            .into(),
    );
    at.y += 0.3 * pitch;
    for (key, phase) in rows {
        at.y += pitch;
        marks.push(
            frame.label(*key, at - Vec2::X * gap, Align::Right, bold, frame.theme.ink).into(),
        );
        marks.push(frame.label(*phase, at, Align::Left, plain, frame.theme.muted_ink).into());
    }
    Mark::faded(card.grown(Vec2::splat(16.0 * s)), opacity, marks)
}
