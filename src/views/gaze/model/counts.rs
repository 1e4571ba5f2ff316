//! The numbers on show, and the background job that counts them again when the settings change.

use std::sync::Arc;

use super::comparison::Comparison;
use super::roster::Roster;
use crate::views::gaze::settings::CountSettings;
use crate::work::{Query, Workers};

pub struct Counts {
    /// Stays on show until a recount has finished.
    pub roster: Arc<Roster>,
    recount: Query<CountSettings, Result<Arc<Comparison>, String>>,
    /// Why the last recount failed.
    error: Option<String>,
}

impl Counts {
    pub fn new(roster: Roster) -> Self {
        Self { roster: Arc::new(roster), recount: Query::default(), error: None }
    }

    /// Starts a recount if `wanted` differs from what is shown. Returns a comparison when there is
    /// a new one to show.
    pub fn poll(
        &mut self,
        wanted: &CountSettings,
        is_dragging: bool,
        workers: &Workers,
    ) -> Option<Arc<Comparison>> {
        if self.roster.comparison.count == *wanted {
            return None;
        }
        let current = self.roster.comparison.clone();
        let answer = self.recount.request(wanted, workers, move |count| {
            current.recounted(count).map(Arc::new).map_err(|error| error.to_string())
        })?;
        let is_up_to_date = self.recount.is_current(wanted);
        match &*answer {
            Ok(comparison) => {
                // A dragged range changes faster than it can be counted, so results for its
                // earlier positions are shown too.
                let is_preview = is_dragging
                    && !Arc::ptr_eq(comparison, &self.roster.comparison)
                    && comparison.study.options == wanted.study_options();
                (is_up_to_date || is_preview).then(|| comparison.clone())
            }
            Err(error) => {
                if is_up_to_date {
                    self.error = Some(error.clone());
                }
                None
            }
        }
    }

    /// Drops the running job and the last result.
    pub fn cancel_recount(&mut self) {
        self.recount = Query::default();
    }

    pub fn take_error(&mut self) -> Option<String> {
        self.error.take()
    }
}
