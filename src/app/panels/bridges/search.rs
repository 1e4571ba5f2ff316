//! A box that completes the names of items as they are typed.

use egui::{Area, Id, Key, Modifiers, Order, Ui, vec2};

use super::super::widgets::{note, row, row_name, sign_button, split_bar, text_box};
use super::PanelContext;
use crate::views::bridges::explore::{Completion, Subject};
use crate::work::Query;

const SUGGESTIONS: usize = 9;
const LIST_WIDTH: f32 = 380.0;

pub struct Choice {
    /// Several where the user typed several words.
    pub terms: Vec<String>,
    pub is_beside: bool,
}

#[derive(Default)]
pub struct Search {
    pub wants_focus: bool,
    typed: String,
    chosen: usize,
    is_open: bool,
    /// Enter was pressed, with Ctrl or without, and waits for the suggestions.
    entered: Option<bool>,
    completion: Query<(Subject, String), Completion>,
}

impl Search {
    /// The toolbar's box, which selects.
    pub fn select(&mut self, ui: &mut Ui, desk: &mut PanelContext, width: f32) {
        let hint = format!("Search {}s   /", desk.explorer.item_noun());
        if let Some(choice) = self.show(ui, desk, &hint, width, true) {
            desk.select(&choice.terms, choice.is_beside);
        }
    }

    /// A box for naming one item.
    pub fn item(&mut self, ui: &mut Ui, desk: &mut PanelContext, hint: &str) -> Option<String> {
        self.show(ui, desk, hint, ui.available_width().min(300.0), false)?.terms.pop()
    }

    pub fn show(
        &mut self,
        ui: &mut Ui,
        desk: &mut PanelContext,
        hint: &str,
        width: f32,
        offers_beside: bool,
    ) -> Option<Choice> {
        let id = Id::unique(("search", hint));
        if ui.memory(|memory| memory.has_focus(id)) {
            ui.input_mut(|input| {
                self.chosen += input.count_and_consume_key(Modifiers::NONE, Key::ArrowDown);
                self.chosen = self
                    .chosen
                    .saturating_sub(input.count_and_consume_key(Modifiers::NONE, Key::ArrowUp));
                let entered = [(Modifiers::COMMAND, true), (Modifiers::NONE, false)]
                    .into_iter()
                    .find(|(held, _)| input.consume_key(*held, Key::Enter));
                self.entered = entered.map(|(_, is_beside)| is_beside).or(self.entered);
            });
        }
        let response = text_box(ui, id, &mut self.typed, hint, width);
        if std::mem::take(&mut self.wants_focus) {
            response.request_focus();
        }
        if response.changed() {
            self.chosen = 0;
        }
        let is_escaped = ui.input(|input| input.key_pressed(Key::Escape));
        self.is_open =
            (self.is_open || response.has_focus()) && !is_escaped && !self.typed.trim().is_empty();
        if !self.is_open {
            self.entered = None;
            return None;
        }

        // Whole words before the last are further terms, unless they begin a name with spaces.
        let explorer = desk.explorer;
        let mut words: Vec<&str> = self.typed.split_whitespace().collect();
        let are_terms = explorer.settled().items.is_empty()
            && words[..words.len() - 1].iter().all(|word| explorer.is_item(word));
        if !are_terms {
            words = vec![self.typed.trim()];
        }
        let last = words.pop().unwrap_or_default();
        let question = (explorer.in_view.clone(), last.to_owned());
        let completion = self.completion.ask(&question, desk.workers, |(subject, typed)| {
            subject.complete(typed, SUGGESTIONS)
        })?;
        self.chosen = self.chosen.min(completion.items.len().saturating_sub(1));

        let list = Area::new(id.with("list"))
            .order(Order::Tooltip)
            .fade_in(false)
            .fixed_pos(response.rect.left_bottom() + vec2(0.0, 4.0));
        let list = list.show(ui.ctx(), |ui| {
            egui::Frame::popup(ui.style())
                .show(ui, |ui| {
                    let clicked = self.suggest(ui, desk, &completion, last, offers_beside);
                    if !words.is_empty() {
                        note(ui, "The counts are for the last word alone.");
                    }
                    clicked
                })
                .inner
        });
        let entered = self
            .entered
            .take_if(|_| self.completion.has_answered(&question))
            .map(|is_beside| (self.chosen, is_beside));
        self.is_open = response.has_focus() || !list.response.clicked_elsewhere();
        let (index, is_beside) = list.inner.or(entered)?;
        let terms = words
            .into_iter()
            .chain([&*completion.items.get(index)?.label])
            .map(String::from)
            .collect();
        self.typed.clear();
        response.surrender_focus();
        Some(Choice { terms, is_beside: is_beside && offers_beside })
    }

    /// Gives the suggestion that was clicked, and whether to open it beside.
    fn suggest(
        &self,
        ui: &mut Ui,
        desk: &mut PanelContext,
        completion: &Completion,
        typed: &str,
        offers_beside: bool,
    ) -> Option<(usize, bool)> {
        ui.set_width(LIST_WIDTH);
        ui.spacing_mut().item_spacing.y = 2.0;
        if completion.is_guess {
            let lead = if completion.items.is_empty() { "" } else { " Did you mean:" };
            note(ui, format!("No {} has “{typed}”.{lead}", desk.explorer.record_noun()));
        }
        if desk.explorer.is_stop_word(typed) {
            note(ui, format!("“{typed}” is a stop word, and is not counted. Options can keep it."));
        }
        let mut clicked = None;
        for (index, item) in completion.items.iter().enumerate() {
            let response = row(ui, &item.label, 34.0, index == self.chosen, |ui| {
                if offers_beside && sign_button(ui, "+", "Open as a river beside", true) {
                    clicked = Some((index, true));
                }
                split_bar(ui, desk.frame.theme, item.counts);
                row_name(ui, &item.label, "");
            });
            if response.clicked() {
                clicked = Some((index, ui.input(|input| input.modifiers.command)));
            }
            if index == self.chosen || response.hovered() {
                desk.outcome.highlight = Some(item.label.clone());
            }
        }
        if offers_beside && !completion.items.is_empty() {
            note(ui, "Enter narrows the river. Ctrl+Enter or + opens one beside.");
        }
        clicked
    }
}
