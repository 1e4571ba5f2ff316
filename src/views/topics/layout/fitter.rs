//! Fits the river on workers, in batches of steps, and again at a finer stride after a zoom.

use std::sync::Arc;

use super::river::River;
use crate::views::topics::model::Model;
use crate::work::{Task, Workers};

/// The stride is halved while fewer steps than this are in view.
const MIN_STEPS_IN_VIEW: f64 = 12.0;
/// It is not halved if the river would get more steps than this.
const MAX_STEPS: usize = 500;
/// In a window, a river is fitted in this many batches, so that it can be seen to grow.
const BATCHES: usize = 8;

#[derive(Default)]
pub struct RiverFitter {
    /// The river at the model's own stride. It may still be incomplete.
    pub base: Option<Arc<River>>,
    /// The river at the zoom's stride or, until that is complete, the previous one.
    pub current: Option<Arc<River>>,
    /// The batches so far of the river that is being fitted.
    partial: Option<Arc<River>>,
    task: Option<Task<River>>,
}

impl RiverFitter {
    /// `visible_share` is the share of the full period that is in view.
    pub fn update(&mut self, model: &Arc<Model>, visible_share: f64, workers: &Workers) {
        let stride = stride_for_zoom(model, visible_share);
        let Ok(mut cache) = model.river_cache.lock() else { return };
        // Blocking workers finish a task at once, so one call may run several.
        while model.can_fit() {
            if let Some(river) = Task::take_finished(&mut self.task).map(Arc::new) {
                if river.is_complete {
                    cache.insert(river.stride, river);
                    self.partial = None;
                } else {
                    self.partial = Some(river);
                }
            }
            let missing = [model.stride, stride].into_iter().find(|key| !cache.contains_key(key));
            match missing {
                Some(stride) if self.task.is_none() => self.start_batch(model, stride, workers),
                _ => break,
            }
        }
        self.base = cache.get(&model.stride).or(self.partial.as_ref()).cloned();
        let previous = self.current.as_ref().filter(|river| river.is_complete);
        self.current = cache.get(&stride).or(previous).or(self.base.as_ref()).cloned();
    }

    fn start_batch(&mut self, model: &Arc<Model>, stride: usize, workers: &Workers) {
        let fitted_steps = match &self.partial {
            Some(river) if river.stride == stride => river.steps.clone(),
            _ => Vec::new(),
        };
        let batch_size = if matches!(workers, Workers::Background(_)) {
            model.step_count(stride).div_ceil(BATCHES)
        } else {
            usize::MAX
        };
        let model = model.clone();
        self.task =
            Some(workers.start(move |_| River::fit(&model, stride, fitted_steps, batch_size)));
    }

    /// The share of the steps that are fitted, while a task is running.
    pub fn progress(&self, model: &Model) -> Option<f32> {
        self.task.as_ref()?;
        Some(match &self.partial {
            Some(river) => river.steps.len() as f32 / model.step_count(river.stride) as f32,
            None => 0.0,
        })
    }
}

fn stride_for_zoom(model: &Model, visible_share: f64) -> usize {
    let mut stride = model.stride;
    // A short river is not refined until the user zooms.
    let min_steps = MIN_STEPS_IN_VIEW.min(0.6 * model.step_count(stride) as f64);
    while stride > 1
        && visible_share * (model.step_count(stride) as f64) < min_steps
        && model.step_count(stride / 2) <= MAX_STEPS
    {
        stride /= 2;
    }
    stride
}
