//! Draws the word clouds: a row of cards under the river, each tied to its thread.

use std::sync::Arc;

use glam::{Vec2, vec2};

use super::word_layout::{self, PlacedWord};
use super::{FrameState, colors};
use crate::scene::{Align, Frame, Label, Mark, Rect, Weight};
use crate::views::topics::model::cloud::CloudPosts;
use crate::views::topics::settings::Cloud;
use crate::wording::match_key;

/// In points.
const CARD_GAP: f32 = 16.0;
const MAX_CARD_WIDTH_WITH_GAP: f32 = 640.0;
/// The cards are not drawn until their row has opened this far.
const MIN_ROW_HEIGHT: f32 = 50.0;

/// Where a cloud was drawn.
pub struct Card {
    pub cloud: Cloud,
    pub rect: Rect,
    pub close_button: Rect,
    pub words: Vec<CardWord>,
}

pub struct CardWord {
    pub text: Arc<str>,
    pub post_count: u64,
    pub rect: Rect,
}

/// The cards are centred, and in order of time. The word `highlight` is marked in all of them.
pub fn draw(
    frame: &Frame,
    state: &FrameState,
    clouds: &[Arc<CloudPosts>],
    highlight: Option<&str>,
    marks: &mut Vec<Mark>,
) -> Vec<Card> {
    let scale = frame.scale;
    let area = state.plot.clouds;
    let mut cards = Vec::new();
    if area.height() <= MIN_ROW_HEIGHT * scale {
        return cards;
    }
    let mut clouds: Vec<_> = clouds.iter().collect();
    clouds.sort_by_key(|posts| (posts.period.start, posts.topic, posts.group));
    let count = clouds.len() as f32;
    let gap = CARD_GAP * scale;
    let pitch = ((area.width() + gap) / count).min(MAX_CARD_WIDTH_WITH_GAP * scale);
    let first_left = area.centre().x - (pitch * count - gap) / 2.0;
    for (index, posts) in clouds.into_iter().enumerate() {
        let left = first_left + pitch * index as f32;
        let rect = Rect::new(left, area.min.y + 12.0 * scale, left + pitch - gap, area.max.y);
        draw_connector(frame, state, posts, rect, marks);
        cards.push(draw_card(frame, posts, rect, highlight, marks));
    }
    cards
}

/// A pin on the cloud's thread, if that is in view, and a line from there to the card.
fn draw_connector(
    frame: &Frame,
    state: &FrameState,
    posts: &CloudPosts,
    card: Rect,
    marks: &mut Vec<Mark>,
) {
    let Frame { theme, scale, .. } = *frame;
    let plot = &state.plot;
    let x = plot.x(posts.period.start.midpoint(posts.period.end) as f64);
    let pin = state.point_on_thread(posts.topic, posts.group, x);
    let Some(pin) = pin.filter(|&pin| plot.river.contains(pin)) else { return };

    let color = colors::group(theme, posts.group);
    let bend_y = plot.clouds.min.y + 4.0 * scale;
    let card_x = x.max(card.min.x + 12.0 * scale).min(card.max.x - 12.0 * scale);
    let path = [pin, vec2(x, bend_y), vec2(card_x, bend_y), vec2(card_x, card.min.y)];
    marks.push(Mark::line(path, 1.2 * scale, color));
    for (radius, color) in [(7.0, theme.card), (5.0, color)] {
        let disc = Rect::from_centre_size(pin, Vec2::splat(2.0 * radius * scale));
        marks.push(Mark::rounded_rect(disc, radius * scale, color));
    }
}

fn draw_card(
    frame: &Frame,
    posts: &CloudPosts,
    rect: Rect,
    highlight: Option<&str>,
    marks: &mut Vec<Mark>,
) -> Card {
    let Frame { theme, scale, .. } = *frame;
    marks.extend(Mark::card(frame, rect, 1.0));
    let close_centre = vec2(rect.max.x - 18.0 * scale, rect.min.y + 18.0 * scale);
    let close_button = Rect::from_centre_size(close_centre, Vec2::splat(30.0 * scale));
    // All text is drawn last, over the words' backgrounds.
    let mut labels = Vec::from(header_labels(frame, posts, rect, close_button));

    let body = Rect::new(
        rect.min.x + 12.0 * scale,
        rect.min.y + 34.0 * scale,
        rect.max.x - 12.0 * scale,
        rect.max.y - 8.0 * scale,
    );
    let mut words = Vec::new();
    for PlacedWord { label, post_count } in word_layout::place_words(frame, &posts.words, body) {
        let matches =
            |word: Option<&str>| word.is_some_and(|word| match_key(word) == match_key(&label.text));
        let is_chosen = matches(posts.cloud.word.as_deref());
        let background = label.rect.grown(vec2(3.0 * scale, 0.0));
        if is_chosen || matches(highlight) {
            marks.push(Mark::rounded_rect(background, 3.0 * scale, theme.text_highlight));
        }
        if is_chosen {
            marks.push(Mark::outline(background.corners(), 1.2 * scale, theme.ink));
        }
        words.push(CardWord { text: label.text.clone(), post_count, rect: background });
        labels.push(label);
    }
    if posts.words.is_empty() && body.height() > 20.0 * scale {
        let font = frame.font(13.0, Weight::Regular);
        let text = frame.truncate_to_width("These posts have no text.", font, body.width());
        labels.push(frame.label(text, body.centre(), Align::Centre, font, theme.muted_ink));
    }
    marks.extend(labels.into_iter().map(Mark::from));
    Card { cloud: posts.cloud.clone(), rect, close_button, words }
}

/// A card's number of posts with their dates, its close button, and its title.
fn header_labels(frame: &Frame, posts: &CloudPosts, card: Rect, close_button: Rect) -> [Label; 3] {
    let Frame { theme, scale, .. } = *frame;
    let bold = frame.font(14.0, Weight::Bold);
    let plain = frame.font(13.0, Weight::Regular);

    let text = frame.truncate_to_width(&posts.title(), bold, 0.5 * card.width());
    let anchor = card.min + vec2(14.0, 18.0) * scale;
    let title = frame.label(text, anchor, Align::Left, bold, colors::group(theme, posts.group));

    let anchor = vec2(title.rect.max.x + 10.0 * scale, title.rect.centre().y);
    let text = format!("{}, {}", posts.describe_count(), posts.dates());
    let text = frame.truncate_to_width(&text, plain, close_button.min.x - anchor.x);
    let detail = frame.label(text, anchor, Align::Left, plain, theme.muted_ink);

    let cross = frame.label("×", close_button.centre(), Align::Centre, bold, theme.muted_ink);
    [detail, cross, title]
}
