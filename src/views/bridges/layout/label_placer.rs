//! Finds a font and a position for each label in one row of blocks.
//!
//! A label that fits sits in the middle of its block. One that is too wide moves off the centre
//! line and is tied to its block by a leader line. If there is no room for that, it is truncated.

use std::sync::Arc;

use glam::{Vec2, vec2};

use super::block_labels::LabelRequest;
use super::block_row::Span;
use super::footprint::Footprint;
use super::plot::Plot;
use crate::scene::{Font, Frame, Rect, Weight};
use crate::views::bridges::settings::Flow;

// Sizes are in points.
struct FontSize {
    points: f32,
    min_block_width: f32,
    /// As a multiple of `points`.
    min_block_height: f32,
}

/// Tried in this order, and then `SMALL_FONT`.
const FONT_SIZES: [FontSize; 3] = [
    FontSize { points: 21.0, min_block_width: 210.0, min_block_height: 2.6 },
    FontSize { points: 17.0, min_block_width: 120.0, min_block_height: 2.6 },
    FontSize { points: 14.0, min_block_width: 0.0, min_block_height: 1.2 },
];
const SMALL_FONT: f32 = 12.0;
/// The last resort, in a thin row or a narrow block.
const TINY_FONT: f32 = 10.5;
const LINE_PITCH: f32 = 18.0;
/// The lines to try, from the centre line outwards.
const LINES: [i8; 5] = [0, 1, -1, 2, -2];
const PADDING: f32 = 3.0;
/// A leader line could not tell a narrower block from its neighbours.
pub const MIN_LABELLED_WIDTH: f32 = 9.0;
/// The dot where a leader line meets its block.
const DOT_SIZE: f32 = 4.0;

/// How a label is set, relative to its block.
pub struct Placement {
    pub text: Arc<str>,
    pub font: Font,
    width: f32,
    /// 0 is the centre line.
    pub line: i8,
}

pub struct Leader {
    /// From the label to the block.
    pub line: [Vec2; 2],
    pub dot: Rect,
}

/// A label's text as it was last truncated.
pub struct Truncation {
    max_width: f32,
    text: Arc<str>,
}

/// Hands out the free space of one row, first come, first served.
pub struct Placer<'a> {
    frame: &'a Frame<'a>,
    plot: &'a Plot,
    footprint: &'a Footprint,
    /// By how many lines the centre line is raised, to make room for a second one in a thin row.
    pub raise: f32,
    taken: Vec<Rect>,
}

impl<'a> Placer<'a> {
    pub fn new(frame: &'a Frame<'a>, plot: &'a Plot, footprint: &'a Footprint) -> Self {
        Self { frame, plot, footprint, raise: 0.0, taken: Vec::new() }
    }

    pub fn release_all(&mut self) {
        self.taken.clear();
    }

    /// Where each label should be. Sets `raise` to what that needs.
    pub fn plan(&mut self, requests: &mut [LabelRequest]) -> Vec<Option<Placement>> {
        let mut placements: Vec<Option<Placement>> =
            requests.iter_mut().map(|request| self.fit_inside(request)).collect();
        let has_overflow = requests
            .iter()
            .zip(&placements)
            .any(|(request, placement)| !request.is_leaving && placement.is_none());
        let line_count = self.footprint.thickness() / (LINE_PITCH * self.frame.scale);
        let has_two_lines = self.plot.flow == Flow::Down && (2.0..3.0).contains(&line_count);
        self.raise = if has_overflow && has_two_lines { 0.5 } else { 0.0 };

        for (request, placement) in requests.iter().zip(&mut placements) {
            placement.take_if(|placement| self.claim(request.slot, placement).is_none());
        }
        for (request, placement) in requests.iter_mut().zip(&mut placements) {
            if placement.is_none() && !request.is_leaving {
                *placement = self.claim_any_line(request).or_else(|| self.claim_truncated(request));
            }
        }
        placements
    }

    /// On screen.
    fn block_size(&self, slot: Span) -> Vec2 {
        let length = slot.width() * self.plot.bridge_length();
        self.plot.flow.orient(vec2(length, self.footprint.thickness()))
    }

    fn placement(&self, request: &mut LabelRequest, points: f32, line: i8) -> Placement {
        let font = self.frame.font(points, Weight::Regular);
        let width = request.state.width_em(self.frame, request.text) * font.size_px;
        Placement { text: request.text.clone(), font, width, line }
    }

    /// The whole label inside its block, in the largest font that the block allows.
    fn fit_inside(&self, request: &mut LabelRequest) -> Option<Placement> {
        let size = self.block_size(request.slot);
        let scale = self.frame.scale;
        let min_height = self.frame.font(SMALL_FONT, Weight::Regular).line_height();
        if request.is_leaving || size.y < min_height {
            return None;
        }
        // The font follows the block's count, which sets its height where time runs right.
        let prominence = match self.plot.flow {
            Flow::Down => size.x,
            Flow::Right => size.y * 2.5,
        };
        let allowed = FONT_SIZES.iter().filter(|font| {
            prominence >= font.min_block_width * scale
                && size.y >= font.min_block_height * font.points * scale
        });
        allowed
            .map(|font| font.points)
            .chain([SMALL_FONT])
            .map(|points| self.placement(request, points, 0))
            .find(|placement| placement.width + 2.5 * PADDING * scale <= size.x)
    }

