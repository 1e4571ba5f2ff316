//! Scarf plots: the areas in order of time. Under each, its slider.

use glam::{Vec2, vec2};

use super::brush::Brush;
use super::colors;
use super::focus::{Focus, Playhead};
use super::graph::Graph;
use super::plan::Plan;
use super::settings::Slider;
use super::study::Scanpath;
use crate::scene::{Align, Color, Interval, Mark, Panel, Rect, Weight};
use crate::wording::{compact, counted};

/// A longer gap than a saccade or a blink stays empty.
const LONGEST_GAP_MS: f64 = 500.0;

/// From times to pixels.
#[derive(Clone, Copy)]
pub struct Timeline {
    pub rect: Rect,
    pub period: Interval,
}

impl Timeline {
    pub fn of_plot(plan: &Plan, plot: usize, focus: &Focus) -> Self {
        Self { rect: plan.scarf(plot), period: Interval { start: 0.0, end: focus.length } }
    }

    pub fn x(self, time: f64) -> f32 {
        self.rect.min.x + self.period.fraction_of(time).clamp(-0.1, 1.1) as f32 * self.rect.width()
    }

    pub fn time(self, x: f32) -> f64 {
        self.period.at(((x - self.rect.min.x) / self.rect.width().max(1.0)).into())
    }

    pub fn part(self, [start, end]: [f64; 2]) -> Rect {
        Rect::new(self.x(start).round(), self.rect.min.y, self.x(end).round(), self.rect.max.y)
            .intersection(self.rect)
    }

    /// Dwells that are narrower than a pixel are passed over in leaps, so the cost follows the width.
    pub fn draw_stripe(self, brush: &Brush, path: &Scanpath, marks: &mut Vec<Mark>) {
        let (dwells, pixel) =
            (&path.dwells, self.period.length() / f64::from(self.rect.width().max(1.0)));
        let current =
            |time: f64| dwells.partition_point(|dwell| dwell.start <= time).saturating_sub(1);
        let mut at = current(self.period.start);
        while let Some(dwell) = dwells.get(at).filter(|dwell| dwell.start < self.period.end) {
            at = current(dwell.start + pixel).max(at + 1);
            let next = dwells
                .get(at)
                .map(|next| next.start)
                .filter(|next| next - dwell.end < LONGEST_GAP_MS.max(pixel));
            let part = self.part([dwell.start, next.unwrap_or(dwell.end)]);
            marks.extend(
                (part.width() > 0.0).then(|| Mark::rect(part, brush.area_color(dwell.area))),
            );
        }
    }

    /// Pales all but the spans, if there are any.
    pub fn draw_veil(self, spans: &[[f64; 2]], veil: Color, marks: &mut Vec<Mark>) {
        let ends: Vec<f64> = [f64::MIN]
            .into_iter()
            .chain(spans.iter().flatten().copied())
            .chain([f64::MAX])
            .collect();
        let between = ends.as_chunks().0.iter().filter(|_| !spans.is_empty());
        marks.extend(
            between
                .map(|gap| self.part(*gap))
                .filter(|part| part.width() > 0.0)
                .map(|part| Mark::rect(part, veil)),
        );
    }

    pub fn draw_axis(self, brush: &Brush, y: f32, marks: &mut Vec<Mark>) {
        let (study, s) = (brush.study(), brush.frame.scale);
        let least = self.period.length() * f64::from(80.0 * s / self.rect.width().max(1.0));
        let (size, unit) = match least {
            _ if !study.recordings.has_times => (1.0, ""),
            86_400_000.0.. => (86_400_000.0, " days"),
            3_600_000.0.. => (3_600_000.0, " h"),
            60_000.0.. => (60_000.0, " min"),
            _ => (1e3, " s"),
        };
        let power = 10_f64.powf((least / size).log10().floor());
        let step = (size
            * [1.0, 2.0, 5.0, 10.0]
                .map(|digit| digit * power)
                .into_iter()
                .find(|step| step * size >= least)
                .unwrap_or(power))
        .max(1.0);
        let times = (0..200)
            .map(|tick| ((self.period.start / step).ceil().max(0.0) + f64::from(tick)) * step)
            .take_while(|time| *time <= self.period.end);
        let mut labels = Vec::new();
        for time in times {
            let x = self.x(time).round();
            marks.push(Mark::rect(
                Rect::new(x, y, x + s.max(1.0), y + 4.0 * s),
                brush.frame.theme.muted_ink,
            ));
            let text = format!("{}{unit}", crate::wording::exact(time / size));
            labels.push(
                brush
                    .text(
                        &text,
                        vec2(x, y + 13.0 * s),
                        Align::Centre,
                        11.5,
                        Weight::Regular,
                        76.0 * s,
                    )
                    .into(),
            );
        }
        marks.extend(labels);
    }
}

