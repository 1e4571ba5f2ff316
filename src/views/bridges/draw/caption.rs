//! The title, the subtitle and the legend of a picture of bridges.

use glam::{Vec2, vec2};

use super::blocks::{unfilled_color, usual_color};
use super::bridge::BAR_OPACITY;
use crate::input::{file_name, samples};
use crate::scene::{Caption, LegendEntry, Rect, Theme};
use crate::views::bridges::layout::frame_state::FrameState;
use crate::views::bridges::layout::timeline::round_period;
use crate::views::bridges::model::{MAIN_RIVER, Model};
use crate::views::bridges::read::streams::{LEFT, RIGHT};
use crate::views::bridges::settings::{Rank, Statistic};
use crate::wording::{capitalise, format_compact, format_list};

/// `bar_max` is the value of a bar of full length.
pub fn caption(state: &FrameState, bar_max: Option<f64>, theme: &Theme) -> Caption {
    let model = state.model();
    Caption {
        title: title(model),
        detail: describe_bridges(state),
        name: describe_period(state) + &describe_conditions(model),
        ramps: Vec::new(),
        legend: legend(state, bar_max, theme),
        source: samples::source_line(&model.table.files),
        warnings: model.diagnostics.warnings_for_picture(&model.table.files),
    }
}

/// What the bars show, such as `total likes`. None if there are no bars.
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

/// Pieces of text, each with the side whose colour it has.
fn title(model: &Model) -> Vec<(String, Option<usize>)> {
    let names = &model.streams.names;
    let mut pieces = Vec::new();
    if let Some(title) = &model.settings.title {
        // The title says more than the files' names do.
        if model.streams.is_everything() {
            return vec![(title.clone(), None)];
        }
        pieces.push((format!("{title}: "), None));
    }
    if let Some(name) = &model.streams.shared_name {
        pieces.push((format!("{name}, "), None));
    }
    // Names as short as "D and R" mean little without the name of their column.
    let needs_context = pieces.is_empty() && names.iter().all(|name| name.len() <= 3);
    if needs_context && let Some(column) = model.columns.stream {
        pieces.push((format!("{}: ", model.table.name(column)), None));
    }
    match &model.table.files[..] {
        [file] if model.streams.is_everything() => {
            pieces.push((file_name(file.as_ref()).into(), Some(LEFT)))
        }
        _ => pieces.push((names[LEFT].clone(), Some(LEFT))),
    }
    if model.streams.is_everything() {
        pieces.insert(0, (capitalise(&format!("{}s in ", model.record_noun())), None));
    } else if !model.streams.is_single() {
        pieces.push((" and ".into(), None));
        pieces.push((names[RIGHT].clone(), Some(RIGHT)));
    }
    pieces
}

fn describe_period(state: &FrameState) -> String {
    let streams = &state.model().streams;
    if streams.starts.is_some() {
        return "Both periods from their starts".into();
    }
    let bins = &state.shared_scale.bins;
    let visible = round_period(state.shared_scale.period);
    let limits = &streams.limits;
    let period = bins.describe(&(visible.start.max(limits.start)..visible.end.min(limits.end)));
    match bins.zone_note() {
        Some(zone) => format!("{period} ({zone})"),
        None => period,
    }
}

/// The selection and the filters, as a clause to follow the period. Empty if there are none.
fn describe_conditions(model: &Model) -> String {
    let mut conditions = Vec::new();
    if !model.settings.select.is_empty() {
        conditions.push(model.rivers[MAIN_RIVER].name(model));
    }
    conditions.extend(model.settings.filters.iter().map(ToString::to_string));
    if conditions.is_empty() {
        return String::new();
    }
    let mut text = format!(", with {}", format_list(&conditions, 4));
    if let Some(column) = model.columns.episode {
        text += &format!(", and what led to each in its {}", model.table.name(column));
    }
    text
}

