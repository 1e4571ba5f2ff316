//! The toolbar and the sliding panel, which every view fills in its own way.

use std::sync::Arc;

use egui::{Align, Area, Button, Context, Id, Layout, Rect, ScrollArea, Ui, UiBuilder, pos2, vec2};

use super::widgets::{picker, sign_button};
use super::{Command, Request, sheets};
use crate::scene::{CHANGE, Key, is_motion_reduced};
use crate::workspace::Stage;

const TOOLBAR_HEIGHT: f32 = 48.0;
const PANEL_WIDTH: f32 = 440.0;
/// The toolbar needs this much beside the tabs. In a narrower window, they become a list.
const WIDTH_BESIDE_TABS: f32 = 770.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tab {
    /// On the toolbar.
    pub name: &'static str,
    pub title: &'static str,
}

/// What the user did in the panels during one frame, and what they take of the window.
#[derive(Default)]
pub struct Outcome {
    /// In points, at the right and at the top.
    pub inset: glam::Vec2,
    pub requests: Vec<Request>,
    pub highlight: Option<Arc<str>>,
}

/// What lasts between frames.
#[derive(Default)]
pub struct State {
    pub open: Option<Tab>,
    /// The tab that the panel shows, which outlasts `open` while it slides away.
    shown: Option<Tab>,
    /// An item that stays outlined after a flight to it.
    pub spotlight: Option<Arc<str>>,
    pub wants_search: bool,
}

pub struct PanelHost<'a> {
    pub context: &'a Context,
    pub stage: &'a Stage,
    pub state: &'a mut State,
    pub outcome: &'a mut Outcome,
    /// From 0, where everything has slid out of sight, to 1.
    pub presence: f32,
    /// In points: what is taken at the foot of the window.
    pub foot: f32,
}

impl PanelHost<'_> {
    /// The view's tabs come before that of the sheets. `content` fills the rest from the left.
    pub fn toolbar(&mut self, tabs: &[Tab], content: impl FnOnce(&mut Ui, &mut Self)) {
        let (context, width) = (self.context, self.context.content_rect().width());
        let rect = Rect::from_min_size(
            pos2(0.0, TOOLBAR_HEIGHT * (self.presence - 1.0)),
            vec2(width, TOOLBAR_HEIGHT),
        );
        let tabs = [tabs, &[sheets::TAB]].concat();
        self.state.open.take_if(|open| !tabs.contains(open));
        self.outcome.inset.y = rect.bottom();
        surface(
            context,
            "Toolbar",
            rect,
            vec2(16.0, 0.0),
            Layout::right_to_left(Align::Center),
            |ui| {
                choose(
                    ui,
                    &tabs,
                    &mut self.state.open,
                    width >= WIDTH_BESIDE_TABS + 85.0 * tabs.len() as f32,
                );
                ui.separator();
                let [can_undo, can_redo] = self.stage.can_undo_and_redo();
                self.outcome.requests.extend(
                    sign_button(ui, "↻", "Redo (Ctrl+Y)", can_redo).then_some(Request::Redo),
                );
                self.outcome.requests.extend(
                    sign_button(ui, "↺", "Undo (Ctrl+Z)", can_undo).then_some(Request::Undo),
                );
                ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                    self.outcome.requests.extend(menu(ui));
                    ui.separator();
                    content(ui, self)
                });
            },
        );
    }

    /// `content` fills the panel for one of the view's tabs.
    pub fn panel(&mut self, content: impl FnOnce(&mut Ui, Tab, &mut Self)) {
        let (context, screen, top) =
            (self.context, self.context.content_rect(), self.outcome.inset.y);
        self.state.shown = self.state.open.or(self.state.shown);
        let easing = egui::emath::easing::cubic_in_out;
        let openness = context.animate_bool_with_time_and_easing(
            Id::unique("panel"),
            self.state.open.is_some(),
            if is_motion_reduced() { 0.0 } else { CHANGE as f32 },
            easing,
        );
        let width = PANEL_WIDTH.min(0.45 * screen.width());
        self.outcome.inset.x = width * openness * self.presence;
        let rect = Rect::from_min_size(
            pos2(screen.right() - self.outcome.inset.x, top),
            vec2(width, screen.bottom() - top - self.foot),
        );
        let Some(tab) = self.state.shown else { return };
        surface(context, "Panel", rect, vec2(16.0, 12.0), Layout::top_down(Align::Min), |ui| {
            ui.horizontal(|ui| {
                ui.heading(tab.title);
                let close = ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                    sign_button(ui, "×", "Close the panel", true)
                });
                self.state.open.take_if(|_| close.inner);
            });
            if tab == sheets::TAB {
                scrolled(ui, tab, |ui| sheets::show(ui, self.stage, &mut self.outcome.requests))
            } else {
                content(ui, tab, self)
            }
        });
    }
}