pub struct Scarves<'a> {
    pub plan: &'a Plan,
    pub focus: &'a Focus,
    pub playhead: &'a Playhead,
    pub graphs: &'a [Graph],
    pub mode: Slider,
    pub is_playing: bool,
}

impl Scarves<'_> {
    pub fn draw(&self, brush: &Brush, marks: &mut Vec<Mark>) {
        let (theme, plots) = (brush.frame.theme, self.focus.moments.len());
        for plot in 0..plots {
            let line = Timeline::of_plot(self.plan, plot, self.focus);
            marks.push(Mark::rect(line.rect, theme.wash));
            match self.focus.subjects.get(plot) {
                Some(subject) => {
                    // A group's members lie one above the other, as many as have room.
                    let rows =
                        subject.members.len().min((line.rect.height() / 2.0).max(1.0) as usize);
                    for row in 0..rows {
                        let y = |row: usize| {
                            (line.rect.min.y + line.rect.height() * row as f32 / rows as f32)
                                .round()
                        };
                        let rect = Rect::new(line.rect.min.x, y(row), line.rect.max.x, y(row + 1));
                        Timeline { rect, ..line }.draw_stripe(
                            brush,
                            &brush.study().scanpaths
                                [subject.members[row * subject.members.len() / rows]],
                            marks,
                        );
                    }
                }
                None => self.draw_union(brush, line, marks),
            }
            line.draw_veil(&self.playhead.spans[plot], theme.paper.faded(0.72), marks);
            self.draw_slider(brush, line, plot, marks);
            self.draw_heading(brush, line.rect, plot, marks);
        }
        Timeline::of_plot(self.plan, plots - 1, self.focus).draw_axis(
            brush,
            self.plan.slider(plots - 1).max.y,
            marks,
        );
    }

    /// The grey changes at each transition of either side.
    fn draw_union(&self, brush: &Brush, line: Timeline, marks: &mut Vec<Mark>) {
        let (theme, moments) = (brush.frame.theme, &self.focus.moments[2]);
        let (mut start, mut is_dark) = (0.0, false);
        while start < line.period.end {
            let later = moments
                .partition_point(|moment| moment.time <= line.time(line.x(start) + 1.0).max(start));
            let end = moments.get(later).map_or(line.period.end, |moment| moment.time);
            marks.push(Mark::rect(
                line.part([start, end]),
                if is_dark { theme.muted_ink } else { theme.rule },
            ));
            (start, is_dark) = (end, !is_dark);
        }
    }

    fn draw_slider(&self, brush: &Brush, line: Timeline, plot: usize, marks: &mut Vec<Mark>) {
        let (theme, s, playhead) = (brush.frame.theme, brush.frame.scale, self.playhead);
        let y = line.rect.max.y.midpoint(self.plan.slider(plot).max.y);
        let track = |span: [f64; 2], color| {
            Mark::rounded(
                Rect::new(line.part(span).min.x, y - 1.5 * s, line.part(span).max.x, y + 1.5 * s),
                1.5 * s,
                color,
            )
        };
        let handle = |time: f64, fill| {
            Mark::Panel(Panel {
                rect: Rect::centred(
                    vec2(line.x(time.min(line.period.end).max(0.0)), y),
                    Vec2::splat(12.0 * s),
                ),
                radius: 6.0 * s,
                blur: 0.0,
                fill,
                border: theme.ink,
                border_width: 1.5 * s,
            })
        };
        let (whole, is_current) = ([[0.0, line.period.end]], plot == playhead.plot);
        if let Some(x) = playhead.time.filter(|_| is_current).map(|time| line.x(time)) {
            marks
                .push(Mark::rect(Rect::new(x - s, line.rect.min.y - 3.0 * s, x + s, y), theme.ink));
        }
        marks.push(track(whole[0], theme.rule));
        match self.mode {
            Slider::Time => {
                for span in
                    if playhead.spans[plot].is_empty() { &whole[..] } else { &playhead.spans[plot] }
                {
                    marks.extend([
                        track(*span, theme.ink),
                        handle(span[0], theme.card),
                        handle(span[1], theme.card),
                    ]);
                }
            }
            Slider::Transition => marks.push(
                playhead
                    .time
                    .filter(|_| is_current)
                    .map_or(handle(0.0, theme.card), |time| handle(time, theme.ink)),
            ),
        }
        let button = self.plan.play(plot);
        let inside = |points: [[f32; 2]; 4]| {
            Mark::fill(points.map(|at| button.min + Vec2::from(at) * button.size()), theme.ink)
        };
        marks.push(Mark::Panel(Panel {
            rect: button,
            radius: button.width() / 2.0,
            blur: 0.0,
            fill: theme.card,
            border: theme.rule,
            border_width: s,
        }));
        match self.is_playing && is_current {
            true => marks.extend(
                [0.35, 0.54]
                    .map(|x| inside([[x, 0.31], [x + 0.11, 0.31], [x + 0.11, 0.69], [x, 0.69]])),
            ),
            false => marks.push(inside([[0.38, 0.29], [0.72, 0.495], [0.72, 0.505], [0.38, 0.71]])),
        }
    }

    fn draw_heading(&self, brush: &Brush, stripe: Rect, plot: usize, marks: &mut Vec<Mark>) {
        let (study, theme, s) = (brush.study(), brush.frame.theme, brush.frame.scale);
        let (at, subject) =
            (stripe.min - Vec2::Y * 0.42 * stripe.height(), self.focus.subjects.get(plot));
        let points = (stripe.height() / s / 1.7).clamp(9.0, 13.5).floor();
        let mut name = brush.text(
            subject.map_or("Both", |subject| &subject.name),
            at,
            Align::Left,
            points,
            Weight::Bold,
            stripe.width() / 4.0,
        );
        name.color = if self.focus.is_own(plot) { colors::of_side(theme, plot) } else { theme.ink };
        let (mut at, mut about) = (
            at.with_x(name.rect.max.x + 10.0 * s),
            "The grey changes at each transition of either".to_owned(),
        );
        if let Some((subject, graph)) = subject.zip(self.graphs.get(plot)) {
            marks.push(Mark::rect(
                Rect::centred(at + Vec2::X * 9.0 * s, vec2(18.0, 9.0) * s),
                colors::of_dwell(theme, graph.total_dwell() / brush.comparison().most_dwell),
            ));
            at.x += 24.0 * s;
            let whose = match subject.members[..] {
                [_] => study
                    .stimulus
                    .as_ref()
                    .filter(|name| !name.is_empty())
                    .map_or(String::new(), |name| format!(" on {name}")),
                ref many => format!(", the mean of {}", counted(many.len() as u64, study.noun())),
            };
            let count = graph.total_transitions();
            about = format!(
                "{} and {} transition{}{whose}",
                study.length(graph.total_dwell()),
                compact(count),
                if count == 1.0 { "" } else { "s" }
            );
        }
        let picked =
            self.playhead.moment.filter(|_| plot == self.playhead.plot).map(|(number, moment)| {
                let text = format!(
                    "{} of {}: {} at {}",
                    number + 1,
                    self.focus.moments[plot].len(),
                    study.route(moment.route[0], moment.route[1]),
                    study.length(moment.time)
                );
                brush.text(
                    &text,
                    at.with_x(stripe.max.x),
                    Align::Right,
                    points,
                    Weight::Bold,
                    stripe.width() / 2.0,
                )
            });
        let room =
            picked.as_ref().map_or(stripe.max.x, |picked| picked.rect.min.x - 10.0 * s) - at.x;
        marks.extend(
            [name, brush.text(&about, at, Align::Left, points, Weight::Regular, room)]
                .into_iter()
                .chain(picked)
                .map(Mark::from),
        );
    }
}
