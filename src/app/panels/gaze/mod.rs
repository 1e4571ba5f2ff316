//! The toolbar and the tabs of the gaze view.
//!
//! The widgets edit a copy of the settings. If the copy changes, one action sets it.

mod areas;
mod compare;

use egui::{Button, Ui};

use super::Request;
use super::host::{PanelHost, Tab, scroll_area};
use super::widgets::picker;
use crate::scene::Frame;
use crate::views::gaze::{ALL, Action, CountSettings, DisplaySettings, Gaze, Overview, Slider};
use crate::workspace::Layer;

const COMPARE: Tab = Tab { name: "Compare", title: "Who is compared, and how" };
const AREAS: Tab = Tab { name: "Areas", title: "Order, merge and hide areas" };
const ALL_STIMULI: &str = "All stimuli";

#[derive(Default)]
pub struct GazePanels {
    areas: areas::AreasPanel,
}

impl GazePanels {
    pub fn show(&mut self, host: &mut PanelHost, layer: Layer, gaze: &Gaze, frame: &Frame) {
        let settings = gaze.settings();
        let mut count = settings.count.clone();
        let mut show = settings.show.clone();
        host.toolbar(&[COMPARE, AREAS], |ui, _| toolbar(ui, gaze, &mut count, &mut show));
        host.panel(|ui, tab, host| {
            scroll_area(ui, tab, |ui| {
                if tab != AREAS {
                    compare::show_panel(ui, gaze, &mut count, &mut show);
                } else if let Some(area) = self.areas.show(ui, gaze, frame, &mut count, &mut show) {
                    host.output.highlight = Some(area);
                }
            })
        });
        if count != settings.count || show != settings.show {
            let action = Action::Set(Box::new((count, show)));
            host.output.requests.push(Request::view_action(layer, action));
        }
    }
}

fn toolbar(ui: &mut Ui, gaze: &Gaze, count: &mut CountSettings, show: &mut DisplaySettings) {
    let overviews =
        [(Overview::List, "List"), (Overview::Grid, "Grid"), (Overview::Sequences, "Sequences")];
    for (overview, label) in overviews {
        if ui.add(Button::new(label).selected(show.overview == overview)).clicked() {
            show.set_overview(overview);
        }
    }
    ui.separator();
    for (mode, label) in [(Slider::Time, "Time slider"), (Slider::Transition, "Transition slider")]
    {
        if ui.add(Button::new(label).selected(show.sliders.mode == mode)).clicked() {
            show.sliders.mode = mode;
        }
    }
    if gaze.study().recordings.stimuli.len() > 1 && ui.available_width() > 100.0 {
        ui.separator();
        stimulus_picker(ui, gaze, count, show);
    }
}

fn stimulus_picker(
    ui: &mut Ui,
    gaze: &Gaze,
    count: &mut CountSettings,
    show: &mut DisplaySettings,
) {
    let study = gaze.study();
    let current = study.stimulus.as_deref().unwrap_or(ALL_STIMULI);
    let choices = study.recordings.stimuli.iter().map(|name| &**name).chain([ALL_STIMULI]);
    let Some(picked) = picker(ui, "Stimulus", current, choices) else { return };
    if study.stimulus.is_none() || picked == ALL_STIMULI {
        reset_scanpath_settings(show);
    }
    let stimulus = if picked == ALL_STIMULI { ALL } else { picked };
    count.stimulus = Some(stimulus.into());
    count.across = None;
}

/// Resets what refers to the current scanpaths, before a change that gives them other names.
fn reset_scanpath_settings(show: &mut DisplaySettings) {
    show.selected = None;
    show.diff = None;
    show.marked.clear();
    show.arranged.clear();
    show.window = None;
    show.sliders = Default::default();
}
