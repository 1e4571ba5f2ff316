//! What one group said on one topic: the cloud of its words, and the list of its posts.

use std::cmp::Reverse;
use std::ops::Range;
use std::sync::Arc;

use glam::{Vec2, vec2};

use super::colors;
use super::model::Model;
use super::settings::Cloud;
use crate::analysis::{Entries, Entry, ItemId};
use crate::input::Row;
use crate::input::times::Time;
use crate::scene::{Align, Frame, Label, Mark, Rect, Weight};
use crate::util::Map;
use crate::wording::{counted, fold};

pub const MOST_CLOUDS: usize = 3;
const MOST_WORDS: usize = 45;
/// In points.
const WORD_SIZES: Range<f32> = 12.0..32.0;

pub struct Conversation {
    model: Arc<Model>,
    pub cloud: Cloud,
    pub topic: usize,
    pub group: usize,
    pub period: Range<Time>,
    count: u64,
    /// With their numbers of posts, the commonest first.
    words: Vec<(Arc<str>, u64)>,
    word: Option<ItemId>,
    /// Those with the word, if one is chosen.
    listed: Vec<Row>,
}

/// Where a cloud was drawn.
pub struct Card {
    pub rect: Rect,
    pub close: Rect,
    pub words: Vec<(Arc<str>, u64, Rect)>,
}

impl Conversation {
    /// None if the data has no posts, or no longer has its topic or its group.
    pub fn gather(model: &Arc<Model>, cloud: &Cloud) -> Option<Self> {
        let posts = &model.posts;
        (!posts.table.is_reduced()).then_some(())?;
        let (topic, group) = (posts.topic(&cloud.topic)?, posts.leaders.group(&cloud.group)?);
        let [start, end] =
            cloud.period.each_ref().map(|time| posts.records.axis.parse("", time).ok());
        let period = start?..end?;
        let belongs = |&row: &Row| {
            posts.leaders.group_of(row) == Some(group)
                && posts.topics_of(row).any(|own| own == topic)
        };
        let mut listed: Vec<Row> = posts.within(&period).iter().copied().filter(belongs).collect();
        let (count, mut words, mut word) =
            (listed.iter().map(|&row| posts.records.weight(row)).sum(), Vec::new(), None);
        if let Some(items) = &posts.items {
            let mut counts: Map<ItemId, u64> = Map::default();
            for &row in &listed {
                items.of_row(row).iter().for_each(|&item| {
                    *counts.entry(item).or_default() += posts.records.weight(row)
                });
            }
            let commonest = crate::util::smallest_by_key(counts, MOST_WORDS, |&(item, count)| {
                (Reverse(count), item)
            });
            words.extend(
                commonest.into_iter().map(|(item, count)| (items.label(item).clone(), count)),
            );
            word = cloud.word.as_deref().and_then(|word| items.find(word));
            listed.retain(|&row| {
                cloud.word.is_none() || word.is_some_and(|word| items.of_row(row).contains(&word))
            });
        }
        Some(Self {
            model: model.clone(),
            cloud: cloud.clone(),
            topic,
            group,
            period,
            count,
            words,
            word,
            listed,
        })
    }

    pub fn title(&self) -> String {
        format!("{} on {}", self.cloud.group, self.cloud.topic)
    }

    pub fn dates(&self) -> String {
        self.model.bins.describe(&self.period)
    }

    /// The posts in the list, in words.
    pub fn listed_count(&self) -> String {
        counted(self.listed.iter().map(|&row| self.model.posts.records.weight(row)).sum(), "post")
    }

