//! A field for any declared option: a checkbox, a list to pick from, or a text box.

use egui::{Id, Ui};

use crate::app::panels::widgets::{note, picker, text_box};
use crate::guess::NO_COLUMN;
use crate::options::{Arity, Control, Spec};
use crate::util::Map;

/// Shown for an option that is not set.
const UNSET: &str = "Guess";
/// In points.
const LABEL_WIDTH: f32 = 122.0;
const BOX_WIDTH: f32 = 260.0;

#[derive(Default)]
pub struct Form {
    /// By option.
    drafts: Map<&'static str, Draft>,
}

/// Text as it was typed, which may not be a valid value yet.
#[derive(Default)]
struct Draft {
    text: String,
    /// The option's values when the text was last brought up to date.
    values: Vec<String>,
    is_just_typed: bool,
    error: Option<String>,
}

impl Form {
    /// Shows one option. `edit` gets its new values, which are none to unset it, and may refuse them.
    pub fn field(
        &mut self,
        ui: &mut Ui,
        spec: &Spec,
        values: &[String],
        columns: &[String],
        edit: impl FnOnce(&[String]) -> Result<(), String>,
    ) {
        let draft = self.drafts.entry(spec.name).or_default();
        draft.follow(values, separator(spec));
        let row = ui.horizontal(|ui| {
            let label =
                ui.label(spec.label).on_hover_text(format!("{} (--{})", spec.help, spec.flag));
            ui.add_space((LABEL_WIDTH - label.rect.width()).max(0.0));
            match spec.control {
                Control::Checkbox => {
                    let mut is_on = !values.is_empty();
                    let response = ui.checkbox(&mut is_on, "").labelled_by(label.id);
                    response
                        .changed()
                        .then(|| if is_on { vec![true.to_string()] } else { Vec::new() })
                }
                Control::Text | Control::Path => draft.text_box(ui, spec),
                Control::Choice(choices) | Control::Suggestions(choices) => pick(
                    ui,
                    spec,
                    values,
                    choices.iter().map(|choice| (choice.name, choice.label)).collect(),
                ),
                Control::Column { can_be_none } => {
                    let none = can_be_none.then_some((NO_COLUMN, "None"));
                    let columns = columns.iter().map(|name| (name.as_str(), name.as_str()));
                    pick(ui, spec, values, none.into_iter().chain(columns).collect())
                }
            }
        });
        if let Some(values) = row.inner {
            draft.error = edit(&values).err();
        }
        if let Some(error) = &draft.error {
            note(ui, error);
        }
    }
}

impl Draft {
    /// Takes over values that have changed by other means than typing here.
    fn follow(&mut self, values: &[String], separator: Option<char>) {
        if !std::mem::take(&mut self.is_just_typed) && self.values != values {
            self.text = values.join(&format!("{} ", separator.unwrap_or(',')));
            self.error = None;
        }
        self.values = values.to_vec();
    }

    fn text_box(&mut self, ui: &mut Ui, spec: &Spec) -> Option<Vec<String>> {
        let hint = match separator(spec) {
            Some(';') => format!("{}; …", spec.value_name),
            _ => spec.value_name.into(),
        };
        let width = ui.available_width().min(BOX_WIDTH);
        self.is_just_typed =
            text_box(ui, Id::unique(spec.label), &mut self.text, &hint, width).changed();
        if !self.is_just_typed {
            return None;
        }
        let values = self.text.split(|c| Some(c) == separator(spec)).map(str::trim);
        Some(values.filter(|value| !value.is_empty()).map(String::from).collect())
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

/// `choices` are values, each with its label.
fn pick(
    ui: &mut Ui,
    spec: &Spec,
    values: &[String],
    choices: Vec<(&str, &str)>,
) -> Option<Vec<String>> {
    let value = values.join(",");
    let current = match choices.iter().find(|(name, _)| *name == value) {
        _ if values.is_empty() => UNSET,
        Some((_, label)) => label,
        None => value.as_str(),
    };
    let labels = [UNSET].into_iter().chain(choices.iter().map(|(_, label)| *label));
    let picked = picker(ui, spec.label, current, labels)?;
    let choice = choices.iter().find(|(_, label)| *label == picked);
    Some(choice.map(|(name, _)| name.to_string()).into_iter().collect())
}
