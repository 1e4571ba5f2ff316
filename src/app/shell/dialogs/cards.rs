//! The cards in the window's corner: a view's guide, and the offer to restore unsaved work.

use egui::{Align2, Area, Button, Context, Id, Label, Order, RichText, Ui, vec2};

use super::fit_width;
use crate::app::panels::bold;
use crate::app::panels::widgets::note;
use crate::views::Guide;
use crate::workspace::Workspace;

/// In points.
const WIDTH: f32 = 360.0;
const OFFSET_FROM_CORNER: egui::Vec2 = vec2(-24.0, -110.0);

pub enum Card {
    /// Explains how to read the current view.
    Guide,
    /// Offers the unsaved work of this name.
    Recovery(String),
}

#[derive(Clone, Copy)]
pub enum CardResponse {
    GuideClosed,
    Recover(RecoveryChoice),
}

#[derive(Clone, Copy, PartialEq)]
pub enum RecoveryChoice {
    Restore,
    Discard,
}

impl Card {
    pub fn show(
        &self,
        context: &Context,
        workspace: &Workspace,
        has_escape: bool,
    ) -> Option<CardResponse> {
        match self {
            Self::Guide => {
                let is_closed = show_guide(context, &workspace.picture.view.info().guide);
                (is_closed || has_escape).then_some(CardResponse::GuideClosed)
            }
            Self::Recovery(name) => show_recovery(context, name).map(CardResponse::Recover),
        }
    }
}

/// Returns whether the user closed it.
fn show_guide(context: &Context, guide: &Guide) -> bool {
    show_card(context, guide.title, |ui| {
        for (part, meaning) in guide.parts {
            ui.add_space(2.0);
            ui.spacing_mut().item_spacing.y = 2.0;
            ui.label(RichText::new(*part).font(bold(15.0)));
            ui.spacing_mut().item_spacing.y = 8.0;
            ui.add(Label::new(*meaning).wrap());
        }
        note(ui, "? lists all keys and gestures. This guide stays in the menu.");
        ui.add(Button::new("Got it").selected(true)).clicked()
    })
}

/// Offers the unsaved work of this name. None until the user has chosen.
pub fn show_recovery(context: &Context, name: &str) -> Option<RecoveryChoice> {
    show_card(context, "Work from last time", |ui| {
        ui.add(Label::new(RichText::new(name).font(bold(15.0))).wrap());
        ui.label("twinriver ended before this was saved.");
        let buttons = |ui: &mut Ui| {
            let restore = ui.add(Button::new("Bring it back").selected(true));
            let discard = ui.button("Discard it");
            if restore.clicked() {
                Some(RecoveryChoice::Restore)
            } else {
                discard.clicked().then_some(RecoveryChoice::Discard)
            }
        };
        ui.horizontal(buttons).inner
    })
}

fn show_card<T>(context: &Context, title: &str, content: impl FnOnce(&mut Ui) -> T) -> T {
    let area = Area::new(Id::unique(title))
        .accessible_name(title)
        .order(Order::Foreground)
        .fade_in(false)
        .anchor(Align2::RIGHT_BOTTOM, OFFSET_FROM_CORNER);
    let frame = egui::Frame::popup(&context.global_style()).inner_margin(20.0);
    let titled_content = |ui: &mut Ui| {
        ui.set_width(fit_width(context, WIDTH).max(120.0));
        ui.add(Label::new(RichText::new(title).heading()).wrap());
        content(ui)
    };
    area.show(context, |ui| frame.show(ui, titled_content).inner).inner
}