    pub fn draw(
        &self,
        frame: &Frame,
        rect: Rect,
        highlight: Option<&str>,
        marks: &mut Vec<Mark>,
    ) -> Card {
        let (theme, s) = (frame.theme, frame.scale);
        marks.extend(Mark::card(frame, rect, 1.0));
        let (color, bold) = (colors::group(theme, self.group), frame.font(14.0, Weight::Bold));
        let close = Rect::centred(
            vec2(rect.max.x - 18.0 * s, rect.min.y + 18.0 * s),
            Vec2::splat(30.0 * s),
        );
        let title = frame.label(
            frame.fitted(&self.title(), bold, 0.5 * rect.width()),
            rect.min + vec2(14.0, 18.0) * s,
            Align::Left,
            bold,
            color,
        );
        let (plain, left) = (frame.font(13.0, Weight::Regular), title.rect.max.x + 10.0 * s);
        let detail = frame.fitted(
            &format!("{}, {}", counted(self.count, "post"), self.dates()),
            plain,
            close.min.x - left,
        );
        let mut labels = vec![
            frame.label(
                detail,
                vec2(left, title.rect.centre().y),
                Align::Left,
                plain,
                theme.muted_ink,
            ),
            frame.label("×", close.centre(), Align::Centre, bold, theme.muted_ink),
            title,
        ];
        let area = Rect::new(
            rect.min.x + 12.0 * s,
            rect.min.y + 34.0 * s,
            rect.max.x - 12.0 * s,
            rect.max.y - 8.0 * s,
        );
        let set = (1..=self.words.len())
            .rev()
            .step_by(3)
            .find_map(|count| self.set(frame, area, count))
            .unwrap_or_default();
        let mut words = Vec::new();
        for (label, count) in set {
            let is = |word: Option<&str>| word.is_some_and(|word| fold(word) == fold(&label.text));
            let ground = label.rect.grown(vec2(3.0 * s, 0.0));
            marks.extend(
                (is(highlight) || is(self.cloud.word.as_deref()))
                    .then(|| Mark::rounded(ground, 3.0 * s, theme.marker)),
            );
            marks.extend(
                is(self.cloud.word.as_deref())
                    .then(|| Mark::outline(ground.corners(), 1.2 * s, theme.ink)),
            );
            words.push((label.text.clone(), count, ground));
            labels.push(label);
        }
        if self.words.is_empty() && area.height() > 20.0 * s {
            labels.push(frame.label(
                frame.fitted("These posts have no text.", plain, area.width()),
                area.centre(),
                Align::Centre,
                plain,
                theme.muted_ink,
            ));
        }
        marks.extend(labels.into_iter().map(Mark::from));
        Card { rect, close, words }
    }

    /// The commonest words in centred lines, if they fit. They go by the alphabet, so that a word
    /// is in about the same place in every cloud.
    fn set(&self, frame: &Frame, area: Rect, count: usize) -> Option<Vec<(Label, u64)>> {
        let (gap, most) = (11.0 * frame.scale, self.words[0].1 as f32);
        let mut words = self.words[..count].to_vec();
        words.sort_by_cached_key(|(word, _)| fold(word));
        let mut lines: Vec<Vec<(Label, u64)>> = Vec::new();
        for (word, count) in words {
            let share = (count as f32 / most).sqrt();
            let font = frame.font(
                (WORD_SIZES.end * share).max(WORD_SIZES.start).round(),
                if share > 0.6 { Weight::Bold } else { Weight::Regular },
            );
            let left = lines
                .last()
                .and_then(|line| line.last())
                .map_or(f32::INFINITY, |(last, _)| last.rect.max.x + gap);
            let starts_line = left + frame.width(&word, font) > area.width();
            lines.extend(starts_line.then(Vec::new));
            let color = frame.theme.muted_ink.mix(frame.theme.ink, share);
            let label = frame.label(
                word,
                Vec2::X * if starts_line { 0.0 } else { left },
                Align::Left,
                font,
                color,
            );
            lines.last_mut().filter(|_| label.rect.width() <= area.width())?.push((label, count));
        }
        let height = |line: &Vec<(Label, u64)>| {
            line.iter().map(|(label, _)| label.rect.height()).fold(0.0, f32::max)
        };
        let spare = Some(area.height() - lines.iter().map(height).sum::<f32>())
            .filter(|spare| *spare >= 0.0)?;
        let mut top = area.min.y + spare / 2.0;
        for line in &mut lines {
            let (own, width) = (height(line), line.last()?.0.rect.max.x);
            line.iter_mut().for_each(|(label, _)| {
                label.rect = label.rect.moved(vec2(area.centre().x - width / 2.0, top + own / 2.0))
            });
            top += own;
        }
        Some(lines.concat())
    }
}

impl Entries for Conversation {
    fn len(&self) -> usize {
        self.listed.len()
    }

    fn entry(&self, index: usize) -> Entry {
        let (posts, row) = (&self.model.posts, self.listed[index]);
        let text = posts
            .text
            .map(|column| Entry::plain_text(posts.table.cell(row, column)))
            .unwrap_or_default();
        let author = posts
            .author
            .map(|column| posts.table.cell(row, column))
            .filter(|author| !author.is_empty());
        Entry {
            side: None,
            stream: author.unwrap_or(&self.cloud.group).into(),
            time: self.model.bins.moment(posts.records.time(row)),
            marks: posts
                .items
                .iter()
                .flat_map(|items| items.places_in(&text, self.word.as_slice()))
                .collect(),
            attributes: if posts.records.is_weighted() {
                format!("counts as {}", counted(posts.records.weight(row), "post"))
            } else {
                String::new()
            },
            text,
        }
    }
}
