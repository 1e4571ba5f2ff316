//! What a right click on a block, a bridge or a river offers.

use egui::{Align, Area, Button, Context, Id, Key, Layout, Order, Pos2, RichText, Ui};

use super::super::style::bold;
use super::search::Search;
use super::{PanelContext, RECORDS, without};
use crate::views::bridges::Action;
use crate::views::bridges::explore::Subject;

pub struct Menu {
    subject: Subject,
    at: Pos2,
    /// The box that asks what to merge with, once that is chosen.
    merging: Option<Search>,
}

impl Menu {
    pub fn new(subject: Subject, at: Pos2) -> Self {
        Self { subject, at, merging: None }
    }

    /// Says whether it stays open.
    pub fn show(&mut self, context: &Context, desk: &mut PanelContext) -> bool {
        desk.outcome.highlight.clone_from(&self.subject.item);
        let area = Area::new(Id::unique("menu"))
            .accessible_name("Menu")
            .order(Order::Foreground)
            .fixed_pos(self.at)
            .fade_in(false);
        let shown = area.layout(Layout::top_down_justified(Align::Min)).show(context, |ui| {
            let content = |ui: &mut Ui| {
                ui.set_width(280.0);
                ui.spacing_mut().item_spacing.y = 2.0;
                self.entries(ui, desk)
            };
            egui::Frame::popup(ui.style()).show(ui, content).inner
        });
        let pressed = context.input(|input| {
            input.pointer.interact_pos().filter(|_| {
                input.pointer.any_pressed() && input.pointer.primary_down()
                    || input.pointer.primary_clicked()
            })
        });
        let is_pressed_outside = pressed.is_some_and(|at| {
            context.layer_id_at(at).is_none_or(|layer| layer.order < Order::Foreground)
        });
        !(shown.inner
            || is_pressed_outside
            || context.input(|input| input.key_pressed(Key::Escape)))
    }

    /// Says whether one was chosen.
    fn entries(&mut self, ui: &mut Ui, desk: &mut PanelContext) -> bool {
        let (subject, settings) = (&self.subject, &desk.explorer.settings);
        let item = subject.item.as_deref();
        ui.add(
            egui::Label::new(
                RichText::new(item.map_or_else(|| subject.name(), String::from)).font(bold(15.0)),
            )
            .truncate(),
        );
        ui.separator();
        if let Some((search, item)) = self.merging.as_mut().zip(item) {
            let Some(other) = search.item(ui, desk, "Count it as…") else { return false };
            let mut merges = settings.merge.clone();
            merges.extend((other != item).then(|| (item.into(), other)));
            desk.act(Action::Merge(merges));
            return true;
        }
        let mut entry = |text: &str| ui.add(Button::selectable(false, text)).clicked();
        if entry(&format!("Show these {}s", desk.explorer.record_noun())) {
            (*desk.focus, *desk.tab) = (Some(subject.clone()), Some(RECORDS));
            return true;
        }
        let other_river =
            subject.place.checked_sub(1).filter(|&index| index < settings.multiples.len());
        let actions = [
            ("Narrow the river to it", subject.narrowing()),
            ("Open it as a river beside", subject.opening()),
            (
                "Hide it",
                item.map(|item| Action::Hide([&settings.hide[..], &[item.into()]].concat())),
            ),
            (
                "Make this river the main one",
                other_river.map(|_| Action::Select(0, subject.selection().to_vec())),
            ),
            (
                "Remove this river",
                other_river.map(|index| Action::Multiples(without(&settings.multiples, index))),
            ),
        ];
        for (text, action) in actions {
            if let Some(action) = action.filter(|_| entry(text)) {
                desk.act(action);
                return true;
            }
            if text == "Hide it" && item.is_some() && entry("Merge it with another…") {
                self.merging.insert(Search::default()).wants_focus = true;
            }
        }
        false
    }
}
