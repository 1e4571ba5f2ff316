//! The graph of items that occur together, to click or brush.

use std::sync::Arc;

use egui::{Role, Sense, Ui, WidgetInfo};
use glam::{Vec2, vec2};

use super::super::paint::{self, point_px, rect_px};
use super::super::widgets::{note, segments};
use super::PanelContext;
use crate::scene::{Align, Frame, Mark, Rect, Tooltip, TooltipRow, Tween, Weight};
use crate::util::Map;
use crate::views::bridges::explore::{Counted, Graph, Kind, Subject};
use crate::views::bridges::{Action, OR};
use crate::wording::grouped;
use crate::work::Query;

/// In square points, with its label and its share of the empty space.
const AREA_A_NODE: f32 = 7200.0;
const LARGEST_RADIUS: f32 = 27.0;
const SMALLEST_RADIUS: f32 = 4.0;
const LABEL_POINTS: f32 = 13.0;

#[derive(Default)]
pub struct GraphPanel {
    kind: Kind,
    /// What was last asked. It holds still while the camera moves.
    subject: Option<Subject>,
    query: Query<(Subject, Kind, usize), Graph>,
    layout: Option<Layout>,
    brush_start: Option<Vec2>,
}

struct Node {
    /// Its circle and label, from the panel's corner.
    cell: Rect,
    radius: f32,
    label: Arc<str>,
    /// Its circle's centre and radius before the graph changed.
    before: Option<(Vec2, f32)>,
}

struct Layout {
    graph: Arc<Graph>,
    size: Vec2,
    nodes: Vec<Option<Node>>,
    change: Tween,
}

impl Node {
    fn centre(&self) -> Vec2 {
        vec2(self.cell.centre().x, self.cell.min.y + self.radius)
    }

    fn circle(&self, progress: f32) -> (Vec2, f32) {
        let (centre, radius) = self.before.unwrap_or((self.centre(), 0.0));
        (centre.lerp(self.centre(), progress), radius + (self.radius - radius) * progress)
    }
}

impl Layout {
    fn new(graph: Arc<Graph>, size: Vec2, earlier: Option<&Self>, frame: &Frame) -> Self {
        let (s, font) = (frame.scale, frame.font(LABEL_POINTS, Weight::Regular));
        let total = |node: &Counted| (node.counts[0] + node.counts[1]) as f32;
        let radius = |node: &Counted| {
            (LARGEST_RADIUS * (total(node) / total(&graph.nodes[0])).sqrt()).max(SMALLEST_RADIUS)
                * s
        };
        let labels: Vec<Arc<str>> = graph
            .nodes
            .iter()
            .map(|node| frame.fitted(&node.label, font, 170.0 * s).into())
            .collect();
        let cell = |(node, label): (&Counted, &Arc<str>)| {
            vec2(
                frame.width(label, font).max(2.0 * radius(node)) + 8.0 * s,
                2.0 * radius(node) + font.line_height() + 6.0 * s,
            )
        };
        let cells = graph.boxes(
            &graph.nodes.iter().zip(&labels).map(cell).collect::<Vec<_>>(),
            Rect::sized(Vec2::ZERO, size),
        );
        let circles = earlier.into_iter().flat_map(|earlier| {
            let progress = earlier.change.value(frame.now) as f32;
            earlier.nodes.iter().flatten().map(move |node| (&node.label, node.circle(progress)))
        });
        let before: Map<_, _> = circles.collect();
        let node = |((node, label), cell): ((&Counted, Arc<str>), Option<Rect>)| {
            Some(Node {
                cell: cell?,
                radius: radius(node),
                before: before.get(&label).copied(),
                label,
            })
        };
        let nodes = graph.nodes.iter().zip(labels).zip(cells).map(node).collect();
        Self { graph, size, nodes, change: Tween::rising(frame.now).taking(0.5) }
    }

