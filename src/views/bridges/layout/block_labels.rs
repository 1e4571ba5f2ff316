//! Animates the labels of one row of blocks. They never overlap, and fade when they appear,
//! disappear or change lines.

use std::sync::Arc;

use super::block_row::Span;
use super::footprint::Footprint;
use super::label_placer::{Leader, MIN_LABELLED_WIDTH, Placement, Placer, Truncation};
use super::plot::Plot;
use crate::scene::{Font, Frame, Rect, Seconds, Tween, Weight};

const FADE: Seconds = 0.15;

/// A block that asks for its label to be placed.
pub struct LabelRequest<'a> {
    pub text: &'a Arc<str>,
    pub slot: Span,
    pub is_leaving: bool,
    /// The item occurs only in a row that this one is compared with.
    pub is_faint: bool,
    pub state: &'a mut LabelState,
}

pub struct PlacedLabels {
    pub labels: Vec<PlacedLabel>,
    pub is_moving: bool,
}

pub struct PlacedLabel {
    pub text: Arc<str>,
    pub font: Font,
    pub rect: Rect,
    /// From 0 to 1 as it fades in.
    pub opacity: f32,
    pub is_faint: bool,
    pub leader: Option<Leader>,
}

/// What a block's label keeps between frames.
#[derive(Default)]
pub struct LabelState {
    width_em: Option<f32>,
    pub(super) truncation: Option<Truncation>,
    shown: Option<ShownLabel>,
}

struct ShownLabel {
    placement: Placement,
    fade: Tween,
}

/// What a row's labels together keep between frames.
#[derive(Default)]
pub struct RowLabels {
    /// Follows [`Placer::raise`]. None until the first frame.
    raise: Option<Tween>,
}

impl RowLabels {
    pub fn place(
        &mut self,
        frame: &Frame,
        plot: &Plot,
        footprint: &Footprint,
        mut requests: Vec<LabelRequest>,
    ) -> PlacedLabels {
        let now = frame.now;
        requests.retain(|request| {
            request.state.shown.is_some()
                || request.slot.width() * plot.bridge_length() >= MIN_LABELLED_WIDTH * frame.scale
        });
        requests.sort_by(|a, b| b.slot.width().total_cmp(&a.slot.width()));

        // First decide where the labels belong, and start their fades.
        let mut placer = Placer::new(frame, plot, footprint);
        let placements = placer.plan(&mut requests);
        let uses_other_lines = placements.iter().flatten().any(|placement| placement.line != 0);
        let target_raise = if uses_other_lines { placer.raise.into() } else { 0.0 };
        let is_new = self.raise.is_none();
        let raise = self.raise.get_or_insert(Tween::at_rest(target_raise).with_duration(FADE));
        placer.raise = raise.animate_to(target_raise, now) as f32;
        let mut is_moving = raise.is_moving(now);
        for (request, placement) in requests.iter_mut().zip(placements) {
            request.state.set_target(placement, is_new, now);
        }

        // Then find room for them in this frame. Labels that are fading out come last.
        placer.release_all();
        requests.sort_by_key(|request| {
            request.state.shown.as_ref().is_none_or(ShownLabel::is_fading_out)
        });
        let mut labels = Vec::new();
        for request in &requests {
            let Some(shown) = &request.state.shown else { continue };
            is_moving |= shown.fade.is_moving(now) || shown.is_fading_out();
            let placement = &shown.placement;
            let Some(rect) = placer.claim(request.slot, placement) else { continue };
            labels.push(PlacedLabel {
                text: placement.text.clone(),
                font: placement.font,
                rect,
                opacity: shown.fade.value(now) as f32,
                is_faint: request.is_faint,
                leader: placer.leader(request.slot, placement.line, rect),
            });
        }
        PlacedLabels { labels, is_moving }
    }
}

impl ShownLabel {
    fn is_fading_out(&self) -> bool {
        self.fade.target() == 0.0
    }
}

impl LabelState {
    pub fn is_measured(&self) -> bool {
        self.width_em.is_some()
    }

    pub fn width_em(&mut self, frame: &Frame, text: &str) -> f32 {
        *self.width_em.get_or_insert_with(|| frame.measure.width_em(text, Weight::Regular))
    }

    /// A label that changes lines fades out before it fades in on the new one.
    fn set_target(&mut self, target: Option<Placement>, skip_fade_in: bool, now: Seconds) {
        self.shown.take_if(|shown| shown.is_fading_out() && !shown.fade.is_moving(now));
        match (&mut self.shown, target) {
            (Some(shown), Some(target)) if shown.placement.line == target.line => {
                shown.placement = target;
                shown.fade.set_target(1.0, now);
            }
            (Some(shown), _) => shown.fade.set_target(0.0, now),
            (None, Some(placement)) => {
                let fade = if skip_fade_in { Tween::at_rest(1.0) } else { Tween::zero_to_one(now) };
                self.shown = Some(ShownLabel { placement, fade: fade.with_duration(FADE) });
            }
            (None, None) => {}
        }
    }
}
