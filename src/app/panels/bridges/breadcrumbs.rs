//! The way to the main river's selection, each step a button, with the filters in force.

use egui::{Button, RichText, ScrollArea, Ui};

use super::super::style::bold;
use super::PanelContext;
use crate::views::bridges::Action;

pub fn show(ui: &mut Ui, desk: &mut PanelContext) {
    let hidden = egui::scroll_area::ScrollBarVisibility::AlwaysHidden;
    ScrollArea::horizontal()
        .scroll_bar_visibility(hidden)
        .stick_to_right(true)
        .show(ui, |ui| crumbs(ui, desk));
}

fn crumbs(ui: &mut Ui, desk: &mut PanelContext) {
    let (explorer, settings) = (desk.explorer, &desk.explorer.settings);
    ui.spacing_mut().item_spacing.x = 4.0;
    let root = format!("All {}s", explorer.record_noun());
    for (depth, name) in [root]
        .into_iter()
        .chain(settings.select.iter().map(|term| explorer.term_name(term)))
        .enumerate()
    {
        if depth > 0 {
            ui.weak("›");
        }
        let text = if depth == settings.select.len() {
            RichText::new(name).font(bold(15.0))
        } else {
            RichText::new(name)
        };
        if ui
            .add(Button::selectable(false, text))
            .on_hover_text("Go back to this selection")
            .clicked()
        {
            desk.act(Action::Select(0, settings.select[..depth].to_vec()));
        }
    }
    let mut chip = |text: String| {
        ui.add(Button::new(text).right_text("×").corner_radius(15))
            .on_hover_text("Remove")
            .clicked()
    };
    for (index, filter) in settings.filters.iter().enumerate() {
        if chip(filter.to_string()) {
            desk.act(Action::Filters(super::without(&settings.filters, index)));
        }
    }
    let limits = [("from", &settings.from), ("before", &settings.to)]
        .map(|(word, time)| time.as_ref().map(|time| format!("{word} {time}")));
    let limits = limits.into_iter().flatten().collect::<Vec<_>>().join(", ");
    if !limits.is_empty() && chip(limits) {
        desk.act(Action::AllTime);
    }
    if settings.widen.as_ref().is_some_and(|column| chip(format!("with its {column}"))) {
        desk.act(Action::Widen(None));
    }
    let is_narrowed = !settings.select.is_empty() || !settings.filters.is_empty();
    let episode =
        explorer.table().find("possession").filter(|_| is_narrowed && settings.widen.is_none());
    if let Some(name) = episode.map(|column| explorer.table().name(column))
        && ui
            .button("+ What led to it")
            .on_hover_text("Add the earlier events of each possession")
            .clicked()
    {
        desk.act(Action::Widen(Some(name.into())));
    }
    if !settings.select.is_empty()
        && ui
            .button("+ Keep beside")
            .on_hover_text("Keep this selection as a river of its own")
            .clicked()
    {
        desk.select(&[], true);
    }
}
