//! Decides where the strips lie, and which layout is on screen.
//!
//! Both modes give a `StripLayout`, in units of their own. `volume` stacks the numbers of posts.
//! `river` stacks the powers, with `order` choosing the order and `offsets` the positions, and
//! `fitter` runs that on workers. `plot` divides the picture's area, and maps time to pixels.

mod fitter;
pub mod offsets;
pub mod order;
pub mod plot;
pub mod river;
pub mod strips;
pub mod volume;

use std::sync::Arc;

use fitter::RiverFitter;
use river::River;
use strips::StripLayout;
use volume::Volume;

use super::Topics;
use super::settings::Mode;
use crate::analysis::{BinUnit, Bins};
use crate::work::{Query, Workers};

/// The layouts of both modes for the current zoom, as far as they are ready.
#[derive(Default)]
pub struct Layouts {
    pub fitter: RiverFitter,
    pub volume: Option<Arc<Volume>>,
    volume_query: Query<BinUnit, Volume>,
}

impl Layouts {
    /// Starts again for new data. The old volume stays until the new one is counted.
    pub fn invalidate(&mut self) {
        self.fitter = RiverFitter::default();
        self.volume_query = Query::default();
    }
}

impl Topics {
    /// Starts the jobs that the period in view needs, and collects those that are done.
    pub(super) fn update_layouts(&mut self, workers: &Workers) {
        let model = self.model.clone();
        let visible_length = self.camera.target().length();
        let visible_share = visible_length / model.full_period().length();
        self.layouts.fitter.update(&model, visible_share, workers);

        let unit = volume::choose_unit(&model, visible_length, self.settings.show.bin);
        let count = move |&unit: &BinUnit| Volume::new(&model, Bins::new(&model.bins.axis, unit));
        if let Some(volume) = self.layouts.volume_query.request(&unit, workers, count) {
            self.layouts.volume = Some(volume);
        }
    }

    /// Unless the user has chosen a mode, power is shown until it turns out to be noise.
    pub fn shows_power(&self) -> bool {
        if !self.model.can_fit() {
            return false;
        }
        match self.settings.show.mode {
            Some(mode) => mode == Mode::Power,
            // Amounts such as revenue are no measure of attention.
            None if !self.model.posts.records.has_whole_weights() => false,
            None => {
                let base = self.layouts.fitter.base.as_ref();
                !base.is_some_and(|river| river.is_complete && river.could_be_noise())
            }
        }
    }

    /// The river for the current zoom, in either mode.
    pub(super) fn fitted_river(&self) -> Option<&Arc<River>> {
        self.layouts.fitter.current.as_ref()
    }

    /// The river, if the strips show power.
    pub(super) fn shown_river(&self) -> Option<&Arc<River>> {
        self.fitted_river().filter(|_| self.shows_power())
    }

    /// The layout of the current mode, once it is ready.
    pub(super) fn shown_layout(&self) -> Option<&Arc<StripLayout>> {
        if self.shows_power() {
            self.fitted_river().map(|river| &river.layout)
        } else {
            self.layouts.volume.as_ref().map(|volume| &volume.layout)
        }
    }

    /// Fits every step again, for the benchmark. Returns the number of fits.
    pub fn refit(&self) -> usize {
        if self.model.can_fit() { self.model.untested_fits().len() } else { 0 }
    }

    /// As [`Self::refit`], with the chance test and the layout.
    pub fn refit_river(&self) -> Option<impl Sized> {
        self.model
            .can_fit()
            .then(|| River::fit(&self.model, self.model.stride, Vec::new(), usize::MAX))
    }
}
