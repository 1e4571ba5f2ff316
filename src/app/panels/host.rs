//! The toolbar and the sliding side panel, which each view fills with its own widgets.

use std::sync::Arc;

use egui::{Align, Area, Button, Context, Id, Layout, Rect, ScrollArea, Ui, UiBuilder, pos2, vec2};

use super::widgets::{icon_button, picker};
use super::{Command, Request, sheets};
use crate::scene::{ANIMATION_SECONDS, Key, is_motion_reduced};
use crate::workspace::Stage;

const TOOLBAR_HEIGHT: f32 = 48.0;
const PANEL_WIDTH: f32 = 440.0;
const TAB_WIDTH: f32 = 85.0;
/// The toolbar needs this much beside the tabs. In a narrower window, they become a drop-down list.
const WIDTH_BESIDE_TABS: f32 = 770.0;

/// One page of the side panel.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tab {
    /// The label of its button on the toolbar.
    pub name: &'static str,
    /// The heading of the panel.
    pub title: &'static str,
}

/// What the user did in the panels during one frame, and how much of the window they cover.
#[derive(Default)]
pub struct HostOutput {
    /// In points, at the right and at the top.
    pub inset: glam::Vec2,
    pub requests: Vec<Request>,
    /// The item to outline on the canvas.
    pub highlight: Option<Arc<str>>,
}

/// The state that lasts between frames.
#[derive(Default)]
pub struct HostState {
    pub open_tab: Option<Tab>,
    /// The tab that was last open, which the panel still shows while it slides away.
    shown_tab: Option<Tab>,
    /// An item that stays outlined after the camera has flown to it.
    pub sticky_highlight: Option<Arc<str>>,
    /// Whether the view's search box should take the keyboard focus.
    pub wants_search: bool,
}

/// What a view's panels are laid out in, for one frame.
pub struct PanelHost<'a> {
    pub context: &'a Context,
    pub stage: &'a Stage,
    pub state: &'a mut HostState,
    pub output: &'a mut HostOutput,
    /// From 0, where everything has slid out of sight, to 1.
    pub visibility: f32,
    /// The points to leave free at the bottom of the window.
    pub bottom_inset: f32,
}

impl PanelHost<'_> {
    /// Shows the view's tabs, then the Sheets tab, at the right. `content` fills the rest from the
    /// left.
    pub fn toolbar(&mut self, view_tabs: &[Tab], content: impl FnOnce(&mut Ui, &mut Self)) {
        let width = self.context.content_rect().width();
        let top = TOOLBAR_HEIGHT * (self.visibility - 1.0);
        let rect = Rect::from_min_size(pos2(0.0, top), vec2(width, TOOLBAR_HEIGHT));
        let tabs = [view_tabs, &[sheets::TAB]].concat();
        if self.state.open_tab.is_some_and(|open| !tabs.contains(&open)) {
            self.state.open_tab = None;
        }
        self.output.inset.y = rect.bottom();

        let layout = Layout::right_to_left(Align::Center);
        docked_area(self.context, "Toolbar", rect, vec2(16.0, 0.0), layout, |ui| {
            let open_tab = self.state.open_tab;
            let clicked = if width >= WIDTH_BESIDE_TABS + TAB_WIDTH * tabs.len() as f32 {
                tab_buttons(ui, &tabs, open_tab)
            } else {
                tab_picker(ui, &tabs, open_tab)
            };
            if clicked.is_some() {
                self.state.open_tab = if clicked == open_tab { None } else { clicked };
            }
            ui.separator();
            self.history_buttons(ui);
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                if let Some(request) = main_menu(ui) {
                    self.output.requests.push(request);
                }
                ui.separator();
                content(ui, self)
            });
        });
    }

    fn history_buttons(&mut self, ui: &mut Ui) {
        let can_undo = self.stage.can_undo();
        let can_redo = self.stage.can_redo();
        if icon_button(ui, "↻", "Redo (Ctrl+Y)", can_redo) {
            self.output.requests.push(Request::Redo);
        }
        if icon_button(ui, "↺", "Undo (Ctrl+Z)", can_undo) {
            self.output.requests.push(Request::Undo);
        }
    }

    /// Shows the side panel. `content` fills it when one of the view's own tabs is open.
    pub fn panel(&mut self, content: impl FnOnce(&mut Ui, Tab, &mut Self)) {
        let screen = self.context.content_rect();
        let top = self.output.inset.y;
        self.state.shown_tab = self.state.open_tab.or(self.state.shown_tab);
        let openness = self.context.animate_bool_with_time_and_easing(
            Id::unique("panel"),
            self.state.open_tab.is_some(),
            if is_motion_reduced() { 0.0 } else { ANIMATION_SECONDS as f32 },
            egui::emath::easing::cubic_in_out,
        );
        let width = PANEL_WIDTH.min(0.45 * screen.width());
        self.output.inset.x = width * openness * self.visibility;
        let rect = Rect::from_min_size(
            pos2(screen.right() - self.output.inset.x, top),
            vec2(width, screen.bottom() - top - self.bottom_inset),
        );
        let Some(tab) = self.state.shown_tab else { return };

        let layout = Layout::top_down(Align::Min);
        docked_area(self.context, "Panel", rect, vec2(16.0, 12.0), layout, |ui| {
            ui.horizontal(|ui| {
                ui.heading(tab.title);
                ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                    if icon_button(ui, "×", "Close the panel", true) {
                        self.state.open_tab = None;
                    }
                });
            });
            if tab == sheets::TAB {
                scroll_area(ui, tab, |ui| sheets::show(ui, self.stage, &mut self.output.requests))
            } else {
                content(ui, tab, self)
            }
        });
    }
}

