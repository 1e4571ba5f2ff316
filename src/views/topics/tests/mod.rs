//! Tests of the steps that need no window. `snapshots/` covers the pictures.

mod counted;
mod layout;
mod model;
mod read;

use super::model::Model;
use super::settings::Settings;
use crate::testing::Fixture;
use crate::work::Progress;

fn read_model(csv: &str, mut settings: Settings) -> Model {
    let file = Fixture::new(csv);
    Model::read(&file.source, &mut settings, &Progress::default()).unwrap()
}
