//! The text around the picture: title, subtitle, legend, source and warnings.

use glam::vec2;

use crate::input::samples;
use crate::scene::{COLUMNS, Caption, CellEncoding, CellStyle, LegendEntry, ROWS, Rect, Theme};
use crate::views::matrix::layout::SortedTable;
use crate::views::matrix::model::axis_noun;
use crate::views::matrix::settings::{Order, Settings};
use crate::wording::{format_compact, format_count, format_list};

/// `is_averaged` says whether a pixel covers several cells. Those are always drawn as colours.
pub fn caption(
    table: &SortedTable,
    settings: &Settings,
    style: CellStyle,
    is_averaged: bool,
    theme: &Theme,
) -> Caption {
    let numbers = &table.numbers;
    let unit = numbers.unit_label(settings);
    let absent_labels_warning = table.absent_labels_warning();

    let mut ramps = Vec::new();
    if style.encoding == CellEncoding::Color || is_averaged {
        ramps.push(style.scale.ramp(theme, unit));
    }
    let mut legend = Vec::new();
    if style.encoding == CellEncoding::Bars {
        legend.push(bars_entry(style, unit, theme));
    }
    if numbers.has_missing || absent_labels_warning.is_some() {
        legend.push(missing_entry(theme));
    }

    let detail =
        if is_averaged { "Each point of colour is the mean of the cells under it." } else { "" };
    let mut warnings = numbers.diagnostics.warnings_for_picture(&numbers.files);
    warnings.extend(absent_labels_warning);
    Caption {
        title: vec![(settings.title.clone().unwrap_or_else(|| numbers.name()), None)],
        name: describe_table(table, settings),
        detail: detail.into(),
        ramps,
        legend,
        source: samples::source_line(&numbers.files),
        warnings,
    }
}

/// The size, the order and the filters, such as "14 rows (by name) by 122 columns".
fn describe_table(table: &SortedTable, settings: &Settings) -> String {
    let orders = settings.orders();
    let [columns, rows] = [COLUMNS, ROWS].map(|axis| describe_axis(table, axis, &orders[axis]));
    let filters: Vec<String> = settings.filters.iter().map(ToString::to_string).collect();
    if filters.is_empty() {
        format!("{rows} by {columns}")
    } else {
        format!("{rows} by {columns}, where {}", format_list(&filters, 3))
    }
}

fn describe_axis(table: &SortedTable, axis: usize, order: &Order) -> String {
    let count = format_count(table.labels[axis].len() as u64, axis_noun(axis));
    let name = table.numbers.axis_names[axis].clone();
    let order = match order {
        Order::File => None,
        Order::Name => Some("by name".into()),
        Order::Mean => Some("largest mean first".into()),
        Order::Cluster => Some("similar ones together".into()),
        Order::Descending(label) => Some(format!("highest in {label} first")),
        Order::Ascending(label) => Some(format!("lowest in {label} first")),
    };
    let remarks: Vec<String> = [name, order].into_iter().flatten().collect();
    if remarks.is_empty() { count } else { format!("{count} ({})", remarks.join(", ")) }
}

/// Its swatch is a cell partly filled by a bar. A swatch is drawn in the unit square.
fn bars_entry(style: CellStyle, unit: &str, theme: &Theme) -> LegendEntry {
    let [low, high] = style.scale.domain();
    let [_, positive_color] = style.scale.bar_colors(theme);
    LegendEntry {
        swatch: vec![
            (Rect::new(0.0, 0.0, 1.0, 1.0).corners(), theme.tint),
            (Rect::new(0.0, 0.0, 0.65, 1.0).corners(), positive_color),
        ],
        term: unit.into(),
        meaning: format!(
            "bars from zero; a cell spans {} to {}",
            format_compact(low.min(0.0)),
            format_compact(high.max(0.0))
        ),
    }
}

/// Its swatch is hatched, like a missing cell.
fn missing_entry(theme: &Theme) -> LegendEntry {
    let stripe = |left: f32| {
        [vec2(left + 0.3, 0.0), vec2(left + 0.36, 0.0), vec2(left + 0.06, 1.0), vec2(left, 1.0)]
    };
    LegendEntry {
        swatch: [0.0, 0.2, 0.4, 0.6].map(|left| (stripe(left), theme.rule)).into(),
        term: "Missing".into(),
        meaning: String::new(),
    }
}
