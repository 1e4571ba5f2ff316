//! The list: a card for each scanpath, shaded by its similarity to the selected one.

use glam::{Vec2, vec2};

use super::brush::Brush;
use super::colors;
use super::ring::Ring;
use crate::scene::{Align, Block, COLUMNS, CellLayout, Mark, Panel, ROWS, Rect, Weight};

/// A card's height over its width, at best.
const SHAPE: f32 = 1.25;
/// In points: no card grows beyond this.
pub const LARGEST: Vec2 = vec2(380.0, 380.0 * SHAPE);

/// The columns and rows that give the largest cards.
pub fn extent(count: usize, room: Vec2) -> Block {
    let size = |columns: &usize| {
        (room.x / *columns as f32).min(room.y / count.div_ceil(*columns) as f32 / SHAPE)
    };
    let columns = (1..=count.clamp(1, 200)).max_by(|a, b| size(a).total_cmp(&size(b))).unwrap_or(1);
    Block::new(0..columns as i64, 0..count.div_ceil(columns) as i64)
}

#[derive(Clone, Copy)]
pub struct Card {
    pub rect: Rect,
    /// The information panel at its foot, and the box in that to mark it by.
    pub tab: Rect,
    pub tick: Rect,
    pub ring: Ring,
}

impl Card {
    pub fn new(board: &CellLayout, cell: [i64; 2], scale: f32) -> Self {
        let cell = board.rect(Block { start: cell, size: [1; 2] });
        let rect =
            cell.grown(-Vec2::splat((cell.size().min_element() / 36.0).min(5.0 * scale).max(0.5)));
        let height = match rect.size().min_element() / scale {
            96.0.. => 40.0,
            48.0.. => 18.0,
            _ => 0.0,
        } * scale;
        let (face, tab) = (
            Rect { max: rect.max - Vec2::Y * height, ..rect },
            Rect::new(rect.min.x, rect.max.y - height, rect.max.x, rect.max.y),
        );
        let tick = Rect::centred(
            rect.min.with_x(rect.max.x) + vec2(-12.0, 12.0) * scale,
            Vec2::splat(if height > 20.0 * scale { 14.0 * scale } else { 0.0 }),
        );
        Self {
            rect,
            tab,
            tick,
            ring: Ring { centre: face.centre(), radius: 0.42 * face.size().min_element() },
        }
    }
}

/// `sides` has a diff's two scanpaths, and `pointed` the one under the pointer.
pub fn draw(
    brush: &Brush,
    board: &CellLayout,
    extent: Block,
    sides: [Option<usize>; 2],
    pointed: Option<usize>,
    marks: &mut Vec<Mark>,
) {
    let (frame, roster, theme, s) =
        (brush.frame, brush.roster, brush.frame.theme, brush.frame.scale);
    let visible = board.block(board.viewport).intersection(extent);
    let cells =
        visible.range(ROWS).flat_map(|row| visible.range(COLUMNS).map(move |column| [column, row]));
    let cards: Vec<(usize, Card)> = cells
        .filter_map(|cell| {
            Some((
                roster.at(cell[ROWS] * extent.size[COLUMNS] + cell[COLUMNS])?,
                Card::new(board, cell, s),
            ))
        })
        .collect();
    // Marks of one kind are kept together, so that they share a draw.
    let (mut rings, mut over, mut labels) = (Vec::new(), Vec::new(), Vec::new());
    for &(one, Card { rect, tab, tick, ring }) in &cards {
        let (graph, similarity) =
            (&brush.comparison().graphs[one], brush.comparison().similarity(one, roster.selected));
        let (shade, corner) =
            (brush.shades.color(theme, similarity.into()), (rect.width() / 24.0).min(6.0 * s));
        marks.push(Mark::rounded(rect, corner, shade));
        if ring.radius > 7.0 * s {
            marks.push(ring.disc(1.06, theme.card));
            ring.draw(
                frame,
                &brush.figure(one, None),
                brush.palette,
                brush.lit,
                theme.card,
                &mut rings,
            );
        }
        let framed = |rect: Rect, fill, border, border_width| {
            Mark::Panel(Panel { rect, radius: corner, blur: 0.0, fill, border, border_width })
        };
        if tab.height() > 0.0 {
            over.push(framed(
                tab,
                theme.card,
                colors::of_dwell(theme, graph.total_dwell() / brush.comparison().most_dwell),
                1.5 * s,
            ));
            let (name, room) = (&brush.study().scanpaths[one].name, tab.width() - 14.0 * s);
            if tick.width() == 0.0 {
                labels.push(brush.text(
                    name,
                    tab.centre(),
                    Align::Centre,
                    11.0,
                    Weight::Bold,
                    room + 8.0 * s,
                ));
            } else {
                let line = |x: f32, down: f32| vec2(x, tab.min.y + down * s);
                let figure = brush.text(
                    &format!("{similarity:.2}"),
                    line(tab.max.x - 7.0 * s, 12.5),
                    Align::Right,
                    13.0,
                    Weight::Regular,
                    room,
                );
                labels.push(brush.text(
                    name,
                    line(tab.min.x + 7.0 * s, 12.5),
                    Align::Left,
                    13.0,
                    Weight::Bold,
                    room - figure.rect.width() - 4.0 * s,
                ));
                let dwell = brush.study().length(graph.total_dwell());
                let about = brush.comparison().groups.tag(one).map_or(dwell.clone(), |tag| {
                    let both = format!("{dwell} · {tag}");
                    let fits = frame.width(&both, frame.font(11.5, Weight::Regular)) <= room;
                    // Where the time has no room, the border still tells it.
                    if fits { both } else { tag }
                });
                labels.extend([
                    figure,
                    brush.text(
                        &about,
                        line(tab.min.x + 7.0 * s, 28.5),
                        Align::Left,
                        11.5,
                        Weight::Regular,
                        room,
                    ),
                ]);
            }
        }
        if roster.is_marked[one] || pointed == Some(one) && tick.width() > 0.0 {
            let tick =
                if tick.width() > 0.0 { tick } else { Rect::sized(rect.min, rect.size() / 3.5) };
            over.push(Mark::Panel(Panel {
                rect: tick,
                radius: 3.0 * s,
                blur: 0.0,
                fill: theme.card,
                border: theme.ink,
                border_width: s,
            }));
            over.extend(roster.is_marked[one].then(|| {
                Mark::line(
                    [vec2(0.22, 0.52), vec2(0.43, 0.73), vec2(0.79, 0.28)]
                        .map(|at| tick.min + at * tick.size()),
                    2.0 * s,
                    theme.ink,
                )
            }));
        }
        let side = sides
            .iter()
            .position(|side| *side == Some(one))
            .map(|side| colors::of_side(theme, side));
        if let Some(border) = side.or((one == roster.selected).then_some(theme.ink)) {
            let width = (rect.width() / 14.0).min(3.0 * s);
            over.push(framed(
                rect.grown(Vec2::splat(width * 0.8)),
                crate::scene::Color::CLEAR,
                border,
                width,
            ));
        }
    }
    rings.sort_by_key(|mark| matches!(mark, Mark::Panel(_)));
    marks.extend(rings.into_iter().chain(over).chain(labels.into_iter().map(Mark::from)));
}
