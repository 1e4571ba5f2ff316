//! The list of the biggest differences, which flies to each.

use egui::Ui;

use super::super::widgets::{note, row, row_name, segments, split_bar};
use super::PanelContext;
use crate::views::bridges::Action;
use crate::views::bridges::explore::{Difference, Subject};
use crate::work::Query;

const LISTED: usize = 40;

#[derive(Default)]
pub struct Differences {
    /// How many units finer than the whole picture's.
    fineness: usize,
    query: Query<Subject, Vec<Difference>>,
}

impl Differences {
    pub fn show(&mut self, ui: &mut Ui, desk: &mut PanelContext) {
        let explorer = desk.explorer;
        let rivers = explorer.whole_river();
        let names: Vec<String> = rivers.iter().map(|(unit, _)| format!("By {unit}")).collect();
        self.fineness = self.fineness.min(rivers.len().saturating_sub(1));
        segments(
            ui,
            &mut self.fineness,
            &names.iter().map(String::as_str).enumerate().collect::<Vec<_>>(),
        );
        note(
            ui,
            format!(
                "The {}s that most set the streams apart, allowing for how busy each stream is. Click one to go there.",
                explorer.item_noun()
            ),
        );
        let answer = rivers.get(self.fineness).and_then(|(_, river)| {
            self.query.ask(river, desk.workers, |river| river.differences(LISTED))
        });
        let Some(differences) = answer else { return };
        if differences.is_empty() {
            ui.label("No period has records of both streams.");
        }
        ui.spacing_mut().item_spacing.y = 0.0;
        for Difference { item, period, z, subject } in differences.iter() {
            let response = row(ui, &item.label, 46.0, desk.focus.as_ref() == Some(subject), |ui| {
                split_bar(ui, desk.frame.theme, item.counts);
                row_name(ui, &item.label, &format!("{period}  ·  z = {:.1}", z.abs()));
            });
            if response.hovered() {
                desk.outcome.highlight = Some(item.label.clone());
            }
            if response.clicked() {
                desk.act(Action::Look(explorer.flight_to(subject)));
                (*desk.focus, *desk.spotlight) = (Some(subject.clone()), Some(item.label.clone()));
            }
        }
    }
}
