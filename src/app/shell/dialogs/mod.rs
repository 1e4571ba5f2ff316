//! The dialogs and cards that lie over a screen.

mod cards;
mod export;
mod file_picker;

use egui::{Context, Id, Label, Modal, ProgressBar, RichText, Ui};

pub use cards::{Card, CardResponse, RecoveryChoice, show_recovery};
pub use export::ExportContext;
use export::ExportDialog;
use file_picker::FilePicker;
pub use file_picker::PickedFiles;

use super::loader::LoadStatus;
use super::readings::ReadingPicker;

#[derive(Default)]
pub struct Dialogs {
    pub export: ExportDialog,
    pub file_picker: FilePicker,
    /// Whether the user has asked for the view's guide in the menu.
    pub is_guide_requested: bool,
    /// The card of other readings, while it is shown.
    pub readings: Option<ReadingPicker>,
}

/// Shows how far a load has come. Returns whether the user cancelled it.
pub fn show_progress(context: &Context, status: &LoadStatus) -> bool {
    let phase = if status.phase.is_empty() { "Starting" } else { status.phase };
    show_modal(context, "opening", |ui| {
        ui.set_width(fit_width(context, 440.0).max(120.0));
        let heading = RichText::new(format!("Opening {}", status.name)).heading();
        ui.add(Label::new(heading).truncate());
        ui.add(ProgressBar::new(status.progress).desired_height(8.0));
        ui.weak(format!("{phase}, {:.0}%", 100.0 * status.progress));
        ui.button("Cancel").clicked()
    })
}

fn show_modal<T>(context: &Context, id: &str, content: impl FnOnce(&mut Ui) -> T) -> T {
    let frame = egui::Frame::popup(&context.global_style()).inner_margin(24.0);
    Modal::new(Id::unique(id)).frame(frame).show(context, content).inner
}

/// Reduces a dialog's width, in points, to leave a margin in a narrow window.
fn fit_width(context: &Context, width: f32) -> f32 {
    width.min(context.content_rect().width() - 80.0)
}
