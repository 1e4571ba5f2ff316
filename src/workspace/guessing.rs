//! Makes a workspace for data files, with what the user has left open guessed.

use super::{Picture, Workspace};
use crate::guess::{self, Guess, Reading, Readings, Shape};
use crate::input::{Error, Source};
use crate::views::Settings;

impl Workspace {
    /// Without a `view`, takes that of the best reading. The view guesses its columns when it opens,
    /// from rows all over the files.
    pub(super) fn for_data(data: Source, view: Option<Settings>) -> Result<Self, Error> {
        let is_over_time = |view: &Settings| {
            matches!(view.info().shape, Some(Shape::Records | Shape::TopicRecords))
        };
        let mut matched = data.clone();
        if data.rename.is_empty() && view.as_ref().is_none_or(is_over_time) {
            matched.rename = guess::same_columns(&data);
        }
        let mut doubt = None;
        let view = match view {
            Some(view) => view,
            None => {
                let readings = Readings::close_ones(&matched)?;
                doubt = describe_doubt(&readings);
                Settings::for_shape(readings.best().shape)
            }
        };
        let data = if is_over_time(&view) { matched } else { data };
        Ok(Self { doubt, ..Self::new(Picture { data, view }) })
    }
}

fn describe_doubt(readings: &Readings) -> Option<String> {
    if !readings.is_unsure() {
        return None;
    }
    let why = match (readings.rival(), readings.best().doubts()) {
        (Some(rival), _) => format!(": this is nearly as likely: {}", command_for(rival)),
        (None, [doubt, ..]) => format!(": {doubt}"),
        (None, []) => String::new(),
    };
    Some(format!("The reading is unsure{why}. twinriver inspect lists the other readings."))
}

/// The view and the options that ask for a reading, as they would be typed.
pub fn command_for(reading: &Reading) -> String {
    let view = Settings::for_shape(reading.shape).name();
    format!("{view} {}", Guess::to_flags(&reading.guesses)).trim_end().into()
}
