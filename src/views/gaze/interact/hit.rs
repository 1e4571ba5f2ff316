//! What lies under a point, and what the pointer says there.

use glam::Vec2;

use super::cards::Card;
use super::ring::Lit;
use super::scarf::Timeline;
use super::settings::{Overview, Slider};
use super::{Drag, Gaze, stack};
use crate::scene::{COLUMNS, Cursor, Pick, ROWS, Rect, Tooltip, TooltipRow};
use crate::wording::compact;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Target {
    /// At a side, `edge` says whether that is the right one.
    Card {
        one: usize,
        rect: Rect,
        edge: Option<bool>,
        is_tab: bool,
    },
    Tick(usize),
    /// A column and a row of the grid.
    Pair([usize; 2]),
    Name(usize),
    Stripe(usize, f64),
    Pattern(usize),
    /// The time axis of the sequences.
    Axis,
    Graph(Lit),
    Slider(usize, f64),
    Play(usize),
}

impl Target {
    pub fn scanpath(self) -> Option<usize> {
        match self {
            Self::Card { one, .. } | Self::Tick(one) | Self::Name(one) | Self::Stripe(one, _) => {
                Some(one)
            }
            _ => None,
        }
    }

    pub fn lit(self, gaze: &Gaze) -> Option<Lit> {
        match self {
            Self::Graph(lit) => Some(lit),
            Self::Slider(plot, time) => match gaze.focus.subjects.get(plot)?.members[..] {
                [one] if gaze.settings.show.sliders.mode == Slider::Time => {
                    Some(Lit::Area(gaze.study().scanpaths[one].dwell_at(time)?.area))
                }
                _ => None,
            },
            _ => None,
        }
    }
}

fn figure(name: &str, value: String, remark: &str) -> TooltipRow {
    TooltipRow::Figure { side: None, name: name.into(), value, remark: remark.into() }
}

impl Gaze {
    pub(super) fn target(&self, at: Vec2) -> Option<Target> {
        let plan = &self.plan;
        let of_plot = |plot: usize| match () {
            () if plan.play(plot).contains(at) => Some(Target::Play(plot)),
            // The last slider takes in the axis under it.
            () => (plan.slider(plot).contains(at)
                || !self.focus.is_own(plot)
                    && plan.scarves.contains(at)
                    && at.y > plan.slider(plot).min.y)
                .then(|| {
                    Target::Slider(plot, Timeline::of_plot(plan, plot, &self.focus).time(at.x))
                }),
        };
        match () {
            () if plan.overview.contains(at) => self.in_overview(at),
            () if plan.graph.contains(at) => {
                plan.ring.pick(&self.shown, at, 5.0 * self.scale).map(Target::Graph)
            }
            () if plan.stimulus.contains(at) => {
                self.stimulus.area_at(at).map(|area| Target::Graph(Lit::Area(area)))
            }
            () => (0..self.focus.moments.len()).find_map(of_plot),
        }
        // The areas may have changed since the last frame was drawn.
        .filter(|target| {
            !matches!(target, Target::Graph(_))
                || self.shown.sectors.len() == self.study().areas.len()
        })
    }

    fn in_overview(&self, at: Vec2) -> Option<Target> {
        let (board, roster) = (self.lens.board(self.window), &self.roster);
        let (cell, viewport) = (board.cell(at), board.viewport);
        let is_before = [COLUMNS, ROWS].map(|axis| at[axis] < viewport.min[axis]);
        match (self.settings.show.overview, is_before) {
            (Overview::List, _) => {
                let one = roster
                    .at(cell[ROWS] * self.extent.size[COLUMNS] + cell[COLUMNS])
                    .filter(|_| self.extent.contains(cell))?;
                let Card { rect, tab, tick, .. } = Card::new(&board, cell, self.scale);
                let across = (at.x - rect.min.x) / rect.width();
                let card = Target::Card {
                    one,
                    rect,
                    edge: (!(0.12..0.88).contains(&across)).then_some(across > 0.5),
                    is_tab: tab.contains(at),
                };
                Some(if tick.grown(tick.size() / 3.0).contains(at) {
                    Target::Tick(one)
                } else {
                    card
                })
            }
            (Overview::Grid, [false, true]) => roster.at(cell[COLUMNS]).map(Target::Name),
            (_, [true, false]) => roster.at(cell[ROWS]).map(Target::Name),
            (Overview::Grid, _) => {
                Some(Target::Pair([roster.at(cell[COLUMNS])?, roster.at(cell[ROWS])?]))
                    .filter(|_| viewport.contains(at))
            }
            (Overview::Sequences, [_, true]) => (0..roster.patterns().len())
                .find(|&number| {
                    stack::pattern_line(self.plan.overview, number, self.scale).contains(at)
                })
                .map(Target::Pattern),
            (Overview::Sequences, _) => Some(
                roster
                    .at(cell[ROWS])
                    .filter(|_| viewport.contains(at))
                    .map_or(Target::Axis, |one| {
                        Target::Stripe(one, stack::timeline(&board, roster).time(at.x))
                    }),
            ),
        }
    }

