//! What surrounds the river: the volume curve above it, the time axis, and the two parts' names.

use glam::{Vec2, vec2};

use super::colors;
use super::course::Volume;
use super::model::Model;
use super::plot::Plot;
use super::strips::Scaled;
use crate::analysis::{Bins, Unit};
use crate::scene::{Align, Frame, Label, Mark, Rect, Ribbon, Weight, round_up};
use crate::views::calendar_axis::{CalendarAxis, Tick};
use crate::wording::compact;

pub fn axis(
    frame: &Frame,
    model: &Model,
    plot: &Plot,
    grid: &mut Vec<Mark>,
    marks: &mut Vec<Mark>,
) {
    let (theme, s, records) = (frame.theme, frame.scale, &model.posts.records);
    let bins = Bins::new(&records.axis, Unit::for_span(&records.ladder, plot.period.length()));
    let (font, foot) = (frame.font(13.0, Weight::Regular), plot.axis.min.y);

    marks.push(Mark::line([plot.axis.min, vec2(plot.axis.max.x, foot)], s.max(1.0), theme.rule));
    let visible = bins.covering(&(plot.period.start as i64..plot.period.end as i64 + 1));
    let mut axis = CalendarAxis::default();
    axis.label_bins(&bins, visible.take(200), |Tick { index, in_full, previous }| {
        let x = plot.x(bins.start(index) as f64).round();

        let label = frame.label(
            bins.label(bins.start(index), in_full),
            vec2(x + 5.0 * s, foot + 13.0 * s),
            Align::Left,
            font,
            theme.muted_ink,
        );
        if x < plot.axis.min.x - 0.5 || x > plot.axis.max.x {
            return None;
        }
        grid.push(Mark::line(
            [vec2(x, plot.volume.max.y), vec2(x, foot + 9.0 * s)],
            s.max(1.0),
            theme.wash,
        ));
        let is_clear = previous.is_none_or(|previous| previous.max.x + 12.0 * s < x);
        (is_clear && label.rect.max.x <= plot.axis.max.x).then_some(label)
    });
    axis.draw(marks);
}

/// All posts with a topic, and within them those of the topic that is lit.
pub fn volume(
    frame: &Frame,
    model: &Model,
    volume: &Volume,
    plot: &Plot,
    lit: Option<usize>,
    marks: &mut Vec<Mark>,
) {
    let (theme, s, course) = (frame.theme, frame.scale, &volume.course);
    let area = Rect {
        min: plot.volume.min + Vec2::Y * (20.0 * s).min(plot.volume.height()),
        ..plot.volume
    };
    let top = round_up(
        course
            .sections
            .iter()
            .map(|sections| {
                sections.iter().map(|section| f64::from(section.thickness())).sum::<f64>()
            })
            .fold(1.0, f64::max)
            * (1.0 - 1e-6),
    );
    let all = 0..model.posts.topics.len();
    for (topics, fill, ink) in [(all, theme.wash, theme.muted_ink)]
        .into_iter()
        .chain(lit.map(|topic| (topic..topic + 1, theme.rule, theme.ink)))
    {
        let rung = |x: f32| {
            let time = plot.time(x);
            let count: f32 =
                topics.clone().map(course.at(time)).map(|section| section.thickness()).sum();
            course.span.contains(&time).then(|| {
                [
                    vec2(x, area.max.y - (count / top as f32).min(1.05) * area.height()),
                    vec2(x, area.max.y),
                ]
            })
        };
        let rungs: Vec<[Vec2; 2]> = plot.samples(s).into_iter().filter_map(rung).collect();
        let line = Mark::line(rungs.iter().map(|rung| rung[0]).collect::<Vec<_>>(), 1.3 * s, ink);
        marks.extend(
            (rungs.len() > 1)
                .then_some([Mark::Ribbon(Ribbon::new(rungs, fill)), line])
                .into_iter()
                .flatten(),
        );
    }
    let font = frame.font(13.0, Weight::Regular);
    let of_topic =
        lit.map_or(String::new(), |topic| format!("; darker: {}", model.posts.topics[topic]));
    let text = frame.fitted(
        &format!(
            "{} posts {}, counted once for each topic{of_topic}",
            compact(top),
            volume.bins.unit.per()
        ),
        font,
        area.width(),
    );
    marks.push(Mark::line([area.min, area.min.with_x(area.max.x)], s.max(1.0), theme.wash));
    marks.push(
        frame.label(text, area.min - Vec2::Y * 10.0 * s, Align::Left, font, theme.muted_ink).into(),
    );
}

/// The names of the two parts, and a bar that gives the scale. Gives the places that they take.
pub fn parts(
    frame: &Frame,
    scaled: &Scaled,
    area: Rect,
    opacity: f32,
    marks: &mut Vec<Mark>,
) -> Vec<Rect> {
    let (theme, s, whole) = (frame.theme, frame.scale, scaled.reach[0] + scaled.reach[1]);
    if area.height() < 90.0 * s || area.width() < 300.0 * s {
        return Vec::new();
    }
    let name = |text: &str, y: f32, is_cooperative| {
        frame.label(
            text,
            vec2(area.min.x, y),
            Align::Left,
            frame.font(15.0, Weight::Bold),
            colors::ink(theme, is_cooperative).faded(opacity),
        )
    };
    let power = round_up(f64::from(whole) / 22.0);
    let bar = Rect::new(
        area.max.x - 5.0 * s,
        area.max.y - 8.0 * s - power as f32 / whole * area.height(),
        area.max.x,
        area.max.y - 8.0 * s,
    );
    let text = format!("power {}", compact(power));
    let labels: [Label; 3] = [
        name("↑ Cooperative", area.min.y + 16.0 * s, true),
        name("↓ Competitive", area.max.y - 16.0 * s, false),
        frame.label(
            text,
            vec2(bar.min.x - 6.0 * s, bar.max.y - 8.0 * s),
            Align::Right,
            frame.font(12.5, Weight::Regular),
            theme.muted_ink.faded(opacity),
        ),
    ];
    let taken = labels.iter().map(|label| label.rect).collect();
    marks.extend(
        [Mark::rect(bar, theme.muted_ink.faded(opacity))].into_iter().chain(labels.map(Mark::from)),
    );
    taken
}
