//! Draws one frame: the river, the guides around it, and any details that are open.
//!
//! `prepare` follows the settings: it starts the jobs that they need, opens and closes the details,
//! and divides the area. `draw` then samples the strips in pixels, and keeps them for picking.

mod animation;
mod caption;
pub mod clouds;
mod colors;
mod details;
mod guides;
mod names;
mod split;
pub mod strips;
pub mod threads;
mod unfolded;
mod word_layout;

use glam::Vec2;

pub use animation::RiverAnimation;
use clouds::Card;
pub use details::Details;
use strips::{ScaledLayout, Strips};
use threads::Thread;

use super::Topics;
use super::layout::plot::{self, Openness, Plot};
use crate::analysis::{BinUnit, Bins};
use crate::scene::{Caption, CellBlock, CellLayout, Frame, Interval, Mark, ROWS, Rect, Seconds};
use crate::views::{self, Draw};
use crate::work::Workers;

type DrawContext<'a> = views::DrawContext<'a, SharedScale>;

/// What compared rivers tell each other, so that a thickness means the same in all of them.
#[derive(Clone)]
pub struct SharedScale {
    /// The room that it needs above the middle line, and below it.
    reach: [f32; 2],
    /// The volume's unit, or None for power. Only rivers with the same unit share a scale.
    unit: Option<BinUnit>,
}

/// What the last frame drew. Picking and gestures work from this.
pub struct FrameState {
    pub plot: Plot,
    /// Pixels per point.
    pub scale: f32,
    pub strips: Strips,
    pub threads: Vec<Thread>,
    pub cards: Vec<Card>,
    pub pointed_topic: Option<usize>,
    /// Where the periods lay, if they were drawn as a lifted sheet.
    pub lifted_layout: Option<CellLayout>,
    pub is_moving: bool,
}

impl Default for FrameState {
    fn default() -> Self {
        Self {
            plot: Plot::new(Rect::default(), 1.0, Interval::UNIT, 0.0, Openness::default()),
            scale: 1.0,
            strips: Strips::default(),
            threads: Vec::new(),
            cards: Vec::new(),
            pointed_topic: None,
            lifted_layout: None,
            is_moving: false,
        }
    }
}

/// The part of the river that a lifted sheet shows.
#[derive(Clone)]
pub struct LiftedPeriods {
    bins: Bins,
    /// Its rows are indices of `bins`.
    block: CellBlock,
}

impl Draw for Topics {
    type SharedScale = SharedScale;

    fn prepare(&mut self, frame: &Frame, area: Rect, workers: &Workers) -> SharedScale {
        self.update_layouts(workers);
        let openness = self.update_details(frame.now, workers);
        let split_time = match self.details.split.content {
            Some(split) => split.time,
            None => self.model.full_period().start,
        };
        let period = self.camera.interval(frame.now);
        self.last_frame.plot = Plot::new(area, frame.scale, period, split_time, openness);
        self.last_frame.scale = frame.scale;
        self.shared_scale()
    }

    fn draw(&mut self, frame: &Frame, context: &DrawContext, marks: &mut Vec<Mark>) {
        if let Some(layout) = self.update_morph(frame.now, context.peers) {
            self.last_frame.pointed_topic = context.pointer.and_then(|point| self.topic_at(point));
            self.draw_river_and_guides(frame, context, &layout, marks);
            self.draw_details(frame, context.highlight, marks);
        }
        self.last_frame.is_moving = self.is_moving(frame.now);
    }

    fn caption(&self, frame: &Frame) -> Caption {
        caption::caption(self, frame.theme)
    }

    fn prepare_lifted(
        &mut self,
        grain: &str,
        from: CellBlock,
        _shift: [i64; 2],
        workers: &Workers,
    ) -> Option<SharedScale> {
        self.lifted = Some(LiftedPeriods { bins: self.bins_for_grain(grain)?, block: from });
        self.update_layouts(workers);
        Some(self.shared_scale())
    }

    fn draw_lifted(
        &mut self,
        frame: &Frame,
        layout: &CellLayout,
        context: &DrawContext,
        marks: &mut Vec<Mark>,
    ) -> bool {
        let has_strips = self.update_morph(frame.now, context.peers).is_some();
        if has_strips && let Some(LiftedPeriods { bins, block }) = self.lifted.clone() {
            let mut area = layout.block_rect(block);
            area.min.x = area.min.x.max(layout.viewport.min.x);
            area.max.x = area.max.x.min(layout.viewport.max.x);
            let xs = plot::sample_xs(area.min.x, area.width().max(0.0), frame.scale);
            let time_at = |x: f32| bins.time_at(layout.to_cell_coordinates(Vec2::X * x)[ROWS]);
            let highlighted = context.highlight.and_then(|name| self.model.posts.find_topic(name));
            self.draw_strips_and_threads(frame, xs, area, highlighted, &time_at, marks);
            self.draw_names(frame, area, &[], marks);
            self.last_frame.lifted_layout = Some(layout.clone());
        }
        self.last_frame.is_moving = self.is_moving(frame.now);
        true
    }
}

impl Topics {
    fn shared_scale(&self) -> SharedScale {
        let shown_volume = self.layouts.volume.as_ref().filter(|_| !self.shows_power());
        SharedScale {
            reach: self.shown_layout().map_or([0.0; 2], |layout| layout.reach),
            unit: shown_volume.map(|volume| volume.bins.unit),
        }
    }

