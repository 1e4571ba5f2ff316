//! The Graph tab: items that occur together, which the user can click or brush.

mod layout;

use std::sync::Arc;

use egui::{Response, Role, Sense, Ui, WidgetInfo};
use glam::Vec2;

use super::PanelContext;
use crate::app::panels::paint::{self, point_px, rect_px};
use crate::app::panels::widgets::{note, segmented_control};
use crate::scene::{Align, Frame, Mark, Rect, Tooltip, TooltipRow, Weight};
use crate::views::bridges::explore::{Explorer, Graph, ItemCounts, ItemKind, RecordSet};
use crate::views::bridges::{Action, OR_SEPARATOR};
use crate::work::Query;
use layout::GraphLayout;

/// In square points, with the node's label and its share of the empty space.
const AREA_PER_NODE: f32 = 7200.0;
const MIN_NODES: usize = 8;
const MAX_NODES: usize = 70;
const KINDS: [(ItemKind, &str); 3] = [
    (ItemKind::Words, "Words"),
    (ItemKind::Hashtags, "Hashtags"),
    (ItemKind::Mentions, "Mentions"),
];

#[derive(Default)]
pub struct GraphPanel {
    kind: ItemKind,
    /// The records that the graph is of. This is not updated while the camera moves.
    subject: Option<RecordSet>,
    query: Query<GraphRequest, Graph>,
    layout: Option<GraphLayout>,
    brush_start: Option<Vec2>,
}

#[derive(Clone, PartialEq)]
struct GraphRequest {
    subject: RecordSet,
    kind: ItemKind,
    max_nodes: usize,
}

/// In pixels from the graph's top left corner.
struct Pointer {
    position: Option<Vec2>,
    /// The box that is being dragged.
    brush: Option<Rect>,
}

impl GraphPanel {
    pub fn show(&mut self, ui: &mut Ui, context: &mut PanelContext) {
        let frame = context.frame;
        self.header(ui, context.explorer);
        let size = ui.available_size().max(egui::Vec2::ZERO);
        let (rect, response) = ui.allocate_exact_size(size, Sense::click_and_drag());
        response.widget_info(|| WidgetInfo::labeled(Role::Image, true, "Graph of items"));
        let area = rect_px(rect, frame.scale).rounded();
        let Some(graph) = self.latest_graph(context, rect) else { return };
        if graph.nodes.is_empty() {
            let font = frame.font(15.0, Weight::Regular);
            let color = frame.theme.muted_ink;
            let label = frame.label("None in view.", area.centre(), Align::Centre, font, color);
            paint::add_marks(ui, rect, vec![label.into()]);
            return;
        }

        let pointer = self.track_pointer(ui, &response, area, frame.scale);
        let layout = self.update_layout(&graph, area.size(), frame);
        if layout.is_animating(frame.now) {
            ui.request_repaint();
        }
        let highlighted = match (pointer.brush, pointer.position) {
            (Some(brush), _) => layout.nodes_within(brush),
            (None, Some(position)) => layout.nodes_at(position),
            (None, None) => Vec::new(),
        };

        let mut marks = layout.draw(frame, area.min, &highlighted);
        if let Some(brush) = pointer.brush {
            let brush = brush.moved(area.min);
            marks.push(Mark::rect(brush, frame.theme.ink.faded(0.08)));
            marks.push(Mark::outline(brush.corners(), frame.scale, frame.theme.ink));
        } else if let Some(&index) = highlighted.first()
            && let Some(position) = pointer.position
        {
            let item = &graph.nodes[index];
            tooltip(item, context.explorer).draw(frame, area.min + position, area, &mut marks);
            context.output.highlight = Some(item.label.clone());
            ui.set_cursor_icon(egui::CursorIcon::PointingHand);
        }
        paint::add_marks(ui, rect.expand(8.0), marks);

        if (response.clicked() || response.drag_stopped()) && !highlighted.is_empty() {
            let items = highlighted.iter().map(|&index| graph.nodes[index].label.to_string());
            select_items(ui, context, items.collect());
        }
    }

    fn header(&mut self, ui: &mut Ui, explorer: &Explorer) {
        let items_are_words = explorer.resolved_settings().items.is_empty();
        if items_are_words {
            segmented_control(ui, &mut self.kind, &KINDS);
        }
        let noun = explorer.record_noun();
        let help = format!(
            "The commonest in view, linked where they share {noun}s. Click one, or drag a box \
             round several, to narrow the river. Hold Ctrl for rivers beside it."
        );
        note(ui, help);
    }

    /// Asks for a graph with as many nodes as fit `rect`. Returns the latest one that is ready.
    fn latest_graph(&mut self, context: &PanelContext, rect: egui::Rect) -> Option<Arc<Graph>> {
        let explorer = context.explorer;
        if !explorer.is_camera_moving {
            self.subject = None;
        }
        let request = GraphRequest {
            subject: self.subject.get_or_insert_with(|| explorer.in_view.clone()).clone(),
            kind: self.kind,
            max_nodes: ((rect.area() / AREA_PER_NODE) as usize).clamp(MIN_NODES, MAX_NODES),
        };
        self.query.request(&request, context.workers, |request| {
            request.subject.graph(request.kind, request.max_nodes)
        })
    }

    fn update_layout(&mut self, graph: &Arc<Graph>, size: Vec2, frame: &Frame) -> &GraphLayout {
        let previous = self.layout.take_if(|layout| layout.is_stale(graph, size));
        self.layout
            .get_or_insert_with(|| GraphLayout::new(graph.clone(), size, previous.as_ref(), frame))
    }

    fn track_pointer(&mut self, ui: &Ui, response: &Response, area: Rect, scale: f32) -> Pointer {
        let to_graph = |position: egui::Pos2| point_px(position, scale) - area.min;
        let position = response.interact_pointer_pos().or(response.hover_pos()).map(to_graph);
        if response.drag_started() {
            self.brush_start = ui.input(|input| input.pointer.press_origin()).map(to_graph);
        }
        // The brush still counts in the frame in which the drag ends.
        let brush =
            self.brush_start.zip(position).map(|(start, end)| Rect::from_corners(start, end));
        if !response.dragged() {
            self.brush_start = None;
        }
        Pointer { position, brush }
    }
}

fn tooltip(item: &ItemCounts, explorer: &Explorer) -> Tooltip {
    let row = |side: usize| TooltipRow::Figure {
        side: Some(side),
        name: explorer.stream_names()[side].clone(),
        value: explorer.format_amount(item.counts[side]),
        remark: String::new(),
    };
    let stream_count = if explorer.is_single_stream() { 1 } else { 2 };
    Tooltip { title: item.label.to_string(), rows: (0..stream_count).map(row).collect() }
}

/// Narrows the river to the records with any of the items. With Ctrl, opens a river for each.
fn select_items(ui: &Ui, context: &mut PanelContext, items: Vec<String>) {
    if ui.input(|input| input.modifiers.command) {
        let current = &context.explorer.settings.select[..];
        let selections = items.into_iter().map(|item| [current, &[item]].concat());
        context.act(Action::OpenBeside(selections.collect()));
    } else {
        context.narrow(&[items.join(&OR_SEPARATOR.to_string())]);
    }
}
