//! Buttons that split the records by a likely column, or join them into one stream again.

use egui::Ui;

use super::PanelContext;
use crate::app::panels::widgets::{note, section};
use crate::guess::{NO_COLUMN, split_columns};
use crate::input::Table;
use crate::views::bridges::{Action, Stream};
use crate::work::Query;

const MAX_COLUMNS: usize = 6;

#[derive(Default)]
pub struct Splits {
    /// By the names of the table's files.
    columns: Query<Vec<String>, Vec<String>>,
}

impl Splits {
    /// Offers the likeliest split, where the picture has a single stream.
    pub fn show_in_toolbar(&mut self, ui: &mut Ui, context: &mut PanelContext) {
        if !context.explorer.is_single_stream() {
            return;
        }
        if let Some(column) = self.columns(context).first() {
            let help = "Compare its two largest values. Streams has more splits.";
            if ui.button(format!("Split by {column}")).on_hover_text(help).clicked() {
                context.act(split_action(column, Stream::default()));
            }
        }
    }

    pub fn show_in_panel(&mut self, ui: &mut Ui, context: &mut PanelContext) {
        let columns = self.columns(context);
        if columns.is_empty() {
            note(ui, "No column looks like a split. Two values can compare any column.");
        }
        for column in &columns {
            section(ui, &format!("Split by {column}"));
            ui.horizontal_wrapped(|ui| {
                if ui.button("The two largest").clicked() {
                    context.act(split_action(column, Stream::default()));
                }
                if ui.button("The largest and all others").clicked() {
                    context.act(split_action(column, Stream::rest()));
                }
            });
        }
    }

    /// The best first. Empty until a worker has profiled the table.
    fn columns(&mut self, context: &PanelContext) -> Vec<String> {
        let table = context.explorer.table().clone();
        let files = &context.explorer.table().files;
        let names = self.columns.request(files, context.workers, move |_| likely_columns(&table));
        let settings = context.explorer.resolved_settings();
        let in_use = [&settings.time, &settings.text, &settings.stream, &settings.weight];
        let is_free = |name: &&String| in_use.iter().all(|used| used.as_ref() != Some(name));
        names.unwrap_or_default().iter().filter(is_free).take(MAX_COLUMNS).cloned().collect()
    }
}

fn likely_columns(table: &Table) -> Vec<String> {
    split_columns(table).into_iter().map(|column| table.name(column).into()).collect()
}

/// The left stream becomes one of the column's largest values.
fn split_action(column: &str, right: Stream) -> Action {
    Action::Streams { column: Some(column.into()), sides: Box::new([Stream::default(), right]) }
}

pub fn one_stream_action() -> Action {
    split_action(NO_COLUMN, Stream::default())
}
