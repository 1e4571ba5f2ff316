//! The text around the picture: title, subtitle, legend, source and warnings.

use std::sync::Arc;

use glam::Vec2;

use super::colors;
use crate::analysis::Bins;
use crate::input::samples;
use crate::scene::{Caption, Color, Interval, LegendEntry, Rect, Theme};
use crate::views::topics::Topics;
use crate::views::topics::layout::order::Side;
use crate::views::topics::layout::strips::Section;
use crate::views::topics::model::Model;
use crate::views::topics::read::Posts;
use crate::wording::{capitalise, format_list};

/// One shape of a legend's swatch, in the unit square.
type SwatchShape = ([Vec2; 4], Color);

pub fn caption(view: &Topics, theme: &Theme) -> Caption {
    let model = &view.model;
    let shows_power = view.shows_power();
    let default_title = if shows_power {
        "How topics cooperate and compete for attention".into()
    } else {
        volume_title(view)
    };
    let mut legend =
        if shows_power { power_legend(theme) } else { volume_legend(&model.posts, theme) };
    if shows_power && view.settings.show.threads {
        legend.extend(thread_legend(&model.posts.leaders.groups, theme));
    }
    let files = &model.posts.table.files;
    Caption {
        title: vec![(view.settings.title.clone().unwrap_or(default_title), None)],
        name: describe_period(model, view.camera.target()),
        detail: describe_fit(view),
        ramps: Vec::new(),
        legend,
        source: samples::source_line(files),
        warnings: model.diagnostics.warnings_for_picture(files),
    }
}

fn volume_title(view: &Topics) -> String {
    /// More names than this make no title.
    const MAX_NAMES: usize = 4;
    let posts = &view.model.posts;
    let Some(measure) = &posts.measure else { return "Posts by topic".into() };
    let Some(name) = &measure.name else {
        return match posts.topics.len() {
            ..=MAX_NAMES => format!("{} over time", format_list(&posts.topics, MAX_NAMES)),
            count => format!("{count} series over time"),
        };
    };
    let topic = view.settings.topic.as_deref().unwrap_or("topic");
    capitalise(&format!("{name} by {topic}").replace('_', " "))
}

/// Describes the part of a period that lies within the posts' extent.
fn describe_period(model: &Model, period: Interval) -> String {
    let mut extent = model.posts.extent();
    if let Some(cadence) = model.posts.records.cadence.filter(|cadence| cadence.is_regular) {
        // A census in 2000 says nothing of the nine years after it.
        let unit = if cadence.unit.is_in_months() { cadence.unit.single() } else { cadence.unit };
        let steps = Bins::new(&model.bins.axis, unit);
        let indices = steps.covering(&extent);
        extent = steps.start(indices.start)..steps.start(indices.end);
    }
    let start = (period.start as i64).clamp(extent.start, extent.end - 1);
    let end = (period.end as i64).clamp(extent.start + 1, extent.end);
    model.bins_for(period).describe(&(start..end))
}

fn describe_fit(view: &Topics) -> String {
    let model = &view.model;
    // Counted data without leaders is complete as a streamgraph.
    if let Some(measure) = &model.posts.measure
        && model.posts.leaders.groups.is_empty()
    {
        return measure.sum_note.clone().unwrap_or_default();
    }
    if let Some(reason) = &model.no_power_reason {
        return reason.clone();
    }
    let Some(river) = view.fitted_river().filter(|river| river.is_complete) else {
        return "Fitting the model…".into();
    };
    if view.shows_power() {
        let unit = model.bins.unit.rounded().to_string();
        let one = if unit.starts_with(char::is_numeric) { "" } else { "one " };
        let summary = river.significance_summary();
        format!("{summary} Each is fitted to {} bins of {one}{unit}.", model.window)
    } else if river.could_be_noise() {
        format!("Volume is shown, since {} V shows them.", river.significance_summary())
    } else {
        String::new()
    }
}

fn power_legend(theme: &Theme) -> Vec<LegendEntry> {
    let green = colors::fill(theme, Side::Cooperative);
    let orange = colors::fill(theme, Side::Competitive);
    let pale = vec![
        band(0.0, 0.5, colors::pale(theme, green)),
        band(0.5, 1.0, colors::pale(theme, orange)),
    ];
    vec![
        entry(vec![band(0.0, 1.0, green)], "Cooperative", "gains with a similar topic"),
        entry(vec![band(0.0, 1.0, orange)], "Competitive", "gains alone"),
        entry(pale, "Pale", "could be chance"),
        entry(vec![band(0.42, 0.58, theme.rule)], "Grey", "no power"),
    ]
}

fn volume_legend(posts: &Posts, theme: &Theme) -> Vec<LegendEntry> {
    let color = |topic| colors::strip(theme, topic, Section::default());
    let swatch = vec![band(0.0, 0.5, color(0)), band(0.5, 1.0, color(1))];
    let meaning = if posts.measure.is_some() { posts.unit() } else { "number of posts" };
    vec![entry(swatch, "Strip", &format!("one topic; its thickness is its {meaning}"))]
}

fn thread_legend(groups: &[Arc<str>], theme: &Theme) -> Vec<LegendEntry> {
    let mut legend = Vec::new();
    for (group, name) in groups.iter().enumerate() {
        let is_last = group + 1 == groups.len();
        let meaning = if is_last { "(each group’s part)" } else { "" };
        legend.push(entry(vec![band(0.36, 0.64, colors::group(theme, group))], name, meaning));
    }
    let dot = |left: f32| (Rect::new(left, 0.36, left + 0.18, 0.64).corners(), theme.ink);
    legend.push(entry([0.0, 0.4, 0.8].map(dot).into(), "Dots", "their attention moving"));
    legend
}

fn band(top: f32, bottom: f32, color: Color) -> SwatchShape {
    (Rect::new(0.0, top, 1.0, bottom).corners(), color)
}

fn entry(swatch: Vec<SwatchShape>, term: &str, meaning: &str) -> LegendEntry {
    LegendEntry { swatch, term: term.into(), meaning: meaning.into() }
}
