//! A field for any declared option: a checkbox, a list to pick from, or a text box.

use egui::{Id, Ui};

use super::paths;
use crate::app::panels::widgets::{note, picker, text_box};
use crate::guess::NO_COLUMN;
use crate::options::{Arity, Choice, Control, Spec};
use crate::util::Map;

/// The entry of a list of suggestions that opens a text box for any other value.
const OTHER: &str = "Other…";
/// In points.
const LABEL_WIDTH: f32 = 122.0;
const BOX_WIDTH: f32 = 260.0;

#[derive(Default)]
pub struct Form {
    /// By the option's name.
    drafts: Map<&'static str, Draft>,
}

/// What an option is while it has no value.
#[derive(Clone, Copy, Default)]
pub enum Unset {
    Guessed,
    #[default]
    Default,
}

impl Unset {
    /// The entry of a list that unsets the option, and the hint of an empty text box.
    fn label(self) -> &'static str {
        match self {
            Self::Guessed => "Guess",
            Self::Default => "Default",
        }
    }
}

/// Text as it was typed, which may not be a valid value yet.
#[derive(Default)]
struct Draft {
    text: String,
    /// The option's values in the last frame.
    values: Vec<String>,
    /// Its values when the text box got the focus. It goes back to them while the text is invalid.
    values_before_typing: Vec<String>,
    is_just_typed: bool,
    /// Whether a list of suggestions has a text box under it.
    shows_other_box: bool,
    unset: Unset,
    error: Option<String>,
}

/// An entry of a list.
struct Entry<'a> {
    value: &'a str,
    label: &'a str,
}

enum Picked<'a> {
    Unset,
    Value(&'a str),
    Other,
}

impl Form {
    /// Shows one option. `edit` gets its new values (none to unset it), and may refuse them.
    pub fn field(
        &mut self,
        ui: &mut Ui,
        spec: &Spec,
        unset: Unset,
        values: &[String],
        columns: &[String],
        mut edit: impl FnMut(&[String]) -> Result<(), String>,
    ) {
        let draft = self.drafts.entry(spec.name).or_default();
        draft.unset = unset;
        draft.sync(values, separator(spec));
        let row = ui.horizontal(|ui| {
            let help = format!("{} (--{})", spec.help, spec.flag);
            let label = ui.label(spec.label).on_hover_text(help);
            ui.add_space((LABEL_WIDTH - label.rect.width()).max(0.0));
            (label.id, draft.control(ui, spec, columns, label.id))
        });
        let (label, mut new_values) = row.inner;
        if draft.shows_other_box {
            ui.horizontal(|ui| {
                ui.add_space(LABEL_WIDTH + ui.spacing().item_spacing.x);
                if let Some(typed) = draft.text_box(ui, spec, label) {
                    new_values = Some(typed);
                }
            });
        }
        if let Some(new_values) = new_values {
            draft.error = edit(&new_values).err();
            // The start of the text may have been valid, as the 12 of 12x is.
            if draft.error.is_some() && draft.is_just_typed && values != draft.values_before_typing
            {
                let _ = edit(&draft.values_before_typing);
            }
        }
        if let Some(error) = &draft.error {
            note(ui, error);
        }
    }
}

impl Draft {
    /// Takes over values that have changed by other means than typing here.
    fn sync(&mut self, values: &[String], separator: Option<char>) {
        if !std::mem::take(&mut self.is_just_typed) && self.values != values {
            self.text = values.join(&format!("{} ", separator.unwrap_or(',')));
            self.error = None;
        }
        self.values = values.to_vec();
    }

