//! Puts one frame together: the overview, the enlarged graph, the stimulus and the scarf plots.

use std::sync::Arc;

use glam::{Vec2, vec2};

use super::brush::Brush;
use super::figure::{Figure, Rules};
use super::ring::{Lit, Ring};
use super::scarf::Scarves;
use super::settings::{Order, Overview};
use super::stimulus::{self, Picture};
use super::targets::Target;
use super::{Drag, Gaze, SharedScale, cards, colors, grid, names};
use crate::scene::{
    Align, Block, CellLayout, Color, Frame, Grid, Mark, Rect, Scale, Tween, Weight,
};
use crate::views::gaze::DrawContext;
use crate::wording::counted;

/// What a brush borrows.
struct Paints {
    roster: Arc<super::roster::Roster>,
    palette: Vec<Color>,
    order: Vec<u16>,
}

impl Gaze {
    fn paints(&mut self, frame: &Frame, context: &DrawContext) -> Paints {
        let shared_scales = context.peers.iter();
        self.shared = shared_scales.fold(self.shared_scale(), |all, peer| SharedScale {
            most_transitions: all.most_transitions.max(peer.most_transitions),
            reach: [all.reach[0].min(peer.reach[0]), all.reach[1].max(peer.reach[1])],
        });
        let study = self.study();
        Paints {
            roster: self.roster.clone(),
            palette: study.areas.iter().map(|area| colors::of_area(frame.theme, area)).collect(),
            order: study.ring_order(&self.settings.show.area_order),
        }
    }

    fn brush<'a>(&self, frame: &'a Frame, paints: &'a Paints, context: &DrawContext) -> Brush<'a> {
        let pointed = context
            .pointer
            .filter(|_| self.drag.is_none())
            .and_then(|at| self.target(at)?.lit(self));
        let lit =
            pointed.or(context.highlight.and_then(|name| self.study().area(name)).map(Lit::Area));
        let rules = Rules {
            order: &paints.order,
            sectors: self.settings.show.sectors,
            most_transitions: self.shared.most_transitions,
        };
        Brush {
            frame,
            roster: &paints.roster,
            palette: &paints.palette,
            rules,
            lit,
            shades: Scale::of_likeness(self.shared.reach),
        }
    }

    pub(super) fn draw_whole(
        &mut self,
        frame: &Frame,
        context: &DrawContext,
        marks: &mut Vec<Mark>,
    ) {
        let (paints, mut drawn) = (self.paints(frame, context), Vec::new());
        let (brush, plan) = (self.brush(frame, &paints, context), self.plan);
        let target = context.pointer.and_then(|at| self.target(at));
        if plan.overview.width() > 0.0 {
            self.draw_overview(&brush, target, context, &mut drawn);
        }
        let picked = Brush {
            lit: brush.lit.or(self.playhead.moment.map(|(_, moment)| Lit::Route(moment.route))),
            ..brush
        };
        self.draw_graph(&picked, plan.ring, plan.graph, &mut drawn);
        self.draw_graph_heading(&brush, &mut drawn);
        if plan.stimulus.width() > 0.0 {
            let (path, clock) = stimulus::watched(&self.focus, &self.playhead);
            let picture =
                Picture::of(&self.settings, self.sample.as_deref(), &self.focus.study, path, clock);
            let (name, is_timed) = (
                &self.focus.study.recordings.stimuli[path.stimulus as usize],
                self.settings.video.is_some() || self.focus.study.recordings.outlines.are_moving(),
            );
            let about = if is_timed {
                format!("at {}", self.focus.study.length(clock.max(0.0)))
            } else {
                String::new()
            };
            heading(
                &brush,
                plan.heading(plan.stimulus),
                plan.stimulus.width(),
                if name.is_empty() { "The stimulus" } else { name },
                &about,
                &mut drawn,
            );
            self.stimulus.draw(
                &picked,
                plan.stimulus,
                picture,
                (&self.focus, &self.playhead),
                context.workers,
                &mut drawn,
            );
        }
        let (sliders, mut scarves) = (&self.settings.show.sliders, Vec::new());
        Scarves {
            plan: &plan,
            focus: &self.focus,
            playhead: &self.playhead,
            graphs: &self.graphs,
            mode: sliders.mode,
            is_playing: sliders.playing,
        }
        .draw(&brush, &mut scarves);
        drawn.push(Mark::clipped(plan.scarves.grown(vec2(16.0, 2.0) * frame.scale), scarves));
        self.drawn = Arc::new(drawn);

        let everywhere = self.area.grown(Vec2::splat(20.0 * frame.scale));
        marks.push(Mark::faded(everywhere, 1.0, self.drawn.clone()));
        self.earlier.take_if(|(.., fade)| !fade.is_moving(frame.now));
        if let Some((earlier, part, fade)) = &self.earlier {
            marks.push(Mark::faded(
                *part,
                1.0 - fade.value(frame.now) as f32,
                vec![
                    Mark::rect(*part, frame.theme.paper),
                    Mark::faded(everywhere, 1.0, earlier.clone()),
                ],
            ));
        }
        if let (Some(Drag::Carry(one)), Some(centre)) = (&self.drag, context.pointer) {
            let ring = Ring { centre, radius: 52.0 * frame.scale };
            marks.extend([ring.disc(1.16, frame.theme.shadow), ring.disc(1.1, frame.theme.card)]);
            ring.draw(
                frame,
                &brush.figure(*one, None),
                brush.palette,
                None,
                frame.theme.card,
                marks,
            );
        }
    }

