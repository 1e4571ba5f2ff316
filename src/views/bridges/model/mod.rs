//! Everything counted ahead for one set of settings. A change rebuilds only what depends on it.

pub mod item_counter;
pub mod selection;
pub mod substream;
pub mod tally;
pub mod tally_cache;

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use crate::analysis::{Bins, ItemId, ItemSource, Items, Records};
use crate::cache::{Cacheable, Numbers, Reader, Writer};
use crate::host::threads::prelude::*;
use crate::input::times::Spelling;
use crate::input::{Diagnostics, Error, Filter, Row, Table};
use crate::views::bridges::model::selection::{Episodes, Wanted, why_empty};
use crate::views::bridges::model::substream::Substream;
use crate::views::bridges::model::tally::Counts;
use crate::views::bridges::read::columns::Columns;
use crate::views::bridges::read::streams::{Data, LEFT, RIGHT, Streams};
use crate::views::bridges::settings::Settings;
use crate::work::Progress;

/// More would be too thin to read; the rest share a last lane.
const MOST_LANES: usize = 5;
const MOST_MULTIPLES: usize = 24;

pub struct Model {
    pub table: Arc<Table>,
    /// With every guess written in.
    pub settings: Settings,
    /// The same for models that count the same.
    pub identity: u64,
    pub columns: Columns,
    pub records: Arc<Records>,
    pub items: Arc<Items>,
    pub streams: Arc<Streams>,
    /// The main river, then the multiples.
    pub rivers: Vec<Arc<River>>,
    pub lanes: Arc<Lanes>,
    pub bars: Option<Arc<Bars>>,
    /// How many records of the whole table have each item.
    pub background: Arc<Background>,
    /// Sorted.
    pub hidden: Vec<ItemId>,
    episodes: Option<Arc<Episodes>>,
    passes: Arc<(Option<Vec<bool>>, Diagnostics)>,
    pub diagnostics: Diagnostics,
}

/// The two sub-streams of one selection.
pub struct River {
    pub selection: Vec<String>,
    pub selected: Vec<ItemId>,
    pub sides: [Substream; 2],
    /// The same, split by lane; empty without lanes.
    pub lanes: Vec<[Substream; 2]>,
    /// The counts from end to end, once a search has needed them.
    pub overall: OnceLock<Counts>,
    /// Why it has no records, if so.
    pub emptiness: Option<String>,
}

#[derive(Default)]
pub struct Lanes {
    pub names: Vec<String>,
    of_row: Vec<u8>,
}

/// The corner bars' value for each row.
pub struct Bars(pub Numbers<f64>, Diagnostics);

impl Cacheable for Bars {
    fn put(&self, out: &mut Writer) -> std::io::Result<()> {
        out.numbers(&self.0)?;
        out.value(&self.1)
    }
}

pub struct Background {
    pub counts: Numbers<u64>,
    pub total: u64,
}

/// The earlier model's part where what it depends on is unchanged, or else a new one.
fn reuse<T, Part: Into<Arc<T>>>(
    earlier: Option<&Arc<T>>,
    build: impl FnOnce() -> Result<Part, Error>,
) -> Result<Arc<T>, Error> {
    earlier.map_or_else(|| build().map(Part::into), |part| Ok(part.clone()))
}

/// The earlier model, if these settings are as they were in it.
macro_rules! unchanged {
    ($earlier:expr, $settings:expr, $($field:ident),+) => {
        $earlier.filter(|earlier| $(earlier.settings.$field == $settings.$field)&&+)
    };
}

