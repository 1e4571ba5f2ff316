//! The choice of the two streams: two values of a column, two items, or two periods.

use egui::{Id, RichText, Ui};

use super::super::paint::to_egui;
use super::super::style::bold;
use super::super::widgets::{note, picker, section, segments, text_box};
use super::PanelContext;
use super::search::Search;
use super::values::Values;
use crate::views::bridges::{Action, Stream};

const EVERYTHING: &str = "Everything";

#[derive(Clone, Copy, Default, PartialEq)]
enum Mode {
    #[default]
    Values,
    Items,
    Periods,
}

#[derive(Default)]
pub struct Streams {
    mode: Mode,
    /// The streams that the draft began from, so that it follows an undo.
    basis: Option<(Option<String>, [Stream; 2])>,
    column: Option<String>,
    draft: [Stream; 2],
    values: Values,
    searches: [Search; 2],
}

impl Streams {
    pub fn show(&mut self, ui: &mut Ui, desk: &mut PanelContext) {
        let (explorer, settled) = (desk.explorer, desk.explorer.settled());
        let basis = (settled.stream.clone(), [settled.left.clone(), settled.right.clone()]);
        if self.basis.as_ref() != Some(&basis) {
            self.mode = match &basis.1[0] {
                Stream { from: Some(_), .. } => Mode::Periods,
                Stream { item: Some(_), .. } => Mode::Items,
                _ => Mode::Values,
            };
            (self.column, self.draft) = basis.clone();
            self.basis = Some(basis.clone());
        }
        let items = format!("Two {}s", explorer.item_noun());
        let mode_before = self.mode;
        segments(
            ui,
            &mut self.mode,
            &[(Mode::Values, "Two values"), (Mode::Items, &items), (Mode::Periods, "Two periods")],
        );
        if self.mode != mode_before {
            // Two periods start out with one stream, so that only the time differs.
            self.draft[1].value = if self.mode == Mode::Periods {
                self.draft[0].value.clone()
            } else {
                basis.1[1].value.clone()
            };
        }
        let noun = explorer.record_noun();
        note(ui, match self.mode {
            Mode::Values => "Any two values of any column.".into(),
            Mode::Items => format!("The {noun}s that have one against those that have the other. One with both counts on both sides."),
            Mode::Periods => "The same stream, or two, in two periods that are lined up from their starts. An end is not included.".into(),
        });

        let mut is_changed = false;
        if self.mode != Mode::Items {
            section(ui, "Column");
            if let Some(picked) = picker(
                ui,
                "Column",
                self.column.as_deref().unwrap_or("Choose…"),
                desk.column_names().into_iter(),
            ) {
                self.column = Some(picked.into());
                self.draft.iter_mut().for_each(|stream| stream.value = None);
                is_changed = self.mode == Mode::Values;
            }
        }
        for (side, name) in ["Left", "Right"].into_iter().enumerate() {
            ui.add_space(6.0);
            ui.label(
                RichText::new(name)
                    .font(bold(15.0))
                    .color(to_egui(desk.frame.theme.pair_ink[side])),
            );
            is_changed |= self.side(ui, desk, side, name);
        }
        ui.add_space(8.0);
        ui.horizontal(|ui| {
            is_changed |= self.mode == Mode::Periods
                && ui.add(egui::Button::new("Compare the periods").selected(true)).clicked();
            if ui.button("Swap sides").clicked() {
                let (column, [left, right]) = basis;
                desk.act(Action::Streams { column, sides: Box::new([right, left]) });
            }
        });

        let sides = self.draft.clone().map(|stream| match self.mode {
            Mode::Values => Stream { value: stream.value, ..Stream::default() },
            Mode::Items => Stream { item: stream.item, ..Stream::default() },
            Mode::Periods => {
                Stream { item: None, to: stream.to.filter(|to| !to.trim().is_empty()), ..stream }
            }
        });
        if is_changed && (self.mode != Mode::Items || sides.iter().all(|side| side.item.is_some()))
        {
            desk.act(Action::Streams { column: self.column.clone(), sides: Box::new(sides) });
        }
    }

    /// Says whether the picture should follow at once.
    fn side(&mut self, ui: &mut Ui, desk: &mut PanelContext, side: usize, name: &str) -> bool {
        let stream = &mut self.draft[side];
        if self.mode == Mode::Items {
            stream.item.iter().for_each(|item| drop(ui.label(desk.explorer.term_name(item))));
            let found = self.searches[side].item(
                ui,
                desk,
                &format!("Search for the {} one", name.to_lowercase()),
            );
            return found.map(|item| stream.item = Some(item)).is_some();
        }
        let values = self
            .column
            .as_ref()
            .and_then(|column| self.values.of(column, desk))
            .unwrap_or_default();
        let (everything, unset) = if self.mode == Mode::Periods {
            (Some(EVERYTHING), EVERYTHING)
        } else {
            (None, "Choose…")
        };
        let choices = everything.into_iter().chain(values.iter().map(|(value, _)| value.as_str()));
        let picked = picker(ui, name, stream.value.as_deref().unwrap_or(unset), choices);
        if let Some(picked) = picked {
            stream.value = (Some(picked) != everything).then(|| picked.into());
        }
        if self.mode == Mode::Periods {
            let halves = desk.explorer.halves();
            ui.horizontal(|ui| {
                let width = (ui.available_width() - 90.0) / 2.0;
                for (time, word, usual) in [
                    (&mut stream.from, "from", &halves[side]),
                    (&mut stream.to, "to", &halves[side + 1]),
                ] {
                    ui.label(word);
                    text_box(
                        ui,
                        Id::unique((name, word)),
                        time.get_or_insert_with(|| usual.clone()),
                        usual,
                        width,
                    );
                }
            });
        }
        picked.is_some() && self.mode == Mode::Values
    }
}
