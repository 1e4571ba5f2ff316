//! Follows a drag from start to end: panning the overview, moving a card, or moving a slider.

use glam::Vec2;

use super::hit::{Edge, Hit};
use super::sliders::SliderDrag;
use crate::scene::{DragPhase, GridWindow, GridZoom, Pace};
use crate::views::gaze::Gaze;
use crate::views::gaze::settings::Action;

#[derive(Clone)]
pub enum Drag {
    /// Pans the overview from this window.
    Pan(GridWindow),
    /// Carries this scanpath's card.
    Card(usize),
    Slider(Box<SliderDrag>),
}

impl Gaze {
    pub(super) fn on_drag(
        &mut self,
        from: Vec2,
        to: Vec2,
        phase: DragPhase,
    ) -> Option<(Action, Pace)> {
        let drag =
            if phase == DragPhase::Start { self.begin_drag(from)? } else { self.drag.take()? };
        self.drag = phase.is_ongoing().then(|| drag.clone());
        match (drag, phase) {
            (Drag::Pan(start), _) => {
                let (window, pace) = self.overview.grid_zoom.dragged(start, to - from, phase);
                Some((Action::Look(GridZoom::window_to_saved(window)), pace))
            }
            (Drag::Card(scanpath), DragPhase::End(_)) => {
                Some((self.drop_card(scanpath, to)?, Pace::Eased))
            }
            (Drag::Card(_), _) => None,
            (Drag::Slider(drag), DragPhase::Cancel) => Some((drag.undo, Pace::Eased)),
            (Drag::Slider(drag), _) => Some((self.drag_slider(*drag, from, to), Pace::Direct)),
        }
    }

    fn begin_drag(&self, from: Vec2) -> Option<Drag> {
        let hit = self.hit_at(from);
        if let Some(track) = hit.and_then(|hit| self.slider_track(hit)) {
            let has_idle_handles = hit != Some(Hit::SequencesAxis);
            let drag = self.begin_slider_drag(track, from.x, has_idle_handles);
            return Some(Drag::Slider(Box::new(drag)));
        }
        // When the list is zoomed in, only the footer moves a card, so that the rest can pan.
        let is_zoomed = self.settings.show.window.is_some();
        if let Some(Hit::Card { scanpath, is_on_footer, .. }) = hit
            && (is_on_footer || !is_zoomed)
        {
            return Some(Drag::Card(scanpath));
        }
        self.layout.panes.overview.contains(from).then_some(Drag::Pan(self.overview.window))
    }

    /// Dropping a card on another opens their diff. Dropping it at the other's edge moves it there.
    fn drop_card(&self, dragged: usize, point: Vec2) -> Option<Action> {
        let Hit::Card { scanpath: target, edge, .. } = self.hit_at(point)? else { return None };
        if target == dragged {
            return None;
        }
        let Some(edge) = edge else { return Some(self.enlarge(dragged, Some(target))) };

        let mut order = self.roster().members.clone();
        order.retain(|&member| member != dragged);
        let target_position = order.iter().position(|&member| member == target)?;
        let position = match edge {
            Edge::Left => target_position,
            Edge::Right => target_position + 1,
        };
        order.insert(position, dragged);
        let names = order.into_iter().map(|member| self.study().scanpath_name(member).into());
        Some(self.edit_show(|show| show.arranged = names.collect()))
    }
}
