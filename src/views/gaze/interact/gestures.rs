//! From gestures to actions.

use glam::Vec2;

use super::scarf::Timeline;
use super::settings::{Action, Order, Overview, Ranges, Sectors, Show, Slider, Sliders};
use super::targets::Target;
use super::{Gaze, stack};
use crate::scene::{Gesture, Key, Lens, Pace, Phase, Window};

/// In points: how near a press must be to take a handle.
const HANDLE_REACH: f32 = 10.0;

#[derive(Clone)]
pub enum Drag {
    Pan(Window),
    /// A scanpath's card.
    Carry(usize),
    Slide(Box<Slide>),
}

#[derive(Clone)]
pub struct Slide {
    line: Timeline,
    plot: usize,
    /// The ranges that stay, and the one that moves, with which of its ends follow the pointer.
    others: Ranges,
    range: [f64; 2],
    follows: [bool; 2],
    before: Action,
}

impl Gaze {
    pub(super) fn answer(&mut self, gesture: Gesture) -> Option<(Action, Pace)> {
        let (lens, target) = (self.lens, self.cameras.map(|camera| camera.target()));
        let look = |window| Action::Look(Lens::written(window));
        let action = match gesture {
            Gesture::Zoom { at, factor, .. }
                if at.is_none_or(|at| self.plan.overview.contains(at)) =>
            {
                look(lens.zoomed(target, at, factor))
            }
            Gesture::Zoom { .. } => return None,
            Gesture::Step(direction)
                if direction.x != 0.0 && self.settings.show.sliders.mode == Slider::Transition =>
            {
                let (number, _) = self.playhead.moment?;
                let moments = &self.focus.moments[self.playhead.plot];
                let later = moments[number..]
                    .iter()
                    .find(|moment| moment.time > moments[number].time + 1e-3);
                let earlier = moments[..number]
                    .iter()
                    .rfind(|moment| moment.time < moments[number].time - 1e-3);
                self.slid(
                    self.playhead.plot,
                    if direction.x > 0.0 { later } else { earlier }?.time,
                    None,
                )
            }
            Gesture::Step(direction) => {
                look(lens.panned(target, -direction * lens.viewport.size() / 5.0))
            }
            Gesture::Click { at, beside } => self.click(self.target(at)?, at, beside)?,
            Gesture::Key(Key::Home) => Action::Look(None),
            Gesture::Key(key) => self.key(key)?,
            Gesture::Drag { from, to, phase } => return self.drag(from, to, phase),
        };
        Some((action, Pace::Eased))
    }

    fn showing(&self, change: impl FnOnce(&mut Show)) -> Action {
        let mut show = self.settings.show.clone();
        change(&mut show);
        Action::Set(Box::new((self.settings.count.clone(), show)))
    }

    fn name(&self, one: usize) -> &str {
        &self.study().scanpaths[one].name
    }

    fn key(&self, key: Key) -> Option<Action> {
        let show = &self.settings.show;
        Some(match key {
            Key::Escape if show.diff.is_some() => {
                self.showing(|show| show.focus(self.name(self.roster.selected), None))
            }
            Key::Escape => {
                Action::Slide(Sliders { mode: show.sliders.mode, ..Sliders::default() }, Vec::new())
            }
            Key::Character(' ') => self.playing(self.playhead.plot),
            Key::Character('g') => self.showing(|show| {
                show.turn_to(match show.overview {
                    Overview::List => Overview::Grid,
                    Overview::Grid => Overview::Sequences,
                    Overview::Sequences => Overview::List,
                })
            }),
            Key::Character('e') => self.showing(|show| {
                show.sectors =
                    if show.sectors == Sectors::Equal { Sectors::Dwell } else { Sectors::Equal }
            }),
            Key::Character('c') => self.showing(|show| {
                (show.order, show.arranged) = (
                    Some(if show.order() == Order::Cluster { Order::Name } else { Order::Cluster }),
                    Vec::new(),
                )
            }),
            Key::Character('r') => self.showing(|show| {
                show.sliders.mode = if show.sliders.mode == Slider::Time {
                    Slider::Transition
                } else {
                    Slider::Time
                }
            }),
            Key::Character('x') => {
                self.showing(|show| show.toggle_mark(self.name(self.roster.selected)))
            }
            Key::Character(step @ ('[' | ']')) => {
                let place = self.roster.place_of(self.roster.selected).unwrap_or(0)
                    + if step == '[' { -1 } else { 1 };
                let next = self.roster.at(place.rem_euclid(self.roster.members.len() as i64))?;
                self.showing(|show| show.focus(self.name(next), None))
            }
            _ => return None,
        })
    }

