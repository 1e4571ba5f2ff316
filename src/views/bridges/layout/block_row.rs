//! One row of blocks, morphing from each arrangement to the next.

use std::sync::Arc;

use glam::Vec4;

use super::block_labels::{LabelRequest, LabelState, PlacedLabels, RowLabels};
use super::blocks::{Block, RowSpace, arrange, arrange_compared};
use super::footprint::Footprint;
use super::plot::Plot;
use crate::scene::{Frame, Interval, Seconds, Tween};
use crate::util::Map;
use crate::views::bridges::model::tally::Counts;

#[derive(Default)]
pub struct BlockRow {
    /// Those that are leaving come first, so that they are drawn beneath the rest.
    blocks: Vec<AnimatedBlock>,
    /// None at rest.
    morph: Option<Tween>,
    /// Of the morph in this frame, from 0 to 1.
    progress: f32,
    source: Option<Source>,
    labels: RowLabels,
}

/// What the blocks were arranged from.
struct Source {
    /// This row's, then those of the rows that it is compared with.
    counts: Vec<Arc<Counts>>,
    space: RowSpace,
}

struct AnimatedBlock {
    block: Block,
    from: Pose,
    to: Pose,
    is_leaving: bool,
    label_state: LabelState,
}

/// The animated properties of a [`Block`].
#[derive(Clone, Copy)]
struct Pose {
    start: f32,
    end: f32,
    fill: f32,
    left_share: f32,
}

/// A block as this frame shows it. Positions are fractions of the visible part of the row.
pub struct VisibleBlock<'a> {
    pub block: &'a Block,
    pub slot: Span,
    /// The coloured part of the slot.
    pub filled: Span,
    /// Where the left stream's colour meets the right's.
    pub split: f32,
}

#[derive(Clone, Copy)]
pub struct Span {
    pub start: f32,
    pub end: f32,
}

impl Span {
    pub fn width(self) -> f32 {
        self.end - self.start
    }

    pub fn contains(self, fraction: f32) -> bool {
        (self.start..self.end).contains(&fraction)
    }
}

impl BlockRow {
    pub fn counts(&self) -> Option<&Counts> {
        self.source.as_ref().map(|source| &*source.counts[0])
    }

    /// The counts of the rows that this one is compared with.
    pub fn compared_counts(&self) -> &[Arc<Counts>] {
        self.source.as_ref().map_or(&[], |source| &source.counts[1..])
    }

    pub fn is_empty(&self) -> bool {
        self.blocks.is_empty()
    }

    pub fn is_moving(&self) -> bool {
        self.morph.is_some()
    }

    /// Starts to morph towards the arrangement of `counts[0]`, compared with the other counts.
    /// A row that is new on screen jumps there.
    pub fn set_target(
        &mut self,
        counts: Vec<Arc<Counts>>,
        space: RowSpace,
        is_new: bool,
        now: Seconds,
    ) {
        let is_same = |source: &Source| {
            source.space == space
                && source.counts.iter().map(Arc::as_ptr).eq(counts.iter().map(Arc::as_ptr))
        };
        if self.source.as_ref().is_some_and(is_same) {
            return;
        }
        let others: Vec<&Counts> = counts[1..].iter().map(|counts| &**counts).collect();
        let target = if others.is_empty() {
            arrange(&counts[0], space)
        } else {
            arrange_compared(&counts[0], &others, space)
        };
        self.source = Some(Source { counts, space });
        let staying = self.blocks.iter().filter(|animated| !animated.is_leaving);
        if staying.map(|animated| &animated.block).eq(&target) {
            return;
        }

        let progress = self.morph.map_or(1.0, |morph| morph.value(now)) as f32;
        let mut old = std::mem::take(&mut self.blocks);
        for animated in &mut old {
            animated.from = animated.pose(progress);
        }
        self.blocks = plan_morph(old, target);
        self.morph = (!is_new).then(|| Tween::zero_to_one(now));
    }

    pub fn advance(&mut self, now: Seconds) {
        self.morph.take_if(|morph| !morph.is_moving(now));
        self.progress = self.morph.map_or(1.0, |morph| morph.value(now) as f32);
        if self.morph.is_none() {
            self.blocks.retain(|animated| !animated.is_leaving);
        }
    }