/// A vertical scroll area that keeps its position for each tab.
pub fn scroll_area(ui: &mut Ui, tab: Tab, content: impl FnOnce(&mut Ui)) {
    ScrollArea::vertical().id_salt(tab.name).auto_shrink(false).show(ui, content);
}

/// Returns the request of the entry that was clicked.
fn main_menu(ui: &mut Ui) -> Option<Request> {
    let motion_label = if is_motion_reduced() { "Full motion" } else { "Less motion" };
    let entries = [
        ("Open…", "Ctrl+O", Request::Command(Command::Open)),
        ("Samples and recent files", "", Request::Command(Command::ShowStartPage)),
        ("Other readings…", "", Request::Command(Command::ShowReadings)),
        ("How it is read…", "Ctrl+I", Request::Command(Command::Import)),
        ("Save the workspace", "Ctrl+S", Request::Save),
        ("Export…", "Ctrl+E", Request::Command(Command::Export)),
        ("Add this as a slide", "A", Request::Command(Command::AddSlide)),
        ("Show or hide the slides", "", Request::Command(Command::ToggleSlides)),
        ("Show everything", "Home", Request::Key(Key::Home)),
        ("Light or dark", "T", Request::Key(Key::Character('t'))),
        (motion_label, "", Request::Command(Command::ToggleReducedMotion)),
        ("How to read this", "", Request::Command(Command::ShowGuide)),
        ("Keys and gestures", "?", Request::Key(Key::Character('?'))),
    ];
    let mut clicked = None;
    egui::Popup::menu(&ui.button("Menu")).width(260.0).show(|ui| {
        for (label, shortcut, request) in entries {
            if ui.add(Button::new(label).shortcut_text(shortcut)).clicked() {
                clicked = Some(request);
            }
        }
    });
    clicked
}

/// A button for each tab, in a right-to-left layout. Returns the tab that was clicked.
fn tab_buttons(ui: &mut Ui, tabs: &[Tab], open_tab: Option<Tab>) -> Option<Tab> {
    let mut clicked = None;
    ui.spacing_mut().item_spacing.x = 2.0;
    for &tab in tabs.iter().rev() {
        let button = Button::selectable(open_tab == Some(tab), tab.name);
        if ui.add(button).on_hover_text(tab.title).clicked() {
            clicked = Some(tab);
        }
    }
    ui.spacing_mut().item_spacing.x = 6.0;
    clicked
}

/// The tabs as a drop-down list, for narrow windows. Returns the tab that was picked.
fn tab_picker(ui: &mut Ui, tabs: &[Tab], open_tab: Option<Tab>) -> Option<Tab> {
    let current = open_tab.map_or("Explore", |tab| tab.name);
    let names = tabs.iter().map(|tab| tab.name);
    let picked =
        ui.allocate_ui(vec2(130.0, 30.0), |ui| picker(ui, "Panel", current, names)).inner?;
    tabs.iter().copied().find(|tab| tab.name == picked)
}

/// A bar or a panel at the window's edge. It is skipped when out of sight, or too small to use.
fn docked_area(
    context: &Context,
    name: &str,
    rect: Rect,
    margin: egui::Vec2,
    layout: Layout,
    content: impl FnOnce(&mut Ui),
) {
    let inside = rect.shrink2(margin);
    let is_on_screen = rect.intersect(context.content_rect()).is_positive();
    if !is_on_screen || inside.width() < 120.0 || !inside.is_positive() {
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
        let painter = ui.painter();
        let border = ui.visuals().widgets.noninteractive.bg_stroke;
        painter.rect_filled(rect, 0.0, ui.visuals().panel_fill);
        painter.hline(rect.x_range(), rect.bottom() - 0.5, border);
        painter.vline(rect.left() + 0.5, rect.y_range(), border);
        content(&mut ui.new_child(UiBuilder::new().max_rect(inside).layout(layout)));
    });
}
