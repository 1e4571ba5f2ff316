//! Plays a story on the injected clock: switches slides, and draws the transitions between them.

use std::sync::Arc;

use glam::Vec2;

use super::caption_bar::CaptionBar;
use super::preload::{Preloader, Prewarm};
use super::transitions::{self, SlideFrame};
use super::{Story, Transition};
use crate::scene::{
    ColoredQuad, Frame, Mark, Pace, Rect, Scene, Seconds, TextMeasure, is_motion_reduced,
};
use crate::work::{Progress, Workers};
use crate::workspace::{Canvas, Error, Hover, Stage, Workspace};

/// A transition starts from the last frame, which may be part of another transition. This limits
/// how deeply quick steps can nest such frames.
const MAX_GROUP_DEPTH: usize = 12;

pub struct Player {
    pub story: Story,
    /// The index of the slide on the stage.
    pub current_slide: usize,
    /// When the transition to that slide began.
    pub transition_start: Seconds,
    /// That slide's workspace before the user changed anything.
    original_workspace: Workspace,
    preloader: Preloader,
    request: Option<SlideRequest>,
    transition: Option<ActiveTransition>,
    last_frame: Option<SlideFrame>,
    pub workers: Workers,
}

/// A slide to show as soon as it is ready.
#[derive(Clone, Copy)]
struct SlideRequest {
    slide: usize,
    /// When its transition counts as starting. `None` for when it is ready.
    start: Option<Seconds>,
}

struct ActiveTransition {
    from: SlideFrame,
    effect: Effect,
    seconds: Seconds,
}

enum Effect {
    Fade,
    /// Going backwards, the previous slide unfolds over the current one.
    Fold {
        is_backwards: bool,
    },
    /// The old slide's stage animates to the new settings, on a slower clock.
    Morph(Box<Stage>),
    /// The pieces are paired in the first frame.
    Scatter(Option<Vec<[ColoredQuad; 2]>>),
}

impl Player {
    /// Opens the slide `first`, and returns its stage too.
    pub fn open(
        story: Story,
        first: usize,
        prewarm: Prewarm,
        progress: &Progress,
    ) -> Result<(Self, Stage), Error> {
        let stage = Stage::open(story.slides[first].workspace.clone(), progress)
            .map_err(|cause| story.slide_error(first, cause))?;
        Ok((Self::from_stage(story, first, &stage, prewarm), stage))
    }

    /// A player whose `slide` is already open on `stage`.
    pub fn from_stage(story: Story, slide: usize, stage: &Stage, prewarm: Prewarm) -> Self {
        Self {
            story,
            current_slide: slide,
            transition_start: f64::NEG_INFINITY,
            original_workspace: stage.workspace().clone(),
            preloader: Preloader::new(prewarm),
            request: None,
            transition: None,
            last_frame: None,
            workers: Workers::Blocking,
        }
    }

    /// The current slide's workspace before the user changed anything.
    pub fn original_workspace(&self) -> &Workspace {
        &self.original_workspace
    }

    /// The requested slide, or else the current one.
    pub fn target_slide(&self) -> usize {
        self.request.map_or(self.current_slide, |request| request.slide)
    }

    /// Requests a slide. Its transition counts from `start`, or else from when it is ready.
    pub fn go_to(&mut self, slide: usize, start: Option<Seconds>) {
        let is_other_slide = slide != self.current_slide && slide < self.story.slides.len();
        self.request = is_other_slide.then_some(SlideRequest { slide, start });
    }

    pub fn has_failed(&self, slide: usize) -> bool {
        self.preloader.has_failed(slide)
    }

    /// Whether a transition is running.
    pub fn is_in_transition(&self) -> bool {
        self.transition.is_some()
    }

    pub fn stop_transition(&mut self) {
        self.transition = None;
    }

    /// The progress of a slide that was requested before it was ready.
    pub fn pending_progress(&self) -> Option<f32> {
        self.request.and(self.preloader.progress())
    }

    /// The canvas for a slide's picture, above the caption bar.
    pub fn picture_canvas(&self, canvas: Canvas) -> Canvas {
        Canvas { bottom_inset: CaptionBar::new(&self.story, canvas).rect.height(), ..canvas }
    }

    /// -1 on the button for the previous slide, and 1 on the button for the next.
    pub fn step_at(&self, canvas: Canvas, point: Vec2) -> Option<isize> {
        let bar = CaptionBar::new(&self.story, canvas);
        if self.story.slides.len() <= 1 {
            None
        } else if bar.previous_button().contains(point) {
            Some(-1)
        } else if bar.next_button().contains(point) {
            Some(1)
        } else {
            None
        }
    }

    /// Opens the requested slide and, with background workers, both neighbours of the current one.
    fn preload(&mut self, stage: &Stage, canvas: Canvas) {
        let count = self.story.slides.len();
        let mut slides = vec![self.target_slide()];
        if matches!(self.workers, Workers::Background(_)) {
            slides.extend([
                (self.current_slide + 1) % count,
                (self.current_slide + count - 1) % count,
            ]);
        }
        slides.retain(|&slide| slide != self.current_slide);
        let canvas = self.picture_canvas(canvas);
        self.preloader.update(&self.story, &slides, stage, canvas, &self.workers);
    }

