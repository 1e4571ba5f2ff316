//! Opens and closes the details on demand: the split, an unfolded topic's chart, and word clouds.

use std::sync::Arc;

use crate::scene::{Seconds, Tween};
use crate::views::topics::layout::plot::Openness;
use crate::views::topics::model::cloud::CloudPosts;
use crate::views::topics::{Cloud, Topics};
use crate::work::{Query, Workers};

#[derive(Default)]
pub struct Details {
    pub split: Collapsible<SplitPoint>,
    /// The topic whose powers are charted.
    pub unfolded: Collapsible<usize>,
    clouds: Collapsible<Arc<Vec<Arc<CloudPosts>>>>,
    cloud_query: Query<Vec<Cloud>, Vec<Arc<CloudPosts>>>,
}

#[derive(Clone, Copy)]
pub struct SplitPoint {
    pub topic: usize,
    pub time: f64,
}

/// A part of the picture that slides open and shut.
pub struct Collapsible<T> {
    /// What it last showed. This outlasts the setting, so that it can be drawn while closing.
    pub content: Option<T>,
    openness: Tween,
}

impl<T> Default for Collapsible<T> {
    fn default() -> Self {
        Self { content: None, openness: Tween::at_rest(0.0) }
    }
}

impl<T> Collapsible<T> {
    /// Opens if there is content, and closes if not. Returns how far it is open, from 0 to 1.
    fn update(&mut self, content: Option<T>, is_animated: bool, now: Seconds) -> f32 {
        let target = f64::from(content.is_some());
        if content.is_some() {
            self.content = content;
        }
        if !is_animated {
            self.openness = Tween::at_rest(target);
        }
        self.openness.animate_to(target, now) as f32
    }

    /// The content, unless it is closed or closing.
    fn open_content(&self) -> Option<&T> {
        self.content.as_ref().filter(|_| self.openness.target() == 1.0)
    }
}

impl Details {
    /// Collects the clouds' posts again, for new data.
    pub fn invalidate(&mut self) {
        self.cloud_query = Query::default();
    }

    /// The topic of the split, or else the unfolded one.
    pub fn open_topic(&self) -> Option<usize> {
        let split_topic = self.split.open_content().map(|split| split.topic);
        split_topic.or(self.unfolded.open_content().copied())
    }

    pub fn cloud_posts(&self) -> &[Arc<CloudPosts>] {
        self.clouds.content.as_deref().map_or(&[], Vec::as_slice)
    }

    pub fn is_moving(&self, now: Seconds) -> bool {
        [self.split.openness, self.unfolded.openness, self.clouds.openness]
            .iter()
            .any(|openness| openness.is_moving(now))
    }
}

impl Topics {
    /// The cloud whose posts the panel lists.
    pub fn listed_cloud(&self) -> Option<&Arc<CloudPosts>> {
        self.details.cloud_posts().last().filter(|_| !self.settings.show.clouds.is_empty())
    }

    /// Moves each detail towards what the settings ask for.
    pub(super) fn update_details(&mut self, now: Seconds, workers: &Workers) -> Openness {
        let mut split = self.requested_split();
        let unfolded = self.requested_unfolded_topic();
        let clouds = self.requested_clouds(workers);

        // A split closes before it opens at another time.
        if let (Some(requested), Some(current)) = (split, self.details.split.content)
            && requested.time != current.time
            && self.details.split.openness.value(now) > 0.0
        {
            split = None;
        }
        let is_animated = self.animation.has_started();
        Openness {
            split: self.details.split.update(split, is_animated, now),
            chart: self.details.unfolded.update(unfolded, is_animated, now),
            clouds: self.details.clouds.update(clouds, is_animated, now),
        }
    }

    /// Its time is moved to the nearest step, which also keeps it inside the river.
    fn requested_split(&self) -> Option<SplitPoint> {
        let split = self.settings.show.split.as_ref()?;
        let topic = self.model.posts.find_topic(&split.topic)?;
        let time = self.model.parse_time(&split.time)? as f64;
        let layout = &self.shown_river()?.layout;
        Some(SplitPoint { topic, time: layout.times[layout.nearest(time)] })
    }

    /// The chart needs the powers, but can be shown in either mode.
    fn requested_unfolded_topic(&self) -> Option<usize> {
        let topic = self.model.posts.find_topic(self.settings.show.unfold.as_ref()?)?;
        self.fitted_river().is_some().then_some(topic)
    }

    /// A worker collects the posts. Clouds belong to threads, so they are shown only with power.
    fn requested_clouds(&mut self, workers: &Workers) -> Option<Arc<Vec<Arc<CloudPosts>>>> {
        let model = self.model.clone();
        let collect = move |clouds: &Vec<Cloud>| {
            let posts = clouds.iter().filter_map(|cloud| CloudPosts::collect(&model, cloud));
            posts.map(Arc::new).collect()
        };
        let clouds =
            self.details.cloud_query.request(&self.settings.show.clouds, workers, collect)?;
        (self.shown_river().is_some() && !clouds.is_empty()).then_some(clouds)
    }
}
