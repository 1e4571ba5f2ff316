//! The panel of sheets, which is the same for every view.

use egui::{Button, Ui};

use super::Request;
use super::host::Tab;
use super::widgets::{note, row, row_name, section, segments, sign_button};
use crate::compare::{Action, Back, Fold, Play, Settings, SheetState};
use crate::options::Choices;
use crate::wording::compact;
use crate::workspace::{self, Stage};

pub const TAB: Tab = Tab { name: "Sheets", title: "Sheets" };

fn request(action: Action) -> Request {
    Request::Act(workspace::Action::Sheets(action))
}

pub fn show(ui: &mut Ui, stage: &Stage, requests: &mut Vec<Request>) {
    let stack = &stage.stack;
    note(
        ui,
        "Hold Shift and drag to lift a part of the picture. Drag its tab to lay it on another part, scroll on the tab to fade it, and drag an edge to fold it back.",
    );
    requests.extend(ui.button("Pin all in view").clicked().then(|| Request::Act(stage.pinning())));
    let Some(top) = stack.top() else { return };
    for sheet_state in stack.present().rev() {
        let remark = sheet_state
            .overall_difference()
            .map(|mean| format!("differs by {} from what it covers", compact(mean)))
            .unwrap_or_default();
        let response = row(ui, sheet_state.name(), 44.0, sheet_state.id == top.id, |ui| {
            requests.extend(
                sign_button(ui, "×", "Remove this sheet", true)
                    .then(|| request(Action::Remove(sheet_state.id))),
            );
            row_name(ui, sheet_state.name(), &remark);
        });
        if response.clicked() {
            requests.extend([
                request(Action::Raise(sheet_state.id)),
                Request::FlyTo(sheet_state.id, None),
            ]);
        }
    }
    ui.horizontal_wrapped(|ui| {
        let arrangements = [
            ("Stack", "Lay the others under the top sheet (Z)", stack.stacking()),
            (
                "Match in size",
                "Give the others as many rows and columns as the top sheet (M)",
                stack.matching_sizes(),
            ),
            (
                "Turn",
                "Turn the top sheet by a quarter (W)",
                top.pose.lifted.as_ref().map(|_| Action::Turn(top.id, top.pose.turn + 1)),
            ),
        ];
        for (name, help, action) in arrangements {
            let is_clicked =
                ui.add_enabled(action.is_some(), Button::new(name)).on_hover_text(help).clicked();
            requests.extend(action.filter(|_| is_clicked).map(request));
        }
    });
    pose(ui, top, requests);

    section(ui, "The back shows");
    let mut settings: Settings = stack.settings;
    segments(ui, &mut settings.back, &Back::labelled());
    ui.checkbox(&mut settings.indicators, "Show the differences on the borders");
    requests.extend((settings != stack.settings).then(|| request(Action::Set(settings))));
    if top.pose.lifted.is_some() {
        similar(ui, stage, top, requests);
    }
}

fn pose(ui: &mut Ui, top: &SheetState, requests: &mut Vec<Request>) {
    section(ui, "The top sheet");
    let (mut play, mut is_folded, mut is_beside) =
        (top.pose.play, top.pose.fold.is_some(), top.pose.beside);
    if segments(
        ui,
        &mut play,
        &[
            (None, "Still"),
            (Some(Play::Fade), "Play the fade"),
            (Some(Play::Fold), "Play the fold"),
        ],
    ) {
        requests.push(request(Action::Play(top.id, play)));
    }
    if !is_beside && ui.checkbox(&mut is_folded, "Keep its corner folded back").changed() {
        requests.push(request(Action::Fold(vec![(top.id, is_folded.then(|| Fold::peeled(0.4)))])));
    }
    if top.pose.lifted.is_none()
        && ui.checkbox(&mut is_beside, "Lay it beside the picture").changed()
    {
        requests.push(request(Action::Beside(top.id, is_beside)));
    }
}

fn similar(ui: &mut Ui, stage: &Stage, top: &SheetState, requests: &mut Vec<Request>) {
    let (stack, is_seeking) = (&stage.stack, top.pose.find_similar);
    ui.add_space(6.0);
    requests.extend(
        ui.add(Button::new("Find similar").selected(is_seeking))
            .clicked()
            .then(|| request(Action::FindSimilar((!is_seeking).then_some(top.id)))),
    );
    match &stack.matches {
        _ if !is_seeking => {}
        None => note(ui, "Searching…"),
        Some(matches) if matches.is_empty() => note(ui, "The sheet fits nowhere else."),
        Some(matches) => {
            note(ui, "These places attract the sheet as you drag it. Click one to lay it there.");
            for ((found, name), rank) in matches.iter().zip(stack.match_names()).zip(1..) {
                let remark = format!("differs by {}", compact(found.difference));
                if row(ui, &name, 44.0, false, |ui| {
                    row_name(ui, &format!("{rank}.  {name}"), &remark)
                })
                .clicked()
                {
                    requests.extend([
                        request(Action::Move(top.id, found.block.corners()[0].into())),
                        Request::FlyTo(top.id, Some(found.block)),
                    ]);
                }
            }
        }
    }
}
