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

use egui::Pos2;

use super::Request;
use super::host::{self, Outcome, PanelHost, Tab, scrolled};
use crate::scene::Frame;
use crate::views::AnyView;
use crate::views::bridges::explore::{Explorer, Subject};
use crate::views::bridges::{Action, Bridges};
use crate::work::Workers;
use crate::workspace::{self, Layer, Stage};

const GRAPH: Tab = Tab { name: "Graph", title: "What occurs together" };
const FILTERS: Tab = Tab { name: "Filters", title: "Filter by any column" };
pub const RECORDS: Tab = Tab { name: "Records", title: "The records behind the picture" };
const DIFFERENCES: Tab = Tab { name: "Differences", title: "The biggest differences" };
const RIVERS: Tab = Tab { name: "Rivers", title: "Rivers side by side" };
const STREAMS: Tab = Tab { name: "Streams", title: "What to compare" };
const OPTIONS: Tab = Tab { name: "Options", title: "What the bridges show" };

/// What every panel works with.
struct PanelContext<'a> {
    layer: Layer,
    explorer: &'a Explorer,
    frame: &'a Frame<'a>,
    workers: &'a Workers,
    outcome: &'a mut Outcome,
    /// The records to list instead of all in view.
    focus: &'a mut Option<Subject>,
    spotlight: &'a mut Option<Arc<str>>,
    tab: &'a mut Option<Tab>,
}

impl<'a> PanelContext<'a> {
    fn new(
        host: &'a mut PanelHost,
        layer: Layer,
        explorer: &'a Explorer,
        frame: &'a Frame<'a>,
        focus: &'a mut Option<Subject>,
    ) -> Self {
        let host::State { spotlight, open: tab, .. } = host.state;
        Self {
            layer,
            explorer,
            frame,
            workers: host.stage.workers(),
            outcome: host.outcome,
            focus,
            spotlight,
            tab,
        }
    }

    fn act(&mut self, action: Action) {
        if !matches!(action, Action::Look(_)) {
            (*self.focus, *self.spotlight) = (None, None);
        }
        self.outcome.requests.push(Request::Act(workspace::Action::View(
            self.layer,
            crate::views::Action::Bridges(action),
        )));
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
    focus: Option<Subject>,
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
    match stage.view(layer) {
        AnyView::Bridges(bridges) => Some(bridges),
        _ => None,
    }
}

impl Panels {
    pub fn has_menu_open(&self) -> bool {
        self.menu.is_some()
    }

    /// A right click opens the menu at `menu_at`. A left one chooses the records to list, and
    /// lists them if it has nothing to narrow.
    pub fn click(&mut self, host: &mut host::State, subject: Subject, menu_at: Option<Pos2>) {
        match menu_at {
            Some(at) => self.menu = Some(menu::Menu::new(subject, at)),
            None => {
                host.open = if subject.narrowing().is_none() { Some(RECORDS) } else { host.open };
                self.focus = Some(subject);
            }
        }
    }

    pub fn show(&mut self, host: &mut PanelHost, layer: Layer, explorer: &Explorer, frame: &Frame) {
        let (context, width) = (host.context, host.context.content_rect().width());
        host.toolbar(
            &[GRAPH, FILTERS, RECORDS, DIFFERENCES, RIVERS, STREAMS, OPTIONS],
            |ui, host| {
                self.search.wants_focus = std::mem::take(&mut host.state.wants_search);
                let desk = &mut PanelContext::new(host, layer, explorer, frame, &mut self.focus);
                self.search.select(ui, desk, (width * 0.18).min(280.0));
                breadcrumbs::show(ui, desk);
            },
        );
        host.panel(|ui, tab, host| {
            let desk = &mut PanelContext::new(host, layer, explorer, frame, &mut self.focus);
            match tab {
                GRAPH | RECORDS if explorer.table().is_reduced() => {
                    super::widgets::note(ui, crate::input::reduced::lacks("This panel"))
                }
                GRAPH => self.graph.show(ui, desk),
                RECORDS => self.records.show(ui, desk),
                FILTERS => scrolled(ui, tab, |ui| self.filters.show(ui, desk)),
                DIFFERENCES => scrolled(ui, tab, |ui| self.differences.show(ui, desk)),
                RIVERS => scrolled(ui, tab, |ui| self.rivers.show(ui, desk)),
                STREAMS => scrolled(ui, tab, |ui| self.streams.show(ui, desk)),
                _ => scrolled(ui, tab, |ui| self.options.show(ui, desk)),
            }
        });
        self.menu.take_if(|menu| {
            !menu.show(
                context,
                &mut PanelContext::new(host, layer, explorer, frame, &mut self.focus),
            )
        });
    }
}

fn without<T: Clone>(list: &[T], index: usize) -> Vec<T> {
    [&list[..index], &list[index + 1..]].concat()
}
