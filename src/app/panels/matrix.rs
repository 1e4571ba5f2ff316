//! The panels of the matrix view: a search for a row or a column, and their order.

use egui::{Area, Id, Key, Modifiers, Ui, vec2};

use super::Request;
use super::host::{PanelHost, Tab, scrolled};
use super::widgets::{note, row, row_name, section, segments, text_box};
use crate::options::Choices;
use crate::scene::{COLUMNS, CellEncoding, ROWS, ScaleType};
use crate::views;
use crate::views::matrix::{Action, Matrix, Order};
use crate::workspace::{self, Layer};

const ARRANGE: Tab = Tab { name: "Arrange", title: "Order and colour" };
const SUGGESTIONS: usize = 10;

#[derive(Default)]
pub struct Panels {
    typed: String,
    found: Vec<(usize, std::sync::Arc<str>)>,
    chosen: usize,
}

impl Panels {
    pub fn show(&mut self, host: &mut PanelHost, layer: Layer, matrix: &Matrix) {
        let request = |action| Request::Act(workspace::Action::View(layer, action));
        host.toolbar(&[ARRANGE], |ui, host| {
            if let Some((axis, label)) =
                self.search(ui, matrix, std::mem::take(&mut host.state.wants_search))
            {
                host.outcome
                    .requests
                    .extend(matrix.flight_to(axis, &label).map(views::Action::from).map(request));
                host.state.spotlight = Some(label);
            }
        });
        host.panel(|ui, tab, host| {
            scrolled(ui, tab, |ui| {
                host.outcome
                    .requests
                    .extend(arrange(ui, matrix).map(views::Action::Matrix).map(request))
            })
        });
    }

    fn search(
        &mut self,
        ui: &mut Ui,
        matrix: &Matrix,
        wants_focus: bool,
    ) -> Option<(usize, std::sync::Arc<str>)> {
        let id = Id::unique("matrix search");
        let mut pressed = |key| {
            ui.memory(|memory| memory.has_focus(id))
                && ui.input_mut(|input| input.consume_key(Modifiers::NONE, key))
        };
        let [is_entered, down, up] = [Key::Enter, Key::ArrowDown, Key::ArrowUp].map(&mut pressed);
        let response = text_box(ui, id, &mut self.typed, "Find a row or column   /", 280.0);
        if wants_focus {
            response.request_focus();
        }
        if response.changed() {
            (self.found, self.chosen) = (matrix.search(&self.typed, SUGGESTIONS), 0);
        }
        self.chosen = (self.chosen + usize::from(down))
            .saturating_sub(usize::from(up))
            .min(self.found.len().saturating_sub(1));
        if self.typed.trim().is_empty() {
            return None;
        }
        let list = |ui: &mut Ui| {
            ui.set_width(320.0);
            ui.spacing_mut().item_spacing.y = 2.0;
            if self.found.is_empty() {
                note(ui, format!("No row or column has “{}” in its label.", self.typed.trim()));
            }
            let is_clicked = |&index: &usize| {
                let (axis, label) = &self.found[index];
                let content = |ui: &mut Ui| {
                    ui.weak(["column", "row"][*axis]);
                    row_name(ui, label, "");
                };
                row(ui, label, 32.0, index == self.chosen, content).clicked()
            };
            (0..self.found.len()).filter(is_clicked).last()
        };
        let area = Area::new(id.with("list"))
            .order(egui::Order::Tooltip)
            .fade_in(false)
            .fixed_pos(response.rect.left_bottom() + vec2(0.0, 4.0));
        let list = area.show(ui.ctx(), |ui| egui::Frame::popup(ui.style()).show(ui, list).inner);
        let chosen = list
            .inner
            .or(is_entered.then_some(self.chosen))
            .and_then(|index| self.found.get(index).cloned());
        if chosen.is_some()
            || ui.input(|input| input.key_pressed(Key::Escape))
            || list.response.clicked_elsewhere() && !response.has_focus()
        {
            self.typed.clear();
            response.surrender_focus();
        }
        chosen
    }
}

fn arrange(ui: &mut Ui, matrix: &Matrix) -> Option<Action> {
    let (settings, mut action) = (matrix.settings(), None);
    let orders = [
        (Order::File, "As in the file"),
        (Order::Name, "Name"),
        (Order::Mean, "Mean"),
        (Order::Cluster, "Clusters"),
    ];
    for (axis, name) in [(ROWS, "Order the rows by"), (COLUMNS, "Order the columns by")] {
        section(ui, name);
        let mut sorted = settings.orders();
        let mut chosen = &settings.orders()[axis];
        if segments(ui, &mut chosen, &orders.each_ref().map(|(order, name)| (order, *name))) {
            sorted[axis] = chosen.clone();
            action = Some(Action::Sort(sorted));
        }
    }
    note(ui, "Or click a label, to sort by that row or column.");
    section(ui, "Cells show");
    let (mut cells, mut colors) = (settings.cells, settings.colors);
    if segments(ui, &mut cells, &CellEncoding::labelled()) {
        action = Some(Action::Encode(cells));
    }
    section(ui, "Colour scale");
    if segments(
        ui,
        &mut colors,
        &[
            (None, "Automatic"),
            (Some(ScaleType::Linear), "Linear"),
            (Some(ScaleType::Log), "Logarithmic"),
        ],
    ) {
        action = Some(Action::Colors(colors));
    }
    action
}
