//! A list of records. Only the entries on screen are worded and measured, so its length is free.
//!
//! egui scrolls in single precision, which cannot place a millionth row, so this keeps its own
//! position: an entry, and how far down that entry the top of the list lies.

use std::ops::Range;
use std::sync::Arc;

use egui::{Role, Sense, Ui, WidgetInfo};
use glam::{Vec2, vec2};

use super::paint::{self, rect_px};
use crate::analysis::{Entries, Entry};
use crate::scene::{Align, Frame, Mark, Rect, Weight};
use crate::util::Map;

const TEXT_POINTS: f32 = 14.5;
const LINE: f32 = 20.0;
const PADDING: f32 = 8.0;
const INDENT: f32 = 12.0;
const SCROLLBAR: f32 = 14.0;
const MOST_LINES: usize = 12;

pub struct List {
    listing: Arc<dyn Entries>,
    first: usize,
    /// In pixels.
    offset: f32,
    /// The width and the scale that `cards` were made for.
    made_for: (f32, f32),
    cards: Map<usize, Card>,
}

struct Card {
    entry: Entry,
    /// As ranges of the entry's text.
    lines: Vec<Range<usize>>,
    attributes: String,
    height: f32,
}

impl List {
    /// The list in `slot`, begun afresh if it was of other entries.
    pub fn of(slot: &mut Option<Self>, listing: Arc<dyn Entries>) -> &mut Self {
        slot.take_if(|list| !Arc::ptr_eq(&list.listing, &listing));
        slot.get_or_insert_with(|| Self {
            listing,
            first: 0,
            offset: 0.0,
            made_for: (0.0, 0.0),
            cards: Map::default(),
        })
    }

    pub fn show(&mut self, ui: &mut Ui, frame: &Frame) {
        if self.listing.len() == 0 {
            return;
        }
        let (whole, response) =
            ui.allocate_exact_size(ui.available_size().max(egui::Vec2::splat(40.0)), Sense::drag());
        response.widget_info(|| WidgetInfo::labeled(Role::List, true, "Records"));
        let (rect, track) = whole.split_left_right_at_x(whole.right() - SCROLLBAR);
        let (area, s, count) = (rect_px(rect, frame.scale), frame.scale, self.listing.len());
        let made_for = (area.width().round(), s);
        if std::mem::replace(&mut self.made_for, made_for) != made_for {
            self.cards.clear();
        }

        let bar = ui.interact(track, response.id.with("scrollbar"), Sense::click_and_drag());
        bar.widget_info(|| WidgetInfo::labeled(Role::ScrollBar, true, "Place in the records"));
        let thumb_length = (track.height() * 8.0 / count as f32).min(track.height()).max(30.0);
        let travel = (track.height() - thumb_length).max(1.0);
        if let Some(at) = bar.interact_pointer_pos() {
            let fraction = ((at.y - track.top() - thumb_length / 2.0) / travel).clamp(0.0, 1.0);
            (self.first, self.offset) = ((f64::from(fraction) * (count - 1) as f64) as usize, 0.0);
        }
        let pages = |input: &egui::InputState| {
            input.num_presses(egui::Key::PageUp) as f32
                - input.num_presses(egui::Key::PageDown) as f32
        };
        let wheel = if (response.has_focus() || bar.has_focus()) && ui.input(pages) != 0.0 {
            0.8 * rect.height() * ui.input(pages)
        } else if ui.rect_contains_pointer(whole) {
            ui.input(|input| input.smooth_scroll_delta.y)
        } else {
            0.0
        };
        let pages = ui.input(|input| {
            input.num_presses(egui::Key::PageDown) as f32
                - input.num_presses(egui::Key::PageUp) as f32
        });
        self.scroll(
            frame,
            0.9 * pages * area.height() - (wheel + response.drag_delta().y) * s,
            area.height(),
        );

        let (mut marks, mut labels) = (Vec::new(), Vec::new());
        let (mut index, mut top) = (self.first, area.min.y - self.offset);
        while index < count && top < area.max.y {
            let card = self.card(frame, index);
            card.draw(
                frame,
                Rect::new(area.min.x, top, area.max.x, top + card.height),
                &mut marks,
                &mut labels,
            );
            (index, top) = (index + 1, top + card.height);
        }
        let shown = self.first..index;
        self.cards
            .retain(|index, _| (shown.start.saturating_sub(20)..shown.end + 20).contains(index));
        marks.extend(labels);
        paint::add(ui, rect, marks);
        if shown.len() < count || top > area.max.y + 1.0 || self.offset > 0.0 {
            let along = self.first as f32 / (count - shown.len()).max(1) as f32;
            let thumb = egui::Rect::from_min_size(
                track.min + egui::vec2(6.0, travel * along.min(1.0)),
                egui::vec2(7.0, thumb_length),
            );
            ui.painter().rect_filled(
                thumb,
                3.0,
                paint::to_egui(if bar.hovered() || bar.dragged() {
                    frame.theme.muted_ink
                } else {
                    frame.theme.rule
                }),
            );
        }
    }

