//! The text around the picture: title, subtitle, legend, source and warnings.

use glam::vec2;

use crate::input::samples;
use crate::scene::{
    COLUMNS, Caption, CellEncoding, Grid, LegendEntry, LineStyles, ROWS, Ramp, Rect, Theme,
};
use crate::views::matrix::Matrix;
use crate::views::matrix::coloring::Apart;
use crate::views::matrix::model::axis_noun;
use crate::views::matrix::settings::Order;
use crate::wording::{format_compact, format_count, format_list};

impl Matrix {
    /// `is_averaged` says whether a pixel covers several cells. Those are always drawn as colours.
    pub(super) fn make_caption(&self, is_averaged: bool, theme: &Theme) -> Caption {
        let table = &self.layout.table;
        let numbers = &table.numbers;
        let encoding = self.drawing.style.encoding;

        let mut ramps = Vec::new();
        if encoding == CellEncoding::Color || is_averaged {
            ramps.push(self.ramp(theme));
        }
        let mut legend = Vec::new();
        if encoding == CellEncoding::Bars {
            legend.push(self.bars_entry(theme));
        }
        legend.extend(self.apart_entry(theme));
        if table.has_missing {
            legend.push(missing_entry(theme));
        }

        // The name is what tells compared pictures apart: the year if there is one.
        let mut name = self.describe_table();
        let mut details = Vec::new();
        if !table.name().is_empty() {
            details.push(format!("{name}."));
            name = table.name().into();
        }
        details.extend(self.steady_scale_remark());
        if is_averaged {
            details.push("Each point of colour is the mean of the cells under it.".into());
        }
        let mut warnings = numbers.diagnostics.warnings_for_picture(&numbers.files);
        warnings.extend(self.layout.absent_labels_warning.clone());
        Caption {
            title: vec![(self.settings.title.clone().unwrap_or_else(|| numbers.name()), None)],
            name,
            detail: details.join(" "),
            ramps,
            legend,
            source: samples::source_line(&numbers.files),
            warnings,
        }
    }

    /// The size, the order and the filters, such as "14 rows (by name) by 122 columns".
    fn describe_table(&self) -> String {
        let [columns, rows] = [COLUMNS, ROWS].map(|axis| self.describe_axis(axis));
        let slice = self.layout.table.numbers.slice.as_ref();
        let filters = slice.map_or(&self.settings.filters[..], |slice| slice.other_filters());
        let filters: Vec<String> = filters.iter().map(ToString::to_string).collect();
        if filters.is_empty() {
            format!("{rows} by {columns}")
        } else {
            format!("{rows} by {columns}, where {}", format_list(&filters, 3))
        }
    }

    fn describe_axis(&self, axis: usize) -> String {
        let table = &self.layout.table;
        let count = format_count(table.labels[axis].len() as u64, axis_noun(axis));
        let name = table.numbers.axis_names[axis].clone();
        let when = self.layout.ordered_for().map_or(String::new(), |own| format!(", as for {own}"));
        let order = match &self.settings.orders()[axis] {
            Order::File => None,
            Order::Name => Some("by name".into()),
            Order::Mean => Some(format!("largest mean first{when}")),
            Order::Cluster => Some(format!("similar ones together{when}")),
            Order::Descending(label) => Some(format!("highest in {label} first{when}")),
            Order::Ascending(label) => Some(format!("lowest in {label} first{when}")),
        };
        let remarks: Vec<String> = [name, order].into_iter().flatten().collect();
        if remarks.is_empty() { count } else { format!("{count} ({})", remarks.join(", ")) }
    }

    /// Says why the scale may reach beyond the numbers that are shown.
    fn steady_scale_remark(&self) -> Option<String> {
        let chosen = self.layout.table.numbers.slice.as_ref()?.chosen();
        let steady = chosen.map(|(dimension, _)| dimension).filter(|own| own.has_one_scale());
        let names: Vec<&str> = steady.map(|dimension| dimension.name.as_str()).collect();
        (!names.is_empty())
            .then(|| format!("Colours mean the same for every {}.", format_list(&names, 3)))
    }

    fn ramp(&self, theme: &Theme) -> Ramp {
        let scale = self.drawing.style.scale;
        match self.drawing.scales.plan.split_axis {
            Some(axis) => {
                let name = format!("Each {} has its own scale", axis_noun(axis));
                scale.ramp_between(theme, &name, ["Lowest", "Highest"])
            }
            None => scale.ramp(theme, self.layout.table.numbers.unit_label(&self.settings)),
        }
    }

    /// Its swatch is a cell partly filled by a bar. A swatch is drawn in the unit square.
    fn bars_entry(&self, theme: &Theme) -> LegendEntry {
        let scale = self.drawing.style.scale;
        let [low, high] = scale.domain();
        let [_, positive_color] = scale.bar_colors(theme);
        let span = match self.drawing.scales.plan.split_axis {
            Some(axis) => format!("each {} has its own scale", axis_noun(axis)),
            None => {
                let [low, high] = [low.min(0.0), high.max(0.0)].map(format_compact);
                format!("a cell spans {low} to {high}")
            }
        };
        LegendEntry {
            swatch: vec![
                (Rect::new(0.0, 0.0, 1.0, 1.0).corners(), theme.tint),
                (Rect::new(0.0, 0.0, 0.65, 1.0).corners(), positive_color),
            ],
            term: self.layout.table.numbers.unit_label(&self.settings).into(),
            meaning: format!("bars from zero; {span}"),
        }
    }

    fn apart_entry(&self, theme: &Theme) -> Option<LegendEntry> {
        let apart = &self.drawing.scales.plan.apart;
        let describe = |Apart { label, is_total }: &Apart| {
            format!("{label} ({})", if *is_total { "total" } else { "another unit" })
        };
        let names: Vec<String> =
            apart[ROWS].values().chain(apart[COLUMNS].values()).map(describe).collect();
        (!names.is_empty()).then(|| LegendEntry {
            swatch: vec![(Rect::new(0.0, 0.0, 1.0, 1.0).corners(), LineStyles::apart_color(theme))],
            term: "Not on the scale".into(),
            meaning: format_list(&names, 3),
        })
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