impl Model {
    pub fn build(
        table: Arc<Table>,
        mut settings: Settings,
        earlier: Option<&Self>,
        progress: &Progress,
    ) -> Result<Self, Error> {
        if settings.multiples.len() > MOST_MULTIPLES {
            return Err(Error::Settings(format!(
                "{MOST_MULTIPLES} rivers fit beside the main one. Remove one first."
            )));
        }
        let mut diagnostics = table.diagnostics.clone();
        let columns = Columns::settle(&table, &mut settings, &mut diagnostics)?;
        let earlier = unchanged!(earlier, settings, time, time_format, year, tz, weight)
            .filter(|earlier| earlier.settings.limited() == settings.limited());
        let records = reuse(earlier.map(|e| &e.records), || {
            Records::read(
                &table,
                columns.time,
                columns.weight,
                &settings.spelling(),
                settings.limited(),
            )
        })?;

        let same_items = unchanged!(earlier, settings, text, items, keep, merge);
        let items = reuse(same_items.map(|e| &e.items), || {
            let (keep, merges) = (settings.keep.clone(), settings.merge.clone());
            let (text, are_whole) = (columns.text, table.is_reduced());
            let source = ItemSource {
                text,
                columns: columns.items.clone(),
                are_whole,
                stop_words: None,
                keep,
                merges,
            };
            Items::build(&table, &records, &source, progress)
        })?;
        let background =
            reuse(same_items.map(|e| &e.background), || Background::recall(&records, &items))?;
        let passes = reuse(unchanged!(earlier, settings, filters).map(|e| &e.passes), || {
            filter(&table, &settings)
        })?;
        let lanes = reuse(unchanged!(earlier, settings, lanes).map(|e| &e.lanes), || {
            Ok(Lanes::new(&table, &columns))
        })?;
        let bars = columns.bar.map(|column| {
            reuse(unchanged!(earlier, settings, bar).and_then(|e| e.bars.as_ref()), || {
                let take = |from: &mut Reader| Some(Bars(from.numbers()?, from.value()?));
                table.key.and(("numbers", column)).recall(take, || {
                    let mut diagnostics = Diagnostics::default();
                    Ok(Bars(table.numbers("--bar", column, &mut diagnostics)?.into(), diagnostics))
                })
            })
        });
        let bars = bars.transpose()?;
        let same_episodes = unchanged!(earlier, settings, widen).and_then(|e| e.episodes.as_ref());
        let episodes = columns
            .episode
            .map(|column| reuse(same_episodes, || Ok(Episodes::new(&table, column))))
            .transpose()?;

        let same_streams = unchanged!(same_items, settings, stream, left, right, from, to);
        let data = Data {
            table: &table,
            records: &records,
            items: &items,
            column: columns.stream,
            passes: passes.0.as_deref(),
        };
        let streams =
            reuse(same_streams.map(|e| &e.streams), || Streams::recall(&data, &mut settings))?;
        let earlier_rivers = unchanged!(same_streams, settings, filters, lanes, widen)
            .map_or(&[][..], |e| &e.rivers);
        let selections = std::iter::once(&settings.select).chain(&settings.multiples);
        let rivers = selections.map(|selection| {
            reuse(earlier_rivers.iter().find(|river| river.selection == *selection), || {
                match progress.is_cancelled() {
                    true => Err(Error::Cancelled),
                    false => Ok(River::select(
                        &data,
                        &streams,
                        &lanes,
                        episodes.as_deref(),
                        &background,
                        selection,
                    )),
                }
            })
        });
        let rivers: Vec<Arc<River>> = rivers.collect::<Result<_, _>>()?;

        for part in [&records.diagnostics, &streams.diagnostics, &passes.1]
            .into_iter()
            .chain(bars.iter().map(|bars| &bars.1))
        {
            diagnostics.extend(part);
        }
        rivers
            .iter()
            .filter_map(|river| river.emptiness.as_deref())
            .for_each(|why| diagnostics.warn(why));
        let mut hidden: Vec<ItemId> =
            settings.hide.iter().filter_map(|item| items.find(item)).collect();
        hidden.sort_unstable();
        let identity = crate::scene::identity_of((
            (&table.files, table.len()),
            Settings { camera: Default::default(), ..settings.clone() },
        ));
        Ok(Self {
            table,
            settings,
            identity,
            columns,
            records,
            items,
            streams,
            rivers,
            lanes,
            bars,
            background,
            hidden,
            episodes,
            passes,
            diagnostics,
        })
    }

    /// Where a bin's records lie in each of two sub-streams.
    pub fn places(&self, sides: &[Substream; 2], bins: &Bins, index: i64) -> [Range<usize>; 2] {
        [LEFT, RIGHT].map(|side| sides[side].during(&self.streams.period(side, bins, index)))
    }

    pub fn volumes(&self, river: &River, bins: &Bins, index: i64) -> [u64; 2] {
        let places = self.places(&river.sides, bins, index);
        [LEFT, RIGHT].map(|side| river.sides[side].volume(&places[side]))
    }

