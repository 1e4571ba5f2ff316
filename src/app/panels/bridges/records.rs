//! The Records tab: the records in view, or those behind one block or bridge.

use egui::Ui;

use super::PanelContext;
use super::split_bar::split_bar;
use crate::app::panels::record_list::RecordList;
use crate::app::panels::widgets::{icon_button, note, row, row_title};
use crate::views::bridges::explore::{MatchingRecords, RecordSet};
use crate::work::Query;

#[derive(Default)]
pub struct RecordsPanel {
    /// What is listed. Without a focus, this is not updated while the camera moves.
    subject: Option<RecordSet>,
    query: Query<RecordSet, MatchingRecords>,
    list: Option<RecordList>,
}

impl RecordsPanel {
    pub fn show(&mut self, ui: &mut Ui, context: &mut PanelContext) {
        let explorer = context.explorer;
        if context.focus.is_some() || !explorer.is_camera_moving {
            self.subject = context.focus.clone();
        }
        let subject = self.subject.get_or_insert_with(|| explorer.in_view.clone());
        let Some(listing) = self.query.request(subject, context.workers, RecordSet::list) else {
            return;
        };

        let total = explorer.format_record_count(listing.counts[0] + listing.counts[1]);
        row(ui, &total, 44.0, false, |ui| {
            if context.focus.is_some() && icon_button(ui, "×", "List everything in view", true) {
                *context.focus = None;
            }
            split_bar(ui, context, listing.counts);
            row_title(ui, &total, "");
        });
        let mut description = listing.record_set.name();
        if context.focus.is_none() {
            description.push_str(". Click a block or a bridge to list its own.");
        }
        note(ui, description);

        RecordList::reuse_or_new(&mut self.list, listing).show(ui, context.frame);
    }
}
