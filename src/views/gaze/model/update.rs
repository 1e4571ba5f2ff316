//! The first half of a frame: follows the settings with counts, an order and a layout.

use std::sync::Arc;

use glam::Vec2;

use super::comparison::Comparison;
use super::focus::Focus;
use super::plan::Plan;
use super::{Gaze, Overview, Roster, cards, grid, stack};
use crate::scene::{Frame, Grid, Headers, Lens, Rect, Seconds, Tween};
use crate::work::Workers;

impl Gaze {
    /// Starts the counting that the settings need, and takes what is done.
    pub(super) fn gather(&mut self, now: Seconds, workers: &Workers) {
        let (current, wanted) = (self.roster.comparison.clone(), &self.settings.count);
        if current.count != *wanted {
            let answer = self.counting.ask(wanted, workers, move |count| {
                current.recounted(count).map(Arc::new).map_err(|error| error.to_string())
            });
            let is_wanted = self.counting.has_answered(wanted);
            match answer.as_deref() {
                Some(Ok(comparison))
                    if is_wanted
                        || self.drag.is_some()
                            && !Arc::ptr_eq(comparison, &self.roster.comparison)
                            && comparison.study.scope == wanted.scope() =>
                {
                    self.arrange(comparison.clone(), now)
                }
                Some(Err(error)) if is_wanted => self.error = Some(error.clone()),
                _ => {}
            }
        }
        self.playing_since =
            self.playing_since.or(Some(now)).filter(|_| self.settings.show.sliders.playing);
        let playhead =
            self.focus.playhead(&self.settings, self.playing_since.map(|since| now - since));
        if playhead.spans != self.playhead.spans {
            self.graphs = self.focus.graphs(&playhead);
        }
        self.playhead = playhead;
    }

    /// Follows the settings with a new roster and focus.
    pub(super) fn arrange(&mut self, comparison: Arc<Comparison>, now: Seconds) {
        let roster = Roster::new(comparison, &self.settings.show);
        if !Arc::ptr_eq(&roster.comparison.study, &self.roster.comparison.study) {
            (self.shown, self.stimulus) = Default::default();
            self.fade_from_last(self.area, now);
        } else if (&roster.members, roster.selected) != (&self.roster.members, self.roster.selected)
            && self.drag.is_none()
        {
            self.fade_from_last(self.overview_with_heading(), now);
        }
        self.focus = Focus::new(&roster, self.settings.show.diff.as_ref());
        self.playhead =
            self.focus.playhead(&self.settings, self.playing_since.map(|since| now - since));
        (self.graphs, self.roster, self.headers) =
            (self.focus.graphs(&self.playhead), Arc::new(roster), None);
    }

    pub(super) fn fade_from_last(&mut self, part: Rect, now: Seconds) {
        self.earlier = (!self.drawn.is_empty()).then(|| {
            (
                self.drawn.clone(),
                part.grown(Vec2::splat(18.0 * self.scale))
                    .intersection(self.area.grown(Vec2::splat(8.0 * self.scale))),
                Tween::rising(now),
            )
        });
    }

    pub(super) fn overview_with_heading(&self) -> Rect {
        Rect { min: self.area.min, ..self.plan.overview }
    }

    pub(super) fn lay_out(&mut self, frame: &Frame, area: Rect) {
        let (s, roster, study) = (frame.scale, &self.roster, &self.roster.comparison.study);
        let has_stimulus = study.recordings.outlines.all().next().is_some()
            || self.settings.image.is_some()
            || self.settings.video.is_some();
        let plots = self.plots.follow(self.focus.moments.len() as f64, frame.now) as f32;
        let plan = Plan::new(area, s, study.scanpaths.len() > 1, has_stimulus, plots);
        let (viewport, extent, largest) = match self.settings.show.overview {
            Overview::List => (
                plan.overview,
                cards::extent(roster.members.len(), plan.overview.size()),
                cards::LARGEST,
            ),
            Overview::Sequences => {
                (stack::viewport(plan.overview, roster, s), stack::extent(roster), stack::LARGEST)
            }
            Overview::Grid => {
                let headers = self
                    .headers
                    .get_or_insert_with(|| Headers::measure(frame, [&roster.names, &roster.names]));
                let room = Rect {
                    max: plan.overview.max - Vec2::X * grid::MARGIN * s * 0.6,
                    ..plan.overview
                };
                let viewport = headers.viewport(s, room, roster.members.len());
                (
                    Rect::sized(viewport.min, Vec2::splat(viewport.size().min_element())),
                    roster.extent(),
                    grid::LARGEST,
                )
            }
        };
        (self.area, self.plan, self.scale, self.extent) = (area, plan, s, extent);
        (self.lens, self.window) = (
            Lens::new(viewport, extent, largest * s),
            self.cameras.map(|camera| camera.interval(frame.now)),
        );
    }
}