    fn draw(&self, frame: &Frame, origin: Vec2, lit: &[usize]) -> Vec<Mark> {
        let (theme, s, progress) = (frame.theme, frame.scale, self.change.value(frame.now) as f32);
        let circle = |index: usize| {
            self.nodes[index]
                .as_ref()
                .map(|node| node.circle(progress))
                .map(|(centre, radius)| (origin + centre, radius))
        };
        let strongest =
            self.graph.links.iter().map(|link| link.strength).fold(f32::MIN_POSITIVE, f32::max);
        let (mut marks, mut labels) = (Vec::new(), Vec::new());
        for link in &self.graph.links {
            let [Some((a, _)), Some((b, _))] = link.ends.map(circle) else { continue };
            let color = if link.ends.iter().any(|end| lit.contains(end)) {
                theme.highlight
            } else {
                theme.rule.faded(0.7)
            };
            marks.push(Mark::line(
                [a, b],
                (0.7 + 2.3 * link.strength / strongest) * s,
                color.faded(progress),
            ));
        }
        for (index, (node, counted)) in self.nodes.iter().zip(&self.graph.nodes).enumerate() {
            let Some((node, (centre, radius))) = node.as_ref().zip(circle(index)) else { continue };
            let disc = Rect::centred(centre, Vec2::splat(2.0 * radius));
            if lit.contains(&index) {
                marks.push(Mark::rounded(
                    disc.grown(Vec2::splat(2.5 * s)),
                    2.0 * radius,
                    theme.highlight,
                ));
            }
            let [left, right] = counted.counts.map(|count| count as f32);
            let (around, split) =
                (disc.grown(Vec2::ONE), centre.x + radius * chord_at(left / (left + right)));
            for (side, (from, to)) in [(around.min.x, split), (split, around.max.x)]
                .into_iter()
                .enumerate()
                .filter(|(side, _)| counted.counts[*side] > 0)
            {
                marks.push(Mark::clipped(
                    Rect::new(from, around.min.y, to, around.max.y),
                    vec![Mark::rounded(disc, radius, theme.pair_fill[side])],
                ));
            }
            // Labels wait until the nodes are nearly in place, where they cannot collide.
            let (font, opacity) =
                (frame.font(LABEL_POINTS, Weight::Regular), 10.0 * progress - 9.0);
            let label = frame.label(
                node.label.clone(),
                origin + node.centre() + Vec2::Y * (node.radius + 0.55 * font.line_height()),
                Align::Centre,
                font,
                theme.ink.faded(opacity),
            );
            marks.push(Mark::rect(label.rect.grown(vec2(s, -s)), theme.card.faded(0.8 * opacity)));
            labels.push(label.into());
        }
        marks.extend(labels);
        marks
    }
}

/// Where an upright line leaves this share of a unit circle's area to its left.
fn chord_at(share: f32) -> f32 {
    let area_left_of = |x: f32| 0.5 + (x * (1.0 - x * x).sqrt() + x.asin()) / std::f32::consts::PI;
    (1..12).fold(0.0, |x, step| x + 0.5_f32.powi(step) * (share - area_left_of(x)).signum())
}