    /// Stopping leaves the slider where it has come to.
    fn playing(&self, plot: usize) -> Action {
        let (sliders, playhead) = (&self.settings.show.sliders, &self.playhead);
        if sliders.playing && plot == playhead.plot {
            return self.slid(
                plot,
                playhead.time.unwrap_or(0.0),
                Some(playhead.spans[plot].clone()).filter(|_| sliders.mode == Slider::Time),
            );
        }
        Action::Slide(
            Sliders { playing: true, plot, at: sliders.at.or(Some(0.0)), ..sliders.clone() },
            self.settings.count.ranges.clone(),
        )
    }

    /// A plot's slider at a time, with new spans if given.
    fn slid(&self, plot: usize, time: f64, spans: Option<Ranges>) -> Action {
        let (unit, mut shared) = (self.study().unit(), self.settings.count.ranges.clone());
        let mut sliders = Sliders {
            at: Some((time * 1e3).ceil() / 1e3 / unit),
            plot,
            playing: false,
            ..self.settings.show.sliders.clone()
        };
        if let Some(spans) = spans {
            let ranges = spans
                .into_iter()
                .map(|span| span.map(|time| time.round() / unit))
                .filter(|[start, end]| start < end)
                .collect();
            *if self.focus.is_own(plot) { &mut sliders.ranges[plot] } else { &mut shared } = ranges;
        }
        Action::Slide(sliders, shared)
    }

    /// The timeline of a slider or of the sequences' axis, and the plot whose ranges it sets.
    fn timeline(&self, target: Target) -> Option<(Timeline, usize)> {
        match target {
            Target::Slider(plot, _) => {
                Some((Timeline::of_plot(&self.plan, plot, &self.focus), plot))
            }
            Target::Axis => Some((
                stack::timeline(&self.lens.board(self.window), &self.roster),
                self.focus.moments.len() - 1,
            )),
            _ => None,
        }
    }

    fn click(&self, target: Target, at: Vec2, beside: bool) -> Option<Action> {
        if let Some((line, plot)) = self.timeline(target) {
            let time = line.time(at.x);
            let kept = self.playhead.spans[plot]
                .iter()
                .copied()
                .filter(|[start, end]| !(start..end).contains(&&time))
                .collect();
            return Some(self.slid(
                plot,
                time,
                Some(kept).filter(|_| self.settings.show.sliders.mode == Slider::Time),
            ));
        }
        Some(match (target, target.scanpath()) {
            (Target::Tick(one), _) => self.showing(|show| show.toggle_mark(self.name(one))),
            (Target::Pair([column, row]), _) => self.showing(|show| {
                show.focus(self.name(row), (row != column).then(|| self.name(column)))
            }),
            (Target::Pattern(number), _) => self.showing(|show| show.pattern = number),
            (Target::Play(plot), _) => self.playing(plot),
            (_, Some(one)) if beside && one != self.roster.selected => self
                .showing(|show| show.focus(self.name(one), Some(self.name(self.roster.selected)))),
            (_, one) => {
                let name = self.name(one?);
                self.showing(|show| show.focus(name, None))
            }
        })
    }