    fn is_moving(&self, now: Seconds) -> bool {
        self.animation.is_moving(now) || self.details.is_moving(now) || self.camera.is_moving(now)
    }

    /// Morphs towards the current layout, on a scale that has room for its peers. Returns that
    /// target, or None if no layout has been ready yet.
    fn update_morph(&mut self, now: Seconds, peers: &[SharedScale]) -> Option<ScaledLayout> {
        // While new data is being fitted, the previous layout stays.
        let layout = self.shown_layout().or(self.animation.target_layout())?.clone();
        let unit = self.shared_scale().unit;
        let mut reach = layout.reach;
        for peer in peers.iter().filter(|peer| peer.unit == unit) {
            reach = [0, 1].map(|side| reach[side].max(peer.reach[side]));
        }
        let target = ScaledLayout { layout, reach };
        self.animation.set_target(&target, now);
        Some(target)
    }

    /// In order of preference: the topic under the pointer, the one that is highlighted elsewhere,
    /// the split's, and the unfolded one.
    fn highlighted_topic(&self, context: &DrawContext) -> Option<usize> {
        // A word in a cloud can have the name of a topic.
        let is_on_word = context.pointer.is_some_and(|point| self.word_at(point).is_some());
        let name = context.highlight.filter(|_| !is_on_word);
        self.last_frame
            .pointed_topic
            .or(name.and_then(|name| self.model.posts.find_topic(name)))
            .or(self.details.open_topic())
    }

    fn draw_river_and_guides(
        &mut self,
        frame: &Frame,
        context: &DrawContext,
        layout: &ScaledLayout,
        marks: &mut Vec<Mark>,
    ) {
        let plot = self.last_frame.plot.clone();
        let highlighted = self.highlighted_topic(context);
        // Marks go under the river in `marks`, into its clipped area, or over it.
        let mut clipped = Vec::new();
        let mut overlay = Vec::new();

        guides::draw_time_axis(frame, &self.model, &plot, marks, &mut overlay);
        if let Some(volume) = &self.layouts.volume {
            guides::draw_volume(frame, &self.model.posts, volume, &plot, highlighted, marks);
        }
        if self.last_frame.pointed_topic.is_some()
            && let Some(point) = context.pointer
            && let Some(river) = self.shown_river()
        {
            guides::draw_fit_window(frame, &plot, river.nearest_step(plot.time(point.x)), marks);
        }

        let xs = plot.sample_xs(frame.scale);
        let time_at = |x: f32| plot.time(x);
        self.draw_strips_and_threads(frame, xs, plot.river, highlighted, &time_at, &mut clipped);

        // What the strips' names must avoid.
        let mut obstacles = guides::draw_gaps(frame, &self.model.posts, &plot, &mut overlay);
        if plot.split_rect().width() > 0.0 {
            obstacles.push(plot.split_rect());
        }
        if let Some(river) = self.shown_river() {
            let progress = self.animation.morph_progress(frame.now);
            let opacity = self.animation.thread_opacity() * progress;
            threads::draw_moves(frame, river, &self.last_frame, opacity, &mut clipped);
            let labels = guides::draw_power_key(frame, layout, plot.river, progress, &mut overlay);
            obstacles.extend(labels);
        }
        self.draw_names(frame, plot.river, &obstacles, &mut clipped);
        marks.push(Mark::clipped_group(plot.river, clipped));
        marks.extend(overlay);
    }

    /// Samples the strips and their threads at `xs`, draws them, and keeps them in `last_frame`.
    fn draw_strips_and_threads(
        &mut self,
        frame: &Frame,
        xs: Vec<f32>,
        area: Rect,
        highlighted: Option<usize>,
        time_at: &dyn Fn(f32) -> f64,
        marks: &mut Vec<Mark>,
    ) {
        let layouts = self.animation.layouts(frame.now);
        let strips = Strips::sample(xs, self.topic_names().len(), layouts, area, time_at);
        strips.draw(frame, highlighted, marks);

        let shows_threads = self.settings.show.threads && self.shows_power();
        self.animation.fade_threads(shows_threads, frame.now);
        let opacity = self.animation.thread_opacity();
        let threads = match self.fitted_river() {
            Some(river) if opacity > 0.0 => threads::sample(river, &strips, frame.scale, time_at),
            _ => Vec::new(),
        };
        threads::draw(frame, &threads, &strips, opacity, marks);
        self.last_frame.strips = strips;
        self.last_frame.threads = threads;
    }

    fn draw_names(&self, frame: &Frame, area: Rect, obstacles: &[Rect], marks: &mut Vec<Mark>) {
        names::draw(frame, &self.last_frame, self.topic_names(), area, obstacles, marks);
    }

    /// Each of these draws nothing while its area is closed.
    fn draw_details(&mut self, frame: &Frame, highlight: Option<&str>, marks: &mut Vec<Mark>) {
        if let Some(river) = self.fitted_river() {
            if let Some(split) = self.details.split.content {
                let similarities = &river.nearest_step(split.time).similarity[split.topic];
                split::draw(
                    frame,
                    &self.last_frame,
                    self.topic_names(),
                    split.topic,
                    similarities,
                    marks,
                );
            }
            if let Some(topic) = self.details.unfolded.content {
                let plot = &self.last_frame.plot;
                unfolded::draw(frame, plot, river, topic, &self.topic_names()[topic], marks);
            }
        }
        self.last_frame.cards =
            clouds::draw(frame, &self.last_frame, self.details.cloud_posts(), highlight, marks);
    }
}
