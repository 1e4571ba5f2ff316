//! Everybody's scarf plots on one axis, with a shared sequence marked.

use std::sync::Arc;

use glam::{DVec2, Vec2, vec2};

use super::brush::Brush;
use super::roster::Roster;
use super::scarf::Timeline;
use crate::scene::{
    Align, Bitmap, Block, COLUMNS, CellLayout, Color, Image, Interval, Mark, Panel, ROWS, Rect,
    Weight, identity_of,
};

/// The longest scanpath has this many cells, and a bitmap's side this many texels at most.
const CELLS: i64 = 1024;
/// In points.
pub const LARGEST: Vec2 = vec2(400.0, 44.0);
const NAMES: f32 = 96.0;
const PATTERN_LINE: f32 = 27.0;
/// Thinner rows than this are drawn from a bitmap.
const THINNEST: f32 = 9.0;

pub fn extent(roster: &Roster) -> Block {
    Block::new(0..CELLS, 0..roster.members.len() as i64)
}

pub fn viewport(area: Rect, roster: &Roster, scale: f32) -> Rect {
    let top = (roster.patterns().len().max(1) as f32 * PATTERN_LINE + 10.0) * scale;
    Rect::new(
        area.min.x + (NAMES * scale).min(area.width() / 4.0),
        area.min.y + top.min(area.height() / 2.0),
        area.max.x - 10.0 * scale,
        area.max.y - 22.0 * scale,
    )
    .rounded()
}

pub fn pattern_line(area: Rect, number: usize, scale: f32) -> Rect {
    Rect::sized(
        area.min + Vec2::Y * number as f32 * PATTERN_LINE * scale,
        vec2(area.width(), PATTERN_LINE * scale),
    )
}

pub fn timeline(board: &CellLayout, roster: &Roster) -> Timeline {
    let [start, end] = [board.viewport.min, board.viewport.max]
        .map(|corner| board.place(corner).x / CELLS as f64 * roster.comparison.longest);
    Timeline { rect: board.viewport, period: Interval { start, end: end.max(start + 1e-9) } }
}

#[derive(Default)]
pub struct Stack {
    /// For the roster, the sequence, the colours and the highlight that made them.
    bitmaps: Option<(u64, Vec<Arc<Bitmap>>)>,
}

impl Stack {
    /// `lit` are the scanpaths whose names stand out.
    pub fn draw(
        &mut self,
        brush: &Brush,
        area: Rect,
        board: &CellLayout,
        chosen: usize,
        lit: &[usize],
        marks: &mut Vec<Mark>,
    ) {
        let (roster, theme, s, viewport) =
            (brush.roster, brush.frame.theme, brush.frame.scale, board.viewport);
        let (line, rows) = (
            timeline(board, roster),
            board.block(viewport).intersection(extent(roster)).range(ROWS),
        );
        let (y, pattern) =
            (|row: i64| board.point(DVec2::Y * row as f64).y, roster.patterns().get(chosen));
        let (pitch, mut stripes, mut places) = (y(1) - y(0), Vec::new(), Vec::new());
        if pitch < THINNEST * s {
            self.draw_bitmaps(brush, board, chosen, &mut stripes);
        }
        for row in rows.clone().take_while(|_| pitch >= THINNEST * s) {
            let path = &brush.study().scanpaths[roster.members[row as usize]];
            let line = Timeline {
                rect: Rect::new(
                    viewport.min.x,
                    y(row) + 0.06 * pitch,
                    viewport.max.x,
                    y(row) + 0.72 * pitch,
                )
                .rounded(),
                ..line
            };
            line.draw_stripe(brush, path, &mut stripes);
            for part in pattern
                .iter()
                .flat_map(|pattern| pattern.places(path, &roster.comparison.spans))
                .map(|place| line.part(place))
                .filter(|part| part.width() > 0.0)
            {
                places.push(Mark::rect(
                    Rect::new(
                        part.min.x,
                        part.max.y + s,
                        part.max.x,
                        part.max.y + s + (0.12 * pitch).max(1.5 * s),
                    )
                    .rounded(),
                    theme.ink,
                ));
            }
        }
        let foot = y(rows.end).min(viewport.max.y).max(viewport.min.y);
        line.draw_veil(&roster.comparison.spans, theme.paper.faded(0.72), &mut places);
        marks.push(Mark::clipped(viewport, [stripes, places].concat()));
        line.draw_axis(brush, foot, marks);

        let every = (15.0 * s / pitch).ceil().max(1.0) as i64;
        for row in rows.filter(|row| row % every == 0) {
            let (one, at) = (
                roster.members[row as usize],
                vec2(viewport.min.x - 8.0 * s, y(row) + 0.39 * pitch),
            );
            let tag =
                roster.comparison.groups.tag(one).map_or(String::new(), |tag| {
                    format!(" · {}", tag.trim_start_matches("Group "))
                });
            let weight = if lit.contains(&one) { Weight::Bold } else { Weight::Regular };
            let name = brush.text(
                &format!("{}{tag}", roster.names[row as usize]),
                at,
                Align::Right,
                12.0,
                weight,
                at.x - area.min.x,
            );
            marks.extend(
                (viewport.min.y..viewport.max.y - 4.0 * s).contains(&at.y).then(|| name.into()),
            );
        }
        draw_patterns(brush, Rect { max: area.max.with_y(viewport.min.y), ..area }, chosen, marks);
    }

