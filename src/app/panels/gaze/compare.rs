//! The Compare tab: which scanpaths are shown, in what order, and which two are compared.

use egui::{Ui, vec2};

use super::reset_scanpath_settings;
use crate::app::panels::widgets::{note, picker, removable_row, section, segmented_control};
use crate::options::Choices;
use crate::views::gaze::{
    ALL, CountSettings, DisplaySettings, Gaze, Groups, MARKED, Measure, Order, UNMARKED,
};
use crate::wording::format_count;

const NOBODY: &str = "Nobody";

// The two sides of a diff, as indices into `DisplaySettings::diff`.
const INSIDE: usize = 0;
const OUTSIDE: usize = 1;

pub fn show_panel(ui: &mut Ui, gaze: &Gaze, count: &mut CountSettings, show: &mut DisplaySettings) {
    let group_count = gaze.roster().comparison.groups.members.len();
    let group_names: Vec<String> = (0..group_count).map(Groups::name).collect();
    measure_section(ui, count);
    order_section(ui, show);
    min_similarity_section(ui, gaze, show);
    diff_section(ui, gaze, &group_names, show);
    marked_section(ui, gaze, &group_names, show);
    if gaze.study().recordings.stimuli.len() > 1 {
        across_stimuli_section(ui, gaze, count, show);
    }
    if !count.ranges.is_empty() {
        time_ranges_section(ui, gaze, count);
    }
}

fn selected_name(gaze: &Gaze) -> &str {
    &gaze.study().scanpaths[gaze.roster().selected].name
}

fn measure_section(ui: &mut Ui, count: &mut CountSettings) {
    section(ui, "Similarity of");
    let measures = [
        (Measure::Transitions, "Transitions"),
        (Measure::Dwell, "Dwell times"),
        (Measure::Both, "Both"),
    ];
    segmented_control(ui, &mut count.measure, &measures);
}

fn order_section(ui: &mut Ui, show: &mut DisplaySettings) {
    section(ui, "Order by");
    // No button is selected while the user's own arrangement applies.
    let mut order = if show.arranged.is_empty() { Some(show.order()) } else { None };
    let orders: Vec<_> =
        Order::labelled().into_iter().map(|(order, label)| (Some(order), label)).collect();
    if segmented_control(ui, &mut order, &orders) {
        show.order = order;
        show.arranged.clear();
    }
}

fn min_similarity_section(ui: &mut Ui, gaze: &Gaze, show: &mut DisplaySettings) {
    let heading = section(ui, &format!("At least this similar to {}", selected_name(gaze)));
    let mut threshold = show.min_similarity.unwrap_or(0.0);
    let slider = egui::Slider::new(&mut threshold, 0.0..=1.0).step_by(0.01);
    if ui.add(slider).labelled_by(heading).changed() {
        show.min_similarity = (threshold > 0.0).then_some(threshold);
        show.window = None;
    }
}

fn diff_section(ui: &mut Ui, gaze: &Gaze, group_names: &[String], show: &mut DisplaySettings) {
    section(ui, "Diff");
    let study = gaze.study();
    let selected = selected_name(gaze);
    let is_marked = &gaze.roster().is_marked;
    let is_partly_marked = is_marked.contains(&true) && is_marked.contains(&false);
    let marked_sets: &[&str] = if is_partly_marked { &[MARKED, UNMARKED] } else { &[] };
    let choices = (group_names.iter().map(String::as_str))
        .chain(marked_sets.iter().copied())
        .chain([ALL])
        .chain(study.scanpaths.iter().map(|scanpath| &*scanpath.name));

    let mut sides = show.diff.clone().unwrap_or([selected, NOBODY].map(String::from));
    for (side, label) in [(INSIDE, "Inside"), (OUTSIDE, "Outside")] {
        let nobody = (side == OUTSIDE).then_some(NOBODY);
        let row = ui.horizontal(|ui| {
            ui.add_sized(vec2(64.0, 30.0), egui::Label::new(label));
            picker(ui, label, &sides[side], nobody.into_iter().chain(choices.clone()))
        });
        let Some(picked) = row.inner else { continue };
        sides[side] = picked.to_owned();
        let [inside, outside] = &sides;
        // A scanpath can be shown alone, but a group only in a diff.
        if outside != NOBODY {
            show.set_focus(inside, Some(outside));
        } else if study.find_scanpath(inside).is_some() {
            show.set_focus(inside, None);
        } else if side == OUTSIDE {
            show.set_focus(selected, None);
        } else {
            show.set_focus(inside, Some(ALL));
        }
    }
    note(ui, "A group is drawn as the mean of its members.");
}

fn marked_section(ui: &mut Ui, gaze: &Gaze, group_names: &[String], show: &mut DisplaySettings) {
    section(ui, "Marked");
    let study = gaze.study();
    let roster = gaze.roster();
    let marked = format_count(show.marked.len() as u64, study.scanpath_noun());
    let help = format!(
        "{marked} marked. With two or more, the grid and the sequences show them alone. \
         Tick a card’s corner, or:"
    );
    note(ui, help);
    ui.horizontal_wrapped(|ui| {
        let mut mark_button = |label: &str, members: &[usize]| {
            if ui.button(label).clicked() {
                let names = members.iter().map(|&index| study.scanpaths[index].name.to_string());
                show.marked = names.collect();
                show.window = None;
            }
        };
        for (name, members) in group_names.iter().zip(&roster.comparison.groups.members) {
            mark_button(name, members);
        }
        mark_button("Those in view", &roster.members);
        mark_button("None", &[]);
    });
}

fn across_stimuli_section(
    ui: &mut Ui,
    gaze: &Gaze,
    count: &mut CountSettings,
    show: &mut DisplaySettings,
) {
    section(ui, "One participant across stimuli");
    let participants = gaze.study().recordings.participants.iter().map(|name| &**name);
    let choices = [NOBODY].into_iter().chain(participants);
    let current = count.across.as_deref().unwrap_or(NOBODY);
    if let Some(picked) = picker(ui, "Across stimuli", current, choices) {
        count.across = (picked != NOBODY).then(|| picked.into());
        reset_scanpath_settings(show);
    }
}

fn time_ranges_section(ui: &mut Ui, gaze: &Gaze, count: &mut CountSettings) {
    section(ui, "Ranges of time");
    let study = gaze.study();
    let longest = gaze.roster().comparison.max_duration;
    count.ranges.retain(|[start, end]| {
        let start = study.format_time(start * study.time_unit());
        let end = study.format_time((end * study.time_unit()).min(longest));
        !removable_row(ui, &format!("{start} to {end}"))
    });
}