fn describe_bridges(state: &FrameState) -> String {
    let model = state.model();
    let mut text = format!("One bridge {}.", state.shared_scale.bins.unit.per_phrase());
    if model.items.len() > 0 {
        let ranking = match model.settings.rank {
            Rank::Frequent => "commonest",
            Rank::Distinctive if model.streams.is_single() => "most unusual",
            Rank::Distinctive => "most distinctive",
        };
        text += &format!(" Each shows its {ranking} {}s", model.item_noun());
        let visible_share = state.across_target.length();
        if visible_share != 1.0 {
            let zoom = (10.0 / visible_share).round() / 10.0;
            text += &format!(", enlarged {} times to reveal rarer ones", format_compact(zoom));
        }
        text += ".";
    }
    if let Some(column) = model.columns.lanes {
        let names = format_list(&model.lanes.names, 9);
        text += &format!(" Lanes by {}: {names}.", model.table.name(column));
    }
    text
}

/// A swatch is some coloured polygons in the unit square.
fn stripe(left: f32, right: f32) -> [Vec2; 4] {
    Rect::new(left, 0.0, right, 1.0).corners()
}

fn block_legend(state: &FrameState, theme: &Theme) -> Vec<LegendEntry> {
    let model = state.model();
    let [left_color, right_color] = theme.pair_fill;
    let is_compared =
        state.peers.all.iter().any(|peer| peer.bins.unit == state.shared_scale.bins.unit);
    let meaning = format!("one {}; its width is its {}", model.item_noun(), model.volume_unit());
    let entry = |swatch, term: &str, meaning| LegendEntry { swatch, term: term.into(), meaning };
    let mut entries = Vec::new();
    if model.items.len() == 0 {
        return entries;
    }
    let whole = stripe(0.0, 1.0);
    if !model.streams.is_single() {
        let swatch = vec![(stripe(0.0, 0.62), left_color), (stripe(0.62, 1.0), right_color)];
        entries.push(entry(swatch, "Block", meaning + ", coloured by stream"));
    } else if !model.marks_unusual_items() {
        entries.push(entry(vec![(whole, left_color)], "Block", meaning));
    } else {
        entries.push(entry(vec![(whole, usual_color(theme))], "Block", meaning));
        let meaning = "more common here than in the rest of the data".into();
        entries.push(entry(vec![(whole, left_color)], "Stronger", meaning));
    }
    if is_compared {
        let swatch = vec![(whole, unfilled_color(theme)), (stripe(0.35, 0.65), left_color)];
        entries.push(entry(swatch, "Grey", "more in the other picture".into()));
    }
    entries
}

fn legend(state: &FrameState, bar_max: Option<f64>, theme: &Theme) -> Vec<LegendEntry> {
    let model = state.model();
    let shared_scale = &state.shared_scale;
    let unit = model.volume_unit();
    let is_single = model.streams.is_single();
    let mut entries = block_legend(state, theme);
    let leaning =
        if is_single { "its end leans with the bank" } else { "its ends lean with the banks" };
    let trapezoid = [(0.0, 0.0), (1.0, 0.0), (0.8, 1.0), (0.2, 1.0)].map(Vec2::from);
    entries.push(LegendEntry {
        swatch: vec![(trapezoid, theme.rule)],
        term: "Bridge".into(),
        meaning: format!("thicker with more {unit}; {leaning}"),
    });
    let left_bank = [(0.0, -0.1), (0.44, 0.55), (0.2, 1.1), (0.0, 1.1)].map(Vec2::from);
    let banks = if is_single {
        vec![left_bank.map(|corner| vec2(2.0 * corner.x, corner.y))]
    } else {
        vec![left_bank, left_bank.map(|corner| vec2(1.0 - corner.x, corner.y))]
    };
    entries.push(LegendEntry {
        swatch: banks.into_iter().zip(theme.pair_fill).collect(),
        term: if is_single { "Bank" } else { "Banks" }.into(),
        meaning: format!("{unit} {}", model.bank_rate(shared_scale.bank_unit)),
    });
    if let (Some(name), Some(max)) = (bar_name(model), bar_max) {
        let tallies = shared_scale.rivers[MAIN_RIVER].tallies.values();
        let has_negative = tallies.flat_map(|tally| tally.bars).flatten().any(|value| value < 0.0);
        let sign_note = if has_negative { "; coloured below zero" } else { "" };
        entries.push(LegendEntry {
            swatch: vec![(Rect::new(0.0, 0.34, 1.0, 0.66).corners(), theme.ink.faded(BAR_OPACITY))],
            term: "Bars".into(),
            meaning: format!("{name}, up to {}{sign_note}", format_compact(max)),
        });
    }
    entries
}