    fn scroll(&mut self, frame: &Frame, by: f32, height: f32) {
        self.offset += by;
        while self.first + 1 < self.listing.len()
            && self.offset >= self.card(frame, self.first).height
        {
            self.offset -= self.card(frame, self.first).height;
            self.first += 1;
        }
        // The end of the list stops at the foot of the panel.
        let (mut index, mut filled) = (self.first, -self.offset);
        while index < self.listing.len() && filled < height {
            filled += self.card(frame, index).height;
            index += 1;
        }
        self.offset -= (height - filled).max(0.0);
        while self.offset < 0.0 && self.first > 0 {
            self.first -= 1;
            self.offset += self.card(frame, self.first).height;
        }
        self.offset = self.offset.max(0.0);
    }

    fn card(&mut self, frame: &Frame, index: usize) -> &Card {
        let (listing, room) = (&self.listing, self.made_for.0 - INDENT * frame.scale);
        self.cards.entry(index).or_insert_with(|| {
            let entry = listing.entry(index);
            let mut lines =
                frame.wrapped(&entry.text, frame.font(TEXT_POINTS, Weight::Regular), room);
            // Of a long text, the lines around the first mark are the ones to show.
            let marked = entry
                .marks
                .first()
                .map_or(0, |mark| lines.partition_point(|line| line.end <= mark.start));
            lines.drain(..(marked + 3).min(lines.len()).saturating_sub(MOST_LINES));
            lines.truncate(MOST_LINES);
            let attributes =
                frame.fitted(&entry.attributes, frame.font(12.0, Weight::Regular), room);
            let rows = 1 + lines.len() + usize::from(!attributes.is_empty());
            Card {
                entry,
                lines,
                attributes,
                height: ((rows as f32 * LINE + 2.0 * PADDING) * frame.scale).round(),
            }
        })
    }
}

impl Card {
    fn draw(&self, frame: &Frame, rect: Rect, marks: &mut Vec<Mark>, labels: &mut Vec<Mark>) {
        let (theme, s, entry) = (frame.theme, frame.scale, &self.entry);
        let stripe = Rect::new(
            rect.min.x,
            rect.min.y + PADDING * s,
            rect.min.x + 4.0 * s,
            rect.max.y - PADDING * s,
        );
        marks.push(Mark::rect(stripe, entry.side.map_or(theme.rule, |side| theme.pair_fill[side])));
        let mut at = rect.min + vec2(INDENT, PADDING + LINE / 2.0) * s;
        let time = frame.label(
            entry.time.as_str(),
            vec2(rect.max.x, at.y),
            Align::Right,
            frame.font(12.5, Weight::Regular),
            theme.muted_ink,
        );
        let strong = frame.font(13.5, Weight::Bold);
        let stream = frame.fitted(&entry.stream, strong, time.rect.min.x - at.x - 8.0 * s);
        labels.extend(
            [
                frame.label(
                    stream,
                    at,
                    Align::Left,
                    strong,
                    entry.side.map_or(theme.ink, |side| theme.pair_ink[side]),
                ),
                time,
            ]
            .map(Mark::from),
        );
        let font = frame.font(TEXT_POINTS, Weight::Regular);
        for line in &self.lines {
            at += Vec2::Y * LINE * s;
            let text = &entry.text[line.clone()];
            for mark in
                entry.marks.iter().filter(|mark| mark.start < line.end && line.start < mark.end)
            {
                let within = mark.start.saturating_sub(line.start)..mark.end - line.start;
                let [from, to] = frame
                    .measure
                    .span_em(text, font.weight, within)
                    .map(|em| at.x + em * font.size_px);
                marks.push(Mark::rect(
                    Rect::new(from - s, at.y - 9.0 * s, to + s, at.y + 9.0 * s),
                    theme.marker,
                ));
            }
            labels.push(frame.label(text, at, Align::Left, font, theme.ink).into());
        }
        let at = at + Vec2::Y * LINE * s;
        labels.push(
            frame
                .label(
                    self.attributes.as_str(),
                    at,
                    Align::Left,
                    frame.font(12.0, Weight::Regular),
                    theme.muted_ink,
                )
                .into(),
        );
    }
}
