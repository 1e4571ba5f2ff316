//! One topic unfolded: its two powers as lines, and the balance between them filled in.

use glam::{Vec2, vec2};

use super::colors;
use super::plot::Plot;
use super::river::River;
use super::strips::runs;
use crate::scene::{Align, Frame, Mark, Rect, Ribbon, Weight, round_up};
use crate::wording::compact;

pub fn draw(
    frame: &Frame,
    plot: &Plot,
    river: &River,
    topic: usize,
    name: &str,
    marks: &mut Vec<Mark>,
) {
    let (theme, s, course) = (frame.theme, frame.scale, &river.course);
    let area = Rect::new(
        plot.chart.min.x,
        plot.chart.min.y + 34.0 * s,
        plot.chart.max.x,
        plot.chart.max.y - 6.0 * s,
    );
    if area.height() < 20.0 * s {
        return;
    }
    let fits = || river.steps.iter().map(|step| &step.fits[topic]);
    let powers: Vec<[f32; 2]> =
        fits().map(|fit| [fit.powers.cooperation as f32, fit.powers.competition as f32]).collect();
    let top = round_up(powers.as_flattened().iter().copied().fold(0.01, f32::max).into());
    let rung = |x: f32| {
        let (time, ([a, b], way)) = (plot.time(x), course.between(plot.time(x)));
        let y = |side: usize| {
            area.max.y
                - (powers[a][side] + (powers[b][side] - powers[a][side]) * way) / top as f32
                    * area.height()
        };
        course.span.contains(&time).then(|| {
            (
                [0, 1].map(|side| vec2(x, y(side))),
                (y(0) < y(1), river.steps[course.nearest(time)].fits[topic].is_beyond_chance),
            )
        })
    };
    let (rungs, kinds): (Vec<[Vec2; 2]>, Vec<_>) =
        plot.samples(s).into_iter().filter_map(rung).unzip();
    marks.extend(
        [area.min.y, area.max.y].map(|y| {
            Mark::line([vec2(area.min.x, y), vec2(area.max.x, y)], s.max(1.0), theme.wash)
        }),
    );
    for run in runs(&kinds).filter(|run| run.start + 1 < rungs.len()) {
        let (is_cooperative, is_solid) = kinds[run.start];
        let fill = colors::fill(theme, is_cooperative);
        marks.push(Mark::Ribbon(Ribbon {
            is_thread: false,
            rungs: rungs[run.start..(run.end + 1).min(rungs.len())].to_vec(),
            color: if is_solid { fill } else { colors::pale(theme, fill) },
        }));
    }
    for side in [1, 0].into_iter().filter(|_| rungs.len() > 1) {
        marks.push(Mark::line(
            rungs.iter().map(|rung| rung[side]).collect::<Vec<_>>(),
            2.0 * s,
            colors::ink(theme, side == 0),
        ));
    }
    let (font, mut at) = (frame.font(14.0, Weight::Bold), area.min - Vec2::Y * 14.0 * s);
    let scale = format!("from 0 to {}", compact(top));
    for (text, color) in [
        (name, theme.ink),
        ("cooperation", colors::ink(theme, true)),
        ("competition", colors::ink(theme, false)),
        (&scale, theme.muted_ink),
    ] {
        let label = frame.label(
            frame.fitted(text, font, (area.max.x - at.x).min(area.width() / 3.0)),
            at,
            Align::Left,
            font,
            color,
        );
        at.x = label.rect.max.x + 16.0 * s;
        marks.push(label.into());
    }
}
