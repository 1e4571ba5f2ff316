//! The Streams tab, which chooses what to compare: two values of a column, two items or two
//! periods. It also shows all records as one stream.

use egui::{Button, Id, RichText, Ui};

use super::PanelContext;
use super::search::SearchBox;
use super::splits::{Splits, one_stream_action};
use super::values::ColumnValues;
use crate::app::panels::paint::to_egui;
use crate::app::panels::style::bold;
use crate::app::panels::widgets::{note, picker, section, segmented_control, text_box};
use crate::guess::NO_COLUMN;
use crate::views::bridges::explore::Explorer;
use crate::views::bridges::{Action, Stream};

const EVERYTHING: &str = "Everything";
const ALL_OTHERS: &str = "All others";
const UNCHOSEN: &str = "Choose…";
const SIDE_NAMES: [&str; 2] = ["Left", "Right"];
const PERIODS_HELP: &str = "The same stream, or two, in two periods that are lined up from their \
    starts. An end is not included.";

#[derive(Clone, Copy, Default, PartialEq)]
enum Mode {
    Single,
    #[default]
    Values,
    Items,
    Periods,
}

#[derive(Clone, Default, PartialEq)]
struct StreamPair {
    /// The column that the streams' values are in.
    column: Option<String>,
    /// Left and right.
    sides: [Stream; 2],
}

#[derive(Default)]
pub struct StreamsPanel {
    mode: Mode,
    /// The picture's streams as of the previous frame. When they change, as on an undo, the draft
    /// is reset to them.
    previous: Option<StreamPair>,
    draft: StreamPair,
    values: ColumnValues,
    item_searches: [SearchBox; 2],
}

impl StreamPair {
    /// The streams that the picture shows.
    fn from_picture(explorer: &Explorer) -> Self {
        let resolved = explorer.resolved_settings();
        let sides = [resolved.left.clone(), resolved.right.clone()];
        let column = resolved.stream.clone();
        let is_column = |name: &String| name != NO_COLUMN || explorer.table().find(name).is_some();
        Self { column: column.filter(is_column), sides }
    }

    fn mode(&self) -> Mode {
        if self.sides[1] == Stream::default() {
            return Mode::Single;
        }
        match self.sides.iter().find(|side| !side.is_rest).unwrap_or(&self.sides[0]) {
            Stream { from: Some(_), .. } => Mode::Periods,
            Stream { item: Some(_), .. } => Mode::Items,
            _ => Mode::Values,
        }
    }

    fn into_action(self) -> Action {
        Action::Streams { column: self.column, sides: Box::new(self.sides) }
    }
}

impl StreamsPanel {
    pub fn show(&mut self, ui: &mut Ui, context: &mut PanelContext, splits: &mut Splits) {
        let mut current = StreamPair::from_picture(context.explorer);
        if self.previous.as_ref() != Some(&current) {
            self.mode = current.mode();
            self.draft = current.clone();
            self.previous = Some(current.clone());
        }
        self.mode_buttons(ui, context, &current);
        if self.mode == Mode::Single {
            splits.show_in_panel(ui, context);
            return;
        }

        // Values and items apply as soon as they are picked. Periods wait for their button.
        let mut should_apply = false;
        if self.mode != Mode::Items {
            let is_picked = self.column_picker(ui, context);
            should_apply |= is_picked && self.mode == Mode::Values;
        }
        for (side, name) in SIDE_NAMES.into_iter().enumerate() {
            ui.add_space(6.0);
            let color = to_egui(context.frame.theme.pair_ink[side]);
            ui.label(RichText::new(name).font(bold(15.0)).color(color));
            match self.mode {
                Mode::Single | Mode::Values => should_apply |= self.value_picker(ui, context, side),
                Mode::Items => should_apply |= self.item_search(ui, context, side),
                Mode::Periods => {
                    self.value_picker(ui, context, side);
                    self.period_boxes(ui, context.explorer, side);
                }
            }
        }
        ui.add_space(8.0);
        ui.horizontal(|ui| {
            if self.mode == Mode::Periods {
                should_apply |= ui.add(Button::new("Compare the periods").selected(true)).clicked();
            }
            if current.mode() != Mode::Single && ui.button("Swap sides").clicked() {
                current.sides.reverse();
                context.act(current.into_action());
            }
        });
        if should_apply && let Some(streams) = self.finished_draft() {
            context.act(streams.into_action());
        }
    }

