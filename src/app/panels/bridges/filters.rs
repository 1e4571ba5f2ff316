//! The Filters tab: filters on any column, and widening a selection to the records that led to it.

use egui::{Button, Id, Ui};

use super::values::{ColumnValues, ValueCount};
use super::{PanelContext, without};
use crate::app::panels::widgets::{
    is_submitted, note, picker, removable_row, row, row_title, section, segmented_control, text_box,
};
use crate::input::{Filter, Relation};
use crate::views::bridges::Action;
use crate::wording::{format_integer, match_key};

const MAX_SUGGESTIONS: usize = 12;
const NOT_WIDENED: &str = "No, the selection alone";
const RELATIONS: [(Relation, &str); 6] = [
    (Relation::Is, "is"),
    (Relation::IsNot, "is not"),
    (Relation::Below, "below"),
    (Relation::AtMost, "at most"),
    (Relation::Above, "above"),
    (Relation::AtLeast, "at least"),
];

/// The filter that the user is composing.
#[derive(Default)]
pub struct FiltersPanel {
    /// None until the user picks one.
    column: Option<String>,
    relation: Relation,
    typed: String,
    values: ColumnValues,
}

impl FiltersPanel {
    pub fn show(&mut self, ui: &mut Ui, context: &mut PanelContext) {
        let filters = &context.explorer.settings.filters;
        for (index, filter) in filters.iter().enumerate() {
            if removable_row(ui, &filter.to_string()) {
                context.act(Action::Filters(without(filters, index)));
            }
        }

        section(ui, "Keep rows where");
        let column = self.column_picker(ui, context);
        segmented_control(ui, &mut self.relation, &RELATIONS);
        let entered = self.value_box(ui);
        let clicked = self.value_suggestions(ui, context, &column);
        if let Some(value) = clicked.or(entered) {
            let added = Filter { column, relation: self.relation, value };
            context.act(Action::Filters(with_filter(filters, added)));
            self.typed.clear();
        }

        widen_section(ui, context);
    }

    /// Returns the name of the column to filter by.
    fn column_picker(&mut self, ui: &mut Ui, context: &PanelContext) -> String {
        let names = context.column_names();
        let resolved = context.explorer.resolved_settings();
        let stream = resolved.stream.as_ref().filter(|name| names.contains(&name.as_str()));
        let default_column = resolved.items.first().or(stream).map_or(names[0], String::as_str);
        let current = self.column.as_deref().unwrap_or(default_column);
        if let Some(picked) = picker(ui, "Column", current, names.into_iter()) {
            self.column = Some(picked.into());
            self.typed.clear();
        }
        self.column.as_deref().unwrap_or(default_column).to_owned()
    }

    /// Returns the typed value when the user presses Enter or Add.
    fn value_box(&mut self, ui: &mut Ui) -> Option<String> {
        let content = |ui: &mut Ui| {
            let id = Id::unique("filter value");
            let width = ui.available_width() - 70.0;
            let response = text_box(ui, id, &mut self.typed, "A value, a number or a date", width);
            let is_entered = is_submitted(ui, &response);
            let value = self.typed.trim();
            let has_value = !value.is_empty();
            let is_added = ui.add_enabled(has_value, Button::new("Add")).clicked();
            (has_value && (is_added || is_entered)).then(|| value.to_owned())
        };
        ui.horizontal(content).inner
    }

    /// Lists the column's commonest values that contain the typed text. Returns the one clicked.
    fn value_suggestions(
        &mut self,
        ui: &mut Ui,
        context: &PanelContext,
        column: &str,
    ) -> Option<String> {
        let values = self.values.get(column, context)?;
        let typed = match_key(&self.typed);
        let matching = values
            .iter()
            .filter(|count| typed.is_empty() || match_key(&count.value).contains(&typed));
        let mut clicked = None;
        ui.scope(|ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            for ValueCount { value, rows } in matching.take(MAX_SUGGESTIONS) {
                let response = row(ui, value, 30.0, false, |ui| {
                    ui.weak(format_integer(*rows));
                    row_title(ui, value, "");
                });
                if response.clicked() {
                    clicked = Some(value.clone());
                }
            }
        });
        clicked
    }
}

/// Adds a filter. A cell cannot have two values at once, so it replaces any filter with the same
/// column and relation. Only "is not" filters accumulate.
fn with_filter(filters: &[Filter], added: Filter) -> Vec<Filter> {
    let is_replaced = |old: &Filter| match added.relation {
        Relation::IsNot => *old == added,
        relation => old.column == added.column && old.relation == relation,
    };
    let mut filters: Vec<Filter> =
        filters.iter().filter(|old| !is_replaced(old)).cloned().collect();
    filters.push(added);
    filters
}

fn widen_section(ui: &mut Ui, context: &mut PanelContext) {
    section(ui, "Add what led to each");
    let noun = context.explorer.record_noun();
    let help = format!(
        "Brings in the earlier {noun}s that share this column's value with a selected one, such as \
         the possession before a shot."
    );
    note(ui, help);
    let current = context.explorer.settings.widen.as_deref().unwrap_or(NOT_WIDENED);
    let choices = [NOT_WIDENED].into_iter().chain(context.column_names());
    if let Some(picked) = picker(ui, "Widen", current, choices) {
        context.act(Action::Widen((picked != NOT_WIDENED).then(|| picked.into())));
    }
}
