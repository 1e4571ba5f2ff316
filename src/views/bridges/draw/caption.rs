//! The title, the subtitle and the legend of a picture of bridges.

use glam::Vec2;

use crate::input::samples;
use crate::scene::{Caption, LegendEntry, Rect, Theme};
use crate::views::bridges::layout::river::Moment;
use crate::views::bridges::layout::timeline::whole;
use crate::views::bridges::model::Model;
use crate::views::bridges::read::streams::{LEFT, RIGHT};
use crate::views::bridges::settings::{Rank, Statistic};
use crate::wording::{compact, listed};

pub fn caption(moment: &Moment, bar_top: Option<f64>, theme: &Theme) -> Caption {
    let model = &moment.shared_scale.model;
    let (settings, bins, names) =
        (&model.settings, &moment.shared_scale.bins, &model.streams.names);
    let mut title = Vec::new();
    title.extend(settings.title.as_ref().map(|title| (format!("{title}: "), None)));
    title.extend(model.streams.shared_name.as_ref().map(|name| (format!("{name}, "), None)));
    if let Some(column) = model
        .columns
        .stream
        .filter(|_| title.is_empty() && names.iter().all(|name| name.len() <= 3))
    {
        // "D and R" alone would be a riddle.
        title.push((format!("{}: ", model.table.name(column)), None));
    }
    title.push((names[LEFT].clone(), Some(LEFT)));
    if !names[RIGHT].is_empty() {
        title.extend([(" and ".into(), None), (names[RIGHT].clone(), Some(RIGHT))]);
    }

    let (visible, limits) = (whole(moment.shared_scale.period), &model.streams.limits);
    let period = bins.describe(&(visible.start.max(limits.start)..visible.end.min(limits.end)));
    let period =
        bins.zone_note().map_or_else(|| period.clone(), |zone| format!("{period} ({zone})"));
    let mut conditions: Vec<String> = settings.filters.iter().map(ToString::to_string).collect();
    if !settings.select.is_empty() {
        conditions.insert(0, model.rivers[0].name(model));
    }
    let only = if conditions.is_empty() {
        String::new()
    } else {
        format!(", with {}", listed(&conditions, 4))
    };
    let only = match model.columns.episode.filter(|_| !conditions.is_empty()) {
        Some(column) => format!("{only}, and what led to each in its {}", model.table.name(column)),
        None => only,
    };
    let name = match model.streams.starts {
        Some(_) => format!("Both periods from their starts{only}"),
        None => format!("{period}{only}"),
    };
    let mut detail = format!("One bridge {}.", bins.unit.per());
    if model.items.len() > 0 {
        let most = if settings.rank == Rank::Frequent { "commonest" } else { "most distinctive" };
        detail += &format!(" Each shows its {most} {}s", model.item_noun());
        detail += &match moment.across_target.length() {
            1.0 => ".".into(),
            part => format!(
                ", enlarged {} times to reveal rarer ones.",
                compact((10.0 / part).round() / 10.0)
            ),
        };
    }
    if let Some(column) = model.columns.lanes {
        detail +=
            &format!(" Lanes by {}: {}.", model.table.name(column), listed(&model.lanes.names, 9));
    }
    Caption {
        title,
        detail,
        name,
        ramps: Vec::new(),
        legend: legend(moment, bar_top, theme),
        source: samples::source_line(&model.table.files),
        warnings: model.diagnostics.printed(&model.table.files),
    }
}

/// Such as `total likes`.
pub fn bar_name(model: &Model) -> Option<String> {
    let statistic = match model.settings.statistic {
        Statistic::Sum => "total",
        Statistic::Mean => "mean",
        Statistic::Median => "median",
        Statistic::Max => "highest",
        Statistic::Min => "lowest",
    };
    Some(format!("{statistic} {}", model.table.name(model.columns.bar?).replace('_', " ")))
}

fn legend(moment: &Moment, bar_top: Option<f64>, theme: &Theme) -> Vec<LegendEntry> {
    let model = &moment.shared_scale.model;
    let (record, item) = (model.record_noun(), model.item_noun());
    let [left, right] = theme.pair_fill;
    let rect = |left: f32, top: f32, right: f32, bottom: f32| {
        Rect::new(left, top, right, bottom).corners()
    };
    let polygon = |corners: [(f32, f32); 4]| corners.map(Vec2::from);
    let entry = |swatch, term: &str, meaning| LegendEntry { swatch, term: term.into(), meaning };
    let mut entries = Vec::new();
    if model.items.len() > 0 {
        let swatch = vec![(rect(0.0, 0.0, 0.62, 1.0), left), (rect(0.62, 0.0, 1.0, 1.0), right)];
        entries.push(entry(
            swatch,
            "Block",
            format!("one {item}; its width is its {record}s, coloured by stream"),
        ));
    }
    if moment.peers.all.iter().any(|peer| peer.bins.unit == moment.shared_scale.bins.unit) {
        let swatch = vec![
            (rect(0.0, 0.0, 1.0, 1.0), theme.wash.mix(theme.rule, 0.3)),
            (rect(0.35, 0.0, 0.65, 1.0), left),
        ];
        entries.push(entry(swatch, "Grey", "more in the other picture".into()));
    }
    let trapezoid = polygon([(0.0, 0.0), (1.0, 0.0), (0.8, 1.0), (0.2, 1.0)]);
    entries.push(entry(
        vec![(trapezoid, theme.rule)],
        "Bridge",
        format!("thicker with more {record}s; its ends lean with the banks"),
    ));
    let peak = [(0.0, -0.1), (0.44, 0.55), (0.2, 1.1), (0.0, 1.1)];
    let banks = vec![(polygon(peak), left), (polygon(peak.map(|(x, y)| (1.0 - x, y))), right)];
    entries.push(entry(
        banks,
        "Banks",
        format!("{record}s {}", moment.shared_scale.bank_unit.per()),
    ));
    if let Some((name, top)) = bar_name(model).zip(bar_top) {
        let swatch = vec![(rect(0.0, 0.34, 1.0, 0.66), theme.ink.faded(0.78))];
        let tallies = moment.shared_scale.rivers[0].tallies.values();
        let has_negative = tallies.flat_map(|tally| tally.bars).flatten().any(|value| value < 0.0);
        let sign = if has_negative { "; coloured below zero" } else { "" };
        entries.push(entry(swatch, "Bars", format!("{name}, up to {}{sign}", compact(top))));
    }
    entries
}