    /// A lifted part: some of the grid's cells, or the enlarged graph.
    pub(super) fn draw_part(
        &mut self,
        frame: &Frame,
        board: &CellLayout,
        context: &DrawContext,
        marks: &mut Vec<Mark>,
    ) {
        let paints = self.paints(frame, context);
        let (brush, block) = (
            self.brush(frame, &paints, &DrawContext { pointer: None, ..*context }),
            self.lifted.unwrap_or_default(),
        );
        if self.is_grid("") {
            return grid::draw_cells(
                &brush,
                &paints.roster,
                &mut self.painter,
                board,
                block.intersection(paints.roster.extent()),
                context.workers,
                marks,
            );
        }
        let rect = board.rect(block);
        self.plan.ring = Ring::inside(rect, frame.scale);
        self.draw_graph(&brush, self.plan.ring, rect, marks);
    }

    fn draw_graph(&mut self, brush: &Brush, ring: Ring, bounds: Rect, marks: &mut Vec<Mark>) {
        let (now, wanted) =
            (brush.frame.now, Figure::new(&self.graphs[0], self.graphs.get(1), brush.rules));
        if wanted != self.figure {
            let morphs = self.shown.sectors.len() == wanted.sectors.len()
                && self.drag.is_none()
                && !self.settings.show.sliders.playing;
            self.morph = morphs.then(|| (self.shown.clone(), Tween::rising(now)));
            self.figure = wanted;
        }
        self.morph.take_if(|(_, way)| !way.is_moving(now));
        self.shown = self.morph.as_ref().map_or_else(
            || self.figure.clone(),
            |(from, way)| from.lerp(&self.figure, way.value(now) as f32),
        );
        if self.shown.sectors.iter().all(|sector| sector.sweep == 0.0) {
            return marks.push(
                brush
                    .text(
                        "No fixation in this time",
                        ring.centre,
                        Align::Centre,
                        15.0,
                        Weight::Regular,
                        bounds.width(),
                    )
                    .into(),
            );
        }
        ring.draw(
            brush.frame,
            &self.shown,
            brush.palette,
            brush.lit,
            brush.frame.theme.paper,
            marks,
        );
        names::draw(brush, ring, &self.shown, &self.graphs, bounds, marks);
        if self.shown.arcs.is_empty() {
            marks.push(
                brush
                    .text(
                        "No transitions",
                        ring.centre,
                        Align::Centre,
                        15.0,
                        Weight::Regular,
                        ring.radius,
                    )
                    .into(),
            );
        }
    }

    fn draw_graph_heading(&self, brush: &Brush, marks: &mut Vec<Mark>) {
        let (mut at, room) = (self.plan.heading(self.plan.graph), self.plan.graph.width());
        let ([inner, outer], [a, b]) = (&self.focus.subjects[..], &self.graphs[..]) else {
            let tag = brush.comparison().groups.tag(brush.roster.selected).unwrap_or_default();
            return heading(brush, at, room, &self.focus.subjects[0].name, &tag, marks);
        };
        let end = at.x + room;
        for (side, (subject, place)) in
            [(inner, "inside"), (outer, "outside")].into_iter().enumerate()
        {
            let name = crate::scene::Label {
                color: colors::of_side(brush.frame.theme, side),
                ..brush.text(&subject.name, at, Align::Left, 17.0, Weight::Bold, room / 4.0)
            };
            let rest = if side == 0 {
                format!("{place},")
            } else {
                format!("{place}. Similarity {:.2}", a.similarity(b, self.settings.count.measure))
            };
            at.x = name.rect.max.x + 6.0 * brush.frame.scale;
            let rest = brush.text(&rest, at, Align::Left, 14.0, Weight::Regular, end - at.x);
            at.x = rest.rect.max.x + 8.0 * brush.frame.scale;
            marks.extend([name, rest].map(Mark::from));
        }
    }