    /// The whole label on the first line where it finds room.
    fn claim_any_line(&mut self, request: &mut LabelRequest) -> Option<Placement> {
        let block_width = self.block_size(request.slot).x;
        let scale = self.frame.scale;
        if self.plot.flow != Flow::Down || block_width < MIN_LABELLED_WIDTH * scale {
            return None;
        }
        for line in LINES {
            let placement = self.placement(request, SMALL_FONT, line);
            // The centre line has no leader, so there the label must lie on its block.
            let is_allowed = line != 0 || placement.width <= block_width - 1.5 * PADDING * scale;
            if is_allowed && self.claim(request.slot, &placement).is_some() {
                return Some(placement);
            }
        }
        None
    }

    /// As much of the label as fits its block.
    fn claim_truncated(&mut self, request: &mut LabelRequest) -> Option<Placement> {
        let frame = self.frame;
        let size = self.block_size(request.slot);
        let font = frame.font(TINY_FONT, Weight::Regular);
        // The width goes in steps, so that a moving block is not truncated anew in every frame.
        let step = 3.0 * frame.scale;
        let max_width = ((size.x - 1.5 * PADDING * frame.scale) / step).floor() * step;
        if max_width < 2.0 * font.size_px || size.y < font.line_height() {
            return None;
        }
        let cached = &mut request.state.truncation;
        cached.take_if(|truncation| truncation.max_width != max_width);
        let Truncation { text, .. } = cached.get_or_insert_with(|| Truncation {
            max_width,
            text: truncate(frame, request.text, font, max_width).into(),
        });
        let width = frame.text_width(text, font);
        let placement = Placement { text: text.clone(), font, width, line: 0 };
        self.claim(request.slot, &placement)?;
        Some(placement)
    }

    /// The screen point in the middle of a block, on one line.
    fn centre(&self, slot: Span, line: i8) -> Vec2 {
        let middle = (self.footprint.start + self.footprint.end) / 2.0;
        let along = middle + (f32::from(line) - self.raise) * LINE_PITCH * self.frame.scale;
        let across = self.footprint.across((slot.start + slot.end) / 2.0, along);
        self.plot.screen_point(across, along)
    }

    fn dot(&self, slot: Span) -> Rect {
        Rect::from_centre_size(self.centre(slot, 0), Vec2::splat(DOT_SIZE * self.frame.scale))
    }

    /// None on the centre line.
    pub fn leader(&self, slot: Span, line: i8, label: Rect) -> Option<Leader> {
        if line == 0 {
            return None;
        }
        let on_block = self.centre(slot, 0);
        let on_label = vec2(self.centre(slot, line).x, label.centre().y);
        let start = on_label.move_towards(on_block, 0.45 * label.height());
        Some(Leader { line: [start, on_block], dot: self.dot(slot) })
    }

    /// Takes the space for a label and its leader line, if that is free and inside the row.
    pub fn claim(&mut self, slot: Span, placement: &Placement) -> Option<Rect> {
        let Self { plot, footprint, frame, .. } = *self;
        let centre = self.centre(slot, placement.line);
        let along = plot.flow.orient(centre).y;
        let row = plot.flow.orient_rect(Rect::new(
            footprint.across(0.0, along),
            footprint.start,
            footprint.across(1.0, along),
            footprint.end,
        ));
        let centred =
            Rect::from_centre_size(centre, vec2(placement.width, placement.font.line_height()));
        let rect = centred.clamped_to(row.grown(vec2(-PADDING * frame.scale, 0.0)));
        // A label may slide sideways to stay inside, but must keep to its line.
        let is_inside =
            rect.size().cmple(row.size() + 0.01).all() && (rect.min.y - centred.min.y).abs() < 0.01;

        let padded = rect.grown(vec2(0.9 * PADDING * frame.scale, -0.01));
        let leader_bounds = (placement.line != 0).then(|| {
            let dot = self.dot(slot);
            Rect { min: dot.min.min(centre), max: dot.max.max(centre) }
        });
        let collides = |taken: &Rect| {
            taken.overlaps(padded) || leader_bounds.is_some_and(|leader| taken.overlaps(leader))
        };
        if !is_inside || self.taken.iter().any(collides) {
            return None;
        }
        self.taken.push(padded);
        if let Some(bounds) = leader_bounds {
            self.taken.push(bounds);
        }
        Some(rect)
    }
}

/// Of two words, as in a name, the second says more, so the first is cut to its initial.
fn truncate(frame: &Frame, text: &str, font: Font, max_width: f32) -> String {
    match text.split_once(' ') {
        Some((first, second))
            if !second.contains(' ') && frame.text_width(text, font) > max_width =>
        {
            frame.truncate_to_width(&format!("{first:.1}. {second}"), font, max_width)
        }
        _ => frame.truncate_to_width(text, font, max_width),
    }
}
