//! The options of the gaze view.

use std::path::PathBuf;

use clap::Args;

use super::{set, set_list};
use crate::views::gaze::{Measure, Order, Outside, Overview, Sectors, Settings, Slider};

#[derive(Args, Clone, Default, PartialEq)]
#[command(next_help_heading = "Gaze")]
#[group(id = "gaze options")]
pub struct Options {
    /// The column of the participants [default: found by its name, or each file is one]
    #[arg(long, value_name = "COL")]
    participant: Option<String>,
    /// The column of each fixation's area, or of several with | between them
    #[arg(long, value_name = "COL")]
    aoi: Option<String>,
    /// The column of the fixations' starts, in milliseconds unless its name ends in another unit
    #[arg(long, value_name = "COL")]
    start: Option<String>,
    /// The column of their ends
    #[arg(long, value_name = "COL")]
    end: Option<String>,
    /// The column of their durations
    #[arg(long, value_name = "COL")]
    duration: Option<String>,
    /// The column of the trials; no transition crosses two
    #[arg(long, value_name = "COL")]
    trial: Option<String>,
    /// The column of the fixations' x
    #[arg(long, value_name = "COL")]
    x: Option<String>,
    /// The column of their y
    #[arg(long, value_name = "COL")]
    y: Option<String>,
    /// The column of the stimuli
    #[arg(long, value_name = "COL")]
    stimulus_column: Option<String>,
    /// The stimulus to show, or all
    #[arg(long, value_name = "NAME")]
    stimulus: Option<String>,
    /// Compare this participant's stimuli instead
    #[arg(long, value_name = "NAME", conflicts_with = "stimulus")]
    across: Option<String>,
    /// Assign areas from x and y: a table of aoi,left,top,right,bottom or aoi,x,y, or ViPER XML
    #[arg(long, value_name = "FILE")]
    aois: Option<PathBuf>,
    /// The stimulus, as PNG or JPEG; {stimulus} and {participant} in its name are filled in
    #[arg(long, value_name = "FILE")]
    image: Option<PathBuf>,
    /// A video whose frame at the slider is shown, named likewise; needs ffmpeg
    #[arg(long, value_name = "FILE", conflicts_with = "image")]
    video: Option<PathBuf>,
    /// The frames a second of the video and of ViPER's boxes [default: 25]
    #[arg(long, value_name = "N")]
    fps: Option<f64>,
    /// What becomes of fixations in no area [default: other]
    #[arg(long)]
    outside: Option<Outside>,
    /// Merge areas into one; repeatable
    #[arg(long, value_name = "NAME=A+B", value_parser = parent)]
    parent: Vec<(String, Vec<String>)>,
    /// Drop the fixations in these areas
    #[arg(long, value_name = "A,...", value_delimiter = ',')]
    hide_area: Vec<String>,
    /// The areas that come first round the ring [default: by name]
    #[arg(long, value_name = "A,...", value_delimiter = ',')]
    area_order: Vec<String>,
    /// The sizes of the ring's sectors [default: dwell]
    #[arg(long)]
    sectors: Option<Sectors>,
    /// Count only these seconds of each scanpath; repeatable
    #[arg(long, value_name = "FROM..TO", value_parser = range)]
    range: Vec<[f64; 2]>,
    /// What similarity compares [default: transitions]
    #[arg(long)]
    measure: Option<Measure>,
    /// The participant to enlarge, and to shade the others by
    #[arg(long, value_name = "NAME")]
    focus: Option<String>,
    /// Enlarge the diff of two: participants, several joined by +, "Group A", marked, unmarked or all
    #[arg(long, value_name = "A,B", value_parser = pair)]
    diff: Option<[String; 2]>,
    /// Show the grid of all pairs in place of the list
    #[arg(long)]
    grid: bool,
    /// Show everybody's scarf plots, and the sequences that they share
    #[arg(long, conflicts_with = "grid")]
    sequences: bool,
    /// The participants' order [default: name in the list, and cluster elsewhere]
    #[arg(long)]
    order: Option<Order>,
    /// Mark these: the grid and the sequences then show them alone
    #[arg(long, value_name = "A,...", value_delimiter = ',')]
    mark: Vec<String>,
    /// Keep those at least this similar to the one in focus
    #[arg(long, value_name = "0..1", value_parser = |text: &str| super::arguments::number_in(text, 0.0..=1.0))]
    min_similarity: Option<f32>,
    /// What the slider under a scarf plot does [default: time]
    #[arg(long)]
    slider: Option<Slider>,
    /// Where the slider stands
    #[arg(long, value_name = "SECONDS")]
    at: Option<f64>,
}

