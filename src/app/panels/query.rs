//! A question that a worker answers, while the last answer stays on show.

use std::sync::Arc;

use crate::work::{Task, Workers};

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
    /// The latest answer, which may be to an earlier question. One job runs at a time.
    pub fn ask(
        &mut self,
        question: &Q,
        workers: &Workers,
        answer: impl FnOnce(&Q) -> A + Send + 'static,
    ) -> Option<Arc<A>> {
        self.collect();
        if self.task.is_none() && !self.has_answered(question) {
            let question = question.clone();
            self.task = Some(workers.start(move |_| {
                let answer = answer(&question);
                (question, answer)
            }));
            self.collect();
        }
        self.answered.as_ref().map(|(_, answer)| answer.clone())
    }

    pub fn has_answered(&self, question: &Q) -> bool {
        self.answered.as_ref().is_some_and(|(answered, _)| answered == question)
    }

    fn collect(&mut self) {
        if let Some((question, answer)) = Task::finished(&mut self.task) {
            self.answered = Some((question, Arc::new(answer)));
        }
    }
}
