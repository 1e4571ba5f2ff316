//! The cards that the window offers unasked: a view's guide, and work that was left unsaved.

use egui::{Align2, Area, Button, Context, Id, Order, RichText, Ui, vec2};

use crate::app::panels::bold;
use crate::app::panels::widgets::note;
use crate::views::Guide;

/// In points.
const WIDTH: f32 = 360.0;
const FROM_CORNER: egui::Vec2 = vec2(-24.0, -110.0);

fn card<T>(context: &Context, title: &str, content: impl FnOnce(&mut Ui) -> T) -> T {
    let area =
        Area::new(Id::unique(title)).accessible_name(title).order(Order::Foreground).fade_in(false);
    let framed = |ui: &mut Ui| {
        let inside = |ui: &mut Ui| {
            ui.set_width(WIDTH.min(context.content_rect().width() - 80.0).max(120.0));
            ui.add(egui::Label::new(RichText::new(title).heading()).wrap());
            content(ui)
        };
        egui::Frame::popup(&context.global_style()).inner_margin(20.0).show(ui, inside).inner
    };
    area.anchor(Align2::RIGHT_BOTTOM, FROM_CORNER).show(context, framed).inner
}

/// Says whether it was closed.
pub fn guide(context: &Context, guide: &Guide) -> bool {
    card(context, guide.title, |ui| {
        for (part, meaning) in guide.parts {
            ui.add_space(2.0);
            ui.spacing_mut().item_spacing.y = 2.0;
            ui.label(RichText::new(*part).font(bold(15.0)));
            ui.spacing_mut().item_spacing.y = 8.0;
            ui.add(egui::Label::new(*meaning).wrap());
        }
        note(ui, "? lists all keys and gestures. This guide stays in the menu.");
        ui.add(Button::new("Got it").selected(true)).clicked()
    })
}

/// Says whether the work is wanted, once the user has chosen.
pub fn offer(context: &Context, what: &str) -> Option<bool> {
    card(context, "Work from last time", |ui| {
        ui.add(egui::Label::new(RichText::new(what).font(bold(15.0))).wrap());
        ui.label("twinriver ended before this was saved.");
        let buttons = |ui: &mut Ui| {
            [ui.add(Button::new("Bring it back").selected(true)), ui.button("Discard it")]
        };
        let [wanted, unwanted] = ui.horizontal(buttons).inner.map(|button| button.clicked());
        (wanted || unwanted).then_some(wanted)
    })
}
