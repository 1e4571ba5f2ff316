//! The list: a card for each scanpath, shaded by its similarity to the selected one.

use glam::{Vec2, vec2};

use super::paint::{PaintContext, bordered};
use super::{colors, ring};
use crate::scene::{
    Align, COLUMNS, CellBlock, CellLayout, Color, Frame, Label, Mark, ROWS, Rect, Weight,
};
use crate::views::gaze::interact::Edge;
use crate::views::gaze::layout::cards::{self, Card};

/// `diff_sides` has the inner and the outer scanpath of a diff, whose cards get a coloured border.
pub fn draw(
    paint: &PaintContext,
    layout: &CellLayout,
    extent: CellBlock,
    diff_sides: [Option<usize>; 2],
    hovered: Option<usize>,
    marks: &mut Vec<Mark>,
) {
    let roster = paint.roster;
    let theme = paint.frame.theme;
    let scale = paint.frame.scale;
    let visible = layout.cells_in(layout.viewport).intersection(extent);
    let cells =
        visible.range(ROWS).flat_map(|row| visible.range(COLUMNS).map(move |column| [column, row]));

    // Marks of one kind are kept together, so that they share a draw call.
    let mut rings = Vec::new();
    let mut overlays = Vec::new();
    let mut labels = Vec::new();
    for cell in cells {
        let Some(scanpath) = roster.member_at(cards::position(extent, cell)) else { continue };
        let card = Card::new(layout, cell, scale);
        let corner_radius = (card.rect.width() / 24.0).min(6.0 * scale);

        let similarity = paint.comparison().similarity(scanpath, roster.selected);
        let shade = paint.similarity_scale.color(theme, similarity.into());
        marks.push(Mark::rounded_rect(card.rect, corner_radius, shade));
        if card.ring.radius > 7.0 * scale {
            marks.push(ring::disc(card.ring, 1.06, theme.card));
            ring::draw(paint, card.ring, &paint.ring_shape(scanpath, None), theme.card, &mut rings);
        }

        if card.footer.height() > 0.0 {
            let comparison = paint.comparison();
            let dwell_share = comparison.graphs[scanpath].total_dwell() / comparison.max_dwell;
            let border = colors::dwell_color(theme, dwell_share);
            overlays.push(bordered(card.footer, corner_radius, theme.card, border, 1.5 * scale));
            add_footer_labels(paint, &card, scanpath, similarity, &mut labels);
        }

        let is_marked = roster.is_marked[scanpath];
        if is_marked || (hovered == Some(scanpath) && card.checkbox.width() > 0.0) {
            draw_checkbox(paint.frame, &card, is_marked, &mut overlays);
        }

        let border = match diff_sides.iter().position(|side| *side == Some(scanpath)) {
            Some(side) => Some(colors::side_color(theme, side)),
            None => (scanpath == roster.selected).then_some(theme.ink),
        };
        if let Some(border) = border {
            let width = (card.rect.width() / 14.0).min(3.0 * scale);
            let rect = card.rect.grown(Vec2::splat(width * 0.8));
            overlays.push(bordered(rect, corner_radius, Color::TRANSPARENT, border, width));
        }
    }
    // The lines of all rings, then their anchors.
    rings.sort_by_key(|mark| matches!(mark, Mark::RoundedRect(_)));
    marks.extend(rings);
    marks.extend(overlays);
    marks.extend(labels.into_iter().map(Mark::from));
}

/// A small card has only its name. A large one adds the similarity, the dwell time and the group.
fn add_footer_labels(
    paint: &PaintContext,
    card: &Card,
    scanpath: usize,
    similarity: f32,
    labels: &mut Vec<Label>,
) {
    let scale = paint.frame.scale;
    let footer = card.footer;
    let name = &paint.study().scanpaths[scanpath].name;
    let room = footer.width() - 14.0 * scale;
    let is_small = card.checkbox.width() == 0.0;
    if is_small {
        labels.push(paint.bold(name, footer.centre(), Align::Centre, 11.0, room + 8.0 * scale));
        return;
    }

    let left = footer.min.x + 7.0 * scale;
    let right = footer.max.x - 7.0 * scale;
    let first_line = footer.min.y + 12.5 * scale;
    let second_line = footer.min.y + 28.5 * scale;
    let similarity = format!("{similarity:.2}");
    let similarity = paint.muted(&similarity, vec2(right, first_line), Align::Right, 13.0, room);
    let name_room = room - similarity.rect.width() - 4.0 * scale;
    labels.push(paint.bold(name, vec2(left, first_line), Align::Left, 13.0, name_room));
    labels.push(similarity);
    let detail = dwell_and_group(paint, scanpath, room);
    labels.push(paint.muted(&detail, vec2(left, second_line), Align::Left, 11.5, room));
}

fn dwell_and_group(paint: &PaintContext, scanpath: usize, room: f32) -> String {
    let dwell = paint.study().format_time(paint.comparison().graphs[scanpath].total_dwell());
    let Some(group) = paint.comparison().groups.label(scanpath) else { return dwell };
    let both = format!("{dwell} · {group}");
    let fits = paint.frame.text_width(&both, paint.frame.font(11.5, Weight::Regular)) <= room;
    // If both do not fit, the dwell time goes, because the footer's border also shows it.
    if fits { both } else { group }
}

fn draw_checkbox(frame: &Frame, card: &Card, is_checked: bool, marks: &mut Vec<Mark>) {
    let theme = frame.theme;
    let rect = if card.checkbox.width() > 0.0 {
        card.checkbox
    } else {
        // A card too small for a clickable box still shows that it is marked.
        Rect::from_min_size(card.rect.min, card.rect.size() / 3.5)
    };
    marks.push(bordered(rect, 3.0 * frame.scale, theme.card, theme.ink, frame.scale));
    if is_checked {
        let check_mark = [vec2(0.22, 0.52), vec2(0.43, 0.73), vec2(0.79, 0.28)];
        let points = check_mark.map(|point| rect.min + point * rect.size());
        marks.push(Mark::line(points, 2.0 * frame.scale, theme.ink));
    }
}

/// Shows where a dragged card would land: on another card, or at one of its edges.
pub fn drop_indicator(frame: &Frame, card: Rect, edge: Option<Edge>) -> Mark {
    let vertical_line = |x: f32| Rect::new(x, card.min.y, x + 1.0, card.max.y);
    let rect = match edge {
        Some(Edge::Left) => vertical_line(card.min.x),
        Some(Edge::Right) => vertical_line(card.max.x),
        None => card,
    };
    Mark::outline(rect.corners(), 4.0 * frame.scale, frame.theme.highlight)
}