    fn begin_drag(&self, from: Vec2) -> Option<Drag> {
        let target = self.target(from);
        let Some((line, plot)) = target.and_then(|target| self.timeline(target)) else {
            return match target {
                Some(Target::Card { one, is_tab, .. })
                    if is_tab || self.settings.show.window.is_none() =>
                {
                    Some(Drag::Carry(one))
                }
                _ => self.plan.overview.contains(from).then_some(Drag::Pan(self.window)),
            };
        };
        let (time, mut others) = (line.time(from.x), self.playhead.spans[plot].clone());
        let near = |range: &[f64; 2]| {
            range.map(|end| {
                (line.x(end.min(line.period.end).max(line.period.start)) - from.x).abs()
                    < HANDLE_REACH * self.scale
            })
        };
        let whole = Some([0.0, line.period.end]).filter(|whole| {
            others.is_empty() && target != Some(Target::Axis) && near(whole).contains(&true)
        });
        let held = others
            .iter()
            .position(|range| near(range).contains(&true) || (range[0]..range[1]).contains(&time))
            .map(|at| others.remove(at))
            .or(whole);
        let (range, follows) = match held.map(|range| (range, near(&range))) {
            Some((range, [_, true])) => ([range[0], time], [false, true]),
            Some((range, [true, _])) => ([time, range[1]], [true, false]),
            Some((range, _)) => (range, [true; 2]),
            None => ([time; 2], [false, true]),
        };
        let before =
            Action::Slide(self.settings.show.sliders.clone(), self.settings.count.ranges.clone());
        Some(Drag::Slide(Box::new(Slide { line, plot, others, range, follows, before })))
    }

    fn drag(&mut self, from: Vec2, to: Vec2, phase: Phase) -> Option<(Action, Pace)> {
        let drag = if phase == Phase::Start { self.begin_drag(from) } else { self.drag.take() }?;
        self.drag = phase.is_held().then(|| drag.clone());
        match (drag, phase) {
            (Drag::Pan(start), _) => {
                let (window, pace) = self.lens.dragged(start, to - from, phase);
                Some((Action::Look(Lens::written(window)), pace))
            }
            (Drag::Carry(carried), Phase::End(_)) => {
                let Target::Card { one, edge, .. } =
                    self.target(to).filter(|target| target.scanpath() != Some(carried))?
                else {
                    return None;
                };
                let mut order: Vec<usize> = self
                    .roster
                    .members
                    .iter()
                    .copied()
                    .filter(|&member| member != carried)
                    .collect();
                let place = order.iter().position(|&member| member == one)?;
                let action = self.showing(|show| match edge {
                    None => show.focus(self.name(carried), Some(self.name(one))),
                    Some(is_after) => {
                        order.insert(place + usize::from(is_after), carried);
                        show.arranged =
                            order.into_iter().map(|one| self.name(one).into()).collect();
                    }
                });
                Some((action, Pace::Eased))
            }
            (Drag::Carry(_), _) => None,
            (Drag::Slide(slide), Phase::Cancel) => Some((slide.before, Pace::Eased)),
            (Drag::Slide(slide), _) => {
                let Slide { line, plot, mut others, range, follows, .. } = *slide;
                let (moved, last) = (
                    line.time(to.x) - line.time(from.x),
                    line.period.end.min(self.roster.comparison.longest),
                );
                let [a, b] = [0, 1].map(|end| {
                    (range[end] + if follows[end] { moved } else { 0.0 }).min(last).max(0.0)
                });
                others.extend((a.min(b) > 0.0 || a.max(b) < last).then_some([a.min(b), a.max(b)]));
                let picks_one = self.settings.show.sliders.mode == Slider::Transition
                    && !self.plan.overview.contains(from);
                Some((
                    self.slid(
                        plot,
                        if picks_one {
                            line.time(to.x).max(0.0)
                        } else if follows[1] {
                            b
                        } else {
                            a
                        },
                        Some(others).filter(|_| !picks_one),
                    ),
                    Pace::Direct,
                ))
            }
        }
    }
}
