//! The grid of all pairs: a heat map whose cells become diff graphs as they grow.

use std::sync::Arc;

use glam::{DVec2, Vec2, vec2};

use super::brush::Brush;
use super::ring::Ring;
use super::roster::Roster;
use crate::scene::{
    Align, Block, COLUMNS, CellEncoding, CellLayout, CellStyle, Heat, HeatPainter, Mark, ROWS,
    Rect, Scale, Weight,
};
use crate::work::Workers;

/// In points: no cell grows beyond this, and graphs come in between these two sizes.
pub const LARGEST: Vec2 = Vec2::splat(380.0);
const DRAWN: [f32; 2] = [62.0, 74.0];
const NUMBERED: f32 = 120.0;
/// At the right, for the groups' names.
pub const MARGIN: f32 = 62.0;

pub fn look(shades: Scale) -> CellStyle {
    CellStyle { scale: shades, encoding: CellEncoding::Color }
}

/// Draws the cells of `block` that lie in the board's viewport.
pub fn draw_cells(
    brush: &Brush,
    roster: &Arc<Roster>,
    painter: &mut HeatPainter,
    board: &CellLayout,
    block: Block,
    workers: &Workers,
    marks: &mut Vec<Mark>,
) {
    let (frame, theme, s) = (brush.frame, brush.frame.theme, brush.frame.scale);
    let (visible, side) = (
        board.block(board.viewport).intersection(block),
        board.rect(Block::new(0..1, 0..1)).size().min_element(),
    );
    let presence = ((side / s - DRAWN[0]) / (DRAWN[1] - DRAWN[0])).clamp(0.0, 1.0);
    let mut heat = Vec::new();
    painter.draw(
        frame,
        &Heat {
            grid: roster.clone(),
            identity: roster.identity,
            block,
            look: look(brush.shades),
            is_signed: false,
        },
        board,
        board.viewport,
        workers,
        &mut heat,
    );
    marks.extend(heat.into_iter().filter(|mark| presence < 1.0 || !matches!(mark, Mark::Label(_))));
    let (mut discs, mut rings, mut labels) = (Vec::new(), Vec::new(), Vec::new());
    for cell in visible
        .range(ROWS)
        .flat_map(|row| visible.range(COLUMNS).map(move |column| [column, row]))
        .take_while(|_| presence > 0.0)
    {
        let (rect, [column, row]) = (
            board.rect(Block { start: cell, size: [1; 2] }),
            cell.map(|place| roster.members[place as usize]),
        );
        let ring = Ring { centre: rect.centre(), radius: 0.42 * side };
        discs.push(ring.disc(1.05, theme.card));
        ring.draw(
            frame,
            &brush.figure(row, (row != column).then_some(column)),
            brush.palette,
            brush.lit,
            theme.card,
            &mut rings,
        );
        if side >= NUMBERED * s {
            let similarity = roster.comparison.similarity(row, column);
            let ink = brush.shades.color(theme, similarity.into()).legible_ink();
            labels.push(
                frame
                    .label(
                        format!("{similarity:.2}"),
                        rect.min + vec2(4.0, 10.0) * s,
                        Align::Left,
                        frame.font(11.5, Weight::Bold),
                        ink,
                    )
                    .into(),
            );
        }
    }
    marks.push(Mark::faded(board.viewport, presence, [discs, rings, labels].concat()));
}

/// Outlines each group on the diagonal, and names it in the margin.
pub fn draw_groups(brush: &Brush, board: &CellLayout, marks: &mut Vec<Mark>) {
    let (roster, theme, s, viewport) =
        (brush.roster, brush.frame.theme, brush.frame.scale, board.viewport);
    let groups = &roster.comparison.groups;
    let kind = |one: &usize| (groups.of[*one], groups.outliers.contains(one));
    let (mut outlines, mut start, mut free_from) = (Vec::new(), 0, viewport.min.y);
    for run in roster.members.chunk_by(|a, b| kind(a) == kind(b)) {
        let places = start..start + run.len() as i64;
        start = places.end;
        let (Some(tag), rect) =
            (groups.tag(run[0]), board.rect(Block::new(places.clone(), places)))
        else {
            continue;
        };
        outlines.extend([(4.0, theme.paper), (1.5, theme.ink)].map(|(width, color)| {
            Mark::outline(
                rect.intersection(viewport.grown(Vec2::splat(9.0 * s))).corners(),
                width * s,
                color,
            )
        }));
        let (top, bottom) = (rect.min.y.max(viewport.min.y), rect.max.y.min(viewport.max.y));
        let x = board.point(DVec2::X * roster.members.len() as f64).x.min(viewport.max.x) + 7.0 * s;
        let tag =
            if groups.of[run[0]].is_none() && run.len() > 1 { format!("{tag}s") } else { tag };
        let label = brush.text(
            &tag,
            vec2(x + 7.0 * s, top.midpoint(bottom)),
            Align::Left,
            12.0,
            Weight::Bold,
            MARGIN * s,
        );
        if bottom - top > 1.0
            && label.rect.max.y
                > free_from + label.rect.height() - 8.0 * s * f32::from(free_from == viewport.min.y)
        {
            free_from = label.rect.max.y;
            marks.extend([
                Mark::rect(Rect::new(x, top + s, x + 2.0 * s, bottom - s), theme.ink),
                label.into(),
            ]);
        }
    }
    marks.push(Mark::clipped(viewport.grown(Vec2::splat(s)), outlines));
}
