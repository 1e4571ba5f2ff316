//! A scrolling list of records. Only visible entries are formatted and measured, so the list's
//! length costs nothing.
//!
//! egui scrolls in single precision, which cannot position a millionth row. So the list keeps its
//! own scroll position: the first visible entry, and an offset into it.

use std::ops::Range;
use std::sync::Arc;

use egui::{Key, Response, Role, Sense, Ui, WidgetInfo};
use glam::{Vec2, vec2};

use super::paint::{self, rect_px};
use crate::analysis::{RecordEntry, RecordSource};
use crate::scene::{Align, Frame, Mark, Rect, Weight};
use crate::util::Map;

// Sizes are in points.
const TEXT_SIZE: f32 = 14.5;
const ATTRIBUTES_SIZE: f32 = 12.0;
const LINE_HEIGHT: f32 = 20.0;
const PADDING: f32 = 8.0;
const INDENT: f32 = 12.0;
const SCROLLBAR_WIDTH: f32 = 14.0;

/// The most lines of a record's text that a card shows.
const MAX_LINES: usize = 12;
/// How many cards stay cached on each side of the visible ones.
const CACHE_MARGIN: usize = 20;

pub struct RecordList {
    entries: Arc<dyn RecordSource>,
    first_visible: usize,
    /// How much of the first visible card is scrolled out of sight.
    offset_px: f32,
    /// The size that `cards` were laid out for.
    card_size: CardSize,
    /// By the index of their entry.
    cards: Map<usize, Card>,
}

#[derive(Clone, Copy, Default, PartialEq)]
struct CardSize {
    width_px: f32,
    scale: f32,
}

/// One record, laid out: a heading, its wrapped text, and a line of attributes.
struct Card {
    entry: RecordEntry,
    /// Byte ranges of the entry's text.
    lines: Vec<Range<usize>>,
    attributes: String,
    height_px: f32,
}

struct Scrollbar {
    track: egui::Rect,
    response: Response,
    thumb_length: f32,
}

/// The cards that one frame shows.
struct VisibleCards {
    indices: Range<usize>,
    /// The bottom edge of the last one.
    bottom_px: f32,
    marks: Vec<Mark>,
}

impl RecordList {
    /// Returns the list in `slot`, or puts a new one there if it lists other entries.
    pub fn reuse_or_new(slot: &mut Option<Self>, entries: Arc<dyn RecordSource>) -> &mut Self {
        if slot.as_ref().is_some_and(|list| !Arc::ptr_eq(&list.entries, &entries)) {
            *slot = None;
        }
        slot.get_or_insert_with(|| Self {
            entries,
            first_visible: 0,
            offset_px: 0.0,
            card_size: CardSize::default(),
            cards: Map::default(),
        })
    }

    pub fn show(&mut self, ui: &mut Ui, frame: &Frame) {
        let count = self.entries.len();
        if count == 0 {
            return;
        }
        let (outer, response) =
            ui.allocate_exact_size(ui.available_size().max(egui::Vec2::splat(40.0)), Sense::drag());
        response.widget_info(|| WidgetInfo::labeled(Role::List, true, "Records"));
        let (rect, track) = outer.split_left_right_at_x(outer.right() - SCROLLBAR_WIDTH);
        let area = rect_px(rect, frame.scale);
        let card_size = CardSize { width_px: area.width().round(), scale: frame.scale };
        if self.card_size != card_size {
            self.card_size = card_size;
            self.cards.clear();
        }

        let scrollbar = Scrollbar::new(ui, track, response.id.with("scrollbar"), count);
        if let Some(fraction) = scrollbar.dragged_fraction() {
            self.first_visible = (f64::from(fraction) * (count - 1) as f64) as usize;
            self.offset_px = 0.0;
        }
        let pages_down = ui.input(|input| {
            input.num_presses(Key::PageDown) as f32 - input.num_presses(Key::PageUp) as f32
        });
        let has_focus = response.has_focus() || scrollbar.response.has_focus();
        let points_up = if has_focus && pages_down != 0.0 {
            0.8 * rect.height() * -pages_down
        } else if ui.rect_contains_pointer(outer) {
            ui.input(|input| input.smooth_scroll_delta.y)
        } else {
            0.0
        };
        let pixels_down =
            0.9 * pages_down * area.height() - (points_up + response.drag_delta().y) * frame.scale;
        self.scroll(frame, pixels_down, area.height());

        let VisibleCards { indices, bottom_px, marks } = self.draw_cards(frame, area);
        let cached = indices.start.saturating_sub(CACHE_MARGIN)..indices.end + CACHE_MARGIN;
        self.cards.retain(|index, _| cached.contains(index));
        paint::add_marks(ui, rect, marks);
        let overflows =
            indices.len() < count || bottom_px > area.max.y + 1.0 || self.offset_px > 0.0;
        if overflows {
            let fraction = self.first_visible as f32 / (count - indices.len()).max(1) as f32;
            scrollbar.draw_thumb(ui, frame, fraction.min(1.0));
        }
    }

