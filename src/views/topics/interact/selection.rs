//! How clicks and keys change what is shown: the mode, the split, the chart and the clouds.

use glam::Vec2;

use crate::scene::Key;
use crate::views::topics::Topics;
use crate::views::topics::settings::{Cloud, DisplaySettings, Mode, Split};

/// Opening one more closes the oldest.
const MAX_CLOUDS: usize = 3;

impl Topics {
    /// What to show after a key. None if the key does nothing.
    pub(super) fn after_key(&self, key: Key) -> Option<DisplaySettings> {
        let mut show = self.settings.show.clone();
        match key {
            Key::Escape => {
                show.split = None;
                show.unfold = None;
                show.clouds.clear();
            }
            Key::Character(' ') => show.threads = !show.threads,
            Key::Character('v') if self.model.can_fit() => {
                show.mode = Some(if self.shows_power() { Mode::Volume } else { Mode::Power });
            }
            Key::Character('u') => {
                let topic = match self.last_frame.pointed_topic {
                    Some(topic) => Some(self.topic_names()[topic].to_string()),
                    None => show.split.as_ref().map(|split| split.topic.clone()),
                };
                toggle(&mut show.unfold, topic);
            }
            _ => return None,
        }
        Some(show)
    }

    /// What to show after a click. None if the click does nothing.
    pub(super) fn after_click(&self, point: Vec2, with_ctrl: bool) -> Option<DisplaySettings> {
        let mut show = self.settings.show.clone();
        if let Some(card) = self.card_at(point) {
            remove_cloud(&mut show, &card.cloud);
            if !card.close_button.contains(point) {
                // It goes last, which makes it the one whose posts are listed.
                let mut cloud = card.cloud.clone();
                toggle(&mut cloud.word, self.word_at(point).map(|word| word.text.to_string()));
                show.clouds.push(cloud);
            }
            return Some(show);
        }

        let posts = &self.model.posts;
        let plot = &self.last_frame.plot;
        let step = self.shown_river()?.nearest_step(plot.time(point.x));
        let write = |time| posts.records.axis.format(time);
        let topic = self.topic_at(point).map(|topic| posts.topics[topic].to_string());
        // A reduced table has no posts to list.
        let can_open_cloud = !plot.split_xs().contains(&point.x) && !posts.table.is_reduced();
        if with_ctrl {
            toggle(&mut show.unfold, topic);
        } else if can_open_cloud && let Some(thread) = self.thread_at(point) {
            let cloud = Cloud {
                topic: posts.topics[thread.topic].to_string(),
                group: posts.leaders.groups[thread.group].to_string(),
                period: [step.period.start, step.period.end].map(write),
                word: None,
            };
            remove_cloud(&mut show, &cloud);
            show.clouds.push(cloud);
            show.clouds.drain(..show.clouds.len().saturating_sub(MAX_CLOUDS));
        } else {
            toggle(&mut show.split, topic.map(|topic| Split { topic, time: write(step.middle) }));
        }
        Some(show)
    }
}

/// Selects a value, or deselects it if it is selected already.
fn toggle<T: PartialEq>(selected: &mut Option<T>, value: Option<T>) {
    *selected = if *selected == value { None } else { value };
}

/// Removes any cloud of the same posts, whichever word is chosen in it.
fn remove_cloud(show: &mut DisplaySettings, cloud: &Cloud) {
    show.clouds.retain(|other| {
        other.topic != cloud.topic || other.group != cloud.group || other.period != cloud.period
    });
}
