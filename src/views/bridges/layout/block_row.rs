//! One row of blocks on screen, morphing from each arrangement to the next.

use std::sync::Arc;

use crate::scene::{Frame, Interval, Mark, Quad, Seconds, Tween};
use crate::util::Map;
use crate::views::bridges::layout::block_labels::{Tag, Tags, Wish};
use crate::views::bridges::layout::blocks::{Block, Room, arrange, arrange_alike};
use crate::views::bridges::layout::plot::{Footprint, Plot};
use crate::views::bridges::model::tally::Counts;

/// The gap between blocks, in points.
const JOINT: f32 = 3.0;

/// A block's start, end, fill and left share.
type Pose = glam::Vec4;

struct Piece {
    block: Block,
    from: Pose,
    to: Pose,
    is_leaving: bool,
    tag: Tag,
}

/// A block as this frame shows it.
pub struct Shown<'a> {
    pub block: &'a Block,
    /// Its place, and the part of it that is filled, as fractions of the visible deck.
    pub place: [f32; 2],
    pub filled: [f32; 2],
    split: f32,
}

#[derive(Default)]
pub struct Deck {
    pieces: Vec<Piece>,
    morph: Option<Tween>,
    /// What the blocks were arranged from: this deck's counts first.
    arranged: Option<(Vec<Arc<Counts>>, Room)>,
    tags: Tags,
    progress: f32,
}

fn pose(block: &Block) -> Pose {
    let [left, right] = block.counts;
    Pose::new(block.start, block.end, block.fill, left as f32 / (left + right).max(1) as f32)
}

impl Deck {
    pub fn counts(&self) -> Option<&Counts> {
        self.arranged.as_ref().map(|(all, _)| &*all[0])
    }

    /// The counts of the decks that this one is compared with.
    pub fn others(&self) -> &[Arc<Counts>] {
        self.arranged.as_ref().map_or(&[], |(all, _)| &all[1..])
    }

    /// Starts towards the arrangement of `all[0]`. A deck that is new on screen is there at once.
    pub fn set_target(&mut self, all: Vec<Arc<Counts>>, room: Room, is_new: bool, now: Seconds) {
        let is_same = |(old, old_room): &(Vec<Arc<Counts>>, Room)| {
            *old_room == room && old.iter().map(Arc::as_ptr).eq(all.iter().map(Arc::as_ptr))
        };
        if self.arranged.as_ref().is_some_and(is_same) {
            return;
        }
        let others: Vec<&Counts> = all[1..].iter().map(|counts| &**counts).collect();
        let blocks = if others.is_empty() {
            arrange(&all[0], room)
        } else {
            arrange_alike(&all[0], &others, room)
        };
        self.arranged = Some((all, room));
        if self
            .pieces
            .iter()
            .filter(|piece| !piece.is_leaving)
            .map(|piece| &piece.block)
            .eq(&blocks)
        {
            return;
        }

        let progress = self.morph.map_or(1.0, |morph| morph.value(now)) as f32;
        let mut old = std::mem::take(&mut self.pieces);
        old.iter_mut().for_each(|piece| piece.from = piece.from.lerp(piece.to, progress));
        let old_places: Map<Arc<str>, usize> =
            old.iter().enumerate().map(|(at, piece)| (piece.block.label.clone(), at)).collect();
        let mut new_ends = vec![None; old.len()];
        // A new block grows from, and an old one shrinks into, the end of its left neighbour.
        let mut edge = 0.0;
        for block in blocks {
            let to = pose(&block);
            let mut piece = Piece {
                from: to.with_x(edge).with_y(edge),
                to,
                is_leaving: false,
                tag: Tag::default(),
                block,
            };
            if let Some(&at) = old_places.get(&piece.block.label) {
                (piece.from, piece.tag) = (old[at].from, std::mem::take(&mut old[at].tag));
                (edge, new_ends[at]) = (piece.from.y, Some(to.y));
            }
            self.pieces.push(piece);
        }
        let mut edge = 0.0;
        let mut leaving = Vec::new();
        for (piece, new_end) in old.into_iter().zip(new_ends) {
            match new_end {
                Some(end) => edge = end,
                None if piece.from.y > piece.from.x => {
                    leaving.push(Piece {
                        to: piece.from.with_x(edge).with_y(edge),
                        is_leaving: true,
                        ..piece
                    });
                }
                None => {}
            }
        }
        self.pieces.splice(..0, leaving);
        self.morph = (!is_new).then(|| Tween::rising(now));
    }

