//! What the window draws over a picture: hints, brief messages, progress and the list of keys.

use glam::{Vec2, vec2};

use crate::scene::{Align, Frame, Mark, Page, Rect, Seconds, Tween, Weight};

const MIN_MESSAGE_TIME: Seconds = 4.0;
/// A long message stays for as long as it takes to read at this speed.
const BYTES_READ_PER_SECOND: f64 = 20.0;

/// Keys or gestures, each with what it does.
pub type KeyList = &'static [(&'static str, &'static str)];

pub struct Overlay {
    help_opacity: Tween,
    message: Option<Message>,
    message_opacity: Tween,
}

struct Message {
    text: String,
    fades_at: Seconds,
}

impl Default for Overlay {
    fn default() -> Self {
        Self {
            help_opacity: Tween::at_rest(0.0),
            message: None,
            message_opacity: Tween::at_rest(0.0),
        }
    }
}

impl Overlay {
    pub fn shows_help(&self) -> bool {
        self.help_opacity.target() > 0.0
    }

    pub fn toggle_help(&mut self, now: Seconds) {
        self.help_opacity.set_target(1.0 - self.help_opacity.target(), now);
    }

    /// Returns whether it was open.
    pub fn close_help(&mut self, now: Seconds) -> bool {
        let was_open = self.shows_help();
        self.help_opacity.set_target(0.0, now);
        was_open
    }

    pub fn notify(&mut self, text: impl Into<String>, now: Seconds) {
        let text = text.into();
        let duration = MIN_MESSAGE_TIME.max(text.len() as f64 / BYTES_READ_PER_SECOND);
        self.message = Some(Message { text, fades_at: now + duration });
    }

    pub fn next_frame(&self, now: Seconds) -> Option<Seconds> {
        let is_moving = self.help_opacity.is_moving(now) || self.message_opacity.is_moving(now);
        if is_moving { Some(now) } else { self.message.as_ref().map(|message| message.fades_at) }
    }

    pub fn draw(
        &mut self,
        frame: &Frame,
        page: &Page,
        hint: Option<&str>,
        progress: Option<f32>,
        key_lists: &[KeyList],
        marks: &mut Vec<Mark>,
    ) {
        if let Some(hint) = hint {
            draw_hint(frame, page, hint, marks);
        }
        if let Some(progress) = progress {
            let size = vec2(page.bounds.width() * progress.max(0.03), 3.0 * frame.scale);
            marks.push(Mark::rect(
                Rect::from_min_size(page.bounds.min, size),
                frame.theme.pair_ink[0],
            ));
        }
        self.draw_message(frame, page, marks);
        let opacity = self.help_opacity.value(frame.now) as f32;
        if opacity > 0.0 {
            marks.push(help_card(frame, page.bounds, key_lists, opacity));
        }
    }

    fn draw_message(&mut self, frame: &Frame, page: &Page, marks: &mut Vec<Mark>) {
        let Frame { theme, scale, now, .. } = *frame;
        let is_shown = self.message.as_ref().is_some_and(|message| now < message.fades_at);
        let opacity = self.message_opacity.animate_to(is_shown.into(), now) as f32;
        if !is_shown && opacity == 0.0 {
            self.message = None;
        }
        let Some(message) = &self.message else { return };
        let font = frame.font(16.0, Weight::Regular);
        let anchor = vec2(page.body.centre().x, page.body.min.y + 12.0 * scale);
        let text = frame.truncate_to_width(&message.text, font, page.body.width());
        let label = frame.label(text, anchor, Align::Centre, font, theme.paper.faded(opacity));
        let background = label.rect.grown(vec2(18.0, 11.0) * scale);
        marks.push(Mark::rounded_rect(background, 8.0 * scale, theme.ink.faded(opacity)));
        marks.push(label.into());
    }
}

fn draw_hint(frame: &Frame, page: &Page, hint: &str, marks: &mut Vec<Mark>) {
    let color = frame.theme.muted_ink;
    let regular = frame.font(13.0, Weight::Regular);
    let bold = frame.font(13.0, Weight::Bold);
    let [_, right_end] = page.footer_line(frame.scale);
    let help_hint = frame.label("? lists the keys", right_end, Align::Right, bold, color);
    let anchor = vec2(help_hint.rect.min.x - 12.0 * frame.scale, help_hint.rect.centre().y);
    let text =
        frame.truncate_to_width(hint, regular, 0.4 * page.body.width() - help_hint.rect.width());
    marks.push(frame.label(text, anchor, Align::Right, regular, color).into());
    marks.push(help_hint.into());
}

/// The list of keys, scaled down if it would not fit in `bounds`.
fn help_card(frame: &Frame, bounds: Rect, key_lists: &[KeyList], opacity: f32) -> Mark {
    let rows = key_lists.concat();
    let scale = frame.scale.min(bounds.height() / (30.0 * rows.len() as f32 + 130.0));
    let frame = Frame { scale, ..*frame };
    let theme = frame.theme;
    let regular = frame.font(16.0, Weight::Regular);
    let bold = frame.font(16.0, Weight::Bold);
    let key_width = rows.iter().map(|(key, _)| frame.text_width(key, bold)).fold(0.0, f32::max);
    let effect_width =
        rows.iter().map(|(_, effect)| frame.text_width(effect, regular)).fold(0.0, f32::max);
    let padding = 30.0 * scale;
    let gap = 22.0 * scale;
    let row_height = 30.0 * scale;
    let content_size = vec2(key_width + gap + effect_width, row_height * (rows.len() as f32 + 1.3));
    let card = Rect::from_centre_size(bounds.centre(), content_size + 2.0 * padding);

    let mut marks = Vec::from(Mark::card(&frame, card, 1.0));
    let mut anchor = card.min + vec2(padding + key_width + gap, padding + row_height / 2.0);
    let title_font = frame.font(21.0, Weight::Bold);
    marks.push(frame.label("Keys and gestures", anchor, Align::Left, title_font, theme.ink).into());
    anchor.y += 0.3 * row_height;
    for (key, effect) in rows {
        anchor.y += row_height;
        marks.push(frame.label(key, anchor - Vec2::X * gap, Align::Right, bold, theme.ink).into());
        marks.push(frame.label(effect, anchor, Align::Left, regular, theme.muted_ink).into());
    }
    Mark::faded_group(card.grown(Vec2::splat(16.0 * scale)), opacity, marks)
}
