//! The query that the benchmark times.

use crate::analysis::{BinUnit, Bins};
use crate::host::threads::prelude::*;
use crate::input::Error;
use crate::views::bridges::Bridges;
use crate::views::bridges::model::tally::Tally;
use crate::views::bridges::model::{MAIN_RIVER, Model};
use crate::views::bridges::settings::Settings;
use crate::work::Progress;

impl Bridges {
    /// Selects an item if one is given, and counts the top items of each bin without using cached
    /// tallies. Returns the number of bins.
    pub fn recount(
        &self,
        select: Option<&str>,
        unit: BinUnit,
        max_bins: usize,
        top: usize,
    ) -> Result<usize, Error> {
        let selected_model = select.map(|item| self.model_selecting(item)).transpose()?;
        let model = selected_model.as_ref().unwrap_or(&self.model);
        let axis = &self.model.records.axis;
        let unit = if unit.fits_axis(axis) {
            unit
        } else {
            self.timeline.export_unit(self.timeline.full_period.length())
        };
        let bins = Bins::new(axis, unit);
        let indices: Vec<i64> = model.bin_indices(&bins).take(max_bins).collect();
        let count = |&index: &i64| Tally::new(model, &model.rivers[MAIN_RIVER], &bins, index, top);
        let tallies: Vec<Tally> = indices.par_iter().map(count).collect();
        Ok(std::hint::black_box(tallies).len())
    }

    fn model_selecting(&self, item: &str) -> Result<Model, Error> {
        let settings = Settings { select: vec![item.into()], ..self.settings.clone() };
        Model::build(self.model.table.clone(), settings, Some(&self.model), &Progress::default())
    }
}
