//! The panels of the matrix view: a search for a row or a column, a control for each further
//! dimension, and the Arrange tab.

use std::sync::Arc;

use egui::{Id, Key, Modifiers, Ui, vec2};

use super::Request;
use super::host::{PanelHost, Tab, scroll_area};
use super::widgets::{
    icon_button, note, picker, row, row_title, section, segmented_control, suggestion_popup,
    text_box,
};
use crate::options::Choices;
use crate::scene::{COLUMNS, CellEncoding, ROWS, ScaleType};
use crate::views::matrix::{Action, ColorBy, Matrix, Order, Stepper};
use crate::workspace::Layer;

const ARRANGE: Tab = Tab { name: "Arrange", title: "Order and colour" };
const MAX_SUGGESTIONS: usize = 10;
/// The entry of a dimension's list that adds up its values.
const SUM: &str = "Sum";
/// In points: a dimension's list, and its whole control.
const STEPPER_LIST_WIDTH: f32 = 170.0;
const STEPPER_WIDTH: f32 = 350.0;
const STEPPER_NAME_WIDTH: f32 = 90.0;

#[derive(Default)]
pub struct MatrixPanels {
    search: SearchBox,
}

#[derive(Default)]
struct SearchBox {
    typed: String,
    suggestions: Vec<Suggestion>,
    /// The index of the suggestion that Enter picks.
    selected: usize,
}

/// A row or a column whose label matches the search.
#[derive(Clone)]
struct Suggestion {
    /// `ROWS` or `COLUMNS`.
    axis: usize,
    label: Arc<str>,
}

impl MatrixPanels {
    pub fn show(&mut self, host: &mut PanelHost, layer: Layer, matrix: &Matrix) {
        host.toolbar(&[ARRANGE], |ui, host| {
            let wants_focus = std::mem::take(&mut host.state.wants_search);
            if let Some(Suggestion { axis, label }) = self.search.show(ui, matrix, wants_focus) {
                if let Some(action) = matrix.look_at_label(axis, &label) {
                    host.output.requests.push(Request::view_action(layer, action));
                }
                host.state.sticky_highlight = Some(label);
            }
            // Those that do not fit are in the Arrange tab only.
            for stepper in matrix.steppers() {
                if ui.available_width() < STEPPER_WIDTH {
                    break;
                }
                ui.separator();
                if let Some(action) = stepper_control(ui, &stepper) {
                    host.output.requests.push(Request::view_action(layer, action));
                }
            }
        });
        host.panel(|ui, tab, host| {
            scroll_area(ui, tab, |ui| {
                if let Some(action) = arrange_panel(ui, matrix) {
                    host.output.requests.push(Request::view_action(layer, action));
                }
            })
        });
    }
}

impl SearchBox {
    /// Returns the suggestion that was picked.
    fn show(&mut self, ui: &mut Ui, matrix: &Matrix, wants_focus: bool) -> Option<Suggestion> {
        let id = Id::unique("matrix search");
        let consume_key = |key| {
            ui.memory(|memory| memory.has_focus(id))
                && ui.input_mut(|input| input.consume_key(Modifiers::NONE, key))
        };
        let enter = consume_key(Key::Enter);
        let down = consume_key(Key::ArrowDown);
        let up = consume_key(Key::ArrowUp);

        let response = text_box(ui, id, &mut self.typed, "Find a row or column   /", 280.0);
        if wants_focus {
            response.request_focus();
        }
        if response.changed() {
            let found = matrix.search(&self.typed, MAX_SUGGESTIONS).into_iter();
            self.suggestions = found.map(|(axis, label)| Suggestion { axis, label }).collect();
            self.selected = 0;
        }
        self.selected = (self.selected + usize::from(down))
            .saturating_sub(usize::from(up))
            .min(self.suggestions.len().saturating_sub(1));
        if self.typed.trim().is_empty() {
            return None;
        }

        let popup = suggestion_popup(ui, id.with("list"), &response, |ui| self.suggestion_list(ui));
        let picked_index = popup.inner.or(enter.then_some(self.selected));
        let picked = picked_index.and_then(|index| self.suggestions.get(index).cloned());
        let is_dismissed = ui.input(|input| input.key_pressed(Key::Escape))
            || (popup.response.clicked_elsewhere() && !response.has_focus());
        if picked.is_some() || is_dismissed {
            self.typed.clear();
            response.surrender_focus();
        }
        picked
    }

