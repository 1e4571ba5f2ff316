//! The panels of the gaze view: what to compare, the participants, and the areas.

use std::sync::Arc;

use egui::{Button, Id, Sense, Ui, vec2};

use super::Request;
use super::host::{PanelHost, Tab, scrolled};
use super::paint::to_egui;
use super::widgets::{note, picker, removable, section, segments, sign_button, text_box};
use crate::scene::Frame;
use crate::views::gaze::{
    ALL, Action, Count, Gaze, Groups, MARKED, Measure, Order, Outside, Overview, Sectors, Show,
    Slider, UNMARKED, of_area,
};
use crate::wording::counted;
use crate::workspace::{self, Layer};

const COMPARE: Tab = Tab { name: "Compare", title: "Who is compared, and how" };
const AREAS: Tab = Tab { name: "Areas", title: "Order, merge and hide areas" };
const EVERY_STIMULUS: &str = "All stimuli";
const NOBODY: &str = "Nobody";

#[derive(Default)]
pub struct Panels {
    /// The areas that are ticked to be merged, and their parent's name.
    ticked: Vec<String>,
    parent: String,
}

impl Panels {
    pub fn show(&mut self, host: &mut PanelHost, layer: Layer, gaze: &Gaze, frame: &Frame) {
        let (mut count, mut show) = (gaze.settings().count.clone(), gaze.settings().show.clone());
        host.toolbar(&[COMPARE, AREAS], |ui, _| toolbar(ui, gaze, &mut count, &mut show));
        host.panel(|ui, tab, host| {
            scrolled(ui, tab, |ui| match tab {
                AREAS => {
                    host.outcome.highlight = self
                        .areas(ui, gaze, frame, &mut count, &mut show)
                        .or(host.outcome.highlight.take())
                }
                _ => compare(ui, gaze, &mut count, &mut show),
            })
        });
        if (&count, &show) != (&gaze.settings().count, &gaze.settings().show) {
            let action = crate::views::Action::Gaze(Action::Set(Box::new((count, show))));
            host.outcome.requests.push(Request::Act(workspace::Action::View(layer, action)));
        }
    }

    /// Gives the area under the pointer.
    fn areas(
        &mut self,
        ui: &mut Ui,
        gaze: &Gaze,
        frame: &Frame,
        count: &mut Count,
        show: &mut Show,
    ) -> Option<Arc<str>> {
        let study = gaze.study();
        section(ui, "Sectors");
        segments(
            ui,
            &mut show.sectors,
            &[(Sectors::Dwell, "By dwell time"), (Sectors::Equal, "Equal")],
        );
        section(ui, "Fixations in no area");
        segments(
            ui,
            &mut count.outside,
            &[(Outside::Other, "Count as “other”"), (Outside::Drop, "Drop")],
        );
        section(ui, "Clockwise from the top");
        let (before, mut pointed) = (study.ring_order(&show.area_order), None);
        let mut order = before.clone();
        for (place, area) in before.iter().map(|&area| &study.areas[usize::from(area)]).enumerate()
        {
            let row = ui.horizontal(|ui| {
                let [up, down, hide] = [
                    ("↑", "Move up", place > 0),
                    ("↓", "Move down", place + 1 < before.len()),
                    ("×", "Hide", before.len() > 1),
                ]
                .map(|(sign, phase, can)| {
                    sign_button(ui, sign, &format!("{phase}: {}", area.label), can)
                });
                order.swap(place, place + usize::from(down) - usize::from(up));
                count.hidden.extend(hide.then(|| area.name.to_string()));
                let (swatch, _) = ui.allocate_exact_size(vec2(14.0, 14.0), Sense::hover());
                ui.painter().rect_filled(swatch, 3.0, to_egui(of_area(frame.theme, area)));
                let mut is_ticked = self.ticked.iter().any(|name| *name == *area.name);
                if ui.checkbox(&mut is_ticked, &*area.label).changed() {
                    self.ticked.retain(|name| *name != *area.name);
                    self.ticked.extend(is_ticked.then(|| area.name.to_string()));
                }
            });
            pointed = pointed.or(row.response.contains_pointer().then(|| area.name.clone()));
        }
        ui.horizontal(|ui| {
            show.area_order.truncate(if ui.button("By name").clicked() { 0 } else { usize::MAX });
            if ui
                .button("By transitions")
                .on_hover_text("Areas with many transitions between them become neighbours")
                .clicked()
            {
                order = gaze.roster().comparison.areas_by_transitions();
            }
        });
        if order != before {
            show.area_order = order
                .into_iter()
                .map(|area| study.areas[usize::from(area)].name.to_string())
                .collect();
        }
        self.merge(ui, count, show);
        if !count.hidden.is_empty() {
            section(ui, "Hidden");
        }
        count.hidden.retain(|name| !removable(ui, name));
        pointed
    }

