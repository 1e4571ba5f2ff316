//! The list of rivers beside the main one: add, remove, reorder and sort.

use egui::Ui;

use super::super::widgets::{note, row, row_name, section, sign_button, split_bar};
use super::search::Search;
use super::{PanelContext, without};
use crate::views::bridges::Action;
use crate::views::bridges::explore::Order;
use crate::wording::grouped;

#[derive(Default)]
pub struct Rivers {
    search: Search,
}

impl Rivers {
    pub fn show(&mut self, ui: &mut Ui, desk: &mut PanelContext) {
        let explorer = desk.explorer;
        note(
            ui,
            "Each river has a selection of its own. All share the period, the filters and the highlight.",
        );
        if let Some(choice) =
            self.search.show(ui, desk, "Add a river for…", ui.available_width(), false)
        {
            desk.act(Action::OpenBeside(vec![choice.terms]));
        }
        let multiples: Vec<Vec<String>> =
            explorer.rivers.iter().skip(1).map(|river| river.selection.clone()).collect();
        for (index, river) in explorer.rivers.iter().skip(1).enumerate() {
            let swapped = |other: usize| {
                let mut order = multiples.clone();
                order.swap(index, other);
                Action::Multiples(order)
            };
            let response = row(ui, &river.name, 46.0, false, |ui| {
                ui.spacing_mut().item_spacing.x = 3.0;
                if sign_button(ui, "×", "Remove this river", true) {
                    desk.act(Action::Multiples(without(&multiples, index)));
                }
                if sign_button(ui, "↓", "Move later", index + 1 < multiples.len()) {
                    desk.act(swapped(index + 1));
                }
                if sign_button(ui, "↑", "Move earlier", index > 0) {
                    desk.act(swapped(index - 1));
                }
                ui.add_space(4.0);
                split_bar(ui, desk.frame.theme, river.volumes);
                row_name(ui, &river.name, &format!("difference {}", grouped(river.difference)));
            });
            if response.on_hover_text("Make this the main river's selection").clicked() {
                desk.act(Action::Select(0, river.selection.clone()));
            }
        }
        if multiples.len() > 1 {
            section(ui, "Sort by");
            ui.horizontal_wrapped(|ui| {
                for (order, name) in [
                    (Order::Difference, "Difference"),
                    (Order::Volume, "Volume"),
                    (Order::Name, "Name"),
                ] {
                    if ui.button(name).clicked() {
                        desk.act(Action::Multiples(explorer.multiples_by(order)));
                    }
                }
            });
            note(
                ui,
                format!(
                    "Difference adds up, for every {} on every bridge in view, how far its two counts lie apart.",
                    explorer.item_noun()
                ),
            );
        }
    }
}
