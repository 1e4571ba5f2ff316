//! The Rivers tab: add, remove, reorder and sort the rivers beside the main one (the multiples).

use egui::Ui;

use super::search::SearchBox;
use super::split_bar::split_bar;
use super::{PanelContext, without};
use crate::app::panels::widgets::{icon_button, note, row, row_title, section};
use crate::views::bridges::Action;
use crate::views::bridges::explore::RiverOrder;

const HELP: &str =
    "Each river has a selection of its own. All share the period, the filters and the highlight.";
const ORDERS: [(RiverOrder, &str); 3] = [
    (RiverOrder::Difference, "Difference"),
    (RiverOrder::Volume, "Volume"),
    (RiverOrder::Name, "Name"),
];

#[derive(Default)]
pub struct RiversPanel {
    search: SearchBox,
}

impl RiversPanel {
    pub fn show(&mut self, ui: &mut Ui, context: &mut PanelContext) {
        note(ui, HELP);
        let width = ui.available_width();
        if let Some(terms) = self.search.pick_terms(ui, context, "Add a river for…", width) {
            context.act(Action::OpenBeside(vec![terms]));
        }
        river_list(ui, context);
        let multiple_count = context.explorer.rivers.len().saturating_sub(1);
        if multiple_count > 1 {
            sort_section(ui, context);
        }
    }
}

fn river_list(ui: &mut Ui, context: &mut PanelContext) {
    // The first river is the main one.
    let multiples = context.explorer.rivers.iter().skip(1);
    let selections: Vec<Vec<String>> =
        multiples.clone().map(|river| river.selection.clone()).collect();
    for (index, river) in multiples.enumerate() {
        let swap_with = |other: usize| {
            let mut swapped = selections.clone();
            swapped.swap(index, other);
            Action::Multiples(swapped)
        };
        let response = row(ui, &river.name, 46.0, false, |ui| {
            ui.spacing_mut().item_spacing.x = 3.0;
            if icon_button(ui, "×", "Remove this river", true) {
                context.act(Action::Multiples(without(&selections, index)));
            }
            if icon_button(ui, "↓", "Move later", index + 1 < selections.len()) {
                context.act(swap_with(index + 1));
            }
            if icon_button(ui, "↑", "Move earlier", index > 0) {
                context.act(swap_with(index - 1));
            }
            ui.add_space(4.0);
            split_bar(ui, context, river.volumes);
            let mut subtitle = String::new();
            if !context.explorer.is_single_stream() {
                subtitle =
                    format!("difference {}", context.explorer.format_amount(river.difference));
            }
            row_title(ui, &river.name, &subtitle);
        });
        if response.on_hover_text("Make this the main river's selection").clicked() {
            context.act(Action::Select(0, river.selection.clone()));
        }
    }
}

fn sort_section(ui: &mut Ui, context: &mut PanelContext) {
    section(ui, "Sort by");
    let is_single = context.explorer.is_single_stream();
    ui.horizontal_wrapped(|ui| {
        for (order, label) in ORDERS {
            if is_single && order == RiverOrder::Difference {
                continue;
            }
            if ui.button(label).clicked() {
                context.act(Action::Multiples(context.explorer.sorted_multiples(order)));
            }
        }
    });
    if is_single {
        return;
    }
    let noun = context.explorer.item_noun();
    let help = format!(
        "Difference adds up, for every {noun} on every bridge in view, how far its two counts lie \
         apart."
    );
    note(ui, help);
}