    fn scroll(&mut self, frame: &Frame, pixels_down: f32, viewport_height: f32) {
        let count = self.entries.len();
        self.offset_px += pixels_down;
        while self.first_visible + 1 < count
            && self.offset_px >= self.card(frame, self.first_visible).height_px
        {
            self.offset_px -= self.card(frame, self.first_visible).height_px;
            self.first_visible += 1;
        }

        // The end of the list stops at the bottom of the panel.
        let mut index = self.first_visible;
        let mut filled = -self.offset_px;
        while index < count && filled < viewport_height {
            filled += self.card(frame, index).height_px;
            index += 1;
        }
        self.offset_px -= (viewport_height - filled).max(0.0);

        while self.offset_px < 0.0 && self.first_visible > 0 {
            self.first_visible -= 1;
            self.offset_px += self.card(frame, self.first_visible).height_px;
        }
        self.offset_px = self.offset_px.max(0.0);
    }

    fn draw_cards(&mut self, frame: &Frame, area: Rect) -> VisibleCards {
        let count = self.entries.len();
        let mut marks = Vec::new();
        let mut labels = Vec::new();
        let mut index = self.first_visible;
        let mut top = area.min.y - self.offset_px;
        while index < count && top < area.max.y {
            let card = self.card(frame, index);
            let rect = Rect::new(area.min.x, top, area.max.x, top + card.height_px);
            card.draw(frame, rect, &mut marks, &mut labels);
            top += card.height_px;
            index += 1;
        }
        marks.extend(labels);
        VisibleCards { indices: self.first_visible..index, bottom_px: top, marks }
    }

    fn card(&mut self, frame: &Frame, index: usize) -> &Card {
        let text_width = self.card_size.width_px - INDENT * frame.scale;
        self.cards
            .entry(index)
            .or_insert_with(|| Card::new(self.entries.entry(index), text_width, frame))
    }
}

impl Scrollbar {
    fn new(ui: &Ui, track: egui::Rect, id: egui::Id, entry_count: usize) -> Self {
        let response = ui.interact(track, id, Sense::click_and_drag());
        response
            .widget_info(|| WidgetInfo::labeled(Role::ScrollBar, true, "Position in the records"));
        let thumb_length =
            (track.height() * 8.0 / entry_count as f32).min(track.height()).max(30.0);
        Self { track, response, thumb_length }
    }

    /// How far the thumb can move.
    fn travel(&self) -> f32 {
        (self.track.height() - self.thumb_length).max(1.0)
    }

    /// Where the pointer holds the thumb, from 0 at the top to 1.
    fn dragged_fraction(&self) -> Option<f32> {
        let pointer = self.response.interact_pointer_pos()?;
        let thumb_top = pointer.y - self.track.top() - self.thumb_length / 2.0;
        Some((thumb_top / self.travel()).clamp(0.0, 1.0))
    }

    fn draw_thumb(&self, ui: &Ui, frame: &Frame, fraction: f32) {
        let thumb = egui::Rect::from_min_size(
            self.track.min + egui::vec2(6.0, self.travel() * fraction),
            egui::vec2(7.0, self.thumb_length),
        );
        let is_active = self.response.hovered() || self.response.dragged();
        let color = if is_active { frame.theme.muted_ink } else { frame.theme.rule };
        ui.painter().rect_filled(thumb, 3.0, paint::to_egui(color));
    }
}

