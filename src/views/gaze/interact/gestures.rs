//! The actions for zooming, the arrow keys, clicks and other keys.

use glam::Vec2;

use super::hit::Hit;
use crate::scene::{GridZoom, Key};
use crate::views::gaze::Gaze;
use crate::views::gaze::settings::{
    Action, DisplaySettings, Order, Overview, Sectors, Slider, Sliders,
};

impl Gaze {
    /// Only the overview zooms.
    pub(super) fn on_zoom(&self, point: Option<Vec2>, factor: f64) -> Option<Action> {
        if point.is_some_and(|point| !self.layout.panes.overview.contains(point)) {
            return None;
        }
        let window = self.overview.grid_zoom.zoomed(self.overview.target(), point, factor);
        Some(Action::Look(GridZoom::window_to_saved(window)))
    }

    /// The arrow keys pan the overview. Left and right move a transition slider instead.
    pub(super) fn on_step(&self, direction: Vec2) -> Option<Action> {
        if direction.x != 0.0 && self.settings.show.sliders.mode == Slider::Transition {
            return self.step_transition(direction.x > 0.0);
        }
        let grid_zoom = self.overview.grid_zoom;
        let window =
            grid_zoom.panned(self.overview.target(), -direction * grid_zoom.viewport.size() / 5.0);
        Some(Action::Look(GridZoom::window_to_saved(window)))
    }

    /// With `wants_diff` (Ctrl+click), a scanpath is compared with the selected one.
    pub(super) fn on_click(&self, point: Vec2, wants_diff: bool) -> Option<Action> {
        let hit = self.hit_at(point)?;
        if let Some(track) = self.slider_track(hit) {
            return Some(self.click_slider(track.plot, track.timeline.time(point.x)));
        }
        let action = match hit {
            Hit::Checkbox(scanpath) => self.toggle_mark(scanpath),
            Hit::Pair { column, row } => self.enlarge(row, (row != column).then_some(column)),
            Hit::Pattern(index) => self.edit_show(|show| show.pattern = index),
            Hit::PlayButton(plot) => self.toggle_play(plot),
            _ => {
                let scanpath = hit.scanpath()?;
                let selected = self.roster().selected;
                self.enlarge(scanpath, (wants_diff && scanpath != selected).then_some(selected))
            }
        };
        Some(action)
    }

    pub(super) fn on_key(&self, key: Key) -> Option<Action> {
        let show = &self.settings.show;
        let selected = self.roster().selected;
        let action = match key {
            Key::Home => Action::Look(None),
            // Escape closes the diff, or else resets the sliders and ranges.
            Key::Escape if show.diff.is_some() => self.enlarge(selected, None),
            Key::Escape => {
                Action::Slide(Sliders { mode: show.sliders.mode, ..Sliders::default() }, Vec::new())
            }
            Key::Character(' ') => self.toggle_play(self.playback.playhead.plot),
            Key::Character('g') => self.edit_show(cycle_overview),
            Key::Character('e') => self.edit_show(toggle_equal_sectors),
            Key::Character('c') => self.edit_show(toggle_clustering),
            Key::Character('r') => self.edit_show(toggle_slider_mode),
            Key::Character('x') => self.toggle_mark(selected),
            Key::Character('[') => self.select_neighbour(-1)?,
            Key::Character(']') => self.select_neighbour(1)?,
            Key::Character(_) => return None,
        };
        Some(action)
    }

    /// The action that applies `edit` to the display settings.
    pub(super) fn edit_show(&self, edit: impl FnOnce(&mut DisplaySettings)) -> Action {
        let mut show = self.settings.show.clone();
        edit(&mut show);
        Action::Set(Box::new((self.settings.count.clone(), show)))
    }

    /// The action that enlarges one scanpath, or its diff with `outer`.
    pub(super) fn enlarge(&self, scanpath: usize, outer: Option<usize>) -> Action {
        let name = |index| self.study().scanpath_name(index);
        self.edit_show(|show| show.set_focus(name(scanpath), outer.map(name)))
    }

    fn toggle_mark(&self, scanpath: usize) -> Action {
        self.edit_show(|show| show.toggle_mark(self.study().scanpath_name(scanpath)))
    }

    /// Selects the member `offset` places from the selected one, wrapping round at the ends.
    fn select_neighbour(&self, offset: i64) -> Option<Action> {
        let roster = self.roster();
        let position = roster.position_of(roster.selected).unwrap_or(0) + offset;
        let neighbour = roster.member_at(position.rem_euclid(roster.members.len() as i64))?;
        Some(self.enlarge(neighbour, None))
    }
}

fn cycle_overview(show: &mut DisplaySettings) {
    show.set_overview(match show.overview {
        Overview::List => Overview::Grid,
        Overview::Grid => Overview::Sequences,
        Overview::Sequences => Overview::List,
    });
}

fn toggle_equal_sectors(show: &mut DisplaySettings) {
    show.sectors = match show.sectors {
        Sectors::Dwell => Sectors::Equal,
        Sectors::Equal => Sectors::Dwell,
    };
}

fn toggle_clustering(show: &mut DisplaySettings) {
    show.order = Some(if show.order() == Order::Cluster { Order::Name } else { Order::Cluster });
    show.arranged.clear();
}

fn toggle_slider_mode(show: &mut DisplaySettings) {
    show.sliders.mode = match show.sliders.mode {
        Slider::Time => Slider::Transition,
        Slider::Transition => Slider::Time,
    };
}