    /// The blocks in the part `across` of the row.
    pub fn visible_blocks(&self, across: Interval) -> impl Iterator<Item = VisibleBlock<'_>> {
        self.blocks.iter().filter_map(move |animated| animated.visible(self.progress, across))
    }

    /// Measures up to `budget` labels ahead of time, so that the frame in which they appear does
    /// not have to shape them all.
    pub fn premeasure_labels(&mut self, frame: &Frame, budget: &mut usize) {
        let unmeasured = self.blocks.iter_mut().filter(|block| !block.label_state.is_measured());
        for animated in unmeasured.take(*budget) {
            animated.label_state.width_em(frame, &animated.block.label);
            *budget -= 1;
        }
    }

    /// `footprint` is the part of the row that is on screen.
    pub fn place_labels(
        &mut self,
        frame: &Frame,
        plot: &Plot,
        footprint: &Footprint,
        across: Interval,
    ) -> PlacedLabels {
        let mut requests = Vec::new();
        for animated in &mut self.blocks {
            let Some(VisibleBlock { slot, .. }) = animated.visible(self.progress, across) else {
                animated.label_state = LabelState::default();
                continue;
            };
            requests.push(LabelRequest {
                text: &animated.block.label,
                slot,
                is_leaving: animated.is_leaving,
                is_faint: animated.block.counts == [0; 2],
                state: &mut animated.label_state,
            });
        }
        self.labels.place(frame, plot, footprint, requests)
    }
}

/// Matches old and new blocks by label. A new block grows from the end of its left neighbour, and
/// one that leaves shrinks into it. `from` of each old block is its pose now.
fn plan_morph(mut old: Vec<AnimatedBlock>, target: Vec<Block>) -> Vec<AnimatedBlock> {
    let old_indices: Map<Arc<str>, usize> =
        old.iter().enumerate().map(|(index, old)| (old.block.label.clone(), index)).collect();
    // For each old block that stays, where it will end.
    let mut target_ends = vec![None; old.len()];
    let mut blocks = Vec::new();
    let mut neighbour_end = 0.0;
    for block in target {
        let to = Pose::from_block(&block);
        let mut from = to.collapsed_at(neighbour_end);
        let mut label_state = LabelState::default();
        if let Some(&index) = old_indices.get(&block.label) {
            from = old[index].from;
            label_state = std::mem::take(&mut old[index].label_state);
            neighbour_end = from.end;
            target_ends[index] = Some(to.end);
        }
        blocks.push(AnimatedBlock { block, from, to, is_leaving: false, label_state });
    }

    let mut leaving = Vec::new();
    let mut neighbour_end = 0.0;
    for (animated, target_end) in old.into_iter().zip(target_ends) {
        if let Some(end) = target_end {
            neighbour_end = end;
        } else if animated.from.end > animated.from.start {
            let to = animated.from.collapsed_at(neighbour_end);
            leaving.push(AnimatedBlock { to, is_leaving: true, ..animated });
        }
    }
    blocks.splice(..0, leaving);
    blocks
}

impl AnimatedBlock {
    fn pose(&self, progress: f32) -> Pose {
        let to_vector = |pose: Pose| Vec4::new(pose.start, pose.end, pose.fill, pose.left_share);
        let [start, end, fill, left_share] =
            to_vector(self.from).lerp(to_vector(self.to), progress).to_array();
        Pose { start, end, fill, left_share }
    }

    /// None if none of it lies in `across`.
    fn visible(&self, progress: f32, across: Interval) -> Option<VisibleBlock<'_>> {
        let to_visible = |fraction: f32| across.fraction_of(fraction.into()).clamp(0.0, 1.0) as f32;
        let pose = self.pose(progress);
        let slot = Span { start: to_visible(pose.start), end: to_visible(pose.end) };
        let margin = (pose.end - pose.start) * (1.0 - pose.fill) / 2.0;
        let filled = Span { start: pose.start + margin, end: pose.end - margin };
        (slot.end > slot.start).then(|| VisibleBlock {
            block: &self.block,
            slot,
            filled: Span { start: to_visible(filled.start), end: to_visible(filled.end) },
            split: to_visible(filled.start + filled.width() * pose.left_share),
        })
    }
}

impl Pose {
    fn from_block(block: &Block) -> Self {
        let [left, right] = block.counts;
        let left_share = left as f32 / (left + right).max(1) as f32;
        Self { start: block.start, end: block.end, fill: block.fill, left_share }
    }

    /// The same with no width.
    fn collapsed_at(self, position: f32) -> Self {
        Self { start: position, end: position, ..self }
    }
}
