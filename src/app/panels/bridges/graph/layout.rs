//! Lays out and draws the graph of items. Nodes glide to their new positions when it changes.

use std::sync::Arc;

use glam::{Vec2, vec2};

use crate::scene::{Align, Frame, Label, Mark, Rect, Seconds, Tween, Weight};
use crate::util::Map;
use crate::views::bridges::explore::{Graph, ItemCounts};

// Sizes are in points.
const MAX_RADIUS: f32 = 27.0;
const MIN_RADIUS: f32 = 4.0;
const LABEL_SIZE: f32 = 13.0;
const MAX_LABEL_WIDTH: f32 = 170.0;

/// Positions are in pixels from the graph's top left corner.
pub struct GraphLayout {
    graph: Arc<Graph>,
    size: Vec2,
    /// One for each of the graph's nodes, or None where it did not fit.
    nodes: Vec<Option<Node>>,
    /// From 0 at the previous layout to 1.
    transition: Tween,
}

struct Node {
    /// Encloses the circle and the label.
    bounds: Rect,
    radius: f32,
    label: Arc<str>,
    /// Where the node was in the previous layout, if it was there.
    previous: Option<Circle>,
}

#[derive(Clone, Copy)]
struct Circle {
    centre: Vec2,
    radius: f32,
}

impl Node {
    fn centre(&self) -> Vec2 {
        vec2(self.bounds.centre().x, self.bounds.min.y + self.radius)
    }

    /// The circle part-way through the transition. A new node grows from nothing.
    fn circle(&self, progress: f32) -> Circle {
        let start = self.previous.unwrap_or(Circle { centre: self.centre(), radius: 0.0 });
        Circle {
            centre: start.centre.lerp(self.centre(), progress),
            radius: start.radius + (self.radius - start.radius) * progress,
        }
    }

    fn label(&self, frame: &Frame, origin: Vec2, opacity: f32) -> Label {
        let font = frame.font(LABEL_SIZE, Weight::Regular);
        let anchor = origin + self.centre() + Vec2::Y * (self.radius + 0.55 * font.line_height());
        frame.label(self.label.clone(), anchor, Align::Centre, font, frame.theme.ink.faded(opacity))
    }
}

impl GraphLayout {
    pub fn new(graph: Arc<Graph>, size: Vec2, previous: Option<&Self>, frame: &Frame) -> Self {
        let scale = frame.scale;
        let font = frame.font(LABEL_SIZE, Weight::Regular);
        let total = |item: &ItemCounts| (item.counts[0] + item.counts[1]) as f32;
        // A circle's area follows its count. The first node is the commonest.
        let radius = |item: &ItemCounts| {
            let share = total(item) / total(&graph.nodes[0]);
            (MAX_RADIUS * share.sqrt()).max(MIN_RADIUS) * scale
        };

        let mut labels: Vec<Arc<str>> = Vec::new();
        let mut sizes = Vec::new();
        for item in &graph.nodes {
            let label = frame.truncate_to_width(&item.label, font, MAX_LABEL_WIDTH * scale);
            let diameter = 2.0 * radius(item);
            let width = frame.text_width(&label, font).max(diameter) + 8.0 * scale;
            let height = diameter + font.line_height() + 6.0 * scale;
            sizes.push(vec2(width, height));
            labels.push(label.into());
        }
        let boxes = graph.place_boxes(&sizes, Rect::from_min_size(Vec2::ZERO, size));

        let previous_circles =
            previous.map(|layout| layout.circles_by_label(frame.now)).unwrap_or_default();
        let mut nodes = Vec::new();
        for ((item, label), bounds) in graph.nodes.iter().zip(labels).zip(boxes) {
            let previous = previous_circles.get(&label).copied();
            nodes.push(bounds.map(|bounds| Node { bounds, radius: radius(item), label, previous }));
        }
        Self { graph, size, nodes, transition: Tween::zero_to_one(frame.now).with_duration(0.5) }
    }

    /// Whether it was made for another graph or size. A panel that slides in can change its size
    /// by a pixel, which does not count.
    pub fn is_stale(&self, graph: &Arc<Graph>, size: Vec2) -> bool {
        !Arc::ptr_eq(&self.graph, graph) || self.size.distance(size) > 2.0
    }

    pub fn is_animating(&self, now: Seconds) -> bool {
        self.transition.is_moving(now)
    }

    /// The indices of the nodes whose centres are in the brush.
    pub fn nodes_within(&self, brush: Rect) -> Vec<usize> {
        self.nodes_where(|node| brush.contains(node.centre()))
    }

