//! The rivers side by side, sliding to make room as one comes, goes or changes places.

use std::sync::Arc;

use crate::scene::{Frame, Mark, Rect, Seconds, Tween};
use crate::views::bridges::DrawContext;
use crate::views::bridges::draw::header as guides;
use crate::views::bridges::interact::picking;
use crate::views::bridges::layout::plot::Plot;
use crate::views::bridges::layout::river::{Moment, RiverPicture};
use crate::views::bridges::model::Model;
use crate::views::bridges::model::tally_cache::TallyCache;
use crate::views::bridges::read::streams::{LEFT, RIGHT};
use crate::views::bridges::settings::Flow;

struct Slot {
    picture: RiverPicture,
    /// Its two edges across the area, as fractions of it, so that resizing needs no animation.
    edges: Option<[Tween; 2]>,
    presence: Tween,
    /// In the last frame.
    drawn: Arc<Vec<Mark>>,
}

#[derive(Default)]
pub struct Rivers {
    /// In the model's order.
    slots: Vec<Slot>,
    /// The last marks of rivers that were removed or turned, fading out.
    gone: Vec<(Arc<Vec<Mark>>, Tween)>,
}

impl Rivers {
    pub fn pictures(&self) -> impl Iterator<Item = &RiverPicture> {
        self.slots.iter().map(|slot| &slot.picture)
    }

    pub fn pictures_mut(&mut self) -> impl Iterator<Item = &mut RiverPicture> {
        self.slots.iter_mut().map(|slot| &mut slot.picture)
    }

    /// Gives each of the model's rivers a picture, keeping those that show the same selection.
    pub fn show(&mut self, model: &Arc<Model>, flow: Flow, now: Seconds) {
        let is_first = self.slots.is_empty();
        let mut old: Vec<Option<Slot>> = self.slots.drain(..).map(Some).collect();
        for (place, river) in model.rivers.iter().enumerate() {
            let carries_on = |Slot { picture, .. }: &mut Slot| {
                let is_same_multiple =
                    picture.place > 0 && picture.river().selection == river.selection;
                picture.plot.flow == flow
                    && if place == 0 { picture.place == 0 } else { is_same_multiple }
            };
            let mut slot =
                old.iter_mut().find_map(|old| old.take_if(carries_on)).unwrap_or_else(|| Slot {
                    picture: RiverPicture::new(
                        model,
                        place,
                        Plot::new(flow, Rect::default(), 1.0, [true; 2], true),
                    ),
                    edges: None,
                    presence: if is_first { Tween::at_rest(1.0) } else { Tween::rising(now) },
                    drawn: Arc::default(),
                });
            slot.picture.show(model, place, now);
            self.slots.push(slot);
        }
        self.gone.extend(old.into_iter().flatten().map(|slot| (slot.drawn, Tween::rising(now))));
    }

    /// Says whether anything is still moving.
    pub fn draw(
        &mut self,
        frame: &Frame,
        moment: &Moment,
        tallies: &TallyCache,
        area: Rect,
        context: &DrawContext,
        marks: &mut Vec<Mark>,
    ) -> bool {
        let now = frame.now;
        let everywhere = area.grown(glam::Vec2::splat(30.0 * frame.scale));
        self.gone.retain(|(_, fade)| fade.is_moving(now));
        for (drawn, fade) in &self.gone {
            marks.push(Mark::faded(everywhere, 1.0 - fade.value(now) as f32, drawn.clone()));
        }
        let mut is_moving = !self.gone.is_empty();
        let (flow, count) = (self.slots[0].picture.plot.flow, self.slots.len());
        let turned = flow.turn_rect(area);
        for (slot, goal) in self.slots.iter_mut().zip(Plot::share_out(
            flow,
            area,
            frame.scale,
            count,
            moment.axes(),
        )) {
            let goals = [goal.min.x, goal.max.x]
                .map(|x| f64::from((x - turned.min.x) / turned.width().max(1.0)));
            let edges = slot.edges.get_or_insert(goals.map(Tween::at_rest));
            let [left, right] = [0, 1]
                .map(|at| turned.min.x + turned.width() * edges[at].follow(goals[at], now) as f32);
            let plot = |river: Rect| {
                Plot::new(
                    flow,
                    river,
                    frame.scale,
                    [true, moment.axes()[RIGHT] || moment.names_lanes()],
                    moment.has_bars(),
                )
            };
            slot.picture.plot = plot(Rect::new(left, goal.min.y, right, goal.max.y).rounded());
            is_moving |= slot.picture.lay_out(moment, tallies, moment.room(&plot(goal)), now);
            is_moving |= edges.iter().chain([&slot.presence]).any(|tween| tween.is_moving(now));
        }

        let picked = context
            .pointer
            .and_then(|at| self.pictures().find_map(|picture| picking::pick(picture, moment, at)));
        let hovered = picked.map(|target| target.index(&moment.shared_scale.bins));
        for slot in &mut self.slots {
            let drawn = &mut Vec::new();
            is_moving |= slot.picture.draw(frame, moment, context.highlight, hovered, drawn);
            guides::head(frame, moment, &slot.picture, drawn);
            for side in
                [LEFT, RIGHT].into_iter().filter(|&side| moment.axes_of(slot.picture.place)[side])
            {
                moment.dates()[side].into_iter().for_each(|stream| {
                    guides::time_axis(frame, moment, &slot.picture.plot, side, stream, drawn)
                });
            }
            slot.drawn = Arc::new(std::mem::take(drawn));
            marks.push(Mark::faded(
                everywhere,
                slot.presence.value(now) as f32,
                slot.drawn.clone(),
            ));
        }
        is_moving
    }
}
