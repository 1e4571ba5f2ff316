//! What the settings of every view have in common, and those of every view over time.

use std::path::PathBuf;

use crate::options::{Choice, Control, Declared, Given};

/// Headings under which the options of several views are listed.
pub const COLUMNS_SECTION: &str = "Columns (guessed by default)";
pub const TIME_SECTION: &str = "Time";
pub const READING_SECTION: &str = "Reading";
pub const OUTPUT_SECTION: &str = "Output";

/// All that a user can set in one view. Define the struct with [`view_settings!`].
pub trait ViewSettings: Declared + Default {
    /// What a gesture or a panel can change.
    type Action;

    /// The options that say how the data is read, in the order that `inspect` and the window list them.
    const ROLES: &'static [&'static str];

    fn apply(&mut self, action: &Self::Action);

    /// Whether an action only moves the camera, so that a run of them is one step to undo.
    fn is_navigation(action: &Self::Action) -> bool;

    /// Whether a view with these settings can move to the others without reading its files again.
    fn reads_like(&self, other: &Self) -> bool;

    /// Lays options over the settings, which may come from a workspace. Override it where one option
    /// replaces another.
    fn apply_options(&mut self, given: &Given) -> Result<(), String> {
        self.set(given)
    }

    /// Resets what depended on an option that has been changed in the window.
    fn after_edit(&mut self, _option: &str) {}

    /// The files that it reads beside its data.
    fn files_mut(&mut self) -> Vec<&mut Option<PathBuf>> {
        Vec::new()
    }
}

/// As [`settings!`](crate::options::settings), with the options that every view has.
macro_rules! view_settings {
    ($(#[doc = $doc:literal])* #[setters($setters:ident)] pub struct $name:ident { $($fields:tt)* }) => {
        $crate::options::settings! {
            $(#[doc = $doc])*
            #[setters($setters)]
            pub struct $name {
                /// The picture's title. In the bridges view, it goes before the streams' names
                #[option(title(&str), optional("Title", text("TEXT")).section($crate::views::settings::OUTPUT_SECTION))]
                pub title: Option<String>,

                /// Keep rows with COL=VALUE; also != < <= > >=; repeatable
                #[option(filters(&[&str]), repeated("Rows to keep", value("COL=VALUE")).flag("where").section($crate::views::settings::READING_SECTION))]
                #[serde(rename = "where", skip_serializing_if = "Vec::is_empty")]
                pub filters: Vec<$crate::input::Filter>,

                $($fields)*
            }
        }
    };
}

/// As [`view_settings!`], with the options for records over time.
macro_rules! timed_settings {
    ($(#[doc = $doc:literal])* #[setters($setters:ident)] pub struct $name:ident { $($fields:tt)* }) => {
        $crate::views::settings::view_settings! {
            $(#[doc = $doc])*
            #[setters($setters)]
            pub struct $name {
                /// The column of dates, clock times or step numbers
                #[option(time(&str), optional("Time", column()).section(COLUMNS_SECTION))]
                pub time: Option<String>,

                /// The column to split into words, or none
                #[option(text(&str), optional("Text", column().or_none()).section(COLUMNS_SECTION))]
                pub text: Option<String>,

                /// A row counts this many times [default: once]
                #[option(weight(&str), optional("Weight", column().or_none()).section(COLUMNS_SECTION))]
                pub weight: Option<String>,

                /// A pattern such as "%d.%m.%Y %H:%M", or dmy, mdy, ymd, unix, unix-ms, years, parts, clock, seconds, steps
                #[option(time_format(&str), optional("Times are", text("F").control(TIME_FORMATS)).section(TIME_SECTION))]
                pub time_format: Option<String>,

                /// The year of dates that have none, or one near those with two digits
                #[option(year(i16), optional("Missing year", Syntax::new("N", |text| number_in(text, 1..=9998), i16::to_string)).section(TIME_SECTION))]
                pub year: Option<i16>,

                /// The zone of the bins, and of times that name none [default: UTC]
                #[option(tz(&str), optional("Time zone", text("ZONE")).hyphens(Hyphens::Any).section(TIME_SECTION))]
                pub tz: Option<String>,

                /// Count records from this time on
                #[option(from(&str), optional("From", text("T")).hyphens(Hyphens::NegativeNumbers).section(TIME_SECTION))]
                pub from: Option<String>,

                /// Count records before this time
                #[option(to(&str), optional("Before", text("T")).hyphens(Hyphens::NegativeNumbers).section(TIME_SECTION))]
                pub to: Option<String>,

                $($fields)*
            }
        }

        impl $name {
            pub fn limits(&self) -> $crate::analysis::Limits {
                $crate::analysis::Limits {
                    has_start: self.from.is_some(),
                    has_end: self.to.is_some(),
                }
            }

            pub fn time_options(&self) -> $crate::input::times::TimeOptions {
                $crate::input::times::TimeOptions {
                    format: self.time_format.clone(),
                    year: self.year,
                    zone: self.tz.clone(),
                }
            }
        }
    };
}

pub(crate) use {timed_settings, view_settings};

pub const TIME_FORMATS: Control = Control::Suggestions(&[
    Choice::new("dmy", "Day first"),
    Choice::new("mdy", "Month first"),
    Choice::new("ymd", "Year first"),
    Choice::new("unix", "Unix seconds"),
    Choice::new("unix-ms", "Unix milliseconds"),
    Choice::new("years", "Years"),
    Choice::new("spreadsheet", "A spreadsheet’s days"),
    Choice::new("clock", "A running clock"),
    Choice::new("seconds", "Seconds"),
    Choice::new("steps", "Step numbers"),
]);

/// What a view's file of settings needs, and what these macros expand to.
pub mod prelude {
    pub use super::{COLUMNS_SECTION, TIME_FORMATS, TIME_SECTION, ViewSettings};
    pub(crate) use super::{timed_settings, view_settings};
    pub use crate::options::*;
    pub use crate::util::is_default;
    pub use crate::views::Bin;
}
