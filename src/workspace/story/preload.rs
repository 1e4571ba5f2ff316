//! Opens a story's slides on a worker before they are shown, one at a time.

use std::sync::Arc;

use super::Story;
use crate::util::Map;
use crate::work::{Task, Workers};
use crate::workspace::{Canvas, Error, Stage};

/// Draws a stage once on a worker, so that its counting is done before it is shown.
pub type Prewarm = Arc<dyn Fn(&mut Stage, Canvas) + Send + Sync>;

pub struct Preloader {
    /// By slide. A failed slide's error is `None` once it has been reported.
    opened: Map<usize, Result<Stage, Option<Error>>>,
    task: Option<Task<(usize, Result<Stage, Error>)>>,
    prewarm: Prewarm,
}

impl Preloader {
    pub fn new(prewarm: Prewarm) -> Self {
        Self { opened: Map::default(), task: None, prewarm }
    }

    pub fn has_failed(&self, slide: usize) -> bool {
        self.opened.get(&slide).is_some_and(Result::is_err)
    }

    /// The progress of the slide that is being opened.
    pub fn progress(&self) -> Option<f32> {
        self.task.as_ref().map(Task::progress)
    }

    /// The slide's stage, if it is ready.
    pub fn take_stage(&mut self, slide: usize) -> Option<Stage> {
        if self.has_failed(slide) {
            return None;
        }
        self.opened.remove(&slide)?.ok()
    }

    /// An error that has not been reported yet.
    pub fn take_error(&mut self) -> Option<Error> {
        self.opened.values_mut().find_map(|opened| opened.as_mut().err()?.take())
    }

    /// Opens `slides` in order, and drops the stages of all others. Each shares the data of
    /// `current` or of another opened stage if it can.
    pub fn update(
        &mut self,
        story: &Story,
        slides: &[usize],
        current: &Stage,
        canvas: Canvas,
        workers: &Workers,
    ) {
        // Blocking workers finish at once, so one call may open several slides.
        loop {
            if let Some((slide, opened)) = Task::take_finished(&mut self.task) {
                self.opened.insert(slide, opened.map_err(Some));
            }
            self.opened.retain(|slide, opened| slides.contains(slide) || opened.is_err());
            if self.task.is_some() {
                return;
            }
            let Some(&slide) = slides.iter().find(|slide| !self.opened.contains_key(slide)) else {
                return;
            };
            let data = &story.slides[slide].workspace.picture.data;
            let with_same_data = [current]
                .into_iter()
                .chain(self.opened.values().flatten())
                .find(|stage| stage.workspace().pictures().any(|picture| picture.data == *data))
                .and_then(|stage| stage.duplicate().ok());
            let story = story.clone();
            let prewarm = self.prewarm.clone();
            self.task = Some(workers.start(move |progress| {
                let workspace = story.slides[slide].workspace.clone();
                let mut opened = match with_same_data {
                    Some(stage) => stage.open_sharing_data(workspace, progress),
                    None => Stage::open(workspace, progress),
                };
                if let Ok(stage) = &mut opened {
                    prewarm(stage, canvas);
                }
                (slide, opened.map_err(|cause| story.slide_error(slide, cause)))
            }));
        }
    }
}