impl Card {
    fn new(entry: RecordEntry, text_width: f32, frame: &Frame) -> Self {
        let text_font = frame.font(TEXT_SIZE, Weight::Regular);
        let mut lines = frame.wrap_lines(&entry.text, text_font, text_width);
        // A long text is cut to the lines around its first highlighted word.
        let highlighted_line = match entry.highlights.first() {
            Some(highlight) => lines.partition_point(|line| line.end <= highlight.start),
            None => 0,
        };
        let end = (highlighted_line + 3).min(lines.len());
        lines.drain(..end.saturating_sub(MAX_LINES));
        lines.truncate(MAX_LINES);

        let attributes_font = frame.font(ATTRIBUTES_SIZE, Weight::Regular);
        let attributes = frame.truncate_to_width(&entry.attributes, attributes_font, text_width);
        let rows = 1 + lines.len() + usize::from(!attributes.is_empty());
        let height_px = ((rows as f32 * LINE_HEIGHT + 2.0 * PADDING) * frame.scale).round();
        Self { entry, lines, attributes, height_px }
    }

    /// Text goes to `labels`, to be drawn over all of `marks`.
    fn draw(&self, frame: &Frame, rect: Rect, marks: &mut Vec<Mark>, labels: &mut Vec<Mark>) {
        let theme = frame.theme;
        let scale = frame.scale;
        let stripe = Rect::new(
            rect.min.x,
            rect.min.y + PADDING * scale,
            rect.min.x + 4.0 * scale,
            rect.max.y - PADDING * scale,
        );
        let stripe_color = self.entry.side.map_or(theme.rule, |side| theme.pair_fill[side]);
        marks.push(Mark::rect(stripe, stripe_color));

        let mut anchor = rect.min + vec2(INDENT, PADDING + LINE_HEIGHT / 2.0) * scale;
        self.draw_heading(frame, anchor, rect.max.x, labels);
        for line in &self.lines {
            anchor += Vec2::Y * LINE_HEIGHT * scale;
            self.draw_line(frame, line, anchor, marks, labels);
        }
        anchor += Vec2::Y * LINE_HEIGHT * scale;
        let font = frame.font(ATTRIBUTES_SIZE, Weight::Regular);
        let attributes = self.attributes.as_str();
        labels.push(frame.label(attributes, anchor, Align::Left, font, theme.muted_ink).into());
    }

    /// The stream's name at the left, and the time at the right.
    fn draw_heading(&self, frame: &Frame, anchor: Vec2, right: f32, labels: &mut Vec<Mark>) {
        let theme = frame.theme;
        let time = frame.label(
            self.entry.time.as_str(),
            vec2(right, anchor.y),
            Align::Right,
            frame.font(12.5, Weight::Regular),
            theme.muted_ink,
        );
        let font = frame.font(13.5, Weight::Bold);
        let max_width = time.rect.min.x - anchor.x - 8.0 * frame.scale;
        let stream = frame.truncate_to_width(&self.entry.stream, font, max_width);
        let color = self.entry.side.map_or(theme.ink, |side| theme.pair_ink[side]);
        labels.push(frame.label(stream, anchor, Align::Left, font, color).into());
        labels.push(time.into());
    }

    /// One line of the text, with a background behind its highlighted words.
    fn draw_line(
        &self,
        frame: &Frame,
        line: &Range<usize>,
        anchor: Vec2,
        marks: &mut Vec<Mark>,
        labels: &mut Vec<Mark>,
    ) {
        let scale = frame.scale;
        let font = frame.font(TEXT_SIZE, Weight::Regular);
        let text = &self.entry.text[line.clone()];
        let is_on_line = |range: &&Range<usize>| range.start < line.end && line.start < range.end;
        for highlight in self.entry.highlights.iter().filter(is_on_line) {
            let in_line = highlight.start.saturating_sub(line.start)..highlight.end - line.start;
            let span_em = frame.measure.span_em(text, font.weight, in_line);
            let [left, right] = span_em.map(|em| anchor.x + em * font.size_px);
            let top = anchor.y - 9.0 * scale;
            let bottom = anchor.y + 9.0 * scale;
            let background = Rect::new(left - scale, top, right + scale, bottom);
            marks.push(Mark::rect(background, frame.theme.text_highlight));
        }
        labels.push(frame.label(text, anchor, Align::Left, font, frame.theme.ink).into());
    }
}
