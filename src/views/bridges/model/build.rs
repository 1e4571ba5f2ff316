//! Builds a model, reusing each part of the previous one whose settings have not changed.

use std::sync::Arc;

use super::Model;
use super::background::Background;
use super::bars::BarValues;
use super::lanes::Lanes;
use super::river::River;
use super::selection::Episodes;
use super::steps::Steps;
use crate::analysis::{ItemId, ItemSource, Items, Records};
use crate::input::times::TimeOptions;
use crate::input::{Diagnostics, Error, Filter, Table};
use crate::scene::identity_hash;
use crate::views::bridges::read::Dataset;
use crate::views::bridges::read::columns::Columns;
use crate::views::bridges::read::streams::Streams;
use crate::views::bridges::settings::Settings;
use crate::work::Progress;

const MAX_MULTIPLES: usize = 24;

impl Model {
    pub fn build(
        table: Arc<Table>,
        mut settings: Settings,
        previous: Option<&Self>,
        progress: &Progress,
    ) -> Result<Self, Error> {
        check_river_count(&settings)?;
        let mut diagnostics = table.diagnostics.clone();
        let columns = Columns::resolve(&table, &mut settings, &mut diagnostics)?;
        let old = ReusableParts::new(previous, &settings);

        let records = reuse(old.records, || read_records(&table, &columns, &settings))?;
        let steps = reuse(old.steps, || Ok(Steps::new(&records)))?;
        let items = reuse(old.items, || {
            Items::build(&table, &records, &item_source(&table, &columns, &settings), progress)
        })?;
        let background = reuse(old.background, || Background::load(&records, &items))?;
        let filter_mask = reuse(old.filter_mask, || FilterMask::new(&table, &settings))?;
        let lanes = reuse(old.lanes, || Ok(Lanes::new(&table, columns.lanes)))?;
        let bars = match columns.bar {
            Some(column) => Some(reuse(old.bars, || BarValues::load(&table, column))?),
            None => None,
        };
        let episodes = match columns.episode {
            Some(column) => Some(reuse(old.episodes, || Ok(Episodes::new(&table, column)))?),
            None => None,
        };

        let data = Dataset {
            table: &table,
            records: &records,
            items: &items,
            stream_column: columns.stream,
            filter_mask: filter_mask.passes.as_deref(),
        };
        let streams = reuse(old.streams, || Streams::load(&data, &mut settings))?;
        let shown_rows = reuse(old.shown_rows, || Ok(count_shown_rows(&data, &streams)))?;
        let rivers = build_rivers(&settings, old.rivers, progress, |selection| {
            River::new(&data, &streams, &lanes, episodes.as_deref(), &background, selection)
        })?;

        let mut model = Self {
            identity: identity(&table, &settings),
            hidden: hidden_items(&items, &settings),
            table,
            settings,
            columns,
            records,
            steps,
            items,
            streams,
            rivers,
            lanes,
            bars,
            background,
            episodes,
            filter_mask,
            shown_rows,
            diagnostics,
        };
        model.gather_diagnostics();
        Ok(model)
    }

    /// Each part keeps its own diagnostics, so that they survive when it is reused.
    fn gather_diagnostics(&mut self) {
        self.diagnostics.extend(&self.records.diagnostics);
        self.diagnostics.extend(&self.streams.diagnostics);
        self.diagnostics.extend(&self.filter_mask.diagnostics);
        if let Some(bars) = &self.bars {
            self.diagnostics.extend(&bars.diagnostics);
        }
        for river in &self.rivers {
            if let Some(reason) = river.empty_reason.as_deref() {
                self.diagnostics.warn(reason);
            }
        }
    }
}

/// The parts of the previous model that still hold under new settings.
struct ReusableParts<'a> {
    records: Option<&'a Arc<Records>>,
    steps: Option<&'a Arc<Option<Steps>>>,
    items: Option<&'a Arc<Items>>,
    background: Option<&'a Arc<Background>>,
    filter_mask: Option<&'a Arc<FilterMask>>,
    lanes: Option<&'a Arc<Lanes>>,
    bars: Option<&'a Arc<BarValues>>,
    episodes: Option<&'a Arc<Episodes>>,
    streams: Option<&'a Arc<Streams>>,
    shown_rows: Option<&'a Arc<u64>>,
    rivers: &'a [Arc<River>],
}