    /// Puts the requested slide on the stage if it is ready, and returns whether it did. The error
    /// of a slide that cannot be opened is returned once.
    pub fn advance(
        &mut self,
        stage: &mut Stage,
        canvas: Canvas,
        now: Seconds,
    ) -> Result<bool, Error> {
        self.preload(stage, canvas);
        if let Some(error) = self.preloader.take_error() {
            return Err(error);
        }
        let Some(SlideRequest { slide, start }) = self.request else { return Ok(false) };
        let Some(mut next) = self.preloader.take_stage(slide) else { return Ok(false) };
        next.set_workers(stage.workers().clone());
        let mut previous = std::mem::replace(stage, next);
        let start = start.unwrap_or(now);
        // A step back reverses the transition by which the current slide arrived.
        let is_backwards = slide + 1 == self.current_slide;
        let arriving = &self.story.slides[if is_backwards { self.current_slide } else { slide }];
        let effect = match arriving.transition {
            _ if is_motion_reduced() => Effect::Fade,
            Transition::Fade => Effect::Fade,
            Transition::Fold => Effect::Fold { is_backwards },
            Transition::Morph if previous.can_switch_to(stage.workspace()) => {
                previous.reset_to(stage.workspace(), Pace::Travel, start);
                Effect::Morph(previous.into())
            }
            Transition::Morph => Effect::Scatter(None),
        };
        let seconds = arriving.seconds;
        self.transition =
            self.last_frame.clone().map(|from| ActiveTransition { from, effect, seconds });
        self.current_slide = slide;
        self.transition_start = start;
        self.original_workspace = stage.workspace().clone();
        self.request = None;
        self.preload(stage, canvas);
        Ok(true)
    }

    /// Adds the caption bar and any transition to the stage's own scene.
    pub fn compose(
        &mut self,
        scene: Scene,
        stage: &Stage,
        canvas: Canvas,
        now: Seconds,
        measure: &dyn TextMeasure,
    ) -> Scene {
        let page = Rect::from_min_size(Vec2::ZERO, canvas.size);
        let bar = CaptionBar::new(&self.story, canvas);
        let (_, frame) = stage.page_and_frame(now, measure);
        let paper = scene.paper;
        let mut slide_marks = with_backgrounds(scene, page, bar.rect, &frame);
        bar.draw(&frame, &self.story, self.current_slide, canvas.is_interactive, &mut slide_marks);
        let slide = SlideFrame { marks: slide_marks.into(), paper };

        self.transition.take_if(|transition| now - self.transition_start >= transition.seconds);
        let picture_canvas = self.picture_canvas(canvas);
        let marks = match &mut self.transition {
            Some(transition) => Arc::new(transition.marks(
                &slide,
                &frame,
                picture_canvas,
                bar.rect,
                self.transition_start,
            )),
            None => slide.marks.clone(),
        };
        let is_too_deep = self
            .transition
            .as_ref()
            .is_some_and(|transition| group_depth(&transition.from.marks) > MAX_GROUP_DEPTH);
        self.last_frame =
            Some(if is_too_deep { slide } else { SlideFrame { marks: marks.clone(), paper } });
        Scene { size: canvas.size, paper, marks: vec![Mark::faded_group(page, 1.0, marks)] }
    }

    /// One frame with no user input, as for an export.
    pub fn scene(
        &mut self,
        stage: &mut Stage,
        canvas: Canvas,
        now: Seconds,
        measure: &dyn TextMeasure,
    ) -> Result<Scene, Error> {
        self.advance(stage, canvas, now)?;
        let scene = stage.scene(self.picture_canvas(canvas), now, measure, Hover::default());
        Ok(self.compose(scene, stage, canvas, now, measure))
    }
}

impl ActiveTransition {
    /// The page at `frame.now`, for a transition that began at `start`. `bar` is the caption bar.
    fn marks(
        &mut self,
        to: &SlideFrame,
        frame: &Frame,
        picture_canvas: Canvas,
        bar: Rect,
        start: Seconds,
    ) -> Vec<Mark> {
        let page = Rect::from_min_size(Vec2::ZERO, picture_canvas.size);
        let from = &self.from;
        let progress = ((frame.now - start) / self.seconds).clamp(0.0, 1.0) as f32;
        let captions = || transitions::swap_captions([from, to], bar, frame.theme.ink, progress);
        match &mut self.effect {
            Effect::Fade => [transitions::fade([from, to], page, progress), captions()].concat(),
            Effect::Fold { is_backwards: false } => {
                transitions::fold([from, to], page, progress, frame.theme)
            }
            Effect::Fold { is_backwards: true } => {
                transitions::fold([to, from], page, 1.0 - progress, frame.theme)
            }
            Effect::Scatter(pairs) => {
                let above_bar = Rect { max: page.max.with_y(bar.min.y), ..page };
                let pairs =
                    pairs.get_or_insert_with(|| transitions::pair_pieces([from, to], above_bar));
                [transitions::scatter([from, to], pairs, page, progress), captions()].concat()
            }
            Effect::Morph(stage) => {
                let time = start + f64::from(progress) * Pace::TRAVEL_SECONDS;
                let scene = stage.scene(picture_canvas, time, frame.measure, Hover::default());
                let paper = scene.paper;
                let marks = with_backgrounds(scene, page, bar, frame).into();
                transitions::morph([from, to], &SlideFrame { marks, paper }, page, progress)
            }
        }
    }
}

/// The scene's marks, over its paper and under an empty caption bar.
fn with_backgrounds(scene: Scene, page: Rect, bar: Rect, frame: &Frame) -> Vec<Mark> {
    let mut marks = vec![Mark::rect(page, scene.paper)];
    marks.extend(scene.marks);
    marks.push(Mark::rect(bar, frame.theme.ink));
    marks
}

fn group_depth(marks: &[Mark]) -> usize {
    let depth = |mark: &Mark| match mark {
        Mark::Group(group) => 1 + group_depth(&group.marks),
        _ => 0,
    };
    marks.iter().map(depth).max().unwrap_or(0)
}
