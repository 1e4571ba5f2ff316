//! The title, the legend and the tooltips of a matrix.

use std::path::Path;

use glam::vec2;

use super::arranged::Arranged;
use super::settings::{Order, Settings};
use crate::input::samples;
use crate::scene::{
    COLUMNS, Caption, CellEncoding, CellStyle, Grid, LegendEntry, ROWS, Rect, Theme, Tooltip,
    TooltipRow,
};
use crate::wording::{compact, counted, exact, listed, quoted};

pub fn unit(arranged: &Arranged, settings: &Settings) -> String {
    settings.unit.clone().or(arranged.numbers.unit.clone()).unwrap_or("Value".into())
}

/// The rows and columns that only a table compared with this one has.
pub fn absences(arranged: &Arranged) -> Option<String> {
    let missing = [(ROWS, "row"), (COLUMNS, "column")].into_iter().filter_map(|(axis, noun)| {
        let labels: Vec<String> = arranged.absent(axis).map(|label| quoted(label)).collect();
        (!labels.is_empty())
            .then(|| format!("{} ({})", counted(labels.len() as u64, noun), listed(&labels, 3)))
    });
    let missing: Vec<String> = missing.collect();
    (!missing.is_empty()).then(|| {
        format!(
            "{} lacks {} of the other table, shown as missing.",
            file_name(arranged),
            missing.join(" and ")
        )
    })
}

fn file_name(arranged: &Arranged) -> String {
    let stem = |file: &String| {
        Path::new(file.trim_end_matches(".gz"))
            .file_stem()
            .map_or(file.clone(), |stem| stem.to_string_lossy().into_owned())
    };
    listed(&arranged.numbers.files.iter().map(stem).collect::<Vec<_>>(), 2)
}

/// `averages` says whether a pixel holds several cells.
pub fn caption(
    arranged: &Arranged,
    settings: &Settings,
    look: CellStyle,
    averages: bool,
    theme: &Theme,
) -> Caption {
    let numbers = &arranged.numbers;
    let [columns, rows] = [(COLUMNS, "column"), (ROWS, "row")].map(|(axis, noun)| {
        let count = counted(arranged.labels[axis].len() as u64, noun);
        let order = match &settings.orders()[axis] {
            Order::File => None,
            Order::Name => Some("by name".into()),
            Order::Mean => Some("largest mean first".into()),
            Order::Cluster => Some("similar ones together".into()),
            Order::Descending(label) => Some(format!("highest in {label} first")),
            Order::Ascending(label) => Some(format!("lowest in {label} first")),
        };
        let remarks: Vec<String> =
            numbers.axis_names[axis].clone().into_iter().chain(order).collect();
        if remarks.is_empty() { count } else { format!("{count} ({})", remarks.join(", ")) }
    });
    let filters: Vec<String> = settings.filters.iter().map(ToString::to_string).collect();
    let only =
        if filters.is_empty() { String::new() } else { format!(", where {}", listed(&filters, 3)) };

    let (mut ramps, mut legend) = (Vec::new(), Vec::new());
    if look.encoding == CellEncoding::Color || averages {
        ramps.push(look.scale.ramp(theme, &unit(arranged, settings)));
    }
    if look.encoding == CellEncoding::Bars {
        let [low, high] = look.scale.reach();
        let swatch = vec![
            (Rect::new(0.0, 0.0, 1.0, 1.0).corners(), theme.wash),
            (Rect::new(0.0, 0.0, 0.65, 1.0).corners(), look.scale.bar_colors(theme)[1]),
        ];
        let meaning = format!(
            "bars from zero; a cell spans {} to {}",
            compact(low.min(0.0)),
            compact(high.max(0.0))
        );
        legend.push(LegendEntry { swatch, term: unit(arranged, settings), meaning });
    }
    if numbers.has_missing || absences(arranged).is_some() {
        let stripe = |left: f32| {
            (
                [
                    vec2(left + 0.3, 0.0),
                    vec2(left + 0.36, 0.0),
                    vec2(left + 0.06, 1.0),
                    vec2(left, 1.0),
                ],
                theme.rule,
            )
        };
        legend.push(LegendEntry {
            swatch: [0.0, 0.2, 0.4, 0.6].map(stripe).into(),
            term: "Missing".into(),
            meaning: String::new(),
        });
    }
    Caption {
        title: vec![(settings.title.clone().unwrap_or_else(|| file_name(arranged)), None)],
        name: format!("{rows} by {columns}{only}"),
        detail: if averages {
            "Each point of colour is the mean of the cells under it.".into()
        } else {
            String::new()
        },
        ramps,
        legend,
        source: samples::source_line(&numbers.files),
        warnings: numbers
            .diagnostics
            .printed(&numbers.files)
            .into_iter()
            .chain(absences(arranged))
            .collect(),
    }
}

pub fn tooltip(arranged: &Arranged, settings: &Settings, cell: [i64; 2]) -> Tooltip {
    let (value, names) = (arranged.value(cell), &arranged.numbers.axis_names);
    let figure = |name: String, value: String| TooltipRow::Figure {
        side: None,
        name,
        value,
        remark: String::new(),
    };
    let place = |axis: usize, noun: &str| {
        figure(
            names[axis].clone().unwrap_or(noun.into()),
            arranged.label(axis, cell[axis]).chars().take(60).collect(),
        )
    };
    let title = if value.is_nan() {
        "Missing".into()
    } else {
        format!("{}: {}", unit(arranged, settings), exact(value))
    };
    Tooltip { title, rows: vec![place(ROWS, "Row"), place(COLUMNS, "Column")] }
}