impl<'a> ReusableParts<'a> {
    fn new(previous: Option<&'a Model>, settings: &Settings) -> Self {
        /// Keeps an optional model only if these fields of its settings equal the new ones.
        macro_rules! if_same {
            ($model:expr, $($field:ident),+) => {
                $model.filter(|model| $(model.settings.$field == settings.$field)&&+)
            };
        }

        let same_records = if_same!(previous, time, time_format, year, tz, weight)
            .filter(|model| model.settings.limits() == settings.limits());
        let same_items = if_same!(same_records, text, items, keep, merge);
        let same_streams = if_same!(same_items, stream, left, right, from, to);
        let same_rivers = if_same!(same_streams, filters, lanes, widen);
        Self {
            records: same_records.map(|model| &model.records),
            steps: same_records.map(|model| &model.steps),
            items: same_items.map(|model| &model.items),
            background: same_items.map(|model| &model.background),
            filter_mask: if_same!(same_records, filters).map(|model| &model.filter_mask),
            lanes: if_same!(same_records, lanes).map(|model| &model.lanes),
            bars: if_same!(same_records, bar).and_then(|model| model.bars.as_ref()),
            episodes: if_same!(same_records, widen).and_then(|model| model.episodes.as_ref()),
            streams: same_streams.map(|model| &model.streams),
            shown_rows: if_same!(same_streams, filters).map(|model| &model.shown_rows),
            rivers: same_rivers.map_or(&[], |model| &model.rivers),
        }
    }
}

/// The old part if there is one, or else a new one.
fn reuse<T, Part: Into<Arc<T>>>(
    old: Option<&Arc<T>>,
    build: impl FnOnce() -> Result<Part, Error>,
) -> Result<Arc<T>, Error> {
    match old {
        Some(part) => Ok(part.clone()),
        None => build().map(Part::into),
    }
}

/// The result of the `--where` filters.
pub struct FilterMask {
    /// By row. None if there are no filters.
    passes: Option<Vec<bool>>,
    diagnostics: Diagnostics,
}

impl FilterMask {
    fn new(table: &Table, settings: &Settings) -> Result<Self, Error> {
        // `--time-format` describes the time column only.
        let time_options = |filter: &Filter| {
            let time_column = settings.time.as_deref().and_then(|name| table.find(name));
            let is_time = table.find(&filter.column) == time_column;
            let format = settings.time_format.clone().filter(|_| is_time);
            TimeOptions { format, ..settings.time_options() }
        };
        let mut diagnostics = Diagnostics::default();
        let passes =
            Filter::evaluate_all(&settings.filters, table, time_options, &mut diagnostics)?;
        Ok(Self { passes, diagnostics })
    }
}

fn count_shown_rows(data: &Dataset, streams: &Streams) -> u64 {
    if data.filter_mask.is_none() {
        return streams.left_out.in_streams;
    }
    data.size_passing_filters(streams.rows.each_ref().map(|rows| &rows[..]))
}

fn check_river_count(settings: &Settings) -> Result<(), Error> {
    if settings.multiples.len() > MAX_MULTIPLES {
        return Err(Error::Settings(format!(
            "{MAX_MULTIPLES} rivers fit beside the main one. Remove one first."
        )));
    }
    Ok(())
}

fn read_records(
    table: &Table,
    columns: &Columns,
    settings: &Settings,
) -> Result<Arc<Records>, Error> {
    Records::read(table, columns.time, columns.weight, &settings.time_options(), settings.limits())
}

fn item_source(table: &Table, columns: &Columns, settings: &Settings) -> ItemSource {
    ItemSource {
        text: columns.text,
        columns: columns.items.clone(),
        cells_are_single_items: table.is_reduced(),
        stop_words: None,
        kept_stop_words: settings.keep.clone(),
        merges: settings.merge.clone(),
    }
}

/// The main river, then the multiples. `build` is called for each selection that `old` lacks.
fn build_rivers(
    settings: &Settings,
    old: &[Arc<River>],
    progress: &Progress,
    build: impl Fn(&[String]) -> River,
) -> Result<Vec<Arc<River>>, Error> {
    let mut rivers = Vec::new();
    for selection in std::iter::once(&settings.select).chain(&settings.multiples) {
        if let Some(river) = old.iter().find(|river| river.selection == *selection) {
            rivers.push(river.clone());
        } else if progress.is_cancelled() {
            return Err(Error::Cancelled);
        } else {
            rivers.push(Arc::new(build(selection)));
        }
    }
    Ok(rivers)
}

fn hidden_items(items: &Items, settings: &Settings) -> Vec<ItemId> {
    let mut hidden: Vec<ItemId> =
        settings.hide.iter().filter_map(|label| items.find(label)).collect();
    hidden.sort_unstable();
    hidden
}

fn identity(table: &Table, settings: &Settings) -> u64 {
    let without_camera = Settings { camera: Default::default(), ..settings.clone() };
    identity_hash(((&table.files, table.len()), without_camera))
}
