//! The Options tab: the bridges' items, lanes and bars, and the items that are hidden or merged.

use std::sync::Arc;

use egui::{Id, Ui};

use super::{PanelContext, without};
use crate::app::panels::widgets::{
    is_submitted, note, picker, removable_row, section, segmented_control, text_box,
};
use crate::guess::{NO_COLUMN, Profiles};
use crate::input::Table;
use crate::options::Choices;
use crate::views::bridges::{Action, Flow, Rank, Statistic, Viewpoint};
use crate::work::Query;

#[derive(Default)]
pub struct OptionsPanel {
    /// By the names of the table's files.
    columns: Query<Vec<String>, ColumnsByKind>,
    typed_stop_words: String,
}

/// The names of the columns that the tab offers.
#[derive(Default)]
struct ColumnsByKind {
    numeric: Vec<String>,
    categorical: Vec<String>,
}

impl ColumnsByKind {
    fn from_table(table: &Table) -> Self {
        let mut columns = Self::default();
        for profile in Profiles::from_table(table).columns {
            let name = table.name(profile.column).to_owned();
            if profile.is_numeric() {
                columns.numeric.push(name);
            } else if profile.is_category() {
                columns.categorical.push(name);
            }
        }
        columns
    }
}

impl OptionsPanel {
    pub fn show(&mut self, ui: &mut Ui, context: &mut PanelContext) {
        let columns = self.columns(context);
        items_section(ui, context, &columns.categorical);
        lanes_section(ui, context);
        bars_section(ui, context, &columns.numeric);
        flow_section(ui, context);
        hidden_and_merged_section(ui, context);
        if has_text(context) {
            self.stop_words_box(ui, context);
        }
    }

    /// Empty until a worker has profiled the table.
    fn columns(&mut self, context: &PanelContext) -> Arc<ColumnsByKind> {
        let files = &context.explorer.table().files;
        let table = context.explorer.table().clone();
        let answer = self
            .columns
            .request(files, context.workers, move |_| ColumnsByKind::from_table(&table));
        answer.unwrap_or_default()
    }

    fn stop_words_box(&mut self, ui: &mut Ui, context: &mut PanelContext) {
        let hint = "Keep a stop word, such as “we”";
        let width = ui.available_width();
        let response = text_box(ui, Id::unique("keep"), &mut self.typed_stop_words, hint, width);
        if is_submitted(ui, &response) {
            let mut kept = context.explorer.settings.keep.clone();
            kept.extend(self.typed_stop_words.split_whitespace().map(String::from));
            self.typed_stop_words.clear();
            context.act(Action::Keep(kept));
        }
    }
}

fn has_text(context: &PanelContext) -> bool {
    context.explorer.resolved_settings().text.as_deref() != Some(NO_COLUMN)
}

fn items_section(ui: &mut Ui, context: &mut PanelContext, categorical: &[String]) {
    let explorer = context.explorer;
    section(ui, &format!("Which {}s", explorer.item_noun()));
    let mut rank = explorer.settings.rank;
    if segmented_control(ui, &mut rank, &Rank::labelled()) {
        context.act(Action::Rank(rank));
    }
    if has_text(context) {
        note(ui, "From the text, and also from these columns:");
    } else {
        note(ui, "From these columns:");
    }

    let resolved = explorer.resolved_settings();
    let is_time_or_text = |name: &String| {
        resolved.time.as_ref() == Some(name) || resolved.text.as_ref() == Some(name)
    };
    let suggested = categorical.iter().filter(|name| !is_time_or_text(name));
    let others_in_use = resolved.items.iter().filter(|name| !categorical.contains(name));
    ui.horizontal_wrapped(|ui| {
        for name in suggested.chain(others_in_use) {
            let index = resolved.items.iter().position(|item| item == name);
            if ui.checkbox(&mut index.is_some(), name).changed() {
                let items = match index {
                    Some(index) => without(&resolved.items, index),
                    None => resolved.items.iter().chain([name]).cloned().collect(),
                };
                context.act(Action::Items(items));
            }
        }
    });
}

fn lanes_section(ui: &mut Ui, context: &mut PanelContext) {
    section(ui, "Lanes");
    let current = context.explorer.settings.lanes.as_deref().unwrap_or(NO_COLUMN);
    let choices = [NO_COLUMN].into_iter().chain(context.column_names());
    if let Some(picked) = picker(ui, "Lanes", current, choices) {
        context.act(Action::Lanes((picked != NO_COLUMN).then(|| picked.into())));
    }
}

fn bars_section(ui: &mut Ui, context: &mut PanelContext, numeric: &[String]) {
    section(ui, "Corner bars");
    let current = context.explorer.resolved_settings().bar.as_deref().unwrap_or(NO_COLUMN);
    let choices = [NO_COLUMN].into_iter().chain(numeric.iter().map(String::as_str));
    let picked = picker(ui, "Corner bars", current, choices);
    let mut statistic = context.explorer.settings.statistic;
    let is_statistic_changed =
        current != NO_COLUMN && segmented_control(ui, &mut statistic, &Statistic::labelled());
    if is_statistic_changed || picked.is_some() {
        context.act(Action::Bar(picked.unwrap_or(current).into(), statistic));
    }
}

fn flow_section(ui: &mut Ui, context: &mut PanelContext) {
    section(ui, "Time runs");
    let camera = &context.explorer.settings.camera;
    let mut flow = camera.flow;
    if segmented_control(ui, &mut flow, &Flow::labelled()) {
        context.act(Action::Look(Viewpoint { flow, ..camera.clone() }));
    }
}

fn hidden_and_merged_section(ui: &mut Ui, context: &mut PanelContext) {
    let settings = &context.explorer.settings;
    section(ui, "Hidden and merged");
    note(ui, "Right-click a block to hide it, or to merge it with another.");
    for (index, item) in settings.hide.iter().enumerate() {
        if removable_row(ui, &format!("“{item}” is hidden")) {
            context.act(Action::Hide(without(&settings.hide, index)));
        }
    }
    for (index, (from, to)) in settings.merge.iter().enumerate() {
        if removable_row(ui, &format!("“{from}” counts as “{to}”")) {
            context.act(Action::Merge(without(&settings.merge, index)));
        }
    }
    for (index, word) in settings.keep.iter().enumerate() {
        if removable_row(ui, &format!("“{word}” is kept, though a stop word")) {
            context.act(Action::Keep(without(&settings.keep, index)));
        }
    }
}
