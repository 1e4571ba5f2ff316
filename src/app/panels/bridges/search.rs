//! A search box that completes the names of items as they are typed.

use egui::{Id, InputState, Key, Modifiers, Response, Ui};

use super::PanelContext;
use super::split_bar::split_bar;
use crate::app::panels::widgets::{icon_button, note, row, row_title, suggestion_popup, text_box};
use crate::views::bridges::explore::{Completion, Explorer, RecordSet};
use crate::work::Query;

const MAX_SUGGESTIONS: usize = 9;
const POPUP_WIDTH: f32 = 380.0;

#[derive(Default)]
pub struct SearchBox {
    pub wants_focus: bool,
    typed: String,
    /// The index of the suggestion that Enter picks.
    selected: usize,
    is_open: bool,
    /// A press of Enter that waits until the suggestions for the typed text are ready.
    pending_enter: Option<Destination>,
    /// By the records in view and the text to complete.
    completion: Query<(RecordSet, String), Completion>,
}

/// Which river the user wants the terms in.
#[derive(Clone, Copy)]
enum Destination {
    MainRiver,
    NewRiver,
}

struct PickedSuggestion {
    index: usize,
    destination: Destination,
}

struct SearchResult {
    /// Several where the user typed several words.
    terms: Vec<String>,
    destination: Destination,
}

/// The typed text, split into finished terms and the part to complete.
struct TypedTerms<'a> {
    finished: Vec<&'a str>,
    partial: &'a str,
}

impl<'a> TypedTerms<'a> {
    /// The words before the last are terms of their own if items are words and each of them is an
    /// item. Otherwise the whole text is the start of one name with spaces.
    fn parse(typed: &'a str, explorer: &Explorer) -> Self {
        let mut finished: Vec<&str> = typed.split_whitespace().collect();
        let partial = finished.pop().unwrap_or_default();
        let items_are_words = explorer.resolved_settings().items.is_empty();
        if items_are_words && finished.iter().all(|word| explorer.is_item(word)) {
            Self { finished, partial }
        } else {
            Self { finished: Vec::new(), partial: typed.trim() }
        }
    }
}

impl SearchBox {
    /// The toolbar's box, which narrows the main river or opens one beside it.
    pub fn show_in_toolbar(&mut self, ui: &mut Ui, context: &mut PanelContext, width: f32) {
        let hint = format!("Search {}s   /", context.explorer.item_noun());
        let Some(result) = self.show(ui, context, &hint, width, true) else { return };
        match result.destination {
            Destination::MainRiver => context.narrow(&result.terms),
            Destination::NewRiver => context.open_beside(&result.terms),
        }
    }

    /// A box for naming the terms of a selection.
    pub fn pick_terms(
        &mut self,
        ui: &mut Ui,
        context: &mut PanelContext,
        hint: &str,
        width: f32,
    ) -> Option<Vec<String>> {
        self.show(ui, context, hint, width, false).map(|result| result.terms)
    }

    /// A box for naming one item.
    pub fn pick_item(
        &mut self,
        ui: &mut Ui,
        context: &mut PanelContext,
        hint: &str,
    ) -> Option<String> {
        self.pick_terms(ui, context, hint, ui.available_width().min(300.0))?.pop()
    }

    fn show(
        &mut self,
        ui: &mut Ui,
        context: &mut PanelContext,
        hint: &str,
        width: f32,
        offers_new_river: bool,
    ) -> Option<SearchResult> {
        let id = Id::unique(("search", hint));
        let response = self.edit_text(ui, id, hint, width);
        if !self.is_open {
            self.pending_enter = None;
            return None;
        }

        let typed = TypedTerms::parse(&self.typed, context.explorer);
        let question = (context.explorer.in_view.clone(), typed.partial.to_owned());
        let completion =
            self.completion.request(&question, context.workers, |(subject, partial)| {
                subject.complete(partial, MAX_SUGGESTIONS)
            })?;
        self.selected = self.selected.min(completion.items.len().saturating_sub(1));

        let popup = suggestion_popup(ui, id.with("list"), &response, |ui| {
            self.suggestion_list(ui, context, &completion, &typed, offers_new_river)
        });
        let mut entered = None;
        if self.completion.is_current(&question)
            && let Some(destination) = self.pending_enter.take()
        {
            entered = Some(PickedSuggestion { index: self.selected, destination });
        }
        self.is_open = response.has_focus() || !popup.response.clicked_elsewhere();

        let PickedSuggestion { index, destination } = popup.inner.or(entered)?;
        let completed = &*completion.items.get(index)?.label;
        let terms = typed.finished.into_iter().chain([completed]).map(String::from).collect();
        self.typed.clear();
        response.surrender_focus();
        Some(SearchResult { terms, destination })
    }