    /// All but the sequence is paled here, since there is no room for a line under it.
    fn draw_bitmaps(
        &mut self,
        brush: &Brush,
        board: &CellLayout,
        chosen: usize,
        marks: &mut Vec<Mark>,
    ) {
        let (roster, paper) = (brush.roster, brush.frame.theme.paper);
        let identity = identity_of((roster.identity, chosen, paper.rgb[1] > 127, brush.lit));
        self.bitmaps.take_if(|(made_for, _)| *made_for != identity);
        let row = |&one: &usize| {
            let (path, mut texels) =
                (&brush.study().scanpaths[one], vec![paper.premultiplied(); CELLS as usize]);
            let places = roster
                .patterns()
                .get(chosen)
                .map(|pattern| pattern.places(path, &roster.comparison.spans));
            let cell = |time: f64| {
                ((time / roster.comparison.longest * CELLS as f64) as usize).min(CELLS as usize)
            };
            for (dwell, next) in path
                .dwells
                .iter()
                .zip(path.dwells.iter().skip(1).map(|next| next.start).chain([path.length]))
            {
                let is_marked = places.as_ref().is_none_or(|places| {
                    places.iter().any(|[start, end]| (*start..*end).contains(&dwell.start))
                });
                texels[cell(dwell.start)..cell(next.max(dwell.start))].fill(
                    brush
                        .area_color(dwell.area)
                        .mix(paper, if is_marked { 0.0 } else { 0.6 })
                        .premultiplied(),
                );
            }
            texels
        };
        let make = || {
            roster
                .members
                .chunks(CELLS as usize)
                .map(|members| Bitmap::new(CELLS as u32, members.iter().flat_map(row).collect()))
                .collect()
        };
        for (bitmap, first) in self
            .bitmaps
            .get_or_insert_with(|| (identity, make()))
            .1
            .iter()
            .zip((0..).step_by(CELLS as usize))
        {
            let block = Block::new(0..CELLS, first..first + bitmap.texels.len() as i64 / CELLS);
            let texels = vec2(block.size[COLUMNS] as f32, block.size[ROWS] as f32);
            marks.push(Mark::Image(Image {
                bitmap: bitmap.clone(),
                corners: board.rect(block).corners(),
                texels,
                hatch: Color::CLEAR,
                bars: None,
            }));
        }
    }
}

fn draw_patterns(brush: &Brush, area: Rect, chosen: usize, marks: &mut Vec<Mark>) {
    let (frame, patterns, s) = (brush.frame, brush.roster.patterns(), brush.frame.scale);
    if patterns.is_empty() {
        let at = area.min + Vec2::Y * PATTERN_LINE * s / 2.0;
        return marks.push(
            brush
                .text(
                    "No sequence of three areas is shared.",
                    at,
                    Align::Left,
                    13.0,
                    Weight::Regular,
                    area.width(),
                )
                .into(),
        );
    }
    let (font, mut labels) = (frame.font(12.0, Weight::Regular), Vec::new());
    for (number, pattern) in patterns.iter().enumerate() {
        let line = pattern_line(area, number, s);
        if line.max.y > area.max.y {
            break;
        }
        let (y, left) = (line.centre().y, line.min.x + NAMES * s);
        if number == chosen {
            marks.push(Mark::Panel(Panel {
                rect: line,
                radius: 5.0 * s,
                blur: 0.0,
                fill: frame.theme.wash,
                border: frame.theme.ink,
                border_width: s,
            }));
        }
        let holders = format!("{} of {}", pattern.holders, brush.roster.members.len());
        labels.push(brush.text(
            &holders,
            vec2(left - 8.0 * s, y),
            Align::Right,
            12.5,
            Weight::Bold,
            (NAMES - 10.0) * s,
        ));
        let pitch = ((line.max.x - left)
            / patterns.iter().map(|pattern| pattern.areas.len()).max().unwrap_or(1) as f32)
            .min(120.0 * s);
        for (&area, step) in pattern.areas.iter().zip(0_u8..) {
            let (x, half, tip, color) = (
                left + f32::from(step) * pitch,
                10.0 * s,
                6.0 * s,
                brush.palette[usize::from(area)],
            );
            // Each step is a chevron, pointing to the next.
            let end = x + pitch - 3.0 * s - tip;
            marks.extend([-half, half].map(|edge| {
                Mark::fill(
                    [
                        vec2(x, y + edge),
                        vec2(end, y + edge),
                        vec2(end + tip, y - edge.signum() * 0.5),
                        vec2(x + tip, y - edge.signum() * 0.5),
                    ],
                    color,
                )
            }));
            let text = frame.fitted(
                &brush.study().areas[usize::from(area)].label,
                font,
                end - x - 2.0 * tip,
            );
            labels.push(frame.label(
                text,
                vec2(x.midpoint(end + tip), y),
                Align::Centre,
                font,
                color.legible_ink(),
            ));
        }
    }
    marks.extend(labels.into_iter().map(Mark::from));
}