impl GraphPanel {
    pub fn show(&mut self, ui: &mut Ui, desk: &mut PanelContext) {
        let (explorer, frame) = (desk.explorer, desk.frame);
        if explorer.settled().items.is_empty() {
            segments(
                ui,
                &mut self.kind,
                &[
                    (Kind::Words, "Words"),
                    (Kind::Hashtags, "Hashtags"),
                    (Kind::Mentions, "Mentions"),
                ],
            );
        }
        note(
            ui,
            format!(
                "The commonest in view, linked where they share {}s. Click one, or drag a box round several, to narrow the river. Hold Ctrl for rivers beside it.",
                explorer.record_noun()
            ),
        );
        let (rect, response) = ui.allocate_exact_size(
            ui.available_size().max(egui::Vec2::ZERO),
            Sense::click_and_drag(),
        );
        response.widget_info(|| WidgetInfo::labeled(Role::Image, true, "Graph of items"));
        let area = rect_px(rect, frame.scale).rounded();
        self.subject.take_if(|_| !explorer.is_camera_moving);
        let most = ((rect.area() / AREA_A_NODE) as usize).clamp(8, 70);
        let question =
            (self.subject.get_or_insert_with(|| explorer.in_view.clone()).clone(), self.kind, most);
        let Some(graph) = self
            .query
            .ask(&question, desk.workers, |(subject, kind, most)| subject.graph(*kind, *most))
        else {
            return;
        };
        if graph.nodes.is_empty() {
            let label = frame.label(
                "None in view.",
                area.centre(),
                Align::Centre,
                frame.font(15.0, Weight::Regular),
                frame.theme.muted_ink,
            );
            return paint::add(ui, rect, vec![label.into()]);
        }
        // Sliding in can change the size by a pixel, which is no reason to start again.
        let earlier = self.layout.take_if(|layout| {
            !Arc::ptr_eq(&layout.graph, &graph) || layout.size.distance(area.size()) > 2.0
        });
        let layout = &*self.layout.get_or_insert_with(|| {
            Layout::new(graph.clone(), area.size(), earlier.as_ref(), frame)
        });
        if layout.change.is_moving(frame.now) {
            ui.request_repaint();
        }

        let in_area = |at: egui::Pos2| point_px(at, frame.scale) - area.min;
        let pointer = response.interact_pointer_pos().or(response.hover_pos()).map(in_area);
        if response.drag_started() {
            self.brush_start = ui.input(|input| input.pointer.press_origin()).map(in_area);
        }
        let brush = self.brush_start.zip(pointer).map(|(start, end)| Rect::between(start, end));
        self.brush_start.take_if(|_| !response.dragged());
        let is_lit = |node: &Node| {
            brush.map_or(pointer.is_some_and(|at| node.cell.contains(at)), |brush| {
                brush.contains(node.centre())
            })
        };
        let lit: Vec<usize> = (0..layout.nodes.len())
            .filter(|&index| layout.nodes[index].as_ref().is_some_and(is_lit))
            .collect();

        let mut marks = layout.draw(frame, area.min, &lit);
        if let Some(brush) = brush.map(|brush| brush.moved(area.min)) {
            marks.extend([
                Mark::rect(brush, frame.theme.ink.faded(0.08)),
                Mark::outline(brush.corners(), frame.scale, frame.theme.ink),
            ]);
        } else if let Some((node, at)) = lit.first().map(|&index| &graph.nodes[index]).zip(pointer)
        {
            let row = |side: usize| TooltipRow::Figure {
                side: Some(side),
                name: explorer.stream_names()[side].clone(),
                value: grouped(node.counts[side]),
                remark: String::new(),
            };
            Tooltip { title: node.label.to_string(), rows: vec![row(0), row(1)] }.draw(
                frame,
                area.min + at,
                area,
                &mut marks,
            );
            desk.outcome.highlight = Some(node.label.clone());
            ui.set_cursor_icon(egui::CursorIcon::PointingHand);
        }
        paint::add(ui, rect.expand(8.0), marks);

        if (response.clicked() || response.drag_stopped()) && !lit.is_empty() {
            let items: Vec<String> =
                lit.iter().map(|&index| graph.nodes[index].label.to_string()).collect();
            if ui.input(|input| input.modifiers.command) {
                desk.act(Action::OpenBeside(
                    items
                        .chunks(1)
                        .map(|item| [&explorer.settings.select[..], item].concat())
                        .collect(),
                ));
            } else {
                desk.select(&[items.join(&OR.to_string())], false);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_node_is_split_by_area() {
        // A chord at half the radius cuts off 1/3 - √3/4π of a circle.
        let found = [0.5, 0.195_501].map(super::chord_at);
        assert!(found[0].abs() < 1e-3 && (found[1] + 0.5).abs() < 1e-3, "{found:?}");
    }
}