    pub fn record_noun(&self) -> &str {
        let usual = if self.columns.text.is_some() { "post" } else { "record" };
        self.settings
            .record_noun
            .as_deref()
            .or(self.table.known.map(|known| known.row_noun))
            .unwrap_or(usual)
    }

    pub fn item_noun(&self) -> &str {
        let usual = if self.columns.items.is_empty() && self.columns.text.is_some() {
            "word"
        } else {
            "item"
        };
        self.settings.item_noun.as_deref().unwrap_or(usual)
    }
}

fn filter(table: &Table, settings: &Settings) -> Result<(Option<Vec<bool>>, Diagnostics), Error> {
    let spelling = |filter: &Filter| {
        let is_time = table.find(&filter.column)
            == settings.time.as_deref().and_then(|name| table.find(name));
        Spelling { format: settings.time_format.clone().filter(|_| is_time), ..settings.spelling() }
    };
    let mut diagnostics = Diagnostics::default();
    Ok((Filter::all(&settings.filters, table, spelling, &mut diagnostics)?, diagnostics))
}

impl River {
    fn select(
        data: &Data,
        streams: &Streams,
        lanes: &Lanes,
        episodes: Option<&Episodes>,
        background: &Background,
        selection: &[String],
    ) -> Self {
        let Data { records, items, .. } = *data;
        let wanted = Wanted::new(selection, items);
        let rows: [Numbers<Row>; 2] =
            streams.rows.each_ref().map(|side| wanted.rows(side, data, episodes));
        let emptiness = rows
            .iter()
            .all(|rows| rows.is_empty())
            .then(|| why_empty(selection, data, &background.counts));
        let in_lane = |lane: u8| {
            rows.each_ref().map(|rows| {
                let rows = rows.iter().copied().filter(|&row| lanes.of_row[row as usize] == lane);
                Substream::new(rows.collect::<Vec<_>>().into(), records, items)
            })
        };
        let lanes = (0..lanes.names.len() as u8).map(in_lane).collect();
        let sides = rows.map(|rows| Substream::new(rows, records, items));
        Self {
            selection: selection.to_vec(),
            selected: wanted.items(),
            overall: OnceLock::new(),
            sides,
            lanes,
            emptiness,
        }
    }

    pub fn total(&self) -> u64 {
        self.sides.iter().map(Substream::total).sum()
    }
}

impl Lanes {
    fn new(table: &Table, columns: &Columns) -> Self {
        let Some(column) = columns.lanes else { return Self::default() };
        let categories = table.categories(column);
        let values = &categories.values;
        let mut by_size: Vec<usize> = (0..values.len()).collect();
        by_size.sort_by_key(|&id| (std::cmp::Reverse(values[id].1), &values[id].0));
        let own_lanes = if values.len() > MOST_LANES { MOST_LANES - 1 } else { values.len() };
        let mut lane_of = vec![own_lanes as u8; values.len()];
        let mut names = Vec::new();
        for (&id, lane) in by_size[..own_lanes].iter().zip(0..) {
            lane_of[id] = lane;
            names.push(if values[id].0.is_empty() {
                "(empty)".into()
            } else {
                values[id].0.clone()
            });
        }
        names.extend((own_lanes < values.len()).then(|| "(others)".into()));
        Self { names, of_row: categories.of_row.iter().map(|&id| lane_of[id as usize]).collect() }
    }
}

impl Background {
    fn recall(records: &Records, items: &Items) -> Result<Arc<Self>, Error> {
        let of = |counts: Numbers<u64>| Self { total: counts.iter().sum(), counts };
        let count = |rows: &[Row]| {
            let mut counts = vec![0; items.len()];
            for &row in rows {
                let weight = records.weight(row);
                items.of_row(row).iter().for_each(|&item| counts[item as usize] += weight);
            }
            counts
        };
        let share = records.in_order.len().div_ceil(crate::host::threads::count()).max(1);
        let add = |a: Vec<u64>, b: Vec<u64>| a.iter().zip(b).map(|(a, b)| a + b).collect();
        items.key.and("background").recall(
            |from| from.numbers().map(of),
            || {
                Ok(of(records
                    .in_order
                    .par_chunks(share)
                    .map(count)
                    .reduce_with(add)
                    .unwrap_or_default()
                    .into()))
            },
        )
    }
}

impl Cacheable for Background {
    fn put(&self, out: &mut Writer) -> std::io::Result<()> {
        out.numbers(&self.counts)
    }
}
