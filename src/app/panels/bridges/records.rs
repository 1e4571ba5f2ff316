//! The records in view, or behind one block.

use egui::Ui;

use super::super::record_list::List;
use super::super::widgets::{note, row, row_name, sign_button, split_bar};
use super::PanelContext;
use crate::views::bridges::explore::{Listing, Subject};
use crate::work::Query;

#[derive(Default)]
pub struct Records {
    subject: Option<Subject>,
    query: Query<Subject, Listing>,
    list: Option<List>,
}

impl Records {
    pub fn show(&mut self, ui: &mut Ui, desk: &mut PanelContext) {
        let explorer = desk.explorer;
        self.subject.take_if(|_| !explorer.is_camera_moving || desk.focus.is_some());
        let subject = self
            .subject
            .get_or_insert_with(|| desk.focus.clone().unwrap_or_else(|| explorer.in_view.clone()));
        let Some(listing) = self.query.ask(subject, desk.workers, Subject::list) else { return };
        let total = explorer.records(listing.counts[0] + listing.counts[1]);
        row(ui, &total, 44.0, false, |ui| {
            if desk.focus.is_some() && sign_button(ui, "×", "List everything in view", true) {
                *desk.focus = None;
            }
            split_bar(ui, desk.frame.theme, listing.counts);
            row_name(ui, &total, "");
        });
        let hint =
            if desk.focus.is_some() { "" } else { ". Click a block or a bridge to list its own." };
        note(ui, listing.subject.name() + hint);

        List::of(&mut self.list, listing).show(ui, desk.frame);
    }
}
