//! The toolbar's breadcrumbs: a button for each term of the selection, then the active filters.

use egui::scroll_area::ScrollBarVisibility;
use egui::{Button, RichText, ScrollArea, Ui};

use super::splits::Splits;
use super::{PanelContext, without};
use crate::app::panels::style::bold;
use crate::views::bridges::Action;

pub fn show(ui: &mut Ui, context: &mut PanelContext, splits: &mut Splits) {
    let area = ScrollArea::horizontal()
        .scroll_bar_visibility(ScrollBarVisibility::AlwaysHidden)
        .stick_to_right(true);
    area.show(ui, |ui| {
        ui.spacing_mut().item_spacing.x = 4.0;
        selection_path(ui, context);
        filter_chips(ui, context);
        shortcut_buttons(ui, context);
        splits.show_in_toolbar(ui, context);
    });
}

fn selection_path(ui: &mut Ui, context: &mut PanelContext) {
    let explorer = context.explorer;
    let selection = &explorer.settings.select;
    let root = format!("All {}s", explorer.record_noun());
    let terms = selection.iter().map(|term| explorer.term_name(term));
    for (depth, name) in [root].into_iter().chain(terms).enumerate() {
        if depth > 0 {
            ui.weak("›");
        }
        let mut text = RichText::new(name);
        if depth == selection.len() {
            text = text.font(bold(15.0));
        }
        let response = ui.add(Button::selectable(false, text));
        if response.on_hover_text("Go back to this selection").clicked() {
            context.act(Action::Select(0, selection[..depth].to_vec()));
        }
    }
}

fn filter_chips(ui: &mut Ui, context: &mut PanelContext) {
    let settings = &context.explorer.settings;
    for (index, filter) in settings.filters.iter().enumerate() {
        if chip(ui, filter.to_string()) {
            context.act(Action::Filters(without(&settings.filters, index)));
        }
    }
    let period = match (&settings.from, &settings.to) {
        (Some(from), Some(to)) => Some(format!("from {from}, before {to}")),
        (Some(from), None) => Some(format!("from {from}")),
        (None, Some(to)) => Some(format!("before {to}")),
        (None, None) => None,
    };
    if let Some(period) = period
        && chip(ui, period)
    {
        context.act(Action::AllTime);
    }
    if let Some(column) = &settings.widen
        && chip(ui, format!("with its {column}"))
    {
        context.act(Action::Widen(None));
    }
}

/// Returns whether it was clicked, which removes it.
fn chip(ui: &mut Ui, text: String) -> bool {
    ui.add(Button::new(text).right_text("×").corner_radius(15)).on_hover_text("Remove").clicked()
}

/// The usual next steps from a selection.
fn shortcut_buttons(ui: &mut Ui, context: &mut PanelContext) {
    let settings = &context.explorer.settings;
    let table = context.explorer.table();
    let mut button = |label: &str, help: &str| ui.button(label).on_hover_text(help).clicked();
    let is_narrowed = !settings.select.is_empty() || !settings.filters.is_empty();
    if is_narrowed
        && settings.widen.is_none()
        && let Some(possession) = table.find("possession")
        && button("+ What led to it", "Add the earlier events of each possession")
    {
        context.act(Action::Widen(Some(table.name(possession).into())));
    }
    if !settings.select.is_empty()
        && button("+ Keep beside", "Keep this selection as a river of its own")
    {
        context.open_beside(&[]);
    }
}
