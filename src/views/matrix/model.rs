//! A table of numbers with labels, as it was read, and the choice of how to read it.

use std::sync::Arc;

use super::settings::Settings;
use super::{long, wide};
use crate::host::threads::prelude::*;

use crate::input::times::Spelling;
use crate::input::{Diagnostics, Error, Filter, Source};
use crate::scene::{COLUMNS, ROWS, Spread};
use crate::util::Set;
use crate::wording::{fold, listed, quoted};
use crate::work::Progress;

/// A wider file goes straight from text to numbers, since its text would outweigh them.
const WIDEST_KEPT_AS_TEXT: usize = 256;

pub struct Numbers {
    /// Of the columns and of the rows. No two are the same.
    pub labels: [Vec<Arc<str>>; 2],
    /// What the columns and the rows stand for, where the file says.
    pub axis_names: [Option<String>; 2],
    pub unit: Option<String>,
    /// NaN is missing.
    pub rows: Vec<Box<[f64]>>,
    pub spread: Spread,
    pub has_missing: bool,
    pub files: Vec<String>,
    pub diagnostics: Diagnostics,
}

impl Numbers {
    /// Writes its guesses into `settings`.
    pub fn read(
        source: &Source,
        settings: &mut Settings,
        progress: &Progress,
    ) -> Result<Self, Error> {
        if settings.adjacency {
            let table = Source { header_row: source.header_row.or(Some(0)), ..source.clone() }
                .read(progress)?;
            return long::adjacency(&table);
        }
        let preview = source.preview()?;
        let mut diagnostics = Diagnostics::default();
        let is_long = long::settle(&preview, settings, &mut diagnostics)?;
        let is_streamed = preview.columns().count() > WIDEST_KEPT_AS_TEXT
            && source.can_stream()
            && settings.filters.is_empty();
        if !is_long && is_streamed {
            return wide::stream(source, &preview, settings, progress);
        }
        let mut table = source.read(progress)?;
        if is_long && source.header_row.is_none() && long::lacks_header(&table, settings) {
            let place = |name: &Option<String>| {
                table
                    .columns()
                    .position(|column| Some(table.name(column)) == name.as_deref())
                    .map(|at| format!("column {}", at + 1))
            };
            let mut unnamed = Settings {
                rows: place(&settings.rows),
                columns: place(&settings.columns),
                value: place(&settings.value),
                ..settings.clone()
            };
            table = Source { header_row: Some(0), ..source.clone() }.read(progress)?;
            long::settle(&table, &mut unnamed, &mut diagnostics)?;
            return long::read(&table, &unnamed, None, Diagnostics::default());
        }
        let passes =
            Filter::all(&settings.filters, &table, |_| Spelling::default(), &mut diagnostics)?;
        if passes.as_ref().is_some_and(|passes| !passes.contains(&true)) {
            return Err(Error::Settings(
                "no row passes all of --where. Remove one of them.".into(),
            ));
        }
        if is_long {
            long::read(&table, settings, passes.as_deref(), diagnostics)
        } else {
            wide::read(&table, settings, passes.as_deref(), diagnostics)
        }
    }

    pub(super) fn new(
        labels: [Vec<String>; 2],
        rows: Vec<Box<[f64]>>,
        files: Vec<String>,
        mut diagnostics: Diagnostics,
    ) -> Self {
        const SAMPLED: usize = 20_000;
        let of_row = |row: &[f64]| {
            row.iter().fold((f64::INFINITY, f64::NEG_INFINITY, false), |(low, high, gap), &v| {
                (low.min(v), high.max(v), gap | v.is_nan())
            })
        };
        let (low, high, has_missing) = rows
            .par_iter()
            .map(|row| of_row(row))
            .reduce_with(|a, b| (a.0.min(b.0), a.1.max(b.1), a.2 | b.2))
            .unwrap_or(of_row(&[]));
        let (width, count) = (labels[COLUMNS].len(), labels[COLUMNS].len() * rows.len());
        let sample =
            (0..count).step_by((count / SAMPLED) | 1).map(|at| rows[at / width][at % width]);
        let spread = Spread::new(low, high, sample);
        if low == high && count > 1 {
            diagnostics.warn(format!(
                "Every value is {}, so the colours say nothing.",
                crate::wording::exact(low)
            ));
        }
        let [columns, row_labels] = labels;
        let mut axis_names = [None, None];
        let labels = [(COLUMNS, columns, "columns"), (ROWS, row_labels, "rows")].map(
            |(axis, mut labels, noun)| {
                axis_names[axis] = take_common_prefix(&mut labels);
                distinct(labels, noun, &mut diagnostics)
            },
        );
        Self { labels, axis_names, unit: None, rows, spread, has_missing, files, diagnostics }
    }
}

/// `Gene: CDK4`, `Gene: LRRK2` as `CDK4`, `LRRK2`, and gives `Gene`.
fn take_common_prefix(labels: &mut [String]) -> Option<String> {
    let name = labels.first()?.split_once(": ")?.0.to_owned();
    let prefix = format!("{name}: ");
    labels.iter().all(|label| label.starts_with(&prefix)).then(|| {
        labels.iter_mut().for_each(|label| label.replace_range(..prefix.len(), ""));
        name
    })
}

fn distinct(labels: Vec<String>, noun: &str, diagnostics: &mut Diagnostics) -> Vec<Arc<str>> {
    let (mut taken, mut uses, mut repeated) =
        (Set::default(), crate::util::Map::default(), Vec::new());
    let distinct = labels.into_iter().map(|label| {
        let uses = uses.entry(fold(&label)).or_insert(0);
        loop {
            *uses += 1;
            let numbered = if *uses == 1 { label.clone() } else { format!("{label} ({uses})") };
            repeated.extend((*uses == 2).then(|| quoted(&label)));
            if taken.insert(fold(&numbered)) {
                break numbered.into();
            }
        }
    });
    let distinct = distinct.collect();
    if !repeated.is_empty() {
        diagnostics.warn(format!(
            "Several {noun} are called {}. All are kept, and numbered.",
            listed(&repeated, 3)
        ));
    }
    distinct
}
