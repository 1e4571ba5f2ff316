//! Sets a cloud's words in centred lines, each sized by its number of posts.

use glam::{Vec2, vec2};

use crate::scene::{Align, Frame, Label, Rect, Weight};
use crate::views::topics::model::cloud::WordCount;
use crate::wording::match_key;

/// In points.
const MIN_SIZE: f32 = 12.0;
const MAX_SIZE: f32 = 32.0;
const WORD_GAP: f32 = 11.0;
/// Each attempt that does not fit drops this many of the rarest words.
const WORDS_DROPPED_PER_ATTEMPT: usize = 3;

pub struct PlacedWord {
    pub label: Label,
    pub post_count: u64,
}

type Line = Vec<PlacedWord>;

/// Places as many words as fit in `area`. `words` has the commonest first.
pub fn place_words(frame: &Frame, words: &[WordCount], area: Rect) -> Vec<PlacedWord> {
    let attempt = |count: usize| centre_lines(wrap(frame, &words[..count], area.width())?, area);
    (1..=words.len()).rev().step_by(WORDS_DROPPED_PER_ATTEMPT).find_map(attempt).unwrap_or_default()
}

/// Breaks the words into lines that each start at the origin. None if a word is too wide. They go
/// in alphabetical order, so that a word lies in about the same part of every cloud.
fn wrap(frame: &Frame, words: &[WordCount], max_width: f32) -> Option<Vec<Line>> {
    let max_count = words[0].post_count as f32;
    let mut words = words.to_vec();
    words.sort_by_cached_key(|word| match_key(&word.word));
    let mut lines: Vec<Line> = Vec::new();
    // Infinite, so that the first word starts a line.
    let mut left = f32::INFINITY;
    for WordCount { word, post_count } in words {
        let emphasis = (post_count as f32 / max_count).sqrt();
        let weight = if emphasis > 0.6 { Weight::Bold } else { Weight::Regular };
        let font = frame.font((MAX_SIZE * emphasis).max(MIN_SIZE).round(), weight);
        let color = frame.theme.muted_ink.mix(frame.theme.ink, emphasis);
        if left + frame.text_width(&word, font) > max_width {
            lines.push(Line::new());
            left = 0.0;
        }
        let label = frame.label(word, Vec2::X * left, Align::Left, font, color);
        if label.rect.width() > max_width {
            return None;
        }
        left = label.rect.max.x + WORD_GAP * frame.scale;
        lines.last_mut()?.push(PlacedWord { label, post_count });
    }
    Some(lines)
}

/// Stacks the lines in the middle of `area`. None if they are too tall.
fn centre_lines(lines: Vec<Line>, area: Rect) -> Option<Vec<PlacedWord>> {
    let spare_height = area.height() - lines.iter().map(line_height).sum::<f32>();
    if spare_height < 0.0 {
        return None;
    }
    let mut placed = Vec::new();
    let mut top = area.min.y + spare_height / 2.0;
    for line in lines {
        let height = line_height(&line);
        let width = line.last()?.label.rect.max.x;
        let offset = vec2(area.centre().x - width / 2.0, top + height / 2.0);
        for mut word in line {
            word.label.rect = word.label.rect.moved(offset);
            placed.push(word);
        }
        top += height;
    }
    Some(placed)
}

fn line_height(line: &Line) -> f32 {
    line.iter().map(|word| word.label.rect.height()).fold(0.0, f32::max)
}
