//! What every partition must agree on, settled once from the start of the data.

use serde::{Deserialize, Serialize};

use crate::analysis::{StopWords, Unit};
use crate::input::times::{self, Axis, Spelling};
use crate::input::{Column, Diagnostics, Error, Filter, Table, reduced};
use crate::views::{self, bridges, topics};

/// Columns go by their names, since each partition is a table of its own.
#[derive(Default, Serialize, Deserialize)]
pub struct Plan {
    /// All that Spark passes on, in order.
    pub columns: Vec<String>,
    pub time: String,
    pub spelling: Spelling,
    pub unit: Option<Unit>,
    pub limits: [Option<String>; 2],
    pub filters: Vec<Filter>,
    pub weight: Option<String>,
    /// The columns to count by, each after its name in the result.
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

fn error<T>(text: &str) -> Result<T, Error> {
    Err(Error::Settings(text.into()))
}

impl Plan {
    pub fn new(
        view: views::Settings,
        preview: &Table,
        diagnostics: &mut Diagnostics,
    ) -> Result<Self, Error> {
        let mut plan = match view {
            _ if preview.is_reduced() => {
                return error("this table is reduced already. Open it as it is.");
            }
            views::Settings::Bridges(settings) => {
                Self::of_bridges(*settings, preview, diagnostics)?
            }
            views::Settings::Topics(settings) => Self::of_topics(*settings, preview, diagnostics)?,
            _ => {
                return error(
                    "reduce counts posts or events over time. Name their column of times with --time.",
                );
            }
        };
        let time = preview.column("--time", &plan.time)?;
        let axis = times::read(preview, time, &plan.spelling, &mut Diagnostics::default())?.axis;
        if !matches!(axis, Axis::Calendar(_)) || !plan.unit.is_some_and(|unit| unit.suits(&axis)) {
            return error(
                "reduce needs dates, and a --bin such as day or 1h. Name their column with --time.",
            );
        }
        for (option, limit) in ["--from", "--to"].into_iter().zip(&plan.limits) {
            limit.as_deref().map(|text| axis.parse(option, text)).transpose()?;
        }
        plan.stop_words = plan
            .text
            .as_deref()
            .and_then(|text| preview.find(text))
            .map(|text| StopWords::of_column(preview, text));
        let named =
            [Some(&plan.time), plan.weight.as_ref(), plan.topic.as_ref(), plan.text.as_ref()]
                .into_iter()
                .flatten();
        let named = named
            .chain(&plan.items)
            .chain(plan.keys.iter().map(|(_, column)| column))
            .chain(plan.filters.iter().map(|filter| &filter.column));
        let used = named
            .map(|name| preview.column("--where", name))
            .collect::<Result<Vec<Column>, _>>()?;
        let is_used = |column: &Column| {
            used.contains(column) || times::clock_column(preview, time) == Some(*column)
        };
        plan.columns = preview
            .columns()
            .chain([preview.file_column()])
            .filter(is_used)
            .map(|column| preview.name(column).into())
            .collect();
        Ok(plan)
    }

    fn of_bridges(
        mut settings: bridges::Settings,
        preview: &Table,
        diagnostics: &mut Diagnostics,
    ) -> Result<Self, Error> {
        let sides = [&settings.left, &settings.right];
        if !settings.multiples.is_empty()
            || settings.widen.is_some()
            || sides.iter().any(|side| side.item.is_some())
        {
            return error(
                "--multiples, --widen, --left-item and --right-item cannot be reduced. Reduce once for each --select, and compare the results.",
            );
        }
        settings.bar = Some(crate::guess::NO_COLUMN.into());
        let columns = bridges::Columns::settle(preview, &mut settings, diagnostics)?;
        let name = |column: Column| preview.name(column).to_owned();
        let keys = [(reduced::STREAM, columns.stream), (reduced::LANE, columns.lanes)];
        Ok(Self {
            time: name(columns.time),
            spelling: settings.spelling(),
            unit: settings.camera.bin.or("day".parse().ok()),
            limits: [settings.from, settings.to],
            filters: settings.filters,
            weight: columns.weight.map(name),
            keys: keys
                .into_iter()
                .filter_map(|(key, column)| Some((key.into(), name(column?))))
                .collect(),
            text: columns.text.map(name),
            items: settings.items,
            keep: settings.keep,
            merges: settings.merge,
            select: settings.select,
            ..Self::default()
        })
    }

    fn of_topics(
        mut settings: topics::Settings,
        preview: &Table,
        diagnostics: &mut Diagnostics,
    ) -> Result<Self, Error> {
        let columns = topics::settle(preview, &mut settings, diagnostics)?;
        let [time, text, topic, weight, group, author, _] =
            columns.all().map(|column| column.map(|column| preview.name(column).to_owned()));
        if topic.is_none() && (settings.topics.is_empty() || text.is_none()) {
            return error(
                "the posts need topics: give --topic, or --topics and the --text to search.",
            );
        }
        topics::Matcher::new(&settings.topics)?;
        if group.is_none() && author.is_some() {
            diagnostics.warn("Counts have no authors to find leaders among, so the result shows volume alone. For powers, give --group.");
        }
        Ok(Self {
            time: time.ok_or_else(|| Error::NoTimeColumn { known: preview.known_columns() })?,
            spelling: settings.spelling(),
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

    pub fn has_topics(&self) -> bool {
        self.topic.is_some() || !self.keywords.is_empty()
    }

    /// The result's columns, between its time and its item.
    pub fn key_names(&self) -> Vec<&str> {
        self.keys
            .iter()
            .map(|(key, _)| key.as_str())
            .chain(self.has_topics().then_some(reduced::TOPIC))
            .collect()
    }
}
