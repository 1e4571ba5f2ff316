//! The context menu of a block, a bridge or a river.

use egui::{Align, Area, Button, Id, Key, Layout, Order, Pos2, RichText, Ui};

use super::search::SearchBox;
use super::{PanelContext, RECORDS, without};
use crate::app::panels::style::bold;
use crate::views::bridges::Action;
use crate::views::bridges::explore::RecordSet;

pub struct ContextMenu {
    subject: RecordSet,
    position: Pos2,
    /// Replaces the entries once the user has chosen to merge, and asks for the other item.
    merge_search: Option<SearchBox>,
}

impl ContextMenu {
    pub fn new(subject: RecordSet, position: Pos2) -> Self {
        Self { subject, position, merge_search: None }
    }

    /// Returns whether the menu stays open.
    pub fn show(&mut self, egui_context: &egui::Context, context: &mut PanelContext) -> bool {
        context.output.highlight.clone_from(&self.subject.item);
        let area = Area::new(Id::unique("menu"))
            .accessible_name("Menu")
            .order(Order::Foreground)
            .fixed_pos(self.position)
            .fade_in(false)
            .layout(Layout::top_down_justified(Align::Min));
        let response = area.show(egui_context, |ui| {
            egui::Frame::popup(ui.style()).show(ui, |ui| self.content(ui, context)).inner
        });
        let is_done = response.inner;
        let is_escaped = egui_context.input(|input| input.key_pressed(Key::Escape));
        !(is_done || is_escaped || is_pressed_outside(egui_context))
    }

    /// Returns whether the user has finished with the menu.
    fn content(&mut self, ui: &mut Ui, context: &mut PanelContext) -> bool {
        ui.set_width(280.0);
        ui.spacing_mut().item_spacing.y = 2.0;
        let item = self.subject.item.as_deref();
        let title = item.map_or_else(|| self.subject.name(), String::from);
        ui.add(egui::Label::new(RichText::new(title).font(bold(15.0))).truncate());
        ui.separator();

        if let Some(search) = &mut self.merge_search
            && let Some(item) = item
        {
            let Some(other) = search.pick_item(ui, context, "Count it as…") else { return false };
            let mut merges = context.explorer.settings.merge.clone();
            if other != item {
                merges.push((item.into(), other));
            }
            context.act(Action::Merge(merges));
            return true;
        }
        if entry(ui, &format!("Show these {}s", context.explorer.record_noun())) {
            *context.focus = Some(self.subject.clone());
            context.host_state.open_tab = Some(RECORDS);
            return true;
        }
        let Some(action) = self.action_entries(ui, context) else { return false };
        context.act(action);
        true
    }

    /// Shows the entries that apply to the subject. Returns the action of the one that was clicked.
    fn action_entries(&mut self, ui: &mut Ui, context: &PanelContext) -> Option<Action> {
        let subject = &self.subject;
        let settings = &context.explorer.settings;
        if let Some(action) = subject.narrow_action()
            && entry(ui, "Narrow the river to it")
        {
            return Some(action);
        }
        if let Some(action) = subject.open_beside_action()
            && entry(ui, "Open it as a river beside")
        {
            return Some(action);
        }
        if let Some(item) = subject.item.as_deref() {
            if entry(ui, "Hide it") {
                let mut hidden = settings.hide.clone();
                hidden.push(item.into());
                return Some(Action::Hide(hidden));
            }
            if entry(ui, "Merge it with another…") {
                self.merge_search.insert(SearchBox::default()).wants_focus = true;
            }
        }
        // River 0 is the main one, and the rest are the multiples.
        if let Some(index) = subject.river_index.checked_sub(1)
            && index < settings.multiples.len()
        {
            if entry(ui, "Make this river the main one") {
                return Some(Action::Select(0, subject.selection().to_vec()));
            }
            if entry(ui, "Remove this river") {
                return Some(Action::Multiples(without(&settings.multiples, index)));
            }
        }
        None
    }
}

/// Returns whether it was clicked.
fn entry(ui: &mut Ui, label: &str) -> bool {
    ui.add(Button::selectable(false, label)).clicked()
}

/// Whether the primary button was just pressed or clicked outside the menu and its suggestions.
fn is_pressed_outside(egui_context: &egui::Context) -> bool {
    let press_position = egui_context.input(|input| {
        let pointer = &input.pointer;
        let is_pressed =
            (pointer.any_pressed() && pointer.primary_down()) || pointer.primary_clicked();
        if is_pressed { pointer.interact_pos() } else { None }
    });
    press_position.is_some_and(|position| {
        egui_context.layer_id_at(position).is_none_or(|layer| layer.order < Order::Foreground)
    })
}