    fn draw_overview(
        &mut self,
        brush: &Brush,
        target: Option<Target>,
        context: &DrawContext,
        marks: &mut Vec<Mark>,
    ) {
        let (frame, roster, show, area) =
            (brush.frame, self.roster.clone(), &self.settings.show, self.plan.overview);
        let (board, study) = (self.lens.board(self.window), brush.study());
        let one = |side: usize| {
            self.focus
                .subjects
                .get(side)
                .filter(|subject| subject.members.len() == 1)
                .map(|subject| subject.members[0])
        };
        let (shown, all) =
            (roster.members.len(), counted(study.scanpaths.len() as u64, study.noun()));
        let count = if shown < study.scanpaths.len() { format!("{shown} of {all}") } else { all };
        let about = match show.overview {
            Overview::List => {
                let mut cards = Vec::new();
                let sides = if self.focus.is_diff() { [one(0), one(1)] } else { [None; 2] };
                cards::draw(
                    brush,
                    &board,
                    self.extent,
                    sides,
                    target.and_then(Target::scanpath),
                    &mut cards,
                );
                if let (Some(Drag::Carry(_)), Some(Target::Card { rect, edge, .. })) =
                    (&self.drag, target)
                {
                    let x = edge.map(|is_after| if is_after { rect.max.x } else { rect.min.x });
                    let lit = x.map_or(rect, |x| Rect::new(x, rect.min.y, x + 1.0, rect.max.y));
                    cards.push(Mark::outline(
                        lit.corners(),
                        4.0 * frame.scale,
                        frame.theme.highlight,
                    ));
                }
                marks.push(Mark::clipped(board.viewport, cards));
                format!("shaded by similarity to {}", study.scanpaths[roster.selected].name)
            }
            Overview::Grid => {
                let mut cells = Vec::new();
                grid::draw_cells(
                    brush,
                    &roster,
                    &mut self.painter,
                    &board,
                    self.extent,
                    context.workers,
                    &mut cells,
                );
                marks.push(Mark::clipped(board.viewport, cells));
                if show.order() == Order::Cluster && show.arranged.is_empty() {
                    grid::draw_groups(brush, &board, marks);
                }
                let chosen = [one(usize::from(self.focus.is_diff())), one(0)]
                    .map(|one| roster.place_of(one?));
                let pointed = if let Some(Target::Pair(pair)) = target {
                    pair.map(|one| roster.place_of(one))
                } else {
                    chosen
                };
                for (cell, width) in [(chosen, 3.0), (pointed, 1.5)] {
                    let rect = cell[0].zip(cell[1]).map(|cell| {
                        board
                            .rect(Block { start: cell.into(), size: [1; 2] })
                            .grown(Vec2::splat(frame.scale))
                    });
                    marks.extend(rect.map(|rect| {
                        Mark::clipped(
                            board.viewport.grown(Vec2::splat(3.0 * frame.scale)),
                            vec![Mark::outline(
                                rect.corners(),
                                width * frame.scale,
                                frame.theme.highlight,
                            )],
                        )
                    }));
                }
                self.headers.iter().for_each(|headers| {
                    headers.draw(frame, &*roster, &board, area, pointed, marks)
                });
                "pair by pair. The row is inside and blue, the column outside and red".into()
            }
            Overview::Sequences => {
                let lit: Vec<usize> = [one(0), one(1), target.and_then(Target::scanpath)]
                    .into_iter()
                    .flatten()
                    .collect();
                self.stack.draw(brush, area, &board, show.pattern, &lit, marks);
                "and the sequences that most of them share. The chosen one is marked".into()
            }
        };
        heading(brush, self.plan.heading(area), area.width(), &count, &about, marks);
    }
}

fn heading(brush: &Brush, at: Vec2, room: f32, name: &str, about: &str, marks: &mut Vec<Mark>) {
    let name = brush.text(name, at, Align::Left, 17.0, Weight::Bold, room);
    let after = name.rect.width() + 8.0 * brush.frame.scale;
    marks.extend(
        [
            name,
            brush.text(
                about,
                at + Vec2::X * after,
                Align::Left,
                14.0,
                Weight::Regular,
                room - after,
            ),
        ]
        .map(Mark::from),
    );
}