    fn merge(&mut self, ui: &mut Ui, count: &mut Count, show: &mut Show) {
        section(ui, "Merge into a parent");
        ui.horizontal(|ui| {
            text_box(ui, Id::unique("parent"), &mut self.parent, "The parent’s name", 200.0);
            if ui.add_enabled(self.ticked.len() > 1, Button::new("Merge the ticked")).clicked() {
                let name = Some(std::mem::take(&mut self.parent).trim().to_owned())
                    .filter(|name| !name.is_empty())
                    .unwrap_or(self.ticked.join(" + "));
                show.area_order.retain(|area| !self.ticked.contains(area));
                let children: Vec<String> = self
                    .ticked
                    .drain(..)
                    .flat_map(|area| count.parents.remove(&area).unwrap_or(vec![area]))
                    .collect();
                count.parents.entry(name).or_default().extend(children);
            }
        });
        let parted = count
            .parents
            .iter()
            .filter(|(name, children)| removable(ui, &format!("{name}: {}", children.join(", "))))
            .last()
            .map(|(name, _)| name.clone());
        if let Some(name) = parted {
            count.parents.remove(&name);
            [&mut count.hidden, &mut show.area_order]
                .into_iter()
                .for_each(|areas| areas.retain(|area| *area != name));
        }
    }
}

/// Other scanpaths have other names.
fn start_afresh(show: &mut Show) {
    (show.selected, show.diff, show.marked, show.arranged, show.window, show.sliders) =
        Default::default();
}

fn toolbar(ui: &mut Ui, gaze: &Gaze, count: &mut Count, show: &mut Show) {
    for (overview, name) in
        [(Overview::List, "List"), (Overview::Grid, "Grid"), (Overview::Sequences, "Sequences")]
    {
        if ui.add(Button::new(name).selected(show.overview == overview)).clicked() {
            show.turn_to(overview);
        }
    }
    ui.separator();
    for (mode, name) in [(Slider::Time, "Time slider"), (Slider::Transition, "Transition slider")] {
        if ui.add(Button::new(name).selected(show.sliders.mode == mode)).clicked() {
            show.sliders.mode = mode;
        }
    }
    let (study, stimuli) = (gaze.study(), &gaze.study().recordings.stimuli);
    if stimuli.len() > 1 && ui.available_width() > 100.0 {
        ui.separator();
        if let Some(picked) = picker(
            ui,
            "Stimulus",
            study.stimulus.as_deref().unwrap_or(EVERY_STIMULUS),
            stimuli.iter().map(|name| &**name).chain([EVERY_STIMULUS]),
        ) {
            if study.stimulus.is_none() || picked == EVERY_STIMULUS {
                start_afresh(show);
            }
            (count.stimulus, count.across) =
                (Some(if picked == EVERY_STIMULUS { ALL } else { picked }.into()), None);
        }
    }
}

