//! The Differences tab: the biggest differences between the streams. A click flies to one.

use egui::Ui;

use super::PanelContext;
use super::split_bar::split_bar;
use crate::app::panels::widgets::{note, row, row_title, segmented_control};
use crate::views::bridges::Action;
use crate::views::bridges::explore::{Difference, RecordSet};
use crate::work::Query;

const MAX_DIFFERENCES: usize = 40;

#[derive(Default)]
pub struct DifferencesPanel {
    /// The time unit to compare by: 0 is that of the whole picture, and each next one is finer.
    unit_index: usize,
    query: Query<RecordSet, Vec<Difference>>,
}

impl DifferencesPanel {
    pub fn show(&mut self, ui: &mut Ui, context: &mut PanelContext) {
        let explorer = context.explorer;
        let rivers_by_unit = explorer.main_river_by_unit();
        let labels: Vec<String> =
            rivers_by_unit.iter().map(|(unit, _)| format!("By {unit}")).collect();
        let units: Vec<(usize, &str)> = labels.iter().map(String::as_str).enumerate().collect();
        self.unit_index = self.unit_index.min(units.len().saturating_sub(1));
        segmented_control(ui, &mut self.unit_index, &units);
        let noun = explorer.item_noun();
        let is_single = explorer.is_single_stream();
        let what = if is_single {
            "a period apart from the rest of the data"
        } else {
            "the streams apart, allowing for how busy each stream is"
        };
        note(ui, format!("The {noun}s that most set {what}. Click one to go there."));

        let Some((_, river)) = rivers_by_unit.get(self.unit_index) else { return };
        let answer =
            self.query.request(river, context.workers, |river| river.differences(MAX_DIFFERENCES));
        let Some(differences) = answer else { return };
        if differences.is_empty() {
            ui.label(if is_single {
                "No period stands out."
            } else {
                "No period has records of both streams."
            });
        }
        ui.spacing_mut().item_spacing.y = 0.0;
        for difference in differences.iter() {
            difference_row(ui, context, difference);
        }
    }
}

fn difference_row(ui: &mut Ui, context: &mut PanelContext, difference: &Difference) {
    let Difference { item, period, z_score: z, record_set: subject } = difference;
    let is_focused = context.focus.as_ref() == Some(subject);
    let response = row(ui, &item.label, 46.0, is_focused, |ui| {
        split_bar(ui, context, item.counts);
        row_title(ui, &item.label, &format!("{period}  ·  z = {:.1}", z.abs()));
    });
    if response.hovered() {
        context.output.highlight = Some(item.label.clone());
    }
    if response.clicked() {
        context.act(Action::Look(context.explorer.viewpoint_for_block(subject)));
        *context.focus = Some(subject.clone());
        context.host_state.sticky_highlight = Some(item.label.clone());
    }
}
