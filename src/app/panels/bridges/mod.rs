//! The panels of the bridges view, and the toolbar that opens them.

mod breadcrumbs;
mod differences;
mod filters;
mod graph;
mod menu;
mod options;
mod records;
mod rivers;
mod search;
mod streams;
mod values;

use std::sync::Arc;

use egui::{
    Align, Area, Button, Context, Id, Layout, Pos2, Rect, ScrollArea, Ui, UiBuilder, pos2, vec2,
};

use super::Request;
use super::widgets::{picker, sign_button};
use crate::scene::{CHANGE, Frame};
use crate::views::bridges::explore::{Explorer, Subject};
use crate::views::bridges::{Action, Bridges};
use crate::work::Workers;
use crate::workspace::{Layer, Stage};

const TOOLBAR_HEIGHT: f32 = 48.0;
const PANEL_WIDTH: f32 = 440.0;
/// In a narrower window, the tabs become a list.
const WIDTH_FOR_TABS: f32 = 1380.0;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Tab {
    Graph,
    Filters,
    Records,
    Differences,
    Rivers,
    Streams,
    Options,
}

/// Each with its name on the toolbar and its panel's title.
const TABS: [(Tab, &str, &str); 7] = [
    (Tab::Graph, "Graph", "What occurs together"),
    (Tab::Filters, "Filters", "Filter by any column"),
    (Tab::Records, "Records", "The records behind the picture"),
    (Tab::Differences, "Differences", "The biggest differences"),
    (Tab::Rivers, "Rivers", "Rivers side by side"),
    (Tab::Streams, "Streams", "What to compare"),
    (Tab::Options, "Options", "What the bridges show"),
];

#[derive(Default)]
pub struct Outcome {
    /// In points.
    pub inset: glam::Vec2,
    pub requests: Vec<Request>,
    pub highlight: Option<Arc<str>>,
}

/// What every panel works with.
struct Desk<'a> {
    explorer: &'a Explorer,
    frame: &'a Frame<'a>,
    workers: &'a Workers,
    outcome: &'a mut Outcome,
    /// The records to list instead of all in view.
    focus: &'a mut Option<Subject>,
    spotlight: &'a mut Option<Arc<str>>,
    tab: &'a mut Option<Tab>,
}

impl Desk<'_> {
    fn act(&mut self, action: Action) {
        if !action.is_navigation() {
            (*self.focus, *self.spotlight) = (None, None);
        }
        self.outcome.requests.push(Request::Act(crate::views::Action::Bridges(action)));
    }

    /// Narrows the main river by some terms, or opens that as a river beside it.
    fn select(&mut self, terms: &[String], is_beside: bool) {
        let mut selection = self.explorer.settings.select.clone();
        selection.extend(
            terms.iter().filter(|term| !self.explorer.settings.select.contains(term)).cloned(),
        );
        self.act(if is_beside {
            Action::OpenBeside(vec![selection])
        } else {
            Action::Select(0, selection)
        });
    }

    fn column_names(&self) -> Vec<&str> {
        let table = self.explorer.table();
        table
            .columns()
            .chain((table.files.len() > 1).then(|| table.file_column()))
            .map(|column| table.name(column))
            .collect()
    }
}

#[derive(Default)]
pub struct Panels {
    tab: Option<Tab>,
    /// The tab that the panel shows, which outlasts `tab` while it slides away.
    shown: Option<Tab>,
    focus: Option<Subject>,
    /// An item that stays outlined after a flight to it.
    pub spotlight: Option<Arc<str>>,
    search: search::Search,
    menu: Option<menu::Menu>,
    graph: graph::GraphPanel,
    filters: filters::Filters,
    records: records::Records,
    differences: differences::Differences,
    rivers: rivers::Rivers,
    streams: streams::Streams,
    options: options::Options,
}

pub fn view(stage: &Stage, layer: Layer) -> Option<&Bridges> {
    stage.view(layer).as_any().downcast_ref()
}

impl Panels {
    pub fn start_search(&mut self) {
        self.search.wants_focus = true;
    }

    pub fn list_records(&mut self) {
        self.tab = Some(Tab::Records);
    }

    pub fn has_menu_open(&self) -> bool {
        self.menu.is_some()
    }

    /// A right click opens the menu at `menu_at`. A left one chooses the records to list, and
    /// lists them if it has nothing to narrow.
    pub fn click(&mut self, subject: Subject, menu_at: Option<Pos2>) {
        match menu_at {
            Some(at) => self.menu = Some(menu::Menu::new(subject, at)),
            None => {
                self.tab =
                    if subject.narrowing().is_none() { Some(Tab::Records) } else { self.tab };
                self.focus = Some(subject);
            }
        }
    }