fn compare(ui: &mut Ui, gaze: &Gaze, count: &mut Count, show: &mut Show) {
    let (roster, study) = (gaze.roster(), gaze.study());
    let (groups, selected) = (&roster.comparison.groups, &*study.scanpaths[roster.selected].name);
    section(ui, "Similarity of");
    segments(
        ui,
        &mut count.measure,
        &[
            (Measure::Transitions, "Transitions"),
            (Measure::Dwell, "Dwell times"),
            (Measure::Both, "Both"),
        ],
    );
    section(ui, "Order by");
    let mut order = Some(show.order()).filter(|_| show.arranged.is_empty());
    if segments(
        ui,
        &mut order,
        &[
            (Some(Order::Name), "Name"),
            (Some(Order::Cluster), "Clusters"),
            (Some(Order::Similarity), "Similarity"),
            (Some(Order::Dwell), "Dwell time"),
        ],
    ) {
        (show.order, show.arranged) = (order, Vec::new());
    }
    let name = section(ui, &format!("At least this similar to {selected}"));
    let mut least = show.min_similarity.unwrap_or(0.0);
    if ui.add(egui::Slider::new(&mut least, 0.0..=1.0).step_by(0.01)).labelled_by(name).changed() {
        (show.min_similarity, show.window) = (Some(least).filter(|least| *least > 0.0), None);
    }

    section(ui, "Diff");
    let names: Vec<String> = (0..groups.members.len()).map(Groups::name).collect();
    let sets = [MARKED, UNMARKED]
        .into_iter()
        .filter(|_| roster.is_marked.contains(&true) && roster.is_marked.contains(&false));
    let choices = names
        .iter()
        .map(String::as_str)
        .chain(sets)
        .chain([ALL])
        .chain(study.scanpaths.iter().map(|path| &*path.name));
    let mut sides = show.diff.clone().unwrap_or([selected, NOBODY].map(String::from));
    for (side, place) in ["Inside", "Outside"].into_iter().enumerate() {
        let picked = ui.horizontal(|ui| {
            ui.add_sized(vec2(64.0, 30.0), egui::Label::new(place));
            picker(
                ui,
                place,
                &sides[side],
                [NOBODY].into_iter().skip(1 - side).chain(choices.clone()),
            )
            .map(String::from)
        });
        if let Some(picked) = picked.inner {
            sides[side] = picked;
            match (&*sides[1], study.find(&sides[0])) {
                (NOBODY, Some(_)) => show.focus(&sides[0], None),
                (NOBODY, None) if side == 1 => show.focus(selected, None),
                (NOBODY, None) => show.focus(&sides[0], Some(ALL)),
                (outer, _) => show.focus(&sides[0], Some(outer)),
            }
        }
    }
    note(ui, "A group is drawn as the mean of its members.");

    section(ui, "Marked");
    note(
        ui,
        format!(
            "{} marked. With two or more, the grid and the sequences show them alone. Tick a card’s corner, or:",
            counted(show.marked.len() as u64, study.noun())
        ),
    );
    ui.horizontal_wrapped(|ui| {
        let sets = names
            .iter()
            .map(String::as_str)
            .zip(&groups.members)
            .chain([("Those in view", &roster.members)]);
        let picked = sets
            .map(|(name, members)| (name, &members[..]))
            .chain([("None", &[][..])])
            .filter(|(name, _)| ui.button(*name).clicked())
            .last();
        if let Some((_, members)) = picked {
            (show.marked, show.window) =
                (members.iter().map(|&one| study.scanpaths[one].name.to_string()).collect(), None);
        }
    });
    if study.recordings.stimuli.len() > 1 {
        section(ui, "One participant across stimuli");
        let choices =
            [NOBODY].into_iter().chain(study.recordings.participants.iter().map(|name| &**name));
        if let Some(picked) =
            picker(ui, "Across stimuli", count.across.as_deref().unwrap_or(NOBODY), choices)
        {
            count.across = (picked != NOBODY).then(|| picked.into());
            start_afresh(show);
        }
    }
    if !count.ranges.is_empty() {
        section(ui, "Ranges of time");
    }
    count.ranges.retain(|[start, end]| {
        !removable(
            ui,
            &format!(
                "{} to {}",
                study.length(start * study.unit()),
                study.length((end * study.unit()).min(roster.comparison.longest))
            ),
        )
    });
}
