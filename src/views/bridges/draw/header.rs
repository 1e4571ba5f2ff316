//! Draws what explains a river: its name, which side is whose, the scale of its banks, and the
//! reason if it is empty.

use glam::{Vec2, vec2};

use super::banks::BASELINE_INSET;
use crate::scene::{Align, Color, Font, Frame, Interval, Label, Mark, Rect, Weight};
use crate::views::bridges::layout::frame_state::FrameState;
use crate::views::bridges::layout::levels::Level;
use crate::views::bridges::layout::plot::Plot;
use crate::views::bridges::layout::river::RiverLayout;
use crate::views::bridges::model::MAIN_RIVER;
use crate::views::bridges::read::streams::{LEFT, RIGHT};
use crate::views::bridges::settings::Flow;
use crate::wording::format_compact;

/// Where time runs down, the header has three lines. These are their heights above it, in points.
const FIRST_LINE: f32 = 13.0;
const SECOND_LINE: f32 = 29.0;
const RIVER_NAME_LINE: f32 = 50.0;

/// By side: the alignment of text that runs towards the middle of the river, and away from it.
const RUNS_INWARD: [Align; 2] = [Align::Left, Align::Right];
const RUNS_OUTWARD: [Align; 2] = [Align::Right, Align::Left];

pub fn draw_header(frame: &Frame, state: &FrameState, river: &RiverLayout, marks: &mut Vec<Mark>) {
    let plot = &river.plot;
    let mut header = Header { frame, state, plot, labels: Vec::new() };
    if state.model().rivers.len() > 1 {
        header.write_river_name(&river.data().name(state.model()));
    }
    let stream_names = header.stream_names();
    for side in [LEFT, RIGHT].into_iter().filter(|&side| plot.has_bank(side)) {
        if river.index == MAIN_RIVER
            && let Some(name) = &stream_names[side]
        {
            header.write_stream_name(side, name);
        }
        for level in state.bank_levels.iter().filter(|level| level.text_opacity() > 0.0) {
            if let Some(max_volume) = river.banks.max_volume(level) {
                header.draw_bank_scale(side, level, max_volume.target(), marks);
            }
        }
    }
    marks.extend(header.labels.into_iter().map(Mark::from));
    if state.across.length() < 1.0 {
        draw_scrollbar(frame, plot, state.across, marks);
    }
    if let Some(reason) = &river.data().empty_reason {
        draw_notice(frame, reason, plot.screen_rect(), marks);
    }
}

/// Collects the header's labels, leaving out any that would overlap an earlier one.
struct Header<'a> {
    frame: &'a Frame<'a>,
    state: &'a FrameState,
    plot: &'a Plot,
    labels: Vec<Label>,
}

/// Where a label goes on screen.
struct TextSlot {
    anchor: Vec2,
    align: Align,
    max_width: f32,
}