    /// Brings the deck to this moment, and says whether it is still moving.
    pub fn advance(&mut self, now: Seconds) -> bool {
        self.morph.take_if(|morph| !morph.is_moving(now));
        self.progress = self.morph.map_or(1.0, |morph| morph.value(now) as f32);
        self.pieces.retain(|piece| self.morph.is_some() || !piece.is_leaving);
        self.morph.is_some()
    }

    pub fn is_empty(&self) -> bool {
        self.pieces.is_empty()
    }

    /// The blocks in the visible part of the deck.
    pub fn shown(&self, across: Interval) -> impl Iterator<Item = Shown<'_>> {
        self.pieces.iter().filter_map(move |piece| {
            show(&piece.block, piece.from.lerp(piece.to, self.progress), across)
        })
    }

    pub fn draw(
        &self,
        frame: &Frame,
        plot: &Plot,
        footprint: &Footprint,
        across: Interval,
        opacity: f32,
        marks: &mut Vec<Mark>,
    ) {
        let length = plot.deck_length();
        let colors = frame.theme.pair_fill.map(|color| color.faded(opacity));
        let joint = JOINT * frame.scale / length;
        // Blocks thinner than a pixel are drawn together, in the mix of their colours.
        let mut sliver: Option<(f32, f32)> = None;
        let mut shown = self.shown(across).peekable();
        while let Some(Shown { place, filled: [from, to], split, .. }) = shown.next() {
            if (place[1] - place[0]) * length < 1.0 && self.morph.is_none() {
                let (start, left) = sliver.get_or_insert((place[0], 0.0));
                *left += (split - from) / (to - from).max(1e-9) * (place[1] - place[0]);
                let next_is_thin =
                    shown.peek().is_some_and(|next| (next.place[1] - next.place[0]) * length < 1.0);
                if !next_is_thin || (place[1] - *start) * length >= 1.0 {
                    let color = colors[1].mix(colors[0], *left / (place[1] - *start));
                    marks.push(Mark::fill(
                        footprint.corners(
                            plot.flow,
                            *start - 0.5 / length,
                            place[1] + 0.5 / length,
                        ),
                        color,
                    ));
                    sliver = None;
                }
                continue;
            }
            if to - from < place[1] - place[0] - joint {
                let inset = joint / 2.0;
                marks.push(Mark::fill(
                    footprint.corners(plot.flow, place[0] + inset, place[1] - inset),
                    frame.theme.wash.mix(frame.theme.rule, 0.3).faded(opacity),
                ));
            }
            let inset = (joint / 2.0).min((to - from) / 8.0);
            let (from, to) = (
                if from > 0.0 { from + inset } else { from },
                if to < 1.0 { to - inset } else { to },
            );
            if to > from {
                let split = ((split - from) / (to - from)).clamp(0.0, 1.0);
                marks.push(Mark::Quad(Quad {
                    corners: footprint.corners(plot.flow, from, to),
                    colors,
                    split,
                }));
            }
        }
    }

    /// Measures up to `budget` labels ahead of their first frame, which would else shape them all.
    pub fn prepare_labels(&mut self, frame: &Frame, budget: &mut usize) {
        for piece in self.pieces.iter_mut().filter(|piece| !piece.tag.is_measured()).take(*budget) {
            piece.tag.width_em(frame, &piece.block.label);
            *budget -= 1;
        }
    }

    /// Places and draws the labels, and says whether any is still fading.
    pub fn label(
        &mut self,
        frame: &Frame,
        plot: &Plot,
        visible: &Footprint,
        across: Interval,
        opacity: f32,
        marks: &mut Vec<Mark>,
    ) -> bool {
        let progress = self.progress;
        let wishes = self.pieces.iter_mut().filter_map(|piece| {
            let shown = show(&piece.block, piece.from.lerp(piece.to, progress), across);
            if shown.is_none() {
                piece.tag = Tag::default();
            }
            let is_faint = piece.block.counts == [0; 2];
            Some(Wish {
                text: &piece.block.label,
                place: shown?.place,
                is_wanted: !piece.is_leaving,
                is_faint,
                tag: &mut piece.tag,
            })
        });
        self.tags.draw(frame, plot, visible, wishes.collect(), opacity, marks)
    }
}

fn show(block: &Block, pose: Pose, across: Interval) -> Option<Shown<'_>> {
    let visible = |fraction: f32| across.fraction_of(fraction.into()).clamp(0.0, 1.0) as f32;
    let place = [pose.x, pose.y].map(visible);
    let margin = (pose.y - pose.x) * (1.0 - pose.z) / 2.0;
    let (from, to) = (pose.x + margin, pose.y - margin);
    (place[1] > place[0]).then(|| Shown {
        block,
        place,
        filled: [from, to].map(visible),
        split: visible(from + (to - from) * pose.w),
    })
}
