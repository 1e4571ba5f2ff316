//! What the bridges show: their items, lanes and bars, and the items that are hidden or merged.

use egui::{Id, Key, Ui};

use super::super::widgets::{note, picker, removable, section, segments, text_box};
use super::{PanelContext, without};
use crate::guess::NO_COLUMN;
use crate::guess::Profiles;
use crate::options::Choices;
use crate::views::bridges::{Action, Flow, Rank, Statistic, Viewpoint};
use crate::work::Query;

#[derive(Default)]
pub struct Options {
    /// The columns of numbers, and those of names.
    kinds: Query<Vec<String>, [Vec<String>; 2]>,
    word_to_keep: String,
}

impl Options {
    pub fn show(&mut self, ui: &mut Ui, desk: &mut PanelContext) {
        let (explorer, settings, settled) =
            (desk.explorer, &desk.explorer.settings, desk.explorer.settled());
        let table = explorer.table().clone();
        let kinds = self.kinds.ask(&explorer.table().files, desk.workers, move |_| {
            let profiles = Profiles::of(&table).0;
            let of_kind = |is_numeric| {
                profiles.iter().filter(move |p| {
                    if is_numeric { p.is_numeric() } else { p.is_category() && !p.is_numeric() }
                })
            };
            [true, false].map(|is_numeric| {
                of_kind(is_numeric).map(|profile| table.name(profile.column).to_owned()).collect()
            })
        });
        let [numbers, names] = &*kinds.unwrap_or_default();

        section(ui, &format!("Which {}s", explorer.item_noun()));
        let mut rank = settings.rank;
        if segments(ui, &mut rank, &Rank::labelled()) {
            desk.act(Action::Rank(rank));
        }
        note(
            ui,
            if settled.text.as_deref() == Some(NO_COLUMN) {
                "From these columns:"
            } else {
                "From the text, and also from these columns:"
            },
        );
        ui.horizontal_wrapped(|ui| {
            let offered = names
                .iter()
                .filter(|name| ![&settled.time, &settled.text].contains(&&Some((*name).clone())));
            for name in offered.chain(settled.items.iter().filter(|name| !names.contains(name))) {
                let place = settled.items.iter().position(|item| item == name);
                if ui.checkbox(&mut place.is_some(), name).changed() {
                    desk.act(Action::Items(place.map_or_else(
                        || [&settled.items[..], std::slice::from_ref(name)].concat(),
                        |at| without(&settled.items, at),
                    )));
                }
            }
        });

        section(ui, "Lanes");
        let columns = [NO_COLUMN].into_iter().chain(desk.column_names());
        if let Some(picked) =
            picker(ui, "Lanes", settings.lanes.as_deref().unwrap_or(NO_COLUMN), columns)
                .map(String::from)
        {
            desk.act(Action::Lanes((picked != NO_COLUMN).then_some(picked)));
        }

        section(ui, "Corner bars");
        let (bar, mut statistic) =
            (settled.bar.as_deref().unwrap_or(NO_COLUMN), settings.statistic);
        let picked = picker(
            ui,
            "Corner bars",
            bar,
            [NO_COLUMN].into_iter().chain(numbers.iter().map(String::as_str)),
        );

        if (bar != NO_COLUMN && segments(ui, &mut statistic, &Statistic::labelled()))
            || picked.is_some()
        {
            desk.act(Action::Bar(picked.unwrap_or(bar).into(), statistic));
        }

        section(ui, "Time runs");
        let mut flow = settings.camera.flow;
        if segments(ui, &mut flow, &Flow::labelled()) {
            desk.act(Action::Look(Viewpoint { flow, ..settings.camera.clone() }));
        }
        self.edits(ui, desk);
    }

    fn edits(&mut self, ui: &mut Ui, desk: &mut PanelContext) {
        let settings = &desk.explorer.settings;
        section(ui, "Hidden and merged");
        note(ui, "Right-click a block to hide it, or to merge it with another.");
        for (index, item) in settings.hide.iter().enumerate() {
            if removable(ui, &format!("“{item}” is hidden")) {
                desk.act(Action::Hide(without(&settings.hide, index)));
            }
        }
        for (index, (from, to)) in settings.merge.iter().enumerate() {
            if removable(ui, &format!("“{from}” counts as “{to}”")) {
                desk.act(Action::Merge(without(&settings.merge, index)));
            }
        }
        for (index, word) in settings.keep.iter().enumerate() {
            if removable(ui, &format!("“{word}” is kept, though a stop word")) {
                desk.act(Action::Keep(without(&settings.keep, index)));
            }
        }
        if desk.explorer.settled().text.as_deref() != Some(NO_COLUMN) {
            let response = text_box(
                ui,
                Id::unique("keep"),
                &mut self.word_to_keep,
                "Keep a stop word, such as “we”",
                ui.available_width(),
            );
            if response.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter)) {
                let words = std::mem::take(&mut self.word_to_keep);
                desk.act(Action::Keep(
                    settings
                        .keep
                        .iter()
                        .cloned()
                        .chain(words.split_whitespace().map(String::from))
                        .collect(),
                ));
            }
        }
    }
}
