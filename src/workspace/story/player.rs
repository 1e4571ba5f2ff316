//! Plays a story on the injected clock: keeps the next slide ready, and draws the way to it.

use std::sync::Arc;

use glam::Vec2;

use super::caption_bar::Band;
use super::transitions::{self, Still, eased};
use super::{Story, Transition};
use crate::scene::{Mark, Measure, Pace, Piece, Rect, Scene, Seconds};
use crate::util::Map;
use crate::work::{Progress, Task, Workers};
use crate::workspace::{Canvas, Error, Hover, Stage, Workspace};

/// Draws a stage once, away from the frame, so that all its counting is done.
pub type Prewarm = Arc<dyn Fn(&mut Stage, Canvas) + Send + Sync>;

pub struct Player {
    pub story: Story,
    /// The slide on the stage, and when it began to arrive.
    pub at: usize,
    pub since: Seconds,
    /// That slide before any exploring.
    home: Workspace,
    ready: Map<usize, Result<Stage, Option<Error>>>,
    loading: Option<Task<(usize, Result<Stage, Error>)>>,
    /// With the time at which it should have begun to arrive, if that is set.
    wanted: Option<(usize, Option<Seconds>)>,
    passage: Option<ActiveTransition>,
    last: Option<Still>,
    pub workers: Workers,
    prewarm: Prewarm,
}

struct ActiveTransition {
    from: Still,
    way: Way,
    seconds: Seconds,
}

enum Way {
    Fade,
    /// Backwards, the earlier page is laid on again.
    Fold {
        is_backwards: bool,
    },
    /// The last slide's stage moves to the new settings, on a slower clock.
    Travel(Box<Stage>),
    Scatter(Option<Vec<[Piece; 2]>>),
}

impl Player {
    /// Gives the first slide's stage too.
    pub fn open(
        story: Story,
        first: usize,
        prewarm: Prewarm,
        progress: &Progress,
    ) -> Result<(Self, Stage), Error> {
        let stage = Stage::open(story.slides[first].workspace.clone(), progress)
            .map_err(|cause| story.fault_of(first, cause))?;
        Ok((Self::showing(story, first, &stage, prewarm), stage))
    }

    pub fn showing(story: Story, at: usize, stage: &Stage, prewarm: Prewarm) -> Self {
        Self {
            story,
            at,
            since: f64::NEG_INFINITY,
            home: stage.workspace().clone(),
            ready: Map::default(),
            loading: None,
            wanted: None,
            passage: None,
            last: None,
            workers: Workers::Blocking,
            prewarm,
        }
    }

    pub fn home(&self) -> &Workspace {
        &self.home
    }

    /// The slide that is on its way, or else the one on show.
    pub fn heading_for(&self) -> usize {
        self.wanted.map_or(self.at, |(slide, _)| slide)
    }

    pub fn go(&mut self, slide: usize, since: Option<Seconds>) {
        self.wanted =
            Some((slide, since)).filter(|_| slide != self.at && slide < self.story.slides.len());
    }

    pub fn is_ready(&self, slide: usize) -> bool {
        self.ready.get(&slide).is_some_and(Result::is_ok)
    }

    pub fn has_failed(&self, slide: usize) -> bool {
        self.ready.get(&slide).is_some_and(Result::is_err)
    }

    pub fn is_passing(&self) -> bool {
        self.passage.is_some()
    }

    pub fn stop_passing(&mut self) {
        self.passage = None;
    }

    /// The progress of a slide that was asked for before it was ready.
    pub fn waiting(&self) -> Option<f32> {
        self.loading.as_ref().filter(|_| self.wanted.is_some()).map(Task::progress)
    }

    /// The canvas that is left for a slide's picture.
    pub fn inner(&self, canvas: Canvas) -> Canvas {
        Canvas { foot: Band::new(&self.story, canvas).rect.height(), ..canvas }
    }

    /// How many slides on a press at this point goes.
    pub fn step_at(&self, canvas: Canvas, at: Vec2) -> Option<isize> {
        Band::new(&self.story, canvas)
            .buttons()
            .into_iter()
            .zip([-1, 1])
            .find(|(button, _)| button.contains(at) && self.story.slides.len() > 1)
            .map(|(_, step)| step)
    }

    /// Opens the slides near this one, each from the data of a stage that has it already.
    fn prepare(&mut self, stage: &Stage, canvas: Canvas) {
        let (count, is_watched) =
            (self.story.slides.len(), matches!(self.workers, Workers::Background(_)));
        let near: Vec<usize> = [self.heading_for()]
            .into_iter()
            .chain(
                [self.at + 1, self.at + count - 1]
                    .into_iter()
                    .filter(|_| is_watched)
                    .map(|slide| slide % count),
            )
            .filter(|&slide| slide != self.at)
            .collect();
        loop {
            self.ready.extend(
                Task::finished(&mut self.loading)
                    .map(|(slide, stage)| (slide, stage.map_err(Some))),
            );
            self.ready.retain(|slide, stage| near.contains(slide) || stage.is_err());
            let Some(&slide) = near
                .iter()
                .find(|slide| !self.ready.contains_key(slide))
                .filter(|_| self.loading.is_none())
            else {
                return;
            };
            let (story, prewarm, canvas) =
                (self.story.clone(), self.prewarm.clone(), self.inner(canvas));
            let has_data = |stage: &&Stage| {
                stage
                    .workspace()
                    .pictures()
                    .any(|picture| picture.data == story.slides[slide].workspace.picture.data)
            };
            let lender = [stage]
                .into_iter()
                .chain(self.ready.values().flatten())
                .find(has_data)
                .and_then(|stage| stage.twin().ok());
            self.loading = Some(self.workers.start(move |progress| {
                let workspace = story.slides[slide].workspace.clone();
                let mut stage = match lender {
                    Some(lender) => lender.succeeded_by(workspace, progress),
                    None => Stage::open(workspace, progress),
                };
                stage.iter_mut().for_each(|stage| prewarm(stage, canvas));
                (slide, stage.map_err(|cause| story.fault_of(slide, cause)))
            }));
        }
    }