    pub(super) fn pick_at(&self, at: Vec2) -> Pick {
        let (target, comparison, study) = (self.target(at), &self.roster.comparison, self.study());
        let name = |one: usize| &*study.scanpaths[one].name;
        let similarity = |a: usize, b: usize| format!("{:.3}", comparison.similarity(a, b));
        let card = |one: usize| {
            let graph = &comparison.graphs[one];
            let mut rows = vec![
                figure("Dwell time", study.length(graph.total_dwell()), ""),
                figure("Transitions", compact(graph.total_transitions()), ""),
            ];
            rows.extend((one != self.roster.selected).then(|| {
                figure(
                    &format!("Similarity to {}", name(self.roster.selected)),
                    similarity(one, self.roster.selected),
                    "",
                )
            }));
            rows.extend(comparison.groups.tag(one).map(TooltipRow::Heading));
            Some(Tooltip { title: name(one).into(), rows })
        };
        let visit = |one: usize, time: f64| {
            let dwell = study.scanpaths[one].dwell_at(time)?;
            let rows = vec![figure(
                name(one),
                study.length(dwell.end - dwell.start),
                &format!("from {}", study.length(dwell.start)),
            )];
            Some(Tooltip { title: study.areas[usize::from(dwell.area)].name.to_string(), rows })
        };
        let (cursor, hint, tooltip) = match (&self.drag, target) {
            (Some(Drag::Carry(_)), _) => (
                Cursor::Grabbing,
                "Drop it on another for their diff, or between two to move it there.",
                None,
            ),
            (Some(_), _) => (Cursor::Grabbing, "", None),
            (_, None)
                if self.plan.graph.contains(at)
                    && self.settings.show.overview != Overview::Grid =>
            {
                (
                    Cursor::Arrow,
                    "Shift+drag lifts this graph as a sheet, to lay over the next.",
                    None,
                )
            }
            (_, None) => return Pick::default(),
            (_, Some(Target::Card { one, .. })) => (
                Cursor::Hand,
                "Click to enlarge. Drag onto another, or Ctrl+click, for their diff.",
                card(one),
            ),
            (_, Some(Target::Tick(_))) => (
                Cursor::Hand,
                "Mark two or more, and the grid and the sequences show only those.",
                None,
            ),
            (_, Some(Target::Name(one))) => (
                Cursor::Hand,
                "Click to enlarge. Ctrl+click for the diff with the selected one.",
                card(one),
            ),
            (_, Some(Target::Pair([column, row]))) => {
                let tooltip = Tooltip {
                    title: format!("{} and {}", name(row), name(column)),
                    rows: vec![figure("Similarity", similarity(row, column), "")],
                };
                (
                    Cursor::Hand,
                    "Click to enlarge, scroll to zoom. Shift+drag lifts cells as a sheet.",
                    Some(tooltip),
                )
            }
            (_, Some(Target::Stripe(one, time))) => (
                Cursor::Hand,
                "Click to enlarge. Ctrl+click for the diff with the selected one.",
                visit(one, time),
            ),
            (_, Some(Target::Pattern(_))) => (Cursor::Hand, "Click to mark this sequence.", None),
            (_, Some(Target::Axis)) => (
                Cursor::Crosshair,
                "Drag to add a range of time. Click a range to remove it.",
                None,
            ),
            (_, Some(Target::Graph(lit))) => (Cursor::Arrow, "", Some(self.tooltip_of(lit))),
            (_, Some(Target::Play(_))) => {
                (Cursor::Hand, "Play the slider, or stop it (Space).", None)
            }
            (_, Some(Target::Slider(plot, time))) => {
                let hint = match self.settings.show.sliders.mode {
                    Slider::Time => {
                        "Drag a handle, or drag to add a range. Click a range to remove it."
                    }
                    Slider::Transition => "Drag to pick a transition. The arrow keys step.",
                };
                (
                    Cursor::Crosshair,
                    hint,
                    self.focus
                        .subjects
                        .get(plot)
                        .filter(|subject| subject.members.len() == 1)
                        .and_then(|subject| visit(subject.members[0], time)),
                )
            }
        };
        Pick { cursor, hint, tooltip }
    }

    fn tooltip_of(&self, lit: Lit) -> Tooltip {
        let (study, sides) = (self.study(), self.focus.subjects.iter().zip(&self.graphs));
        match lit {
            Lit::Area(area) => {
                let share = |dwell: f64, total: f64| {
                    format!("{:.0}% of the time", 100.0 * dwell / total.max(f64::MIN_POSITIVE))
                };
                let rows = sides.map(|(subject, graph)| {
                    figure(
                        &subject.name,
                        study.length(graph.dwell[usize::from(area)]),
                        &share(graph.dwell[usize::from(area)], graph.total_dwell()),
                    )
                });
                Tooltip {
                    title: study.areas[usize::from(area)].name.to_string(),
                    rows: rows.collect(),
                }
            }
            Lit::Route(route) => {
                let mut rows: Vec<_> = sides
                    .map(|(subject, graph)| {
                        figure(
                            &subject.name,
                            compact(graph.count(route)),
                            if graph.count(route) == 1.0 { "transition" } else { "transitions" },
                        )
                    })
                    .collect();
                if let [inner, outer] = &self.graphs[..] {
                    let lead = inner.count(route) - outer.count(route);
                    let (side, color) = if lead > 0.0 { (0, "Blue") } else { (1, "Red") };
                    rows.push(TooltipRow::Heading(if lead == 0.0 {
                        "Grey: both as often".into()
                    } else {
                        format!(
                            "{color}: {} has {} more",
                            self.focus.subjects[side].name,
                            compact(lead.abs())
                        )
                    }));
                }
                Tooltip { title: study.route(route[0], route[1]), rows }
            }
        }
    }
}
