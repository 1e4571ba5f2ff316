//! The panels of the bridges view, and the toolbar that opens them.

mod breadcrumbs;
mod context;
mod differences;
mod filters;
mod graph;
mod menu;
mod options;
mod records;
mod rivers;
mod search;
mod split_bar;
mod splits;
mod streams;
mod values;

use egui::Pos2;

use super::host::{HostState, PanelHost, Tab, scroll_area};
use super::widgets::note;
use crate::input::reduced;
use crate::scene::Frame;
use crate::views::bridges::explore::{Explorer, RecordSet};
use crate::workspace::Layer;
use context::PanelContext;

const GRAPH: Tab = Tab { name: "Graph", title: "What occurs together" };
const FILTERS: Tab = Tab { name: "Filters", title: "Filter by any column" };
pub const RECORDS: Tab = Tab { name: "Records", title: "The records behind the picture" };
const DIFFERENCES: Tab = Tab { name: "Differences", title: "The biggest differences" };
const RIVERS: Tab = Tab { name: "Rivers", title: "Rivers side by side" };
const STREAMS: Tab = Tab { name: "Streams", title: "What to compare" };
const OPTIONS: Tab = Tab { name: "Options", title: "What the bridges show" };
const TABS: [Tab; 7] = [GRAPH, FILTERS, RECORDS, DIFFERENCES, RIVERS, STREAMS, OPTIONS];

#[derive(Default)]
pub struct BridgesPanels {
    /// The block or bridge whose records are listed, instead of all those in view.
    focus: Option<RecordSet>,
    search: search::SearchBox,
    menu: Option<menu::ContextMenu>,
    graph: graph::GraphPanel,
    filters: filters::FiltersPanel,
    records: records::RecordsPanel,
    differences: differences::DifferencesPanel,
    rivers: rivers::RiversPanel,
    splits: splits::Splits,
    streams: streams::StreamsPanel,
    options: options::OptionsPanel,
}

impl BridgesPanels {
    pub fn has_menu_open(&self) -> bool {
        self.menu.is_some()
    }

    /// Handles a right click on the canvas.
    pub fn open_menu(&mut self, subject: RecordSet, position: Pos2) {
        self.menu = Some(menu::ContextMenu::new(subject, position));
    }

    /// Handles a left click on the canvas, which chooses the records to list. If the click cannot
    /// narrow the river, it also opens that list.
    pub fn focus_on(&mut self, subject: RecordSet, host_state: &mut HostState) {
        if subject.narrow_action().is_none() {
            host_state.open_tab = Some(RECORDS);
        }
        self.focus = Some(subject);
    }

    pub fn show(&mut self, host: &mut PanelHost, layer: Layer, explorer: &Explorer, frame: &Frame) {
        let egui_context = host.context;
        let search_width = (egui_context.content_rect().width() * 0.18).min(280.0);
        host.toolbar(&TABS, |ui, host| {
            self.search.wants_focus = std::mem::take(&mut host.state.wants_search);
            let context = &mut PanelContext::new(host, layer, explorer, frame, &mut self.focus);
            self.search.show_in_toolbar(ui, context, search_width);
            breadcrumbs::show(ui, context, &mut self.splits);
        });
        host.panel(|ui, tab, host| {
            let context = &mut PanelContext::new(host, layer, explorer, frame, &mut self.focus);
            match tab {
                GRAPH | RECORDS if explorer.table().is_reduced() => {
                    note(ui, reduced::needs_records_message("This panel"))
                }
                GRAPH => self.graph.show(ui, context),
                RECORDS => self.records.show(ui, context),
                FILTERS => scroll_area(ui, tab, |ui| self.filters.show(ui, context)),
                DIFFERENCES => scroll_area(ui, tab, |ui| self.differences.show(ui, context)),
                RIVERS => scroll_area(ui, tab, |ui| self.rivers.show(ui, context)),
                STREAMS => {
                    scroll_area(ui, tab, |ui| self.streams.show(ui, context, &mut self.splits))
                }
                _ => scroll_area(ui, tab, |ui| self.options.show(ui, context)),
            }
        });
        if let Some(menu) = &mut self.menu {
            let context = &mut PanelContext::new(host, layer, explorer, frame, &mut self.focus);
            let stays_open = menu.show(egui_context, context);
            if !stays_open {
                self.menu = None;
            }
        }
    }
}

/// A copy of the list without the element at `index`.
fn without<T: Clone>(list: &[T], index: usize) -> Vec<T> {
    [&list[..index], &list[index + 1..]].concat()
}
