//! The words around the picture, and those beside the pointer.

use super::colors;
use super::course::Volume;
use super::fit::CHANCE;
use super::model::{Model, Step};
use super::river::River;
use crate::input::samples;
use crate::scene::{Caption, Color, Interval, LegendEntry, Rect, Theme, Tooltip, TooltipRow};
use crate::wording::grouped;

pub struct Subject<'a> {
    pub model: &'a Model,
    pub title: Option<&'a str>,
    pub period: Interval,
    pub river: Option<&'a River>,
    pub shows_power: bool,
    pub shows_threads: bool,
}

/// How much of the river is more than noise.
pub fn verdict(river: &River) -> String {
    format!(
        "{:.0}% of the powers are beyond chance, and chance alone would give {:.0}%.",
        100.0 * river.solid_share(),
        100.0 * CHANCE
    )
}

pub fn caption(subject: &Subject, theme: &Theme) -> Caption {
    let Subject { model, river, shows_power, .. } = *subject;
    let (posts, extent) = (&model.posts, model.posts.extent());
    let whole = river.filter(|river| river.is_whole);
    let detail = match (&model.obstacle, whole) {
        (Some(obstacle), _) => obstacle.clone(),
        (None, None) => "Fitting the model…".into(),
        (None, Some(river)) if shows_power => format!(
            "{} Each is fitted to {} bins of {}{}.",
            verdict(river),
            model.window,
            if model.bins.unit.to_string().starts_with(char::is_numeric) { "" } else { "one " },
            model.bins.unit
        ),
        (None, Some(river)) if river.could_be_noise() => {
            format!("Volume is shown, since {} V shows them.", verdict(river))
        }
        (None, Some(_)) => String::new(),
    };
    let bar =
        |top: f32, bottom: f32, color: Color| (Rect::new(0.0, top, 1.0, bottom).corners(), color);
    let entry = |swatch, term: &str, meaning: &str| LegendEntry {
        swatch,
        term: term.into(),
        meaning: meaning.into(),
    };
    let [green, orange] = [true, false].map(|is_cooperative| colors::fill(theme, is_cooperative));
    let mut legend = match shows_power {
        true => vec![
            entry(vec![bar(0.0, 1.0, green)], "Cooperative", "gains with a similar topic"),
            entry(vec![bar(0.0, 1.0, orange)], "Competitive", "gains alone"),
            entry(
                vec![
                    bar(0.0, 0.5, colors::pale(theme, green)),
                    bar(0.5, 1.0, colors::pale(theme, orange)),
                ],
                "Pale",
                "could be chance",
            ),
            entry(vec![bar(0.42, 0.58, theme.rule)], "Grey", "no power"),
        ],
        false => {
            let swatch = [0, 1].map(|topic| {
                bar(
                    0.5 * topic as f32,
                    0.5 + 0.5 * topic as f32,
                    colors::strip(theme, topic, Default::default()),
                )
            });
            vec![entry(swatch.into(), "Strip", "one topic; its thickness is its number of posts")]
        }
    };
    if shows_power && subject.shows_threads {
        let groups = posts.leaders.groups.iter().enumerate();
        legend.extend(groups.map(|(group, name)| {
            entry(
                vec![bar(0.36, 0.64, colors::group(theme, group))],
                name,
                if group + 1 == posts.leaders.groups.len() { "(each group’s part)" } else { "" },
            )
        }));
        let dots = [0.0, 0.4, 0.8]
            .map(|left| (Rect::new(left, 0.36, left + 0.18, 0.64).corners(), theme.ink));
        legend.push(entry(dots.into(), "Dots", "their attention moving"));
    }
    let usual = if shows_power {
        "How topics cooperate and compete for attention"
    } else {
        "Posts by topic"
    };
    let period = (subject.period.start as i64).clamp(extent.start, extent.end - 1)
        ..(subject.period.end as i64).clamp(extent.start + 1, extent.end);
    let bins = crate::analysis::Bins::new(
        &posts.records.axis,
        crate::analysis::Unit::for_span(&posts.records.ladder, subject.period.length()),
    );
    Caption {
        title: vec![(subject.title.unwrap_or(usual).into(), None)],
        name: bins.describe(&period),
        detail,
        ramps: Vec::new(),
        legend,
        source: samples::source_line(&posts.table.files),
        warnings: model.diagnostics.printed(&posts.table.files),
    }
}

pub fn figure(name: &str, value: String, remark: &str) -> TooltipRow {
    TooltipRow::Figure { side: None, name: name.into(), value, remark: remark.into() }
}

pub fn power_tooltip(model: &Model, step: &Step, topic: usize) -> Tooltip {
    let (fit, three) = (&step.fits[topic], |value: f64| format!("{value:.3}").replace('-', "−"));
    let mut rows = vec![
        TooltipRow::Heading(model.bins.describe(&step.period)),
        figure("Cooperation", three(fit.powers.cooperation), ""),
        figure("Competition", three(fit.powers.competition), ""),
        figure(
            "Power",
            three(fit.powers.net()),
            if fit.is_beyond_chance {
                "beyond chance"
            } else if fit.powers.net() == 0.0 {
                ""
            } else {
                "could be chance"
            },
        ),
    ];
    rows.extend(fit.quality.r2.map(|r2| figure("R² of the fit", format!("{r2:.2}"), "")));
    let parts = model.posts.leaders.groups.iter().zip(&fit.groups).flat_map(|(name, part)| {
        [(name, part.cooperation, "cooperation"), (name, part.competition, "competition")]
    });
    let parts: Vec<_> = parts
        .filter(|(_, value, _)| *value > 0.0)
        .map(|(name, value, kind)| figure(name, three(value), kind))
        .collect();
    rows.extend(
        (!parts.is_empty())
            .then(|| TooltipRow::Heading("The leaders’ parts".into()))
            .into_iter()
            .chain(parts),
    );
    Tooltip { title: model.posts.topics[topic].to_string(), rows }
}

pub fn volume_tooltip(
    model: &Model,
    volume: &Volume,
    time: f64,
    topic: Option<usize>,
) -> Option<Tooltip> {
    let bin = volume.bins.index(time as i64);
    let counts = volume.counts.get(usize::try_from(bin - volume.first).ok()?)?;
    let all: f64 = counts.iter().sum();
    let row = |topic: usize| {
        figure(
            &model.posts.topics[topic],
            grouped(counts[topic] as u64),
            &format!("{:.0}%", 100.0 * counts[topic] / all.max(1.0)),
        )
    };
    let rows = topic.map_or(0..counts.len(), |topic| topic..topic + 1).map(row).chain([figure(
        "All topics",
        grouped(all as u64),
        "",
    )]);
    Some(Tooltip { title: volume.bins.describe(&volume.bins.period(bin)), rows: rows.collect() })
}