    /// The indices of the nodes whose bounds contain the position.
    pub fn nodes_at(&self, position: Vec2) -> Vec<usize> {
        self.nodes_where(|node| node.bounds.contains(position))
    }

    fn nodes_where(&self, test: impl Fn(&Node) -> bool) -> Vec<usize> {
        let passes = |&index: &usize| self.nodes[index].as_ref().is_some_and(&test);
        (0..self.nodes.len()).filter(passes).collect()
    }

    fn circles_by_label(&self, now: Seconds) -> Map<&Arc<str>, Circle> {
        let progress = self.transition.value(now) as f32;
        self.nodes.iter().flatten().map(|node| (&node.label, node.circle(progress))).collect()
    }

    /// `origin` is the graph's top left corner on screen, and `highlighted` are indices of nodes.
    pub fn draw(&self, frame: &Frame, origin: Vec2, highlighted: &[usize]) -> Vec<Mark> {
        let progress = self.transition.value(frame.now) as f32;
        // Labels fade in once the nodes are nearly in place, where they cannot collide.
        let label_opacity = 10.0 * progress - 9.0;
        let mut marks = self.link_marks(frame, origin, highlighted);
        let mut labels = Vec::new();
        for (index, (node, item)) in self.nodes.iter().zip(&self.graph.nodes).enumerate() {
            let Some(node) = node else { continue };
            let mut circle = node.circle(progress);
            circle.centre += origin;
            draw_disc(frame, circle, item.counts, highlighted.contains(&index), &mut marks);

            let label = node.label(frame, origin, label_opacity);
            let backdrop = label.rect.grown(vec2(frame.scale, -frame.scale));
            marks.push(Mark::rect(backdrop, frame.theme.card.faded(0.8 * label_opacity)));
            labels.push(label.into());
        }
        marks.extend(labels);
        marks
    }

    fn link_marks(&self, frame: &Frame, origin: Vec2, highlighted: &[usize]) -> Vec<Mark> {
        let progress = self.transition.value(frame.now) as f32;
        let centre = |index: usize| {
            self.nodes[index].as_ref().map(|node| origin + node.circle(progress).centre)
        };
        let max_strength =
            self.graph.links.iter().map(|link| link.strength).fold(f32::MIN_POSITIVE, f32::max);
        let mut marks = Vec::new();
        for link in &self.graph.links {
            let [Some(start), Some(end)] = link.ends.map(centre) else { continue };
            let color = if link.ends.iter().any(|node| highlighted.contains(node)) {
                frame.theme.highlight
            } else {
                frame.theme.rule.faded(0.7)
            };
            let width = (0.7 + 2.3 * link.strength / max_strength) * frame.scale;
            marks.push(Mark::line([start, end], width, color.faded(progress)));
        }
        marks
    }
}

/// A disc whose area is split between the two streams' colours in proportion to their counts.
fn draw_disc(
    frame: &Frame,
    Circle { centre, radius }: Circle,
    counts: [u64; 2],
    is_highlighted: bool,
    marks: &mut Vec<Mark>,
) {
    let disc = Rect::from_centre_size(centre, Vec2::splat(2.0 * radius));
    if is_highlighted {
        let ring = disc.grown(Vec2::splat(2.5 * frame.scale));
        marks.push(Mark::rounded_rect(ring, 2.0 * radius, frame.theme.highlight));
    }
    let [left, right] = counts.map(|count| count as f32);
    let split_x = centre.x + radius * chord_at(left / (left + right));
    let bounds = disc.grown(Vec2::ONE);
    let clips = [
        Rect::new(bounds.min.x, bounds.min.y, split_x, bounds.max.y),
        Rect::new(split_x, bounds.min.y, bounds.max.x, bounds.max.y),
    ];
    for (side, clip) in clips.into_iter().enumerate() {
        if counts[side] > 0 {
            let fill = Mark::rounded_rect(disc, radius, frame.theme.pair_fill[side]);
            marks.push(Mark::clipped_group(clip, vec![fill]));
        }
    }
}

/// The x of the vertical chord that has this share of a unit circle's area to its left, found by
/// bisection.
fn chord_at(share: f32) -> f32 {
    let area_left_of = |x: f32| 0.5 + (x * (1.0 - x * x).sqrt() + x.asin()) / std::f32::consts::PI;
    let mut x = 0.0;
    for step in 1..12 {
        x += 0.5_f32.powi(step) * (share - area_left_of(x)).signum();
    }
    x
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