fn parent(text: &str) -> Result<(String, Vec<String>), &'static str> {
    let (name, children) = text
        .split_once('=')
        .filter(|(name, _)| !name.trim().is_empty())
        .ok_or("write NAME=A+B, such as maps=north+south")?;
    Ok((name.trim().into(), children.split('+').map(|child| child.trim().into()).collect()))
}

fn range(text: &str) -> Result<[f64; 2], &'static str> {
    let end =
        |text: &str, open: f64| if text.is_empty() { Some(open) } else { text.trim().parse().ok() };
    let range =
        text.split_once("..").and_then(|(from, to)| Some([end(from, 0.0)?, end(to, 1e12)?]));
    range
        .filter(|[from, to]| (0.0..*to).contains(from) && *to <= 1e12)
        .ok_or("write two rising numbers of seconds, such as 0..2.5, or 10.. for the rest")
}

fn pair(text: &str) -> Result<[String; 2], &'static str> {
    text.split_once(',')
        .map(|(a, b)| [a, b].map(|name| name.trim().into()))
        .ok_or("write two names with a comma between them, such as P1,P2")
}

impl Options {
    /// Changes the settings that options were given for.
    pub fn apply(&self, settings: &mut Settings) {
        let Settings { columns, count, show, .. } = settings;
        count.across.take_if(|_| self.stimulus.is_some());
        show.diff.take_if(|_| self.focus.is_some());
        for (setting, option) in [
            (&mut columns.participant, &self.participant),
            (&mut columns.aoi, &self.aoi),
            (&mut columns.start, &self.start),
            (&mut columns.end, &self.end),
            (&mut columns.duration, &self.duration),
            (&mut columns.trial, &self.trial),
            (&mut columns.x, &self.x),
            (&mut columns.y, &self.y),
            (&mut columns.stimulus, &self.stimulus_column),
            (&mut count.stimulus, &self.stimulus),
            (&mut count.across, &self.across),
            (&mut show.selected, &self.focus),
        ] {
            set(setting, option);
        }
        count.parents.extend(self.parent.iter().cloned());
        (count.outside, count.measure) =
            (self.outside.unwrap_or(count.outside), self.measure.unwrap_or(count.measure));
        (show.sectors, show.sliders.mode) =
            (self.sectors.unwrap_or(show.sectors), self.slider.unwrap_or(show.sliders.mode));
        set_list(&mut count.hidden, &self.hide_area);
        set_list(&mut count.ranges, &self.range);
        set_list(&mut show.area_order, &self.area_order);
        set_list(&mut show.marked, &self.mark);
        set(&mut show.diff, &self.diff);
        set(&mut show.order, &self.order);
        set(
            &mut show.min_similarity,
            &self.min_similarity.map(|least| (f64::from(least) * 1e6).round() / 1e6),
        );
        set(&mut show.sliders.at, &self.at);
        if self.grid || self.sequences {
            show.turn_to(if self.grid { Overview::Grid } else { Overview::Sequences });
        }
        settings.video.take_if(|_| self.image.is_some());
        set(&mut settings.aois, &self.aois);
        set(&mut settings.image, &self.image);
        set(&mut settings.video, &self.video);
        set(&mut settings.fps, &self.fps);
    }
}
