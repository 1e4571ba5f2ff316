//! The length of a bin, as the library's typed options take it.

use std::ffi::OsString;

use crate::options::IntoValues;

/// The period of one bridge or bin, such as `Bin::Weeks(1)` or `Bin::Hours(4)`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Bin {
    Seconds(u32),
    Minutes(u32),
    Hours(u32),
    Days(u32),
    Weeks(u32),
    Months(u32),
    Quarters(u32),
    Years(u32),
    /// For data that has step numbers in place of times.
    Steps(u32),
}

impl IntoValues for Bin {
    fn into_values(self) -> Vec<OsString> {
        let (count, unit) = match self {
            Self::Seconds(count) => (count, "second"),
            Self::Minutes(count) => (count, "minute"),
            Self::Hours(count) => (count, "hour"),
            Self::Days(count) => (count, "day"),
            Self::Weeks(count) => (count, "week"),
            Self::Months(count) => (count, "month"),
            Self::Quarters(count) => (count, "quarter"),
            Self::Years(count) => (count, "year"),
            Self::Steps(count) => (count, "step"),
        };
        vec![format!("{count}{unit}").into()]
    }
}