    /// Shows the text box, and decides whether the suggestions are open.
    fn edit_text(&mut self, ui: &mut Ui, id: Id, hint: &str, width: f32) -> Response {
        if ui.memory(|memory| memory.has_focus(id)) {
            ui.input_mut(|input| self.consume_keys(input));
        }
        let response = text_box(ui, id, &mut self.typed, hint, width);
        if std::mem::take(&mut self.wants_focus) {
            response.request_focus();
        }
        if response.changed() {
            self.selected = 0;
        }
        let is_escaped = ui.input(|input| input.key_pressed(Key::Escape));
        self.is_open =
            (self.is_open || response.has_focus()) && !is_escaped && !self.typed.trim().is_empty();
        response
    }

    /// Takes the keys that work the suggestions, before the text box can see them.
    fn consume_keys(&mut self, input: &mut InputState) {
        let down = input.count_and_consume_key(Modifiers::NONE, Key::ArrowDown);
        let up = input.count_and_consume_key(Modifiers::NONE, Key::ArrowUp);
        self.selected = (self.selected + down).saturating_sub(up);
        if input.consume_key(Modifiers::COMMAND, Key::Enter) {
            self.pending_enter = Some(Destination::NewRiver);
        } else if input.consume_key(Modifiers::NONE, Key::Enter) {
            self.pending_enter = Some(Destination::MainRiver);
        }
    }

    /// Returns the suggestion that was clicked.
    fn suggestion_list(
        &self,
        ui: &mut Ui,
        context: &mut PanelContext,
        completion: &Completion,
        typed: &TypedTerms,
        offers_new_river: bool,
    ) -> Option<PickedSuggestion> {
        ui.set_width(POPUP_WIDTH);
        ui.spacing_mut().item_spacing.y = 2.0;
        let word = typed.partial;
        if completion.is_approximate {
            let lead_in = if completion.items.is_empty() { "" } else { " Did you mean:" };
            note(ui, format!("No {} has “{word}”.{lead_in}", context.explorer.record_noun()));
        }
        if context.explorer.is_stop_word(word) {
            note(ui, format!("“{word}” is a stop word, and is not counted. Options can keep it."));
        }
        let mut clicked = None;
        for (index, item) in completion.items.iter().enumerate() {
            let response = row(ui, &item.label, 34.0, index == self.selected, |ui| {
                if offers_new_river && icon_button(ui, "+", "Open as a river beside", true) {
                    clicked = Some(PickedSuggestion { index, destination: Destination::NewRiver });
                }
                split_bar(ui, context, item.counts);
                row_title(ui, &item.label, "");
            });
            if response.clicked() {
                let is_ctrl_held = ui.input(|input| input.modifiers.command);
                let destination =
                    if is_ctrl_held { Destination::NewRiver } else { Destination::MainRiver };
                clicked = Some(PickedSuggestion { index, destination });
            }
            if index == self.selected || response.hovered() {
                context.output.highlight = Some(item.label.clone());
            }
        }
        if offers_new_river && !completion.items.is_empty() {
            note(ui, "Enter narrows the river. Ctrl+Enter or + opens one beside.");
        }
        if !typed.finished.is_empty() {
            note(ui, "The counts are for the last word alone.");
        }
        clicked
    }
}
