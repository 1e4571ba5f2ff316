//! The grid of all pairs: a heat map whose cells turn into diff graphs as they grow.

use glam::{DVec2, Vec2, vec2};

use super::paint::PaintContext;
use super::ring;
use crate::scene::{
    Align, COLUMNS, CellBlock, CellEncoding, CellLayout, CellStyle, ColorScale, Frame, HeatMap,
    HeatMapPainter, Mark, ROWS, Rect, Weight,
};
use crate::views::gaze::layout::Ring;
use crate::views::gaze::layout::grid::GROUP_LABEL_WIDTH;
use crate::work::Workers;

/// The graphs fade in as a cell's side grows from the first of these to the second.
const GRAPH_FADE_START: f32 = 62.0;
const GRAPH_FADE_END: f32 = 74.0;
/// From this side on, a cell has room for its similarity beside its graph.
const MIN_SIDE_FOR_NUMBER: f32 = 120.0;

pub fn cell_style(similarity_scale: ColorScale) -> CellStyle {
    CellStyle { scale: similarity_scale, encoding: CellEncoding::Color }
}

/// Draws the cells of `block` that lie in the layout's viewport.
pub fn draw_cells(
    paint: &PaintContext,
    painter: &mut HeatMapPainter,
    layout: &CellLayout,
    block: CellBlock,
    workers: &Workers,
    marks: &mut Vec<Mark>,
) {
    let cell_side = layout.block_rect(CellBlock::new(0..1, 0..1)).size().min_element();
    let side_points = cell_side / paint.frame.scale;
    let graph_opacity =
        ((side_points - GRAPH_FADE_START) / (GRAPH_FADE_END - GRAPH_FADE_START)).clamp(0.0, 1.0);

    let heat = HeatMap {
        grid: paint.roster.clone(),
        identity: paint.roster.identity,
        block,
        style: cell_style(paint.similarity_scale),
        is_signed: false,
    };
    let mut heat_marks = Vec::new();
    painter.draw(paint.frame, &heat, layout, layout.viewport, workers, &mut heat_marks);
    // Opaque graphs take the place of the heat map's numbers.
    let is_kept = |mark: &Mark| graph_opacity < 1.0 || !matches!(mark, Mark::Label(_));
    marks.extend(heat_marks.into_iter().filter(is_kept));

    let visible = layout.cells_in(layout.viewport).intersection(block);
    let graphs = if graph_opacity > 0.0 {
        cell_graphs(paint, layout, visible, cell_side)
    } else {
        Vec::new()
    };
    marks.push(Mark::faded_group(layout.viewport, graph_opacity, graphs));
}

/// A diff graph for each cell, and a single graph on the diagonal.
fn cell_graphs(
    paint: &PaintContext,
    layout: &CellLayout,
    cells: CellBlock,
    cell_side: f32,
) -> Vec<Mark> {
    let frame = paint.frame;
    let theme = frame.theme;
    // Marks of one kind are kept together, so that they share a draw call.
    let mut discs = Vec::new();
    let mut rings = Vec::new();
    let mut labels = Vec::new();
    for row in cells.range(ROWS) {
        for column in cells.range(COLUMNS) {
            let inner = paint.roster.members[row as usize];
            let outer = paint.roster.members[column as usize];
            let rect = layout.block_rect(CellBlock { start: [column, row], size: [1; 2] });
            let ring = Ring { centre: rect.centre(), radius: 0.42 * cell_side };
            let shape = paint.ring_shape(inner, (inner != outer).then_some(outer));
            discs.push(ring::disc(ring, 1.05, theme.card));
            ring::draw(paint, ring, &shape, theme.card, &mut rings);

            if cell_side >= MIN_SIDE_FOR_NUMBER * frame.scale {
                let similarity = paint.comparison().similarity(inner, outer);
                let text = format!("{similarity:.2}");
                let anchor = rect.min + vec2(4.0, 10.0) * frame.scale;
                let font = frame.font(11.5, Weight::Bold);
                let ink =
                    paint.similarity_scale.color(theme, similarity.into()).contrasting_text_color();
                labels.push(frame.label(text, anchor, Align::Left, font, ink).into());
            }
        }
    }
    [discs, rings, labels].concat()
}

/// An outline round one cell, in the highlight colour.
pub fn cell_outline(frame: &Frame, layout: &CellLayout, cell: [i64; 2], line_width: f32) -> Mark {
    let rect =
        layout.block_rect(CellBlock { start: cell, size: [1; 2] }).grown(Vec2::splat(frame.scale));
    let outline = Mark::outline(rect.corners(), line_width * frame.scale, frame.theme.highlight);
    Mark::clipped_group(layout.viewport.grown(Vec2::splat(3.0 * frame.scale)), vec![outline])
}

/// Outlines each group on the diagonal, and names it right of the grid. The roster must be in
/// cluster order.
pub fn draw_groups(paint: &PaintContext, layout: &CellLayout, marks: &mut Vec<Mark>) {
    let theme = paint.frame.theme;
    let scale = paint.frame.scale;
    let viewport = layout.viewport;
    let members = &paint.roster.members;
    let groups = &paint.comparison().groups;
    let membership =
        |scanpath: &usize| (groups.group_of[*scanpath], groups.outliers.contains(scanpath));
    let grid_right = layout.to_screen(DVec2::X * members.len() as f64).x.min(viewport.max.x);
    let bar_x = grid_right + 7.0 * scale;

    let mut outlines = Vec::new();
    let mut next_position = 0;
    let mut labels_bottom = viewport.min.y;
    for run in members.chunk_by(|a, b| membership(a) == membership(b)) {
        let positions = next_position..next_position + run.len() as i64;
        next_position = positions.end;
        let Some(mut name) = groups.label(run[0]) else { continue };
        let is_outliers = groups.group_of[run[0]].is_none();
        if is_outliers && run.len() > 1 {
            name.push('s');
        }

        let rect = layout.block_rect(CellBlock::new(positions.clone(), positions));
        let corners = rect.intersection(viewport.grown(Vec2::splat(9.0 * scale))).corners();
        outlines.push(Mark::outline(corners, 4.0 * scale, theme.paper));
        outlines.push(Mark::outline(corners, 1.5 * scale, theme.ink));

        let top = rect.min.y.max(viewport.min.y);
        let bottom = rect.max.y.min(viewport.max.y);
        let anchor = vec2(bar_x + 7.0 * scale, top.midpoint(bottom));
        let label = paint.bold(&name, anchor, Align::Left, 12.0, GROUP_LABEL_WIDTH * scale);
        // Only the first label may start above the room that is left.
        let overhang = if labels_bottom == viewport.min.y { 8.0 * scale } else { 0.0 };
        let has_room = label.rect.max.y > labels_bottom + label.rect.height() - overhang;
        if bottom - top > 1.0 && has_room {
            labels_bottom = label.rect.max.y;
            let bar = Rect::new(bar_x, top + scale, bar_x + 2.0 * scale, bottom - scale);
            marks.push(Mark::rect(bar, theme.ink));
            marks.push(label.into());
        }
    }
    marks.push(Mark::clipped_group(viewport.grown(Vec2::splat(scale)), outlines));
}