    /// Returns the option's new values, if the user has changed them.
    fn control(
        &mut self,
        ui: &mut Ui,
        spec: &Spec,
        columns: &[String],
        label: Id,
    ) -> Option<Vec<String>> {
        match spec.control {
            Control::Checkbox => {
                let mut is_on = !self.values.is_empty();
                let has_changed = ui.checkbox(&mut is_on, "").labelled_by(label).changed();
                has_changed.then(|| if is_on { vec![true.to_string()] } else { Vec::new() })
            }
            Control::Text | Control::Path => self.text_box(ui, spec, label),
            Control::Choice(choices) | Control::Suggestions(choices) => {
                let entry = |choice: &Choice| Entry { value: choice.name, label: choice.label };
                self.list(ui, spec, &choices.iter().map(entry).collect::<Vec<_>>())
            }
            Control::Column { can_be_none } => {
                let mut entries = Vec::new();
                if can_be_none {
                    entries.push(Entry { value: NO_COLUMN, label: "None" });
                }
                entries.extend(columns.iter().map(|name| Entry { value: name, label: name }));
                self.list(ui, spec, &entries)
            }
        }
    }

    fn text_box(&mut self, ui: &mut Ui, spec: &Spec, label: Id) -> Option<Vec<String>> {
        let hint = match separator(spec) {
            Some(';') => format!("{}; …", spec.value_name),
            // A name with signs, such as `TOPIC@TIME`, shows how to write the value.
            _ if !spec.value_name.chars().all(char::is_alphabetic) => spec.value_name.into(),
            _ => self.unset.label().into(),
        };
        let width = ui.available_width().min(BOX_WIDTH);
        let response =
            text_box(ui, Id::unique(spec.label), &mut self.text, &hint, width).labelled_by(label);
        if response.gained_focus() || !response.has_focus() {
            self.values_before_typing.clone_from(&self.values);
        }
        self.is_just_typed = response.changed();
        if !self.is_just_typed {
            return None;
        }
        let parts = self.text.split(|character| Some(character) == separator(spec));
        let value = |part: &str| match spec.control {
            Control::Path => paths::parse_typed(part).display().to_string(),
            _ => part.trim().into(),
        };
        Some(parts.map(value).filter(|value| !value.is_empty()).collect())
    }

    /// Where the option takes several values, picking one adds or removes it.
    fn list(&mut self, ui: &mut Ui, spec: &Spec, entries: &[Entry]) -> Option<Vec<String>> {
        let picked = pick(ui, spec, self.unset, &self.values, entries)?;
        self.shows_other_box = matches!(picked, Picked::Other);
        match picked {
            Picked::Other => None,
            Picked::Unset => Some(Vec::new()),
            Picked::Value(value) if separator(spec).is_none() => Some(vec![value.into()]),
            Picked::Value(value) => {
                let mut values = self.values.clone();
                match values.iter().position(|other| other == value) {
                    Some(index) => _ = values.remove(index),
                    None => values.push(value.into()),
                }
                Some(values)
            }
        }
    }
}

/// What stands between several values in a text box.
fn separator(spec: &Spec) -> Option<char> {
    match spec.arity {
        Arity::List => Some(','),
        Arity::Repeated => Some(';'),
        Arity::Switch | Arity::One | Arity::OneOr(_) => None,
    }
}

fn pick<'a>(
    ui: &mut Ui,
    spec: &Spec,
    unset: Unset,
    values: &[String],
    entries: &[Entry<'a>],
) -> Option<Picked<'a>> {
    let value = values.join(", ");
    let current = match entries.iter().find(|entry| entry.value == value) {
        _ if values.is_empty() => unset.label(),
        Some(entry) => entry.label,
        None => &value,
    };
    let mut labels = vec![unset.label()];
    labels.extend(entries.iter().map(|entry| entry.label));
    if matches!(spec.control, Control::Suggestions(_)) {
        labels.push(OTHER);
    }
    let label = picker(ui, spec.label, current, labels.into_iter())?;
    Some(match entries.iter().find(|entry| entry.label == label) {
        Some(entry) => Picked::Value(entry.value),
        None if label == OTHER => Picked::Other,
        None => Picked::Unset,
    })
}
