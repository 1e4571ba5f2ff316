//! The panels of the topics view: its modes, the model's fit, and a word cloud's posts.

use std::sync::Arc;

use egui::{Button, Ui};

use super::Request;
use super::host::{PanelHost, Tab, scroll_area};
use super::record_list::RecordList;
use super::widgets::{note, removable_row, row, row_title, section};
use crate::options::Choices;
use crate::scene::Frame;
use crate::views::topics::{Action, Cloud, DisplaySettings, Mode, Topics};
use crate::workspace::Layer;

const FIT: Tab = Tab { name: "Fit", title: "The topics, and how well the model fits" };
const POSTS: Tab = Tab { name: "Posts", title: "The leaders’ posts" };

const POWER_HELP: &str = "A power is the share of a topic’s ups and downs that follows its \
    leaders’ posts in the bin before: alone (competition), or with a similar topic (cooperation). \
    It does not show a cause.";

#[derive(Default)]
pub struct TopicsPanels {
    posts: Option<RecordList>,
    /// The newest word cloud as of the previous frame. Another one opens the Posts tab.
    previous_cloud: Option<Cloud>,
}

impl TopicsPanels {
    pub fn show(&mut self, host: &mut PanelHost, layer: Layer, topics: &Topics, frame: &Frame) {
        let mut show = topics.display_settings().clone();
        let cloud = show.clouds.last();
        if self.previous_cloud.as_ref() != cloud {
            self.previous_cloud = cloud.cloned();
            if cloud.is_some() {
                host.state.open_tab = Some(POSTS);
            } else if host.state.open_tab == Some(POSTS) {
                host.state.open_tab = None;
            }
        }
        host.toolbar(&[FIT, POSTS], |ui, _| toolbar(ui, topics, &mut show));
        host.panel(|ui, tab, host| match tab {
            POSTS => self.posts_panel(ui, topics, frame, &mut show),
            _ => scroll_area(ui, tab, |ui| {
                if let Some(topic) = fit_panel(ui, topics, &mut show) {
                    host.output.highlight = Some(topic);
                }
            }),
        });
        if show != *topics.display_settings() {
            host.output.requests.push(Request::view_action(layer, Action::Show(Box::new(show))));
        }
    }

    fn posts_panel(
        &mut self,
        ui: &mut Ui,
        topics: &Topics,
        frame: &Frame,
        show: &mut DisplaySettings,
    ) {
        let Some(posts) = topics.listed_cloud() else {
            note(ui, "Click a thread in the river, for the words and the posts of its leaders.");
            return;
        };
        section(ui, &posts.title());
        let count = posts.describe_listed_count();
        let dates = posts.dates();
        note(ui, format!("{count}, {dates}. Click a word in the cloud to keep only its posts."));
        if let Some(word) = &posts.cloud.word
            && removable_row(ui, &format!("With “{word}”"))
            && let Some(cloud) = show.clouds.last_mut()
        {
            cloud.word = None;
        }
        RecordList::reuse_or_new(&mut self.posts, posts.clone()).show(ui, frame);
    }
}

fn toolbar(ui: &mut Ui, topics: &Topics, show: &mut DisplaySettings) {
    let mut current = if topics.shows_power() { Mode::Power } else { Mode::Volume };
    let has_powers = topics.significance_summary().is_ok();
    ui.add_enabled_ui(has_powers, |ui| {
        for (mode, label) in Mode::labelled() {
            if ui.add(Button::new(label).selected(current == mode)).clicked() {
                current = mode;
                show.mode = Some(mode);
            }
        }
        ui.checkbox(&mut show.threads, "Threads");
    });
}

/// Returns the name of the topic under the pointer.
fn fit_panel(ui: &mut Ui, topics: &Topics, show: &mut DisplaySettings) -> Option<Arc<str>> {
    note(ui, POWER_HELP);
    match topics.significance_summary() {
        Ok(Some(verdict)) => note(ui, verdict),
        Ok(None) => note(ui, "Fitting the model…"),
        Err(reason) => note(ui, reason),
    }
    note(ui, "Means over all steps, with standard deviations. Click a topic to unfold it.");
    let mut hovered = None;
    for (topic, name) in topics.topic_names().iter().enumerate() {
        let statistics = fit_statistics(topics, topic).unwrap_or_default();
        let is_unfolded = show.unfold.as_deref() == Some(name);
        let response = row(ui, name, 44.0, is_unfolded, |ui| row_title(ui, name, &statistics));
        if response.clicked() {
            show.unfold = if is_unfolded { None } else { Some(name.to_string()) };
        }
        if hovered.is_none() && response.hovered() {
            hovered = Some(name.clone());
        }
    }
    hovered
}

fn fit_statistics(topics: &Topics, topic: usize) -> Option<String> {
    let fit = topics.fit_summary(topic)?;
    let statistics = [
        format_statistic("R²", fit.r2, 2),
        format_statistic("error", fit.standard_error, 3),
        format_statistic("Durbin-Watson", fit.durbin_watson, 2),
    ];
    Some(statistics.join("   "))
}

/// Such as `R² 0.42 (0.08)`.
fn format_statistic(name: &str, [mean, deviation]: [Option<f64>; 2], digits: usize) -> String {
    match (mean, deviation) {
        (Some(mean), Some(deviation)) => format!("{name} {mean:.digits$} ({deviation:.digits$})"),
        (Some(mean), None) => format!("{name} {mean:.digits$}"),
        (None, _) => format!("{name} –"),
    }
}