impl Header<'_> {
    /// A slot on one of the lines above a river that runs down.
    fn above(&self, across: f32, line: f32, align: Align, max_width: f32) -> TextSlot {
        let anchor = vec2(across, self.plot.rect.min.y - line * self.frame.scale);
        TextSlot { anchor, align, max_width }
    }

    /// A slot in the column of text before a river that runs right.
    fn before(&self, across: f32) -> TextSlot {
        let scale = self.frame.scale;
        TextSlot {
            anchor: vec2(self.plot.rect.min.y - 10.0 * scale, across),
            align: Align::Right,
            max_width: self.plot.header_length() - 12.0 * scale,
        }
    }

    /// Writes the first variant that fits, or else the last one truncated.
    fn write(&mut self, variants: &[impl AsRef<str>], slot: TextSlot, font: Font, color: Color) {
        let frame = self.frame;
        let fitting =
            variants.iter().find(|text| frame.text_width(text.as_ref(), font) <= slot.max_width);
        let text = fitting.or(variants.last()).map_or("", AsRef::as_ref);
        let text = frame.truncate_to_width(text, font, slot.max_width);
        let label = frame.label(text, slot.anchor, slot.align, font, color);
        if !self.labels.iter().any(|other| other.rect.overlaps(label.rect)) {
            self.labels.push(label);
        }
    }

    fn write_river_name(&mut self, name: &str) {
        let rect = self.plot.rect;
        let slot = match self.plot.flow {
            Flow::Down => self.above(rect.centre().x, RIVER_NAME_LINE, Align::Centre, rect.width()),
            Flow::Right => self.before(rect.centre().x),
        };
        self.write(&[name], slot, self.frame.font(16.0, Weight::Bold), self.frame.theme.ink);
    }

    fn stream_name_font(&self) -> Font {
        self.frame.font(14.0, Weight::Bold)
    }

    fn stream_name_slot(&self, side: usize) -> TextSlot {
        let across = self.plot.bridge_end(side);
        match self.plot.flow {
            Flow::Down => {
                self.above(across, FIRST_LINE, RUNS_INWARD[side], self.plot.bridge_length() * 0.48)
            }
            Flow::Right => self.before(across),
        }
    }

    /// "More from A" and "More from B" if both fit, or else the bare names. None for a stream that
    /// has no name, and where the bridges are too short. A single stream has its order explained.
    fn stream_names(&self) -> [Option<String>; 2] {
        let Self { frame, state, plot, .. } = *self;
        let has_room = plot.flow == Flow::Right || plot.bridge_length() >= 300.0 * frame.scale;
        if !state.has_right_bank() {
            let has_blocks = state.model().items.len() > 0;
            return [(has_room && has_blocks).then(|| "More common".into()), None];
        }
        let names = [LEFT, RIGHT].map(|side| state.peers.stream_name(&state.shared_scale, side));
        let max_width = self.stream_name_slot(LEFT).max_width;
        let fits_long_form = names.iter().all(|name| {
            frame.text_width(&format!("← More from {name}"), self.stream_name_font()) <= max_width
        });
        names.map(|name| {
            if name.is_empty() || !has_room {
                None
            } else if fits_long_form {
                Some(format!("More from {name}"))
            } else {
                Some(name)
            }
        })
    }

    /// With an arrow towards its bank.
    fn write_stream_name(&mut self, side: usize, name: &str) {
        let text = match (self.plot.flow, side) {
            (Flow::Down, LEFT) => format!("← {name}"),
            (Flow::Down, _) => format!("{name} →"),
            (Flow::Right, LEFT) => format!("↑ {name}"),
            (Flow::Right, _) => format!("↓ {name}"),
        };
        let color = self.frame.theme.pair_ink[side];
        self.write(&[text], self.stream_name_slot(side), self.stream_name_font(), color);
    }

    /// A bracket over the bank's width, with the volumes at its ends and their unit.
    fn draw_bank_scale(
        &mut self,
        side: usize,
        level: &Level,
        max_volume: f64,
        marks: &mut Vec<Mark>,
    ) {
        let Self { frame, state, plot, .. } = *self;
        let font = frame.font(12.0, Weight::Regular);
        let color = frame.theme.muted_ink.faded(level.text_opacity());
        let zero = plot.inward(side, BASELINE_INSET);
        let full = plot.inward(side, BASELINE_INSET + plot.bank_widths[side]);
        let bracket = [(zero, 0.0), (zero, 4.0), (full, 4.0), (full, 0.0)]
            .map(|(across, up)| plot.screen_point(across, plot.rect.min.y - up * frame.scale));
        marks.push(Mark::line(bracket, frame.scale.max(1.0), color.faded(0.7)));

        let max = format_compact(max_volume);
        let per_bin = state.model().bank_rate(level.bins.unit);
        let records_per_bin = format!("{} {per_bin}", state.model().volume_unit());
        let max_unit_width = plot.rect.width() / 2.2;
        match plot.flow {
            Flow::Down if plot.bank_widths[side] >= 50.0 * frame.scale => {
                let max_slot =
                    self.above(full, FIRST_LINE, RUNS_OUTWARD[side], plot.bank_widths[side]);
                let zero_slot =
                    self.above(zero, FIRST_LINE, RUNS_INWARD[side], plot.bank_widths[side]);
                let unit_slot = self.above(zero, SECOND_LINE, RUNS_INWARD[side], max_unit_width);
                self.write(&[max], max_slot, font, color);
                self.write(&["0"], zero_slot, font, color);
                self.write(&[records_per_bin, per_bin], unit_slot, font, color);
            }
            Flow::Down => {
                let slot = self.above(zero, FIRST_LINE, RUNS_INWARD[side], max_unit_width);
                self.write(&[format!("0–{max} {per_bin}"), format!("0–{max}")], slot, font, color);
            }
            Flow::Right => {
                let variants = [format!("{max} {records_per_bin}"), format!("{max} {per_bin}")];
                self.write(&variants, self.before(full), font, color);
                self.write(&["0"], self.before(zero), font, color);
            }
        }
    }
}

/// Shows where the visible part lies on the whole length of a bridge. It fades in with the zoom.
fn draw_scrollbar(frame: &Frame, plot: &Plot, across: Interval, marks: &mut Vec<Mark>) {
    let scale = frame.scale;
    let top = plot.rect.min.y;
    let opacity = ((1.0 - across.length()) * 10.0).min(1.0) as f32;
    let x_at = |fraction: f64| plot.bridge_end(LEFT) + plot.bridge_length() * fraction as f32;
    for (part, color) in [(Interval::UNIT, frame.theme.tint), (across, frame.theme.ink)] {
        let rect = Rect::from_corners(
            plot.screen_point(x_at(part.start), top - 3.0 * scale),
            plot.screen_point(x_at(part.end), top + scale),
        );
        marks.push(Mark::rounded_rect(rect, 2.0 * scale, color.faded(opacity)));
    }
}

/// A few lines on a card in the middle of `area`.
fn draw_notice(frame: &Frame, text: &str, area: Rect, marks: &mut Vec<Mark>) {
    let font = frame.font(16.0, Weight::Regular);
    let padding = 16.0 * frame.scale;
    let max_width = (area.width() * 0.7).min(560.0 * frame.scale);
    let ranges = frame.wrap_lines(text, font, max_width);
    let lines: Vec<&str> = ranges.into_iter().map(|range| text[range].trim_end()).collect();
    let width = lines.iter().map(|line| frame.text_width(line, font)).fold(0.0, f32::max);
    let pitch = 1.2 * font.line_height();
    let size = vec2(width, pitch * lines.len() as f32) + 2.0 * padding;
    let card = Rect::from_centre_size(area.centre(), size);
    marks.extend(Mark::card(frame, card, 1.0));
    for (line, index) in lines.into_iter().zip(0_u16..) {
        let y = card.min.y + padding + pitch * (f32::from(index) + 0.5);
        let anchor = vec2(card.centre().x, y);
        marks.push(frame.label(line, anchor, Align::Centre, font, frame.theme.ink).into());
    }
}