    fn mode_buttons(&mut self, ui: &mut Ui, context: &mut PanelContext, current: &StreamPair) {
        let explorer = context.explorer;
        let two_items = format!("Two {}s", explorer.item_noun());
        let modes = [
            (Mode::Single, "One stream"),
            (Mode::Values, "Two values"),
            (Mode::Items, &two_items),
            (Mode::Periods, "Two periods"),
        ];
        if segmented_control(ui, &mut self.mode, &modes) {
            if self.mode == Mode::Single && current.mode() != Mode::Single {
                context.act(one_stream_action());
            }
            // Two periods start out with one stream, so that only the time differs.
            let source =
                if self.mode == Mode::Periods { &self.draft.sides[0] } else { &current.sides[1] };
            self.draft.sides[1].value = source.value.clone();
        }
        let noun = explorer.record_noun();
        let help = match self.mode {
            Mode::Single => format!("All {noun}s together."),
            Mode::Values => "Any two values of any column, or one and all others.".into(),
            Mode::Items => format!(
                "The {noun}s that have one against those that have the other. One with both \
                 counts on both sides."
            ),
            Mode::Periods => PERIODS_HELP.into(),
        };
        note(ui, help);
    }

    /// Returns whether a column was picked.
    fn column_picker(&mut self, ui: &mut Ui, context: &PanelContext) -> bool {
        section(ui, "Column");
        let current = self.draft.column.as_deref().unwrap_or(UNCHOSEN);
        let choices = context.column_names().into_iter();
        let Some(picked) = picker(ui, "Column", current, choices) else { return false };
        self.draft.column = Some(picked.into());
        for stream in &mut self.draft.sides {
            stream.value = None;
        }
        true
    }

    /// Returns whether a value was picked.
    fn value_picker(&mut self, ui: &mut Ui, context: &PanelContext, side: usize) -> bool {
        let column = self.draft.column.as_ref();
        let values = column.and_then(|column| self.values.get(column, context)).unwrap_or_default();
        // Only a period can be a stream without a value.
        let everything = (self.mode == Mode::Periods).then_some(EVERYTHING);
        let can_be_rest = self.mode == Mode::Values && !self.draft.sides[1 - side].is_rest;
        let rest = (can_be_rest && column.is_some()).then_some(ALL_OTHERS);
        let choices =
            everything.or(rest).into_iter().chain(values.iter().map(|count| count.value.as_str()));
        let stream = &mut self.draft.sides[side];
        let current = stream
            .value
            .as_deref()
            .or(everything)
            .or(rest.filter(|_| stream.is_rest))
            .unwrap_or(UNCHOSEN);
        let Some(picked) = picker(ui, SIDE_NAMES[side], current, choices) else { return false };
        stream.is_rest = Some(picked) == rest;
        stream.value = if Some(picked) == everything.or(rest) { None } else { Some(picked.into()) };
        true
    }

    /// Returns whether an item was picked.
    fn item_search(&mut self, ui: &mut Ui, context: &mut PanelContext, side: usize) -> bool {
        let stream = &mut self.draft.sides[side];
        if let Some(item) = &stream.item {
            ui.label(context.explorer.term_name(item));
        }
        let hint = format!("Search for the {} one", SIDE_NAMES[side].to_lowercase());
        let Some(item) = self.item_searches[side].pick_item(ui, context, &hint) else {
            return false;
        };
        stream.item = Some(item);
        true
    }

    /// By default, the left period is the first half of the data, and the right one the second.
    fn period_boxes(&mut self, ui: &mut Ui, explorer: &Explorer, side: usize) {
        let stream = &mut self.draft.sides[side];
        let boundaries = explorer.start_middle_end();
        ui.horizontal(|ui| {
            let width = (ui.available_width() - 90.0) / 2.0;
            let mut time_box = |label: &str, time: &mut Option<String>, default: &str| {
                ui.label(label);
                let text = time.get_or_insert_with(|| default.to_owned());
                text_box(ui, Id::unique((SIDE_NAMES[side], label)), text, default, width);
            };
            time_box("from", &mut stream.from, &boundaries[side]);
            time_box("to", &mut stream.to, &boundaries[side + 1]);
        });
    }

    /// The draft with only the fields that the mode uses. None while an item is missing.
    fn finished_draft(&self) -> Option<StreamPair> {
        if self.mode == Mode::Items && self.draft.sides.iter().any(|side| side.item.is_none()) {
            return None;
        }
        let sides = self.draft.sides.clone().map(|stream| match self.mode {
            Mode::Single | Mode::Values => {
                Stream { value: stream.value, is_rest: stream.is_rest, ..Stream::default() }
            }
            Mode::Items => Stream { item: stream.item, ..Stream::default() },
            Mode::Periods => Stream {
                item: None,
                is_rest: false,
                to: stream.to.filter(|to| !to.trim().is_empty()),
                ..stream
            },
        });
        Some(StreamPair { column: self.draft.column.clone(), sides })
    }
}
