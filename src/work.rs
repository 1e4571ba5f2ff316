//! Jobs that run on workers so that the frame never waits, and the progress that they report.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::mpsc::{self, Receiver};
use std::sync::{Arc, Mutex};

/// How far a long job has come, and whether it has been cancelled.
#[derive(Debug, Default)]
pub struct Progress {
    done: AtomicU64,
    total: AtomicU64,
    cancelled: AtomicBool,
    phase: Mutex<&'static str>,
}

impl Progress {
    /// Starts a phase of the job, such as `Reading`, with `total` units of work.
    pub fn begin(&self, phase: &'static str, total: u64) {
        if let Ok(mut current) = self.phase.lock() {
            *current = phase;
        }
        self.done.store(0, Relaxed);
        self.total.store(total, Relaxed);
    }

    pub fn advance(&self, amount: u64) {
        self.done.fetch_add(amount, Relaxed);
    }

    pub fn fraction(&self) -> f32 {
        (self.done.load(Relaxed) as f32 / self.total.load(Relaxed).max(1) as f32).min(1.0)
    }

    pub fn phase(&self) -> &'static str {
        self.phase.lock().map_or("", |phase| *phase)
    }

    pub fn cancel(&self) {
        self.cancelled.store(true, Relaxed);
    }

    pub fn is_cancelled(&self) -> bool {
        self.cancelled.load(Relaxed)
    }
}

/// Where jobs run.
#[derive(Clone)]
pub enum Workers {
    /// On the calling thread, so that exports and tests are deterministic.
    Blocking,
    /// On other threads, calling the function whenever a result is ready.
    Background(Arc<dyn Fn() + Send + Sync>),
}

impl Workers {
    pub fn start<T: Send + 'static>(
        &self,
        job: impl FnOnce(&Progress) -> T + Send + 'static,
    ) -> Task<T> {
        let (sender, result) = mpsc::channel();
        let progress = Arc::new(Progress::default());
        match self {
            Self::Blocking => drop(sender.send(job(&progress))),
            Self::Background(wake) => {
                let wake = wake.clone();
                let progress = progress.clone();
                crate::host::threads::spawn(move || {
                    if sender.send(job(&progress)).is_ok() {
                        wake();
                    }
                });
            }
        }
        Task { result, progress }
    }
}

/// A started job. Dropping it cancels the job.
pub struct Task<T> {
    result: Receiver<T>,
    progress: Arc<Progress>,
}

impl<T> Task<T> {
    pub fn progress(&self) -> f32 {
        self.progress.fraction()
    }

    pub fn phase(&self) -> &'static str {
        self.progress.phase()
    }

    /// Blocks until the job has finished, and discards its result.
    pub fn wait(self) {
        let _ = self.result.recv();
    }

    /// Takes the result out of a finished task, leaving the slot empty.
    pub fn take_finished(slot: &mut Option<Self>) -> Option<T> {
        let result = slot.as_ref()?.result.try_recv().ok()?;
        *slot = None;
        Some(result)
    }
}

impl<T> Drop for Task<T> {
    fn drop(&mut self) {
        self.progress.cancel();
    }
}

/// Computes an answer `A` to a question `Q` on a worker, and caches the last one. That answer stays
/// available while the next is computed.
pub struct Query<Q, A> {
    answered: Option<(Q, Arc<A>)>,
    task: Option<Task<(Q, A)>>,
}

impl<Q, A> Default for Query<Q, A> {
    fn default() -> Self {
        Self { answered: None, task: None }
    }
}

impl<Q: Clone + PartialEq + Send + 'static, A: Send + 'static> Query<Q, A> {
    /// Starts a job for `question`, unless it is answered or another job is running. Returns the
    /// latest answer, which may be to a previous question.
    pub fn request(
        &mut self,
        question: &Q,
        workers: &Workers,
        compute: impl FnOnce(&Q) -> A + Send + 'static,
    ) -> Option<Arc<A>> {
        self.poll();
        if self.task.is_none() && !self.is_current(question) {
            let question = question.clone();
            self.task = Some(workers.start(move |_| {
                let answer = compute(&question);
                (question, answer)
            }));
            self.poll();
        }
        self.answered.as_ref().map(|(_, answer)| answer.clone())
    }

    pub fn is_current(&self, question: &Q) -> bool {
        self.answered.as_ref().is_some_and(|(answered, _)| answered == question)
    }

    fn poll(&mut self) {
        if let Some((question, answer)) = Task::take_finished(&mut self.task) {
            self.answered = Some((question, Arc::new(answer)));
        }
    }
}