    pub fn show(
        &mut self,
        context: &Context,
        stage: &Stage,
        explorer: &Explorer,
        frame: &Frame,
        presence: f32,
        outcome: &mut Outcome,
    ) {
        let screen = context.content_rect();
        let (workers, focus, spotlight, tab) =
            (stage.workers(), &mut self.focus, &mut self.spotlight, &mut self.tab);
        outcome.highlight.clone_from(spotlight);
        let desk = &mut Desk { explorer, frame, workers, outcome, focus, spotlight, tab };

        let toolbar = Rect::from_min_size(
            pos2(0.0, TOOLBAR_HEIGHT * (presence - 1.0)),
            vec2(screen.width(), TOOLBAR_HEIGHT),
        );
        surface(
            context,
            "Toolbar",
            toolbar,
            vec2(16.0, 0.0),
            Layout::right_to_left(Align::Center),
            |ui| {
                tabs(ui, desk.tab, screen.width() >= WIDTH_FOR_TABS);
                ui.separator();
                let [can_undo, can_redo] = stage.can_undo_and_redo();
                desk.outcome.requests.extend(
                    sign_button(ui, "↻", "Redo (Ctrl+Y)", can_redo).then_some(Request::Redo),
                );
                desk.outcome.requests.extend(
                    sign_button(ui, "↺", "Undo (Ctrl+Z)", can_undo).then_some(Request::Undo),
                );
                ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                    self.search.select(ui, desk, (screen.width() * 0.18).min(280.0));
                    breadcrumbs::show(ui, desk);
                });
            },
        );

        self.shown = desk.tab.or(self.shown);
        let openness = context.animate_bool_with_time_and_easing(
            Id::unique("panel"),
            desk.tab.is_some(),
            CHANGE as f32,
            egui::emath::easing::cubic_in_out,
        );
        let width = PANEL_WIDTH.min(0.45 * screen.width());
        let panel = Rect::from_min_size(
            pos2(screen.right() - width * openness * presence, toolbar.bottom()),
            vec2(width, screen.bottom() - toolbar.bottom()),
        );
        desk.outcome.inset = glam::vec2(screen.right() - panel.left(), toolbar.bottom());
        if let Some(&(tab, _, title)) = TABS.iter().find(|(tab, ..)| Some(*tab) == self.shown) {
            surface(
                context,
                "Panel",
                panel,
                vec2(16.0, 12.0),
                Layout::top_down(Align::Min),
                |ui| {
                    ui.horizontal(|ui| {
                        ui.heading(title);
                        if ui
                            .with_layout(Layout::right_to_left(Align::Center), |ui| {
                                sign_button(ui, "×", "Close the panel", true)
                            })
                            .inner
                        {
                            *desk.tab = None;
                        }
                    });
                    let mut scrolled = |content: &mut dyn FnMut(&mut Ui)| {
                        ScrollArea::vertical()
                            .id_salt(title)
                            .auto_shrink(false)
                            .show(ui, content)
                            .inner
                    };
                    match tab {
                        Tab::Filters => scrolled(&mut |ui| self.filters.show(ui, desk)),
                        Tab::Differences => scrolled(&mut |ui| self.differences.show(ui, desk)),
                        Tab::Rivers => scrolled(&mut |ui| self.rivers.show(ui, desk)),
                        Tab::Streams => scrolled(&mut |ui| self.streams.show(ui, desk)),
                        Tab::Options => scrolled(&mut |ui| self.options.show(ui, desk)),
                        Tab::Graph => self.graph.show(ui, desk),
                        Tab::Records => self.records.show(ui, desk),
                    }
                },
            );
        }
        self.menu.take_if(|menu| !menu.show(context, desk));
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

fn tabs(ui: &mut Ui, open: &mut Option<Tab>, has_room: bool) {
    let mut clicked = None;
    if has_room {
        ui.spacing_mut().item_spacing.x = 2.0;
        for (tab, name, title) in TABS.into_iter().rev() {
            clicked = ui
                .add(Button::selectable(*open == Some(tab), name))
                .on_hover_text(title)
                .clicked()
                .then_some(tab)
                .or(clicked);
        }
        ui.spacing_mut().item_spacing.x = 6.0;
    } else {
        let current = TABS
            .iter()
            .find(|(tab, ..)| Some(*tab) == *open)
            .map_or("Explore", |(_, name, _)| name);
        let picked = ui
            .allocate_ui(vec2(130.0, 30.0), |ui| {
                picker(ui, "Panel", current, TABS.iter().map(|(_, name, _)| *name))
            })
            .inner;
        clicked = TABS.iter().find(|(_, name, _)| Some(*name) == picked).map(|(tab, ..)| *tab);
    }
    if clicked.is_some() {
        *open = clicked.filter(|_| clicked != *open);
    }
}

fn without<T: Clone>(list: &[T], index: usize) -> Vec<T> {
    [&list[..index], &list[index + 1..]].concat()
}
