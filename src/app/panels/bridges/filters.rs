//! Filters on any column, and widening a selection to what led to it.

use egui::{Id, Key, Ui};

use super::super::widgets::{note, picker, removable, row, row_name, section, segments, text_box};
use super::values::Values;
use super::{PanelContext, without};
use crate::input::{Filter, Relation};
use crate::views::bridges::Action;
use crate::wording::fold;
use crate::wording::grouped;

const VALUES_SHOWN: usize = 12;
const NOT_WIDENED: &str = "No, the selection alone";

#[derive(Default)]
pub struct Filters {
    column: Option<String>,
    relation: Relation,
    typed: String,
    values: Values,
}

impl Filters {
    pub fn show(&mut self, ui: &mut Ui, desk: &mut PanelContext) {
        let (explorer, settings) = (desk.explorer, &desk.explorer.settings);
        let names: Vec<String> = desk.column_names().into_iter().map(String::from).collect();
        let columns = || names.iter().map(String::as_str);
        for (index, filter) in settings.filters.iter().enumerate() {
            if removable(ui, &filter.to_string()) {
                desk.act(Action::Filters(without(&settings.filters, index)));
            }
        }

        section(ui, "Keep rows where");
        let settled = explorer.settled();
        let usual = settled.items.first().or(settled.stream.as_ref()).unwrap_or(&names[0]);
        if let Some(picked) = picker(ui, "Column", self.column.as_ref().unwrap_or(usual), columns())
        {
            (self.column, self.typed) = (Some(picked.into()), String::new());
        }
        let column = self.column.as_ref().unwrap_or(usual).clone();
        let relations = [
            (Relation::Is, "is"),
            (Relation::IsNot, "is not"),
            (Relation::Below, "below"),
            (Relation::AtMost, "at most"),
            (Relation::Above, "above"),
            (Relation::AtLeast, "at least"),
        ];
        segments(ui, &mut self.relation, &relations);
        let mut value = None;
        ui.horizontal(|ui| {
            let response = text_box(
                ui,
                Id::unique("filter value"),
                &mut self.typed,
                "A value, a number or a date",
                ui.available_width() - 70.0,
            );
            let is_entered =
                response.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
            let is_ready = !self.typed.trim().is_empty();
            if (ui.add_enabled(is_ready, egui::Button::new("Add")).clicked() || is_entered)
                && is_ready
            {
                value = Some(self.typed.trim().to_owned());
            }
        });
        if let Some(values) = self.values.of(&column, desk) {
            let typed = fold(&self.typed);
            ui.scope(|ui| {
                ui.spacing_mut().item_spacing.y = 0.0;
                for (name, rows) in values
                    .iter()
                    .filter(|(name, _)| typed.is_empty() || fold(name).contains(&typed))
                    .take(VALUES_SHOWN)
                {
                    let content = |ui: &mut Ui| {
                        ui.weak(grouped(*rows));
                        row_name(ui, name, "");
                    };
                    if row(ui, name, 30.0, false, content).clicked() {
                        value = Some(name.clone());
                    }
                }
            });
        }
        if let Some(value) = value {
            let added = Filter { column, relation: self.relation, value };
            // No row can be two values at once, so a second one takes the place of the first.
            let stays = |old: &&Filter| {
                **old != added
                    && (added.relation == Relation::IsNot
                        || (&old.column, old.relation) != (&added.column, added.relation))
            };
            desk.act(Action::Filters(
                settings.filters.iter().filter(stays).chain([&added]).cloned().collect(),
            ));
            self.typed.clear();
        }

        section(ui, "Add what led to each");
        note(
            ui,
            format!(
                "Brings in the earlier {}s that share this column's value with a selected one, such as the possession before a shot.",
                explorer.record_noun()
            ),
        );
        if let Some(picked) = picker(
            ui,
            "Widen",
            settings.widen.as_deref().unwrap_or(NOT_WIDENED),
            [NOT_WIDENED].into_iter().chain(columns()),
        ) {
            desk.act(Action::Widen((picked != NOT_WIDENED).then(|| picked.into())));
        }
    }
}
