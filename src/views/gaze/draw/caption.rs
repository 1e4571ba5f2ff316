//! The title, the legend, and a note of the choices that the numbers depend on.

use std::f32::consts::FRAC_PI_4;

use glam::{Vec2, vec2};

use super::colors;
use crate::input::samples::source_line;
use crate::scene::{Caption, Color, LegendEntry, Rect, Theme};
use crate::views::gaze::Gaze;
use crate::views::gaze::model::{Comparison, Focus, OTHER, RANGE_WARNING, Study};
use crate::views::gaze::settings::{Measure, Outside, Sectors};
use crate::wording::{format_compact, format_count, format_list};

/// With fewer scanpaths than this, no groups are looked for, so the caption does not mention them.
const MIN_SCANPATHS_FOR_GROUPS: usize = 4;

pub fn caption(view: &Gaze, theme: &Theme) -> Caption {
    let comparison = view.comparison();
    let study = view.study();
    let title = view.settings.title.clone().unwrap_or_else(|| default_title(comparison));

    let mut legend = vec![
        areas_entry(theme, study, view.settings.show.sectors),
        transitions_entry(theme, view.shared_scale.max_transitions),
    ];
    if let [inner, outer] = &view.focus.subjects[..] {
        legend.push(difference_entry(theme, &inner.name, &outer.name));
    }
    legend.push(dwell_entry(theme, comparison));

    let mut ramps = Vec::new();
    if study.scanpaths.len() > 1 {
        let name = match comparison.count.measure {
            Measure::Transitions => "Similarity of transitions",
            Measure::Dwell => "Similarity of dwell times",
            Measure::Both => "Similarity of both",
        };
        ramps.push(view.shared_scale.similarity_scale().ramp(theme, name));
    }

    Caption {
        title: vec![(title, None)],
        name: enlarged_text(comparison, &view.focus),
        detail: areas_text(comparison) + &groups_text(comparison),
        ramps,
        legend,
        source: source_line(&study.recordings.files),
        warnings: warnings(view),
    }
}

/// Without those that the coverage states, and for the ranges as they are now.
fn warnings(view: &Gaze) -> Vec<String> {
    let study = view.study();
    let mut warnings = view.diagnostics.warnings_for_picture(&study.recordings.files);
    warnings
        .retain(|text| !study.coverage.notes.contains(text) && !text.starts_with(RANGE_WARNING));
    warnings.extend(view.comparison().range_warning());
    warnings
}

fn default_title(comparison: &Comparison) -> String {
    match (&comparison.count.across, &comparison.study.stimulus) {
        (Some(participant), _) => {
            format!("How {participant} moved between areas, stimulus by stimulus")
        }
        (None, Some(stimulus)) if !stimulus.is_empty() => {
            format!("Who moved between the same areas of {stimulus} in the same way")
        }
        _ => "Who moved between the same areas in the same way".into(),
    }
}

/// Who is enlarged, and which spans of time are counted.
fn enlarged_text(comparison: &Comparison, focus: &Focus) -> String {
    let study = &comparison.study;
    let span_text = |[start, end]: &[f64; 2]| {
        format!(
            "{} to {}",
            study.format_time(*start),
            study.format_time(end.min(comparison.max_duration))
        )
    };
    let spans: Vec<String> = comparison.spans.iter().map(span_text).collect();
    let separator = if spans.is_empty() { "" } else { ", " };
    format!("Enlarged: {}{separator}{}", focus.title(), format_list(&spans, 3))
}

/// How many areas there are, and which fixations are left out. It ends in a space.
fn areas_text(comparison: &Comparison) -> String {
    let Comparison { study, count, .. } = comparison;
    let mut text = format!("{}. ", format_count(study.areas.len() as u64, "area"));
    if count.outside == Outside::Drop {
        text += "Fixations in no area are dropped. ";
    } else if study.area_by_source_name.contains_key(OTHER) {
        text += "Fixations in no area count as “other”. ";
    }
    if !count.hidden.is_empty() {
        text += &format!("Hidden: {}. ", format_list(&count.hidden, 3));
    }
    text
}

