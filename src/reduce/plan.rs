//! The settings that every partition must share, resolved once from a preview of the data.

use serde::{Deserialize, Serialize};

use crate::analysis::{BinUnit, StopWords};
use crate::input::times::{self, Axis, TimeOptions};
use crate::input::{Column, Diagnostics, Error, Filter, Table, reduced};
use crate::views::{self, bridges, topics};

/// It refers to columns by name, since each partition is a table of its own.
#[derive(Default, Serialize, Deserialize)]
pub struct Plan {
    /// The columns that Spark pipes to each partition's counter, in order.
    pub columns: Vec<String>,
    pub time: String,
    pub spelling: TimeOptions,
    pub unit: Option<BinUnit>,
    /// `--from` and `--to`.
    pub limits: [Option<String>; 2],
    pub filters: Vec<Filter>,
    pub weight: Option<String>,
    /// The columns to group by, each as its name in the result and its name in the input.
    pub keys: Vec<(String, String)>,
    pub topic: Option<String>,
    pub keywords: topics::Keywords,

    pub text: Option<String>,
    pub items: Vec<String>,
    pub stop_words: Option<StopWords>,
    pub keep: Vec<String>,
    pub merges: Vec<(String, String)>,
    pub select: Vec<String>,
}

fn settings_error(message: &str) -> Error {
    Error::Settings(message.into())
}

impl Plan {
    pub fn new(
        view: views::Settings,
        preview: &Table,
        diagnostics: &mut Diagnostics,
    ) -> Result<Self, Error> {
        if preview.is_reduced() {
            return Err(settings_error("this table is reduced already. Open it as it is."));
        }
        let mut plan = match view {
            views::Settings::Bridges(settings) => {
                Self::from_bridges(*settings, preview, diagnostics)?
            }
            views::Settings::Topics(settings) => {
                Self::from_topics(*settings, preview, diagnostics)?
            }
            _ => {
                return Err(settings_error(
                    "reduce counts posts or events over time. Name their column of times with \
                     --time.",
                ));
            }
        };
        let time = preview.column("--time", &plan.time)?;
        plan.check_times(preview, time)?;
        let text = plan.text.as_deref().and_then(|name| preview.find(name));
        plan.stop_words = text.map(|text| StopWords::from_column(preview, text));
        plan.columns = plan.used_columns(preview, time)?;
        Ok(plan)
    }

    fn from_bridges(
        mut settings: bridges::Settings,
        preview: &Table,
        diagnostics: &mut Diagnostics,
    ) -> Result<Self, Error> {
        let compares_items = settings.left.item.is_some() || settings.right.item.is_some();
        if !settings.multiples.is_empty() || settings.widen.is_some() || compares_items {
            return Err(settings_error(
                "--multiples, --widen, --left-item and --right-item cannot be reduced. Reduce once \
                 for each --select, and compare the results.",
            ));
        }
        // Counts have no corner bars, so no column is guessed for them.
        settings.bar = Some(crate::guess::NO_COLUMN.into());
        let columns = bridges::Columns::resolve(preview, &mut settings, diagnostics)?;
        let name = |column: Column| preview.name(column).to_owned();
        let mut keys = Vec::new();
        for (key, column) in [(reduced::STREAM, columns.stream), (reduced::LANE, columns.lanes)] {
            if let Some(column) = column {
                keys.push((key.into(), name(column)));
            }
        }
        Ok(Self {
            time: name(columns.time),
            spelling: settings.time_options(),
            unit: settings.camera.bin.or("day".parse().ok()),
            limits: [settings.from, settings.to],
            filters: settings.filters,
            weight: columns.weight.map(name),
            keys,
            text: columns.text.map(name),
            items: settings.items,
            keep: settings.keep,
            merges: settings.merge,
            select: settings.select,
            ..Self::default()
        })
    }

    fn from_topics(
        mut settings: topics::Settings,
        preview: &Table,
        diagnostics: &mut Diagnostics,
    ) -> Result<Self, Error> {
        let columns = topics::resolve_columns(preview, &mut settings, diagnostics)?;
        if !settings.series.is_empty() {
            return Err(settings_error(
                "a table with --series is counted already. Open it as it is.",
            ));
        }
        let name = |column: Column| preview.name(column).to_owned();
        let [time, text, topic, weight, group, author, _] =
            columns.all().map(|column| column.map(name));
        if topic.is_none() && (settings.topics.is_empty() || text.is_none()) {
            return Err(settings_error(
                "the posts need topics: give --topic, or --topics and the --text to search.",
            ));
        }
        // Bad keywords should fail here, before the job starts.
        topics::KeywordMatcher::new(&settings.topics)?;
        if group.is_none() && author.is_some() {
            diagnostics.warn(
                "Counts have no authors to find leaders among, so the result shows volume alone. \
                 For powers, give --group.",
            );
        }
        Ok(Self {
            time: time.ok_or_else(|| Error::NoTimeColumn { known: preview.column_list() })?,
            spelling: settings.time_options(),
            unit: settings.bin.or("1h".parse().ok()),
            limits: [settings.from, settings.to],
            filters: settings.filters,
            keys: group.map(|group| (reduced::GROUP.into(), group)).into_iter().collect(),
            keywords: settings.topics,
            weight,
            topic,
            text,
            ..Self::default()
        })
    }

    /// Checks that the times are dates, and that the bin and the limits suit them.
    fn check_times(&self, preview: &Table, time: Column) -> Result<(), Error> {
        let axis = times::read(preview, time, &self.spelling, &mut Diagnostics::default())?.axis;
        if !matches!(axis, Axis::Calendar(_))
            || !self.unit.is_some_and(|unit| unit.fits_axis(&axis))
        {
            return Err(settings_error(
                "reduce needs dates, and a --bin such as day or 1h. Name their column with --time.",
            ));
        }
        for (option, limit) in ["--from", "--to"].into_iter().zip(&self.limits) {
            if let Some(text) = limit {
                axis.parse(option, text)?;
            }
        }
        Ok(())
    }

    /// The names of the columns that counting reads, in the table's order.
    fn used_columns(&self, preview: &Table, time: Column) -> Result<Vec<String>, Error> {
        let names = [&self.time]
            .into_iter()
            .chain(&self.weight)
            .chain(&self.topic)
            .chain(&self.text)
            .chain(&self.items)
            .chain(self.keys.iter().map(|(_, column)| column))
            .chain(self.filters.iter().map(|filter| &filter.column));
        // The other names have been checked already, so an unknown one is a filter's.
        let mut used: Vec<Column> =
            names.map(|name| preview.column("--where", name)).collect::<Result<_, _>>()?;
        used.extend(times::part_columns(preview, time));
        let all_columns = preview.columns().chain([preview.file_column()]);
        let in_order = all_columns.filter(|column| used.contains(column));
        Ok(in_order.map(|column| preview.name(column).into()).collect())
    }

    pub fn has_topics(&self) -> bool {
        self.topic.is_some() || !self.keywords.is_empty()
    }

    /// The names of the result's columns between its time and its item.
    pub fn key_names(&self) -> Vec<&str> {
        let mut names: Vec<&str> = self.keys.iter().map(|(key, _)| key.as_str()).collect();
        if self.has_topics() {
            names.push(reduced::TOPIC);
        }
        names
    }
}
