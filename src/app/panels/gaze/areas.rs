//! The Areas tab: reorder, hide and merge the areas of interest.

use std::sync::Arc;

use egui::{Button, Id, Sense, Ui, vec2};

use crate::app::panels::paint::to_egui;
use crate::app::panels::widgets::{
    icon_button, removable_row, section, segmented_control, text_box,
};
use crate::options::Choices;
use crate::scene::{Color, Frame};
use crate::views::gaze::{CountSettings, DisplaySettings, Gaze, Outside, Sectors, area_color};

#[derive(Default)]
pub struct AreasPanel {
    /// The names of the areas that are ticked to be merged.
    ticked: Vec<String>,
    /// The name typed for the merged area.
    parent_name: String,
}

impl AreasPanel {
    /// Returns the name of the area under the pointer.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        gaze: &Gaze,
        frame: &Frame,
        count: &mut CountSettings,
        show: &mut DisplaySettings,
    ) -> Option<Arc<str>> {
        section(ui, "Sectors");
        segmented_control(ui, &mut show.sectors, &Sectors::labelled());
        section(ui, "Fixations in no area");
        segmented_control(ui, &mut count.outside, &Outside::labelled());
        section(ui, "Clockwise from the top");
        let hovered = self.area_list(ui, gaze, frame, count, show);
        section(ui, "Merge into a parent");
        self.merge_form(ui, count, show);
        merged_list(ui, count, show);
        if !count.hidden.is_empty() {
            section(ui, "Hidden");
        }
        count.hidden.retain(|name| !removable_row(ui, name));
        hovered
    }

    /// A row for each area in the ring's order, then buttons that sort them. Returns the name of the
    /// area under the pointer.
    fn area_list(
        &mut self,
        ui: &mut Ui,
        gaze: &Gaze,
        frame: &Frame,
        count: &mut CountSettings,
        show: &mut DisplaySettings,
    ) -> Option<Arc<str>> {
        let study = gaze.study();
        let previous_order = study.ring_order(&show.area_order);
        let area_count = previous_order.len();
        let mut order = previous_order.clone();
        let mut hovered = None;
        for (index, &id) in previous_order.iter().enumerate() {
            let area = &study.areas[usize::from(id)];
            let row = ui.horizontal(|ui| {
                let mut button = |icon: &str, verb: &str, is_enabled: bool| {
                    icon_button(ui, icon, &format!("{verb}: {}", area.label), is_enabled)
                };
                let up = button("↑", "Move up", index > 0);
                let down = button("↓", "Move down", index + 1 < area_count);
                order.swap(index, index + usize::from(down) - usize::from(up));
                if button("×", "Hide", area_count > 1) {
                    count.hidden.push(area.name.to_string());
                }
                swatch(ui, area_color(frame.theme, area));
                self.merge_checkbox(ui, &area.name, &area.label);
            });
            if hovered.is_none() && row.response.contains_pointer() {
                hovered = Some(area.name.clone());
            }
        }
        ui.horizontal(|ui| {
            if ui.button("By name").clicked() {
                show.area_order.clear();
            }
            let help = "Areas with many transitions between them become neighbours";
            if ui.button("By transitions").on_hover_text(help).clicked() {
                order = gaze.roster().comparison.areas_by_transitions();
            }
        });
        if order != previous_order {
            let names = order.into_iter().map(|id| study.areas[usize::from(id)].name.to_string());
            show.area_order = names.collect();
        }
        hovered
    }

    fn merge_checkbox(&mut self, ui: &mut Ui, name: &str, label: &str) {
        let mut is_ticked = self.ticked.iter().any(|ticked| ticked == name);
        if ui.checkbox(&mut is_ticked, label).changed() {
            self.ticked.retain(|ticked| ticked != name);
            if is_ticked {
                self.ticked.push(name.to_owned());
            }
        }
    }

    fn merge_form(&mut self, ui: &mut Ui, count: &mut CountSettings, show: &mut DisplaySettings) {
        ui.horizontal(|ui| {
            text_box(ui, Id::unique("parent"), &mut self.parent_name, "The parent’s name", 200.0);
            if ui.add_enabled(self.ticked.len() > 1, Button::new("Merge the ticked")).clicked() {
                self.merge_ticked(count, show);
            }
        });
    }

    fn merge_ticked(&mut self, count: &mut CountSettings, show: &mut DisplaySettings) {
        let name = match self.parent_name.trim() {
            "" => self.ticked.join(" + "),
            typed => typed.to_owned(),
        };
        self.parent_name.clear();
        show.area_order.retain(|area| !self.ticked.contains(area));
        let mut children = Vec::new();
        for area in self.ticked.drain(..) {
            // A ticked parent is replaced by its children, so parents never nest.
            match count.parents.remove(&area) {
                Some(merged) => children.extend(merged),
                None => children.push(area),
            }
        }
        count.parents.entry(name).or_default().extend(children);
    }
}

fn swatch(ui: &mut Ui, color: Color) {
    let (rect, _) = ui.allocate_exact_size(vec2(14.0, 14.0), Sense::hover());
    ui.painter().rect_filled(rect, 3.0, to_egui(color));
}

/// Lists the parents with their children. Removing a parent splits it again.
fn merged_list(ui: &mut Ui, count: &mut CountSettings, show: &mut DisplaySettings) {
    let mut removed = None;
    for (parent, children) in &count.parents {
        if removable_row(ui, &format!("{parent}: {}", children.join(", "))) {
            removed = Some(parent.clone());
        }
    }
    if let Some(parent) = removed {
        count.parents.remove(&parent);
        count.hidden.retain(|area| *area != parent);
        show.area_order.retain(|area| *area != parent);
    }
}