fn groups_text(comparison: &Comparison) -> String {
    if comparison.study.scanpaths.len() < MIN_SCANPATHS_FOR_GROUPS {
        return String::new();
    }
    let groups = comparison.groups.members.len() as u64;
    let outliers = comparison.groups.outliers.len() as u64;
    match (groups, outliers) {
        (0, 0) => "No distinct groups or outliers.".into(),
        (0, _) => format!("No distinct groups, and {}.", format_count(outliers, "outlier")),
        _ => format!(
            "Found {} and {}.",
            format_count(groups, "group"),
            format_count(outliers, "outlier")
        ),
    }
}

fn areas_entry(theme: &Theme, study: &Study, sectors: Sectors) -> LegendEntry {
    let swatch = study
        .areas
        .iter()
        .zip([(0.0, 0.5), (0.53, 0.8), (0.83, 1.0)])
        .map(|(area, (left, right))| bar(left, 0.2, right, 0.8, colors::area_color(theme, area)))
        .collect();
    let meaning = match sectors {
        Sectors::Equal => "all of one size",
        Sectors::Dwell if study.recordings.has_times => "by dwell time",
        Sectors::Dwell => "by steps",
    };
    LegendEntry { swatch, term: "Areas".into(), meaning: meaning.into() }
}

/// A line from a black anchor to a white one.
fn transitions_entry(theme: &Theme, max_transitions: f64) -> LegendEntry {
    let black = Color::from_hex(colors::ANCHOR_BLACK);
    let white = Color::from_hex(colors::WHITE);
    let mut swatch = vec![bar(0.2, 0.42, 0.8, 0.58, theme.muted_ink)];
    swatch.extend(dot(0.2, 0.42, white));
    swatch.extend(dot(0.2, 0.36, black));
    swatch.extend(dot(0.8, 0.42, black));
    swatch.extend(dot(0.8, 0.31, white));
    let meaning =
        format!("from black to white, thickest at {} (log)", format_compact(max_transitions));
    LegendEntry { swatch, term: "Transitions".into(), meaning }
}

fn difference_entry(theme: &Theme, inner: &str, outer: &str) -> LegendEntry {
    let swatch = [(1.0, 0.0), (0.0, 0.34), (-1.0, 0.68)].map(|(difference, left)| {
        bar(left, 0.3, left + 0.32, 0.7, colors::difference_color(theme, difference))
    });
    let meaning = format!("{inner}, neither, {outer}");
    LegendEntry { swatch: swatch.into(), term: "More by".into(), meaning }
}

fn dwell_entry(theme: &Theme, comparison: &Comparison) -> LegendEntry {
    let swatch = [0.1, 1.0].map(|share| {
        let left = share as f32 * 0.5;
        bar(left, 0.25, left + 0.42, 0.75, colors::dwell_color(theme, share))
    });
    let meaning = format!("strongest at {}", comparison.study.format_time(comparison.max_dwell));
    LegendEntry { swatch: swatch.into(), term: "Total dwell".into(), meaning }
}

/// A filled quadrilateral in a legend's swatch, whose coordinates run from 0 to 1.
type SwatchPart = ([Vec2; 4], Color);

fn bar(left: f32, top: f32, right: f32, bottom: f32, color: Color) -> SwatchPart {
    (Rect::new(left, top, right, bottom).corners(), color)
}

/// An octagon, from four overlapping quadrilaterals.
fn dot(x: f32, radius: f32, color: Color) -> [SwatchPart; 4] {
    // A swatch is wider than it is high.
    let aspect = vec2(16.0 / 34.0, 1.0);
    let corner = |index: usize| {
        vec2(x, 0.5) + Vec2::from_angle((index as f32 + 0.5) * FRAC_PI_4) * aspect * radius
    };
    [0, 1, 2, 3].map(|first| ([0, 1, 4, 5].map(|step| corner(first + step)), color))
}
