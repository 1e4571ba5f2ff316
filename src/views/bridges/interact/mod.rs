//! Finds the river under the pointer, and passes gestures on to it.

pub mod gestures;
pub mod picking;

use glam::Vec2;

use super::{Action, Bridges};
use crate::analysis::Bins;
use crate::scene::{Cursor, Frame, Gesture, Interval, Mark, Pace, Pick, Rect};
use crate::views::bridges::explore::Subject;
use crate::views::bridges::interact::gestures::{Drag, Navigator};
use crate::views::bridges::interact::picking::Target;
use crate::views::bridges::layout::river::{Moment, RiverPicture};
use crate::views::bridges::layout::timeline::whole;

impl Bridges {
    pub(super) fn target_at(&self, at: Vec2) -> Option<(&RiverPicture, Target<'_>)> {
        let moment = self.moment.as_ref()?;
        self.rivers
            .pictures()
            .find_map(|picture| Some((picture, picking::pick(picture, moment, at)?)))
    }

    /// The block or the bridge at a point.
    pub fn subject_at(&self, at: Vec2) -> Option<Subject> {
        let ((picture, target), shared_scale) =
            (self.target_at(at)?, &self.moment.as_ref()?.shared_scale);
        let index = target.index(&shared_scale.bins);
        let (lane, item) = match target {
            Target::Block { lane, label, .. } => {
                (Some(lane).filter(|&lane| lane < picture.river().lanes.len()), Some(label.clone()))
            }
            Target::Bridge { .. } | Target::Bank { .. } => (None, None),
        };
        Some(Subject {
            model: shared_scale.model.clone(),
            place: picture.place,
            bins: shared_scale.bins.clone(),
            indices: index..index + 1,
            lane,
            item,
        })
    }

    pub(super) fn pick_at(&self, at: Vec2) -> Pick {
        let Some(moment) = &self.moment else { return Pick::default() };
        match (self.drag, self.target_at(at)) {
            (Some(Drag::Pan { .. }), _) => Pick { cursor: Cursor::Grabbing, ..Pick::default() },
            (Some(Drag::Brush(brushed)), _) => {
                let title = Bins::new(&self.timeline.axis, moment.shared_scale.bank_unit)
                    .describe(&whole(brushed));
                let tooltip = Some(crate::scene::Tooltip { title, rows: Vec::new() });
                Pick {
                    cursor: Cursor::Crosshair,
                    hint: "Release to zoom to this period. Esc cancels.",
                    tooltip,
                }
            }
            (None, None) => Pick::default(),
            (None, Some((picture, target))) => {
                let (cursor, hint) = match target {
                    Target::Bank { .. } => {
                        (Cursor::Crosshair, "Drag along the bank to zoom to a period.")
                    }
                    Target::Bridge { .. } => {
                        (Cursor::Grab, "Click for its records. Scroll to zoom, drag to pan.")
                    }
                    Target::Block { .. } => (
                        Cursor::Hand,
                        "Click to narrow. Ctrl+click for a river beside. Right-click for records and more.",
                    ),
                };
                Pick { cursor, hint, tooltip: Some(picking::tooltip(picture, moment, &target)) }
            }
        }
    }

    pub(super) fn answer(&mut self, gesture: Gesture) -> Option<(Action, Pace)> {
        if let Gesture::Click { at, beside } = gesture {
            let subject = self.subject_at(at)?;
            let action = if beside { subject.opening() } else { subject.narrowing() };
            return Some((action?, Pace::Eased));
        }
        let at = match gesture {
            Gesture::Zoom { at, .. } => at,
            Gesture::Drag { from: at, .. } | Gesture::Click { at, .. } => Some(at),
            Gesture::Step(_) | Gesture::Key(_) => None,
        };
        let mut drag = self.drag;
        let picture = at
            .and_then(|at| self.target_at(at))
            .map(|(picture, _)| picture)
            .or_else(|| self.rivers.pictures().next())?;
        let navigator = Navigator {
            timeline: &self.timeline,
            viewpoint: &self.settings.camera,
            moment: self.moment.as_ref()?,
            picture,
        };
        let response = navigator.respond(gesture, &mut drag);
        self.drag = drag;
        response.map(|(viewpoint, pace)| (Action::Look(viewpoint), pace))
    }

    pub(super) fn draw_brush(
        &self,
        frame: &Frame,
        moment: &Moment,
        brushed: Interval,
        marks: &mut Vec<Mark>,
    ) {
        let ends = [brushed.start, brushed.end]
            .map(|time| moment.shared_scale.period.fraction_of(time).clamp(0.0, 1.0));
        for RiverPicture { plot, .. } in self.rivers.pictures() {
            for side in [0, 1] {
                let corners = [(0.0, ends[0]), (plot.bank, ends[1])]
                    .map(|(depth, end)| plot.point(plot.inward(side, depth), plot.along(end)));
                let rect = Rect::between(corners[0], corners[1]);
                marks.push(Mark::rect(rect, frame.theme.ink.faded(0.14)));
                marks.push(Mark::outline(rect.corners(), 1.5 * frame.scale, frame.theme.ink));
            }
        }
    }
}