    /// Returns the index of the suggestion that was clicked.
    fn suggestion_list(&self, ui: &mut Ui) -> Option<usize> {
        ui.set_width(320.0);
        ui.spacing_mut().item_spacing.y = 2.0;
        if self.suggestions.is_empty() {
            note(ui, format!("No row or column has “{}” in its label.", self.typed.trim()));
        }
        let mut clicked = None;
        for (index, Suggestion { axis, label }) in self.suggestions.iter().enumerate() {
            let response = row(ui, label, 32.0, index == self.selected, |ui| {
                ui.weak(if *axis == ROWS { "row" } else { "column" });
                row_title(ui, label, "");
            });
            if response.clicked() {
                clicked = Some(index);
            }
        }
        clicked
    }
}

/// A dimension's name, a list of its values, and buttons for the previous and the next.
fn stepper_control(ui: &mut Ui, stepper: &Stepper) -> Option<Action> {
    let name = stepper.name();
    let step_button = |ui: &mut Ui, side: usize, step: Option<Action>| {
        let key = stepper.keys().map_or(String::new(), |keys| format!("  {}", keys[side]));
        let help = format!("{} {name}{key}", ["Previous", "Next"][side]);
        let is_clicked = icon_button(ui, ["‹", "›"][side], &help, step.is_some());
        step.filter(|_| is_clicked)
    };
    ui.allocate_ui(vec2(STEPPER_NAME_WIDTH, 30.0), |ui| ui.add(egui::Label::new(name).truncate()));
    let previous = step_button(ui, 0, stepper.previous());

    let current = stepper.chosen().map_or(SUM, |value| stepper.label(value));
    let values = stepper.values().iter().copied();
    let labels = std::iter::once(SUM).chain(values.clone().map(|value| stepper.label(value)));
    let list = |ui: &mut Ui| picker(ui, name, current, labels);
    let picked = ui.allocate_ui(vec2(STEPPER_LIST_WIDTH, 30.0), list).inner.map(|picked| {
        // By address, since the file may have a value that is called "Sum".
        stepper.choose(values.clone().find(|&value| std::ptr::eq(stepper.label(value), picked)))
    });
    let next = step_button(ui, 1, stepper.next());
    previous.or(picked).or(next)
}

fn arrange_panel(ui: &mut Ui, matrix: &Matrix) -> Option<Action> {
    let settings = matrix.settings();
    let mut action = None;
    let steppers = matrix.steppers();
    if !steppers.is_empty() {
        section(ui, "Show the numbers for");
    }
    for stepper in &steppers {
        action = ui.horizontal(|ui| stepper_control(ui, stepper)).inner.or(action);
    }

    let orders = [
        (&Order::File, "As in the file"),
        (&Order::Name, "Name"),
        (&Order::Mean, "Mean"),
        (&Order::Cluster, "Clusters"),
    ];
    for (axis, heading) in [(ROWS, "Order the rows by"), (COLUMNS, "Order the columns by")] {
        section(ui, heading);
        let mut axis_orders = settings.orders();
        let mut order = &axis_orders[axis];
        if segmented_control(ui, &mut order, &orders) {
            axis_orders[axis] = order.clone();
            action = Some(Action::Sort(axis_orders));
        }
    }
    note(ui, "Or click a label, to sort by that row or column.");
    let mut wraps = !settings.no_wrap;
    if ui.checkbox(&mut wraps, "Wrap a long table, to label every row").changed() {
        action = Some(Action::Wrap(wraps));
    }

    section(ui, "Cells show");
    let mut encoding = settings.cells;
    if segmented_control(ui, &mut encoding, &CellEncoding::labelled()) {
        action = Some(Action::Encode(encoding));
    }

    section(ui, "Colour scale");
    let mut scale = settings.colors;
    let mut scales = vec![(None, "Automatic")];
    scales.extend(ScaleType::labelled().into_iter().map(|(scale, label)| (Some(scale), label)));
    if segmented_control(ui, &mut scale, &scales) {
        action = Some(Action::Colors(scale));
    }

    section(ui, "A scale for each");
    let mut color_by = settings.color_by;
    let mut choices = vec![(None, "As the units suggest")];
    choices.extend(ColorBy::labelled().into_iter().map(|(choice, label)| (Some(choice), label)));
    if segmented_control(ui, &mut color_by, &choices) {
        action = Some(Action::ColorBy(color_by));
    }
    action
}
