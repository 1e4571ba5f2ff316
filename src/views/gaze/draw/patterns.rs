//! The list of shared patterns above the sequences, each as a chain of chevrons.

use glam::{Vec2, vec2};

use super::paint::{PaintContext, bordered};
use crate::scene::{Align, Label, Mark, Rect, Weight};
use crate::views::gaze::layout::sequences::{self, NAME_WIDTH, PATTERN_HEIGHT};

const MAX_CHEVRON_PITCH: f32 = 120.0;

/// Draws as many patterns as fit into `room`, and frames the `chosen` one.
pub fn draw(paint: &PaintContext, room: Rect, chosen: usize, marks: &mut Vec<Mark>) {
    let theme = paint.frame.theme;
    let scale = paint.frame.scale;
    let patterns = paint.roster.patterns();
    let Some(max_length) = patterns.iter().map(|pattern| pattern.areas.len()).max() else {
        let text = "No sequence of three areas is shared.";
        let anchor = room.min + Vec2::Y * PATTERN_HEIGHT * scale / 2.0;
        marks.push(paint.muted(text, anchor, Align::Left, 13.0, room.width()).into());
        return;
    };

    let mut labels = Vec::new();
    for (index, pattern) in patterns.iter().enumerate() {
        let line = sequences::pattern_rect(room, index, scale);
        if line.max.y > room.max.y {
            break;
        }
        if index == chosen {
            marks.push(bordered(line, 5.0 * scale, theme.tint, theme.ink, scale));
        }
        let y = line.centre().y;
        let left = line.min.x + NAME_WIDTH * scale;
        let support = format!("{} of {}", pattern.support, paint.roster.members.len());
        let anchor = vec2(left - 8.0 * scale, y);
        labels.push(paint.bold(&support, anchor, Align::Right, 12.5, (NAME_WIDTH - 10.0) * scale));

        let pitch = ((line.max.x - left) / max_length as f32).min(MAX_CHEVRON_PITCH * scale);
        for (&area, step) in pattern.areas.iter().zip(0_u8..) {
            let start = vec2(left + f32::from(step) * pitch, y);
            labels.push(draw_chevron(paint, area, start, pitch, marks));
        }
    }
    marks.extend(labels.into_iter().map(Mark::from));
}

/// Draws one step of a pattern, pointing to the next, and returns its label. `start` is its left
/// end, at half height.
fn draw_chevron(
    paint: &PaintContext,
    area: u16,
    start: Vec2,
    pitch: f32,
    marks: &mut Vec<Mark>,
) -> Label {
    let frame = paint.frame;
    let color = paint.area_color(area);
    let half_height = 10.0 * frame.scale;
    let tip_length = 6.0 * frame.scale;
    let left = start.x;
    let right = left + pitch - 3.0 * frame.scale - tip_length;
    // The upper and the lower half are parallelograms, which overlap by a pixel to hide the seam.
    for edge in [-half_height, half_height] {
        let edge_y = start.y + edge;
        let middle_y = start.y - edge.signum() * 0.5;
        let corners = [
            vec2(left, edge_y),
            vec2(right, edge_y),
            vec2(right + tip_length, middle_y),
            vec2(left + tip_length, middle_y),
        ];
        marks.push(Mark::filled_quad(corners, color));
    }
    let font = frame.font(12.0, Weight::Regular);
    let text = frame.truncate_to_width(
        &paint.study().area(area).label,
        font,
        right - left - 2.0 * tip_length,
    );
    let centre = vec2(left.midpoint(right + tip_length), start.y);
    frame.label(text, centre, Align::Centre, font, color.contrasting_text_color())
}
