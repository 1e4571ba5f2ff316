//! Fits the river on workers: a few steps at a time at first, and whole at a finer stride.

use std::sync::Arc;

use super::model::Model;
use super::river::River;
use crate::work::{Task, Workers};

/// The zoom halves the stride while fewer steps than this are in view, up to a river this long.
const STEPS_IN_VIEW: f64 = 12.0;
const MOST_STEPS: usize = 500;
const INSTALMENTS: usize = 8;

#[derive(Default)]
pub struct Fitting {
    /// At the model's own stride. It may still be filling in.
    pub base: Option<Arc<River>>,
    /// At the stride that the zoom last had.
    pub shown: Option<Arc<River>>,
    growing: Option<Arc<River>>,
    task: Option<Task<River>>,
}

impl Fitting {
    /// `in_view` is the share of all time that is in view.
    pub fn advance(&mut self, model: &Arc<Model>, in_view: f64, workers: &Workers) {
        let mut stride = model.stride;
        // A short river is not refined until the user zooms.
        let wanted = STEPS_IN_VIEW.min(0.6 * model.step_count(stride) as f64);
        while stride > 1
            && in_view * (model.step_count(stride) as f64) < wanted
            && model.step_count(stride / 2) <= MOST_STEPS
        {
            stride /= 2;
        }
        let Ok(mut rivers) = model.rivers.lock() else { return };
        while model.obstacle.is_none() {
            if let Some(river) = Task::finished(&mut self.task).map(Arc::new) {
                rivers.extend(river.is_whole.then(|| (river.stride, river.clone())));
                self.growing = Some(river).filter(|river| !river.is_whole);
            }
            let Some(missing) = [model.stride, stride]
                .into_iter()
                .find(|stride| !rivers.contains_key(stride))
                .filter(|_| self.task.is_none())
            else {
                break;
            };
            let so_far = self
                .growing
                .iter()
                .filter(|river| river.stride == missing)
                .flat_map(|river| river.steps.clone())
                .collect();
            let (model, is_watched) = (model.clone(), matches!(workers, Workers::Background(_)));
            let more = if is_watched {
                model.step_count(missing).div_ceil(INSTALMENTS)
            } else {
                usize::MAX
            };
            self.task =
                Some(workers.start(move |_| River::extended(&model, missing, so_far, more)));
        }
        self.base = rivers.get(&model.stride).or(self.growing.as_ref()).cloned();
        self.shown = rivers
            .get(&stride)
            .or(self.shown.as_ref().filter(|river| river.is_whole))
            .or(self.base.as_ref())
            .cloned();
    }

    pub fn waiting(&self, model: &Model) -> Option<f32> {
        let done =
            |river: &Arc<River>| river.steps.len() as f32 / model.step_count(river.stride) as f32;
        self.task.as_ref().map(|_| self.growing.as_ref().map_or(0.0, done))
    }
}