    /// Puts the wanted slide on the stage once it is ready, and says whether it has. A slide that
    /// cannot be opened gives its error once.
    pub fn advance(
        &mut self,
        stage: &mut Stage,
        canvas: Canvas,
        now: Seconds,
    ) -> Result<bool, Error> {
        self.prepare(stage, canvas);
        if let Some(error) = self.ready.values_mut().find_map(|stage| stage.as_mut().err()?.take())
        {
            return Err(error);
        }
        let Some((slide, since)) = self.wanted.filter(|(slide, _)| self.is_ready(*slide)) else {
            return Ok(false);
        };
        let Some(Ok(mut next)) = self.ready.remove(&slide) else { return Ok(false) };
        next.set_workers(stage.workers().clone());
        let (mut left, since) = (std::mem::replace(stage, next), since.unwrap_or(now));
        let is_backwards = slide + 1 == self.at;
        let arriving = &self.story.slides[if is_backwards { self.at } else { slide }];
        let way = match arriving.transition {
            _ if crate::scene::is_motion_reduced() => Way::Fade,
            Transition::Fade => Way::Fade,
            Transition::Fold => Way::Fold { is_backwards },
            Transition::Morph if left.can_adopt(stage.workspace()) => {
                left.adopt(stage.workspace(), Pace::Travel, since);
                Way::Travel(left.into())
            }
            Transition::Morph => Way::Scatter(None),
        };
        self.passage =
            self.last.clone().map(|from| ActiveTransition { from, way, seconds: arriving.seconds });
        (self.at, self.since, self.home, self.wanted) =
            (slide, since, stage.workspace().clone(), None);
        self.prepare(stage, canvas);
        Ok(true)
    }

    /// Takes the stage's own scene, and gives it with its caption and any transition.
    pub fn compose(
        &mut self,
        scene: Scene,
        stage: &Stage,
        canvas: Canvas,
        now: Seconds,
        measure: &dyn Measure,
    ) -> Scene {
        let (page, band, inner) = (
            Rect::sized(Vec2::ZERO, canvas.size),
            Band::new(&self.story, canvas),
            self.inner(canvas),
        );
        let (_, frame) = stage.surroundings(now, measure);
        let dressed = |scene: Scene, slide: Option<usize>| {
            let mut marks = [vec![Mark::rect(page, scene.paper)], scene.marks].concat();
            marks.push(Mark::rect(band.rect, frame.theme.ink));
            slide.into_iter().for_each(|slide| {
                band.draw(&frame, &self.story, slide, canvas.is_live, &mut marks)
            });
            Still { marks: marks.into(), paper: scene.paper }
        };
        let to = dressed(scene, Some(self.at));
        self.passage.take_if(|passage| now - self.since >= passage.seconds);
        let marks = match &mut self.passage {
            None => to.marks.clone(),
            Some(ActiveTransition { from, way, seconds }) => {
                let progress = ((now - self.since) / *seconds).clamp(0.0, 1.0) as f32;
                let words =
                    || transitions::relay([from, &to], band.rect, frame.theme.ink, progress);
                Arc::new(match way {
                    Way::Fade => [transitions::fade([from, &to], page, progress), words()].concat(),
                    Way::Fold { is_backwards: false } => {
                        transitions::fold([from, &to], page, progress, frame.theme)
                    }
                    Way::Fold { is_backwards: true } => {
                        transitions::fold([&to, from], page, 1.0 - progress, frame.theme)
                    }
                    Way::Scatter(pairs) => {
                        let above = Rect { max: page.max.with_y(band.rect.min.y), ..page };
                        let pairs =
                            pairs.get_or_insert_with(|| transitions::pairs([from, &to], above));
                        [transitions::scatter([from, &to], pairs, page, progress), words()].concat()
                    }
                    // The ends fade, for what a view changes at once, such as its title.
                    Way::Travel(traveller) => {
                        let scene = traveller.scene(
                            inner,
                            self.since + f64::from(progress) * Pace::TRAVEL,
                            measure,
                            Hover::default(),
                        );
                        vec![
                            dressed(scene, None).faded(page, 1.0),
                            from.faded(page, 1.0 - eased(progress, 0.0, 0.22)),
                            to.faded(page, eased(progress, 0.75, 1.0)),
                        ]
                    }
                })
            }
        };
        // Steps in quick succession would otherwise nest their pictures without end.
        let is_nested =
            self.passage.as_ref().is_some_and(|passage| depth(&passage.from.marks) > 12);
        self.last = Some(Still {
            marks: if is_nested { to.marks } else { marks.clone() },
            paper: to.paper,
        });
        Scene { size: canvas.size, paper: to.paper, marks: vec![Mark::faded(page, 1.0, marks)] }
    }

    /// One frame with nobody at the controls.
    pub fn scene(
        &mut self,
        stage: &mut Stage,
        canvas: Canvas,
        now: Seconds,
        measure: &dyn Measure,
    ) -> Result<Scene, Error> {
        self.advance(stage, canvas, now)?;
        let scene = stage.scene(self.inner(canvas), now, measure, Hover::default());
        Ok(self.compose(scene, stage, canvas, now, measure))
    }
}

fn depth(marks: &[Mark]) -> usize {
    marks
        .iter()
        .map(|mark| if let Mark::Group(group) = mark { 1 + depth(&group.marks) } else { 0 })
        .max()
        .unwrap_or(0)
}
