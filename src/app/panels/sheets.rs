//! The Sheets tab, which is the same for every view.

use egui::{Button, Ui};

use super::Request;
use super::host::Tab;
use super::widgets::{icon_button, note, row, row_title, section, segmented_control};
use crate::compare::{Action, Back, Fold, Play, SheetState};
use crate::options::Choices;
use crate::wording::format_compact;
use crate::workspace::{self, Stage};

pub const TAB: Tab = Tab { name: "Sheets", title: "Sheets" };

const GESTURES_HELP: &str = "Hold Shift and drag to lift a part of the picture. Drag its tab to \
    lay it on another part, scroll on the tab to fade it, and drag an edge to fold it back.";

pub fn show(ui: &mut Ui, stage: &Stage, requests: &mut Vec<Request>) {
    note(ui, GESTURES_HELP);
    if ui.button("Pin all in view").clicked() {
        requests.push(Request::Act(stage.pin_action()));
    }
    let Some(top) = stage.stack.top() else { return };
    for sheet in stage.stack.active_sheets().rev() {
        sheet_row(ui, sheet, sheet.id == top.id, requests);
    }
    ui.horizontal_wrapped(|ui| arrange_buttons(ui, stage, top, requests));
    top_sheet_section(ui, top, requests);
    settings_section(ui, stage, requests);
    if top.pose.lifted.is_some() {
        find_similar_section(ui, stage, top, requests);
    }
}

fn sheet_request(action: Action) -> Request {
    Request::Act(workspace::Action::Sheets(action))
}

fn sheet_row(ui: &mut Ui, sheet: &SheetState, is_top: bool, requests: &mut Vec<Request>) {
    let subtitle = match sheet.overall_difference() {
        Some(mean) => format!("differs by {} from what it covers", format_compact(mean)),
        None => String::new(),
    };
    let response = row(ui, sheet.name(), 44.0, is_top, |ui| {
        if icon_button(ui, "×", "Remove this sheet", true) {
            requests.push(sheet_request(Action::Remove(sheet.id)));
        }
        row_title(ui, sheet.name(), &subtitle);
    });
    if response.clicked() {
        requests.push(sheet_request(Action::Raise(sheet.id)));
        requests.push(Request::FlyTo(sheet.id, None));
    }
}

fn arrange_buttons(ui: &mut Ui, stage: &Stage, top: &SheetState, requests: &mut Vec<Request>) {
    // A button without an action is disabled.
    let mut button = |label: &str, help: &str, action: Option<Action>| {
        let response = ui.add_enabled(action.is_some(), Button::new(label)).on_hover_text(help);
        if response.clicked()
            && let Some(action) = action
        {
            requests.push(sheet_request(action));
        }
    };
    button("Stack", "Lay the others under the top sheet (Z)", stage.stack.stack_action());
    button(
        "Match in size",
        "Give the others as many rows and columns as the top sheet (M)",
        stage.stack.match_sizes_action(),
    );
    let turn = top.pose.lifted.is_some().then(|| Action::Turn(top.id, top.pose.turn + 1));
    button("Turn", "Turn the top sheet by a quarter (W)", turn);
}

fn top_sheet_section(ui: &mut Ui, top: &SheetState, requests: &mut Vec<Request>) {
    section(ui, "The top sheet");
    let mut play = top.pose.play;
    let animations =
        [(None, "Still"), (Some(Play::Fade), "Play the fade"), (Some(Play::Fold), "Play the fold")];
    if segmented_control(ui, &mut play, &animations) {
        requests.push(sheet_request(Action::Play(top.id, play)));
    }
    let mut is_folded = top.pose.fold.is_some();
    if !top.pose.beside && ui.checkbox(&mut is_folded, "Keep its corner folded back").changed() {
        let fold = is_folded.then(|| Fold::peeled(0.4));
        requests.push(sheet_request(Action::Fold(vec![(top.id, fold)])));
    }
    let mut is_beside = top.pose.beside;
    if top.pose.lifted.is_none()
        && ui.checkbox(&mut is_beside, "Lay it beside the picture").changed()
    {
        requests.push(sheet_request(Action::Beside(top.id, is_beside)));
    }
}

/// The settings that all sheets share.
fn settings_section(ui: &mut Ui, stage: &Stage, requests: &mut Vec<Request>) {
    section(ui, "The back shows");
    let mut settings = stage.stack.settings;
    segmented_control(ui, &mut settings.back, &Back::labelled());
    ui.checkbox(&mut settings.indicators, "Show the differences on the borders");
    if settings != stage.stack.settings {
        requests.push(sheet_request(Action::Set(settings)));
    }
}

fn find_similar_section(ui: &mut Ui, stage: &Stage, top: &SheetState, requests: &mut Vec<Request>) {
    let is_on = top.pose.find_similar;
    ui.add_space(6.0);
    if ui.add(Button::new("Find similar").selected(is_on)).clicked() {
        let sheet = if is_on { None } else { Some(top.id) };
        requests.push(sheet_request(Action::FindSimilar(sheet)));
    }
    if !is_on {
        return;
    }
    let Some(matches) = &stage.stack.matches else {
        note(ui, "Searching…");
        return;
    };
    if matches.is_empty() {
        note(ui, "The sheet fits nowhere else.");
        return;
    }
    note(ui, "The sheet snaps to these places as you drag it. Click one to move it there.");
    for (index, (found, name)) in matches.iter().zip(stage.stack.match_descriptions()).enumerate() {
        let title = format!("{}.  {name}", index + 1);
        let subtitle = format!("differs by {}", format_compact(found.difference));
        if row(ui, &name, 44.0, false, |ui| row_title(ui, &title, &subtitle)).clicked() {
            requests.push(sheet_request(Action::Move(top.id, found.block.corners()[0].into())));
            requests.push(Request::FlyTo(top.id, Some(found.block)));
        }
    }
}
