//! The options of the bridges view.

use clap::Args;

use super::timing::Timing;
use super::{set, set_list};
use crate::views::bridges::{Flow, Rank, Settings, Statistic, Stream, Top};

#[derive(Args, Clone, Default, PartialEq)]
#[group(id = "bridges options")]
pub struct Options {
    /// The column that tells the streams apart
    #[arg(long, value_name = "COL", help_heading = "Columns (guessed by default)")]
    stream: Option<String>,
    /// Columns whose cells are items as they stand
    #[arg(
        long,
        value_name = "COL,...",
        value_delimiter = ',',
        help_heading = "Columns (guessed by default)"
    )]
    items: Vec<String>,
    /// The numeric column for the corner bars, or none
    #[arg(long, value_name = "COL", help_heading = "Columns (guessed by default)")]
    bar: Option<String>,

    /// The way that time runs
    #[arg(long, help_heading = "Time")]
    flow: Option<Flow>,

    /// The left stream's value [default: the two largest, in alphabetical order]
    #[arg(long, value_name = "V", help_heading = "Streams")]
    left: Option<String>,
    /// The right stream's value
    #[arg(long, value_name = "V", help_heading = "Streams")]
    right: Option<String>,
    /// The left stream is the records that have this item
    #[arg(long, value_name = "ITEM", help_heading = "Streams")]
    left_item: Option<String>,
    /// The right stream is the records that have this item
    #[arg(long, value_name = "ITEM", help_heading = "Streams")]
    right_item: Option<String>,
    /// The left stream's own start; with --right-from, the two are aligned from their starts
    #[arg(long, value_name = "T", help_heading = "Streams")]
    left_from: Option<String>,
    /// The left stream's own end (excluded)
    #[arg(long, value_name = "T", help_heading = "Streams")]
    left_to: Option<String>,
    /// The right stream's own start
    #[arg(long, value_name = "T", help_heading = "Streams")]
    right_from: Option<String>,
    /// The right stream's own end (excluded)
    #[arg(long, value_name = "T", help_heading = "Streams")]
    right_to: Option<String>,

    /// Keep records that have this item; repeatable, and all must occur; "a|b" is either
    #[arg(long, value_name = "ITEM", help_heading = "Selection")]
    select: Vec<String>,
    /// Add the records that led to each selected one in its possession, or in the episode that COL names
    #[arg(long, value_name = "COL", num_args = 0..=1, default_missing_value = "possession", help_heading = "Selection")]
    widen: Option<String>,
    /// One more river for each of these items
    #[arg(long, value_name = "ITEM,...", value_delimiter = ',', help_heading = "Selection")]
    multiples: Vec<String>,

    /// Items a bridge [default: as many as read well]
    #[arg(long, value_name = "N|all", help_heading = "Bridges")]
    top: Option<Top>,
    /// Choose items by their counts, or by how much they set the streams apart
    #[arg(long, help_heading = "Bridges")]
    rank: Option<Rank>,
    /// Items not to show: more stop words
    #[arg(long, value_name = "ITEM,...", value_delimiter = ',', help_heading = "Bridges")]
    hide: Vec<String>,
    /// Stop words to show all the same
    #[arg(long, value_name = "WORD,...", value_delimiter = ',', help_heading = "Bridges")]
    keep: Vec<String>,
    /// Count the first item as the second; repeatable
    #[arg(long, value_name = "ITEM=ITEM", value_parser = merge, help_heading = "Bridges")]
    merge: Vec<(String, String)>,
    /// Split each bridge into lanes by this column
    #[arg(long, value_name = "COL", help_heading = "Bridges")]
    lanes: Option<String>,
    /// What the corner bars show of their column [default: sum]
    #[arg(long, help_heading = "Bridges")]
    statistic: Option<Statistic>,
}

fn merge(text: &str) -> Result<(String, String), String> {
    let pair =
        text.split_once('=').map(|(from, to)| (from.trim().to_owned(), to.trim().to_owned()));
    pair.filter(|(from, to)| !from.is_empty() && !to.is_empty())
        .ok_or_else(|| "write ITEM=ITEM, such as jobs=job".into())
}

impl Options {
    /// Changes the settings that options were given for.
    pub fn apply(&self, timing: &Timing, settings: &mut Settings) {
        if self.stream.is_some() && self.stream != settings.stream {
            (settings.left.value, settings.right.value) = (None, None);
        }
        if [&timing.from, &timing.to, &timing.time, &self.left_from]
            .iter()
            .any(|option| option.is_some())
        {
            settings.camera.period = None;
        }
        if timing.text.is_some() || !self.items.is_empty() {
            (settings.text, settings.items) = (timing.text.clone(), self.items.clone());
            settings.item_noun = None;
        }
        set(&mut settings.time, &timing.time);
        set(&mut settings.stream, &self.stream);
        set(&mut settings.bar, &self.bar);
        set(&mut settings.weight, &timing.weight);
        set(&mut settings.time_format, &timing.time_format);
        set(&mut settings.year, &timing.year);
        set(&mut settings.tz, &timing.tz);
        set(&mut settings.from, &timing.from);
        set(&mut settings.to, &timing.to);
        set(&mut settings.camera.bin, &timing.bin);
        set(&mut settings.top, &self.top);
        set(&mut settings.widen, &self.widen);
        set(&mut settings.lanes, &self.lanes);
        set_list(&mut settings.select, &self.select);
        set_list(
            &mut settings.multiples,
            &self.multiples.iter().map(|item| vec![item.trim().to_owned()]).collect::<Vec<_>>(),
        );
        settings.hide.extend_from_slice(&self.hide);
        settings.keep.extend_from_slice(&self.keep);
        settings.merge.extend_from_slice(&self.merge);
        settings.camera.flow = self.flow.unwrap_or(settings.camera.flow);
        settings.rank = self.rank.unwrap_or(settings.rank);
        settings.statistic = self.statistic.unwrap_or(settings.statistic);
        let streams = [
            (&mut settings.left, [&self.left, &self.left_item, &self.left_from, &self.left_to]),
            (
                &mut settings.right,
                [&self.right, &self.right_item, &self.right_from, &self.right_to],
            ),
        ];
        for (stream, options) in
            streams.into_iter().filter(|(_, options)| options.iter().any(|option| option.is_some()))
        {
            let [value, item, from, to] = options.map(Clone::clone);
            *stream = Stream { value, item, from, to };
        }
        // One stream named with two periods is that stream in both.
        let has_period = self.right_from.is_some() || self.right_to.is_some();
        if has_period && self.right.is_none() && self.right_item.is_none() {
            settings.right.value.clone_from(&self.left);
        }
    }
}