fn menu(ui: &mut Ui) -> Option<Request> {
    let entries = [
        ("Open…", "Ctrl+O", Request::Command(Command::Open)),
        ("Samples and recent files", "", Request::Command(Command::Start)),
        ("How it is read…", "Ctrl+I", Request::Command(Command::Import)),
        ("Save the workspace", "Ctrl+S", Request::Save),
        ("Export…", "Ctrl+E", Request::Command(Command::Export)),
        ("Add this as a slide", "A", Request::Command(Command::AddSlide)),
        ("Show or hide the slides", "", Request::Command(Command::Slides)),
        ("Show everything", "Home", Request::Key(Key::Home)),
        ("Light or dark", "T", Request::Key(Key::Character('t'))),
        (
            if is_motion_reduced() { "Full motion" } else { "Less motion" },
            "",
            Request::Command(Command::Motion),
        ),
        ("How to read this", "", Request::Command(Command::Guide)),
        ("Keys and gestures", "?", Request::Key(Key::Character('?'))),
    ];
    let list = |ui: &mut Ui| {
        entries
            .into_iter()
            .filter(|(name, keys, _)| ui.add(Button::new(*name).shortcut_text(*keys)).clicked())
            .last()
    };
    egui::Popup::menu(&ui.button("Menu"))
        .width(260.0)
        .show(list)?
        .inner
        .map(|(.., request)| request)
}

pub fn scrolled(ui: &mut Ui, tab: Tab, content: impl FnOnce(&mut Ui)) {
    ScrollArea::vertical().id_salt(tab.name).auto_shrink(false).show(ui, content);
}

fn choose(ui: &mut Ui, tabs: &[Tab], open: &mut Option<Tab>, has_room: bool) {
    let clicked = if has_room {
        ui.spacing_mut().item_spacing.x = 2.0;
        let clicked = tabs
            .iter()
            .rev()
            .filter(|&&tab| {
                ui.add(Button::selectable(*open == Some(tab), tab.name))
                    .on_hover_text(tab.title)
                    .clicked()
            })
            .last();
        ui.spacing_mut().item_spacing.x = 6.0;
        clicked
    } else {
        let current = open.map_or("Explore", |tab| tab.name);
        let picked = ui
            .allocate_ui(vec2(130.0, 30.0), |ui| {
                picker(ui, "Panel", current, tabs.iter().map(|tab| tab.name))
            })
            .inner;
        tabs.iter().find(|tab| Some(tab.name) == picked)
    };
    if let Some(&clicked) = clicked {
        *open = (*open != Some(clicked)).then_some(clicked);
    }
}

/// A bar or a panel at the window's edge, unless it has slid out of sight.
fn surface(
    context: &Context,
    name: &str,
    rect: Rect,
    margin: egui::Vec2,
    layout: Layout,
    content: impl FnOnce(&mut Ui),
) {
    let inside = rect.shrink2(margin);
    if !rect.intersect(context.content_rect()).is_positive()
        || inside.width() < 120.0
        || !inside.is_positive()
    {
        return;
    }
    let area = Area::new(Id::unique(name))
        .accessible_name(name)
        .fixed_pos(rect.min)
        .constrain(false)
        .fade_in(false);
    area.show(context, |ui| {
        ui.set_clip_rect(rect);
        ui.advance_cursor_after_rect(rect);
        let (painter, rule) = (ui.painter(), ui.visuals().widgets.noninteractive.bg_stroke);
        painter.rect_filled(rect, 0.0, ui.visuals().panel_fill);
        painter.hline(rect.x_range(), rect.bottom() - 0.5, rule);
        painter.vline(rect.left() + 0.5, rect.y_range(), rule);
        content(&mut ui.new_child(UiBuilder::new().max_rect(inside).layout(layout)));
    });
}
