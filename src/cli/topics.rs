//! The options of the topics view.

use std::path::PathBuf;

use clap::Args;

use super::set;
use super::timing::Timing;
use crate::input::Error;
use crate::views::topics::{Mode, Settings, Split, read_keywords};

#[derive(Args, Clone, Default, PartialEq)]
#[command(next_help_heading = "Topics")]
#[group(id = "topics options")]
pub struct Options {
    /// The column of each post's topic, or of several with | or ; between them
    #[arg(long, value_name = "COL")]
    topic: Option<String>,
    /// A keyword file: a line [topics], and lines such as jobs = ["wage", "minimum pay"]
    #[arg(long, value_name = "FILE.toml", conflicts_with = "topic")]
    pub topics: Option<PathBuf>,
    /// Keep this many of the largest topics, up to 30 [default: 12]
    #[arg(long, value_name = "N")]
    most_topics: Option<usize>,
    /// The column of the authors, among whom the leaders are found
    #[arg(long, value_name = "COL")]
    author: Option<String>,
    /// The numeric column that ranks the authors [default: their number of posts]
    #[arg(long, value_name = "COL")]
    influence: Option<String>,
    /// The column of the leaders' groups; a row without one is the public's
    #[arg(long, value_name = "COL")]
    group: Option<String>,
    /// The bins in one fit [default: 168, or fewer for short data]
    #[arg(long, value_name = "BINS")]
    window: Option<usize>,
    /// The bins from one fit to the next [default: a quarter of the window]
    #[arg(long, value_name = "BINS")]
    step: Option<usize>,
    /// Leave out bins with fewer topic counts [default: 20]
    #[arg(long, value_name = "N")]
    min_posts: Option<u64>,
    /// A term enters while its p-value times its family's size is below this [default: 0.25]
    #[arg(long, value_name = "P")]
    entry: Option<f64>,
    /// What the strips show [default: power, unless chance would give as much]
    #[arg(long)]
    mode: Option<Mode>,
    /// Leave out the leaders' threads
    #[arg(long)]
    no_threads: bool,
    /// Split the river open, to show which topics are similar to this one
    #[arg(long, value_name = "TOPIC@TIME", value_parser = split)]
    split: Option<Split>,
    /// Chart this topic's two powers
    #[arg(long, value_name = "TOPIC")]
    unfold: Option<String>,
}

fn split(text: &str) -> Result<Split, &'static str> {
    let (topic, time) = text.rsplit_once('@').ok_or("write TOPIC@TIME, such as jobs@2021-06-01")?;
    Ok(Split { topic: topic.into(), time: time.into() })
}

impl Options {
    /// Changes the settings that options were given for.
    pub fn apply(&self, timing: &Timing, settings: &mut Settings) -> Result<(), Error> {
        if [&timing.from, &timing.to, &timing.time].iter().any(|option| option.is_some()) {
            settings.show.period = None;
        }
        if let Some(path) = &self.topics {
            (settings.topics, settings.topic) = (read_keywords(path)?, None);
        } else if self.topic.is_some() {
            settings.topics.clear();
        }
        for (setting, option) in [
            (&mut settings.time, &timing.time),
            (&mut settings.time_format, &timing.time_format),
            (&mut settings.tz, &timing.tz),
            (&mut settings.from, &timing.from),
            (&mut settings.to, &timing.to),
            (&mut settings.text, &timing.text),
            (&mut settings.weight, &timing.weight),
            (&mut settings.topic, &self.topic),
            (&mut settings.author, &self.author),
            (&mut settings.influence, &self.influence),
            (&mut settings.group, &self.group),
            (&mut settings.show.unfold, &self.unfold),
        ] {
            set(setting, option);
        }
        set(&mut settings.year, &timing.year);
        set(&mut settings.bin, &timing.bin);
        set(&mut settings.show.bin, &timing.bin);
        set(&mut settings.most_topics, &self.most_topics);
        set(&mut settings.window, &self.window);
        set(&mut settings.step, &self.step);
        set(&mut settings.min_posts, &self.min_posts);
        set(&mut settings.entry, &self.entry);
        set(&mut settings.show.mode, &self.mode);
        set(&mut settings.show.split, &self.split);
        settings.show.threads &= !self.no_threads;
        Ok(())
    }
}
