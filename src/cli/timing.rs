//! The options that the views of posts share.

use clap::Args;

use crate::analysis::Unit;

#[derive(Args, Clone, Default, PartialEq)]
#[group(id = "timing options")]
pub struct Timing {
    /// The column of dates, clock times or step numbers
    #[arg(long, value_name = "COL", help_heading = "Columns (guessed by default)")]
    pub time: Option<String>,
    /// The column to split into words, or none
    #[arg(long, value_name = "COL", help_heading = "Columns (guessed by default)")]
    pub text: Option<String>,
    /// A row counts this many times [default: once]
    #[arg(long, value_name = "COL", help_heading = "Columns (guessed by default)")]
    pub weight: Option<String>,
    /// A pattern such as "%d.%m.%Y %H:%M", or dmy, mdy, ymd, unix, unix-ms, years, clock, seconds, steps
    #[arg(long, value_name = "F", help_heading = "Time")]
    pub time_format: Option<String>,
    /// The year of dates that have none, or one near those with two digits
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(i16).range(1..9999), help_heading = "Time")]
    pub year: Option<i16>,
    /// The zone of the bins, and of times that name none [default: UTC]
    #[arg(long, value_name = "ZONE", allow_hyphen_values = true, help_heading = "Time")]
    pub tz: Option<String>,
    /// Count records from this time on
    #[arg(long, value_name = "T", allow_negative_numbers = true, help_heading = "Time")]
    pub from: Option<String>,
    /// Count records before this time
    #[arg(long, value_name = "T", allow_negative_numbers = true, help_heading = "Time")]
    pub to: Option<String>,
    /// The period of one bridge or bin: year, quarter, month, week, day, 4h, 5min, 10steps…
    #[arg(long, value_name = "UNIT", help_heading = "Time")]
    pub bin: Option<Unit>,
}

/// One of those views' options, with the shared ones.
#[derive(Args)]
pub struct Timed<Options: Args> {
    #[command(flatten)]
    pub timing: Timing,
    #[command(flatten)]
    pub own: Options,
}
