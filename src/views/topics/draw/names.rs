//! Places each topic's name inside its strip, as large as it fits, and repeats it along the strip.

use std::sync::Arc;

use glam::{Vec2, vec2};

use super::FrameState;
use super::threads::Thread;
use crate::scene::{Align, Frame, Label, Mark, Rect, Weight};
use crate::views::topics::layout::strips::Section;

/// In points: the sizes to try, and the least distance between two names of one strip.
const SIZES: [f32; 5] = [24.0, 19.0, 16.0, 13.5, 11.5];
const REPEAT_SPACING: f32 = 380.0;
/// Larger names are bold, and need a margin above and below.
const MAX_PLAIN_SIZE: f32 = 14.0;
/// A longer name is shortened.
const MAX_WIDTH_EM: f32 = 12.0;

/// The names stay inside `area`, and clear of `obstacles`.
pub fn draw(
    frame: &Frame,
    state: &FrameState,
    names: &[Arc<str>],
    area: Rect,
    obstacles: &[Rect],
    marks: &mut Vec<Mark>,
) {
    let scale = frame.scale;
    let strips = &state.strips;
    let mut placer = Placer { area, obstacles, scale, placed: Vec::new() };

    let clear_sections: Vec<Vec<Section>> = (0..names.len())
        .map(|topic| between_threads(&strips.sections[topic], topic, &state.threads))
        .collect();
    for points in SIZES {
        for (topic, name) in names.iter().enumerate() {
            let label = label_at_origin(frame, name, points);
            let height_factor = if points > MAX_PLAIN_SIZE { 1.25 } else { 0.95 };
            let size = vec2(label.rect.width() + 6.0 * scale, label.rect.height() * height_factor);
            for centre in fitting_centres(&strips.xs, &clear_sections[topic], size) {
                placer.try_place(topic, &label, centre);
            }
        }
    }

    // A strip that is too thin everywhere is named where it is thickest, on a paper background.
    for (topic, name) in names.iter().enumerate() {
        if placer.has_name(topic) {
            continue;
        }
        let label = label_at_origin(frame, name, SIZES[SIZES.len() - 1]);
        let any_height = vec2(12.0 * scale, f32::MIN);
        for centre in fitting_centres(&strips.xs, &strips.sections[topic], any_height) {
            if let Some(rect) = placer.try_place(topic, &label, centre) {
                let background = rect.grown(vec2(3.0 * scale, 0.0));
                marks.push(Mark::rounded_rect(
                    background,
                    3.0 * scale,
                    frame.theme.paper.faded(0.8),
                ));
                break;
            }
        }
    }
    marks.extend(placer.placed.into_iter().map(|name| Mark::from(name.label)));
}

fn label_at_origin(frame: &Frame, name: &str, points: f32) -> Label {
    let weight = if points > MAX_PLAIN_SIZE { Weight::Bold } else { Weight::Regular };
    let font = frame.font(points, weight);
    let text = frame.truncate_to_width(name, font, MAX_WIDTH_EM * font.size_px);
    frame.label(text, Vec2::ZERO, Align::Centre, font, frame.theme.ink)
}

/// Accepts names one at a time, where they collide with nothing.
struct Placer<'a> {
    area: Rect,
    obstacles: &'a [Rect],
    scale: f32,
    placed: Vec<PlacedName>,
}

struct PlacedName {
    topic: usize,
    label: Label,
}

impl Placer<'_> {
    fn has_name(&self, topic: usize) -> bool {
        self.placed.iter().any(|name| name.topic == topic)
    }

    /// Places a copy of a label that is centred at the origin, if there is room, and returns where.
    fn try_place(&mut self, topic: usize, label: &Label, centre: Vec2) -> Option<Rect> {
        let rect = label.rect.moved(centre);
        let is_free = rect.clamped_to(self.area) == rect
            && !self.obstacles.iter().any(|obstacle| obstacle.overlaps(rect))
            && self.placed.iter().all(|other| self.is_clear_of(other, topic, rect));
        if !is_free {
            return None;
        }
        self.placed.push(PlacedName { topic, label: Label { rect, ..label.clone() } });
        Some(rect)
    }

    fn is_clear_of(&self, other: &PlacedName, topic: usize, rect: Rect) -> bool {
        let other_rect = other.label.rect;
        if other_rect.grown(Vec2::splat(3.0 * self.scale)).overlaps(rect) {
            return false;
        }
        if other.topic != topic {
            return true;
        }
        // A smaller repeat must keep further away.
        let size_ratio = (other_rect.height() / rect.height()).max(1.0);
        (other_rect.centre().x - rect.centre().x).abs() > REPEAT_SPACING * self.scale * size_ratio
    }
}

/// A strip's sections, narrowed to the space between its upper and its lower threads.
fn between_threads(sections: &[Section], topic: usize, threads: &[Thread]) -> Vec<Section> {
    let mut narrowed = sections.to_vec();
    for thread in threads.iter().filter(|thread| thread.topic == topic) {
        for ((clear, whole), point) in narrowed.iter_mut().zip(sections).zip(&thread.points) {
            if point.width > 1.0 {
                if point.y < whole.middle() {
                    clear.top = clear.top.max(point.y + point.width / 2.0);
                } else {
                    clear.bottom = clear.bottom.min(point.y - point.width / 2.0);
                }
            }
        }
    }
    narrowed
}

/// The centres at which a box of this size fits inside a strip, the one with most room first.
fn fitting_centres(xs: &[f32], sections: &[Section], size: Vec2) -> Vec<Vec2> {
    let spacing = xs.get(1).map_or(1.0, |second| second - xs[0]).max(0.01);
    let length = (size.x / spacing) as usize + 2;
    let tops = sliding_max(sections.iter().map(|section| section.top).collect(), length);
    let negated_bottoms =
        sliding_max(sections.iter().map(|section| -section.bottom).collect(), length);
    let mut candidates = Vec::new();
    for first in (0..tops.len()).step_by(2) {
        let last = first + length - 1;
        let top = tops[first];
        let bottom = -negated_bottoms[first];
        let room = bottom - top;
        if room >= size.y && sections[first].presence.min(sections[last].presence) > 0.5 {
            candidates.push((room, vec2(xs[first].midpoint(xs[last]), top.midpoint(bottom))));
        }
    }
    candidates.sort_by(|(a, _), (b, _)| b.total_cmp(a));
    candidates.into_iter().map(|(_, centre)| centre).collect()
}

/// The maximum of every window of `length` values. Each pass doubles the length that is covered.
fn sliding_max(mut values: Vec<f32>, length: usize) -> Vec<f32> {
    let mut covered = 1;
    while covered < length && !values.is_empty() {
        let shift = covered.min(length - covered);
        let shifted = values.get(shift..).unwrap_or(&[]);
        values = values.iter().zip(shifted).map(|(&a, &b)| if a > b { a } else { b }).collect();
        covered += shift;
    }
    values
}

#[cfg(test)]
mod tests {
    proptest::proptest! {
        #[test]
        fn the_sliding_maximum_is_that_of_every_window(
            values in proptest::collection::vec(-9.0_f32..9.0, 0..30),
            length in 1_usize..35,
        ) {
            let max = |window: &[f32]| window.iter().copied().fold(f32::MIN, f32::max);
            let expected: Vec<f32> = values.windows(length).map(max).collect();
            proptest::prop_assert_eq!(super::sliding_max(values, length), expected);
        }
    }
}
